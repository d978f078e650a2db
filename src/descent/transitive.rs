//! The descent for a transitive group: first on the largest subfield, then above it.
//!
//! This is Sutherland's starting group (2015, 3.3), the wreath product with the group of a
//! subfield, intersected with all else that is known.

use galois_groups::{PermutationGroup, TransitiveLabel};

use super::{Known, Quotient, descend};
use crate::constructions::polynomial_of_points;
use crate::context::Context;
use crate::frobenius::Survey;
use crate::roots::Roots;
use crate::{Result, atlas};

/// From this many blocks on, cycle types are the quickest way to S_m or A_m on the blocks.
const SURVEYED_BLOCKS: usize = 9;

/// A transitive Galois group, with its label where the descent came by it.
pub(crate) struct Transitive {
    pub group: PermutationGroup,
    pub label: Option<TransitiveLabel>,
}

impl From<PermutationGroup> for Transitive {
    fn from(group: PermutationGroup) -> Self {
        Self { group, label: None }
    }
}

/// Descends from a transitive group that contains the transitive Galois group.
pub(crate) fn descend_transitive(
    group: PermutationGroup,
    mut known: Known,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Transitive> {
    known.order_divisor.lcm_mut(&group.degree().into());
    if known.same_orbitals {
        // Each orbit on pairs is one of the Galois group, so its length divides the order.
        let mut lengths = rustc_hash::FxHashMap::default();
        group
            .orbitals()
            .into_iter()
            .for_each(|colour| *lengths.entry(colour).or_insert(0) += 1);
        lengths
            .into_values()
            .for_each(|length: u32| known.order_divisor.lcm_u_mut(length));
    }
    if *group.order() == known.order_divisor {
        return Ok(group.into());
    }
    if let Some(found) = atlas::descend_from(&group, &known, roots, context)? {
        return Ok(found);
    }
    let Some(blocks) = group
        .minimal_block_systems()
        .into_iter()
        .max_by_key(Vec::len)
    else {
        return Ok(descend(group, &[], known, roots, context)?.into());
    };
    let action = group.action_on_blocks(&blocks)?;
    context.start_from(action.image(), "the action on the conjugates of a subfield");
    let top = on_blocks(
        action.image(),
        known.same_orbitals,
        roots.on_blocks(&blocks, &context.control)?,
        context,
    )?;
    let group = if top.order() == action.image().order() {
        group
    } else {
        action.preimage_group(&top)?
    };
    context.start_from(
        &group,
        "the part that acts on the subfield as its group does",
    );
    Ok(descend(group, &[Quotient { blocks }], known, roots, context)?.into())
}

/// The Galois group on the blocks, from a group that contains it.
fn on_blocks(
    group: &PermutationGroup,
    same_orbitals: bool,
    mut roots: Roots,
    context: &mut Context,
) -> Result<PermutationGroup> {
    let mut known = Known::nothing();
    if group.degree() >= SURVEYED_BLOCKS && group.contains_alternating() {
        let subfield = [polynomial_of_points(&mut roots, context)?];
        let control = &context.control;
        let mut survey = Survey::new(&subfield, context)?;
        survey.evidence[0].set_transitive();
        survey.sample_enough(control)?;
        let evidence = &survey.evidence[0];
        if evidence.is_giant()
            && let Some(even) = survey.is_even(0, control)?
        {
            let giant = if even {
                PermutationGroup::alternating
            } else {
                PermutationGroup::symmetric
            };
            let giant = giant(group.degree());
            context.start_from(&giant, "the cycle types of the subfield force it");
            return Ok(giant);
        }
        known = Known::from_evidence(evidence);
    }
    known.same_orbitals = same_orbitals;
    Ok(descend_transitive(group.clone(), known, &mut roots, context)?.group)
}
