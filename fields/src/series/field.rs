//! Finite fields GF(p)[y]/(modulus), as the coefficients of series.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::prime::is_zero;
use super::{Digit, LinearMap, Prime, SeriesRing, Subfield};

/// An element of a residue field: its k digits, one after another.
pub(crate) type Coefficient = Vec<u64>;

/// The field GF(p^k) = GF(p)[y]/(modulus).
#[derive(Debug)]
pub(crate) struct ResidueField {
    prime: Prime,
    degree: usize,
    taps: Vec<(usize, Digit)>,
    frobenius: OnceLock<LinearMap>,
    subfields: Mutex<Vec<Arc<Subfield>>>,
}

impl ResidueField {
    /// The field whose irreducible modulus is y^k plus the polynomial with the k digits `tail`.
    pub fn new(prime: Prime, tail: &[u64]) -> Arc<Self> {
        let digits = tail.chunks_exact(prime.limbs());
        Arc::new(Self {
            degree: digits.len(),
            taps: (digits.enumerate().filter(|(_, c)| !is_zero(c)))
                .map(|(j, c)| (j, prime.neg(c)))
                .collect(),
            prime,
            frobenius: OnceLock::new(),
            subfields: Mutex::default(),
        })
    }

    pub fn prime(&self) -> &Prime {
        &self.prime
    }

    /// The degree k over GF(p).
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The non-zero terms `c y^j` of y^k.
    pub fn taps(&self) -> &[(usize, Digit)] {
        &self.taps
    }

    /// The element y.
    pub fn generator(&self) -> Coefficient {
        let mut y = vec![0; self.degree * self.prime.limbs()];
        if self.degree > 1 {
            y[self.prime.limbs()] = 1;
        } else if let Some((_, c)) = self.taps.first() {
            y.copy_from_slice(c);
        }
        y
    }

    /// The map `x -> x^p`.
    pub fn frobenius(self: &Arc<Self>) -> &LinearMap {
        self.frobenius.get_or_init(|| {
            let ring = SeriesRing::new(self, 1);
            let y = ring.constant(&self.generator());
            if self.degree == 1 {
                return LinearMap::from_powers(&ring, &y, 1);
            }
            LinearMap::from_powers(&ring, &ring.pow(&y, self.prime.value()), self.degree)
        })
    }

    /// The map `x -> x^(p^exponent)`.
    pub fn frobenius_power(self: &Arc<Self>, exponent: usize) -> LinearMap {
        if exponent == 1 {
            return self.frobenius().clone();
        }
        let ring = SeriesRing::new(self, 1);
        let mut image = ring.constant(&self.generator());
        for _ in 0..exponent % self.degree {
            image = self.frobenius().image(&ring, &image);
        }
        LinearMap::from_powers(&ring, &image, self.degree)
    }

    /// The subfield of this degree, which divides k.
    pub fn subfield(self: &Arc<Self>, degree: usize) -> Arc<Subfield> {
        let mut known = self
            .subfields
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = known.iter().find(|known| known.field.degree == degree) {
            return found.clone();
        }
        let subfield = Arc::new(Subfield::new(self, degree));
        known.push(subfield.clone());
        subfield
    }
}
