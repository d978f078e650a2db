//! Sums of many products of long scalars, from their residues modulo coprime numbers below `2^52`.
//!
//! Either conversion costs as much as two products, but a product of residues takes linear time.

use std::arch::x86_64::*;

use rug::Integer;

use super::digits::{pack, unpack};
use super::lanes::{
    Moduli, Sum, Vector, ZERO, mul_mod, splat, vector, with_vectors, words, words_mut,
};
use super::{MOST_BITS, MOST_TERMS, is_available};
use crate::flint::limbs;
use crate::padic::montgomery::negated_inverse;
use crate::{Control, FieldError};

/// Leaves room for what [`Sum::reduce`] may add.
const LARGEST_MODULUS: u64 = (1 << 52) - (1 << 13) - 1;

/// Scalars, or rows of a matrix, go this many at a time, which hides the multipliers' latency.
const GROUP: usize = 4;

/// The rows of a matrix that share one pass over the columns.
const PANEL: usize = 4 * GROUP;

/// The tables for scalars modulo one odd number M. The product of the small moduli q is Q.
pub struct Residues {
    modulus: Vec<u64>,
    /// `-1 / M` modulo `2^64`.
    negated_inverse: u64,
    /// The words in a scalar, and its digits.
    words: usize,
    digits: usize,
    moduli: Vec<Moduli>,
    /// For each vector of moduli, the residues of `2^(52 j + 104)` for each digit j.
    powers: Vec<Vector>,
    /// The residues of `2^208 q / Q`.
    weights: Vec<Vector>,
    /// For each eight digits, those of `2^64 Q / q` for each q, and of `-2^64 Q`; all modulo M.
    cofactors: Vec<Vector>,
    /// The exponents of the terms of `y^k`.
    taps: Vec<usize>,
    /// For each vector of moduli, the residues of `2^104` times the coefficients of those terms.
    tail: Vec<Vector>,
}

/// The sums of the products of one list of vectors with each of some other lists.
#[inline]
#[target_feature(enable = "avx512ifma")]
fn combine<T: Copy>(
    vectors: &[Vector],
    lists: [&[T]; GROUP],
    lanes: impl Fn(T) -> Vector,
) -> [Sum; GROUP] {
    let (mut sums, n) = ([Sum::EMPTY; GROUP], vectors.len());
    let [a, b, c, d] = lists;
    let lists = [&a[..n], &b[..n], &c[..n], &d[..n]];
    for j in 0..n {
        for r in 0..GROUP {
            sums[r].add_product(vectors[j], lanes(lists[r][j]));
        }
    }
    sums
}

/// A group of rows, in which the last stands in for any that are missing.
#[inline(always)]
fn group_of<T>(rows: &[T], length: usize) -> [&[T]; GROUP] {
    std::array::from_fn(|r| &rows[(r * length).min(rows.len() - length)..][..length])
}

