//! Products of polynomials with long coefficients, from their values at `0, 1, 2, ...` (Toom, 1963).
//!
//! Coefficients and points are natural numbers. So all divided differences are too, and no signs
//! need to be kept.

use crate::flint::limbs;

/// The words by which a value can be longer than the `terms` coefficients, at up to `2 terms` points.
pub(super) fn growth(terms: usize) -> usize {
    (terms * ((2 * terms).ilog2() as usize + 1)).div_ceil(64)
}

/// The value of a polynomial whose coefficients have `words` words each.
pub(super) fn evaluate(value: &mut [u64], polynomial: &[u64], words: usize, point: u64) {
    value.fill(0);
    // Horner's rule, on as many terms at once as have their powers of the point in a word.
    let group = (63 / (point.max(1).ilog2() + 1)) as usize;
    for (i, terms) in polynomial.chunks(group * words).rev().enumerate() {
        if i > 0 {
            limbs::scale(value, point.pow(group as u32));
        }
        for (j, term) in (0..)
            .zip(terms.chunks_exact(words))
            .take_while(|&(j, _)| j == 0 || point > 0)
        {
            limbs::add_multiple(value, term, point.pow(j));
        }
    }
}

/// Replaces the values of a polynomial, of `words` words each, by its coefficients.
pub(super) fn interpolate(values: &mut [u64], words: usize) {
    let n = values.len() / words;
    let used = limbs::trim(&values[(n - 1) * words..]).len();
    // The last value is the largest number that occurs.
    fn pair(values: &mut [u64], i: usize, words: usize, used: usize) -> (&mut [u64], &mut [u64]) {
        let (lower, upper) = values[i * words..].split_at_mut(words);
        (&mut lower[..used], &mut upper[..used])
    }
    for order in 0..n - 1 {
        for i in (order..n - 1).rev() {
            let (lower, upper) = pair(values, i, words, used);
            limbs::sub(upper, lower);
        }
    }
    for (order, difference) in (0..).zip(values.chunks_exact_mut(words)).skip(2) {
        let mut divisor = 1u64;
        for factor in 2..=order {
            divisor = divisor.checked_mul(factor).unwrap_or_else(|| {
                limbs::divide_exactly(difference, divisor);
                factor
            });
        }
        limbs::divide_exactly(difference, divisor);
    }
    for point in (1..n - 1).rev() {
        for i in point..n - 1 {
            let (lower, upper) = pair(values, i, words, used);
            limbs::sub_multiple(lower, upper, point as u64);
        }
    }
}
