//! A stabiliser chain that remembers how each transversal element was made.

use crate::Permutation;
use rug::Integer;

const ABSENT: u32 = u32::MAX;

/// A transversal element: the strong generator `step` times the entry `parent`. It takes `point`
/// to the base point of its level. Entry 0 is the identity, and serves every level.
pub(super) struct Entry {
    element: Permutation,
    level: usize,
    point: usize,
    pub(super) step: usize,
    pub(super) parent: usize,
}

struct Step {
    element: Permutation,
    inverse: Permutation,
    level: usize,
}

/// The numbers of entries and of strong generators at some moment.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) entries: usize,
    pub(super) steps: usize,
}

/// Entries are only ever appended, so the chain of each earlier subgroup is a prefix.
pub(super) struct TracedChain {
    degree: usize,
    /// Each starts with its base point.
    orbits: Vec<Vec<usize>>,
    /// The entry for each level and point.
    lookup: Vec<u32>,
    entries: Vec<Entry>,
    steps: Vec<Step>,
}

impl TracedChain {
    pub(super) fn new(degree: usize) -> Self {
        let identity = Entry {
            element: Permutation::identity(degree),
            level: 0,
            point: 0,
            step: 0,
            parent: 0,
        };
        Self {
            degree,
            orbits: Vec::new(),
            lookup: Vec::new(),
            entries: vec![identity],
            steps: Vec::new(),
        }
    }

    pub(super) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub(super) fn step(&self, index: usize) -> &Permutation {
        &self.steps[index].element
    }

    pub(super) fn order(&self) -> Integer {
        self.orbits
            .iter()
            .fold(Integer::from(1), |order, orbit| order * orbit.len() as u32)
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            entries: self.entries.len(),
            steps: self.steps.len(),
        }
    }

    pub(super) fn rewind(&mut self, mark: Mark) {
        for entry in self.entries.drain(mark.entries..) {
            self.lookup[entry.level * self.degree + entry.point] = ABSENT;
            self.orbits[entry.level].pop();
        }
        self.steps.truncate(mark.steps);
    }

    /// Multiplies `g` by entries, reporting each. Returns the level at which the rest belongs,
    /// unless it is the identity.
    #[inline]
    pub(super) fn sift(&self, g: &mut Permutation, mut visit: impl FnMut(usize)) -> Option<usize> {
        for (level, orbit) in self.orbits.iter().enumerate() {
            match self.lookup[level * self.degree + g.image(orbit[0])] {
                0 => {}
                ABSENT => return Some(level),
                entry => {
                    g.then(self.entries[entry as usize].element.as_slice());
                    visit(entry as usize);
                }
            }
        }
        (!g.is_identity()).then_some(self.orbits.len())
    }

    /// Whether `g` was in the chain at the mark.
    pub(super) fn contained(&self, mark: Mark, mut g: Permutation) -> bool {
        let mut early = true;
        self.sift(&mut g, |entry| early &= entry < mark.entries)
            .is_none()
            && early
    }

    /// Adds what `sift` left, and closes the orbits of all levels down to its own.
    pub(super) fn insert(&mut self, residue: Permutation, level: usize) {
        self.push_step(residue, level);
        (0..=level).for_each(|level| self.close(level, 0));
    }

    /// Adds what `sift` left, if it normalises the group so far and has prime order modulo that.
    /// Then only one orbit grows, and a complete chain stays complete (Sims, 1990).
    pub(super) fn insert_normalising(&mut self, residue: Permutation, level: usize) {
        self.push_step(residue, level);
        self.close(level, self.steps.len() - 1);
    }

    fn push_step(&mut self, element: Permutation, level: usize) {
        if level == self.orbits.len() {
            let base = element.first_moved_point().unwrap_or(0);
            self.orbits.push(vec![base]);
            self.lookup.resize((level + 1) * self.degree, ABSENT);
            self.lookup[level * self.degree + base] = 0;
        }
        self.steps.push(Step {
            inverse: element.inverse(),
            element,
            level,
        });
    }

    /// Applies the newest step to the old points, and the steps from `first` on to the new ones.
    fn close(&mut self, level: usize, first: usize) {
        let orbit = &mut self.orbits[level];
        let lookup = &mut self.lookup[level * self.degree..][..self.degree];
        let (known, mut place) = (orbit.len(), 0);
        while let Some(&from) = orbit.get(place) {
            let start = if place < known {
                self.steps.len() - 1
            } else {
                first
            };
            for (step, generator) in self.steps.iter().enumerate().skip(start) {
                let point = generator.inverse.image(from);
                if generator.level >= level && lookup[point] == ABSENT {
                    let parent = lookup[from] as usize;
                    let element = &generator.element * &self.entries[parent].element;
                    lookup[point] = self.entries.len() as u32;
                    orbit.push(point);
                    self.entries.push(Entry {
                        element,
                        level,
                        point,
                        step,
                        parent,
                    });
                }
            }
            place += 1;
        }
    }
}
