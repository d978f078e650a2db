//! Exact arithmetic in `GF(q)(t)`, and in its subfield GF(q).

use std::sync::Arc;

use rug::Integer;

use super::model::FunctionModel;
use crate::coefficient_field::CoefficientField;
use crate::extension::Extension;
use crate::finite::GaloisField;
use crate::local::Model;
use crate::polynomial::{dense, format};
use crate::value::Value;
use crate::{Control, FieldError, Polynomial, modular};

/// `GF(q)(t)`, or GF(q) if there is no parameter.
///
/// An integer that fits a word is a [`Value::Word`], and anything else a [`Fraction`].
pub(crate) struct Fractions {
    pub(super) name: String,
    pub(crate) constants: Arc<GaloisField>,
    /// The name of `w`; unused if `q` is prime.
    pub(super) generator: String,
    /// The name of `t`.
    pub(super) parameter: Option<String>,
}

/// In lowest terms, with a monic denominator that is left out if it is 1.
#[derive(Debug, PartialEq)]
struct Fraction {
    numerator: Vec<u64>,
    denominator: Option<Vec<u64>>,
}

/// The numerator, and the denominator unless it is 1. The former may lack trailing zero words.
pub(crate) fn parts(a: &Value) -> (&[u64], Option<&[u64]>) {
    match a {
        Value::Word(0) => (&[], None),
        Value::Word(word) => (std::slice::from_ref(word), None),
        _ => {
            let fraction: &Fraction = a.payload();
            (&fraction.numerator, fraction.denominator.as_deref())
        }
    }
}

impl Fractions {
    /// The polynomial in `t` with these words, which may end in zeros.
    pub(crate) fn polynomial(&self, words: Vec<u64>) -> Value {
        self.fraction(words, None)
    }

    /// The fraction with these coprime parts; the denominator is monic.
    fn fraction(&self, numerator: Vec<u64>, denominator: Option<Vec<u64>>) -> Value {
        let denominator = denominator.filter(|d| self.constants.length(d) > 1);
        match numerator.iter().rposition(|&word| word != 0) {
            None => Value::Word(0),
            Some(0) if denominator.is_none() => Value::Word(numerator[0]),
            _ => Value::shared(Fraction {
                numerator: self.constants.normalise(numerator),
                denominator,
            }),
        }
    }

    /// Divides a numerator and a denominator by their greatest common divisor.
    fn cancel(&self, a: &[u64], d: Option<&[u64]>) -> (Vec<u64>, Vec<u64>) {
        let k = &self.constants;
        let Some(d) = d else {
            return (a.to_vec(), k.one());
        };
        let common = k.gcd(a, d);
        (k.quotient(a, &common), k.quotient(d, &common))
    }

    /// A polynomial in `t` as text.
    pub(super) fn format_polynomial(&self, words: &[u64]) -> String {
        let k = &self.constants;
        let constant = |words: &[u64]| {
            let mut digits = words.to_vec();
            digits.resize(k.width(), 0);
            let digits = k.residues(digits).integers().into_iter().enumerate().rev();
            let digits = digits.filter(|(_, digit)| !digit.is_zero());
            format::sum(digits.map(|(j, c)| (c.to_string(), format::power(&self.generator, j))))
        };
        let parameter = self.parameter.as_deref().unwrap_or("t");
        let terms = words.chunks(k.width()).enumerate().rev();
        let terms = terms.filter(|(_, c)| c.iter().any(|&word| word != 0));
        format::sum(terms.map(|(i, c)| (constant(c), format::power(parameter, i))))
    }
}

impl CoefficientField for Fractions {
    fn name(&self) -> &str {
        &self.name
    }

    fn characteristic(&self) -> Integer {
        self.constants.prime.clone()
    }

    fn generators(&self) -> Vec<(String, Value)> {
        let k = &self.constants;
        let unit = |position: usize| {
            let mut words = vec![0; position + 1];
            words[position] = 1;
            self.polynomial(words)
        };
        let w = (k.degree() > 1).then(|| (self.generator.clone(), unit(k.modulus.limbs)));
        let t = self.parameter.clone().map(|name| (name, unit(k.width())));
        w.into_iter().chain(t).collect()
    }

