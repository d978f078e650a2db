//! Tschirnhaus transformations, which separate values of an invariant that coincide.

use galois_fields::Control;
use galois_fields::local::{Approximation, Bound, Splitting};
use rand::Rng;

use crate::{Error, Result};

/// After this many transformations a collision is a fault, not bad luck.
const MAX_ATTEMPTS: u32 = 60;

/// The first attempts keep to constant coefficients, which do not raise the degree bounds.
const CONSTANT_ATTEMPTS: u32 = 8;

/// Up to here the degree grows by one at a time.
const GENTLE_ATTEMPTS: u32 = 5;

/// A monic polynomial with small integral coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Tschirnhaus {
    attempt: u32,
    /// The indices of the lower coefficients among the small integers, from the constant term up.
    coefficients: Vec<u64>,
    /// How many small integers the base field has.
    pub integers: u64,
}

impl Tschirnhaus {
    pub fn identity() -> Self {
        Self {
            attempt: 0,
            coefficients: vec![0],
            integers: u64::MAX,
        }
    }

    /// The identity, over the same field.
    pub fn restart(&self) -> Self {
        Self {
            integers: self.integers,
            ..Self::identity()
        }
    }

    pub fn attempt(&self) -> u32 {
        self.attempt
    }

    /// The degree, unless this is the identity.
    pub fn degree(&self) -> Option<usize> {
        (self.attempt > 0).then_some(self.coefficients.len())
    }

    /// A random transformation, larger than the last.
    ///
    /// Degree n reaches every n-tuple of values, and the coefficients run through ever more
    /// integers (Sutherland 2015, 3.7: F_q is too small), so any two different polynomials in the
    /// roots are separated in the end.
    pub fn next(&self, splitting: &dyn Splitting, control: &Control) -> Result<Self> {
        let attempt = self.attempt + 1;
        if attempt > MAX_ATTEMPTS {
            return Err(Error::internal(
                "no Tschirnhaus transformation separates the values",
            ));
        }
        let growth = attempt.saturating_sub(CONSTANT_ATTEMPTS);
        let degree = (attempt + attempt.saturating_sub(GENTLE_ATTEMPTS).pow(2)) as usize;
        let degree = degree.min(splitting.frobenius().len());
        let range = if growth == 0 {
            let constant = |range: &u64| splitting.small_integer_bound(range - 1).degree() == 0.0;
            [5, 3].into_iter().find(constant).unwrap_or(2)
        } else {
            4 << growth
        };
        let range = range.min(self.integers);
        let mut rng = control.rng(u64::from(attempt));
        let mut coefficients: Vec<u64> = (0..degree).map(|_| rng.random_range(0..range)).collect();
        // A linear term breaks the symmetry of polynomials in x^k; a shift must not be zero.
        coefficients[usize::from(degree > 1)] = rng.random_range(1..range);
        Ok(Self {
            attempt,
            coefficients,
            integers: self.integers,
        })
    }

    /// Bounds the image of a root within `root`.
    pub fn bound(&self, root: Bound, splitting: &dyn Splitting) -> Bound {
        (self.coefficients.iter().rev()).fold(Bound::ONE, |bound, &index| match index {
            0 => bound * root,
            _ => bound * root + splitting.small_integer_bound(index),
        })
    }

    /// Replaces each element of a vector by its image.
    pub fn apply(
        &self,
        approximation: &dyn Approximation,
        vector: &mut [u64],
        control: &Control,
    ) -> Result<()> {
        if self.attempt == 0 {
            return Ok(());
        }
        let (ring, width) = (approximation.ring(), approximation.ring().width());
        let arguments = vector.to_vec();
        let (mut constant, mut product) = (vec![0; width], vec![0; width]);
        for (step, &coefficient) in self.coefficients.iter().rev().enumerate() {
            control.check()?;
            approximation.small_integer(&mut constant, coefficient);
            for (image, argument) in vector
                .chunks_exact_mut(width)
                .zip(arguments.chunks_exact(width))
            {
                if step > 0 {
                    ring.mul(&mut product, image, argument);
                    image.copy_from_slice(&product);
                }
                ring.add_assign(image, &constant);
            }
        }
        Ok(())
    }
}
