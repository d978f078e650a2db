//! Products of polynomials whose coefficients are series.

use std::sync::Arc;

use super::prime::Lanes;
use super::{SeriesRing, Subfield};
use crate::local::Ring;
use crate::{Control, FieldError};

/// The product of two non-empty polynomials, from the constant term up.
pub(super) fn mul(
    ring: &SeriesRing,
    a: &[u64],
    b: &[u64],
    control: &Control,
) -> Result<Vec<u64>, FieldError> {
    let worthwhile = ring.degree() > 1 && a.len().min(b.len()) >= 4 * ring.width;
    let Some(subfield) = worthwhile.then(|| common_subfield(ring, a, b)).flatten() else {
        return product(ring, a, b, control);
    };
    let small = SeriesRing::new(&subfield.field, ring.terms());
    let convert = |map: &super::LinearMap, x: &[u64], from: usize, to: usize| {
        let mut image = vec![0; x.len() / from * to];
        for (out, c) in image.chunks_exact_mut(to).zip(x.chunks_exact(from)) {
            map.apply(ring, out, c);
        }
        image
    };
    let [a, b] = [a, b].map(|x| convert(&subfield.down, x, ring.width, small.width));
    let result = product(&small, &a, &b, control)?;
    Ok(convert(&subfield.up, &result, small.width, ring.width))
}

/// The least proper subfield that holds all the terms.
fn common_subfield(ring: &SeriesRing, a: &[u64], b: &[u64]) -> Option<Arc<Subfield>> {
    let (k, field) = (ring.degree(), ring.field());
    let coefficients = || a.chunks_exact(ring.width).chain(b.chunks_exact(ring.width));
    // A few coefficients propose the degree, so that a failure is cheap.
    let mut sample = ring.zero();
    coefficients()
        .take(3)
        .for_each(|c| ring.add_assign(&mut sample, c));
    let (mut image, mut next) = (sample.clone(), ring.zero());
    for degree in 1..=k / 2 {
        field.frobenius().apply(ring, &mut next, &image);
        std::mem::swap(&mut image, &mut next);
        if k.is_multiple_of(degree) && image == sample {
            let subfield = field.subfield(degree);
            let mut short = subfield.down.image(ring, &sample);
            let inside = |c: &[u64]| {
                subfield.down.apply(ring, &mut short, c);
                subfield.up.apply(ring, &mut next, &short);
                next == c
            };
            if coefficients().all(inside) {
                return Some(subfield);
            }
        }
    }
    None
}

fn product(
    ring: &SeriesRing,
    a: &[u64],
    b: &[u64],
    control: &Control,
) -> Result<Vec<u64>, FieldError> {
    control.check()?;
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let (width, step) = (ring.width, 2 * ring.terms() - 1);
    let (long, short) = (a.len() / width, b.len() / width);
    let digits = (long + short - 1) * step * ring.degree();
    // One product takes well under a second, and some tens of megabytes.
    let limit = match ring.prime().lanes {
        Lanes::Bits => 1 << 26,
        Lanes::Narrow => 1 << 22,
        Lanes::Word | Lanes::Wide => (1 << 20) / ring.prime().limbs(),
    };
    if short <= 4 {
        return schoolbook(ring, a, b, control);
    }
    if digits > limit {
        return karatsuba(ring, a, b, control);
    }
    let joined = ring.with_terms((long + short - 1) * step);
    if (long * short) as f64 * ring.mul_cost() < 0.6 * joined.mul_cost() {
        return schoolbook(ring, a, b, control);
    }
    // Kronecker's substitution x = z^step.
    let [a, b] = [a, b].map(|x| {
        let mut series = joined.zero();
        for (i, c) in x.chunks_exact(width).enumerate() {
            joined.copy_terms(&mut series, i * step, (ring, c), 0..step);
        }
        series
    });
    let series = joined.product(&a, &b);
    let mut result = vec![0; (long + short - 1) * width];
    for (i, c) in result.chunks_exact_mut(width).enumerate() {
        ring.copy_terms(c, 0, (&joined, &series), i * step..(i + 1) * step);
    }
    Ok(result)
}

fn schoolbook(
    ring: &SeriesRing,
    a: &[u64],
    b: &[u64],
    control: &Control,
) -> Result<Vec<u64>, FieldError> {
    let width = ring.width;
    let reversed = b.rchunks_exact(width).collect::<Vec<_>>().concat();
    let mut result = vec![0; a.len() + b.len() - width];
    for (n, out) in result.chunks_exact_mut(width).enumerate() {
        if n % 16 == 15 || width > 256 {
            control.check()?;
        }
        let top = (n + 1) * width;
        let a = &a[top.saturating_sub(b.len())..top.min(a.len())];
        ring.dot(out, a, &reversed[b.len().saturating_sub(top)..][..a.len()]);
    }
    Ok(result)
}

/// One step of Karatsuba's method; `a` is no shorter than `b`.
pub(super) fn karatsuba(
    ring: &SeriesRing,
    a: &[u64],
    b: &[u64],
    control: &Control,
) -> Result<Vec<u64>, FieldError> {
    let half = (a.len() / ring.width).div_ceil(2) * ring.width;
    let mut result = vec![0; a.len() + b.len() - ring.width];
    if b.len() <= half {
        for (at, part) in [(0, &a[..half]), (half, &a[half..])] {
            ring.add_assign(&mut result[at..], &product(ring, part, b, control)?);
        }
        return Ok(result);
    }
    for (at, x, y) in [(0, &a[..half], &b[..half]), (half, &a[half..], &b[half..])] {
        let part = product(ring, x, y, control)?;
        ring.add_assign(&mut result[2 * at..], &part);
        ring.sub_assign(&mut result[half..], &part);
    }
    let [a, b] = [a, b].map(|x| {
        let mut sum = x[..half].to_vec();
        ring.add_assign(&mut sum, &x[half..]);
        sum
    });
    ring.add_assign(&mut result[half..], &product(ring, &a, &b, control)?);
    Ok(result)
}
