//! The roots over a global function field, at one precision.

use std::sync::{Arc, OnceLock, RwLock};

use super::completion::Completion;
use super::equation_order::EquationOrder;
use super::integers::Integers;
use super::lifting::{Lifted, Lifter};
use super::polynomial_ring::PolynomialRing;
use crate::finite::Residues;
use crate::local::{Approximation, Bound, Ring};
use crate::series::{ResidueField, SeriesRing, integer, with_words};
use crate::{Control, Element, FieldError};

/// [`Approximation::format`] shows this many terms.
const SHOWN_TERMS: usize = 6;

pub(super) struct SeriesApproximation {
    lifter: Arc<Lifter>,
    completion: Arc<Completion>,
    pub lifted: Lifted,
    /// The completion of the base field, to as many terms.
    pub base: SeriesRing,
    pub integers: Box<dyn Integers>,
    /// See [`Self::plane_ring`].
    planes: OnceLock<Option<SeriesRing>>,
}

impl SeriesApproximation {
    pub fn new(
        lifter: Arc<Lifter>,
        completion: Arc<Completion>,
        terms: usize,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let (lifted, base) = (lifter.lift(terms, control)?, completion.ring(terms));
        let integers: Box<dyn Integers> = if lifter.model.curve.is_none() {
            Box::new(PolynomialRing::new(completion.clone(), base.clone()))
        } else {
            let own = lifter.completion.ring(terms);
            let different =
                lifter
                    .equation(&own)
                    .derivative()
                    .evaluate(&own, &lifted.generator, control)?;
            let [generator, different] = [&lifted.generator, &different].map(|x| {
                completion
                    .place
                    .down
                    .image(&own, &lifter.completion.place.up.image(&own, x))
            });
            Box::new(EquationOrder {
                completion: completion.clone(),
                degrees: lifter.degrees,
                ring: base.clone(),
                generator,
                different,
                bases: RwLock::default(),
            })
        };
        Ok(Self {
            lifter,
            completion,
            lifted,
            base,
            integers,
            planes: OnceLock::new(),
        })
    }

    /// The parameter t.
    pub fn parameter(&self) -> Vec<u64> {
        self.lifted.ring.variable_plus(&self.lifter.place.t.words)
    }

    /// [`Approximation::trace_products`], as series of the completion.
    pub fn base_traces(
        &self,
        length: usize,
        terms: usize,
        left: &[u64],
        right: &[u64],
    ) -> Vec<u64> {
        let (ring, trace) = (&self.lifted.ring, self.completion.trace(length));
        let (size, width) = (terms * ring.width(), self.base.width());
        let (rows, columns) = (left.len() / size, right.len() / size);
        let mut traces = vec![0; rows * columns * width];
        let planes = self.planes.get_or_init(|| self.plane_ring());
        if let Some(planes) = planes.as_ref().filter(|_| rows >= 2) {
            // Each digit of a trace is a bilinear form: k products over GF(p) instead of k^2.
            let mut image = vec![0; size];
            for (column, b) in right.chunks_exact(size).enumerate() {
                for (digit, form) in trace.forms().iter().enumerate() {
                    let pairs = image
                        .chunks_exact_mut(ring.width())
                        .zip(b.chunks_exact(ring.width()));
                    pairs.for_each(|(out, x)| form.apply(ring, out, x));
                    for (row, a) in left.chunks_exact(size).enumerate() {
                        let at = (row * columns + column) * width + digit * planes.width();
                        planes.dot(&mut traces[at..at + planes.width()], a, &image);
                    }
                }
            }
        } else {
            let mut product = ring.zero();
            for (i, out) in traces.chunks_exact_mut(width).enumerate() {
                ring.dot(
                    &mut product,
                    &left[i / columns * size..][..size],
                    &right[i % columns * size..][..size],
                );
                trace.map.apply(ring, out, &product);
            }
        }
        traces
    }

