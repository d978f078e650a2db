//! What the rings `(Z/p^N)[y]/(modulus)` offer beyond [`Ring`].

use std::sync::Arc;

use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;
use smallvec::{SmallVec, smallvec};

use super::ResidueField;
use crate::flint::limbs;
use crate::local::Ring;

/// Room for an element, on the stack if it is small.
pub(super) type Words = SmallVec<[u64; 16]>;

/// The parameters of a ring. An element is `field.degree` scalars of `limbs` words each: its
/// coordinates on the powers of `y`, fully reduced, in a form of the ring's own.
pub(crate) struct Shape {
    pub field: Arc<ResidueField>,
    /// The exponent `N`.
    pub digits: u32,
    /// `p^N`.
    pub modulus: Integer,
    pub limbs: usize,
}

impl Shape {
    /// The number of coordinates that these elements use, and at least 1.
    #[inline]
    pub(super) fn span(&self, elements: &[u64]) -> usize {
        let (limbs, degree) = (self.limbs, self.field.degree);
        let (mut span, mut rest) = (1, elements);
        while span < degree && !rest.is_empty() {
            let (element, others) = rest.split_at(limbs * degree);
            let used = limbs::trim(element).len();
            if used > (degree - 1) * limbs {
                return degree;
            }
            while span * limbs < used {
                span += 1;
            }
            rest = others;
        }
        span
    }
}

/// An unramified extension of `Z/p^N`.
pub(crate) trait Unramified: Ring {
    fn shape(&self) -> &Shape;

    /// Writes the scalar for a number of at most `limbs` words, or its negative.
    fn encode(&self, scalar: &mut [u64], magnitude: &[u64], negative: bool);

    /// Writes the residue in `0..p^N` of a scalar.
    fn decode(&self, residue: &mut [u64], scalar: &[u64]);

    /// The binary logarithm of the least absolute value that a scalar stands for.
    fn magnitude(&self, scalar: &[u64]) -> f64;

    /// `out = sum of scalars[i] * elements[i]`, as far as both go. The elements are as long as
    /// `out`, which may be a mere scalar.
    fn combine(&self, out: &mut [u64], scalars: &[u64], elements: &[u64]);

    /// Reduces a polynomial in `y` of degree below `2k - 1`. Its coefficients are sums of products
    /// of scalars, taken over Z, in `2 * limbs + 1` words each.
    fn reduce_products(&self, out: &mut [u64], products: &[u64]);
}

impl dyn Unramified + '_ {
    /// `p^N`.
    pub fn modulus(&self) -> &Integer {
        &self.shape().modulus
    }

    /// Whether the value lies in `Z/p^N`, so that its first coordinate is all of it.
    #[inline]
    pub fn is_scalar(&self, value: &[u64]) -> bool {
        value[self.shape().limbs..].iter().all(|&word| word == 0)
    }

    /// The coordinate on this power of `y`, as the integer of least absolute value.
    pub fn coordinate(&self, value: &[u64], power: usize) -> Integer {
        let limbs = self.shape().limbs;
        let mut residue: Words = smallvec![0; limbs];
        self.decode(&mut residue, &value[power * limbs..][..limbs]);
        let residue = Integer::from_digits(&residue, Order::Lsf);
        let below = Integer::from(&residue - self.modulus());
        if below.cmp_abs(&residue).is_lt() {
            below
        } else {
            residue
        }
    }

    /// Writes the scalar for any integer.
    pub fn set_scalar(&self, scalar: &mut [u64], n: &Integer) {
        if n.as_limbs().len() <= scalar.len() {
            self.encode(scalar, n.as_limbs(), n.is_negative());
        } else {
            let residue = Integer::from(n.rem_euc(self.modulus()));
            self.encode(scalar, residue.as_limbs(), false);
        }
    }

    /// The elements with these coordinates.
    pub fn elements(&self, coordinates: &[u64]) -> Vec<u64> {
        let limbs = self.shape().limbs;
        let mut result = vec![0; coordinates.len() * limbs];
        for (scalar, &c) in result.chunks_exact_mut(limbs).zip(coordinates) {
            self.encode(scalar, &[c], false);
        }
        result
    }

    /// Elements of another precision, truncated or padded with zero digits.
    pub fn convert(&self, source: &dyn Unramified, elements: &[u64]) -> Vec<u64> {
        let (from, to) = (source.shape().limbs, self.shape().limbs);
        if source.shape().digits == self.shape().digits {
            return elements.to_vec();
        }
        let mut result = vec![0; elements.len() / from * to];
        let mut residue: Words = smallvec![0; from];
        for (scalar, old) in result.chunks_exact_mut(to).zip(elements.chunks_exact(from)) {
            source.decode(&mut residue, old);
            if from <= to {
                self.encode(scalar, &residue, false);
            } else {
                self.set_scalar(scalar, &Integer::from_digits(&residue, Order::Lsf));
            }
        }
        result
    }

    /// `out = base^exponent` for a positive exponent; `scratch` is one element.
    pub(super) fn pow(&self, out: &mut [u64], base: &[u64], exponent: u64, scratch: &mut [u64]) {
        out.copy_from_slice(base);
        for bit in (0..exponent.ilog2()).rev() {
            self.mul(scratch, out, out);
            if exponent >> bit & 1 == 1 {
                self.mul(out, scratch, base);
            } else {
                out.copy_from_slice(scratch);
            }
        }
    }
}

/// The binary logarithm of a natural number, within a few units in the last place; `-inf` for 0.
#[inline]
pub(crate) fn log2(words: &[u64]) -> f64 {
    match limbs::trim(words) {
        [] => f64::NEG_INFINITY,
        [word] => (*word as f64).log2(),
        [rest @ .., low, high] => {
            (*high as f64 * 2f64.powi(64) + *low as f64).log2() + (64 * rest.len()) as f64
        }
    }
}
