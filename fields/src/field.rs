//! The handle on a coefficient field.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, LazyLock};

use rug::{Integer, Rational};

use crate::coefficient_field::CoefficientField;
use crate::extension::Extension;
use crate::local::Model;
use crate::mixed::Mixed;
use crate::rationals::Rationals;
use crate::value::Value;
use crate::{Control, Element, FieldError, Polynomial};

/// A coefficient field. It is cheap to clone, and prints as text that parses back.
///
/// ```
/// use galois_fields::Field;
///
/// let gaussian: Field = "Q[i]/(i^2 + 1)".parse()?;
/// let (x, i) = (gaussian.variable(), gaussian.generator("i")?);
/// assert_eq!((&x - &i) * (&x + &i), gaussian.parse("x^2 + 1")?);
/// # Ok::<(), galois_fields::FieldError>(())
/// ```
#[derive(Clone)]
pub struct Field(Arc<dyn CoefficientField>);

impl Field {
    pub(crate) fn new(field: impl CoefficientField) -> Self {
        Self(Arc::new(field))
    }

    pub(crate) fn arithmetic(&self) -> &dyn CoefficientField {
        &*self.0
    }

    /// The implementation, if it has this type.
    pub(crate) fn downcast<T: CoefficientField>(&self) -> Option<&T> {
        (self.arithmetic() as &dyn Any).downcast_ref()
    }

    /// The element with this value, which must be one of this field's.
    pub(crate) fn element(&self, value: Value) -> Element {
        Element::new(self.clone(), value)
    }

    /// The rational numbers.
    pub fn rationals() -> Self {
        static RATIONALS: LazyLock<Field> = LazyLock::new(|| Field::new(Rationals));
        RATIONALS.clone()
    }

    /// The field `K[a]/(m)`, where `K` is this field, Q or `GF(q)(t)`, and `a` is the variable of `m`.
    ///
    /// `m` must be irreducible and separable, but need not be monic or integral.
    ///
    /// ```
    /// use galois_fields::Field;
    ///
    /// let q = Field::rationals();
    /// assert_eq!(q.extension(&q.parse("2a^2 - 1")?)?.to_string(), "Q[a]/(a^2 - 1/2)");
    /// assert!(q.extension(&q.parse("a^2 - 1")?).is_err());
    /// # Ok::<(), galois_fields::FieldError>(())
    /// ```
    pub fn extension(&self, m: &Polynomial) -> Result<Self, FieldError> {
        self.extension_with(m, &Control::default())
    }

    /// [`Field::extension`], with a deadline for the proof that `m` is irreducible.
    pub fn extension_with(&self, m: &Polynomial, control: &Control) -> Result<Self, FieldError> {
        self.join(m.field()).check()?;
        if self.generator_names().is_empty() && self.characteristic() != 0 {
            return crate::FiniteField::with_modulus(m);
        }
        Extension::new(m, control).map(Self::new)
    }

    /// The characteristic: 0 or a prime.
    pub fn characteristic(&self) -> Integer {
        self.0.characteristic()
    }

    /// The element 0.
    pub fn zero(&self) -> Element {
        self.element(self.0.zero())
    }

    /// The element 1.
    pub fn one(&self) -> Element {
        self.element(self.0.one())
    }

    /// The image of an integer.
    pub fn integer(&self, n: impl Into<Integer>) -> Element {
        self.element(self.0.integer(&n.into()))
    }

    /// The image of a fraction, unless the characteristic divides its denominator.
    pub fn rational(&self, fraction: impl Into<Rational>) -> Result<Element, FieldError> {
        let (numerator, denominator) = fraction.into().into_numer_denom();
        self.integer(numerator).divide(&self.integer(denominator))
    }

    /// The element that [`Approximation::small_integer`](crate::local::Approximation::small_integer)
    /// approximates. Over an infinite field, distinct indices give distinct elements.
    #[doc(hidden)]
    pub fn small_integer(&self, index: u64) -> Element {
        self.element(self.0.small_integer(index))
    }

    /// The names that the field binds, such as `w`, `t` and `a`.
    pub fn generator_names(&self) -> Vec<String> {
        (self.0.generators().into_iter().map(|(name, _)| name)).collect()
    }

    /// The generator or parameter with this name.
    pub fn generator(&self, name: &str) -> Result<Element, FieldError> {
        (self.0.generators().into_iter())
            .find(|(bound, _)| bound == name)
            .map(|(_, value)| self.element(value))
            .ok_or_else(|| FieldError::BadField(format!("{self} has no generator named {name}")))
    }

    /// The polynomial `x`. If the field binds that name, another is used.
    pub fn variable(&self) -> Polynomial {
        Polynomial::from_values(self, vec![self.0.zero(), self.0.one()])
    }

    /// The polynomial with these coefficients, from the constant term up.
    pub fn polynomial(&self, coefficients: impl IntoIterator<Item = Element>) -> Polynomial {
        let mut values = Vec::new();
        for coefficient in coefficients {
            if coefficient.field() != self {
                return Polynomial::undefined(&self.join(coefficient.field()));
            }
            values.push(coefficient.into_value());
        }
        Polynomial::from_values(self, values)
    }

    /// The monic integral model of the product of these non-constant polynomials.
    #[doc(hidden)]
    pub fn model(
        &self,
        factors: &[Polynomial],
        control: &Control,
    ) -> Result<Box<dyn Model>, FieldError> {
        for factor in factors {
            self.join(factor.field()).check()?;
        }
        if factors.is_empty() || factors.iter().any(|factor| factor.degree() == 0) {
            return Err(FieldError::Unsupported(
                "a constant has no roots to compute".into(),
            ));
        }
        self.0.model(factors, control)
    }

    /// Fails if this is the "field" of a result whose operands lay in different fields.
    ///
    /// Operators cannot fail, so they return such an undefined result, and every fallible
    /// function refuses it with this error.
    ///
    /// ```
    /// use galois_fields::Field;
    ///
    /// let gaussian: Field = "Q[i]/(i^2 + 1)".parse()?;
    /// let sum = gaussian.variable() + Field::rationals().variable();
    /// assert!(sum.field().check().is_err() && sum.monic().is_err());
    /// # Ok::<(), galois_fields::FieldError>(())
    /// ```
    pub fn check(&self) -> Result<(), FieldError> {
        match self.downcast::<Mixed>() {
            Some(mixed) => Err(FieldError::BadField(mixed.0.clone())),
            None => Ok(()),
        }
    }

    /// The field of the result of an operation on elements of these two.
    pub(crate) fn join(&self, other: &Self) -> Self {
        if self == other || self.check().is_err() {
            self.clone()
        } else if other.check().is_err() {
            other.clone()
        } else {
            Self::new(Mixed(format!(
                "an operation mixed the fields {self} and {other}"
            )))
        }
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.name() == other.0.name()
    }
}

impl Eq for Field {}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.0.name())
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
