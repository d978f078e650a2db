//! Products of polynomials modulo a word.

use flint3_sys::{_nmod_poly_mul, nmod_init, nmod_t};

/// The product of two non-empty polynomials whose coefficients are below `modulus`.
pub(crate) fn mul(a: &[u64], b: &[u64], modulus: u64) -> Vec<u64> {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    assert!(!b.is_empty() && a.iter().chain(b).all(|&c| c < modulus));
    let mut product = vec![0; a.len() + b.len() - 1];
    let mut context = nmod_t::default();
    // SAFETY: the modulus is not zero, the inputs are reduced and not empty, the longer comes
    // first, and the output has room for the product and overlaps neither.
    unsafe {
        nmod_init(&mut context, modulus);
        let (a_len, b_len) = (a.len() as _, b.len() as _);
        _nmod_poly_mul(
            product.as_mut_ptr(),
            a.as_ptr(),
            a_len,
            b.as_ptr(),
            b_len,
            context,
        );
    }
    product
}
