//! Traces of products, at the cost of a product of vectors.

use rug::Integer;

use super::Unramified;
use super::matrix::MatrixProducts;
use crate::{Control, FieldError};

/// The bilinear form `Tr(ab)` of a ring whose degree `k` is prime to p.
pub(crate) struct TraceForm {
    /// Its matrix on the powers of `y`, as `k` elements. The entries are short.
    matrix: Vec<u64>,
    /// `1 / k`.
    inverse: Integer,
    products: MatrixProducts,
}

impl TraceForm {
    pub fn new(ring: &dyn Unramified) -> Self {
        let (field, limbs) = (&ring.shape().field, ring.shape().limbs);
        let k = field.degree;
        // Newton's identities give the power sums of the conjugates of y.
        let mut sums = vec![Integer::from(k)];
        for n in 1..2 * k - 1 {
            let mut sum = Integer::new();
            for &(j, c) in &field.tail {
                if k - j < n {
                    sum += &sums[n - (k - j)] * c;
                } else if k - j == n {
                    sum += c * n as u64;
                }
            }
            sums.push(sum % ring.modulus());
        }
        let inverse = (Integer::from(k).invert(ring.modulus())).expect("the degree is prime to p");
        let mut scalars = vec![0; sums.len() * limbs];
        for (scalar, sum) in scalars.chunks_exact_mut(limbs).zip(sums) {
            ring.set_scalar(scalar, &sum);
        }
        let rows = scalars.windows(k * limbs).step_by(limbs);
        Self {
            matrix: rows.flatten().copied().collect(),
            inverse,
            products: MatrixProducts::default(),
        }
    }

    /// See [`crate::local::Approximation::trace_products`]. On elements that the `length`-th power
    /// of Frobenius fixes, the sum of `length` images is `length / k` times the trace.
    pub fn products(
        &self,
        ring: &dyn Unramified,
        length: usize,
        terms: usize,
        left: &[u64],
        right: &[u64],
    ) -> Vec<u64> {
        let size = terms * ring.width();
        let steps = [(left.len() / size, right.len() / size)];
        self.staircase(
            ring,
            length,
            terms,
            (left, right),
            &steps,
            &Control::default(),
        )
        .expect("nothing stops the work")
    }

    /// See [`crate::local::Approximation::trace_staircase`].
    pub fn staircase(
        &self,
        ring: &dyn Unramified,
        length: usize,
        terms: usize,
        (left, right): (&[u64], &[u64]),
        steps: &[(usize, usize)],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let (width, limbs) = (ring.width(), ring.shape().limbs);
        let product = |words, factors, reach: &[usize]| {
            self.products.of(ring, words, factors, reach, control)
        };
        // The matrix of the form is symmetric, so its rows serve as its columns.
        let duals = product(
            width,
            (right, &self.matrix),
            &vec![width / limbs; right.len() / width],
        )?;
        let reach = |row| {
            steps
                .iter()
                .filter(|step| row < step.0)
                .map(|step| step.1)
                .sum()
        };
        let reach: Vec<usize> = (0..steps.first().map_or(0, |step| step.0))
            .map(reach)
            .collect();
        let scalars = product(terms * width, (left, &duals), &reach)?;
        let mut factor = vec![0; limbs];
        ring.set_scalar(&mut factor, &Integer::from(&self.inverse * length as u64));
        let mut traces = vec![0; scalars.len() / limbs * width];
        let (mut targets, mut column) = (traces.chunks_exact_mut(width), 0);
        for &(rows, columns) in steps {
            let mut start = column;
            for length in &reach[..rows] {
                let row = scalars[start * limbs..][..columns * limbs].chunks_exact(limbs);
                for (scalar, trace) in row.zip(&mut targets) {
                    ring.combine(&mut trace[..limbs], &factor, scalar);
                }
                start += length;
            }
            column += columns;
        }
        Ok(traces)
    }
}
