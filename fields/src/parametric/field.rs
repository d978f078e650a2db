//! Exact arithmetic in `K(t1, ..., tm)`.

use rug::Integer;

use super::model::ParametricModel;
use super::terms::{ParameterRing, Terms, total_degree};
use crate::coefficient_field::CoefficientField;
use crate::local::Model;
use crate::polynomial::format;
use crate::value::Value;
use crate::{Control, Field, FieldError, Polynomial};

/// Rational functions over Q, or in one variable over a number field.
#[derive(Clone)]
pub(super) struct Parametric {
    name: String,
    pub(super) parameters: Vec<String>,
    pub(super) ring: ParameterRing,
}

/// An element, in lowest terms.
#[derive(Debug, PartialEq)]
pub(super) struct Fraction {
    pub(super) numerator: Terms,
    /// Not constant, and with leading coefficient 1; `None` for the denominator 1.
    pub(super) denominator: Option<Terms>,
}

impl Parametric {
    pub(super) fn new(constants: Field, parameters: Vec<String>) -> Self {
        let ring = ParameterRing {
            constants,
            variables: parameters.len(),
        };
        let name = match ring.is_over_rationals() {
            true => format!("Q({})", parameters.join(",")),
            false => format!("({})({})", ring.constants, parameters.join(",")),
        };
        Self {
            name,
            parameters,
            ring,
        }
    }

    pub(super) fn integral(&self, numerator: Terms) -> Value {
        let denominator = None;
        Value::shared(Fraction {
            numerator,
            denominator,
        })
    }

    /// The quotient by a non-zero polynomial.
    pub(super) fn quotient(&self, numerator: &Terms, denominator: &Terms) -> Value {
        if numerator.is_empty() {
            return self.zero();
        }
        let (numerator, denominator) = self.ring.cancel(numerator, denominator);
        self.coprime_quotient(numerator, denominator)
    }

    fn coprime_quotient(&self, mut numerator: Terms, mut denominator: Terms) -> Value {
        let (k, top) = (self.ring.k(), &denominator[0].1);
        if let Some(unit) = (*top != k.one()).then(|| k.inverse(top)).flatten() {
            numerator = self.ring.scale(&numerator, &unit);
            denominator = self.ring.scale(&denominator, &unit);
        }
        let denominator = (total_degree(&denominator) > 0).then_some(denominator);
        Value::shared(Fraction {
            numerator,
            denominator,
        })
    }

    /// The product of `a` and of a denominator.
    fn times(&self, a: &Terms, b: &Option<Terms>) -> Terms {
        b.as_ref()
            .map_or_else(|| a.clone(), |b| self.ring.mul(a, b))
    }

    /// The multiple of a polynomial by the least common denominator of its coefficients.
    pub(super) fn clear_denominators(&self, values: &[Value]) -> Vec<Terms> {
        let ring = &self.ring;
        let fractions = || values.iter().map(Value::payload::<Fraction>);
        let mut common: Option<Terms> = None;
        for denominator in fractions().filter_map(|c| c.denominator.as_ref()) {
            common = Some(match common {
                Some(common) if common == *denominator => common,
                Some(common) => ring.mul(&common, &ring.cancel(&common, denominator).1),
                None => denominator.clone(),
            });
        }
        let clear = |c: &Fraction| match (&common, &c.denominator) {
            (Some(common), Some(own)) if common == own => c.numerator.clone(),
            (Some(common), Some(own)) => {
                let rest = self.quotient(common, own);
                ring.mul(&c.numerator, &rest.payload::<Fraction>().numerator)
            }
            _ => self.times(&c.numerator, &common),
        };
        fractions().map(clear).collect()
    }

    fn format_terms(&self, a: &Terms) -> String {
        format::sum(a.iter().map(|(monomial, value)| {
            let powers: Vec<_> = (self.parameters.iter().zip(monomial))
                .filter(|(_, exponent)| **exponent > 0)
                .map(|(name, &exponent)| format::power(name, exponent as usize))
                .collect();
            (self.ring.k().format(value), powers.join("*"))
        }))
    }
}

impl CoefficientField for Parametric {
    fn name(&self) -> &str {
        &self.name
    }

    fn characteristic(&self) -> Integer {
        Integer::ZERO
    }

    fn generators(&self) -> Vec<(String, Value)> {
        let parameters = self.parameters.iter().enumerate().map(|(i, name)| {
            let mut terms = self.ring.one();
            terms[0].0[i] = 1;
            (name.clone(), self.integral(terms))
        });
        (self.ring.k().generators().into_iter())
            .map(|(name, value)| (name, self.integral(self.ring.constant(value))))
            .chain(parameters)
            .collect()
    }

    fn integer(&self, n: &Integer) -> Value {
        self.integral(self.ring.constant(self.ring.k().integer(n)))
    }

    fn zero(&self) -> Value {
        self.integral(Terms::new())
    }

    fn denominator(&self, a: &Value) -> Value {
        let denominator = a.payload::<Fraction>().denominator.clone();
        denominator.map_or_else(|| self.one(), |terms| self.integral(terms))
    }

