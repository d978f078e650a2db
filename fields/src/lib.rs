//! Coefficient fields, polynomials and local splitting rings for galois-engine.

mod control;
mod element;
mod error;
mod flint;
mod lattice;
pub mod local;

pub use control::Control;
pub use element::Element;
pub use error::FieldError;
