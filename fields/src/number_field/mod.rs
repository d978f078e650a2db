//! Models and p-adic splittings over Q and over number fields `Q[a]/(m)`.
//!
//! Places have degree one, so the base field embeds in `Q_p`, and the roots lie in an unramified
//! extension of `Z_p`.

mod approximation;
mod cleared;
mod embedding;
mod generator;
mod integral;
mod model;
mod primes;
mod recombine;
mod resultant;
mod root_bound;
mod scale;
mod splitting;
mod square;
mod stem;
#[cfg(test)]
mod tests;

pub(crate) use approximation::NumberApproximation;
pub(crate) use model::NumberModel;
pub(crate) use scale::integral_scale;
pub(crate) use splitting::NumberSplitting;
