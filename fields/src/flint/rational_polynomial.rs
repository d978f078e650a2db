//! Polynomials over Q, as slices of [`Value::Rational`] with no zero on top.

use flint3_sys as sys;
use rug::{Integer, Rational};

use super::integer::{read, write};
use crate::rationals::clear_denominators;
use crate::value::Value;

/// An initialised FLINT polynomial in canonical form.
struct Owned(sys::fmpq_poly_struct);

impl Owned {
    fn zero() -> Self {
        let mut raw = sys::fmpq_poly_struct::default();
        // SAFETY: `raw` is writable.
        unsafe { sys::fmpq_poly_init(&mut raw) };
        Self(raw)
    }

    fn new(values: &[Value]) -> Self {
        let (numerators, denominator) = clear_denominators(values);
        let mut owned = Self::zero();
        // SAFETY: fitting initialises every coefficient written. Over the least common
        // denominator the form is canonical, once zeros on top are dropped.
        unsafe {
            sys::fmpq_poly_fit_length(&mut owned.0, values.len() as _);
            for (i, numerator) in numerators.iter().enumerate() {
                write(owned.0.coeffs.add(i), numerator);
            }
            write(owned.0.den.as_mut_ptr(), &denominator);
            sys::_fmpq_poly_set_length(&mut owned.0, values.len() as _);
            sys::_fmpq_poly_normalise(&mut owned.0);
        }
        owned
    }

    fn values(&self) -> Vec<Value> {
        // SAFETY: the denominator and the first `length` coefficients are initialised.
        unsafe { fractions(self.0.coeffs, self.0.length, &read(self.0.den.as_ptr())) }
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero();
        // SAFETY: all three are initialised.
        unsafe { sys::fmpq_poly_mul(&mut product.0, &self.0, &other.0) };
        product
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: the polynomial was initialised, and is cleared once.
        unsafe { sys::fmpq_poly_clear(&mut self.0) };
    }
}

/// The numerators over a non-zero denominator.
///
/// # Safety
/// `numerators` must point to `length` initialised integers.
unsafe fn fractions(
    numerators: *const sys::fmpz,
    length: sys::slong,
    over: &Integer,
) -> Vec<Value> {
    (0..length as usize)
        // SAFETY: the index is below the length.
        .map(|i| unsafe { read(numerators.add(i)) })
        .map(|n| {
            Value::Rational(if *over == 1 {
                n.into()
            } else {
                Rational::from((n, over))
            })
        })
        .collect()
}

pub(crate) fn mul(a: &[Value], b: &[Value]) -> Vec<Value> {
    Owned::new(a).times(&Owned::new(b)).values()
}

/// The remainder of the product; the product itself if `m` is zero.
pub(crate) fn mul_modulo(a: &[Value], b: &[Value], m: &[Value]) -> Vec<Value> {
    let (product, m) = (Owned::new(a).times(&Owned::new(b)), Owned::new(m));
    if m.0.length == 0 {
        return product.values();
    }
    let mut remainder = Owned::zero();
    // SAFETY: all three are initialised, and the divisor is not zero.
    unsafe { sys::fmpq_poly_rem(&mut remainder.0, &product.0, &m.0) };
    remainder.values()
}

/// The inverse of `a` modulo `m`, if they are coprime.
pub(crate) fn inverse_modulo(a: &[Value], m: &[Value]) -> Option<Vec<Value>> {
    let (a, m) = (Owned::new(a), Owned::new(m));
    let (mut gcd, mut s, mut t) = (Owned::zero(), Owned::zero(), Owned::zero());
    // SAFETY: all five are initialised and distinct; zero operands are allowed.
    unsafe { sys::fmpq_poly_xgcd(&mut gcd.0, &mut s.0, &mut t.0, &a.0, &m.0) };
    (gcd.0.length == 1).then(|| s.values())
}

/// The monic greatest common divisor.
pub(crate) fn gcd(a: &[Value], b: &[Value]) -> Vec<Value> {
    let (a, b, mut gcd) = (Owned::new(a), Owned::new(b), Owned::zero());
    // SAFETY: all three are initialised; zero operands are allowed.
    unsafe { sys::fmpq_poly_gcd(&mut gcd.0, &a.0, &b.0) };
    gcd.values()
}

pub(crate) fn resultant(a: &[Value], b: &[Value]) -> Rational {
    let (a, b, mut raw) = (Owned::new(a), Owned::new(b), sys::fmpq::default());
    // SAFETY: the result is initialised before use and cleared after it; zero operands are allowed.
    unsafe {
        sys::fmpq_init(&mut raw);
        sys::fmpq_poly_resultant(&mut raw, &a.0, &b.0);
        let resultant = Rational::from((read(&raw.num), read(&raw.den)));
        sys::fmpq_clear(&mut raw);
        resultant
    }
}

/// The distinct monic irreducible factors; none for a constant.
pub(crate) fn factor(f: &[Value]) -> Vec<Vec<Value>> {
    let f = Owned::new(f);
    let mut numerator = sys::fmpz_poly_struct::default();
    let mut found = sys::fmpz_poly_factor_struct::default();
    // SAFETY: both are initialised before use and cleared after it. FLINT returns `num`
    // non-constant factors, so each has a non-zero coefficient on top.
    unsafe {
        sys::fmpz_poly_init(&mut numerator);
        sys::fmpz_poly_factor_init(&mut found);
        sys::fmpq_poly_get_numerator(&mut numerator, &f.0);
        sys::fmpz_poly_factor(&mut found, &numerator);
        let factors = (0..found.num as usize)
            .map(|i| &*found.p.add(i))
            .map(|g| {
                fractions(
                    g.coeffs,
                    g.length,
                    &read(g.coeffs.add(g.length as usize - 1)),
                )
            })
            .collect();
        sys::fmpz_poly_factor_clear(&mut found);
        sys::fmpz_poly_clear(&mut numerator);
        factors
    }
}
