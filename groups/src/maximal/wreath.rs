//! The action of G on a chief factor N/K = T^k, as a homomorphism into Aut(T) wr S_k.

use crate::chief::{Factor, SimplePower, generators_of};
use crate::simple::{Recognised, StandardCopy, conjugator};
use crate::{GroupError, Permutation, PermutationGroup, Stop};

/// Generator g takes coordinate i to coordinate `moves[g](i)`, conjugated by `entries[g][i]`.
/// Elements of T and Aut(T) are those of the standard copy.
pub(super) struct WreathAction<'a> {
    group: PermutationGroup,
    pub(super) power: &'a SimplePower,
    recognised: Recognised,
    /// Elements of N whose coordinates 0 are the generators of the standard copy.
    lifts: Vec<Permutation>,
    pub(super) entries: Vec<Vec<Permutation>>,
    /// The entries modulo T.
    pub(super) cosets: Vec<Vec<usize>>,
    /// The multiplication table of Out(T).
    pub(super) products: Vec<Vec<usize>>,
}

impl<'a> WreathAction<'a> {
    pub(super) fn new(
        group: &PermutationGroup,
        power: &'a SimplePower,
        stop: &Stop,
    ) -> Result<Self, GroupError> {
        let recognised = Recognised::new(power.simple(), stop)?;
        let lifts = recognised
            .copy
            .group
            .generators()
            .iter()
            .map(|t| power.lift_first(recognised.original(t)))
            .collect();
        let products = recognised.copy.outer_products();
        let mut action = Self {
            group: group.clone(),
            power,
            recognised,
            lifts,
            entries: Vec::new(),
            cosets: Vec::new(),
            products,
        };
        for (g, moves) in group.generators().iter().zip(&power.moves) {
            stop.check()?;
            let entries = moves
                .images()
                .enumerate()
                .map(|(i, j)| action.automorphism(&power.schreier_element(i, g, j)));
            let entries: Vec<_> = entries.collect::<Result<_, _>>()?;
            action.cosets.push(
                entries
                    .iter()
                    .map(|entry| action.copy().coset(entry))
                    .collect(),
            );
            action.entries.push(entries);
        }
        Ok(action)
    }

    pub(super) fn copy(&self) -> &StandardCopy {
        &self.recognised.copy
    }

    /// Whether the two factors are powers of the same simple group, with the same exponent.
    pub(super) fn is_isomorphic_to(&self, other: &WreathAction) -> bool {
        self.power.copies() == other.power.copies() && self.has_socle_of(other)
    }

    pub(super) fn has_socle_of(&self, other: &WreathAction) -> bool {
        self.copy().group.generators() == other.copy().group.generators()
    }

    /// The group induced on the k copies.
    pub(super) fn top(&self) -> PermutationGroup {
        PermutationGroup::generated(self.power.copies(), self.power.moves.clone())
    }

    /// The automorphism that an element induces on copy 0, which it must fix.
    pub(super) fn automorphism(&self, g: &Permutation) -> Result<Permutation, GroupError> {
        let images: Vec<_> = self
            .lifts
            .iter()
            .map(|x| {
                self.recognised
                    .standard(self.power.project(&x.conjugate_by(g)))
            })
            .collect();
        conjugator(&self.copy().group, &images).ok_or_else(|| {
            GroupError::InvalidInput("a group does not have its stated order".into())
        })
    }

    /// An element of N with the given coordinates.
    pub(super) fn lift(&self, coordinate: impl Fn(usize) -> Permutation) -> Permutation {
        let coordinates: Vec<_> = (0..self.power.copies())
            .map(|i| self.recognised.original(&coordinate(i)))
            .collect();
        self.power.lift(&coordinates)
    }

    /// Generators of a supplement to N: those of G, each multiplied by an element of N so that its
    /// entries become `entry(g, i)`, and those of K. No entry may change modulo T.
    pub(super) fn supplement(
        &self,
        below: &[Factor],
        entry: impl Fn(usize, usize) -> Permutation,
    ) -> Vec<Permutation> {
        let adjusted = self
            .group
            .generators()
            .iter()
            .enumerate()
            .map(|(index, g)| {
                &self.lift(|i| &entry(index, i) * &self.entries[index][i].inverse()) * g
            });
        adjusted.chain(generators_of(below).cloned()).collect()
    }
}

/// The minimal blocks through 0 with more than one point. For a primitive group, that is all points.
pub(super) fn minimal_blocks(top: &PermutationGroup) -> Vec<Vec<usize>> {
    let mut blocks: Vec<_> = top
        .minimal_block_systems()
        .into_iter()
        .map(|mut system| system.swap_remove(0))
        .collect();
    if blocks.is_empty() && top.degree() > 1 {
        blocks.push((0..top.degree()).collect());
    }
    blocks
}
