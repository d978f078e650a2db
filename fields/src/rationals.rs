//! The field Q.

use rug::{Integer, Rational};

use crate::coefficient_field::CoefficientField;
use crate::extension::Extension;
use crate::flint::{detached, rational_polynomial};
use crate::local::Model;
use crate::number_field::NumberModel;
use crate::polynomial::dense;
use crate::value::Value;
use crate::{Control, FieldError, Polynomial, modular};

/// The rational numbers, stored as [`Value::Rational`].
pub(crate) struct Rationals;

/// The numerators over the least common denominator, and that denominator.
pub(crate) fn clear_denominators(values: &[Value]) -> (Vec<Integer>, Integer) {
    let mut common = Integer::from(1);
    for value in values {
        if !common.is_divisible(value.rational().denom()) {
            common.lcm_mut(value.rational().denom());
        }
    }
    let numerators = (values.iter().map(Value::rational))
        .map(|r| Integer::from(common.div_exact_ref(r.denom())) * r.numer())
        .collect();
    (numerators, common)
}

impl Rationals {
    /// Whether a product has so few terms that converting them for FLINT would not pay.
    fn is_short(&self, a: &[Value], b: &[Value]) -> bool {
        let terms = |f: &[Value]| f.iter().filter(|c| !self.is_zero(c)).count();
        terms(a) * terms(b) <= a.len() + b.len()
    }

    /// Whether FLINT might take more than a moment over this polynomial.
    fn may_be_long(&self, f: &[Value]) -> bool {
        f.len() > 64 || f.iter().any(|c| self.size(c) > 10_000)
    }
}

impl CoefficientField for Rationals {
    fn name(&self) -> &str {
        "Q"
    }

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }

    fn generators(&self) -> Vec<(String, Value)> {
        Vec::new()
    }

    fn integer(&self, n: &Integer) -> Value {
        Value::Rational(n.into())
    }

    fn denominator(&self, a: &Value) -> Value {
        self.integer(a.rational().denom())
    }

    fn is_zero(&self, a: &Value) -> bool {
        a.rational().is_zero()
    }

    fn add(&self, a: &Value, b: &Value) -> Value {
        Value::Rational(Rational::from(a.rational() + b.rational()))
    }

    fn neg(&self, a: &Value) -> Value {
        Value::Rational(Rational::from(-a.rational()))
    }

    fn sub(&self, a: &Value, b: &Value) -> Value {
        Value::Rational(Rational::from(a.rational() - b.rational()))
    }

    fn mul(&self, a: &Value, b: &Value) -> Value {
        Value::Rational(Rational::from(a.rational() * b.rational()))
    }

    fn inverse(&self, a: &Value) -> Option<Value> {
        (!self.is_zero(a)).then(|| Value::Rational(a.rational().recip_ref().into()))
    }

    fn lowest_terms(&self, a: &Value) -> Option<(Value, Value)> {
        Some((
            self.integer(a.rational().numer()),
            self.integer(a.rational().denom()),
        ))
    }

    fn format(&self, a: &Value) -> String {
        a.rational().to_string()
    }

    fn size(&self, a: &Value) -> u64 {
        let bits = |n: &Integer| match n.significant_bits() {
            0 | 1 => 0,
            bits => u64::from(bits),
        };
        bits(a.rational().numer()) + bits(a.rational().denom())
    }

    fn mul_polynomials(&self, a: &[Value], b: &[Value]) -> Vec<Value> {
        match self.is_short(a, b) {
            true => dense::schoolbook(self, a, b),
            false => rational_polynomial::mul(a, b),
        }
    }

    fn gcd_polynomials(
        &self,
        a: &[Value],
        b: &[Value],
        control: &Control,
    ) -> Result<Vec<Value>, FieldError> {
        let long = self.may_be_long(a) || self.may_be_long(b);
        let (a, b) = (a.to_vec(), b.to_vec());
        detached::run(long, control, move || rational_polynomial::gcd(&a, &b))
    }

    fn has_quick_gcd(&self) -> bool {
        true
    }

    fn resultant(&self, a: &[Value], b: &[Value], control: &Control) -> Result<Value, FieldError> {
        let long = self.may_be_long(a) || self.may_be_long(b);
        let (a, b) = (a.to_vec(), b.to_vec());
        detached::run(long, control, move || {
            Value::Rational(rational_polynomial::resultant(&a, &b))
        })
    }

    fn mul_modulo(&self, a: &[Value], b: &[Value], m: &[Value]) -> Vec<Value> {
        match a.len() + b.len() <= m.len() && self.is_short(a, b) {
            true => dense::mul(self, a, b),
            false => rational_polynomial::mul_modulo(a, b, m),
        }
    }

    fn inverse_modulo(&self, a: &[Value], m: &[Value]) -> Option<Vec<Value>> {
        // FLINT's modular method is quadratic in the length of the numbers, and GMP's gcds are not.
        let longest = a.iter().map(|c| self.size(c)).max().unwrap_or(0);
        if m.len() <= 5 && longest > 500 * (m.len() as u64).pow(2) {
            return dense::inverse_modulo(self, a, m);
        }
        rational_polynomial::inverse_modulo(a, m)
    }

    fn factor_separable(
        &self,
        f: &Polynomial,
        control: &Control,
    ) -> Result<Option<Vec<Polynomial>>, FieldError> {
        let values = f.values().to_vec();
        let long = self.may_be_long(&values);
        let factors = detached::run(long, control, move || rational_polynomial::factor(&values))?;
        Ok(Some(
            factors.into_iter().map(|g| f.with_values(g)).collect(),
        ))
    }

    fn extension_gcd(
        &self,
        extension: &Extension,
        a: &[Value],
        b: &[Value],
        control: &Control,
    ) -> Result<Vec<Value>, FieldError> {
        modular::gcd(extension, a, b, control)
    }

    fn model(&self, factors: &[Polynomial], _: &Control) -> Result<Box<dyn Model>, FieldError> {
        Ok(Box::new(NumberModel::new(factors)))
    }

    fn extension_model(
        &self,
        _: &Extension,
        factors: &[Polynomial],
        control: &Control,
    ) -> Result<Box<dyn Model>, FieldError> {
        self.model(factors, control)
    }

    fn has_extensions(&self) -> bool {
        true
    }
}
