//! Products of series in characteristic 2 whose planes have words of their own.

use super::SeriesRing;
use super::binary_transform::{Planes, Products};
use super::clmul::{Carryless, Kernel, dispatch};
use super::gf2x::{self, add, trimmed};
use super::scratch::with_words;

/// The largest degree for [`dot_of_half_planes`].
const MOST_HALF_PLANES: usize = 32;

/// Whether the schoolbook beats Karatsuba's method, for this many planes of this many words.
fn is_short(words: usize, planes: usize) -> bool {
    [24, 8, 5, 3, 2, 2, 1, 1]
        .get(words - 1)
        .is_some_and(|&most| planes <= most)
}

/// Runs a kernel whose parameter is a number of words that [`is_short`] accepts.
macro_rules! with_constant_words {
    ($words:expr, $kernel:ident $fields:tt) => {
        match $words {
            1 => dispatch($kernel::<1> $fields),
            2 => dispatch($kernel::<2> $fields),
            3 => dispatch($kernel::<3> $fields),
            4 => dispatch($kernel::<4> $fields),
            5 => dispatch($kernel::<5> $fields),
            6 => dispatch($kernel::<6> $fields),
            7 => dispatch($kernel::<7> $fields),
            _ => dispatch($kernel::<8> $fields),
        }
    };
}

/// The sum of the products of two vectors of series.
pub(super) fn dot(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (k, width, words) = (ring.degree(), ring.width, ring.stride / 64);
    if ring.terms() <= 32 && (8..=MOST_HALF_PLANES).contains(&k) {
        return dot_of_half_planes(ring, out, a, b);
    }
    if is_short(words, k) {
        return with_constant_words!(words, ShortDot { ring, out, a, b });
    }
    let room = if k == 1 {
        words
    } else {
        8 * width + 32 * words
    };
    with_words(2 * width + room, |scratch| {
        let (sum, scratch) = scratch.split_at_mut(2 * width);
        sum.fill(0);
        let mut long = Vec::new();
        for (x, y) in ring.occupied_pairs(a, b) {
            if std::ptr::eq(x, y) {
                dispatch(Square { sum, a: x, words });
                continue;
            }
            let count = x.len().min(y.len()) / words;
            if gf2x::is_long(count, words) {
                let [x, y] = [x, y].map(|planes| Planes {
                    words: planes,
                    stride: words,
                    length: ring.longest_plane(planes),
                });
                if gf2x::is_long(count, x.length.min(y.length)) {
                    long.push((x, y));
                    continue;
                }
            }
            add_product(sum, x, y, words, scratch);
        }
        if !long.is_empty() {
            let taps: Vec<usize> = ring.field().taps().iter().map(|tap| tap.0).collect();
            Products {
                out: &mut sum[..width],
                stride: words,
                taps: &taps,
                pairs: &long,
            }
            .add();
        }
        reduce(ring, out, sum, words);
    });
}

/// Planes of half a word carry nothing into the next, so one product in GF(2)[X] multiplies two series.
fn dot_of_half_planes(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (k, mut scratch) = (ring.degree(), [0; 4 * MOST_HALF_PLANES]);
    let (sum, product) = scratch[..4 * k].split_at_mut(2 * k);
    for (x, y) in ring.occupied_pairs(a, b) {
        let product = &mut product[..x.len() + y.len() - 1];
        gf2x::mul(product, x, y);
        add(sum, product);
    }
    reduce(ring, out, sum, 1);
}

/// Reduces the 2k - 1 planes of a product.
#[inline(always)]
fn reduce(ring: &SeriesRing, out: &mut [u64], sum: &mut [u64], words: usize) {
    let k = ring.degree();
    for m in (k..2 * k - 1).rev() {
        let (low, high) = sum.split_at_mut(m * words);
        for (j, _) in ring.field().taps() {
            add(&mut low[(m - k + j) * words..][..words], &high[..words]);
        }
    }
    let mask = u64::MAX >> (ring.stride - ring.terms());
    for (target, plane) in out.chunks_exact_mut(words).zip(sum.chunks_exact(words)) {
        target.copy_from_slice(plane);
        target[words - 1] &= mask;
    }
}

/// A whole sum of products by the schoolbook, on the stack.
struct ShortDot<'a, const WORDS: usize> {
    ring: &'a SeriesRing,
    out: &'a mut [u64],
    a: &'a [u64],
    b: &'a [u64],
}

