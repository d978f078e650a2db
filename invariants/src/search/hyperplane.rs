//! Affine equations on transversals of cells, and the polynomials that enumerate their solutions.

use galois_groups::Permutation;

use super::linear::inverse;
use crate::Characteristic;
use crate::program::{Builder, Node};
use crate::quadratic::{parity_parts, sign_product};

/// The choices of one point from each labelled cell whose labels add up to `residue`.
///
/// It is normalised: the first point of each cell has label 0, and the first other label is 1.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Hyperplane {
    /// For each point. A cell whose labels are all 0 takes no part.
    pub labels: Vec<usize>,
    pub residue: usize,
}

/// Cells that are affine spaces over one prime field, and that cover the points that matter.
pub(super) struct Product<'a> {
    pub prime: usize,
    pub cells: Vec<&'a [usize]>,
}

impl Product<'_> {
    pub fn normalise(&self, mut labels: Vec<usize>, mut residue: usize) -> Hyperplane {
        let p = self.prime;
        for cell in &self.cells {
            let shift = labels[cell[0]];
            if shift != 0 {
                cell.iter()
                    .for_each(|&point| labels[point] = (labels[point] + p - shift) % p);
                residue = (residue + p - shift) % p;
            }
        }
        if let Some(&first) = labels.iter().find(|&&label| label != 0)
            && first != 1
        {
            let scalar = inverse(first, p);
            labels
                .iter_mut()
                .for_each(|label| *label = *label * scalar % p);
            residue = residue * scalar % p;
        }
        Hyperplane { labels, residue }
    }

    pub fn image(&self, plane: &Hyperplane, x: &Permutation) -> Hyperplane {
        let mut labels = vec![0; plane.labels.len()];
        x.images()
            .zip(&plane.labels)
            .for_each(|(image, &label)| labels[image] = label);
        self.normalise(labels, plane.residue)
    }

    /// For each cell that takes part, the sums of its points by label.
    fn fibres(&self, builder: &mut Builder, plane: &Hyperplane) -> Vec<Vec<Node>> {
        let labelled = self
            .cells
            .iter()
            .filter(|cell| cell.iter().any(|&p| plane.labels[p] != 0));
        let sums = |cell: &&[usize]| {
            let sum = |label| {
                let fibre = cell.iter().filter(|&&point| plane.labels[point] == label);
                builder.sum(fibre.map(|&point| Node::variable(point)))
            };
            (0..self.prime).map(sum).collect()
        };
        labelled.map(sums).collect()
    }

    /// Factors, and whether to negate them, of a polynomial that depends on the hyperplane alone.
    ///
    /// It is the sum over the solutions of the product of their points. For the prime 2 in odd
    /// characteristic the other half is subtracted, which leaves a product of differences.
    pub fn polynomial(
        &self,
        builder: &mut Builder,
        plane: &Hyperplane,
        characteristic: Characteristic,
    ) -> (Vec<Node>, bool) {
        let fibres = self.fibres(builder, plane);
        let p = self.prime;
        if p == 2 {
            let pairs: Vec<_> = fibres.iter().map(|sums| [sums[0], sums[1]]).collect();
            if characteristic == Characteristic::Two {
                return (vec![parity_parts(builder, &pairs)[plane.residue]], false);
            }
            let differences = pairs
                .iter()
                .map(|&pair| sign_product(builder, &[pair], characteristic));
            return (differences.collect(), plane.residue == 1);
        }
        // A product in Z[u]/(u^p - 1), which needs no root of unity (Elsenhans).
        let mut convolve = |a: Vec<Node>, b: Vec<Node>| -> Vec<Node> {
            let coefficient = |k: usize| {
                let products: Vec<_> = (0..p)
                    .map(|i| builder.mul(a[i], b[(k + p - i) % p]))
                    .collect();
                builder.sum(products)
            };
            (0..p).map(coefficient).collect()
        };
        let product = fibres.into_iter().reduce(&mut convolve);
        (
            product
                .into_iter()
                .map(|sums| sums[plane.residue])
                .collect(),
            false,
        )
    }
}
