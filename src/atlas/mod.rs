//! The descent in small degrees, from an embedded table so that a single call starts warm.
//!
//! The table holds, for each transitive group, its transitive maximal subgroups with their cycle
//! types, invariants and transversals. It is the output of the same algorithms that serve larger
//! degrees, and a test compares it with them.

mod format;
#[cfg(test)]
mod generate;

use galois_groups::{Permutation, PermutationGroup, TransitiveLabel, identify};

use crate::Result;
use crate::context::Context;
use crate::descent::{Known, Transitive, decide};
use crate::roots::Roots;

/// Up to this degree the descent starts from S_n or A_n: the table makes that quicker than finding
/// the orbits on pairs.
pub(crate) const ROOT_DEGREE: usize = 11;

/// The name of a group in the table, if it has one; `None` past the table.
pub(crate) fn name(label: TransitiveLabel) -> Option<Option<&'static str>> {
    format::node(label.degree, label.number).map(|node| node.name)
}

/// Descends from S_n, or from A_n if the group is known to be even; `None` past the table.
pub(crate) fn descend_from_top(
    even: bool,
    known: &Known,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Option<Transitive>> {
    let n = roots.len();
    // The numbering ends with A_n and S_n.
    let Some(top) = format::node(n, format::count(n).saturating_sub(usize::from(even))) else {
        return Ok(None);
    };
    let reason = if even {
        "the discriminant says even"
    } else {
        "all permutations of the roots"
    };
    context.start_from(&top.group, reason);
    descend(top, Permutation::identity(n), known, roots, context).map(Some)
}

/// Descends from any transitive group; `None` past the table.
pub(crate) fn descend_from(
    group: &PermutationGroup,
    known: &Known,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Option<Transitive>> {
    if format::count(group.degree()) == 0 {
        return Ok(None);
    }
    let found = identify(group, &context.stop)?;
    let found = found.and_then(|(label, c)| Some((format::node(label.degree, label.number)?, c)));
    let descend = |(node, c): (_, Permutation)| descend(node, c.inverse(), known, roots, context);
    found.map(descend).transpose()
}

/// The Galois group lies in the conjugate of the node's group by `placement`.
fn descend(
    mut node: &'static format::Node,
    mut placement: Permutation,
    known: &Known,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Transitive> {
    'descent: loop {
        let mut relabelled = None;
        for entry in &node.subgroups {
            let excluded = (known.by_order_or_parity(entry.subgroup.order(), entry.even))
                .or_else(|| known.by_cycle_types(|key| entry.has_cycle_type(*key)))
                .or_else(|| known.by_orbitals(|| entry.keeps_orbitals));
            if let Some(reason) = excluded {
                context.exclude(&entry.subgroup, &entry.index.into(), reason);
                continue;
            }
            let here = relabelled.get_or_insert_with(|| roots.relabel(&placement));
            let tau = decide(entry.edge(node)?, here, context)?;
            roots.tschirnhaus.clone_from(&here.tschirnhaus);
            if let Some(tau) = tau {
                placement = &(&entry.placement * &tau) * &placement;
                node = entry.child()?;
                continue 'descent;
            }
        }
        return Ok(Transitive {
            group: node.group.conjugate_by(&placement),
            label: Some(node.label),
        });
    }
}
