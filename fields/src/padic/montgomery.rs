//! Rings whose scalars take a few words, in Montgomery's form (1985) with delayed reduction.
//!
//! With `R = 2^(64 L)` and `M = p^N`, a scalar `a` is stored as `a R mod M`. The ring needs
//! `max(k, 2) M <= R`, so that `k` products add up to less than `M R`.

use std::ops::Range;

use rug::Integer;

use super::kronecker;
use super::ring::{Shape, Unramified, log2};
use crate::local::Ring;
use crate::{Control, FieldError};

/// The low and the high half of a sum of products.
type Wide<const L: usize> = [[u64; L]; 2];

pub(super) struct Montgomery<const L: usize> {
    shape: Shape,
    degree: usize,
    modulus: [u64; L],
    /// `-1/M` modulo `2^64`.
    inverse: u64,
    /// `R mod M`.
    one: [u64; L],
    /// `R^2 mod M`.
    square: [u64; L],
    /// The coordinates of `y^k`, without zeros on top.
    tail: Vec<[u64; L]>,
}

#[inline(always)]
fn add<const L: usize>(mut a: [u64; L], b: &[u64; L]) -> [u64; L] {
    let mut carry = 0;
    for (x, &y) in a.iter_mut().zip(b) {
        let sum = u128::from(*x) + u128::from(y) + carry;
        (*x, carry) = (sum as u64, sum >> 64);
    }
    a
}

#[inline(always)]
fn sub<const L: usize>(mut a: [u64; L], b: &[u64; L]) -> ([u64; L], bool) {
    let mut borrow = false;
    for (x, &y) in a.iter_mut().zip(b) {
        let (difference, first) = x.overflowing_sub(y);
        let (difference, second) = difference.overflowing_sub(borrow.into());
        (*x, borrow) = (difference, first | second);
    }
    (a, borrow)
}

/// Residues are random, so a branch would be mispredicted half the time.
#[inline(always)]
fn select<const L: usize>(condition: bool, a: [u64; L], b: [u64; L]) -> [u64; L] {
    std::array::from_fn(|i| std::hint::select_unpredictable(condition, a[i], b[i]))
}

/// Adds `factor * b` at word `row`, and `pending` above that; returns the next row's `pending`.
#[inline(always)]
fn add_row<const L: usize>(
    sum: &mut Wide<L>,
    row: usize,
    factor: u64,
    b: &[u64; L],
    pending: u64,
) -> u64 {
    let words = sum.as_flattened_mut();
    let mut carry = 0;
    for j in 0..L {
        let t = u128::from(factor) * u128::from(b[j]) + u128::from(words[row + j]) + carry;
        (words[row + j], carry) = (t as u64, t >> 64);
    }
    let t = u128::from(words[row + L]) + carry + u128::from(pending);
    words[row + L] = t as u64;
    (t >> 64) as u64
}

#[inline(always)]
fn add_product<const L: usize>(sum: &mut Wide<L>, a: &[u64; L], b: &[u64; L]) {
    if L == 1 {
        let old = u128::from(sum[0][0]) | u128::from(sum[1][0]) << 64;
        let new = old + u128::from(a[0]) * u128::from(b[0]);
        (sum[0][0], sum[1][0]) = (new as u64, (new >> 64) as u64);
    } else {
        let mut pending = 0;
        for (row, &factor) in a.iter().enumerate() {
            pending = add_row(sum, row, factor, b, pending);
        }
    }
}

/// Adds `a[j] * b[column - j]` for `j` in `range`.
#[inline(always)]
fn add_column<const L: usize>(
    sum: &mut Wide<L>,
    a: &[[u64; L]],
    b: &[[u64; L]],
    column: usize,
    range: Range<usize>,
) {
    if range.start < range.end {
        let mirrored = &b[column + 1 - range.end..column + 1 - range.start];
        for (x, y) in a[range].iter().zip(mirrored.iter().rev()) {
            add_product(sum, x, y);
        }
    }
}

/// The `j < a` with `0 <= column - j < b`.
#[inline(always)]
fn overlap(column: usize, a: usize, b: usize) -> Range<usize> {
    (column + 1).saturating_sub(b)..a.min(column + 1)
}

#[inline(always)]
fn padded<const L: usize>(words: &[u64]) -> [u64; L] {
    std::array::from_fn(|i| words.get(i).copied().unwrap_or(0))
}

/// `-1 / odd` modulo `2^64`, by Newton's method: three right bits double five times.
pub(super) const fn negated_inverse(odd: u64) -> u64 {
    let (mut inverse, mut steps) = (odd, 0);
    while steps < 5 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(inverse.wrapping_mul(odd)));
        steps += 1;
    }
    inverse.wrapping_neg()
}

