//! Polynomials with their denominators cleared, and their monic integral models.

use super::divisors::too_large;
use super::field::{Fraction, Parametric};
use super::order::Order;
use super::terms::{ParameterRing, Terms, total_degree};
use crate::coefficient_field::CoefficientField;
use crate::number_field::integral_scale;
use crate::{Control, FieldError, Polynomial};

/// No model has a higher degree in the parameters.
const LARGEST_DEGREE: u64 = 1 << 20;

/// A non-constant polynomial over `Z[A][t1, ..., tm]`, from the constant term up.
pub(super) struct Cleared(pub(super) Vec<Terms>);

/// A monic polynomial over `Z[A][t1, ..., tm]`, whose roots are `scale` times those of another.
#[derive(Clone)]
pub(super) struct Monic {
    pub(super) rows: Vec<Terms>,
    pub(super) scale: Terms,
}

impl Cleared {
    pub(super) fn new(
        field: &Parametric,
        order: &Order,
        f: &Polynomial,
    ) -> Result<Self, FieldError> {
        let mut rows = field.clear_denominators(f.compact_multiple());
        if rows.iter().any(|row| total_degree(row) > LARGEST_DEGREE) {
            return Err(too_large());
        }
        let denominator = order.denominator(&rows);
        if denominator != 1 {
            let denominator = field.ring.k().integer(&denominator);
            rows.iter_mut()
                .for_each(|row| *row = field.ring.scale(row, &denominator));
        }
        Ok(Self(rows))
    }

    pub(super) fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub(super) fn leading(&self) -> &Terms {
        &self.0[self.degree()]
    }

    pub(super) fn derivative(&self, ring: &ParameterRing) -> Vec<Terms> {
        (1..self.0.len())
            .map(|i| ring.scale(&self.0[i], &ring.k().integer(&i.into())))
            .collect()
    }

    /// The leading coefficient always serves as the scale; one of lower degree is preferred.
    pub(super) fn monic(
        &self,
        field: &Parametric,
        order: &Order,
        control: &Control,
    ) -> Result<Monic, FieldError> {
        let (ring, n) = (&field.ring, self.degree());
        let degree = total_degree(self.leading());
        if degree > 1 {
            let monic = self.least_monic(field, control)?;
            if total_degree(&monic.scale) < degree {
                let denominator = order.denominator(&monic.rows);
                let denominator = ring.constant(ring.k().integer(&denominator));
                return (monic.rescaled(ring, &denominator, control)?).shrunk(ring, order, control);
            }
        }
        if degree * n as u64 > LARGEST_DEGREE {
            return Err(too_large());
        }
        let scale = self.leading().clone();
        let lower = Monic {
            rows: self.0[..n].to_vec(),
            scale: ring.one(),
        };
        let mut rows = lower.rescaled(ring, &scale, control)?.rows;
        rows.push(ring.one());
        Monic { rows, scale }.shrunk(ring, order, control)
    }

    /// The monic polynomial over `K[t1, ..., tm]` whose scale has least degree.
    fn least_monic(&self, field: &Parametric, control: &Control) -> Result<Monic, FieldError> {
        let ring = &field.ring;
        let mut values: Vec<_> = self
            .0
            .iter()
            .map(|row| field.quotient(row, self.leading()))
            .collect();
        let mut scale = ring.one();
        while let Some(denominator) = values
            .iter()
            .find_map(|c| c.payload::<Fraction>().denominator.as_ref())
        {
            // A squarefree non-constant part of the denominator, all of which the scale still needs.
            let derivative = (0..ring.variables)
                .map(|i| ring.derivative(denominator, i))
                .find(|d| !d.is_empty());
            let part = ring
                .cancel(denominator, &derivative.ok_or_else(too_large)?)
                .0;
            scale = ring.mul(&scale, &part);
            let (step, mut power) = (field.integral(part), field.one());
            for value in values.iter_mut().rev().skip(1) {
                control.check()?;
                power = field.mul(&power, &step);
                *value = field.mul(value, &power);
            }
        }
        let rows = values
            .iter()
            .map(|c| c.payload::<Fraction>().numerator.clone())
            .collect();
        Ok(Monic { rows, scale })
    }
}

impl Monic {
    /// Divides the roots by an integer whose i-th power divides the coefficient of `x^(n-i)`.
    fn shrunk(
        self,
        ring: &ParameterRing,
        order: &Order,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let contents: Vec<_> = self.rows.iter().map(|row| order.content(row)).collect();
        // With two roots or more, a prime that divides them all is bad anyway.
        let scale = integral_scale(&[&contents], contents.len() > 2, control)?;
        let k = ring.k();
        match k.inverse(&k.integer(scale.denom())) {
            Some(factor) => self.rescaled(ring, &ring.constant(factor), control),
            None => Ok(self),
        }
    }

    /// The model whose roots are a non-zero `factor` times these.
    pub(super) fn rescaled(
        mut self,
        ring: &ParameterRing,
        factor: &Terms,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let mut power = ring.one();
        if *factor != power {
            for row in self.rows.iter_mut().rev().skip(1) {
                control.check()?;
                power = ring.mul(&power, factor);
                *row = ring.mul(row, &power);
            }
            self.scale = ring.mul(&self.scale, factor);
        }
        Ok(self)
    }
}
