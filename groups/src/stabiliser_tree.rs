//! The pointwise stabilisers of a group, each built once, however many paths of points lead to it.

use crate::chain::{Chain, Level};
use crate::union_find::UnionFind;
use crate::{GroupError, PermutationGroup};
use rug::Integer;
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

const MAX_BYTES: usize = 400 << 20;

/// The subgroup that fixes some points.
pub(crate) struct Stabiliser {
    /// The group is that of level `depth` in the chain.
    pub(crate) chain: Arc<Chain>,
    pub(crate) depth: usize,
    pub(crate) order: Integer,
    /// For the least point of each orbit its length, and 0 for the other points.
    pub(crate) orbit_lengths: Vec<u16>,
    edges: Vec<OnceCell<Box<Edge>>>,
}

/// The step from a group to the stabiliser of a point that it moves.
pub(crate) struct Edge {
    pub(crate) level: Level,
    pub(crate) child: Rc<Stabiliser>,
}

impl Stabiliser {
    fn new(chain: Arc<Chain>, depth: usize) -> Self {
        let mut orbit_lengths = vec![0; chain.degree()];
        for root in UnionFind::of_orbits(chain.degree(), chain.generators(depth)).into_roots() {
            orbit_lengths[root as usize] += 1;
        }
        let edges = (0..chain.degree()).map(|_| OnceCell::new()).collect();
        Self {
            order: chain.order_from(depth),
            chain,
            depth,
            orbit_lengths,
            edges,
        }
    }

    pub(crate) fn fixes(&self, point: usize) -> bool {
        self.orbit_lengths[point] == 1
    }

    pub(crate) fn is_trivial(&self) -> bool {
        self.depth == self.chain.levels().len()
    }
}

pub(crate) struct StabiliserTree {
    pub(crate) root: Stabiliser,
    /// A pointwise stabiliser is determined by the points that it fixes.
    by_fixed_points: RefCell<FxHashMap<Vec<bool>, Rc<Stabiliser>>>,
    bytes: Cell<usize>,
}

impl StabiliserTree {
    pub(crate) fn new(group: &PermutationGroup) -> Self {
        Self {
            root: Stabiliser::new(group.shared_chain().clone(), 0),
            by_fixed_points: RefCell::default(),
            bytes: Cell::new(0),
        }
    }

    /// The step to the stabiliser of `point` in `parent`; `None` if it is fixed already.
    pub(crate) fn edge<'a>(
        &self,
        parent: &'a Stabiliser,
        point: usize,
    ) -> Result<Option<&'a Edge>, GroupError> {
        if parent.fixes(point) {
            return Ok(None);
        }
        if self.bytes.get() > MAX_BYTES {
            return Err(GroupError::Limit("too many pointwise stabilisers".into()));
        }
        Ok(Some(
            parent.edges[point].get_or_init(|| Box::new(self.build_edge(parent, point))),
        ))
    }

    fn build_edge(&self, parent: &Stabiliser, point: usize) -> Edge {
        let n = parent.chain.degree();
        let spend = |level: &Level| {
            self.bytes
                .set(self.bytes.get() + 400 + 4 * n * (level.orbit().len() + 4))
        };
        let key: Vec<bool> = (0..n)
            .map(|other| other == point || parent.fixes(other))
            .collect();
        let mut known = self.by_fixed_points.borrow_mut();
        if let Some(child) = known.get(&key) {
            let level = parent.chain.level_at(parent.depth, point);
            spend(&level);
            return Edge {
                level,
                child: child.clone(),
            };
        }
        let (chain, depth) = if parent.chain.levels()[parent.depth].base() == point {
            (parent.chain.clone(), parent.depth)
        } else {
            (
                Arc::new(parent.chain.rebased_from(parent.depth, &[point])),
                0,
            )
        };
        chain.levels()[depth..].iter().for_each(spend);
        let level = chain.levels()[depth].clone();
        let child = Stabiliser::new(chain, depth + 1);
        let child = known
            .entry((0..n).map(|other| child.fixes(other)).collect())
            .or_insert_with(|| Rc::new(child))
            .clone();
        known.insert(key, child.clone());
        Edge { level, child }
    }
}
