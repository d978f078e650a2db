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
pub(crate) const ROOT_DEGREE: usize = 10;

/// The name of a group in the table, if it has one; `None` past the table.
pub(crate) fn name(label: TransitiveLabel) -> Option<Option<&'static str>> {
    format::node(label.degree, label.number).map(|node| node.name)
}

/// Descends from any transitive group; `None` past the table.
pub(crate) fn descend_from(
    group: &PermutationGroup,
    known: &Known,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Option<Transitive>> {
    let (n, count) = (group.degree(), format::count(group.degree()));
    if count == 0 {
        return Ok(None);
    }
    // The numbering ends with A_n and S_n.
    let found = if group.contains_alternating() {
        Some((count - usize::from(!group.is_symmetric()), group.identity()))
    } else {
        identify(group, &context.stop)?.map(|(label, c)| (label.number, c.inverse()))
    };
    let found = found.and_then(|(number, placement)| Some((format::node(n, number)?, placement)));
    found
        .map(|(node, placement)| descend(node, placement, known, roots, context))
        .transpose()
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
            let tau = decide(entry.edge(node)?, None, here, context)?;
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
