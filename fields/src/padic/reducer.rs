//! Remainders of many long natural numbers by one modulus.

use std::sync::OnceLock;

use rug::Integer;

use super::ifma::transform::{self, Transformed};
use super::product::{is_transformed, is_vectorised, mul_range};
use crate::flint::limbs;

/// Remainders modulo one number, of numbers of up to `longest` words.
pub(super) struct Reducer {
    longest: usize,
    /// `2^(64 longest) / modulus`, once Barrett's method (1986) has been used.
    reciprocal: OnceLock<Integer>,
    /// The reciprocal and the modulus, for long products.
    transformed: OnceLock<[Transformed; 2]>,
}

/// Reduces modulo `2^(64 length) - 1`, into the first `length` words. Zero may have either form.
fn wrap(a: &mut [u64], length: usize) {
    let (low, high) = a.split_at_mut(length);
    for part in high.chunks(length) {
        if limbs::add(low, part) {
            limbs::add(low, &[1]);
        }
    }
}

impl Reducer {
    pub fn new(longest: usize) -> Self {
        Self {
            longest,
            reciprocal: OnceLock::new(),
            transformed: OnceLock::new(),
        }
    }

    /// The words of scratch that [`Self::reduce`] needs.
    pub fn scratch(&self) -> usize {
        4 * self.longest + 8
    }

    /// `out = a mod modulus`, where `a` has `longest` words and is destroyed.
    pub fn reduce(&self, out: &mut [u64], a: &mut [u64], modulus: &Integer, scratch: &mut [u64]) {
        let (words, n) = (modulus.as_limbs(), out.len());
        let top = limbs::trim(&a[n - 1..]);
        if !is_vectorised(top.len().min(n)) {
            return limbs::remainder(out, a, words, scratch);
        }
        let reciprocal = || (Integer::from(1) << (64 * self.longest)) / modulus;
        let reciprocal = self.reciprocal.get_or_init(reciprocal).as_limbs();
        let (shift, length) = (self.longest + 1 - n, top.len() + reciprocal.len());
        let (estimate, multiple) = scratch.split_at_mut(length);
        // The quotient is too small by at most 3, so the remainder fits in one more word.
        let cycle = transform::length(n.max(shift) + 2);
        if is_transformed(2 * shift + 1, top.len().min(n)) && cycle <= self.longest {
            let [by_reciprocal, by_modulus] = self.transformed.get_or_init(|| {
                let whole = Transformed::new(reciprocal, shift + reciprocal.len());
                [whole, Transformed::new(words, cycle)]
            });
            by_reciprocal.mul(estimate, top);
            // A small difference is known from its residue, so this product may wrap around.
            let multiple = &mut multiple[..cycle + 2];
            by_modulus.mul(multiple, limbs::trim(&estimate[shift..]));
            wrap(multiple, cycle);
            wrap(a, cycle);
            let difference = &mut a[..cycle];
            if limbs::sub(difference, &multiple[..cycle]) {
                limbs::sub(difference, &[1]);
            }
            if difference[cycle - 1] != 0 {
                difference.fill(0);
            }
        } else {
            mul_range(estimate, top, reciprocal, shift..length);
            mul_range(multiple, limbs::trim(&estimate[shift..]), words, 0..n + 1);
            limbs::sub(&mut a[..=n], &multiple[..=n]);
        }
        let remainder = &mut a[..=n];
        while remainder[n] != 0 || remainder[..n].iter().rev().ge(words.iter().rev()) {
            limbs::sub(remainder, words);
        }
        out.copy_from_slice(&remainder[..n]);
    }
}
