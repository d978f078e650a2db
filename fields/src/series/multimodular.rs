//! Sums of products of long series over a word-size prime, from their residues modulo the primes of
//! the number-theoretic transform. Each plane is transformed on its own.

use super::ntt::{self, Block, PRIMES, Transform, montgomery, power};
use super::prime::Lanes;
use super::simd::{halves_mut, quarters, quarters_mut, vectorised};
use super::{Prime, SeriesRing, with_words};

/// Entry `[i][j]`, for j below i, is `2^32 / PRIMES[j]` modulo `PRIMES[i]`.
const INVERSES: [[u32; 5]; 5] = {
    let (mut table, mut at) = ([[0; 5]; 5], 0);
    while at < 25 {
        let q = PRIMES[at / 5];
        let inverse = power(PRIMES[at % 5], q - 2, q) as u64;
        table[at / 5][at % 5] = ((inverse << 32) % q as u64) as u32;
        at += 1;
    }
    table
};

/// How many of the primes it takes to hold a sum of this many products of digits.
pub(super) fn primes_needed(prime: &Prime, products: usize) -> Option<usize> {
    let largest = (prime.small().filter(|_| ntt::available())? - 1) as f64;
    let (sum, mut modulus) = (products as f64 * largest * largest * (1.0 + 1e-9), 1.0);
    let enough = |&q: &u32| {
        modulus *= f64::from(q);
        modulus > sum
    };
    PRIMES.iter().position(enough).map(|last| last + 1)
}

/// Shorter transforms are not worth cutting up.
const CUT_FROM: usize = 1024;

/// The length of the transforms, and the terms in a chunk, for factors of these lengths and planes.
///
/// A whole plane may waste half of its transform, since lengths are powers of two. Chunks waste
/// less and stay in the cache, but each meets several others.
fn plan(lengths: [usize; 2], planes: [usize; 2], span: usize, terms: usize) -> (usize, usize) {
    let whole = span.next_power_of_two().max(32);
    if whole < CUT_FROM {
        return (whole, whole);
    }
    let cost = |&(length, chunk): &(usize, usize)| {
        let [m, n] = lengths.map(|len| len.div_ceil(chunk));
        let kept = terms.div_ceil(chunk).min(m + n - 1);
        let transforms = m * planes[0] + n * planes[1] + kept * (planes[0] + planes[1] - 1);
        let meetings = m * n - (m + n - 1 - kept) * (m + n - kept) / 2;
        length
            * (2 * transforms * (length.ilog2() as usize + 3)
                + 3 * meetings * planes[0] * planes[1])
    };
    let cut = (1..5).map(|level| (whole >> level, whole >> (level + 1)));
    let plans = std::iter::once((whole, whole)).chain(cut);
    plans.min_by_key(cost).unwrap_or((whole, whole))
}

/// Writes the 2k - 1 planes of the sum of products to `sum`, which is zero. Returns false, and
/// does nothing, if the transforms do not reach.
pub(super) fn dot(ring: &SeriesRing, sum: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (prime, words) = (ring.prime(), ring.plane_words());
    let (mut span, mut rows, mut products, mut lengths, mut planes) = (1, 1, 0, [1; 2], [1; 2]);
    for (x, y) in ring.occupied_pairs(a, b) {
        let (x_len, y_len) = (ring.length(x), ring.length(y));
        span = span.max(x_len + y_len - 1);
        rows = rows.max((x.len() + y.len()) / words - 1);
        products += x_len.min(y_len) * (x.len().min(y.len()) / words);
        lengths = [lengths[0].max(x_len), lengths[1].max(y_len)];
        planes = [
            planes[0].max(x.len() / words),
            planes[1].max(y.len() / words),
        ];
    }
    let terms = span.min(ring.terms());
    let (length, chunk) = plan(lengths, planes, span, terms);
    let Some(count) = primes_needed(prime, products).filter(|_| length <= ntt::LONGEST) else {
        return false;
    };
    // The gap between planes keeps them out of each other's cache sets.
    let (blocks, stride, chunks) = (length / 8, length / 8 + 2, terms.div_ceil(chunk));
    let spectra = 8 * stride * chunks * (2 * rows + 1);
    with_words(
        (spectra + (count * rows + 1) * terms).div_ceil(2),
        |scratch| {
            let (spectra, rest) = halves_mut(scratch).split_at_mut(spectra);
            let (line, residues) = rest.split_at_mut(terms);
            let (total, factors) = spectra
                .as_chunks_mut::<8>()
                .0
                .split_at_mut(stride * rows * chunks);
            for (index, &q) in PRIMES[..count].iter().enumerate() {
                let transform = Transform::get(index, length);
                let transformed = |x: &[u64], room: &mut [Block]| {
                    let (len, size) = (ring.length(x), x.len() / words * stride);
                    for (start, out) in (0..len).step_by(chunk).zip(room.chunks_mut(size)) {
                        forward(
                            ring,
                            &transform,
                            q,
                            x,
                            start..len.min(start + chunk),
                            out,
                            stride,
                        );
                    }
                    len.div_ceil(chunk) * size
                };
                total.fill([0; 8]);
                for (x, y) in ring.occupied_pairs(a, b) {
                    let used = transformed(x, factors);
                    let (left, rest) = factors.split_at_mut(used);
                    let right = if std::ptr::eq(x, y) {
                        &*left
                    } else {
                        let used = transformed(y, rest);
                        &rest[..used]
                    };
                    for (i, u) in left.chunks(x.len() / words * stride).enumerate() {
                        let targets = total.chunks_mut(rows * stride).skip(i);
                        for (target, v) in targets.zip(right.chunks(y.len() / words * stride)) {
                            transform.add_products(target, u, v, blocks, stride);
                        }
                    }
                }
                for (row, digits) in residues.chunks_mut(count * terms).take(rows).enumerate() {
                    // A chunk of the product runs on into the next. The sum stays below 4q.
                    line.fill(0);
                    for (t, planes) in total.chunks_mut(rows * stride).enumerate() {
                        let plane = &mut planes[row * stride..][..blocks];
                        transform.run::<true>(plane, false);
                        let pairs = line[t * chunk..].iter_mut().zip(plane.as_flattened());
                        pairs.for_each(|(sum, &x)| *sum += x);
                    }
                    mixed_radix_digit(digits, index, terms, line, transform.scale(length));
                }
            }
            for (plane, digits) in sum
                .chunks_mut(words)
                .zip(residues.chunks_exact(count * terms))
                .take(rows)
            {
                combine(prime, plane, digits, terms);
            }
        },
    );
    true
}

