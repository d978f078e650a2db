//! How a group permutes the roots of a resolvent.

use std::hash::Hash;

use galois_groups::{Permutation, PermutationGroup};
use rustc_hash::FxHashMap;

use crate::Result;

/// The sets of `r` points below `n`, each ascending, in lexicographic order.
pub(super) fn subsets(n: usize, r: usize) -> Vec<Vec<usize>> {
    (0..r).fold(vec![Vec::new()], |sets, size| {
        let extend = |set: Vec<usize>| {
            let first = set.last().map_or(0, |last| last + 1);
            (first..=n - r + size).map(move |point| [&set[..], &[point]].concat())
        };
        sets.into_iter().flat_map(extend).collect()
    })
}

/// An action of a group, by the images of its generators in their order.
#[derive(Clone)]
pub(super) struct Action {
    pub degree: usize,
    images: Vec<Vec<usize>>,
}

impl Action {
    pub fn natural(group: &PermutationGroup) -> Self {
        let generators = group.generators().iter();
        Self {
            degree: group.degree(),
            images: generators.map(|g| g.images().collect()).collect(),
        }
    }

    /// The action on a stable set of objects; `image` takes the number of a generator.
    pub fn on<T: Eq + Hash>(&self, objects: &[T], image: impl Fn(usize, &T) -> T) -> Self {
        let position: FxHashMap<&T, usize> = objects.iter().zip(0..).collect();
        let images = |g| objects.iter().map(|x| position[&image(g, x)]).collect();
        Self {
            degree: objects.len(),
            images: (0..self.images.len()).map(images).collect(),
        }
    }

    pub fn on_points(&self, points: &[usize]) -> Self {
        self.on(points, |g, &point| self.images[g][point])
    }

    fn set_image(&self, g: usize, set: &[usize]) -> Vec<usize> {
        let mut image: Vec<_> = set.iter().map(|&point| self.images[g][point]).collect();
        image.sort_unstable();
        image
    }

    pub fn on_sets(&self, r: usize) -> Self {
        self.on(&subsets(self.degree, r), |g, set| self.set_image(g, set))
    }

    /// A partition into halves is named by the half with the point 0.
    pub fn on_halves(&self) -> Self {
        let mut halves = subsets(self.degree, self.degree / 2);
        halves.retain(|half| half[0] == 0);
        self.on(&halves, |g, half| match self.set_image(g, half) {
            image if image[0] == 0 => image,
            image => (0..self.degree).filter(|p| !image.contains(p)).collect(),
        })
    }

    pub fn on_sequences(&self) -> Self {
        let n = self.degree;
        let distinct: Vec<_> = (0..n * n).filter(|k| k / n != k % n).collect();
        self.product(self).on_points(&distinct)
    }

    /// The action on pairs of a point of each.
    pub fn product(&self, other: &Self) -> Self {
        let m = other.degree;
        let pairs: Vec<_> = (0..self.degree * m).collect();
        self.on(&pairs, |g, k| {
            self.images[g][k / m] * m + other.images[g][k % m]
        })
    }

    /// The action on two points, which the odd permutations exchange.
    pub fn sign(&self) -> Self {
        let inversions = |images: &[usize]| -> usize {
            let before = |i: usize| images[..i].iter().filter(|&&a| a > images[i]).count();
            (0..images.len()).map(before).sum()
        };
        self.on(&[0, 1], |g, point| {
            (point + inversions(&self.images[g])) % 2
        })
    }

    /// The actions on the orbits, the shortest first.
    pub fn orbits(&self) -> Vec<Self> {
        let (mut seen, mut orbits) = (vec![false; self.degree], Vec::new());
        for start in 0..self.degree {
            let (mut orbit, mut pending) = (Vec::new(), vec![start]);
            while let Some(point) = pending.pop() {
                if !std::mem::replace(&mut seen[point], true) {
                    orbit.push(point);
                    pending.extend(self.images.iter().map(|images| images[point]));
                }
            }
            orbits.extend((!orbit.is_empty()).then(|| self.on_points(&orbit)));
        }
        orbits.sort_by_key(|orbit| orbit.degree);
        orbits
    }

    /// The lengths of the orbits, ascending.
    pub fn partition(&self) -> Vec<usize> {
        self.orbits().iter().map(|orbit| orbit.degree).collect()
    }

    /// The permutation group that is induced.
    pub fn image(&self) -> Result<PermutationGroup> {
        let generators = self.images.iter().cloned().map(Permutation::from_images);
        let generators = generators.collect::<Result<_, _>>()?;
        Ok(PermutationGroup::new(self.degree, generators)?)
    }
}
