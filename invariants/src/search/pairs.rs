//! Orbits on unordered pairs, and the block systems of H that they reveal.

use galois_groups::{GroupError, Permutation};

use super::{Search, named};
use crate::pair::{Pair, membership};
use crate::{Invariant, Kind, classical};

/// Increasing pairs, orbit by orbit.
pub(super) type PairOrbits = Vec<Vec<[usize; 2]>>;

/// The orbits on the unordered pairs of `0..size`, where the generators act through `image`.
pub(super) fn orbits_on_pairs<G>(
    size: usize,
    generators: &[G],
    image: impl Fn(&G, usize) -> usize,
) -> PairOrbits {
    let mut seen = vec![false; size * size];
    let mut orbits = Vec::new();
    for start in (0..size).flat_map(|a| (a + 1..size).map(move |b| [a, b])) {
        if std::mem::replace(&mut seen[start[0] * size + start[1]], true) {
            continue;
        }
        let mut orbit = vec![start];
        let mut next = 0;
        while let Some(&[a, b]) = orbit.get(next) {
            next += 1;
            for x in generators {
                let (a, b) = (image(x, a), image(x, b));
                let (a, b) = (a.min(b), a.max(b));
                if !std::mem::replace(&mut seen[a * size + b], true) {
                    orbit.push([a, b]);
                }
            }
        }
        orbits.push(orbit);
    }
    orbits
}

/// The connected components of a graph, if each is complete.
pub(super) fn cliques(size: usize, edges: &[[usize; 2]]) -> Option<Vec<Vec<usize>>> {
    let mut least: Vec<usize> = (0..size).collect();
    edges.iter().for_each(|&[a, b]| least[b] = least[b].min(a));
    if edges.iter().any(|&[a, b]| least[a] != least[b]) {
        return None;
    }
    let mut classes = vec![Vec::new(); size];
    (0..size).for_each(|point| classes[least[point]].push(point));
    classes.retain(|class| !class.is_empty());
    let complete: usize = classes.iter().map(|c| c.len() * (c.len() - 1) / 2).sum();
    (complete == edges.len()).then_some(classes)
}

impl Search<'_> {
    /// For the largest blocks of H that are one orbit of pairs and that G does not preserve.
    pub(super) fn prod_sum(
        self,
        pair: &Pair,
        pairs: &PairOrbits,
    ) -> Result<Option<Invariant>, GroupError> {
        let is_moved = |blocks: &Vec<Vec<usize>>| {
            let block_of = membership(pair.degree(), blocks);
            let splits = |x: &Permutation, block: &[usize]| {
                block
                    .iter()
                    .any(|&p| block_of[x.image(p)] != block_of[x.image(block[0])])
            };
            pair.movers
                .iter()
                .any(|x| blocks.iter().any(|block| splits(x, block)))
        };
        let partitions = pairs
            .iter()
            .filter_map(|orbit| cliques(pair.degree(), orbit));
        let blocks = partitions.filter(is_moved).min_by_key(Vec::len);
        let program = blocks.map(|blocks| classical::prod_sum(&blocks, self.characteristic));
        Ok(program.transpose()?.map(named(Kind::ProdSum)))
    }
}
