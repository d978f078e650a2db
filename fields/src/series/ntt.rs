//! Number-theoretic transforms modulo primes below 2^30, in AVX2.
//!
//! Values stay below twice the prime, and products are Montgomery's. The order of the transformed
//! values is whatever the shuffles leave, since only the inverse transform reads it.
#![allow(unsafe_code)]

use std::sync::{Arc, Mutex, PoisonError};

/// Each is 1 modulo [`LONGEST`].
pub(super) const PRIMES: [u32; 5] = [
    998_244_353,
    897_581_057,
    880_803_841,
    754_974_721,
    645_922_817,
];

/// The greatest length of a transform.
pub(super) const LONGEST: usize = 1 << 23;

/// Eight values, which is one vector.
pub(super) type Block = [u32; 8];

/// `base^exponent` modulo `q`.
pub(super) const fn power(base: u32, mut exponent: u32, q: u32) -> u32 {
    let (mut base, mut result) = (base as u64, 1);
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result * base % q as u64;
        }
        (base, exponent) = (base * base % q as u64, exponent >> 1);
    }
    result as u32
}

/// `x * y / 2^32` modulo one of the [`PRIMES`], fully reduced, for `y` below it.
#[inline(always)]
pub(super) fn montgomery(x: u32, y: u32, q: u32) -> u32 {
    // Since (q - 1)^2 is a multiple of 2^32, q - 2 is -1/q.
    let product = u64::from(x) * u64::from(y);
    let multiple = (product as u32).wrapping_mul(q - 2);
    let result = ((product + u64::from(multiple) * u64::from(q)) >> 32) as u32;
    result.min(result.wrapping_sub(q))
}

/// The transforms modulo one prime, up to some length. It exists only where AVX2 does.
pub(super) struct Transform {
    q: u32,
    /// The roots of unity times 2^32, in bit-reversed order; and their inverses.
    roots: [Vec<u32>; 2],
    /// Entry i is `2^(64 - i)`, which undoes the factors that a product of length 2^i gathers.
    scales: [u32; 24],
}

