//! Long products in GF(2)[X], by evaluation on a subspace of GF(2^64).
//!
//! The subspace has Cantor's basis (1989), so its vanishing polynomials s_i are the iterates of
//! x^2 + x. The transform works in the basis of products of the s_i (Lin, Chung and Han, 2014).

use std::sync::OnceLock;

use super::clmul::{Carryless, Kernel, Portable, dispatch};
use super::gf2x::add;

/// The transform beats Karatsuba's method from about this many words.
pub(super) const THRESHOLD: usize = 1500;

/// The product in GF(2)[x]/(x^64 + x^4 + x^3 + x + 1).
#[inline(always)]
fn field_mul<C: Carryless>(c: C, a: u64, b: u64) -> u64 {
    let (low, high) = c.mul(a, b);
    let folded = high ^ high >> 63 ^ high >> 61 ^ high >> 60;
    low ^ folded ^ folded << 1 ^ folded << 3 ^ folded << 4
}

/// Entry i is b_1 + ... + b_(i+1), where b_0 = 1 and b_(i+1)^2 + b_(i+1) = b_i.
fn twiddle_steps() -> &'static [u64; 63] {
    static STEPS: OnceLock<[u64; 63]> = OnceLock::new();
    STEPS.get_or_init(|| {
        // The map x^2 + x is nilpotent of index 64, so some monomial survives 63 steps.
        let chain = |start: u64| {
            std::iter::successors(Some(start), |&x| Some(field_mul(Portable, x, x) ^ x))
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

/// Expands a polynomial in powers of x^(2^step) + x, or undoes that. Its `2^log` coefficients
/// are runs of `run` words.
fn expand<const UNDO: bool>(data: &mut [u64], log: u32, step: u32, run: usize) {
    for level in 0..log - step {
        // Divides each block by x^half + x^gap, which is a power of x^(2^step) + x.
        let level = if UNDO { step + level } else { log - 1 - level };
        let (half, gap) = (run << level, run << (level - step));
        for block in data.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            if UNDO {
                add(&mut low[gap..], high);
            }
            let (start, end) = high.split_at_mut(half - gap);
            add(&mut start[..gap], end);
            if !UNDO {
                add(&mut low[gap..], high);
            }
        }
    }
}

/// From monomials to products of the s_i, or back, for each polynomial in `data`.
fn change_basis<const UNDO: bool>(data: &mut [u64], log: u32, run: usize) {
    if log <= 1 {
        return;
    }
    // For a power of two i, s_i is x^(2^i) + x, and s_(i+j) = s_j(s_i).
    let step = 1 << (log - 1).ilog2();
    // Whole polynomials go through a few at a time, to stay in the cache.
    for part in data.chunks_mut((run << log).max(1 << 12)) {
        if !UNDO {
            expand::<UNDO>(part, log, step, run);
        }
        change_basis::<UNDO>(part, log - step, run << step);
        change_basis::<UNDO>(part, step, run);
        if UNDO {
            expand::<UNDO>(part, log, step, run);
        }
    }
}

/// One level of butterflies, on blocks of `2 * half` words.
#[inline(always)]
fn butterflies<C: Carryless, const UNDO: bool>(c: C, data: &mut [u64], half: usize) {
    let steps = twiddle_steps();
    let mut twiddle = 0;
    for (index, block) in data.chunks_exact_mut(2 * half).enumerate() {
        let (low, high) = block.split_at_mut(half);
        for (x, y) in low.iter_mut().zip(high) {
            if UNDO {
                *y ^= *x;
            }
            *x ^= field_mul(c, twiddle, *y);
            if !UNDO {
                *y ^= *x;
            }
        }
        twiddle ^= steps[index.trailing_ones() as usize];
    }
}

struct Product<'a>(&'a [u64], &'a [u64]);

impl Kernel for Product<'_> {
    type Output = Vec<u64>;

    /// The product, as overlapping words at steps of 32 bits.
    #[inline(always)]
    fn run<C: Carryless>(self, c: C) -> Vec<u64> {
        let size = (2 * (self.0.len() + self.1.len())).next_power_of_two();
        let mut values = [self.0, self.1].map(|factor| {
            let mut data = Vec::with_capacity(size);
            data.extend(factor.iter().flat_map(|&x| [x & 0xffff_ffff, x >> 32]));
            data.resize(data.len().next_power_of_two(), 0);
            let log = data.len().ilog2();
            change_basis::<false>(&mut data, log, 1);
            (data, log)
        });
        for (data, log) in &mut values {
            // While the upper halves are zero, a butterfly only copies.
            while data.len() < size {
                data.extend_from_within(..);
            }
            for level in (0..*log).rev() {
                butterflies::<C, false>(c, data, 1 << level);
            }
        }
        let [(mut a, _), (b, _)] = values;
        for (x, y) in a.iter_mut().zip(b) {
            *x = field_mul(c, *x, y);
        }
        for level in 0..size.ilog2() {
            butterflies::<C, true>(c, &mut a, 1 << level);
        }
        change_basis::<true>(&mut a, size.ilog2(), 1);
        a
    }
}

/// `out = a * b`, cut or padded to the length of `out`.
pub(super) fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    out.fill(0);
    let mut carry = 0;
    for (word, pieces) in out.iter_mut().zip(dispatch(Product(a, b)).chunks_exact(2)) {
        *word = carry ^ pieces[0] ^ pieces[1] << 32;
        carry = pieces[1] >> 32;
    }
}
