//! Arb's complex balls, stored flat in slices of words.
//!
//! A real ball is four words (exponent, size and sign, and the exponent and mantissa of the
//! radius) and then the limbs of its midpoint; a complex ball is two of those. Arb reads the limbs
//! where they lie. Words that make no valid ball stand for the whole plane.

use std::ffi::CStr;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use flint3_sys as sys;
use rug::Integer;
use rug::integer::Order;

const HEADER: usize = 4;
/// Exponents up to this are plain words to FLINT, and so are their sums.
const LARGEST_EXPONENT: u64 = 1 << 40;
/// The bits in the mantissa of a radius.
const RADIUS_BITS: u32 = 30;

/// Whether the words are a finite real ball in Arb's normal form.
fn is_finite(words: &[u64]) -> bool {
    let &[exponent, size, radius_exponent, radius, ref limbs @ ..] = words else {
        return false;
    };
    let is_small = |exponent: u64| (exponent as i64).unsigned_abs() <= LARGEST_EXPONENT;
    let midpoint = match limbs.get(..(size >> 1) as usize) {
        None => false,
        Some([]) => exponent == 0 && size == 0,
        Some(used) => is_small(exponent) && used[0] != 0 && used[used.len() - 1] >> 63 == 1,
    };
    let is_normal = radius >> (RADIUS_BITS - 1) == 1 && is_small(radius_exponent);
    midpoint && (is_normal || (radius, radius_exponent) == (0, 0))
}

/// A ball that borrows its limbs. Arb may only read it, and it is never cleared.
#[repr(transparent)]
pub(super) struct View<'a>(pub sys::acb_struct, PhantomData<&'a [u64]>);

impl<'a> View<'a> {
    pub fn new(ball: &'a [u64]) -> Self {
        let part = |words: &[u64]| {
            let mut raw = sys::arb_struct::default();
            if !is_finite(words) {
                // SAFETY: all zeros are the initialised ball 0; this allocates nothing.
                unsafe { sys::arb_zero_pm_inf(&mut raw) };
                return raw;
            }
            (raw.mid.exp, raw.mid.size) = (words[0] as _, words[1] as _);
            (raw.rad.exp, raw.rad.man) = (words[2] as _, words[3]);
            match words[HEADER..][..(words[1] >> 1) as usize] {
                [] => {}
                [x] => {
                    raw.mid.d.noptr = ManuallyDrop::new(sys::mantissa_noptr_struct { d: [x, 0] })
                }
                [x, y] => {
                    raw.mid.d.noptr = ManuallyDrop::new(sys::mantissa_noptr_struct { d: [x, y] })
                }
                ref limbs => {
                    let (alloc, d) = (limbs.len() as _, limbs.as_ptr().cast_mut());
                    raw.mid.d.ptr = ManuallyDrop::new(sys::mantissa_ptr_struct { alloc, d });
                }
            }
            raw
        };
        let (real, imag) = ball.split_at(ball.len() / 2);
        let (real, imag) = (part(real), part(imag));
        Self(sys::acb_struct { real, imag }, PhantomData)
    }
}

/// A ball that owns its limbs.
#[derive(Default)]
#[repr(transparent)]
pub(super) struct Owned(pub sys::acb_struct);

impl Owned {
    /// Writes the ball, or the whole plane if it does not fit.
    pub fn store(&self, out: &mut [u64]) {
        let (real, imag) = out.split_at_mut(out.len() / 2);
        for (raw, words) in [(&self.0.real, real), (&self.0.imag, imag)] {
            let length = (raw.mid.size >> 1) as usize;
            // SAFETY: Arb keeps up to two limbs in place, and points to more.
            let limbs = unsafe {
                match length {
                    ..=2 => &raw.mid.d.noptr.d[..length],
                    _ => std::slice::from_raw_parts(raw.mid.d.ptr.d, length),
                }
            };
            // An infinity or a huge exponent fails `is_finite`, as does a size past the room.
            let header = [
                raw.mid.exp as u64,
                raw.mid.size as u64,
                raw.rad.exp as u64,
                raw.rad.man,
            ];
            let source = header.iter().chain(limbs).chain(std::iter::repeat(&0));
            words
                .iter_mut()
                .zip(source)
                .for_each(|(word, &x)| *word = x);
        }
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: the ball is initialised, owns its limbs, and is cleared once.
        unsafe { sys::acb_clear(&mut self.0) };
    }
}

