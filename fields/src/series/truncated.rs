//! The rings of series on their own, for measuring them against other libraries.

use rug::Integer;
use rug::integer::IsPrime;

use super::{Prime, ResidueField, SeriesRing};
use crate::FieldError;
use crate::local::Ring;

/// The most digits in an element.
const MOST_DIGITS: usize = 1 << 27;

/// The ring `GF(p)[y, z]/(modulus(y), z^terms)`, in which the roots over a function field lie.
///
/// ```
/// use galois_fields::local::TruncatedSeries;
///
/// // Over GF(4), the square of 1 + y z is 1 + (1 + y) z^2.
/// let series = TruncatedSeries::new(2, &[1, 1, 1], 3)?;
/// let (a, mut square) = (series.element(&[1, 0, 0, 1]), series.element(&[]));
/// series.ring().mul(&mut square, &a, &a);
/// assert_eq!(series.digits(&square), [1, 0, 0, 0, 1, 1]);
/// # Ok::<(), galois_fields::FieldError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TruncatedSeries {
    ring: SeriesRing,
    prime: u64,
}

impl TruncatedSeries {
    /// For a prime below 2^63, and a monic modulus from its constant term up.
    pub fn new(prime: u64, modulus: &[u64], terms: usize) -> Result<Self, FieldError> {
        if prime >= 1 << 63 || Integer::from(prime).is_probably_prime(30) == IsPrime::No {
            return Err(FieldError::BadField(format!(
                "{prime} is not a prime below 2^63"
            )));
        }
        let Some((1, tail @ [_, ..])) = modulus.split_last() else {
            return Err(FieldError::BadField(
                "the modulus must be monic, and not constant".into(),
            ));
        };
        if !(1..=MOST_DIGITS / tail.len()).contains(&terms) {
            return Err(FieldError::Limit(format!(
                "a series must have from 1 to {MOST_DIGITS} digits"
            )));
        }
        let tail: Vec<u64> = tail.iter().map(|c| c % prime).collect();
        let ring = SeriesRing::new(&ResidueField::new(Prime::new(prime.into()), &tail), terms);
        Ok(Self { ring, prime })
    }

    /// The arithmetic.
    pub fn ring(&self) -> &dyn Ring {
        &self.ring
    }

    /// The element in which `y^i z^n` has the coefficient `digits[n * k + i]`, where k is the
    /// degree of the modulus.
    pub fn element(&self, digits: &[u64]) -> Vec<u64> {
        let digits: Vec<u64> = digits.iter().map(|c| c % self.prime).collect();
        let mut element = self.ring.zero();
        for (n, coefficient) in (0..self.ring.terms()).zip(digits.chunks(self.ring.degree())) {
            self.ring.set_coefficient(&mut element, n, coefficient);
        }
        element
    }

    /// All the digits of an element of this ring, in the order of [`TruncatedSeries::element`].
    pub fn digits(&self, element: &[u64]) -> Vec<u64> {
        (0..self.ring.terms())
            .flat_map(|n| self.ring.coefficient(element, n))
            .collect()
    }
}
