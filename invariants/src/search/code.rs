//! Invariants for a subgroup that supplements the translations of affine cells.
//!
//! The elements of G that translate every cell form a code V over a prime field, and those of H a
//! smaller code W. A word of the dual of W gives parallel hyperplanes in the product of the cells,
//! which W fixes and V may permute. The invariant is a sum over the orbit of one of them under H.
//! If that orbit has parallel members, each is weighted by an invariant that tells it from the
//! others and that the translations fix.

use galois_groups::{GroupError, Homomorphism, Permutation, PermutationGroup};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};
use rustc_hash::FxHashMap;

use super::affine::AffineSpace;
use super::hyperplane::{Hyperplane, Product};
use super::layer::Layer;
use super::linear::{Subspace, dot};
use super::{Search, cheaper, named};
use crate::pair::Pair;
use crate::program::{Builder, Term};
use crate::{Characteristic, Invariant, Kind, Program};

/// How many orders of the columns are tried for light words, and how many of the words are used.
const INFORMATION_SETS: usize = 4;
const WORDS: usize = 6;

/// No longer orbit of hyperplanes is summed.
const MAX_ORBIT: usize = 1 << 16;

/// The translations of all the cells, as vectors with the coordinates of one cell after another.
struct Translations<'a> {
    product: Product<'a>,
    spaces: Vec<&'a AffineSpace>,
}

impl<'a> Translations<'a> {
    /// `None` unless all the cells are affine over one field.
    fn new(layers: &'a [Layer]) -> Option<Self> {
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
    fn light_words(
        &self,
        h: &PermutationGroup,
        kernel: &PermutationGroup,
        mut outside: Vec<Permutation>,
    ) -> Vec<(usize, Hyperplane)> {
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
        planes
    }
}

/// An orbit of H on hyperplanes.
struct Conjugates {
    planes: Vec<Hyperplane>,
    /// For each member and each generator of H, the index of the image.
    edges: Vec<usize>,
}

impl Conjugates {
    fn new(
        search: Search,
        product: &Product,
        h: &PermutationGroup,
        start: Hyperplane,
        limit: usize,
    ) -> Result<Option<Self>, GroupError> {
        let mut index = FxHashMap::from_iter([(start.clone(), 0)]);
        let (mut planes, mut edges) = (vec![start], Vec::new());
        let mut next = 0;
        while next < planes.len() {
            search.stop.check()?;
            for x in h.generators() {
                let image = product.image(&planes[next], x);
                edges.push(*index.entry(image).or_insert_with_key(|image| {
                    planes.push(image.clone());
                    planes.len() - 1
                }));
            }
            if planes.len() > limit {
                return Ok(None);
            }
            next += 1;
        }
        Ok(Some(Self { planes, edges }))
    }

    /// The members other than the first that are parallel to it.
    fn parallels(&self) -> impl Iterator<Item = usize> {
        (1..self.planes.len()).filter(|&i| self.planes[i].labels == self.planes[0].labels)
    }

    /// In the image of H: elements that take the first member to each, and its stabiliser.
    fn stabiliser(
        &self,
        search: Search,
        image: &PermutationGroup,
    ) -> Result<(Vec<Permutation>, PermutationGroup), GroupError> {
        let order = image.order().clone() / self.planes.len();
        let mut transversal = vec![image.identity()];
        let mut stabiliser = PermutationGroup::trivial(image.degree());
        let count = image.generators().len();
        for (edge, &target) in self.edges.iter().enumerate() {
            search.stop.check()?;
            let step = || &transversal[edge / count] * &image.generators()[edge % count];
            if target == transversal.len() {
                transversal.push(step());
            } else if *stabiliser.order() < order {
                stabiliser = stabiliser.closure(&[&step() * &transversal[target].inverse()]);
            }
        }
        Ok((transversal, stabiliser))
    }
}

/// The action modulo the translations: on the cells, then on the polynomials of the layers.
fn modulo_translations(layers: &[Layer], x: &Permutation) -> Result<Permutation, GroupError> {
    let mut images = Vec::new();
    for layer in layers {
        let start = images.len();
        images.extend((0..layer.cells.len()).map(|cell| start + layer.cells.image(x, cell)));
    }
    layers
        .iter()
        .filter(|layer| layer.is_proper())
        .for_each(|layer| layer.act(x, &mut images));
    Permutation::from_images(images)
}

impl Search<'_> {
    pub(super) fn code(
        self,
        pair: &Pair,
        layers: &[Layer],
    ) -> Result<Option<Invariant>, GroupError> {
        let Some(translations) = Translations::new(layers) else {
            return Ok(None);
        };
        let images = pair.generators().map(|x| modulo_translations(layers, x));
        let mut images = images.collect::<Result<Vec<_>, _>>()?;
        let movers = images.split_off(pair.h.generators().len());
        let action = Homomorphism::new_unchecked(&pair.h, movers[0].degree(), images)?;
        let strip = |(x, image): (&Permutation, _)| Some(x * &action.preimage(image)?.inverse());
        let outside = pair.movers.iter().zip(&movers).filter_map(strip).collect();
        let mut words = translations.light_words(&pair.h, action.kernel(), outside);
        let product = &translations.product;
        let mut best: Option<Invariant> = None;
        for _ in 0..WORDS {
            let Some((weight, plane)) = words.first().cloned() else {
                break;
            };
            // A heavier word is worth a look only for a shorter orbit.
            let limit = best.as_ref().map_or(MAX_ORBIT, |best| {
                let spare = best.program.multiplications().saturating_sub(pair.degree());
                if weight < best.program.degree() {
                    4 * pair.degree() + spare
                } else {
                    spare / weight
                }
            });
            let Some(orbit) = self.shortest_parallel(product, &pair.h, plane, limit)? else {
                words.remove(0);
                continue;
            };
            words.retain(|(_, word)| orbit.planes.iter().all(|plane| plane.labels != word.labels));
            let sum = self.sum_over(pair, product, layers, action.image(), &orbit)?;
            best = cheaper(best, sum.map(named(Kind::Code)));
        }
        Ok(best)
    }

