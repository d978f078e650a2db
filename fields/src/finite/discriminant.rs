//! The discriminant of a polynomial over a finite field, and Berlekamp's analogue.

use super::arithmetic::Arithmetic;
use super::dense::{self, Dense};

/// The discriminant of a monic non-constant polynomial.
pub(crate) fn discriminant<K: Arithmetic>(k: &K, f: &[K::Element]) -> K::Element {
    let n = f.len() - 1;
    let (mut a, mut b) = (f.to_vec(), dense::derivative(k, f));
    let (mut product, mut sign) = (k.one(), n * (n - 1) / 2);
    // What is left is the product of the values of b at the roots of the monic a.
    while a.len() > 1 {
        let Some(leading) = b.last() else {
            return k.zero();
        };
        product = k.mul(&product, &k.pow(leading, &[a.len() as u64 - 1]));
        sign += (a.len() - 1) * (b.len() - 1);
        let divisor = dense::monic(k, b);
        b = dense::remainder(k, a, &divisor);
        a = divisor;
    }
    if sign % 2 == 1 {
        k.neg(&product)
    } else {
        product
    }
}

/// The inverse of `g` modulo the monic `f`, to which it is coprime, in characteristic 2.
fn inverse_modulo<K: Arithmetic>(k: &K, g: Dense<K>, f: &[K::Element]) -> Dense<K> {
    let (mut a, mut b) = ((f.to_vec(), Vec::new()), (g, vec![k.one()]));
    while let Some(leading) = b.0.last() {
        let unit = k.inverse(leading);
        let (divisor, cofactor) = (dense::scale(k, b.0, &unit), dense::scale(k, b.1, &unit));
        let quotient = dense::quotient(k, a.0.clone(), &divisor);
        dense::add_assign(k, &mut a.1, &dense::mul(k, &quotient, &cofactor));
        b = (dense::remainder(k, a.0, &divisor), a.1);
        a = (divisor, cofactor);
    }
    a.1
}

/// The sum `β` of `r_i r_j / (r_i + r_j)^2` over the `N` pairs of roots of the monic separable `f`,
/// in characteristic 2.
///
/// With `λ = 1 + ε`, the product of `λ r_j + r_i` over all `i != j` is `λ^N δ^2 (1 + β ε^2 + ...)`.
/// For fixed `j` it is `f(λ r_j) / (ε r_j) = f'(r_j) (1 + h_1(r_j) ε + h_2(r_j) ε^2 + ...)`, by
/// Taylor's formula. So `β` is `binomial(N, 2)`, plus the trace of `h_2`, plus the second
/// coefficient of the characteristic polynomial of `h_1`.
pub(crate) fn berlekamp_sum<K: Arithmetic>(k: &K, f: &[K::Element]) -> K::Element {
    let n = f.len() - 1;
    let inverse = inverse_modulo(k, dense::derivative(k, f), f);
    let matrix = |order: usize| {
        // By Lucas's theorem, these are the i with binomial(i, order) odd.
        let term = |i: usize| {
            if i & order == order {
                f[i].clone()
            } else {
                k.zero()
            }
        };
        let taylor: Dense<K> = (1..=n).map(term).collect();
        let h = dense::remainder(k, dense::mul(k, &taylor, &inverse), f);
        dense::multiplication_matrix(k, &h, f)
    };
    let (first, second) = (matrix(2), matrix(3));
    let pairs = (n * (n - 1) / 2) as u64;
    let (mut sum, mut diagonal) = (k.integer(pairs >> 1 & 1), k.zero());
    for i in 0..n {
        let (row, column) = (&first[i * n..i * n + i], first[i..].iter().step_by(n));
        let minors = k.add(
            &k.dot(row.iter().zip(column)),
            &k.mul(&diagonal, &first[i * n + i]),
        );
        sum = k.add(&k.add(&sum, &minors), &second[i * n + i]);
        diagonal = k.add(&diagonal, &first[i * n + i]);
    }
    sum
}
