//! Products of natural numbers, column by column.

use std::arch::x86_64::*;
use std::cell::RefCell;
use std::ops::Range;

use super::digits::{pack, unpack};
use super::{LONGEST_FACTOR, is_available};

/// The digits of the product are summed this many at a time, which makes 26 words.
const BLOCK: usize = 32;
const BLOCK_WORDS: usize = 26;

thread_local! {
    /// The digits of the two factors, the second with a block of zeros on either side.
    static DIGITS: RefCell<Vec<u64>> = RefCell::new(vec![0; 2 * 512 + 2 * BLOCK]);
}

/// See [`crate::padic::product::mul_range`]. Panics without the instructions, or past [`LONGEST_FACTOR`].
pub fn mul_range(out: &mut [u64], a: &[u64], b: &[u64], range: Range<usize>) {
    assert!(is_available() && a.len().max(b.len()) <= LONGEST_FACTOR);
    // SAFETY: the processor has the instructions.
    DIGITS.with_borrow_mut(|digits| unsafe {
        multiply(&mut out[..range.end], a, b, range.start, digits)
    });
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
