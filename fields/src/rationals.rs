//! The field Q.

use rug::{Integer, Rational};

use crate::coefficient_field::CoefficientField;
use crate::value::Value;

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

    fn has_extensions(&self) -> bool {
        true
    }
}
