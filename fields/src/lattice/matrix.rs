//! Exact integer matrices laid out for row operations in floating-point vectors.

use rug::Integer;

use super::simd::{LANES, add_multiple, largest, round, vectorised};

const DIGIT_BITS: u32 = 20;
const RADIX: f64 = (1u64 << DIGIT_BITS) as f64;

/// A matrix of integers written in balanced digits, with one plane for each digit.
///
/// A row is the concatenation of its planes, least significant first.
pub(super) struct Matrix {
    rows: usize,
    /// The number of columns, padded with zeros.
    width: usize,
    planes: usize,
    digits: Vec<f64>,
}

impl Matrix {
    /// A row of a transformation may have this sum of absolute values, and stay exact.
    pub const LARGEST_COMBINATION: f64 = (1u64 << (51 - DIGIT_BITS)) as f64;

    /// The matrix with a one at `(offset + j, j)` for each column `j`.
    pub fn units(rows: usize, columns: usize, offset: usize) -> Self {
        let width = columns.max(1).next_multiple_of(LANES);
        let mut digits = vec![0.0; rows * width];
        (0..columns).for_each(|j| digits[(offset + j) * width + j] = 1.0);
        Self {
            rows,
            width,
            planes: 1,
            digits,
        }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// Every entry is below two to this power.
    pub fn bits(&self) -> u32 {
        self.planes as u32 * DIGIT_BITS
    }

    fn row(&self, i: usize) -> &[f64] {
        let length = self.width * self.planes;
        &self.digits[i * length..][..length]
    }

    /// Keeps the first rows.
    pub fn truncate(&mut self, rows: usize) {
        self.rows = rows;
        self.digits.truncate(rows * self.width * self.planes);
    }

    /// The product `transformation * self`. If its rows are too long, the matrix first gains rows
    /// of zeros in front. Each must be within [`Self::LARGEST_COMBINATION`].
    pub fn transformed(&self, transformation: &[Vec<f64>]) -> Self {
        // Carries from 51 bits fill at most two more planes.
        let (width, length) = (self.width, self.width * (self.planes + 2));
        let mut digits = vec![0.0; transformation.len() * length];
        let mut planes = 1;
        vectorised(
            #[inline(always)]
            || {
                for (row, factors) in digits.chunks_exact_mut(length).zip(transformation) {
                    for (i, &factor) in factors[factors.len() - self.rows..].iter().enumerate() {
                        if factor != 0.0 {
                            add_multiple(row, factor, self.row(i));
                        }
                    }
                    for plane in 1..self.planes + 2 {
                        let (low, high) = row[(plane - 1) * width..].split_at_mut(width);
                        for (digit, next) in low.iter_mut().zip(&mut *high) {
                            let carry = round(*digit / RADIX);
                            *digit -= carry * RADIX;
                            *next += carry;
                        }
                    }
                    while largest(&row[planes * width..]) != 0.0 {
                        planes += 1;
                    }
                }
            },
        );
        for i in 1..transformation.len() {
            digits.copy_within(i * length..i * length + planes * width, i * planes * width);
        }
        digits.truncate(transformation.len() * planes * width);
        Self {
            rows: transformation.len(),
            width,
            planes,
            digits,
        }
    }

    /// Writes row `i` times `weight`. Each entry has a relative error below `2^-46`, since only
    /// the four leading digits are large enough to cause one.
    pub fn write_row(&self, i: usize, weight: f64, out: &mut [f64]) {
        out.fill(0.0);
        for plane in self.row(i).chunks_exact(self.width).rev() {
            for (x, digit) in out.iter_mut().zip(plane) {
                *x = *x * RADIX + digit * weight;
            }
        }
    }

    /// The product with a column of integers below `2^32`.
    pub fn apply(&self, column: &[i64]) -> Vec<Integer> {
        let dot = |plane: &[f64]| -> i128 {
            let terms = plane.iter().zip(column);
            terms.map(|(&x, &y)| i128::from(x as i64 * y)).sum()
        };
        let entry = |i| {
            let planes = self.row(i).chunks_exact(self.width).rev();
            planes.fold(Integer::new(), |sum, plane| {
                (sum << DIGIT_BITS) + dot(plane)
            })
        };
        (0..self.rows).map(entry).collect()
    }

    /// The entry in row `i` and column `j`.
    pub fn get(&self, i: usize, j: usize) -> Integer {
        let digits = self.row(i)[j..].iter().step_by(self.width).rev();
        digits.fold(Integer::new(), |sum, &x| (sum << DIGIT_BITS) + x as i64)
    }

    /// The digits of column `j`. Columns with equal digits are equal.
    pub fn column_digits(&self, j: usize) -> impl Iterator<Item = f64> {
        self.digits.iter().copied().skip(j).step_by(self.width)
    }

    /// Overwrites column `j`, which may be the first past the width.
    pub fn set_column(&mut self, j: usize, column: &[Integer]) {
        let bits = column.iter().map(Integer::significant_bits).max();
        let planes = ((bits.unwrap_or(0) + 2).div_ceil(DIGIT_BITS) as usize).max(self.planes);
        let width = (j + 1).next_multiple_of(LANES).max(self.width);
        let mut digits = vec![0.0; column.len() * planes * width];
        let extra = column.len() - self.rows;
        let rows = digits.chunks_exact_mut(planes * width);
        for (i, (row, entry)) in rows.zip(column).enumerate() {
            let mut rest = entry.clone();
            for (k, plane) in row.chunks_exact_mut(width).enumerate() {
                if i >= extra && k < self.planes {
                    let old = &self.row(i - extra)[k * self.width..][..self.width];
                    plane[..self.width].copy_from_slice(old);
                }
                plane[j] = take_digit(&mut rest, DIGIT_BITS) as f64;
            }
        }
        *self = Self {
            rows: column.len(),
            width,
            planes,
            digits,
        };
    }
}

/// Removes and returns the lowest balanced digit in base `2^bits`.
fn take_digit(x: &mut Integer, bits: u32) -> i64 {
    let digit = x.to_i64_wrapping() << (64 - bits) >> (64 - bits);
    *x -= digit;
    *x >>= bits;
    digit
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_of_a_matrix_give_fibonacci_numbers() {
        let step = [vec![-1346269.0, 832040.0], vec![832040.0, -514229.0]];
        let mut power = Matrix::units(2, 2, 0);
        (0..10).for_each(|_| power = power.transformed(&step));
        let fibonacci = |n| Integer::from(Integer::fibonacci(n));
        assert_eq!(power.get(0, 0), fibonacci(301));
        assert_eq!(power.get(1, 0), -fibonacci(300));
        assert_eq!(power.apply(&[1, 1])[0], fibonacci(299));
        power.set_column(4, &[7.into(), -fibonacci(400), 0.into()]);
        assert_eq!(power.get(1, 4), -fibonacci(400));
        assert_eq!(power.get(1, 0), fibonacci(301));
    }
}
