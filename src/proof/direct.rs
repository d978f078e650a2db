//! Stauduhar's criterion (1973, Theorem 5): a simple root of the resolvent in the base field.

use galois_fields::local::Bound;

use super::{Costs, Verdict};
use crate::Result;
use crate::context::Context;
use crate::descent::Edge;
use crate::roots::{Evaluator, Roots, invariant_bound, values_on_cosets};

/// No transversal longer than this is built.
const MAX_INDEX: f64 = 1e6;

pub(super) fn cost(edge: &Edge, bound: Bound, costs: &Costs, context: &Context) -> Result<f64> {
    let index = edge.index().to_f64();
    if index > MAX_INDEX {
        return Ok(f64::INFINITY);
    }
    let program = &edge.invariant(context)?.program;
    let products = program.multiplications() as f64 + program.additions() as f64 / 16.0;
    let one_value = (products + costs.lifting()) * costs.product(bound, index);
    Ok(one_value + index * (products * costs.product + edge.cost_of_coset()))
}

pub(super) fn prove(edge: &Edge, roots: &Roots, context: &Context) -> Result<Verdict> {
    let control = &context.control;
    let program = &edge.invariant(context)?.program;
    let (index, identity) = (edge.index().to_f64(), edge.group().identity());

    // Distinct among the short cosets would prove nothing: Frobenius may move a coset whose value
    // is the same.
    let values = roots.values(roots.separating_precision(index), control)?;
    let value = Evaluator::new(program, &values)
        .at(&identity, control)?
        .to_vec();
    let others = &edge.transversal(context)?[1..];
    let ring = values.ring();
    let coincides = |other: &[u64]| !ring.differ(other, &value);
    if !values_on_cosets(program, &values, others, coincides, control)?.is_empty() {
        return Ok(Verdict::Collision);
    }

    let bound = invariant_bound(program, roots);
    let rational = roots.prove_rational(
        bound,
        index,
        |_| bound,
        |values| {
            Ok(Evaluator::new(program, values)
                .at(&identity, control)?
                .to_vec())
        },
        control,
    )?;
    Ok(rational.verdict("a simple root of the resolvent lies in the base field"))
}
