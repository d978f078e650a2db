//! Elements of coefficient fields.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use rug::Rational;

use crate::operators::forward_operator;
use crate::polynomial::dense;
use crate::value::Value;
use crate::{Control, Field, FieldError};

/// An element of a coefficient field. It prints as text that parses back.
///
/// For operands in different fields, see [`Field::check`].
///
/// ```
/// use galois_fields::Field;
///
/// let field: Field = "Q[a]/(a^2 - 2)".parse()?;
/// let unit = field.generator("a")? + field.one();
/// assert_eq!(unit.inverse()?.to_string(), "a - 1");
/// # Ok::<(), galois_fields::FieldError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Element {
    field: Field,
    value: Value,
}

impl Element {
    pub(crate) fn new(field: Field, value: Value) -> Self {
        Self { field, value }
    }

    pub(crate) fn value(&self) -> &Value {
        &self.value
    }

    pub(crate) fn into_value(self) -> Value {
        self.value
    }

    /// The field of this element.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.field.arithmetic().is_zero(&self.value)
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.field.check().is_ok() && self.value == self.field.arithmetic().one()
    }

    /// The number itself, if the field is Q.
    pub fn as_rational(&self) -> Option<&Rational> {
        match &self.value {
            Value::Rational(rational) => Some(rational),
            _ => None,
        }
    }

    /// The inverse of a non-zero element.
    pub fn inverse(&self) -> Result<Self, FieldError> {
        self.field.check()?;
        let inverse = self.field.arithmetic().inverse(&self.value);
        Ok((self.field).element(inverse.ok_or(FieldError::DivisionByZero)?))
    }

    /// The quotient by a non-zero element.
    pub fn divide(&self, divisor: &Self) -> Result<Self, FieldError> {
        self.field.join(&divisor.field).check()?;
        Ok(self * divisor.inverse()?)
    }

    /// A power; the zeroth is 1.
    pub fn pow(&self, exponent: u64) -> Self {
        (self.field).element(dense::power(self.field.arithmetic(), &self.value, exponent))
    }

    /// A non-zero element whose product with this one has no fractions, except perhaps among the
    /// constants of a field with parameters.
    #[doc(hidden)]
    pub fn denominator(&self) -> Self {
        (self.field).element(self.field.arithmetic().denominator(&self.value))
    }

    /// This element divided by a non-zero square. Over `Q(t1, ..., tm)` the numerator of the result
    /// is squarefree up to a constant; other fields leave the element as it is.
    #[doc(hidden)]
    pub fn without_squares(&self, control: &Control) -> Result<Self, FieldError> {
        let root = (self.field.arithmetic()).square_divisor(&self.value, control)?;
        self.divide(&self.field.element(root).pow(2))
    }

    /// Whether this is a square in its field.
    pub fn is_square(&self, control: &Control) -> Result<bool, FieldError> {
        if let Some(rational) = self.as_rational() {
            return Ok(rational.numer().is_perfect_square() && rational.denom().is_perfect_square());
        }
        let quadratic = (self.field).polynomial([-self, self.field.zero(), self.field.one()]);
        Ok(quadratic.factor(control)?[0].polynomial.degree() == 1)
    }
}

impl From<Rational> for Element {
    fn from(rational: Rational) -> Self {
        Self::new(Field::rationals(), Value::Rational(rational))
    }
}

macro_rules! element_operator {
    ($operator:ident, $method:ident) => {
        impl $operator<&Element> for &Element {
            type Output = Element;

            fn $method(self, other: &Element) -> Element {
                if self.field != other.field {
                    return self.field.join(&other.field).zero();
                }
                let value = self.field.arithmetic().$method(&self.value, &other.value);
                self.field.element(value)
            }
        }

        forward_operator!($operator, $method, Element, Element, Element);
    };
}

element_operator!(Add, add);
element_operator!(Sub, sub);
element_operator!(Mul, mul);

impl Neg for &Element {
    type Output = Element;

    fn neg(self) -> Element {
        self.field.element(self.field.arithmetic().neg(&self.value))
    }
}

impl Neg for Element {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.field.arithmetic().format(&self.value))
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self} in {}", self.field)
    }
}
