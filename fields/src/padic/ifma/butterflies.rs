//! Number-theoretic transforms modulo one prime below `2^50`, with lazy reduction (Harvey 2014).
//!
//! Block j of any level holds a residue modulo `X^2m - w_j^2`, and splits into the blocks 2j and
//! 2j + 1, modulo `X^m - w_j` and `X^m + w_j`. The splitting stops at leaves of one vector or three,
//! so a twiddle is the same in all lanes.

use std::arch::x86_64::*;

use super::lanes::{MASK, Moduli, Sum, Vector, ZERO, mul_mod, splat, words};

/// Up to this many vectors go level by level; more go block by block, to stay in the cache.
const CACHED: usize = 256;

/// A constant, with its quotient `2^52 value / q` for Shoup's product.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    pub value: u64,
    quotient: u64,
}

impl Factor {
    pub fn new(value: u64, q: u64) -> Self {
        let quotient = ((u128::from(value) << 52) / u128::from(q)) as u64;
        Self { value, quotient }
    }

    /// The product with `x < 2^52`, below 2q.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    pub fn times(self, x: Vector, q: u64) -> Vector {
        let quotient = _mm512_madd52hi_epu64(ZERO, x, splat(self.quotient));
        let product = _mm512_madd52lo_epu64(ZERO, x, splat(self.value));
        let difference = _mm512_madd52lo_epu64(product, quotient, splat(q.wrapping_neg()));
        _mm512_and_si512(difference, splat(MASK))
    }
}

/// Brings `x < 2 bound` below the bound.
#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn below(x: Vector, bound: u64) -> Vector {
    _mm512_min_epu64(x, _mm512_sub_epi64(x, splat(bound)))
}

pub(super) const fn power(mut base: u64, mut exponent: u64, q: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = mul_mod(result, base, q);
        }
        (base, exponent) = (mul_mod(base, base, q), exponent >> 1);
    }
    result
}

/// The twiddles w_j modulo one prime, and their inverses.
pub(super) struct Twiddles {
    q: u64,
    moduli: Moduli,
    factors: [Vec<Factor>; 2],
}

impl Twiddles {
    /// For up to this many leaves, a power of two above 1 that divides q - 1.
    pub fn new(q: u64, non_residue: u64, leaves: usize) -> Self {
        let table = |generator: u64| {
            let mut factors = vec![Factor::new(1, q)];
            while 2 * factors.len() < leaves {
                let root = power(generator, (q - 1) / (4 * factors.len() as u64), q);
                for j in 0..factors.len() {
                    factors.push(Factor::new(mul_mod(factors[j].value, root, q), q));
                }
            }
            factors
        };
        Self {
            q,
            moduli: Moduli::new([q; 8]),
            factors: [non_residue, power(non_residue, q - 2, q)].map(table),
        }
    }

    pub fn leaves(&self) -> usize {
        2 * self.factors[0].len()
    }

    /// Going down, values stay below 4q. Going up they stay below 2q, and are doubled.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    fn butterfly<const UP: bool>(&self, x: Vector, y: Vector, w: Factor) -> (Vector, Vector) {
        let (q, twice) = (self.q, 2 * self.q);
        let less = |x, y| _mm512_sub_epi64(_mm512_add_epi64(x, splat(twice)), y);
        if UP {
            (below(_mm512_add_epi64(x, y), twice), w.times(less(x, y), q))
        } else {
            let (x, y) = (below(x, twice), w.times(y, q));
            (_mm512_add_epi64(x, y), less(x, y))
        }
    }

    /// Splits blocks of `size` vectors, the first of which has this index, down to leaves of
    /// `leaf` vectors; or joins them.
    #[target_feature(enable = "avx512ifma")]
    pub fn run<const UP: bool>(&self, data: &mut [Vector], first: usize, size: usize, leaf: usize) {
        if size == leaf {
            return;
        }
        if data.len() > CACHED.max(size) {
            for (j, block) in (first..).zip(data.chunks_exact_mut(size)) {
                self.run::<UP>(block, j, size, leaf);
            }
            return;
        }
        let radix = if (size / leaf).ilog2() % 2 == 1 { 2 } else { 4 };
        if UP {
            self.run::<UP>(data, first * radix, size / radix, leaf);
        }
        let factors = &self.factors[usize::from(UP)][..];
        for (j, block) in (first..).zip(data.chunks_exact_mut(size)) {
            let ((low, high), w) = (block.split_at_mut(size / 2), factors[j]);
            if radix == 2 {
                for (x, y) in low.iter_mut().zip(high) {
                    (*x, *y) = self.butterfly::<UP>(*x, *y, w);
                }
                continue;
            }
            let (u, v) = (factors[2 * j], factors[2 * j + 1]);
            let ((a, b), (c, d)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
            for ((a, b), (c, d)) in a.iter_mut().zip(b).zip(c.iter_mut().zip(d)) {
                let step = |x, y, w| self.butterfly::<UP>(x, y, w);
                if UP {
                    let ((p, q), (r, s)) = (step(*a, *b, u), step(*c, *d, v));
                    ((*a, *c), (*b, *d)) = (step(p, r, w), step(q, s, w));
                } else {
                    let ((p, r), (q, s)) = (step(*a, *c, w), step(*b, *d, w));
                    ((*a, *b), (*c, *d)) = (step(p, q, u), step(r, s, v));
                }
            }
        }
        if !UP {
            self.run::<UP>(data, first * radix, size / radix, leaf);
        }
    }

    /// Multiplies each leaf by that of `other`, or by itself, and divides by `2^104`.
    #[target_feature(enable = "avx512ifma")]
    pub fn multiply<const LEAF: usize>(&self, data: &mut [Vector], other: Option<&[Vector]>) {
        for (j, leaf) in data.as_chunks_mut::<LEAF>().0.iter_mut().enumerate() {
            let coefficients = words(other.map_or(leaf, |other| &other[j * LEAF..][..LEAF]));
            // The coefficients that a shift pushes past the top come back times ±w.
            let mut wrapped = *leaf;
            for x in &mut wrapped {
                *x = self.factors[0][j / 2].times(*x, self.q);
                if j % 2 == 1 {
                    *x = _mm512_sub_epi64(splat(2 * self.q), *x);
                }
            }
            let at = |i: usize| if i < LEAF { wrapped[i] } else { leaf[i - LEAF] };
            let mut sums = [Sum::EMPTY; LEAF];
            for (u, eight) in coefficients.as_chunks::<8>().0[..LEAF].iter().enumerate() {
                for (v, sum) in sums.iter_mut().enumerate() {
                    let (high, low) = (at(LEAF + v - u), at(LEAF + v - u - 1));
                    let shifts = [
                        high,
                        _mm512_alignr_epi64::<7>(high, low),
                        _mm512_alignr_epi64::<6>(high, low),
                        _mm512_alignr_epi64::<5>(high, low),
                        _mm512_alignr_epi64::<4>(high, low),
                        _mm512_alignr_epi64::<3>(high, low),
                        _mm512_alignr_epi64::<2>(high, low),
                        _mm512_alignr_epi64::<1>(high, low),
                    ];
                    for i in 0..8 {
                        sum.add_product(shifts[i], splat(eight[i]));
                    }
                }
            }
            for (x, sum) in leaf.iter_mut().zip(sums) {
                *x = sum.reduce(&self.moduli);
            }
        }
    }
}
