//! Vector kernels on floating-point rows, with the instruction set chosen at run time.
//!
//! No kernel fuses or reorders operations, so every processor computes the same bits.
#![allow(unsafe_code)]

/// The lengths of all rows are multiples of this.
pub(super) const LANES: usize = 4;

/// Runs `work` with wide vectors if there are any. It gains only if it is `#[inline(always)]`.
#[inline]
pub(super) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn wide<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has AVX2.
        return unsafe { wide(work) };
    }
    work()
}

/// `target += factor * source`, over the shorter of the two.
#[inline(always)]
pub(super) fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    let (target, source) = (target.as_chunks_mut::<LANES>(), source.as_chunks::<LANES>());
    for (t, s) in target.0.iter_mut().zip(source.0) {
        *t = std::array::from_fn(|lane| t[lane] + factor * s[lane]);
        // Rows are short: unrolling across chunks would cost more than it saves.
        std::hint::black_box(());
    }
}

/// The inner product, over the shorter of the two.
#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = [0.0; LANES];
    for (x, y) in a
        .as_chunks::<LANES>()
        .0
        .iter()
        .zip(b.as_chunks::<LANES>().0)
    {
        sums = std::array::from_fn(|lane| sums[lane] + x[lane] * y[lane]);
        std::hint::black_box(());
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

/// The largest absolute value.
#[inline(always)]
pub(super) fn largest(a: &[f64]) -> f64 {
    let larger = |x: f64, y: f64| if x > y { x } else { y };
    let mut tops = [0.0; LANES];
    for x in a.as_chunks::<LANES>().0 {
        tops = std::array::from_fn(|lane| larger(tops[lane], x[lane].abs()));
        std::hint::black_box(());
    }
    larger(larger(tops[0], tops[2]), larger(tops[1], tops[3]))
}

/// The nearest integer, for numbers below 2^51 in absolute value.
#[inline(always)]
pub(super) fn round(x: f64) -> f64 {
    const SHIFT: f64 = 1.5 * (1u64 << 52) as f64;
    (x + SHIFT) - SHIFT
}
