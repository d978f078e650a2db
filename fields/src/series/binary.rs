//! Products of series in characteristic 2.

use super::binary_transform::{Planes, Products};
use super::clmul::{Carryless, Kernel, dispatch};
use super::gf2x::{self, add, copy_bits, trimmed};
use super::scratch::with_words;
use super::{ResidueField, SeriesRing};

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
    if ring.stride >= 64 {
        dot_planes(ring, out, a, b);
    } else if ring.width == 1 {
        out[0] = dispatch(OneWord { ring, a, b });
    } else if ring.width == 2 {
        dispatch(TwoWords { ring, out, a, b });
    } else {
        dot_packed(ring, out, a, b);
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

struct TwoWords<'a> {
    ring: &'a SeriesRing,
    out: &'a mut [u64],
    a: &'a [u64],
    b: &'a [u64],
}

/// The low two words of a product, and those from bit `bits` on, for `bits` in `65..=128`.
#[inline(always)]
fn mul_two_words<C: Carryless>(c: C, a: u128, b: u128, bits: usize) -> (u128, u128) {
    #[inline(always)]
    fn mul<C: Carryless>(c: C, x: u128, y: u128) -> u128 {
        let (low, high) = c.mul(x as u64, y as u64);
        u128::from(high) << 64 | u128::from(low)
    }
    let middle = mul(c, a, b >> 64) ^ mul(c, a >> 64, b);
    let (low, high) = (
        mul(c, a, b) ^ middle << 64,
        mul(c, a >> 64, b >> 64) ^ middle >> 64,
    );
    (low, high << (128 - bits) | low >> 64 >> (bits - 64))
}

impl Kernel for TwoWords<'_> {
    type Output = ();

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) {
        let (packed, bits) = (&self.ring.packed, self.ring.degree() * self.ring.stride);
        let join = |x: &[u64]| u128::from(*x.get(1).unwrap_or(&0)) << 64 | u128::from(x[0]);
        let (mask, mut low, mut high) = (join(&[packed.mask; 2]), 0, 0);
        for (x, y) in self.a.chunks_exact(2).zip(self.b.chunks_exact(2)) {
            let product = mul_two_words(c, join(x), join(y), bits);
            (low, high) = (low ^ product.0, high ^ product.1 & mask);
        }
        let quotient = high ^ mul_two_words(c, high, join(&packed.quotient), bits).1;
        let rest = low ^ mul_two_words(c, quotient, join(&packed.tail), bits).0;
        let rest = rest & mask & u128::MAX >> (128 - bits);
        self.out
            .copy_from_slice(&[rest as u64, (rest >> 64) as u64]);
    }
}

fn dot_packed(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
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

/// Whether the schoolbook beats Karatsuba's method, for this many planes of this many words.
fn is_short(words: usize, planes: usize) -> bool {
    [24, 8, 5, 3, 2, 2, 1, 1]
        .get(words - 1)
        .is_some_and(|&most| planes <= most)
}

/// Runs a kernel whose parameter is a number of words that [`is_short`] accepts.
macro_rules! with_constant_words {
    ($words:expr, $kernel:ident $fields:tt) => {
        match $words {
            1 => dispatch($kernel::<1> $fields),
            2 => dispatch($kernel::<2> $fields),
            3 => dispatch($kernel::<3> $fields),
            4 => dispatch($kernel::<4> $fields),
            5 => dispatch($kernel::<5> $fields),
            6 => dispatch($kernel::<6> $fields),
            7 => dispatch($kernel::<7> $fields),
            _ => dispatch($kernel::<8> $fields),
        }
    };
}

fn dot_planes(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (k, width, words) = (ring.degree(), ring.width, ring.stride / 64);
    if is_short(words, k) {
        return with_constant_words!(words, ShortDot { ring, out, a, b });
    }
    let room = if k == 1 {
        words
    } else {
        8 * width + 32 * words
    };
    with_words(2 * width + room, |scratch| {
        let (sum, scratch) = scratch.split_at_mut(2 * width);
        sum.fill(0);
        let mut long = Vec::new();
        for (x, y) in ring.occupied_pairs(a, b) {
            if std::ptr::eq(x, y) {
                dispatch(Square { sum, a: x, words });
                continue;
            }
            let count = x.len().min(y.len()) / words;
            if gf2x::is_long(count, words) {
                let [x, y] = [x, y].map(|planes| Planes {
                    words: planes,
                    stride: words,
                    length: ring.longest_plane(planes),
                });
                if gf2x::is_long(count, x.length.min(y.length)) {
                    long.push((x, y));
                    continue;
                }
            }
            add_product(sum, x, y, words, scratch);
        }
        if !long.is_empty() {
            let taps: Vec<usize> = ring.field().taps().iter().map(|tap| tap.0).collect();
            Products {
                out: &mut sum[..width],
                stride: words,
                taps: &taps,
                pairs: &long,
            }
            .add();
        }
        reduce(ring, out, sum, words);
    });
}

/// Reduces the 2k - 1 planes of a product.
#[inline(always)]
fn reduce(ring: &SeriesRing, out: &mut [u64], sum: &mut [u64], words: usize) {
    let k = ring.degree();
    for m in (k..2 * k - 1).rev() {
        let (low, high) = sum.split_at_mut(m * words);
        for (j, _) in ring.field().taps() {
            add(&mut low[(m - k + j) * words..][..words], &high[..words]);
        }
    }
    let mask = u64::MAX >> (ring.stride - ring.terms());
    for (target, plane) in out.chunks_exact_mut(words).zip(sum.chunks_exact(words)) {
        target.copy_from_slice(plane);
        target[words - 1] &= mask;
    }
}

/// A whole sum of products by the schoolbook, on the stack.
struct ShortDot<'a, const WORDS: usize> {
    ring: &'a SeriesRing,
    out: &'a mut [u64],
    a: &'a [u64],
    b: &'a [u64],
}

