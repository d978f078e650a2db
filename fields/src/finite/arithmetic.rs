//! What the algorithms on polynomials need from a finite field.

use std::fmt::Debug;

use rand::Rng;
use rug::Integer;
use rug::integer::Order;
use rug::ops::Pow;

/// Arithmetic in `GF(p^k) = GF(p)[y]/(modulus)`, in whichever representation is quickest.
///
/// Elements are exchanged as words: their `k` coefficients, laid out as in
/// [`Residues`](super::Residues).
pub(crate) trait Arithmetic: Clone + Send + Sync + 'static {
    /// An element, in canonical form.
    type Element: Clone + PartialEq + Debug + Send + Sync;

    /// The words of `p`, as many as a residue has.
    fn prime(&self) -> &[u64];

    /// The degree `k` over GF(p).
    fn degree(&self) -> usize;

    fn zero(&self) -> Self::Element;

    fn is_zero(&self, a: &Self::Element) -> bool;

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// The sum of the products of these pairs. Every inner loop is this one, so that it can delay
    /// the reduction.
    fn dot<'a>(&self, pairs: impl Pairs<'a, Self::Element>) -> Self::Element;

    /// The inverse of a non-zero element.
    fn inverse(&self, a: &Self::Element) -> Self::Element;

    /// The `p`-th power.
    fn frobenius(&self, a: &Self::Element) -> Self::Element;

    /// The element with these words; missing ones are zero.
    fn read(&self, words: &[u64]) -> Self::Element;

    /// Appends the [`Arithmetic::width`] words of an element.
    fn write(&self, a: &Self::Element, out: &mut Vec<u64>);

    #[inline]
    fn one(&self) -> Self::Element {
        self.read(&[1])
    }

    #[inline]
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    #[inline]
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.dot(std::iter::once((a, b)))
    }

    /// The number of words in an element.
    fn width(&self) -> usize {
        self.prime().len() * self.degree()
    }

    /// The words of an element.
    fn words(&self, a: &Self::Element) -> Vec<u64> {
        let mut words = Vec::with_capacity(self.width());
        self.write(a, &mut words);
        words
    }

    fn is_binary(&self) -> bool {
        self.prime() == [2]
    }

    fn characteristic(&self) -> Integer {
        Integer::from_digits(self.prime(), Order::Lsf)
    }

    /// The number of elements.
    fn order(&self) -> Integer {
        self.characteristic().pow(self.degree() as u32)
    }

    /// The number of elements, or `u64::MAX` if there are more.
    fn saturated_order(&self) -> u64 {
        match self.prime() {
            [p] => p.saturating_pow(self.degree() as u32),
            _ => u64::MAX,
        }
    }

    /// The image of an integer below `2^63`.
    #[inline]
    fn integer(&self, n: u64) -> Self::Element {
        match self.prime() {
            [p] if n >= *p => self.read(&[n % p]),
            _ => self.read(&[n]),
        }
    }

    /// The element whose coefficients are the digits in base `p` of `index < min(p^k, 2^63)`.
    fn element_at(&self, mut index: u64) -> Self::Element {
        let (&[p], 2..) = (self.prime(), self.degree()) else {
            return self.read(&[index]);
        };
        let (mut digits, mut len) = ([0; 63], 0);
        while index > 0 {
            (digits[len], index) = (index % p, index / p);
            len += 1;
        }
        self.read(&digits[..len])
    }

    /// An element whose coefficients are uniform below `min(p, 2^63)`.
    fn random(&self, rng: &mut impl Rng) -> Self::Element {
        let end = if let [p] = self.prime() { *p } else { 1 << 63 };
        let mut words = vec![0; self.width()];
        for word in words.iter_mut().step_by(self.prime().len()) {
            *word = rng.random_range(0..end);
        }
        self.read(&words)
    }

    /// A power, whose exponent is given by its words.
    fn pow(&self, a: &Self::Element, exponent: &[u64]) -> Self::Element {
        bits(exponent).fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if bit { self.mul(&square, a) } else { square }
        })
    }

    /// The `p^times`-th power.
    fn conjugate(&self, a: &Self::Element, times: usize) -> Self::Element {
        (0..times % self.degree()).fold(a.clone(), |a, _| self.frobenius(&a))
    }

    /// `1, a, ..., a^(count - 1)`.
    fn powers(&self, a: &Self::Element, count: usize) -> Vec<Self::Element> {
        let mut powers = Vec::with_capacity(count);
        let mut power = self.one();
        for _ in 0..count {
            let next = self.mul(&power, a);
            powers.push(std::mem::replace(&mut power, next));
        }
        powers
    }
}

/// The terms of an [`Arithmetic::dot`].
pub(crate) trait Pairs<'a, E: 'a>: ExactSizeIterator<Item = (&'a E, &'a E)> + Clone {}

impl<'a, E: 'a, I: ExactSizeIterator<Item = (&'a E, &'a E)> + Clone> Pairs<'a, E> for I {}

/// The bits of a number, from its highest 1 down.
pub(super) fn bits(words: &[u64]) -> impl Iterator<Item = bool> {
    let top = words.iter().rposition(|&word| word != 0);
    let len = top.map_or(0, |i| 64 * i + words[i].ilog2() as usize + 1);
    (0..len).rev().map(|i| words[i / 64] >> (i % 64) & 1 == 1)
}
