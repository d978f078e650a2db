//! Tests of galois-invariants through its public interface.

mod classical;
mod groups;
mod program;
mod search;
mod separating;
mod support;
mod sweep;
