//! Small G-sets on which H is intransitive.

use galois_groups::{GroupError, Permutation, PermutationGroup, Stop};

use super::census::{Census, Geometry, Marks};
use super::shape::{Key, Shape};
use crate::blocks::{self, Quotient};
use crate::pair::{Pair, singletons};

/// An orbit of G on monomials, with a proper part that is an orbit of H.
///
/// If H is maximal, it is the stabiliser of that part in G.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeparatingOrbit {
    /// Disjoint sets of points that G permutes. They need not cover all the points.
    pub atoms: Vec<Vec<usize>>,
    /// The exponent at each position of a member, in descending order.
    pub exponents: Vec<usize>,
    /// The members one after another, each as `exponents.len()` indices of atoms. The indices
    /// increase among equal exponents.
    pub members: Vec<usize>,
    /// The first `inside` members are the orbit of H.
    pub inside: usize,
}

impl SeparatingOrbit {
    /// The number of members.
    pub fn size(&self) -> usize {
        self.members.len() / self.exponents.len()
    }
}

/// Passes to blocks and to fewer orbits for as long as H stays proper.
fn smallest_action(pair: Pair, stop: &Stop) -> Result<Quotient, GroupError> {
    let atoms = singletons(0..pair.degree());
    let mut action = Quotient { atoms, pair };
    while blocks::moved_orbit(&action.pair).is_none() {
        let orbits = blocks::orbits(&action.pair, stop)?;
        let smaller = match blocks::fewer_orbits(&action.pair, &orbits, stop)? {
            None => blocks::coarser_points(&action.pair, &orbits, stop)?,
            found => found,
        };
        let Some(mut smaller) = smaller else { break };
        for atom in &mut smaller.atoms {
            *atom = atom
                .iter()
                .flat_map(|&i| &action.atoms[i])
                .copied()
                .collect();
            atom.sort_unstable();
        }
        action = smaller;
    }
    Ok(action)
}

/// The shortest orbit of G through one of the orbits of H, and the length of the latter.
fn shortest_closure(
    generators: &[Permutation],
    shape: &Shape,
    parts: &[Vec<Key>],
    mut limit: usize,
    stop: &Stop,
) -> Result<Option<(Vec<Key>, usize)>, GroupError> {
    let work = limit.saturating_mul(4);
    let mut marks = Marks::new(shape);
    let mut best = None;
    for part in parts {
        if marks.visited() > work {
            break;
        }
        if let Some(orbit) = marks.orbit(generators, part, limit, stop)? {
            limit = orbit.len() - 1;
            best = Some((orbit, part.len()));
        }
    }
    Ok(best)
}

/// A small orbit of G, of at most `max_size` monomials, on which its proper subgroup H is
/// intransitive. `None` means that the search found none, not that none exists.
///
/// ```
/// use galois_groups::{Permutation, PermutationGroup, Stop};
/// use galois_invariants::separating_orbit;
///
/// let rotation = Permutation::from_cycles(4, &[&[0, 1, 2, 3]])?;
/// let reflection = Permutation::from_cycles(4, &[&[0, 2]])?;
/// let square = PermutationGroup::new(4, vec![rotation, reflection])?;
/// let orbit = separating_orbit(&PermutationGroup::symmetric(4), &square, 100, &Stop::never())?;
/// // The two diagonals among the six pairs.
/// assert_eq!(orbit.map(|orbit| (orbit.inside, orbit.size())), Some((2, 6)));
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn separating_orbit(
    g: &PermutationGroup,
    h: &PermutationGroup,
    max_size: usize,
    stop: &Stop,
) -> Result<Option<SeparatingOrbit>, GroupError> {
    let checked = Pair::maximal(g, h)?;
    let pair = Pair::proper(h.clone(), g.generators().to_vec()).unwrap_or(checked);
    let Quotient { atoms, pair } = smallest_action(pair, stop)?;
    let n = pair.degree();
    let generators: Vec<_> = pair.generators().cloned().collect();
    let geometry = Geometry::new(&pair);
    let small = [1, 2].into_iter().filter_map(|k| Shape::new(n, &[k]));
    let mut shapes: Vec<_> = small.chain(Shape::all(n)).collect();
    // A large set gives the same orbits as its complement.
    shapes.retain(|shape| shape.classes().len() > 1 || 2 * shape.arity() <= n);
    let burden = |shape: &Shape| shape.count() * shape.degree() as f64;
    shapes.sort_by(|a, b| burden(a).total_cmp(&burden(b)));
    // Such a group is transitive on every shape, so the lengths are known.
    let giant = n == g.degree() && g.contains_alternating();
    let mut limit = if giant {
        max_size
    } else {
        max_size.min(4 * n * n)
    };
    loop {
        let mut census = Census::new(&pair, &geometry, limit / 2, stop);
        for shape in &shapes {
            if giant && shape.count() > limit as f64 + 0.5 {
                continue;
            }
            let parts = census.moved_orbits(shape)?;
            if let Some((orbit, inside)) =
                shortest_closure(&generators, shape, &parts, limit, stop)?
            {
                let mut members = vec![0; orbit.len() * shape.arity()];
                for (key, tuple) in orbit.into_iter().zip(members.chunks_mut(shape.arity())) {
                    shape.unpack(key, tuple);
                }
                return Ok(Some(SeparatingOrbit {
                    atoms,
                    exponents: shape.exponents(),
                    members,
                    inside,
                }));
            }
        }
        if limit == max_size {
            return Ok(None);
        }
        limit = max_size.min(limit.saturating_mul(8));
    }
}
