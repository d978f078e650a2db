//! GF(p), and vectors over it packed into words.

use rand::RngCore;
use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;
use smallvec::{SmallVec, smallvec};

use super::gf2x;
use super::simd::{quarters, quarters_mut, vectorised};
use crate::finite::Modulus;

/// An element of GF(p), as [`Prime::limbs`] words.
pub(crate) type Digit = SmallVec<[u64; 1]>;

/// How digits are packed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lanes {
    /// p = 2: one bit each.
    Bits,
    /// p < 2^10: sixteen bits each.
    Narrow,
    /// p < 2^63: one word each.
    Word,
    /// Several words each.
    Wide,
}

/// The field GF(p). A vector is a slice of words; lanes past its end hold zeros.
#[derive(Clone, Debug)]
pub(crate) struct Prime {
    value: Integer,
    pub(super) lanes: Lanes,
    /// p, unless the lanes are wide.
    pub(super) word: u64,
    /// 2^64 / p, rounded down.
    pub(super) reciprocal: u64,
    /// For remainders of two words; meaningless if the lanes are wide.
    modulus: Modulus,
    limbs: usize,
}

impl Prime {
    /// `value` must be prime.
    pub fn new(value: Integer) -> Self {
        let (lanes, word) = match value.to_u64() {
            Some(2) => (Lanes::Bits, 2),
            Some(p) if p < 1 << 10 => (Lanes::Narrow, p),
            Some(p) if p < 1 << 63 => (Lanes::Word, p),
            _ => (Lanes::Wide, u64::MAX),
        };
        Self {
            limbs: value.significant_bits() as usize / 64 + 1,
            value,
            lanes,
            word,
            reciprocal: u64::MAX / word,
            modulus: Modulus::new(word.min(u64::MAX >> 1)),
        }
    }

    pub fn value(&self) -> &Integer {
        &self.value
    }

    /// p, if it is below 2^63.
    pub fn small(&self) -> Option<u64> {
        (self.lanes != Lanes::Wide).then_some(self.word)
    }

    /// log2 p, or a little less.
    pub fn bits(&self) -> f64 {
        self.small()
            .map_or(f64::from(self.value.significant_bits() - 1), |p| {
                (p as f64).log2()
            })
    }

    /// The words in a [`Digit`].
    pub fn limbs(&self) -> usize {
        self.limbs
    }

    pub(super) fn lane_bits(&self) -> usize {
        match self.lanes {
            Lanes::Bits => 1,
            Lanes::Narrow => 16,
            Lanes::Word | Lanes::Wide => 64 * self.limbs,
        }
    }

    /// The words in a vector of this length.
    pub fn words(&self, length: usize) -> usize {
        (length * self.lane_bits()).div_ceil(64)
    }

    /// The longest vector that fits in these words.
    pub fn capacity(&self, words: usize) -> usize {
        64 * words / self.lane_bits()
    }

