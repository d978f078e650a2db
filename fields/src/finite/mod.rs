//! Finite fields: cycle types of Frobenius, and roots in splitting fields.
//!
//! The algorithms are written once, over [`Arithmetic`]. A [`GaloisField`] picks the
//! representation: a word, logarithms, packed bits, or vectors of words or big integers.

mod affine;
mod arithmetic;
mod binary;
mod cycles;
pub(crate) mod dense;
mod discriminant;
mod extension;
mod factor;
mod galois_field;
mod interpolation;
mod lanes;
mod modulus;
mod prime;
mod residues;
mod roots;
mod table;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use arithmetic::Arithmetic;
pub(crate) use cycles::{cycle_type, cycle_type_over, roots_in_prime_field};
pub(crate) use discriminant::{berlekamp_sum, discriminant};
pub(crate) use factor::roots as roots_in_field;
pub(crate) use galois_field::{GaloisField, Representation, with_arithmetic};
pub(crate) use interpolation::Interpolation;
pub(crate) use modulus::Modulus;
pub(crate) use residues::{ResidueRoots, Residues};
pub(crate) use roots::Embedding;
