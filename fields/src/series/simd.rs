//! Vector kernels for odd primes: AVX2 where the processor has it, and plain loops elsewhere.
#![allow(unsafe_code)]

macro_rules! views {
    ($view:ident, $view_mut:ident, $lane:ty) => {
        /// The words as narrower lanes, the least significant first.
        #[inline(always)]
        pub(super) fn $view(words: &[u64]) -> &[$lane] {
            let len = size_of_val(words) / size_of::<$lane>();
            // SAFETY: the same bytes, with a weaker alignment; any bits are a valid lane.
            unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), len) }
        }

        /// The words as narrower lanes, the least significant first.
        #[inline(always)]
        pub(super) fn $view_mut(words: &mut [u64]) -> &mut [$lane] {
            let len = size_of_val(words) / size_of::<$lane>();
            // SAFETY: as above, and the borrow stays exclusive.
            unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), len) }
        }
    };
}

views!(quarters, quarters_mut, u16);
views!(halves, halves_mut, u32);

const _: () = assert!(cfg!(target_endian = "little"), "lanes are little-endian");

/// Runs an `#[inline(always)]` closure, compiled for wide vectors if the processor has them.
#[inline(always)]
pub(super) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn wide<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: AVX2 was just detected.
        return unsafe { wide(work) };
    }
    work()
}

/// The zero words that [`Convolution`] needs before each row of its second factor.
pub(super) const PADDING: usize = 16;

/// A product of polynomials in two variables, cut off in the second, and not reduced.
///
/// Word `w` of row `m` of the result gains `a[i][n] * b[m - i][w - n]` for all `i` and `n`. With
/// `PAIRS`, an entry of `a` is two 16-bit lanes, and each half of a word gains their dot product
/// with that half of `b`; without, the entry multiplies the low half of the word.
pub(super) struct Convolution<'a> {
    /// Rows of `a_stride` half words. Without `PAIRS`, only the even ones are entries.
    pub a: &'a [u32],
    pub a_rows: usize,
    pub a_stride: usize,
    /// The entries of a row of `a` that may be non-zero.
    pub a_len: usize,
    /// Rows of [`PADDING`] zeros and `words` words.
    pub b: &'a [u64],
    pub b_rows: usize,
    /// The length of a row of the result, a multiple of 4.
    pub words: usize,
    /// The rows of the product that are wanted.
    pub rows: std::ops::Range<usize>,
}

