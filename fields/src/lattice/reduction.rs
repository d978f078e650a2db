//! LLL reduction in double precision, on Gram-Schmidt coordinates alone.
//!
//! A knapsack reduces a nearly reduced basis again and again, with thousands of swaps among
//! entries of a few bits. FLINT's general LLL takes about ten times as long on knapsacks of
//! dimension 36 to 100; here a swap is one Givens rotation of two columns of words. Nothing is
//! proven about the quality of the result, only that the transformation is unimodular.

use super::simd::{LANES, add_multiple, largest, round, vectorised};
use super::triangle::Triangle;
use crate::{Control, FieldError};

/// Lovász's constant.
const DELTA: f64 = 0.98;
/// Swaps need a row reduced only by its neighbour, until it has grown this much.
const GROWTH: f64 = 65536.0;
/// Before a row is reduced in full, so are the earlier rows that have grown this much.
const CLEAN: f64 = 16.0;
/// Integers below this are exact, and so is rounding to them.
const EXACT: f64 = (1u64 << 51) as f64;

struct Row<'a> {
    coordinates: &'a mut [f64],
    /// The row in terms of the original basis.
    combination: &'a mut [f64],
    /// Bounds the entries of `combination`.
    height: f64,
    /// Estimates how far the row is from being size-reduced; 1 if it is.
    growth: f64,
}

struct Reduction<'a> {
    rows: Vec<Row<'a>>,
    inverse_diagonal: Vec<f64>,
    /// Combinations are zero from here on, but for the rows not yet reached.
    width: usize,
    /// Whether a combination may have been rounded.
    overflow: bool,
}

impl Reduction<'_> {
    /// Subtracts from row `k` the nearest multiple of row `j`.
    #[inline(always)]
    fn reduce_by(&mut self, k: usize, j: usize) {
        let (lower, upper) = self.rows.split_at_mut(k);
        let (source, target) = (&lower[j], &mut upper[0]);
        let factor = -round(target.coordinates[j] * self.inverse_diagonal[j]);
        if factor != 0.0 {
            let coordinates = &source.coordinates[..(j + 1).next_multiple_of(LANES)];
            add_multiple(target.coordinates, factor, coordinates);
            let combination = &source.combination[..self.width];
            add_multiple(target.combination, factor, combination);
            target.height += factor.abs() * source.height;
            target.growth += factor.abs() * source.growth;
        }
    }

    /// Size-reduces those rows up to `last` that have grown past `growth`. Going upwards keeps
    /// the multipliers from compounding.
    #[inline(always)]
    fn size_reduce(&mut self, last: usize, growth: f64) {
        for k in 0..=last {
            if self.rows[k].growth > growth {
                for j in (0..k).rev() {
                    self.reduce_by(k, j);
                }
                let row = &mut self.rows[k];
                self.overflow |= row.height >= EXACT || row.height.is_nan();
                row.height = largest(&row.combination[..self.width]);
                row.growth = 1.0;
            }
        }
    }

    /// Swaps rows `k - 1` and `k` if they break Lovász's condition.
    #[inline(always)]
    fn swap(&mut self, k: usize) -> bool {
        let a = self.rows[k - 1].coordinates[k - 1];
        let (b, c) = (self.rows[k].coordinates[k - 1], self.rows[k].coordinates[k]);
        let square = b * b + c * c;
        if square >= DELTA * a * a {
            return false;
        }
        let length = square.sqrt();
        let inverse = 1.0 / length;
        let (cos, sin) = (b * inverse, c * inverse);
        self.rows.swap(k - 1, k);
        self.rows[k - 1].coordinates[k - 1..=k].copy_from_slice(&[length, 0.0]);
        self.rows[k].coordinates[k - 1..=k].copy_from_slice(&[cos * a, sin * a]);
        self.inverse_diagonal[k - 1] = inverse;
        self.inverse_diagonal[k] = 1.0 / (sin * a);
        for row in &mut self.rows[k + 1..] {
            let pair = &mut row.coordinates[k - 1..k + 1];
            let (x, y) = (pair[0], pair[1]);
            pair.copy_from_slice(&[cos * x + sin * y, sin * x + -cos * y]);
        }
        true
    }

    /// False if the precision gave out.
    #[inline(always)]
    fn run(&mut self, control: &Control) -> Result<bool, FieldError> {
        let size = self.rows.len();
        let (mut k, mut reached) = (1, 0);
        for step in 0..(size as u64 + 16).pow(2) * 1024 {
            if self.overflow || k >= size {
                self.size_reduce(size - 1, 0.0);
                return Ok(!self.overflow);
            }
            if step % 8192 == 0 {
                control.check()?;
            }
            if k > reached {
                reached = k;
                self.width = (k + 1).next_multiple_of(LANES);
                self.rows[k].growth = f64::INFINITY;
            } else {
                self.reduce_by(k, k - 1);
            }
            if self.rows[k].growth > GROWTH {
                self.size_reduce(k, CLEAN);
            }
            k = if self.swap(k) { (k - 1).max(1) } else { k + 1 };
        }
        Ok(false)
    }
}

/// The rows of a unimodular matrix that reduces the basis. `None` if the precision gave out.
pub(super) fn reduce(
    mut basis: Triangle,
    control: &Control,
) -> Result<Option<Vec<Vec<f64>>>, FieldError> {
    let (size, stride) = (basis.size, basis.stride);
    let inverse_diagonal = (0..size).map(|i| 1.0 / basis.diagonal(i)).collect();
    let mut combinations = vec![0.0; size * stride];
    (combinations.iter_mut().step_by(stride + 1)).for_each(|entry| *entry = 1.0);
    let rows = (basis.entries.chunks_exact_mut(stride))
        .zip(combinations.chunks_exact_mut(stride))
        .map(|(coordinates, combination)| Row {
            coordinates,
            combination,
            height: 1.0,
            growth: 1.0,
        })
        .collect();
    let mut reduction = Reduction {
        rows,
        inverse_diagonal,
        width: LANES,
        overflow: false,
    };
    let done = vectorised(
        #[inline(always)]
        || reduction.run(control),
    )?;
    let rows = reduction.rows.iter();
    Ok(done.then(|| rows.map(|row| row.combination[..size].to_vec()).collect()))
}
