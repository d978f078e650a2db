//! Fields and elements from the prime fields of `ark_ff`.

use ark_ff::PrimeField;
use rug::Integer;
use rug::integer::Order;

use super::fractions::{Fractions, parts};
use super::{FiniteField, FunctionField};
use crate::{Element, Field, FieldError};

fn integer(limbs: impl AsRef<[u64]>) -> Integer {
    Integer::from_digits(limbs.as_ref(), Order::Lsf)
}

impl FiniteField {
    /// GF(p), where `p` is the modulus of `F`.
    pub fn from_ark<F: PrimeField>() -> Result<Field, FieldError> {
        Self::new(integer(F::MODULUS))
    }
}

impl FunctionField {
    /// `GF(p)(t)`, where `p` is the modulus of `F`.
    ///
    /// ```
    /// use ark_ff::{Fp64, MontBackend, MontConfig};
    /// use galois_fields::FunctionField;
    ///
    /// #[derive(MontConfig)]
    /// #[modulus = "17"]
    /// #[generator = "3"]
    /// struct Config;
    /// type F = Fp64<MontBackend<Config, 1>>;
    ///
    /// let field = FunctionField::over_ark::<F>()?;
    /// let f = field.variable().pow(2) + field.ark_element(-F::from(3))?;
    /// assert_eq!(f.to_string(), "x^2 + 14");
    /// assert_eq!(f.coefficient(0).to_ark(), Some(F::from(14)));
    /// # Ok::<(), galois_fields::FieldError>(())
    /// ```
    pub fn over_ark<F: PrimeField>() -> Result<Field, FieldError> {
        Self::over_prime(integer(F::MODULUS))
    }
}

impl Field {
    /// The image of an element of `F`, whose modulus must be the characteristic.
    pub fn ark_element<F: PrimeField>(&self, element: F) -> Result<Element, FieldError> {
        let modulus = integer(F::MODULUS);
        if self.characteristic() != modulus {
            return Err(FieldError::BadField(format!(
                "{self} does not contain GF({modulus})"
            )));
        }
        Ok(self.integer(integer(element.into_bigint())))
    }
}

impl Element {
    /// This element of GF(q) or `GF(q)(t)` as one of `F`, if `F` is the prime field and contains it.
    pub fn to_ark<F: PrimeField>(&self) -> Option<F> {
        let constants = &self.field().downcast::<Fractions>()?.constants;
        let (words, None) = parts(self.value()) else {
            return None;
        };
        let (digit, rest) = words.split_at(words.len().min(constants.modulus.limbs));
        let inside = constants.prime == integer(F::MODULUS) && rest.iter().all(|&word| word == 0);
        inside.then(|| F::from_le_bytes_mod_order(&integer(digit).to_digits::<u8>(Order::Lsf)))
    }
}

#[cfg(test)]
mod tests {
    use ark_ff::{Field as _, Fp256, MontBackend, MontConfig};

    use crate::{Control, FunctionField};

    #[derive(MontConfig)]
    #[modulus = "57896044618658097711785492504343953926634992332820282019728792003956564819949"]
    #[generator = "2"]
    struct Config;
    type F = Fp256<MontBackend<Config, 4>>;

    #[test]
    fn arithmetic_agrees_with_ark() {
        let field = FunctionField::over_ark::<F>().unwrap();
        let ours = |x: F| field.ark_element(x).unwrap();
        let (mut a, mut b) = (F::from(u64::MAX), -F::from(1));
        for _ in 0..20 {
            assert_eq!((ours(a) * ours(b) - ours(a)).to_ark(), Some(a * b - a));
            assert_eq!(ours(a).inverse().unwrap().to_ark(), a.inverse());
            (a, b) = (a * a + b, a);
        }
        let square = ours(a * a).is_square(&Control::default());
        assert_eq!(square, Ok(true));
        assert_eq!(field.generator("t").unwrap().to_ark::<F>(), None);
        assert!(
            FunctionField::over_prime(5)
                .unwrap()
                .ark_element(a)
                .is_err()
        );
    }
}
