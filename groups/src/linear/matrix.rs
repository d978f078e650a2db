//! Dense matrices over GF(p), which act on row vectors from the right.

use super::{Field, Vector};
use smallvec::smallvec;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Matrix {
    field: Field,
    height: usize,
    width: usize,
    /// The number of words in a row.
    stride: usize,
    words: Vector,
}

impl Clone for Matrix {
    #[inline]
    fn clone(&self) -> Self {
        Self {
            words: Vector::from_slice(&self.words),
            ..*self
        }
    }
}

impl Matrix {
    pub(crate) fn zero(field: Field, height: usize, width: usize) -> Self {
        let stride = field.words(width);
        Self {
            field,
            height,
            width,
            stride,
            words: smallvec![0; height * stride],
        }
    }

    pub(crate) fn identity(field: Field, size: usize) -> Self {
        let mut matrix = Self::zero(field, size, size);
        matrix.add_scalar(1);
        matrix
    }

    pub(crate) fn from_rows(
        field: Field,
        width: usize,
        rows: impl Iterator<Item = Vector>,
    ) -> Self {
        let mut matrix = Self::zero(field, 0, width);
        rows.for_each(|row| matrix.push(&row));
        matrix
    }

    pub(crate) fn field(&self) -> Field {
        self.field
    }

    pub(crate) fn height(&self) -> usize {
        self.height
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub(crate) fn row(&self, i: usize) -> &[u32] {
        &self.words[i * self.stride..][..self.stride]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [u32] {
        &mut self.words[i * self.stride..][..self.stride]
    }

    pub(crate) fn rows(&self) -> impl DoubleEndedIterator<Item = &[u32]> + ExactSizeIterator {
        (0..self.height).map(|i| self.row(i))
    }

    pub(crate) fn push(&mut self, row: &[u32]) {
        self.words.extend_from_slice(row);
        self.height += 1;
    }

    #[inline]
    pub(crate) fn get(&self, i: usize, j: usize) -> u32 {
        self.field.get(self.row(i), j)
    }

    #[inline]
    pub(crate) fn add_at(&mut self, i: usize, j: usize, x: u32) {
        let field = self.field;
        field.add_at(self.row_mut(i), j, x);
    }

    pub(crate) fn add_scalar(&mut self, scalar: u32) {
        (0..self.height).for_each(|i| self.add_at(i, i, scalar));
    }

    #[inline]
    pub(crate) fn add_multiple(&mut self, other: &Self, scalar: u32) {
        self.field
            .add_multiple(&mut self.words, &other.words, scalar);
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.words.copy_from_slice(&other.words);
    }

    /// Adds `vector · self` to `target`. Entries of `vector` past the height are ignored.
    #[inline]
    pub(crate) fn add_image(&self, target: &mut [u32], vector: &[u32]) {
        let (field, prime) = (self.field, self.field.prime());
        if prime == 2 {
            for (word, start) in vector.iter().zip((0..self.height).step_by(32)) {
                let mut bits = word & (u32::MAX >> (start + 32).saturating_sub(self.height));
                while bits != 0 {
                    field.add_multiple(target, self.row(start + bits.trailing_zeros() as usize), 1);
                    bits &= bits - 1;
                }
            }
        } else if prime < 256 {
            // Fewer than 2^16 products below 2^16 cannot overflow.
            for (row, &scalar) in self.rows().zip(vector).filter(|&(_, &scalar)| scalar != 0) {
                target
                    .iter_mut()
                    .zip(row)
                    .for_each(|(a, b)| *a += scalar * b);
            }
            target.iter_mut().for_each(|a| *a = field.reduce(*a));
        } else {
            self.rows()
                .zip(vector)
                .for_each(|(row, &scalar)| field.add_multiple(target, row, scalar));
        }
    }

    pub(crate) fn image(&self, vector: &[u32]) -> Vector {
        let mut image = self.field.zeros(self.width);
        self.add_image(&mut image, vector);
        image
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero(self.field, self.height, other.width);
        (0..self.height).for_each(|i| other.add_image(product.row_mut(i), self.row(i)));
        product
    }

    pub(crate) fn transposed(&self) -> Self {
        let mut result = Self::zero(self.field, self.width, self.height);
        for i in 0..self.height {
            (0..self.width).for_each(|j| result.add_at(j, i, self.get(i, j)));
        }
        result
    }
}
