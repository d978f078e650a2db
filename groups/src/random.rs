//! Reproducible random elements of a group that has no stabiliser chain yet.

use crate::Permutation;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

pub(crate) type Generator = Xoshiro256PlusPlus;

/// Every algorithm seeds its own generator, so no result depends on what ran before.
pub(crate) fn seeded() -> Generator {
    Generator::seed_from_u64(0x6761_6c6f_6973)
}

/// A number below `bound`, with a bias under `bound / 2^64`.
#[inline]
pub(crate) fn below<R: RngCore + ?Sized>(rng: &mut R, bound: usize) -> usize {
    ((u128::from(rng.next_u64()) * bound as u128) >> 64) as usize
}

/// Product replacement with an accumulator (Leedham-Green and Murray, 2002).
pub(crate) struct ProductReplacement {
    slots: Vec<Permutation>,
    accumulator: Permutation,
    rng: Generator,
}

impl ProductReplacement {
    pub(crate) fn new(degree: usize, generators: &[Permutation]) -> Self {
        let accumulator = Permutation::identity(degree);
        let mut slots = generators.to_vec();
        slots.resize(generators.len().max(3) + 2, accumulator.clone());
        let mut source = Self {
            slots,
            accumulator,
            rng: seeded(),
        };
        for _ in 0..2 * source.slots.len() {
            source.next();
        }
        source
    }

    pub(crate) fn toss(&mut self) -> bool {
        self.rng.next_u64() & 1 == 1
    }

    pub(crate) fn next(&mut self) -> &Permutation {
        let count = self.slots.len();
        let i = below(&mut self.rng, count);
        let j = (i + 1 + below(&mut self.rng, count - 1)) % count;
        if let Ok([target, factor]) = self.slots.get_disjoint_mut([i, j]) {
            target.then(factor.as_slice());
            self.accumulator.then(target.as_slice());
        }
        &self.accumulator
    }
}
