//! Pointwise stabilisers along a path of points, with few changes of base.

use crate::chain::{Chain, Level};
use crate::union_find::UnionFind;
use crate::{Permutation, PermutationGroup};
use std::sync::Arc;

/// A conjugate of the group at one level of a chain.
#[derive(Clone)]
pub(super) struct Cursor {
    chain: Arc<Chain>,
    depth: usize,
    /// Takes the points of the search to the points of the chain.
    pub(super) frame: Permutation,
}

/// One level of a shared chain.
pub(super) struct SharedLevel(Arc<Chain>, usize);

impl SharedLevel {
    /// Moves `frame` within the group so that it takes `point` to the base point, if it can.
    pub(super) fn align(&self, frame: &mut Permutation, point: usize) -> bool {
        let level = &self.0.levels()[self.1];
        level
            .place(frame.image(point))
            .map(|place| frame.then(level.backward(place)))
            .is_some()
    }
}

impl Cursor {
    pub(super) fn new(chain: Arc<Chain>) -> Self {
        Self {
            frame: Permutation::identity(chain.degree()),
            chain,
            depth: 0,
        }
    }

    fn level(&self) -> Option<&Level> {
        self.chain.levels().get(self.depth)
    }

    pub(super) fn moves(&self, point: usize) -> bool {
        let point = self.frame.image(point);
        self.chain
            .generators(self.depth)
            .any(|g| g.image(point) != point)
    }

    /// Whether the point is moved, and can be fixed with no change of base.
    pub(super) fn is_at_hand(&self, point: usize) -> bool {
        self.level()
            .is_some_and(|level| level.place(self.frame.image(point)).is_some())
    }

    /// Passes to the stabiliser of a point that the group moves.
    pub(super) fn fix(&mut self, point: usize) -> SharedLevel {
        if !self.is_at_hand(point) {
            self.chain = Arc::new(
                self.chain
                    .rebased_from(self.depth, &[self.frame.image(point)]),
            );
            self.depth = 0;
        }
        let level = SharedLevel(self.chain.clone(), self.depth);
        level.align(&mut self.frame, point);
        self.depth += 1;
        level
    }

    /// The orbits on pairs of points of the chain, unless the group is trivial.
    pub(super) fn orbitals(&self) -> Option<Vec<u32>> {
        self.level()?;
        Some(
            PermutationGroup::generated(
                self.chain.degree(),
                self.chain.generators(self.depth).cloned().collect(),
            )
            .orbitals(),
        )
    }

    /// The least point in the orbit of each point of the chain.
    pub(super) fn orbits(&self) -> Vec<u32> {
        UnionFind::of_orbits(self.chain.degree(), self.chain.generators(self.depth)).into_roots()
    }
}
