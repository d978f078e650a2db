//! The record of a descent.

use std::time::Duration;

use galois_groups::{PermutationGroup, Stop, TransitiveLabel, transitive_label};
use rug::Integer;

/// What became of a group in the descent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The group is proven to contain the Galois group, and a descent starts from it.
    Start,
    /// A conjugate of this subgroup is proven to contain the Galois group.
    Taken,
    /// A conjugate of this subgroup appears to contain the Galois group; the proof is open.
    Assumed,
    /// No conjugate of this subgroup contains the Galois group.
    Excluded,
    /// This candidate of the method of resolvents is not the Galois group, though it may contain it.
    RuledOut,
}

/// One line of the descent: a group, and why it was taken or excluded.
///
/// The group is given up to conjugacy. It acts on the roots of one factor, of several, or on the
/// blocks of a subfield, as the preceding [`Outcome::Start`] says.
///
/// ```
/// use galois_engine::{Field, Outcome, galois_group};
///
/// let galois = galois_group(&Field::rationals().parse("x^5 - 2")?)?;
/// let step = galois.steps().iter().find(|s| s.outcome() == Outcome::Taken).unwrap();
/// assert_eq!(*step.index(), 6);
/// # Ok::<(), galois_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Step {
    pub(crate) group: PermutationGroup,
    pub(crate) index: Integer,
    pub(crate) outcome: Outcome,
    pub(crate) reason: &'static str,
    pub(crate) invariant: Option<&'static str>,
    pub(crate) precision: Option<u64>,
    pub(crate) cosets: Option<usize>,
    pub(crate) tschirnhaus: Option<usize>,
    pub(crate) elapsed: Duration,
}

impl Step {
    pub(crate) fn new(
        group: &PermutationGroup,
        index: Integer,
        outcome: Outcome,
        reason: &'static str,
    ) -> Self {
        Self {
            group: group.clone(),
            index,
            outcome,
            reason,
            invariant: None,
            precision: None,
            cosets: None,
            tschirnhaus: None,
            elapsed: Duration::ZERO,
        }
    }

    /// The starting group or the subgroup.
    pub fn group(&self) -> &PermutationGroup {
        &self.group
    }

    /// Its label nTk, if it is transitive and of degree at most 31. This is computed on each call.
    pub fn label(&self) -> Option<TransitiveLabel> {
        transitive_label(&self.group, &Stop::never()).ok().flatten()
    }

    /// Its index in the group before it; 1 for a starting group.
    pub fn index(&self) -> &Integer {
        &self.index
    }

    /// Whether it was taken or excluded.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The argument, in words meant for people.
    pub fn reason(&self) -> &str {
        self.reason
    }

    /// The kind of relative invariant, if one was evaluated.
    pub fn invariant(&self) -> Option<&str> {
        self.invariant
    }

    /// The precision that decided the step: a power of the prime, or bits for complex roots.
    pub fn precision(&self) -> Option<u64> {
        self.precision
    }

    /// The time from the step before, or from the start, to this one.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The number of cosets that were candidates.
    pub fn cosets(&self) -> Option<usize> {
        self.cosets
    }

    /// The degree of the Tschirnhaus transformation, if the roots needed one.
    pub fn tschirnhaus_degree(&self) -> Option<usize> {
        self.tschirnhaus
    }
}
