//! Places of degree one, and the cycle types of Frobenius at them.

use std::sync::{Arc, OnceLock};

use num_integer::Integer as _;
use rug::Integer;
use smallvec::SmallVec;

use super::NumberSplitting;
use super::cleared::Cleared;
use super::generator::Generator;
use super::integral::IntegralModel;
use super::primes::next_prime;
use super::resultant::discriminant;
use super::square::is_square;
use crate::finite::{Modulus, ResidueRoots, Residues, cycle_type, roots_in_prime_field};
use crate::local::{Cycles, Model, Place, Splitting};
use crate::{Control, Element, Field, FieldError, Polynomial};

/// Smaller primes are too often ramified, and need more steps of Newton's method to fill a word.
const FIRST_PRIME: u32 = 13;

/// A coefficient of more bits is long.
const LONG_BITS: u32 = 1000;

/// No splitting ring has a higher degree over `Z_p`.
const LARGEST_RESIDUE_DEGREE: u64 = 1 << 12;

/// Past this degree, Euclid's algorithm over a number field loses to a p-adic descent.
const LARGEST_RELATIVE_DISCRIMINANT: usize = 5;

/// Polynomials over Q or a number field.
///
/// Cycle types do not change when the roots are scaled. So the integral model and its bounds wait
/// until a splitting is asked for, which for most polynomials is never.
pub(crate) struct NumberModel {
    field: Field,
    generator: Option<Arc<Generator>>,
    factors: SmallVec<[Cleared; 1]>,
    /// The factors as given; kept only over a number field.
    exact: Vec<Polynomial>,
    prime: u32,
    /// The images of the generator modulo `prime` that are still to be tried.
    images: Vec<u64>,
    integral: OnceLock<Arc<IntegralModel>>,
}

/// The order of a permutation with these cycles, saturated.
fn order(cycles: &[Cycles]) -> u64 {
    (cycles.iter().flatten().map(|&length| u64::from(length))).fold(1, |order, length| {
        order.saturating_mul(length / order.gcd(&length))
    })
}

impl NumberModel {
    /// For at least one polynomial, none constant, all over Q or over one number field.
    pub fn new(factors: &[Polynomial]) -> Self {
        let field = factors[0].field().clone();
        let generator = Generator::new(&field).map(Arc::new);
        // A prime above the degree leaves room for the roots, and divides no residue degree.
        let degree: usize = factors.iter().map(Polynomial::degree).sum();
        Self {
            exact: if generator.is_some() {
                factors.to_vec()
            } else {
                Vec::new()
            },
            factors: factors.iter().map(Cleared::new).collect(),
            prime: u32::try_from(degree)
                .unwrap_or(u32::MAX)
                .max(FIRST_PRIME - 1),
            images: Vec::new(),
            integral: OnceLock::new(),
            field,
            generator,
        }
    }

    /// Over Q, the coefficients of the monic integral factors, and the scale of their roots.
    pub fn integer_factors(
        &self,
        control: &Control,
    ) -> Result<(Vec<Vec<Integer>>, Element), FieldError> {
        let model = self.integral(control)?;
        let monic = |f: &[Integer]| {
            f.iter()
                .map(|c| Integer::from(c / &f[f.len() - 1]))
                .collect()
        };
        let factors = model
            .factors
            .iter()
            .filter_map(Cleared::integers)
            .map(monic);
        Ok((factors.collect(), self.field.rational(&model.scale)?))
    }

    /// The prime under a place, and the image of the generator (0 over Q).
    pub fn prime_and_image(place: &Place) -> (u64, u64) {
        (place.id >> 32, place.id & u64::from(u32::MAX))
    }

    /// Moves on to the next place of degree one, and returns the image of the generator there.
    fn advance(&mut self, control: &Control) -> Result<u64, FieldError> {
        loop {
            if let Some(image) = self.images.pop() {
                return Ok(image);
            }
            self.prime = next_prime(self.prime)
                .ok_or_else(|| FieldError::Limit("no prime below 2^32 is good".into()))?;
            let Some(generator) = &self.generator else {
                return Ok(0);
            };
            control.check()?;
            let p = Modulus::new(self.prime.into());
            let Some(m) = generator.minimal.reduce(&p, 0) else {
                continue;
            };
            self.images = roots_in_prime_field(&p, &m, control)?;
            // A simple root lifts to an embedding in Q_p, at which m'(a) is a unit.
            self.images.retain(|&root| {
                let step = |sum, c| p.add(p.mul(sum, root), p.reduce_integer(c));
                generator.derivative.iter().rev().fold(0, step) != 0
            });
            if self.factors.iter().all(|f| f.integers().is_some()) {
                // All places over this prime would give one cycle type.
                self.images.truncate(1);
            }
        }
    }

