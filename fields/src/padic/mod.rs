//! Unramified extensions of the p-adic integers at finite precision, and roots in them.

mod evaluate;
mod frobenius;
mod ifma;
mod interpolation;
mod kronecker;
mod long;
mod matrix;
mod montgomery;
mod newton;
mod product;
mod reducer;
mod residue;
mod ring;
#[cfg(test)]
mod tests;
mod tower;
mod trace;

pub(crate) use frobenius::{Frobenius, FrobeniusLift};
pub(crate) use newton::Lift;
pub(crate) use residue::ResidueField;
pub(crate) use ring::{Unramified, log2};
pub(crate) use tower::Tower;
pub(crate) use trace::TraceForm;
