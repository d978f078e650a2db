//! Disjoint sets, each named by its least member.

use crate::Permutation;

#[derive(Clone)]
pub(crate) struct UnionFind(Vec<u32>);

impl UnionFind {
    pub(crate) fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    pub(crate) fn of_orbits<'a>(
        degree: usize,
        generators: impl IntoIterator<Item = &'a Permutation>,
    ) -> Self {
        let mut sets = Self::new(degree);
        generators.into_iter().for_each(|g| sets.join_cycles(g));
        sets
    }

    #[inline]
    pub(crate) fn find(&mut self, mut x: usize) -> usize {
        while self.0[x] as usize != x {
            self.0[x] = self.0[self.0[x] as usize];
            x = self.0[x] as usize;
        }
        x
    }

    /// Returns whether the two sets were distinct.
    #[inline]
    pub(crate) fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b) as u32;
        a != b
    }

    pub(crate) fn join_cycles(&mut self, g: &Permutation) {
        for (point, image) in g.images().enumerate() {
            if point != image {
                self.join(point, image);
            }
        }
    }

    /// The least member of the set of each point.
    pub(crate) fn into_roots(mut self) -> Vec<u32> {
        for x in 0..self.0.len() {
            self.0[x] = self.0[self.0[x] as usize];
        }
        self.0
    }
}

/// The sets with the given least members, each ascending, in the order of those members.
pub(crate) fn classes(roots: &[u32]) -> Vec<Vec<usize>> {
    let mut index = vec![0; roots.len()];
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for (x, &root) in roots.iter().enumerate() {
        if root as usize == x {
            index[x] = classes.len();
            classes.push(Vec::new());
        }
        classes[index[root as usize]].push(x);
    }
    classes
}
