//! The roots as power series over the p-adic ring, from which exact values are read.
//!
//! Put `t_i = origin_i + z^(radix^(i-1))`. This is a ring homomorphism, and is one-to-one on the
//! polynomials of degree below the radix (Kronecker). It takes the unit circle into the unit
//! polydisc, so by Cauchy's estimate each coefficient of a value is within the value's bound.

use std::sync::Arc;

use smallvec::smallvec;

use super::splitting::Expansion;
use super::terms::Terms;
use crate::flint::multivariate::Monomial;
use crate::local::{Approximation, Bound, Ring};
use crate::number_field::NumberApproximation;
use crate::{Control, Element, FieldError};

/// Coefficients past the last that a value may have; they expose most values that are not rational.
const GUARD: f64 = 2.0;

/// The number of coefficients that recognition within this bound needs.
pub(super) fn length(bound: Bound, variables: usize) -> f64 {
    let degree = bound.degree().floor();
    degree * (degree + 1.0).powi(variables as i32 - 1) + 1.0 + GUARD
}

/// The series modulo `z^length` over one p-adic approximation.
pub(super) struct Series {
    expansion: Arc<Expansion>,
    base: Arc<NumberApproximation>,
    /// The words in a coefficient.
    words: usize,
    length: usize,
    radix: u64,
    roots: Vec<u64>,
}

impl Series {
    /// `base` recognises the constants within `bound`, and [`length`] fits in memory.
    pub(super) fn new(
        expansion: Arc<Expansion>,
        base: Arc<NumberApproximation>,
        bound: Bound,
        frobenius: &[usize],
        control: &Control,
    ) -> Result<Self, FieldError> {
        let mut series = Self {
            words: base.ring().width(),
            length: length(bound, expansion.origin.len()) as usize,
            radix: bound.degree() as u64 + 1,
            roots: Vec::new(),
            expansion,
            base,
        };
        let (width, mut roots) = (series.width(), Vec::new());
        for rows in &series.expansion.factors {
            let f: Vec<_> = rows
                .iter()
                .map(|row| series.embed(row))
                .collect::<Result<_, _>>()?;
            for _ in 1..rows.len() {
                let root = roots.len() / width;
                roots.resize((root + 1) * width, 0);
                let (before, out) = roots.split_at_mut(root * width);
                if root > 0 && frobenius[root - 1] == root {
                    series.frobenius(out, &before[(root - 1) * width..]);
                } else {
                    let lifted = series.lift(&f, root, control)?;
                    out[..lifted.len()].copy_from_slice(&lifted);
                }
            }
        }
        series.roots = roots;
        Ok(series)
    }

    /// Whether this is what [`Series::new`] would make.
    pub(super) fn serves(&self, base: &NumberApproximation, bound: Bound) -> bool {
        self.base.precision() == base.precision() && self.radix == bound.degree() as u64 + 1
    }

    fn embed(&self, a: &Terms) -> Result<Vec<u64>, FieldError> {
        let (mut series, mut constant) = (Vec::new(), vec![0; self.words]);
        for (monomial, value) in a {
            let digit = |sum: u64, &e: &u64| sum.saturating_mul(self.radix).saturating_add(e);
            let exponent = monomial.iter().rfold(0, digit);
            if exponent < self.length as u64 {
                self.base
                    .embed(&mut constant, value)
                    .ok_or(FieldError::DivisionByZero)?;
                let start = exponent as usize * self.words;
                series.resize(series.len().max(start + self.words), 0);
                self.base
                    .ring()
                    .add_assign(&mut series[start..][..self.words], &constant);
            }
        }
        Ok(series)
    }

