//! Prime fields, in a word or in big integers.

use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;
use smallvec::SmallVec;

use super::Modulus;
use super::arithmetic::{Arithmetic, Pairs};
use super::residues::limbs;

/// The coefficients of an element of an extension of a prime field.
pub(super) type Coefficients<E> = SmallVec<[E; 8]>;

/// The `k` coefficients that a function gives; quicker than collecting them.
#[inline(always)]
pub(super) fn coefficients<E: Default>(
    k: usize,
    mut at: impl FnMut(usize) -> E,
) -> Coefficients<E> {
    if k > 8 {
        return SmallVec::from_vec((0..k).map(at).collect());
    }
    let mut buffer: [E; 8] = Default::default();
    for (i, entry) in buffer[..k].iter_mut().enumerate() {
        *entry = at(i);
    }
    SmallVec::from_buf_and_len(buffer, k)
}

/// A field GF(p), on which extensions are built.
pub(crate) trait PrimeField: Arithmetic<Element: Default> {
    /// [`Arithmetic::dot`] in an extension of degree `k`. Row `j` of `reduction` has the
    /// coefficients of `y^j` in `y^k, ..., y^(2k-2)`.
    fn extension_dot<'a>(
        &self,
        k: usize,
        reduction: &[Self::Element],
        pairs: impl Pairs<'a, Coefficients<Self::Element>>,
    ) -> Coefficients<Self::Element> {
        schoolbook(self, k, reduction, pairs)
    }
}

fn schoolbook<'a, F: PrimeField>(
    field: &F,
    k: usize,
    reduction: &[F::Element],
    pairs: impl Pairs<'a, Coefficients<F::Element>>,
) -> Coefficients<F::Element> {
    let mut product = vec![field.zero(); 2 * k - 1];
    for (a, b) in pairs {
        for (i, sum) in product.iter_mut().enumerate() {
            *sum = field.add(sum, &super::dense::product_term(field, a, b, i));
        }
    }
    coefficients(k, |j| {
        let row = &reduction[j * (k - 1)..][..k - 1];
        field.add(&product[j], &field.dot(row.iter().zip(&product[k..])))
    })
}

impl Arithmetic for Modulus {
    type Element = u64;

    #[inline]
    fn prime(&self) -> &[u64] {
        self.as_words()
    }

    #[inline]
    fn degree(&self) -> usize {
        1
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        Modulus::add(self, *a, *b)
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        Modulus::neg(self, *a)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        Modulus::sub(self, *a, *b)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        Modulus::mul(self, *a, *b)
    }

    #[inline(always)]
    fn dot<'a>(&self, pairs: impl Pairs<'a, u64>) -> u64 {
        self.sum_of_products(pairs.map(|(a, b)| (*a, *b)))
    }

    fn inverse(&self, a: &u64) -> u64 {
        Modulus::inverse(self, *a).unwrap_or(0)
    }

    #[inline]
    fn frobenius(&self, a: &u64) -> u64 {
        *a
    }

    #[inline]
    fn read(&self, words: &[u64]) -> u64 {
        words.first().copied().unwrap_or(0)
    }

    #[inline]
    fn write(&self, a: &u64, out: &mut Vec<u64>) {
        out.push(*a);
    }
}

impl PrimeField for Modulus {
    #[inline]
    fn extension_dot<'a>(
        &self,
        k: usize,
        reduction: &[u64],
        pairs: impl Pairs<'a, Coefficients<u64>>,
    ) -> Coefficients<u64> {
        // A constant degree unrolls the loops.
        match k {
            _ if !self.is_narrow() => schoolbook(self, k, reduction, pairs),
            2 => narrow_dot(self, 2, &mut [0; 3], reduction, pairs),
            3 => narrow_dot(self, 3, &mut [0; 5], reduction, pairs),
            4 => narrow_dot(self, 4, &mut [0; 7], reduction, pairs),
            6 => narrow_dot(self, 6, &mut [0; 11], reduction, pairs),
            _ => {
                let mut product = SmallVec::<[u64; 32]>::from_elem(0, 2 * k - 1);
                narrow_dot(self, k, &mut product, reduction, pairs)
            }
        }
    }
}

/// Sums the products in the `2k - 1` zeros of `product`, and reduces each word once.
#[inline(always)]
fn narrow_dot<'a>(
    prime: &Modulus,
    k: usize,
    product: &mut [u64],
    reduction: &[u64],
    pairs: impl Pairs<'a, Coefficients<u64>>,
) -> Coefficients<u64> {
    let times = |x: u64, y: u64| u64::from(x as u32) * u64::from(y as u32);
    for (a, b) in pairs {
        let b = &b[..k];
        for (i, &x) in a[..k].iter().enumerate() {
            for (sum, &y) in product[i..i + k].iter_mut().zip(b) {
                *sum += times(x, y);
            }
        }
    }
    let (low, high) = product.split_at_mut(k);
    high.iter_mut().for_each(|c| *c = prime.reduce(*c));
    coefficients(k, |j| {
        let row = reduction[j * (k - 1)..][..k - 1].iter().zip(&*high);
        prime.reduce(row.fold(low[j], |sum, (&x, &y)| sum + times(x, y)))
    })
}

/// GF(p) for a prime of any size.
#[derive(Clone, Debug)]
pub(crate) struct BigPrime {
    prime: Integer,
    words: Vec<u64>,
}

impl BigPrime {
    pub(super) fn new(prime: &Integer) -> Self {
        let mut words = prime.as_limbs().to_vec();
        words.resize(limbs(prime), 0);
        let prime = prime.clone();
        Self { prime, words }
    }
}

impl Arithmetic for BigPrime {
    type Element = Integer;

    fn prime(&self) -> &[u64] {
        &self.words
    }

    fn degree(&self) -> usize {
        1
    }

    fn zero(&self) -> Integer {
        Integer::new()
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        Integer::from(a + b) % &self.prime
    }

    fn neg(&self, a: &Integer) -> Integer {
        Integer::from(-a).rem_euc(&self.prime)
    }

    fn dot<'a>(&self, pairs: impl Pairs<'a, Integer>) -> Integer {
        pairs.fold(Integer::new(), |sum, (a, b)| sum + a * b) % &self.prime
    }

    fn inverse(&self, a: &Integer) -> Integer {
        a.clone().invert(&self.prime).unwrap_or_default()
    }

    fn frobenius(&self, a: &Integer) -> Integer {
        a.clone()
    }

    fn read(&self, words: &[u64]) -> Integer {
        Integer::from_digits(words, Order::Lsf)
    }

    fn write(&self, a: &Integer, out: &mut Vec<u64>) {
        let end = out.len() + self.words.len();
        out.extend(a.as_limbs());
        out.resize(end, 0);
    }
}

impl PrimeField for BigPrime {}
