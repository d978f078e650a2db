//! Maximal subgroups of permutation groups, after Cannon and Holt (2004).
//!
//! In a chief series, each maximal subgroup supplements exactly one factor N/K and contains K. If the
//! factor is abelian, the subgroup is a complement. If it is T^k, the subgroup is of product,
//! diagonal or twisted wreath type, and only the first of these needs a table.

mod characters;
mod cocycles;
mod complements;
mod diagonal;
mod normal;
mod product;
mod sieve;
mod twisted;
mod wreath;

pub use characters::{index_two_characters, kernel_of_character};
pub use normal::maximal_normal_subgroups;

use crate::chief::{Factor, SimplePower, chief_factors};
use crate::simple::FIRST_CONSTRUCTED_DEGREE;
use crate::{GroupError, PermutationGroup, Stop};
use complements::ComplementSearch;
use rug::Integer;
use sieve::{Keep, Sieve};
use wreath::WreathAction;

/// One maximal subgroup from each conjugacy class, by descending order.
///
/// Fails with [`GroupError::UnknownSimpleGroup`] if a composition factor is past the tables. They
/// hold every simple group that acts on at most 64 points, and A_n for n up to 128.
///
/// ```
/// use galois_groups::{PermutationGroup, Stop, maximal_subgroups};
/// let classes = maximal_subgroups(&PermutationGroup::symmetric(5), &Stop::never())?;
/// assert!(classes.iter().map(|m| m.order()).eq(&[60, 24, 20, 12]));
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn maximal_subgroups(
    group: &PermutationGroup,
    stop: &Stop,
) -> Result<Vec<PermutationGroup>, GroupError> {
    MaximalSearch::new(group).run(stop)
}

/// A search for the classes of maximal subgroups that meet some conditions. It is quicker than
/// filtering [`maximal_subgroups`], and its result depends only on the groups as given.
///
/// ```
/// use galois_groups::{MaximalSearch, PermutationGroup, Stop};
/// let group = PermutationGroup::alternating(24);
/// let classes = MaximalSearch::new(&group).same_orbitals().run(&Stop::never())?;
/// assert!(classes.iter().map(|m| m.order()).eq(&[244_823_040; 2]));
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct MaximalSearch {
    group: PermutationGroup,
    normal: Option<PermutationGroup>,
    keep: Keep,
    skip_index_two: bool,
}

impl MaximalSearch {
    /// A search with no conditions.
    pub fn new(group: &PermutationGroup) -> Self {
        Self {
            group: group.clone(),
            normal: None,
            keep: Keep::Nothing,
            skip_index_two: false,
        }
    }

    /// Only the subgroups M with MN = G, for a normal subgroup N. The composition factors of G/N
    /// need not be in the tables. A later call replaces N.
    pub fn supplementing(mut self, normal: &PermutationGroup) -> Self {
        self.normal = Some(normal.clone());
        self
    }

    /// Only the subgroups with the orbits of the group.
    pub fn same_orbits(mut self) -> Self {
        self.keep = self.keep.max(Keep::Orbits);
        self
    }

    /// Only the subgroups with the orbits of the group on ordered pairs, and so on points.
    pub fn same_orbitals(mut self) -> Self {
        self.keep = Keep::Orbitals;
        self
    }

    /// Leaves out the subgroups of index 2, which [`index_two_characters`] describes more briefly.
    pub fn skip_index_two(mut self) -> Self {
        self.skip_index_two = true;
        self
    }

    /// One subgroup from each class, by descending order. Fails if the subgroup to supplement is
    /// not normal.
    pub fn run(&self, stop: &Stop) -> Result<Vec<PermutationGroup>, GroupError> {
        stop.check()?;
        if let Some(normal) = &self.normal {
            self.group.check_subgroup(normal)?;
            if !normal.is_normalised_by(&self.group) {
                return Err(GroupError::InvalidInput(
                    "the subgroup to supplement is not normal".into(),
                ));
            }
        }
        let group = &self.group.clone().tidied();
        let normal = self.normal.as_ref().unwrap_or(group);
        let mut sieve = Sieve::new(group, self.keep, self.skip_index_two, stop);
        if normal.is_trivial() || sieve.is_closed() {
            return Ok(Vec::new());
        }
        if group.degree() >= FIRST_CONSTRUCTED_DEGREE && group.contains_alternating() {
            if !normal.is_even() {
                sieve.offer(&Integer::from(2), || {
                    PermutationGroup::alternating(group.degree())
                        .generators()
                        .to_vec()
                })?;
            }
            product::of_natural_giant(&mut sieve)?;
        } else {
            supplement_each_factor(&mut sieve, normal)?;
        }
        Ok(by_descending_order(sieve.found))
    }
}

fn by_descending_order(mut groups: Vec<PermutationGroup>) -> Vec<PermutationGroup> {
    groups.sort_by(|a, b| b.order().cmp(a.order()));
    groups
}

fn supplement_each_factor(sieve: &mut Sieve, normal: &PermutationGroup) -> Result<(), GroupError> {
    let (group, stop) = (sieve.group, sieve.stop);
    let factors = chief_factors(group, normal, stop)?;
    let mut complements = ComplementSearch::default();
    let mut actions: Vec<(WreathAction, &[Factor])> = Vec::new();
    for (place, factor) in factors.iter().enumerate() {
        let below = &factors[..place];
        match factor {
            Factor::Abelian(module) => {
                let index = factor.order();
                if sieve.admits_index(&index) {
                    complements.run(sieve, module, below, &index)?;
                }
            }
            Factor::Power(power) => {
                let action = WreathAction::new(group, power, stop)?;
                product::product_type(sieve, &action, below)?;
                if power.copies() > 1 {
                    diagonal::within_factor(sieve, &action, below)?;
                    twisted::twisted_type(sieve, &action, below)?;
                }
                for (lower, below) in actions
                    .iter()
                    .filter(|(lower, _)| action.is_isomorphic_to(lower))
                {
                    diagonal::across_factors(sieve, lower, &action, below)?;
                }
                actions.push((action, below));
            }
        }
    }
    // A factor inside N can also be tied to one of G/N.
    let quotient_order = Integer::from(group.order() / normal.order());
    actions.retain(|(lower, _)| {
        sieve.admits_index(&lower.power.order())
            && quotient_order.is_divisible(&lower.power.order())
    });
    if actions.is_empty() {
        return Ok(());
    }
    for power in chief_factors(group, group, stop)?
        .iter()
        .filter_map(Factor::as_power)
    {
        if actions
            .iter()
            .any(|(lower, _)| lower.power.simple().order() == power.simple().order())
            && is_centralised(power, normal)
        {
            let upper = WreathAction::new(group, power, stop)?;
            for (lower, below) in actions
                .iter()
                .filter(|(lower, _)| upper.is_isomorphic_to(lower))
            {
                diagonal::across_factors(sieve, lower, &upper, below)?;
            }
        }
    }
    Ok(())
}

/// A non-abelian chief factor is centralised by a normal subgroup unless that covers it.
fn is_centralised(power: &SimplePower, normal: &PermutationGroup) -> bool {
    power.generators.iter().all(|x| {
        normal
            .generators()
            .iter()
            .all(|g| power.project(&x.commutator(g)).is_identity())
    })
}
