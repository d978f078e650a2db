//! Products and remainders of long natural numbers: on vector instructions for the sizes at which
//! they win, and otherwise by GMP.

use std::ops::Range;

use rug::Integer;

#[cfg(target_arch = "x86_64")]
use super::ifma;
use crate::flint::limbs;

/// The words in the shorter factor for which the vector kernel wins, with Karatsuba's method on top.
const VECTOR_SIZES: Range<usize> = 18..6000;

fn is_vectorised(words: usize) -> bool {
    #[cfg(target_arch = "x86_64")]
    let available = ifma::is_available;
    #[cfg(not(target_arch = "x86_64"))]
    let available = || false;
    VECTOR_SIZES.contains(&words) && available()
}

/// A rough time in nanoseconds for GMP to multiply two numbers of this many words.
pub(super) fn portable_cost(words: usize) -> f64 {
    let n = words as f64;
    match words {
        0..=24 => 8.0 + 0.45 * n * n,
        25..=4096 => 2.27 * n * n.sqrt(),
        _ => n * (n.log2() * 36.0 - 287.0),
    }
}

/// The same for [`mul`] on this processor. It may choose between methods, but not between results.
pub(super) fn cost(words: usize) -> f64 {
    let n = words as f64;
    match is_vectorised(words) {
        true => (0.06 * n * n).min(0.68 * n.powf(1.585)) + 5.0 * n,
        false => portable_cost(words),
    }
}

/// Writes `a * b` at the start of `out`, and returns that part, which may have a zero on top.
pub(super) fn mul<'a>(out: &'a mut [u64], a: &[u64], b: &[u64]) -> &'a [u64] {
    let (a, b) = (limbs::trim(a), limbs::trim(b));
    if !is_vectorised(a.len().min(b.len())) {
        return limbs::mul(out, a, b);
    }
    mul_range(out, a, b, 0..a.len() + b.len());
    &out[..a.len() + b.len()]
}

/// Writes the words of `a * b` that lie in `range` to the same places of `out`, which has room for
/// both the range and the product. Unless the range starts at 0, they may fall short by 1.
pub(super) fn mul_range(out: &mut [u64], a: &[u64], b: &[u64], range: Range<usize>) {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if !is_vectorised(short.len()) {
        let written = limbs::mul(out, a, b).len();
        return out[written.min(range.end)..range.end].fill(0);
    }
    #[cfg(target_arch = "x86_64")]
    if long.len() <= ifma::LONGEST {
        return ifma::mul_range(out, short, long, range);
    }
    let length = a.len() + b.len();
    karatsuba(&mut out[..length], long, short);
    out[length.min(range.end)..range.end].fill(0);
}

/// One level of Karatsuba's method, for `a` no shorter than `b`.
fn karatsuba(out: &mut [u64], a: &[u64], b: &[u64]) {
    let whole = |out: &mut [u64], a: &[u64], b: &[u64]| mul_range(out, a, b, 0..out.len());
    let half = a.len().div_ceil(2);
    let (a0, a1) = a.split_at(half);
    if b.len() <= half {
        let mut upper = vec![0; a1.len() + b.len()];
        whole(out, a0, b);
        whole(&mut upper, a1, b);
        limbs::add(&mut out[half..], &upper);
        return;
    }
    let (b0, b1) = b.split_at(half);
    let mut scratch = vec![0; 4 * (half + 1)];
    let (sums, middle) = scratch.split_at_mut(2 * (half + 1));
    for (sum, (low, high)) in sums.chunks_exact_mut(half + 1).zip([(a0, a1), (b0, b1)]) {
        sum[..half].copy_from_slice(low);
        limbs::add(sum, high);
    }
    whole(middle, &sums[..=half], &sums[half + 1..]);
    let (low, high) = out.split_at_mut(2 * half);
    whole(low, a0, b0);
    whole(high, a1, b1);
    limbs::sub(middle, low);
    limbs::sub(middle, high);
    limbs::add(&mut out[half..], limbs::trim(middle));
}

/// Remainders modulo one number, of numbers of up to `longest` words.
pub(super) struct Reducer {
    longest: usize,
    /// `2^(64 longest) / modulus`, if Barrett's method (1986) beats GMP's division.
    reciprocal: Option<Integer>,
}

impl Reducer {
    pub fn new(modulus: &Integer, longest: usize) -> Self {
        let reciprocal = || (Integer::from(1) << (64 * longest)) / modulus;
        Self {
            longest,
            reciprocal: is_vectorised(modulus.as_limbs().len()).then(reciprocal),
        }
    }

    /// The words of scratch that [`Self::reduce`] needs.
    pub fn scratch(&self) -> usize {
        4 * self.longest + 8
    }

    /// `out = a mod modulus`, where `a` has `longest` words and is destroyed.
    pub fn reduce(&self, out: &mut [u64], a: &mut [u64], modulus: &[u64], scratch: &mut [u64]) {
        let n = modulus.len();
        let top = limbs::trim(&a[n - 1..]);
        let Some(reciprocal) = self
            .reciprocal
            .as_ref()
            .filter(|_| is_vectorised(top.len()))
        else {
            return limbs::remainder(out, a, modulus, scratch);
        };
        let (shift, length) = (
            self.longest + 1 - n,
            top.len() + reciprocal.as_limbs().len(),
        );
        let (estimate, multiple) = scratch.split_at_mut(length);
        mul_range(estimate, top, reciprocal.as_limbs(), shift..length);
        // The quotient is too small by at most 3, so the remainder fits in one more word.
        mul_range(multiple, limbs::trim(&estimate[shift..]), modulus, 0..n + 1);
        let remainder = &mut a[..=n];
        limbs::sub(remainder, &multiple[..=n]);
        while remainder[n] != 0 || remainder[..n].iter().rev().ge(modulus.iter().rev()) {
            limbs::sub(remainder, modulus);
        }
        out.copy_from_slice(&remainder[..n]);
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;
    use rug::integer::Order;

    use super::*;
    use crate::Control;

    #[test]
    fn products_and_remainders_agree_with_gmp() {
        let mut rng = Control::default().rng(0);
        let sizes = (15..60).chain([129, 415, 416, 417, 833, 1700]);
        for (n, kind) in sizes.flat_map(|n| [(n, 0), (n, 1), (n, 2)]) {
            let m = [n, n + 1, 3 * n + 5][rng.random_range(0..3)];
            let mut number = |words: usize| -> Vec<u64> {
                let word = |_| {
                    [
                        u64::MAX,
                        rng.random(),
                        [1, u64::MAX][rng.random_range(0..2)],
                    ][kind]
                };
                (0..words).map(word).collect()
            };
            let (a, b, modulus) = (number(m), number(n), number(n));
            let integer = |words: &[u64]| Integer::from_digits(words, Order::Lsf);
            let mut product = vec![7; m + n];
            assert_eq!(
                integer(mul(&mut product, &a, &b)),
                integer(&a) * integer(&b)
            );
            let reducer = Reducer::new(&integer(&modulus), m + n);
            let (mut out, expected) = (vec![7; n], integer(&product) % integer(&modulus));
            reducer.reduce(
                &mut out,
                &mut product,
                &modulus,
                &mut vec![7; reducer.scratch()],
            );
            assert_eq!(integer(&out), expected);
        }
    }
}
