//! Permutation groups and their maximal subgroups for galois-engine.
//!
//! Points are `0..n`, permutations act on the right, and cosets are right cosets Hτ. Randomised
//! algorithms use fixed seeds and verify what they find, so every answer is exact and repeatable.

mod chain;
mod cosets;
mod error;
mod group;
mod homomorphism;
mod permutation;
mod random;
mod stop;
mod union_find;

pub use cosets::right_transversal;
pub use error::GroupError;
pub use group::PermutationGroup;
pub use homomorphism::Homomorphism;
pub use permutation::{MAX_DEGREE, Permutation};
pub use stop::Stop;
