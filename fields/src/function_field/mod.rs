//! Global function fields: `GF(q)(t)` and its finite separable extensions.

mod integral;

pub(crate) use integral::{Coordinates, IntegralModel, ParameterPolynomial, PlaceRoots};
