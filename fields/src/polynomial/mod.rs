//! Polynomials in one variable over a coefficient field.

pub(crate) mod dense;
mod factor;
pub(crate) mod format;
mod operators;
mod recombine;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

pub use factor::Factor;

use crate::value::Value;
use crate::{Control, Element, Field, FieldError};

/// A polynomial in one variable over a [`Field`]. It prints as text that parses back.
///
/// It remembers the name of its variable, which equality ignores. For operands in different
/// fields, see [`Field::check`].
///
/// ```
/// use galois_fields::{Control, Field};
///
/// let q = Field::rationals();
/// let f = q.variable().pow(3) - q.integer(2);
/// assert_eq!(f, q.parse("x^3 - 2")?);
/// assert_eq!(f.discriminant(&Control::default())?, q.integer(-108));
/// # Ok::<(), galois_fields::FieldError>(())
/// ```
#[derive(Clone)]
pub struct Polynomial {
    field: Field,
    values: Vec<Value>,
    /// `None` stands for `x`, or for the first of its substitutes that the field leaves free.
    variable: Option<Arc<str>>,
    /// What this was made monic from; see [`Polynomial::compact_multiple`].
    multiple: Option<Arc<[Value]>>,
}

impl Polynomial {
    /// The values must be the field's own; there may be zeros on top.
    pub(crate) fn from_values(field: &Field, mut values: Vec<Value>) -> Self {
        dense::trim(field.arithmetic(), &mut values);
        Self {
            field: field.clone(),
            values,
            variable: None,
            multiple: None,
        }
    }

    /// Another polynomial in the same variable over the same field.
    pub(crate) fn with_values(&self, values: Vec<Value>) -> Self {
        Self {
            variable: self.variable.clone(),
            ..Self::from_values(&self.field, values)
        }
    }

    /// The name must be one that the field leaves free.
    pub(crate) fn named(mut self, variable: Option<&str>) -> Self {
        self.variable = variable.map(Arc::from);
        self
    }

    /// The coefficients of a non-zero multiple: those from before [`Polynomial::monic`]. Dividing
    /// by an element of an extension of degree `d` makes them about `d` times longer, so integral
    /// models are better built from these.
    pub(crate) fn compact_multiple(&self) -> &[Value] {
        self.multiple.as_deref().unwrap_or(&self.values)
    }

    /// The result of mixing fields.
    pub(crate) fn undefined(mixed: &Field) -> Self {
        mixed.zero().into()
    }

