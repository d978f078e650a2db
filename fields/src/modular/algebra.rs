//! Euclid's algorithm over `GF(p)[a]/(m)`, which need not be a field.

use crate::finite::Modulus;

/// The ring `GF(p)[a]/(m)`, for one of [`super::primes`]. An element is `degree` words, and a
/// polynomial is its coefficients in turn, from the constant term up.
pub(super) struct Algebra {
    p: Modulus,
    pub(super) degree: usize,
    modulus: Vec<u64>,
    sums: Vec<u128>,
}

impl Algebra {
    /// `modulus` is monic and not constant.
    pub(super) fn new(p: Modulus, modulus: Vec<u64>) -> Self {
        let degree = modulus.len() - 1;
        let sums = vec![0; 2 * degree - 1];
        Self {
            p,
            degree,
            modulus,
            sums,
        }
    }

    /// `out += a * b`.
    fn add_product(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (p, d) = (self.p, self.degree);
        if d == 1 {
            out[0] = p.add(out[0], p.mul(a[0], b[0]));
            return;
        }
        self.sums.fill(0);
        for (i, &x) in a.iter().enumerate() {
            for (sum, &y) in self.sums[i..].iter_mut().zip(b) {
                *sum += u128::from(x) * u128::from(y);
            }
        }
        for i in (0..d - 1).rev() {
            let x = p.neg(p.reduce_wide(self.sums[i + d]));
            for (sum, &y) in self.sums[i..i + d].iter_mut().zip(&self.modulus) {
                *sum += u128::from(x) * u128::from(y);
            }
        }
        for (word, sum) in out.iter_mut().zip(&self.sums) {
            *word = p.reduce_wide(sum + u128::from(*word));
        }
    }

    fn mul(&mut self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; self.degree];
        self.add_product(&mut product, a, b);
        product
    }

    fn neg(&self, a: &[u64]) -> Vec<u64> {
        a.iter().map(|&x| self.p.neg(x)).collect()
    }

    /// The inverse of a unit.
    fn inverse(&self, a: &[u64]) -> Option<Vec<u64>> {
        let (p, d) = (self.p, self.degree);
        if d == 1 {
            return Some(vec![p.inverse(a[0])?]);
        }
        // Each pair (r, s) has r = s * a modulo m.
        let mut older = (self.modulus.clone(), vec![0; d]);
        let mut newer = (a.to_vec(), vec![0; d]);
        newer.1[0] = 1;
        loop {
            let top = newer.0.iter().rposition(|&x| x != 0)?;
            let unit = p.inverse(newer.0[top])?;
            if top == 0 {
                return Some(newer.1.iter().map(|&x| p.mul(x, unit)).collect());
            }
            for shift in (0..older.0.len() - top).rev() {
                let q = p.mul(older.0[shift + top], unit);
                let remainder = older.0[shift..].iter_mut().zip(&newer.0);
                for (x, &y) in remainder.chain(older.1[shift..].iter_mut().zip(&newer.1)) {
                    *x = p.sub(*x, p.mul(q, y));
                }
            }
            newer.0.truncate(top + 1);
            std::mem::swap(&mut older, &mut newer);
        }
    }

    fn top<'a>(&self, a: &'a [u64]) -> &'a [u64] {
        &a[a.len() - self.degree..]
    }

    /// Whether the leading coefficient, as written, is a unit.
    pub(super) fn has_unit_on_top(&self, a: &[u64]) -> bool {
        self.inverse(self.top(a)).is_some()
    }

    /// Replaces `a` by its remainder, if the leading coefficient of `b` is a unit.
    fn reduce(&mut self, a: &mut Vec<u64>, b: &[u64]) -> Option<()> {
        let d = self.degree;
        let unit = self.neg(&self.inverse(self.top(b))?);
        while a.len() >= b.len() {
            let q = self.mul(self.top(a), &unit);
            let shift = a.len() - b.len();
            a.truncate(a.len() - d);
            for (x, y) in a[shift..].chunks_exact_mut(d).zip(b.chunks_exact(d)) {
                self.add_product(x, &q, y);
            }
            a.truncate(
                a.iter()
                    .rposition(|&x| x != 0)
                    .map_or(0, |i| (i / d + 1) * d),
            );
        }
        Some(())
    }

    /// The monic greatest common divisor of two non-zero polynomials. `None` if a leading
    /// coefficient is no unit.
    pub(super) fn gcd(&mut self, mut a: Vec<u64>, mut b: Vec<u64>) -> Option<Vec<u64>> {
        while !b.is_empty() {
            self.reduce(&mut a, &b)?;
            std::mem::swap(&mut a, &mut b);
        }
        let unit = self.inverse(self.top(&a))?;
        Some(
            a.chunks_exact(self.degree)
                .flat_map(|x| self.mul(x, &unit))
                .collect(),
        )
    }

    /// The resultant of two non-empty polynomials, taken at the degrees that they are written
    /// with. `None` if the leading coefficient of `b`, or of a remainder, is no unit.
    pub(super) fn resultant(&mut self, mut a: Vec<u64>, mut b: Vec<u64>) -> Option<Vec<u64>> {
        let d = self.degree;
        let mut result = vec![0; d];
        result[0] = 1;
        loop {
            // Res(a, b) = (-1)^(mn) lc(b)^(m - r) Res(b, a mod b), where r = deg(a mod b).
            let (m, n) = (a.len() / d - 1, b.len() / d - 1);
            self.reduce(&mut a, &b)?;
            if a.is_empty() && n > 0 {
                return Some(vec![0; d]);
            }
            for _ in (a.len() / d).max(1) - 1..m {
                result = self.mul(&result, self.top(&b));
            }
            if n == 0 {
                return Some(result);
            }
            if m * n % 2 == 1 {
                result = self.neg(&result);
            }
            std::mem::swap(&mut a, &mut b);
        }
    }
}
