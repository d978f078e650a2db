//! Polynomials over a finite field: vectors from the constant term up, with no zero on top.

use super::arithmetic::{Arithmetic, bits};
use crate::{Control, FieldError};

/// A polynomial over `K`.
pub(crate) type Dense<K> = Vec<<K as Arithmetic>::Element>;

/// Polls for the deadline, unless the polynomials are so short that polling would cost more.
#[inline]
pub(crate) fn poll(control: &Control, len: usize) -> Result<(), FieldError> {
    if len > 32 { control.check() } else { Ok(()) }
}

pub(crate) fn trim<K: Arithmetic>(k: &K, a: &mut Dense<K>) {
    a.truncate(trimmed(k, a).len());
}

#[inline]
fn trimmed<'a, K: Arithmetic>(k: &K, a: &'a [K::Element]) -> &'a [K::Element] {
    &a[..a.iter().rposition(|c| !k.is_zero(c)).map_or(0, |i| i + 1)]
}

/// The polynomial whose coefficients have these words.
pub(crate) fn read<K: Arithmetic>(k: &K, words: &[u64]) -> Dense<K> {
    let mut a = words.chunks(k.width()).map(|c| k.read(c)).collect();
    trim(k, &mut a);
    a
}

/// The words of the coefficients.
pub(crate) fn write<K: Arithmetic>(k: &K, a: &[K::Element]) -> Vec<u64> {
    let mut words = Vec::with_capacity(a.len() * k.width());
    a.iter().for_each(|c| k.write(c, &mut words));
    words
}

/// `a += b`.
pub(crate) fn add_assign<K: Arithmetic>(k: &K, a: &mut Dense<K>, b: &[K::Element]) {
    a.resize(a.len().max(b.len()), k.zero());
    a.iter_mut().zip(b).for_each(|(x, y)| *x = k.add(x, y));
    trim(k, a);
}

/// The multiple by a non-zero constant.
pub(crate) fn scale<K: Arithmetic>(k: &K, mut a: Dense<K>, c: &K::Element) -> Dense<K> {
    a.iter_mut().for_each(|x| *x = k.mul(x, c));
    a
}

/// The monic multiple, or zero.
pub(crate) fn monic<K: Arithmetic>(k: &K, a: Dense<K>) -> Dense<K> {
    match a.last().filter(|&leading| *leading != k.one()) {
        Some(leading) => {
            let inverse = k.inverse(leading);
            scale(k, a, &inverse)
        }
        None => a,
    }
}

pub(crate) fn derivative<K: Arithmetic>(k: &K, a: &[K::Element]) -> Dense<K> {
    let terms = a.iter().enumerate().skip(1);
    let mut derivative = terms.map(|(i, c)| k.mul(c, &k.integer(i as u64))).collect();
    trim(k, &mut derivative);
    derivative
}

pub(crate) fn evaluate<K: Arithmetic>(k: &K, a: &[K::Element], x: &K::Element) -> K::Element {
    (a.iter().rev()).fold(k.zero(), |value, c| k.add(&k.mul(&value, x), c))
}

/// The coefficient of `x^i` in `a * b`.
#[inline(always)]
pub(crate) fn product_term<K: Arithmetic>(
    k: &K,
    a: &[K::Element],
    b: &[K::Element],
    i: usize,
) -> K::Element {
    let (start, end) = ((i + 1).saturating_sub(b.len()), a.len().min(i + 1));
    if start >= end {
        return k.zero();
    }
    k.dot(
        a[start..end]
            .iter()
            .zip(b[i + 1 - end..i + 1 - start].iter().rev()),
    )
}

pub(crate) fn mul<K: Arithmetic>(k: &K, a: &[K::Element], b: &[K::Element]) -> Dense<K> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    (0..a.len() + b.len() - 1)
        .map(|i| product_term(k, a, b, i))
        .collect()
}

fn square<K: Arithmetic>(k: &K, a: &[K::Element]) -> Dense<K> {
    let term = |i: usize| {
        // Each product of two different terms comes twice.
        let twice = if k.is_binary() {
            k.zero()
        } else {
            let once = product_term(k, &a[..i.div_ceil(2)], a, i);
            k.add(&once, &once)
        };
        match i % 2 {
            0 => k.add(&twice, &k.mul(&a[i / 2], &a[i / 2])),
            _ => twice,
        }
    };
    if a.len() < 12 && !k.is_binary() {
        return mul(k, a, a);
    }
    (0..(2 * a.len()).saturating_sub(1)).map(term).collect()
}

/// Overwrites `a`, from the degree of the monic `m` up, with its quotient by `m`.
#[inline]
fn quotient_in_place<K: Arithmetic>(k: &K, a: &mut [K::Element], m: &[K::Element]) {
    let n = m.len() - 1;
    let tail = trimmed(k, &m[..n]);
    if tail.is_empty() {
        return;
    }
    for i in (n..a.len()).rev() {
        let known = product_term(k, &a[i + 1..], tail, n - 1);
        a[i] = k.sub(&a[i], &known);
    }
}

