//! Products in GF(2)[X], on packed words with the constant term first.

use super::binary_transform::{Planes, Products};
use super::clmul::{Carryless, Kernel, dispatch};
use super::scratch::with_words;
use super::wide::{self, Wide, WideKernel};

/// From this many words in the shorter factor, vector instructions win.
const VECTOR_WORDS: usize = 6;

/// The most words in a factor that the vector kernel pads on the stack.
const PADDED_WORDS: usize = 64;

/// Karatsuba's method starts above this many words.
#[inline]
fn schoolbook_words() -> usize {
    if wide::is_native() { PADDED_WORDS } else { 16 }
}

/// Whether the transform beats Karatsuba's method, for a shorter factor of these planes and words.
#[inline]
pub(super) fn is_long(planes: usize, words: usize) -> bool {
    words >= 12 && planes * words >= 360
}

/// `a += b`, as far as the shorter goes.
#[inline]
pub(crate) fn add(a: &mut [u64], b: &[u64]) {
    a.iter_mut().zip(b).for_each(|(x, y)| *x ^= y);
}

/// Copies `len` bits, from position `from` of `source` to position `to` of `target`.
#[inline]
pub(crate) fn copy_bits(
    target: &mut [u64],
    mut to: usize,
    source: &[u64],
    mut from: usize,
    len: usize,
) {
    let end = to + len;
    while to < end {
        let count = (64 - to % 64).min(end - to);
        let mut bits = source[from / 64] >> (from % 64);
        if from % 64 + count > 64 {
            bits |= source[from / 64 + 1] << (64 - from % 64);
        }
        let mask = (u64::MAX >> (64 - count)) << (to % 64);
        target[to / 64] = target[to / 64] & !mask | bits << (to % 64) & mask;
        (to, from) = (to + count, from + count);
    }
}

/// The words up to the last that is not zero.
#[inline]
pub(crate) fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&x| x != 0).map_or(0, |top| top + 1)]
}

/// `out = a * b`, cut or padded to the length of `out`.
#[inline]
pub(crate) fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = (cut(a, out.len()), cut(b, out.len()));
    let shorter = a.len().min(b.len());
    if shorter <= schoolbook_words() {
        schoolbook(out, a, b);
    } else if is_long(1, shorter) {
        out.fill(0);
        let [a, b] = [a, b].map(|words| Planes {
            words,
            stride: words.len(),
            length: words.len(),
        });
        let (stride, taps, pairs) = (out.len(), &[], &[(a, b)]);
        Products {
            out,
            stride,
            taps,
            pairs,
        }
        .add();
    } else {
        let room = 8 * a.len().max(b.len()) + 256;
        with_words(room, |scratch| product(out, a, b, scratch));
    }
}

fn cut(a: &[u64], len: usize) -> &[u64] {
    &a[..a.len().min(len)]
}

#[inline]
fn schoolbook(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if (VECTOR_WORDS..=PADDED_WORDS).contains(&b.len()) && wide::is_native() {
        wide::dispatch(Schoolbook { out, a, b });
    } else {
        dispatch(Schoolbook { out, a, b });
    }
}

struct Schoolbook<'a> {
    out: &'a mut [u64],
    a: &'a [u64],
    b: &'a [u64],
}

impl Kernel for Schoolbook<'_> {
    type Output = ();

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) {
        let Self { out, a, b } = self;
        let mut carry = 0;
        for (n, word) in out.iter_mut().enumerate() {
            let (first, end) = ((n + 1).saturating_sub(b.len()), a.len().min(n + 1));
            let mut sum = c.zero();
            if first < end {
                let reversed = b[n + 1 - end..=n - first].iter().rev();
                for (&x, &y) in a[first..end].iter().zip(reversed) {
                    sum = c.mul_add(sum, x, y);
                }
            }
            let (low, high) = c.split(sum);
            *word = low ^ carry;
            carry = high;
        }
    }
}

impl WideKernel for Schoolbook<'_> {
    #[inline(always)]
    fn run<W: Wide>(self, w: W) {
        let Self { out, a, b } = self;
        let mut padded = [0; PADDED_WORDS + 16];
        padded[8..][..b.len()].copy_from_slice(b);
        let mut below = w.splat(0);
        for (first, words) in (0..).step_by(8).zip(out.chunks_mut(8)) {
            let (start, end) = (
                (first + 1usize).saturating_sub(b.len()),
                a.len().min(first + 8),
            );
            let mut sum = w.zero();
            if start < end {
                let windows = padded[first + 9 - end..first + 16 - start].windows(8).rev();
                for (&x, window) in a[start..end].iter().zip(windows) {
                    sum = w.mul_add(sum, w.splat(x), w.load(&window.as_chunks().0[0]));
                }
            }
            let (low, high) = w.split(sum);
            let result = w.store(w.add(low, w.shift(below, high)));
            below = high;
            match words.as_chunks_mut().0 {
                [whole] => *whole = result,
                _ => words.copy_from_slice(&result[..words.len()]),
            }
        }
    }
}

