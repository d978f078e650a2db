//! The members of a separating orbit: how Frobenius moves them, and the values of their atoms.

use galois_fields::local::Bound;
use galois_groups::Permutation;
use galois_invariants::SeparatingOrbit;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::roots::{Roots, Values, element};

/// The atoms of the member at this position, one for each exponent.
pub(super) fn member(orbit: &SeparatingOrbit, index: usize) -> &[usize] {
    &orbit.members[index * orbit.exponents.len()..][..orbit.exponents.len()]
}

/// The cycles of Frobenius on the first `count` members, by their positions; `None` if it moves
/// the orbit of the subgroup.
pub(super) fn frobenius_cycles(
    orbit: &SeparatingOrbit,
    count: usize,
    frobenius: &Permutation,
) -> Option<Vec<Vec<usize>>> {
    let mut atom_of = vec![usize::MAX; frobenius.degree()];
    for (index, atom) in orbit.atoms.iter().enumerate() {
        atom.iter().for_each(|&point| atom_of[point] = index);
    }
    let image = |atom: usize| atom_of[frobenius.image(orbit.atoms[atom][0])];
    let monomial = |index: usize, map: &dyn Fn(usize) -> usize| {
        let factors = member(orbit, index).iter().zip(&orbit.exponents);
        let mut key: SmallVec<[(u16, u16); 8]> = factors
            .map(|(&atom, &e)| (map(atom) as u16, e as u16))
            .collect();
        key.sort_unstable();
        key
    };
    let position: FxHashMap<_, _> = (0..count).map(|i| (monomial(i, &|a| a), i)).collect();
    let mut seen = vec![false; count];
    let mut cycles = Vec::new();
    for start in 0..count {
        let (mut cycle, mut index) = (Vec::new(), start);
        while !std::mem::replace(&mut seen[index], true) {
            cycle.push(index);
            index = *position.get(&monomial(index, &image))?;
            if (index < orbit.inside) != (start < orbit.inside) {
                return None;
            }
        }
        cycles.extend((!cycle.is_empty()).then_some(cycle));
    }
    Some(cycles)
}

/// The vector of the atoms' values, each the sum over its points.
pub(super) fn atom_values(orbit: &SeparatingOrbit, values: &Values) -> Vec<u64> {
    let (ring, width) = (values.ring(), values.ring().width());
    let mut sums = vec![0; orbit.atoms.len() * width];
    for (sum, atom) in sums.chunks_exact_mut(width).zip(&orbit.atoms) {
        atom.iter()
            .for_each(|&point| ring.add_assign(sum, element(&values.points, width, point)));
    }
    sums
}

/// Bounds the value of every atom.
pub(super) fn atom_bound(orbit: &SeparatingOrbit, roots: &Roots) -> Bound {
    let bound = |atom: &Vec<usize>| roots.bound_on(atom.iter().copied()).sum_of(atom.len());
    orbit.atoms.iter().map(bound).fold(Bound::ONE, Bound::max)
}
