//! Lattice reduction: recognising algebraic integers, and knapsacks with 0/1 unknowns.

mod recogniser;

pub(crate) use recogniser::Recogniser;
