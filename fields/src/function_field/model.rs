//! The supply of places of a global function field, cheap ones first.

use std::ops::Range;
use std::sync::Arc;

use super::reduction::{self, CycleTypes, Reduction};
use super::{IntegralModel, parity};
use crate::finite::GaloisField;
use crate::local::{Model, Place, Splitting};
use crate::{Control, FieldError, Polynomial};

/// How many places are tried before the factors are given a common scale.
const PROBES: usize = 24;

/// On a curve of degree m, at least about one prime in m has a place of its own degree above it,
/// unless the field of constants forbids that. So this many times m misses in a row point to one.
const PATIENCE: usize = 8;

/// A coefficient of a higher degree in t is long.
const LONG_DEGREE: usize = 150;

/// The places of one degree.
struct Supply {
    /// Made when first needed.
    places: Option<Box<dyn Reduction>>,
    /// The supply with the least turn goes next; infinite once it is used up.
    turn: f64,
    /// What one prime adds to the turn.
    stride: f64,
    /// How many primes in a row had no place above them.
    misses: u32,
}

/// The model over `GF(q)(t)` and its finite separable extensions.
///
/// It serves GF(q) too: a constant polynomial has the same group over `GF(q)(t)`, and there
/// Frobenius generates it at each place of degree 1. A constant model uses only one such place.
pub(super) struct FunctionModel {
    integral: Arc<IntegralModel>,
    factors: Vec<Polynomial>,
    /// Entry `i` has the places of degree `i + 1`.
    supplies: Vec<Supply>,
    /// A supply, and its places that are found but not yet tried.
    pending: (usize, Range<usize>),
    /// Only degrees that this divides are tried.
    period: usize,
    /// How many primes in a row, of whatever degree, had no place above them.
    misses: usize,
    /// Whether there is no curve, and all coefficients lie in GF(q).
    is_constant: bool,
    is_long: bool,
}

impl FunctionModel {
    pub(super) fn new(factors: &[Polynomial], control: &Control) -> Result<Self, FieldError> {
        let integral = Arc::new(IntegralModel::new(factors, false, control)?);
        if (integral.factors.iter()).all(|f| f.scale == integral.factors[0].scale) {
            return Ok(Self::from_integral(integral, factors));
        }
        // One good place shows that the different scales keep the roots apart.
        let mut probe = Self::from_integral(integral.clone(), factors);
        for _ in 0..PROBES {
            if probe.next_place(control)?.is_some() {
                return Ok(Self::from_integral(integral, factors));
            }
        }
        let integral = Arc::new(IntegralModel::new(factors, true, control)?);
        Ok(Self::from_integral(integral, factors))
    }

    fn from_integral(integral: Arc<IntegralModel>, factors: &[Polynomial]) -> Self {
        let width = integral.constants().width();
        let is_constant = integral.curve.is_none()
            && (integral.factors.iter().flat_map(|f| &f.coefficients))
                .all(|c| c[0].words.len() <= width);
        let is_long = (integral
            .factors
            .iter()
            .flat_map(|f| &f.coefficients)
            .flatten())
        .any(|c| c.words.len() > LONG_DEGREE * width);
        let mut model = Self {
            integral,
            factors: factors.to_vec(),
            supplies: Vec::new(),
            pending: (0, 0..0),
            period: 1,
            misses: 0,
            is_constant,
            is_long,
        };
        model.add_degree();
        model
    }

    /// Frobenius lies in the coset of the geometric group that the degree of the place gives, so
    /// all degrees are mixed in: each half as often as the last, and less if it is slow.
    fn stride(&self, degree: usize) -> f64 {
        if !degree.is_multiple_of(self.period) {
            return f64::INFINITY;
        }
        let (k, rank) = (self.integral.constants(), degree / self.period);
        let quick = rank == 1 || GaloisField::is_tabulated(&k.prime, k.degree() * degree);
        (rank as f64).exp2() * if quick { 1.0 } else { 8.0 }
    }

    /// Adds the supplies up to the next multiple of the period.
    fn add_degree(&mut self) {
        let first = self.supplies.len() + 1;
        for degree in first..=first.next_multiple_of(self.period) {
            let stride = self.stride(degree);
            self.supplies.push(Supply {
                places: None,
                turn: stride,
                stride,
                misses: 0,
            });
        }
    }

