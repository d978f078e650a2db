//! Structures on the roots that the Galois group preserves, found on series and then proven.
//!
//! Each proof is Liouville's inequality. Heights are absolute, with that of t equal to 1. A
//! function of height h that is not zero cannot vanish to more than `m h / r` terms at *every*
//! place above ours, where m is the degree of the base field over GF(q)(t) and r that of the place.
//! If a Galois-stable set of functions vanishes at our place, each of them does so at every place
//! above it. So no count of conjugates enters, and low precision is enough.

mod cross_ratios;
mod family;
mod mobius;
mod projective_line;
mod projective_space;
mod relations;
#[cfg(test)]
mod tests;

use family::Family;

use super::FunctionSplitting;
use crate::local::Structure;
use crate::{Control, FieldError};

/// See [`crate::local::Splitting::structures`].
pub(super) fn find(
    splitting: &FunctionSplitting,
    roots: &[usize],
    control: &Control,
) -> Result<Vec<Structure>, FieldError> {
    if roots.len() < 4 {
        return Ok(Vec::new());
    }
    let family = Family::of_roots(splitting, roots);
    // Its group has hardly more than n^3 elements, so nothing else is worth a search.
    if let Some(overgroup) = cross_ratios::find(&family, control)? {
        return Ok(vec![overgroup]);
    }
    if let Some(overgroup) = projective_space::find(&family, control)? {
        return Ok(vec![overgroup]);
    }
    let mut found = Vec::from_iter(relations::find(&family, control)?);
    if found.is_empty() {
        for undone in family.undone(control)? {
            if let Some(overgroup) = projective_space::find(&undone, control)? {
                return Ok(vec![overgroup]);
            }
            if let Some(code) = relations::find(&undone, control)? {
                return Ok(vec![code]);
            }
        }
    }
    if let Some(inverted) = family.inverted(control)? {
        found.extend(relations::find(&inverted, control)?);
    }
    Ok(found)
}
