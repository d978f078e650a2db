//! The supply of places of a global function field, cheap ones first.

use std::ops::Range;
use std::sync::Arc;

use super::reduction::{self, CycleTypes, Reduction};
use super::scaling::ground;
use super::{IntegralModel, parity};
use crate::finite::GaloisField;
use crate::local::{Model, Place, Splitting};
use crate::{Control, FieldError, Polynomial};

/// How many places are tried before the factors are given a common scale.
const PROBES: usize = 24;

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
/// Frobenius generates it at each place of degree 1.
pub(super) struct FunctionModel {
    integral: Arc<IntegralModel>,
    factors: Vec<Polynomial>,
    /// Entry `i` has the places of degree `i + 1`.
    supplies: Vec<Supply>,
    /// A supply, and its places that are found but not yet tried.
    pending: (usize, Range<usize>),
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
        let mut model = Self {
            integral,
            factors: factors.to_vec(),
            supplies: Vec::new(),
            pending: (0, 0..0),
        };
        model.add_degree();
        model
    }

    fn constants(&self) -> &GaloisField {
        &ground(&self.integral.field).constants
    }

    /// Frobenius lies in the coset of the geometric group that the degree of the place gives, so
    /// all degrees are mixed in: each half as often as the last, and less if it is slow.
    fn add_degree(&mut self) {
        let (k, degree) = (self.constants(), self.supplies.len() + 1);
        let quick = degree == 1 || GaloisField::is_tabulated(&k.prime, k.degree() * degree);
        let stride = (degree as f64).exp2() * if quick { 1.0 } else { 8.0 };
        self.supplies.push(Supply {
            places: None,
            turn: stride,
            stride,
            misses: 0,
        });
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
                self.pending = (index, found);
            }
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
        let digits = order as f64 * self.constants().degree() as f64;
        digits * digits.sqrt() * (1.0 + (degree - 1) as f64 / 8.0)
    }
}

impl Model for FunctionModel {
    fn degree_of(&self, place: &Place) -> Option<u32> {
        Some((place.id >> 48) as u32 + 1)
    }

    /// Linear algebra over GF(p).
    fn recombination_cost(&self, items: f64) -> f64 {
        items.powi(3) / 1000.0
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
        ground(&self.integral.field).parameter.is_none()
    }
}
