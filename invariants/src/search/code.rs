//! Invariants for a subgroup that supplements the translations of affine cells.
//!
//! The elements of G that translate every cell form a code V over a prime field, and those of H a
//! smaller code W. A word of the dual of W gives parallel hyperplanes in the product of the cells,
//! which W fixes and V may permute. The invariant is a sum over the orbit of one of them under H.
//! If that orbit has parallel members, each is weighted by an invariant that tells it from the
//! others and that the translations fix.

use galois_groups::{GroupError, Homomorphism, Permutation, PermutationGroup};
use rustc_hash::FxHashMap;

use super::hyperplane::{Hyperplane, Product};
use super::layer::Layer;
use super::translations::Translations;
use super::{Search, cheaper, named};
use crate::pair::Pair;
use crate::program::{Builder, Node, Term};
use crate::{Characteristic, Invariant, Kind, Program};

/// How many light words are tried.
const WORDS: usize = 6;

/// No longer orbit of hyperplanes is summed.
const MAX_ORBIT: usize = 1 << 16;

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
        let (mut best, mut limit) = (None, MAX_ORBIT);
        for _ in 0..WORDS {
            let Some(plane) = words.first().cloned() else {
                break;
            };
            let Some(orbit) = self.shortest_parallel(product, &pair.h, plane, limit)? else {
                words.remove(0);
                continue;
            };
            words.retain(|word| orbit.planes.iter().all(|plane| plane.labels != word.labels));
            let sum = self.sum_over(pair, product, layers, action.image(), &orbit)?;
            if sum.is_some() {
                // The next words are no lighter, so only a much shorter orbit can help.
                limit = orbit.planes.len() / 2;
            }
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

    /// For each member of the orbit, the conjugate of a polynomial that the translations and the
    /// stabiliser of the first member fix. It tells parallel members apart, if there are any.
    fn weights(
        self,
        builder: &mut Builder,
        layers: &[Layer],
        image: &PermutationGroup,
        orbit: &Conjugates,
    ) -> Result<Vec<Node>, GroupError> {
        let (transversal, stabiliser) = orbit.stabiliser(self, image)?;
        let mut movers: Vec<_> = orbit.parallels().map(|i| transversal[i].clone()).collect();
        if movers.is_empty() {
            movers = image.generators().to_vec();
        }
        let Some(inner) = Pair::proper(stabiliser, movers) else {
            return Ok(Vec::new());
        };
        let weight = self.invariant(&inner)?.program;
        let cells = layers.iter().flat_map(|layer| &layer.cells.points);
        let mut nodes: Vec<_> = cells.map(|cell| builder.sum_of_variables(cell)).collect();
        for layer in layers.iter().filter(|layer| layer.is_proper()) {
            layer.polynomials(builder, &mut nodes);
        }
        let conjugate = |t: &Permutation| {
            self.stop.check()?;
            Ok(builder.substitute(&weight, |i| nodes[t.image(i)]))
        };
        transversal.iter().map(conjugate).collect()
    }

    /// The sum over the orbit, if G moves it. `image` is H modulo its translations.
    ///
    /// In the characteristic of the cells the polynomials of hyperplanes have linear relations.
    /// Weights break most of them, and powers the rest.
    fn sum_over(
        self,
        pair: &Pair,
        product: &Product,
        layers: &[Layer],
        image: &PermutationGroup,
        orbit: &Conjugates,
    ) -> Result<Option<Program>, GroupError> {
        let mut builder = Builder::new(pair.degree());
        let mut weights = None;
        let coprime = if product.prime == 2 { 3 } else { 2 };
        let exponents = [(1, 0), (1, 1), (1, 2), (1, 3), (coprime, 1), (coprime, 2)];
        let skipped = usize::from(orbit.parallels().next().is_some());
        for (attempt, (exponent, weight_exponent)) in
            exponents.into_iter().skip(skipped).enumerate()
        {
            if weight_exponent > 0 && weights.is_none() {
                weights = Some(self.weights(&mut builder, layers, image, orbit)?);
            }
            let mut terms = Vec::new();
            for (i, plane) in orbit.planes.iter().enumerate() {
                self.stop.check()?;
                let (mut factors, negative) =
                    product.polynomial(&mut builder, plane, self.characteristic);
                factors
                    .iter_mut()
                    .for_each(|f| *f = builder.power(*f, exponent));
                let weight = weights.as_ref().and_then(|weights| weights.get(i));
                factors.extend(weight.map(|&weight| builder.power(weight, weight_exponent)));
                terms.push(Term { factors, negative });
            }
            let sum = builder.sum_of_products(terms);
            let program = builder.finish(sum);
            // With cells of two points, distinct words are distinct monomials in the differences,
            // which are algebraically independent of the sums that the weights are made of.
            let independent = attempt == 0
                && self.characteristic == Characteristic::NotTwo
                && product.cells.iter().all(|cell| cell.len() == 2)
                && weights.as_ref().is_none_or(|weights| !weights.is_empty());
            if independent || self.is_moved(pair, &program)? {
                return Ok(Some(program));
            }
        }
        Ok(None)
    }
}
