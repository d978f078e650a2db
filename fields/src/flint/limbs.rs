//! GMP's arithmetic on natural numbers held in slices of words, least significant first.

use gmp_mpfr_sys::gmp;

/// The same number without zeros on top.
#[inline]
pub(crate) fn trim(a: &[u64]) -> &[u64] {
    &a[..a
        .iter()
        .rposition(|&word| word != 0)
        .map_or(0, |top| top + 1)]
}

/// Writes `a * b` at the start of `out`, and returns that part, which may have a zero on top.
pub(crate) fn mul<'a>(out: &'a mut [u64], a: &[u64], b: &[u64]) -> &'a [u64] {
    let (a, b) = (trim(a), trim(b));
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return &[];
    }
    let out = &mut out[..long.len() + short.len()];
    // SAFETY: `out` has room for the product and, being exclusive, overlaps neither factor; the
    // first factor is no shorter than the second, which is not empty.
    unsafe {
        if std::ptr::eq(long, short) {
            gmp::mpn_sqr(out.as_mut_ptr(), long.as_ptr(), long.len() as _);
        } else {
            let (m, n) = (long.len() as _, short.len() as _);
            gmp::mpn_mul(out.as_mut_ptr(), long.as_ptr(), m, short.as_ptr(), n);
        }
    }
    out
}

/// `a += b` for `b` no longer than `a`; returns the carry.
#[inline]
pub(crate) fn add(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    let target = low.as_mut_ptr();
    // SAFETY: both operands have `b.len() > 0` words, and GMP allows the sum to replace one.
    let carry =
        !b.is_empty() && unsafe { gmp::mpn_add_n(target, target, b.as_ptr(), b.len() as _) } != 0;
    carry_into(high, carry.into())
}

/// `a -= b` for `b` no longer than `a`; returns the borrow.
#[inline]
pub(crate) fn sub(a: &mut [u64], b: &[u64]) -> bool {
    assert!(a.len() >= b.len());
    let target = a.as_mut_ptr();
    // SAFETY: `a` is no shorter than `b`, which is not empty, and GMP allows the result to replace it.
    !b.is_empty()
        && unsafe { gmp::mpn_sub(target, target, a.len() as _, b.as_ptr(), b.len() as _) } != 0
}

/// `a -= b * factor` for equal lengths, if that is not negative.
pub(crate) fn sub_multiple(a: &mut [u64], b: &[u64], factor: u64) {
    assert!(a.len() == b.len());
    if !b.is_empty() {
        // SAFETY: both operands have `b.len() > 0` words, and they do not overlap.
        unsafe { gmp::mpn_submul_1(a.as_mut_ptr(), b.as_ptr(), b.len() as _, factor) };
    }
}

/// `a *= factor`, if that fits.
pub(crate) fn scale(a: &mut [u64], factor: u64) {
    assert!(!a.is_empty());
    let target = a.as_mut_ptr();
    // SAFETY: the operand has `a.len() > 0` words, and GMP allows the result to replace it.
    unsafe { gmp::mpn_mul_1(target, target, a.len() as _, factor) };
}

/// `a /= divisor`, if that leaves no remainder.
pub(crate) fn divide_exactly(a: &mut [u64], divisor: u64) {
    assert!(!a.is_empty() && divisor != 0);
    let target = a.as_mut_ptr();
    // SAFETY: the operand has `a.len() > 0` words, GMP allows the result to replace it, and the
    // divisor is not zero.
    unsafe { gmp::mpn_divexact_1(target, target, a.len() as _, divisor) };
}

/// `a += b * factor` for `b` no longer than `a`; returns whether that overflowed.
#[inline]
pub(crate) fn add_multiple(a: &mut [u64], b: &[u64], factor: u64) -> bool {
    if b.is_empty() {
        return false;
    }
    let (low, high) = a.split_at_mut(b.len());
    // SAFETY: both operands have `b.len() > 0` words, and they do not overlap.
    let carry = unsafe { gmp::mpn_addmul_1(low.as_mut_ptr(), b.as_ptr(), b.len() as _, factor) };
    carry_into(high, carry)
}

#[inline]
fn carry_into(a: &mut [u64], mut carry: u64) -> bool {
    for word in a {
        if carry == 0 {
            break;
        }
        let (sum, overflow) = word.overflowing_add(carry);
        (*word, carry) = (sum, overflow.into());
    }
    carry != 0
}

/// `out = a mod modulus`, for a modulus as long as `out` with no zero on top. The `scratch` must be
/// as long as `a`.
pub(crate) fn remainder(out: &mut [u64], a: &[u64], modulus: &[u64], scratch: &mut [u64]) {
    let a = trim(a);
    assert!(out.len() == modulus.len() && modulus.last().is_some_and(|&top| top != 0));
    if a.len() < modulus.len() {
        out[..a.len()].copy_from_slice(a);
        out[a.len()..].fill(0);
        return;
    }
    let quotient = scratch[..=a.len() - modulus.len()].as_mut_ptr();
    let (m, n) = (a.len() as _, modulus.len() as _);
    // SAFETY: the divisor is normalised and no longer than the dividend, the quotient and the
    // remainder have the room that GMP asks for, and exclusive slices overlap nothing.
    unsafe {
        gmp::mpn_tdiv_qr(
            quotient,
            out.as_mut_ptr(),
            0,
            a.as_ptr(),
            m,
            modulus.as_ptr(),
            n,
        )
    }
}