impl Residues {
    /// For scalars of `words` words, and `y^k = tail`. A coefficient of a reduced product over Z may
    /// have `bits` bits. Panics without the instructions, or past [`MOST_BITS`].
    pub fn new(modulus: &Integer, words: usize, tail: &[(usize, u64)], bits: usize) -> Self {
        assert!(is_available() && bits <= MOST_BITS && modulus.is_odd());
        let (mut small, mut product) = (Vec::new(), Integer::from(1));
        let mut candidates = (0..).map(|i| LARGEST_MODULUS - 2 * i);
        // Sums stay below Q / 4, so rough floats can tell how often Q must be taken off.
        while product.significant_bits() as usize <= bits + 2 || small.len() % 8 != 0 {
            let q = candidates.find(|&q| Integer::from(q).gcd(&product) == 1);
            let q = q.expect("the candidates never end");
            small.push(q);
            product *= q;
        }
        let digits = (64 * words).div_ceil(52);
        let (mut weights, mut cofactors) = (Vec::new(), Vec::new());
        for &q in &small {
            let cofactor = Integer::from(&product / q);
            let inverse = cofactor.clone().invert(&q.into());
            let inverse = inverse.expect("the moduli are coprime");
            weights.push(((inverse << 208u32) % q).to_u64_wrapping());
            cofactors.push((cofactor << 64u32) % modulus);
        }
        cofactors.push((-product << 64u32).modulo(modulus));
        let mut table = vec![ZERO; digits.div_ceil(8) * cofactors.len()];
        for (i, cofactor) in cofactors.iter().enumerate() {
            let mut unpacked = vec![0; digits.next_multiple_of(16) + 16];
            unpack(&mut unpacked, cofactor.as_limbs());
            let targets = table[i..].iter_mut().step_by(cofactors.len());
            for (target, &eight) in targets.zip(unpacked.as_chunks().0) {
                *target = vector(eight);
            }
        }
        let groups = small.as_chunks::<8>().0;
        let times = |factors: [u64; 8], factor: u64, moduli: &[u64; 8]| -> [u64; 8] {
            std::array::from_fn(|lane| mul_mod(factors[lane], factor, moduli[lane]))
        };
        let unit = |moduli| times([1 << 52; 8], 1 << 52, moduli);
        let powers = groups.iter().flat_map(|moduli| {
            let next = move |&power: &[u64; 8]| Some(times(power, 1 << 52, moduli));
            std::iter::successors(Some(unit(moduli)), next).take(digits)
        });
        let scaled_tail = (groups.iter()).flat_map(|moduli| {
            tail.iter()
                .map(move |tap| times(unit(moduli), tap.1, moduli))
        });
        Self {
            modulus: modulus.as_limbs().to_vec(),
            negated_inverse: negated_inverse(modulus.to_u64_wrapping()),
            words,
            digits,
            moduli: groups.iter().copied().map(Moduli::new).collect(),
            powers: powers.map(vector).collect(),
            weights: weights.as_chunks().0.iter().copied().map(vector).collect(),
            cofactors: table,
            taps: tail.iter().map(|tap| tap.0).collect(),
            tail: scaled_tail.map(vector).collect(),
        }
    }

    /// The sum of the products of two vectors of polynomials in `y`, each as long as `out`.
    pub fn dot(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        assert!(a.len() == b.len() && a.len() / self.words + self.taps.len() <= MOST_TERMS);
        // SAFETY: no tables are made unless the processor has the instructions.
        unsafe { self.sum_products(out, a, b) }
    }

    /// The products of a vector of polynomials in `y` with one more.
    pub fn scale(&self, out: &mut [u64], vector: &[u64], factor: &[u64]) {
        assert!(factor.len() / self.words + self.taps.len() <= MOST_TERMS);
        // SAFETY: no tables are made unless the processor has the instructions.
        unsafe { self.multiply_each(out, vector, factor) }
    }

    /// See [`crate::padic::matrix::MatrixProducts::of`]; the vectors have `terms` scalars.
    pub fn matrix(
        &self,
        terms: usize,
        (left, right): (&[u64], &[u64]),
        reach: &[usize],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        assert!(terms <= MOST_TERMS);
        let (length, vectors) = (terms * self.words, self.moduli.len());
        let mut products = vec![0; reach.iter().sum::<usize>() * self.words];
        with_vectors(right.len() / self.words * vectors, |columns| {
            // SAFETY: no tables are made unless the processor has the instructions.
            unsafe { self.split(columns, right) };
            let mut rest = &mut products[..];
            for (rows, reach) in left.chunks(PANEL * length).zip(reach.chunks(PANEL)) {
                control.check()?;
                let out;
                (out, rest) = rest.split_at_mut(reach.iter().sum::<usize>() * self.words);
                // SAFETY: likewise.
                unsafe { self.multiply_panel(out, &rows[..reach.len() * length], columns, reach) };
            }
            Ok(())
        })?;
        Ok(products)
    }

    /// Writes, for each vector of moduli, the residues of all the scalars.
    #[target_feature(enable = "avx512ifma,avx512dq,bmi2")]
    fn split(&self, residues: &mut [Vector], scalars: &[u64]) {
        let (count, room) = (scalars.len() / self.words, 16 * self.words.div_ceil(13));
        with_vectors(GROUP * room / 8, |buffer| {
            let buffer = words_mut(buffer);
            for (group, scalars) in scalars.chunks(GROUP * self.words).enumerate() {
                let present = scalars.len() / self.words;
                for (digits, scalar) in buffer.chunks_mut(room).zip(scalars.chunks(self.words)) {
                    unpack(digits, scalar);
                }
                let tables = self.moduli.iter().zip(self.powers.chunks(self.digits));
                for (c, (moduli, powers)) in tables.enumerate() {
                    let sums = combine(powers, group_of(buffer, room), splat);
                    for (r, sum) in sums.into_iter().enumerate() {
                        if r < present {
                            residues[c * count + GROUP * group + r] = sum.reduce(moduli);
                        }
                    }
                }
            }
        });
    }

