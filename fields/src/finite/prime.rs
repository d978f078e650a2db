//! Prime fields, in a word or in big integers.

use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;
use smallvec::SmallVec;

use super::Modulus;
use super::arithmetic::{Arithmetic, Pairs};
use super::residues::limbs;

/// The coefficients of an element of an extension of a prime field.
pub(super) type Coefficients<E> = SmallVec<[E; 8]>;

/// A field GF(p), on which extensions are built.
pub(crate) trait PrimeField: Arithmetic {
    /// Adds to the zeros in `out` the products of these polynomials, each with `k` coefficients,
    /// where `out` has `2k - 1`.
    fn convolve<'a>(
        &self,
        pairs: impl Pairs<'a, Coefficients<Self::Element>>,
        out: &mut [Self::Element],
    ) {
        schoolbook(self, pairs, out);
    }
}

fn schoolbook<'a, F: Arithmetic>(
    field: &F,
    pairs: impl Pairs<'a, Coefficients<F::Element>>,
    out: &mut [F::Element],
) {
    for (a, b) in pairs {
        for (i, sum) in out.iter_mut().enumerate() {
            *sum = field.add(sum, &super::dense::product_term(field, a, b, i));
        }
    }
}

impl Arithmetic for Modulus {
    type Element = u64;

    #[inline]
    fn prime(&self) -> &[u64] {
        self.as_words()
    }

    #[inline]
    fn degree(&self) -> usize {
        1
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        Modulus::add(self, *a, *b)
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        Modulus::neg(self, *a)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        Modulus::sub(self, *a, *b)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        Modulus::mul(self, *a, *b)
    }

    #[inline(always)]
    fn dot<'a>(&self, pairs: impl Pairs<'a, u64>) -> u64 {
        self.sum_of_products(pairs.map(|(a, b)| (*a, *b)))
    }

    fn inverse(&self, a: &u64) -> u64 {
        Modulus::inverse(self, *a).unwrap_or(0)
    }

    #[inline]
    fn frobenius(&self, a: &u64) -> u64 {
        *a
    }

    #[inline]
    fn read(&self, words: &[u64]) -> u64 {
        words.first().copied().unwrap_or(0)
    }

    #[inline]
    fn write(&self, a: &u64, out: &mut Vec<u64>) {
        out.push(*a);
    }
}

impl PrimeField for Modulus {
    #[inline]
    fn convolve<'a>(&self, pairs: impl Pairs<'a, Coefficients<u64>>, out: &mut [u64]) {
        if !self.is_narrow() {
            return schoolbook(self, pairs, out);
        }
        // A constant length unrolls the loops.
        match out.len().div_ceil(2) {
            2 => accumulate(2, pairs, out),
            3 => accumulate(3, pairs, out),
            4 => accumulate(4, pairs, out),
            k => accumulate(k, pairs, out),
        }
        for sum in out {
            *sum = self.reduce(*sum);
        }
    }
}

#[inline(always)]
fn accumulate<'a>(k: usize, pairs: impl Pairs<'a, Coefficients<u64>>, out: &mut [u64]) {
    let out = &mut out[..2 * k - 1];
    for (a, b) in pairs {
        let b = &b[..k];
        for (i, &x) in a[..k].iter().enumerate() {
            for (sum, &y) in out[i..i + k].iter_mut().zip(b) {
                *sum += u64::from(x as u32) * u64::from(y as u32);
            }
        }
    }
}

/// GF(p) for a prime of any size.
#[derive(Clone, Debug)]
pub(crate) struct BigPrime {
    prime: Integer,
    words: Vec<u64>,
}

impl BigPrime {
    pub(super) fn new(prime: &Integer) -> Self {
        let mut words = prime.as_limbs().to_vec();
        words.resize(limbs(prime), 0);
        let prime = prime.clone();
        Self { prime, words }
    }
}

impl Arithmetic for BigPrime {
    type Element = Integer;

    fn prime(&self) -> &[u64] {
        &self.words
    }

    fn degree(&self) -> usize {
        1
    }

    fn zero(&self) -> Integer {
        Integer::new()
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        Integer::from(a + b) % &self.prime
    }

    fn neg(&self, a: &Integer) -> Integer {
        Integer::from(-a).rem_euc(&self.prime)
    }

    fn dot<'a>(&self, pairs: impl Pairs<'a, Integer>) -> Integer {
        pairs.fold(Integer::new(), |sum, (a, b)| sum + a * b) % &self.prime
    }

    fn inverse(&self, a: &Integer) -> Integer {
        a.clone().invert(&self.prime).unwrap_or_default()
    }

    fn frobenius(&self, a: &Integer) -> Integer {
        a.clone()
    }

    fn read(&self, words: &[u64]) -> Integer {
        Integer::from_digits(words, Order::Lsf)
    }

    fn write(&self, a: &Integer, out: &mut Vec<u64>) {
        let end = out.len() + self.words.len();
        out.extend(a.as_limbs());
        out.resize(end, 0);
    }
}

impl PrimeField for BigPrime {}
