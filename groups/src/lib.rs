//! Permutation groups and their maximal subgroups for galois-engine.
