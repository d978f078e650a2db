//! Starting groups far below the symmetric group, found from the roots and proven.

mod pairs;
mod refinement;

use galois_fields::local::Structure;
use galois_groups::{
    GroupError, Permutation, PermutationGroup, automorphisms_of_colouring,
    automorphisms_of_vectors, intersection,
};

pub(crate) use pairs::{are_conjugate, orbits_across};

use crate::Result;
use crate::context::Context;
use crate::descent::Known;
use crate::roots::Roots;

/// A group that contains the Galois group of an irreducible polynomial.
///
/// The orbits on pairs give every subfield at once, and their automorphism group, the 2-closure,
/// lies in the wreath product that each subfield defines.
pub(crate) fn preserving_pairs(
    known: &mut Known,
    roots: &Roots,
    context: &mut Context,
) -> Result<PermutationGroup> {
    let symmetric = PermutationGroup::symmetric(roots.len());
    if known.same_orbitals {
        return Ok(symmetric);
    }
    let Some(colours) = pairs::orbitals(roots, &context.control)? else {
        return Ok(symmetric);
    };
    known.same_orbitals = true;
    let group = automorphisms_of_colouring(roots.len(), &colours, &context.stop)?;
    if !group.is_symmetric() {
        context.start_from(
            &group,
            "it preserves the orbits on pairs of roots, and so all subfields",
        );
    }
    Ok(group)
}

/// Cuts a group down to the part that preserves the relations among the roots.
pub(crate) fn restrict_by_structures(
    mut group: PermutationGroup,
    roots: &Roots,
    context: &mut Context,
) -> Result<PermutationGroup> {
    for structure in roots
        .splitting
        .structures(roots.members(), &context.control)?
    {
        let (symmetries, reason) = match structure {
            Structure::Linear { prime, vectors } => {
                match automorphisms_of_vectors(prime, &vectors, &context.stop) {
                    // A structure only shortens the descent.
                    Err(GroupError::Limit(_)) => continue,
                    symmetries => (
                        symmetries?,
                        "it preserves the linear relations among the roots",
                    ),
                }
            }
            Structure::Overgroup { reason, generators } => {
                let generators: Result<_, _> = generators
                    .into_iter()
                    .map(Permutation::from_images)
                    .collect();
                (PermutationGroup::new(roots.len(), generators?)?, reason)
            }
        };
        let smaller = if symmetries.is_subgroup_of(&group) {
            symmetries
        } else {
            intersection(&group, &symmetries, &context.stop)?
        };
        if smaller.order() < group.order() {
            group = smaller;
            context.start_from(&group, reason);
        }
    }
    Ok(group)
}
