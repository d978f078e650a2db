//! The group of one irreducible polynomial (Sutherland 2015, Algorithm 1).

use galois_groups::PermutationGroup;

use crate::context::Context;
use crate::descent::{Edge, Known, Transitive, contains_group, count_orbitals, descend_transitive};
use crate::frobenius::Survey;
use crate::roots::Roots;
use crate::start::{preserving_pairs, restrict_by_structures};
use crate::{Result, atlas};

/// S_n or A_n, if cycle types and the discriminant settle it without any root.
pub(crate) fn without_roots(
    survey: &Survey,
    factor: usize,
    context: &mut Context,
) -> Result<Option<Transitive>> {
    let evidence = &survey.evidence[factor];
    if !evidence.is_giant() {
        return Ok(None);
    }
    // An irreducible quadratic has two conjugate roots, whatever places were seen.
    let even = if evidence.degree == 2 {
        Some(false)
    } else {
        survey.is_even(factor, &context.control)?
    };
    let (group, reason) = match even {
        None => return Ok(None),
        Some(true) => (
            PermutationGroup::alternating(evidence.degree),
            "cycle types force A_n or S_n, and the discriminant says even",
        ),
        Some(false) => (
            PermutationGroup::symmetric(evidence.degree),
            "cycle types force A_n or S_n, and the group is not even",
        ),
    };
    context.start_from(&group, reason);
    Ok(Some(group.into()))
}

/// The group on the roots of this factor.
pub(crate) fn by_descent(
    survey: &Survey,
    factor: usize,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Transitive> {
    let evidence = &survey.evidence[factor];
    let n = evidence.degree;
    let mut known = Known::from_evidence(evidence);
    if evidence.is_giant() {
        return symmetric_or_alternating(roots, context);
    }
    let mut group = if n <= atlas::ROOT_DEGREE {
        PermutationGroup::symmetric(n)
    } else {
        preserving_pairs(&mut known, roots, context)?
    };
    if known.same_orbitals && count_orbitals(&group) == 2 {
        known
            .order_divisor
            .lcm_mut(&evidence.two_transitive_divisor());
    }
    if may_take_long_steps(&group) {
        group = restrict_by_structures(group, roots, context)?;
    }
    if group.is_symmetric() {
        let even = survey.is_even(factor, &context.control)?;
        known.odd = even == Some(false);
        if even == Some(true) {
            group = PermutationGroup::alternating(n);
        }
        let reason = if even == Some(true) {
            "the discriminant says even"
        } else {
            "all permutations of the roots"
        };
        context.start_from(&group, reason);
    }
    descend_transitive(group, known, roots, context)
}

/// Long steps start from a large symmetric group, on the roots or within a block. Without one, the
/// descent is quicker than a search for relations among the roots.
fn may_take_long_steps(group: &PermutationGroup) -> bool {
    if group.contains_alternating() {
        return group.degree() >= 10;
    }
    let has_large_blocks = |blocks: &Vec<Vec<usize>>| blocks[0].len() > 12;
    let systems = group.minimal_block_systems();
    *group.order() > 1_000_000 && systems.iter().all(has_large_blocks) && !group.is_solvable()
}

/// Decides the parity from the roots, for a group that contains A_n.
fn symmetric_or_alternating(roots: &mut Roots, context: &mut Context) -> Result<Transitive> {
    let symmetric = PermutationGroup::symmetric(roots.len());
    context.start_from(&symmetric, "cycle types force A_n or S_n");
    let edge = Edge::new(&symmetric, PermutationGroup::alternating(roots.len()));
    let even = contains_group(&edge, roots, context)?;
    Ok(if even {
        edge.subgroup().clone()
    } else {
        symmetric
    }
    .into())
}
