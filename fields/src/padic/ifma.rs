//! Products of natural numbers on the 52-bit multipliers of AVX-512, where the processor has them.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::cell::RefCell;
use std::ops::Range;

/// The most words in a factor. Its 512 digits keep the sum of a column below `2^62`.
pub(super) const LONGEST: usize = 416;

/// The digits of the product are summed this many at a time, which makes 26 words.
const BLOCK: usize = 32;
const BLOCK_WORDS: usize = 26;

thread_local! {
    /// The digits of the two factors, the second with a block of zeros on either side.
    static DIGITS: RefCell<Vec<u64>> = RefCell::new(vec![0; 2 * 512 + 2 * BLOCK]);
}

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx512ifma") && is_x86_feature_detected!("bmi2")
}

/// See [`super::product::mul_range`]. Panics without the instructions, or past [`LONGEST`].
pub(super) fn mul_range(out: &mut [u64], a: &[u64], b: &[u64], range: Range<usize>) {
    assert!(is_available() && a.len().max(b.len()) <= LONGEST);
    // SAFETY: the processor has the instructions.
    DIGITS.with_borrow_mut(|digits| unsafe {
        multiply(&mut out[..range.end], a, b, range.start, digits)
    });
}

/// Splits words into digits, 13 into 16 at a time, and returns the number of digits.
#[inline(always)]
fn unpack(digits: &mut [u64], words: &[u64]) -> usize {
    #[inline(always)]
    fn group(digits: &mut [u64; 16], words: &[u64; 13]) {
        for (i, digit) in digits.iter_mut().enumerate() {
            let (word, shift) = (52 * i / 64, 52 * i % 64);
            let pair = u128::from(words[word]) | u128::from(words[(word + 1).min(12)]) << 64;
            // The multipliers ignore the bits above the 52nd.
            *digit = (pair >> shift) as u64;
        }
    }
    let (groups, rest) = words.as_chunks();
    let targets = digits.as_chunks_mut().0;
    for (target, words) in targets.iter_mut().zip(groups) {
        group(target, words);
    }
    if !rest.is_empty() {
        let mut last = [0; 13];
        last[..rest.len()].copy_from_slice(rest);
        group(&mut targets[groups.len()], &last);
    }
    (64 * words.len()).div_ceil(52)
}

/// Joins 16 sums of columns into 13 words, adding the carry from below and passing one on.
#[inline(always)]
fn pack(words: &mut [u64; 13], columns: &[u64; 16], carry: &mut u128) {
    for (i, &column) in columns.iter().enumerate() {
        let (word, shift) = (52 * i / 64, 52 * i % 64);
        *carry += u128::from(column) << shift;
        if shift >= 12 {
            words[word] = *carry as u64;
            *carry >>= 64;
        }
    }
}

#[target_feature(enable = "avx512f,avx512ifma,bmi2")]
fn multiply(out: &mut [u64], a: &[u64], b: &[u64], start: usize, digits: &mut [u64]) {
    let (x, y) = digits.split_at_mut(512);
    let (m, n) = (unpack(x, a), unpack(&mut y[BLOCK..], b));
    y[BLOCK + n..][..BLOCK].fill(0);
    let (mut carry, mut below) = (0, _mm512_setzero_si512());
    let blocks = out.chunks_mut(BLOCK_WORDS).enumerate();
    for (block, target) in blocks.skip(start.saturating_sub(2) / BLOCK_WORDS) {
        let first = block * BLOCK;
        let (mut low, mut high) = ([_mm512_setzero_si512(); 4], [_mm512_setzero_si512(); 4]);
        for j in (first + 1).saturating_sub(n)..m.min(first + BLOCK) {
            let digit = _mm512_set1_epi64(x[j] as i64);
            let window = &y[BLOCK + first - j..][..BLOCK];
            for lane in 0..4 {
                // SAFETY: the window has 32 words, and the load needs no alignment.
                let other = unsafe { _mm512_loadu_si512(window.as_ptr().add(8 * lane).cast()) };
                low[lane] = _mm512_madd52lo_epu64(low[lane], digit, other);
                high[lane] = _mm512_madd52hi_epu64(high[lane], digit, other);
            }
        }
        // The high halves belong to the next column.
        for lane in 0..4 {
            low[lane] = _mm512_add_epi64(low[lane], _mm512_alignr_epi64::<7>(high[lane], below));
            below = high[lane];
        }
        // SAFETY: both types are 32 words, and any bits are valid in either.
        let columns = unsafe { std::mem::transmute::<[__m512i; 4], [[u64; 16]; 2]>(low) };
        let mut words = [[0; 13]; 2];
        pack(&mut words[0], &columns[0], &mut carry);
        pack(&mut words[1], &columns[1], &mut carry);
        target.copy_from_slice(&words.as_flattened()[..target.len()]);
    }
}

