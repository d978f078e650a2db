//! The layout of a truncated series, and the choice of a way to multiply.

use std::sync::Arc;

use super::packed::{self, Packed};
use super::prime::{Lanes, is_zero};
use super::scratch::with_words;
use super::{
    Coefficient, Prime, ResidueField, binary, few_terms, gf2x, long, multimodular, polynomials,
    short, whole_words,
};
use crate::local::Ring;
use crate::{Control, FieldError};

/// How products are computed.
#[derive(Clone, Copy, Debug)]
enum Method {
    Binary,
    /// Vector lanes, which hold the sum of this many products.
    Lanes(usize),
    /// The same, for a series so short that a plane is one integer.
    FewTerms(usize),
    Words,
    Long,
}

/// The ring GF(p^k)[z]/(z^N).
///
/// An element is k planes: plane i is the series over GF(p) that multiplies y^i. So it is a vector
/// over GF(p), in which the digit of `y^i z^n` has position `i * stride + n`. The stride depends
/// on p and N alone.
#[derive(Clone, Debug)]
pub(crate) struct SeriesRing {
    field: Arc<ResidueField>,
    terms: usize,
    pub(super) stride: usize,
    pub(super) width: usize,
    pub(super) packed: Packed,
    method: Method,
}

impl SeriesRing {
    /// The series over `field` with `terms` terms, at least one.
    pub fn new(field: &Arc<ResidueField>, terms: usize) -> Self {
        let prime = field.prime();
        let stride = match prime.lanes {
            Lanes::Bits if terms <= 32 => (2 * terms - 1).next_power_of_two(),
            Lanes::Bits => terms.next_multiple_of(64),
            Lanes::Narrow => terms.next_multiple_of(8),
            Lanes::Word | Lanes::Wide => terms,
        };
        let mut ring = Self {
            field: field.clone(),
            terms,
            stride,
            width: prime.words(field.degree() * stride),
            packed: Packed::default(),
            method: Method::Binary,
        };
        if prime.lanes != Lanes::Bits {
            let (digits, capacity) = (terms * field.degree(), short::lane_capacity(&ring));
            // The transform takes more primes for a larger p, and gains less from a single plane.
            let words = if field.degree() == 1 {
                5 * prime.bits() as usize
            } else {
                150
            };
            ring.method = match prime.lanes {
                Lanes::Narrow
                    if terms <= few_terms::MOST_TERMS
                        && field.degree() <= few_terms::MOST_PLANES =>
                {
                    Method::FewTerms(capacity)
                }
                Lanes::Word if field.degree() == 1 && terms <= whole_words::UNROLLED_TERMS => {
                    Method::Words
                }
                Lanes::Narrow if capacity > 0 && (digits <= 1200 || terms <= 32) => {
                    Method::Lanes(capacity)
                }
                Lanes::Word if capacity > 0 && (digits <= 1000 || terms <= 16) => {
                    Method::Lanes(capacity)
                }
                Lanes::Word if digits <= words || terms <= whole_words::UNROLLED_TERMS => {
                    Method::Words
                }
                _ => Method::Long,
            };
        } else if stride < 64 {
            ring.packed = Packed::new(field, terms, stride);
        }
        ring
    }

    /// The most terms that cost no more than `terms` do.
    pub fn round_terms(prime: &Prime, terms: usize) -> usize {
        match prime.lanes {
            Lanes::Bits if terms <= 64 => terms.next_power_of_two(),
            Lanes::Bits => terms.next_multiple_of(64),
            Lanes::Narrow => terms.next_multiple_of(8),
            Lanes::Word | Lanes::Wide => terms,
        }
    }

    /// The ring over the same field with another number of terms.
    pub fn with_terms(&self, terms: usize) -> Self {
        Self::new(&self.field, terms)
    }

    pub fn field(&self) -> &Arc<ResidueField> {
        &self.field
    }

    pub fn prime(&self) -> &Prime {
        self.field.prime()
    }

    /// The degree k of the field over GF(p).
    pub fn degree(&self) -> usize {
        self.field.degree()
    }

    /// The number N of terms.
    pub fn terms(&self) -> usize {
        self.terms
    }

    /// The position of the digit of `y^plane z^term`.
    pub fn position(&self, plane: usize, term: usize) -> usize {
        plane * self.stride + term
    }

    /// Whether each plane starts a word. An element is then a vector of k series over GF(p).
    pub fn has_whole_planes(&self) -> bool {
        self.stride * self.prime().lane_bits() >= 64
    }

    /// The words in a plane, if it has whole words.
    pub(super) fn plane_words(&self) -> usize {
        self.stride * self.prime().lane_bits() / 64
    }

