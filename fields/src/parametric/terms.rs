//! Sparse polynomials in the parameters, over Q or a number field.

use std::collections::BTreeMap;

use rug::ops::Pow;
use rug::{Integer, Rational};
use smallvec::smallvec;

use crate::coefficient_field::CoefficientField;
use crate::flint::multivariate::{Context, IntegerTerms, Monomial};
use crate::polynomial::dense;
use crate::rationals::{Rationals, clear_denominators};
use crate::value::Value;
use crate::{Control, Field, FieldError};

/// Monomials in descending lexicographic order, with their non-zero coefficients.
pub(super) type Terms = Vec<(Monomial, Value)>;

/// The ring `K[t1, ..., tm]`. With more than one variable, `K` is Q.
#[derive(Clone)]
pub(super) struct ParameterRing {
    pub(super) constants: Field,
    pub(super) variables: usize,
}

pub(super) fn total_degree<T>(a: &[(Monomial, T)]) -> u64 {
    (a.iter()
        .map(|term| term.0.iter().fold(0, |sum: u64, &e| sum.saturating_add(e)))
        .max())
    .unwrap_or(0)
}

/// The multiple with integer coefficients of a polynomial over Q, and the multiplier.
pub(super) fn to_integers(a: &Terms) -> (IntegerTerms, Integer) {
    let values: Vec<_> = a.iter().map(|term| term.1.clone()).collect();
    let (numerators, denominator) = clear_denominators(&values);
    (
        a.iter()
            .map(|term| term.0.clone())
            .zip(numerators)
            .collect(),
        denominator,
    )
}

pub(super) fn from_integers(a: IntegerTerms, denominator: &Integer) -> Terms {
    (a.into_iter()
        .map(|(e, c)| (e, Value::Rational(Rational::from((c, denominator))))))
    .collect()
}

impl ParameterRing {
    pub(super) fn k(&self) -> &dyn CoefficientField {
        self.constants.arithmetic()
    }

    pub(super) fn is_over_rationals(&self) -> bool {
        self.constants.downcast::<Rationals>().is_some()
    }

    pub(super) fn constant(&self, value: Value) -> Terms {
        match self.k().is_zero(&value) {
            true => Terms::new(),
            false => vec![(smallvec![0; self.variables], value)],
        }
    }

    pub(super) fn one(&self) -> Terms {
        self.constant(self.k().one())
    }

    /// The coefficients of a polynomial in one variable.
    pub(super) fn to_dense(&self, a: &Terms) -> Vec<Value> {
        let mut values = Vec::new();
        for (monomial, value) in a.iter().rev() {
            values.resize_with(monomial[0] as usize, || self.k().zero());
            values.push(value.clone());
        }
        values
    }

    pub(super) fn to_sparse(&self, values: Vec<Value>) -> Terms {
        (values.into_iter().enumerate().rev())
            .filter(|(_, value)| !self.k().is_zero(value))
            .map(|(i, value)| (smallvec![i as u64], value))
            .collect()
    }

    pub(super) fn scale(&self, a: &Terms, unit: &Value) -> Terms {
        (a.iter().map(|(e, c)| (e.clone(), self.k().mul(c, unit)))).collect()
    }

    pub(super) fn neg(&self, a: &Terms) -> Terms {
        a.iter()
            .map(|(e, c)| (e.clone(), self.k().neg(c)))
            .collect()
    }

    pub(super) fn add(&self, a: &Terms, b: &Terms) -> Terms {
        let mut sum = Vec::with_capacity(a.len() + b.len());
        let mut others = b.iter().peekable();
        for term in a {
            sum.extend(std::iter::from_fn(|| others.next_if(|other| other.0 > term.0)).cloned());
            let value = match others.next_if(|other| other.0 == term.0) {
                Some(other) => self.k().add(&term.1, &other.1),
                None => term.1.clone(),
            };
            if !self.k().is_zero(&value) {
                sum.push((term.0.clone(), value));
            }
        }
        sum.extend(others.cloned());
        sum
    }

