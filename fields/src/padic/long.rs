//! Rings whose scalars take many words, as plain residues on GMP's natural numbers.
//!
//! Products are summed and reduced by the modulus in `y` over Z, so that a whole dot product
//! costs one division for each coordinate.

use std::sync::OnceLock;

use super::ifma::{self, residues::Residues};
use super::reducer::Reducer;
use super::ring::{Shape, Unramified, log2};
use super::{interpolation, kronecker, product};
use crate::flint::limbs;
use crate::local::Ring;
use crate::series::with_words;
use crate::{Control, FieldError};

/// The residues of this many products are held at once.
const RESIDUE_TERMS: usize = 16;

/// How two polynomials in `y` of full degree are multiplied.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    Schoolbook,
    /// Kronecker substitution.
    Packed,
    Interpolation,
}

/// The quickest method and its time, given the time of a product of integers.
fn best_method(k: usize, limbs: usize, cost: fn(usize) -> f64) -> (Method, f64) {
    let (terms, longer) = ((k * k) as f64, limbs + interpolation::growth(k));
    let linear = terms * (60.0 + 4.5 * longer as f64);
    [
        (Method::Packed, cost(k * (2 * limbs + 1))),
        (
            Method::Interpolation,
            (2 * k - 1) as f64 * cost(longer) + linear,
        ),
    ]
    .into_iter()
    .fold(
        (
            Method::Schoolbook,
            terms * (cost(limbs) + 0.6 * limbs as f64),
        ),
        |best, other| {
            if k > 1 && other.1 < best.1 {
                other
            } else {
                best
            }
        },
    )
}

pub(super) struct Long {
    shape: Shape,
    /// The words of an unreduced coefficient.
    slot: usize,
    method: Method,
    reducer: Reducer,
    /// If products of full elements go by residues: the bits of a coefficient, and the tables.
    residues: Option<(usize, OnceLock<Residues>)>,
}

/// A rough time in nanoseconds for a product by residues, whose coefficients have `bits` bits.
fn cost_by_residues(k: usize, limbs: usize, bits: usize) -> f64 {
    let (digits, vectors) = (limbs as f64 * 1.25, (bits / 416 + 1) as f64);
    let conversions =
        (2 * k.next_multiple_of(4)) as f64 * (digits + 6.0) + k as f64 * (digits + 12.0);
    100.0 + 0.65 * vectors * (conversions + (2 * k * k) as f64) + k as f64 * (30.0 + 3.0 * digits)
}

impl Long {
    /// The modulus must take exactly `shape.limbs` words.
    pub fn new(shape: Shape) -> Self {
        let (k, limbs, tail) = (shape.field.degree, shape.limbs, &shape.field.tail);
        // Replacing y^k lowers the degree by `gap`, and multiplies coefficients by at most `sum`.
        let gap = k - tail.last().map_or(0, |term| term.0);
        let sum = 1 + tail.iter().map(|term| term.1).sum::<u64>();
        let growth_bits = (k - 1).div_ceil(gap) * (sum.ilog2() as usize + 1);
        let mut growth = growth_bits.div_ceil(64);
        let (method, cost) = best_method(k, limbs, product::cost);
        let bits = 2 * shape.modulus.significant_bits() as usize + 12 + growth_bits;
        let reductions = k as f64 * (40.0 + 2.0 * product::cost(limbs));
        let by_residues = k > 1
            && ifma::is_available()
            && bits <= ifma::MOST_BITS
            && 2 * k <= ifma::MOST_TERMS
            && 1.5 * cost_by_residues(k, limbs, bits) < cost + reductions;
        if method == Method::Interpolation {
            growth = growth.max(2 * interpolation::growth(k));
        }
        let slot = 2 * limbs + 1 + growth;
        Self {
            reducer: Reducer::new(slot),
            residues: by_residues.then(|| (bits, OnceLock::new())),
            slot,
            method,
            shape,
        }
    }

    fn modulus(&self) -> &[u64] {
        self.shape.modulus.as_limbs()
    }

    fn residues(&self) -> Option<&Residues> {
        let ((bits, tables), shape) = (self.residues.as_ref()?, &self.shape);
        Some(
            tables.get_or_init(|| {
                Residues::new(&shape.modulus, shape.limbs, &shape.field.tail, *bits)
            }),
        )
    }