    fn integer(&self, n: &Integer) -> Value {
        match self.constants.word_prime() {
            Some(p) => Value::Word(p.reduce_integer(n)),
            None => self.polynomial(self.constants.integer(n)),
        }
    }

    fn zero(&self) -> Value {
        Value::Word(0)
    }

    fn one(&self) -> Value {
        Value::Word(1)
    }

    fn small_integer(&self, mut index: u64) -> Value {
        let k = &self.constants;
        let (Some(p), Some(_)) = (k.prime.to_u64(), &self.parameter) else {
            return self.integer(&index.into());
        };
        let mut words = Vec::new();
        while index > 0 {
            words.push(index % p);
            words.resize(words.len().next_multiple_of(k.width()), 0);
            index /= p;
        }
        self.polynomial(words)
    }

    fn denominator(&self, a: &Value) -> Value {
        (parts(a).1).map_or_else(|| self.one(), |words| self.polynomial(words.to_vec()))
    }

    fn is_zero(&self, a: &Value) -> bool {
        matches!(a, Value::Word(0))
    }

    fn add(&self, a: &Value, b: &Value) -> Value {
        let k = &self.constants;
        match (a, b) {
            (Value::Word(0), other) | (other, Value::Word(0)) => return other.clone(),
            (Value::Word(a), Value::Word(b)) => {
                if let Some(p) = k.word_prime() {
                    return Value::Word(p.add(*a, *b));
                }
            }
            _ => {}
        }
        match (parts(a), parts(b)) {
            ((a, None), (b, None)) => self.polynomial(k.add(a, b)),
            ((a, Some(d)), (b, None)) | ((b, None), (a, Some(d))) => {
                self.fraction(k.add(a, &k.mul(b, d)), Some(d.to_vec()))
            }
            // Only the common part of the denominators can cancel (Henrici, 1956).
            ((a, Some(d)), (b, Some(e))) => {
                let common = k.gcd(d, e);
                let (d, e) = (k.quotient(d, &common), k.quotient(e, &common));
                let sum = k.add(&k.mul(a, &e), &k.mul(b, &d));
                let (sum, common) = self.cancel(&sum, Some(&common));
                self.fraction(sum, Some(k.mul(&k.mul(&d, &e), &common)))
            }
        }
    }

    fn neg(&self, a: &Value) -> Value {
        match (a, self.constants.word_prime()) {
            (_, Some(p)) if p.value() == 2 => a.clone(),
            (Value::Word(a), Some(p)) => Value::Word(p.neg(*a)),
            _ => {
                let (a, d) = parts(a);
                self.fraction(self.constants.neg(a), d.map(<[u64]>::to_vec))
            }
        }
    }

    fn mul(&self, a: &Value, b: &Value) -> Value {
        let k = &self.constants;
        match (a, b) {
            (Value::Word(0), _) | (_, Value::Word(0)) => return Value::Word(0),
            (Value::Word(1), other) | (other, Value::Word(1)) => return other.clone(),
            (Value::Word(a), Value::Word(b)) => {
                if let Some(p) = k.word_prime() {
                    return Value::Word(p.mul(*a, *b));
                }
            }
            _ => {}
        }
        match (parts(a), parts(b)) {
            ((a, None), (b, None)) => self.polynomial(k.mul(a, b)),
            ((a, d), (b, e)) => {
                let ((a, e), (b, d)) = (self.cancel(a, e), self.cancel(b, d));
                self.fraction(k.mul(&a, &b), Some(k.mul(&d, &e)))
            }
        }
    }

    fn inverse(&self, a: &Value) -> Option<Value> {
        let k = &self.constants;
        let (a, d) = parts(a);
        let unit = (!a.is_empty()).then(|| k.leading_inverse(a))?;
        Some(self.fraction(k.mul(d.unwrap_or(&[1]), &unit), Some(k.mul(a, &unit))))
    }

    fn is_integral(&self, a: &Value) -> bool {
        parts(a).1.is_none()
    }

