//! Newton's method for simple roots, resumable.

use rug::Integer;
use smallvec::smallvec;

use super::evaluate::Evaluator;
use super::ring::Words;
use super::{Tower, Unramified};
use crate::{Control, FieldError};

/// Some simple roots of one polynomial.
///
/// A simple root has one lift, and scalars are fully reduced; so the roots at a level do not depend
/// on the route by which it was reached.
pub(crate) struct Lift {
    level: usize,
    roots: Vec<u64>,
    /// The inverses of the derivative at the roots, right to at least half the digits.
    inverses: Vec<u64>,
}

impl Lift {
    /// From elements of level 1 that are roots modulo p. Fails unless they are simple roots.
    pub fn new(
        tower: &mut Tower,
        polynomial: &[Integer],
        mut roots: Vec<u64>,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let ring = &*tower.ring(1);
        let (field, width) = (&ring.shape().field, ring.width());
        let mut f = Evaluator::new(ring, polynomial);
        let mut slope = Evaluator::derivative(ring, polynomial);
        let refuse = || {
            FieldError::Unsupported(format!(
                "the roots modulo {} are not simple roots",
                field.prime
            ))
        };
        let mut inverses = vec![0; roots.len()];
        let mut value: Words = smallvec![0; width];
        for (root, inverse) in roots
            .chunks_exact(width)
            .zip(inverses.chunks_exact_mut(width))
        {
            slope.evaluate(&mut value, root, control)?;
            for scalar in value.chunks_exact_mut(1) {
                ring.decode(scalar, &[scalar[0]]);
                scalar[0] %= field.prime;
            }
            let residue = field.inverse(&value).ok_or_else(refuse)?;
            for (scalar, &c) in inverse.chunks_exact_mut(1).zip(&residue) {
                ring.encode(scalar, &[c], false);
            }
        }
        let mut digits = 1;
        while digits < ring.shape().digits {
            if digits > 1 {
                refine_inverses(ring, &mut slope, &roots, &mut inverses, control)?;
            }
            refine_roots(ring, &mut f, &mut roots, &inverses, control)?;
            digits *= 2;
        }
        for root in roots.chunks_exact(width) {
            f.evaluate(&mut value, root, control)?;
            if value.iter().any(|&word| word != 0) {
                return Err(refuse());
            }
        }
        Ok(Self {
            level: 1,
            roots,
            inverses,
        })
    }

    /// The roots at this level, to which the coefficients of the polynomial must be right.
    pub fn roots(
        &mut self,
        tower: &mut Tower,
        polynomial: &[Integer],
        level: usize,
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        self.raise(tower, polynomial, level, control)?;
        Ok(tower
            .ring(level)
            .convert(&*tower.ring(self.level), &self.roots))
    }

    fn raise(
        &mut self,
        tower: &mut Tower,
        polynomial: &[Integer],
        level: usize,
        control: &Control,
    ) -> Result<(), FieldError> {
        if level <= self.level {
            return Ok(());
        }
        let half = level.div_ceil(2);
        self.raise(tower, polynomial, half, control)?;
        control.check()?;
        let (held, low, high) = (
            &*tower.ring(self.level),
            &*tower.ring(half),
            &*tower.ring(level),
        );
        let mut inverses = low.convert(held, &self.inverses);
        let mut slope = Evaluator::derivative(low, polynomial);
        refine_inverses(
            low,
            &mut slope,
            &low.convert(held, &self.roots),
            &mut inverses,
            control,
        )?;
        let (mut roots, inverses) = (
            high.convert(held, &self.roots),
            high.convert(low, &inverses),
        );
        refine_roots(
            high,
            &mut Evaluator::new(high, polynomial),
            &mut roots,
            &inverses,
            control,
        )?;
        *self = Self {
            level,
            roots,
            inverses,
        };
        Ok(())
    }
}

/// `r -= s f(r)`.
fn refine_roots(
    ring: &dyn Unramified,
    f: &mut Evaluator,
    roots: &mut [u64],
    inverses: &[u64],
    control: &Control,
) -> Result<(), FieldError> {
    let width = ring.width();
    let mut scratch: Words = smallvec![0; 2 * width];
    let (value, step) = scratch.split_at_mut(width);
    for (root, inverse) in roots
        .chunks_exact_mut(width)
        .zip(inverses.chunks_exact(width))
    {
        f.evaluate(value, root, control)?;
        ring.mul(step, value, inverse);
        ring.sub_assign(root, step);
    }
    Ok(())
}

/// `s = 2s - s^2 f'(r)`.
fn refine_inverses(
    ring: &dyn Unramified,
    slope: &mut Evaluator,
    roots: &[u64],
    inverses: &mut [u64],
    control: &Control,
) -> Result<(), FieldError> {
    let width = ring.width();
    let mut scratch: Words = smallvec![0; 3 * width];
    let (value, rest) = scratch.split_at_mut(width);
    let (square, step) = rest.split_at_mut(width);
    for (root, inverse) in roots
        .chunks_exact(width)
        .zip(inverses.chunks_exact_mut(width))
    {
        slope.evaluate(value, root, control)?;
        ring.mul(square, inverse, inverse);
        ring.mul(step, square, value);
        ring.sub_assign(step, inverse);
        ring.sub_assign(inverse, step);
    }
    Ok(())
}
