//! Finds which of several transitive groups is conjugate to a given one, knowing that one is.
//!
//! A conjugating element c takes a in G to some b in T of the same cycle type. For a with few
//! cycles the classes are few and large, so a random b is often right, and few c take a to b.
//! Candidates are tried in turn until a c is found and checked, so no search has to be exhaustive.

use super::fingerprint::{Orbitals, Profile, hash_cycles};
use crate::hash::combine;
use crate::random::{Generator, seeded};
use crate::{GroupError, Permutation, PermutationGroup, Stop};

const UNSET: u32 = u32::MAX;
/// Random elements from which `a` is chosen.
const SAMPLES: usize = 24;
/// Rounds before giving up. Only a group whose order was misstated should get this far.
const MAX_ROUNDS: usize = 20_000;

/// The place of the candidate T, and c with G^c = T. All candidates have the order of G.
pub(super) fn find_conjugate(
    g: &Profile,
    candidates: &[Profile],
    stop: &Stop,
) -> Result<(usize, Permutation), GroupError> {
    let mut rng = seeded();
    for round in 0..MAX_ROUNDS {
        let a = rigid_element(&g.group, &mut rng);
        let (wanted, mut cycles) = (shape(g, &a), a.cycles());
        cycles[1..].sort_by_key(|cycle| std::cmp::Reverse(cycle.len()));
        for (place, t) in candidates.iter().enumerate() {
            stop.check()?;
            let mut matcher = Matcher::new(g, t, &cycles);
            let matching = (0..4 * SAMPLES)
                .map(|_| t.group.random_element(&mut rng))
                .filter(|b| shape(t, b) == wanted);
            for b in matching.take(4) {
                matcher.budget = 100 + 20 * round;
                if matcher.match_cycle(0, &b, 0) {
                    return Ok((place, matcher.c));
                }
            }
        }
    }
    Err(GroupError::Limit("no conjugating element was found".into()))
}

/// An invariant of an element with the point 0 marked.
fn shape(profile: &Profile, x: &Permutation) -> u64 {
    let (pairs, n) = (profile.pairs(), x.degree());
    let label = |point: usize| pairs.labels[pairs.colours[point * n + x.image(point)] as usize];
    let length = std::iter::successors(Some(x.image(0)), |&point| {
        (point != 0).then(|| x.image(point))
    })
    .count();
    combine(
        (0..n).map(label).fold(hash_cycles(x), u64::wrapping_add),
        label(0).wrapping_add(length as u64),
    )
}

/// A random element with which few permutations that fix 0 commute.
fn rigid_element(g: &PermutationGroup, rng: &mut Generator) -> Permutation {
    let symmetries = |x: &Permutation| {
        let (mut counts, mut product) = ([0u8; 32], 1u128);
        x.for_each_cycle(|cycle| {
            if cycle[0] != 0 {
                counts[cycle.len()] += 1;
                product *= cycle.len() as u128 * u128::from(counts[cycle.len()]);
            }
        });
        product
    };
    (0..SAMPLES)
        .map(|_| g.random_element(rng))
        .min_by_key(symmetries)
        .unwrap_or_else(|| g.identity())
}

/// A growing one-to-one map from the orbitals on the left to those on the right.
struct Bijection<'a> {
    left: &'a Orbitals,
    right: &'a Orbitals,
    forward: Vec<u32>,
    taken: Vec<bool>,
    trail: Vec<u32>,
}

impl<'a> Bijection<'a> {
    fn new(left: &'a Orbitals, right: &'a Orbitals) -> Self {
        Self {
            left,
            right,
            forward: vec![UNSET; left.labels.len()],
            taken: vec![false; right.labels.len()],
            trail: Vec::new(),
        }
    }

    fn link(&mut self, left_pair: usize, right_pair: usize) -> bool {
        let (a, b) = (
            self.left.colours[left_pair] as usize,
            self.right.colours[right_pair] as usize,
        );
        if self.forward[a] == UNSET && !self.taken[b] && self.left.labels[a] == self.right.labels[b]
        {
            (self.forward[a], self.taken[b]) = (b as u32, true);
            self.trail.push(a as u32);
        }
        self.forward[a] == b as u32
    }

    fn undo(&mut self, length: usize) {
        for a in self.trail.drain(length..) {
            self.taken[std::mem::replace(&mut self.forward[a as usize], UNSET) as usize] = false;
        }
    }
}

/// Builds c with c(0) = 0, one cycle of `a` at a time.
struct Matcher<'a> {
    g: &'a PermutationGroup,
    t: &'a PermutationGroup,
    cycles: &'a [Vec<usize>],
    bijections: [Bijection<'a>; 2],
    /// A permutation once every cycle is matched.
    c: Permutation,
    budget: usize,
}

impl<'a> Matcher<'a> {
    fn new(g: &'a Profile, t: &'a Profile, cycles: &'a [Vec<usize>]) -> Self {
        let bijections = [
            Bijection::new(g.triples(), t.triples()),
            Bijection::new(g.pairs(), t.pairs()),
        ];
        Self {
            g: &g.group,
            t: &t.group,
            cycles,
            bijections,
            c: g.group.identity(),
            budget: 0,
        }
    }

    /// `used` has a bit for each image taken so far.
    fn match_cycle(&mut self, depth: usize, b: &Permutation, used: u32) -> bool {
        if depth == self.cycles.len() {
            return self
                .g
                .generators()
                .iter()
                .all(|x| self.t.contains(&x.conjugate_by(&self.c)));
        }
        let marks = [0, 1].map(|i| self.bijections[i].trail.len());
        for start in
            (0..if depth == 0 { 1 } else { b.degree() }).filter(|start| used >> start & 1 == 0)
        {
            if self.budget == 0 {
                break;
            }
            if let Some(used) = self.lay(depth, b, start, used) {
                self.budget -= 1;
                if self.match_cycle(depth + 1, b, used) {
                    return true;
                }
            }
            self.bijections
                .iter_mut()
                .zip(marks)
                .for_each(|(bijection, mark)| bijection.undo(mark));
        }
        false
    }

    /// Lays a cycle of `a` along the cycle of `b` through `start`, if the orbitals allow that.
    fn lay(&mut self, depth: usize, b: &Permutation, start: usize, mut used: u32) -> Option<u32> {
        let (n, cycle, mut image) = (b.degree(), &self.cycles[depth], start);
        for (i, &point) in cycle.iter().enumerate() {
            if used >> image & 1 == 1 {
                return None;
            }
            used |= 1 << image;
            self.c.as_mut_slice()[point] = image as u16;
            // The elements a and b preserve the orbitals of the whole groups, so one point is enough there.
            for bijection in &mut self.bijections[..if i == 0 { 2 } else { 1 }] {
                let mut earlier = self.cycles[..depth].iter().flatten().chain(&cycle[..=i]);
                earlier
                    .all(|&other| {
                        bijection.link(point * n + other, image * n + self.c.image(other))
                    })
                    .then_some(())?;
            }
            image = b.image(image);
        }
        (image == start).then_some(used)
    }
}
