//! Long products of polynomials in y over GF(2)[X], from their values on a subspace of GF(2^64).
//!
//! Each plane is cut into chunks of a power of two of words, and each chunk into pieces of 32 bits,
//! whose products fit the field. The chunks are transformed eight at a time. At each point they are
//! then multiplied by the schoolbook, so a chunk is transformed once whatever it meets, and the
//! modulus in y is applied before the way back.

use super::additive_fft::{evaluate, interpolate};
use super::scratch::with_words;
use super::wide::{self, Wide, WideKernel};

/// Some planes, one every `stride` words, that are zero past `length` words.
#[derive(Clone, Copy)]
pub(super) struct Planes<'a> {
    pub words: &'a [u64],
    pub stride: usize,
    pub length: usize,
}

impl Planes<'_> {
    fn count(&self) -> usize {
        self.words.len() / self.stride
    }

    /// The number of chunks in all planes.
    fn chunks(&self, chunk: usize) -> usize {
        self.count() * self.length.div_ceil(chunk)
    }
}

/// Adds a sum of products to the planes of `out`, each cut to `stride` words. The factors have no
/// more planes than `out`, and the next power of y is the sum of the powers `taps`.
pub(super) struct Products<'a> {
    pub out: &'a mut [u64],
    pub stride: usize,
    pub taps: &'a [usize],
    pub pairs: &'a [(Planes<'a>, Planes<'a>)],
}

impl Products<'_> {
    pub fn add(self) {
        let chunk = (1..=self.stride.max(2).ilog2() + 1).map(|log| 1 << log);
        let chunk = chunk.min_by_key(|&chunk| self.cost(chunk)).unwrap_or(2);
        with_words(self.scratch(chunk), |scratch| {
            wide::dispatch(self.with(chunk, scratch));
        });
    }

    /// The planes of the result, and the chunks in each.
    fn shape(&self, chunk: usize) -> (usize, usize) {
        let (mut planes, mut chunks) = (1, 1);
        for (a, b) in self.pairs {
            planes = planes.max(a.count() + b.count() - 1);
            chunks = chunks.max(a.length.div_ceil(chunk) + b.length.div_ceil(chunk) - 1);
        }
        let most = (self.out.len() / self.stride, self.stride.div_ceil(chunk));
        (planes.min(most.0), chunks.min(most.1))
    }

    /// The groups of eight chunks in the largest left factor, the largest right, and the result.
    fn groups(&self, chunk: usize) -> [usize; 3] {
        let (planes, chunks) = self.shape(chunk);
        let mut counts = [0, 0, planes * chunks];
        for (a, b) in self.pairs {
            counts[0] = counts[0].max(a.chunks(chunk));
            counts[1] = counts[1].max(b.chunks(chunk));
        }
        counts.map(|count| count.div_ceil(8))
    }

    /// A relative time, for chunks of this many words.
    fn cost(&self, chunk: usize) -> usize {
        let ([left, right, result], (planes, chunks)) = (self.groups(chunk), self.shape(chunk));
        let transform = 48 * (chunk.ilog2() as usize + 4);
        let meetings = |(a, b): &(Planes, Planes)| {
            let (m, n) = (a.length.div_ceil(chunk), b.length.div_ceil(chunk));
            let cut = (m + n - 1).saturating_sub(chunks);
            a.count() * b.count() * (m * n).saturating_sub(cut * (cut + 1) / 2)
        };
        let each = (left + right) * transform + 30 * planes * chunks;
        let products: usize = self.pairs.iter().map(meetings).sum();
        chunk.saturating_mul(self.pairs.len() * each + result * transform + 5 * products)
    }

    /// The words of scratch for chunks of this many words.
    pub fn scratch(&self, chunk: usize) -> usize {
        let groups: usize = self.groups(chunk).iter().sum();
        8 * (groups * (4 * chunk + 8) + 2 * self.shape(chunk).0 + 1)
    }

    /// The kernel for chunks of this many words, a power of two above 1.
    pub fn with(self, chunk: usize, scratch: &mut [u64]) -> impl WideKernel {
        let offset = scratch.as_ptr().align_offset(64).min(8);
        Chunked {
            products: self,
            chunk,
            scratch: scratch[offset..].as_chunks_mut().0,
        }
    }
}

struct Chunked<'a, 'b> {
    products: Products<'a>,
    chunk: usize,
    scratch: &'b mut [[u64; 8]],
}

#[inline(always)]
fn transpose<W: Wide>(w: W, rows: &[[u64; 8]]) -> [W::Vector; 8] {
    let mut vectors = [w.splat(0); 8];
    for (vector, row) in vectors.iter_mut().zip(&rows[..8]) {
        *vector = w.load(row);
    }
    for _ in 0..3 {
        let old = vectors;
        for i in 0..4 {
            [vectors[2 * i], vectors[2 * i + 1]] = w.interleave(old[i], old[i + 4]);
        }
    }
    vectors
}

