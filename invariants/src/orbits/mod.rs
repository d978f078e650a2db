//! Orbits of monomials on which H and G differ.

mod census;
mod separating;
mod shape;
mod sum;

pub use separating::{SeparatingOrbit, separating_orbit};
pub(crate) use sum::{any_orbit_sum, cheaper_orbit_sum, quadratic_orbit_sum};
