//! Traces of products, at the cost of a product of vectors.

use rug::Integer;

use super::Unramified;
#[cfg(target_arch = "x86_64")]
use super::ifma::Sliced;

/// The bilinear form `Tr(ab)` of a ring whose degree `k` is prime to p.
pub(crate) struct TraceForm {
    /// Its matrix on the powers of `y`, as `k` elements. The entries are short.
    matrix: Vec<u64>,
    /// `1 / k`.
    inverse: Integer,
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
        let mut duals = vec![0; right.len()];
        for (dual, b) in duals.chunks_exact_mut(width).zip(right.chunks_exact(width)) {
            ring.combine(dual, b, &self.matrix);
        }
        let mut traces = scalar_products(ring, terms * width, left, &duals);
        let (mut factor, mut scaled) = (vec![0; limbs], vec![0; limbs]);
        ring.set_scalar(&mut factor, &Integer::from(&self.inverse * length as u64));
        for trace in traces.chunks_exact_mut(width) {
            ring.combine(&mut scaled, &factor, &trace[..limbs]);
            trace[..limbs].copy_from_slice(&scaled);
        }
        traces
    }
}

/// The dot products, as elements, of all pairs of vectors of scalars that take `words` words.
pub(super) fn scalar_products(
    ring: &dyn Unramified,
    words: usize,
    left: &[u64],
    right: &[u64],
) -> Vec<u64> {
    let (width, limbs) = (ring.width(), ring.shape().limbs);
    let (rows, columns) = (left.chunks_exact(words), right.chunks_exact(words));
    let mut products = vec![0; rows.len() * columns.len() * width];
    let mut targets = products.chunks_exact_mut(width);
    // Slicing into digits pays once the vectors are long and each is used again.
    #[cfg(target_arch = "x86_64")]
    if limbs >= 4
        && words >= 32 * limbs
        && rows.len() * columns.len() >= 8
        && Sliced::fits(words / limbs, limbs)
    {
        let columns: Vec<_> = columns.map(|b| Sliced::new(b, limbs)).collect();
        let mut sum = vec![0; 2 * limbs + 1];
        for a in rows.map(|a| Sliced::new(a, limbs)) {
            for (b, target) in columns.iter().zip(&mut targets) {
                a.dot(b, &mut sum);
                ring.reduce_products(target, &sum);
            }
        }
        return products;
    }
    for a in rows {
        for (b, target) in columns.clone().zip(&mut targets) {
            ring.combine(&mut target[..limbs], a, b);
        }
    }
    products
}
