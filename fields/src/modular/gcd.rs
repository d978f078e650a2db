//! Greatest common divisors over number fields.

use super::algebra::Algebra;
use super::{Remainders, primes};
use crate::extension::Extension;
use crate::finite::Modulus;
use crate::flint::integer::reconstruct;
use crate::polynomial::dense;
use crate::value::Value;
use crate::{Control, FieldError};

/// The monic greatest common divisor of two non-zero polynomials over a number field.
///
/// Where Euclid's algorithm succeeds modulo a prime, its result has at least the true degree
/// (Encarnación 1995; van Hoeij and Monagan 2002). So a common divisor of that degree is the
/// greatest, and each candidate is checked by exact division.
pub(crate) fn gcd(
    field: &Extension,
    a: &[Value],
    b: &[Value],
    control: &Control,
) -> Result<Vec<Value>, FieldError> {
    let d = field.modulus().degree();
    let mut known: Option<(Remainders, usize)> = None;
    for p in primes() {
        control.check()?;
        let Some(image) = gcd_modulo(field, a, b, &p) else {
            continue;
        };
        known.take_if(|(remainders, _)| image.len() < remainders.values.len());
        let (remainders, count) = known.get_or_insert_with(|| (Remainders::new(image.len()), 0));
        if image.len() > remainders.values.len() {
            continue;
        }
        remainders.include(&p, &image);
        *count += 1;
        // Trying at geometrically spaced counts keeps the failures cheaper than the success.
        if *count % (1 << count.ilog2().saturating_sub(1)) != 0 {
            continue;
        }
        let fractions: Option<Vec<_>> = (remainders.values.iter())
            .map(|residue| reconstruct(residue, &remainders.modulus).map(Value::Rational))
            .collect();
        let Some(fractions) = fractions else {
            continue;
        };
        let candidate: Vec<_> =
            (fractions.chunks_exact(d).map(|c| field.reduce(c.into()))).collect();
        if dense::divides(field, &candidate, a, control)?
            && dense::divides(field, &candidate, b, control)?
        {
            return Ok(candidate);
        }
    }
    Err(FieldError::Limit("the supply of primes ran out".into()))
}

/// The degree of the greatest common divisor of two polynomials modulo a prime, both with a
/// non-zero coefficient on top.
pub(crate) fn gcd_degree(p: &Modulus, a: Vec<u64>, b: Vec<u64>) -> usize {
    let most = a.len() - 1;
    (Algebra::new(p, vec![0, 1]).gcd(a, b)).map_or(most, |gcd| gcd.len() - 1)
}

fn gcd_modulo(field: &Extension, a: &[Value], b: &[Value], p: &Modulus) -> Option<Vec<u64>> {
    let residue = |value: &Value| {
        let (numerator, denominator) = (value.rational().numer(), value.rational().denom());
        Some(p.mul(
            p.reduce_integer(numerator),
            p.inverse(p.reduce_integer(denominator))?,
        ))
    };
    let modulus = field
        .modulus()
        .values()
        .iter()
        .map(residue)
        .collect::<Option<_>>()?;
    let mut algebra = Algebra::new(p, modulus);
    let image = |f: &[Value]| {
        let mut words = vec![0; f.len() * algebra.degree];
        for (coefficient, slots) in f.iter().zip(words.chunks_exact_mut(algebra.degree)) {
            for (value, slot) in coefficient.vector().iter().zip(slots) {
                *slot = residue(value)?;
            }
        }
        Some(words)
    };
    let (a, b) = (image(a)?, image(b)?);
    algebra.gcd(a, b)
}
