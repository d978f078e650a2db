//! Recognising the bounded integers of an algebraic function field.
//!
//! `M'(A)` times an integer lies in `GF(q)[t][A]`, however singular the model, and its monomials
//! have bounded weight ([`Degrees::limit`]). So the integers lie in the span of the series
//! `t^i A^j / M'(A)`, which we put in echelon form in order of weight; the rows up to each weight
//! then span that weight's space. A row is t times an earlier *reduced* row, with its pivot at the
//! lowest term, so that few eliminations are left to do, as in the order bases of Beckermann and
//! Labahn (1994).

use std::sync::{Arc, PoisonError, RwLock};

use super::completion::{Completion, evaluate};
use super::degrees::Degrees;
use super::integers::{Integers, Syndrome};
use crate::local::{Bound, Ring};
use crate::series::{Echelon, SeriesRing, is_zero, with_words};
use crate::{Control, FieldError};

/// A basis with fewer rows is built too quickly to need a deadline.
const QUICK_ROWS: f64 = 1000.0;

pub(super) struct EquationOrder {
    pub completion: Arc<Completion>,
    pub degrees: Degrees,
    pub ring: SeriesRing,
    /// A.
    pub generator: Vec<u64>,
    /// `M'(A)`.
    pub different: Vec<u64>,
    pub bases: RwLock<Vec<Arc<Basis>>>,
}

/// The span of the monomials up to a weight.
pub(super) struct Basis {
    limit: u64,
    ring: SeriesRing,
    /// A row is a series, and then the digits of its monomials, by power of t and then of A.
    echelon: Echelon,
    weights: Vec<u64>,
    row_words: usize,
}

impl Basis {
    /// Subtracts from the series at the start of `vector` its part of weight up to `limit`.
    fn reduce(&self, limit: u64, vector: &mut [u64]) {
        self.echelon.reduce_by(
            self.weights.partition_point(|&weight| weight <= limit),
            vector,
        );
    }
}

impl EquationOrder {
    fn build(&self, limit: u64, terms: usize, control: &Control) -> Result<Basis, FieldError> {
        let (ring, degrees, prime) = (self.ring.with_terms(terms), self.degrees, self.ring.prime());
        let (width, digits) = (ring.width(), self.completion.constant_degree());
        let step = degrees.rank * digits;
        // Every row takes a pivot, so no chain of multiples by t outlasts the digits of a series.
        let powers = (limit / degrees.t + 1).min((terms * ring.degree() + 1) as u64) as usize;
        let row_words = width + prime.words(powers * step);
        let constants = &self.completion.constants;
        let w = constants
            .up
            .image(&ring, &ring.constant(&constants.field.generator()));
        let (t, a) = (
            ring.variable_plus(&self.completion.t0),
            ring.resized(&self.ring, &self.generator),
        );
        let mut power = ring.inverse(&ring.resized(&self.ring, &self.different));
        // The next row of each chain, with its weight.
        let mut chains = Vec::new();
        for j in 0..degrees.rank {
            let mut series = power.clone();
            for c in 0..digits {
                let mut row = series.clone();
                row.resize(row_words, 0);
                prime.set(&mut row[width..], j * digits + c, &prime.digit(1));
                chains.push((j as u64 * degrees.a, row));
                series = ring.product(&series, &w);
            }
            power = ring.product(&power, &a);
        }
        let (mut echelon, mut weights) = (Echelon::new(prime), Vec::new());
        while let Some(index) = (0..chains.len())
            .min_by_key(|&i| chains[i].0)
            .filter(|&i| chains[i].0 <= limit)
        {
            control.check()?;
            let (weight, row) = &mut chains[index];
            echelon.reduce(row);
            let Some(pivot) = ring.lowest_position(&row[..width]) else {
                *weight = u64::MAX;
                continue;
            };
            let mut next = vec![0; row_words];
            ring.mul(&mut next[..width], &row[..width], &t);
            prime.copy(
                &mut next[width..],
                step,
                &row[width..],
                0,
                (powers - 1) * step,
            );
            echelon.push(pivot, std::mem::replace(row, next));
            weights.push(*weight);
            *weight += degrees.t;
        }
        Ok(Basis {
            limit,
            ring,
            echelon,
            weights,
            row_words,
        })
    }

