//! Extensions of a prime field, with elements as vectors of coefficients.

use std::sync::{Arc, OnceLock};

use smallvec::{SmallVec, smallvec};

use super::arithmetic::{Arithmetic, Pairs};
use super::dense;
use super::prime::{Coefficients, PrimeField};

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
        smallvec![self.base.zero(); self.degree]
    }

    #[inline]
    fn is_zero(&self, a: &Self::Element) -> bool {
        a.iter().all(|c| self.base.is_zero(c))
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a.iter().zip(b).map(|(x, y)| self.base.add(x, y)).collect()
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a.iter().zip(b).map(|(x, y)| self.base.sub(x, y)).collect()
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        a.iter().map(|c| self.base.neg(c)).collect()
    }

    fn dot<'a>(&self, pairs: impl Pairs<'a, Self::Element>) -> Self::Element {
        let (base, k) = (&self.base, self.degree);
        let mut product: SmallVec<[F::Element; 16]> = smallvec![base.zero(); 2 * k - 1];
        base.convolve(pairs, &mut product);
        let (low, high) = product.split_at(k);
        (low.iter().zip(self.reduction.chunks_exact(k - 1)))
            .map(|(c, row)| base.add(c, &base.dot(row.iter().zip(high))))
            .collect()
    }

    /// The product of the other conjugates, over the norm (Itoh and Tsujii, 1988).
    fn inverse(&self, a: &Self::Element) -> Self::Element {
        let mut others = self.frobenius(a);
        for _ in 2..self.degree {
            others = self.frobenius(&self.mul(&others, a));
        }
        let scale = self.base.inverse(&self.mul(&others, a)[0]);
        others.iter().map(|c| self.base.mul(c, &scale)).collect()
    }

    fn frobenius(&self, a: &Self::Element) -> Self::Element {
        let matrix = self.frobenius.get_or_init(|| self.frobenius_matrix());
        (matrix.chunks_exact(self.degree))
            .map(|row| self.base.dot(row.iter().zip(&a[..])))
            .collect()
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
