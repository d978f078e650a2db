//! The rings GF(p^k)[z]/(z^N).
//!
//! A series is stored as k planes, each a series over GF(p). Vector instructions then run along z
//! whatever k is, and Frobenius, traces and subfields are small matrices acting on planes.

mod additive_fft;
mod binary;
mod binary_transform;
pub(crate) mod clmul;
#[cfg(target_arch = "x86_64")]
mod columns;
mod echelon;
mod few_terms;
mod field;
pub(crate) mod gf2x;
mod linear_map;
mod long;
mod multimodular;
mod ntt;
mod operations;
mod packed;
mod polynomials;
mod prime;
mod ring;
mod scratch;
mod short;
mod simd;
mod subfield;
#[cfg(test)]
mod tests;
mod truncated;
mod whole_words;
mod wide;

pub(crate) use echelon::Echelon;
pub(crate) use field::{Coefficient, ResidueField};
pub(crate) use linear_map::LinearMap;
pub(crate) use prime::{Digit, Prime, integer, is_zero};
pub(crate) use ring::SeriesRing;
pub(crate) use scratch::with_words;
pub(crate) use subfield::Subfield;
pub use truncated::TruncatedSeries;
