//! Arithmetic modulo a number that fits in a word.

use rug::Integer;

/// Arithmetic modulo `n`, for `2 <= n < 2^63`. Residues lie in `0..n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    n: u64,
    /// `floor((2^64 - 1) / n)`, for Barrett's reduction of one word.
    barrett: u64,
    /// The reciprocal of `n << shift` (Möller and Granlund, 2011), for two words.
    reciprocal: u64,
    shift: u32,
}

impl Modulus {
    /// The caller ensures `2 <= n < 2^63`.
    pub(crate) fn new(n: u64) -> Self {
        debug_assert!((2..1 << 63).contains(&n));
        let shift = n.leading_zeros();
        let normalised = u128::from(n << shift);
        Self {
            n,
            barrett: u64::MAX / n,
            reciprocal: ((u128::MAX - (normalised << 64)) / normalised) as u64,
            shift,
        }
    }

    /// `None` unless `2 <= n < 2^63`.
    pub(crate) fn from_integer(n: &Integer) -> Option<Self> {
        let n = n.to_i64().filter(|&n| n >= 2)?;
        Some(Self::new(n as u64))
    }

    /// The number `n`.
    #[inline]
    pub(crate) fn value(&self) -> u64 {
        self.n
    }

    /// The number `n`, as the only word of a big integer.
    #[inline]
    pub(super) fn as_words(&self) -> &[u64] {
        std::slice::from_ref(&self.n)
    }

    #[inline]
    pub(crate) fn add(&self, a: u64, b: u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.n))
    }

    #[inline]
    pub(crate) fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.n))
    }

    #[inline]
    pub(crate) fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub(crate) fn mul(&self, a: u64, b: u64) -> u64 {
        if self.shift >= 32 {
            self.reduce(a * b)
        } else {
            self.reduce_pair(u128::from(a) * u128::from(b))
        }
    }

    /// The residue of any word.
    #[inline]
    pub(crate) fn reduce(&self, a: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.barrett)) >> 64) as u64;
        let remainder = a - quotient * self.n;
        remainder.min(remainder.wrapping_sub(self.n))
    }

    /// The residue of any two words.
    #[inline]
    pub(crate) fn reduce_wide(&self, a: u128) -> u64 {
        let high = self.reduce((a >> 64) as u64);
        self.reduce_pair(u128::from(high) << 64 | u128::from(a as u64))
    }

    /// The residue of `a < n * 2^64`.
    #[inline]
    fn reduce_pair(&self, a: u128) -> u64 {
        let (a, divisor) = (a << self.shift, self.n << self.shift);
        let estimate = (u128::from(self.reciprocal) * (a >> 64)).wrapping_add(a);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = (a as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        if remainder > estimate as u64 {
            remainder = remainder.wrapping_add(divisor);
        }
        if remainder >= divisor {
            remainder -= divisor;
        }
        remainder >> self.shift
    }

    /// The residue of any integer.
    pub(crate) fn reduce_integer(&self, a: &Integer) -> u64 {
        let magnitude = match a.as_limbs() {
            [limb] => self.reduce(*limb),
            limbs => (limbs.iter().rev()).fold(0, |high, &limb| {
                self.reduce_pair(u128::from(high) << 64 | u128::from(limb))
            }),
        };
        if a.is_negative() {
            self.neg(magnitude)
        } else {
            magnitude
        }
    }

    /// Whether a word holds the sum of `2^28` products of residues, which is more than any vector
    /// here has entries.
    #[inline]
    pub(crate) fn is_narrow(&self) -> bool {
        self.n < 1 << 18
    }

    /// The sum of the products of these pairs of residues, reduced once.
    #[inline(always)]
    pub(crate) fn sum_of_products(&self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        if self.is_narrow() {
            let product = |(a, b)| u64::from(a as u32) * u64::from(b as u32);
            return self.reduce(pairs.map(product).sum());
        }
        let (sum, carries) = pairs.fold((0u128, 0u64), |(sum, carries), (a, b)| {
            let (sum, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            (sum, carries + u64::from(carry))
        });
        let high = self.reduce_wide(u128::from(carries) << 64 | sum >> 64);
        self.reduce_pair(u128::from(high) << 64 | u128::from(sum as u64))
    }

    /// The inverse of a residue, if it is a unit.
    pub(crate) fn inverse(&self, a: u64) -> Option<u64> {
        let (mut r, mut next_r) = (self.n, a);
        let (mut s, mut next_s) = (0i64, 1i64);
        while next_r != 0 {
            let quotient = r / next_r;
            (r, next_r) = (next_r, r - quotient * next_r);
            (s, next_s) = (next_s, s - quotient as i64 * next_s);
        }
        (r == 1).then(|| if s < 0 { s + self.n as i64 } else { s } as u64)
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::Control;

    #[test]
    fn agrees_with_division() {
        let mut rng = Control::default().rng(0);
        for bits in 2..64 {
            let top = u64::MAX >> (64 - bits);
            for n in [top, top / 2 + 1, rng.random_range(2..=top)] {
                let (modulus, wide) = (Modulus::new(n), u128::from(n));
                for round in 0..50 {
                    let (a, b) = match round {
                        0 => (n - 1, n - 1),
                        _ => (rng.random_range(0..n), rng.random_range(0..n)),
                    };
                    let product = u128::from(a) * u128::from(b) % wide;
                    assert_eq!(u128::from(modulus.mul(a, b)), product);
                    assert_eq!(modulus.add(a, b), (a + b) % n);
                    assert_eq!(modulus.add(modulus.sub(a, b), b), a);
                    let sum = modulus.sum_of_products([(a, b); 9].into_iter());
                    assert_eq!(u128::from(sum), 9 * product % wide);
                    let any: u128 = if round == 0 { u128::MAX } else { rng.random() };
                    assert_eq!(u128::from(modulus.reduce_wide(any)), any % wide);
                    let negative = modulus.reduce_integer(&-Integer::from(any));
                    assert_eq!(u128::from(modulus.neg(negative)), any % wide);
                    let one = modulus.inverse(a).map(|inverse| modulus.mul(a, inverse));
                    assert_eq!(one, (num_integer::gcd(a, n) == 1).then_some(1));
                }
            }
        }
    }
}
