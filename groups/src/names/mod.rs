//! Readable names for groups whose structure is evident.

mod doubly_transitive;
mod small;

use crate::PermutationGroup;
use rug::Integer;
use rug::ops::Pow;

/// Past this degree no lattice of blocks is searched for a wreath product.
const MAX_WREATH_DEGREE: usize = 256;

/// A name for the isomorphism type of a group, where one is evident: `S5`, `A5`, `C8`, `V4`,
/// `C2 x C4`, `D4` (of order 8), `Q8`, `F20`, `AGL(3,2)`, `PSL(2,7)`, `M24`, `S3 wr C2`, `S3 x C2`.
/// Isomorphic groups may get different names in different actions.
///
/// ```
/// use galois_groups::{PermutationGroup, name};
/// let group = PermutationGroup::symmetric(3).wreath_product(&PermutationGroup::cyclic(4));
/// assert_eq!(name(&group).unwrap(), "S3 wr C4");
/// ```
pub fn name(g: &PermutationGroup) -> Option<String> {
    let n = g.degree();
    if n > 3 && g.contains_alternating() {
        return Some(format!("{}{n}", if g.is_even() { 'A' } else { 'S' }));
    }
    if g.is_abelian() {
        return Some(small::abelian(g));
    }
    if !g.is_transitive() {
        return intransitive(g);
    }
    small::dihedral_or_quaternion(g)
        .or_else(|| doubly_transitive::name(g))
        .or_else(|| small::by_order(g))
        .or_else(|| wreath_product(g))
}

fn bracketed(name: String) -> String {
    if name.contains(' ') {
        format!("({name})")
    } else {
        name
    }
}

/// The group is named after a faithful orbit, or as the product of its actions on all orbits.
fn intransitive(g: &PermutationGroup) -> Option<String> {
    let actions: Vec<_> = g
        .orbits()
        .iter()
        .filter(|orbit| orbit.len() > 1)
        .map(|orbit| g.restrict(orbit))
        .collect();
    if let Some(name) = actions
        .iter()
        .filter(|action| action.order() == g.order())
        .find_map(name)
    {
        return Some(name);
    }
    if actions.len() > 1
        && actions
            .iter()
            .map(PermutationGroup::order)
            .product::<Integer>()
            == *g.order()
    {
        let factor = |action| {
            name(action).map(|name| {
                if name.contains(" wr ") {
                    bracketed(name)
                } else {
                    name
                }
            })
        };
        return Some(
            actions
                .iter()
                .map(factor)
                .collect::<Option<Vec<_>>>()?
                .join(" x "),
        );
    }
    small::dihedral_or_quaternion(g).or_else(|| small::by_order(g))
}

/// An imprimitive group embeds in the wreath product of its actions in a block and on the blocks.
fn wreath_product(g: &PermutationGroup) -> Option<String> {
    let n = g.degree();
    let large_enough =
        |count: usize| *g.order() >= Integer::from(n / count).pow(count as u32) * count;
    if n > MAX_WREATH_DEGREE || !(2..n).any(|count| n.is_multiple_of(count) && large_enough(count))
    {
        return None;
    }
    g.block_systems()
        .iter()
        .filter(|blocks| large_enough(blocks.len()))
        .find_map(|blocks| {
            let action = g.action_on_blocks(blocks).ok()?;
            let (top, kernel) = (action.image(), action.kernel());
            if !kernel.order().is_perfect_power() {
                return None;
            }
            let bottom = kernel.restrict(&blocks[0]);
            // The kernel is then a full direct power, and the group splits as a wreath product if
            // the stabiliser of a block induces no more on it than the kernel does.
            let is_full = bottom.order().clone().pow(blocks.len() as u32) == *kernel.order()
                && action
                    .preimage_group(&top.stabiliser(0))
                    .ok()?
                    .restrict(&blocks[0])
                    .order()
                    == bottom.order();
            is_full.then(|| {
                Some(format!(
                    "{} wr {}",
                    bracketed(name(&bottom)?),
                    bracketed(name(top)?)
                ))
            })?
        })
}

/// The prime and the exponent of a prime power.
fn prime_power(n: usize) -> Option<(usize, u32)> {
    let p = (2..=n).find(|&p| n.is_multiple_of(p))?;
    (p.pow(n.ilog(p)) == n).then(|| (p, n.ilog(p)))
}
