//! Stauduhar's criterion (1973, Theorem 5): a simple root of the resolvent in the base field.

use galois_fields::Control;
use galois_fields::local::{Bound, Precision};
use galois_groups::Permutation;
use galois_invariants::Program;

use super::{Costs, Verdict};
use crate::Result;
use crate::context::Context;
use crate::descent::Edge;
use crate::roots::{Evaluator, Roots, Values, invariant_bound, values_on_cosets};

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

/// The roots at one precision, with the invariant's value on H.
struct Reference {
    values: Values,
    value: Vec<u64>,
}

impl Reference {
    fn new(
        program: &Program,
        roots: &Roots,
        precision: Precision,
        control: &Control,
    ) -> Result<Self> {
        let values = roots.values(precision, control)?;
        let identity = Permutation::identity(roots.len());
        let value = Evaluator::new(program, &values)
            .at(&identity, control)?
            .to_vec();
        Ok(Self { values, value })
    }

    /// The cosets whose values do not differ from that one.
    fn coinciding(
        &self,
        program: &Program,
        cosets: &[Permutation],
        control: &Control,
    ) -> Result<Vec<Permutation>> {
        let coincides = |other: &[u64]| !self.values.ring().differ(other, &self.value);
        let found = values_on_cosets(program, &self.values, cosets, coincides, control)?;
        Ok(found.iter().map(|(i, _)| cosets[*i].clone()).collect())
    }
}

/// True only if the invariant's value on H differs from its value on each of these cosets.
fn is_simple(
    program: &Program,
    bound: Bound,
    others: &[Permutation],
    roots: &Roots,
    control: &Control,
) -> Result<bool> {
    // Values that differ at any precision are different, so few cosets need more than the least.
    let index = (others.len() + 1) as f64;
    let width = |precision: &Precision| roots.splitting.width(*precision);
    let enough = roots.separating_precision(index);
    let cheap = [
        roots.simplest().separating_precision(index),
        Precision::Sieve(bound),
    ];
    let least = cheap
        .into_iter()
        .fold(enough, |a, b| if width(&b) < width(&a) { b } else { a });
    let (low, mut high) = (Reference::new(program, roots, least, control)?, None);
    // An invariant that degenerates mostly does so on every coset, which the first will show.
    let (first, rest) = others.split_at(others.len().min(1));
    for cosets in [first, rest] {
        for coset in low.coinciding(program, cosets, control)? {
            let high = match &high {
                _ if least == enough => return Ok(false),
                Some(high) => high,
                None => high.insert(Reference::new(program, roots, enough, control)?),
            };
            if !high.coinciding(program, &[coset], control)?.is_empty() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

pub(super) fn prove(edge: &Edge, roots: &Roots, context: &Context) -> Result<Verdict> {
    let control = &context.control;
    let program = &edge.invariant(context)?.program;
    let (index, identity) = (edge.index().to_f64(), edge.group().identity());

    // Distinct among the short cosets would prove nothing: Frobenius may move a coset whose value
    // is the same.
    let bound = invariant_bound(program, roots);
    if !is_simple(
        program,
        bound,
        &edge.transversal(context)?[1..],
        roots,
        control,
    )? {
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
