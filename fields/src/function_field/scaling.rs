//! From polynomials to their monic integral model, and from its integers back to elements.

use super::fractions::{Fractions, parts};
use super::integral::{ClearedFactor, Curve, IntegralFactor};
use super::{Coordinates, IntegralModel, ParameterPolynomial};
use crate::coefficient_field::CoefficientField;
use crate::extension::Extension;
use crate::finite::GaloisField;
use crate::value::Value;
use crate::{Control, Element, Field, FieldError, Polynomial};

/// The subfield `GF(q)(t)` of a global function field, or GF(q) itself.
pub(super) fn ground(field: &Field) -> &Fractions {
    let base = field.downcast::<Extension>().map_or(field, Extension::base);
    base.downcast().expect("a model of another field")
}

/// The least common denominator.
pub(super) fn denominator(k: &GaloisField, values: &[Value]) -> Vec<u64> {
    let denominators = values.iter().filter_map(|value| parts(value).1);
    denominators.fold(k.one(), |common, d| k.lcm(&common, d))
}

/// The least `s` such that `s^(n-i)` clears the denominators in the coefficient `i` of a monic
/// polynomial of degree `n`.
fn least_scale<'a>(
    k: &GaloisField,
    coefficients: impl DoubleEndedIterator<Item = &'a [Value]>,
    control: &Control,
) -> Result<Vec<u64>, FieldError> {
    let mut scale = k.one();
    for (weight, coordinates) in coefficients.rev().enumerate().skip(1) {
        if coordinates.iter().all(|value| parts(value).1.is_none()) {
            continue;
        }
        let (mut rest, mut factor) = (denominator(k, coordinates), scale.clone());
        loop {
            // Cancel factor^weight without forming it.
            for _ in 0..weight {
                control.check()?;
                factor = k.gcd(&factor, &rest);
                if k.length(&factor) == 1 {
                    break;
                }
                rest = k.quotient(&rest, &factor);
            }
            if k.length(&rest) == 1 {
                break;
            }
            factor = if weight == 1 {
                rest.clone()
            } else {
                k.radical(&rest)
            };
            scale = k.mul(&scale, &factor);
        }
    }
    Ok(scale)
}

/// The coefficients of the monic polynomial whose roots are `scale` times those of the monic `f`.
fn rescale(f: &Polynomial, scale: &Value, control: &Control) -> Result<Vec<Value>, FieldError> {
    let field = f.field().arithmetic();
    let (mut values, mut power) = (f.values().to_vec(), field.one());
    if *scale != power {
        for value in values.iter_mut().rev().skip(1) {
            control.check()?;
            power = field.mul(&power, scale);
            *value = field.mul(value, &power);
        }
    }
    Ok(values)
}

impl IntegralModel {
    /// The model of non-constant polynomials over one global function field, or over GF(q).
    ///
    /// Each factor gets its own scale, unless `common_scale` is set. Only a common one is sure to
    /// keep distinct roots distinct: think of `(t x^2 - 1)(x^2 - t)`.
    pub(super) fn new(
        factors: &[Polynomial],
        common_scale: bool,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let field = factors[0].field();
        let base = ground(field);
        let mut model = Self {
            field: field.clone(),
            prime: base.constants.prime.clone(),
            constant_modulus: base.constants.modulus.clone(),
            curve: None,
            factors: Vec::new(),
        };
        if let Some(extension) = field.downcast::<Extension>() {
            let m = extension.modulus();
            let scale = least_scale(&base.constants, m.values().chunks(1), control)?;
            let equation = rescale(m, &base.polynomial(scale.clone()), control)?;
            model.curve = Some(Curve {
                equation: equation.iter().map(|c| model.numerator(c)).collect(),
                scale: base.constants.residues(scale),
            });
        }
        let monics = factors
            .iter()
            .map(Polynomial::monic)
            .collect::<Result<Vec<_>, _>>()?;
        let mut least = (monics.iter().map(|f| model.least_scale(f, control)))
            .collect::<Result<Vec<_>, _>>()?;
        if common_scale {
            let k = &base.constants;
            least = vec![least.iter().fold(k.one(), |common, s| k.lcm(&common, s)); least.len()];
        }
        for (monic, least) in monics.iter().zip(least) {
            let leading = (!common_scale)
                .then(|| model.leading_scale(monic, &least))
                .flatten();
            let scale = match (leading, &model.curve) {
                (Some(leading), _) => leading,
                (None, Some(_)) => Value::Vector(vec![base.polynomial(least)]),
                (None, None) => base.polynomial(least),
            };
            let coefficients = (rescale(monic, &scale, control)?.iter())
                .map(|c| {
                    model
                        .coordinates(c)
                        .iter()
                        .map(|x| model.numerator(x))
                        .collect()
                })
                .collect();
            let cleared = (scale != field.arithmetic().one()).then(|| model.cleared(monic, &scale));
            let scale = field.element(scale);
            model.factors.push(IntegralFactor {
                coefficients,
                cleared,
                scale,
            });
        }
        Ok(model)
    }

    /// GF(q).
    pub(super) fn constants(&self) -> &GaloisField {
        &ground(&self.field).constants
    }

