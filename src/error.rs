//! The errors of the engine.

use galois_fields::FieldError;
use galois_groups::{GroupError, TransitiveLabel};

/// Why there is no answer.
///
/// ```
/// use galois_engine::{Error, FunctionField, galois_group};
///
/// let f = FunctionField::over_prime(2)?.parse("x^2 + t")?;
/// let error = galois_group(&f).unwrap_err();
/// assert!(matches!(error, Error::Inseparable { .. }));
/// assert_eq!(error.kind(), "inseparable");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a polynomial, or is ambiguous.
    #[error("syntax error at character {position}: {message}")]
    #[non_exhaustive]
    Syntax {
        /// Where the fault is, in characters counted from 1.
        position: usize,
        /// The cause and, where there is one, the fix.
        message: String,
    },
    /// The description does not define a supported field.
    #[error("{0}")]
    BadField(String),
    /// The zero polynomial has no splitting field.
    #[error("the zero polynomial has no Galois group")]
    Zero,
    /// An irreducible factor has repeated roots.
    #[error("the factor {factor} is inseparable over {field}")]
    #[non_exhaustive]
    Inseparable {
        /// The factor.
        factor: String,
        /// The coefficient field.
        field: String,
    },
    /// An argument breaks a precondition, such as a subgroup that is none.
    #[error("{0}")]
    Invalid(String),
    /// The operation does not exist for this field or method.
    #[error("{0}")]
    Unsupported(String),
    /// The input, or the work that it needs, is past a stated limit.
    #[error("{0}")]
    Limit(String),
    /// No resolvent of practical size tells the remaining groups apart.
    #[error(
        "the resolvents leave the candidates {}; the descent decides",
        list(candidates)
    )]
    #[non_exhaustive]
    Undecided {
        /// The Galois group is proven to be one of these.
        candidates: Vec<TransitiveLabel>,
    },
    /// The deadline passed.
    #[error("the time limit was reached")]
    Timeout,
    /// The caller cancelled the work.
    #[error("the computation was cancelled")]
    Cancelled,
    /// A consistency check failed. This is a fault of the engine, which refuses rather than guess.
    #[error("internal error: {0}")]
    Internal(String),
}

fn list(labels: &[TransitiveLabel]) -> String {
    let labels: Vec<_> = labels.iter().map(ToString::to_string).collect();
    labels.join(", ")
}

impl Error {
    /// A stable one-word name for the cause: the `kind` of the command's JSON.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Syntax { .. } => "syntax",
            Self::BadField(_) => "field",
            Self::Zero => "zero",
            Self::Inseparable { .. } => "inseparable",
            Self::Invalid(_) => "invalid",
            Self::Unsupported(_) => "unsupported",
            Self::Limit(_) => "limit",
            Self::Undecided { .. } => "undecided",
            Self::Timeout => "timeout",
            Self::Cancelled => "cancelled",
            Self::Internal(_) => "internal",
        }
    }

    pub(crate) fn internal(message: &str) -> Self {
        Self::Internal(message.to_owned())
    }
}

impl From<FieldError> for Error {
    fn from(error: FieldError) -> Self {
        match error {
            FieldError::Syntax { position, message } => Self::Syntax { position, message },
            FieldError::BadField(message) => Self::BadField(message),
            FieldError::Zero => Self::Zero,
            FieldError::Inseparable { factor, field } => Self::Inseparable { factor, field },
            FieldError::Limit(message) => Self::Limit(message),
            FieldError::Unsupported(message) => Self::Unsupported(message),
            FieldError::Timeout => Self::Timeout,
            FieldError::Cancelled => Self::Cancelled,
            other => Self::Invalid(other.to_string()),
        }
    }
}

impl From<GroupError> for Error {
    fn from(error: GroupError) -> Self {
        match error {
            GroupError::Timeout => Self::Timeout,
            GroupError::Cancelled => Self::Cancelled,
            GroupError::Limit(_) | GroupError::UnknownSimpleGroup(_) => {
                Self::Limit(error.to_string())
            }
            other => Self::Invalid(other.to_string()),
        }
    }
}

/// The result of an operation of the engine.
pub type Result<T, E = Error> = std::result::Result<T, E>;