/// Writes the values of the chunks, which are numbered along y first.
#[inline(always)]
fn transform<W: Wide>(w: W, values: &mut [[u64; 8]], factor: &Planes, chunk: usize) {
    let (planes, count) = (factor.count(), factor.chunks(chunk));
    for (first, data) in (0..count).step_by(8).zip(values.chunks_mut(4 * chunk)) {
        data[..2 * chunk].fill([0; 8]);
        for (lane, index) in (0..8).zip(first..count) {
            let plane = &factor.words[index % planes * factor.stride..][..factor.length];
            let pairs = data[..2 * chunk].as_chunks_mut().0.iter_mut();
            for ([low, high], &word) in pairs.zip(&plane[index / planes * chunk..]) {
                (low[lane], high[lane]) = (word & 0xffff_ffff, word >> 32);
            }
        }
        evaluate(w, data);
    }
}

/// Writes each chunk's values at the eight points from `point` on.
#[inline(always)]
fn gather<W: Wide>(w: W, out: &mut [[u64; 8]], values: &[[u64; 8]], point: usize, size: usize) {
    for (group, eight) in out.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let vectors = transpose(w, &values[group * size + point..]);
        for i in 0..8 {
            eight[i] = w.store(vectors[i]);
        }
    }
}

#[inline(always)]
fn add_to<W: Wide>(w: W, target: &mut [u64; 8], term: W::Vector) {
    *target = w.store(w.add(w.load(target), term));
}

impl WideKernel for Chunked<'_, '_> {
    #[inline(always)]
    fn run<W: Wide>(self, w: W) {
        let (products, chunk, size) = (self.products, self.chunk, 4 * self.chunk);
        let ([left, right, result], (planes, chunks)) =
            (products.groups(chunk), products.shape(chunk));
        let (left_values, rest) = self.scratch.split_at_mut(left * size);
        let (right_values, rest) = rest.split_at_mut(right * size);
        let (sums, rest) = rest.split_at_mut(result * size);
        let (x, rest) = rest.split_at_mut(8 * left);
        let (y, z) = rest.split_at_mut(8 * right);
        sums.fill([0; 8]);
        for (a, b) in products.pairs {
            transform(w, left_values, a, chunk);
            transform(w, right_values, b, chunk);
            let (m, n) = (a.count(), b.count());
            let (x_chunks, y_chunks) = (a.length.div_ceil(chunk), b.length.div_ceil(chunk));
            let x = &mut x[..a.chunks(chunk).next_multiple_of(8)];
            let y = &mut y[..b.chunks(chunk).next_multiple_of(8)];
            for point in (0..size).step_by(8) {
                gather(w, x, left_values, point, size);
                gather(w, y, right_values, point, size);
                for t in 0..chunks {
                    // The planes past the last spill into the next chunk's place, which comes later.
                    let z = &mut z[t * planes..][..planes.max(m + n - 1)];
                    z[m + n - 1..].fill([0; 8]);
                    for (s, entry) in z[..m + n - 1].iter_mut().enumerate() {
                        let (first, end) = ((s + 1).saturating_sub(n), m.min(s + 1));
                        let mut sum = w.zero();
                        for i in (t + 1).saturating_sub(y_chunks)..x_chunks.min(t + 1) {
                            let reversed = y[(t - i) * n..][s + 1 - end..=s - first].iter().rev();
                            for (u, v) in x[i * m..][first..end].iter().zip(reversed) {
                                sum = w.mul_add(sum, w.load(u), w.load(v));
                            }
                        }
                        *entry = w.store(w.reduce(sum));
                    }
                    for s in (planes..z.len()).rev() {
                        let top = w.load(&z[s]);
                        for j in products.taps {
                            add_to(w, &mut z[s - planes + j], top);
                        }
                    }
                }
                for group in 0..result {
                    let vectors = transpose(w, &z[8 * group..]);
                    for (sum, vector) in sums[group * size + point..].iter_mut().zip(vectors) {
                        add_to(w, sum, vector);
                    }
                }
            }
        }
        for (group, data) in sums.chunks_mut(size).enumerate() {
            interpolate(w, data);
            for (lane, index) in (0..8).zip(8 * group..planes * chunks) {
                let plane =
                    &mut products.out[index % planes * products.stride..][..products.stride];
                let mut carry = 0;
                let words = plane[index / planes * chunk..].iter_mut();
                for (word, [low, high]) in words.zip(data.as_chunks().0) {
                    *word ^= carry ^ low[lane] ^ high[lane] << 32;
                    carry = high[lane] >> 32;
                }
            }
        }
    }
}