    /// The series over GF(p), if traces of products are quicker there.
    fn plane_ring(&self) -> Option<SeriesRing> {
        let (ring, prime) = (&self.lifted.ring, self.base.prime());
        if !ring.has_whole_planes() || 2 * self.base.degree() > ring.degree() {
            return None;
        }
        let planes = SeriesRing::new(
            &ResidueField::new(prime.clone(), &prime.digit(0)),
            ring.terms(),
        );
        let products = (self.base.degree() * ring.degree()) as f64;
        (0.5 * products * planes.mul_cost() < ring.mul_cost()).then_some(planes)
    }

    /// Whether `test` accepts the coordinates of `value` in the completion, and it lies there.
    fn in_completion(&self, value: &[u64], test: impl FnOnce(&[u64]) -> bool) -> bool {
        let (ring, place) = (&self.lifted.ring, &self.completion.place);
        if ring.degree() == self.base.degree() {
            return test(value);
        }
        with_words(self.base.width() + ring.width(), |scratch| {
            let (short, back) = scratch.split_at_mut(self.base.width());
            place.down.apply(ring, short, value);
            place.up.apply(ring, back, short);
            back == value && test(short)
        })
    }

    /// The coordinates of `M'(A)`.
    fn different(&self) -> Option<Vec<Residues>> {
        let (prime, equation) = (
            self.base.prime(),
            &self.lifter.model.curve.as_ref()?.equation,
        );
        let term = |(j, c): (usize, &Residues)| Residues {
            limbs: c.limbs,
            words: c
                .words
                .chunks(c.limbs)
                .flat_map(|digit| prime.residue(integer(digit) * j))
                .collect(),
        };
        Some(equation.iter().enumerate().skip(1).map(term).collect())
    }
}

impl Approximation for SeriesApproximation {
    fn ring(&self) -> &dyn Ring {
        &self.lifted.ring
    }

    fn roots(&self) -> &[u64] {
        &self.lifted.roots
    }

    fn small_integer(&self, out: &mut [u64], index: u64) {
        let (ring, prime) = (&self.lifted.ring, self.base.prime());
        let (higher, digit) = match prime.value().to_u64() {
            Some(p) => (index / p, index % p),
            None => (0, index),
        };
        let mut constant = prime.digit(0);
        constant[0] = digit;
        let constant = ring.constant(&constant);
        out.fill(0);
        if higher > 0 {
            let mut rest = ring.zero();
            self.small_integer(&mut rest, higher);
            ring.mul(out, &rest, &self.parameter());
        }
        ring.add_assign(out, &constant);
    }

    fn frobenius(&self, out: &mut [u64], value: &[u64]) {
        self.completion
            .frobenius
            .apply(&self.lifted.ring, out, value);
    }

    fn trace_products(&self, length: usize, terms: usize, left: &[u64], right: &[u64]) -> Vec<u64> {
        let (ring, short) = (
            &self.lifted.ring,
            self.base_traces(length, terms, left, right),
        );
        let mut traces = vec![0; short.len() / self.base.width() * ring.width()];
        for (out, x) in traces
            .chunks_exact_mut(ring.width())
            .zip(short.chunks_exact(self.base.width()))
        {
            self.completion.place.up.apply(ring, out, x);
        }
        traces
    }

    fn precision(&self) -> u64 {
        self.base.terms() as u64
    }

    fn may_be_rational(&self, value: &[u64], bound: Bound) -> bool {
        self.in_completion(value, |short| self.integers.contains(short, bound))
    }

    fn recognise(&self, value: &[u64], bound: Bound) -> Option<Element> {
        // Over the residue field as constants, the base field has no elements to offer.
        let completion = &self.lifter.completion;
        if !Arc::ptr_eq(&self.completion, completion) || !self.in_completion(value, |_| true) {
            return None;
        }
        let coordinates = self
            .integers
            .coordinates(&completion.place.down.image(&self.base, value), bound)?;
        let limbs = self.base.prime().limbs();
        let coordinates: Vec<_> = coordinates
            .into_iter()
            .map(|words| Residues { limbs, words })
            .collect();
        self.lifter
            .model
            .element(&coordinates, self.different().as_deref())
    }

    fn format(&self, value: &[u64]) -> String {
        self.lifted.ring.format(value, SHOWN_TERMS)
    }
}
