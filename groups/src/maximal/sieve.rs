//! The conditions that a search puts on maximal subgroups, and the list of those that meet them.

use crate::chief::generate;
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;

/// What a subgroup must share with the group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Keep {
    Nothing,
    Orbits,
    Orbitals,
}

pub(super) struct Sieve<'a> {
    /// On few generators. Every matrix and word refers to these.
    pub(super) group: &'a PermutationGroup,
    pub(super) stop: &'a Stop,
    keep: Keep,
    skip_index_two: bool,
    orbit_count: usize,
    orbital_count: usize,
    /// A subgroup that keeps an orbit supplements its stabiliser, so its index divides this.
    index_bound: Integer,
    pub(super) found: Vec<PermutationGroup>,
}

fn orbital_lengths(group: &PermutationGroup) -> Vec<usize> {
    let mut lengths = Vec::new();
    for colour in group.orbitals() {
        lengths.resize(lengths.len().max(colour as usize + 1), 0);
        lengths[colour as usize] += 1;
    }
    lengths
}

impl<'a> Sieve<'a> {
    pub(super) fn new(
        group: &'a PermutationGroup,
        keep: Keep,
        skip_index_two: bool,
        stop: &'a Stop,
    ) -> Self {
        let orbits: Vec<_> = if keep >= Keep::Orbits {
            group.orbits().iter().map(Vec::len).collect()
        } else {
            Vec::new()
        };
        let orbitals = if keep == Keep::Orbitals {
            orbital_lengths(group)
        } else {
            Vec::new()
        };
        let mut multiple = Integer::from(1);
        orbits
            .iter()
            .chain(&orbitals)
            .for_each(|&length| multiple.lcm_u_mut(length as u32));
        let index_bound = group.order() / multiple;
        Self {
            group,
            stop,
            keep,
            skip_index_two,
            orbit_count: orbits.len(),
            orbital_count: orbitals.len(),
            index_bound,
            found: Vec::new(),
        }
    }

    /// Whether no index at all is admitted.
    pub(super) fn is_closed(&self) -> bool {
        let only_index_two = self.group.order().is_power_of_two() || self.index_bound == 2;
        self.index_bound == 1 || (self.skip_index_two && only_index_two)
    }

    pub(super) fn admits_index(&self, index: &Integer) -> bool {
        self.index_bound.is_divisible(index) && !(self.skip_index_two && *index == 2)
    }

    /// Whether the elements generate a group with the orbits that must be kept.
    pub(super) fn admits(&self, elements: &[Permutation]) -> bool {
        if self.keep == Keep::Nothing {
            return true;
        }
        let subgroup = PermutationGroup::generated(self.group.degree(), elements.to_vec());
        subgroup.orbits().len() == self.orbit_count
            && (self.keep == Keep::Orbits || orbital_lengths(&subgroup).len() == self.orbital_count)
    }

    /// Keeps a maximal subgroup of proven index if it meets the conditions. It is built only if
    /// the index does.
    pub(super) fn offer(
        &mut self,
        index: &Integer,
        elements: impl FnOnce() -> Vec<Permutation>,
    ) -> Result<(), GroupError> {
        self.stop.check()?;
        if self.admits_index(index) {
            let elements = elements();
            if self.admits(&elements) {
                self.keep_proven(index, elements)?;
            }
        }
        Ok(())
    }

    pub(super) fn keep_proven(
        &mut self,
        index: &Integer,
        elements: Vec<Permutation>,
    ) -> Result<(), GroupError> {
        let order = Integer::from(self.group.order() / index);
        self.found.push(generate::of_known_order(
            self.group.degree(),
            elements,
            order,
            self.stop,
        )?);
        Ok(())
    }
}
