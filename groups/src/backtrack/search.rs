//! The search through the right tree, for one solution or for the group of all.

use super::cursor::Cursor;
use super::refinement::{LeftPath, State};
use super::structures::Structure;
use crate::union_find::UnionFind;
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;

/// Nodes wasted under one parent before it is worth finding the orbits of known symmetries.
const WASTE_BEFORE_PRUNING: u64 = 12;

/// How hard a search tries.
#[derive(Clone, Copy)]
pub(super) enum Effort {
    /// Refines cheaply, and fails with [`GroupError::Limit`] after this many dead ends.
    UpTo(u64),
    /// Refines by all means, and runs to the end.
    Thorough,
}

/// Looks for permutations that lie in each of some groups, and take a left structure to a right one.
pub(super) struct Search<'a> {
    left: LeftPath<'a>,
    groups: &'a [&'a PermutationGroup],
    stop: &'a Stop,
    /// The images chosen for the first points of the base.
    path: Vec<usize>,
    /// Symmetries of the right structure that lie in the groups: they permute the solutions.
    known: Option<PermutationGroup>,
    /// Entry i is the stabiliser in `known` of `path[..i]`. Filled only on demand.
    stabilisers: Vec<Cursor>,
    nodes: u64,
    dead_ends: u64,
    effort: Effort,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        degree: usize,
        structure: &'a dyn Structure,
        groups: &'a [&'a PermutationGroup],
        effort: Effort,
        stop: &'a Stop,
    ) -> Result<Self, GroupError> {
        let left = LeftPath::new(
            degree,
            structure,
            groups,
            matches!(effort, Effort::Thorough),
            stop,
        )?;
        Ok(Self {
            left,
            groups,
            stop,
            path: Vec::new(),
            known: None,
            stabilisers: Vec::new(),
            nodes: 0,
            dead_ends: 0,
            effort,
        })
    }

    /// One solution, if there is any.
    pub(super) fn element(
        mut self,
        known: Option<PermutationGroup>,
    ) -> Result<Option<Permutation>, GroupError> {
        self.known = known;
        self.left
            .right_root()
            .map_or(Ok(None), |root| self.descend(&root))
    }

    /// All solutions, where the two structures are the same. Works up the left path, so the
    /// generators found are strong, and the lengths of their orbits give the order.
    pub(super) fn subgroup(mut self) -> Result<PermutationGroup, GroupError> {
        let degree = self.left.nodes[0].state.colours.len();
        let (mut generators, mut order) = (Vec::new(), Integer::from(1));
        let mut orbits = UnionFind::new(degree);
        for depth in (0..self.left.base.len()).rev() {
            let (base, state) = (self.left.base[depth], self.left.nodes[depth].state.clone());
            let cell: Vec<usize> = (0..degree)
                .filter(|&point| state.colours[point] == state.colours[base])
                .collect();
            let length = |orbits: &mut UnionFind| {
                cell.iter()
                    .filter(|&&point| orbits.find(point) == orbits.find(base))
                    .count()
            };
            self.path = self.left.base[..depth].to_vec();
            self.stabilisers.clear();
            let mut tried = vec![base];
            // Far points first: their elements tend to have long cycles, so fewer are needed.
            for &point in cell.iter().rev() {
                if tried
                    .iter()
                    .any(|&other| orbits.find(other) == orbits.find(point))
                {
                    continue;
                }
                let Some(x) = self.branch(&state, point)? else {
                    tried.push(point);
                    continue;
                };
                orbits.join_cycles(&x);
                generators.push(x);
                self.known = Some(PermutationGroup::of_order(
                    degree,
                    generators.clone(),
                    order.clone() * length(&mut orbits),
                ));
                self.stabilisers.clear();
            }
            order *= length(&mut orbits);
        }
        Ok(self
            .known
            .unwrap_or_else(|| PermutationGroup::trivial(degree)))
    }

    fn branch(&mut self, state: &State, point: usize) -> Result<Option<Permutation>, GroupError> {
        self.nodes += 1;
        if matches!(self.effort, Effort::UpTo(limit) if self.dead_ends > limit) {
            return Err(GroupError::Limit(
                "the backtrack meets too many dead ends".into(),
            ));
        }
        if self.nodes.is_multiple_of(16) {
            self.stop.check()?;
        }
        let Some(child) = self.left.right_child(self.path.len(), state, point) else {
            self.dead_ends += 1;
            return Ok(None);
        };
        self.path.push(point);
        let found = self.descend(&child);
        self.stabilisers.truncate(self.path.len());
        self.path.pop();
        self.dead_ends += u64::from(matches!(found, Ok(None)));
        found
    }

    fn descend(&mut self, state: &State) -> Result<Option<Permutation>, GroupError> {
        let depth = self.path.len();
        // Above the leaves this is a guess, which saves the descent where symmetries move few points.
        let guess = self
            .left
            .matching(depth, state)
            .filter(|x| self.is_solution(x));
        if guess.is_some() || depth == self.left.base.len() {
            return Ok(guess);
        }
        let colour = self.left.nodes[depth].state.colours[self.left.base[depth]];
        let (start, mut orbits) = (self.nodes, None);
        let cell = || (0..state.colours.len()).filter(|&point| state.colours[point] == colour);
        for point in cell() {
            if orbits.is_none() && self.nodes - start >= WASTE_BEFORE_PRUNING {
                orbits = self.known_orbits();
            }
            if orbits.as_ref().is_some_and(|orbits| {
                cell()
                    .take_while(|&other| other < point)
                    .any(|other| orbits[other] == orbits[point])
            }) {
                continue;
            }
            if let Some(x) = self.branch(state, point)? {
                return Ok(Some(x));
            }
        }
        Ok(None)
    }

    fn is_solution(&self, x: &Permutation) -> bool {
        self.left
            .base
            .iter()
            .zip(&self.path)
            .all(|(&from, &to)| x.image(from) == to)
            && self.groups.iter().all(|g| g.contains(x))
            && self.left.structure.accepts(x)
    }

    /// A name for the orbit of each point under the known symmetries that fix the path.
    fn known_orbits(&mut self) -> Option<Vec<u32>> {
        let known = self.known.as_ref()?;
        if self.stabilisers.is_empty() {
            self.stabilisers
                .push(Cursor::new(known.shared_chain().clone()));
        }
        while let Some(&point) = self.path.get(self.stabilisers.len() - 1) {
            let mut cursor = self.stabilisers.last()?.clone();
            if cursor.moves(point) {
                cursor.fix(point);
            }
            self.stabilisers.push(cursor);
        }
        let cursor = self.stabilisers.last()?;
        let orbits = cursor.orbits();
        Some(cursor.frame.images().map(|point| orbits[point]).collect())
    }
}
