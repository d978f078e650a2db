//! Recognising the polynomials in t of bounded degree, modulo a power of a prime P of degree r.
//!
//! A series v with N terms is the image of one polynomial g of degree below rN. By partial
//! fractions `g / P^N` is the trace of `(v u mod z^N) / z^N`, where `u = (z / P)^N`. Expanding at
//! infinity, g has degree at most d exactly if the residues `Tr [z^(N-1)] v u t^m` vanish for all
//! `m < rN - d - 1`. Each is a scalar product with v.

use std::sync::{Arc, OnceLock};

use super::completion::Completion;
use super::integers::{Integers, Syndrome};
use crate::local::{Bound, Ring};
use crate::series::{SeriesRing, is_zero};
use crate::{Control, FieldError};

/// The residues tried before a full conversion hold about this much information.
const QUICK_BITS: f64 = 24.0;

pub(super) struct PolynomialRing {
    completion: Arc<Completion>,
    ring: SeriesRing,
    /// u.
    multiplier: OnceLock<Vec<u64>>,
    /// The first residues.
    quick: OnceLock<Vec<u64>>,
    /// `(P / z)^N`, in the ring of rN terms.
    cofactor: OnceLock<(SeriesRing, Vec<u64>)>,
}

impl PolynomialRing {
    pub fn new(completion: Arc<Completion>, ring: SeriesRing) -> Self {
        Self {
            completion,
            ring,
            multiplier: OnceLock::new(),
            quick: OnceLock::new(),
            cofactor: OnceLock::new(),
        }
    }

    /// The number of coefficients that a polynomial within `bound` has, and how many more the
    /// precision determines.
    fn split(&self, bound: Bound) -> (usize, usize) {
        let known = self.completion.degree() * self.ring.terms();
        let free = (bound.degree() as usize).saturating_add(1).min(known);
        (free, known - free)
    }

    /// `(P / z)^N` in `ring`.
    fn cofactor_in(&self, ring: &SeriesRing) -> Vec<u64> {
        let frobenius = ring
            .field()
            .frobenius_power(self.completion.constant_degree());
        let t = ring.variable_plus(&self.completion.t0);
        let (mut conjugate, mut product) = (ring.constant(&self.completion.t0), ring.one());
        for _ in 1..self.completion.degree() {
            conjugate = frobenius.image(ring, &conjugate);
            product = ring.product(&product, &ring.difference(&t, &conjugate));
        }
        ring.pow(&product, &self.ring.terms().into())
    }

    fn multiplier(&self) -> &[u64] {
        self.multiplier
            .get_or_init(|| self.ring.inverse(&self.cofactor_in(&self.ring)))
    }

    /// For each m below `count`, a vector for each digit of `Tr [z^(N-1)] v weight t^m`.
    fn residues(
        &self,
        weight: &[u64],
        count: usize,
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let (ring, terms) = (&self.ring, self.ring.terms());
        let (t0, mut reversed) = (ring.constant(&self.completion.t0), ring.zero());
        for n in 0..terms {
            ring.copy_terms(&mut reversed, terms - 1 - n, (ring, weight), n..n + 1);
        }
        let mut vectors = Vec::new();
        for _ in 0..count {
            control.check()?;
            for form in self.completion.constant_trace().forms() {
                vectors.extend(form.image(ring, &reversed));
            }
            let shifted = ring.slice(ring, &reversed, 1..terms);
            reversed = ring.product(&reversed, &t0);
            ring.add_assign(&mut reversed, &shifted);
        }
        Ok(vectors)
    }

