//! How many elements of a group have each cycle type.

use crate::stabiliser_tree::{Stabiliser, StabiliserTree};
use crate::{
    GroupError, Permutation, PermutationGroup, Stop, centraliser_order_in_symmetric_group,
};
use rug::Integer;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::rc::Rc;

/// S_50 has 204226 cycle types.
const MAX_GIANT_DEGREE: usize = 50;
const MAX_WORK: usize = 20_000_000;
/// Cosets of groups up to this order are enumerated.
const SMALL_ORDER: u32 = 48;

/// The lengths of the cycles that are not fixed points, ascending.
type Lengths = SmallVec<[u16; 16]>;
type Counts = FxHashMap<Lengths, Integer>;

/// The exact number of elements of each [cycle type](Permutation::cycle_type) that occurs. Fails
/// with [`GroupError::Limit`] where the group has too many classes.
///
/// ```
/// use galois_groups::{PermutationGroup, Stop, cycle_type_counts};
/// let counts = cycle_type_counts(&PermutationGroup::alternating(5), &Stop::never())?;
/// assert_eq!(counts[&vec![2, 2, 1]], 15);
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn cycle_type_counts(
    g: &PermutationGroup,
    stop: &Stop,
) -> Result<BTreeMap<Vec<u32>, Integer>, GroupError> {
    let n = g.degree();
    if g.contains_alternating() {
        if n > MAX_GIANT_DEGREE {
            return Err(GroupError::Limit(format!("the partitions of {n}")));
        }
        let (mut counts, even) = (BTreeMap::new(), g.is_even());
        let factorial = Integer::from(Integer::factorial(n as u32));
        for_each_partition(n as u32, &mut Vec::new(), &mut |parts| {
            if !even || (n - parts.len()).is_multiple_of(2) {
                counts.insert(
                    parts.to_vec(),
                    &factorial / centraliser_order_in_symmetric_group(parts),
                );
            }
            stop.check()
        })?;
        return Ok(counts);
    }
    let tree = StabiliserTree::new(g);
    let mut counts = Counts::default();
    let mut counter = Counter {
        tree: &tree,
        stop,
        work: 0,
        known: FxHashMap::default(),
    };
    counter.add_closed(&tree.root, &g.identity(), &Integer::from(1), &mut counts)?;
    let padded = |lengths: Lengths| {
        let fixed = n - lengths.iter().map(|&length| length as usize).sum::<usize>();
        lengths
            .iter()
            .rev()
            .map(|&length| length.into())
            .chain(std::iter::repeat_n(1, fixed))
            .collect()
    };
    Ok(counts
        .into_iter()
        .map(|(lengths, count)| (padded(lengths), count))
        .collect())
}

fn for_each_partition(
    rest: u32,
    parts: &mut Vec<u32>,
    visit: &mut impl FnMut(&[u32]) -> Result<(), GroupError>,
) -> Result<(), GroupError> {
    if rest == 0 {
        return visit(parts);
    }
    for part in 1..=parts.last().map_or(rest, |&last| last.min(rest)) {
        parts.push(part);
        for_each_partition(rest - part, parts, visit)?;
        parts.pop();
    }
    Ok(())
}

fn lengths(h: &Permutation) -> Lengths {
    let mut lengths = Lengths::new();
    h.for_each_cycle(|cycle| lengths.extend((cycle.len() > 1).then_some(cycle.len() as u16)));
    lengths.sort_unstable();
    lengths
}

/// Builds elements one cycle at a time. Those that agree with h on the points so far form a coset
/// Kh, with K the stabiliser of these points. Conjugation by the stabiliser of the next point too
/// preserves that coset, so one image from each of its orbits stands for the whole orbit.
struct Counter<'a> {
    tree: &'a StabiliserTree,
    stop: &'a Stop,
    work: usize,
    known: FxHashMap<(*const Stabiliser, Permutation), Rc<Counts>>,
}

impl Counter<'_> {
    fn spend(&mut self, work: usize) -> Result<(), GroupError> {
        self.work += work;
        if self.work > MAX_WORK {
            return Err(GroupError::Limit(
                "the group has too many classes to count cycle types".into(),
            ));
        }
        self.stop.check()
    }

    /// Adds `weight` times the counts of Kh, where the points so far are whole cycles of `h`.
    fn add_closed(
        &mut self,
        k: &Stabiliser,
        h: &Permutation,
        weight: &Integer,
        total: &mut Counts,
    ) -> Result<(), GroupError> {
        if k.order <= SMALL_ORDER {
            return self.enumerate(k, h, weight, total);
        }
        // Here h normalises K, so it permutes the fixed points of K, and the rest is independent of them.
        let finished = lengths(&Permutation::from_fn(h.degree(), |i| {
            if k.fixes(i) { h.image(i) } else { i }
        }));
        let mut rest =
            Permutation::from_fn(h.degree(), |i| if k.fixes(i) { i } else { h.image(i) });
        k.chain.minimise_from(k.depth, &mut rest);
        let key = (std::ptr::from_ref(k), rest);
        let counts = match self.known.get(&key) {
            Some(counts) => counts.clone(),
            None => {
                let (start, mut counts) = (k.chain.levels()[k.depth].base(), Counts::default());
                self.add_open(k, &key.1, start, start, &Integer::from(1), &mut counts)?;
                self.known.entry(key).or_insert(Rc::new(counts)).clone()
            }
        };
        for (lengths, count) in counts.iter() {
            let mut lengths = lengths.clone();
            lengths.extend_from_slice(&finished);
            lengths.sort_unstable();
            *total.entry(lengths).or_default() += count * weight;
        }
        self.spend(counts.len())
    }

    /// The same, where the last cycle has run from `start` to `end`, whose image is still open.
    fn add_open(
        &mut self,
        k: &Stabiliser,
        h: &Permutation,
        start: usize,
        mut end: usize,
        weight: &Integer,
        total: &mut Counts,
    ) -> Result<(), GroupError> {
        if k.order <= SMALL_ORDER {
            return self.enumerate(k, h, weight, total);
        }
        let edge = loop {
            if let Some(edge) = self.tree.edge(k, end)? {
                break edge;
            }
            end = h.image(end);
            if end == start {
                return self.add_closed(k, h, weight, total);
            }
        };
        for (place, &point) in edge.level.orbit().iter().enumerate() {
            let image = h.image(point as usize);
            let length = edge.child.orbit_lengths[image];
            if length == 0 {
                continue;
            }
            let (h, weight) = (
                Permutation::product(edge.level.forward(place), h.as_slice()),
                Integer::from(weight * length),
            );
            if image == start {
                self.add_closed(&edge.child, &h, &weight, total)?;
            } else {
                self.add_open(&edge.child, &h, start, image, &weight, total)?;
            }
        }
        Ok(())
    }

    fn enumerate(
        &mut self,
        k: &Stabiliser,
        h: &Permutation,
        weight: &Integer,
        total: &mut Counts,
    ) -> Result<(), GroupError> {
        for element in k.chain.elements(k.depth) {
            *total.entry(lengths(&(&element * h))).or_default() += weight;
        }
        self.spend(k.order.to_usize_wrapping())
    }
}
