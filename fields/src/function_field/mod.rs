//! Global function fields: `GF(q)(t)` and its finite separable extensions.

mod ark;
mod constructors;
mod fractions;
mod integral;
mod model;
mod parity;
mod reduction;
mod scaling;
pub(crate) mod splitting;
#[cfg(test)]
mod tests;

pub use constructors::{FiniteField, FunctionField};
pub(crate) use fractions::{Fractions, parts};
pub(crate) use integral::{
    ClearedFactor, Coordinates, IntegralFactor, IntegralModel, ParameterPolynomial, PlaceRoots,
};
