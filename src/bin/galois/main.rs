//! The `galois` command.

fn main() {}