impl<const WORDS: usize> Kernel for ShortDot<'_, WORDS> {
    type Output = ();

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) {
        let (sum, width) = (&mut [0; 48], self.ring.width);
        if width == WORDS {
            let pairs = self.a.as_chunks().0.iter().zip(self.b.as_chunks().0);
            add_planes::<C, WORDS>(c, sum, pairs);
        } else {
            for (a, b) in self.a.chunks_exact(width).zip(self.b.chunks_exact(width)) {
                Schoolbook::<WORDS> { sum, a, b }.run(c);
            }
        }
        reduce(self.ring, self.out, sum, WORDS);
    }
}

/// Adds to one plane a sum of products of planes, held in registers.
#[inline(always)]
fn add_planes<'a, C: Carryless, const WORDS: usize>(
    c: C,
    target: &mut [u64],
    pairs: impl Iterator<Item = (&'a [u64; WORDS], &'a [u64; WORDS])>,
) {
    let mut sums = [c.zero(); WORDS];
    for (x, y) in pairs {
        for u in 0..WORDS {
            for v in 0..WORDS - u {
                sums[u + v] = c.mul_add(sums[u + v], x[u], y[v]);
            }
        }
    }
    let mut carry = 0;
    for (word, sum) in target.iter_mut().zip(sums) {
        let (low, high) = c.split(sum);
        *word ^= low ^ carry;
        carry = high;
    }
}

/// Adds the square of a polynomial in y, which in characteristic 2 only spreads the bits.
struct Square<'a> {
    sum: &'a mut [u64],
    a: &'a [u64],
    words: usize,
}

impl Kernel for Square<'_> {
    type Output = ();

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) {
        let targets = self.sum.chunks_mut(self.words).step_by(2);
        for (target, plane) in targets.zip(self.a.chunks(self.words)) {
            for (pair, &word) in target.chunks_mut(2).zip(plane) {
                add(pair, &<[u64; 2]>::from(c.mul(word, word)));
            }
        }
    }
}

/// Adds the product of two polynomials in y, whose coefficients are planes of `words` words.
fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], words: usize, scratch: &mut [u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if b.is_empty() {
        return;
    }
    if is_short(words, b.len() / words) {
        return with_constant_words!(words, Schoolbook { sum, a, b });
    }
    if b.len() == words {
        for (target, plane) in sum.chunks_mut(words).zip(a.chunks(words)) {
            gf2x::mul(&mut scratch[..words], trimmed(plane), trimmed(b));
            add(target, scratch);
        }
        return;
    }
    let half = (a.len() / words).div_ceil(2) * words;
    if b.len() <= half {
        add_product(sum, &a[..half], b, words, scratch);
        return add_product(&mut sum[half..], &a[half..], b, words, scratch);
    }
    let (buffer, scratch) = scratch.split_at_mut(2 * half);
    for (at, x, y) in [(0, &a[..half], &b[..half]), (half, &a[half..], &b[half..])] {
        let part = &mut buffer[..x.len() + y.len() - words];
        part.fill(0);
        add_product(part, x, y, words, scratch);
        add(&mut sum[at..], part);
        add(&mut sum[at + half..], part);
    }
    let (a_sum, b_sum) = buffer.split_at_mut(half);
    for (target, x) in [(&mut *a_sum, a), (&mut *b_sum, b)] {
        target.copy_from_slice(&x[..half]);
        add(target, &x[half..]);
    }
    add_product(&mut sum[half..], a_sum, b_sum, words, scratch);
}

/// [`add_product`] by the schoolbook.
struct Schoolbook<'a, const WORDS: usize> {
    sum: &'a mut [u64],
    a: &'a [u64],
    b: &'a [u64],
}

impl<const WORDS: usize> Kernel for Schoolbook<'_, WORDS> {
    type Output = ();

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) {
        let (a, b) = (self.a.as_chunks::<WORDS>().0, self.b.as_chunks::<WORDS>().0);
        let planes = &mut self.sum.as_chunks_mut::<WORDS>().0[..a.len() + b.len() - 1];
        for (m, target) in planes.iter_mut().enumerate() {
            let (first, end) = ((m + 1).saturating_sub(b.len()), a.len().min(m + 1));
            let reversed = b[m + 1 - end..=m - first].iter().rev();
            add_planes(c, target, a[first..end].iter().zip(reversed));
        }
    }
}