    fn square_divisor(&self, a: &Value, control: &Control) -> Result<Value, FieldError> {
        let numerator = &a.payload::<Fraction>().numerator;
        let root = super::divisors::square_divisor(self, numerator, control)?;
        Ok(self.integral(root))
    }

    fn is_zero(&self, a: &Value) -> bool {
        a.payload::<Fraction>().numerator.is_empty()
    }

    fn add(&self, a: &Value, b: &Value) -> Value {
        let (a, b, ring) = (a.payload::<Fraction>(), b.payload::<Fraction>(), &self.ring);
        match (&a.denominator, &b.denominator) {
            (None, None) => self.integral(ring.add(&a.numerator, &b.numerator)),
            (Some(u), Some(v)) => {
                let (u_only, v_only) = if u == v {
                    (ring.one(), ring.one())
                } else {
                    ring.cancel(u, v)
                };
                let sum = ring.add(
                    &ring.mul(&a.numerator, &v_only),
                    &ring.mul(&b.numerator, &u_only),
                );
                self.quotient(&sum, &ring.mul(u, &v_only))
            }
            (Some(common), None) | (None, Some(common)) => {
                let left = self.times(&a.numerator, &b.denominator);
                let sum = ring.add(&left, &self.times(&b.numerator, &a.denominator));
                self.coprime_quotient(sum, common.clone())
            }
        }
    }

    fn neg(&self, a: &Value) -> Value {
        let a = a.payload::<Fraction>();
        Value::shared(Fraction {
            numerator: self.ring.neg(&a.numerator),
            denominator: a.denominator.clone(),
        })
    }

    fn mul(&self, a: &Value, b: &Value) -> Value {
        let (a, b, ring) = (a.payload::<Fraction>(), b.payload::<Fraction>(), &self.ring);
        if a.numerator.is_empty() || b.numerator.is_empty() {
            return self.zero();
        }
        if a.denominator.is_none() && b.denominator.is_none() {
            return self.integral(ring.mul(&a.numerator, &b.numerator));
        }
        let cross = |above: &Fraction, below: &Fraction| match &below.denominator {
            Some(denominator) => ring.cancel(&above.numerator, denominator),
            None => (above.numerator.clone(), ring.one()),
        };
        let (left, right) = (cross(a, b), cross(b, a));
        self.coprime_quotient(ring.mul(&left.0, &right.0), ring.mul(&left.1, &right.1))
    }

    fn inverse(&self, a: &Value) -> Option<Value> {
        let a = a.payload::<Fraction>();
        let numerator = a.denominator.clone().unwrap_or_else(|| self.ring.one());
        (!a.numerator.is_empty()).then(|| self.coprime_quotient(numerator, a.numerator.clone()))
    }

    fn format(&self, a: &Value) -> String {
        let a = a.payload::<Fraction>();
        let above = self.format_terms(&a.numerator);
        let Some(below) = a.denominator.as_ref().map(|terms| self.format_terms(terms)) else {
            return above;
        };
        let bracket = |text: String, needed: bool| if needed { format!("({text})") } else { text };
        let needed = (
            format::is_sum(&above) || above.contains('/'),
            below.contains([' ', '*']),
        );
        format!("{}/{}", bracket(above, needed.0), bracket(below, needed.1))
    }

    fn size(&self, a: &Value) -> u64 {
        let a = a.payload::<Fraction>();
        let size = |terms: &Terms| {
            let words =
                total_degree(terms).saturating_add(4 * terms.len().saturating_sub(1) as u64);
            words.min(1 << 40) * 64
                + terms
                    .iter()
                    .map(|term| self.ring.k().size(&term.1))
                    .sum::<u64>()
        };
        size(&a.numerator) + a.denominator.as_ref().map_or(0, size)
    }

    /// A sparse polynomial may have dense factors, as `(s^n - 1)(t^n - 1)` does.
    fn cancellation_terms(&self, a: &Value, b: &Value) -> u64 {
        let fractions = [a, b].map(Value::payload::<Fraction>);
        let denominators = || fractions.iter().flat_map(|c| &c.denominator);
        if self.ring.variables == 1 || denominators().all(|terms| terms.len() == 1) {
            return 0;
        }
        let degree = |variable: usize| {
            (fractions.iter().map(|c| &c.numerator).chain(denominators()))
                .filter_map(|terms| terms.iter().map(|term| term.0[variable]).max())
                .fold(0, u64::saturating_add)
        };
        (0..self.ring.variables)
            .map(|i| degree(i).max(1))
            .fold(1, u64::saturating_mul)
    }

    fn gcd_polynomials(
        &self,
        a: &[Value],
        b: &[Value],
        control: &Control,
    ) -> Result<Vec<Value>, FieldError> {
        super::divisors::gcd(self, a, b, control)
    }

    fn model(&self, factors: &[Polynomial], _: &Control) -> Result<Box<dyn Model>, FieldError> {
        Ok(Box::new(ParametricModel::new(self, factors)?))
    }

    fn factor_separable(
        &self,
        f: &Polynomial,
        control: &Control,
    ) -> Result<Option<Vec<Polynomial>>, FieldError> {
        (self
            .ring
            .is_over_rationals()
            .then(|| super::divisors::factor(self, f, control)))
        .transpose()
    }
}
