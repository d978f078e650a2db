//! Cycle types from the primes, roots from the complex numbers.

use std::sync::{Arc, OnceLock};

use super::splitting::ComplexSplitting;
use crate::local::{Model, Place, Splitting};
use crate::number_field::NumberModel;
use crate::rationals::Rationals;
use crate::{Control, Field, FieldError, Polynomial};

struct ComplexModel {
    primes: NumberModel,
    /// A good prime proves it; the search for roots needs it.
    is_separable: bool,
    splitting: OnceLock<Arc<ComplexSplitting>>,
}

impl Field {
    /// Like [`Field::model`], but every place gives the same splitting: the complex roots, with
    /// complex conjugation as the known element. Over Q only.
    ///
    /// ```
    /// use galois_fields::{Control, Field};
    ///
    /// let (field, control) = (Field::rationals(), Control::default());
    /// let mut model = field.complex_model(&[field.parse("x^2 + 1")?], &control)?;
    /// let place = model.next_place(&control)?.expect("odd primes are good");
    /// let splitting = model.splitting(&place, &control)?.expect("the place is good");
    /// assert_eq!(splitting.frobenius(), [1, 0]);
    /// # Ok::<(), galois_fields::FieldError>(())
    /// ```
    #[doc(hidden)]
    pub fn complex_model(
        &self,
        factors: &[Polynomial],
        control: &Control,
    ) -> Result<Box<dyn Model>, FieldError> {
        if self.downcast::<Rationals>().is_none() {
            let message = format!("complex roots are used over Q only, not over {self}");
            return Err(FieldError::Unsupported(message));
        }
        // The p-adic model checks the factors.
        self.model(factors, control)?;
        Ok(Box::new(ComplexModel {
            primes: NumberModel::new(factors),
            is_separable: false,
            splitting: OnceLock::new(),
        }))
    }
}

impl Model for ComplexModel {
    fn next_place(&mut self, control: &Control) -> Result<Option<Place>, FieldError> {
        let place = self.primes.next_place(control)?;
        self.is_separable |= place.is_some();
        Ok(place.map(|place| Place { cost: 1.0, ..place }))
    }

    fn splitting(
        &self,
        _: &Place,
        control: &Control,
    ) -> Result<Option<Arc<dyn Splitting>>, FieldError> {
        if self.is_separable && self.splitting.get().is_none() {
            let (factors, scale) = self.primes.integer_factors(control)?;
            let splitting = ComplexSplitting::new(factors, scale, control)?;
            self.splitting.get_or_init(|| Arc::new(splitting));
        }
        Ok(self.splitting.get().map(|splitting| splitting.clone() as _))
    }

    fn is_even(&self, factor: usize, control: &Control) -> Result<Option<bool>, FieldError> {
        self.primes.is_even(factor, control)
    }
}
