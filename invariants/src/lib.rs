//! Relative invariants of permutation groups for galois-engine.