impl<const WORDS: usize> Kernel for ShortDot<'_, WORDS> {
    type Output = ();

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) {
        let (sum, width) = (&mut [0; 48], self.ring.width);
        if width == WORDS {
            let pairs = self.a.as_chunks().0.iter().zip(self.b.as_chunks().0);
            add_planes::<C, WORDS>(c, sum, pairs);
        } else {
            for (a, b) in self.a.chunks_exact(width).zip(self.b.chunks_exact(width)) {
                Schoolbook::<WORDS> { sum, a, b }.run(c);
            }
        }
        reduce(self.ring, self.out, sum, WORDS);
    }
}

/// Adds to one plane a sum of products of planes, held in registers.
#[inline(always)]
fn add_planes<'a, C: Carryless, const WORDS: usize>(
    c: C,
    target: &mut [u64],
    pairs: impl Iterator<Item = (&'a [u64; WORDS], &'a [u64; WORDS])>,
) {
    let mut sums = [c.zero(); WORDS];
    for (x, y) in pairs {
        for u in 0..WORDS {
            for v in 0..WORDS - u {
                sums[u + v] = c.mul_add(sums[u + v], x[u], y[v]);
            }
        }
    }
    let mut carry = 0;
    for (word, sum) in target.iter_mut().zip(sums) {
        let (low, high) = c.split(sum);
        *word ^= low ^ carry;
        carry = high;
    }
}

/// Adds the square of a polynomial in y, which in characteristic 2 only spreads the bits.
struct Square<'a> {
    sum: &'a mut [u64],
    a: &'a [u64],
    words: usize,
}

impl Kernel for Square<'_> {
    type Output = ();

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) {
        let targets = self.sum.chunks_mut(self.words).step_by(2);
        for (target, plane) in targets.zip(self.a.chunks(self.words)) {
            for (pair, &word) in target.chunks_mut(2).zip(plane) {
                add(pair, &<[u64; 2]>::from(c.mul(word, word)));
            }
        }
    }
}

/// Adds the product of two polynomials in y, whose coefficients are planes of `words` words.
fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], words: usize, scratch: &mut [u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if b.is_empty() {
        return;
    }
    if is_short(words, b.len() / words) {
        return with_constant_words!(words, Schoolbook { sum, a, b });
    }
    if b.len() == words {
        for (target, plane) in sum.chunks_mut(words).zip(a.chunks(words)) {
            gf2x::mul(&mut scratch[..words], trimmed(plane), trimmed(b));
            add(target, scratch);
        }
        return;
    }
    let half = (a.len() / words).div_ceil(2) * words;
    if b.len() <= half {
        add_product(sum, &a[..half], b, words, scratch);
        return add_product(&mut sum[half..], &a[half..], b, words, scratch);
    }
    let (buffer, scratch) = scratch.split_at_mut(2 * half);
    for (at, x, y) in [(0, &a[..half], &b[..half]), (half, &a[half..], &b[half..])] {
        let part = &mut buffer[..x.len() + y.len() - words];
        part.fill(0);
        add_product(part, x, y, words, scratch);
        add(&mut sum[at..], part);
        add(&mut sum[at + half..], part);
    }
    let (a_sum, b_sum) = buffer.split_at_mut(half);
    for (target, x) in [(&mut *a_sum, a), (&mut *b_sum, b)] {
        target.copy_from_slice(&x[..half]);
        add(target, &x[half..]);
    }
    add_product(&mut sum[half..], a_sum, b_sum, words, scratch);
}

/// [`add_product`] by the schoolbook.
struct Schoolbook<'a, const WORDS: usize> {
    sum: &'a mut [u64],
    a: &'a [u64],
    b: &'a [u64],
}

impl<const WORDS: usize> Kernel for Schoolbook<'_, WORDS> {
    type Output = ();

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) {
        let (a, b) = (self.a.as_chunks::<WORDS>().0, self.b.as_chunks::<WORDS>().0);
        let planes = &mut self.sum.as_chunks_mut::<WORDS>().0[..a.len() + b.len() - 1];
        for (m, target) in planes.iter_mut().enumerate() {
            let (first, end) = ((m + 1).saturating_sub(b.len()), a.len().min(m + 1));
            let reversed = b[m + 1 - end..=m - first].iter().rev();
            add_planes(c, target, a[first..end].iter().zip(reversed));
        }
    }
}
