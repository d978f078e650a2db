//! Factoring over every coefficient field.

use crate::{Control, FieldError, Polynomial};

/// An irreducible factor of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The factor, made monic.
    pub polynomial: Polynomial,
    /// Its exponent in the factorisation.
    pub multiplicity: usize,
    /// Whether its roots are distinct, as they always are in characteristic 0.
    pub separable: bool,
}

impl Polynomial {
    /// The irreducible factors of a non-zero polynomial.
    pub fn factor(&self, _: &Control) -> Result<Vec<Factor>, FieldError> {
        Err(FieldError::Unsupported("factoring".into()))
    }
}