    /// The coefficients from the constant term up, with no zero on top.
    pub(crate) fn values(&self) -> &[Value] {
        &self.values
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The degree; it is 0 for every constant, zero included.
    pub fn degree(&self) -> usize {
        self.values.len().saturating_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.values.is_empty()
    }

    /// The coefficient of this power of the variable.
    pub fn coefficient(&self, power: usize) -> Element {
        (self.values.get(power))
            .map_or_else(|| self.field.zero(), |c| self.field.element(c.clone()))
    }

    /// The coefficients from the constant term up; none for the zero polynomial.
    pub fn coefficients(&self) -> Vec<Element> {
        (0..self.values.len())
            .map(|i| self.coefficient(i))
            .collect()
    }

    /// The coefficient of the highest power.
    pub fn leading_coefficient(&self) -> Element {
        self.coefficient(self.degree())
    }

    /// The name of the variable.
    pub fn variable_name(&self) -> &str {
        self.variable.as_deref().unwrap_or_else(|| {
            let bound = self.field.generator_names();
            const LETTERS: &str = "xyzXYZTuvwabcdefghijklmnopqrst";
            ((0..LETTERS.len()).map(|i| &LETTERS[i..=i]))
                .find(|letter| !bound.iter().any(|name| name == letter))
                .unwrap_or("x")
        })
    }

    /// The same polynomial in a variable of this name, which the field must not bind.
    pub fn with_variable(mut self, name: &str) -> Result<Self, FieldError> {
        crate::parse::check_new_name(&self.field, name)?;
        self.variable = Some(name.into());
        Ok(self)
    }

    /// A power; the zeroth is 1.
    pub fn pow(&self, exponent: u32) -> Self {
        let Some(top) = exponent.checked_ilog2() else {
            return self.with_values(vec![self.field.arithmetic().one()]);
        };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 {
                square * self
            } else {
                square
            }
        })
    }

    /// The value at a point.
    pub fn evaluate(&self, point: &Element) -> Element {
        if self.field != *point.field() {
            return self.field.join(point.field()).zero();
        }
        let value = dense::evaluate(self.field.arithmetic(), &self.values, point.value());
        self.field.element(value)
    }

    /// The result of putting `inner` in place of the variable.
    pub fn compose(&self, inner: &Self) -> Self {
        let zero = inner * self.field.zero();
        (self.coefficients().iter().rev()).fold(zero, |sum, c| sum * inner + c)
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        if self.field.check().is_err() {
            return self.clone();
        }
        self.with_values(dense::derivative(self.field.arithmetic(), &self.values))
    }

    /// The monic multiple of a non-zero polynomial.
    pub fn monic(&self) -> Result<Self, FieldError> {
        self.field.check()?;
        if self.leading_coefficient().is_one() {
            return Ok(self.clone());
        }
        let monic = dense::monic(self.field.arithmetic(), &self.values);
        Ok(Self {
            multiple: Some(self.values[..].into()),
            ..self.with_values(monic.ok_or(FieldError::DivisionByZero)?.0)
        })
    }

    /// The quotient and the remainder by a non-zero polynomial.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), FieldError> {
        self.divide(divisor, &Control::default())
    }

    fn divide(&self, divisor: &Self, control: &Control) -> Result<(Self, Self), FieldError> {
        self.field.join(&divisor.field).check()?;
        let k = self.field.arithmetic();
        let (monic, unit) = dense::monic(k, &divisor.values).ok_or(FieldError::DivisionByZero)?;
        let mut remainder = self.values.clone();
        let mut quotient = dense::divide(k, &mut remainder, &monic, control)?;
        if unit != k.one() {
            quotient = dense::scale(k, &quotient, &unit);
        }
        Ok((self.with_values(quotient), self.with_values(remainder)))
    }

    /// The monic greatest common divisor; zero if both polynomials are.
    pub fn gcd(&self, other: &Self, control: &Control) -> Result<Self, FieldError> {
        self.field.join(&other.field).check()?;
        match (self.is_zero(), other.is_zero()) {
            (true, true) => Ok(self.clone()),
            (true, false) => other.monic(),
            (false, true) => self.monic(),
            (false, false) => {
                let k = self.field.arithmetic();
                Ok(self.with_values(k.gcd_polynomials(&self.values, &other.values, control)?))
            }
        }
    }

    /// The resultant; zero if either polynomial is.
    pub fn resultant(&self, other: &Self, control: &Control) -> Result<Element, FieldError> {
        self.field.join(&other.field).check()?;
        let k = self.field.arithmetic();
        Ok((self.field).element(k.resultant(&self.values, &other.values, control)?))
    }

    /// The discriminant: `lc^(2n-2)` times the squared differences of the roots. A constant has 0.
    pub fn discriminant(&self, control: &Control) -> Result<Element, FieldError> {
        let (n, derivative) = (self.degree(), self.derivative());
        let resultant = self.resultant(&derivative, control)?;
        if resultant.is_zero() {
            return Ok(resultant);
        }
        // In characteristic p the derivative may fall short of degree n - 1.
        let leading = self.leading_coefficient();
        let value = match n - 1 - derivative.degree() {
            0 => resultant.divide(&leading)?,
            missing => resultant * leading.pow(missing as u64 - 1),
        };
        Ok(if n % 4 < 2 { value } else { -value })
    }
}

impl From<Element> for Polynomial {
    fn from(constant: Element) -> Self {
        let field = constant.field().clone();
        Self::from_values(&field, vec![constant.into_value()])
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field && self.values == other.values
    }
}

impl Eq for Polynomial {}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let k = self.field.arithmetic();
        out.write_str(&format::polynomial(k, &self.values, self.variable_name()))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self} over {}", self.field)
    }
}
