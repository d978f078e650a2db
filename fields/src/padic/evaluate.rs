//! Values of integer polynomials, with few products in the ring.

use rug::{Assign, Integer};

use super::Unramified;
use crate::{Control, FieldError};

/// Horner's rule on blocks of coefficients (Paterson and Stockmeyer, 1973), which jumps over the
/// blocks that are zero.
pub(super) struct Evaluator<'a> {
    ring: &'a dyn Unramified,
    scalars: Vec<u64>,
    block: usize,
    /// The powers `0..=block` of the point, and three more elements.
    scratch: Vec<u64>,
}

/// The indices of the blocks to visit, descending: those that are not zero, and always block 0.
fn blocks(scalars: &[u64], words: usize) -> impl Iterator<Item = usize> {
    let visit =
        |(i, block): (usize, &[u64])| (i == 0 || block.iter().any(|&w| w != 0)).then_some(i);
    scalars.chunks(words).enumerate().rev().filter_map(visit)
}

impl<'a> Evaluator<'a> {
    pub fn new(ring: &'a dyn Unramified, polynomial: &[Integer]) -> Self {
        let limbs = ring.shape().limbs;
        let mut scalars = vec![0; polynomial.len() * limbs];
        for (scalar, c) in scalars.chunks_exact_mut(limbs).zip(polynomial) {
            ring.set_scalar(scalar, c);
        }
        Self::with_scalars(ring, scalars)
    }

    /// For the derivative of a polynomial that is not constant.
    pub fn derivative(ring: &'a dyn Unramified, polynomial: &[Integer]) -> Self {
        let limbs = ring.shape().limbs;
        let mut scalars = vec![0; (polynomial.len() - 1) * limbs];
        let mut term = Integer::new();
        for (i, scalar) in (1..).zip(scalars.chunks_exact_mut(limbs)) {
            term.assign(&polynomial[i] * i as u64);
            ring.set_scalar(scalar, &term);
        }
        Self::with_scalars(ring, scalars)
    }

    fn with_scalars(ring: &'a dyn Unramified, scalars: Vec<u64>) -> Self {
        let (limbs, width) = (ring.shape().limbs, ring.width());
        let length = scalars.len() / limbs;
        let products = |&block: &usize| {
            let mut visited = blocks(&scalars, block * limbs);
            let mut above = visited.next().unwrap_or(0);
            let jumps = visited.map(|i| {
                let gap = std::mem::replace(&mut above, i) - i;
                (gap.ilog2() + gap.count_ones()) as usize
            });
            block + jumps.sum::<usize>()
        };
        let root = length.isqrt();
        let block = [root + 1, root, 1]
            .into_iter()
            .min_by_key(products)
            .unwrap_or(1);
        let mut scratch = vec![0; (block + 4) * width];
        ring.set_integer(&mut scratch[..width], 1);
        Self {
            ring,
            scalars,
            block,
            scratch,
        }
    }

    pub fn evaluate(
        &mut self,
        out: &mut [u64],
        point: &[u64],
        control: &Control,
    ) -> Result<(), FieldError> {
        let (ring, block) = (self.ring, self.block);
        let (width, words) = (point.len(), block * ring.shape().limbs);
        // Reading the clock would cost more than a small product.
        let poll = || if width > 64 { control.check() } else { Ok(()) };
        let (powers, rest) = self.scratch.split_at_mut((block + 1) * width);
        let (shifted, rest) = rest.split_at_mut(width);
        let (jump, spare) = rest.split_at_mut(width);
        powers[width..2 * width].copy_from_slice(point);
        for i in 2..=block {
            poll()?;
            let (known, next) = powers.split_at_mut(i * width);
            let power = |j: usize| &known[j * width..][..width];
            ring.mul(&mut next[..width], power(i / 2), power(i - i / 2));
        }
        let (small, giant) = powers.split_at(block * width);
        let mut above = None;
        for i in blocks(&self.scalars, words) {
            poll()?;
            match above.map(|above| above - i) {
                None => {}
                Some(1) => ring.mul(shifted, out, giant),
                Some(gap) => {
                    ring.pow(jump, giant, gap as u64, spare);
                    ring.mul(shifted, out, jump);
                }
            }
            ring.combine(out, &self.scalars[i * words..], small);
            if above.replace(i).is_some() {
                ring.add_assign(out, shifted);
            }
        }
        Ok(())
    }
}
