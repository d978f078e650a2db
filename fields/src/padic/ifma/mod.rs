//! Long arithmetic on the 52-bit multipliers of AVX-512, where the processor has them.
//!
//! No value of a type here is made without [`is_available`].
#![allow(unsafe_code)]

mod butterflies;
mod digits;
mod lanes;
mod residues;
pub(super) mod schoolbook;
pub(super) mod transform;

pub(super) use residues::Residues;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx512ifma")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("bmi2")
}
