//! Subfields of a residue field, with their own shorter coordinates.

use std::sync::Arc;

use super::{Coefficient, Echelon, LinearMap, ResidueField, SeriesRing};
use crate::Control;

/// A subfield, given by a modulus of its own.
#[derive(Debug)]
pub(crate) struct Subfield {
    pub field: Arc<ResidueField>,
    /// The inclusion.
    pub up: LinearMap,
    /// A linear left inverse of the inclusion.
    pub down: LinearMap,
}

impl Subfield {
    pub(super) fn new(parent: &Arc<ResidueField>, degree: usize) -> Self {
        let ring = SeriesRing::new(parent, 1);
        let (k, prime) = (ring.degree(), ring.prime());
        let found = |candidate: Vec<u64>| Self::generated_by(&ring, &candidate, degree);
        if degree == 1 || degree == k {
            let y = ring.constant(&parent.generator());
            if let Some(subfield) = found(if degree == k { y } else { ring.zero() }) {
                return subfield;
            }
        }
        // Traces are spread evenly over the subfield, and at least half of it generates it.
        let (step, mut rng) = (parent.frobenius_power(degree), Control::default().rng(0));
        loop {
            let digits: Coefficient = (0..k).flat_map(|_| prime.random(&mut rng)).collect();
            let mut image = ring.constant(&digits);
            let mut trace = image.clone();
            for _ in 1..k / degree {
                image = step.image(&ring, &image);
                prime.add::<false>(&mut trace, &image);
            }
            if let Some(subfield) = found(trace) {
                return subfield;
            }
        }
    }

    /// The subfield with the powers of `generator` as its basis. That is a constant of `ring` whose
    /// degree divides `degree`; `None` if it is less.
    pub fn generated_by(ring: &SeriesRing, generator: &[u64], degree: usize) -> Option<Self> {
        let (k, prime) = (ring.degree(), ring.prime());
        let vector = |digits: &[u64]| {
            let mut vector = vec![0; prime.words(k + degree)];
            let digits = digits.chunks_exact(prime.limbs()).enumerate();
            digits.for_each(|(i, digit)| prime.set(&mut vector, i, digit));
            vector
        };
        let (mut echelon, mut power) = (Echelon::new(prime), ring.one());
        let mut powers = Vec::new();
        for i in 0..degree {
            powers.push(ring.coefficient(&power, 0));
            let mut row = vector(&powers[i]);
            prime.set(&mut row, k + i, &prime.digit(-1));
            if echelon.insert(row, k).is_some() {
                return None;
            }
            power = ring.product(&power, generator);
        }
        let coordinates = |mut vector: Vec<u64>| -> Coefficient {
            echelon.reduce(&mut vector);
            (k..k + degree)
                .flat_map(|i| prime.get(&vector, i))
                .collect()
        };
        let top = vector(&ring.coefficient(&power, 0));
        let tail = coordinates(prime.scaled(&prime.digit(-1), &top));
        let basis = (0..k).map(|i| {
            let mut unit = vector(&[]);
            prime.set(&mut unit, i, &prime.digit(1));
            coordinates(unit)
        });
        Some(Self {
            field: ResidueField::new(prime.clone(), &tail),
            up: LinearMap::new(ring, &powers),
            down: LinearMap::new(ring, &basis.collect::<Vec<_>>()),
        })
    }
}
