//! Relative invariants of permutation groups for galois-engine.
//!
//! For a maximal subgroup H of G, [`relative_invariant`] finds a cheap polynomial whose stabiliser
//! in G is exactly H. A permutation τ acts by I ↦ I(X_τ(0), …, X_τ(n-1)).
//!
//! ```
//! use galois_groups::{PermutationGroup, Stop};
//! use galois_invariants::{Characteristic, Kind, relative_invariant};
//!
//! let (g, h) = (PermutationGroup::symmetric(5), PermutationGroup::alternating(5));
//! let invariant = relative_invariant(&g, &h, Characteristic::NotTwo, &Stop::never())?;
//! assert_eq!(invariant.kind, Kind::SqrtDisc);
//! assert_eq!(invariant.program.degree(), 10);
//! # Ok::<(), galois_groups::GroupError>(())
//! ```

mod blocks;
pub mod classical;
mod invariant;
mod orbits;
mod pair;
mod program;
mod quadratic;
mod search;
mod witness;

pub use invariant::{Characteristic, Invariant, Kind};
pub use orbits::{SeparatingOrbit, separating_orbit};
pub use program::{Arithmetic, Instruction, Program};
pub use quadratic::combine_index_two;
pub use search::relative_invariant;