    /// An integral multiple of the monic `f`, whose model has this scale.
    fn cleared(&self, f: &Polynomial, scale: &Value) -> ClearedFactor {
        let base = ground(&self.field);
        let multiple = if self.curve.is_some() {
            f.compact_multiple().to_vec()
        } else {
            f.values().to_vec()
        };
        let coordinates: Vec<_> = multiple.iter().map(|c| self.coordinates(c)).collect();
        let common = base.polynomial(denominator(&base.constants, &coordinates.concat()));
        let clear = |c: &Vec<Value>| {
            c.iter()
                .map(|x| self.numerator(&base.mul(x, &common)))
                .collect()
        };
        ClearedFactor {
            coefficients: coordinates.iter().map(clear).collect(),
            scale: self
                .coordinates(scale)
                .iter()
                .map(|x| self.numerator(x))
                .collect(),
        }
    }

    /// The coordinates of these elements, after all are multiplied by one that makes them integral.
    pub(super) fn proportional_integers<const N: usize>(
        &self,
        elements: [Element; N],
    ) -> [Coordinates; N] {
        let base = ground(&self.field);
        let rows = elements.map(|x| self.coordinates(&x.into_value()));
        let common = base.polynomial(denominator(&base.constants, &rows.concat()));
        rows.map(|row| {
            row.iter()
                .map(|x| self.numerator(&base.mul(x, &common)))
                .collect()
        })
    }

    fn numerator(&self, integer: &Value) -> ParameterPolynomial {
        let k = &ground(&self.field).constants;
        debug_assert!(parts(integer).1.is_none());
        k.residues(k.normalise(parts(integer).0.to_vec()))
    }

    /// The coordinates on the powers of `A`, in `GF(q)(t)`.
    fn coordinates(&self, value: &Value) -> Vec<Value> {
        let Some(curve) = &self.curve else {
            return vec![value.clone()];
        };
        let base = ground(&self.field);
        let mut coordinates = value.vector().to_vec();
        if base.constants.length(&curve.scale.words) > 1
            && let Some(inverse) = base.inverse(&base.polynomial(curve.scale.words.clone()))
        {
            multiply_by_powers(base, &mut coordinates, &inverse);
        }
        coordinates.resize(curve.equation.len() - 1, base.zero());
        coordinates
    }

    /// The least multiplier in `GF(q)[t]` that makes the model of the monic `f` integral.
    fn least_scale(&self, f: &Polynomial, control: &Control) -> Result<Vec<u64>, FieldError> {
        let k = &ground(&self.field).constants;
        if self.curve.is_none() {
            return least_scale(k, f.values().chunks(1), control);
        }
        let coordinates: Vec<_> = f.values().iter().map(|c| self.coordinates(c)).collect();
        least_scale(k, coordinates.iter().map(Vec::as_slice), control)
    }

    /// The leading coefficient of an integral multiple of `f`, if it is smaller than `least` at
    /// every infinite place. That is usual, since dividing by it brings in its norm.
    fn leading_scale(&self, f: &Polynomial, least: &[u64]) -> Option<Value> {
        let (curve, base) = (self.curve.as_ref()?, ground(&self.field));
        let (k, multiple) = (&*base.constants, f.compact_multiple());
        let leading = multiple.last().filter(|c| c.vector().len() > 1)?;
        let coordinates: Vec<_> = multiple.iter().flat_map(|c| self.coordinates(c)).collect();
        let common = Value::Vector(vec![base.polynomial(denominator(k, &coordinates))]);
        let leading = self.field.arithmetic().mul(leading, &common);
        let degree = |words: &[u64]| k.length(words) as f64 - 1.0;
        let below = curve.equation.iter().rev().enumerate().skip(1);
        let slope = below
            .map(|(i, c)| degree(&c.words) / i as f64)
            .fold(0.0, f64::max);
        let smaller = (self.coordinates(&leading).iter().enumerate())
            .filter(|(_, c)| !base.is_zero(c))
            .all(|(j, c)| degree(parts(c).0) + slope * (j as f64) < degree(least));
        smaller.then_some(leading)
    }

    /// The element with these coordinates on the powers of `A`, which may end in zeros, over a
    /// denominator given likewise. `None` if that is zero, or the result is not in the field.
    pub(crate) fn element(
        &self,
        numerator: &[ParameterPolynomial],
        denominator: Option<&[ParameterPolynomial]>,
    ) -> Option<Element> {
        let base = ground(&self.field);
        let integer = |coordinates: &[ParameterPolynomial]| {
            let values = coordinates.iter().map(|c| base.polynomial(c.words.clone()));
            let mut values: Vec<_> = values.collect();
            let value = match (&self.curve, self.field.downcast::<Extension>()) {
                (Some(curve), Some(extension)) => {
                    let scale = base.polynomial(curve.scale.words.clone());
                    multiply_by_powers(base, &mut values, &scale);
                    extension.reduce(values)
                }
                _ => (values.pop()).filter(|c| base.parameter.is_some() || base.size(c) == 0)?,
            };
            Some(self.field.element(value))
        };
        match denominator {
            Some(denominator) => integer(numerator)?.divide(&integer(denominator)?).ok(),
            None => integer(numerator),
        }
    }

    /// The names of `w`, `t` and `a`, or those letters where the field has no such generator.
    pub(crate) fn names(&self) -> (&str, &str, &str) {
        let base = ground(&self.field);
        let extension = self.field.downcast::<Extension>();
        let a = extension.map_or("a", |extension| extension.modulus().variable_name());
        (&base.generator, base.parameter.as_deref().unwrap_or("t"), a)
    }
}

/// Multiplies entry `j` by `ratio^j`.
fn multiply_by_powers(base: &Fractions, values: &mut [Value], ratio: &Value) {
    let mut power = base.one();
    for value in values.iter_mut().skip(1) {
        power = base.mul(&power, ratio);
        *value = base.mul(value, &power);
    }
}
