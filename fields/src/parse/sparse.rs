//! The arithmetic of the parser: sparse polynomials, with each operation paid for in advance.

use smallvec::{SmallVec, smallvec};

use super::limits::{Budget, ParseLimits, past};
use crate::FieldError;
use crate::coefficient_field::CoefficientField;
use crate::polynomial::dense;
use crate::value::Value;

/// Exponents in increasing order, with their non-zero coefficients.
pub(super) type Terms = SmallVec<[(usize, Value); 1]>;

/// The operations on [`Terms`] over one field.
pub(super) struct Sparse<'a, 'b> {
    pub(super) field: &'a dyn CoefficientField,
    pub(super) budget: &'a mut Budget<'b>,
    one: Value,
}

pub(super) fn degree(a: &Terms) -> usize {
    a.last().map_or(0, |term| term.0)
}

fn check_degree(degree: u128) -> Result<(), FieldError> {
    if degree > ParseLimits::DEGREE as u128 {
        return Err(past(&format!("the degree {degree}"), ParseLimits::DEGREE));
    }
    Ok(())
}

impl<'a, 'b> Sparse<'a, 'b> {
    pub(super) fn new(field: &'a dyn CoefficientField, budget: &'a mut Budget<'b>) -> Self {
        let one = field.one();
        Self { field, budget, one }
    }

    pub(super) fn constant(&self, value: Value) -> Terms {
        if self.field.is_zero(&value) {
            Terms::new()
        } else {
            smallvec![(0, value)]
        }
    }

    pub(super) fn variable(&self) -> Terms {
        smallvec![(1, self.one.clone())]
    }

    pub(super) fn to_dense(&self, a: Terms) -> Vec<Value> {
        let mut values = Vec::with_capacity(degree(&a) + 1);
        for (exponent, value) in a {
            values.resize_with(exponent, || self.field.zero());
            values.push(value);
        }
        values
    }

    fn to_sparse(&self, values: Vec<Value>) -> Terms {
        (values
            .into_iter()
            .enumerate()
            .filter(|(_, c)| !self.field.is_zero(c)))
        .collect()
    }

    pub(super) fn words(&self, value: &Value) -> u64 {
        self.field.size(value) / 64 + 1
    }

    /// The words in all the coefficients, and in the largest.
    fn measure(&self, a: &Terms) -> (u64, u64) {
        (a.iter().map(|term| self.words(&term.1)))
            .fold((0, 0), |(sum, most), w| (sum + w, most.max(w)))
    }

    fn pay_for_cancellation(&mut self, a: &Value, b: &Value) -> Result<(), FieldError> {
        let terms = self.field.cancellation_terms(a, b);
        // Few of these terms appear in practice, so they are limited rather than added up.
        self.budget
            .could_spend(terms.saturating_mul(10 * Budget::WORD))
    }

    pub(super) fn negate(&mut self, a: &mut Terms) -> Result<(), FieldError> {
        for (_, value) in a {
            self.budget.spend(Budget::OPERATION + self.words(value))?;
            *value = self.field.neg(value);
        }
        Ok(())
    }

    pub(super) fn add_to(&mut self, total: &mut Value, value: &Value) -> Result<(), FieldError> {
        let (a, b) = (self.words(total), self.words(value));
        if self.field.is_integral(total) && self.field.is_integral(value) {
            self.budget.spend(a + b)?;
            self.budget.release(a.min(b) - 1);
        } else {
            self.budget.spend(a * b)?;
            self.pay_for_cancellation(total, value)?;
        }
        *total = self.field.add(total, value);
        Ok(())
    }

    /// Appends terms to a sum that is still to be collected. Long coefficients with the same
    /// exponent usually come in a row, and are added at once so that they do not pile up.
    pub(super) fn append(&mut self, sum: &mut Terms, terms: Terms) -> Result<(), FieldError> {
        match (sum.last_mut(), &terms[..]) {
            (Some((top, total)), [(exponent, value)]) if top == exponent => {
                self.add_to(total, value)?
            }
            _ => sum.extend(terms),
        }
        Ok(())
    }

    /// The sum of terms in any order.
    pub(super) fn collect(&mut self, mut terms: Terms) -> Result<Terms, FieldError> {
        if terms.len() < 2 {
            terms.retain(|term| !self.field.is_zero(&term.1));
            return Ok(terms);
        }
        self.budget.spend(Budget::OPERATION * terms.len() as u64)?;
        terms.sort_by_key(|term| term.0);
        let mut sum = Terms::new();
        for (exponent, value) in terms {
            match sum.last_mut() {
                Some((top, total)) if *top == exponent => self.add_to(total, &value)?,
                _ => sum.push((exponent, value)),
            }
        }
        sum.retain(|term| !self.field.is_zero(&term.1));
        Ok(sum)
    }

