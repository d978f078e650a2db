//! Where the result of an operator lives when its operands are in different fields.

use rug::Integer;

use crate::coefficient_field::CoefficientField;
use crate::value::Value;

/// An operator cannot return an error, so it returns the one element of this stand-in for a field.
/// Like NaN it absorbs all else, and each fallible call on it reports the two fields.
pub(crate) struct Mixed(pub(crate) String);

const UNDEFINED: Value = Value::Word(0);

impl CoefficientField for Mixed {
    fn name(&self) -> &str {
        &self.0
    }

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }

    fn generators(&self) -> Vec<(String, Value)> {
        Vec::new()
    }

    fn integer(&self, _: &Integer) -> Value {
        UNDEFINED
    }

    fn is_zero(&self, _: &Value) -> bool {
        false
    }

    fn add(&self, _: &Value, _: &Value) -> Value {
        UNDEFINED
    }

    fn neg(&self, _: &Value) -> Value {
        UNDEFINED
    }

    fn mul(&self, _: &Value, _: &Value) -> Value {
        UNDEFINED
    }

    fn inverse(&self, _: &Value) -> Option<Value> {
        None
    }

    fn format(&self, _: &Value) -> String {
        format!("<{}>", self.0)
    }

    fn size(&self, _: &Value) -> u64 {
        0
    }
}
