//! The monic integral model: scaled factors, and bounds on their roots.

use std::sync::Arc;

use rug::Rational;

use super::cleared::Cleared;
use super::generator::Generator;
use super::root_bound::root_bits;
use super::scale::integral_scale;
use crate::local::Bound;
use crate::padic::log2;
use crate::{Control, Field, FieldError};

/// Factors whose roots are algebraic integers.
pub(super) struct IntegralModel {
    pub field: Field,
    pub generator: Option<Arc<Generator>>,
    pub factors: Vec<Cleared>,
    pub scale: Rational,
    /// For each root, a bound on all its conjugates over Q.
    pub bounds: Vec<Bound>,
}

impl IntegralModel {
    /// Both the scale and the bounds are read from the norms down to Q. So a coefficient that is
    /// integral costs nothing for the denominators that it has on the powers of the generator.
    pub fn new(
        field: &Field,
        generator: Option<Arc<Generator>>,
        factors: &[Cleared],
        may_shrink: bool,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let minimal = generator.as_deref().map_or(&[][..], Generator::polynomial);
        let norms =
            (factors.iter().map(|f| f.norm(minimal, control))).collect::<Result<Vec<_>, _>>()?;
        let norms: Vec<_> = norms.iter().map(|norm| &**norm).collect();
        let degree: usize = factors.iter().map(Cleared::degree).sum();
        let scale = integral_scale(&norms, may_shrink && degree > 1, control)?;
        let (up, down) = (
            log2(scale.numer().as_limbs()),
            log2(scale.denom().as_limbs()),
        );
        let shift = up - down + (up + down) * 1e-12;
        let mut bounds = Vec::with_capacity(degree);
        for (factor, norm) in factors.iter().zip(norms) {
            bounds.resize(
                bounds.len() + factor.degree(),
                Bound::from_bits(root_bits(norm) + shift),
            );
        }
        Ok(Self {
            field: field.clone(),
            generator,
            factors: factors.iter().map(|f| f.scaled(&scale)).collect(),
            scale,
            bounds,
        })
    }
}
