//! The structures that a search can be asked to preserve.

use super::refinement::Side;
use crate::Permutation;
use crate::hash::{combine, mix};

/// A left and a right structure on the same points, often one and the same.
pub(super) trait Structure {
    /// Adds to `sums` a hash of what each point sees of the others. This must be equivariant: it
    /// may depend on the structure and the colours, never on the numbering of the points.
    fn spread(&self, side: Side, colours: &[u64], sums: &mut [u64]);

    /// Whether `x` takes the left structure to the right one, exactly.
    fn accepts(&self, x: &Permutation) -> bool;
}

/// A set of points, as a flag for each.
pub(super) struct Subset(pub(super) Vec<bool>);

impl Structure for Subset {
    fn spread(&self, _: Side, _: &[u64], sums: &mut [u64]) {
        sums.iter_mut()
            .zip(&self.0)
            .for_each(|(sum, &inside)| *sum = sum.wrapping_add(inside.into()));
    }

    fn accepts(&self, x: &Permutation) -> bool {
        x.images()
            .zip(&self.0)
            .all(|(image, &inside)| self.0[image] == inside)
    }
}

/// Hashes of the colours of each pair of points, in both directions.
pub(super) struct PairWeights(Vec<u64>);

impl PairWeights {
    pub(super) fn new(n: usize, colours: &[u32]) -> Self {
        let mut weights = Vec::with_capacity(n * n);
        for i in 0..n {
            weights.extend(
                (0..n).map(|j| {
                    mix(u64::from(colours[i * n + j]) << 32 | u64::from(colours[j * n + i]))
                }),
            );
            weights[i * n + i] = mix(weights[i * n + i]);
        }
        Self(weights)
    }

    pub(super) fn spread(&self, colours: &[u64], sums: &mut [u64]) {
        for (sum, row) in sums
            .iter_mut()
            .zip(self.0.chunks_exact(colours.len().max(1)))
        {
            *sum = row
                .iter()
                .zip(colours)
                .fold(*sum, |sum, (weight, &colour)| {
                    sum.wrapping_add(weight.wrapping_mul(colour))
                });
        }
    }
}

/// A colour for each ordered pair of points.
pub(super) struct Colouring<'a> {
    pub(super) colours: &'a [u32],
    pub(super) weights: PairWeights,
}

impl Structure for Colouring<'_> {
    fn spread(&self, _: Side, colours: &[u64], sums: &mut [u64]) {
        self.weights.spread(colours, sums);
    }

    fn accepts(&self, x: &Permutation) -> bool {
        let (n, colours) = (x.degree(), self.colours);
        x.images()
            .enumerate()
            .filter(|(i, a)| i != a)
            .all(|(i, a)| {
                x.images().enumerate().all(|(j, b)| {
                    colours[i * n + j] == colours[a * n + b]
                        && colours[j * n + i] == colours[b * n + a]
                })
            })
    }
}

/// Two permutations, the first to be conjugated to the second.
pub(super) struct Conjugacy<'a>(pub(super) &'a Permutation, pub(super) &'a Permutation);

impl Structure for Conjugacy<'_> {
    /// Each point gets a rolling hash of the colours round its cycle, read from that point on.
    fn spread(&self, side: Side, colours: &[u64], sums: &mut [u64]) {
        const RADIX: u64 = 0x2545_f491_4f6c_dd1d;
        let permutation = match side {
            Side::Left => self.0,
            Side::Right => self.1,
        };
        permutation.for_each_cycle(|cycle| {
            let (mut hash, mut power) = (0u64, 1u64);
            for &point in cycle {
                hash = hash
                    .wrapping_mul(RADIX)
                    .wrapping_add(colours[point as usize]);
                power = power.wrapping_mul(RADIX);
            }
            for point in cycle.iter().map(|&point| point as usize) {
                sums[point] = sums[point].wrapping_add(combine(hash, power));
                hash = hash
                    .wrapping_mul(RADIX)
                    .wrapping_add(colours[point].wrapping_mul(1u64.wrapping_sub(power)));
            }
        });
    }

    fn accepts(&self, x: &Permutation) -> bool {
        self.0.conjugate_by(x) == *self.1
    }
}
