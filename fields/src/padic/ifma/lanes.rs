//! Vectors of eight words, and sums of their products modulo odd numbers below `2^52`.

use std::arch::x86_64::*;
use std::cell::RefCell;

use crate::padic::montgomery::negated_inverse;

pub(super) type Vector = __m512i;

/// The bits that a multiplier reads.
pub(super) const MASK: u64 = (1 << 52) - 1;

pub(super) const ZERO: Vector = vector([0; 8]);

/// A thread keeps no buffer of more vectors than this.
const KEPT_VECTORS: usize = 1 << 16;

thread_local! {
    static BUFFERS: RefCell<Vec<Vec<Vector>>> = const { RefCell::new(Vec::new()) };
}

/// Lends `len` vectors that hold anything. Calls may nest.
#[inline(always)]
pub(super) fn with_vectors<T>(len: usize, work: impl FnOnce(&mut [Vector]) -> T) -> T {
    let mut buffer = BUFFERS.with_borrow_mut(Vec::pop).unwrap_or_default();
    if buffer.len() < len {
        buffer = vec![ZERO; len];
    }
    let result = work(&mut buffer[..len]);
    if buffer.len() <= KEPT_VECTORS {
        BUFFERS.with_borrow_mut(|buffers| buffers.push(buffer));
    }
    result
}

#[inline(always)]
pub(super) const fn vector(words: [u64; 8]) -> Vector {
    // SAFETY: both types are eight words, and any bits are valid in either.
    unsafe { std::mem::transmute(words) }
}

#[inline(always)]
pub(super) fn words(vectors: &[Vector]) -> &[u64] {
    // SAFETY: a vector is eight words, and is aligned at least as they are.
    unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), 8 * vectors.len()) }
}

#[inline(always)]
pub(super) fn words_mut(vectors: &mut [Vector]) -> &mut [u64] {
    // SAFETY: as in `words`, and any bits are valid in a vector.
    unsafe { std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), 8 * vectors.len()) }
}

#[inline(always)]
pub(super) const fn splat(word: u64) -> Vector {
    vector([word; 8])
}

pub(super) const fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    (a as u128 * b as u128 % modulus as u128) as u64
}

/// An odd modulus for each lane.
#[derive(Clone, Copy)]
pub(super) struct Moduli {
    pub moduli: Vector,
    negated_inverses: Vector,
}

impl Moduli {
    pub const fn new(moduli: [u64; 8]) -> Self {
        let (mut inverses, mut lane) = ([0; 8], 0);
        while lane < 8 {
            inverses[lane] = negated_inverse(moduli[lane]);
            lane += 1;
        }
        Self {
            moduli: vector(moduli),
            negated_inverses: vector(inverses),
        }
    }
}

/// `low + 2^52 high` in each lane: a sum of at most [`super::MOST_TERMS`] products.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    pub low: Vector,
    pub high: Vector,
}

impl Sum {
    pub const EMPTY: Self = Self {
        low: ZERO,
        high: ZERO,
    };

    #[inline]
    #[target_feature(enable = "avx512ifma")]
    pub fn add_product(&mut self, a: Vector, b: Vector) {
        self.low = _mm512_madd52lo_epu64(self.low, a, b);
        self.high = _mm512_madd52hi_epu64(self.high, a, b);
    }

    /// The sum over `2^104`, by two of Montgomery's steps (1985). It is at most the modulus plus `2^12`.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    pub fn reduce(mut self, moduli: &Moduli) -> Vector {
        for _ in 0..2 {
            let multiple = _mm512_madd52lo_epu64(ZERO, self.low, moduli.negated_inverses);
            self.add_product(multiple, moduli.moduli);
            self.low = _mm512_add_epi64(self.high, _mm512_srli_epi64::<52>(self.low));
            self.high = ZERO;
        }
        self.low
    }
}
