//! Finds one irreducible factor of a polynomial over GF(p). Coefficients ascend, with no leading 0.

use super::Field;
use crate::random::{Generator, below};

type Polynomial = Vec<u32>;

fn remainder(field: Field, mut a: Polynomial, modulus: &[u32]) -> Polynomial {
    let scale = field.negate(field.invert(modulus[modulus.len() - 1]));
    while let Some(&top) = a.last() {
        if top != 0 {
            let Some(shift) = a.len().checked_sub(modulus.len()) else {
                break;
            };
            let scalar = field.reduce(top * scale);
            a[shift..]
                .iter_mut()
                .zip(modulus)
                .for_each(|(a, m)| *a = field.reduce(*a + scalar * m));
        }
        a.pop();
    }
    a
}

fn product(field: Field, a: &[u32], b: &[u32], modulus: &[u32]) -> Polynomial {
    let mut result = vec![0; a.len() + b.len()];
    for (i, &x) in a.iter().enumerate().filter(|&(_, &x)| x != 0) {
        result[i..]
            .iter_mut()
            .zip(b)
            .for_each(|(r, y)| *r = field.reduce(*r + x * y));
    }
    remainder(field, result, modulus)
}

fn power(field: Field, a: &[u32], exponent: u32, modulus: &[u32]) -> Polynomial {
    (0..exponent.ilog2()).rev().fold(a.to_vec(), |result, bit| {
        let square = product(field, &result, &result, modulus);
        if (exponent >> bit) & 1 == 1 {
            product(field, &square, a, modulus)
        } else {
            square
        }
    })
}

/// The gcd of `modulus` and `a - x^degree`.
fn gcd_with_difference(
    field: Field,
    modulus: &[u32],
    mut a: Polynomial,
    degree: usize,
) -> Polynomial {
    a.resize(a.len().max(degree + 1), 0);
    a[degree] = field.reduce(a[degree] + field.negate(1));
    let (mut larger, mut smaller) = (modulus.to_vec(), remainder(field, a, modulus));
    while !smaller.is_empty() {
        let next = remainder(field, larger, &smaller);
        larger = std::mem::replace(&mut smaller, next);
    }
    larger
}

/// An irreducible factor of least degree, up to a scalar, of a polynomial that is not constant.
pub(super) fn least_factor(field: Field, f: Polynomial, rng: &mut Generator) -> Polynomial {
    let mut frobenius = vec![0, 1];
    for degree in 1..=(f.len() - 1) / 2 {
        frobenius = power(field, &frobenius, field.prime(), &f);
        let factors = gcd_with_difference(field, &f, frobenius.clone(), 1);
        if factors.len() > 1 {
            return split(field, factors, degree, rng);
        }
    }
    f
}

/// One of the distinct factors of equal degree (Cantor and Zassenhaus, 1981). The trace of a random
/// residue is a constant modulo each; for odd p, its quadratic character tells them apart.
fn split(field: Field, mut f: Polynomial, degree: usize, rng: &mut Generator) -> Polynomial {
    let prime = field.prime();
    while f.len() > degree + 1 {
        let mut term: Polynomial = (1..f.len())
            .map(|_| below(rng, prime as usize) as u32)
            .collect();
        let mut trace = term.clone();
        for _ in 1..degree {
            term = power(field, &term, prime, &f);
            trace
                .iter_mut()
                .zip(&term)
                .for_each(|(a, b)| *a = field.reduce(*a + b));
        }
        let factor = gcd_with_difference(field, &f, power(field, &trace, prime / 2, &f), 0);
        if factor.len() > 1 {
            f = factor;
        }
    }
    f
}
