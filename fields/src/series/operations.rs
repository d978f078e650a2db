//! Operations on series that return a new element. They serve set-up, not inner loops.

use std::ops::Range;

use rug::Integer;

use super::SeriesRing;
use super::prime::{integer, is_zero};
use crate::local::Ring;

impl SeriesRing {
    pub fn zero(&self) -> Vec<u64> {
        vec![0; self.width]
    }

    pub fn one(&self) -> Vec<u64> {
        let mut one = self.zero();
        one[0] = 1;
        one
    }

    /// The constant whose first digits these are.
    pub fn constant(&self, digits: &[u64]) -> Vec<u64> {
        let mut constant = self.zero();
        self.set_coefficient(&mut constant, 0, digits);
        constant
    }

    /// `c + z`.
    pub fn variable_plus(&self, c: &[u64]) -> Vec<u64> {
        let mut sum = self.constant(c);
        if self.terms() > 1 {
            self.prime().set(&mut sum, 1, &self.prime().digit(1));
        }
        sum
    }

    /// An element of `from`, cut or padded with zeros.
    pub fn resized(&self, from: &Self, a: &[u64]) -> Vec<u64> {
        self.slice(from, a, 0..from.terms())
    }

    /// These terms of an element of `from`, moved down to the start.
    pub fn slice(&self, from: &Self, a: &[u64], terms: Range<usize>) -> Vec<u64> {
        let mut out = self.zero();
        self.copy_terms(&mut out, 0, (from, a), terms);
        out
    }

