//! Lower bounds on the Galois group, which exclude subgroups without any root.

use galois_groups::PermutationGroup;
use rug::Integer;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::frobenius::{Evidence, cycle_type_key};

/// What is known of the Galois group, apart from a group that contains it.
#[derive(Clone, Debug)]
pub(crate) struct Known {
    /// A divisor of its order.
    pub order_divisor: Integer,
    /// It contains an odd permutation.
    pub odd: bool,
    /// The keys of some of its cycle types.
    pub cycle_types: SmallVec<[u32; 16]>,
    /// It has the same orbits on ordered pairs as the group that contains it.
    pub same_orbitals: bool,
}

impl Known {
    pub fn nothing() -> Self {
        Self {
            order_divisor: Integer::from(1),
            odd: false,
            cycle_types: SmallVec::new(),
            same_orbitals: false,
        }
    }

    /// From the cycle types of a transitive group.
    pub fn from_evidence(evidence: &Evidence) -> Self {
        Self {
            order_divisor: evidence.order_divisor(),
            odd: evidence.odd,
            cycle_types: evidence.keys.clone(),
            same_orbitals: evidence.is_two_transitive(),
        }
    }

    /// Why a subgroup with this order and parity cannot contain the Galois group, if it cannot.
    pub fn by_order_or_parity(&self, order: &Integer, even: bool) -> Option<&'static str> {
        if self.odd && even {
            Some("it is even, and the Galois group is not")
        } else if !order.is_divisible(&self.order_divisor) {
            Some("its order lacks a divisor of the Galois group's")
        } else {
            None
        }
    }

    /// The same, given a test for the keys of its cycle types.
    pub fn by_cycle_types(&self, occurs: impl Fn(&u32) -> bool) -> Option<&'static str> {
        (!self.cycle_types.iter().all(occurs)).then_some("it lacks a cycle type of Frobenius")
    }

    /// The same, given whether it has the orbits on pairs of the group above it.
    pub fn by_orbitals(&self, keeps_them: impl FnOnce() -> bool) -> Option<&'static str> {
        (self.same_orbitals && !keeps_them()).then_some("it splits an orbit on pairs of roots")
    }

    /// All the tests, on a subgroup of a group with this many orbits on pairs.
    pub fn excludes(&self, subgroup: &PermutationGroup, orbitals: usize) -> Option<&'static str> {
        let listed = || {
            // Listing this many elements costs about as much as an invariant and its values.
            let affordable = subgroup.degree().pow(3) / 16 + 300;
            if self.cycle_types.len() < 2 || *subgroup.order() > affordable {
                return None;
            }
            let mut missing: FxHashSet<u32> = self.cycle_types.iter().copied().collect();
            for element in subgroup.elements() {
                missing.remove(&cycle_type_key(&element.cycle_type()));
                if missing.is_empty() {
                    break;
                }
            }
            self.by_cycle_types(|key| !missing.contains(key))
        };
        (self.by_order_or_parity(subgroup.order(), subgroup.is_even()))
            .or_else(|| self.by_orbitals(|| count_orbitals(subgroup) == orbitals))
            .or_else(listed)
    }
}

/// The number of orbits on ordered pairs. A subgroup with as many has the same ones.
pub(crate) fn count_orbitals(group: &PermutationGroup) -> usize {
    let colours = group.orbitals();
    let mut seen = vec![false; colours.len()];
    let is_new = |&&colour: &&u32| !std::mem::replace(&mut seen[colour as usize], true);
    colours.iter().filter(is_new).count()
}
