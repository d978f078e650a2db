//! GF(p)-linear maps between residue fields, applied to every term of a series.

use super::prime::Lanes;
use super::simd::{quarters, quarters_mut, vectorised};
use super::{Coefficient, SeriesRing, gf2x};
use crate::local::Ring;

/// A matrix over GF(p) that combines the planes of a series.
#[derive(Clone, Debug)]
pub(crate) struct LinearMap {
    /// For each plane of the image, the planes that go into it, each with the word at which its
    /// multiplier starts in `digits`. Narrow multipliers stand there themselves.
    columns: Vec<Vec<(u32, u32)>>,
    digits: Vec<u64>,
}

impl LinearMap {
    /// The map that sends y^i to `images[i]`, for the prime of `ring`.
    pub fn new(ring: &SeriesRing, images: &[Coefficient]) -> Self {
        let (limbs, lanes) = (ring.prime().limbs(), ring.prime().lanes);
        let mut digits = Vec::new();
        let mut column = |j: usize| {
            let mut entries = Vec::with_capacity(images.len());
            for (i, image) in images.iter().enumerate() {
                let digit = &image[j * limbs..][..limbs];
                if super::is_zero(digit) {
                } else if matches!(lanes, Lanes::Bits | Lanes::Narrow) {
                    entries.push((i as u32, digit[0] as u32));
                } else {
                    entries.push((i as u32, digits.len() as u32));
                    digits.extend_from_slice(digit);
                }
            }
            entries
        };
        let columns = (0..images[0].len() / limbs).map(&mut column).collect();
        Self { columns, digits }
    }

    /// The map that sends y^i to `base^i`, for i below `count`; `base` is a constant of `ring`.
    pub fn from_powers(ring: &SeriesRing, base: &[u64], count: usize) -> Self {
        let (mut power, mut next) = (ring.one(), ring.zero());
        let mut images = Vec::with_capacity(count);
        for _ in 0..count {
            images.push(ring.coefficient(&power, 0));
            ring.mul(&mut next, &power, base);
            std::mem::swap(&mut power, &mut next);
        }
        Self::new(ring, &images)
    }

    /// The sum of the first `count` powers of this map of the field of `ring`, followed by `last`.
    pub fn trace(&self, ring: &SeriesRing, count: usize, last: &Self) -> Self {
        // The series with terms y^i z^i carries a whole basis through each map.
        let (ring, prime) = (ring.with_terms(ring.degree()), ring.prime());
        let mut power = ring.zero();
        (0..ring.degree())
            .for_each(|i| prime.set(&mut power, ring.position(i, i), &prime.digit(1)));
        let mut sum = power.clone();
        for _ in 1..count {
            power = self.image(&ring, &power);
            ring.add_assign(&mut sum, &power);
        }
        let image = last.image(&ring, &sum);
        let images = (0..ring.degree()).map(|n| ring.first_digits(&image, n, last.columns.len()));
        Self::new(&ring, &images.collect::<Vec<_>>())
    }

    /// For each digit of the image, the map `B` for which that digit of the image of `a * b` is
    /// the scalar product of `a` and `B(b)`; `a` and `b` lie in the field of `ring`.
    pub fn bilinear_forms(&self, ring: &SeriesRing) -> Vec<Self> {
        let (ring, k, limbs) = (ring.with_terms(1), ring.degree(), ring.prime().limbs());
        let (y, mut power) = (ring.constant(&ring.field().generator()), ring.one());
        let mut values = vec![Vec::new(); self.columns.len()];
        for _ in 0..2 * k - 1 {
            let image = self.image(&ring, &power);
            for (c, values) in values.iter_mut().enumerate() {
                values.extend(ring.prime().get(&image, ring.position(c, 0)));
            }
            power = ring.product(&power, &y);
        }
        let hankel = |values: &Vec<u64>| {
            let rows = values
                .windows(k * limbs)
                .step_by(limbs)
                .map(<[u64]>::to_vec);
            Self::new(&ring, &rows.collect::<Vec<_>>())
        };
        values.iter().map(hankel).collect()
    }

    /// The image of `a`; see [`LinearMap::apply`].
    pub fn image(&self, ring: &SeriesRing, a: &[u64]) -> Vec<u64> {
        let mut out = vec![0; ring.prime().words(self.columns.len() * ring.stride)];
        self.apply(ring, &mut out, a);
        out
    }

    /// `out` is the image of `a`. Only the prime and the number of terms of `ring` matter.
    pub fn apply(&self, ring: &SeriesRing, out: &mut [u64], a: &[u64]) {
        let (prime, words) = (ring.prime(), ring.plane_words());
        match prime.lanes {
            Lanes::Bits if ring.stride <= 64 => self.apply_to_short_bits(ring.stride, out, a),
            Lanes::Bits => vectorised(
                #[inline(always)]
                || {
                    out.fill(0);
                    for (plane, column) in out.chunks_exact_mut(words).zip(&self.columns) {
                        for &(i, _) in column {
                            gf2x::add(plane, &a[i as usize * words..][..words]);
                        }
                    }
                },
            ),
            Lanes::Narrow => vectorised(
                #[inline(always)]
                || self.apply_to_narrow(ring, quarters_mut(out), quarters(a)),
            ),
            Lanes::Word | Lanes::Wide => {
                out.fill(0);
                for (plane, column) in out.chunks_exact_mut(words).zip(&self.columns) {
                    for &(i, at) in column {
                        let c = &self.digits[at as usize..][..prime.limbs()];
                        prime.add_multiple(plane, c, &a[i as usize * words..][..words]);
                    }
                }
            }
        }
    }

    fn apply_to_short_bits(&self, stride: usize, out: &mut [u64], a: &[u64]) {
        out.fill(0);
        for (j, column) in self.columns.iter().enumerate() {
            let bits = column.iter().map(|&(i, _)| i as usize * stride);
            let plane = bits.fold(0, |sum, bit| sum ^ a[bit / 64] >> (bit % 64));
            out[j * stride / 64] |= (plane & u64::MAX >> (64 - stride)) << (j * stride % 64);
        }
    }

    #[inline(always)]
    fn apply_to_narrow(&self, ring: &SeriesRing, out: &mut [u16], a: &[u16]) {
        let (blocks, reduce) = (ring.stride / 8, ring.prime().narrow_reducer());
        let a = a.as_chunks::<8>().0;
        for (plane, column) in out.chunks_exact_mut(ring.stride).zip(&self.columns) {
            for (index, target) in plane.as_chunks_mut::<8>().0.iter_mut().enumerate() {
                let mut sum = [0; 8];
                // A lane holds a residue and 4095 products of residues below 2^10.
                for entries in column.chunks(4095) {
                    for &(i, c) in entries {
                        for (x, y) in sum.iter_mut().zip(a[i as usize * blocks + index]) {
                            *x += c * u32::from(y);
                        }
                    }
                    for x in &mut sum {
                        *x = reduce(*x);
                    }
                }
                *target = sum.map(|x| x as u16);
            }
        }
    }
}
