//! Fields and polynomials built from the roots and the group.

mod action;
mod fixed_field;
mod subfields;
mod tower;

use galois_fields::local::{Bound, Precision};
use galois_fields::{Element, Polynomial};
use galois_groups::PermutationGroup;

pub use fixed_field::MAX_FIELD_DEGREE;
pub use subfields::Subfield;
pub use tower::{MAX_TOWER_DEGREE, TowerLevel};

use crate::context::Context;
use crate::roots::{Roots, Values, element, polynomial_with_roots};
use crate::{Error, GaloisGroup, Result};

impl GaloisGroup {
    /// The points that are one copy of the roots of the non-linear factors. The group acts
    /// faithfully on them.
    fn distinct_points(&self) -> Vec<usize> {
        let factors = self
            .factors()
            .iter()
            .filter(|f| f.polynomial().degree() > 1);
        factors
            .flat_map(|f| f.points().take(f.polynomial().degree()))
            .collect()
    }

    /// Those roots, and the group on them; `None` if the polynomial splits.
    fn distinct_roots(&self, context: &Context) -> Result<Option<(Roots, PermutationGroup)>> {
        if !self.is_on_roots() {
            let message =
                "this answer gives the group only up to conjugacy; use the descent to build fields";
            return Err(Error::Unsupported(message.into()));
        }
        let Some(field) = &self.splitting_field else {
            return Ok(None);
        };
        let mut roots = field.roots(&context.control)?;
        if field.is_finite() {
            roots.tschirnhaus.integers =
                context.field.characteristic().to_u64().unwrap_or(u64::MAX);
        }
        Ok(Some((
            roots,
            self.group().restrict(&self.distinct_points()),
        )))
    }
}

/// Over Q, the integer nearest to the mean of the roots of a monic polynomial; else zero. Shifting
/// by it undoes most of the growth that a Tschirnhaus transformation causes.
fn centre(polynomial: &Polynomial) -> Element {
    let (field, degree) = (polynomial.field(), polynomial.degree());
    match polynomial.coefficient(degree - 1).as_rational() {
        Some(minus_trace) => -field.integer(
            (minus_trace.clone() / degree as u64)
                .round()
                .into_numer_denom()
                .0,
        ),
        None => field.zero(),
    }
}

/// The polynomial whose roots are smaller by `shift`.
fn shifted(polynomial: &Polynomial, shift: &Element) -> Polynomial {
    let field = polynomial.field();
    polynomial.compose(&field.polynomial([shift.clone(), field.one()]))
}

/// The exact elements behind a vector of values that are integers of the base field within `bound`.
fn recognise_all(values: &Values, vector: &[u64], bound: Bound) -> Result<Vec<Element>> {
    let recognise = |value| values.approximation.recognise(value, bound);
    let exact: Option<_> = vector
        .chunks_exact(values.ring().width())
        .map(recognise)
        .collect();
    exact.ok_or_else(|| Error::internal("an invariant of the group is not in the base field"))
}

/// The polynomial over the base field whose roots are the `count` conjugates that `conjugates`
/// computes, each within `bound`; `None` if two of them coincide.
pub(crate) fn minimal_polynomial(
    roots: &Roots,
    count: usize,
    bound: Bound,
    conjugates: impl Fn(&Values) -> Result<Vec<u64>>,
    context: &Context,
) -> Result<Option<Polynomial>> {
    let control = &context.control;
    let values = roots.values(roots.separating_precision((count * count) as f64), control)?;
    let (ring, vector) = (values.ring(), conjugates(&values)?);
    let value = |i: usize| element(&vector, ring.width(), i);
    // The group permutes the conjugates transitively, so it suffices that the first is simple.
    if !(1..count).all(|i| ring.differ(value(0), value(i))) {
        return Ok(None);
    }
    let bound = (bound + Bound::ONE).pow(count as f64);
    let values = roots.values(Precision::Recognition(bound), control)?;
    let product = polynomial_with_roots(values.ring(), &conjugates(&values)?, &[], control)?;
    Ok(Some(
        context
            .field
            .polynomial(recognise_all(&values, &product, bound)?),
    ))
}

/// The polynomial of the values of the points, on which the group is transitive, after a
/// transformation that makes them distinct.
pub(crate) fn polynomial_of_points(roots: &mut Roots, context: &Context) -> Result<Polynomial> {
    loop {
        let points = |values: &Values| Ok(values.points.clone());
        match minimal_polynomial(roots, roots.len(), roots.point_bound(0), points, context)? {
            Some(polynomial) => return Ok(polynomial),
            None => roots.transform(&context.control)?,
        }
    }
}
