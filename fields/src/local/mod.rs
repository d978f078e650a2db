//! The interface between a coefficient field and the descent.

mod bound;
mod model;
mod ring;
mod splitting;

pub use crate::series::TruncatedSeries;
pub use bound::Bound;
pub use model::{Cycles, Model, Place};
pub use ring::Ring;
pub use splitting::{Approximation, Pairs, Precision, Splitting, Structure};