/// Transforms these terms of each plane of `x` into `stride - 2` blocks.
fn forward(
    ring: &SeriesRing,
    transform: &Transform,
    q: u32,
    x: &[u64],
    terms: std::ops::Range<usize>,
    out: &mut [Block],
    stride: usize,
) {
    let (prime, len, blocks) = (ring.prime(), terms.len(), stride - 2);
    let half_empty = len <= 4 * blocks;
    for (plane, target) in x.chunks(ring.plane_words()).zip(out.chunks_mut(stride)) {
        let plane = &plane[prime.words(terms.start)..];
        let filled = target[..blocks >> u8::from(half_empty)].as_flattened_mut();
        let (values, padding) = filled.split_at_mut(len);
        padding.fill(0);
        vectorised(
            #[inline(always)]
            || {
                if prime.lanes == Lanes::Narrow {
                    values
                        .iter_mut()
                        .zip(quarters(plane))
                        .for_each(|(to, &from)| *to = from.into());
                } else if prime.word < u64::from(q) {
                    values
                        .iter_mut()
                        .zip(plane)
                        .for_each(|(to, &from)| *to = from as u32);
                } else {
                    let once = (1u64 << 32) % u64::from(q);
                    let (once, twice) = (once as u32, (once * once % u64::from(q)) as u32);
                    for (to, &from) in values.iter_mut().zip(plane) {
                        *to = montgomery(from as u32, once, q)
                            + montgomery((from >> 32) as u32, twice, q);
                    }
                }
            },
        );
        transform.run::<false>(&mut target[..blocks], half_empty);
    }
}

/// Garner's method: from the earlier digits and the residues modulo one more prime, the next digit.
fn mixed_radix_digit(digits: &mut [u32], index: usize, terms: usize, residues: &[u32], scale: u32) {
    let (q, (earlier, own)) = (PRIMES[index], digits.split_at_mut(index * terms));
    let own = &mut own[..terms];
    vectorised(
        #[inline(always)]
        || {
            own.iter_mut()
                .zip(residues)
                .for_each(|(to, &from)| *to = montgomery(from, scale, q));
            for (earlier, &inverse) in earlier.chunks_exact(terms).zip(&INVERSES[index]) {
                for (x, &y) in own.iter_mut().zip(earlier) {
                    *x = montgomery(*x + 2 * q - y, inverse, q);
                }
            }
        },
    );
}

/// The numbers with these mixed-radix digits, modulo p.
fn combine(prime: &Prime, plane: &mut [u64], digits: &[u32], terms: usize) {
    if prime.lanes == Lanes::Narrow && digits.len() == terms {
        let reduce = prime.narrow_reducer();
        return vectorised(
            #[inline(always)]
            || {
                (quarters_mut(plane).iter_mut().zip(digits))
                    .for_each(|(to, &from)| *to = reduce(from) as u16)
            },
        );
    }
    let mut weights = [1; 5];
    for i in 1..digits.len() / terms {
        weights[i] = prime.reduce_double(u128::from(weights[i - 1]) * u128::from(PRIMES[i - 1]));
    }
    for n in 0..terms {
        let parts = digits[n..].iter().step_by(terms).zip(weights);
        let sum = parts
            .map(|(&digit, weight)| u128::from(digit) * u128::from(weight))
            .sum();
        prime.set(plane, n, &[prime.reduce_double(sum)]);
    }
}
