//! Right cosets Hτ of a subgroup.

mod search;

use crate::chain::Chain;
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;
use rustc_hash::FxHashMap;

/// The most cosets that are ever listed.
const MAX_COSETS: usize = 4_000_000;
/// Up to these indices an orbit of cosets is quicker than the backtrack, for all cosets and for
/// the fixed ones.
const SMALL_TRANSVERSAL: usize = 2000;
const SMALL_INDEX: usize = 150;

fn too_many(count: impl std::fmt::Display) -> GroupError {
    GroupError::Limit(format!("a list of {count} cosets"))
}

impl PermutationGroup {
    /// A representative of the right coset Hτ of this group H that depends only on the coset (and
    /// on this value of H, not merely on its elements). Panics if the degrees differ.
    #[doc(hidden)]
    pub fn canonical_coset_representative(&self, tau: &Permutation) -> Permutation {
        assert_eq!(
            tau.degree(),
            self.degree(),
            "permutations of different degrees"
        );
        let mut representative = tau.clone();
        self.chain().minimise_in_coset(&mut representative);
        representative
    }

    /// The index of a subgroup.
    pub fn index(&self, subgroup: &Self) -> Result<Integer, GroupError> {
        self.check_subgroup(subgroup)?;
        Ok(Integer::from(self.order() / subgroup.order()))
    }
}

/// One element from each right coset Hτ of `h` in `g`, the identity first. Fails with
/// [`GroupError::Limit`] past four million cosets.
///
/// ```
/// use galois_groups::{PermutationGroup, Stop, right_transversal};
/// let cosets = right_transversal(&PermutationGroup::symmetric(5), &PermutationGroup::cyclic(5), &Stop::never())?;
/// assert_eq!(cosets.len(), 24);
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn right_transversal(
    g: &PermutationGroup,
    h: &PermutationGroup,
    stop: &Stop,
) -> Result<Vec<Permutation>, GroupError> {
    transversal(g, h, MAX_COSETS, stop)
}

/// One τ from each right coset Hτ of `h` in `g` with τστ⁻¹ in H: the cosets that `sigma`, an
/// element of `g`, fixes. The time depends on their number, not on the index. Fails with
/// [`GroupError::Limit`] past four million of them.
///
/// ```
/// use galois_groups::{PermutationGroup, Stop, short_cosets};
/// let (g, h) = (PermutationGroup::symmetric(23), PermutationGroup::cyclic(23));
/// assert_eq!(short_cosets(&g, &h, &h.generators()[0], &Stop::never())?.len(), 22);
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn short_cosets(
    g: &PermutationGroup,
    h: &PermutationGroup,
    sigma: &Permutation,
    stop: &Stop,
) -> Result<Vec<Permutation>, GroupError> {
    if !g.contains(sigma) {
        return Err(GroupError::NotAnElement);
    }
    if g.index(h)? > SMALL_INDEX && !sigma.is_identity() {
        return search::fixed_cosets(g, h, sigma, stop);
    }
    let mut cosets = right_transversal(g, h, stop)?;
    cosets.retain(|tau| h.contains(&sigma.conjugate_by(&tau.inverse())));
    Ok(cosets)
}

fn transversal(
    g: &PermutationGroup,
    h: &PermutationGroup,
    limit: usize,
    stop: &Stop,
) -> Result<Vec<Permutation>, GroupError> {
    let index = g.index(h)?;
    let index = index
        .to_usize()
        .filter(|&index| index <= limit)
        .ok_or_else(|| too_many(&index))?;
    if index > SMALL_TRANSVERSAL {
        match search::fixed_cosets(g, h, &g.identity(), stop) {
            Ok(mut representatives) => {
                let trivial = representatives.iter().position(|tau| h.contains(tau));
                representatives.swap(0, trivial.unwrap_or(0));
                representatives[0] = g.identity();
                return Ok(representatives);
            }
            Err(GroupError::Limit(_)) => {}
            Err(error) => return Err(error),
        }
    }
    let mut representatives = Vec::with_capacity(index);
    representatives.push(g.identity());
    if index <= 2 {
        representatives.extend(g.generators().iter().find(|x| !h.contains(x)).cloned());
        return Ok(representatives);
    }
    let mut seen = rustc_hash::FxHashSet::default();
    seen.insert(h.canonical_coset_representative(&representatives[0]));
    let mut next = 0;
    while representatives.len() < index && next < representatives.len() {
        if next % 256 == 0 {
            stop.check()?;
        }
        for x in g.generators() {
            let tau = &representatives[next] * x;
            if seen.insert(h.canonical_coset_representative(&tau)) {
                representatives.push(tau);
            }
        }
        next += 1;
    }
    Ok(representatives)
}

/// The numbers of the cosets of a subgroup.
pub(crate) struct CosetTable<'a> {
    subgroup: &'a Chain,
    representatives: Vec<Permutation>,
    numbers: FxHashMap<Permutation, usize>,
}

impl<'a> CosetTable<'a> {
    pub(crate) fn new(
        g: &PermutationGroup,
        h: &'a PermutationGroup,
        limit: usize,
        stop: &Stop,
    ) -> Result<Self, GroupError> {
        let representatives = transversal(g, h, limit, stop)?;
        let numbers = representatives
            .iter()
            .map(|tau| h.canonical_coset_representative(tau))
            .zip(0..)
            .collect();
        Ok(Self {
            subgroup: h.chain(),
            representatives,
            numbers,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.representatives.len()
    }

    /// How an element of the larger group permutes the cosets.
    pub(crate) fn action(&self, g: &Permutation) -> Permutation {
        Permutation::from_fn(self.len(), |i| {
            let mut tau = &self.representatives[i] * g;
            self.subgroup.minimise_in_coset(&mut tau);
            self.numbers[&tau]
        })
    }
}
