//! The `galois` command, as a user runs it.

mod batch;
mod group;
mod long_runs;
mod manual;
mod support;