    pub(super) fn multiply(&mut self, mut a: Terms, mut b: Terms) -> Result<Terms, FieldError> {
        if a.is_empty() || b.is_empty() {
            return Ok(Terms::new());
        }
        let top = degree(&a) + degree(&b);
        check_degree(top as u128)?;
        if a.len() < b.len() || (a.len() == 1 && a[0].1 == self.one && b.len() == 1) {
            std::mem::swap(&mut a, &mut b);
        }
        if let [(shift, value)] = &b[..]
            && *value == self.one
        {
            self.budget.spend(a.len() as u64)?;
            a.iter_mut().for_each(|term| term.0 += shift);
            return Ok(a);
        }
        let pairs = (a.len() * b.len()) as u64;
        let ((all_a, most_a), (all_b, most_b)) = (self.measure(&a), self.measure(&b));
        self.budget.spend(pairs * Budget::OPERATION)?;
        self.budget.spend(all_a.saturating_mul(all_b))?;
        (self.budget).spend(pairs.min(top as u64 + 1) * (most_a + most_b) * Budget::WORD)?;
        if pairs == 1 && all_a.min(all_b) == 1 {
            // A multiple by a word takes the place of the other factor.
            self.budget.release(all_a.max(all_b) - 1);
        }
        for (x, y) in a.iter().flat_map(|x| b.iter().map(move |y| (x, y))) {
            self.pay_for_cancellation(&x.1, &y.1)?;
        }
        if b.len() > 1 && pairs > top as u64 {
            let product = dense::mul(self.field, &self.to_dense(a), &self.to_dense(b));
            return Ok(self.to_sparse(product));
        }
        let field = self.field;
        let row = |(i, x): &(usize, Value), (j, y): &(usize, Value)| (i + j, field.mul(x, y));
        let terms = (b.iter().flat_map(|y| a.iter().map(move |x| row(x, y)))).collect();
        self.collect(terms)
    }

    pub(super) fn power(&mut self, mut base: Terms, exponent: u64) -> Result<Terms, FieldError> {
        check_degree(degree(&base) as u128 * u128::from(exponent))?;
        let Some(top) = exponent.checked_ilog2() else {
            return Ok(self.constant(self.one.clone()));
        };
        if let [(shift, value)] = &mut base[..]
            && *value == self.one
        {
            *shift *= exponent as usize;
            return Ok(base);
        }
        if exponent > ParseLimits::EXPONENT && base.iter().any(|c| self.field.size(&c.1) > 0) {
            return Err(past(
                &format!("the exponent {exponent}"),
                ParseLimits::EXPONENT,
            ));
        }
        if let [(0, value)] = &base[..]
            && self.field.monomial_power(value, 0).is_some()
        {
            self.budget
                .spend((self.words(value) - 1) * exponent * (Budget::WORD + 1))?;
            if let Some(power) = self.field.monomial_power(value, exponent as usize) {
                return Ok(self.constant(power));
            }
        }
        let mut power = base.clone();
        for bit in (0..top).rev() {
            power = self.multiply(power.clone(), power)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(power, base.clone())?;
            }
        }
        Ok(power)
    }

    /// The quotient by a non-zero polynomial, if the division is exact.
    pub(super) fn divide(&mut self, a: Terms, b: Terms) -> Result<Option<Terms>, FieldError> {
        let (shift, leading) = b.last().ok_or(FieldError::DivisionByZero)?;
        let words = self.words(leading);
        self.budget
            .spend(Budget::OPERATION + (50 * words).saturating_mul(words))?;
        let unit = self
            .field
            .inverse(leading)
            .ok_or(FieldError::DivisionByZero)?;
        let (shift, unit) = (*shift, self.constant(unit));
        let mut rest = self.multiply(a, unit.clone())?;
        if shift == 0 {
            return Ok(Some(rest));
        }
        let mut tail = self.multiply(b, unit)?;
        tail.pop();
        self.negate(&mut tail)?;
        let mut quotient = Terms::new();
        while let Some((exponent, value)) = rest.pop() {
            let Some(exponent) = exponent.checked_sub(shift) else {
                return Ok(None);
            };
            rest.extend(self.multiply(tail.clone(), smallvec![(exponent, value.clone())])?);
            rest = self.collect(rest)?;
            quotient.push((exponent, value));
        }
        quotient.reverse();
        Ok(Some(quotient))
    }
}
