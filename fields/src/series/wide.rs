//! Carry-less multiplication of eight words at a time: in AVX-512, or else one by one.
#![allow(unsafe_code)]

use super::clmul::{self, Carryless, Kernel};

/// Arithmetic on eight polynomials over GF(2), each of degree below 64.
pub(super) trait Wide: Copy {
    type Vector: Copy;

    /// Eight sums of products.
    type Sum: Copy;

    fn load(self, words: &[u64; 8]) -> Self::Vector;

    fn store(self, vector: Self::Vector) -> [u64; 8];

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The empty sums.
    fn zero(self) -> Self::Sum;

    /// `sum + a * b`.
    fn mul_add(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;

    /// The low and the high words.
    fn split(self, sum: Self::Sum) -> (Self::Vector, Self::Vector);

    /// The sums modulo x^64 + x^4 + x^3 + x + 1.
    fn reduce(self, sum: Self::Sum) -> Self::Vector;

    /// The words of `a` and `b` in turn.
    fn interleave(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// The last word of `below`, then all but the last of `above`.
    fn shift(self, below: Self::Vector, above: Self::Vector) -> Self::Vector;

    #[inline(always)]
    fn splat(self, word: u64) -> Self::Vector {
        self.load(&[word; 8])
    }
}

/// A loop that is compiled once for each [`Wide`]; see [`Kernel`] on inlining.
pub(super) trait WideKernel {
    fn run<W: Wide>(self, multiplier: W);
}

/// Whether one instruction multiplies several words.
#[inline]
pub(super) fn is_native() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("vpclmulqdq") && is_x86_feature_detected!("avx512f");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Runs `kernel` with the quickest multiplier that this processor has.
#[inline]
pub(super) fn dispatch(kernel: impl WideKernel) {
    #[cfg(target_arch = "x86_64")]
    if is_native() {
        // SAFETY: the instructions were just detected.
        return unsafe { x86::run(kernel) };
    }
    clmul::dispatch(OneByOne(kernel));
}

/// A multiplier of single words as a wide one; and a wide kernel as one that takes such.
#[derive(Clone, Copy)]
pub(super) struct OneByOne<T>(pub T);

impl<K: WideKernel> Kernel for OneByOne<K> {
    type Output = ();

    #[inline(always)]
    fn run<C: Carryless>(self, multiplier: C) {
        self.0.run(OneByOne(multiplier));
    }
}

/// A product of two words modulo x^64 + x^4 + x^3 + x + 1. Its top bit is zero.
#[inline(always)]
pub(super) fn reduce((low, high): (u64, u64)) -> u64 {
    let folded = high ^ high >> 61 ^ high >> 60;
    low ^ folded ^ folded << 1 ^ folded << 3 ^ folded << 4
}

impl<C: Carryless> Wide for OneByOne<C> {
    type Vector = [u64; 8];
    type Sum = [C::Sum; 8];

    #[inline(always)]
    fn load(self, words: &[u64; 8]) -> [u64; 8] {
        *words
    }

    #[inline(always)]
    fn store(self, vector: [u64; 8]) -> [u64; 8] {
        vector
    }

    #[inline(always)]
    fn add(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        std::array::from_fn(|i| a[i] ^ b[i])
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [self.0.zero(); 8]
    }

    #[inline(always)]
    fn mul_add(self, mut sum: Self::Sum, a: [u64; 8], b: [u64; 8]) -> Self::Sum {
        for i in 0..8 {
            sum[i] = self.0.mul_add(sum[i], a[i], b[i]);
        }
        sum
    }

    #[inline(always)]
    fn split(self, sum: Self::Sum) -> ([u64; 8], [u64; 8]) {
        let (mut low, mut high) = ([0; 8], [0; 8]);
        for i in 0..8 {
            (low[i], high[i]) = self.0.split(sum[i]);
        }
        (low, high)
    }

    #[inline(always)]
    fn reduce(self, sum: Self::Sum) -> [u64; 8] {
        let (low, high) = self.split(sum);
        std::array::from_fn(|i| reduce((low[i], high[i])))
    }

    #[inline(always)]
    fn interleave(self, a: [u64; 8], b: [u64; 8]) -> [[u64; 8]; 2] {
        let half = |start: usize| std::array::from_fn(|i| [a, b][i % 2][start + i / 2]);
        [half(0), half(4)]
    }

    #[inline(always)]
    fn shift(self, below: [u64; 8], above: [u64; 8]) -> [u64; 8] {
        std::array::from_fn(|i| if i == 0 { below[7] } else { above[i - 1] })
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Wide, WideKernel};

    /// Exists only inside [`run`], and so only where the instructions do.
    #[derive(Clone, Copy)]
    struct Avx512(());

    #[target_feature(enable = "avx512f,vpclmulqdq")]
    pub(super) fn run(kernel: impl WideKernel) {
        kernel.run(Avx512(()));
    }

    impl Wide for Avx512 {
        type Vector = __m512i;

        /// The sums of the even words, and of the odd.
        type Sum = (__m512i, __m512i);

        #[inline(always)]
        fn load(self, words: &[u64; 8]) -> __m512i {
            // SAFETY: both types are eight words, and any bits are valid in either.
            unsafe { std::mem::transmute(*words) }
        }

        #[inline(always)]
        fn store(self, vector: __m512i) -> [u64; 8] {
            // SAFETY: as in `load`.
            unsafe { std::mem::transmute(vector) }
        }

        #[inline(always)]
        fn add(self, a: __m512i, b: __m512i) -> __m512i {
            // SAFETY: an `Avx512` is made only where the instructions were detected.
            unsafe { _mm512_xor_si512(a, b) }
        }

        #[inline(always)]
        fn zero(self) -> Self::Sum {
            (self.splat(0), self.splat(0))
        }

        #[inline(always)]
        fn mul_add(self, (even, odd): Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
            // SAFETY: as in `add`.
            unsafe {
                (
                    self.add(even, _mm512_clmulepi64_epi128::<0x00>(a, b)),
                    self.add(odd, _mm512_clmulepi64_epi128::<0x11>(a, b)),
                )
            }
        }

        #[inline(always)]
        fn split(self, (even, odd): Self::Sum) -> (__m512i, __m512i) {
            // SAFETY: as in `add`.
            unsafe {
                (
                    _mm512_unpacklo_epi64(even, odd),
                    _mm512_unpackhi_epi64(even, odd),
                )
            }
        }

        #[inline(always)]
        fn reduce(self, sum: Self::Sum) -> __m512i {
            let (low, high) = self.split(sum);
            // SAFETY: as in `add`.
            unsafe {
                let spill = self.add(_mm512_srli_epi64::<61>(high), _mm512_srli_epi64::<60>(high));
                let folded = self.add(high, spill);
                // x^4 + x^3 + x + 1 is (x + 1)(x^3 + 1).
                let partial = self.add(folded, _mm512_slli_epi64::<1>(folded));
                self.add(self.add(low, partial), _mm512_slli_epi64::<3>(partial))
            }
        }

        #[inline(always)]
        fn interleave(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            // SAFETY: as in `add`.
            unsafe {
                [
                    _mm512_permutex2var_epi64(a, self.load(&[0, 8, 1, 9, 2, 10, 3, 11]), b),
                    _mm512_permutex2var_epi64(a, self.load(&[4, 12, 5, 13, 6, 14, 7, 15]), b),
                ]
            }
        }

        #[inline(always)]
        fn shift(self, below: __m512i, above: __m512i) -> __m512i {
            // SAFETY: as in `add`.
            unsafe { _mm512_alignr_epi64::<7>(above, below) }
        }
    }
}
