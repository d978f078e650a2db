//! Products of series in characteristic 2 that are so short that their planes share words.

use super::clmul::{Carryless, Kernel, dispatch};
use super::gf2x::{self, add, copy_bits};
use super::scratch::with_words;
use super::{ResidueField, SeriesRing};

/// Elements of up to this many words are multiplied by unrolled loops.
const UNROLLED: usize = 8;

/// What a ring whose planes share words needs in order to reduce a product.
///
/// A plane takes twice its terms in bits, so one product in GF(2)[X] multiplies two series.
#[derive(Clone, Debug, Default)]
pub(super) struct Packed {
    /// The bits of a word that hold terms.
    mask: u64,
    /// The modulus, without y^k.
    tail: Vec<u64>,
    /// y^2k divided by the modulus, without y^k, for Barrett's reduction.
    quotient: Vec<u64>,
}

impl Packed {
    pub fn new(field: &ResidueField, terms: usize, stride: usize) -> Self {
        let spread = |exponents: &mut dyn Iterator<Item = usize>| {
            let mut words = vec![0];
            for bit in exponents.map(|i| i * stride) {
                words.resize(words.len().max(bit / 64 + 1), 0);
                words[bit / 64] |= 1 << (bit % 64);
            }
            words
        };
        let k = field.degree();
        let mut rest = vec![false; 2 * k + 1];
        rest[2 * k] = true;
        for m in (k..=2 * k).rev() {
            if rest[m] {
                field
                    .taps()
                    .iter()
                    .for_each(|(j, _)| rest[m - k + j] ^= true);
            }
        }
        Self {
            mask: u64::MAX / ((1 << stride) - 1) * ((1 << terms) - 1),
            tail: spread(&mut field.taps().iter().map(|tap| tap.0)),
            quotient: spread(&mut (0..k).filter(|i| rest[k + i])),
        }
    }
}

/// The sum of the products of two vectors of series.
pub(super) fn dot(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    match ring.width {
        1 => out[0] = dispatch(OneWord { ring, a, b }),
        2 => dispatch(FewWords::<2> { ring, out, a, b }),
        3 => dispatch(FewWords::<3> { ring, out, a, b }),
        4 => dispatch(FewWords::<4> { ring, out, a, b }),
        5 => dispatch(FewWords::<5> { ring, out, a, b }),
        6 => dispatch(FewWords::<6> { ring, out, a, b }),
        7 => dispatch(FewWords::<7> { ring, out, a, b }),
        8 => dispatch(FewWords::<UNROLLED> { ring, out, a, b }),
        _ => many_words(ring, out, a, b),
    }
}

struct OneWord<'a> {
    ring: &'a SeriesRing,
    a: &'a [u64],
    b: &'a [u64],
}

impl Kernel for OneWord<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) -> u64 {
        let (packed, bits) = (&self.ring.packed, self.ring.degree() * self.ring.stride);
        let upper = |(low, high)| ((u128::from(high) << 64 | u128::from(low)) >> bits) as u64;
        let mut sum = c.zero();
        for (&x, &y) in self.a.iter().zip(self.b) {
            sum = c.mul_add(sum, x, y);
        }
        let product = c.split(sum);
        if bits == self.ring.stride {
            return product.0 & ((1 << self.ring.terms()) - 1);
        }
        let high = upper(product) & packed.mask;
        let quotient = high ^ upper(c.mul(high, packed.quotient[0]));
        (product.0 ^ c.mul(quotient, packed.tail[0]).0) & packed.mask & u64::MAX >> (64 - bits)
    }
}

struct FewWords<'a, const WIDTH: usize> {
    ring: &'a SeriesRing,
    out: &'a mut [u64],
    a: &'a [u64],
    b: &'a [u64],
}

/// The columns of a sum of products.
struct Columns<C: Carryless, const WIDTH: usize>(C, [C::Sum; 2 * UNROLLED]);

impl<C: Carryless, const WIDTH: usize> Columns<C, WIDTH> {
    #[inline(always)]
    fn new(c: C) -> Self {
        Self(c, [c.zero(); 2 * UNROLLED])
    }

    #[inline(always)]
    fn add(&mut self, a: &[u64; WIDTH], b: &[u64]) {
        for (j, &y) in b.iter().enumerate().take(WIDTH) {
            for (sum, &x) in self.1[j..].iter_mut().zip(a) {
                *sum = self.0.mul_add(*sum, x, y);
            }
        }
    }

    #[inline(always)]
    fn word(&self, i: usize) -> u64 {
        let carry = if i > 0 {
            self.0.split(self.1[i - 1]).1
        } else {
            0
        };
        self.0.split(self.1[i]).0 ^ carry
    }

    /// The words from a bit on, which lies `shift` bits into the last word of an element.
    #[inline(always)]
    fn upper(&self, shift: usize) -> [u64; WIDTH] {
        std::array::from_fn(|i| {
            let pair =
                u128::from(self.word(WIDTH + i)) << 64 | u128::from(self.word(WIDTH + i - 1));
            (pair >> shift) as u64
        })
    }
}

impl<const WIDTH: usize> Kernel for FewWords<'_, WIDTH> {
    type Output = ();

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) {
        let (ring, packed) = (self.ring, &self.ring.packed);
        let shift = (ring.degree() * ring.stride - 1) % 64 + 1;
        let (mut sum, mut estimate) = (Columns::<C, WIDTH>::new(c), Columns::<C, WIDTH>::new(c));
        for (x, y) in self
            .a
            .as_chunks()
            .0
            .iter()
            .zip(self.b.as_chunks::<WIDTH>().0)
        {
            sum.add(x, y);
        }
        let mut quotient = sum.upper(shift).map(|word| word & packed.mask);
        estimate.add(&quotient, &packed.quotient);
        add(&mut quotient, &estimate.upper(shift));
        sum.add(&quotient, &packed.tail);
        for (i, word) in self.out[..WIDTH].iter_mut().enumerate() {
            *word = sum.word(i) & packed.mask;
        }
        self.out[WIDTH - 1] &= u64::MAX >> (64 - shift);
    }
}

fn many_words(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (packed, width, bits) = (&ring.packed, ring.width, ring.degree() * ring.stride);
    with_words(6 * width, |scratch| {
        let (sum, scratch) = scratch.split_at_mut(2 * width);
        let (product, scratch) = scratch.split_at_mut(2 * width);
        let (high, quotient) = scratch.split_at_mut(width);
        gf2x::mul(sum, &a[..width], &b[..width]);
        for (x, y) in a.chunks_exact(width).zip(b.chunks_exact(width)).skip(1) {
            gf2x::mul(product, x, y);
            add(sum, product);
        }
        sum.iter_mut().for_each(|word| *word &= packed.mask);
        (high[width - 1], quotient[width - 1]) = (0, 0);
        copy_bits(high, 0, sum, bits, bits);
        gf2x::mul(product, high, &packed.quotient);
        copy_bits(quotient, 0, product, bits, bits);
        add(quotient, high);
        gf2x::mul(out, quotient, &packed.tail);
        add(out, sum);
        out[width - 1] &= u64::MAX >> (64 * width - bits);
    });
}
