//! Polynomials and fields from text.

use crate::{Field, FieldError, Polynomial};

impl Field {
    /// Reads a polynomial.
    pub fn parse(&self, _: &str) -> Result<Polynomial, FieldError> {
        Err(FieldError::Unsupported("parsing".into()))
    }
}

impl std::str::FromStr for Field {
    type Err = FieldError;

    fn from_str(_: &str) -> Result<Self, FieldError> {
        Err(FieldError::Unsupported("parsing".into()))
    }
}

pub(crate) fn check_new_name(_: &Field, _: &str) -> Result<(), FieldError> {
    Ok(())
}
