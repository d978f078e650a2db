//! Products of differences over orbits of pairs.
//!
//! An element of G multiplies the product over one orbit of pairs of points or blocks by the parity
//! of the pairs that it reverses. Linear algebra finds a product of such characters that is trivial
//! on H and not on G.

use super::pairs::{PairOrbits, cliques, orbits_on_pairs};
use super::{Search, named};
use crate::blocks::Orbit;
use crate::pair::{Pair, action_on_atoms, singletons};
use crate::program::Builder;
use crate::quadratic::sign_product;
use crate::{Invariant, Kind};

/// One orbit of pairs of atoms.
struct Factor<'a> {
    atoms: &'a [Vec<usize>],
    pairs: Vec<[usize; 2]>,
    /// The character at each generator of G.
    odd: Vec<bool>,
}

fn factors<'a>(
    pair: &Pair,
    atoms: &'a [Vec<usize>],
    orbits: Option<&PairOrbits>,
) -> Vec<Factor<'a>> {
    let actions: Vec<_> = pair
        .generators()
        .map(action_on_atoms(pair.degree(), atoms))
        .collect();
    let orbits = (orbits.cloned())
        .unwrap_or_else(|| orbits_on_pairs(atoms.len(), &actions, |x, atom| x[atom]));
    let factor = |pairs: Vec<[usize; 2]>| {
        let is_odd = |x: &Vec<usize>| pairs.iter().filter(|&&[a, b]| x[a] > x[b]).count() % 2 == 1;
        let odd: Vec<_> = actions.iter().map(is_odd).collect();
        odd.contains(&true).then_some(Factor { atoms, pairs, odd })
    };
    orbits.into_iter().filter_map(factor).collect()
}

/// Which characters to multiply for one that is trivial on H, whose generators are the first
/// `fixed`, and not on G. They come from as short a prefix as possible.
pub(super) fn solve(characters: &[&[bool]], fixed: usize) -> Option<Vec<bool>> {
    let mut echelon: Vec<(usize, Vec<bool>)> = Vec::new();
    for (i, character) in characters.iter().enumerate() {
        let mut row = character.to_vec();
        row.extend((0..characters.len()).map(|j| j == i));
        for (pivot, other) in &echelon {
            if row[*pivot] {
                row.iter_mut().zip(other).for_each(|(a, b)| *a ^= b);
            }
        }
        match row[..character.len()].iter().position(|&odd| odd) {
            Some(pivot) if pivot < fixed => echelon.push((pivot, row)),
            Some(_) => return Some(row.split_off(character.len())),
            None => {}
        }
    }
    None
}

/// The classical name of a product, where it has one.
fn kind(degree: usize, factors: &[&Factor]) -> Kind {
    let single = |factor: &Factor| {
        let classes = cliques(factor.atoms.len(), &factor.pairs);
        let covering = classes.filter(|classes| classes.iter().all(|class| class.len() > 1));
        match (
            covering.map(|classes| classes.len()),
            factor.atoms.len() == degree,
        ) {
            (Some(1), true) => Kind::SqrtDisc,
            (Some(1), false) => Kind::D,
            (Some(_), true) => Kind::Sm,
            _ => Kind::SignProduct,
        }
    };
    match factors.iter().map(|f| single(f)).collect::<Vec<_>>()[..] {
        [kind] => kind,
        [Kind::D, Kind::Sm] | [Kind::Sm, Kind::D] => Kind::DSm,
        _ => Kind::SignProduct,
    }
}

impl Search<'_> {
    /// `pairs` are the orbits of G on pairs of points.
    pub(super) fn sign_product(
        self,
        pair: &Pair,
        orbits: &[Orbit],
        pairs: &PairOrbits,
    ) -> Option<Invariant> {
        if !pair.may_be_quadratic {
            return None;
        }
        let points = singletons(0..pair.degree());
        let mut all = factors(pair, &points, Some(pairs));
        for system in orbits.iter().flat_map(|orbit| &orbit.systems) {
            all.extend(factors(pair, system, None));
        }
        all.sort_by_key(|factor| factor.pairs.len());
        let characters: Vec<_> = all.iter().map(|factor| &factor.odd[..]).collect();
        let taken = solve(&characters, pair.h.generators().len())?;
        let chosen: Vec<_> = all
            .iter()
            .zip(taken)
            .filter_map(|(f, t)| t.then_some(f))
            .collect();
        let program = Builder::program(pair.degree(), |builder| {
            let mut pairs = Vec::new();
            for factor in &chosen {
                let sums: Vec<_> = factor
                    .atoms
                    .iter()
                    .map(|a| builder.sum_of_variables(a))
                    .collect();
                pairs.extend(factor.pairs.iter().map(|ends| ends.map(|atom| sums[atom])));
            }
            sign_product(builder, &pairs, self.characteristic)
        });
        Some(named(kind(pair.degree(), &chosen))(program))
    }
}