/// The quotient by the monic `m`.
pub(crate) fn quotient<K: Arithmetic>(k: &K, mut a: Dense<K>, m: &[K::Element]) -> Dense<K> {
    quotient_in_place(k, &mut a, m);
    a.drain(..a.len().min(m.len() - 1));
    a
}

/// The remainder modulo the monic `m`.
pub(crate) fn remainder<K: Arithmetic>(k: &K, mut a: Dense<K>, m: &[K::Element]) -> Dense<K> {
    let n = m.len() - 1;
    if a.len() > n {
        quotient_in_place(k, &mut a, m);
        let tail = trimmed(k, &m[..n]);
        let (low, quotient) = a.split_at_mut(n);
        for (i, c) in low.iter_mut().enumerate() {
            *c = k.sub(c, &product_term(k, quotient, tail, i));
        }
        a.truncate(n);
    }
    trim(k, &mut a);
    a
}

/// A positive power of `a` modulo the monic `m`; the exponent is given by its words.
pub(crate) fn pow_mod<K: Arithmetic>(
    k: &K,
    a: &[K::Element],
    exponent: &[u64],
    m: &[K::Element],
    control: &Control,
) -> Result<Dense<K>, FieldError> {
    let mut power = remainder(k, a.to_vec(), m);
    for bit in bits(exponent).skip(1) {
        poll(control, m.len() * exponent.len())?;
        power = remainder(k, square(k, &power), m);
        if bit {
            power = remainder(k, mul(k, &power, a), m);
        }
    }
    Ok(power)
}

/// A greatest common divisor, not made monic.
pub(crate) fn gcd<K: Arithmetic>(
    k: &K,
    mut a: Dense<K>,
    mut b: Dense<K>,
    control: &Control,
) -> Result<Dense<K>, FieldError> {
    if a.len() < b.len() {
        std::mem::swap(&mut a, &mut b);
    }
    while b.len() > 1 {
        poll(control, b.len() / 4)?;
        let n = b.len() - 1;
        if a.len() > n + 2 {
            b = monic(k, b);
            a = remainder(k, a, &b);
        } else {
            // The usual step, without an inversion: a = lead^2 a + (high x + low) b.
            a.resize(n + 2, k.zero());
            let minus = k.neg(&b[n]);
            let (lead_squared, high) = (k.mul(&b[n], &b[n]), k.mul(&minus, &a[n + 1]));
            let low = k.dot([&a[n + 1], &minus].into_iter().zip([&b[n - 1], &a[n]]));
            a.truncate(n);
            let zero = k.zero();
            let mut below = &zero;
            for (x, y) in a.iter_mut().zip(&b) {
                *x = k.dot([(&lead_squared, &*x), (&low, y), (&high, below)].into_iter());
                below = y;
            }
            trim(k, &mut a);
        }
        std::mem::swap(&mut a, &mut b);
    }
    Ok(if b.is_empty() { a } else { b })
}

/// Whether a non-constant polynomial has no repeated root.
pub(crate) fn is_separable<K: Arithmetic>(
    k: &K,
    f: &[K::Element],
    control: &Control,
) -> Result<bool, FieldError> {
    Ok(gcd(k, f.to_vec(), derivative(k, f), control)?.len() == 1)
}

/// The matrix of multiplication by the reduced `a` modulo the monic `m`, row by row: entry
/// `(j, i)` is the coefficient of `x^j` in `a * x^i`.
pub(crate) fn multiplication_matrix<K: Arithmetic>(
    k: &K,
    a: &[K::Element],
    m: &[K::Element],
) -> Vec<K::Element> {
    let n = m.len() - 1;
    let (zero, one) = (k.zero(), k.one());
    let mut matrix = vec![k.zero(); n * n];
    for (j, c) in a.iter().enumerate() {
        matrix[j * n] = c.clone();
    }
    for i in 1..n {
        let top = k.neg(&matrix[(n - 1) * n + i - 1]);
        for (j, c) in m[..n].iter().enumerate() {
            let below = if j == 0 {
                &zero
            } else {
                &matrix[(j - 1) * n + i - 1]
            };
            matrix[j * n + i] = k.dot([(&top, c), (&one, below)].into_iter());
        }
    }
    matrix
}

/// The product of a square matrix with `n` rows and a polynomial.
pub(crate) fn apply<K: Arithmetic>(
    k: &K,
    matrix: &[K::Element],
    n: usize,
    a: &[K::Element],
) -> Dense<K> {
    let rows = matrix.chunks_exact(n);
    let mut image = rows.map(|row| k.dot(row.iter().zip(a))).collect();
    trim(k, &mut image);
    image
}
