//! Van Hoeij's knapsack (2002), fed gradually (van Hoeij and Novocin, 2010).

use rug::Integer;

use super::column::{Column, Reader};
use super::matrix::Matrix;
use super::reduction::reduce;
use super::triangle::Triangle;
use crate::{Control, FieldError};

/// The first step; double precision bears little more.
const STEP: u32 = 28;
/// So many bits without news from a column mean that it has no more to say.
const QUIET: u32 = 20;
/// Reduction in double precision mostly stalls at half this rank.
const LARGEST_RANK: usize = 512;
/// Squares of lengths up to this many bits stay in the range of floating point.
const LARGEST_HEIGHT: u32 = 800;

/// How the feeding of a column ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fed {
    /// The whole lattice satisfies the condition, as far as can be seen.
    Satisfied,
    /// The bits ran out first.
    Exhausted,
    /// The lattice is too skew for double precision; it still holds every solution.
    Stalled,
}

/// A lattice that provably contains all solutions of the columns fed so far.
///
/// A solution is a vector of choices, each 0 or 1, followed by integer coefficients of Euclidean
/// length at most `2^height`. A vector of the lattice also holds, for each column, the distance of
/// its sum from a multiple of the modulus, in units of the last bit read.
///
/// Lengths measure `r` choices from their sum over `r + 1`, nearly their mean. That halves the
/// longest solution, and so saves a bit in every dimension.
pub(crate) struct Knapsack {
    choice_count: usize,
    coefficient_count: usize,
    height: i32,
    choices: Matrix,
    coefficients: Matrix,
    distances: Matrix,
    columns: usize,
    factor: Triangle,
    /// The bits fed before each reduction; fewer after each failure.
    step: u32,
    stalled: bool,
}

impl Knapsack {
    /// `None` without choices, or past the limits of double precision.
    pub fn new(choices: usize, coefficients: usize, height: u32) -> Option<Self> {
        let rank = choices + coefficients;
        if choices == 0 || rank > LARGEST_RANK || height > LARGEST_HEIGHT {
            return None;
        }
        let mut knapsack = Self {
            choice_count: choices,
            coefficient_count: coefficients,
            height: height as i32,
            choices: Matrix::units(rank, choices, coefficients),
            coefficients: Matrix::units(rank, coefficients, 0),
            distances: Matrix::units(rank, 0, 0),
            columns: 0,
            factor: Triangle::zero(0),
            step: STEP,
            stalled: false,
        };
        knapsack.prune(rank).then_some(knapsack)
    }

    pub fn rank(&self) -> usize {
        self.factor.size
    }

    /// Numbers the choices in order of appearance, alike if they agree in every solution.
    pub fn classes(&self) -> Vec<usize> {
        let mut leaders: Vec<usize> = Vec::new();
        let column = |j| self.choices.column_digits(j);
        let class = |j| {
            let known = leaders.iter().position(|&k| column(k).eq(column(j)));
            known.unwrap_or_else(|| {
                leaders.push(j);
                leaders.len() - 1
            })
        };
        (0..self.choice_count).map(class).collect()
    }

    /// The choices and the coefficients of each vector in the basis.
    pub fn basis(&self) -> Vec<(Vec<Integer>, Vec<Integer>)> {
        let row = |matrix: &Matrix, i, count| (0..count).map(|j| matrix.get(i, j)).collect();
        let vector = |i| {
            let choices = row(&self.choices, i, self.choice_count);
            (choices, row(&self.coefficients, i, self.coefficient_count))
        };
        (0..self.rank()).map(vector).collect()
    }

    /// The weight of a coefficient; a choice weighs `2^height` times as much. This centres all
    /// lengths in the range of floating point.
    fn unit(&self) -> f64 {
        2f64.powi(-self.height / 2)
    }

    /// The weight of a distance: small enough that rounding adds little to a solution's length.
    fn distance_weight(&self) -> f64 {
        self.unit() / (self.choice_count + self.coefficient_count).next_power_of_two() as f64
    }

    /// Bounds the length of a solution.
    fn radius(&self) -> f64 {
        let (choices, coefficients) = (self.choice_count as f64, self.coefficient_count as f64);
        let largest = 2f64.powi(self.height);
        // Each unknown contributes half a unit of rounding, and the noise another half.
        let distance = (choices + coefficients.sqrt() * largest + 1.0) / 2.0;
        // With k ones, the centred choices have the square k - k^2 (r + 2) / (r + 1)^2.
        let square = ((choices + 1.0) / 4.0 + coefficients.min(1.0))
            * (largest * self.unit()).powi(2)
            + self.columns as f64 * (distance * self.distance_weight()).powi(2);
        square.sqrt() * (1.0 + 1e-9)
    }

