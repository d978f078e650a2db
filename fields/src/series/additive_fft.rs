//! Values of eight polynomials at once on a subspace of GF(2^64), and the way back.
//!
//! The subspace has Cantor's basis (1989), so its vanishing polynomials s_i are the iterates of
//! x^2 + x. The transform works in the basis of products of the s_i (Lin, Chung and Han, 2014).

use std::sync::OnceLock;

use super::clmul::{Carryless, Portable};
use super::wide::{Wide, reduce};

/// Entry i is b_1 + ... + b_(i+1), where b_0 = 1 and b_(i+1)^2 + b_(i+1) = b_i.
fn twiddle_steps() -> &'static [u64; 63] {
    static STEPS: OnceLock<[u64; 63]> = OnceLock::new();
    STEPS.get_or_init(|| {
        // The map x^2 + x is nilpotent of index 64, so some monomial survives 63 steps.
        let chain = |start: u64| {
            std::iter::successors(Some(start), |&x| Some(reduce(Portable.mul(x, x)) ^ x))
                .take(64)
                .collect::<Vec<_>>()
        };
        let basis = (0..64)
            .rev()
            .map(|i| chain(1 << i))
            .find(|chain| chain[63] == 1);
        let basis = basis.expect("the trace is not zero");
        let mut sum = 0;
        std::array::from_fn(|i| {
            sum ^= basis[62 - i];
            sum
        })
    })
}

/// Lists the steps from monomials to products of the s_i, for `2^log` coefficients that are runs of
/// `run` entries. The step `(half, gap)` divides each block by `x^half + x^gap`.
fn divisions(log: u32, run: usize, steps: &mut Vec<(usize, usize)>) {
    if log > 1 {
        // For a power of two i, s_i is x^(2^i) + x, and s_(i+j) = s_j(s_i).
        let i = 1 << (log - 1).ilog2();
        steps.extend((i..log).rev().map(|l| (run << l, run << (l - i))));
        divisions(log - i, run << i, steps);
        divisions(i, run, steps);
    }
}

/// From monomials to products of the s_i, or back.
#[inline(always)]
fn change_basis<W: Wide, const UNDO: bool>(w: W, data: &mut [[u64; 8]]) {
    let mut steps = Vec::with_capacity(64);
    divisions(data.len().ilog2(), 1, &mut steps);
    if UNDO {
        steps.reverse();
    }
    for (half, gap) in steps {
        for block in data.chunks_exact_mut(2 * half) {
            for i in 0..half {
                let i = if UNDO { i } else { half - 1 - i };
                block[gap + i] = w.store(w.add(w.load(&block[gap + i]), w.load(&block[half + i])));
            }
        }
    }
}

/// One level of butterflies, on blocks of `2 * half` entries.
#[inline(always)]
fn butterflies<W: Wide, const UNDO: bool>(w: W, data: &mut [[u64; 8]], half: usize) {
    let (steps, mut twiddle) = (twiddle_steps(), 0);
    for (index, block) in data.chunks_exact_mut(2 * half).enumerate() {
        let ((low, high), factor) = (block.split_at_mut(half), w.splat(twiddle));
        for (low, high) in low.iter_mut().zip(high) {
            let (mut x, mut y) = (w.load(low), w.load(high));
            if UNDO {
                y = w.add(y, x);
            }
            if index > 0 {
                x = w.add(x, w.reduce(w.mul_add(w.zero(), factor, y)));
            }
            if !UNDO {
                y = w.add(y, x);
            }
            (*low, *high) = (w.store(x), w.store(y));
        }
        twiddle ^= steps[index.trailing_ones() as usize];
    }
}

/// From the coefficients in the lower half, to as many values as there are entries: a power of two.
#[inline(always)]
pub(super) fn evaluate<W: Wide>(w: W, data: &mut [[u64; 8]]) {
    let half = data.len() / 2;
    change_basis::<W, false>(w, &mut data[..half]);
    // With an upper half of zeros, the first butterflies only copy.
    data.copy_within(..half, half);
    for level in (0..half.ilog2()).rev() {
        butterflies::<W, false>(w, data, 1 << level);
    }
}

/// From values to coefficients.
#[inline(always)]
pub(super) fn interpolate<W: Wide>(w: W, data: &mut [[u64; 8]]) {
    for level in 0..data.len().ilog2() {
        butterflies::<W, true>(w, data, 1 << level);
    }
    change_basis::<W, true>(w, data);
}
