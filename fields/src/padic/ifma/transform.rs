//! Products of long natural numbers, by transforms of their words modulo three primes (Pollard 1971).

use std::arch::x86_64::*;
use std::sync::{Arc, Mutex, PoisonError};

use super::butterflies::{Factor, Twiddles, below, power};
use super::lanes::{MASK, Vector, ZERO, mul_mod, splat, vector, with_vectors, words};
use super::{LONGEST_TRANSFORM, is_available};
use crate::flint::limbs;

/// Primes just below `2^50` that are 1 modulo `2^24`, descending, each with a quadratic non-residue.
const PRIMES: [(u64, u64); 3] = [
    (0x3_ffff_e400_0001, 5),
    (0x3_ffff_dc00_0001, 3),
    (0x3_ffff_db00_0001, 5),
];

static TWIDDLES: Mutex<Option<Arc<[Twiddles; 3]>>> = Mutex::new(None);

/// The least length of a transform that holds this many words.
pub fn length(words: usize) -> usize {
    let power = words.next_power_of_two().max(64);
    if 3 * power / 4 >= words {
        3 * power / 4
    } else {
        power
    }
}

/// Transforms of one length.
struct Plan {
    vectors: usize,
    /// The vectors in a leaf.
    leaf: usize,
    twiddles: Arc<[Twiddles; 3]>,
}

impl Plan {
    fn new(words: usize) -> Self {
        assert!(is_available() && words <= LONGEST_TRANSFORM);
        let vectors = length(words) / 8;
        let leaf = if vectors.is_power_of_two() { 1 } else { 3 };
        let mut kept = TWIDDLES.lock().unwrap_or_else(PoisonError::into_inner);
        kept.take_if(|tables| tables[0].leaves() < vectors / leaf);
        let build = || Arc::new(PRIMES.map(|(q, g)| Twiddles::new(q, g, vectors / leaf)));
        Self {
            vectors,
            leaf,
            twiddles: kept.get_or_insert_with(build).clone(),
        }
    }

    /// Writes the transforms of a number, prime by prime.
    #[target_feature(enable = "avx512ifma")]
    fn forward(&self, values: &mut [Vector], number: &[u64]) {
        let (whole, rest) = number.as_chunks::<8>();
        let mut last = [0; 8];
        last[..rest.len()].copy_from_slice(rest);
        for (i, data) in values.chunks_exact_mut(self.vectors).enumerate() {
            let excess = splat((1 << 50) - PRIMES[i].0);
            let residues = |words: [u64; 8]| {
                let low = _mm512_and_si512(vector(words), splat(MASK >> 2));
                _mm512_madd52lo_epu64(low, _mm512_srli_epi64::<50>(vector(words)), excess)
            };
            let (start, end) = data.split_at_mut(whole.len());
            for (target, &words) in start.iter_mut().zip(whole) {
                *target = residues(words);
            }
            end.fill(ZERO);
            if !rest.is_empty() {
                end[0] = residues(last);
            }
            self.twiddles[i].run::<false>(data, 0, self.vectors, self.leaf);
        }
    }

    /// The cyclic product of `number` and a transformed factor, or its cyclic square, cut or padded.
    #[target_feature(enable = "avx512ifma")]
    fn multiply(&self, out: &mut [u64], number: &[u64], other: Option<&[Vector]>) {
        with_vectors(3 * self.vectors, |values| {
            self.forward(values, number);
            for (i, data) in values.chunks_exact_mut(self.vectors).enumerate() {
                let other = other.map(|other| &other[i * self.vectors..]);
                match self.leaf {
                    1 => self.twiddles[i].multiply::<1>(data, other),
                    _ => self.twiddles[i].multiply::<3>(data, other),
                }
                self.twiddles[i].run::<true>(data, 0, self.vectors, self.leaf);
            }
            self.reconstruct(values);
            let mut planes = words(values).chunks_exact(8 * self.vectors);
            let lowest = planes.next().unwrap_or_default();
            let (start, end) = out.split_at_mut(lowest.len().min(out.len()));
            start.copy_from_slice(&lowest[..start.len()]);
            end.fill(0);
            for (shift, plane) in (1..).zip(planes) {
                let target = &mut out[shift..];
                limbs::add(target, &plane[..plane.len().min(target.len())]);
            }
        });
    }