/// One digit of each of [`BLOCK`] numbers.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Digits([u64; BLOCK]);

/// A vector of numbers, in blocks of 32, each block digit by digit.
pub(super) struct Sliced {
    /// The digits in a number.
    length: usize,
    digits: Vec<Digits>,
}

impl Sliced {
    /// Whether [`Self::dot`] can sum this many products of numbers of this many words.
    pub fn fits(terms: usize, words: usize) -> bool {
        is_available() && terms <= 1024 * BLOCK && words <= 104
    }

    pub fn new(numbers: &[u64], words: usize) -> Self {
        assert!(Self::fits(numbers.len() / words, words));
        let length = (64 * words).div_ceil(52);
        let mut digits = vec![Digits([0; BLOCK]); (numbers.len() / words).div_ceil(BLOCK) * length];
        let mut unpacked = [0; 128];
        for (i, number) in numbers.chunks_exact(words).enumerate() {
            unpack(&mut unpacked, number);
            for (target, &digit) in digits[i / BLOCK * length..][..length]
                .iter_mut()
                .zip(&unpacked)
            {
                target.0[i % BLOCK] = digit;
            }
        }
        Self { length, digits }
    }

    /// The dot product with a vector of the same shape; `out` is one word longer than a product.
    pub fn dot(&self, other: &Self, out: &mut [u64]) {
        // SAFETY: no vector is made unless the processor has the instructions.
        unsafe { self.sum_columns(other, out) }
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn sum_columns(&self, other: &Self, out: &mut [u64]) {
        let (n, zero) = (self.length, _mm512_setzero_si512());
        let mask = _mm512_set1_epi64((1 << 52) - 1);
        // SAFETY: both types are 32 words, and any bits are valid in either.
        let lanes = |digits: &Digits| unsafe {
            std::mem::transmute::<[u64; BLOCK], [__m512i; 4]>(digits.0)
        };
        let mut columns = vec![zero; 2 * n + 1];
        for (a, b) in self
            .digits
            .chunks_exact(n)
            .zip(other.digits.chunks_exact(n))
        {
            for column in 0..2 * n - 1 {
                let range = (column + 1).saturating_sub(n)..n.min(column + 1);
                let (mut low, mut high) = ([zero; 4], [zero; 4]);
                for (x, y) in a[range.clone()].iter().zip(b[range].iter().rev()) {
                    let (x, y) = (lanes(x), lanes(y));
                    for lane in 0..4 {
                        low[lane] = _mm512_madd52lo_epu64(low[lane], x[lane], y[lane]);
                        high[lane] = _mm512_madd52hi_epu64(high[lane], x[lane], y[lane]);
                    }
                }
                // A sum is below 2^61. With its top carried over, a block adds below 2^54 to a column.
                for (i, [p, q, r, s]) in [(column, low), (column + 1, high)] {
                    let sum = _mm512_add_epi64(_mm512_add_epi64(p, q), _mm512_add_epi64(r, s));
                    columns[i] = _mm512_add_epi64(columns[i], _mm512_and_si512(sum, mask));
                    columns[i + 1] = _mm512_add_epi64(columns[i + 1], _mm512_srli_epi64::<52>(sum));
                }
            }
        }
        out.fill(0);
        let mut carry = 0u128;
        for i in 0..(64 * out.len()).div_ceil(52) {
            // SAFETY: both types are 8 words, and any bits are valid in either.
            let column = unsafe {
                std::mem::transmute::<__m512i, [u64; 8]>(*columns.get(i).unwrap_or(&zero))
            };
            carry += column.into_iter().map(u128::from).sum::<u128>();
            let digit = (carry & ((1 << 52) - 1)) << (52 * i % 64);
            for (word, part) in out[52 * i / 64..].iter_mut().zip([digit, digit >> 64]) {
                *word |= part as u64;
            }
            carry >>= 52;
        }
    }
}