    /// Orthogonalises afresh, and drops the last vectors while no solution can involve them.
    fn prune(&mut self, rank: usize) -> bool {
        // Centring must be exact, since it may cancel.
        if self.choices.bits() + LARGEST_RANK.ilog2() + 2 > f64::MANTISSA_DIGITS {
            return false;
        }
        let width = self.choices.width() + self.coefficients.width() + self.distances.width();
        let mut basis = vec![0.0; rank * width];
        let parts = (self.choice_count + 1) as f64;
        let weight = self.unit() * 2f64.powi(self.height) / parts;
        for (i, row) in basis.chunks_exact_mut(width).enumerate() {
            let (choices, rest) = row.split_at_mut(self.choices.width());
            let (coefficients, distances) = rest.split_at_mut(self.coefficients.width());
            self.choices.write_row(i, 1.0, choices);
            let sum: f64 = choices.iter().sum();
            (choices[..self.choice_count].iter_mut())
                .for_each(|x| *x = (*x * parts - sum) * weight);
            self.coefficients.write_row(i, self.unit(), coefficients);
            self.distances
                .write_row(i, self.distance_weight(), distances);
        }
        let Some(factor) = Triangle::pruned(&basis, width, self.radius()) else {
            return false;
        };
        let rank = factor.size;
        self.factor = factor;
        for matrix in [
            &mut self.choices,
            &mut self.coefficients,
            &mut self.distances,
        ] {
            matrix.truncate(rank);
        }
        true
    }

    /// The distances once `bits` more of the column are read.
    fn advance(&self, distances: &[Integer], reader: &Reader, bits: u32) -> Vec<Integer> {
        let digits = reader.digits(bits);
        let (first, second) = digits.split_at(self.choice_count);
        let mut result = self.choices.apply(first);
        if !second.is_empty() {
            let terms = self.coefficients.apply(second);
            result.iter_mut().zip(terms).for_each(|(x, y)| *x += y);
        }
        (result.iter_mut().zip(distances)).for_each(|(x, y)| *x += Integer::from(y << bits));
        result
    }

    /// Makes `distances` the column `slot` and reduces. False, with nothing changed, if the
    /// precision gives out during the reduction.
    fn absorb(
        &mut self,
        distances: &[Integer],
        slot: usize,
        control: &Control,
    ) -> Result<bool, FieldError> {
        let weight = self.distance_weight();
        let column = distances.iter().map(|x| x.to_f64() * weight).collect();
        let fits = |row: &Vec<f64>| {
            row.iter().map(|x| x.abs()).sum::<f64>() <= Matrix::LARGEST_COMBINATION
        };
        let transformation = reduce(self.factor.with_column(column), control)?;
        let Some(transformation) = transformation.filter(|rows| rows.iter().all(fits)) else {
            return Ok(false);
        };
        self.distances.set_column(slot, distances);
        self.columns = slot + 1;
        for matrix in [
            &mut self.choices,
            &mut self.coefficients,
            &mut self.distances,
        ] {
            *matrix = matrix.transformed(&transformation);
        }
        self.stalled = !self.prune(transformation.len());
        Ok(true)
    }

    /// Cuts the lattice down by one condition, whose residues are those of the choices and then
    /// those of the coefficients.
    pub fn feed(&mut self, column: &Column, control: &Control) -> Result<Fed, FieldError> {
        let mut reader = Reader::new(column);
        let slot = self.columns;
        let mut distances = vec![Integer::new(); self.rank()];
        let mut quiet = 0;
        while !self.stalled && quiet < QUIET {
            control.check()?;
            let bits = self.step.min(reader.length - reader.position);
            if bits == 0 {
                return Ok(Fed::Exhausted);
            }
            let mut next = self.advance(&distances, &reader, bits);
            let end = reader.position + bits;
            let is_new = self.columns == slot;
            if is_new {
                // Until the column joins the lattice, multiples of the modulus come off by hand.
                next.iter_mut().for_each(|x| x.keep_signed_bits_mut(end));
            }
            let weight = self.distance_weight();
            let is_small =
                |(i, x): (usize, &Integer)| x.to_f64().abs() * weight <= self.factor.norm(i);
            if next.iter().enumerate().all(is_small) {
                // Below this many bits, any distance looks small.
                let longest = (0..self.rank())
                    .map(|i| self.factor.norm(i))
                    .fold(0.0, f64::max);
                let blind = (longest / weight).log2().ceil() as u32;
                quiet += if is_new {
                    bits.min(end.saturating_sub(blind))
                } else {
                    bits
                };
                distances = next;
            } else {
                if is_new {
                    next.insert(0, Integer::from(1) << end);
                }
                if !self.absorb(&next, slot, control)? {
                    self.step -= 4;
                    self.stalled = self.step == 0;
                    continue;
                }
                quiet = 0;
                distances = (0..self.rank())
                    .map(|i| self.distances.get(i, slot))
                    .collect();
            }
            reader.position = end;
        }
        Ok(if self.stalled {
            Fed::Stalled
        } else {
            Fed::Satisfied
        })
    }
}
