//! The Galois group up to conjugacy, from the factors of absolute resolvents.
//!
//! The candidates are all the groups that it could be. Cycle types of Frobenius elements exclude
//! some. Then each test is an invariant of the group that can be read off from exact polynomials,
//! and the candidates that predict another result are ruled out, until one is left.

mod irreducible;
mod probe;
mod reducible;
mod table;

use galois_fields::{Control, Polynomial};
use galois_groups::PermutationGroup;

use crate::context::Context;
use crate::descent::Transitive;
use crate::splitting_field::SplittingField;
use crate::{Error, Outcome, Result, Step};

/// The highest degree of an irreducible polynomial.
const MAX_IRREDUCIBLE: usize = 11;
/// The highest total degree of several distinct factors that are not linear.
const MAX_REDUCIBLE: usize = 7;

/// The group of each non-linear factor, and that of their product.
pub(crate) fn groups_by_resolvents(
    factors: &[(Polynomial, usize)],
    field: &SplittingField,
    context: &mut Context,
) -> Result<(Vec<Transitive>, PermutationGroup)> {
    let nonlinear = factors.iter().filter(|(f, _)| f.degree() > 1);
    let factors: Result<Vec<_>, _> = nonlinear.map(|(f, _)| f.monic()).collect();
    let factors = factors?;
    let degree: usize = field.degrees().iter().sum();
    if degree > MAX_IRREDUCIBLE || (degree > MAX_REDUCIBLE && factors.len() > 1) {
        return Err(Error::Limit(format!(
            "resolvents cover one factor of degree up to {MAX_IRREDUCIBLE}, or several of total \
             degree up to {MAX_REDUCIBLE}, besides linear and repeated ones; use the descent"
        )));
    }
    let (mut survey, mut groups) = (field.survey(), Vec::new());
    for (number, f) in factors.iter().enumerate() {
        groups.push(irreducible::identify(f, &mut survey, number, context)?);
    }
    let joined = match &groups[..] {
        [only] => only.group.clone(),
        _ => reducible::join(&factors, &groups, &survey.places, context)?,
    };
    Ok((groups, joined))
}

/// The irreducible factors of a separable polynomial, by ascending degree.
fn irreducible_factors(f: &Polynomial, control: &Control) -> Result<Vec<Polynomial>> {
    let factors = f.factor(control)?.into_iter();
    Ok(factors.map(|factor| factor.polynomial).collect())
}

/// Their degrees, which are the lengths of the orbits of the Galois group on its roots.
fn partition(f: &Polynomial, control: &Control) -> Result<Vec<usize>> {
    let factors = irreducible_factors(f, control)?;
    Ok(factors.iter().map(Polynomial::degree).collect())
}

/// What became of a candidate among the subgroups of `top`.
fn verdict(
    top: &PermutationGroup,
    group: &PermutationGroup,
    outcome: Outcome,
    reason: &'static str,
) -> Step {
    Step::new(group, top.order().clone() / group.order(), outcome, reason)
}

const BY_CYCLE_TYPES: &str = "it lacks the cycle type of a Frobenius element";
const LAST: &str = "it is the only candidate left";

fn no_candidate() -> Error {
    Error::internal("no group has the resolvents of this polynomial")
}
