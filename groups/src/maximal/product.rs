//! Maximal subgroups that meet T^k in H^k. Their classes match those of the maximal subgroups
//! without T of the almost simple group induced on one copy (Kovács, 1986).

use super::sieve::Sieve;
use super::wreath::WreathAction;
use crate::GroupError;
use crate::chief::Factor;
use crate::simple::{CosetMask, StandardCopy};
use rug::Integer;
use rug::ops::Pow;

/// The cosets of T in the group that the entries generate.
fn induced_cosets(action: &WreathAction) -> CosetMask {
    let (mut mask, mut pending) = (1, vec![0]);
    while let Some(coset) = pending.pop() {
        for product in action
            .cosets
            .iter()
            .flatten()
            .map(|&other| action.products[coset][other])
        {
            if (mask >> product) & 1 == 0 {
                mask |= 1 << product;
                pending.push(product);
            }
        }
    }
    mask
}

pub(super) fn product_type(
    sieve: &mut Sieve,
    action: &WreathAction,
    below: &[Factor],
) -> Result<(), GroupError> {
    let simple = &action.copy().group;
    for class in action.copy().maximal_classes(induced_cosets(action))? {
        let index = Integer::from(simple.order() / &class.order).pow(action.power.copies() as u32);
        sieve.offer(&index, || {
            let mut elements =
                action.supplement(below, |g, i| class.outer[action.cosets[g][i]].clone());
            elements.extend(
                class
                    .generators
                    .iter()
                    .map(|h| action.lift(|i| if i == 0 { h.clone() } else { simple.identity() })),
            );
            elements
        })?;
    }
    Ok(())
}

/// The same for A_n and S_n themselves, which need no chief series. Leaves out A_n.
pub(super) fn of_natural_giant(sieve: &mut Sieve) -> Result<(), GroupError> {
    let copy = StandardCopy::alternating(sieve.group.degree());
    let is_symmetric = !sieve.group.is_even();
    for mut class in copy.maximal_classes(if is_symmetric { 0b11 } else { 0b01 })? {
        class
            .generators
            .extend(class.outer.pop().filter(|_| is_symmetric));
        sieve.offer(&(copy.group.order() / class.order), || class.generators)?;
    }
    Ok(())
}
