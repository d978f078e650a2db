//! Orbits on points and on ordered pairs.

use super::PermutationGroup;
use crate::union_find::{UnionFind, classes};

impl PermutationGroup {
    /// The orbit of a point, which comes first.
    pub fn orbit(&self, point: usize) -> Vec<usize> {
        let mut seen = vec![false; self.degree()];
        seen[point] = true;
        let mut orbit = Vec::with_capacity(self.degree());
        orbit.push(point);
        let mut next = 0;
        while let Some(&point) = orbit.get(next) {
            for g in self.generators() {
                if !std::mem::replace(&mut seen[g.image(point)], true) {
                    orbit.push(g.image(point));
                }
            }
            next += 1;
        }
        orbit
    }

    /// All orbits, fixed points included. Each ascends, and so do their least points.
    pub fn orbits(&self) -> Vec<Vec<usize>> {
        classes(&UnionFind::of_orbits(self.degree(), self.generators()).into_roots())
    }

    /// The points that some element moves, ascending.
    pub fn moved_points(&self) -> Vec<usize> {
        (0..self.degree())
            .filter(|&i| self.generators().iter().any(|g| g.image(i) != i))
            .collect()
    }

    /// Whether there is exactly one orbit.
    pub fn is_transitive(&self) -> bool {
        self.degree() > 0 && self.orbit(0).len() == self.degree()
    }

    /// The orbits on ordered pairs: entry `i * degree + j` is the number of the orbit of `(i, j)`.
    /// Orbits are numbered from 0 in the order in which they first appear.
    #[doc(hidden)]
    pub fn orbitals(&self) -> Vec<u32> {
        const UNSEEN: u32 = u32::MAX;
        let n = self.degree();
        let generators: Vec<_> = self.generators().iter().map(|g| g.as_slice()).collect();
        let mut colours = vec![UNSEEN; n * n];
        let (mut stack, mut colour) = (Vec::with_capacity(4 * n), 0);
        for start in 0..n * n {
            if colours[start] != UNSEEN {
                continue;
            }
            colours[start] = colour;
            stack.push(((start / n) as u16, (start % n) as u16));
            while let Some((i, j)) = stack.pop() {
                for g in &generators {
                    let (a, b) = (g[i as usize], g[j as usize]);
                    let entry = &mut colours[a as usize * n + b as usize];
                    if *entry == UNSEEN {
                        *entry = colour;
                        stack.push((a, b));
                    }
                }
            }
            colour += 1;
        }
        colours
    }
}
