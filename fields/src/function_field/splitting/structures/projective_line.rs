//! The semilinear symmetries of a set of points on the projective line over a finite field.

use std::cell::OnceCell;

use num_integer::Integer;
use rustc_hash::FxHashMap;

use crate::local::Ring;
use crate::series::SeriesRing;
use crate::{Control, FieldError};

/// Each point from the fourth on, under some automorphism of the field, with its number.
type Numbers = FxHashMap<Vec<u64>, usize>;

/// Distinct points, of which the first three are infinity, 0 and 1.
pub(super) struct Configuration {
    ring: SeriesRing,
    /// The entry for infinity is not read.
    points: Vec<Vec<u64>>,
    /// For each point, one over its differences from the others.
    inverses: Vec<OnceCell<Vec<Vec<u64>>>>,
}

impl Configuration {
    /// Infinity, 0, 1 and these constants of `ring`; `None` unless they are distinct.
    pub fn new(ring: SeriesRing, others: impl Iterator<Item = Vec<u64>>) -> Option<Self> {
        let points: Vec<_> = [ring.zero(), ring.zero(), ring.one()]
            .into_iter()
            .chain(others)
            .collect();
        let distinct = (1..points.len()).all(|i| !points[1..i].contains(&points[i]));
        distinct.then(|| Self {
            ring,
            inverses: vec![OnceCell::new(); points.len()],
            points,
        })
    }

    /// A factor of a cross-ratio. Those with infinity cancel, so they count as 1.
    fn difference(&self, i: usize, j: usize) -> Vec<u64> {
        if i == 0 || j == 0 || i == j {
            self.ring.one()
        } else {
            self.ring.difference(&self.points[i], &self.points[j])
        }
    }

    /// `(x - b) / (x - a)` at each point x but those two.
    fn ratios(&self, a: usize, b: usize) -> Vec<Vec<u64>> {
        let differences = |j| (0..self.points.len()).map(move |i| self.difference(i, j));
        let inverses = self.inverses[a]
            .get_or_init(|| self.ring.inverses(&differences(a).collect::<Vec<_>>()));
        differences(b)
            .zip(inverses)
            .map(|(x, y)| self.ring.product(&x, y))
            .collect()
    }

    /// A symmetry that sends the first three points to `a`, one of `seconds` and one of `thirds`.
    fn search(
        &self,
        numbers: &Numbers,
        a: usize,
        seconds: &[usize],
        thirds: &[usize],
        control: &Control,
    ) -> Result<Option<Vec<usize>>, FieldError> {
        let (n, mut value) = (self.points.len(), self.ring.zero());
        let mut images = vec![0; n];
        for &b in seconds.iter().filter(|&&b| b != a) {
            control.check()?;
            let (ratios, reciprocals) = (self.ratios(a, b), self.ratios(b, a));
            for &c in thirds.iter().filter(|&&c| c != a && c != b) {
                images[..3].copy_from_slice(&[a, b, c]);
                let fits = (0..n).filter(|x| ![a, b, c].contains(x)).all(|x| {
                    self.ring.mul(&mut value, &ratios[x], &reciprocals[c]);
                    numbers
                        .get(&value)
                        .map(|&source| images[source] = x)
                        .is_some()
                });
                if fits {
                    return Ok(Some(images));
                }
            }
        }
        Ok(None)
    }

    /// Generators of the permutations that are Möbius maps composed with a power of
    /// `x -> x^(p^step)`.
    pub fn symmetries(
        &self,
        step: usize,
        control: &Control,
    ) -> Result<Vec<Vec<usize>>, FieldError> {
        let all: Vec<usize> = (0..self.points.len()).collect();
        let numbers = |exponent: usize| -> Numbers {
            let map = self.ring.field().frobenius_power(exponent);
            all[3..]
                .iter()
                .map(|&i| (map.image(&self.ring, &self.points[i]), i))
                .collect()
        };
        // The Möbius maps, up the chain of stabilisers of the first three points.
        let (linear, mut generators) = (numbers(0), Vec::new());
        let mut orbits = all.clone();
        for level in (0..3).rev() {
            for image in level + 1..all.len() {
                if orbits[image] != image {
                    continue;
                }
                let found = match level {
                    2 => self.search(&linear, 0, &[1], &[image], control)?,
                    1 => self.search(&linear, 0, &[image], &all, control)?,
                    _ => self.search(&linear, image, &all, &all, control)?,
                };
                found
                    .iter()
                    .for_each(|symmetry| join_orbits(&mut orbits, symmetry));
                generators.extend(found);
            }
        }
        // The quotient by them is cyclic: the least power that occurs generates it.
        let degree = self.ring.degree();
        let step = step.gcd(&degree);
        for exponent in (step..degree)
            .step_by(step)
            .filter(|&e| degree.is_multiple_of(e))
        {
            let twisted = numbers(exponent);
            for a in all.iter().filter(|&&a| orbits[a] == a) {
                if let Some(symmetry) = self.search(&twisted, *a, &all, &all, control)? {
                    generators.push(symmetry);
                    return Ok(generators);
                }
            }
        }
        Ok(generators)
    }
}

/// Updates the least point of the orbit of each point, for one more generator.
fn join_orbits(orbits: &mut [usize], generator: &[usize]) {
    for (i, &j) in generator.iter().enumerate() {
        let (low, high) = (orbits[i].min(orbits[j]), orbits[i].max(orbits[j]));
        if low != high {
            orbits
                .iter_mut()
                .filter(|least| **least == high)
                .for_each(|least| *least = low);
        }
    }
}
