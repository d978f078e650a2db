//! Invariant partitions of possibly intransitive groups, and the quotients that keep H proper.

use galois_groups::{GroupError, Permutation, PermutationGroup, Stop};

use crate::pair::{Pair, membership, singletons};

/// Disjoint sets of points.
pub(crate) type Blocks = Vec<Vec<usize>>;

/// The block systems on an orbit that one pair of points generates, finest first. They include all
/// the minimal ones; for a primitive action that is the orbit as a single block.
fn block_systems(
    g: &PermutationGroup,
    orbit: &[usize],
    stop: &Stop,
) -> Result<Vec<Blocks>, GroupError> {
    if orbit.len() > 1 && smallest_prime_factor(orbit.len()) == orbit.len() {
        return Ok(vec![vec![orbit.to_vec()]]);
    }
    let mut systems = Vec::new();
    for &point in &orbit[1..] {
        stop.check()?;
        let mut system = g.block_system_joining(&[orbit[0], point]);
        system.retain(|block| block.len() > 1);
        if !systems.contains(&system) {
            systems.push(system);
        }
    }
    systems.sort_by_key(|system| system[0].len());
    Ok(systems)
}

pub(crate) fn smallest_prime_factor(n: usize) -> usize {
    let mut candidates = (2..).take_while(|p| p * p <= n);
    candidates.find(|&p| n.is_multiple_of(p)).unwrap_or(n)
}

/// An orbit of G with its [`block_systems`].
pub(crate) struct Orbit {
    pub points: Vec<usize>,
    pub systems: Vec<Blocks>,
}

impl Orbit {
    /// The blocks of one of its systems, and the points of the other orbits.
    pub fn atoms(&self, degree: usize, system: &Blocks) -> Blocks {
        let mut atoms = singletons((0..degree).filter(|p| self.points.binary_search(p).is_err()));
        atoms.extend_from_slice(system);
        atoms.sort_unstable();
        atoms
    }
}

/// The orbits of G, when H has the same.
pub(crate) fn orbits(pair: &Pair, stop: &Stop) -> Result<Vec<Orbit>, GroupError> {
    let g = pair.g()?;
    let orbit = |mut points: Vec<usize>| {
        points.sort_unstable();
        let systems = block_systems(&g, &points, stop)?;
        Ok(Orbit { points, systems })
    };
    pair.h.orbits().into_iter().map(orbit).collect()
}

/// An orbit of H that G does not preserve: the smallest within the first orbit of G that splits.
pub(crate) fn moved_orbit(pair: &Pair) -> Option<Vec<usize>> {
    let orbits = pair.h.orbits();
    let orbit_of = membership(pair.degree(), &orbits);
    let first = (0..pair.degree()).find(|&point| {
        let leaves = |x: &Permutation| orbit_of[x.image(point)] != orbit_of[point];
        pair.movers.iter().any(leaves)
    })?;
    let mut joined = vec![orbit_of[first]];
    let mut next = 0;
    while let Some(&current) = joined.get(next) {
        for x in &pair.movers {
            for &point in &orbits[current] {
                if !joined.contains(&orbit_of[x.image(point)]) {
                    joined.push(orbit_of[x.image(point)]);
                }
            }
        }
        next += 1;
    }
    let smallest = joined.into_iter().min_by_key(|&i| orbits[i].len())?;
    Some(orbits[smallest].clone())
}

/// A smaller action in which H is still proper, on sets of the original points.
pub(crate) struct Quotient {
    pub atoms: Blocks,
    pub pair: Pair,
}

/// The action on a minimal set of orbits on which H is proper, unless all are needed.
pub(crate) fn fewer_orbits(
    pair: &Pair,
    orbits: &[Orbit],
    stop: &Stop,
) -> Result<Option<Quotient>, GroupError> {
    let mut kept: Vec<&[usize]> = orbits.iter().map(|orbit| &orbit.points[..]).collect();
    kept.sort_by_key(|points| points.len());
    let mut best = None;
    for i in (0..kept.len()).rev() {
        stop.check()?;
        if kept.len() == 1 {
            break;
        }
        let dropped = kept.remove(i);
        let mut points = kept.concat();
        points.sort_unstable();
        let atoms = singletons(points);
        match pair.on_atoms(&atoms)? {
            Some(pair) => best = Some(Quotient { atoms, pair }),
            None => kept.insert(i, dropped),
        }
    }
    Ok(best)
}

/// The action on the blocks of one orbit and the points of the others, with the largest blocks
/// whose kernel lies in H.
pub(crate) fn coarser_points(
    pair: &Pair,
    orbits: &[Orbit],
    stop: &Stop,
) -> Result<Option<Quotient>, GroupError> {
    for orbit in orbits {
        for system in orbit.systems.iter().rev().filter(|system| system.len() > 1) {
            stop.check()?;
            let atoms = orbit.atoms(pair.degree(), system);
            if let Some(pair) = pair.on_atoms(&atoms)? {
                return Ok(Some(Quotient { atoms, pair }));
            }
        }
    }
    Ok(None)
}