    /// The first `length` coefficients, without the zeros on top.
    fn trimmed<'a>(&self, a: &'a [u64], length: usize) -> &'a [u64] {
        let used = a[..a.len().min(length * self.words)]
            .iter()
            .rposition(|&word| word != 0);
        &a[..used.map_or(0, |last| (last + 1).next_multiple_of(self.words))]
    }

    /// The first `length` coefficients of a product.
    fn product(
        &self,
        a: &[u64],
        b: &[u64],
        length: usize,
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let mut product = match (self.trimmed(a, length), self.trimmed(b, length)) {
            ([], _) | (_, []) => Vec::new(),
            (a, b) => self.base.ring().mul_polynomials(a, b, control)?,
        };
        product.resize(length * self.words, 0);
        Ok(product)
    }

    /// Newton's method from the value of this root at the origin.
    fn lift(&self, f: &[Vec<u64>], root: usize, control: &Control) -> Result<Vec<u64>, FieldError> {
        let words = self.words;
        let mut x = self.base.roots()[root * words..][..words].to_vec();
        let mut inverse = Vec::new();
        let lengths = std::iter::successors(Some(self.length), |&n| (n > 2).then(|| n.div_ceil(2)));
        for length in lengths.collect::<Vec<_>>().into_iter().rev() {
            let (known, mut value, mut slope) = (x.len() / words, Vec::new(), Vec::new());
            for coefficient in f.iter().rev() {
                control.check()?;
                slope = self.product(&slope, &x, known, control)?;
                self.add_assign(&mut slope, &value);
                value = self.product(&value, &x, length, control)?;
                self.add_assign(&mut value, coefficient);
            }
            inverse = match known {
                1 => self.invert_constant(&slope, control)?,
                _ => self.improve_inverse(&inverse, &slope, known, control)?,
            };
            let step = self.product(&value[known * words..], &inverse, length - known, control)?;
            x.resize(length * words, 0);
            self.sub_assign(&mut x[known * words..], &step);
        }
        Ok(x)
    }

    /// `v (2 - u v)`.
    fn improve_inverse(
        &self,
        v: &[u64],
        u: &[u64],
        length: usize,
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let mut factor = vec![0; length * self.words];
        self.set_integer(&mut factor, 2);
        self.sub_assign(&mut factor, &self.product(u, v, length, control)?);
        self.product(v, &factor, length, control)
    }

    /// The inverse of a p-adic unit: the product of its other conjugates over its norm.
    fn invert_constant(&self, unit: &[u64], control: &Control) -> Result<Vec<u64>, FieldError> {
        let (mut others, mut conjugate) = (vec![0; self.words], vec![0; self.words]);
        self.set_integer(&mut others, 1);
        self.base.frobenius(&mut conjugate, unit);
        while conjugate != unit {
            others = self.product(&others, &conjugate, 1, control)?;
            let previous = conjugate.clone();
            self.base.frobenius(&mut conjugate, &previous);
        }
        let norm = self.product(&others, unit, 1, control)?;
        (self.base.invert_scalar(&mut conjugate, &norm)).ok_or(FieldError::DivisionByZero)?;
        self.product(&others, &conjugate, 1, control)
    }

    /// The monomial for this power of `z`.
    fn monomial(&self, mut exponent: u64) -> Monomial {
        let mut monomial: Monomial = smallvec![];
        for _ in 1..self.expansion.origin.len() {
            monomial.push(exponent % self.radix);
            exponent /= self.radix;
        }
        monomial.push(exponent);
        monomial
    }

    /// The non-zero coefficients with their monomials, and whether each is within the degree.
    fn terms<'a>(
        &self,
        value: &'a [u64],
        bound: Bound,
    ) -> impl Iterator<Item = (Monomial, &'a [u64], bool)> {
        (value.chunks_exact(self.words).enumerate())
            .filter(|(_, coefficient)| coefficient.iter().any(|&word| word != 0))
            .map(move |(exponent, coefficient)| {
                // A carry only lowers the sum of the digits, so this test holds for any radix.
                let monomial = self.monomial(exponent as u64);
                let fits = monomial.iter().sum::<u64>() as f64 <= bound.degree();
                (monomial, coefficient, fits)
            })
    }
}

impl Ring for Series {
    fn width(&self) -> usize {
        self.length * self.words
    }

    fn set_integer(&self, out: &mut [u64], n: i64) {
        out.fill(0);
        self.base.ring().set_integer(&mut out[..self.words], n);
    }

    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        for (x, y) in a
            .chunks_exact_mut(self.words)
            .zip(b.chunks_exact(self.words))
        {
            self.base.ring().add_assign(x, y);
        }
    }

    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        for (x, y) in a
            .chunks_exact_mut(self.words)
            .zip(b.chunks_exact(self.words))
        {
            self.base.ring().sub_assign(x, y);
        }
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let product = self.product(a, b, self.length, &Control::default());
        out.copy_from_slice(&product.expect("the default control never stops"));
    }

    /// Only a difference at the origin counts, as at every other precision.
    fn differ(&self, a: &[u64], b: &[u64]) -> bool {
        a[..self.words] != b[..self.words]
    }

    fn mul_polynomials(
        &self,
        a: &[u64],
        b: &[u64],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let width = self.width();
        let spread = |f: &[u64]| {
            let mut spread = vec![0; 2 * f.len()];
            for (slot, c) in spread
                .chunks_exact_mut(2 * width)
                .zip(f.chunks_exact(width))
            {
                slot[..width].copy_from_slice(c);
            }
            spread
        };
        let length = 2 * (a.len() + b.len() - width) / self.words;
        let product = self.product(&spread(a), &spread(b), length, control)?;
        Ok(product
            .chunks_exact(2 * width)
            .flat_map(|c| &c[..width])
            .copied()
            .collect())
    }

    fn mul_cost(&self) -> f64 {
        let length = self.length as f64;
        self.base.ring().mul_cost() * length * length.sqrt().min(4.0 * length.log2())
    }
}

impl Approximation for Series {
    fn ring(&self) -> &dyn Ring {
        self
    }

    fn roots(&self) -> &[u64] {
        &self.roots
    }

    fn small_integer(&self, out: &mut [u64], index: u64) {
        out.fill(0);
        self.base.small_integer(&mut out[..self.words], index);
    }

    fn frobenius(&self, out: &mut [u64], value: &[u64]) {
        for (x, y) in out
            .chunks_exact_mut(self.words)
            .zip(value.chunks_exact(self.words))
        {
            self.base.frobenius(x, y);
        }
    }

    fn precision(&self) -> u64 {
        self.base.precision().max(self.length as u64)
    }

    fn may_be_rational(&self, value: &[u64], bound: Bound) -> bool {
        (self.terms(value, bound)).all(|(_, c, fits)| fits && self.base.may_be_rational(c, bound))
    }

    fn recognise(&self, value: &[u64], bound: Bound) -> Option<Element> {
        if bound.degree() >= self.radix as f64 {
            return None;
        }
        let mut terms = Terms::new();
        for (monomial, coefficient, fits) in self.terms(value, bound) {
            let constant = fits.then(|| self.base.recognise(coefficient, bound))??;
            terms.push((monomial, constant.into_value()));
        }
        self.expansion.element(terms)
    }

    /// The value at the origin.
    fn format(&self, value: &[u64]) -> String {
        self.base.format(&value[..self.words])
    }
}