    /// Replaces the three residues of each column by its three words (Garner 1959).
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    fn reconstruct(&self, values: &mut [Vector]) {
        const P: u64 = PRIMES[0].0;
        const Q: u64 = PRIMES[1].0;
        const R: u64 = PRIMES[2].0;
        const PQ: u128 = P as u128 * Q as u128;
        const BY_P: u64 = power(P, Q - 2, Q);
        const BY_Q: u64 = power(Q, R - 2, R);
        const BY_PQ: u64 = power(mul_mod(P, Q, R), R - 2, R);
        // The leaves were divided by 2^104, and each level going up doubled them.
        let shift = 104 - (self.vectors / self.leaf).ilog2();
        let [first, second, third] = [(1, P), (BY_P, Q), (BY_PQ, R)]
            .map(|(c, q)| Factor::new(mul_mod(((1u128 << shift) % u128::from(q)) as u64, c, q), q));
        let [by_p, by_pq, by_q] =
            [(BY_P, Q), (BY_PQ, R), (BY_Q, R)].map(|(c, q)| Factor::new(q - c, q));
        let sum = |x, y, q: u64| below(_mm512_add_epi64(x, y), 2 * q);
        let [p, low, high, mask] = [P, PQ as u64, (PQ >> 52) as u64, MASK].map(splat);
        let (a, rest) = values.split_at_mut(self.vectors);
        let (b, c) = rest.split_at_mut(self.vectors);
        for ((a, b), c) in a.iter_mut().zip(b).zip(c) {
            // The column is u + P v + P Q w.
            let u = below(first.times(*a, P), P);
            let v = below(sum(second.times(*b, Q), by_p.times(u, Q), Q), Q);
            let w = sum(third.times(*c, R), by_pq.times(u, R), R);
            let w = below(sum(w, by_q.times(v, R), R), R);
            let d0 = _mm512_madd52lo_epu64(_mm512_madd52lo_epu64(u, v, p), w, low);
            let d1 = _mm512_madd52hi_epu64(_mm512_srli_epi64::<52>(d0), v, p);
            let d1 = _mm512_madd52lo_epu64(_mm512_madd52hi_epu64(d1, w, low), w, high);
            let d2 = _mm512_madd52hi_epu64(_mm512_srli_epi64::<52>(d1), w, high);
            let (d0, d1) = (_mm512_and_si512(d0, mask), _mm512_and_si512(d1, mask));
            *a = _mm512_or_si512(d0, _mm512_slli_epi64::<52>(d1));
            *b = _mm512_or_si512(_mm512_srli_epi64::<12>(d1), _mm512_slli_epi64::<40>(d2));
            *c = _mm512_srli_epi64::<24>(d2);
        }
    }
}

/// A factor that is transformed once for many products.
pub struct Transformed {
    plan: Plan,
    values: Vec<Vector>,
}

impl Transformed {
    /// At the [`length`] for this many words. Panics without the instructions, or past [`LONGEST_TRANSFORM`].
    pub fn new(number: &[u64], words: usize) -> Self {
        let plan = Plan::new(words);
        let mut values = vec![ZERO; 3 * plan.vectors];
        // SAFETY: no plan is made unless the processor has the instructions.
        unsafe { plan.forward(&mut values, number) };
        Self { plan, values }
    }

    /// Writes a number of two more words than the length L that is congruent to the product modulo
    /// `2^(64 L) - 1`, and is the product if the factors have at most L words together. It is cut or
    /// padded to fit `out`.
    pub fn mul(&self, out: &mut [u64], other: &[u64]) {
        // SAFETY: no plan is made unless the processor has the instructions.
        unsafe { self.plan.multiply(out, other, Some(&self.values)) }
    }
}

/// `out = a * b`, cut or padded. Panics without the instructions, or past [`LONGEST_TRANSFORM`].
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    let plan = Plan::new(a.len() + b.len());
    if std::ptr::eq(a, b) {
        // SAFETY: no plan is made unless the processor has the instructions.
        return unsafe { plan.multiply(out, a, None) };
    }
    // SAFETY: likewise.
    with_vectors(3 * plan.vectors, |values| unsafe {
        plan.forward(values, b);
        plan.multiply(out, a, Some(values));
    });
}
