//! Common divisors and factors of polynomials over a field with parameters.

use rug::Integer;

use super::field::Parametric;
use super::terms::{Terms, from_integers, to_integers, total_degree};
use crate::coefficient_field::CoefficientField;
use crate::flint::detached;
use crate::flint::multivariate::{Context, IntegerTerms};
use crate::polynomial::dense;
use crate::value::Value;
use crate::{Control, FieldError, Polynomial};

pub(super) fn too_large() -> FieldError {
    FieldError::Limit("the degree in the parameters is too large".into())
}

/// A multiple over Z of a polynomial over `Q[t1, ..., tm]`, with `x` as the first variable.
pub(super) fn flatten(coefficients: &[Terms]) -> IntegerTerms {
    let mut terms = Terms::new();
    for (i, coefficient) in coefficients.iter().enumerate().rev() {
        let start = terms.len();
        terms.extend_from_slice(coefficient);
        terms[start..]
            .iter_mut()
            .for_each(|term| term.0.insert(0, i as u64));
    }
    to_integers(&terms).0
}

/// Whether FLINT might take more than a moment over this polynomial.
pub(super) fn may_be_long(f: &IntegerTerms) -> bool {
    f.len() > 24 || total_degree(f) > 16 || f.iter().any(|term| term.1.significant_bits() > 1000)
}

/// The monic multiple of a non-zero polynomial whose first variable is `x`.
fn unflatten(field: &Parametric, terms: IntegerTerms) -> Vec<Value> {
    let mut rows = vec![Terms::new(); terms[0].0[0] as usize + 1];
    for (mut monomial, value) in from_integers(terms, Integer::ONE) {
        let i = monomial.remove(0);
        rows[i as usize].push((monomial, value));
    }
    monic(field, &rows)
}

fn monic(field: &Parametric, rows: &[Terms]) -> Vec<Value> {
    rows.iter()
        .map(|row| field.quotient(row, &rows[rows.len() - 1]))
        .collect()
}

/// The monic irreducible factors over `Q(t1, ..., tm)`, by Gauss's lemma.
pub(super) fn factor(
    field: &Parametric,
    f: &Polynomial,
    control: &Control,
) -> Result<Vec<Polynomial>, FieldError> {
    let (flat, variables) = (
        flatten(&field.clear_denominators(f.values())),
        field.ring.variables + 1,
    );
    let found = detached::run(may_be_long(&flat), control, move || {
        Context::new(variables).factor(&flat)
    })?;
    Ok((found.ok_or_else(too_large)?.into_iter())
        .map(|(terms, _)| f.with_values(unflatten(field, terms)))
        .filter(|factor| factor.degree() > 0)
        .collect())
}

/// The largest polynomial whose square divides `a`, over Q; otherwise 1.
pub(super) fn square_divisor(
    field: &Parametric,
    a: &Terms,
    control: &Control,
) -> Result<Terms, FieldError> {
    let ring = &field.ring;
    let mut root = ring.one();
    if a.is_empty() || !ring.is_over_rationals() {
        return Ok(root);
    }
    let (a, variables) = (to_integers(a).0, ring.variables);
    let found = detached::run(may_be_long(&a), control, move || {
        Context::new(variables).squarefree_factors(&a)
    })?;
    for (factor, exponent) in found.ok_or_else(too_large)? {
        let factor = from_integers(factor, Integer::ONE);
        for _ in 0..exponent.to_usize().unwrap_or(0) / 2 {
            control.check()?;
            root = ring.mul(&root, &factor);
        }
    }
    Ok(root)
}

/// The monic greatest common divisor of two non-zero polynomials.
pub(super) fn gcd(
    field: &Parametric,
    a: &[Value],
    b: &[Value],
    control: &Control,
) -> Result<Vec<Value>, FieldError> {
    let rows = [a, b].map(|f| field.clear_denominators(f));
    if !field.ring.is_over_rationals() {
        return interpolated_gcd(field, [a, b], &rows, control);
    }
    let ([a, b], variables) = (rows.map(|f| flatten(&f)), field.ring.variables + 1);
    let long = may_be_long(&a) || may_be_long(&b);
    let found = detached::run(long, control, move || Context::new(variables).gcd(&a, &b))?;
    let [gcd, ..] = found.ok_or_else(too_large)?;
    Ok(unflatten(field, gcd))
}

/// Brown's algorithm (1971) over `K(t)`. At a point where the first polynomial keeps its degree,
/// the gcd has at least the true degree; so a common divisor of that degree is the greatest.
fn interpolated_gcd(
    field: &Parametric,
    inputs: [&[Value]; 2],
    rows: &[Vec<Terms>; 2],
    control: &Control,
) -> Result<Vec<Value>, FieldError> {
    let (ring, k) = (&field.ring, field.ring.k());
    if rows
        .iter()
        .flatten()
        .any(|row| total_degree(row) >> 24 != 0)
    {
        return Err(too_large());
    }
    let [a, b] = rows
        .each_ref()
        .map(|f| f.iter().map(|row| ring.to_dense(row)).collect::<Vec<_>>());
    // The interpolant of the gcd times lc(a) so far, and the polynomial that vanishes at the points.
    let (mut known, mut nodes) = (Vec::<Vec<Value>>::new(), vec![k.one()]);
    for point in 0_u64.. {
        control.check()?;
        let point = k.integer(&point.into());
        let at = |row: &Vec<Value>| dense::evaluate(k, row, &point);
        let [u, mut v] = [&a, &b].map(|f| f.iter().map(at).collect::<Vec<_>>());
        dense::trim(k, &mut v);
        let leading = &u[u.len() - 1];
        if k.is_zero(leading) || v.is_empty() {
            continue;
        }
        let image = k.gcd_polynomials(&u, &v, control)?;
        if image.len() == 1 {
            return Ok(vec![field.one()]);
        } else if known.is_empty() || image.len() < known.len() {
            (known, nodes) = (vec![Vec::new(); image.len()], vec![k.one()]);
        } else if image.len() > known.len() {
            continue;
        }
        let weight = k.inverse(&at(&nodes)).ok_or(FieldError::DivisionByZero)?;
        let mut changed = false;
        for (row, value) in known.iter_mut().zip(&image) {
            let error = k.sub(&k.mul(value, leading), &at(row));
            changed |= !k.is_zero(&error);
            *row = dense::add(k, row, &dense::scale(k, &nodes, &k.mul(&error, &weight)));
        }
        nodes = dense::mul(k, &nodes, &[k.neg(&point), k.one()]);
        if !changed {
            let rows: Vec<_> = known
                .iter()
                .map(|row| ring.to_sparse(row.clone()))
                .collect();
            let candidate = monic(field, &rows);
            let divides = |f| dense::divides(field, &candidate, f, control);
            if divides(inputs[0])? && divides(inputs[1])? {
                return Ok(candidate);
            }
        }
    }
    Err(too_large())
}
