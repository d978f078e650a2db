//! A fixed hash for invariants. The table of transitive groups stores its values.

/// The finaliser of SplitMix64, a bijection.
#[inline]
pub(crate) fn mix(x: u64) -> u64 {
    let x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}

/// The hash of an ordered pair.
#[inline]
pub(crate) fn combine(a: u64, b: u64) -> u64 {
    mix(a.wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(23) ^ b)
}

/// The hash of a multiset.
pub(crate) fn unordered(items: impl IntoIterator<Item = u64>) -> u64 {
    items
        .into_iter()
        .fold(0, |sum, item| sum.wrapping_add(mix(item)))
}
