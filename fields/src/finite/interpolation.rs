//! Polynomials over a subfield, from their values at one point in each orbit of Frobenius.

use super::arithmetic::Arithmetic;
use super::dense::{self, Dense};

/// Newton's interpolation of several polynomials over `GF(p^r)`, at common points of `K`.
pub(crate) struct Interpolation<'a, K: Arithmetic> {
    k: &'a K,
    r: usize,
    /// The points used, with their conjugates.
    used: Vec<K::Element>,
    /// The monic polynomial that vanishes at them.
    vanishing: Dense<K>,
    polynomials: Vec<Dense<K>>,
}

impl<'a, K: Arithmetic> Interpolation<'a, K> {
    pub(crate) fn new(k: &'a K, r: usize) -> Self {
        Self {
            k,
            r,
            used: Vec::new(),
            vanishing: vec![k.one()],
            polynomials: Vec::new(),
        }
    }

    /// The polynomials are determined if their degrees are below this number.
    pub(crate) fn points(&self) -> usize {
        self.used.len()
    }

    /// Whether a conjugate of `x` was added.
    pub(crate) fn has_conjugate(&self, x: &K::Element) -> bool {
        self.used.contains(x)
    }

    /// Takes the value of each polynomial at a point, of which no conjugate was added.
    pub(crate) fn add(&mut self, x: &K::Element, values: &[K::Element]) {
        let (k, r) = (self.k, self.r);
        let conjugates = |x| std::iter::successors(Some(x), |x| Some(k.conjugate(x, r)));
        let start = self.used.len();
        self.used
            .extend(conjugates(x.clone()).skip(1).take_while(|y| y != x));
        let linear = |root: &K::Element| [k.neg(root), k.one()];
        let others = (self.used[start..].iter()).fold(vec![k.one()], |product, root| {
            dense::mul(k, &product, &linear(root))
        });
        self.used.push(x.clone());
        let powers = k.powers(x, self.vanishing.len().max(others.len()));
        let at_x = |a: &[K::Element]| k.dot(a.iter().zip(&powers));
        let unit = k.inverse(&k.mul(&at_x(&self.vanishing), &at_x(&others)));
        self.polynomials.resize(values.len(), Vec::new());
        for (polynomial, value) in self.polynomials.iter_mut().zip(values) {
            let weight = k.mul(&k.sub(value, &at_x(polynomial)), &unit);
            // Lagrange's formula over the orbit is a trace.
            let trace = |c| {
                let terms = conjugates(k.mul(c, &weight)).take(others.len());
                terms.fold(k.zero(), |sum, term| k.add(&sum, &term))
            };
            let correction: Dense<K> = others.iter().map(trace).collect();
            dense::add_assign(k, polynomial, &dense::mul(k, &correction, &self.vanishing));
        }
        self.vanishing = dense::mul(k, &dense::mul(k, &others, &linear(x)), &self.vanishing);
    }

    pub(crate) fn into_polynomials(self) -> Vec<Dense<K>> {
        self.polynomials
    }
}
