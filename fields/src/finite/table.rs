//! Small fields, with elements as discrete logarithms.

use std::sync::Arc;

use super::Modulus;
use super::arithmetic::{Arithmetic, Pairs};

/// The logarithm of zero. Any sum with it lies past the table of powers.
const ZERO: u32 = 1 << 30;

/// A field of degree at least 2, in which a product is one look-up.
///
/// The table of powers packs the coefficients in the lanes of a word, so a sum of products is a sum
/// of words, reduced once. In characteristic 2 a lane is a bit, and the sum is an exclusive or.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    prime: Modulus,
    degree: usize,
    /// The order of the multiplicative group.
    units: u32,
    lane_bits: u32,
    /// How many words can be added before a lane overflows.
    capacity: usize,
    /// Two periods of the powers of the generator, and then zero.
    powers: Arc<[u64]>,
    /// The logarithms, at the coefficients read as digits in base `p`.
    logarithms: Arc<[u32]>,
    /// Zech's logarithms, of one plus each power of the generator, and then of one plus zero.
    successors: Arc<[u32]>,
}

impl Table {
    /// Whether the tables of `GF(p^degree)` are small enough to build for one polynomial.
    pub(super) fn fits(p: u64, degree: usize) -> bool {
        let size = p
            .saturating_pow(degree as u32)
            .saturating_mul(degree as u64);
        degree >= 2 && size <= if p == 2 { 1 << 16 } else { 1 << 15 }
    }

    /// The tables of a field that [fits](Table::fits).
    pub(super) fn new(field: &impl Arithmetic) -> Self {
        let (p, degree) = (field.prime()[0], field.degree());
        let units = field.saturated_order() - 1;
        let lane_bits = if p == 2 { 1 } else { 64 / degree as u32 };
        let generator = generator(field, units);
        let mut powers = Vec::with_capacity(2 * units as usize + 1);
        let mut logarithms = vec![ZERO; units as usize + 1];
        let (mut power, mut digits) = (field.one(), Vec::new());
        for logarithm in 0..units as u32 {
            digits.clear();
            field.write(&power, &mut digits);
            let number = |base: u64| digits.iter().rev().fold(0, |n, digit| n * base + digit);
            powers.push(number(1 << lane_bits));
            logarithms[number(p) as usize] = logarithm;
            power = field.mul(&power, &generator);
        }
        let mut successors = vec![0; units as usize + 1];
        for digits in logarithms.chunks_exact(p as usize) {
            for (&logarithm, &next) in digits.iter().zip(digits.iter().cycle().skip(1)) {
                successors[logarithm.min(units as u32) as usize] = next;
            }
        }
        powers.extend_from_within(..);
        powers.push(0);
        Self {
            prime: Modulus::new(p),
            degree,
            units: units as u32,
            lane_bits,
            capacity: (((1 << lane_bits) - 1) / (p - 1)) as usize,
            powers: powers.into(),
            logarithms: logarithms.into(),
            successors: successors.into(),
        }
    }

    #[inline(always)]
    fn power(&self, logarithm: u32) -> u64 {
        self.powers[(logarithm as usize).min(self.powers.len() - 1)]
    }

    /// The element in the lanes of a word, in odd characteristic.
    #[inline(always)]
    fn reduce(&self, lanes: u64) -> u32 {
        let mask = (1 << self.lane_bits) - 1;
        let index = (0..self.degree as u32).rev().fold(0, |index, i| {
            index * self.prime.value() + self.prime.reduce(lanes >> (i * self.lane_bits) & mask)
        });
        self.logarithms[index as usize]
    }
}

/// The first element of order `units`.
fn generator<K: Arithmetic>(field: &K, units: u64) -> K::Element {
    let (mut rest, mut cofactors) = (units, Vec::new());
    for divisor in 2..=units {
        if rest == 1 {
            break;
        }
        if rest % divisor == 0 {
            cofactors.push(units / divisor);
        }
        while rest % divisor == 0 {
            rest /= divisor;
        }
    }
    (field.prime()[0]..=units)
        .map(|index| field.element_at(index))
        .find(|a| cofactors.iter().all(|&e| field.pow(a, &[e]) != field.one()))
        .expect("the multiplicative group of a finite field is cyclic")
}

impl Arithmetic for Table {
    type Element = u32;

    #[inline]
    fn prime(&self) -> &[u64] {
        self.prime.as_words()
    }

    #[inline]
    fn degree(&self) -> usize {
        self.degree
    }

    #[inline]
    fn is_binary(&self) -> bool {
        self.lane_bits == 1
    }

    #[inline]
    fn zero(&self) -> u32 {
        ZERO
    }

    #[inline]
    fn one(&self) -> u32 {
        0
    }

    #[inline]
    fn is_zero(&self, a: &u32) -> bool {
        *a == ZERO
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        let (low, gap) = (*a.min(b), a.abs_diff(*b) as usize);
        self.mul(&low, &self.successors[gap.min(self.successors.len() - 1)])
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        if self.is_binary() {
            *a
        } else {
            self.mul(a, &(self.units / 2))
        }
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        let sum = a + b;
        let reduced = sum.min(sum.wrapping_sub(self.units));
        if sum >= ZERO { ZERO } else { reduced }
    }

    #[inline(always)]
    fn dot<'a>(&self, pairs: impl Pairs<'a, u32>) -> u32 {
        let len = pairs.len();
        if self.is_binary() {
            let sum = pairs.fold(0, |sum, (a, b)| sum ^ self.power(a + b));
            self.logarithms[sum as usize]
        } else if (2..=self.capacity).contains(&len) {
            self.reduce(pairs.map(|(a, b)| self.power(a + b)).sum())
        } else {
            let products = pairs.map(|(a, b)| self.mul(a, b));
            products.reduce(|a, b| self.add(&a, &b)).unwrap_or(ZERO)
        }
    }

    #[inline]
    fn inverse(&self, a: &u32) -> u32 {
        match *a {
            0 | ZERO => *a,
            a => self.units - a,
        }
    }

    #[inline]
    fn frobenius(&self, a: &u32) -> u32 {
        match *a {
            ZERO => ZERO,
            a => a * self.prime.value() as u32 % self.units,
        }
    }

    #[inline]
    fn read(&self, words: &[u64]) -> u32 {
        let p = self.prime.value();
        self.logarithms[words.iter().rev().fold(0, |index, digit| index * p + digit) as usize]
    }

    fn write(&self, a: &u32, out: &mut Vec<u64>) {
        let (lanes, mask) = (self.power(*a), (1 << self.lane_bits) - 1);
        out.extend((0..self.degree as u32).map(|i| lanes >> (i * self.lane_bits) & mask));
    }

    #[inline]
    fn element_at(&self, index: u64) -> u32 {
        self.logarithms[index as usize]
    }
}
