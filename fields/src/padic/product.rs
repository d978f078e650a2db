//! Products of long natural numbers: on vector instructions for the sizes at which they win, and
//! otherwise by GMP.

use std::ops::Range;

use super::ifma::{self, schoolbook, transform};
use crate::flint::limbs;

/// From this many words in the shorter factor, the vector kernels win.
const VECTOR_WORDS: usize = 18;

/// From this many, a transform beats the schoolbook.
const TRANSFORM_WORDS: usize = 176;

pub(super) fn is_vectorised(words: usize) -> bool {
    words >= VECTOR_WORDS && ifma::is_available()
}

/// Whether factors of these lengths are multiplied by a transform.
pub(super) fn is_transformed(long: usize, short: usize) -> bool {
    short >= TRANSFORM_WORDS && long + short <= ifma::LONGEST_TRANSFORM && ifma::is_available()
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
    if is_transformed(words, words) {
        2.0 * n * (2.0 * n).log2()
    } else if is_vectorised(words) && words < TRANSFORM_WORDS {
        (0.06 * n + 7.0) * n
    } else {
        portable_cost(words)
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
    if !is_vectorised(short.len()) || long.len() + short.len() > ifma::LONGEST_TRANSFORM {
        let written = limbs::mul(out, a, b).len();
        return out[written.min(range.end)..range.end].fill(0);
    }
    if is_transformed(long.len(), short.len()) && long.len() <= 8 * short.len() {
        return transform::mul(&mut out[..range.end], long, short);
    }
    if long.len() <= ifma::LONGEST_FACTOR && !is_transformed(long.len(), short.len()) {
        return schoolbook::mul_range(out, short, long, range);
    }
    // The longer factor goes in pieces.
    let length = a.len() + b.len();
    let piece = (4 * short.len()).max(ifma::LONGEST_FACTOR);
    let piece = match is_transformed(piece, short.len()) {
        true => transform::length(piece) - short.len(),
        false => ifma::LONGEST_FACTOR,
    };
    out[..length.max(range.end)].fill(0);
    let mut part = vec![0; piece + short.len()];
    for (i, words) in long.chunks(piece).enumerate() {
        limbs::add(&mut out[i * piece..length], mul(&mut part, words, short));
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;
    use rug::Integer;
    use rug::integer::Order;

    use super::*;
    use crate::Control;
    use crate::padic::reducer::Reducer;

    #[test]
    fn products_and_remainders_agree_with_gmp() {
        let mut rng = Control::default().rng(0);
        let sizes = (15..60).chain([129, 175, 176, 190, 192, 255, 256, 417, 1022, 1700, 9000]);
        for (n, kind) in sizes.flat_map(|n| [(n, 0), (n, 1), (n, 2)]) {
            let m = [n, n + 1, 3 * n + 5, 11 * n][rng.random_range(0..4)];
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
            let mut square = vec![7; 2 * n];
            assert_eq!(integer(mul(&mut square, &b, &b)), integer(&b).square());
            let reducer = Reducer::new(m + n);
            let (mut out, expected) = (vec![7; n], integer(&product) % integer(&modulus));
            reducer.reduce(
                &mut out,
                &mut product,
                &integer(&modulus),
                &mut vec![7; reducer.scratch()],
            );
            assert_eq!(integer(&out), expected);
            // A remainder of zero has two forms in a product that wraps around.
            mul(&mut product, &a, &modulus);
            let scratch = &mut vec![7; reducer.scratch()];
            reducer.reduce(&mut out, &mut product, &integer(&modulus), scratch);
            assert_eq!(integer(&out), 0);
        }
    }
}