    /// The polynomial with `free` coefficients that `value` approximates, as a series over the
    /// constants with at least as many terms as the ring returned.
    fn polynomial(&self, value: &[u64], free: usize) -> Option<(SeriesRing, Vec<u64>)> {
        let (completion, prime) = (&self.completion, self.ring.prime());
        let back: Vec<u64> = completion
            .t0
            .chunks(prime.limbs())
            .flat_map(|c| prime.neg(c))
            .collect();
        if free <= self.ring.terms() {
            let ring = self.ring.with_terms(free);
            let g = ring.translate(&ring.resized(&self.ring, value), &back);
            let short = completion.constants.down.image(&ring, &g);
            let exact = self.ring.vanishes_from(value, free)
                && completion.constants.up.image(&ring, &short) == g;
            return exact.then_some((ring, short));
        }
        let (long, cofactor) = self.cofactor.get_or_init(|| {
            let long = self
                .ring
                .with_terms(completion.degree() * self.ring.terms());
            let cofactor = self.cofactor_in(&long);
            (long, cofactor)
        });
        let numerator = long.resized(&self.ring, &self.ring.product(value, self.multiplier()));
        let part = long.translate(&long.product(&numerator, cofactor), &back);
        let g = completion.constant_trace().map.image(long, &part);
        let ring = SeriesRing::new(&completion.constants.field, long.terms());
        ring.vanishes_from(&g, free).then_some((ring, g))
    }
}

impl Integers for PolynomialRing {
    fn contains(&self, value: &[u64], bound: Bound) -> bool {
        let (ring, (free, surplus)) = (&self.ring, self.split(bound));
        if !ring.vanishes_from(value, free) {
            return false;
        }
        if surplus == 0 || self.completion.degree() == 1 || ring.vanishes_from(value, 0) {
            return true;
        }
        let count = (QUICK_BITS / self.completion.constant_bits()).ceil() as usize;
        if ring.terms() < free + count {
            // Without a deadline nothing fails.
            let quick = self.quick.get_or_init(|| {
                self.residues(self.multiplier(), count, &Control::default())
                    .unwrap_or_default()
            });
            let mut vectors = quick
                .chunks_exact(ring.width())
                .take(surplus * self.completion.constant_degree());
            if !vectors.all(|vector| is_zero(&ring.prime().dot(vector, value))) {
                return false;
            }
            if surplus <= count {
                return true;
            }
        }
        self.polynomial(value, free).is_some()
    }

    fn coordinates(&self, value: &[u64], bound: Bound) -> Option<Vec<Vec<u64>>> {
        let (free, digits) = (self.split(bound).0, self.completion.constant_degree());
        let (ring, g) = self.polynomial(value, free)?;
        Some(vec![
            (0..free)
                .flat_map(|n| ring.first_digits(&g, n, digits))
                .collect(),
        ])
    }

    fn syndrome(
        &self,
        bound: Bound,
        wanted: usize,
        control: &Control,
    ) -> Result<Syndrome<'_>, FieldError> {
        let (ring, prime, digits) = (
            &self.ring,
            self.ring.prime(),
            self.completion.constant_degree(),
        );
        let (free, surplus) = self.split(bound);
        let (mut count, mut residues) = (surplus, None);
        if self.completion.degree() > 1 {
            // The first residues alone may vanish for a reason, as when N is a power of p. A random
            // polynomial, not zero at either end, mixes all of them into each equation.
            count = surplus.min(wanted.div_ceil(digits));
            let (mut rng, one) = (control.rng(surplus as u64), prime.digit(1));
            let random = |i| match i {
                _ if i == 0 || i == (surplus - count) * digits => one.clone(),
                _ => prime.random(&mut rng),
            };
            let mixer: Vec<u64> = (0..=(surplus - count) * digits).flat_map(random).collect();
            let weight = ring.product(self.multiplier(), &self.completion.expand(&mixer).at(ring));
            residues = Some(self.residues(&weight, count, control)?);
        }
        let length = count * digits;
        let map = move |value: &[u64]| {
            let mut syndrome = vec![0; prime.words(length)];
            if let Some(residues) = &residues {
                for (i, vector) in residues.chunks_exact(ring.width()).enumerate() {
                    prime.set(&mut syndrome, i, &prime.dot(vector, value));
                }
            } else {
                // At a place of degree 1 the top terms themselves must vanish.
                (0..digits).for_each(|i| {
                    prime.copy(
                        &mut syndrome,
                        i * count,
                        value,
                        ring.position(i, free),
                        count,
                    )
                });
            }
            syndrome
        };
        Ok(Syndrome {
            length,
            map: Box::new(map),
        })
    }
}
