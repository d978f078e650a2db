//! Other actions of a primitive group, on cliques of an orbital graph.
//!
//! These undo product actions (the rows and columns of a grid) and actions on subsets (the stars),
//! whose own invariants of low degree have very many terms. They also recover the roots of E6 from
//! the 27 lines.

use galois_groups::{GroupError, Permutation};

use super::pairs::{PairOrbits, orbits_on_pairs};
use super::{Search, cheaper, named};
use crate::pair::Pair;
use crate::program::Builder;
use crate::{Invariant, Kind, blocks, classical};

fn image(set: &[usize], x: &Permutation) -> Vec<usize> {
    let mut image: Vec<_> = set.iter().map(|&point| x.image(point)).collect();
    image.sort_unstable();
    image
}

/// The sorted orbit of a sorted set under G, if it has at most three members for each point.
fn short_orbit(pair: &Pair, set: Vec<usize>) -> Option<Vec<Vec<usize>>> {
    let mut orbit = Vec::new();
    let mut pending = vec![set];
    while let Some(set) = pending.pop() {
        if let Err(position) = orbit.binary_search(&set) {
            pending.extend(pair.generators().map(|x| image(&set, x)));
            orbit.insert(position, set);
            if orbit.len() > 3 * pair.degree() {
                return None;
            }
        }
    }
    Some(orbit)
}

/// The shortest such orbit among greedy cliques through one edge of the graph.
fn lines(pair: &Pair, edges: &[[usize; 2]]) -> Option<Vec<Vec<usize>>> {
    let n = pair.degree();
    let mut adjacent = vec![false; n * n];
    for &[a, b] in edges {
        (adjacent[a * n + b], adjacent[b * n + a]) = (true, true);
    }
    let extends = |clique: &[usize], point: usize| clique.iter().all(|a| adjacent[a * n + point]);
    let common: Vec<_> = (0..n).filter(|&point| extends(&edges[0], point)).collect();
    let clique = |&third: &usize| {
        let mut clique = vec![edges[0][0], edges[0][1], third];
        for &point in &common {
            clique.extend(extends(&clique, point).then_some(point));
        }
        clique.sort_unstable();
        clique
    };
    let mut cliques: Vec<_> = common.iter().map(clique).collect();
    cliques.sort_unstable();
    cliques.dedup();
    let orbits = cliques.into_iter().filter_map(|set| short_orbit(pair, set));
    orbits.min_by_key(Vec::len)
}

impl Search<'_> {
    fn by_signs_alone(self, pair: &Pair) -> Result<Option<Invariant>, GroupError> {
        if let Some(orbit) = blocks::moved_orbit(pair) {
            let sum = classical::intransitive(pair.degree(), &orbit)?;
            return Ok(Some(named(Kind::Intransitive)(sum)));
        }
        let generators: Vec<_> = pair.generators().collect();
        let pairs = orbits_on_pairs(pair.degree(), &generators, |x, point| x.image(point));
        Ok(self.sign_product(pair, &blocks::orbits(pair, self.stop)?, &pairs))
    }

    /// An invariant of an action on lines, at their sums. G must be primitive.
    pub(super) fn by_lines(
        self,
        pair: &Pair,
        pairs: &PairOrbits,
    ) -> Result<Option<Invariant>, GroupError> {
        if pairs.len() == 1 {
            return Ok(None);
        }
        let mut graphs: Vec<_> = pairs.iter().collect();
        graphs.sort_by_key(|edges| edges.len());
        let mut best = None;
        for lines in graphs.iter().take(2).filter_map(|edges| lines(pair, edges)) {
            let action = |x: &Permutation| {
                let index = |line: &Vec<usize>| lines.binary_search(&image(line, x)).ok();
                lines.iter().filter_map(index).collect()
            };
            let Some(other) = pair.image(lines.len(), action)? else {
                continue;
            };
            // Only a smaller action is searched in full, so that the recursion ends.
            let inner = if lines.len() < pair.degree() {
                Some(self.invariant(&other)?)
            } else {
                self.by_signs_alone(&other)?
            };
            let Some(inner) = inner else { continue };
            let mut builder = Builder::new(pair.degree());
            let sums: Vec<_> = lines
                .iter()
                .map(|line| builder.sum_of_variables(line))
                .collect();
            let program = self.at_dependent(pair, &mut builder, &inner.program, &sums)?;
            best = cheaper(best, program.map(named(Kind::Lines)));
            if best.is_some() && lines.len() < pair.degree() {
                break;
            }
        }
        Ok(best)
    }
}