/// One of Arb's binary operations on complex balls.
type Operation = unsafe extern "C" fn(
    *mut sys::acb_struct,
    *const sys::acb_struct,
    *const sys::acb_struct,
    sys::slong,
);

/// Ball arithmetic at one precision. Operands may come from any other precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Balls {
    limbs: usize,
}

impl Balls {
    /// With midpoints of at least this many bits.
    pub fn new(bits: usize) -> Self {
        Self {
            limbs: bits.div_ceil(64).max(1),
        }
    }

    pub fn bits(self) -> usize {
        64 * self.limbs
    }

    /// The words in a ball.
    pub fn words(self) -> usize {
        2 * (HEADER + self.limbs)
    }

    fn apply(self, operation: Operation, a: &[u64], b: &[u64]) -> Owned {
        let mut result = Owned::default();
        // SAFETY: the operands are valid balls, which the operation only reads.
        unsafe {
            operation(
                &mut result.0,
                &View::new(a).0,
                &View::new(b).0,
                self.bits() as _,
            )
        };
        result
    }

    /// `a += b`.
    pub fn add(self, a: &mut [u64], b: &[u64]) {
        self.apply(sys::acb_add, a, b).store(a);
    }

    /// `a -= b`.
    pub fn subtract(self, a: &mut [u64], b: &[u64]) {
        self.apply(sys::acb_sub, a, b).store(a);
    }

    /// `a /= b`; the whole plane if `b` contains zero.
    pub fn divide(self, a: &mut [u64], b: &[u64]) {
        self.apply(sys::acb_div, a, b).store(a);
    }

    /// `out = a * b`.
    pub fn multiply(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.apply(sys::acb_mul, a, b).store(out);
    }

    /// `out = a`, rounded to this precision.
    pub fn round(self, out: &mut [u64], a: &[u64]) {
        self.apply(sys::acb_add, a, &[0; 2 * HEADER]).store(out);
    }

    pub(super) fn views(self, vector: &[u64]) -> Vec<View<'_>> {
        vector.chunks_exact(self.words()).map(View::new).collect()
    }

    pub(super) fn stored(self, balls: &[Owned]) -> Vec<u64> {
        let mut vector = vec![0; balls.len() * self.words()];
        (balls.iter().zip(vector.chunks_exact_mut(self.words()))).for_each(|(x, out)| x.store(out));
        vector
    }

    /// The inner product of two vectors at this precision, as far as both go.
    pub fn inner_product(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (a, b, mut result) = (self.views(a), self.views(b), Owned::default());
        let (x, y, length) = (a.as_ptr().cast(), b.as_ptr().cast(), a.len().min(b.len()));
        let none = std::ptr::null();
        // SAFETY: both arrays hold `length` valid balls, which are only read.
        unsafe {
            sys::acb_dot(
                &mut result.0,
                none,
                0,
                x,
                1,
                y,
                1,
                length as _,
                self.bits() as _,
            )
        };
        result.store(out);
    }

    /// The product of two polynomials at this precision.
    pub fn convolve(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let (a, b) = (self.views(a), self.views(b));
        if b.is_empty() {
            return Vec::new();
        }
        let mut product: Vec<Owned> = (1..a.len() + b.len()).map(|_| Owned::default()).collect();
        let (out, x, y) = (
            product.as_mut_ptr().cast(),
            a.as_ptr().cast(),
            b.as_ptr().cast(),
        );
        // SAFETY: the longer factor comes first, neither is empty, and the product has its room.
        unsafe { sys::_acb_poly_mul(out, x, a.len() as _, y, b.len() as _, self.bits() as _) };
        self.stored(&product)
    }

    /// Encloses the integer with this magnitude and sign.
    pub fn enclose(self, out: &mut [u64], magnitude: &[u64], negative: bool) {
        let (mut n, mut result): (sys::fmpz, _) = (0, Owned::default());
        if magnitude.iter().any(|&limb| limb != 0) {
            // SAFETY: zero is an initialised integer, and there is at least one limb.
            unsafe {
                sys::fmpz_set_ui_array(&mut n, magnitude.as_ptr(), magnitude.len() as _);
                if negative {
                    sys::fmpz_neg(&mut n, &n);
                }
                sys::acb_set_round_fmpz(&mut result.0, &n, self.bits() as _);
                sys::fmpz_clear(&mut n);
            }
        }
        result.store(out);
    }
}

