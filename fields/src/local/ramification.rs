//! The finite primes that may ramify in a splitting field.

use crate::{Control, Element, FieldError, Polynomial};

/// An integer of Q or of `GF(q)(t)` that every ramified finite prime divides.
///
/// ```
/// use galois_fields::local::Ramification;
/// use galois_fields::{Control, Field};
///
/// let of = |text| Ramification::of(&Field::rationals().parse(text)?, &Control::default());
/// let gaussian = of("x^2 + 1")?.unwrap();
/// assert!(gaussian.is_apart_from(&of("x^3 - x - 1")?.unwrap()));
/// assert!(!gaussian.is_apart_from(&of("2*x^2 + x + 1")?.unwrap()));
/// # Ok::<(), galois_fields::FieldError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ramification(Element);

impl Ramification {
    /// For a separable polynomial; `None` over any other field.
    ///
    /// A prime at which the monic polynomial is integral and stays separable is unramified.
    pub fn of(f: &Polynomial, control: &Control) -> Result<Option<Self>, FieldError> {
        let (field, arithmetic) = (f.field(), f.field().arithmetic());
        if arithmetic.lowest_terms(&arithmetic.one()).is_none() {
            return Ok(None);
        }
        let monic = f.monic()?;
        let numerator = arithmetic.lowest_terms(monic.discriminant(control)?.value());
        let denominators = monic
            .values()
            .iter()
            .filter_map(|c| arithmetic.lowest_terms(c));
        let product = |(numerator, _)| {
            denominators.fold(numerator, |product, (_, d)| arithmetic.mul(&product, &d))
        };
        Ok(numerator
            .map(product)
            .map(|value| Self(field.element(value))))
    }

    /// True only if no finite prime ramifies in both splitting fields.
    pub fn is_apart_from(&self, other: &Self) -> bool {
        // Nothing cancels in the quotient of coprime integers, so its denominator is the divisor.
        let arithmetic = self.0.field().arithmetic();
        let denominator = |a: &Element| arithmetic.lowest_terms(a.value()).map(|(_, d)| d);
        match (self.0.divide(&other.0), other.0.inverse()) {
            (Ok(quotient), Ok(inverse)) => denominator(&quotient) == denominator(&inverse),
            _ => false,
        }
    }
}