    pub(super) fn mul(&self, a: &Terms, b: &Terms) -> Terms {
        let k = self.k();
        let times = |(e, x): &(Monomial, Value), (f, y): &(Monomial, Value)| {
            let monomial: Monomial = e.iter().zip(f).map(|(i, j)| i.saturating_add(*j)).collect();
            (monomial, k.mul(x, y))
        };
        if let ([term], other) | (other, [term]) = (&a[..], &b[..]) {
            return other.iter().map(|x| times(x, term)).collect();
        }
        let pairs = (a.len() * b.len()) as u64;
        if self.variables == 1 && pairs > total_degree(a).saturating_add(total_degree(b)) {
            return self.to_sparse(dense::mul(k, &self.to_dense(a), &self.to_dense(b)));
        }
        if self.variables > 1 && pairs > 16 {
            let ((a, u), (b, v)) = (to_integers(a), to_integers(b));
            if let Some(product) = Context::new(self.variables).mul(&a, &b) {
                return from_integers(product, &(u * v));
            }
        }
        let mut sums = BTreeMap::new();
        for (monomial, value) in a.iter().flat_map(|x| b.iter().map(|y| times(x, y))) {
            (sums
                .entry(monomial)
                .and_modify(|sum| *sum = k.add(sum, &value)))
            .or_insert(value);
        }
        sums.into_iter()
            .rev()
            .filter(|term| !k.is_zero(&term.1))
            .collect()
    }

    pub(super) fn derivative(&self, a: &Terms, variable: usize) -> Terms {
        let mut terms: Terms = a
            .iter()
            .filter(|term| term.0[variable] > 0)
            .cloned()
            .collect();
        for (monomial, value) in &mut terms {
            *value = self
                .k()
                .mul(value, &self.k().integer(&monomial[variable].into()));
            monomial[variable] -= 1;
        }
        terms
    }

    /// The value at an integral point.
    pub(super) fn evaluate(&self, a: &Terms, point: &[i64]) -> Value {
        let k = self.k();
        a.iter().fold(k.zero(), |sum, (monomial, value)| {
            let powers = point
                .iter()
                .zip(monomial)
                .map(|(&c, &e)| Integer::from(c).pow(e as u32));
            k.add(&sum, &k.mul(value, &k.integer(&powers.product())))
        })
    }

    /// `a(t + by)`, for distinct monomials in any order.
    pub(super) fn shift(
        &self,
        mut a: Terms,
        by: &[i64],
        control: &Control,
    ) -> Result<Terms, FieldError> {
        let k = self.k();
        for (variable, &by) in by.iter().enumerate().filter(|(_, by)| **by != 0) {
            let mut lines = BTreeMap::<Monomial, Vec<Value>>::new();
            for (mut monomial, value) in std::mem::take(&mut a) {
                let exponent = std::mem::take(&mut monomial[variable]) as usize;
                let line = lines.entry(monomial).or_default();
                line.resize_with(line.len().max(exponent + 1), || k.zero());
                line[exponent] = value;
            }
            let by = k.integer(&by.into());
            for (mut monomial, line) in lines {
                for (exponent, value) in dense::shift(k, &line, &by, control)?
                    .into_iter()
                    .enumerate()
                {
                    monomial[variable] = exponent as u64;
                    a.extend((!k.is_zero(&value)).then(|| (monomial.clone(), value)));
                }
            }
        }
        a.sort_by(|x, y| y.0.cmp(&x.0));
        Ok(a)
    }

    /// Two non-zero polynomials, divided by a greatest common divisor.
    ///
    /// Polynomials of degree past `2^24`, which no model accepts, are returned as they are.
    pub(super) fn cancel(&self, a: &Terms, b: &Terms) -> (Terms, Terms) {
        let (mut a, mut b) = (a.clone(), b.clone());
        for i in 0..self.variables {
            let common = a.iter().chain(&b).map(|term| term.0[i]).min().unwrap_or(0);
            a.iter_mut()
                .chain(&mut b)
                .for_each(|term| term.0[i] -= common);
        }
        if a.len() == 1 || b.len() == 1 || total_degree(&a).max(total_degree(&b)) >> 24 != 0 {
            return (a, b);
        }
        self.cofactors(&a, &b).unwrap_or((a, b))
    }

    fn cofactors(&self, a: &Terms, b: &Terms) -> Option<(Terms, Terms)> {
        if self.is_over_rationals() {
            let ((a, u), (b, v)) = (to_integers(a), to_integers(b));
            let [_, a, b] = Context::new(self.variables).gcd(&a, &b)?;
            return Some((from_integers(a, &u), from_integers(b, &v)));
        }
        let (mut a, mut b) = (self.to_dense(a), self.to_dense(b));
        let gcd = self.k().gcd_polynomials(&a, &b, &Control::default()).ok()?;
        let quotient = |f| self.to_sparse(dense::divide_by_monic(self.k(), f, &gcd));
        Some([&mut a, &mut b].map(quotient).into())
    }
}
