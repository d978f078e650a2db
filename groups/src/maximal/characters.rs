//! Subgroups of index 2, as a vector space.

use crate::chief::{Tower, generate};
use crate::{Permutation, PermutationGroup, Stop};
use rug::Integer;

fn sign(group: &PermutationGroup) -> Vec<bool> {
    group.generators().iter().map(|g| !g.is_even()).collect()
}

/// A basis of Hom(G, C2). Entry i of a character says whether it is non-trivial on generator i.
///
/// ```
/// use galois_groups::{PermutationGroup, index_two_characters, kernel_of_character};
/// let group = PermutationGroup::direct_product(&[PermutationGroup::symmetric(3), PermutationGroup::cyclic(4)]);
/// let basis = index_two_characters(&group);
/// assert_eq!(basis.len(), 2);
/// assert_eq!(*kernel_of_character(&group, &basis[0]).order(), 12);
/// ```
pub fn index_two_characters(group: &PermutationGroup) -> Vec<Vec<bool>> {
    if group.contains_alternating() {
        return Vec::from_iter((!group.is_even()).then(|| sign(group)));
    }
    let generators = group.generators();
    let mut relators = Vec::new();
    for (i, a) in generators.iter().enumerate() {
        relators.extend(generators[..i].iter().map(|b| a.commutator(b)));
        relators.push(a * a);
    }
    // With no deadline, nothing here can fail.
    let stop = Stop::never();
    let mut tower = Tower::new(group, &stop);
    if tower.climb_solvable(&relators) != Ok(true) {
        let squares = group.normal_closure_of(relators);
        if squares.order() == group.order() || tower.jump_to(&squares).is_err() {
            return Vec::new();
        }
    }
    tower.characters_of_quotient()
}

/// The kernel of a character, which is the whole group if that is zero. Missing entries count as
/// `false`. The bits must be a sum of [`index_two_characters`]: like a known order, they are believed.
pub fn kernel_of_character(group: &PermutationGroup, bits: &[bool]) -> PermutationGroup {
    let generators = group.generators();
    let Some((outside, _)) = generators.iter().zip(bits).find(|&(_, &bit)| bit) else {
        return group.clone();
    };
    if group.order().is_odd() {
        return group.clone();
    }
    if bits == sign(group) && group.contains_alternating() {
        return PermutationGroup::alternating(group.degree());
    }
    let inverse = outside.inverse();
    let schreier = |(i, g): (usize, &Permutation)| {
        if bits.get(i) == Some(&true) {
            [g * &inverse, outside * g]
        } else {
            [g.clone(), g.conjugate_by(&inverse)]
        }
    };
    let elements: Vec<_> = generators.iter().enumerate().flat_map(schreier).collect();
    let order = Integer::from(group.order() / 2);
    // This fails only on finding that the bits are no character; then the elements generate it all.
    generate::of_known_order(group.degree(), elements, order, &Stop::never())
        .unwrap_or_else(|_| group.clone())
}
