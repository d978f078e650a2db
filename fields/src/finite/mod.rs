//! Finite fields: cycle types of Frobenius, and roots in splitting fields.

mod modulus;
mod residues;

pub(crate) use modulus::Modulus;
pub(crate) use residues::{ResidueRoots, Residues};
