//! Joins the groups of the factors into the group of their product (Sutherland 2015, Algorithm 2).
//!
//! The factors come in one at a time. The group of the earlier ones, A, and that of the new one, B,
//! are both quotients of the group sought, so only subdirect products of A and B are tried.

use std::ops::Range;

use galois_groups::{PermutationGroup, colouring_stabiliser};
use rug::Integer;

use crate::Result;
use crate::context::Context;
use crate::descent::{Known, Quotient, descend};
use crate::disjoint::Disjointness;
use crate::roots::Roots;
use crate::splitting_field::SplittingField;
use crate::start::{orbits_across, restrict_by_structures};

/// Factors whose groups' orders share no more than this are tied by at most one short step.
const SHORT_STEP: u32 = 2;

/// A factor with a smaller group than this is not searched for relations with the others.
const FEW_STEPS: u32 = 40;

/// The group on all the roots, from the group of each factor on its own.
pub(crate) fn join(
    groups: &[PermutationGroup],
    field: &SplittingField,
    context: &mut Context,
) -> Result<PermutationGroup> {
    let mut joined = PermutationGroup::trivial(0);
    let mut earlier: Vec<(Range<usize>, &PermutationGroup)> = Vec::new();
    let mut disjointness = Disjointness::default();
    for (factor, group) in groups.iter().enumerate() {
        let new = joined.degree()..joined.degree() + group.degree();
        let common = Integer::from(joined.order().gcd_ref(group.order()));
        let product = PermutationGroup::direct_product(&[joined, group.clone()]);
        joined = if earlier.is_empty() {
            product
        } else if let Some(reason) = disjointness.reason(field, factor, &common, context)? {
            context.start_from(&product, reason);
            product
        } else {
            context.start_from(&product, "the product of the groups of the factors so far");
            let mut roots = Roots::new(
                field.roots(&context.control)?.splitting,
                (0..new.end).collect(),
            )?;
            let start = tie(product, &earlier, (new.clone(), group), &roots, context)?;
            let quotients = [
                Quotient::on_points(0..new.start),
                Quotient::on_points(new.clone()),
            ];
            descend(start, &quotients, Known::nothing(), &mut roots, context)?
        };
        earlier.push((new, group));
    }
    Ok(joined)
}

/// The part of the product that preserves the orbits on pairs of an earlier and a new root. When
/// the new factor has the splitting field of an earlier one, that is usually the answer.
fn tie(
    product: PermutationGroup,
    earlier: &[(Range<usize>, &PermutationGroup)],
    (new, group): (Range<usize>, &PermutationGroup),
    roots: &Roots,
    context: &mut Context,
) -> Result<PermutationGroup> {
    let n = roots.len();
    let columns: Vec<usize> = new.collect();
    let mut colours = vec![0; n * n];
    let mut next_colour = 1;
    for (old, other) in earlier {
        if Integer::from(other.order().gcd_ref(group.order())) <= SHORT_STEP {
            continue;
        }
        let rows: Vec<usize> = old.clone().collect();
        let orbits = orbits_across(roots, &rows, &columns, &context.control)?;
        for orbit in orbits.filter(|orbits| orbits.len() > 1).unwrap_or_default() {
            orbit
                .iter()
                .for_each(|&(i, j)| colours[i * n + j] = next_colour);
            next_colour += 1;
        }
    }
    let earlier_order = &Integer::from(product.order() / group.order());
    let mut tied = product;
    if next_colour > 1 {
        tied = colouring_stabiliser(&tied, &colours, &context.stop)?;
        context.start_from(
            &tied,
            "it preserves the orbits on pairs of roots of two factors",
        );
    }
    if *group.order() < FEW_STEPS || tied.order() == earlier_order {
        return Ok(tied);
    }
    restrict_by_structures(tied, roots, context)
}