    /// The whole planes up to the last that is not zero.
    #[inline]
    pub(super) fn occupied<'a>(&self, mut a: &'a [u64]) -> &'a [u64] {
        let words = self.plane_words();
        while !a.is_empty() && is_zero(&a[a.len() - words..]) {
            a = &a[..a.len() - words];
        }
        a
    }

    /// The [`SeriesRing::occupied`] parts of the pairs whose product is not plainly zero.
    #[inline]
    pub(super) fn occupied_pairs<'a>(
        &self,
        a: &'a [u64],
        b: &'a [u64],
    ) -> impl Iterator<Item = (&'a [u64], &'a [u64])> {
        let pairs = a.chunks_exact(self.width).zip(b.chunks_exact(self.width));
        pairs
            .map(|(x, y)| (self.occupied(x), self.occupied(y)))
            .filter(|(x, y)| !x.is_empty() && !y.is_empty())
    }

    /// A number of terms past which these whole planes are zero.
    pub(super) fn length(&self, a: &[u64]) -> usize {
        let words = self.longest_plane(a).next_multiple_of(self.prime().limbs());
        self.prime().capacity(words).min(self.terms)
    }

    /// The most words that a plane needs.
    #[inline]
    pub(super) fn longest_plane(&self, mut a: &[u64]) -> usize {
        let (words, mut longest) = (self.plane_words(), 0);
        while longest < words && !a.is_empty() {
            longest += gf2x::trimmed(&a[longest..words]).len();
            a = &a[words..];
        }
        longest
    }

    /// The coefficient of z^n.
    pub fn coefficient(&self, a: &[u64], n: usize) -> Coefficient {
        self.first_digits(a, n, self.degree())
    }

    /// The first `count` digits of the coefficient of z^n.
    pub fn first_digits(&self, a: &[u64], n: usize, count: usize) -> Coefficient {
        let mut digits = Vec::with_capacity(count * self.prime().limbs());
        for i in 0..count {
            digits.extend_from_slice(&self.prime().get(a, self.position(i, n)));
        }
        digits
    }

    /// Sets the first digits of the coefficient of z^n.
    pub fn set_coefficient(&self, a: &mut [u64], n: usize, digits: &[u64]) {
        for (i, digit) in digits.chunks_exact(self.prime().limbs()).enumerate() {
            self.prime().set(a, self.position(i, n), digit);
        }
    }

    /// Copies the `terms` of an element of the ring `from` to `target`, starting at term `to`.
    /// Whatever lies past the end of either ring is left out.
    pub fn copy_terms(
        &self,
        target: &mut [u64],
        to: usize,
        (from, source): (&Self, &[u64]),
        terms: std::ops::Range<usize>,
    ) {
        let len = terms.end.min(from.terms).saturating_sub(terms.start);
        let len = len.min(self.terms.saturating_sub(to));
        if len > 0 {
            for i in 0..self.degree().min(from.degree()) {
                let start = from.position(i, terms.start);
                self.prime()
                    .copy(target, self.position(i, to), source, start, len);
            }
        }
    }

    /// The position of a digit of the lowest term that is not zero.
    pub fn lowest_position(&self, a: &[u64]) -> Option<usize> {
        if self.has_whole_planes() {
            let planes = a.chunks_exact(self.plane_words()).enumerate();
            let (n, i) = planes
                .filter_map(|(i, plane)| Some((self.prime().first_nonzero(plane)?, i)))
                .min()?;
            return Some(self.position(i, n));
        }
        let mut positions =
            (0..self.terms).flat_map(|n| (0..self.degree()).map(move |i| self.position(i, n)));
        positions.find(|&at| !is_zero(&self.prime().get(a, at)))
    }

    /// Whether the terms from z^n on are all zero.
    pub fn vanishes_from(&self, a: &[u64], n: usize) -> bool {
        let bits = self.prime().lane_bits();
        n >= self.terms
            || (0..self.degree()).all(|i| {
                let start = self.position(i, n) * bits;
                let end = self.position(i, self.terms) * bits;
                let first = a[start / 64] >> (start % 64);
                if end - start + start % 64 < 64 {
                    return first & ((1 << (end - start)) - 1) == 0;
                }
                first == 0 && is_zero(&a[start / 64 + 1..end.div_ceil(64)])
            })
    }
}

impl Ring for SeriesRing {
    fn width(&self) -> usize {
        self.width
    }

    fn set_integer(&self, out: &mut [u64], n: i64) {
        out.fill(0);
        self.prime().set(out, 0, &self.prime().digit(n));
    }

    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        self.prime().add::<false>(a, b);
    }

    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        self.prime().add::<true>(a, b);
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.dot(out, a, b);
    }

    fn dot(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        match self.method {
            _ if a.is_empty() => out.fill(0),
            Method::Binary if self.stride < 64 => packed::dot(self, out, a, b),
            Method::Binary => binary::dot(self, out, a, b),
            Method::FewTerms(capacity) if a.len() <= capacity.saturating_mul(self.width) => {
                few_terms::dot(self, out, a, b);
            }
            Method::Lanes(capacity) | Method::FewTerms(capacity) => {
                let most = capacity.saturating_mul(self.width).min(a.len());
                short::dot_in_lanes(self, out, &a[..most], &b[..most]);
                if most < a.len() {
                    with_words(self.width, |part| {
                        for (a, b) in a.chunks(most).zip(b.chunks(most)).skip(1) {
                            short::dot_in_lanes(self, part, a, b);
                            self.add_assign(out, part);
                        }
                    });
                }
            }
            Method::Words => whole_words::dot(self, out, a, b),
            Method::Long => long::dot(self, out, a, b),
        }
    }

    fn mul_polynomials(
        &self,
        a: &[u64],
        b: &[u64],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        polynomials::mul(self, a, b, control)
    }

    fn mul_cost(&self) -> f64 {
        let (width, digits) = (self.width as f64, (self.degree() * self.stride) as f64);
        match self.method {
            Method::Binary => {
                (15.0 + 2.0 * width.powf(1.6)).min(200.0 * width * width.max(2.0).log2())
            }
            Method::Lanes(_) | Method::FewTerms(_) if self.prime().lanes == Lanes::Narrow => {
                40.0 + digits + digits * digits / 100.0
            }
            Method::Lanes(_) | Method::FewTerms(_) => 40.0 + 4.0 * digits + digits * digits / 25.0,
            Method::Words => 20.0 + 20.0 * digits + digits * digits / 4.0,
            Method::Long => {
                let primes = multimodular::primes_needed(self.prime(), digits as usize);
                let passes = primes.map_or(self.prime().bits() / 4.0 + 2.0, |count| count as f64);
                let per_digit = 1.5 * (2.0 * digits).log2() + 0.3 * self.degree() as f64;
                500.0 + digits * per_digit * passes
            }
        }
    }
}
