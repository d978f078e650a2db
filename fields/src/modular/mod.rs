//! Exact results over global fields, from their images in many finite fields.

mod algebra;
mod function_gcd;
mod gcd;
mod resultant;

use std::sync::LazyLock;

pub(crate) use function_gcd::function_gcd;
pub(crate) use gcd::{gcd, gcd_degree};
pub(crate) use resultant::{Bivariate, resultant};
use rug::Integer;

use crate::finite::Modulus;

/// The primes from `2^62` up.
fn primes() -> impl Iterator<Item = Modulus> {
    fn after(n: u64) -> impl Iterator<Item = Modulus> {
        let mut prime = Integer::from(n);
        std::iter::from_fn(move || {
            prime.next_prime_mut();
            Modulus::from_integer(&prime)
        })
    }
    static FIRST: LazyLock<Vec<Modulus>> = LazyLock::new(|| after(1 << 62).take(8).collect());
    (FIRST.iter().copied()).chain(after(FIRST[FIRST.len() - 1].value()))
}

/// A vector of integers in `0..modulus`, known from the Chinese remainder theorem.
struct Remainders {
    modulus: Integer,
    values: Vec<Integer>,
}

impl Remainders {
    fn new(length: usize) -> Self {
        Self {
            modulus: 1.into(),
            values: vec![Integer::ZERO; length],
        }
    }

    /// Takes in the residues modulo one more prime; a prime already used adds nothing.
    fn include(&mut self, p: &Modulus, residues: &[u64]) {
        let Some(inverse) = p.inverse(p.reduce_integer(&self.modulus)) else {
            return;
        };
        for (value, &residue) in self.values.iter_mut().zip(residues) {
            let step = p.mul(p.sub(residue, p.reduce_integer(value)), inverse);
            *value += &self.modulus * step;
        }
        self.modulus *= p.value();
    }
}
