//! Sizes in a number field `Q[a]/(m)`, for any primitive integer polynomial `m` of degree `d`.
//!
//! No integral basis is needed. By Lagrange interpolation, an algebraic integer `x` of the field is
//! `g(a) / m'(a)`, where `g` is the sum over the embeddings of `x m(X) / (X - a)`. By Gauss's lemma
//! the coefficients of `m(X) / (X - a)` are algebraic integers, even if `a` is not; so `g` lies in
//! `Z[X]`. Each is a sum of terms `m_i a^j` with all `j >= 0`, and also one with all `j < 0`; so it
//! is at most the length `|m|` of `m`. Hence the coefficients of `g` are at most `d |m|` times the
//! largest conjugate of `x`. We call them the coordinates of `x`.

use std::sync::OnceLock;

use rug::Integer;

use super::cleared::{Cleared, length_bits};
use super::root_bound::root_bits;
use crate::extension::Extension;
use crate::local::Bound;
use crate::padic::log2;
use crate::value::Value;
use crate::{Element, Field};

/// The generator `a` of a number field.
pub(super) struct Generator {
    field: Field,
    pub minimal: Cleared,
    pub derivative: Vec<Integer>,
    /// The binary logarithm of `|m|`.
    length: f64,
    /// `1 / m'(a)`.
    unit: OnceLock<Option<Element>>,
    rounding: OnceLock<Bound>,
}

impl Generator {
    /// `None` for Q.
    pub fn new(field: &Field) -> Option<Self> {
        let minimal = Cleared::new(field.downcast::<Extension>()?.modulus());
        let m = minimal.integers()?;
        Some(Self {
            field: field.clone(),
            derivative: (1..m.len())
                .map(|i| Integer::from(&m[i] * i as u64))
                .collect(),
            length: length_bits(m),
            unit: OnceLock::new(),
            rounding: OnceLock::new(),
            minimal,
        })
    }

    /// The coefficients of `m`.
    pub fn polynomial(&self) -> &[Integer] {
        self.minimal.integers().unwrap_or_default()
    }

    pub fn degree(&self) -> usize {
        self.derivative.len()
    }

    /// The binary logarithm of a bound on the coordinates of the integers within `bound`.
    pub fn coordinate_bits(&self, bound: Bound) -> f64 {
        (bound * Bound::from_bits(self.length).sum_of(self.degree())).bits()
    }

    /// The integer part of `2^coordinate_bits`, or more by a factor below `1 + 2^-20`.
    pub fn coordinate_bound(&self, bound: Bound) -> Integer {
        let bits = self.coordinate_bits(bound);
        let mantissa = (bits.fract() + 32.0).exp2() as u64 + 2;
        (Integer::from(mantissa) << bits as usize) >> 32
    }

    /// Bounds the length of `x m'(X) - g(X)`, for `x` within `bound` and `g` within its
    /// [`Self::coordinate_bound`]. That is at most `(d + d^2) |m|` times the bound, and a little.
    fn difference(&self, bound: Bound) -> Bound {
        Bound::from_bits(self.coordinate_bits(bound) + 1e-3).sum_of(self.degree() + 1)
    }

    /// The bits of precision, for each conjugate over the field, that prove `x = g(a) / m'(a)`.
    ///
    /// The difference `x m'(a) - g(a)` has degree below `d` in `a`. So its norm becomes an integer
    /// when multiplied by the leading coefficient of `m` to the power `d - 1` for each conjugate,
    /// and each embedding of `a` contributes to a power of Mahler's measure, which is below `|m|`.
    pub fn proof_bits(&self, bound: Bound) -> f64 {
        let d = self.degree() as f64;
        (self.difference(bound).pow(d) * Bound::from_bits(self.length).pow(d - 1.0)).bits()
    }

    /// The bits of precision at which any LLL-reduced basis recognises the integers within `bound`.
    ///
    /// The resultant of `m` and a relation `g` modulo `p^N` is a non-zero multiple of `p^N`, so
    /// `|g|^d |m|^(d - 1) >= p^N`. By transference (Banaszczyk, 1993) the dual lattice has
    /// independent vectors within `d p^N / |g|`, and reduction loses a factor below `2^d` on them.
    pub fn certain_bits(&self, bound: Bound) -> f64 {
        let d = self.degree() as f64;
        d * (self.coordinate_bits(bound) + d + 1.5 * d.log2() + 4.0) + (d - 1.0) * self.length
    }

    /// See [`crate::local::Splitting::rounded`]; the denominator is `m_d^(d - 1) m'(a)`.
    pub fn rounded(&self, bound: Bound) -> Bound {
        let powers = self.rounding.get_or_init(|| {
            let (m, d) = (self.polynomial(), self.degree());
            let leading = Bound::from_bits(log2(m[d].as_limbs()));
            (leading * Bound::from_bits(root_bits(m))).pow(d as f64 - 1.0)
        });
        self.difference(bound) * *powers
    }

    /// The element with these coordinates.
    pub fn element(&self, coordinates: Vec<Integer>) -> Option<Element> {
        let extension = self.field.downcast::<Extension>()?;
        let at_generator = |g: Vec<Integer>| {
            let values = g.into_iter().map(|c| Value::Rational(c.into()));
            self.field.element(extension.reduce(values.collect()))
        };
        let unit = (self.unit).get_or_init(|| at_generator(self.derivative.clone()).inverse().ok());
        Some(at_generator(coordinates) * unit.as_ref()?)
    }
}
