//! What the descent needs from a field: the roots at any precision, and tests on their values.

use std::sync::Arc;

use super::{Bound, Ring};
use crate::{Control, Element, FieldError};

/// What a precision must be enough for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    /// Little more than the residues, so that distinct values differ unless by a chance near
    /// `2^-bits`. The roots and their transforms are then cheap to compute with.
    Separate {
        /// The amount of information wanted in a value.
        bits: u32,
    },
    /// [`Approximation::may_be_rational`] refuses a value within this bound that is not in the
    /// base field, unless by a chance near `2^-20`.
    Sieve(Bound),
    /// [`Approximation::may_be_rational`] is a proof, for an integral value that has at most
    /// `conjugates` conjugates over the base field, all within `bound`.
    ///
    /// The precision also guarantees that an integral element is zero if it lies within `bound`
    /// and all its conjugates vanish at this precision. Over the complex numbers a value passes
    /// only if it is nearer to its integer than `2^-(conjugates * (bits + 2))`.
    Proof {
        /// Bounds the value and its conjugates.
        bound: Bound,
        /// At least the degree of the value over the base field.
        conjugates: f64,
    },
    /// [`Approximation::recognise`] finds every integer of the base field within this bound.
    Recognition(Bound),
}

/// The roots of a monic integral model at one precision.
pub trait Approximation: Send + Sync {
    /// The ring in which the roots lie.
    fn ring(&self) -> &dyn Ring;

    /// The vector of all roots, in the splitting's order.
    fn roots(&self) -> &[u64];

    /// Writes the small integer of the base field with this index: the index itself in
    /// characteristic 0, and in characteristic p the polynomial whose coefficients are its digits
    /// in base p. Distinct indices give distinct integers; 0 and 1 give 0 and 1.
    fn small_integer(&self, out: &mut [u64], index: u64);

    /// `out` is the image of `value` under the known element of the Galois group.
    fn frobenius(&self, out: &mut [u64], value: &[u64]);

    /// The matrix, row by row, of the traces of the dot products `left[a] . right[b]`.
    ///
    /// `left` and `right` are lists of vectors of `terms` elements, all fixed by the `length`-th
    /// power of the known element. The trace is the sum of the first `length` images.
    fn trace_products(&self, length: usize, terms: usize, left: &[u64], right: &[u64]) -> Vec<u64> {
        let ring = self.ring();
        let width = ring.width();
        let (mut image, mut next) = (vec![0; width], vec![0; width]);
        let mut traces = Vec::new();
        for a in left.chunks_exact(terms * width) {
            for b in right.chunks_exact(terms * width) {
                ring.dot(&mut image, a, b);
                let start = traces.len();
                traces.extend_from_slice(&image);
                for _ in 1..length {
                    self.frobenius(&mut next, &image);
                    std::mem::swap(&mut image, &mut next);
                    ring.add_assign(&mut traces[start..], &image);
                }
            }
        }
        traces
    }

    /// [`Approximation::trace_products`] for each step `(rows, columns)` in turn: of the first
    /// `rows` vectors of `left` with the next `columns` of `right`. The rows must not increase.
    fn trace_staircase(
        &self,
        length: usize,
        terms: usize,
        (left, mut right): (&[u64], &[u64]),
        steps: &[(usize, usize)],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let (size, mut traces) = (terms * self.ring().width(), Vec::new());
        for &(rows, columns) in steps {
            control.check()?;
            let (block, rest) = right.split_at(columns * size);
            traces.extend(self.trace_products(length, terms, &left[..rows * size], block));
            right = rest;
        }
        Ok(traces)
    }

    /// The exponent of the prime modulo which the roots are known; for balls, their bits.
    fn precision(&self) -> u64;

    /// False only if `value` is certainly no integer of the base field within `bound`.
    ///
    /// This holds at every precision. If true, `value` agrees at this precision with an element
    /// within [`Splitting::rounded`] of the bound; see [`Precision::Proof`] for what follows.
    fn may_be_rational(&self, value: &[u64], bound: Bound) -> bool;

    /// Whether rounding errors have left `value` as accurate as the requested precision promised.
    /// [`Precision::Proof`] proves nothing about a value that is not; ask for more conjugates.
    fn is_sharp(&self, _value: &[u64]) -> bool {
        true
    }

