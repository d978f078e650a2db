//! The quadratic resolvent, whose roots the odd permutations exchange, and twists by it.

use galois_fields::{Control, Element, Polynomial};
use rug::Integer;

use super::operators::Operator;
use super::{integral_model, integral_scale, scale_roots};
use crate::Result;

/// `x^2 - Δ` for a separable `f`, or `x^2 + x + β` in characteristic 2.
pub fn quadratic_resolvent(f: &Polynomial, control: &Control) -> Result<Polynomial> {
    let (field, n) = (f.field(), f.degree());
    let scale = integral_scale(f);
    let f = scale_roots(f, &scale);
    let top = Operator::multiplication(&f, &f.derivative())?.characteristic(n, control)?;
    if field.characteristic() == 2 {
        let beta = berlekamp_sum(&f, &top, control)?;
        return Ok(field.polynomial([beta, field.one(), field.one()]));
    }
    // The last coefficient is (-1)^n times the norm of f'(x), and so (-1)^(n(n+1)/2) Δ.
    let signed = top[n].divide(&scale.pow((n * (n - 1)) as u64))?;
    let constant = if (n + 1) % 4 < 2 { -signed } else { signed };
    Ok(field.polynomial([constant, field.zero(), field.one()]))
}

/// A small integral polynomial with the splitting field of the quadratic resolvent.
pub fn reduced_quadratic_resolvent(f: &Polynomial, control: &Control) -> Result<Polynomial> {
    let quadratic = integral_model(&quadratic_resolvent(f, control)?)?;
    if !quadratic.coefficient(1).is_zero() {
        return Ok(quadratic);
    }
    Ok(f.field().variable().pow(2) + quadratic.coefficient(0).without_squares(control)?)
}

/// Berlekamp's (1976) β = Σ r_i r_j / (r_i + r_j)^2 over i < j, from the characteristic polynomial
/// of f'(x), given from the top.
///
/// Let w_i = Σ r_i / (r_i - r_j) over j ≠ i, the value at r_i of x f''(x) / 2f'(x). Over Z, the second
/// elementary function of the w_i is C(C(n,2), 2) - C(n,3) + Σ r_i r_j / (r_i - r_j)^2.
fn berlekamp_sum(f: &Polynomial, top: &[Element], control: &Control) -> Result<Element> {
    let (field, n, derivative) = (f.field(), f.degree(), f.derivative());
    if n < 2 {
        return Ok(field.zero());
    }
    // By Cayley and Hamilton, this becomes top[n] / f'(x).
    let mut adjugate = Polynomial::from(field.zero());
    for coefficient in &top[..n] {
        control.check()?;
        adjugate = (adjugate * &derivative + coefficient).div_rem(f)?.1;
    }
    let binomial = |n: usize, k: u32| field.integer(Integer::from(n).binomial(k));
    let numerator = field.polynomial((1..=n).map(|k| binomial(k, 2) * f.coefficient(k)));
    let w = Operator::multiplication(f, &(numerator * adjugate))?.characteristic(2, control)?;
    Ok(w[2].divide(&top[n].pow(2))? + binomial(n * (n - 1) / 2, 2) + binomial(n, 3))
}

/// The polynomial of the sums of a root of `f` and a root y of the quadratic: the norm of f(x - y).
pub fn twist(f: &Polynomial, quadratic: &Polynomial, control: &Control) -> Result<Polynomial> {
    let (field, x) = (f.field(), f.field().variable());
    let (trace, norm) = (-quadratic.coefficient(1), quadratic.coefficient(0));
    let [mut a, mut b] = [field.zero(), field.zero()].map(Polynomial::from);
    for coefficient in f.coefficients().iter().rev() {
        control.check()?;
        // Horner's rule on a + b y, where y^2 = trace y - norm.
        (a, b) = (&a * &x + &b * &norm + coefficient, &b * (&x - &trace) - &a);
    }
    Ok(&a * (&a + &b * trace) + &b * &b * norm)
}