    /// Keeps to the degrees that the field of constants seems to allow. The period is a multiple
    /// of its degree in any case, so places remain.
    fn follow_constants(&mut self) {
        let supplies = (0..self.supplies.len()).filter_map(|i| self.places(i));
        let period = supplies.map(Reduction::period).fold(0, num_integer::gcd);
        if period != 0 && period != self.period {
            self.period = period;
            for index in 0..self.supplies.len() {
                let stride = self.stride(index + 1);
                let supply = &mut self.supplies[index];
                (supply.turn, supply.stride) = (stride, stride);
            }
            self.add_degree();
        }
    }

    /// Finds the places above one more prime, of the degree whose turn it is.
    fn advance(&mut self, control: &Control) -> Result<(), FieldError> {
        let turn = |i: &usize| self.supplies[*i].turn;
        let next = (0..self.supplies.len()).min_by(|i, j| turn(i).total_cmp(&turn(j)));
        let index = next.unwrap_or(0);
        if index + 1 == self.supplies.len() {
            self.add_degree();
        }
        let supply = &mut self.supplies[index];
        let places = match &mut supply.places {
            Some(places) => places,
            empty => empty.insert(reduction::new(&self.integral, index + 1, control)?),
        };
        match places.advance(control)? {
            None => supply.turn = f64::INFINITY,
            Some(found) => {
                // With a larger field of constants some degrees have no places: give way.
                supply.misses = if found.is_empty() {
                    supply.misses + 1
                } else {
                    0
                };
                supply.turn += supply.stride * f64::from(1 + supply.misses / 4);
                self.misses = if found.is_empty() { self.misses + 1 } else { 0 };
                self.pending = (index, found);
            }
        }
        if (self.integral.curve.as_ref())
            .is_some_and(|curve| self.misses >= PATIENCE * (curve.equation.len() - 1))
        {
            self.follow_constants();
        }
        Ok(())
    }

    fn places(&self, supply: usize) -> Option<&dyn Reduction> {
        self.supplies.get(supply)?.places.as_deref()
    }

    /// A place of degree `d` gains `d` in accuracy with each term, and the terms are `d` times as
    /// long; so for long series the degree cancels, and the order of Frobenius is left.
    fn cost(&self, degree: usize, cycles: &CycleTypes) -> f64 {
        let order = cycles.iter().flatten().fold(1u64, |order, &length| {
            (order / num_integer::gcd(order, length.into())).saturating_mul(length.into())
        });
        let digits = order as f64 * self.integral.constants().degree() as f64;
        // Recognising a long polynomial in t is free at a place of degree 1, and dear at others.
        let penalty = if self.is_long { 1.0 } else { 1.0 / 3.0 };
        digits * digits.sqrt() * (1.0 + (degree - 1) as f64 * penalty)
    }
}

impl Model for FunctionModel {
    fn degree_of(&self, place: &Place) -> Option<u32> {
        Some((place.id >> 48) as u32 + 1)
    }

    fn has_long_coefficients(&self) -> bool {
        self.is_long
    }

    /// Linear algebra over GF(p).
    fn recombination_cost(&self, items: f64) -> f64 {
        items.powi(3) / 200.0
    }

    fn next_place(&mut self, control: &Control) -> Result<Option<Place>, FieldError> {
        if self.frobenius_generates() && self.places(0).is_some() {
            self.pending = (0, 0..1);
        }
        let number = loop {
            control.check()?;
            match self.pending.1.next() {
                Some(number) => break number,
                None => self.advance(control)?,
            }
        };
        let supply = self.pending.0;
        let cycles = self
            .places(supply)
            .map(|places| places.cycles(number, control));
        Ok(cycles.transpose()?.flatten().map(|cycles| Place {
            id: (supply as u64) << 48 | number as u64,
            cost: self.cost(supply + 1, &cycles),
            cycles,
        }))
    }

    fn splitting(
        &self,
        place: &Place,
        control: &Control,
    ) -> Result<Option<Arc<dyn Splitting>>, FieldError> {
        let (supply, number) = (place.id >> 48, place.id % (1 << 48));
        let Some(places) = self.places(supply as usize) else {
            return Ok(None);
        };
        let roots = places.roots(number as usize, control)?;
        (roots.map(|roots| super::splitting::new(self.integral.clone(), roots, control)))
            .transpose()
    }

    fn is_even(&self, factor: usize, control: &Control) -> Result<Option<bool>, FieldError> {
        match self.factors.get(factor) {
            Some(f) if self.integral.curve.is_none() => parity::is_even(f, control),
            _ => Ok(None),
        }
    }

    fn frobenius_generates(&self) -> bool {
        self.is_constant
    }
}
