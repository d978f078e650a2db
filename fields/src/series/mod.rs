//! The rings GF(p^k)[z]/(z^N).

pub(crate) mod clmul;
pub(crate) mod gf2x;
mod scratch;
