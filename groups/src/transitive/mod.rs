//! The standard numbers nTk of the transitive groups of degree up to 31.

mod conjugacy;
mod fingerprint;
mod table;

use crate::{GroupError, Permutation, PermutationGroup, Stop};
use fingerprint::{Profile, STAGES};
use std::fmt;
use table::Table;
pub use table::encode_transitive_table;

/// The name nTk of a conjugacy class of transitive groups, as in GAP, Magma and the LMFDB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TransitiveLabel {
    /// The number of points, n.
    pub degree: usize,
    /// The place k in the list for that degree, from 1.
    pub number: usize,
}

impl fmt::Display for TransitiveLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}T{}", self.degree, self.number)
    }
}

impl std::str::FromStr for TransitiveLabel {
    type Err = GroupError;

    fn from_str(text: &str) -> Result<Self, GroupError> {
        let parts = text.trim().split_once(['T', 't']);
        let parts = parts.and_then(|(n, k)| Some((n.parse().ok()?, k.parse().ok()?)));
        let (degree, number) = parts
            .ok_or_else(|| GroupError::InvalidInput(format!("{text} is no label like 8T25")))?;
        Ok(Self { degree, number })
    }
}

/// The number of classes of transitive groups of a degree from 1 to 31.
pub fn transitive_count(degree: usize) -> Option<usize> {
    Table::of_degree(degree).map(|table| table.len())
}

/// The group nTk, with `number` from 1 to [`transitive_count`].
pub fn transitive_group(degree: usize, number: usize) -> Option<PermutationGroup> {
    let table = Table::of_degree(degree)?;
    (1..=table.len())
        .contains(&number)
        .then(|| table.group(number - 1))
}

/// The label of a group; `None` if it is intransitive or of degree past 31.
///
/// ```
/// use galois_groups::{PermutationGroup, Stop, transitive_label};
/// let group = PermutationGroup::symmetric(4).wreath_product(&PermutationGroup::symmetric(2));
/// assert_eq!(transitive_label(&group, &Stop::never())?.unwrap().to_string(), "8T47");
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn transitive_label(
    g: &PermutationGroup,
    stop: &Stop,
) -> Result<Option<TransitiveLabel>, GroupError> {
    Ok(look_up(g, false, stop)?.map(|(label, _)| label))
}

/// The label of a group, and a permutation `c` such that `g.conjugate_by(&c)` is the
/// [`transitive_group`] of that label.
pub fn identify(
    g: &PermutationGroup,
    stop: &Stop,
) -> Result<Option<(TransitiveLabel, Permutation)>, GroupError> {
    Ok(look_up(g, true, stop)?.map(|(label, c)| (label, c.unwrap_or_else(|| g.identity()))))
}

/// The table is complete, so the last candidate that the invariants leave needs no further proof.
fn look_up(
    g: &PermutationGroup,
    conjugate: bool,
    stop: &Stop,
) -> Result<Option<(TransitiveLabel, Option<Permutation>)>, GroupError> {
    let degree = g.degree();
    let Some(table) = Table::of_degree(degree) else {
        return Ok(None);
    };
    let label = |index: usize| TransitiveLabel {
        degree,
        number: index + 1,
    };
    if degree != 2 && g.contains_alternating() {
        return Ok(Some((
            label(table.len() - 1 - usize::from(degree > 2 && g.is_even())),
            None,
        )));
    }
    if !g.is_transitive() {
        return Ok(None);
    }
    let profile = Profile::new(g.clone());
    let mut candidates = table.of_order(g.order());
    for stage in 0..STAGES {
        if fingerprint::is_needed(stage, candidates.len()) {
            let value = profile.fingerprint(stage, stop)?;
            candidates.retain(|&index| table.fingerprint(index, stage) == value);
        }
    }
    match candidates[..] {
        [] => Err(GroupError::InvalidInput(format!(
            "no transitive group of degree {degree} is like this one of order {}",
            g.order()
        ))),
        [index] if !conjugate => Ok(Some((label(index), None))),
        _ => {
            let profiles: Vec<_> = candidates
                .iter()
                .map(|&index| Profile::new(table.group(index)))
                .collect();
            let (place, c) = conjugacy::find_conjugate(&profile, &profiles, stop)?;
            Ok(Some((label(candidates[place]), Some(c))))
        }
    }
}
