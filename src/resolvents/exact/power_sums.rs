//! Resolvents by Newton's identities, where the characteristic allows the divisions.
//!
//! The power sums of each resolvent follow from those of the polynomial (Mattman and McKay 1997).
//! Results are lists of coefficients from the leading 1 down.

use galois_fields::{Control, Element, Field, Polynomial};
use rug::Integer;

use crate::Result;

fn total(field: &Field, terms: impl Iterator<Item = Element>) -> Element {
    terms.fold(field.zero(), |sum, term| sum + term)
}

/// The sums of the powers 0 to `last` of the roots.
fn power_sums(f: &Polynomial, last: usize, control: &Control) -> Result<Vec<Element>> {
    let (field, n, a) = (f.field(), f.degree(), f.coefficients());
    let mut sums = vec![field.integer(n)];
    for k in 1..=last {
        control.check()?;
        let term = |i: usize| match i == k {
            true => &a[n - i] * field.integer(k),
            false => &a[n - i] * &sums[k - i],
        };
        sums.push(-total(field, (1..=k.min(n)).map(term)));
    }
    Ok(sums)
}

/// The leading coefficients of a polynomial with these power sums, one for each.
fn coefficients(sums: &[Element], control: &Control) -> Result<Vec<Element>> {
    let field = sums[0].field();
    let mut top = vec![field.one()];
    for k in 1..sums.len() {
        let mut sum = field.zero();
        for i in 1..=k {
            control.check()?;
            sum = sum - &sums[i] * &top[k - i];
        }
        top.push(sum.divide(&field.integer(k))?);
    }
    Ok(top)
}

/// The power sums of all `a + b`, from those of the `a` and of the `b`.
fn binomial_convolution(a: &[Element], b: &[Element], control: &Control) -> Result<Vec<Element>> {
    let field = a[0].field();
    let sum = |k: usize| {
        control.check()?;
        let binomial = |i: usize| field.integer(Integer::from(k).binomial(i as u32));
        Ok(total(
            field,
            (0..=k).map(|i| binomial(i) * &a[i] * &b[k - i]),
        ))
    };
    (0..a.len()).map(sum).collect()
}

/// The k-th power sum of the products is the r-th elementary function of the k-th powers.
pub(super) fn set_products(
    f: &Polynomial,
    r: usize,
    terms: usize,
    control: &Control,
) -> Result<Vec<Element>> {
    let p = power_sums(f, r * terms, control)?;
    let sum = |k: usize| {
        let of_powers: Vec<_> = (0..=r).map(|j| p[j * k].clone()).collect();
        let signed = coefficients(&of_powers, control)?.swap_remove(r);
        Ok(if r % 2 == 1 { -signed } else { signed })
    };
    let sums: Result<Vec<_>> = (0..=terms).map(sum).collect();
    coefficients(&sums?, control)
}

/// The generating function of the sums is the r-th elementary function of the `exp(root z)`.
pub(super) fn set_sums(
    f: &Polynomial,
    r: usize,
    terms: usize,
    control: &Control,
) -> Result<Vec<Element>> {
    let (field, p) = (f.field(), power_sums(f, terms, control)?);
    let mut empty_set = vec![field.zero(); terms + 1];
    empty_set[0] = field.one();
    let mut by_size = vec![empty_set];
    for size in 1..=r {
        let mut sums = vec![field.zero(); terms + 1];
        for j in 1..=size {
            let weight = field.rational((if j % 2 == 1 { 1 } else { -1 }, size))?;
            let multiple = |(k, sum): (u64, &Element)| field.integer(j).pow(k) * &weight * sum;
            let multiples: Vec<_> = (0..).zip(&p).map(multiple).collect();
            let parts = binomial_convolution(&multiples, &by_size[size - j], control)?;
            sums = sums.iter().zip(parts).map(|(a, b)| a + b).collect();
        }
        by_size.push(sums);
    }
    coefficients(&by_size[r], control)
}

pub(super) fn compositum(
    f: &Polynomial,
    g: &Polynomial,
    control: &Control,
) -> Result<Vec<Element>> {
    let last = f.degree() * g.degree();
    let (a, b) = (power_sums(f, last, control)?, power_sums(g, last, control)?);
    coefficients(&binomial_convolution(&a, &b, control)?, control)
}
