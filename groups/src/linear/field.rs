//! Scalars and row vectors over GF(p), for p below 2^16.

use smallvec::{SmallVec, smallvec};

/// A row vector: one word for each entry, or one bit if p = 2.
pub(crate) type Vector = SmallVec<[u32; 8]>;

/// The field GF(p). As p < 2^16, a + bc fits in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    prime: u32,
    /// ⌊2^32 / p⌋, for Barrett's reduction.
    reciprocal: u32,
}

impl Field {
    pub(crate) fn new(prime: u32) -> Self {
        Self {
            prime,
            reciprocal: ((1u64 << 32) / u64::from(prime)) as u32,
        }
    }

    #[inline]
    pub(crate) fn prime(self) -> u32 {
        self.prime
    }

    #[inline]
    pub(crate) fn reduce(self, x: u32) -> u32 {
        let quotient = ((u64::from(x) * u64::from(self.reciprocal)) >> 32) as u32;
        let remainder = x - quotient * self.prime;
        if remainder >= self.prime {
            remainder - self.prime
        } else {
            remainder
        }
    }

    #[inline]
    pub(crate) fn negate(self, x: u32) -> u32 {
        if x == 0 { 0 } else { self.prime - x }
    }

    pub(crate) fn invert(self, mut x: u32) -> u32 {
        let (mut result, mut exponent) = (1, self.prime - 2);
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.reduce(result * x);
            }
            x = self.reduce(x * x);
            exponent >>= 1;
        }
        result
    }

    /// The number of words in a vector of the given length.
    #[inline]
    pub(crate) fn words(self, length: usize) -> usize {
        if self.prime == 2 {
            length.div_ceil(32)
        } else {
            length
        }
    }

    pub(crate) fn zeros(self, length: usize) -> Vector {
        smallvec![0; self.words(length)]
    }

    pub(crate) fn vector(self, length: usize, mut entry: impl FnMut(usize) -> u32) -> Vector {
        let mut vector = self.zeros(length);
        (0..length).for_each(|i| self.add_at(&mut vector, i, entry(i)));
        vector
    }

    #[inline]
    pub(crate) fn get(self, vector: &[u32], i: usize) -> u32 {
        if self.prime == 2 {
            (vector[i / 32] >> (i % 32)) & 1
        } else {
            vector[i]
        }
    }

    #[inline]
    pub(crate) fn add_at(self, vector: &mut [u32], i: usize, x: u32) {
        if self.prime == 2 {
            vector[i / 32] ^= x << (i % 32);
        } else {
            vector[i] = self.reduce(vector[i] + x);
        }
    }

    /// The place of the first entry that is not zero.
    pub(crate) fn leading(self, vector: &[u32]) -> Option<usize> {
        let word = vector.iter().position(|&word| word != 0)?;
        Some(if self.prime == 2 {
            32 * word + vector[word].trailing_zeros() as usize
        } else {
            word
        })
    }

    #[inline]
    pub(crate) fn add_multiple(self, target: &mut [u32], source: &[u32], scalar: u32) {
        if scalar == 0 {
            return;
        }
        let pairs = target.iter_mut().zip(source);
        if self.prime == 2 {
            pairs.for_each(|(a, b)| *a ^= b);
        } else {
            pairs.for_each(|(a, b)| *a = self.reduce(*a + scalar * b));
        }
    }

    pub(crate) fn scale(self, vector: &mut [u32], scalar: u32) {
        if scalar != 1 {
            vector
                .iter_mut()
                .for_each(|a| *a = self.reduce(*a * scalar));
        }
    }

    pub(crate) fn dot(self, a: &[u32], b: &[u32]) -> u32 {
        let pairs = a.iter().zip(b);
        if self.prime == 2 {
            pairs.fold(0, |sum, (a, b)| sum ^ (a & b)).count_ones() & 1
        } else {
            (pairs.map(|(a, b)| u64::from(a * b)).sum::<u64>() % u64::from(self.prime)) as u32
        }
    }
}
