//! The rows of a basis in Gram-Schmidt coordinates.

use super::simd::{LANES, dot, vectorised};

/// A lower triangular matrix `L` such that `L L^T` is near the Gram matrix of a basis.
pub(super) struct Triangle {
    pub size: usize,
    pub stride: usize,
    pub entries: Vec<f64>,
}

impl Triangle {
    fn zero(size: usize) -> Self {
        // An odd multiple keeps a column from falling into few cache sets.
        let stride = (size.div_ceil(LANES) | 1) * LANES;
        Self {
            size,
            stride,
            entries: vec![0.0; size * stride],
        }
    }

    /// Cholesky's factor of the rows of `basis`, whose diagonal is **proven** to lie below their
    /// Gram-Schmidt norms. Each entry of `basis` may have a relative error of `2^-46`. `None` if
    /// the basis is too skew for double precision.
    ///
    /// Rounding changes entry `(i, j)` of the Gram matrix by at most `e |b_i| |b_j|`, where `e`
    /// covers the input, the inner product and the factorisation (Demmel, 1989). As a quadratic
    /// form that is at most `size * e` times the diagonal, and we take more than this off the
    /// diagonal first (Rump, 2006). So `|x B| >= |x L|` for every real vector `x`.
    pub fn below(basis: &[f64], width: usize) -> Option<Self> {
        let mut result = Self::zero(basis.len() / width);
        let (size, stride) = (result.size, result.stride);
        let shrink = 1.0 - (size * (width + size + 256)) as f64 * f64::EPSILON;
        vectorised(
            #[inline(always)]
            || {
                // Column by column, so that successive inner products are independent.
                let mut pivot_row = vec![0.0; stride];
                for (j, b) in basis.chunks_exact(width).enumerate() {
                    let known = &mut pivot_row[..j.next_multiple_of(LANES)];
                    known.copy_from_slice(&result.entries[j * stride..][..known.len()]);
                    let square = dot(b, b) * shrink - dot(known, known);
                    if !(square > 0.0 && square.is_finite()) {
                        return None;
                    }
                    let pivot = square.sqrt();
                    result.entries[j * stride + j] = pivot;
                    let rows = result.entries.chunks_exact_mut(stride);
                    for (row, a) in rows.zip(basis.chunks_exact(width)).skip(j + 1) {
                        row[j] = (dot(a, b) - dot(row, known)) / pivot;
                    }
                }
                Some(())
            },
        )?;
        Some(result)
    }

    pub fn diagonal(&self, i: usize) -> f64 {
        self.entries[i * self.stride + i]
    }

    /// The length of a row.
    pub fn norm(&self, i: usize) -> f64 {
        let row = &self.entries[i * self.stride..][..self.stride];
        dot(row, row).sqrt()
    }

    /// Keeps the first rows.
    pub fn truncate(&mut self, size: usize) {
        self.size = size;
        self.entries.truncate(size * self.stride);
    }

    /// The factor of the basis with one more coordinate, by Givens rotations. If `column` is the
    /// longer, the basis first gains rows of zeros in front.
    pub fn with_column(&self, mut column: Vec<f64>) -> Self {
        let mut result = Self::zero(column.len());
        let (stride, extra) = (result.stride, column.len() - self.size);
        for (i, row) in self.entries.chunks_exact(self.stride).enumerate() {
            result.entries[(i + extra) * stride + extra..][..=i].copy_from_slice(&row[..=i]);
        }
        for k in 0..result.size {
            let (a, b) = (result.diagonal(k), column[k]);
            let length = (a * a + b * b).sqrt();
            let (cos, sin) = (a / length, b / length);
            let rows = result.entries.chunks_exact_mut(stride);
            for (row, c) in rows.zip(&mut column).skip(k) {
                (row[k], *c) = (cos * row[k] + sin * *c, cos * *c - sin * row[k]);
            }
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn diagonal_stays_below_the_gram_schmidt_norms() {
        // The rows (a, a + 1) and (a + 1, a + 2) have determinant -1.
        let mut accepted = 0;
        for a in (1..4000).map(f64::from) {
            let basis = [a, a + 1.0, 0.0, 0.0, a + 1.0, a + 2.0, 0.0, 0.0];
            if let Some(factor) = Triangle::below(&basis, 4) {
                let volume = factor.diagonal(0) * factor.diagonal(1);
                assert!(volume < 1.0 && (a > 100.0 || volume > 0.999));
                accepted += 1;
            }
        }
        assert!((100..3999).contains(&accepted));
    }
}
