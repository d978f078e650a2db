//! The translations of affine cells as a linear code, and light words of its dual.

use galois_groups::{Permutation, PermutationGroup};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

use super::affine::AffineSpace;
use super::hyperplane::{Hyperplane, Product};
use super::layer::Layer;
use super::linear::{Subspace, dot};

/// How many orders of the columns are tried for light words.
const INFORMATION_SETS: usize = 4;

/// The translations of all the cells, as vectors with the coordinates of one cell after another.
pub(super) struct Translations<'a> {
    pub product: Product<'a>,
    spaces: Vec<&'a AffineSpace>,
}

impl<'a> Translations<'a> {
    /// `None` unless all the cells are affine over one field.
    pub fn new(layers: &'a [Layer]) -> Option<Self> {
        let prime = layers.first()?.space.as_ref()?.prime;
        let (mut cells, mut spaces) = (Vec::new(), Vec::new());
        for layer in layers {
            cells.extend(layer.cells.points.iter().map(Vec::as_slice));
            spaces.resize(
                cells.len(),
                layer.space.as_ref().filter(|s| s.prime == prime)?,
            );
        }
        Some(Self {
            product: Product { prime, cells },
            spaces,
        })
    }

    fn vector(&self, translation: &Permutation) -> Vec<usize> {
        let mut vector = Vec::new();
        for (cell, space) in self.product.cells.iter().zip(&self.spaces) {
            let position = cell
                .iter()
                .position(|&point| point == translation.image(cell[0]));
            vector.extend(space.entries(space.vector_of[position.unwrap_or(0)]));
        }
        vector
    }

    /// The label of each point under a word of the dual space.
    fn labels(&self, degree: usize, mut word: &[usize]) -> Vec<usize> {
        let mut labels = vec![0; degree];
        for (cell, space) in self.product.cells.iter().zip(&self.spaces) {
            for (&point, &vector) in cell.iter().zip(&space.vector_of) {
                let products = space.entries(vector).zip(word).map(|(a, b)| a * b);
                labels[point] = products.sum::<usize>() % space.prime;
            }
            word = &word[space.dimension..];
        }
        labels
    }

    /// Hyperplanes on few cells, lightest first, that `kernel` fixes and that some conjugate of a
    /// translation in `outside` moves.
    pub fn light_words(
        &self,
        h: &PermutationGroup,
        kernel: &PermutationGroup,
        mut outside: Vec<Permutation>,
    ) -> Vec<Hyperplane> {
        let prime = self.product.prime;
        let mut columns: Vec<_> = (0..self.spaces.iter().map(|s| s.dimension).sum()).collect();
        let mut span = Subspace::new(prime, &columns);
        while let Some(x) = outside.pop() {
            if span.insert(self.vector(&x)) {
                outside.extend(h.generators().iter().map(|y| x.conjugate_by(y)));
            }
        }
        let moving = span.basis();
        let fixing: Vec<_> = kernel.generators().iter().map(|x| self.vector(x)).collect();
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut words = Vec::new();
        for _ in 0..INFORMATION_SETS {
            let mut code = Subspace::new(prime, &columns);
            fixing
                .iter()
                .for_each(|vector| _ = code.insert(vector.clone()));
            words.extend(code.dual_basis());
            for i in 1..columns.len() {
                columns.swap(i, rng.next_u32() as usize % (i + 1));
            }
        }
        words.sort_unstable();
        words.dedup();
        words.retain(|word| moving.iter().any(|vector| dot(word, vector, prime) != 0));
        let weighed = |word: &Vec<usize>| {
            let plane = self.product.normalise(self.labels(h.degree(), word), 0);
            let labelled = |cell: &&&[usize]| cell.iter().any(|&point| plane.labels[point] != 0);
            (self.product.cells.iter().filter(labelled).count(), plane)
        };
        let mut planes: Vec<_> = words.iter().map(weighed).collect();
        planes.sort_by_key(|(weight, _)| *weight);
        planes.into_iter().map(|(_, plane)| plane).collect()
    }
}
