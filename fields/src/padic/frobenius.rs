//! The Frobenius automorphism of an unramified ring.

use rug::Integer;

use super::{Lift, Tower, Unramified};
use crate::{Control, FieldError};

/// The matrix of Frobenius is stored whole up to this many words.
const LARGEST_MATRIX: usize = 1 << 14;

/// Frobenius at one precision: the substitution of a conjugate for `y`.
pub(crate) struct Frobenius {
    /// The first powers of the conjugate.
    powers: Vec<u64>,
    /// The next power, if the first are fewer than the degree (Brent and Kung, 1978).
    giant: Option<Vec<u64>>,
}

impl Frobenius {
    pub fn apply(&self, ring: &dyn Unramified, out: &mut [u64], value: &[u64]) {
        if ring.is_scalar(value) {
            return out.copy_from_slice(value);
        }
        let Some(giant) = &self.giant else {
            return ring.combine(out, value, &self.powers);
        };
        let mut shifted = vec![0; out.len()];
        out.fill(0);
        for block in value
            .chunks(self.powers.len() / ring.shape().field.degree)
            .rev()
        {
            ring.mul(&mut shifted, out, giant);
            ring.combine(out, block, &self.powers);
            ring.add_assign(out, &shifted);
        }
    }
}

/// The root of the ring's modulus that is congruent to `y^p`; nothing for the prime field.
pub(crate) struct FrobeniusLift(Option<(Vec<Integer>, Lift)>);

impl FrobeniusLift {
    pub fn new(tower: &mut Tower, control: &Control) -> Result<Self, FieldError> {
        let field = tower.field().clone();
        if field.degree == 1 {
            return Ok(Self(None));
        }
        let ring = tower.ring(1);
        let mut scratch = vec![0; field.degree];
        scratch[1] = 1;
        let y = ring.elements(&scratch);
        let mut image = vec![0; field.degree];
        ring.pow(&mut image, &y, field.prime, &mut scratch);
        let modulus: Vec<Integer> = field
            .lifted_modulus()
            .into_iter()
            .map(Integer::from)
            .collect();
        let lift = Lift::new(tower, &modulus, image, control)?;
        Ok(Self(Some((modulus, lift))))
    }

    pub fn at(
        &mut self,
        tower: &mut Tower,
        level: usize,
        control: &Control,
    ) -> Result<Frobenius, FieldError> {
        let Some((modulus, lift)) = &mut self.0 else {
            return Ok(Frobenius {
                powers: Vec::new(),
                giant: None,
            });
        };
        let image = lift.roots(tower, modulus, level, control)?;
        let ring = tower.ring(level);
        let (k, width) = (tower.field().degree, ring.width());
        let whole = k <= 8 || k * width <= LARGEST_MATRIX;
        let count = if whole {
            k
        } else {
            (2 * k.isqrt()).min(k - 1) + 1
        };
        let mut powers = vec![0; count * width];
        ring.set_integer(&mut powers[..width], 1);
        powers[width..2 * width].copy_from_slice(&image);
        for i in 2..count {
            if width > 64 {
                control.check()?;
            }
            let (known, next) = powers.split_at_mut(i * width);
            let power = |j: usize| &known[j * width..][..width];
            ring.mul(&mut next[..width], power(i / 2), power(i - i / 2));
        }
        let giant = (!whole).then(|| powers.split_off((count - 1) * width));
        Ok(Frobenius { powers, giant })
    }
}
