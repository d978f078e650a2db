//! The left side of a search: one path of individualised points, and the refinements along it,
//! which every path on the right replays (the R-base of Leon, 1991).
//!
//! A partition is a 64-bit colour for each point. Every step is equivariant, so a solution always
//! takes left colours to equal right colours. A collision can weaken the pruning, nothing more.

use super::cursor::{Cursor, SharedLevel};
use super::structures::{PairWeights, Structure};
use crate::hash::{combine, mix};
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// Past this degree the orbitals of a group cost more than they save.
const MAX_ORBITAL_DEGREE: usize = 256;

type Colours = SmallVec<[u64; 32]>;

/// Which of the two structures is refined.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Left,
    Right,
}

/// A node of the search tree.
#[derive(Clone)]
pub(super) struct State {
    pub(super) colours: Colours,
    /// For each group, an element that takes the fixed points to the base points of its chain.
    frames: SmallVec<[Permutation; 2]>,
}

impl State {
    fn trace(&self) -> u64 {
        self.colours
            .iter()
            .fold(0, |sum, &colour| sum.wrapping_add(colour))
    }

    fn split_by_orbits(&mut self, group: usize, orbits: &[u32]) {
        for (colour, point) in self.colours.iter_mut().zip(self.frames[group].images()) {
            *colour = combine(*colour, orbits[point].into());
        }
    }

    fn split_by_orbitals(&mut self, group: usize, weights: &PairWeights) {
        let mut colours = self.colours.clone();
        let mut sums: Colours = smallvec![0; colours.len()];
        self.frames[group]
            .images()
            .zip(&self.colours)
            .for_each(|(point, &colour)| colours[point] = colour);
        weights.spread(&colours, &mut sums);
        for (colour, point) in self.colours.iter_mut().zip(self.frames[group].images()) {
            *colour = combine(*colour, sums[point]);
        }
    }

    fn individualise(&mut self, point: usize) {
        self.colours[point] = mix(self.colours[point]);
    }

    /// The size of the cell of each point.
    fn cell_sizes(&self) -> SmallVec<[u32; 32]> {
        let mut sorted: SmallVec<[(u64, usize); 32]> =
            self.colours.iter().copied().zip(0..).collect();
        sorted.sort_unstable_by_key(|pair| pair.0);
        let mut sizes = smallvec![0; sorted.len()];
        for cell in sorted.chunk_by(|a, b| a.0 == b.0) {
            cell.iter()
                .for_each(|&(_, point)| sizes[point] = cell.len() as u32);
        }
        sizes
    }
}

enum Step {
    /// The structure and the orbitals recolour each point by its surroundings.
    Spread { trace: u64 },
    /// A group passes to the stabiliser of the one point with this colour.
    Fix {
        group: usize,
        colour: u64,
        level: SharedLevel,
    },
    /// The orbitals of the present stabiliser recolour each point (Theissen, 1997).
    Orbitals {
        group: usize,
        weights: Rc<PairWeights>,
        trace: u64,
    },
    /// The orbits of the present stabiliser split the cells.
    Orbits {
        group: usize,
        orbits: Vec<u32>,
        trace: u64,
    },
}

/// A node of the left path, and the steps that led to it.
pub(super) struct Node {
    pub(super) state: State,
    steps: Vec<Step>,
}

pub(super) struct LeftPath<'a> {
    pub(super) structure: &'a dyn Structure,
    orbitals: Vec<PairWeights>,
    /// Whether the orbitals of stabilisers refine too, and not only those of the whole groups.
    thorough: bool,
    /// `base[i]` is individualised between `nodes[i]` and `nodes[i + 1]`. The last node is discrete.
    pub(super) base: Vec<usize>,
    pub(super) nodes: Vec<Node>,
}

impl<'a> LeftPath<'a> {
    pub(super) fn new(
        degree: usize,
        structure: &'a dyn Structure,
        groups: &[&PermutationGroup],
        thorough: bool,
        stop: &Stop,
    ) -> Result<Self, GroupError> {
        let orbitals = groups
            .iter()
            .filter(|_| degree <= MAX_ORBITAL_DEGREE)
            .map(|g| g.orbitals());
        let orbitals = orbitals.filter(|colours| colours.iter().any(|&colour| colour > 1));
        let orbitals = orbitals
            .map(|colours| PairWeights::new(degree, &colours))
            .collect();
        let mut path = Self {
            structure,
            orbitals,
            thorough: thorough && degree <= MAX_ORBITAL_DEGREE,
            base: Vec::new(),
            nodes: Vec::new(),
        };
        let mut cursors: Vec<Cursor> = groups
            .iter()
            .map(|g| Cursor::new(g.shared_chain().clone()))
            .collect();
        let mut state = path.start(degree, groups.len());
        loop {
            stop.check()?;
            let (steps, sizes) = path.refine(&mut state, &mut cursors);
            path.nodes.push(Node {
                state: state.clone(),
                steps,
            });
            // Large cells keep the tree shallow in geometries, where small ones refine little.
            let merit = |&point: &usize| {
                (
                    cursors.iter().filter(|c| c.is_at_hand(point)).count(),
                    sizes[point],
                )
            };
            let Some(point) = (0..degree)
                .rev()
                .filter(|&point| sizes[point] > 1)
                .max_by_key(merit)
            else {
                return Ok(path);
            };
            path.base.push(point);
            state.individualise(point);
        }
    }