    /// The integer of the base field within `bound` that `value` approximates, if there is one.
    ///
    /// Needs [`Precision::Recognition`]. The answer is exact when the value is known to be such
    /// an integer; otherwise it is only a candidate.
    fn recognise(&self, value: &[u64], bound: Bound) -> Option<Element>;

    /// The value as a person would write it: a truncated series, a residue or a ball.
    fn format(&self, value: &[u64]) -> String;
}

/// A structure on the roots that the Galois group is proven to preserve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Structure {
    /// Root `i` is the vector `vectors[i]` over GF(p), and each element of the group permutes
    /// these vectors by a linear map. So it preserves the code of all linear relations.
    Linear {
        /// The characteristic.
        prime: u64,
        /// One vector for each root, all of one length.
        vectors: Vec<Vec<u64>>,
    },
    /// The group lies in the one that these permutations of the roots generate.
    Overgroup {
        /// The reason, such as "constant cross-ratios".
        reason: &'static str,
        /// Each generator as the list of images of the roots.
        generators: Vec<Vec<usize>>,
    },
}

/// Ordered pairs of roots; the pair `(i, i)` stands for the root `i`.
pub type Pairs = Vec<(usize, usize)>;

/// The roots of a separable polynomial in one fixed order, at any precision.
///
/// The roots are those of a monic integral model: each factor's roots times its
/// [`Splitting::scale`]. They come factor by factor, in the order in which the factors were given.
pub trait Splitting: Send + Sync {
    /// One known element of the Galois group, as the images of the roots: Frobenius, or complex
    /// conjugation.
    fn frobenius(&self) -> &[usize];

    /// Bounds this root and its conjugates.
    fn root_bound(&self, root: usize) -> Bound;

    /// Bounds every [`Approximation::small_integer`] up to this index.
    fn small_integer_bound(&self, index: u64) -> Bound;

    /// The non-zero element by which the roots of this factor were multiplied.
    fn scale(&self, factor: usize) -> Element;

    /// A bound on the integral element that a value agrees with when
    /// [`Approximation::may_be_rational`] accepts it for `bound`, after both are multiplied by a
    /// fixed common denominator; the bound covers that denominator too.
    fn rounded(&self, bound: Bound) -> Bound {
        bound
    }

    /// The roots at no less than this precision. Lifting resumes from the precision held, and the
    /// result does not depend on earlier calls. A larger bound never gives a lower precision. A
    /// precision that would not fit in memory is a [`FieldError::Limit`].
    fn approximate(
        &self,
        precision: Precision,
        control: &Control,
    ) -> Result<Arc<dyn Approximation>, FieldError>;

    /// About how many words an element takes at this precision. Nothing is lifted.
    fn width(&self, precision: Precision) -> f64;

    /// Joins `items` that the Galois group cannot tell apart, and numbers the classes.
    ///
    /// The items are disjoint, each is closed under the known element, and their union is stable
    /// under the Galois group. **Every stable union of items is a union of the classes returned**,
    /// whatever the effort. The classes are themselves stable once the effort is large enough,
    /// almost always at 0; the caller proves that. `None` if this splitting cannot recombine.
    fn recombine(
        &self,
        items: &[Pairs],
        effort: u32,
        control: &Control,
    ) -> Result<Option<Vec<usize>>, FieldError>;

    /// Structures on these roots (a stable set) that are cheap to find and to prove. They refer
    /// to the roots by their positions in `roots`.
    fn structures(&self, _roots: &[usize], _: &Control) -> Result<Vec<Structure>, FieldError> {
        Ok(Vec::new())
    }

    /// The same roots over the algebraic closure of the constants, where the known element is the
    /// identity; `None` for a field without constants. It need not recognise or recombine.
    fn geometric(&self, _: &Control) -> Result<Option<Arc<dyn Splitting>>, FieldError> {
        Ok(None)
    }

    /// The prime, such as `t^2 + t + 1` or `31`.
    fn prime(&self) -> String;

    /// The ring of the roots, with what its symbols mean, such as `GF(2^14)[[z]], ...`.
    fn ring_name(&self) -> String;
}
