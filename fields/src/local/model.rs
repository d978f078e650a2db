//! Monic integral models, and their Frobenius elements at good places.

use std::sync::Arc;

use smallvec::SmallVec;

use super::Splitting;
use crate::{Control, FieldError};

/// The cycle lengths of a permutation, in any order.
pub type Cycles = SmallVec<[u32; 12]>;

/// A place of the base field at which the model stays separable.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// Identifies the place to the model that returned it.
    pub id: u64,
    /// For each factor, the cycle type of Frobenius on its roots.
    pub cycles: SmallVec<[Cycles; 1]>,
    /// The relative cost of computing with the roots at this place to a given accuracy. It grows
    /// with the degree of the residue field of the splitting ring.
    pub cost: f64,
}

/// The monic integral model of a product of non-constant polynomials, the factors.
///
/// The factors need not be irreducible or monic. If their product is not separable, no place is
/// good.
pub trait Model: Send + Sync {
    /// Tries one more place, and returns it if it is good. The supply never ends, and its order
    /// depends on the seed alone. Cheap places come first.
    fn next_place(&mut self, control: &Control) -> Result<Option<Place>, FieldError>;

    /// The roots at a place that this model returned. `None` if the place, though good for cycle
    /// types, cannot carry a splitting; that happens for few places.
    fn splitting(
        &self,
        place: &Place,
        control: &Control,
    ) -> Result<Option<Arc<dyn Splitting>>, FieldError>;

    /// Whether the Galois group acts by even permutations on the roots of this separable factor,
    /// decided exactly from its discriminant. `None` if that would be no quicker than a descent.
    fn is_even(&self, factor: usize, control: &Control) -> Result<Option<bool>, FieldError>;

    /// The time that [`Splitting::recombine`] takes on this many items, beside its arithmetic with
    /// the roots, in the unit of [`Place::cost`]. Lattice reduction grows with the fourth power.
    fn recombination_cost(&self, items: f64) -> f64 {
        items.powi(4) / 400.0
    }

    /// Whether the coefficients are so long that a descent costs far more than many places do.
    fn has_long_coefficients(&self) -> bool {
        false
    }

    /// The degree of a place over the constants, in a function field over a finite field.
    fn degree_of(&self, _: &Place) -> Option<u32> {
        None
    }

    /// Whether Frobenius generates the Galois group, as it does over a finite field.
    fn frobenius_generates(&self) -> bool {
        false
    }
}
