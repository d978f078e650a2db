//! Proofs by evaluation that a permutation moves a polynomial.

use galois_groups::{GroupError, Permutation, Stop};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};
use rug::Integer;

use crate::{Arithmetic, Characteristic, Program};

/// The integers.
pub(crate) struct Integers;

impl Arithmetic for Integers {
    type Value = Integer;
    fn constant(&self, value: i64) -> Integer {
        value.into()
    }
    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        (a + b).into()
    }
    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        (a - b).into()
    }
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        (a * b).into()
    }
}

/// GF(2^32), as bit strings modulo t^32 + t^7 + t^3 + t^2 + 1.
pub(crate) struct BinaryField;

impl Arithmetic for BinaryField {
    type Value = u32;
    fn constant(&self, value: i64) -> u32 {
        value as u32 & 1
    }
    fn add(&self, a: &u32, b: &u32) -> u32 {
        a ^ b
    }
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        a ^ b
    }
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        let product = (0..32).fold(0, |sum, i| sum ^ (u64::from(a & 1 << i) * u64::from(*b)));
        let fold = |x: u64| {
            let high = x >> 32;
            (x & 0xffff_ffff) ^ high ^ high << 2 ^ high << 3 ^ high << 7
        };
        fold(fold(product)) as u32
    }
}

/// The dimension of an [`Algebra`].
pub(crate) const DIMENSION: usize = 12;

/// GF(p)[t] modulo `t^DIMENSION - tail`, for a prime below [`MAX_PRIME`]. It need not be a field.
pub(crate) struct Algebra {
    pub prime: u32,
    pub tail: [u32; DIMENSION],
}

/// Sums of `2 * DIMENSION` products of residues must fit in 32 bits.
const MAX_PRIME: u32 = 1 << 13;

impl Arithmetic for Algebra {
    type Value = [u32; DIMENSION];
    fn constant(&self, value: i64) -> Self::Value {
        let mut element = [0; DIMENSION];
        element[0] = value.rem_euclid(self.prime.into()) as u32;
        element
    }
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        std::array::from_fn(|i| (a[i] + b[i]).min((a[i] + b[i]).wrapping_sub(self.prime)))
    }
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.add(a, &b.map(|x| self.prime - x))
    }
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        let mut product = [0; 2 * DIMENSION];
        for (i, x) in a.iter().enumerate() {
            product[i..]
                .iter_mut()
                .zip(b)
                .for_each(|(z, y)| *z += x * y);
        }
        for i in (0..DIMENSION - 1).rev() {
            let x = product[i + DIMENSION] % self.prime;
            product[i..]
                .iter_mut()
                .zip(&self.tail)
                .for_each(|(z, y)| *z += x * y);
        }
        std::array::from_fn(|i| product[i] % self.prime)
    }
}

/// `I - I^x` at a point whose coordinates are drawn from `random`.
pub(crate) fn difference<A: Arithmetic>(
    program: &Program,
    x: &Permutation,
    ring: &A,
    random: impl FnMut() -> A::Value,
) -> A::Value {
    let point: Vec<_> = std::iter::repeat_with(random)
        .take(program.inputs())
        .collect();
    ring.sub(
        &program.evaluate(ring, |i| point[i].clone()),
        &program.evaluate(ring, |i| point[x.image(i)].clone()),
    )
}

/// True only if `x` moves the polynomial, in each characteristic that `characteristic` stands for.
///
/// An odd characteristic in which `I = I^x` divides every integer value of the difference. The few
/// primes that divide a handful of values are tried one at a time, away from their prime field.
pub(crate) fn is_moved(
    program: &Program,
    x: &Permutation,
    characteristic: Characteristic,
    stop: &Stop,
) -> Result<bool, GroupError> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    if characteristic == Characteristic::Two {
        return Ok(difference(program, x, &BinaryField, || rng.next_u32()) != 0);
    }
    let mut divisor = Integer::new();
    for _ in 0..4 {
        stop.check()?;
        divisor.gcd_mut(&difference(program, x, &Integers, || {
            (rng.next_u32() >> 16).into()
        }));
        if divisor == 0 {
            return Ok(false);
        }
        divisor.remove_factor_mut(&2.into());
        if divisor == 1 {
            return Ok(true);
        }
    }
    for prime in (3..MAX_PRIME).step_by(2) {
        if !divisor.is_divisible_u(prime) {
            continue;
        }
        stop.check()?;
        let mut random = || std::array::from_fn(|_| rng.next_u32() % prime);
        let differs = |_| {
            let tail = random();
            difference(program, x, &Algebra { prime, tail }, &mut random) != [0; DIMENSION]
        };
        if !(0..6).any(differs) {
            return Ok(false);
        }
        divisor.remove_factor_mut(&prime.into());
        if divisor == 1 {
            return Ok(true);
        }
    }
    Ok(false)
}
