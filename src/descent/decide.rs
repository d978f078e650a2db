//! One step of Stauduhar's descent: does a conjugate of this maximal subgroup contain the group?

use galois_fields::local::Precision;
use galois_groups::Permutation;

use super::Edge;
use crate::context::Context;
use crate::proof::{self, Costs, Deferred, Verdict};
use crate::roots::{Roots, invariant_bound, values_on_cosets};
use crate::{Error, Outcome, Result, Step};

/// A proof dearer than this many nanoseconds waits until a second transformation has agreed.
const CONFIRM_FIRST: f64 = 2e7;

/// That agreement costs about this many values at the sieve's precision, so a cheaper proof goes first.
const CONFIRMATION: f64 = 20.0;

/// From this index on, the precision that a lower transformation may save outweighs its collisions.
const FRESH_START: u32 = 24;

/// A proof dearer than this many nanoseconds may wait for the end of the descent.
const DEFER: f64 = 3e8;

/// Finds a τ such that the Galois group lies in τ⁻¹Hτ, or proves that there is none.
///
/// If there is room in `deferred`, a dear proof is left there for the caller to settle.
pub(crate) fn decide(
    edge: &Edge,
    deferred: Option<&mut Option<Deferred>>,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Option<Permutation>> {
    let candidates = edge.candidates(&roots.frobenius, context)?;
    decide_among(edge, candidates, deferred, roots, context)
}

/// Whether the Galois group lies in H itself, for a normal subgroup H or a normal Galois group.
pub(crate) fn contains_group(
    edge: &Edge,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<bool> {
    Ok(decide_among(edge, vec![edge.group().identity()], None, roots, context)?.is_some())
}

fn decide_among(
    edge: &Edge,
    mut candidates: Vec<Permutation>,
    deferred: Option<&mut Option<Deferred>>,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Option<Permutation>> {
    let mut step = Step::new(
        edge.subgroup(),
        edge.index().clone(),
        Outcome::Excluded,
        "no conjugate contains Frobenius",
    );
    if *edge.index() >= FRESH_START {
        *roots = roots.simplest();
    }
    step.cosets = Some(candidates.len());
    let taken = search(edge, &mut candidates, deferred, roots, &mut step, context)?;
    step.tschirnhaus = step.invariant.and(roots.tschirnhaus.degree());
    context.record(step);
    Ok(taken)
}

fn search(
    edge: &Edge,
    candidates: &mut Vec<Permutation>,
    mut deferred: Option<&mut Option<Deferred>>,
    roots: &mut Roots,
    step: &mut Step,
    context: &Context,
) -> Result<Option<Permutation>> {
    let control = &context.control;
    let mut confirmed = false;
    while !candidates.is_empty() {
        let invariant = edge.invariant(context)?;
        step.invariant = Some(invariant.kind);
        step.reason = "no value of the invariant lies in the base field";

        // Reject cheaply. A coset that contains the group passes under every transformation.
        let bound = invariant_bound(&invariant.program, roots);
        let values = roots.values(Precision::Sieve(bound), control)?;
        step.precision = Some(values.approximation.precision());
        let passes = |value: &[u64]| values.approximation.may_be_rational(value, bound);
        let passed = values_on_cosets(&invariant.program, &values, candidates, passes, control)?;
        *candidates = passed.iter().map(|(i, _)| candidates[*i].clone()).collect();
        if candidates.is_empty() {
            break;
        }

        // A value that another coset shares may be rational by symmetry alone.
        let is_simple = |&i: &usize| {
            let differs = |j: usize| values.ring().differ(&passed[i].1, &passed[j].1);
            (0..passed.len()).all(|j| i == j || differs(j))
        };
        let Some(chosen) = (0..passed.len().min(64)).find(is_simple) else {
            roots.transform(control)?;
            continue;
        };
        let tau = candidates[chosen].clone();

        // Confirm dearly.
        let costs = Costs::new(roots, values.ring());
        let argument = proof::choose(edge, bound, &costs, context)?;
        let dear = CONFIRM_FIRST.max(CONFIRMATION * costs.of_one_value(&invariant.program));
        if !confirmed && argument.as_ref().is_none_or(|(_, cost)| *cost > dear) {
            confirmed = survives_transformations(edge, &tau, roots, context)?;
            if !confirmed {
                candidates.remove(chosen);
                continue;
            }
        }
        let verdict = match (argument, &mut deferred) {
            (argument, Some(slot))
                if argument
                    .as_ref()
                    .is_none_or(|(_, cost)| *cost > DEFER.max(dear)) =>
            {
                **slot = Some(Deferred {
                    tau: tau.clone(),
                    argument,
                    step: context.steps.len(),
                });
                return Ok(Some(assume(step, tau)));
            }
            (Some((argument, _)), _) => proof::prove(&argument, edge, &tau, roots, context),
            (None, _) => return Ok(Some(assume(step, tau))),
        };
        match verdict {
            Ok(Verdict::Proven { reason, precision }) => {
                (step.outcome, step.reason) = (Outcome::Taken, reason);
                step.precision = Some(precision);
                return Ok(Some(tau));
            }
            Ok(Verdict::Refuted { precision }) => {
                step.precision = Some(precision);
                candidates.remove(chosen);
                confirmed = false;
            }
            Ok(Verdict::Collision) => roots.transform(control)?,
            Err(Error::Limit(_)) if survives_transformations(edge, &tau, roots, context)? => {
                return Ok(Some(assume(step, tau)));
            }
            Err(Error::Limit(_)) => drop(candidates.remove(chosen)),
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}

fn assume(step: &mut Step, tau: Permutation) -> Permutation {
    step.outcome = Outcome::Assumed;
    step.reason = "the value is rational at low precision; the proof was not carried out";
    tau
}

/// False only if τ⁻¹Hτ certainly does not contain the group. The transformations are thrown away
/// afterwards, since they would raise the precision of the proof.
fn survives_transformations(
    edge: &Edge,
    tau: &Permutation,
    roots: &Roots,
    context: &Context,
) -> Result<bool> {
    let control = &context.control;
    let program = &edge.invariant(context)?.program;
    let mut roots = roots.clone();
    for _ in 0..3 {
        roots.transform(control)?;
        let bound = invariant_bound(program, &roots);
        let values = roots.values(Precision::Sieve(bound), control)?;
        let passes = |value: &[u64]| values.approximation.may_be_rational(value, bound);
        let cosets = std::slice::from_ref(tau);
        if values_on_cosets(program, &values, cosets, passes, control)?.is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}