impl<const L: usize> Montgomery<L> {
    pub fn new(shape: Shape) -> Self {
        let modulus = padded::<L>(shape.modulus.as_limbs());
        let square = (Integer::from(1) << (128 * L)) % &shape.modulus;
        let mut ring = Self {
            degree: shape.field.degree,
            modulus,
            inverse: negated_inverse(modulus[0]),
            one: [0; L],
            square: padded(square.as_limbs()),
            tail: Vec::new(),
            shape,
        };
        ring.one = ring.reduce([ring.square, [0; L]]);
        if ring.degree > 1 {
            let terms = &ring.shape.field.tail;
            let mut tail = vec![[0; L]; terms.last().map_or(0, |term| term.0 + 1)];
            for &(j, c) in terms {
                tail[j] = ring.product(&padded(&[c]), &ring.square);
            }
            ring.tail = tail;
        }
        ring
    }

    /// From below `2M` to below `M`.
    #[inline(always)]
    fn normalise(&self, a: [u64; L]) -> [u64; L] {
        let (difference, borrow) = sub(a, &self.modulus);
        select(borrow, a, difference)
    }

    /// `sum / R mod M`, for a sum below `M R`.
    #[inline(always)]
    fn reduce(&self, mut sum: Wide<L>) -> [u64; L] {
        let mut pending = 0;
        for row in 0..L {
            let factor = sum[0][row].wrapping_mul(self.inverse);
            pending = add_row(&mut sum, row, factor, &self.modulus, pending);
        }
        self.normalise(sum[1])
    }

    #[inline(always)]
    fn product(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        let mut sum = [[0; L]; 2];
        add_product(&mut sum, a, b);
        self.reduce(sum)
    }

    #[inline(always)]
    fn difference(&self, a: [u64; L], b: &[u64; L]) -> [u64; L] {
        let (difference, borrow) = sub(a, b);
        add(difference, &select(borrow, self.modulus, [0; L]))
    }

    /// Reduces the polynomial in `y` whose `length` coefficients, each below `M R`, `column` gives.
    ///
    /// The quotient by the modulus is kept in `out`: going down, no column needs a coefficient of
    /// the quotient that the remainder has overwritten.
    #[inline(always)]
    fn assemble(&self, out: &mut [u64], length: usize, column: impl Fn(usize) -> Wide<L>) {
        let k = self.degree;
        let out = out.as_chunks_mut::<L>().0;
        if length <= k {
            for (i, target) in out.iter_mut().enumerate() {
                *target = if i < length {
                    self.reduce(column(i))
                } else {
                    [0; L]
                };
            }
            return;
        }
        for i in (0..length).rev() {
            let mut sum = column(i);
            add_column(
                &mut sum,
                &self.tail,
                out,
                i,
                overlap(i, self.tail.len(), length - k),
            );
            sum[1] = self.normalise(sum[1]);
            out[if i < k { i } else { i - k }] = self.reduce(sum);
        }
    }

    /// [`Ring::mul`] for `k = K`, where the loops of [`Self::assemble`] unroll.
    #[inline(never)]
    fn mul_fixed<const K: usize>(&self, out: &mut [u64], a: &[[u64; L]], b: &[[u64; L]]) {
        let (a, b, out) = (&a[..K], &b[..K], &mut out.as_chunks_mut::<L>().0[..K]);
        let tail: [_; K] = std::array::from_fn(|j| self.tail.get(j).copied().unwrap_or([0; L]));
        let mut sums = [[[[0; L]; 2]; K]; 2];
        let sums = sums.as_flattened_mut();
        for i in 0..K {
            for j in 0..K {
                add_product(&mut sums[i + j], &a[i], &b[j]);
            }
        }
        for i in (0..K - 1).rev() {
            // A high coefficient has received fewer than 2K products, and so is below 2 M R.
            let quotient = self.reduce([sums[i + K][0], self.normalise(sums[i + K][1])]);
            for j in 0..K {
                add_product(&mut sums[i + j], &quotient, &tail[j]);
            }
        }
        for i in 0..K {
            out[i] = self.reduce([sums[i][0], self.normalise(sums[i][1])]);
        }
    }

    #[inline(never)]
    fn mul_general(&self, out: &mut [u64], a: &[[u64; L]], b: &[[u64; L]]) {
        let span = |x: &[[u64; L]]| {
            x.iter()
                .rposition(|c| *c != [0; L])
                .map_or(1, |top| top + 1)
        };
        let (m, n) = (span(a), span(b));
        self.assemble(out, m + n - 1, |i| {
            let mut sum = [[0; L]; 2];
            add_column(&mut sum, a, b, i, overlap(i, m, n));
            sum
        });
    }
}