    /// A basis up to at least `limit`, with all the terms or else enough to tell its elements apart.
    fn basis(&self, limit: u64, control: &Control) -> Result<Arc<Basis>, FieldError> {
        let fits =
            |basis: &&Arc<Basis>| (limit..=limit.saturating_mul(2).max(64)).contains(&basis.limit);
        if let Some(basis) = self
            .bases
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .iter()
            .find(fits)
        {
            return Ok(basis.clone());
        }
        let limit = limit + limit / 4;
        // The norm of an element that is not zero has at most this degree.
        let norm = (limit / self.degrees.t + 1).saturating_mul(self.degrees.rank as u64) as f64;
        let terms =
            (norm + 24.0 / self.completion.constant_bits()) / self.completion.degree() as f64;
        let basis = Arc::new(self.build(
            limit,
            self.ring.terms().min((terms + 1.0) as usize),
            control,
        )?);
        self.bases
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .push(basis.clone());
        Ok(basis)
    }

    fn solve(&self, basis: &Basis, value: &[u64], limit: u64) -> Option<Vec<Vec<u64>>> {
        let (prime, width) = (self.ring.prime(), basis.ring.width());
        let (rank, digits) = (self.degrees.rank, self.completion.constant_degree());
        let mut row = basis.ring.resized(&self.ring, value);
        row.resize(basis.row_words, 0);
        basis.reduce(limit, &mut row);
        let (rest, monomials) = row.split_at(width);
        if !is_zero(rest) {
            return None;
        }
        let powers = (prime.capacity(monomials.len()) / (rank * digits))
            .min((limit / self.degrees.t + 1) as usize);
        let coordinate = |j| -> Vec<u64> {
            let positions =
                (0..powers).flat_map(|i| (0..digits).map(move |c| (i * rank + j) * digits + c));
            positions
                .flat_map(|at| prime.neg(&prime.get(monomials, at)))
                .collect()
        };
        let coordinates: Vec<_> = (0..rank).map(coordinate).collect();
        if basis.ring.terms() < self.ring.terms() {
            let expansions: Vec<_> = coordinates
                .iter()
                .map(|c| self.completion.expand(c))
                .collect();
            if evaluate(&self.ring, &expansions, &self.generator)
                != self.ring.product(value, &self.different)
            {
                return None;
            }
        }
        Some(coordinates)
    }
}

impl Integers for EquationOrder {
    fn contains(&self, value: &[u64], bound: Bound) -> bool {
        let limit = self.degrees.limit(bound);
        self.basis(limit, &Control::default()).is_ok_and(|basis| {
            let spanned = with_words(basis.ring.width(), |rest| {
                rest.fill(0);
                basis
                    .ring
                    .copy_terms(rest, 0, (&self.ring, value), 0..self.ring.terms());
                basis.reduce(limit, rest);
                is_zero(rest)
            });
            spanned
                && (basis.ring.terms() == self.ring.terms()
                    || self.solve(&basis, value, limit).is_some())
        })
    }

    fn coordinates(&self, value: &[u64], bound: Bound) -> Option<Vec<Vec<u64>>> {
        let limit = self.degrees.limit(bound);
        self.solve(&*self.basis(limit, &Control::default()).ok()?, value, limit)
    }

    fn syndrome(
        &self,
        bound: Bound,
        _: usize,
        control: &Control,
    ) -> Result<Syndrome<'_>, FieldError> {
        let (ring, prime) = (&self.ring, self.ring.prime());
        let basis = self.build(self.degrees.limit(bound), ring.terms(), control)?;
        let mut is_pivot = vec![false; prime.capacity(ring.width())];
        basis
            .echelon
            .pivots()
            .for_each(|pivot| is_pivot[pivot] = true);
        let positions =
            (0..ring.terms()).flat_map(|n| (0..ring.degree()).map(move |i| ring.position(i, n)));
        let free: Vec<usize> = positions.filter(|&at| !is_pivot[at]).collect();
        let length = free.len();
        let map = move |value: &[u64]| {
            let (mut rest, mut syndrome) = (value.to_vec(), vec![0; prime.words(length)]);
            basis.echelon.reduce(&mut rest);
            (free.iter().enumerate())
                .for_each(|(i, &at)| prime.set(&mut syndrome, i, &prime.get(&rest, at)));
            syndrome
        };
        Ok(Syndrome {
            length,
            map: Box::new(map),
        })
    }

    fn prepare(&self, bound: Bound, control: &Control) -> Result<(), FieldError> {
        let limit = self.degrees.limit(bound);
        if self.degrees.monomials(limit) * self.completion.constant_degree() as f64 > QUICK_ROWS {
            self.basis(limit, control)?;
        }
        Ok(())
    }
}
