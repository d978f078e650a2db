//! Linear algebra over small prime fields, and composition series of modules.

mod echelon;
mod field;
mod matrix;
mod meataxe;
mod polynomial;

pub(crate) use echelon::Echelon;
pub(crate) use field::{Field, Vector};
pub(crate) use matrix::Matrix;
pub(crate) use meataxe::composition_factors;
