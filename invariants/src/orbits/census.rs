//! The orbits of H on monomials, shape by shape and within a limit on their length.

use std::collections::hash_map::Entry;

use galois_groups::{GroupError, Permutation, Stop};
use rustc_hash::FxHashMap;

use super::shape::{Key, Shape};
use crate::pair::Pair;

/// Groups more transitive than this are alternating or symmetric.
const MAX_TRANSITIVITY: usize = 6;

/// Numbers the orbits on the monomials of one shape as they are found.
pub(super) struct Marks<'a> {
    shape: &'a Shape,
    orbit_of: FxHashMap<Key, u32>,
    orbits: u32,
}

impl<'a> Marks<'a> {
    pub fn new(shape: &'a Shape) -> Self {
        Self {
            shape,
            orbit_of: FxHashMap::default(),
            orbits: 0,
        }
    }

    pub fn visited(&self) -> usize {
        self.orbit_of.len()
    }

    /// The orbit that contains the distinct monomials `start`, with those first. `None` if it was
    /// met before or is longer than `limit`.
    pub fn orbit(
        &mut self,
        generators: &[Permutation],
        start: &[Key],
        limit: usize,
        stop: &Stop,
    ) -> Result<Option<Vec<Key>>, GroupError> {
        if start.iter().any(|key| self.orbit_of.contains_key(key)) {
            return Ok(None);
        }
        self.orbits += 1;
        self.orbit_of
            .extend(start.iter().map(|&key| (key, self.orbits)));
        let mut members = start.to_vec();
        let mut buffer = vec![0; 2 * self.shape.arity()];
        let (tuple, scratch) = buffer.split_at_mut(self.shape.arity());
        let mut next = 0;
        while let Some(&key) = members.get(next) {
            if members.len() > limit {
                return Ok(None);
            }
            next += 1;
            if next % 1024 == 0 {
                stop.check()?;
            }
            self.shape.unpack(key, tuple);
            for x in generators {
                match self.orbit_of.entry(self.shape.image(tuple, x, scratch)) {
                    Entry::Occupied(entry) if *entry.get() == self.orbits => {}
                    Entry::Occupied(_) => return Ok(None),
                    Entry::Vacant(entry) => {
                        members.push(*entry.key());
                        entry.insert(self.orbits);
                    }
                }
            }
        }
        Ok(Some(members))
    }

    /// Whether one of the elements moves the orbit that was found last.
    pub fn is_moved(&self, members: &[Key], elements: &[Permutation]) -> bool {
        let mut buffer = vec![0; 2 * self.shape.arity()];
        let (tuple, scratch) = buffer.split_at_mut(self.shape.arity());
        members.iter().any(|&key| {
            self.shape.unpack(key, tuple);
            let mut images = elements.iter().map(|x| self.shape.image(tuple, x, scratch));
            images.any(|image| self.orbit_of.get(&image) != Some(&self.orbits))
        })
    }
}

/// How transitive H is, and sets of points with large stabilisers.
pub(super) struct Geometry {
    transitivity: usize,
    /// A few points with the shortest orbits of their stabiliser: the lines, planes and blocks of
    /// a geometry that H preserves.
    pub closed_sets: Vec<Vec<usize>>,
}

impl Geometry {
    /// Claims nothing.
    pub const UNKNOWN: Self = Self {
        transitivity: 0,
        closed_sets: Vec::new(),
    };

    pub fn new(pair: &Pair) -> Self {
        let n = pair.degree();
        let mut geometry = Self::UNKNOWN;
        let mut stabiliser = pair.h.clone();
        for fixed in 0..MAX_TRANSITIVITY.min(n) {
            let mut orbits = stabiliser.orbits();
            orbits.sort_by_key(Vec::len);
            let last = orbits.len() - 1;
            if last == fixed && geometry.transitivity == fixed {
                geometry.transitivity += 1;
            } else if geometry.transitivity < 2 {
                break;
            } else {
                let set = orbits[..last].concat();
                if 2 * set.len() > n {
                    break;
                }
                geometry.closed_sets.push(set);
            }
            stabiliser = stabiliser.stabiliser(orbits[last][0]);
        }
        geometry
    }
}

/// Finds the orbits of each shape by extending representatives for its parent.
pub(super) struct Census<'a> {
    pair: &'a Pair,
    transitivity: usize,
    limit: usize,
    /// How many more monomials may be visited, over all shapes.
    work: usize,
    representatives: FxHashMap<Vec<usize>, Vec<Vec<usize>>>,
    stop: &'a Stop,
}

impl<'a> Census<'a> {
    /// Orbits longer than `limit` are left out, and a shape is left after a few times that work.
    pub fn new(pair: &'a Pair, geometry: &Geometry, limit: usize, stop: &'a Stop) -> Self {
        Self {
            pair,
            transitivity: geometry.transitivity,
            limit,
            work: usize::MAX,
            representatives: FxHashMap::default(),
            stop,
        }
    }

    /// Gives up after about this many monomials in all.
    pub fn within(self, work: usize) -> Self {
        Self { work, ..self }
    }

    /// Orbits of H that G moves, shortest first.
    pub fn moved_orbits(&mut self, shape: &Shape) -> Result<Vec<Vec<Key>>, GroupError> {
        let mut moved = Vec::new();
        let mut found = Vec::new();
        if shape.arity() <= self.transitivity {
            found.push((0..shape.arity()).collect());
        } else {
            let parent = shape.parent();
            if !self.representatives.contains_key(parent.classes()) {
                self.moved_orbits(&parent)?;
            }
            let mut marks = Marks::new(shape);
            let mut tuple = Vec::new();
            'search: for prefix in &self.representatives[parent.classes()] {
                self.stop.check()?;
                for point in (0..self.pair.degree()).filter(|point| !prefix.contains(point)) {
                    if marks.visited() / 3 > self.limit || marks.visited() >= self.work {
                        break 'search;
                    }
                    tuple.clone_from(prefix);
                    tuple.push(point);
                    let start = [shape.pack(&mut tuple)];
                    let generators = self.pair.h.generators();
                    if let Some(orbit) = marks.orbit(generators, &start, self.limit, self.stop)? {
                        found.push(tuple.clone());
                        if marks.is_moved(&orbit, &self.pair.movers) {
                            moved.push(orbit);
                        }
                    }
                }
            }
            self.work = self.work.saturating_sub(marks.visited());
        }
        self.representatives.insert(shape.classes().to_vec(), found);
        moved.sort_by_key(Vec::len);
        Ok(moved)
    }
}
