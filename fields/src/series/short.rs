//! Schoolbook products of series in odd characteristic, in vector lanes that are reduced only at the end.

use super::SeriesRing;
use super::prime::Lanes;
use super::scratch::with_words;
use super::simd::{Convolution, PADDING, halves, halves_mut, quarters, quarters_mut, vectorised};

/// How many products over GF(p) go into one convolution.
const BATCH: usize = 32;

/// How many products of series a vector lane can add up, with room left for the reduction.
pub(super) fn lane_capacity(ring: &SeriesRing) -> usize {
    let p = ring.prime().word;
    let room = match ring.prime().lanes {
        Lanes::Narrow => u64::from(u32::MAX),
        Lanes::Word if p < 1 << 31 => u64::MAX,
        _ => return 0,
    };
    let products = (room / (p * p) / ring.degree() as u64).saturating_sub(1);
    usize::try_from(products / (ring.terms() as u64 + 1)).unwrap_or(usize::MAX)
}

/// The sum of at most [`lane_capacity`] products.
pub(super) fn dot_in_lanes(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (k, plane) = (ring.degree(), ring.plane_words());
    let narrow = ring.prime().lanes == Lanes::Narrow;
    let words = if narrow {
        2 * plane
    } else {
        plane.next_multiple_of(4)
    };
    // Over GF(p), a whole sum of products is the middle row of one convolution.
    let batch = if k == 1 {
        (a.len() / plane).min(BATCH)
    } else {
        k
    };
    with_words((2 * k - 1) * words + batch * (PADDING + words), |scratch| {
        scratch.fill(0);
        let (sum, padded) = scratch.split_at_mut((2 * k - 1) * words);
        let mut rows = 0;
        let mut add = |x: &[u64], y: &[u64], middle: bool| {
            let (x_len, y_len) = (ring.longest_plane(x), ring.longest_plane(y));
            let (x, y) = if x_len <= y_len { (x, y) } else { (y, x) };
            let (a_rows, b_rows) = (x.len() / plane, y.len() / plane);
            for i in 0..b_rows {
                let row = &mut padded[i * (PADDING + words) + PADDING..][..words];
                let source = &y[if middle { b_rows - 1 - i } else { i } * plane..][..plane];
                if narrow {
                    pair_up(halves_mut(row), quarters(source));
                } else {
                    row[..plane].copy_from_slice(source);
                }
            }
            let convolution = Convolution {
                a: halves(x),
                a_rows,
                a_stride: 2 * plane,
                a_len: x_len.min(y_len) * if narrow { 2 } else { 1 },
                b: padded,
                b_rows,
                words,
                rows: if middle {
                    a_rows - 1..a_rows
                } else {
                    0..a_rows + b_rows - 1
                },
            };
            rows = rows.max(convolution.rows.len());
            if narrow {
                convolution.add_to::<true>(sum);
            } else {
                convolution.add_to::<false>(sum);
            }
        };
        if k == 1 {
            (a.chunks(batch * plane).zip(b.chunks(batch * plane)))
                .for_each(|(x, y)| add(x, y, true));
        } else {
            ring.occupied_pairs(a, b)
                .for_each(|(x, y)| add(x, y, false));
        }
        if narrow {
            reduce_narrow(ring, out, halves_mut(sum), rows);
        } else {
            reduce_words(ring, out, sum, words, rows);
        }
    });
}

/// Puts each term beside the one before it.
#[inline]
fn pair_up(pairs: &mut [u32], terms: &[u16]) {
    let mut before = 0;
    for (pairs, terms) in pairs
        .as_chunks_mut::<8>()
        .0
        .iter_mut()
        .zip(terms.as_chunks::<8>().0)
    {
        let shifted = [
            before, terms[0], terms[1], terms[2], terms[3], terms[4], terms[5], terms[6],
        ];
        *pairs = std::array::from_fn(|i| u32::from(terms[i]) | u32::from(shifted[i]) << 16);
        before = terms[7];
    }
}

/// Reduces `rows` planes of sums modulo p and the field's modulus. There are at least k planes.
fn reduce_narrow(ring: &SeriesRing, out: &mut [u64], sum: &mut [u32], rows: usize) {
    let (k, blocks, reduce) = (
        ring.degree(),
        ring.stride / 8,
        ring.prime().narrow_reducer(),
    );
    let (sum, out) = (sum.as_chunks_mut::<8>().0, quarters_mut(out));
    vectorised(
        #[inline(always)]
        || {
            for index in (k * blocks..rows * blocks).rev() {
                let mut high = sum[index];
                for x in &mut high {
                    *x = reduce(*x);
                }
                for (j, c) in ring.field().taps() {
                    let c = c[0] as u32;
                    for (x, y) in sum[index - (k - j) * blocks].iter_mut().zip(high) {
                        *x += c * y;
                    }
                }
            }
            for (target, block) in out.as_chunks_mut::<8>().0.iter_mut().zip(sum.iter()) {
                for (x, &y) in target.iter_mut().zip(block) {
                    *x = reduce(y) as u16;
                }
            }
        },
    );
    if ring.terms() < ring.stride {
        let keep: [u16; 8] =
            std::array::from_fn(|i| u16::from(i < ring.terms() % 8).wrapping_neg());
        for block in out.as_chunks_mut::<8>().0[blocks - 1..]
            .iter_mut()
            .step_by(blocks)
        {
            *block = std::array::from_fn(|i| block[i] & keep[i]);
        }
    }
}

fn reduce_words(ring: &SeriesRing, out: &mut [u64], sum: &mut [u64], words: usize, rows: usize) {
    let (k, terms, prime) = (ring.degree(), ring.terms(), ring.prime());
    for m in (k..rows).rev() {
        let (low, high) = sum.split_at_mut(m * words);
        let high = &mut high[..terms];
        high.iter_mut().for_each(|x| *x = prime.reduce(*x));
        for (j, c) in ring.field().taps() {
            let c = c[0];
            (low[(m - k + j) * words..].iter_mut().zip(&*high)).for_each(|(x, y)| *x += c * y);
        }
    }
    for (plane, row) in out.chunks_exact_mut(terms).zip(sum.chunks_exact(words)) {
        plane
            .iter_mut()
            .zip(row)
            .for_each(|(x, &y)| *x = prime.reduce(y));
    }
}
