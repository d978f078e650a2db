//! Between words of 64 bits and digits of 52.

/// Splits words into digits, 13 into 16 at a time, and returns the number of digits.
#[inline(always)]
pub(super) fn unpack(digits: &mut [u64], words: &[u64]) -> usize {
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
pub(super) fn pack(words: &mut [u64; 13], columns: &[u64; 16], carry: &mut u128) {
    for (i, &column) in columns.iter().enumerate() {
        let (word, shift) = (52 * i / 64, 52 * i % 64);
        *carry += u128::from(column) << shift;
        if shift >= 12 {
            words[word] = *carry as u64;
            *carry >>= 64;
        }
    }
}