    /// The powers of `t`.
    fn monomial_power(&self, a: &Value, exponent: usize) -> Option<Value> {
        let (width, (words, denominator)) = (self.constants.width(), parts(a));
        let (low, high) = words
            .split_at_checked(width)
            .filter(|_| denominator.is_none())?;
        let is_t = low.iter().all(|&word| word == 0) && high == self.constants.one();
        is_t.then(|| self.polynomial([&vec![0; exponent * width], high].concat()))
    }

    fn lowest_terms(&self, a: &Value) -> Option<(Value, Value)> {
        let (numerator, denominator) = parts(a);
        let denominator = denominator.map_or_else(|| self.one(), |d| self.polynomial(d.to_vec()));
        Some((self.polynomial(numerator.to_vec()), denominator))
    }

    fn pth_root(&self, a: &Value) -> Option<Value> {
        let (a, d) = parts(a);
        let root = |a| self.constants.pth_root(a);
        Some(self.fraction(root(a)?, Some(root(d.unwrap_or(&[1]))?)))
    }

    fn format(&self, a: &Value) -> String {
        let bracketed = |words: &[u64]| match self.format_polynomial(words) {
            text if format::is_sum(&text) => format!("({text})"),
            text => text,
        };
        match parts(a) {
            (a, None) => self.format_polynomial(a),
            (a, Some(d)) => format!("{}/{}", bracketed(a), bracketed(d)),
        }
    }

    fn size(&self, a: &Value) -> u64 {
        let k = &self.constants;
        let (a, d) = parts(a);
        let degree = |a: &[u64]| k.length(a).saturating_sub(1);
        (64 * k.width() * (degree(a) + d.map_or(0, degree))) as u64
    }

    fn gcd_polynomials(
        &self,
        a: &[Value],
        b: &[Value],
        control: &Control,
    ) -> Result<Vec<Value>, FieldError> {
        match self.parameter {
            Some(_) => modular::function_gcd(self, None, a, b, control),
            None => dense::euclid(self, a, b, control),
        }
    }

    fn extension_gcd(
        &self,
        extension: &Extension,
        a: &[Value],
        b: &[Value],
        control: &Control,
    ) -> Result<Vec<Value>, FieldError> {
        modular::function_gcd(self, Some(extension), a, b, control)
    }

    fn has_quick_gcd(&self) -> bool {
        self.parameter.is_none()
    }

    fn factor_separable(
        &self,
        f: &Polynomial,
        control: &Control,
    ) -> Result<Option<Vec<Polynomial>>, FieldError> {
        // GF(q) is algebraically closed in GF(q)(t), so constant polynomials factor alike in both.
        let Some(words) = self.constant_coefficients(f) else {
            return Ok(None);
        };
        let factors = self.constants.factor(&words, control)?;
        let polynomial = |words: &Vec<u64>| {
            let coefficients = words.chunks(self.constants.width());
            f.with_values(coefficients.map(|c| self.polynomial(c.to_vec())).collect())
        };
        Ok(Some(factors.iter().map(polynomial).collect()))
    }

    fn model(
        &self,
        factors: &[Polynomial],
        control: &Control,
    ) -> Result<Box<dyn Model>, FieldError> {
        Ok(Box::new(FunctionModel::new(factors, control)?))
    }

    fn has_extensions(&self) -> bool {
        self.parameter.is_some()
    }

    fn extension_model(
        &self,
        _: &Extension,
        factors: &[Polynomial],
        control: &Control,
    ) -> Result<Box<dyn Model>, FieldError> {
        self.model(factors, control)
    }
}

impl Fractions {
    /// The words of the coefficients, if they all lie in GF(q).
    pub(super) fn constant_coefficients(&self, f: &Polynomial) -> Option<Vec<u64>> {
        let width = self.constants.width();
        let mut words = Vec::new();
        for (i, value) in f.values().iter().enumerate() {
            match parts(value) {
                (constant, None) if constant.len() <= width => words.extend(constant),
                _ => return None,
            }
            words.resize((i + 1) * width, 0);
        }
        Some(words)
    }
}
