//! Products of series of at most four terms over a narrow prime, as Newton's method starts with.
//!
//! A plane is one integer with a lane for each term, so a wrapping product of integers is a
//! truncated product of planes.

use std::num::Wrapping;
use std::ops::{Add, Mul};

use super::SeriesRing;

pub(super) const MOST_TERMS: usize = 4;

/// The largest degree of the field.
pub(super) const MOST_PLANES: usize = 6;

/// Four lanes.
trait Plane: Copy + Default + Add<Output = Self> + Mul<Output = Self> {
    /// From lanes of sixteen bits.
    fn spread(word: u64) -> Self;

    /// The lanes modulo p, in sixteen bits each.
    fn reduce(self, ring: &SeriesRing) -> u64;
}

impl Plane for Wrapping<u64> {
    #[inline(always)]
    fn spread(word: u64) -> Self {
        Wrapping(word)
    }

    #[inline(always)]
    fn reduce(self, ring: &SeriesRing) -> u64 {
        const EVEN: u64 = 0x0000_ffff_0000_ffff;
        const ONES: u64 = 0x0001_0001_0001_0001;
        let (p, reciprocal) = (ring.prime().word, ring.prime().reciprocal >> 48);
        let even = ((self.0 & EVEN) * reciprocal) >> 16 & EVEN;
        let odd = ((self.0 >> 16 & EVEN) * reciprocal) & !EVEN;
        let rest = self.0 - (even | odd) * p;
        // A lane is below 2p, and reaches its top bit here if it is at least p.
        rest - ((rest + ((1 << 15) - p) * ONES) >> 15 & ONES) * p
    }
}

impl Plane for Wrapping<u128> {
    #[inline(always)]
    fn spread(word: u64) -> Self {
        let half = |x: u64| u128::from(x & 0xffff | (x >> 16 & 0xffff) << 32);
        Wrapping(half(word) | half(word >> 32) << 64)
    }

    #[inline(always)]
    fn reduce(self, ring: &SeriesRing) -> u64 {
        let reduce = ring.prime().narrow_reducer();
        (0..4).fold(0, |word, i| {
            word | u64::from(reduce((self.0 >> (32 * i)) as u32)) << (16 * i)
        })
    }
}

/// The sum of at most [`super::short::lane_capacity`] products.
#[inline]
pub(super) fn dot(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    // A lane gathers four products for each plane of a factor, and one for each power of y.
    let (p, k) = (ring.prime().word, ring.degree());
    if (2 * a.len() + k - 1) as u64 * (p - 1) * (p - 1) < 1 << 16 {
        by_degree::<Wrapping<u64>>(ring, out, a, b);
    } else {
        by_degree::<Wrapping<u128>>(ring, out, a, b);
    }
}

#[inline(always)]
fn by_degree<P: Plane>(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    match ring.degree() {
        1 => products::<P, 1>(ring, out, a, b),
        2 => products::<P, 2>(ring, out, a, b),
        3 => products::<P, 3>(ring, out, a, b),
        4 => products::<P, 4>(ring, out, a, b),
        5 => products::<P, 5>(ring, out, a, b),
        _ => products::<P, MOST_PLANES>(ring, out, a, b),
    }
}

/// A plane takes two words, of which the second is zero.
fn products<P: Plane, const K: usize>(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    let mut sums = [P::default(); 2 * MOST_PLANES];
    for (x, y) in a.chunks_exact(2 * K).zip(b.chunks_exact(2 * K)) {
        for i in 0..K {
            for j in 0..K {
                sums[i + j] = sums[i + j] + P::spread(x[2 * i]) * P::spread(y[2 * j]);
            }
        }
    }
    let mut tail = [P::default(); K];
    for (j, c) in ring.field().taps() {
        tail[*j] = P::spread(c[0]);
    }
    // Each step multiplies the largest lane by at most p. Over the least primes that is harmless.
    let p = ring.prime().word;
    let is_small = p < 8 && 2 * a.len() as u64 * (p - 1).pow(2) * p.pow(K as u32 - 1) < 1 << 16;
    for m in (K..2 * K - 1).rev() {
        let top = match is_small {
            true => sums[m],
            false => P::spread(sums[m].reduce(ring)),
        };
        for (j, &c) in tail.iter().enumerate() {
            sums[m - K + j] = sums[m - K + j] + top * c;
        }
    }
    let mask = u64::MAX >> (16 * (MOST_TERMS - ring.terms()));
    for (plane, sum) in out[..2 * K].as_chunks_mut().0.iter_mut().zip(sums) {
        *plane = [sum.reduce(ring) & mask, 0];
    }
}
