//! Reduced bases of the relations modulo a high prime power, by halving the exponent.
//!
//! The relations modulo `p^(a + b)` are combinations of those modulo `p^a`, with coefficients that
//! satisfy a congruence modulo `p^b`. The product of the two reduced bases is nearly reduced. So the
//! time is quasi-linear in the precision, where one call to LLL would be quadratic.

use rug::Integer;
use rug::ops::{Pow, RemRounding};

use crate::flint::lll::{self, Rows};

/// Up to this many bits in the modulus, one call to LLL is quicker.
pub(super) const DIRECT_BITS: u32 = 2000;

fn dot<'a>(a: &'a [Integer], b: impl IntoIterator<Item = &'a Integer>) -> Integer {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// A basis of the vectors `x` with `x . images = 0` modulo `prime^exponent`, if an image is a unit.
fn relations(images: &[Integer], prime: u32, exponent: u32) -> Option<Rows> {
    let power = |exponent: u32| Integer::from(prime).pow(exponent);
    let modulus = power(exponent);
    let images: Vec<Integer> = images.iter().map(|w| w.rem_euc(&modulus).into()).collect();
    let size = images.len();
    if modulus.significant_bits() <= DIRECT_BITS {
        let pivot = images.iter().position(|w| !w.is_divisible_u(prime))?;
        let unit = -Integer::from(images[pivot].invert_ref(&modulus)?);
        let mut rows = vec![vec![Integer::new(); size]; size];
        for (i, w) in images.iter().enumerate() {
            rows[i][i] = 1.into();
            rows[i][pivot] = Integer::from(w * &unit).rem_euc(&modulus);
        }
        rows[pivot][pivot] = modulus;
        return lll::reduce(&rows);
    }
    let (half, divisor) = (exponent / 2, power(exponent / 2));
    let first = relations(&images, prime, half)?;
    let quotients: Vec<_> = (first
        .iter()
        .map(|row| dot(row, &images).div_exact(&divisor)))
    .collect();
    let second = relations(&quotients, prime, exponent - half)?;
    let combine = |x: &Vec<Integer>| {
        (0..size)
            .map(|j| dot(x, first.iter().map(|row| &row[j])))
            .collect()
    };
    lll::reduce(&second.iter().map(combine).collect::<Rows>())
}

/// A nearly reduced basis of the vectors congruent to a multiple of `images`, modulo a power of
/// `prime`. It is the dual of the basis of relations, times the modulus.
pub(super) fn multiples(images: &[Integer], prime: u32, modulus: &Integer) -> Option<Rows> {
    let exponent = modulus.clone().remove_factor_mut(&prime.into());
    let (inverse, denominator) = lll::invert(&relations(images, prime, exponent)?)?;
    let entry = |x: &Integer| Integer::from(x * modulus).div_exact(&denominator);
    let column = |j: usize| inverse.iter().map(|row| entry(&row[j])).collect();
    Some((0..images.len()).map(column).collect())
}
