//! Products of polynomials over an unramified ring, by Kronecker substitution in both variables.

use super::product;
use super::ring::Unramified;
use crate::{Control, FieldError};

/// One product of integers cannot be interrupted, so no factor has more words than this.
const LONGEST_FACTOR: usize = 1 << 22;

/// Packs the factors into integers if the shorter has at least `threshold` scalars.
pub(super) fn mul_polynomials(
    ring: &dyn Unramified,
    a: &[u64],
    b: &[u64],
    threshold: usize,
    control: &Control,
) -> Result<Vec<u64>, FieldError> {
    let (shape, width) = (ring.shape(), ring.width());
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let (m, n) = (shape.span(a), shape.span(b));
    let terms = b.len() / width * m.min(n);
    let mut result = vec![0; a.len() + b.len() - width];
    // Packing pads every coefficient to the degree in y of the product, which doubles it.
    let padding = if m + n > 2 { 2 } else { 1 };
    if terms < threshold * padding || b.len() <= 2 * width {
        schoolbook(ring, &mut result, a, b, control)?;
        return Ok(result);
    }
    control.check()?;
    let stride = m + n - 1;
    let bits = 2 * shape.modulus.significant_bits() as usize + terms.ilog2() as usize + 1;
    if a.len() / width * stride * bits > 64 * LONGEST_FACTOR {
        let (low, high) = a.split_at(a.len() / width / 2 * width);
        for (offset, half) in [(0, low), (low.len(), high)] {
            let part = mul_polynomials(ring, half, b, threshold, control)?;
            ring.add_assign(&mut result[offset..][..part.len()], &part);
        }
        return Ok(result);
    }
    let pack = |polynomial: &[u64], span: usize| {
        let mut packed = vec![0; (polynomial.len() / width * stride * bits) / 64 + shape.limbs + 2];
        for (i, element) in polynomial.chunks_exact(width).enumerate() {
            for (j, scalar) in element.chunks_exact(shape.limbs).take(span).enumerate() {
                deposit(&mut packed, (i * stride + j) * bits, scalar);
            }
        }
        packed
    };
    let (x, y) = (pack(a, m), pack(b, n));
    let mut product = vec![0; x.len() + y.len()];
    product::mul(&mut product, &x, &y);
    let slot = 2 * shape.limbs + 1;
    let mut sums = vec![0; stride * slot];
    for (i, element) in result.chunks_exact_mut(width).enumerate() {
        if i % 64 == 63 {
            control.check()?;
        }
        for (j, sum) in sums.chunks_exact_mut(slot).enumerate() {
            extract(sum, &product, (i * stride + j) * bits, bits);
        }
        ring.reduce_products(element, &sums);
    }
    Ok(result)
}

/// One dot product for each coefficient; `b` is the shorter factor.
fn schoolbook(
    ring: &dyn Unramified,
    result: &mut [u64],
    a: &[u64],
    b: &[u64],
    control: &Control,
) -> Result<(), FieldError> {
    let width = ring.width();
    let mut reversed = Vec::with_capacity(b.len());
    b.rchunks_exact(width)
        .for_each(|element| reversed.extend_from_slice(element));
    for (i, element) in result.chunks_exact_mut(width).enumerate() {
        if width > 64 || i % 64 == 63 {
            control.check()?;
        }
        let end = (i + 1) * width;
        let part = &a[end.saturating_sub(b.len())..end.min(a.len())];
        ring.dot(
            element,
            part,
            &reversed[b.len().saturating_sub(end)..][..part.len()],
        );
    }
    Ok(())
}

/// Writes a number into zeros, from this bit upwards.
fn deposit(packed: &mut [u64], position: usize, words: &[u64]) {
    for (i, &word) in words.iter().enumerate() {
        let shifted = u128::from(word) << (position % 64);
        packed[position / 64 + i] |= shifted as u64;
        packed[position / 64 + i + 1] |= (shifted >> 64) as u64;
    }
}

/// Reads `bits` bits from this one upwards into the start of `out`.
fn extract(out: &mut [u64], packed: &[u64], position: usize, bits: usize) {
    for (target, pair) in out[..=bits / 64]
        .iter_mut()
        .zip(packed[position / 64..].windows(2))
    {
        *target = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (position % 64)) as u64;
    }
    out[bits / 64] &= (1 << (bits % 64)) - 1;
}