    fn integral(&self, control: &Control) -> Result<Arc<IntegralModel>, FieldError> {
        if let Some(model) = self.integral.get() {
            return Ok(model.clone());
        }
        let model = IntegralModel::new(
            &self.field,
            self.generator.clone(),
            &self.factors,
            true,
            control,
        )?;
        Ok(self.integral.get_or_init(|| Arc::new(model)).clone())
    }
}

impl Model for NumberModel {
    fn has_long_coefficients(&self) -> bool {
        self.factors.iter().any(|f| f.bits() > LONG_BITS)
    }

    fn next_place(&mut self, control: &Control) -> Result<Option<Place>, FieldError> {
        let image = self.advance(control)?;
        if self.prime > 1 << 8 {
            control.check()?;
        }
        let p = Modulus::new(self.prime.into());
        let mut cycles = SmallVec::<[Cycles; 1]>::new();
        let mut product = Vec::new();
        for factor in &self.factors {
            let Some(f) = factor.reduce(&p, image) else {
                return Ok(None);
            };
            let Some(lengths) = cycle_type(&p, &f, control)? else {
                return Ok(None);
            };
            cycles.push(lengths);
            if self.factors.len() > 1 && !multiply_if_coprime(&p, &mut product, &f) {
                return Ok(None);
            }
        }
        let k = order(&cycles) as f64;
        // Unless one cycle has the full length, no factor defines the residue field and hands over
        // its roots for free.
        let defines = cycles
            .iter()
            .flatten()
            .any(|&length| f64::from(length) == k);
        Ok(Some(Place {
            id: u64::from(self.prime) << 32 | image,
            cycles,
            cost: k * (k + 1.0) * if defines { 0.5 } else { 0.75 },
        }))
    }

    fn splitting(
        &self,
        place: &Place,
        control: &Control,
    ) -> Result<Option<Arc<dyn Splitting>>, FieldError> {
        let (prime, image) = Self::prime_and_image(place);
        if prime < u64::from(FIRST_PRIME) || order(&place.cycles) > LARGEST_RESIDUE_DEGREE {
            return Ok(None);
        }
        let (model, p) = (self.integral(control)?, Modulus::new(prime));
        let reduce = |f: &Cleared| Some(Residues::from_words(f.reduce(&p, image)?.to_vec()));
        let Some(factors) = model.factors.iter().map(reduce).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let Some(residues) = ResidueRoots::new(&prime.into(), &factors, control)? else {
            return Ok(None);
        };
        Ok(Some(Arc::new(NumberSplitting::new(
            model, image, &residues, control,
        )?)))
    }

    fn is_even(&self, factor: usize, control: &Control) -> Result<Option<bool>, FieldError> {
        let f = &self.factors[factor];
        let discriminant = match f.integers() {
            Some(integers) => {
                let discriminant = discriminant(integers, control)?;
                let square = discriminant.is_perfect_square();
                // A field of odd degree has no quadratic subfield.
                if square || self.generator.as_ref().is_none_or(|a| a.degree() % 2 == 1) {
                    return Ok(Some(square));
                }
                self.field.integer(discriminant)
            }
            None if f.degree() > LARGEST_RELATIVE_DISCRIMINANT => return Ok(None),
            None => self.exact[factor].discriminant(control)?,
        };
        is_square(&discriminant, control).map(Some)
    }
}

/// Multiplies a product of monic polynomials, empty at first, by the monic `f`, unless they have a
/// common factor.
fn multiply_if_coprime(p: &Modulus, product: &mut Vec<u64>, f: &[u64]) -> bool {
    if product.is_empty() {
        product.push(1);
    }
    let (mut a, mut b) = (product.clone(), f.to_vec());
    while let Some(inverse) = b.last().and_then(|&leading| p.inverse(leading)) {
        while a.len() >= b.len()
            && let Some(top) = a.pop()
        {
            let (factor, shift) = (p.mul(top, inverse), a.len() + 1 - b.len());
            for (x, &y) in a[shift..].iter_mut().zip(&b) {
                *x = p.sub(*x, p.mul(factor, y));
            }
        }
        while a.last() == Some(&0) {
            a.pop();
        }
        std::mem::swap(&mut a, &mut b);
    }
    let coefficient = |i: usize| {
        let terms = (i + 1).saturating_sub(f.len())..product.len().min(i + 1);
        p.sum_of_products(terms.map(|j| (product[j], f[i - j])))
    };
    *product = (0..product.len() + f.len() - 1).map(coefficient).collect();
    a.len() == 1
}
