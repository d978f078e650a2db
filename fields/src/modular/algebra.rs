//! Euclid's algorithm over `k[a]/(m)`, for a finite field `k`. That ring need not be a field.

use crate::finite::{Arithmetic, dense};

/// The ring `k[a]/(m)`. An element is `degree` coordinates, and a polynomial is its coefficients
/// in turn, from the constant term up.
pub(super) struct Algebra<'a, K: Arithmetic> {
    k: &'a K,
    pub(super) degree: usize,
    modulus: Vec<K::Element>,
    /// The quotient of a product by the modulus.
    quotient: Vec<K::Element>,
}

type Vector<K> = Vec<<K as Arithmetic>::Element>;

impl<'a, K: Arithmetic> Algebra<'a, K> {
    /// `modulus` is monic and not constant.
    pub(super) fn new(k: &'a K, modulus: Vector<K>) -> Self {
        let degree = modulus.len() - 1;
        let quotient = vec![k.zero(); degree - 1];
        Self {
            k,
            degree,
            modulus,
            quotient,
        }
    }

    /// `out += a * b`.
    #[inline]
    fn add_product(&mut self, out: &mut [K::Element], a: &[K::Element], b: &[K::Element]) {
        let (k, d, m) = (self.k, self.degree, &self.modulus);
        if d == 1 {
            out[0] = k.add(&out[0], &k.mul(&a[0], &b[0]));
            return;
        }
        let convolve = |x: &[K::Element], y: &[K::Element]| k.dot(x.iter().zip(y.iter().rev()));
        for i in (0..d - 1).rev() {
            let known = convolve(&self.quotient[i + 1..], &m[i + 2..d]);
            self.quotient[i] = k.sub(&convolve(&a[i + 1..], &b[i + 1..]), &known);
        }
        for (i, x) in out.iter_mut().enumerate() {
            let multiple = convolve(&self.quotient, &m[..=i]);
            *x = k.sub(&k.add(x, &convolve(a, &b[..=i])), &multiple);
        }
    }

    fn mul(&mut self, a: &[K::Element], b: &[K::Element]) -> Vector<K> {
        let mut product = vec![self.k.zero(); self.degree];
        self.add_product(&mut product, a, b);
        product
    }

    fn neg(&self, a: &[K::Element]) -> Vector<K> {
        a.iter().map(|x| self.k.neg(x)).collect()
    }

    fn one(&self) -> Vector<K> {
        let mut one = vec![self.k.zero(); self.degree];
        one[0] = self.k.one();
        one
    }

    /// The inverse of a unit.
    fn inverse(&self, a: &[K::Element]) -> Option<Vector<K>> {
        let k = self.k;
        if let [scalar] = a {
            return (!k.is_zero(scalar)).then(|| vec![k.inverse(scalar)]);
        }
        // Each pair (r, s) has r = s * a modulo m.
        let mut older = (self.modulus.clone(), vec![k.zero(); self.degree]);
        let mut newer = (a.to_vec(), self.one());
        loop {
            dense::trim(k, &mut newer.0);
            let (unit, top) = (k.inverse(newer.0.last()?), newer.0.len() - 1);
            if top == 0 {
                return Some(newer.1.iter().map(|x| k.mul(x, &unit)).collect());
            }
            for shift in (0..older.0.len() - top).rev() {
                let q = k.mul(&older.0[shift + top], &unit);
                let remainder = older.0[shift..].iter_mut().zip(&newer.0);
                for (x, y) in remainder.chain(older.1[shift..].iter_mut().zip(&newer.1)) {
                    *x = k.sub(x, &k.mul(&q, y));
                }
            }
            std::mem::swap(&mut older, &mut newer);
        }
    }

    fn top<'b>(&self, a: &'b [K::Element]) -> &'b [K::Element] {
        &a[a.len() - self.degree..]
    }

    /// Replaces `a` by its remainder, if the leading coefficient of `b` is a unit.
    fn reduce(&mut self, a: &mut Vector<K>, b: &[K::Element]) -> Option<()> {
        let d = self.degree;
        let unit = self.neg(&self.inverse(self.top(b))?);
        while a.len() >= b.len() {
            let q = self.mul(self.top(a), &unit);
            let shift = a.len() - b.len();
            a.truncate(a.len() - d);
            for (x, y) in a[shift..].chunks_exact_mut(d).zip(b.chunks_exact(d)) {
                self.add_product(x, &q, y);
            }
            let last = a.iter().rposition(|x| !self.k.is_zero(x));
            a.truncate(last.map_or(0, |i| (i / d + 1) * d));
        }
        Some(())
    }

    /// The monic greatest common divisor of two non-empty polynomials. `None` if a leading
    /// coefficient, as written or of a remainder, is no unit.
    pub(super) fn gcd(&mut self, mut a: Vector<K>, mut b: Vector<K>) -> Option<Vector<K>> {
        self.inverse(self.top(&a))?;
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
    pub(super) fn resultant(&mut self, mut a: Vector<K>, mut b: Vector<K>) -> Option<Vector<K>> {
        let (d, mut result) = (self.degree, self.one());
        loop {
            // Res(a, b) = (-1)^(mn) lc(b)^(m - r) Res(b, a mod b), where r = deg(a mod b).
            let (m, n) = (a.len() / d - 1, b.len() / d - 1);
            self.reduce(&mut a, &b)?;
            if a.is_empty() && n > 0 {
                return Some(vec![self.k.zero(); d]);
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
