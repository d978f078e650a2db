//! Traces of products, at the cost of a product of vectors.

use rug::Integer;

use super::Unramified;

/// The bilinear form `Tr(ab) / k` of a ring whose degree `k` is prime to p.
pub(crate) struct TraceForm {
    /// Its matrix on the powers of `y`, as `k` elements.
    matrix: Vec<u64>,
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
            ring.set_scalar(scalar, &(sum * &inverse));
        }
        let rows = scalars.windows(k * limbs).step_by(limbs);
        Self {
            matrix: rows.flatten().copied().collect(),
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
        let (width, limbs) = (ring.width(), ring.shape().limbs);
        let (mut factor, mut dual) = (vec![0; limbs], vec![0; width]);
        ring.encode(&mut factor, &[length as u64], false);
        let mut duals = vec![0; right.len()];
        for (target, b) in duals.chunks_exact_mut(width).zip(right.chunks_exact(width)) {
            ring.combine(&mut dual, b, &self.matrix);
            ring.combine(target, &factor, &dual);
        }
        let (rows, columns) = (
            left.chunks_exact(terms * width),
            duals.chunks_exact(terms * width),
        );
        let mut traces = vec![0; rows.len() * columns.len() * width];
        let pairs = rows.flat_map(|a| columns.clone().map(move |b| (a, b)));
        for (trace, (a, b)) in traces.chunks_exact_mut(width).zip(pairs) {
            ring.combine(&mut trace[..limbs], a, b);
        }
        traces
    }
}
