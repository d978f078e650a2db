//! Upper bounds on integral elements and all their conjugates.

use std::ops::{Add, Mul};

/// Degrees are multiples of this unit, so that their sums are exact in floating point.
const DEGREE_UNIT: f64 = 1.0 / (1u64 << 24) as f64;

/// Rounds a non-negative result upwards by far more than one operation can lose.
fn up(x: f64) -> f64 {
    x * (1.0 + 1e-12) + 1e-12
}

/// A bound on an integral element and on all its conjugates, at every infinite place.
///
/// Function fields read the degree, number fields the bits, and fields with parameters both.
/// `a + b` bounds a sum or difference, and `a * b` a product.
///
/// ```
/// use galois_fields::local::Bound;
///
/// let root = Bound::from_degree(1, 24);
/// assert_eq!((root + root).pow(48.0).degree().floor(), 2.0);
/// assert!((Bound::integer(3) + Bound::integer(5)).bits() >= 3.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    degree: f64,
    bits: f64,
}

impl Bound {
    /// Bounds 0, 1 and the roots of unity.
    pub const ONE: Self = Self {
        degree: 0.0,
        bits: 0.0,
    };

    /// Degree at most `numerator / denominator` in the parameters.
    pub fn from_degree(numerator: u64, denominator: u64) -> Self {
        let units = (u128::from(numerator) << 24).div_ceil(u128::from(denominator.max(1)));
        Self {
            degree: units as f64 * DEGREE_UNIT,
            bits: 0.0,
        }
    }

    /// Absolute value at most `2^bits`; with parameters, while they range over the unit circle.
    pub fn from_bits(bits: f64) -> Self {
        Self {
            degree: 0.0,
            bits: up(bits.max(0.0)),
        }
    }

    /// Bounds the rational integers up to `n` in absolute value.
    pub fn integer(n: u64) -> Self {
        Self::from_bits((n.max(1) as f64).log2())
    }

    /// The bound on the degree, usually a fraction.
    pub fn degree(self) -> f64 {
        self.degree
    }

    /// The bound on the binary logarithm of the absolute value.
    pub fn bits(self) -> f64 {
        self.bits
    }

    /// Bounds a product of `exponent` elements within this bound.
    pub fn pow(self, exponent: f64) -> Self {
        Self {
            degree: exact_or_up(self.degree * exponent),
            bits: up(self.bits * exponent),
        }
    }

    /// Bounds a sum of `terms` elements within this bound.
    pub fn sum_of(self, terms: usize) -> Self {
        self * Self::integer(terms as u64)
    }

    /// Bounds whatever either bound does.
    pub fn max(self, other: Self) -> Self {
        Self {
            degree: self.degree.max(other.degree),
            bits: self.bits.max(other.bits),
        }
    }
}

/// Multiples of the unit are exact below 2^28; past that, round upwards.
fn exact_or_up(degree: f64) -> f64 {
    if degree < f64::from(1 << 28) {
        (degree / DEGREE_UNIT).ceil() * DEGREE_UNIT
    } else {
        up(degree)
    }
}

impl Add for Bound {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let larger = self.max(other);
        let gap = (self.bits - other.bits).abs();
        Self {
            degree: larger.degree,
            bits: up(larger.bits + (1.0 + (-gap).exp2()).log2()),
        }
    }
}

impl Mul for Bound {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            degree: exact_or_up(self.degree + other.degree),
            bits: up(self.bits + other.bits),
        }
    }
}
