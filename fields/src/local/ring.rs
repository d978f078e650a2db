//! Arithmetic in a local splitting ring at one precision.

use crate::{Control, FieldError};

/// A commutative ring whose elements are slices of [`Ring::width`] words.
///
/// A vector of elements is their concatenation, so evaluating an invariant allocates nothing.
/// The slice of zeros is 0. An element stands for all the exact values that it approximates.
pub trait Ring: Send + Sync {
    /// The number of words in an element.
    fn width(&self) -> usize;

    /// `out = n`.
    fn set_integer(&self, out: &mut [u64], n: i64);

    /// `a += b`.
    fn add_assign(&self, a: &mut [u64], b: &[u64]);

    /// `a -= b`.
    fn sub_assign(&self, a: &mut [u64], b: &[u64]);

    /// `out = a * b`.
    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]);

    /// `out = sum of a[i] * b[i]`, for two vectors of equal length.
    fn dot(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let width = self.width();
        let mut product = vec![0; width];
        out.fill(0);
        for (x, y) in a.chunks_exact(width).zip(b.chunks_exact(width)) {
            self.mul(&mut product, x, y);
            self.add_assign(out, &product);
        }
    }

    /// `out[i] = vector[i] * factor`, for two vectors of equal length.
    fn scale(&self, out: &mut [u64], vector: &[u64], factor: &[u64]) {
        let width = self.width();
        for (product, x) in out.chunks_exact_mut(width).zip(vector.chunks_exact(width)) {
            self.mul(product, x, factor);
        }
    }

    /// Whether the exact values behind `a` and `b` are certainly different.
    ///
    /// False never proves equality. With parameters an element is a pair of reductions, which must
    /// both differ, and a proof must hold in each reduction alone.
    fn differ(&self, a: &[u64], b: &[u64]) -> bool {
        a != b
    }

    /// Whether elements are enclosures, such as complex balls, rather than residue classes.
    fn has_rounding_errors(&self) -> bool {
        false
    }

    /// The product of two non-empty polynomials, given as vectors from the constant term up.
    fn mul_polynomials(
        &self,
        a: &[u64],
        b: &[u64],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let width = self.width();
        let mut result = vec![0; a.len() + b.len() - width];
        let mut product = vec![0; width];
        for (i, x) in a.chunks_exact(width).enumerate() {
            control.check()?;
            let shifted = result[i * width..].chunks_exact_mut(width);
            for (y, target) in b.chunks_exact(width).zip(shifted) {
                self.mul(&mut product, x, y);
                self.add_assign(target, &product);
            }
        }
        Ok(result)
    }

    /// A rough time for one [`Ring::mul`], in nanoseconds. It is a formula, not a measurement.
    fn mul_cost(&self) -> f64;
}
