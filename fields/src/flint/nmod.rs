//! Polynomials modulo a word-size prime, from the constant term up.

use std::mem::MaybeUninit;

use flint3_sys as sys;

use crate::finite::Modulus;
use crate::local::Cycles;

/// An initialised `nmod_poly`, with reduced coefficients.
struct Poly(sys::nmod_poly_struct);

impl Poly {
    fn new(prime: &Modulus, coefficients: &[u64]) -> Self {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the modulus is not zero, the polynomial is initialised before use, and setting
        // a coefficient reduces it and grows the storage.
        unsafe {
            sys::nmod_poly_init(raw.as_mut_ptr(), prime.value());
            for (i, &c) in coefficients.iter().enumerate().rev() {
                sys::nmod_poly_set_coeff_ui(raw.as_mut_ptr(), i as _, c);
            }
            Self(raw.assume_init())
        }
    }

    fn to_vec(&self) -> Vec<u64> {
        // SAFETY: the first `length` coefficients are initialised.
        let coefficient = |i| unsafe { *self.0.coeffs.add(i) };
        (0..self.0.length as usize).map(coefficient).collect()
    }
}

impl Drop for Poly {
    fn drop(&mut self) {
        // SAFETY: it was initialised, and is not used again.
        unsafe { sys::nmod_poly_clear(&mut self.0) }
    }
}

/// The product.
pub(crate) fn mul(prime: &Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (a, b, mut out) = (
        Poly::new(prime, a),
        Poly::new(prime, b),
        Poly::new(prime, &[]),
    );
    // SAFETY: all three have one modulus.
    unsafe { sys::nmod_poly_mul(&mut out.0, &a.0, &b.0) };
    out.to_vec()
}

/// The quotient by `b`; `None` unless that is monic.
pub(crate) fn quotient(prime: &Modulus, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
    b.last().filter(|&&leading| leading == 1)?;
    let (a, b, mut out) = (
        Poly::new(prime, a),
        Poly::new(prime, b),
        Poly::new(prime, &[]),
    );
    // SAFETY: all three have one modulus, and the divisor is monic.
    unsafe { sys::nmod_poly_div(&mut out.0, &a.0, &b.0) };
    Some(out.to_vec())
}

/// The monic greatest common divisor.
pub(crate) fn gcd(prime: &Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (a, b, mut out) = (
        Poly::new(prime, a),
        Poly::new(prime, b),
        Poly::new(prime, &[]),
    );
    // SAFETY: all three have one modulus, which is prime.
    unsafe { sys::nmod_poly_gcd(&mut out.0, &a.0, &b.0) };
    out.to_vec()
}

/// The degrees of the irreducible factors in ascending order; `None` unless `f` is separable and
/// not constant.
pub(crate) fn factor_degrees(prime: &Modulus, f: &[u64]) -> Option<Cycles> {
    let f = Poly::new(prime, f);
    // SAFETY: the polynomial is initialised, and its modulus is prime.
    if f.0.length < 2 || unsafe { sys::nmod_poly_is_squarefree(&f.0) } == 0 {
        return None;
    }
    let mut degrees = vec![0; f.0.length as usize];
    let (mut parts, mut cycles) = (MaybeUninit::uninit(), Cycles::new());
    // SAFETY: `f` is squarefree and not constant; `degrees` has room for one entry per part; the
    // list is initialised first, read below its length, and cleared once.
    unsafe {
        sys::nmod_poly_factor_init(parts.as_mut_ptr());
        let mut parts = parts.assume_init();
        sys::nmod_poly_factor_distinct_deg(&mut parts, &f.0, &degrees.as_mut_ptr());
        for (i, &degree) in degrees.iter().enumerate().take(parts.num as usize) {
            let count = ((*parts.p.add(i)).length - 1) / degree;
            cycles.extend(std::iter::repeat_n(degree as u32, count as usize));
        }
        sys::nmod_poly_factor_clear(&mut parts);
    }
    cycles.sort_unstable();
    Some(cycles)
}

/// Conway's polynomial, if it is in Lübeck's table.
pub(crate) fn conway(prime: &Modulus, degree: usize) -> Option<Vec<u64>> {
    let mut coefficients = vec![0; degree + 1];
    // SAFETY: there is room for `degree + 1` coefficients, and the modulus is prime.
    let found =
        unsafe { sys::_nmod_poly_conway(coefficients.as_mut_ptr(), prime.value(), degree as _) };
    (found == 1).then_some(coefficients)
}
