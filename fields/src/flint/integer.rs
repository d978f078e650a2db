//! Integers between rug and FLINT, and rational reconstruction.

use flint3_sys as sys;
use rug::integer::Order;
use rug::{Integer, Rational};

/// Sets `target` to `value`.
///
/// # Safety
/// `target` must point to an initialised integer.
pub(super) unsafe fn write(target: *mut sys::fmpz, value: &Integer) {
    let limbs = value.as_limbs();
    // SAFETY: the target is initialised, and the array is read only if it has a limb.
    unsafe {
        if limbs.is_empty() {
            return sys::fmpz_zero(target);
        }
        sys::fmpz_set_ui_array(target, limbs.as_ptr(), limbs.len() as _);
        if value.is_negative() {
            sys::fmpz_neg(target, target);
        }
    }
}

/// The value of `source`.
///
/// # Safety
/// `source` must point to an initialised integer.
pub(super) unsafe fn read(source: *const sys::fmpz) -> Integer {
    // SAFETY: the source is initialised, and the buffer has room for its limbs and its sign.
    let limbs = unsafe {
        if sys::fmpz_fits_si(source) != 0 {
            return sys::fmpz_get_si(source).into();
        }
        let mut limbs = vec![0; sys::fmpz_size(source) as usize + 1];
        sys::fmpz_get_signed_ui_array(limbs.as_mut_ptr(), limbs.len() as _, source);
        limbs
    };
    Integer::from_digits(&limbs, Order::Lsf).keep_signed_bits(64 * limbs.len() as u32)
}

/// An owned FLINT integer. The word 0 is an initialised zero.
#[derive(Default)]
pub(super) struct Owned(pub(super) sys::fmpz);

impl Owned {
    pub(super) fn new(value: &Integer) -> Self {
        let mut owned = Self::default();
        // SAFETY: an `Owned` is always initialised.
        unsafe { write(&mut owned.0, value) };
        owned
    }

    pub(super) fn get(&self) -> Integer {
        // SAFETY: an `Owned` is always initialised.
        unsafe { read(&self.0) }
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: the integer is initialised, and is cleared once.
        unsafe { sys::fmpz_clear(&mut self.0) };
    }
}

/// The fraction with this residue whose two parts are below `sqrt(modulus / 2)`, if there is one.
/// `None` also unless `0 <= residue < modulus` and `modulus > 2`.
pub(crate) fn reconstruct(residue: &Integer, modulus: &Integer) -> Option<Rational> {
    if residue.is_negative() || residue >= modulus || *modulus <= 2 {
        return None;
    }
    let (residue, modulus) = (Owned::new(residue), Owned::new(modulus));
    let (mut numerator, mut denominator) = (Owned::default(), Owned::default());
    // SAFETY: all four are initialised and distinct, and the ranges were checked above.
    let found = unsafe {
        sys::_fmpq_reconstruct_fmpz(&mut numerator.0, &mut denominator.0, &residue.0, &modulus.0)
    };
    (found != 0).then(|| Rational::from((numerator.get(), denominator.get())))
}
