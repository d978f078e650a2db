//! Removing repeated roots from resolvents.
//!
//! A shift of the roots suffices for products, since the polynomials Π(c + x_i) in c differ for
//! different sets; likewise a change of multiplier for sequences and composita. Over an infinite
//! field all but finitely many c succeed, and the coefficients stay small. Sums need Tschirnhaus
//! transformations of higher degree.

use galois_fields::{Control, Element, Field, Polynomial};
use rand::Rng;

use super::{ResolventKind, resolvent, scale_roots, transform, twist};
use crate::{Error, Result};

/// A finite field may have too few elements for any attempt to succeed.
const ATTEMPTS_OVER_FINITE_FIELDS: u64 = 200;

/// What is free in a resolvent.
pub struct Choice {
    /// The polynomial that is applied to each root first.
    pub transformation: Polynomial,
    pub multiplier: Element,
}

pub fn is_separable(f: &Polynomial, control: &Control) -> Result<bool> {
    Ok(f.gcd(&f.derivative(), control)?.degree() == 0)
}

/// The characteristic of a finite field, unless it is past 2^64 and so as good as infinite.
fn finite_characteristic(field: &Field) -> Option<u64> {
    let p = field.characteristic().to_u64()?;
    (p > 0 && field.small_integer(p).is_zero()).then_some(p)
}

/// Integral elements, which are distinct until the field has no more.
fn element(field: &Field, index: u64) -> Element {
    let names = field.generator_names();
    let generator = names.first().and_then(|name| field.generator(name).ok());
    match (finite_characteristic(field), generator) {
        (Some(p), Some(w)) if index >= p => {
            field.integer(index % p) + w * element(field, index / p)
        }
        _ => field.small_integer(index),
    }
}

impl Choice {
    /// The first attempt leaves the roots as they are.
    pub fn new(f: &Polynomial, kind: &ResolventKind, attempt: u64, control: &Control) -> Self {
        let (field, x) = (f.field(), f.field().variable());
        let is_additive = matches!(kind, ResolventKind::Sums(_) | ResolventKind::Differences);
        let general = attempt > 0 && (is_additive || finite_characteristic(field).is_some());
        let transformation = match kind {
            _ if general => {
                let mut rng = control.rng(attempt);
                let degree = (2 + attempt as usize / 2).min(f.degree().max(2) - 1);
                let lower = (0..degree).map(|_| element(field, rng.random_range(0..2 + attempt)));
                field.polynomial(lower.chain([field.one()]))
            }
            ResolventKind::Products(_) | ResolventKind::Halves => x + element(field, attempt),
            _ => x,
        };
        let multiplier = match kind {
            ResolventKind::Sequences => element(field, attempt + 2),
            _ => element(field, attempt + 1),
        };
        Self {
            transformation,
            multiplier,
        }
    }

    pub fn resolvent(
        &self,
        f: &Polynomial,
        kind: &ResolventKind,
        control: &Control,
    ) -> Result<Polynomial> {
        let transformed = transform(f, &self.transformation, control)?;
        resolvent(&transformed, kind, &self.multiplier, control)
    }
}

/// The first separable polynomial that `attempt` gives, with what goes with it.
fn first_separable<T>(
    field: &Field,
    attempt: impl Fn(u64) -> Result<(Polynomial, T)>,
    control: &Control,
) -> Result<(Polynomial, T)> {
    let attempts = finite_characteristic(field).map_or(u64::MAX, |_| ATTEMPTS_OVER_FINITE_FIELDS);
    for number in 0..attempts {
        control.check()?;
        let found = attempt(number)?;
        if is_separable(&found.0, control)? {
            return Ok(found);
        }
    }
    Err(Error::Limit(format!(
        "no transformation was found that separates the roots of this resolvent over {field}"
    )))
}

/// A resolvent without repeated roots. The polynomials given must have none.
pub fn separable_resolvent(
    f: &Polynomial,
    kind: &ResolventKind,
    control: &Control,
) -> Result<(Polynomial, Choice)> {
    let attempt = |number| {
        let choice = Choice::new(f, kind, number, control);
        Ok((choice.resolvent(f, kind, control)?, choice))
    };
    first_separable(f.field(), attempt, control)
}

/// A twist without repeated roots, and the rescaled quadratic that gave it.
pub fn separable_twist(
    f: &Polynomial,
    quadratic: &Polynomial,
    control: &Control,
) -> Result<(Polynomial, Polynomial)> {
    let attempt = |number| {
        let quadratic = scale_roots(quadratic, &element(f.field(), number + 1));
        Ok((twist(f, &quadratic, control)?, quadratic))
    };
    first_separable(f.field(), attempt, control)
}
