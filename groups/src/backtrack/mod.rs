//! One partition backtrack, and the subgroups and elements that it finds.

mod code;
mod cursor;
mod light_words;
mod linear;
mod refinement;
mod search;
mod structures;

use crate::error::check_degree;
use crate::permutation::check_size;
use crate::{GroupError, Permutation, PermutationGroup, Stop};
pub use code::automorphisms_of_vectors;
use rug::Integer;
use search::{Effort, Search};
use structures::{Colouring, Conjugacy, PairWeights, Structure, Subset};

/// Most searches end within this, before dearer ways to prune would have paid for themselves.
const QUICK: Effort = Effort::UpTo(200);

/// The elements common to all the groups that preserve a structure.
fn subgroup(
    degree: usize,
    structure: &dyn Structure,
    groups: &[&PermutationGroup],
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    let search = |effort| Search::new(degree, structure, groups, effort, stop)?.subgroup();
    match search(QUICK) {
        Err(GroupError::Limit(_)) => search(Effort::Thorough),
        result => result,
    }
}

/// The elements of `g` that preserve a structure.
fn stabiliser(
    g: &PermutationGroup,
    structure: &dyn Structure,
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    if g.generators().iter().all(|x| structure.accepts(x)) {
        return Ok(g.clone());
    }
    let groups: &[&PermutationGroup] = if g.contains_alternating() { &[] } else { &[g] };
    let found = subgroup(g.degree(), structure, groups, stop)?;
    Ok(if g.is_alternating() {
        found.even_subgroup()
    } else {
        found.tidied()
    })
}

/// The elements of `g` that map a set of points onto itself.
///
/// ```
/// use galois_groups::{PermutationGroup, Stop, set_stabiliser};
/// let stabiliser = set_stabiliser(&PermutationGroup::alternating(6), &[1, 4], &Stop::never())?;
/// assert_eq!(*stabiliser.order(), 24);
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn set_stabiliser(
    g: &PermutationGroup,
    set: &[usize],
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    let mut inside = vec![false; g.degree()];
    for &point in set {
        *inside.get_mut(point).ok_or_else(|| {
            GroupError::InvalidInput(format!("the point {point} is out of range"))
        })? = true;
    }
    stabiliser(g, &Subset(inside), stop)
}

/// The elements of `g` that commute with `sigma`, which need not lie in `g`.
pub fn centraliser(
    g: &PermutationGroup,
    sigma: &Permutation,
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    check_degree(g.degree(), sigma.degree())?;
    stabiliser(g, &Conjugacy(sigma, sigma), stop)
}

/// The order of the centraliser, in the symmetric group, of a permutation with cycles of these
/// lengths. Fixed points count as cycles of length 1.
pub fn centraliser_order_in_symmetric_group(cycle_type: &[u32]) -> Integer {
    let mut lengths = cycle_type.to_vec();
    lengths.sort_unstable();
    let factors = lengths
        .chunk_by(|a, b| a == b)
        .flat_map(|equal| equal.iter().zip(1u64..));
    factors.fold(Integer::from(1), |order, (&length, count)| {
        order * (u64::from(length) * count)
    })
}

/// The elements common to two groups.
pub fn intersection(
    g: &PermutationGroup,
    h: &PermutationGroup,
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    check_degree(g.degree(), h.degree())?;
    for (a, b) in [(g, h), (h, g)] {
        if a.is_subgroup_of(b) {
            return Ok(a.clone());
        }
        if b.is_alternating() {
            return Ok(a.even_subgroup());
        }
    }
    Ok(subgroup(g.degree(), &Subset(Vec::new()), &[g, h], stop)?.tidied())
}

/// An element `c` of `g` with `a.conjugate_by(&c) == b`, if there is one. Neither `a` nor `b` need
/// lie in `g`.
pub fn conjugating_element(
    g: &PermutationGroup,
    a: &Permutation,
    b: &Permutation,
    stop: &Stop,
) -> Result<Option<Permutation>, GroupError> {
    check_degree(g.degree(), a.degree())?;
    check_degree(g.degree(), b.degree())?;
    if a.cycle_type() != b.cycle_type() {
        return Ok(None);
    }
    if g.contains_alternating() {
        return Ok(conjugating_element_in_giant(a, b, g.is_even()));
    }
    let (structure, groups) = (Conjugacy(a, b), [g]);
    let search = |effort| Search::new(g.degree(), &structure, &groups, effort, stop);
    match search(QUICK)?.element(None) {
        Err(GroupError::Limit(_)) => {
            search(Effort::Thorough)?.element(Some(centraliser(g, b, stop)?))
        }
        result => result,
    }
}

/// Matches cycles of equal length. The parity can be changed unless the lengths are odd and distinct.
fn conjugating_element_in_giant(
    a: &Permutation,
    b: &Permutation,
    even: bool,
) -> Option<Permutation> {
    let [from, mut to] = [a, b].map(|x| {
        let mut cycles = x.cycles();
        cycles.sort_by_key(Vec::len);
        cycles
    });
    let matching = |to: &[Vec<usize>]| {
        let mut c = Permutation::identity(a.degree());
        for (&point, &image) in from.iter().flatten().zip(to.iter().flatten()) {
            c.as_mut_slice()[point] = image as u16;
        }
        c
    };
    if even && !matching(&to).is_even() {
        if let Some(cycle) = to.iter_mut().find(|cycle| cycle.len() % 2 == 0) {
            cycle.rotate_left(1);
        } else {
            let i = to
                .windows(2)
                .position(|pair| pair[0].len() == pair[1].len())?;
            to.swap(i, i + 1);
        }
    }
    Some(matching(&to))
}

/// The elements of `g` that preserve a colouring of the ordered pairs of points. The colour of
/// `(i, j)` is `colours[i * degree + j]`; the diagonal colours the points.
pub fn colouring_stabiliser(
    g: &PermutationGroup,
    colours: &[u32],
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    let n = g.degree();
    if colours.len() != n * n {
        return Err(GroupError::InvalidInput(format!(
            "{} colours for the pairs of {n} points",
            colours.len()
        )));
    }
    stabiliser(
        g,
        &Colouring {
            colours,
            weights: PairWeights::new(n, colours),
        },
        stop,
    )
}

/// All permutations that preserve a colouring of ordered pairs, laid out as for
/// [`colouring_stabiliser`]. For the orbitals of a group this is its 2-closure.
///
/// ```
/// use galois_groups::{PermutationGroup, Stop, automorphisms_of_colouring};
/// let group = PermutationGroup::alternating(4).wreath_product(&PermutationGroup::cyclic(3));
/// let closure = automorphisms_of_colouring(12, &group.orbitals(), &Stop::never())?;
/// assert_eq!(*closure.order(), 24 * 24 * 24 * 3);
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn automorphisms_of_colouring(
    degree: usize,
    colours: &[u32],
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    check_size(degree)?;
    colouring_stabiliser(&PermutationGroup::symmetric(degree), colours, stop)
}