    /// The scalars that have these reduced sums, which come scalar by scalar.
    ///
    /// This is the explicit Chinese remainder theorem (Montgomery and Silverman 1990), modulo M.
    #[target_feature(enable = "avx512ifma,avx512dq,bmi2")]
    fn join(&self, scalars: &mut [u64], sums: &[Vector]) {
        let (vectors, room) = (self.moduli.len(), 2 * (self.words + 2).div_ceil(13));
        with_vectors(GROUP * (vectors + 1 + room) + room, |buffer| {
            let (weighted, buffer) = buffer.split_at_mut(GROUP * (vectors + 1));
            let (columns, number) = buffer.split_at_mut(GROUP * room);
            let groups = scalars.chunks_mut(GROUP * self.words);
            for (scalars, sums) in groups.zip(sums.chunks(GROUP * vectors)) {
                for (row, sums) in weighted.chunks_mut(vectors + 1).zip(sums.chunks(vectors)) {
                    self.weigh(row, sums);
                }
                let digits = group_of(words(weighted), 8 * (vectors + 1));
                let mut below = [ZERO; GROUP];
                let mut tables = self.cofactors.chunks(8 * vectors + 1);
                for place in 0..room {
                    let table = tables.next().unwrap_or_default();
                    for (r, sum) in combine(table, digits, splat).into_iter().enumerate() {
                        // The high halves belong to the next column.
                        let shifted = _mm512_alignr_epi64::<7>(sum.high, below[r]);
                        columns[r * room + place] = _mm512_add_epi64(sum.low, shifted);
                        below[r] = sum.high;
                    }
                }
                for (scalar, columns) in scalars.chunks_mut(self.words).zip(columns.chunks(room)) {
                    self.finish(scalar, words(columns), words_mut(number));
                }
            }
        });
    }

    /// The multiples of the cofactors that make up one scalar.
    #[inline]
    #[target_feature(enable = "avx512ifma,avx512dq")]
    fn weigh(&self, row: &mut [Vector], sums: &[Vector]) {
        let mut quotients = _mm512_setzero_pd();
        for (c, moduli) in self.moduli.iter().enumerate() {
            let mut product = Sum::EMPTY;
            product.add_product(sums[c], self.weights[c]);
            row[c] = product.reduce(moduli);
            quotients = _mm512_add_pd(quotients, _mm512_cvtepu64_pd(row[c]));
        }
        // Every modulus is within a part in 2^30 of 2^52.
        let quotient = _mm512_reduce_add_pd(quotients) / (1u64 << 52) as f64;
        row[sums.len()] = splat((quotient + 0.25) as u64);
    }

    /// Divides a sum of columns, which is below `2^62 M`, by `2^64` modulo M.
    #[inline(always)]
    fn finish(&self, scalar: &mut [u64], columns: &[u64], number: &mut [u64]) {
        let (modulus, mut carry) = (&self.modulus[..], 0);
        for (words, columns) in (number.as_chunks_mut().0.iter_mut()).zip(columns.as_chunks().0) {
            pack(words, columns, &mut carry);
        }
        let (n, number) = (modulus.len(), &mut number[..modulus.len() + 2]);
        let multiple = number[0].wrapping_mul(self.negated_inverse);
        limbs::add_multiple(number, modulus, multiple);
        let quotient = &mut number[1..];
        if quotient[n] != 0 || quotient[..n].iter().rev().ge(modulus.iter().rev()) {
            limbs::sub(quotient, modulus);
        }
        scalar[..n].copy_from_slice(&quotient[..n]);
        scalar[n..].fill(0);
    }

