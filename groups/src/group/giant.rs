//! Symmetric and alternating groups, which need no stabiliser chain.

use super::PermutationGroup;
use crate::Permutation;
use crate::permutation::Point;
use crate::random::{ProductReplacement, below};
use rand_xoshiro::rand_core::RngCore;
use rug::Integer;

/// The symmetric or alternating group of a set of points.
pub(super) struct Giant {
    degree: usize,
    /// Ascending.
    support: Vec<usize>,
    even: bool,
}

impl Giant {
    pub(super) fn order(&self) -> Integer {
        let factorial = Integer::from(Integer::factorial(self.support.len() as u32));
        if self.even && self.support.len() > 1 {
            factorial / 2
        } else {
            factorial
        }
    }

    pub(super) fn contains(&self, g: &Permutation) -> bool {
        let inside = self.support.len() == self.degree
            || g.images()
                .enumerate()
                .all(|(i, image)| i == image || self.support.binary_search(&i).is_ok());
        inside && (!self.even || g.is_even())
    }

    pub(super) fn random_element<R: RngCore + ?Sized>(&self, rng: &mut R) -> Permutation {
        let mut g = Permutation::identity(self.degree);
        let mut odd = false;
        for i in 1..self.support.len() {
            let j = below(rng, i + 1);
            g.as_mut_slice().swap(self.support[i], self.support[j]);
            odd ^= i != j;
        }
        if self.even && odd {
            g.as_mut_slice().swap(self.support[0], self.support[1]);
        }
        g
    }

    pub(super) fn pointwise_stabiliser(&self, points: &[usize]) -> PermutationGroup {
        let support = self
            .support
            .iter()
            .copied()
            .filter(|point| !points.contains(point))
            .collect();
        Self { support, ..*self }.into_group()
    }

    pub(super) fn derived_subgroup(&self) -> PermutationGroup {
        Self {
            support: self.support.clone(),
            even: true,
            ..*self
        }
        .into_group()
    }

    /// Whether the derived subgroup is the alternating group.
    pub(super) fn is_large(&self) -> bool {
        self.support.len() >= 5
    }

    fn into_group(self) -> PermutationGroup {
        let cycle = |points: &[usize]| {
            let mut g = Permutation::identity(self.degree);
            for (i, &point) in points.iter().enumerate() {
                g.as_mut_slice()[point] = points[(i + 1) % points.len()] as Point;
            }
            g
        };
        let (size, short) = (self.support.len(), if self.even { 3 } else { 2 });
        let mut generators = Vec::new();
        if size > short {
            generators.push(cycle(
                &self.support[usize::from(self.even && size % 2 == 0)..],
            ));
        }
        if size >= short {
            generators.push(cycle(&self.support[..short]));
        }
        let group = PermutationGroup::of_order(self.degree, generators, self.order());
        group.0.giant.get_or_init(|| Some(self));
        group
    }

    /// Finds every giant of known order, and nearly every other of degree 8 or more.
    fn recognise(group: &PermutationGroup) -> Option<Self> {
        let degree = group.degree();
        let support = group.moved_points();
        let size = support.len();
        if let Some(bound) = &group.0.bound {
            // Half of size! is at least 2^(size - 2).
            if size < 2 || (bound.significant_bits() as usize) < size - 1 {
                return None;
            }
            let giant = Self {
                degree,
                support,
                even: group.is_even(),
            };
            let order = giant.order();
            return (*bound >= order && (group.0.exact || giant.is_proven_by_jordan(group)))
                .then_some(giant);
        }
        let giant = Self {
            degree,
            support,
            even: group.is_even(),
        };
        giant.is_proven_by_jordan(group).then_some(giant)
    }

    /// A transitive group with a cycle of prime length p, n/2 < p < n - 2, contains A_n
    /// (Jordan, 1873).
    fn is_proven_by_jordan(&self, group: &PermutationGroup) -> bool {
        let size = self.support.len();
        if size < 8 || group.orbit(self.support[0]).len() < size {
            return false;
        }
        let mut source = ProductReplacement::new(self.degree, group.generators());
        (0..size.min(200)).any(|_| {
            let mut found = false;
            source.next().for_each_cycle(|cycle| {
                let p = cycle.len();
                found |= 2 * p > size && p + 2 < size && (2..=p.isqrt()).all(|d| p % d != 0);
            });
            found
        })
    }
}

impl PermutationGroup {
    /// The symmetric group of `0..degree`. Panics past [`MAX_DEGREE`](crate::MAX_DEGREE).
    pub fn symmetric(degree: usize) -> Self {
        Giant {
            degree,
            support: (0..degree).collect(),
            even: false,
        }
        .into_group()
    }

    /// The alternating group of `0..degree`. Panics past [`MAX_DEGREE`](crate::MAX_DEGREE).
    pub fn alternating(degree: usize) -> Self {
        Giant {
            degree,
            support: (0..degree).collect(),
            even: true,
        }
        .into_group()
    }

    pub(super) fn giant(&self) -> Option<&Giant> {
        self.0.giant.get_or_init(|| Giant::recognise(self)).as_ref()
    }

    /// Whether this is the symmetric group of all its points.
    pub fn is_symmetric(&self) -> bool {
        self.degree() < 2 || self.contains_alternating() && !self.is_even()
    }

    /// Whether this is the alternating group of all its points.
    pub fn is_alternating(&self) -> bool {
        self.contains_alternating() && self.is_even()
    }

    /// Whether this is the symmetric or the alternating group of all its points.
    pub fn contains_alternating(&self) -> bool {
        let n = self.degree();
        match self.giant() {
            Some(giant) => giant.support.len() == n || n <= 2,
            None if n <= 20 => *self.order() >= (3..=n as u64).product::<u64>(),
            None => *self.order() >= Integer::from(Integer::factorial(n as u32)) / 2,
        }
    }
}
