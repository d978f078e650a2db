#![doc = include_str!("../README.md")]

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    static ALL: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("T_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    ALL.iter().find(|e| e.0 == name).map_or(default, |e| e.1)
} // TUNE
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
    CoefficientOrder, Control, Element, Field, FieldError, FiniteField, FunctionField, ParseLimits,
    ParseOptions, Polynomial,
};
pub use galois_groups::{GroupError, Permutation, PermutationGroup, TransitiveLabel};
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
mod manual {}
