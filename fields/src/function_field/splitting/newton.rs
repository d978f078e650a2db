//! Newton's method for a simple root of a polynomial over truncated series.

use crate::local::Ring;
use crate::series::{SeriesRing, is_zero};
use crate::{Control, FieldError};

/// The terms of a polynomial that are not zero, the highest first.
pub(super) struct Sparse {
    ring: SeriesRing,
    terms: Vec<(usize, Vec<u64>)>,
}

impl Sparse {
    /// The polynomial with these exponents, rising, and coefficients in `ring`.
    pub fn new(
        ring: &SeriesRing,
        terms: impl DoubleEndedIterator<Item = (usize, Vec<u64>)>,
    ) -> Self {
        Self {
            ring: ring.clone(),
            terms: terms.rev().filter(|(_, c)| !is_zero(c)).collect(),
        }
    }

    /// The image under a map of the coefficients into `ring`.
    pub fn map(&self, ring: &SeriesRing, map: impl Fn(&[u64]) -> Vec<u64>) -> Self {
        Self::new(ring, self.terms.iter().rev().map(|(n, c)| (*n, map(c))))
    }

    pub fn derivative(&self) -> Self {
        let prime = self.ring.prime();
        let terms = self.terms.iter().rev().filter(|(n, _)| *n > 0);
        Self::new(
            &self.ring,
            terms.map(|(n, c)| (n - 1, prime.scaled(&prime.digit(*n as i64), c))),
        )
    }

    /// The value at `x` in `ring`, which has no more terms than the coefficients.
    pub fn evaluate(
        &self,
        ring: &SeriesRing,
        x: &[u64],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let (mut sum, mut next) = (ring.zero(), ring.zero());
        let mut power = (1, x.to_vec());
        for (i, (exponent, c)) in self.terms.iter().enumerate() {
            if ring.width() > 64 || i % 64 == 63 {
                control.check()?;
            }
            next.fill(0);
            ring.copy_terms(&mut next, 0, (&self.ring, c), 0..ring.terms());
            ring.add_assign(&mut next, &sum);
            match exponent - self.terms.get(i + 1).map_or(0, |term| term.0) {
                0 => return Ok(next),
                1 => ring.mul(&mut sum, &next, x),
                gap => {
                    if power.0 != gap {
                        power = (gap, ring.pow(x, &gap.into()));
                    }
                    ring.mul(&mut sum, &next, &power.1);
                }
            }
        }
        Ok(sum)
    }
}

/// A simple root, as far as it has been lifted.
pub(super) struct Root {
    pub ring: SeriesRing,
    pub value: Vec<u64>,
    /// One over the derivative at the root, to at least half the terms; empty before any step.
    inverse: Vec<u64>,
}

impl Root {
    /// Starts from a residue, in a ring of one term.
    pub fn new(ring: SeriesRing, value: Vec<u64>) -> Self {
        Self {
            ring,
            value,
            inverse: Vec::new(),
        }
    }

    /// The same root in `ring`, of as many terms, under an isomorphism of fields that hold it.
    pub fn map(&self, ring: SeriesRing, map: impl Fn(&[u64]) -> Vec<u64>) -> Self {
        let inverse = if self.inverse.is_empty() {
            Vec::new()
        } else {
            map(&self.inverse)
        };
        Self {
            ring,
            value: map(&self.value),
            inverse,
        }
    }

    /// Lifts to as many terms as the coefficients of `f` have. An error leaves a valid state.
    pub fn lift(
        &mut self,
        f: &Sparse,
        derivative: &Sparse,
        control: &Control,
    ) -> Result<(), FieldError> {
        while self.ring.terms() < f.ring.terms() {
            let (old, held) = (&self.ring, self.ring.terms());
            let mut terms = f.ring.terms();
            while terms > 2 * held {
                terms = terms.div_ceil(2);
            }
            let slope = derivative.evaluate(old, &self.value, control)?;
            let inverse = if self.inverse.is_empty() {
                old.inverse(&slope)
            } else {
                old.refine_inverse(&slope, &self.inverse)
            };
            let ring = old.with_terms(terms);
            let mut value = ring.resized(old, &self.value);
            let error = old.slice(&ring, &f.evaluate(&ring, &value, control)?, held..terms);
            let step = old.difference(&old.zero(), &old.product(&error, &inverse));
            ring.copy_terms(&mut value, held, (old, &step), 0..held);
            *self = Self {
                inverse: ring.resized(old, &inverse),
                ring,
                value,
            };
        }
        Ok(())
    }
}
