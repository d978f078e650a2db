//! The public constructors of GF(q) and `GF(q)(t)`.

use std::sync::Arc;

use rug::Integer;
use rug::ops::Pow;

use super::fractions::Fractions;
use crate::finite::{GaloisField, Modulus, Residues};
use crate::flint::nmod;
use crate::{Control, Field, FieldError, Polynomial};

/// The most bits that the order of a finite field may have.
const ORDER_BITS: u32 = 4096;

/// Constructs the finite fields GF(q).
///
/// ```
/// use galois_fields::FiniteField;
///
/// let field = FiniteField::new(9)?;
/// let w = field.generator("w")?;
/// assert_eq!(w.pow(2).to_string(), "w + 1");
/// assert!(FiniteField::new(12).is_err());
/// # Ok::<(), galois_fields::FieldError>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct FiniteField;

impl FiniteField {
    /// The field with `order` elements, for a prime power of at most 4096 bits.
    ///
    /// Unless the order is prime, the field binds `w`, a root of Conway's polynomial. Past Lübeck's
    /// table of those, `w` is a root of the monic irreducible polynomial whose largest coefficient
    /// is least; among those, of the one that is least when read as a number in base `p`.
    ///
    /// Past `2^64`, the characteristic is tested by Baillie–PSW and Miller–Rabin.
    #[allow(clippy::new_ret_no_self)]
    pub fn new(order: impl Into<Integer>) -> Result<Field, FieldError> {
        let (prime, degree) = prime_power(&order.into())?;
        let constants = match conway(&prime, degree) {
            Some(modulus) => GaloisField::shared(&prime, modulus),
            None if degree.pow(3) * prime.significant_bits() as usize > 1 << 27 => {
                return Err(FieldError::Limit(format!(
                    "no modulus for GF({prime}^{degree}) is tabulated or quick to find; give one, \
                     as in GF(4,w^2+w+1)"
                )));
            }
            None => GaloisField::standard(&prime, degree, &Control::default())?,
        };
        let name = format!("GF({})", order_name(&prime, degree));
        Ok(finite_field(name, constants, "w"))
    }

    /// `GF(p)[w]/(modulus)` for an irreducible polynomial over GF(p), whose variable names `w`.
    ///
    /// ```
    /// use galois_fields::FiniteField;
    ///
    /// let prime_field = FiniteField::new(3)?;
    /// let field = FiniteField::with_modulus(&prime_field.parse("i^2 + 1")?)?;
    /// assert_eq!(field.to_string(), "GF(9,i^2 + 1)");
    /// assert!(FiniteField::with_modulus(&prime_field.parse("i^2 - 1")?).is_err());
    /// # Ok::<(), galois_fields::FieldError>(())
    /// ```
    pub fn with_modulus(modulus: &Polynomial) -> Result<Field, FieldError> {
        let refuse = |reason: String| Err(FieldError::BadField(reason));
        let field = modulus.field();
        let base = constants_of(field)?;
        let (prime, degree) = (&base.constants.prime, modulus.degree());
        if base.constants.degree() > 1 {
            return refuse(format!(
                "the modulus {modulus} must lie over GF({prime}), not {field}"
            ));
        }
        if degree < 2 {
            return refuse(format!(
                "the modulus {modulus} must have degree at least 2; GF({prime}) needs none"
            ));
        }
        if degree as u64 * u64::from(prime.significant_bits() - 1) >= u64::from(ORDER_BITS) {
            return Err(too_large());
        }
        let monic = modulus.monic()?;
        let words = base.constant_coefficients(&monic).unwrap_or_default();
        if !base.constants.is_irreducible(&words, &Control::default())? {
            return refuse(format!(
                "the modulus {modulus} is reducible over {field}, so it defines no field"
            ));
        }
        let (residues, generator) = (base.constants.residues(words), modulus.variable_name());
        let order = order_name(prime, degree);
        let name = if generator == "w" && conway(prime, degree).as_ref() == Some(&residues) {
            format!("GF({order})")
        } else {
            format!("GF({order},{monic})")
        };
        Ok(finite_field(
            name,
            GaloisField::shared(prime, residues),
            generator,
        ))
    }
}

/// Constructs the rational function fields `GF(q)(t)`.
///
/// ```
/// use galois_fields::FunctionField;
///
/// let field = FunctionField::over_prime(2)?;
/// let t = field.generator("t")?;
/// assert_eq!((t.inverse()? + field.one()).pow(2).to_string(), "(t^2 + 1)/t^2");
/// # Ok::<(), galois_fields::FieldError>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct FunctionField;

impl FunctionField {
    /// `GF(p)(t)`.
    pub fn over_prime(p: impl Into<Integer>) -> Result<Field, FieldError> {
        let p = p.into();
        let constants = FiniteField::new(p.clone())?;
        if constants.characteristic() != p {
            return Err(FieldError::BadField(format!(
                "{p} is not prime; pass GF({p}) to FunctionField::over"
            )));
        }
        Self::over(&constants, "t")
    }

    /// The rational functions over a finite field, in a parameter with this name.
    pub fn over(constants: &Field, parameter: &str) -> Result<Field, FieldError> {
        let base = constants_of(constants)?;
        crate::parse::check_new_name(constants, parameter)?;
        Ok(Field::new(Fractions {
            name: format!("{constants}({parameter})"),
            constants: base.constants.clone(),
            generator: base.generator.clone(),
            parameter: Some(parameter.into()),
        }))
    }
}

fn finite_field(name: String, constants: Arc<GaloisField>, generator: &str) -> Field {
    Field::new(Fractions {
        name,
        constants,
        generator: generator.into(),
        parameter: None,
    })
}

fn constants_of(field: &Field) -> Result<&Fractions, FieldError> {
    field.check()?;
    (field.downcast::<Fractions>())
        .filter(|fractions| fractions.parameter.is_none())
        .ok_or_else(|| FieldError::BadField(format!("{field} is not a finite field")))
}

fn conway(prime: &Integer, degree: usize) -> Option<Residues> {
    let prime = Modulus::from_integer(prime).filter(|_| degree > 1)?;
    nmod::conway(&prime, degree).map(Residues::from_words)
}

fn order_name(prime: &Integer, degree: usize) -> String {
    match prime.clone().pow(degree as u32) {
        order if degree == 1 || order < 1 << 20 => order.to_string(),
        _ => format!("{prime}^{degree}"),
    }
}

fn too_large() -> FieldError {
    FieldError::Limit(format!(
        "a finite field may have at most 2^{ORDER_BITS} elements"
    ))
}

/// The prime and the exponent.
fn prime_power(order: &Integer) -> Result<(Integer, usize), FieldError> {
    if order.significant_bits() > ORDER_BITS {
        return Err(too_large());
    }
    if *order >= 2 {
        let largest = if order.is_perfect_power() {
            order.significant_bits()
        } else {
            1
        };
        for exponent in (1..=largest).rev() {
            let (root, rest) = order.clone().root_rem(Integer::new(), exponent);
            if rest == 0 && root.is_probably_prime(30) != rug::integer::IsPrime::No {
                return Ok((root, exponent as usize));
            }
        }
    }
    Err(FieldError::BadField(format!(
        "{order} is not a prime power, so no field has that many elements"
    )))
}
