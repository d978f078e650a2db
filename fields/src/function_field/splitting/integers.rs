//! Telling the bounded integers of the base field among the series of its completion.

use crate::local::Bound;
use crate::{Control, FieldError};

type Map<'a> = dyn Fn(&[u64]) -> Vec<u64> + 'a;

/// A linear map to vectors over GF(p), which kills the integers within some bound.
pub(super) struct Syndrome<'a> {
    /// The length of the vectors.
    pub length: usize,
    pub map: Box<Map<'a>>,
}

/// The integers of a base field at one precision. Values are series over the place's field.
pub(super) trait Integers: Send + Sync {
    /// Whether `value` agrees with an element within the rounded `bound`. Most values that do not
    /// are refused quickly, without allocation.
    fn contains(&self, value: &[u64], bound: Bound) -> bool;

    /// Such an element, times `M'(A)` on a curve: the digits of its coordinates.
    fn coordinates(&self, value: &[u64], bound: Bound) -> Option<Vec<Vec<u64>>>;

    /// A map whose kernel holds exactly what [`Integers::contains`] accepts, or, to save work,
    /// some `wanted` of the equations for that.
    fn syndrome(
        &self,
        bound: Bound,
        wanted: usize,
        control: &Control,
    ) -> Result<Syndrome<'_>, FieldError>;

    /// Does now, where it can be stopped, any long work that tests near this bound will need.
    fn prepare(&self, _: Bound, _: &Control) -> Result<(), FieldError> {
        Ok(())
    }
}
