//! Fields of characteristic 2, with packed bits and carry-less multiplication.

use smallvec::{SmallVec, smallvec};

use super::arithmetic::{Arithmetic, Pairs};
use super::{Modulus, dense};
use crate::series::clmul::{Carryless, Kernel, dispatch};
use crate::{Control, FieldError};

type Bits = SmallVec<[u64; 2]>;

/// `GF(2)[y]/(y^k + tail)`, where the tail has degree below 64 and at most `k / 2`.
#[derive(Clone, Debug)]
pub(crate) struct Binary {
    degree: usize,
    /// The words in an element.
    len: usize,
    tail: u64,
}

impl Binary {
    /// `None` if the monic `modulus` has too long a tail. If it is reducible, only products work.
    pub(super) fn new(modulus: &[u64]) -> Option<Self> {
        let degree = modulus.len() - 1;
        let top = modulus[..degree].iter().rposition(|&bit| bit == 1)?;
        (top < 64 && 2 * top <= degree).then(|| Self {
            degree,
            len: degree.div_ceil(64),
            tail: (modulus[..=top].iter().rev()).fold(0, |tail, bit| tail << 1 | bit),
        })
    }

    /// Trial division, which settles most moduli for far less than `k` squarings.
    fn has_small_factor(&self) -> bool {
        let divides = |g: u64| {
            let remainder = |mut a: u64| {
                while let Some(shift) = g.leading_zeros().checked_sub(a.leading_zeros()) {
                    a ^= g << shift;
                }
                a
            };
            let square = |a: u64| (0..g.ilog2()).fold(0, |sum, i| sum | (a >> i & 1) << (2 * i));
            let bits = (0..=self.degree.ilog2()).rev();
            let power = bits.fold(1, |a, i| remainder(square(a) << (self.degree >> i & 1)));
            power == remainder(self.tail)
        };
        // Past y + 1, an irreducible polynomial has an odd number of terms.
        (3..self.degree as u64)
            .step_by(2)
            .any(|g| (g == 3 || g.count_ones() % 2 == 1) && divides(g))
    }

    /// Rabin's (1980) test of the `modulus` that this ring was made from.
    pub(super) fn is_field(&self, modulus: &[u64], control: &Control) -> Result<bool, FieldError> {
        control.check()?;
        if self.has_small_factor() {
            return Ok(false);
        }
        let y = self.read(&[0, 1]);
        if self.frobenius(&self.conjugate(&y, self.degree - 1)) != y {
            return Ok(false);
        }
        let two = Modulus::new(2);
        for divisor in (1..self.degree).filter(|&d| self.degree.is_multiple_of(d)) {
            let fixed = self.words(&self.add(&self.conjugate(&y, divisor), &y));
            if dense::gcd(&two, modulus.to_vec(), dense::read(&two, &fixed), control)?.len() > 1 {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

struct Dot<'f, I>(&'f Binary, I);

impl<'a, I: Pairs<'a, Bits>> Kernel for Dot<'_, I> {
    type Output = Bits;

    // Each fold replaces `y^k` by the tail; as that is short, two of them reduce a product.
    #[inline(always)]
    fn run<C: Carryless>(self, c: C) -> Bits {
        let Dot(&Binary { degree, len, tail }, pairs) = self;
        if len == 1 {
            let mut sum = c.zero();
            for (a, b) in pairs {
                sum = c.mul_add(sum, a[0], b[0]);
            }
            let (mut low, mut high) = c.split(sum);
            for _ in 0..2 {
                let excess = ((u128::from(high) << 64 | u128::from(low)) >> degree) as u64;
                let kept = low & u64::MAX >> (64 - degree);
                (low, high) = c.mul(excess, tail);
                low ^= kept;
            }
            return SmallVec::from_buf_and_len([low, 0], 1);
        }
        let mut product: SmallVec<[u64; 16]> = smallvec![0; 2 * len + 1];
        // The cross terms of a square cancel.
        let squares = pairs.clone().all(|(a, b)| std::ptr::eq(a, b));
        for i in 0..len {
            for j in if squares { i..i + 1 } else { 0..len } {
                let mut sum = c.zero();
                for (a, b) in pairs.clone() {
                    sum = c.mul_add(sum, a[i], b[j]);
                }
                let (low, high) = c.split(sum);
                product[i + j] ^= low;
                product[i + j + 1] ^= high;
            }
        }
        let (word, bit) = (degree / 64, degree % 64);
        for _ in 0..2 {
            let excess: SmallVec<[u64; 8]> = (product[word..].windows(2).take(len))
                .map(|pair| ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> bit) as u64)
                .collect();
            product[word] &= (1 << bit) - 1;
            product[word + 1..].fill(0);
            for (i, &x) in excess.iter().enumerate() {
                let (low, high) = c.mul(x, tail);
                product[i] ^= low;
                product[i + 1] ^= high;
            }
        }
        SmallVec::from_slice(&product[..len])
    }
}

impl Arithmetic for Binary {
    type Element = Bits;

