//! Maximal normal subgroups: the complements to central chief factors, and the centralisers of the
//! simple ones on which the group induces only inner automorphisms.

use super::complements::ComplementSearch;
use super::sieve::{Keep, Sieve};
use crate::chief::{Factor, SimplePower, chief_factors, chief_series, generators_of};
use crate::simple::conjugator;
use crate::{GroupError, Permutation, PermutationGroup, Stop};

/// Every normal subgroup with a simple quotient. This needs no table of simple groups.
///
/// ```
/// use galois_groups::{PermutationGroup, Stop, maximal_normal_subgroups};
/// let group = PermutationGroup::direct_product(&[PermutationGroup::alternating(5), PermutationGroup::cyclic(6)]);
/// assert_eq!(maximal_normal_subgroups(&group, &Stop::never())?.len(), 3);
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn maximal_normal_subgroups(
    group: &PermutationGroup,
    stop: &Stop,
) -> Result<Vec<PermutationGroup>, GroupError> {
    if group.degree() >= 5 && group.contains_alternating() {
        return Ok(vec![chief_series(group, stop)?.swap_remove(1)]);
    }
    let group = &group.clone().tidied();
    let factors = chief_factors(group, group, stop)?;
    let (mut sieve, mut complements) = (
        Sieve::new(group, Keep::Nothing, false, stop),
        ComplementSearch::default(),
    );
    for (place, factor) in factors.iter().enumerate() {
        let below = &factors[..place];
        match factor {
            Factor::Abelian(module)
                if module
                    .action
                    .iter()
                    .all(|a| a.height() == 1 && a.get(0, 0) == 1) =>
            {
                complements.run(&mut sieve, module, below, &factor.order())?;
            }
            Factor::Power(power) if power.copies() == 1 => {
                let centralising: Option<Vec<_>> = group
                    .generators()
                    .iter()
                    .map(|g| centralising_part(power, g))
                    .collect();
                if let Some(mut elements) = centralising {
                    elements.extend(generators_of(below).cloned());
                    sieve.keep_proven(&factor.order(), elements)?;
                }
            }
            _ => {}
        }
    }
    Ok(super::by_descending_order(sieve.found))
}

/// The element of gN that centralises N/K, if g induces an inner automorphism.
fn centralising_part(power: &SimplePower, g: &Permutation) -> Option<Permutation> {
    let images: Vec<_> = power
        .generators
        .iter()
        .map(|x| power.project(&x.conjugate_by(g)))
        .collect();
    let inner = conjugator(power.simple(), &images).filter(|t| power.simple().contains(t))?;
    Some(g * &power.lift_first(inner.inverse()))
}
