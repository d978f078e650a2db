//! Products of series in characteristic 2.

use super::clmul::{Carryless, Kernel, dispatch};
use super::gf2x::{self, add, copy_bits, trimmed};
use super::scratch::with_words;
use super::{ResidueField, SeriesRing, additive_fft};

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
        let high = upper(product) & packed.mask;
        let quotient = high ^ upper(c.mul(high, packed.quotient[0]));
        (product.0 ^ c.mul(quotient, packed.tail[0]).0) & packed.mask & u64::MAX >> (64 - bits)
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

fn dot_planes(ring: &SeriesRing, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (k, width, words) = (ring.degree(), ring.width, ring.stride / 64);
    let room = if k == 1 {
        words
    } else {
        8 * width + 32 * words
    };
    with_words(2 * width + room, |scratch| {
        let (sum, scratch) = scratch.split_at_mut(2 * width);
        sum.fill(0);
        if k == 1 && words == 1 {
            sum[0] = dispatch(LowWords(a, b));
        } else {
            for (x, y) in a.chunks_exact(width).zip(b.chunks_exact(width)) {
                let (x, y) = (ring.occupied(x), ring.occupied(y));
                if x.len().min(y.len()) >= 4 * words && words >= additive_fft::THRESHOLD / 4 {
                    add_kronecker(sum, x, y, words);
                } else {
                    add_product(sum, x, y, words, scratch);
                }
            }
        }
        for m in (k..2 * k - 1).rev() {
            let (low, high) = sum.split_at_mut(m * words);
            for (j, _) in ring.field().taps() {
                if words == 1 {
                    low[m - k + j] ^= high[0];
                } else {
                    add(&mut low[(m - k + j) * words..], &high[..words]);
                }
            }
        }
        out.copy_from_slice(&sum[..width]);
        let mask = u64::MAX >> (ring.stride - ring.terms());
        (words - 1..width)
            .step_by(words)
            .for_each(|i| out[i] &= mask);
    });
}

/// The low word of a scalar product.
struct LowWords<'a>(&'a [u64], &'a [u64]);

impl Kernel for LowWords<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<C: Carryless>(self, c: C) -> u64 {
        let mut sum = c.zero();
        for (&x, &y) in self.0.iter().zip(self.1) {
            sum = c.mul_add(sum, x, y);
        }
        c.split(sum).0
    }
}

/// [`add_product`] by one long product.
fn add_kronecker(sum: &mut [u64], a: &[u64], b: &[u64], words: usize) {
    let longest = |x: &[u64]| x.chunks(words).map(|plane| trimmed(plane).len()).max();
    let step = longest(a).unwrap_or(1) + longest(b).unwrap_or(1);
    let [a, b] = [a, b].map(|x| {
        let mut spaced = vec![0; x.len() / words * step];
        for (target, plane) in spaced.chunks_mut(step).zip(x.chunks(words)) {
            add(target, plane);
        }
        spaced
    });
    let mut product = vec![0; a.len() + b.len() - step];
    gf2x::mul(&mut product, trimmed(&a), trimmed(&b));
    for (target, plane) in sum.chunks_mut(words).zip(product.chunks(step)) {
        add(target, plane);
    }
}

/// Adds the product of two polynomials in y, whose coefficients are planes of `words` words.
fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], words: usize, scratch: &mut [u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if b.is_empty() {
        return;
    }
    match (words, b.len()) {
        (1, ..=24) => return dispatch(Schoolbook::<1> { sum, a, b }),
        (2, ..=16) => return dispatch(Schoolbook::<2> { sum, a, b }),
        (3, ..=15) => return dispatch(Schoolbook::<3> { sum, a, b }),
        (4, ..=12) => return dispatch(Schoolbook::<4> { sum, a, b }),
        (5, ..=10) => return dispatch(Schoolbook::<5> { sum, a, b }),
        (6, ..=12) => return dispatch(Schoolbook::<6> { sum, a, b }),
        (8, ..=8) => return dispatch(Schoolbook::<8> { sum, a, b }),
        _ => {}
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

/// [`add_product`] with a plane of sums held in registers.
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
            let mut sums = [c.zero(); WORDS];
            for (x, y) in a[first..end]
                .iter()
                .zip(b[m + 1 - end..=m - first].iter().rev())
            {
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
    }
}
