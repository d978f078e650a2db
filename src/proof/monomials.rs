//! Tables of the monomials in some elementary symmetric functions.

use galois_fields::local::Ring;

use crate::roots::element;

/// The monomials up to some degree in consecutive elementary symmetric functions, by degree.
pub(super) struct Monomials {
    /// The monomials after 1 come in runs: some earlier ones, times the function with this index.
    runs: Vec<(std::ops::Range<usize>, usize)>,
    /// The degree of each in the roots.
    pub weights: Vec<usize>,
    /// For each degree, how many monomials have at most that degree.
    pub ends: Vec<usize>,
}

impl Monomials {
    pub fn new(functions: std::ops::RangeInclusive<usize>, degree: usize) -> Self {
        let mut all = Self {
            runs: Vec::new(),
            weights: vec![0],
            ends: vec![1],
        };
        // For each function, the end of the monomials of the last degree that have no later one.
        let mut free = vec![1; functions.clone().count()];
        for previous in 0..degree {
            let start = all.of_degree(previous).start;
            for (function, end) in functions.clone().zip(&mut free) {
                all.runs.push((start..*end, function));
                for parent in start..*end {
                    all.weights.push(all.weights[parent] + function);
                }
                *end = all.count();
            }
            all.ends.push(all.count());
        }
        all
    }

    pub fn count(&self) -> usize {
        self.weights.len()
    }

    pub fn of_degree(&self, degree: usize) -> std::ops::Range<usize> {
        degree.checked_sub(1).map_or(0, |lower| self.ends[lower])..self.ends[degree]
    }

    pub fn evaluate(&self, ring: &dyn Ring, functions: &[u64]) -> Vec<u64> {
        let width = ring.width();
        let mut values = vec![0; self.count() * width];
        ring.set_integer(&mut values[..width], 1);
        let mut filled = width;
        for (parents, function) in &self.runs {
            let (earlier, rest) = values.split_at_mut(filled);
            let parents = &earlier[parents.start * width..parents.end * width];
            ring.scale(
                &mut rest[..parents.len()],
                parents,
                element(functions, width, *function),
            );
            filled += parents.len();
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::subsets::binomial;

    /// The proof needs every monomial.
    #[test]
    fn each_monomial_comes_once() {
        for (first, last, degree) in [(1, 1, 5), (1, 2, 20), (3, 5, 6), (2, 1, 3), (1, 4, 0)] {
            let monomials = Monomials::new(first..=last, degree);
            let mut factors = vec![Vec::new()];
            for (parents, function) in &monomials.runs {
                for parent in parents.clone() {
                    factors.push([&factors[parent][..], &[*function]].concat());
                }
            }
            let functions = last + 1 - first;
            for (d, &end) in monomials.ends.iter().enumerate() {
                assert_eq!(end as f64, binomial(d + functions, d).round());
                assert!(factors[monomials.of_degree(d)].iter().all(|m| m.len() == d));
            }
            let weights = factors.iter().map(|m| m.iter().sum::<usize>());
            assert!(weights.eq(monomials.weights.iter().copied()));
            factors.iter_mut().for_each(|m| m.sort_unstable());
            let distinct: std::collections::BTreeSet<_> = factors.iter().collect();
            assert_eq!(distinct.len(), monomials.count());
        }
    }
}