    /// The reduced sums for the `k` coefficients of a sum of products, at the start of `sums`.
    ///
    /// For each vector of moduli, `factors` gives the residues on either side.
    #[inline]
    #[target_feature(enable = "avx512ifma")]
    fn convolve<'a>(
        &self,
        sums: &mut [Vector],
        k: usize,
        factors: impl Fn(usize) -> (&'a [Vector], &'a [Vector]),
    ) {
        let (vectors, taps) = (self.moduli.len(), self.taps.len());
        // From the top down, so that each coefficient gathers what y^k = tail hands it.
        for s in (0..2 * k - 1).rev() {
            let (first, end) = ((s + 1).saturating_sub(k), k.min(s + 1));
            let folded = |bound: usize| self.taps.partition_point(|&j| j < bound);
            let folded = folded((s + 2).saturating_sub(k))..folded(s + 1);
            for (c, moduli) in self.moduli.iter().enumerate() {
                let ((x, y), mut sum, mut handed) = (factors(c), Sum::EMPTY, Sum::EMPTY);
                for start in (0..x.len()).step_by(k) {
                    let reversed = y[start + s + 1 - end..=start + s - first].iter().rev();
                    for (&u, &v) in x[start + first..start + end].iter().zip(reversed) {
                        sum.add_product(u, v);
                    }
                }
                let tail = &self.tail[c * taps..][folded.clone()];
                for (&j, &factor) in self.taps[folded.clone()].iter().zip(tail) {
                    handed.add_product(sums[(s + k - j) * vectors + c], factor);
                }
                sum.low = _mm512_add_epi64(sum.low, handed.low);
                sum.high = _mm512_add_epi64(sum.high, handed.high);
                sums[s * vectors + c] = sum.reduce(moduli);
            }
        }
    }

    #[target_feature(enable = "avx512ifma,avx512dq,bmi2")]
    fn sum_products(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (k, count, vectors) = (
            out.len() / self.words,
            a.len() / self.words,
            self.moduli.len(),
        );
        with_vectors((2 * count + 2 * k - 1) * vectors, |buffer| {
            let (x, buffer) = buffer.split_at_mut(count * vectors);
            let (y, sums) = buffer.split_at_mut(count * vectors);
            self.split(x, a);
            let y = if std::ptr::eq(a, b) {
                &*x
            } else {
                self.split(y, b);
                &*y
            };
            self.convolve(sums, k, |c| (&x[c * count..][..count], &y[c * count..]));
            self.join(out, &sums[..k * vectors]);
        });
    }

    #[target_feature(enable = "avx512ifma,avx512dq,bmi2")]
    fn multiply_each(&self, out: &mut [u64], vector: &[u64], factor: &[u64]) {
        let (k, vectors) = (factor.len() / self.words, self.moduli.len());
        with_vectors((4 * k - 1) * vectors, |buffer| {
            let (x, buffer) = buffer.split_at_mut(k * vectors);
            let (y, sums) = buffer.split_at_mut(k * vectors);
            self.split(y, factor);
            for (product, element) in out
                .chunks_mut(factor.len())
                .zip(vector.chunks(factor.len()))
            {
                self.split(x, element);
                self.convolve(sums, k, |c| (&x[c * k..][..k], &y[c * k..]));
                self.join(product, &sums[..k * vectors]);
            }
        });
    }

    /// The dot products of some rows with the columns that have these residues.
    #[target_feature(enable = "avx512ifma,avx512dq,bmi2")]
    fn multiply_panel(&self, out: &mut [u64], rows: &[u64], columns: &[Vector], reach: &[usize]) {
        let (vectors, count) = (self.moduli.len(), rows.len() / self.words);
        let terms = count / reach.len();
        with_vectors((count + out.len() / self.words) * vectors, |buffer| {
            let (residues, sums) = buffer.split_at_mut(count * vectors);
            self.split(residues, rows);
            for (c, columns) in columns.chunks(columns.len() / vectors).enumerate() {
                let (groups, mut start) = (residues[c * count..][..count].chunks(GROUP * terms), 0);
                for (group, reach) in groups.zip(reach.chunks(GROUP)) {
                    let rows = group_of(group, terms);
                    for (j, column) in columns.chunks_exact(terms).take(reach[0]).enumerate() {
                        let (entries, mut at) = (combine(column, rows, |x| x), start + j);
                        for r in (0..GROUP).filter(|&r| reach.get(r) > Some(&j)) {
                            sums[at * vectors + c] = entries[r].reduce(&self.moduli[c]);
                            at += reach[r];
                        }
                    }
                    start += reach.iter().sum::<usize>();
                }
            }
            self.join(out, sums);
        });
    }
}
