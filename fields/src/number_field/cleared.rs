//! Polynomials over a number field, multiplied by a common denominator.

use std::borrow::Cow;

use rug::ops::Pow;
use rug::{Integer, Rational};
use smallvec::SmallVec;

use super::resultant::resultant;
use crate::finite::Modulus;
use crate::padic::log2;
use crate::value::Value;
use crate::{Control, FieldError, Polynomial};

/// A rational multiple of a polynomial over `Q[a]`, with a rational leading coefficient and
/// integer coordinates.
#[derive(Clone, Debug)]
pub(super) struct Cleared {
    /// The coordinates of each coefficient on the first `stride` powers of `a`.
    coordinates: Vec<Integer>,
    stride: usize,
}

/// The coordinates of an element of Q or of a number field; zeros on top may be missing.
fn coordinates(value: &Value) -> &[Value] {
    match value {
        Value::Vector(vector) => vector,
        rational => std::slice::from_ref(rational),
    }
}

/// `polynomial(point)` modulo `modulus`, of either sign.
pub(super) fn evaluate(polynomial: &[Integer], point: &Integer, modulus: &Integer) -> Integer {
    (polynomial.iter().rev()).fold(Integer::new(), |sum, c| (sum * point + c) % modulus)
}

/// The binary logarithm of the sum of the absolute values, rounded up.
pub(super) fn length_bits(integers: &[Integer]) -> f64 {
    let sum = (integers.iter()).fold(Integer::new(), |sum, c| sum + &*c.as_abs());
    log2(sum.as_limbs()) * (1.0 + 1e-12)
}

impl Cleared {
    /// The polynomial must not be zero.
    pub fn new(f: &Polynomial) -> Self {
        if coordinates(&f.values()[f.degree()]).len() > 1
            && let Ok(monic) = f.monic()
        {
            return Self::new(&monic);
        }
        let rows = f.values().iter().map(coordinates);
        let stride = rows.clone().map(<[_]>::len).max().unwrap_or(1);
        let mut common: Option<Integer> = None;
        for denominator in rows.clone().flatten().map(|c| c.rational().denom()) {
            match &mut common {
                _ if denominator.as_limbs() == [1] => {}
                Some(common) if common.is_divisible(denominator) => {}
                Some(common) => common.lcm_mut(denominator),
                None => common = Some(denominator.clone()),
            }
        }
        let mut coordinates = Vec::with_capacity(rows.len() * stride);
        for (i, row) in rows.enumerate() {
            coordinates.extend(row.iter().map(Value::rational).map(|c| match &common {
                None => c.numer().clone(),
                Some(common) => Integer::from(common.div_exact_ref(c.denom())) * c.numer(),
            }));
            coordinates.resize((i + 1) * stride, Integer::ZERO);
        }
        Self {
            coordinates,
            stride,
        }
    }

    pub fn degree(&self) -> usize {
        self.coordinates.len() / self.stride - 1
    }

    /// The bits in the longest coordinate.
    pub fn bits(&self) -> u32 {
        let bits = self.coordinates.iter().map(Integer::significant_bits);
        bits.max().unwrap_or(0)
    }

    /// The coefficients, if they are all rational.
    pub fn integers(&self) -> Option<&[Integer]> {
        (self.stride == 1).then_some(&self.coordinates)
    }

    /// The polynomial whose roots are `scale` times these.
    pub fn scaled(&self, scale: &Rational) -> Self {
        let mut result = self.clone();
        if *scale == 1 {
            return result;
        }
        let n = self.degree() as u32;
        let mut content = Integer::new();
        for (i, row) in (0..=n).zip(result.coordinates.chunks_exact_mut(self.stride)) {
            if row.iter().any(|c| !c.is_zero()) {
                let factor = scale.numer().clone().pow(n - i) * scale.denom().clone().pow(i);
                row.iter_mut().for_each(|c| *c *= &factor);
            }
        }
        result
            .coordinates
            .iter()
            .rev()
            .for_each(|c| content.gcd_mut(c));
        result
            .coordinates
            .iter_mut()
            .for_each(|c| c.div_exact_mut(&content));
        result
    }

    /// The monic image modulo p, where `a` is `generator`; `None` if the degree drops.
    pub fn reduce(&self, p: &Modulus, generator: u64) -> Option<SmallVec<[u64; 32]>> {
        let mut image: SmallVec<[u64; 32]> = match self.integers() {
            Some(integers) => integers.iter().map(|c| p.reduce_integer(c)).collect(),
            None => {
                let step = |sum, c| p.add(p.mul(sum, generator), p.reduce_integer(c));
                let rows = self.coordinates.chunks_exact(self.stride);
                rows.map(|row| row.iter().rev().fold(0, step)).collect()
            }
        };
        let leading = *image.last()?;
        if leading != 1 {
            let inverse = p.inverse(leading)?;
            image.iter_mut().for_each(|c| *c = p.mul(*c, inverse));
        }
        Some(image)
    }

    /// The coefficients modulo `modulus`, where `a` is `generator`.
    pub fn specialise(&self, generator: &Integer, modulus: &Integer) -> Cow<'_, [Integer]> {
        let rows = self.coordinates.chunks_exact(self.stride);
        match self.integers() {
            Some(integers) => integers.into(),
            None => rows.map(|row| evaluate(row, generator, modulus)).collect(),
        }
    }

    /// An integer polynomial whose roots are all the conjugates over Q of these roots.
    ///
    /// It is the resultant in `a` with the minimal polynomial, taken at `x = 2^width` for a width
    /// that separates its coefficients.
    pub fn norm(
        &self,
        minimal: &[Integer],
        control: &Control,
    ) -> Result<Cow<'_, [Integer]>, FieldError> {
        if let Some(integers) = self.integers() {
            return Ok(integers.into());
        }
        let d = minimal.len() - 1;
        let bits = d as f64 * length_bits(&self.coordinates)
            + (self.stride - 1) as f64 * length_bits(minimal);
        let (width, length) = (
            bits as usize / 64 + 1 + usize::from(bits % 64.0 > 61.0),
            self.degree() * d + 1,
        );
        if width.saturating_mul(length) > 1 << 24 {
            return Err(FieldError::Limit(
                "the norm of the polynomial down to Q is too large".into(),
            ));
        }
        let column = |j: usize| {
            let entries = self.coordinates[j..].iter().step_by(self.stride);
            entries
                .rev()
                .fold(Integer::new(), |sum, c| (sum << (64 * width)) + c)
        };
        let packed = resultant(
            minimal.to_vec(),
            (0..self.stride).map(column).collect(),
            control,
        )?;
        // Read the digits of the absolute value, between -2^(width - 1) and 2^(width - 1).
        let mut carry = 0u32;
        let digit = |words: &[u64]| {
            let digit = Integer::from_digits(words, rug::integer::Order::Lsf) + carry;
            carry = u32::from(digit.significant_bits() as usize >= 64 * width);
            digit - (Integer::from(carry) << (64 * width))
        };
        let digits = packed
            .as_limbs()
            .chunks(width)
            .chain(std::iter::repeat(&[][..]));
        Ok(digits.take(length).map(digit).collect())
    }
}
