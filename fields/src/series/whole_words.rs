//! Schoolbook products of series over any prime that fills one word.

use super::prime::LongSum;
use super::{Prime, SeriesRing, with_words};

/// Up to this many terms the loops are unrolled, and two words hold the products of a column.
pub(super) const UNROLLED_TERMS: usize = 4;

/// The sum of the products of two vectors of series.
pub(super) fn dot(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    match ring.terms() {
        1 => unrolled::<1>(ring, out, a, b),
        2 => unrolled::<2>(ring, out, a, b),
        3 => unrolled::<3>(ring, out, a, b),
        4 => unrolled::<UNROLLED_TERMS>(ring, out, a, b),
        _ if a.len() == ring.terms() => over_prime_field(ring.prime(), out, a, b),
        _ => by_digits(ring, out, a, b),
    }
}

/// The products of `x` with `y` in reverse, if two words hold their sum.
#[inline(always)]
fn column(x: &[u64], y: &[u64]) -> u128 {
    let pairs = x.iter().zip(y[..x.len()].iter().rev());
    pairs.map(|(&u, &v)| u128::from(u) * u128::from(v)).sum()
}

/// Adds a [`column`] of any length.
#[inline(always)]
fn add_column(prime: &Prime, sum: &mut LongSum, x: &[u64], y: &[u64]) {
    let most = 1 << (2 * prime.word.leading_zeros()).min(16);
    if x.len() <= most {
        return sum.add(column(x, y));
    }
    for (x, y) in x.chunks(most).zip(y.rchunks(most)) {
        sum.add(column(x, y));
    }
}

/// One product of series over GF(p).
fn over_prime_field(prime: &Prime, out: &mut [u64], a: &[u64], b: &[u64]) {
    #[cfg(target_arch = "x86_64")]
    if super::columns::multiply(prime, out, a, b) {
        return;
    }
    for (n, digit) in out.iter_mut().enumerate() {
        let mut sum = LongSum::default();
        add_column(prime, &mut sum, &a[..=n], &b[..=n]);
        *digit = sum.reduce(prime);
    }
}

fn unrolled<const N: usize>(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (k, prime) = (ring.degree(), ring.prime());
    if a.len() == N {
        for n in 0..N {
            out[n] = prime.reduce_double(column(&a[..=n], &b[..=n]));
        }
        return;
    }
    let (a, b) = (a.as_chunks::<N>().0, b.as_chunks::<N>().0);
    with_words((2 * k - 1) * N, |words| {
        let planes = words.as_chunks_mut::<N>().0;
        for m in (0..2 * k - 1).rev() {
            let (first, end) = ((m + 1).saturating_sub(k), k.min(m + 1));
            let mut sums = [LongSum::default(); N];
            for start in (0..a.len()).step_by(k) {
                let reversed = b[start + m + 1 - end..=start + m - first].iter().rev();
                for (x, y) in a[start + first..start + end].iter().zip(reversed) {
                    for (n, sum) in sums.iter_mut().enumerate() {
                        sum.add(column(&x[..=n], &y[..=n]));
                    }
                }
            }
            for (c, plane) in folded(ring, m) {
                (0..N).for_each(|n| sums[n].add_product(c, planes[plane][n]));
            }
            planes[m] = sums.map(|sum| sum.reduce(prime));
        }
        out.copy_from_slice(&words[..k * N]);
    });
}

/// The higher planes of a product that the modulus adds to plane `m`, each with its multiplier.
#[inline(always)]
fn folded(ring: &SeriesRing, m: usize) -> impl Iterator<Item = (u64, usize)> {
    let (k, taps) = (ring.degree(), ring.field().taps().iter());
    let reaching = taps.filter(move |&&(j, _)| j <= m && m - j < k - 1);
    reaching.map(move |(j, c)| (c[0], m + k - j))
}

fn by_digits(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (k, terms, width, prime) = (ring.degree(), ring.terms(), ring.width, ring.prime());
    with_words((2 * k - 1) * terms, |planes| {
        for m in (0..2 * k - 1).rev() {
            for n in 0..terms {
                let mut sum = LongSum::default();
                for start in (0..a.len()).step_by(width) {
                    for i in (m + 1).saturating_sub(k)..k.min(m + 1) {
                        let (x, y) = (&a[start + i * terms..], &b[start + (m - i) * terms..]);
                        add_column(prime, &mut sum, &x[..=n], &y[..=n]);
                    }
                }
                for (c, plane) in folded(ring, m) {
                    sum.add_product(c, planes[plane * terms + n]);
                }
                planes[m * terms + n] = sum.reduce(prime);
            }
        }
        out.copy_from_slice(&planes[..width]);
    });
}
