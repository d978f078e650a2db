//! Long arithmetic on the 52-bit multipliers of AVX-512, where the processor has them.
//!
//! No value of a type here is made without [`is_available`].
#![allow(unsafe_code)]

#[cfg(not(target_arch = "x86_64"))]
mod absent;
#[cfg(target_arch = "x86_64")]
mod butterflies;
#[cfg(target_arch = "x86_64")]
mod digits;
#[cfg(target_arch = "x86_64")]
mod lanes;
#[cfg(target_arch = "x86_64")]
pub(super) mod residues;
#[cfg(target_arch = "x86_64")]
pub(super) mod schoolbook;
#[cfg(target_arch = "x86_64")]
pub(super) mod transform;

#[cfg(not(target_arch = "x86_64"))]
pub(super) use absent::{residues, schoolbook, transform};

/// The most words in a factor of the schoolbook. Its 512 digits keep the sum of a column below `2^62`.
pub(super) const LONGEST_FACTOR: usize = 416;

/// The most words in a transform. A column of the product stays below the product of the primes.
pub(super) const LONGEST_TRANSFORM: usize = 1 << 20;

/// The most products in one sum of residues. Each adds less than `2^52` to either half of the sum,
/// and so does a step of its reduction.
pub(super) const MOST_TERMS: usize = 4090;

/// The most bits that residues stand for, which keeps the columns of a reconstruction below `2^62`.
pub(super) const MOST_BITS: usize = 25_000;

pub(super) fn is_available() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx512ifma")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("bmi2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}