    /// Reduces the `length` coefficients that `accumulate` adds up, with `spare` words of scratch.
    fn assemble(
        &self,
        out: &mut [u64],
        length: usize,
        spare: usize,
        accumulate: impl FnOnce(&mut [u64], &mut [u64]),
    ) {
        let (k, slot) = (self.shape.field.degree, self.slot);
        with_words(
            length * slot + spare.max(self.reducer.scratch()),
            |scratch| {
                let (sums, scratch) = scratch.split_at_mut(length * slot);
                sums.fill(0);
                accumulate(sums, scratch);
                for i in (k..length).rev() {
                    let (lower, top) = sums.split_at_mut(i * slot);
                    let top = limbs::trim(&top[..slot]);
                    for &(j, c) in &self.shape.field.tail {
                        limbs::add_multiple(&mut lower[(i - k + j) * slot..][..slot], top, c);
                    }
                }
                let (used, rest) = out.split_at_mut(length.min(k) * self.shape.limbs);
                for (scalar, sum) in used
                    .chunks_exact_mut(self.shape.limbs)
                    .zip(sums.chunks_exact_mut(slot))
                {
                    self.reducer
                        .reduce(scalar, sum, &self.shape.modulus, scratch);
                }
                rest.fill(0);
            },
        );
    }

    /// Adds the product of two polynomials in `y` to `sums`, term by term.
    fn add_schoolbook(&self, sums: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        let (limbs, slot) = (self.shape.limbs, self.slot);
        let square = std::ptr::eq(a, b);
        for (i, x) in a.chunks_exact(limbs).enumerate() {
            for (j, y) in b
                .chunks_exact(limbs)
                .enumerate()
                .skip(if square { i } else { 0 })
            {
                let (sum, product) = (
                    &mut sums[(i + j) * slot..][..slot],
                    product::mul(scratch, x, y),
                );
                if square && i != j {
                    limbs::add_multiple(sum, product, 2);
                } else {
                    limbs::add(sum, product);
                }
            }
        }
    }

    /// The same for two full elements, by one long product.
    fn add_packed(&self, sums: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        let limbs = self.shape.limbs;
        let stride = 2 * limbs + 1;
        let length = self.shape.field.degree * stride;
        let (factors, product) = scratch.split_at_mut(2 * length);
        factors.fill(0);
        let scalars = a.chunks_exact(limbs).chain(b.chunks_exact(limbs));
        for (target, scalar) in factors.chunks_exact_mut(stride).zip(scalars) {
            target[..limbs].copy_from_slice(scalar);
        }
        let (x, y) = factors.split_at(length);
        let product = product::mul(product, x, if std::ptr::eq(a, b) { x } else { y });
        for (sum, part) in sums.chunks_exact_mut(self.slot).zip(product.chunks(stride)) {
            limbs::add(sum, part);
        }
    }

    /// Adds the values of the product of two full elements at `0, 1, 2, ...` to `sums`.
    fn add_values(&self, sums: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        let limbs = self.shape.limbs;
        let longer = limbs + interpolation::growth(self.shape.field.degree);
        let (x, rest) = scratch.split_at_mut(longer);
        let (y, product) = rest.split_at_mut(longer);
        for (point, sum) in (0..).zip(sums.chunks_exact_mut(self.slot)) {
            interpolation::evaluate(x, a, limbs, point);
            let other = if std::ptr::eq(a, b) {
                &*x
            } else {
                interpolation::evaluate(y, b, limbs, point);
                &*y
            };
            limbs::add(sum, product::mul(product, x, other));
        }
    }

    /// Replaces a non-zero scalar by its negative.
    fn negate(&self, scalar: &mut [u64]) {
        // The complement of a - M - 1 is M - a.
        limbs::sub(scalar, self.modulus());
        scalar.iter_mut().for_each(|word| *word = !*word);
        limbs::add(scalar, &[1]);
    }
}

impl Ring for Long {
    fn width(&self) -> usize {
        self.shape.field.degree * self.shape.limbs
    }