    fn prime(&self) -> &[u64] {
        &[2]
    }

    fn degree(&self) -> usize {
        self.degree
    }

    #[inline]
    fn zero(&self) -> Bits {
        match self.len {
            len @ ..=2 => SmallVec::from_buf_and_len([0; 2], len),
            len => smallvec![0; len],
        }
    }

    #[inline]
    fn is_zero(&self, a: &Bits) -> bool {
        a.iter().all(|&word| word == 0)
    }

    #[inline]
    fn add(&self, a: &Bits, b: &Bits) -> Bits {
        match (&a[..], &b[..]) {
            ([x], [y]) => SmallVec::from_buf_and_len([x ^ y, 0], 1),
            (a, b) => a.iter().zip(b).map(|(x, y)| x ^ y).collect(),
        }
    }

    #[inline]
    fn sub(&self, a: &Bits, b: &Bits) -> Bits {
        self.add(a, b)
    }

    #[inline]
    fn neg(&self, a: &Bits) -> Bits {
        SmallVec::from_slice(a)
    }

    #[inline]
    fn dot<'a>(&self, pairs: impl Pairs<'a, Bits>) -> Bits {
        dispatch(Dot(self, pairs))
    }

    /// `a^(2^k - 2)`.
    fn inverse(&self, a: &Bits) -> Bits {
        (2..self.degree).fold(self.frobenius(a), |power, _| {
            self.frobenius(&self.mul(&power, a))
        })
    }

    fn frobenius(&self, a: &Bits) -> Bits {
        self.mul(a, a)
    }

    #[inline]
    fn read(&self, words: &[u64]) -> Bits {
        let mut bits = self.zero();
        for (word, digits) in bits.iter_mut().zip(words.chunks(64)) {
            *word = digits.iter().rev().fold(0, |word, bit| word << 1 | bit);
        }
        bits
    }

    fn write(&self, a: &Bits, out: &mut Vec<u64>) {
        out.extend((0..self.degree).map(|i| a[i / 64] >> (i % 64) & 1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn irreducible_trinomials_are_the_known_ones() {
        let cases: [(usize, &[usize]); 4] = [
            (6, &[1, 3]),
            (64, &[]),
            (127, &[1, 7, 15, 30, 63]),
            (521, &[32, 48]),
        ];
        for (degree, expected) in cases {
            let is_field = |&middle: &usize| {
                let mut modulus = vec![0; degree + 1];
                (modulus[0], modulus[middle], modulus[degree]) = (1, 1, 1);
                let ring = Binary::new(&modulus).unwrap();
                ring.is_field(&modulus, &Control::default()).unwrap()
            };
            let found: Vec<_> = (1..=63.min(degree / 2)).filter(is_field).collect();
            assert_eq!(found, expected);
        }
    }
}
