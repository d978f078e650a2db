//! Constructors of the fields of positive characteristic, until their arithmetic exists.

use crate::{Field, FieldError, Polynomial};

fn missing() -> Result<Field, FieldError> {
    Err(FieldError::Unsupported("positive characteristic".into()))
}

pub(crate) struct FiniteField;
pub(crate) struct FunctionField;

impl FiniteField {
    pub(crate) fn new(_: impl Into<rug::Integer>) -> Result<Field, FieldError> {
        missing()
    }

    pub(crate) fn with_modulus(_: &Polynomial) -> Result<Field, FieldError> {
        missing()
    }
}

impl FunctionField {
    pub(crate) fn over(_: &Field, _: &str) -> Result<Field, FieldError> {
        missing()
    }
}
