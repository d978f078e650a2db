//! Stauduhar's criterion (1973, Theorem 5): a simple root of the resolvent in the base field.

use std::borrow::Cow;

use galois_fields::local::{Bound, Precision};
use galois_groups::Permutation;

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
    let bound = invariant_bound(program, roots);
    let mut others = Cow::Borrowed(&edge.transversal(context)?[1..]);
    let coinciding = |precision, others: &[Permutation]| {
        let values = roots.values(precision, control)?;
        let mut evaluator = Evaluator::new(program, &values);
        let value = evaluator.at(&identity, control)?;
        let coincides = |other: &[u64]| !values.ring().differ(other, value);
        values_on_cosets(program, &values, others, coincides, control)
    };
    // Values that differ at any precision are different, and the sieve's is at hand.
    let (enough, width) = (roots.separating_precision(index), |p| {
        roots.splitting.width(p)
    });
    let mut first = roots.simplest().separating_precision(index);
    if width(Precision::Sieve(bound)) < width(first) {
        first = Precision::Sieve(bound);
    }
    if width(first) < width(enough) {
        let left = coinciding(first, &others)?;
        others = left.iter().map(|(i, _)| others[*i].clone()).collect();
    }
    if !others.is_empty() && !coinciding(enough, &others)?.is_empty() {
        return Ok(Verdict::Collision);
    }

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
