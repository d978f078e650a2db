//! Fields with parameters in characteristic 0: `Q(t)`, `K(t)` and `Q(t1, ..., tm)`.

mod branch;
mod cleared;
mod divisors;
mod field;
mod model;
mod order;
mod paired;
mod place;
mod series;
mod splitting;
mod terms;
#[cfg(test)]
mod tests;

use self::field::Parametric;
use crate::parse::{check_new_name, same_name};
use crate::{Field, FieldError, FunctionField, ParseLimits};

impl Field {
    /// The field of rational functions in these parameters.
    ///
    /// Q takes up to [`ParseLimits::PARAMETERS`] of them; a number field or a finite field takes one.
    ///
    /// ```
    /// use galois_fields::Field;
    ///
    /// let field = Field::rationals().with_parameters(&["s", "t"])?;
    /// assert_eq!(field.parse("(s^2 - t^2)/(s + t)*x")?.to_string(), "(s - t)*x");
    /// # Ok::<(), galois_fields::FieldError>(())
    /// ```
    pub fn with_parameters(&self, names: &[impl AsRef<str>]) -> Result<Self, FieldError> {
        self.check()?;
        let (constants, mut all) = match self.downcast::<Parametric>() {
            Some(field) => (&field.ring.constants, field.parameters.clone()),
            None => (self, Vec::new()),
        };
        for name in names.iter().map(AsRef::as_ref) {
            check_new_name(self, name)?;
            if all.iter().any(|other| same_name(other, name)) {
                return Err(FieldError::BadField(format!(
                    "the parameter {name} is named twice"
                )));
            }
            if all.len() == ParseLimits::PARAMETERS {
                return Err(FieldError::Limit(format!(
                    "the number of parameters is past the limit of {}",
                    ParseLimits::PARAMETERS
                )));
            }
            all.push(name.into());
        }
        match &all[..] {
            [] => Ok(self.clone()),
            [name] if self.characteristic() != 0 => FunctionField::over(self, name),
            [_, _, ..] if *constants != Self::rationals() => Err(FieldError::BadField(format!(
                "several parameters are supported over Q only; {constants} takes one"
            ))),
            _ => Ok(Self::new(Parametric::new(constants.clone(), all))),
        }
    }
}