    /// `x mod p`, for p below 2^63.
    #[inline(always)]
    pub(super) fn reduce(&self, x: u64) -> u64 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = x - quotient * self.word;
        rest.min(rest.wrapping_sub(self.word))
    }

    /// `x mod p`, for p below 2^63.
    #[inline(always)]
    pub(super) fn reduce_double(&self, x: u128) -> u64 {
        u64::try_from(x).map_or_else(|_| self.modulus.reduce_wide(x), |x| self.reduce(x))
    }

    /// A branch-free `x mod p` for narrow lanes, which loops can vectorise.
    #[inline(always)]
    pub(super) fn narrow_reducer(&self) -> impl Fn(u32) -> u32 + Copy {
        let (p, reciprocal) = (self.word as u32, (self.reciprocal >> 32) as u32);
        move |x| {
            let rest = x - ((u64::from(x) * u64::from(reciprocal)) >> 32) as u32 * p;
            rest.min(rest.wrapping_sub(p))
        }
    }

    /// `n mod p`.
    pub fn digit(&self, n: i64) -> Digit {
        match self.small() {
            Some(p) => smallvec![n.rem_euclid(p as i64) as u64],
            None => self.residue(n.into()),
        }
    }

    /// `n mod p`.
    pub fn residue(&self, n: Integer) -> Digit {
        let mut digit = smallvec![0; self.limbs];
        n.rem_euc(&self.value).write_digits(&mut digit, Order::Lsf);
        digit
    }

    /// A digit that is close enough to uniform for any search.
    pub fn random(&self, rng: &mut impl RngCore) -> Digit {
        let mut digit: Digit = smallvec![0; self.limbs];
        digit[0] = self.reduce(rng.next_u64() >> 1);
        digit
    }

    #[inline]
    pub fn neg(&self, x: &[u64]) -> Digit {
        match self.small() {
            Some(p) => smallvec![if x[0] == 0 { 0 } else { p - x[0] }],
            None => self.residue(-integer(x)),
        }
    }

    /// The inverse of a non-zero digit.
    pub fn inverse(&self, x: &[u64]) -> Digit {
        let Some(p) = self.small() else {
            return self.residue(integer(x).invert(&self.value).unwrap_or_default());
        };
        let (mut a, mut b, mut u, mut v) = (x[0] as i64, p as i64, 1i64, 0i64);
        while a > 1 {
            (a, b, u, v) = (b % a, a, v - b / a * u, u);
        }
        self.digit(u)
    }

    #[inline]
    pub fn get(&self, vector: &[u64], i: usize) -> Digit {
        match self.lanes {
            Lanes::Bits => Digit::from_buf([vector[i / 64] >> (i % 64) & 1]),
            Lanes::Narrow => Digit::from_buf([quarters(vector)[i].into()]),
            Lanes::Word => Digit::from_buf([vector[i]]),
            Lanes::Wide => Digit::from_slice(&vector[i * self.limbs..][..self.limbs]),
        }
    }

    #[inline]
    pub fn set(&self, vector: &mut [u64], i: usize, x: &[u64]) {
        match self.lanes {
            Lanes::Bits => vector[i / 64] = vector[i / 64] & !(1 << (i % 64)) | x[0] << (i % 64),
            Lanes::Narrow => quarters_mut(vector)[i] = x[0] as u16,
            Lanes::Word => vector[i] = x[0],
            Lanes::Wide => vector[i * self.limbs..][..self.limbs].copy_from_slice(x),
        }
    }

    /// The vector with these entries.
    pub fn pack(&self, digits: impl ExactSizeIterator<Item = Digit>) -> Vec<u64> {
        let mut vector = vec![0; self.words(digits.len())];
        digits
            .enumerate()
            .for_each(|(i, digit)| self.set(&mut vector, i, &digit));
        vector
    }

    /// The position of the first non-zero entry.
    pub fn first_nonzero(&self, vector: &[u64]) -> Option<usize> {
        let word = vector.iter().position(|&x| x != 0)?;
        Some((64 * word + vector[word].trailing_zeros() as usize) / self.lane_bits())
    }

    /// Copies `len` entries, from position `from` of `source` to position `to` of `target`.
    #[inline]
    pub fn copy(&self, target: &mut [u64], to: usize, source: &[u64], from: usize, len: usize) {
        match self.lanes {
            Lanes::Bits => gf2x::copy_bits(target, to, source, from, len),
            Lanes::Narrow => {
                quarters_mut(target)[to..][..len].copy_from_slice(&quarters(source)[from..][..len]);
            }
            Lanes::Word | Lanes::Wide => {
                let (to, from, len) = (to * self.limbs, from * self.limbs, len * self.limbs);
                target[to..][..len].copy_from_slice(&source[from..][..len]);
            }
        }
    }

    /// `a += b`, or `a -= b` if `SUBTRACT`.
    #[inline]
    pub fn add<const SUBTRACT: bool>(&self, a: &mut [u64], b: &[u64]) {
        macro_rules! lanewise {
            ($a:expr, $b:expr, $p:expr) => {
                vectorised(
                    #[inline(always)]
                    || {
                        let p = $p;
                        for (x, &y) in $a.iter_mut().zip($b) {
                            let sum = *x + if SUBTRACT { p - y } else { y };
                            *x = sum.min(sum.wrapping_sub(p));
                        }
                    },
                )
            };
        }
        match self.lanes {
            Lanes::Bits => gf2x::add(a, b),
            Lanes::Narrow => lanewise!(quarters_mut(a), quarters(b), self.word as u16),
            Lanes::Word => lanewise!(a, b, self.word),
            Lanes::Wide => self.add_multiple(a, &self.digit(if SUBTRACT { -1 } else { 1 }), b),
        }
    }

    /// `a += c * b`, as far as the shorter goes.
    #[inline]
    pub fn add_multiple(&self, a: &mut [u64], c: &[u64], b: &[u64]) {
        if is_zero(c) {
            return;
        }
        match self.lanes {
            Lanes::Bits => gf2x::add(a, b),
            Lanes::Narrow => {
                // Shoup's product: the quotient by p is guessed from c / p, to within one.
                let (p, c) = (self.word as u16, c[0] as u16);
                let ratio = ((u32::from(c) << 16) / u32::from(p)) as u16;
                vectorised(
                    #[inline(always)]
                    || {
                        for (x, &y) in quarters_mut(a).iter_mut().zip(quarters(b)) {
                            let quotient = ((u32::from(y) * u32::from(ratio)) >> 16) as u16;
                            let sum = *x + y.wrapping_mul(c).wrapping_sub(quotient.wrapping_mul(p));
                            let sum = sum.min(sum.wrapping_sub(p));
                            *x = sum.min(sum.wrapping_sub(p));
                        }
                    },
                );
            }
            Lanes::Word => {
                for (x, &y) in a.iter_mut().zip(b) {
                    *x = self.reduce_double(u128::from(*x) + u128::from(c[0]) * u128::from(y));
                }
            }
            Lanes::Wide => {
                let (c, mut sum, mut term) = (integer(c), Integer::new(), Integer::new());
                for (x, y) in a
                    .chunks_exact_mut(self.limbs)
                    .zip(b.chunks_exact(self.limbs))
                {
                    sum.assign_digits(x, Order::Lsf);
                    term.assign_digits(y, Order::Lsf);
                    sum += &c * &term;
                    sum %= &self.value;
                    sum.write_digits(x, Order::Lsf);
                }
            }
        }
    }

    /// `c * vector`.
    pub fn scaled(&self, c: &[u64], vector: &[u64]) -> Vec<u64> {
        let mut result = vec![0; vector.len()];
        self.add_multiple(&mut result, c, vector);
        result
    }

    /// The scalar product, as far as the shorter goes.
    #[inline]
    pub fn dot(&self, a: &[u64], b: &[u64]) -> Digit {
        let word = match self.lanes {
            Lanes::Bits => {
                let overlap = a.iter().zip(b).fold(0, |sum, (x, y)| sum ^ (x & y));
                u64::from(overlap.count_ones() & 1)
            }
            Lanes::Narrow => self.reduce(vectorised(
                #[inline(always)]
                || {
                    let mut total = 0;
                    for (a, b) in quarters(a).chunks(2048).zip(quarters(b).chunks(2048)) {
                        let mut sum = 0;
                        for (&x, &y) in a.iter().zip(b) {
                            sum += i32::from(x as i16) * i32::from(y as i16);
                        }
                        total += sum as u64;
                    }
                    total
                },
            )),
            Lanes::Word => {
                let mut sum = LongSum::default();
                a.iter().zip(b).for_each(|(&x, &y)| sum.add_product(x, y));
                sum.reduce(self)
            }
            Lanes::Wide => {
                let pairs = a.chunks_exact(self.limbs).zip(b.chunks_exact(self.limbs));
                return self.residue(pairs.map(|(x, y)| integer(x) * integer(y)).sum());
            }
        };
        Digit::from_buf([word])
    }
}

