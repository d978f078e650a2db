//! Cycle types modulo a small prime, in vector registers and without allocation.
//!
//! If `f` is separable, the trace of the `i`-th power of the Frobenius matrix of `GF(p)[x]/(f)` is
//! the number of roots in `GF(p^i)`, modulo `p`: by the normal basis theorem that matrix is similar
//! to the permutation of the roots. So for `p > deg f` the traces give the cycle type.
//!
//! Residues are small signed integers in `f32` lanes, where sums below `2^24` are exact.
#![allow(unsafe_code)]

use std::array::from_fn;

use crate::local::Cycles;

/// Adding and subtracting this rounds to an integer.
const ROUND: f32 = 12_582_912.0;

/// Whether [`cycle_type`] is exact for this prime and degree.
pub(super) fn applies(p: u64, degree: usize) -> bool {
    // A reduced residue is at most p/2 + 2 in size, and a sum has `degree` products.
    let n = degree as u64;
    (2..=64).contains(&n) && n < p && p < 1 << 12 && n * (p / 2 + 4).pow(2) < 1 << 24
}

/// The cycle type of the monic `f` in ascending order, if it is separable.
pub(super) fn cycle_type(p: u64, f: &[u64]) -> Option<Cycles> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        #[target_feature(enable = "avx2,fma")]
        fn fused(p: u64, f: &[u64]) -> Option<Cycles> {
            by_width::<true>(p, f)
        }
        // SAFETY: both features were just detected.
        return unsafe { fused(p, f) };
    }
    portable(p, f)
}

pub(super) fn portable(p: u64, f: &[u64]) -> Option<Cycles> {
    by_width::<false>(p, f)
}

#[inline(always)]
fn by_width<const FUSED: bool>(p: u64, f: &[u64]) -> Option<Cycles> {
    match f.len() - 1 {
        ..=8 => Algebra::<8, FUSED>::new(p, f).cycle_type(),
        9..=16 => Algebra::<16, FUSED>::new(p, f).cycle_type(),
        17..=32 => Algebra::<32, FUSED>::new(p, f).cycle_type(),
        _ => Algebra::<64, FUSED>::new(p, f).cycle_type(),
    }
}

/// `GF(p)[x]/(f)`. Lane `j` has the coefficient of `x^(n-1-j)`, and lanes from `n` on are zero.
struct Algebra<const L: usize, const FUSED: bool> {
    n: usize,
    prime: u32,
    p: f32,
    reciprocal: f32,
    /// `x^n`.
    overflow: [f32; L],
}

impl<const L: usize, const FUSED: bool> Algebra<L, FUSED> {
    #[inline(always)]
    fn new(p: u64, f: &[u64]) -> Self {
        let n = f.len() - 1;
        let mut overflow = [0.0; L];
        for (lane, &c) in overflow.iter_mut().zip(f[..n].iter().rev()) {
            *lane = -(c as i32 as f32);
        }
        let mut algebra = Self {
            n,
            prime: p as u32,
            p: p as f32,
            reciprocal: 1.0 / p as f32,
            overflow,
        };
        algebra.overflow = algebra.reduce(overflow);
        algebra
    }

    #[inline(always)]
    fn mul_add(a: f32, b: f32, c: f32) -> f32 {
        if FUSED { a.mul_add(b, c) } else { a * b + c }
    }

    /// `sum + c * v`.
    #[inline(always)]
    fn add_multiple(mut sum: [f32; L], c: f32, v: &[f32; L]) -> [f32; L] {
        for j in 0..L {
            sum[j] = Self::mul_add(c, v[j], sum[j]);
        }
        sum
    }

    #[inline(always)]
    fn reduce(&self, mut v: [f32; L]) -> [f32; L] {
        for x in &mut v {
            let quotient = Self::mul_add(*x, self.reciprocal, ROUND) - ROUND;
            *x = Self::mul_add(quotient, -self.p, *x);
        }
        v
    }

    #[inline(always)]
    fn shift(v: &[f32; L]) -> [f32; L] {
        let mut shifted = [0.0; L];
        shifted[..L - 1].copy_from_slice(&v[1..]);
        shifted
    }

    #[inline(always)]
    fn times_x(&self, v: &[f32; L]) -> [f32; L] {
        self.reduce(Self::add_multiple(Self::shift(v), v[0], &self.overflow))
    }

    /// Writes the matrix of multiplication by `v`, with one row for each lane.
    #[inline(always)]
    fn multiples(&self, mut v: [f32; L], rows: &mut [[f32; L]; L]) {
        for row in rows[1..self.n].iter_mut().rev() {
            *row = v;
            v = self.times_x(&v);
        }
        rows[0] = v;
    }