    fn start(&self, degree: usize, groups: usize) -> State {
        State {
            colours: smallvec![mix(0); degree],
            frames: smallvec![Permutation::identity(degree); groups],
        }
    }

    fn spread(&self, side: Side, state: &mut State) {
        let mut sums: Colours = smallvec![0; state.colours.len()];
        self.structure.spread(side, &state.colours, &mut sums);
        for weights in &self.orbitals {
            sums.iter_mut().for_each(|sum| *sum = sum.rotate_left(17));
            weights.spread(&state.colours, &mut sums);
        }
        state
            .colours
            .iter_mut()
            .zip(sums)
            .for_each(|(colour, sum)| *colour = combine(*colour, sum));
    }

    /// Refines until nothing splits. Returns the steps taken and the sizes of the cells.
    fn refine(
        &self,
        state: &mut State,
        cursors: &mut [Cursor],
    ) -> (Vec<Step>, SmallVec<[u32; 32]>) {
        let mut steps = Vec::new();
        let mut stabiliser_orbitals = vec![None::<Rc<PairWeights>>; cursors.len()];
        let mut sizes = state.cell_sizes();
        loop {
            let first_round = steps.is_empty();
            for (group, cursor) in cursors.iter_mut().enumerate() {
                let before = steps.len();
                let present = if group == 0 {
                    sizes.clone()
                } else {
                    state.cell_sizes()
                };
                let singletons = || (0..present.len()).filter(|&point| present[point] == 1);
                while let Some(point) = singletons()
                    .find(|&p| cursor.is_at_hand(p))
                    .or_else(|| singletons().find(|&p| cursor.moves(p)))
                {
                    steps.push(Step::Fix {
                        group,
                        colour: state.colours[point],
                        level: cursor.fix(point),
                    });
                }
                if steps.len() > before || self.nodes.is_empty() && first_round {
                    let orbits = cursor.orbits();
                    state.frames[group] = cursor.frame.clone();
                    state.split_by_orbits(group, &orbits);
                    steps.push(Step::Orbits {
                        group,
                        orbits,
                        trace: state.trace(),
                    });
                    let orbitals = self.thorough.then(|| cursor.orbitals()).flatten();
                    stabiliser_orbitals[group] =
                        orbitals.map(|colours| Rc::new(PairWeights::new(sizes.len(), &colours)));
                }
            }
            for (group, weights) in stabiliser_orbitals.iter().enumerate() {
                if let Some(weights) = weights.clone() {
                    state.split_by_orbitals(group, &weights);
                    steps.push(Step::Orbitals {
                        group,
                        weights,
                        trace: state.trace(),
                    });
                }
            }
            self.spread(Side::Left, state);
            steps.push(Step::Spread {
                trace: state.trace(),
            });
            let previous = std::mem::replace(&mut sizes, state.cell_sizes());
            if sizes == previous || sizes.iter().all(|&size| size == 1) {
                return (steps, sizes);
            }
        }
    }

    /// The root of the right tree, unless the two structures visibly differ.
    pub(super) fn right_root(&self) -> Option<State> {
        let root = &self.nodes[0].state;
        self.replay(0, self.start(root.colours.len(), root.frames.len()))
    }

    /// The right node in which `base[depth]` goes to `point`, unless no solution does that.
    pub(super) fn right_child(&self, depth: usize, parent: &State, point: usize) -> Option<State> {
        let mut state = parent.clone();
        state.individualise(point);
        self.replay(depth + 1, state)
    }

    fn replay(&self, depth: usize, mut state: State) -> Option<State> {
        for step in &self.nodes[depth].steps {
            let agrees = match step {
                Step::Spread { trace } => {
                    self.spread(Side::Right, &mut state);
                    state.trace() == *trace
                }
                Step::Fix {
                    group,
                    colour,
                    level,
                } => {
                    let point = state.colours.iter().position(|c| c == colour)?;
                    level.align(&mut state.frames[*group], point)
                }
                Step::Orbitals {
                    group,
                    weights,
                    trace,
                } => {
                    state.split_by_orbitals(*group, weights);
                    state.trace() == *trace
                }
                Step::Orbits {
                    group,
                    orbits,
                    trace,
                } => {
                    state.split_by_orbits(*group, orbits);
                    state.trace() == *trace
                }
            };
            if !agrees {
                return None;
            }
        }
        Some(state)
    }

    /// A permutation that takes the left colours at this depth to the right ones, and moves as few
    /// points as it can. At a leaf there is no other.
    pub(super) fn matching(&self, depth: usize, right: &State) -> Option<Permutation> {
        let (left, right) = (&self.nodes[depth].state.colours, &right.colours);
        let sorted = |colours: &[u64]| {
            let differing = (0..left.len()).filter(|&point| left[point] != right[point]);
            let mut pairs: SmallVec<[(u64, u16); 32]> = differing
                .map(|point| (colours[point], point as u16))
                .collect();
            pairs.sort_unstable();
            pairs
        };
        let mut x = Permutation::identity(left.len());
        for (from, to) in sorted(left).into_iter().zip(sorted(right)) {
            if from.0 != to.0 {
                return None;
            }
            x.as_mut_slice()[from.1 as usize] = to.1;
        }
        Some(x)
    }
}
