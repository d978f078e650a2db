//! Random integer polynomials of high degree that take few products to evaluate.

use rand_xoshiro::rand_core::RngCore;

use crate::local::{Approximation, Bound};

/// The polynomial that square-and-multiply makes of `x + c`, when each product is perturbed.
pub(crate) struct Transform {
    shift: i64,
    /// `u` becomes `u (u + c) + x` for `(true, c)`, and `u (x + c) + 1` for `(false, c)`.
    steps: Vec<(bool, i64)>,
}

impl Transform {
    /// A monic polynomial of this positive degree. Few steps call for larger constants.
    pub fn new(degree: usize, effort: u32, rng: &mut impl RngCore) -> Self {
        let bits = (12 / degree as u32).max(1) + effort.min(16);
        let mut constant = || {
            let c = rng.next_u64() as i64 >> (63 - bits);
            c + i64::from(c >= 0)
        };
        let mut steps = Vec::new();
        for bit in (0..degree.ilog2()).rev() {
            steps.push((true, constant()));
            if degree >> bit & 1 == 1 {
                steps.push((false, constant()));
            }
        }
        Self {
            shift: constant(),
            steps,
        }
    }

    /// Bounds the value at a point within `root`.
    pub fn bound(&self, root: Bound) -> Bound {
        let size = |c: i64| Bound::integer(c.unsigned_abs());
        let step = |u: Bound, &(square, c): &(bool, i64)| match square {
            true => u * (u + size(c)) + root,
            false => u * (root + size(c)) + Bound::ONE,
        };
        self.steps.iter().fold(root + size(self.shift), step)
    }

    /// Writes the value at the root with this index.
    pub fn evaluate(&self, out: &mut [u64], roots: &dyn Approximation, root: usize) {
        let (ring, width) = (roots.ring(), out.len());
        let x = &roots.roots()[root * width..][..width];
        let mut scratch = vec![0; 2 * width];
        let (factor, product) = scratch.split_at_mut(width);
        ring.set_integer(out, self.shift);
        ring.add_assign(out, x);
        for &(square, c) in &self.steps {
            ring.set_integer(factor, c);
            ring.add_assign(factor, if square { out } else { x });
            ring.mul(product, out, factor);
            if square {
                out.copy_from_slice(x);
            } else {
                ring.set_integer(out, 1);
            }
            ring.add_assign(out, product);
        }
    }

    /// The vector of values at the roots of these cycles of the known element, and 0 elsewhere.
    pub fn values(&self, roots: &dyn Approximation, cycles: &[Vec<usize>]) -> Vec<u64> {
        let width = roots.ring().width();
        let mut values = vec![0; roots.roots().len()];
        let mut value = vec![0; width];
        for cycle in cycles {
            self.evaluate(&mut values[cycle[0] * width..][..width], roots, cycle[0]);
            for pair in cycle.windows(2) {
                roots.frobenius(&mut value, &values[pair[0] * width..][..width]);
                values[pair[1] * width..][..width].copy_from_slice(&value);
            }
        }
        values
    }
}