fn product(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (a, b) = (cut(a, out.len()), cut(b, out.len()));
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let full = a.len() + b.len();
    let truncated = out.len() < full;
    if b.len() <= schoolbook_words() || (out.len() == b.len() && b.len() <= 48) {
        return schoolbook(out, a, b);
    }
    let half = a.len().div_ceil(2);
    if b.len() <= half {
        let (upper, scratch) = scratch.split_at_mut(full.min(out.len()) - half);
        product(out, &a[..half], b, scratch);
        product(upper, &a[half..], b, scratch);
        add(&mut out[half..], upper);
    } else if out.len() == a.len() {
        // Mulders (2000): a full product of the low 70%, and two short ones of the rest.
        let low = (7 * out.len()).div_ceil(10);
        product(out, &a[..low], cut(b, low), scratch);
        let (upper, scratch) = scratch.split_at_mut(out.len() - low);
        for (x, y) in [(a, b), (b, a)] {
            product(upper, &x[low.min(x.len())..], y, scratch);
            add(&mut out[low..], upper);
        }
    } else if truncated {
        let (whole, scratch) = scratch.split_at_mut(full);
        product(whole, a, b, scratch);
        out.copy_from_slice(&whole[..out.len()]);
    } else {
        let (sums, scratch) = scratch.split_at_mut(2 * half);
        let (middle, scratch) = scratch.split_at_mut(2 * half);
        let (a_sum, b_sum) = sums.split_at_mut(half);
        for (sum, x) in [(&mut *a_sum, a), (&mut *b_sum, b)] {
            sum.copy_from_slice(&x[..half]);
            add(sum, &x[half..]);
        }
        product(middle, a_sum, b_sum, scratch);
        let (low, high) = out.split_at_mut(2 * half);
        product(low, &a[..half], &b[..half], scratch);
        product(high, &a[half..], &b[half..], scratch);
        add(middle, low);
        add(middle, high);
        add(&mut out[half..], middle);
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::super::clmul::Portable;
    use super::*;

    #[test]
    fn transforms_agree_with_the_schoolbook() {
        for mut rng in crate::series::tests::generators() {
            for (m, n, stride, chunk) in [
                (1, 1, 2, 2),
                (3, 5, 9, 2),
                (64, 64, 128, 64),
                (700, 633, 900, 32),
                (65, 64, 129, 4),
                (2100, 600, 2800, 1024),
            ] {
                let mut random = |len| -> Vec<u64> { (0..len).map(|_| rng.random()).collect() };
                let (a, b, mut out) = (&random(m), &random(n), random(stride));
                let mut expected = out.clone();
                dispatch(Schoolbook {
                    out: &mut expected,
                    a,
                    b,
                });
                mul(&mut out, a, b);
                assert_eq!(out, expected);
                // The same without vector instructions, which must cancel the product.
                let [a, b] = [a, b].map(|words| Planes {
                    words,
                    stride: words.len(),
                    length: words.len(),
                });
                let products = Products {
                    out: &mut out,
                    stride,
                    taps: &[],
                    pairs: &[(a, b)],
                };
                let scratch = &mut vec![7; products.scratch(chunk)];
                products.with(chunk, scratch).run(wide::OneByOne(Portable));
                assert!(trimmed(&out).is_empty());
            }
        }
    }

    #[test]
    fn fast_products_agree_with_the_portable_schoolbook() {
        for mut rng in crate::series::tests::generators() {
            for round in 0..300 {
                let mut random = |most: usize| -> Vec<u64> {
                    let len = rng.random_range(0..most);
                    (0..len).map(|_| rng.random()).collect()
                };
                let (a, b, mut out) = (random(150), random(150), random(320));
                if round % 3 == 0 {
                    out.truncate(a.len());
                }
                let mut expected = out.clone();
                mul(&mut out, &a, &b);
                let (a, b) = (&a[..], &b[..]);
                let slow = Schoolbook {
                    out: &mut expected,
                    a,
                    b,
                };
                Kernel::run(slow, Portable);
                assert_eq!(out, expected);
            }
        }
    }
}
