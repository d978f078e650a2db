//! Coefficient fields, polynomials and local splitting rings for galois-engine.

mod coefficient_field;
mod complex;
mod control;
mod element;
mod error;
mod extension;
mod field;
mod finite;
mod flint;
mod function_field;
mod lattice;
pub mod local;
mod mixed;
mod modular;
mod number_field;
mod operators;
mod padic;
mod parametric;
mod parse;
mod polynomial;
mod rationals;
mod series;
mod value;

pub use control::Control;
pub use element::Element;
pub use error::FieldError;
pub use field::Field;
pub use function_field::{FiniteField, FunctionField};
pub use parse::{CoefficientOrder, ParseLimits, ParseOptions};
pub use polynomial::{Factor, Polynomial};
