//! The interface between a coefficient field and the descent.

mod bound;
mod model;
mod ramification;
mod ring;
mod splitting;

pub use crate::series::TruncatedSeries;
pub use bound::Bound;
pub use model::{Cycles, Model, Place};
pub use ramification::Ramification;
pub use ring::Ring;
pub use splitting::{Approximation, Pairs, Precision, Splitting, Structure};