/// A sum of products of words, in 192 bits.
#[derive(Clone, Copy, Default)]
pub(super) struct LongSum {
    low: u128,
    high: u64,
}

impl LongSum {
    /// `word * 2^bits`, for bits from 65 to 127.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn shifted(word: u64, bits: u32) -> Self {
        Self {
            low: u128::from(word) << bits,
            high: word >> (128 - bits),
        }
    }

    #[inline(always)]
    pub fn add_product(&mut self, x: u64, y: u64) {
        self.add(u128::from(x) * u128::from(y));
    }

    #[inline(always)]
    pub fn add(&mut self, term: u128) {
        let (low, carry) = self.low.overflowing_add(term);
        self.low = low;
        self.high += u64::from(carry);
    }

    #[inline]
    pub fn reduce(self, prime: &Prime) -> u64 {
        if self.high == 0 {
            return prime.reduce_double(self.low);
        }
        let upper = prime.reduce_double(u128::from(self.high) << 64 | self.low >> 64);
        prime.reduce_double(u128::from(upper) << 64 | u128::from(self.low as u64))
    }
}

/// The integer with these limbs.
pub(crate) fn integer(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Order::Lsf)
}

/// Whether a digit, a vector or a series is zero.
#[inline]
pub(crate) fn is_zero(words: &[u64]) -> bool {
    words.iter().all(|&x| x == 0)
}
