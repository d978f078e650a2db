//! The errors of this crate.

/// Why a field or a polynomial was refused, or a computation with it stopped.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The text is not a polynomial, or is ambiguous.
    #[error("syntax error at character {position}: {message}")]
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
    /// A division by zero.
    #[error("division by zero")]
    DivisionByZero,
    /// An irreducible factor has repeated roots.
    #[error("the factor {factor} is inseparable over {field}")]
    Inseparable {
        /// The factor.
        factor: String,
        /// The coefficient field.
        field: String,
    },
    /// The input, or the work that it needs, is past a stated limit.
    #[error("{0}")]
    Limit(String),
    /// The operation does not exist over this field.
    #[error("{0}")]
    Unsupported(String),
    /// The deadline passed.
    #[error("the time limit was reached")]
    Timeout,
    /// The caller cancelled the work.
    #[error("the computation was cancelled")]
    Cancelled,
}