    /// The orbit of a parallel hyperplane that has the fewest parallel members.
    fn shortest_parallel(
        self,
        product: &Product,
        h: &PermutationGroup,
        plane: Hyperplane,
        limit: usize,
    ) -> Result<Option<Conjugates>, GroupError> {
        let Some(first) = Conjugates::new(self, product, h, plane.clone(), limit)? else {
            return Ok(None);
        };
        // A subgroup of AGL(1, p) is transitive or has a fixed point.
        if (1..product.prime - 1).contains(&first.parallels().count()) {
            for residue in 1..product.prime {
                let parallel = Hyperplane {
                    residue,
                    ..plane.clone()
                };
                if let Some(orbit) =
                    Conjugates::new(self, product, h, parallel, first.planes.len() - 1)?
                {
                    return Ok(Some(orbit));
                }
            }
        }
        Ok(Some(first))
    }

    /// The sum over the orbit, if G moves it. `image` is H modulo its translations.
    fn sum_over(
        self,
        pair: &Pair,
        product: &Product,
        layers: &[Layer],
        image: &PermutationGroup,
        orbit: &Conjugates,
    ) -> Result<Option<Program>, GroupError> {
        let mut builder = Builder::new(pair.degree());
        let mut weights = Vec::new();
        if orbit.parallels().next().is_some() {
            let (transversal, stabiliser) = orbit.stabiliser(self, image)?;
            let shifts = orbit.parallels().map(|i| transversal[i].clone()).collect();
            let Some(inner) = Pair::proper(stabiliser, shifts) else {
                return Ok(None);
            };
            let weight = self.invariant(&inner)?.program;
            let mut nodes: Vec<_> = product
                .cells
                .iter()
                .map(|c| builder.sum_of_variables(c))
                .collect();
            for layer in layers.iter().filter(|layer| layer.is_proper()) {
                layer.polynomials(&mut builder, &mut nodes);
            }
            for t in &transversal {
                self.stop.check()?;
                weights.push(builder.substitute(&weight, |i| nodes[t.image(i)]));
            }
        }
        // With cells of two points, distinct words are distinct monomials in the differences, and
        // these are algebraically independent of the sums that the weights are made of.
        let independent = self.characteristic == Characteristic::NotTwo
            && product.cells.iter().all(|cell| cell.len() == 2);
        // In the characteristic of the cells that fails: for p = 2 the differences are the sums.
        // Powers of the weights keep them from making up for a difference between two words.
        let last = if weights.is_empty() {
            1
        } else {
            product.prime.min(3)
        };
        for exponent in 1..=last {
            let mut terms = Vec::new();
            for (i, plane) in orbit.planes.iter().enumerate() {
                self.stop.check()?;
                let (mut factors, negative) =
                    product.polynomial(&mut builder, plane, self.characteristic);
                factors.extend(
                    weights
                        .get(i)
                        .map(|&weight| builder.power(weight, exponent)),
                );
                terms.push(Term { factors, negative });
            }
            let sum = builder.sum_of_products(terms);
            let program = builder.finish(sum);
            if independent || self.is_moved(pair, &program)? {
                return Ok(Some(program));
            }
        }
        Ok(None)
    }
}
