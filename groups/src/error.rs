//! The ways in which a computation with groups can fail.

/// Why a computation with permutation groups gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GroupError {
    /// The deadline passed.
    #[error("the deadline passed")]
    Timeout,
    /// The caller cancelled the computation.
    #[error("the computation was cancelled")]
    Cancelled,
    /// The answer, or the work for it, is too large.
    #[error("out of reach: {0}")]
    Limit(String),
    /// A composition factor is not in the table of simple groups.
    #[error("the maximal subgroups of {0} are not tabulated")]
    UnknownSimpleGroup(String),
    /// The images or cycles given describe no permutation.
    #[error("not a permutation: {0}")]
    NotAPermutation(String),
    /// Two objects act on different numbers of points.
    #[error("expected degree {expected}, found degree {found}")]
    DegreeMismatch {
        /// The degree that the operation needs.
        expected: usize,
        /// The degree that it was given.
        found: usize,
    },
    /// A group that must lie in another does not.
    #[error("not a subgroup")]
    NotASubgroup,
    /// A permutation that must lie in a group does not.
    #[error("the permutation is not in the group")]
    NotAnElement,
    /// Any other broken precondition.
    #[error("invalid input: {0}")]
    InvalidInput(String),
}

pub(crate) fn check_degree(expected: usize, found: usize) -> Result<(), GroupError> {
    if expected == found {
        Ok(())
    } else {
        Err(GroupError::DegreeMismatch { expected, found })
    }
}