    #[inline(always)]
    fn apply(&self, v: &[f32; L], rows: &[[f32; L]; L]) -> [f32; L] {
        // Two sums halve the latency.
        let (mut even, mut odd) = ([0.0; L], [0.0; L]);
        for pair in 0..self.n.div_ceil(2).min(L / 2) {
            even = Self::add_multiple(even, v[2 * pair], &rows[2 * pair]);
            odd = Self::add_multiple(odd, v[2 * pair + 1], &rows[2 * pair + 1]);
        }
        self.reduce(Self::add_multiple(even, 1.0, &odd))
    }

    /// Euclid's algorithm on `f'` and `n f - x f'`, with the leading coefficients in lane 0.
    #[inline(always)]
    fn is_separable(&self) -> bool {
        let n = self.n;
        let mut a = self.reduce(from_fn(|j| self.overflow[j] * (j + 1) as f32));
        let mut b = self.reduce(from_fn(|j| match j {
            0 => n as f32,
            _ => self.overflow[j - 1] * (j as f32 - n as f32),
        }));
        let (mut degree_a, mut degree_b) = (n - 1, n - 1);
        loop {
            if a[0] != 0.0 {
                if degree_a == 0 {
                    return true;
                }
                if degree_a < degree_b {
                    (a, b, degree_a, degree_b) = (b, a, degree_b, degree_a);
                }
                let scaled = Self::add_multiple([0.0; L], b[0], &a);
                a = self.reduce(Self::add_multiple(scaled, -a[0], &b));
            } else if degree_a == 0 {
                return false;
            }
            a = Self::shift(&a);
            degree_a -= 1;
        }
    }

    #[inline(always)]
    fn frobenius_matrix(&self) -> [[f32; L]; L] {
        let n = self.n;
        let mut squarings = 0;
        while self.prime >> squarings >= 2 * n as u32 {
            squarings += 1;
        }
        let mut power = self.overflow;
        for _ in n as u32..self.prime >> squarings {
            power = self.times_x(&power);
        }
        let mut rows = [[0.0; L]; L];
        for bit in (0..squarings).rev() {
            self.multiples(power, &mut rows);
            power = self.apply(&power, &rows);
            if self.prime >> bit & 1 == 1 {
                power = self.times_x(&power);
            }
        }
        self.multiples(power, &mut rows);
        let mut matrix = [[0.0; L]; L];
        matrix[n - 1][n - 1] = 1.0;
        matrix[n - 2] = power;
        for j in (0..n - 2).rev() {
            matrix[j] = self.apply(&matrix[j + 1], &rows);
        }
        matrix
    }

    /// The residue in `0..p` of a sum of at most 64 reduced residues.
    #[inline(always)]
    fn canonical(&self, sum: f32) -> u32 {
        (sum as i32 + 64 * self.prime as i32) as u32 % self.prime
    }

    /// The trace of the product of `a` and the transpose of `b`.
    #[inline(always)]
    fn inner_product(&self, a: &[[f32; L]; L], b: &[[f32; L]; L]) -> u32 {
        let mut sum = [0.0; L];
        for (x, y) in a.iter().zip(b).take(self.n) {
            for j in 0..L {
                sum[j] = Self::mul_add(x[j], y[j], sum[j]);
            }
        }
        self.canonical(self.reduce(sum).iter().sum())
    }

    #[inline(always)]
    fn cycle_type(&self) -> Option<Cycles> {
        if !self.is_separable() {
            return None;
        }
        let frobenius = self.frobenius_matrix();
        // At step i these are the powers of Frobenius with exponents ceil(i/2) and floor(i/2).
        let (mut power, mut transposed) = (frobenius, [[0.0; L]; L]);
        let (mut cycles, mut rest, mut i) = (Cycles::new(), self.n as u32, 1);
        while rest >= 2 * i {
            let fixed = if i == 1 {
                self.canonical((0..L).map(|j| frobenius[j][j]).sum())
            } else {
                for (j, row) in power.iter_mut().enumerate().take(self.n) {
                    if i % 2 == 1 {
                        *row = self.apply(row, &frobenius);
                    } else {
                        (0..L).for_each(|column| transposed[column][j] = row[column]);
                    }
                }
                self.inner_product(&power, &transposed)
            };
            let shorter: u32 = cycles.iter().filter(|&&length| i % length == 0).sum();
            for _ in 0..(fixed - shorter) / i {
                cycles.push(i);
                rest -= i;
            }
            i += 1;
        }
        if rest > 0 {
            cycles.push(rest);
        }
        Some(cycles)
    }
}
