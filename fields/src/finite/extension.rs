//! Extensions of a prime field, with elements as vectors of coefficients.

use std::sync::{Arc, OnceLock};

use super::arithmetic::{Arithmetic, Pairs};
use super::dense;
use super::prime::{Coefficients, PrimeField, coefficients};

/// `GF(p)[y]/(modulus)`, of degree `k >= 2`. An element has exactly `k` coefficients.
#[derive(Clone)]
pub(crate) struct Extension<F: PrimeField> {
    base: F,
    degree: usize,
    /// Row `j` has the coefficients of `y^j` in `y^k, ..., y^(2k-2)`.
    reduction: Arc<[F::Element]>,
    /// Row `j` has the coefficients of `y^j` in `1, y^p, ..., y^((k-1)p)`.
    frobenius: Arc<OnceLock<Vec<F::Element>>>,
}

impl<F: PrimeField> Extension<F> {
    /// `modulus` is monic and irreducible.
    pub(super) fn new(base: F, modulus: &[u64]) -> Self {
        let modulus = dense::read(&base, modulus);
        let degree = modulus.len() - 1;
        let first: Vec<_> = modulus[..degree].iter().map(|c| base.neg(c)).collect();
        let columns = dense::multiplication_matrix(&base, &first, &modulus);
        let rows = columns.chunks_exact(degree);
        Self {
            reduction: rows.flat_map(|row| &row[..degree - 1]).cloned().collect(),
            frobenius: Arc::default(),
            base,
            degree,
        }
    }

    fn frobenius_matrix(&self) -> Vec<F::Element> {
        let mut y = self.zero();
        y[1] = self.base.one();
        let images = self.powers(&self.pow(&y, self.prime()), self.degree);
        (0..self.degree)
            .flat_map(|j| images.iter().map(move |image| image[j].clone()))
            .collect()
    }
}

impl<F: PrimeField> Arithmetic for Extension<F> {
    type Element = Coefficients<F::Element>;

    fn prime(&self) -> &[u64] {
        self.base.prime()
    }

    fn degree(&self) -> usize {
        self.degree
    }

    #[inline]
    fn zero(&self) -> Self::Element {
        coefficients(self.degree, |_| self.base.zero())
    }

    #[inline]
    fn is_zero(&self, a: &Self::Element) -> bool {
        a.iter().all(|c| self.base.is_zero(c))
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        coefficients(self.degree, |i| self.base.add(&a[i], &b[i]))
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        coefficients(self.degree, |i| self.base.sub(&a[i], &b[i]))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        coefficients(self.degree, |i| self.base.neg(&a[i]))
    }

    fn dot<'a>(&self, pairs: impl Pairs<'a, Self::Element>) -> Self::Element {
        (self.base).extension_dot(self.degree, &self.reduction, pairs)
    }

    /// The product of the other conjugates, over the norm (Itoh and Tsujii, 1988).
    fn inverse(&self, a: &Self::Element) -> Self::Element {
        let mut others = self.frobenius(a);
        for _ in 2..self.degree {
            others = self.frobenius(&self.mul(&others, a));
        }
        let scale = self.base.inverse(&self.mul(&others, a)[0]);
        coefficients(self.degree, |i| self.base.mul(&others[i], &scale))
    }

    fn frobenius(&self, a: &Self::Element) -> Self::Element {
        let matrix = self.frobenius.get_or_init(|| self.frobenius_matrix());
        let row = |j: usize| matrix[j * self.degree..].iter().zip(&a[..]);
        coefficients(self.degree, |j| self.base.dot(row(j)))
    }

    fn read(&self, words: &[u64]) -> Self::Element {
        let mut element = self.zero();
        for (c, words) in element.iter_mut().zip(words.chunks(self.base.width())) {
            *c = self.base.read(words);
        }
        element
    }

    fn write(&self, a: &Self::Element, out: &mut Vec<u64>) {
        a.iter().for_each(|c| self.base.write(c, out));
    }
}
