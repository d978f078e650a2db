//! The partition matrix and the group matrix (Valibouze 1995).
//!
//! If the Galois group is the candidate G, the factors of a separable resolvent of an invariant of
//! the testing group H match the orbits of G on the cosets of H in S_n, and each factor has the
//! group that G induces on its orbit.

use galois_groups::{PermutationGroup, Stop, TransitiveLabel, right_transversal, transitive_label};

use super::ResolventKind;
use super::actions::Action;
use crate::{Error, Options, Result};

/// The largest index of a testing group in S_n.
const MAX_INDEX: u32 = 5040;

/// What a candidate group predicts for one irreducible factor of a resolvent.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ResolventFactor {
    /// The Galois group of the factor. Its degree is that of the factor.
    pub group: PermutationGroup,
    /// The label nTk of that group, up to degree 31.
    pub label: Option<TransitiveLabel>,
}

impl ResolventKind {
    /// The stabiliser in S_n of the function of this kind. That of a twist is its even subgroup.
    pub fn testing_group(&self, n: usize) -> Result<PermutationGroup> {
        let symmetric = PermutationGroup::symmetric;
        // The size of the resolvent is no obstacle here, since none is computed.
        if let Err(error @ Error::Invalid(_)) = self.degree(n) {
            return Err(error);
        }
        if n > MAX_INDEX as usize {
            return Err(index_limit());
        }
        let parts = match self {
            Self::Sums(r) | Self::Products(r) => [symmetric(*r), symmetric(n - r)],
            Self::Sequences => [PermutationGroup::trivial(2), symmetric(n - 2)],
            Self::Differences | Self::Halves => {
                return Ok(symmetric(n / 2).wreath_product(&symmetric(2)));
            }
            Self::Compositum(_) => {
                let message = "a compositum has no testing group on the roots of one polynomial";
                return Err(Error::Unsupported(message.into()));
            }
        };
        Ok(PermutationGroup::direct_product(&parts))
    }
}

fn index_limit() -> Error {
    Error::Limit(format!(
        "the index of a testing group is limited to {MAX_INDEX}"
    ))
}

/// One row for each candidate, with `entry` of its action on the cosets of each testing group.
fn matrix<T>(
    candidates: &[PermutationGroup],
    testing: &[PermutationGroup],
    stop: &Stop,
    entry: impl Fn(Action) -> Result<T>,
) -> Result<Vec<Vec<T>>> {
    let mut rows: Vec<_> = candidates.iter().map(|_| Vec::new()).collect();
    for h in testing {
        let symmetric = PermutationGroup::symmetric(h.degree());
        if candidates.iter().any(|g| g.degree() != h.degree()) {
            let message = "the candidate and testing groups must have one degree";
            return Err(Error::Invalid(message.into()));
        }
        if symmetric.index(h)? > MAX_INDEX {
            return Err(index_limit());
        }
        let cosets = right_transversal(&symmetric, h, stop)?;
        let cosets: Vec<_> = (cosets.iter().map(|c| h.canonical_coset_representative(c))).collect();
        for (row, g) in rows.iter_mut().zip(candidates) {
            stop.check()?;
            row.push(entry(Action::natural(g).on(&cosets, |number, coset| {
                h.canonical_coset_representative(&(coset * &g.generators()[number]))
            }))?);
        }
    }
    Ok(rows)
}

/// For each candidate, and in its row for each testing group, the ascending degrees of the factors
/// of a separable resolvent. A testing group may have an index up to 5040 in S_n.
///
/// ```
/// use galois_engine::{Options, PermutationGroup, ResolventKind, partition_matrix};
///
/// let pairs = ResolventKind::Sums(2).testing_group(4)?;
/// let matrix = partition_matrix(&[PermutationGroup::cyclic(4)], &[pairs], &Options::new())?;
/// assert_eq!(matrix[0][0], [2, 4]);
/// # Ok::<(), galois_engine::Error>(())
/// ```
pub fn partition_matrix(
    candidates: &[PermutationGroup],
    testing: &[PermutationGroup],
    options: &Options,
) -> Result<Vec<Vec<Vec<usize>>>> {
    matrix(candidates, testing, &options.start().1, |action| {
        Ok(action.partition())
    })
}

/// The same as [`partition_matrix`], with the Galois group of each factor.
pub fn group_matrix(
    candidates: &[PermutationGroup],
    testing: &[PermutationGroup],
    options: &Options,
) -> Result<Vec<Vec<Vec<ResolventFactor>>>> {
    let stop = &options.start().1;
    matrix(candidates, testing, stop, |action| {
        let mut factors = Vec::new();
        for orbit in action.orbits() {
            stop.check()?;
            let group = orbit.image()?;
            let label = transitive_label(&group, stop)?;
            factors.push(ResolventFactor { group, label });
        }
        factors.sort_by_key(|factor| (factor.group.degree(), factor.label));
        Ok(factors)
    })
}
