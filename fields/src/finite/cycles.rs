//! The cycle type of Frobenius, by the quickest method for the field and the degree.

use super::arithmetic::Arithmetic;
use super::{Modulus, affine, dense, factor, lanes};
use crate::flint::nmod;
use crate::local::Cycles;
use crate::{Control, FieldError};

/// The degrees at which FLINT's baby steps and giant steps beat a matrix, and end soon enough to
/// need no polling.
fn flint_degrees(p: u64) -> std::ops::Range<usize> {
    35 + 11 * p.ilog2() as usize..4096
}

/// The degrees of the irreducible factors of the monic non-constant `f` modulo a prime, in
/// ascending order. `None` if it is inseparable.
pub(crate) fn cycle_type(
    prime: &Modulus,
    f: &[u64],
    control: &Control,
) -> Result<Option<Cycles>, FieldError> {
    let (p, degree) = (prime.value(), f.len() - 1);
    if lanes::applies(p, degree) {
        Ok(lanes::cycle_type(p, f))
    } else if flint_degrees(p).contains(&degree) {
        control.check()?;
        Ok(nmod::factor_degrees(prime, f))
    } else {
        factor::degrees(prime, f, control)
    }
}

/// [`cycle_type`] over any finite field.
pub(crate) fn cycle_type_over<K: Arithmetic>(
    k: &K,
    f: &[K::Element],
    control: &Control,
) -> Result<Option<Cycles>, FieldError> {
    if let Some(coefficients) = affine::coefficients(k, f) {
        return Ok(Some(affine::cycle_type(k, &coefficients)));
    }
    match (k.prime(), k.degree()) {
        (&[p], 1) => cycle_type(&Modulus::new(p), &dense::write(k, f), control),
        _ => factor::degrees(k, f, control),
    }
}

/// The distinct roots in GF(p) of the monic non-constant `f`, in ascending order.
pub(crate) fn roots_in_prime_field(
    prime: &Modulus,
    f: &[u64],
    control: &Control,
) -> Result<Vec<u64>, FieldError> {
    factor::roots(prime, f, control)
}