impl Convolution<'_> {
    /// Adds those rows to `sum`. The caller sees to it that no lane overflows.
    pub(super) fn add_to<const PAIRS: bool>(&self, sum: &mut [u64]) {
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("avx2") {
            assert!(self.words.is_multiple_of(4) && self.a_rows > 0 && self.b_rows > 0);
            assert!(self.a_len * if PAIRS { 1 } else { 2 } <= self.a_stride);
            assert!(self.a_rows * self.a_stride <= self.a.len());
            assert!(self.b_rows * (PADDING + self.words) <= self.b.len());
            assert!(self.rows.end < self.a_rows + self.b_rows);
            assert!(self.rows.len() * self.words <= sum.len());
            // SAFETY: AVX2 was just detected, and the shapes checked.
            return unsafe { x86::convolve::<PAIRS>(self, sum) };
        }
        self.add_portably::<PAIRS>(sum);
    }

    fn add_portably<const PAIRS: bool>(&self, sum: &mut [u64]) {
        let pairs = (0..self.a_rows).flat_map(|i| (0..self.b_rows).map(move |j| (i, j)));
        for (i, j) in pairs.filter(|(i, j)| self.rows.contains(&(i + j))) {
            let b = &self.b[j * (PADDING + self.words) + PADDING..][..self.words];
            let row = &mut sum[(i + j - self.rows.start) * self.words..][..self.words];
            for n in 0..self.a_len.min(self.words) {
                let x = self.a[i * self.a_stride + if PAIRS { n } else { 2 * n }];
                if PAIRS {
                    for (target, y) in halves_mut(&mut row[n..]).iter_mut().zip(halves(b)) {
                        *target += (x & 0xffff) * (y & 0xffff) + (x >> 16) * (y >> 16);
                    }
                } else {
                    for (target, y) in row[n..].iter_mut().zip(b) {
                        *target += u64::from(x) * y;
                    }
                }
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Convolution, PADDING};

    /// # Safety
    /// The slices must have the shapes that [`Convolution::add_to`] checks.
    #[target_feature(enable = "avx2")]
    pub(super) unsafe fn convolve<const PAIRS: bool>(c: &Convolution, sum: &mut [u64]) {
        for start in (0..c.words).step_by(16) {
            // SAFETY: each call stays within the words that are left.
            unsafe {
                match c.words - start {
                    4 => columns::<PAIRS, 1>(c, sum, start),
                    8 => columns::<PAIRS, 2>(c, sum, start),
                    12 => columns::<PAIRS, 3>(c, sum, start),
                    _ => columns::<PAIRS, 4>(c, sum, start),
                }
            }
        }
    }

    /// Computes `VECTORS` vectors of each row, from word `start`, in registers.
    ///
    /// # Safety
    /// As for [`convolve`]; the vectors must lie within a row.
    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn columns<const PAIRS: bool, const VECTORS: usize>(
        c: &Convolution,
        sum: &mut [u64],
        start: usize,
    ) {
        let b_stride = PADDING + c.words;
        let entries = (c.a_len.min(start + 4 * VECTORS), 2 - usize::from(PAIRS), 1);
        for m in c.rows.clone() {
            let first = (m + 1).saturating_sub(c.b_rows);
            let rows = (c.a_rows.min(m + 1) - first, c.a_stride, b_stride);
            let (outer, inner) = if rows.0 > entries.0 {
                (entries, rows)
            } else {
                (rows, entries)
            };
            // SAFETY: row i of `a` meets row m - i of `b`, and both exist. Entry n is below
            // `start + PADDING`, so the loads from `b` begin in the padding at the earliest.
            unsafe {
                let target = sum
                    .as_mut_ptr()
                    .add((m - c.rows.start) * c.words + start)
                    .cast::<__m256i>();
                let mut sums = [_mm256_setzero_si256(); VECTORS];
                for step in 0..outer.0 {
                    let mut a = c.a.as_ptr().add(first * c.a_stride + step * outer.1);
                    let at = (m - first) * b_stride + PADDING + start - step * outer.2;
                    let mut b = c.b.as_ptr().add(at);
                    for _ in 0..inner.0 {
                        let x = _mm256_set1_epi32(*a as i32);
                        for (v, sum) in sums.iter_mut().enumerate() {
                            let y = _mm256_loadu_si256(b.add(4 * v).cast());
                            *sum = if PAIRS {
                                _mm256_add_epi32(*sum, _mm256_madd_epi16(x, y))
                            } else {
                                _mm256_add_epi64(*sum, _mm256_mul_epu32(x, y))
                            };
                        }
                        (a, b) = (a.wrapping_add(inner.1), b.wrapping_sub(inner.2));
                    }
                }
                for (v, &sum) in sums.iter().enumerate() {
                    // No half overflows, so adding whole words serves both kinds of lane.
                    let total = _mm256_add_epi64(sum, _mm256_loadu_si256(target.add(v)));
                    _mm256_storeu_si256(target.add(v), total);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    fn compare<const PAIRS: bool>(mask: u64) {
        for mut rng in crate::series::tests::generators() {
            for _ in 0..60 {
                let (a_rows, b_rows) = (rng.random_range(1..7), rng.random_range(1..7));
                let words = 4 * rng.random_range(1..12usize);
                let a_len = rng.random_range(1..=words);
                let mut word = |keep| if keep { rng.random::<u64>() & mask } else { 0 };
                let a: Vec<u64> = (0..a_rows * words).map(|_| word(true)).collect();
                let b =
                    (0..b_rows * (PADDING + words)).map(|i| word(i % (PADDING + words) >= PADDING));
                let convolution = Convolution {
                    a: halves(&a),
                    a_rows,
                    a_stride: 2 * words,
                    a_len,
                    b: &b.collect::<Vec<_>>(),
                    b_rows,
                    words,
                    rows: words % 3 % a_rows..a_rows + b_rows - 1,
                };
                let mut quick = vec![7; (a_rows + b_rows - 1) * words];
                let mut plain = quick.clone();
                convolution.add_to::<PAIRS>(&mut quick);
                convolution.add_portably::<PAIRS>(&mut plain);
                assert_eq!(quick, plain);
            }
        }
    }

    #[test]
    fn vector_and_portable_convolutions_agree() {
        compare::<true>(0x03ff_03ff_03ff_03ff);
        compare::<false>(0x03ff_ffff);
    }
}
