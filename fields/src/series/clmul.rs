//! Carry-less multiplication of words: by the processor where it can, and portably elsewhere.
#![allow(unsafe_code)]

/// A way to multiply two polynomials over GF(2) of degree below 64.
pub(crate) trait Carryless: Copy {
    /// A sum of products, in whichever registers suit it.
    type Sum: Copy;

    /// The empty sum.
    fn zero(self) -> Self::Sum;

    /// `sum + a * b`.
    fn mul_add(self, sum: Self::Sum, a: u64, b: u64) -> Self::Sum;

    /// The low and the high word.
    fn split(self, sum: Self::Sum) -> (u64, u64);

    /// The low and the high word of `a * b`.
    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> (u64, u64) {
        self.split(self.mul_add(self.zero(), a, b))
    }
}

/// A loop that is compiled once for each [`Carryless`].
///
/// Mark `run`, and whatever it passes the multiplier to, `#[inline(always)]`: only code inlined
/// into [`dispatch`] is compiled with the instruction enabled.
pub(crate) trait Kernel {
    /// What the loop returns.
    type Output;

    /// Runs the loop.
    fn run<C: Carryless>(self, multiplier: C) -> Self::Output;
}

/// Runs `kernel` with the quickest multiplier that this processor has.
#[inline]
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("pclmulqdq") {
        // SAFETY: the instruction was just detected.
        return unsafe { x86::run(kernel) };
    }
    kernel.run(Portable)
}

/// Multiplies as integers, with the bits spread so far apart that carries never meet.
#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Carryless for Portable {
    type Sum = u128;

    #[inline(always)]
    fn zero(self) -> u128 {
        0
    }

    #[inline]
    fn mul_add(self, mut sum: u128, a: u64, b: u64) -> u128 {
        // Every fifth bit: at most 13 ones meet in a column, and five bits hold their count.
        const COMB: u128 = 0x2108_4210_8421_0842_1084_2108_4210_8421;
        let tooth = |x: u64, i: usize| u128::from(x & ((COMB as u64) << i));
        for class in 0..5 {
            let mut column = 0;
            for i in 0..5 {
                column ^= tooth(a, i) * tooth(b, (5 + class - i) % 5);
            }
            sum ^= column & (COMB << class);
        }
        sum
    }

    #[inline(always)]
    fn split(self, sum: u128) -> (u64, u64) {
        (sum as u64, (sum >> 64) as u64)
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Carryless, Kernel};

    /// Exists only inside [`run`], and so only where the instruction does.
    #[derive(Clone, Copy)]
    struct Pclmul(());

    #[target_feature(enable = "pclmulqdq")]
    pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
        kernel.run(Pclmul(()))
    }

    impl Carryless for Pclmul {
        type Sum = __m128i;

        #[inline(always)]
        fn zero(self) -> __m128i {
            // SAFETY: every x86-64 processor has SSE2.
            unsafe { _mm_setzero_si128() }
        }

        #[inline(always)]
        fn mul_add(self, sum: __m128i, a: u64, b: u64) -> __m128i {
            // SAFETY: a `Pclmul` is made only where the instruction was detected.
            unsafe {
                let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
                _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(a, b))
            }
        }

        #[inline(always)]
        fn split(self, sum: __m128i) -> (u64, u64) {
            // SAFETY: both types are sixteen bytes, and any bits are valid in either.
            let [low, high] = unsafe { std::mem::transmute::<__m128i, [u64; 2]>(sum) };
            (low, high)
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    struct Product(u64, u64);

    impl Kernel for Product {
        type Output = (u64, u64);

        #[inline(always)]
        fn run<C: Carryless>(self, multiplier: C) -> (u64, u64) {
            multiplier.mul(self.0, self.1)
        }
    }

    #[test]
    fn both_multipliers_agree_with_shifts() {
        for mut rng in crate::series::tests::generators() {
            let random = std::iter::repeat_with(|| (rng.random(), rng.random())).take(2000);
            for (a, b) in random.chain([(u64::MAX, u64::MAX), (1 << 63, 1 << 63), (0, 5)]) {
                let bits = (0..64).filter(|i| b >> i & 1 == 1);
                let expected = Portable.split(bits.fold(0, |sum, i| sum ^ u128::from(a) << i));
                assert_eq!(Portable.mul(a, b), expected);
                assert_eq!(dispatch(Product(a, b)), expected);
            }
        }
    }
}
