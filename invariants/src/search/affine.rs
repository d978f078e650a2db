//! Recognising a primitive group as affine.

use galois_groups::{Permutation, PermutationGroup};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;
use rug::Integer;

use crate::blocks::smallest_prime_factor;

/// Coordinates in which a group consists of affine maps and contains the translations.
///
/// A vector is the number whose digits in base `prime` are its entries. Point 0 is the origin.
pub(super) struct AffineSpace {
    pub prime: usize,
    pub dimension: usize,
    pub vector_of: Vec<usize>,
    pub point_of: Vec<usize>,
}

impl AffineSpace {
    /// The group must be primitive. A random search, so `None` proves nothing.
    pub fn recognise(group: &PermutationGroup) -> Option<Self> {
        let size = group.degree();
        let prime = smallest_prime_factor(size);
        let dimension = size.ilog(prime);
        if prime.pow(dimension) != size {
            return None;
        }
        let space = |point_of: Vec<usize>| {
            let mut vector_of = vec![0; size];
            point_of
                .iter()
                .enumerate()
                .for_each(|(v, &point)| vector_of[point] = v);
            let dimension = dimension as usize;
            Self {
                prime,
                dimension,
                vector_of,
                point_of,
            }
        };
        if size <= 4 {
            // Every permutation of these spaces is affine.
            return Some(space((0..size).collect()));
        }
        let linear: Integer = (0..dimension)
            .map(|i| Integer::from(size - prime.pow(i)))
            .product();
        if !(linear * size).is_divisible(group.order()) {
            return None;
        }
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let translations = |_| {
            let x = group.random_element(&mut rng);
            let order = x
                .order()
                .to_usize()
                .filter(|order| order.is_multiple_of(prime))?;
            regular_closure(group, x.pow((order / prime) as i64), prime)
        };
        (0..20 * size).find_map(translations).map(space)
    }

    pub fn entries(&self, vector: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.dimension as u32).map(move |i| vector / self.prime.pow(i) % self.prime)
    }

    /// The vector `a + scalar * b`.
    pub fn combine(&self, mut a: usize, scalar: usize, mut b: usize) -> usize {
        let (mut sum, mut unit) = (0, 1);
        for _ in 0..self.dimension {
            sum += (a + scalar * b) % self.prime * unit;
            (a, b, unit) = (a / self.prime, b / self.prime, unit * self.prime);
        }
        sum
    }

    /// The image of a vector under the linear part of the affine map with these images of points.
    pub fn linear_image(&self, images: &[usize], vector: usize) -> usize {
        let [origin, end] = [0, self.point_of[vector]].map(|point| self.vector_of[images[point]]);
        self.combine(end, self.prime - 1, origin)
    }
}

/// If the conjugates of `x`, of prime order, commute: the points in the order of their vectors.
fn regular_closure(group: &PermutationGroup, x: Permutation, prime: usize) -> Option<Vec<usize>> {
    if (0..x.degree()).any(|point| x.image(point) == point) {
        return None;
    }
    let mut point_of = vec![0];
    let mut basis: Vec<Permutation> = Vec::new();
    let mut pending = vec![x];
    while let Some(y) = pending.pop() {
        if basis.iter().any(|b| !b.commutes_with(&y)) {
            return None;
        }
        if !point_of.contains(&y.image(0)) {
            for i in 0..point_of.len() * (prime - 1) {
                point_of.push(y.image(point_of[i]));
            }
            pending.extend(group.generators().iter().map(|g| y.conjugate_by(g)));
            basis.push(y);
        }
    }
    // A transitive abelian group is its own centraliser.
    let normalised = |b: &Permutation| {
        let mut conjugates = group.generators().iter().map(|g| b.conjugate_by(g));
        conjugates.all(|y| basis.iter().all(|b| b.commutes_with(&y)))
    };
    (point_of.len() == group.degree() && basis.iter().all(normalised)).then_some(point_of)
}