/// Whether the balls have a point in common.
pub(crate) fn overlap(a: &[u64], b: &[u64]) -> bool {
    // SAFETY: the balls are valid, and only read.
    unsafe { sys::acb_overlaps(&View::new(a).0, &View::new(b).0) != 0 }
}

/// Reflects the ball in the real axis.
pub(crate) fn conjugate(ball: &mut [u64]) {
    let size = &mut ball[ball.len() / 2 + 1];
    *size ^= u64::from(*size > 1);
}

/// Sets the imaginary part to exactly zero.
pub(crate) fn make_real(ball: &mut [u64]) {
    let half = ball.len() / 2;
    ball[half..].fill(0);
}

/// Replaces the radii by `2^exponent`, rounded up to a power of two; by zero for `-inf`.
pub(crate) fn set_radius(ball: &mut [u64], exponent: f64) {
    let radius = match exponent {
        f64::NEG_INFINITY => [0, 0],
        _ if exponent.is_nan() => [u64::MAX; 2],
        _ => [
            (exponent.ceil() + 1.0) as i64 as u64,
            1 << (RADIUS_BITS - 1),
        ],
    };
    for part in ball
        .chunks_exact_mut(ball.len() / 2)
        .filter(|part| is_finite(part))
    {
        part[2..HEADER].copy_from_slice(&radius);
    }
}

/// An integer `e` such that both radii are below `2^e`; infinite for a point or the whole plane.
pub(crate) fn radius_exponent(ball: &[u64]) -> f64 {
    let exponent = |part: &[u64]| match is_finite(part) {
        false => f64::INFINITY,
        true if part[3] == 0 => f64::NEG_INFINITY,
        true => part[2] as i64 as f64,
    };
    (ball.chunks_exact(ball.len() / 2).map(exponent)).fold(f64::NEG_INFINITY, f64::max)
}

/// At least the binary logarithm of the absolute value of every point.
pub(crate) fn magnitude(ball: &[u64]) -> f64 {
    if radius_exponent(ball) == f64::INFINITY {
        return f64::INFINITY;
    }
    let mut bound = sys::mag_struct::default();
    // SAFETY: the ball is valid and finite, with exponents so small that nothing is allocated.
    unsafe { sys::acb_get_mag(&mut bound, &View::new(ball).0) };
    let bits = (bound.man as f64).log2() + (bound.exp - i64::from(RADIUS_BITS)) as f64;
    if bound.man == 0 {
        bits
    } else {
        (bits + 1e-9).next_up()
    }
}

/// The real part of the midpoint times `2^shift`, to the nearest integer. `None` for the whole
/// plane, or past `2^31` bits.
pub(crate) fn nearest(ball: &[u64], shift: u32) -> Option<Integer> {
    let real = Some(&ball[..ball.len() / 2]).filter(|real| is_finite(real))?;
    let limbs = &real[HEADER..][..(real[1] >> 1) as usize];
    let exponent = real[0] as i64 + i64::from(shift) - 64 * limbs.len() as i64;
    let exponent = i32::try_from(exponent.max(-i64::from(i32::MAX)) + 1).ok()?;
    let rounded = ((Integer::from_digits(limbs, Order::Lsf) << exponent) + 1u32) >> 1u32;
    Some(if real[1] & 1 == 1 { -rounded } else { rounded })
}

/// The real and the imaginary part, each to at most this many digits, with their radii.
pub(crate) fn decimal(ball: &[u64], digits: u16) -> [String; 2] {
    let view = View::new(ball);
    [&view.0.real, &view.0.imag].map(|part| {
        // SAFETY: the ball is valid; Arb returns a C string, which we free once.
        unsafe {
            let text = sys::arb_get_str(part, digits.max(1).into(), 0);
            let copy = CStr::from_ptr(text).to_string_lossy().into_owned();
            sys::flint_free(text.cast());
            copy
        }
    })
}