    fn set_integer(&self, out: &mut [u64], n: i64) {
        let (scalar, rest) = out.split_at_mut(self.shape.limbs);
        self.encode(scalar, &[n.unsigned_abs()], n < 0);
        rest.fill(0);
    }

    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        let (limbs, modulus) = (self.shape.limbs, self.modulus());
        for (x, y) in a.chunks_exact_mut(limbs).zip(b.chunks_exact(limbs)) {
            if limbs::add(x, y) || x.iter().rev().ge(modulus.iter().rev()) {
                limbs::sub(x, modulus);
            }
        }
    }

    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        let limbs = self.shape.limbs;
        for (x, y) in a.chunks_exact_mut(limbs).zip(b.chunks_exact(limbs)) {
            if limbs::sub(x, y) {
                limbs::add(x, self.modulus());
            }
        }
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.dot(out, a, b);
    }

    fn dot(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (k, limbs) = (self.shape.field.degree, self.shape.limbs);
        let (m, n) = (self.shape.span(a), self.shape.span(b));
        if let Some(residues) = (m == k && n == k).then(|| self.residues()).flatten() {
            let most = (ifma::MOST_TERMS / k - 1).min(RESIDUE_TERMS) * k * limbs;
            let most = most.min(a.len());
            residues.dot(out, &a[..most], &b[..most]);
            for (a, b) in a.chunks(most).zip(b.chunks(most)).skip(1) {
                with_words(out.len(), |part| {
                    residues.dot(part, a, b);
                    self.add_assign(out, part);
                });
            }
            return;
        }
        let method = if m == k && n == k {
            self.method
        } else {
            Method::Schoolbook
        };
        let spare = if method == Method::Packed {
            4 * k * (2 * limbs + 1)
        } else {
            0
        };
        self.assemble(out, m + n - 1, spare, |sums, scratch| {
            for (x, y) in a.chunks_exact(k * limbs).zip(b.chunks_exact(k * limbs)) {
                let (x, y) = (&x[..m * limbs], &y[..n * limbs]);
                match method {
                    Method::Schoolbook => self.add_schoolbook(sums, x, y, scratch),
                    Method::Packed => self.add_packed(sums, x, y, scratch),
                    Method::Interpolation => self.add_values(sums, x, y, scratch),
                }
            }
            if method == Method::Interpolation {
                interpolation::interpolate(sums, self.slot);
            }
        });
    }

    fn scale(&self, out: &mut [u64], vector: &[u64], factor: &[u64]) {
        let is_full = |elements| self.shape.span(elements) == self.shape.field.degree;
        if is_full(vector)
            && is_full(factor)
            && let Some(residues) = self.residues()
        {
            return residues.scale(out, vector, factor);
        }
        for (product, x) in out
            .chunks_mut(factor.len())
            .zip(vector.chunks(factor.len()))
        {
            self.mul(product, x, factor);
        }
    }

    fn mul_polynomials(
        &self,
        a: &[u64],
        b: &[u64],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        // A product of scalars may be vectorised where the long product of integers is not.
        let limbs = self.shape.limbs;
        let packs =
            |&n: &usize| product::cost(2 * n * limbs) < (n * n) as f64 * product::cost(limbs);
        let threshold = [4, 8, 16, 32, 64].into_iter().find(packs).unwrap_or(128);
        kronecker::mul_polynomials(self, a, b, threshold, control)
    }

    fn mul_cost(&self) -> f64 {
        let (k, limbs) = (self.shape.field.degree, self.shape.limbs);
        // The engine's choices, and so its output, must not depend on the processor.
        let products = best_method(k, limbs, product::portable_cost).1;
        let folding = ((k - 1) * self.shape.field.tail.len() * limbs) as f64;
        products + folding + k as f64 * (40.0 + 2.0 * product::portable_cost(limbs))
    }
}

impl Unramified for Long {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn encode(&self, scalar: &mut [u64], magnitude: &[u64], negative: bool) {
        limbs::remainder(scalar, magnitude, self.modulus(), &mut [0]);
        if negative && scalar.iter().any(|&word| word != 0) {
            self.negate(scalar);
        }
    }

    fn decode(&self, residue: &mut [u64], scalar: &[u64]) {
        residue.copy_from_slice(scalar);
    }

    fn magnitude(&self, scalar: &[u64]) -> f64 {
        with_words(scalar.len(), |opposite| {
            opposite.copy_from_slice(self.modulus());
            limbs::sub(opposite, scalar);
            log2(scalar).min(log2(opposite))
        })
    }

    fn combine(&self, out: &mut [u64], scalars: &[u64], elements: &[u64]) {
        let (limbs, slot) = (self.shape.limbs, self.slot);
        let k = out.len() / limbs;
        self.assemble(out, k, 4 * limbs, |sums, scratch| {
            let (product, rest) = scratch.split_at_mut(2 * limbs);
            let (factor, opposite) = rest[..2 * limbs].split_at_mut(limbs);
            for (scalar, element) in scalars
                .chunks_exact(limbs)
                .zip(elements.chunks_exact(k * limbs))
            {
                // The scalars are often small integers; a negative one is short once negated.
                let negative = scalar[limbs - 1] == self.modulus()[limbs - 1];
                factor.copy_from_slice(scalar);
                if negative {
                    self.negate(factor);
                }
                for (sum, coordinate) in
                    sums.chunks_exact_mut(slot).zip(element.chunks_exact(limbs))
                {
                    let coordinate = if negative {
                        opposite.copy_from_slice(self.modulus());
                        limbs::sub(opposite, coordinate);
                        &*opposite
                    } else {
                        coordinate
                    };
                    limbs::add(sum, product::mul(product, factor, coordinate));
                }
            }
        });
    }

    fn reduce_products(&self, out: &mut [u64], products: &[u64]) {
        let stride = 2 * self.shape.limbs + 1;
        self.assemble(out, products.len() / stride, 0, |sums, _| {
            for (sum, part) in sums
                .chunks_exact_mut(self.slot)
                .zip(products.chunks_exact(stride))
            {
                sum[..stride].copy_from_slice(part);
            }
        });
    }
}
