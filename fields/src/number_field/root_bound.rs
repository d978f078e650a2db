//! A rigorous and tight bound on the complex roots of an integer polynomial.
//!
//! Fujiwara's bound (1916) is too large by a factor of at most `2n`. Each of Graeffe's steps squares
//! the roots, and so takes the square root of that factor. The steps run on intervals, which are
//! rescaled to stay within `[-1, 1]` whatever the size of the coefficients.

use rug::Integer;
use smallvec::SmallVec;

const GRAEFFE_STEPS: usize = 5;

/// Covers the rounding of a few operations, or of a sum of up to `2^20` terms.
const ROUNDING: f64 = 1.0 / (1u64 << 32) as f64;

/// The least radius, which absorbs whatever underflows; its square does not underflow.
const FLOOR: f64 = 1e-150;

/// The interval `(middle +- radius) * 2^exponent`.
#[derive(Clone, Copy)]
struct Interval {
    middle: f64,
    radius: f64,
    exponent: f64,
}

/// The coefficients of a monic polynomial, from the leading one down.
type Intervals = SmallVec<[Interval; 16]>;

/// An upper bound on the binary logarithm of the absolute values of the roots; `-inf` if all are 0.
pub(super) fn root_bits(f: &[Integer]) -> f64 {
    let (leading, shift) = f[f.len() - 1].to_f64_exp();
    let monic = f.iter().rev().map(|c| {
        let (mantissa, exponent) = c.to_f64_exp();
        Interval {
            middle: mantissa / leading,
            radius: (mantissa / leading).abs() * ROUNDING,
            exponent: f64::from(exponent) - f64::from(shift),
        }
    });
    let mut intervals: Intervals = monic.collect();
    // The roots of the intervals are those of f, divided by 2^scale and raised to 1 / weight.
    let (mut scale, mut weight, mut best) = (0.0, 1.0, f64::INFINITY);
    // A step costs n^2 operations, which a huge degree does not repay.
    let steps = if f.len() > 1 << 12 { 0 } else { GRAEFFE_STEPS };
    for step in 0..=steps {
        if step > 0 {
            intervals = graeffe(&intervals);
            weight /= 2.0;
        }
        let Some(bits) = normalise(&mut intervals) else {
            return f64::NEG_INFINITY;
        };
        scale += weight * bits;
        best = best.min(scale + weight);
    }
    best
}

/// Divides the roots by the least `2^bits` that brings the coefficients within 1, so that the roots
/// are within 2. The bits are a multiple of `2^-10`, which keeps sums of exponents exact.
fn normalise(intervals: &mut [Interval]) -> Option<f64> {
    let size =
        |(i, c): (usize, &Interval)| ((c.middle.abs() + c.radius).log2() + c.exponent) / i as f64;
    let largest =
        (intervals.iter().enumerate().skip(1).map(size)).fold(f64::NEG_INFINITY, f64::max);
    let bits = ((largest + 1e-5) * 1024.0).ceil() / 1024.0;
    if !bits.is_finite() {
        return None;
    }
    for (i, c) in intervals.iter_mut().enumerate() {
        // Only an exact zero can call for a factor so large that it would overflow.
        let factor = (c.exponent - bits * i as f64).min(1000.0).exp2();
        let middle = c.middle * factor;
        *c = Interval {
            middle: if middle.abs() < FLOOR { 0.0 } else { middle },
            radius: (c.radius * factor + middle.abs() * ROUNDING) * (1.0 + ROUNDING) + 2.0 * FLOOR,
            exponent: 0.0,
        };
    }
    Some(bits)
}

/// The polynomial of the squares of the roots, from `f(x) f(-x)`.
fn graeffe(f: &[Interval]) -> Intervals {
    let coefficient = |i: usize| {
        let (mut middle, mut radius, mut size) = (0.0, 0.0, 0.0);
        for j in 0..=i.min(f.len() - 1 - i) {
            let (a, b) = (f[i - j], f[i + j]);
            let count = if j == 0 { 1.0 } else { 2.0 };
            let product = count * a.middle * b.middle;
            middle += if (i + j).is_multiple_of(2) {
                product
            } else {
                -product
            };
            size += product.abs();
            radius += count * (a.radius * (b.middle.abs() + b.radius) + a.middle.abs() * b.radius);
        }
        Interval {
            middle,
            radius: (radius + size * ROUNDING) * (1.0 + ROUNDING),
            exponent: 0.0,
        }
    };
    (0..f.len()).map(coefficient).collect()
}
