//! Random integer polynomials of high degree that take few products to evaluate.

use std::sync::{Arc, Mutex, PoisonError};

use rand::RngCore;

use crate::local::{Approximation, Bound};
use crate::{Control, FieldError};

/// A memo holds this many vectors.
const KEPT: usize = 8;

/// The polynomial that square-and-multiply makes of `x + c`, when each product is perturbed.
#[derive(Clone, PartialEq, Eq)]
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
    fn evaluate(&self, out: &mut [u64], roots: &dyn Approximation, root: usize) {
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
    pub fn values(
        &self,
        roots: &dyn Approximation,
        cycles: &[Vec<usize>],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let width = roots.ring().width();
        let mut values = vec![0; roots.roots().len()];
        let mut value = vec![0; width];
        for cycle in cycles {
            control.check()?;
            self.evaluate(&mut values[cycle[0] * width..][..width], roots, cycle[0]);
            for pair in cycle.windows(2) {
                roots.frobenius(&mut value, &values[pair[0] * width..][..width]);
                values[pair[1] * width..][..width].copy_from_slice(&value);
            }
        }
        Ok(values)
    }
}

/// The latest results of [`Transform::values`] in one splitting. Splitting each orbit on unordered
/// pairs in two asks for the same values every time.
#[derive(Default)]
pub(crate) struct Memo(Mutex<Vec<Entry>>);

struct Entry {
    transform: Transform,
    precision: u64,
    cycles: Vec<Vec<usize>>,
    values: Arc<Vec<u64>>,
}

impl Memo {
    pub fn values(
        &self,
        transform: &Transform,
        roots: &dyn Approximation,
        cycles: &[Vec<usize>],
        control: &Control,
    ) -> Result<Arc<Vec<u64>>, FieldError> {
        let precision = roots.precision();
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let fits = |e: &&Entry| {
            (e.precision, &e.transform, &e.cycles[..]) == (precision, transform, cycles)
        };
        if let Some(entry) = entries.iter().find(fits) {
            return Ok(entry.values.clone());
        }
        let values = Arc::new(transform.values(roots, cycles, control)?);
        if entries.len() == KEPT {
            entries.remove(0);
        }
        entries.push(Entry {
            transform: transform.clone(),
            precision,
            cycles: cycles.to_vec(),
            values: values.clone(),
        });
        Ok(values)
    }
}
