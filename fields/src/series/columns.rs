//! Columns of a truncated product of whole words, on the 52-bit multipliers of AVX-512.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::Prime;
use super::prime::LongSum;

/// The terms for which the kernel wins. Three products of each keep a lane below `2^62`.
const TERMS: std::ops::Range<usize> = 12..321;

/// One product of series over GF(p); false, with nothing done, where the kernel does not apply.
pub(super) fn multiply(prime: &Prime, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let applies = TERMS.contains(&out.len()) && is_x86_feature_detected!("avx512ifma");
    if applies {
        // SAFETY: the instructions were just detected.
        super::with_words(b.len() + 16, |padded| unsafe {
            sum_columns(prime, out, a, b, padded)
        });
    }
    applies
}

#[target_feature(enable = "avx512ifma")]
fn sum_columns(prime: &Prime, out: &mut [u64], a: &[u64], b: &[u64], padded: &mut [u64]) {
    padded[..8].fill(0);
    padded[8..][..b.len()].copy_from_slice(b);
    for (first, digits) in (0..).step_by(8).zip(out.chunks_mut(8)) {
        // A word is two digits, and the multipliers read the lower by themselves.
        let mut s = [_mm512_setzero_si512(); 7];
        for (i, &word) in a[..first + digits.len()].iter().enumerate() {
            let window = &padded[8 + first - i..][..8];
            // SAFETY: the window has eight words, and the load needs no alignment.
            let y = unsafe { _mm512_loadu_si512(window.as_ptr().cast()) };
            let x = _mm512_set1_epi64(word as i64);
            let (x_top, y_top) = (_mm512_srli_epi64::<52>(x), _mm512_srli_epi64::<52>(y));
            s = [
                _mm512_madd52lo_epu64(s[0], x, y),
                _mm512_madd52hi_epu64(s[1], x, y),
                _mm512_madd52lo_epu64(s[2], x, y_top),
                _mm512_madd52lo_epu64(s[3], x_top, y),
                _mm512_madd52hi_epu64(s[4], x, y_top),
                _mm512_madd52hi_epu64(s[5], x_top, y),
                _mm512_madd52lo_epu64(s[6], x_top, y_top),
            ];
        }
        let three = |i: usize| _mm512_add_epi64(_mm512_add_epi64(s[i], s[i + 1]), s[i + 2]);
        // SAFETY: both types are 24 words, and any bits are valid in either.
        let [low, middle, high]: [[u64; 8]; 3] =
            unsafe { std::mem::transmute([s[0], three(1), three(4)]) };
        for (lane, digit) in digits.iter_mut().enumerate() {
            let mut sum = LongSum::shifted(high[lane], 104);
            sum.add(u128::from(low[lane]) + (u128::from(middle[lane]) << 52));
            *digit = sum.reduce(prime);
        }
    }
}
