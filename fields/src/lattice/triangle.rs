//! The rows of a basis in Gram-Schmidt coordinates.

use super::simd::{LANES, add_multiple, dot, vectorised};

/// The relative error allowed in the entries of a basis.
const INPUT_ERROR: f64 = 64.0 * f64::EPSILON;
/// Up to this rank, a reduced basis mostly bears the squaring of its condition number.
const SMALL_RANK: usize = 80;

/// A lower triangular matrix `L` such that `L L^T` is near the Gram matrix of a basis.
pub(super) struct Triangle {
    pub size: usize,
    pub stride: usize,
    pub entries: Vec<f64>,
}

impl Triangle {
    pub fn zero(size: usize) -> Self {
        // An odd multiple keeps a column from falling into few cache sets.
        let stride = (size.div_ceil(LANES) | 1) * LANES;
        Self {
            size,
            stride,
            entries: vec![0.0; size * stride],
        }
    }

    /// The factor of the first rows of `basis`: those left when the last are dropped for as long
    /// as their Gram-Schmidt norms are **proven** to exceed `radius`. Each entry of `basis` may
    /// have a relative error of `2^-46`. `None` if the basis is too skew for double precision.
    pub fn pruned(basis: &[f64], width: usize, radius: f64) -> Option<Self> {
        let size = basis.len() / width;
        let kept = |factor: &Self| {
            (1..size)
                .rfind(|&i| factor.diagonal(i) <= radius)
                .unwrap_or(0)
                + 1
        };
        let quick = (size <= SMALL_RANK).then(|| Self::below(basis, width, INPUT_ERROR));
        let (rank, mut factor) = match quick.flatten() {
            Some(factor) => (kept(&factor), factor),
            None => {
                let factor = Self::gram_schmidt(basis, width)?;
                match kept(&factor) < size {
                    true => (kept(&factor.certified(basis, width)?), factor),
                    false => (size, factor),
                }
            }
        };
        factor.size = rank;
        factor.entries.truncate(rank * factor.stride);
        Some(factor)
    }

    /// The factor by the modified Gram-Schmidt process: accurate, but without a proof.
    fn gram_schmidt(basis: &[f64], width: usize) -> Option<Self> {
        let mut result = Self::zero(basis.len() / width);
        let mut rest = basis.to_vec();
        vectorised(
            #[inline(always)]
            || {
                for j in 0..result.size {
                    let (pivot, later) = rest[j * width..].split_at_mut(width);
                    let length = Some(dot(pivot, pivot).sqrt()).filter(|x| x.is_normal())?;
                    pivot.iter_mut().for_each(|x| *x /= length);
                    let mut column = result
                        .entries
                        .iter_mut()
                        .skip(j * (result.stride + 1))
                        .step_by(result.stride);
                    *column.next()? = length;
                    for (row, entry) in later.chunks_exact_mut(width).zip(column) {
                        *entry = dot(row, pivot);
                        add_multiple(row, -*entry, pivot);
                    }
                }
                Some(())
            },
        )?;
        Some(result)
    }

    /// A matrix with the proven diagonal of [`Self::below`], for a skew basis with this factor.
    ///
    /// No unit lower triangular `X` changes the Gram-Schmidt norms, and one found from the factor
    /// makes the rows of `X B` nearly orthogonal. Only the rounding of that product needs a bound.
    fn certified(&self, basis: &[f64], width: usize) -> Option<Self> {
        let mut straight = vec![0.0; basis.len()];
        let mut error: f64 = 0.0;
        let rounding = INPUT_ERROR + self.size as f64 * f64::EPSILON;
        vectorised(
            #[inline(always)]
            || {
                let norms: Vec<f64> = basis
                    .chunks_exact(width)
                    .map(|b| dot(b, b).sqrt())
                    .collect();
                let rows = || {
                    basis
                        .chunks_exact(width)
                        .zip(self.entries.chunks_exact(self.stride))
                };
                for (i, out) in straight.chunks_exact_mut(width).enumerate() {
                    let (mut residual, mut mass) = (vec![0.0; self.stride], 0.0);
                    for (j, (b, coordinates)) in rows().enumerate().take(i + 1).rev() {
                        let x = if j == i {
                            1.0
                        } else {
                            -residual[j] / coordinates[j]
                        };
                        add_multiple(&mut residual, x, &coordinates[..j.next_multiple_of(LANES)]);
                        add_multiple(out, x, b);
                        mass += x.abs() * norms[j];
                    }
                    error = error.max(1.01 * rounding * mass / dot(out, out).sqrt());
                }
            },
        );
        Self::below(&straight, width, error)
    }

    /// Cholesky's factor of the rows of `basis`, whose diagonal is **proven** to lie below their
    /// Gram-Schmidt norms, even if each row is off by `error` times its length.
    ///
    /// Rounding changes entry `(i, j)` of the Gram matrix by at most `e |b_i| |b_j|`, where `e`
    /// covers the input, the inner product and the factorisation (Demmel, 1989). As a quadratic
    /// form that is at most `size * e` times the diagonal, and we take more than this off the
    /// diagonal first (Rump, 2006). So `|x B| >= |x L|` for every real vector `x`.
    fn below(basis: &[f64], width: usize, error: f64) -> Option<Self> {
        let mut result = Self::zero(basis.len() / width);
        let (size, stride) = (result.size, result.stride);
        let shrink = 1.0 - size as f64 * ((width + size + 4) as f64 * f64::EPSILON + 3.0 * error);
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
    fn drops_only_past_the_true_gram_schmidt_norm() {
        // The rows (a, a + 1) and (a + 1, a + 2) have determinant -1.
        for a in (1..400).map(|k| f64::from(k * k * 37)) {
            let basis = [a, a + 1.0, 0.0, 0.0, a + 1.0, a + 2.0, 0.0, 0.0];
            let exact = 1.0 / a.hypot(a + 1.0);
            let rank = |radius| Triangle::pruned(&basis, 4, radius).map(|factor| factor.size);
            assert_ne!(rank(exact), Some(1));
            assert!(a > 1e5 || rank(exact / 1000.0) == Some(1));
        }
    }
}