    pub fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut out = self.zero();
        self.mul(&mut out, a, b);
        out
    }

    pub fn difference(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut out = a.to_vec();
        self.sub_assign(&mut out, b);
        out
    }

    /// `a^exponent`, for an exponent that is not negative.
    pub fn pow(&self, a: &[u64], exponent: &Integer) -> Vec<u64> {
        let Some(top) = exponent.significant_bits().checked_sub(1) else {
            return self.one();
        };
        let (mut power, mut square) = (a.to_vec(), self.zero());
        for bit in (0..top).rev() {
            self.mul(&mut square, &power, &power);
            if exponent.get_bit(bit) {
                self.mul(&mut power, &square, a);
            } else {
                std::mem::swap(&mut power, &mut square);
            }
        }
        power
    }

    /// Whether the constant term is not zero.
    pub fn is_unit(&self, a: &[u64]) -> bool {
        (0..self.degree()).any(|i| !is_zero(&self.prime().get(a, self.position(i, 0))))
    }

    /// The inverse of a unit.
    pub fn inverse(&self, a: &[u64]) -> Vec<u64> {
        if self.terms() == 1 {
            return self.invert_constant(a);
        }
        let half = self.with_terms(self.terms().div_ceil(2));
        let rough = half.inverse(&half.resized(self, a));
        self.refine_inverse(a, &self.resized(&half, &rough))
    }

    /// One step of Newton's method: doubles the number of correct terms of the inverse of `a`.
    pub fn refine_inverse(&self, a: &[u64], rough: &[u64]) -> Vec<u64> {
        let mut error = self.product(a, rough);
        self.sub_assign(&mut error, &self.one());
        self.difference(rough, &self.product(rough, &error))
    }

    /// The product of the other conjugates, over the norm.
    fn invert_constant(&self, a: &[u64]) -> Vec<u64> {
        let (mut cofactor, mut next) = (self.one(), self.zero());
        for _ in 1..self.degree() {
            self.mul(&mut next, &cofactor, a);
            self.field().frobenius().apply(self, &mut cofactor, &next);
        }
        self.mul(&mut next, &cofactor, a);
        let prime = self.prime();
        prime.scaled(&prime.inverse(&prime.get(&next, 0)), &cofactor)
    }

    /// The inverses of a list of units, by one inversion.
    pub fn inverses(&self, units: &[Vec<u64>]) -> Vec<Vec<u64>> {
        let mut products = vec![self.one()];
        for (i, unit) in units.iter().enumerate() {
            products.push(self.product(&products[i], unit));
        }
        let mut inverse = self.inverse(&products.pop().unwrap_or_default());
        for (before, unit) in products.iter_mut().zip(units).rev() {
            *before = self.product(before, &inverse);
            inverse = self.product(&inverse, unit);
        }
        products
    }

    /// `a(z + c)`, for a polynomial `a` and a coefficient `c`.
    pub fn translate(&self, a: &[u64], c: &[u64]) -> Vec<u64> {
        // Each round joins neighbouring blocks as low + (z + c)^half * high, all in one product.
        let (mut result, mut power, mut half) = (a.to_vec(), self.variable_plus(c), 1);
        let (mut low, mut high) = (self.zero(), self.zero());
        while half < self.terms() && !is_zero(c) {
            self.split_blocks(&result, half, &mut low, &mut high);
            self.mul(&mut result, &high, &power);
            self.add_assign(&mut result, &low);
            half *= 2;
            if half < self.terms() {
                self.mul(&mut low, &power, &power);
                std::mem::swap(&mut low, &mut power);
            }
        }
        result
    }

    /// Cuts `a` into blocks of `half` terms, a power of two. `low` gets those at even places, and
    /// `high` the others, each moved down by one block.
    fn split_blocks(&self, a: &[u64], half: usize, low: &mut [u64], high: &mut [u64]) {
        let bits = half * self.prime().lane_bits();
        if bits < 64 {
            let mask = u64::MAX / ((1 << bits) + 1);
            for ((low, high), word) in low.iter_mut().zip(high).zip(a) {
                (*low, *high) = (word & mask, word >> bits & mask);
            }
            return;
        }
        let (words, block) = (self.plane_words(), bits / 64);
        low.fill(0);
        high.fill(0);
        for ((low, high), plane) in low
            .chunks_mut(words)
            .zip(high.chunks_mut(words))
            .zip(a.chunks(words))
        {
            for at in (0..words).step_by(2 * block) {
                let (first, second) = plane[at..].split_at(block.min(words - at));
                low[at..]
                    .iter_mut()
                    .zip(first)
                    .for_each(|(to, from)| *to = *from);
                high[at..at + first.len()]
                    .iter_mut()
                    .zip(second)
                    .for_each(|(to, from)| *to = *from);
            }
        }
    }

    /// The first terms, such as `(y^2 + 1) + y*z + O(z^8)`.
    pub fn format(&self, a: &[u64], shown: usize) -> String {
        let shown = shown.min(self.terms());
        let coefficients = (0..shown).map(|n| self.format_coefficient(&self.coefficient(a, n)));
        let mut terms = format_terms(coefficients, "z");
        terms.push(format!("O({})", format_power("z", shown)));
        terms.join(" + ")
    }

    /// A polynomial in y, from its digits.
    pub fn format_coefficient(&self, digits: &[u64]) -> String {
        let digits = digits.chunks_exact(self.prime().limbs());
        let mut terms = format_terms(digits.map(|digit| integer(digit).to_string()), "y");
        terms.reverse();
        if terms.is_empty() {
            "0".into()
        } else {
            terms.join(" + ")
        }
    }
}

fn format_power(variable: &str, n: usize) -> String {
    if n == 1 {
        variable.into()
    } else {
        format!("{variable}^{n}")
    }
}

/// The terms that are not zero, from the constant up.
fn format_terms(coefficients: impl Iterator<Item = String>, variable: &str) -> Vec<String> {
    let term = |(n, c): (usize, String)| match format_power(variable, n) {
        _ if n == 0 => c,
        power if c == "1" => power,
        power if c.contains(' ') => format!("({c})*{power}"),
        power => format!("{c}*{power}"),
    };
    coefficients
        .enumerate()
        .filter(|(_, c)| c != "0")
        .map(term)
        .collect()
}
