#![doc = include_str!("../README.md")]

mod answer;
mod atlas;
mod constructions;
mod context;
mod descent;
mod disjoint;
mod engine;
mod error;
mod factors;
mod frobenius;
mod geometric;
mod irreducible;
mod options;
mod proof;
mod reducible;
mod resolvents;
mod roots;
mod splitting_field;
mod start;
mod step;

pub use galois_fields::{
    CoefficientOrder, Control, Element, Factor, Field, FieldError, FiniteField, FunctionField,
    ParseLimits, ParseOptions, Polynomial,
};
pub use galois_groups::{GroupError, Homomorphism, Permutation, PermutationGroup, TransitiveLabel};
pub use rug::{Integer, Rational};

pub use answer::{FactorGroup, GaloisGroup, GeometricGroup, Root, SplittingRing};
pub use constructions::{MAX_FIELD_DEGREE, MAX_TOWER_DEGREE, Subfield, TowerLevel};
pub use engine::{galois_group, galois_group_with};
pub use error::{Error, Result};
pub use options::{Method, Options};
pub use resolvents::{
    MAX_RESOLVENT_DEGREE, ReducibleLabel, Resolvent, ResolventFactor, ResolventKind,
    ResolventRequest, group_matrix, partition_matrix,
};
pub use step::{Outcome, Step};

/// Runs the Rust code in the manual as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/resolvents.md")]
mod manual {}