/// Whether this processor can run the transforms.
pub(super) fn available() -> bool {
    #[cfg(target_arch = "x86_64")]
    return std::arch::is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

impl Transform {
    /// For the prime with this index and a length up to [`LONGEST`], if transforms are [`available`].
    pub fn get(index: usize, length: usize) -> Arc<Self> {
        static HELD: Mutex<[Option<Arc<Transform>>; 5]> = Mutex::new([const { None }; 5]);
        assert!(available() && length <= LONGEST);
        let slot = &mut HELD.lock().unwrap_or_else(PoisonError::into_inner)[index];
        if let Some(held) = slot
            .as_ref()
            .filter(|held| 2 * held.roots[0].len() >= length)
        {
            return held.clone();
        }
        let q = PRIMES[index];
        let table = |generator| {
            let mut table = vec![power(2, 32, q)];
            while 2 * table.len() < length.max(16) {
                let root = power(generator, (q - 1) / (4 * table.len() as u32), q);
                let root = montgomery(root, power(2, 64, q), q);
                (0..table.len()).for_each(|i| table.push(montgomery(table[i], root, q)));
            }
            table
        };
        let non_square = (2..q).find(|&g| power(g, q / 2, q) != 1).unwrap_or(0);
        let roots = [non_square, power(non_square, q - 2, q)].map(table);
        let scales = std::array::from_fn(|i| power(2, 64 - i as u32, q));
        slot.insert(Arc::new(Self { q, roots, scales })).clone()
    }

    /// The constant whose [`montgomery`] product finishes an inverse transform of this length.
    pub fn scale(&self, length: usize) -> u32 {
        self.scales[length.ilog2() as usize]
    }

    /// Transforms a power of two of blocks, at least two, or undoes that up to [`Transform::scale`].
    /// With `half_empty`, the upper half of the input is taken to be zero.
    pub fn run<const UNDO: bool>(&self, data: &mut [Block], half_empty: bool) {
        let roots = &self.roots[usize::from(UNDO)];
        let half = data.len() / 2;
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a `Transform` exists only where AVX2 does.
        unsafe {
            if half_empty {
                let (low, high) = data.split_at_mut(half);
                high.copy_from_slice(low);
                x86::transform::<UNDO>(self.q, roots, low, 0);
                x86::transform::<UNDO>(self.q, roots, high, 1);
            } else {
                x86::transform::<UNDO>(self.q, roots, data, 0);
            }
        }
    }

    /// Adds to `sum` the product of two polynomials whose coefficients are transformed planes, of
    /// `blocks` blocks at steps of `stride`.
    pub fn add_products(
        &self,
        sum: &mut [Block],
        a: &[Block],
        b: &[Block],
        blocks: usize,
        stride: usize,
    ) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a `Transform` exists only where AVX2 does.
        unsafe {
            x86::add_products(self.q, sum, a, b, blocks, stride);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::Block;

    #[inline(always)]
    fn load(block: &Block) -> __m256i {
        // SAFETY: both types are 32 bytes, and any bits are valid in either.
        unsafe { std::mem::transmute(*block) }
    }

    #[inline(always)]
    fn store(vector: __m256i) -> Block {
        // SAFETY: as for `load`.
        unsafe { std::mem::transmute(vector) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn below(x: __m256i, limit: u32) -> __m256i {
        _mm256_min_epu32(x, _mm256_sub_epi32(x, _mm256_set1_epi32(limit as i32)))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn odd(x: __m256i) -> __m256i {
        _mm256_shuffle_epi32::<0xf5>(x)
    }

    /// Divides by 2^32 the products for the even and for the odd lanes.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn divide(q: u32, evens: __m256i, odds: __m256i) -> __m256i {
        let (q, inverse) = (_mm256_set1_epi32(q as i32), _mm256_set1_epi32(q as i32 - 2));
        let evens = _mm256_add_epi64(evens, _mm256_mul_epu32(_mm256_mul_epu32(evens, inverse), q));
        let odds = _mm256_add_epi64(odds, _mm256_mul_epu32(_mm256_mul_epu32(odds, inverse), q));
        _mm256_blend_epi32::<0xaa>(odd(evens), odds)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn butterfly<const UNDO: bool>(q: u32, [x, y]: [__m256i; 2], root: __m256i) -> [__m256i; 2] {
        let twist = |y| {
            divide(
                q,
                _mm256_mul_epu32(y, root),
                _mm256_mul_epu32(odd(y), odd(root)),
            )
        };
        let y = if UNDO { y } else { twist(y) };
        let difference = _mm256_add_epi32(_mm256_sub_epi32(x, y), _mm256_set1_epi32(2 * q as i32));
        let second = if UNDO {
            twist(difference)
        } else {
            below(difference, 2 * q)
        };
        [below(_mm256_add_epi32(x, y), 2 * q), second]
    }

    /// The levels within a pair of blocks; `index` numbers the pair.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn within_pair<const UNDO: bool>(
        q: u32,
        roots: &[Block],
        mut pair: [__m256i; 2],
        index: usize,
    ) -> [__m256i; 2] {
        // Each shuffle brings the partners of the next level into the same lane, and undoes itself.
        let shuffle = |level, [x, y]: [__m256i; 2]| match level {
            1 => [
                _mm256_permute2x128_si256::<0x20>(x, y),
                _mm256_permute2x128_si256::<0x31>(x, y),
            ],
            2 => [_mm256_unpacklo_epi64(x, y), _mm256_unpackhi_epi64(x, y)],
            _ => [
                _mm256_blend_epi32::<0xaa>(x, _mm256_slli_epi64::<32>(y)),
                _mm256_blend_epi32::<0xaa>(odd(x), y),
            ],
        };
        let root = |level: usize| {
            let first = index << level;
            let lanes: Block = std::array::from_fn(|i| (i >> (3 - level)) as u32);
            let lanes = _mm256_add_epi32(load(&lanes), _mm256_set1_epi32(first as i32));
            _mm256_permutevar8x32_epi32(load(&roots[first / 8]), lanes)
        };
        if UNDO {
            pair = shuffle(3, butterfly::<UNDO>(q, pair, root(3)));
            pair = shuffle(2, butterfly::<UNDO>(q, pair, root(2)));
            shuffle(1, butterfly::<UNDO>(q, pair, root(1)))
        } else {
            pair = butterfly::<UNDO>(q, shuffle(1, pair), root(1));
            pair = butterfly::<UNDO>(q, shuffle(2, pair), root(2));
            let [x, y] = butterfly::<UNDO>(q, shuffle(3, pair), root(3));
            [below(x, q), below(y, q)]
        }
    }

    /// Transforms `data`, which is the part numbered `index` among those of its length.
    #[target_feature(enable = "avx2")]
    pub(super) fn transform<const UNDO: bool>(
        q: u32,
        roots: &[u32],
        data: &mut [Block],
        index: usize,
    ) {
        let level = |data: &mut [Block], half: usize| {
            let roots = &roots[index * (data.len() / (2 * half))..];
            for (part, &root) in data.chunks_exact_mut(2 * half).zip(roots) {
                let ((low, high), root) = (part.split_at_mut(half), _mm256_set1_epi32(root as i32));
                for (x, y) in low.iter_mut().zip(high) {
                    let [u, v] = butterfly::<UNDO>(q, [load(x), load(y)], root);
                    (*x, *y) = (store(u), store(v));
                }
            }
        };
        let (half, levels) = (data.len() / 2, data.len().ilog2());
        // Above the size of the first cache, finish one half before the other.
        let own = if half > 256 {
            levels - 1..levels
        } else {
            0..levels
        };
        if !UNDO {
            own.clone().rev().for_each(|log| level(data, 1 << log));
        }
        if half > 256 {
            let (low, high) = data.split_at_mut(half);
            transform::<UNDO>(q, roots, low, 2 * index);
            transform::<UNDO>(q, roots, high, 2 * index + 1);
        } else {
            for (i, [x, y]) in data.as_chunks_mut().0.iter_mut().enumerate() {
                let [u, v] = within_pair::<UNDO>(
                    q,
                    roots.as_chunks().0,
                    [load(x), load(y)],
                    index * half + i,
                );
                (*x, *y) = (store(u), store(v));
            }
        }
        if UNDO {
            own.for_each(|log| level(data, 1 << log));
        }
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn add_products(
        q: u32,
        sum: &mut [Block],
        a: &[Block],
        b: &[Block],
        blocks: usize,
        stride: usize,
    ) {
        let (a_rows, b_rows) = (a.len() / stride, b.len() / stride);
        for at in (0..blocks).step_by(2) {
            for m in 0..a_rows + b_rows - 1 {
                let (mut first, end) = ((m + 1).saturating_sub(b_rows), a_rows.min(m + 1));
                // Eight products of reduced values leave room for the division.
                while first < end {
                    let mut sums = [[_mm256_setzero_si256(); 2]; 2];
                    for i in first..end.min(first + 8) {
                        let (x, y) = (&a[i * stride + at..][..2], &b[(m - i) * stride + at..][..2]);
                        for (v, [evens, odds]) in sums.iter_mut().enumerate() {
                            let (x, y) = (load(&x[v]), load(&y[v]));
                            *evens = _mm256_add_epi64(*evens, _mm256_mul_epu32(x, y));
                            *odds = _mm256_add_epi64(*odds, _mm256_mul_epu32(odd(x), odd(y)));
                        }
                    }
                    for (target, [evens, odds]) in sum[m * stride + at..][..2].iter_mut().zip(sums)
                    {
                        let part = below(divide(q, evens, odds), 2 * q);
                        *target = store(below(_mm256_add_epi32(load(target), part), 2 * q));
                    }
                    first += 8;
                }
            }
        }
    }
}