impl<const L: usize> Ring for Montgomery<L> {
    fn width(&self) -> usize {
        self.degree * L
    }

    fn set_integer(&self, out: &mut [u64], n: i64) {
        let (scalar, rest) = out.split_at_mut(L);
        self.encode(scalar, &[n.unsigned_abs()], n < 0);
        rest.fill(0);
    }

    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        for (x, y) in a.as_chunks_mut().0.iter_mut().zip(b.as_chunks().0) {
            *x = self.normalise(add(*x, y));
        }
    }

    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        for (x, y) in a.as_chunks_mut().0.iter_mut().zip(b.as_chunks().0) {
            *x = self.difference(*x, y);
        }
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (a, b) = (a.as_chunks().0, b.as_chunks().0);
        match self.degree {
            1 => out[..L].copy_from_slice(&self.product(&a[0], &b[0])),
            2 if L <= 2 => self.mul_fixed::<2>(out, a, b),
            3 if L == 1 => self.mul_fixed::<3>(out, a, b),
            4 if L == 1 => self.mul_fixed::<4>(out, a, b),
            5 if L == 1 => self.mul_fixed::<5>(out, a, b),
            6 if L == 1 => self.mul_fixed::<6>(out, a, b),
            _ => self.mul_general(out, a, b),
        }
    }

    fn dot(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let k = self.degree;
        if k == 1 {
            return self.combine(out, a, b);
        }
        let (m, n) = (self.shape.span(a), self.shape.span(b));
        let (a, b) = (
            a.as_chunks().0.chunks_exact(k),
            b.as_chunks().0.chunks_exact(k),
        );
        let pairs = a.zip(b);
        self.assemble(out, m + n - 1, |i| {
            let mut sum = [[0; L]; 2];
            for (x, y) in pairs.clone() {
                add_column(&mut sum, x, y, i, overlap(i, m, n));
                sum[1] = self.normalise(sum[1]);
            }
            sum
        });
    }

    fn mul_polynomials(
        &self,
        a: &[u64],
        b: &[u64],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        kronecker::mul_polynomials(self, a, b, if L == 1 { 192 } else { 64 }, control)
    }

    fn mul_cost(&self) -> f64 {
        let (k, tail) = (self.degree as f64, self.tail.len() as f64);
        let products = k * k + (k - 1.0) * tail + 2.0 * k - 1.0;
        3.0 * k + 0.6 * products * (L * L) as f64
    }
}

impl<const L: usize> Unramified for Montgomery<L> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn encode(&self, scalar: &mut [u64], magnitude: &[u64], negative: bool) {
        let value = self.product(&padded(magnitude), &self.square);
        scalar.copy_from_slice(&select(negative, self.difference([0; L], &value), value));
    }

    fn decode(&self, residue: &mut [u64], scalar: &[u64]) {
        residue.copy_from_slice(&self.reduce([padded(scalar), [0; L]]));
    }

    fn magnitude(&self, scalar: &[u64]) -> f64 {
        let residue = self.reduce([padded(scalar), [0; L]]);
        let opposite = sub(self.modulus, &residue).0;
        log2(&select(sub(residue, &opposite).1, residue, opposite))
    }

    fn combine(&self, out: &mut [u64], scalars: &[u64], elements: &[u64]) {
        let (scalars, elements) = (scalars.as_chunks::<L>().0, elements.as_chunks::<L>().0);
        let stride = out.len() / L;
        for (i, target) in out.as_chunks_mut().0.iter_mut().enumerate() {
            let mut sum = [[0; L]; 2];
            let mut index = i;
            for scalar in scalars {
                let Some(coordinate) = elements.get(index) else {
                    break;
                };
                add_product(&mut sum, scalar, coordinate);
                sum[1] = self.normalise(sum[1]);
                index += stride;
            }
            *target = self.reduce(sum);
        }
    }

    fn reduce_products(&self, out: &mut [u64], products: &[u64]) {
        self.assemble(out, products.len() / (2 * L + 1), |i| {
            let words = &products[i * (2 * L + 1)..][..2 * L + 1];
            let mut sum = [padded(words), [0; L]];
            add_product(&mut sum, &padded(&words[L..]), &self.one);
            add_product(&mut sum, &padded(&words[2 * L..]), &self.square);
            [sum[0], self.normalise(sum[1])]
        });
    }
}
