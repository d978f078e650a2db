//! Minimal blocks, numbered so that the group lies in a wreath product of its local action.

use galois_groups::{GroupError, Permutation, PermutationGroup};

use super::{Search, named};
use crate::pair::{Pair, generated, membership};
use crate::program::{Builder, Node};
use crate::{Invariant, Kind};

/// The blocks on one orbit, each listed as the image of the first under an element of H.
pub(super) struct Cells {
    pub points: Vec<Vec<usize>>,
    /// For each point its cell, or `usize::MAX` outside the orbit.
    pub cell_of: Vec<usize>,
    position: Vec<usize>,
}

impl Cells {
    /// H must be transitive on the blocks.
    pub fn new(pair: &Pair, blocks: &[Vec<usize>]) -> Self {
        let block_of = membership(pair.degree(), blocks);
        let mut reached = vec![false; blocks.len()];
        reached[0] = true;
        let mut points = vec![blocks[0].clone()];
        for next in 0..blocks.len() {
            for x in pair.h.generators() {
                if !std::mem::replace(&mut reached[block_of[x.image(points[next][0])]], true) {
                    points.push(points[next].iter().map(|&point| x.image(point)).collect());
                }
            }
        }
        let mut position = vec![0; pair.degree()];
        for (i, &point) in points.iter().flat_map(|cell| cell.iter().enumerate()) {
            position[point] = i;
        }
        Self {
            cell_of: membership(pair.degree(), &points),
            points,
            position,
        }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// The number of points in a cell.
    pub fn size(&self) -> usize {
        self.points[0].len()
    }

    /// The cell to which `x` takes this one.
    pub fn image(&self, x: &Permutation, cell: usize) -> usize {
        self.cell_of[x.image(self.points[cell][0])]
    }

    /// How `x` permutes the positions on the way from this cell to its image.
    pub fn component(&self, x: &Permutation, cell: usize) -> Vec<usize> {
        self.points[cell]
            .iter()
            .map(|&point| self.position[x.image(point)])
            .collect()
    }

    /// The distinct components of the elements. For generators of a group that contains H they are
    /// Schreier generators of its action on one cell.
    pub fn components<'a>(
        &self,
        elements: impl IntoIterator<Item = &'a Permutation>,
    ) -> Result<Vec<Permutation>, GroupError> {
        let each = |x| (0..self.len()).map(move |cell| self.component(x, cell));
        let mut components: Vec<_> = elements.into_iter().flat_map(each).collect();
        components.sort_unstable();
        components.dedup();
        components
            .into_iter()
            .map(Permutation::from_images)
            .collect()
    }

    pub fn local_group<'a>(
        &self,
        generators: impl IntoIterator<Item = &'a Permutation>,
    ) -> Result<PermutationGroup, GroupError> {
        generated(self.size(), self.components(generators)?)
    }
}

impl Search<'_> {
    /// Sutherland's F, for the local actions `inner`. The summands share no variable, so G moves
    /// the sum.
    pub(super) fn sum_over_cells(
        self,
        degree: usize,
        cells: &Cells,
        inner: &Pair,
    ) -> Result<Invariant, GroupError> {
        let inner = self.invariant(inner)?;
        let program = Builder::program(degree, |builder| {
            let at =
                |cell: &Vec<usize>| builder.substitute(&inner.program, |i| Node::variable(cell[i]));
            let summands: Vec<_> = cells.points.iter().map(at).collect();
            builder.sum(summands)
        });
        Ok(named(if inner.kind == Kind::SqrtDisc {
            Kind::S1
        } else {
            Kind::F
        })(program))
    }
}
