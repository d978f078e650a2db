//! Proofs by evaluation that a permutation moves a polynomial.

use galois_groups::{GroupError, Permutation, Stop};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};
use rug::Integer;

use crate::{Arithmetic, Characteristic, Program};

/// The integers.
struct Integers;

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
struct BinaryField;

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
const DIMENSION: usize = 12;

/// Polynomials over GF(p) modulo `t^DIMENSION - tail`, for a prime below [`MAX_PRIME`]. It need not be a field.
struct Algebra {
    prime: u32,
    tail: [u32; DIMENSION],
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
fn difference<A: Arithmetic>(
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{Builder, Node};
    use crate::quadratic::{all_pairs, sign_product};

    /// Whether exchanging two of 12 variables moves a multiple of their Vandermonde product, which
    /// vanishes on every prime field of fewer than 12 elements.
    fn moves_multiple(multiple: i64, characteristic: Characteristic) -> bool {
        let program = Builder::program(12, |builder| {
            let pairs = all_pairs(&(0..12).map(Node::variable).collect::<Vec<_>>());
            let (root, multiple) = (
                sign_product(builder, &pairs, characteristic),
                builder.constant(multiple),
            );
            builder.mul(root, multiple)
        });
        let swap = Permutation::from_cycles(12, &[&[0, 1]]).unwrap();
        is_moved(&program, &swap, characteristic, &Stop::never()).unwrap()
    }

    #[test]
    fn a_difference_must_survive_in_every_characteristic_claimed() {
        for multiple in [1, 8, 0, 3, 22, 8191, 1_000_003] {
            let odd_survives = multiple == 1 || multiple == 8;
            assert_eq!(
                moves_multiple(multiple, Characteristic::NotTwo),
                odd_survives
            );
            assert_eq!(
                moves_multiple(multiple, Characteristic::Two),
                multiple % 2 == 1
            );
        }
    }

    #[test]
    fn frobenius_has_the_order_that_the_fields_demand() {
        let square = |x: u32, _| BinaryField.mul(&x, &x);
        assert_eq!((0..32).fold(0xdead_beef, square), 0xdead_beef);
        assert_ne!((0..16).fold(2, square), 2);
        // Conway's polynomial t^12 + t^6 + t^5 + t^4 + t^2 + 2 over GF(3).
        let field = Algebra {
            prime: 3,
            tail: [1, 0, 2, 0, 2, 2, 2, 0, 0, 0, 0, 0],
        };
        let cube = |x, _| field.mul(&x, &field.mul(&x, &x));
        let x = [0, 1, 2, 0, 0, 1, 0, 0, 2, 0, 0, 1];
        assert_eq!((0..12).fold(x, cube), x);
        assert_ne!((0..6).fold(x, cube), x);
    }
}
