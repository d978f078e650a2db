//! The group over the algebraic closure of the constants.
//!
//! It is normal in the Galois group G. So if it is a proper subgroup of a normal subgroup N, it
//! lies in a maximal normal subgroup M of N; and it lies in M exactly if it lies in one maximal
//! subgroup of N above M, with no conjugates to try.

use galois_groups::{PermutationGroup, maximal_normal_subgroups, maximal_subgroups};
use rug::Integer;

use crate::context::Context;
use crate::descent::{Edge, contains_group};
use crate::roots::Roots;
use crate::{Error, Result};

/// The geometric group, on the same roots as the Galois group `group`.
pub(crate) fn geometric_group(
    group: &PermutationGroup,
    roots: &Roots,
    context: &mut Context,
) -> Result<PermutationGroup> {
    let Some(splitting) = roots.splitting.geometric(&context.control)? else {
        return Err(no_constants(context));
    };
    let mut roots = Roots::new(splitting, roots.members().to_vec())?;
    context.start_from(group, "the geometric group is normal in the Galois group");
    let mut normal = group.clone();
    'descent: loop {
        for kernel in maximal_normal_subgroups(&normal, &context.stop)? {
            let edge = Edge::new(&normal, maximal_above(&normal, kernel, context)?);
            if contains_group(&edge, &mut roots, context)? {
                normal = group.core(edge.subgroup())?;
                continue 'descent;
            }
        }
        return Ok(normal);
    }
}

/// Refuses a field that is no function field.
pub(crate) fn no_constants(context: &Context) -> Error {
    Error::Unsupported(format!(
        "a geometric group needs a function field, and {} has no parameter",
        context.field
    ))
}

/// A maximal subgroup of small index that contains the maximal normal subgroup `kernel`.
fn maximal_above(
    group: &PermutationGroup,
    kernel: PermutationGroup,
    context: &Context,
) -> Result<PermutationGroup> {
    let index = Integer::from(group.order() / kernel.order());
    if index.is_probably_prime(24) != rug::integer::IsPrime::No {
        return Ok(kernel);
    }
    // The stabiliser of a point needs no table of the simple group.
    if kernel.is_trivial() && group.is_primitive() {
        return Ok(group.stabiliser(0));
    }
    let subgroups = maximal_subgroups(group, &context.stop)?.into_iter();
    let above = subgroups.filter(|subgroup| kernel.is_subgroup_of(subgroup));
    (above.max_by(|a, b| a.order().cmp(b.order())))
        .ok_or_else(|| Error::internal("a simple quotient has no maximal subgroup"))
}
