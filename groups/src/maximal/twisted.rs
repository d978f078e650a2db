//! Maximal complements to T^k on whose cosets G acts as a twisted wreath product.
//!
//! Let P be the group induced on the k copies, and Q the stabiliser of one. Such a complement is
//! induced from a homomorphism θ: Q → Aut(T) whose image contains T, which agrees modulo T with the
//! action of G, and which extends to no larger subgroup of P (Aschbacher and Scott, 1985).

use super::sieve::Sieve;
use super::wreath::{WreathAction, minimal_blocks};
use crate::chief::{Factor, chief_factors};
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;

/// The homomorphisms from `group` to Aut(T) that cover T, up to conjugacy in Aut(T), as the images
/// of the elements. Each is the action on a chief factor isomorphic to T.
fn actions_on_socle(
    group: &PermutationGroup,
    like: &WreathAction,
    elements: &[Permutation],
    stop: &Stop,
) -> Result<Vec<Vec<Permutation>>, GroupError> {
    let mut maps = Vec::new();
    for power in chief_factors(group, group, stop)?
        .iter()
        .filter_map(Factor::as_power)
    {
        if power.copies() == 1 && power.simple().order() == like.power.simple().order() {
            let action = WreathAction::new(group, power, stop)?;
            if action.has_socle_of(like) {
                maps.push(
                    elements
                        .iter()
                        .map(|g| action.automorphism(g))
                        .collect::<Result<_, _>>()?,
                );
            }
        }
    }
    Ok(maps)
}

/// Whether two homomorphisms, given on the same generators, have the same kernel.
fn have_same_kernel(first: &[Permutation], second: &[Permutation]) -> bool {
    let order = |images: &[Permutation]| -> Integer {
        PermutationGroup::generated(images[0].degree(), images.to_vec())
            .order()
            .clone()
    };
    let both: Vec<_> = first
        .iter()
        .zip(second)
        .map(|(a, b)| a.direct_sum(b))
        .collect();
    let joint = order(&both);
    joint == order(first) && joint == order(second)
}

pub(super) fn twisted_type(
    sieve: &mut Sieve,
    action: &WreathAction,
    below: &[Factor],
) -> Result<(), GroupError> {
    let (power, copy, top, stop) = (action.power, action.copy(), action.top(), sieve.stop);
    let k = power.copies();
    if k < 6
        || !sieve.admits_index(&power.order())
        || !Integer::from(top.order() / k as u32).is_divisible(copy.group.order())
    {
        return Ok(());
    }
    let mut transversal = vec![top.identity()];
    for &(parent, g) in &power.tree {
        transversal.push(&transversal[parent] * &power.moves[g]);
    }
    // The Schreier generators of Q, in the order of the entries of the action.
    let mut schreier = Vec::new();
    for g in &power.moves {
        schreier.extend(
            g.images()
                .enumerate()
                .map(|(i, j)| &(&transversal[i] * g) * &transversal[j].inverse()),
        );
    }
    let stabiliser = top.stabiliser(0);
    let mut maps = actions_on_socle(&stabiliser, action, &schreier, stop)?;
    for block in minimal_blocks(&top) {
        if maps.is_empty() {
            break;
        }
        let larger = stabiliser.closure(&transversal[block[1]..=block[1]]);
        for restricted in actions_on_socle(&larger, action, &schreier, stop)? {
            maps.retain(|theta| !have_same_kernel(theta, &restricted));
        }
    }
    for theta in &maps {
        for alpha in &copy.outer {
            let entries: Vec<_> = theta
                .iter()
                .map(|entry| entry.conjugate_by(alpha))
                .collect();
            if entries
                .iter()
                .zip(action.cosets.iter().flatten())
                .all(|(entry, &coset)| copy.coset(entry) == coset)
            {
                sieve.offer(&power.order(), || {
                    action.supplement(below, |g, i| entries[g * k + i].clone())
                })?;
            }
        }
    }
    Ok(())
}
