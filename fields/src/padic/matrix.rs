//! Products of matrices of scalars.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use super::Unramified;
use super::ifma::{self, residues::Residues};
use crate::flint::limbs;
use crate::{Control, FieldError};

/// What one ring keeps from one product of matrices to the next.
#[derive(Default)]
pub(super) struct MatrixProducts(OnceLock<Residues>);

impl MatrixProducts {
    /// For two lists of vectors of `words` words: the dot products of each vector on the left with
    /// as many on the right as its `reach`, which must not increase.
    pub fn of(
        &self,
        ring: &dyn Unramified,
        words: usize,
        (left, right): (&[u64], &[u64]),
        reach: &[usize],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let (limbs, count) = (ring.shape().limbs, reach.iter().sum::<usize>());
        let mut products = vec![0; count * limbs];
        let (terms, bits) = (words / limbs, 128 * limbs + 12);
        // Residues pay once each scalar is used again, and there is enough to repay their tables.
        let pays = limbs >= 3
            && terms >= 4
            && count * terms >= 2000
            && count >= 2 * (reach.len() + reach[0]);
        if !pays || bits > ifma::MOST_BITS || !ifma::is_available() {
            let mut targets = products.chunks_exact_mut(limbs);
            for (a, &columns) in left.chunks_exact(words).zip(reach) {
                if columns * words > 1 << 10 {
                    control.check()?;
                }
                for (b, target) in right.chunks_exact(words).take(columns).zip(&mut targets) {
                    ring.combine(target, a, b);
                }
            }
            return Ok(products);
        }
        let residues = (self.0).get_or_init(|| Residues::new(ring.modulus(), limbs, &[], bits));
        let mut sums = vec![0; count * (2 * limbs + 1)];
        for start in (0..terms).step_by(ifma::MOST_TERMS) {
            let count = (terms - start).min(ifma::MOST_TERMS);
            let [a, b] = [left, right]
                .map(|vectors| section(vectors, words, start * limbs..(start + count) * limbs));
            let part = residues.matrix(count, (&a, &b), reach, control)?;
            for (sum, scalar) in sums.chunks_exact_mut(2 * limbs + 1).zip(part.chunks(limbs)) {
                limbs::add(sum, scalar);
            }
        }
        let mut element = vec![0; ring.width()];
        for (product, sum) in (products.chunks_exact_mut(limbs)).zip(sums.chunks(2 * limbs + 1)) {
            ring.reduce_products(&mut element, sum);
            product.copy_from_slice(&element[..limbs]);
        }
        Ok(products)
    }
}

/// The same words of each of some vectors of `words` words.
fn section(vectors: &[u64], words: usize, range: Range<usize>) -> Cow<'_, [u64]> {
    if range.len() == words {
        return vectors.into();
    }
    let parts = vectors.chunks_exact(words).flat_map(|v| &v[range.clone()]);
    parts.copied().collect()
}
