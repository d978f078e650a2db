//! Subgroups of index 2, as a vector space.

use crate::chief::generate;
use crate::{Permutation, PermutationGroup};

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
    // Each independent generator, with the group that the squares and the earlier ones generate.
    let mut flag: Vec<(&Permutation, PermutationGroup)> = Vec::new();
    let mut span = group.normal_closure_of(relators);
    let mut basis: Vec<Vec<bool>> = Vec::new();
    for (index, g) in generators.iter().enumerate() {
        if span.order() < group.order() && !span.contains(g) {
            let is_last = span.order().clone() * 2 == *group.order();
            let larger = if is_last {
                group.clone()
            } else {
                span.closure(std::slice::from_ref(g))
            };
            flag.push((g, std::mem::replace(&mut span, larger)));
            basis.push(vec![false; generators.len()]);
        }
        let mut rest = g.clone();
        for ((pivot, lower), character) in flag.iter().zip(&mut basis).rev() {
            if !lower.contains(&rest) {
                character[index] = true;
                rest *= pivot;
            }
        }
    }
    basis
}

/// The kernel of a sum of [`index_two_characters`]. Missing entries count as `false`. For the zero
/// character, and for bits that are no character at all, this is the whole group.
pub fn kernel_of_character(group: &PermutationGroup, bits: &[bool]) -> PermutationGroup {
    let generators = group.generators();
    let Some((outside, _)) = generators.iter().zip(bits).find(|&(_, &bit)| bit) else {
        return group.clone();
    };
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
    generate::of_unknown_order(group.degree(), &elements)
}
