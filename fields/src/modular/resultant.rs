//! Resultants over `Z[A][t]`, by evaluation and interpolation modulo primes.

use rug::Integer;

use super::algebra::Algebra;
use super::{Remainders, primes};
use crate::finite::Modulus;
use crate::{Control, FieldError};

/// A non-zero polynomial in `x` and `t` over `Z[A]`. Entry `[i][j * d + k]` is the coefficient of
/// `x^i t^j A^k`, where `d` is the degree of `A`; no power of `x` or `t` on top is zero.
pub(crate) type Bivariate = Vec<Vec<Integer>>;

/// The resultant in `x`, laid out like a row of a [`Bivariate`] but perhaps with zeros on top.
/// `modulus` is the monic minimal polynomial of `A`.
pub(crate) fn resultant(
    modulus: &[Integer],
    f: &Bivariate,
    g: &Bivariate,
    control: &Control,
) -> Result<Vec<Integer>, FieldError> {
    let d = modulus.len() - 1;
    let length = degree_bound(f, g, d) + 1;
    let bits = height_bound(modulus, f, g);
    if (length * d) as f64 * bits > 4e9 {
        return Err(FieldError::Limit(
            "the discriminant is too large to compute".into(),
        ));
    }
    let mut known = Remainders::new(length * d);
    for p in primes() {
        if f64::from(known.modulus.significant_bits()) > bits + 3.0 {
            break;
        }
        let reduce = |row: &[Integer]| row.iter().map(|c| p.reduce_integer(c)).collect::<Vec<_>>();
        let [f, g] = [f, g].map(|h| h.iter().map(|row| reduce(row)).collect::<Vec<_>>());
        let mut algebra = Algebra::new(&p, reduce(modulus));
        let (mut points, mut values) = (Vec::new(), Vec::new());
        // A point fails only where a leading coefficient is no unit. Few do, unless p is bad.
        for point in 1..=(2 * length + g[g.len() - 1].len() + 16) {
            control.check()?;
            let [a, b] = [&f, &g].map(|h| evaluate(&p, h, d, point as u64));
            if let Some(value) = algebra.resultant(a, b) {
                points.push(point);
                values.extend(value);
            }
            if points.len() == length {
                interpolate(&p, &points, &mut values, control)?;
                known.include(&p, &values);
                break;
            }
        }
    }
    let half = Integer::from(&known.modulus >> 1);
    let centre = |value: Integer| {
        if value > half {
            value - &known.modulus
        } else {
            value
        }
    };
    Ok(known.values.into_iter().map(centre).collect())
}

/// The better of two bounds: from Sylvester's matrix, and from the product over pairs of roots.
fn degree_bound(f: &Bivariate, g: &Bivariate, d: usize) -> usize {
    let degree = |row: &Vec<Integer>| (row.len() / d).saturating_sub(1);
    let (n, m) = (f.len() - 1, g.len() - 1);
    let most = |h: &Bivariate| h.iter().map(degree).max().unwrap_or(0);
    // n m times the largest degree of a root, by Newton's polygon.
    let pairs = |h: &Bivariate| {
        let top = degree(&h[h.len() - 1]);
        (h.iter().rev().enumerate().skip(1))
            .map(|(i, row)| n * m * degree(row).saturating_sub(top) / i)
            .max()
            .unwrap_or(0)
    };
    (m * most(f) + n * most(g)).min(m * degree(&f[n]) + n * degree(&g[m]) + pairs(f).max(pairs(g)))
}

/// Bounds the bits of every coordinate of the resultant.
///
/// Give `A` a weight `R >= 1` with `R^d >= sum |m_k| R^k`. The weighted sum of absolute values is
/// then submultiplicative on `Z[A][t]`, and a determinant is within the product of its row sums.
fn height_bound(modulus: &[Integer], f: &Bivariate, g: &Bivariate) -> f64 {
    let d = modulus.len() - 1;
    let bits = |c: &Integer| f64::from(c.significant_bits());
    let weight = (0..d)
        .map(|k| bits(&modulus[k]) / (d - k) as f64)
        .fold(0.0, f64::max)
        + 1.0;
    let norm = |h: &Bivariate| {
        let terms =
            || (h.iter().flat_map(|row| row.iter().enumerate())).filter(|(_, c)| !c.is_zero());
        let largest = terms()
            .map(|(k, c)| bits(c) + (k % d) as f64 * weight)
            .fold(0.0, f64::max);
        largest + (terms().count() as f64).log2()
    };
    (g.len() - 1) as f64 * norm(f) + (f.len() - 1) as f64 * norm(g)
}

fn evaluate(p: &Modulus, rows: &[Vec<u64>], d: usize, point: u64) -> Vec<u64> {
    let mut values = vec![0; rows.len() * d];
    for (row, value) in rows.iter().zip(values.chunks_exact_mut(d)) {
        for coefficient in row.chunks_exact(d).rev() {
            for (x, &c) in value.iter_mut().zip(coefficient) {
                *x = p.add(p.mul(*x, point), c);
            }
        }
    }
    values
}

/// Turns vectors of values at increasing points into coefficients, by divided differences.
fn interpolate(
    p: &Modulus,
    points: &[usize],
    values: &mut [u64],
    control: &Control,
) -> Result<(), FieldError> {
    let (n, d) = (points.len(), values.len() / points.len());
    let mut inverses = vec![0, 1];
    for i in 2..=points[n - 1] as u64 {
        inverses.push(p.neg(p.mul(p.value() / i, inverses[(p.value() % i) as usize])));
    }
    for order in 1..n {
        control.check()?;
        for i in (order..n).rev() {
            let inverse = inverses[points[i] - points[i - order]];
            for k in i * d..(i + 1) * d {
                values[k] = p.mul(p.sub(values[k], values[k - d]), inverse);
            }
        }
    }
    for order in (0..n - 1).rev() {
        control.check()?;
        for k in order * d..(n - 1) * d {
            values[k] = p.sub(values[k], p.mul(values[k + d], points[order] as u64));
        }
    }
    Ok(())
}
