//! Sums of many terms with high powers of one generator t of the field.
//!
//! Written out one by one, such terms take quadratic time. So their powers are held back, and put
//! in by halves once the whole sum has been read.

use super::limits::Budget;
use super::sparse::{Sparse, Terms};
use crate::FieldError;
use crate::value::Value;

/// Lower powers are written out at once.
pub(super) const HIGH: u64 = 64;

/// The term `coefficient * t^power * x^exponent`.
pub(super) struct HeldTerm {
    exponent: usize,
    power: usize,
    coefficient: Value,
}

impl Sparse<'_, '_> {
    /// `terms * t^power`.
    pub(super) fn write_out(
        &mut self,
        terms: Terms,
        (t, power): (&Value, u64),
    ) -> Result<Terms, FieldError> {
        let factor = self.power(self.constant(t.clone()), power)?;
        self.multiply(terms, factor)
    }

    /// Multiplies by a power of `t`.
    fn shift(&mut self, value: &mut Value, t: &Value, power: usize) -> Result<(), FieldError> {
        if power == 0 {
            return Ok(());
        }
        if self.field.monomial_power(t, 0).is_none() {
            let product = self
                .write_out(self.constant(value.clone()), (t, power as u64))?
                .pop();
            *value = product.map_or_else(|| self.field.zero(), |term| term.1);
            return Ok(());
        }
        let growth = (self.words(t) - 1) * power as u64;
        (self.budget).spend(Budget::OPERATION + self.words(value) + growth * (Budget::WORD + 1))?;
        if let Some(monomial) = self.field.monomial_power(t, power) {
            *value = self.field.mul(value, &monomial);
        }
        Ok(())
    }

    /// Holds back `terms * t^power` if it is at most one short term, and otherwise returns it.
    pub(super) fn hold(
        &mut self,
        held: &mut Vec<HeldTerm>,
        mut terms: Terms,
        (t, power): (&Value, u64),
    ) -> Result<Terms, FieldError> {
        let is_short = |c: &Value| self.words(c) <= self.words(t);
        if terms.len() > 1 || !terms.iter().all(|(_, c)| is_short(c)) {
            return self.write_out(terms, (t, power));
        }
        held.extend(terms.pop().map(|(exponent, coefficient)| HeldTerm {
            exponent,
            power: power as usize,
            coefficient,
        }));
        Ok(terms)
    }

    /// Appends the terms that were held back to a sum that is still to be collected.
    pub(super) fn restore(
        &mut self,
        sum: &mut Terms,
        mut held: Vec<HeldTerm>,
        t: &Value,
    ) -> Result<(), FieldError> {
        held.sort_by_key(|term| (term.exponent, term.power));
        for run in held.chunk_by(|a, b| a.exponent == b.exponent) {
            let mut total = self.over_lowest(run, t)?;
            self.shift(&mut total, t, run[0].power)?;
            sum.push((run[0].exponent, total));
        }
        Ok(())
    }

    /// The sum of the coefficients times their powers of `t`, divided by the first of those powers.
    fn over_lowest(&mut self, run: &[HeldTerm], t: &Value) -> Result<Value, FieldError> {
        if let [only] = run {
            return Ok(only.coefficient.clone());
        }
        let (low, high) = run.split_at(run.len() / 2);
        let mut total = self.over_lowest(high, t)?;
        self.shift(&mut total, t, high[0].power - low[0].power)?;
        let lower = self.over_lowest(low, t)?;
        self.add_to(&mut total, &lower)?;
        Ok(total)
    }
}
