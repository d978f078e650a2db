//! What each kind of coefficient field implements.

use std::any::Any;

use rug::Integer;

use crate::extension::Extension;
use crate::local::Model;
use crate::polynomial::dense;
use crate::value::Value;
use crate::{Control, FieldError, Polynomial};

/// Exact arithmetic in one field, and the way to its local splitting rings.
///
/// Polynomials are slices from the constant term up, with no zero on top.
pub(crate) trait CoefficientField: Any + Send + Sync {
    /// A description that parses back. Fields with one name are the same field, and must store
    /// their elements alike.
    fn name(&self) -> &str;

    fn characteristic(&self) -> Integer;

    /// Every name that the field binds, with its value.
    fn generators(&self) -> Vec<(String, Value)>;

    fn integer(&self, n: &Integer) -> Value;

    fn zero(&self) -> Value {
        self.integer(&Integer::ZERO)
    }

    fn one(&self) -> Value {
        self.integer(Integer::ONE)
    }

    /// The element that `Approximation::small_integer` approximates.
    fn small_integer(&self, index: u64) -> Value {
        self.integer(&index.into())
    }

    fn is_zero(&self, a: &Value) -> bool;

    fn add(&self, a: &Value, b: &Value) -> Value;

    fn neg(&self, a: &Value) -> Value;

    fn sub(&self, a: &Value, b: &Value) -> Value {
        self.add(a, &self.neg(b))
    }

    fn mul(&self, a: &Value, b: &Value) -> Value;

    /// `None` for zero.
    fn inverse(&self, a: &Value) -> Option<Value>;

    /// A non-zero element whose product with `a` is written without fractions.
    fn denominator(&self, _a: &Value) -> Value {
        self.one()
    }

    /// A non-zero element whose square divides `a`, as large as is cheap to find.
    fn square_divisor(&self, _a: &Value, _: &Control) -> Result<Value, FieldError> {
        Ok(self.one())
    }

    /// In characteristic p, the element whose p-th power is `a`, if there is one.
    fn pth_root(&self, _a: &Value) -> Option<Value> {
        None
    }

    /// Text that parses back, such as `t^2 + 1`, `-3/2*a` or `(t + 1)/(t^2 + 2)`.
    fn format(&self, a: &Value) -> String;

    /// About how many bits `a` takes when written densely. The size of a product is about the sum
    /// of the sizes; so it is 0 in a finite field, where nothing grows.
    fn size(&self, a: &Value) -> u64;

    /// How many terms may appear when a sum or product of `a` and `b` is put in lowest terms,
    /// beyond what their sizes suggest.
    fn cancellation_terms(&self, _a: &Value, _b: &Value) -> u64 {
        0
    }

    /// Whether `a` is known to have no denominator, so that sums with such elements take linear time.
    fn is_integral(&self, _a: &Value) -> bool {
        false
    }

    /// A power of `a` that can be written down at once, in as many words as the exponent times
    /// those of `a`.
    fn monomial_power(&self, _a: &Value, _exponent: usize) -> Option<Value> {
        None
    }

    /// The numerator and the normalised denominator, in Q and `GF(q)(t)`, whose integers have unique
    /// factorisation and few unramified extensions.
    fn lowest_terms(&self, _a: &Value) -> Option<(Value, Value)> {
        None
    }

    /// The product of two non-zero polynomials.
    fn mul_polynomials(&self, a: &[Value], b: &[Value]) -> Vec<Value> {
        dense::schoolbook(self, a, b)
    }

    /// The monic greatest common divisor of two non-zero polynomials.
    fn gcd_polynomials(
        &self,
        a: &[Value],
        b: &[Value],
        control: &Control,
    ) -> Result<Vec<Value>, FieldError> {
        dense::euclid(self, a, b, control)
    }

    /// Whether a gcd is about as quick as a few cycle types, so that factoring may begin with one.
    fn has_quick_gcd(&self) -> bool {
        false
    }

    /// The resultant of two polynomials; zero if either is.
    fn resultant(&self, a: &[Value], b: &[Value], control: &Control) -> Result<Value, FieldError> {
        dense::resultant(self, a, b, control)
    }

    /// The product of two polynomials modulo the monic `m`.
    fn mul_modulo(&self, a: &[Value], b: &[Value], m: &[Value]) -> Vec<Value> {
        dense::mul_modulo(self, a, b, m)
    }

    /// The inverse of a polynomial modulo the monic `m`, if they are coprime.
    fn inverse_modulo(&self, a: &[Value], m: &[Value]) -> Option<Vec<Value>> {
        dense::inverse_modulo(self, a, m)
    }

    /// The monic irreducible factors of a monic separable polynomial of degree at least 2, in any
    /// order. `None` leaves the work to the recombination of local roots.
    fn factor_separable(
        &self,
        _f: &Polynomial,
        _: &Control,
    ) -> Result<Option<Vec<Polynomial>>, FieldError> {
        Ok(None)
    }

    /// The model of at least one non-constant polynomial over this field.
    fn model(&self, _factors: &[Polynomial], _: &Control) -> Result<Box<dyn Model>, FieldError> {
        Err(no_model(self.name()))
    }

    /// Whether [`CoefficientField::extension_model`] is implemented.
    fn has_extensions(&self) -> bool {
        false
    }

    /// [`CoefficientField::gcd_polynomials`] over a simple extension of this field.
    fn extension_gcd(
        &self,
        extension: &Extension,
        a: &[Value],
        b: &[Value],
        control: &Control,
    ) -> Result<Vec<Value>, FieldError> {
        dense::euclid(extension, a, b, control)
    }

    /// [`CoefficientField::model`] for polynomials over a simple extension of this field.
    fn extension_model(
        &self,
        extension: &Extension,
        _factors: &[Polynomial],
        _: &Control,
    ) -> Result<Box<dyn Model>, FieldError> {
        Err(no_model(extension.name()))
    }
}

fn no_model(field: &str) -> FieldError {
    FieldError::Unsupported(format!("roots are not computed over {field}"))
}
