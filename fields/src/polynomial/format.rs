//! Polynomials as text.

use crate::coefficient_field::CoefficientField;
use crate::value::Value;

/// Whether the text has a `+` or `-` between terms, outside all brackets.
pub(crate) fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    text.bytes().enumerate().any(|(i, byte)| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0 && i > 0 && matches!(byte, b'+' | b'-')
    })
}

/// `name^exponent`, which is empty for the exponent 0.
pub(crate) fn power(name: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => name.into(),
        _ => format!("{name}^{exponent}"),
    }
}

/// The sum of terms, each a non-zero coefficient and a monomial that is empty for 1.
pub(crate) fn sum(terms: impl Iterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    for (coefficient, monomial) in terms {
        let term = match coefficient.as_str() {
            _ if monomial.is_empty() => coefficient,
            "1" => monomial,
            "-1" => format!("-{monomial}"),
            _ if is_sum(&coefficient) => format!("({coefficient})*{monomial}"),
            _ => format!("{coefficient}*{monomial}"),
        };
        match term.strip_prefix('-') {
            _ if text.is_empty() => text = term,
            Some(rest) => text.extend([" - ", rest]),
            None => text.extend([" + ", &term]),
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// The polynomial with these coefficients, from the highest term down.
pub(crate) fn polynomial(field: &dyn CoefficientField, values: &[Value], variable: &str) -> String {
    sum((values.iter().enumerate().rev())
        .filter(|(_, value)| !field.is_zero(value))
        .map(|(i, value)| (field.format(value), power(variable, i))))
}
