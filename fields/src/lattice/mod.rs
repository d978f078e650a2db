//! Lattice reduction: recognising algebraic integers, and knapsacks with 0/1 unknowns.

#[cfg(test)]
pub(crate) mod cases;
mod column;
mod knapsack;
mod matrix;
pub(crate) mod moments;
mod recogniser;
mod reduction;
mod relations;
mod simd;
mod solve;
mod transform;
mod triangle;

pub(crate) use column::Column;
pub(crate) use knapsack::{Fed, Knapsack};
pub(crate) use recogniser::Recogniser;
pub(crate) use solve::solve;
pub(crate) use transform::{Memo, Transform};
