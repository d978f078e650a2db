//! The branch locus of a polynomial with parameters, computed exactly.

use rug::Integer;

use super::cleared::Cleared;
use super::divisors::{flatten, may_be_long, too_large};
use super::order::Order;
use super::place::Point;
use super::terms::{ParameterRing, Terms, from_integers, to_integers, total_degree};
use crate::flint::detached;
use crate::flint::multivariate::Context;
use crate::modular::{self, Bivariate};
use crate::polynomial::dense;
use crate::{Control, FieldError};

/// `Res(f, f')`, which is the leading coefficient times the discriminant, up to sign.
pub(super) fn resultant(
    ring: &ParameterRing,
    order: &Order,
    f: &Cleared,
    control: &Control,
) -> Result<Terms, FieldError> {
    let derivative = f.derivative(ring);
    if ring.variables == 1 {
        let [f, g] = [&f.0, &derivative].map(|rows| bivariate(order, rows));
        let resultant = modular::resultant(&order.modulus, &f, &g, control)?;
        let coefficients = resultant
            .chunks_exact(order.degree())
            .map(|c| order.element(ring, c));
        return Ok(ring.to_sparse(coefficients.collect()));
    }
    let (f, g, variables) = (flatten(&f.0), flatten(&derivative), ring.variables + 1);
    let long = variables > 4 || may_be_long(&f);
    let found = detached::run(long, control, move || {
        Context::new(variables).resultant(&f, &g)
    })?;
    let mut terms = from_integers(found.ok_or_else(too_large)?, Integer::ONE);
    for term in &mut terms {
        term.0.remove(0);
    }
    Ok(terms)
}

/// The resultant up to a constant, if a count shows that the discriminant vanishes only at 0, 1
/// and infinity, as it does for a Belyi map. That costs three gcds in place of a resultant.
///
/// If `f` is linear in `t`, its discriminant is a form of degree `2n - 2`. At a point
/// where `f` has only `n - k` distinct roots on the projective line, it vanishes to order at least
/// `k`, the corank of Bézout's matrix. If these add up to the degree, there is no other zero.
pub(super) fn three_point_resultant(
    ring: &ParameterRing,
    f: &Cleared,
    control: &Control,
) -> Result<Option<Terms>, FieldError> {
    let (k, n) = (ring.k(), f.degree());
    if ring.variables > 1 || f.0.iter().any(|row| total_degree(row) > 1) {
        return Ok(None);
    }
    let part = |exponent: u64| {
        let term = |row: &Terms| {
            row.iter()
                .find(|term| term.0[0] == exponent)
                .map(|term| term.1.clone())
        };
        let mut part: Vec<_> =
            f.0.iter()
                .map(|row| term(row).unwrap_or_else(|| k.zero()))
                .collect();
        dense::trim(k, &mut part);
        part
    };
    let (at_zero, at_infinity) = (part(0), part(1));
    let at_one = dense::add(k, &at_zero, &at_infinity);
    let mut orders = Vec::new();
    for fibre in [at_zero, at_one, at_infinity] {
        let repeated = match fibre.len() {
            0 => return Ok(None),
            1 => 0,
            _ => {
                k.gcd_polynomials(&fibre, &dense::derivative(k, &fibre), control)?
                    .len()
                    - 1
            }
        };
        orders.push(repeated + n.saturating_sub(fibre.len()));
    }
    if orders.iter().sum::<usize>() != 2 * n - 2 {
        return Ok(None);
    }
    let mut shape = vec![k.zero(); orders[0]];
    shape.push(k.one());
    for _ in 0..orders[1] {
        shape = dense::mul(k, &shape, &[k.neg(&k.one()), k.one()]);
    }
    Ok(Some(ring.mul(&ring.to_sparse(shape), f.leading())))
}

fn bivariate(order: &Order, rows: &[Terms]) -> Bivariate {
    let d = order.degree();
    let dense = |row: &Terms| {
        let length = row.first().map_or(0, |top| top.0[0] as usize + 1);
        let mut integers = vec![Integer::ZERO; length * d];
        for (monomial, constant) in row {
            for (slot, c) in integers[monomial[0] as usize * d..]
                .iter_mut()
                .zip(order.coordinates(constant))
            {
                *slot = c.into_numer_denom().0;
            }
        }
        integers
    };
    rows.iter().map(dense).collect()
}

/// A non-zero polynomial in the parameters, and what its multiplicities say.
pub(super) struct Divisor {
    terms: Terms,
    /// The total degree of the squarefree part.
    reduced_degree: u64,
    /// Whether the polynomial is a constant times a square.
    pub(super) is_double: bool,
}

impl Divisor {
    pub(super) fn new(
        ring: &ParameterRing,
        terms: Terms,
        control: &Control,
    ) -> Result<Self, FieldError> {
        if ring.is_over_rationals() {
            let (flat, variables) = (to_integers(&terms).0, ring.variables);
            let long = flat.len() > 200 || total_degree(&flat) > 200;
            let job = move || Context::new(variables).squarefree_factors(&flat);
            let factors = detached::run(long, control, job)?.ok_or_else(too_large)?;
            return Ok(Self {
                terms,
                reduced_degree: factors.iter().map(|factor| total_degree(&factor.0)).sum(),
                is_double: factors.iter().all(|factor| factor.1.is_even()),
            });
        }
        // Entry k counts the roots of multiplicity above k.
        let (k, mut rest, mut counts) = (ring.k(), ring.to_dense(&terms), Vec::new());
        if rest.len() > 1 {
            // Only the first gcd is large; the others are with the squarefree part (Musser 1971).
            let mut whole = rest;
            rest = k.gcd_polynomials(&whole, &dense::derivative(k, &whole), control)?;
            let mut roots = dense::divide(k, &mut whole, &rest, control)?;
            counts.push(roots.len() as u64 - 1);
            while rest.len() > 1 {
                roots = k.gcd_polynomials(&roots, &rest, control)?;
                rest = dense::divide(k, &mut rest, &roots, control)?;
                counts.push(roots.len() as u64 - 1);
            }
        }
        Ok(Self {
            terms,
            reduced_degree: counts.first().copied().unwrap_or(0),
            is_double: counts.chunks(2).all(|pair| pair.get(1) == Some(&pair[0])),
        })
    }

    /// Whether the polynomial keeps, on the line and modulo the prime, both its total degree and
    /// as many distinct roots as its squarefree part has degree.
    ///
    /// Restriction and reduction can only merge roots, and the gcd with the derivative can only
    /// undercount them. So equality shows that neither step lost or merged any.
    pub(super) fn has_good_reduction(
        &self,
        point: &Point,
        control: &Control,
    ) -> Result<bool, FieldError> {
        let p = &point.p;
        let Some(line) = point.restrict(&self.terms, control)? else {
            return Ok(false);
        };
        let degree = total_degree(&self.terms);
        if line.len() as u64 != degree + 1 || degree.is_multiple_of(p.value()) {
            return Ok(line.len() == 1 && degree == 0);
        }
        let derivative = (1..line.len())
            .map(|i| p.mul(line[i], p.reduce(i as u64)))
            .collect();
        Ok(degree - modular::gcd_degree(p, line, derivative) as u64 == self.reduced_degree)
    }
}
