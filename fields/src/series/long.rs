//! Products of long series in odd characteristic: by transforms where they apply, and otherwise by
//! Kronecker's substitution.

use rug::Integer;
use rug::integer::Order;

use super::{SeriesRing, integer, is_zero, multimodular, with_words};
use crate::flint;

/// The sum of the products of two vectors of series.
pub(super) fn dot(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (k, words) = (ring.degree(), ring.plane_words());
    with_words((2 * k - 1) * words, |sum| {
        sum.fill(0);
        if !multimodular::dot(ring, sum, a, b) {
            for (x, y) in ring.occupied_pairs(a, b) {
                add_product(ring, sum, x, y);
            }
        }
        for m in (k..2 * k - 1).rev() {
            let (low, high) = sum.split_at_mut(m * words);
            if !is_zero(&high[..words]) {
                for (j, c) in ring.field().taps() {
                    ring.prime()
                        .add_multiple(&mut low[(m - k + j) * words..], c, &high[..words]);
                }
            }
        }
        out.copy_from_slice(&sum[..ring.width]);
    });
}

/// Adds the product of two non-zero polynomials in y, whose coefficients are planes.
pub(super) fn add_product(ring: &SeriesRing, sum: &mut [u64], a: &[u64], b: &[u64]) {
    let (prime, words) = (ring.prime(), ring.plane_words());
    let (a_len, b_len) = (ring.length(a), ring.length(b));
    let step = a_len + b_len - 1;
    // The words that a digit takes while spread out: over the integers, room for a sum of products.
    let slot = prime.small().map_or(2 * prime.limbs() + 1, |_| 1);
    let [a, b] = [(a, a_len), (b, b_len)].map(|(x, len)| {
        let mut spread = vec![0; ((x.len() / words - 1) * step + len) * slot];
        for (target, plane) in spread.chunks_mut(step * slot).zip(x.chunks(words)) {
            for (n, digit) in target.chunks_mut(slot).take(len).enumerate() {
                digit
                    .iter_mut()
                    .zip(prime.get(plane, n))
                    .for_each(|(to, from)| *to = from);
            }
        }
        spread
    });
    let product = match prime.small() {
        Some(p) => flint::word_product::mul(&a, &b, p),
        None => {
            let mut product = vec![0; a.len() + b.len() - slot];
            Integer::write_digits(&(integer(&a) * integer(&b)), &mut product, Order::Lsf);
            product
        }
    };
    let mut plane = vec![0; words];
    for (target, source) in sum.chunks_mut(words).zip(product.chunks(step * slot)) {
        for (n, digit) in source.chunks(slot).take(ring.terms()).enumerate() {
            if slot == 1 {
                prime.set(&mut plane, n, digit);
            } else {
                prime.set(&mut plane, n, &prime.residue(integer(digit)));
            }
        }
        prime.add::<false>(target, &plane);
    }
}
