//! Permutation groups and their maximal subgroups for galois-engine.
//!
//! Points are `0..n`, permutations act on the right, and cosets are right cosets Hτ. Randomised
//! algorithms use fixed seeds and verify what they find, so every answer is exact and repeatable.

mod backtrack;
mod chain;
mod chief;
mod cosets;
mod cycle_types;
mod error;
mod group;
mod hash;
mod homomorphism;
mod linear;
mod maximal;
mod names;
mod permutation;
mod random;
mod simple;
mod stabiliser_tree;
mod stop;
mod transitive;
mod union_find;

pub use backtrack::{
    automorphisms_of_colouring, automorphisms_of_vectors, centraliser,
    centraliser_order_in_symmetric_group, colouring_stabiliser, conjugating_element, intersection,
    set_stabiliser,
};
pub use chief::chief_series;
pub use cosets::{right_transversal, short_cosets};
pub use cycle_types::cycle_type_counts;
pub use error::GroupError;
pub use group::PermutationGroup;
pub use homomorphism::Homomorphism;
pub use maximal::{
    MaximalSearch, index_two_characters, kernel_of_character, maximal_normal_subgroups,
    maximal_subgroups,
};
pub use names::name;
pub use permutation::{MAX_DEGREE, Permutation};
pub use stop::Stop;
pub use transitive::{
    TransitiveLabel, encode_transitive_table, identify, transitive_count, transitive_group,
    transitive_label,
};
