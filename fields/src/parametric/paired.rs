//! The roots in two rings at once: p-adically, and as series modulo p along a line.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::local::{Approximation, Bound, Ring};
use crate::{Control, Element, FieldError};

type Words = SmallVec<[u64; 256]>;

/// An element is one of `adic`, then one of `modular`. A claim holds only if it holds in both.
pub(super) struct Paired {
    /// The values at the origin, or their whole series when values are to be recognised.
    adic: Arc<dyn Approximation>,
    modular: Arc<dyn Approximation>,
    /// The words in an element of `adic`, and in a pair.
    middle: usize,
    width: usize,
    roots: Vec<u64>,
    prime: u64,
}

impl Paired {
    pub(super) fn new(
        adic: Arc<dyn Approximation>,
        modular: Arc<dyn Approximation>,
        prime: u64,
    ) -> Self {
        let middle = adic.ring().width();
        let width = middle + modular.ring().width();
        let mut paired = Self {
            adic,
            modular,
            middle,
            width,
            roots: Vec::new(),
            prime,
        };
        paired.roots = paired.zip(paired.adic.roots(), paired.modular.roots());
        paired
    }

    fn zip(&self, adic: &[u64], modular: &[u64]) -> Vec<u64> {
        let mut pairs = Vec::with_capacity(adic.len() + modular.len());
        for (a, b) in
            (adic.chunks_exact(self.middle)).zip(modular.chunks_exact(self.width - self.middle))
        {
            pairs.extend_from_slice(a);
            pairs.extend_from_slice(b);
        }
        pairs
    }

    fn unzip(&self, pairs: &[u64]) -> (Words, Words) {
        let (mut adic, mut modular) = (Words::new(), Words::new());
        for pair in pairs.chunks_exact(self.width) {
            adic.extend_from_slice(&pair[..self.middle]);
            modular.extend_from_slice(&pair[self.middle..]);
        }
        (adic, modular)
    }
}

impl Ring for Paired {
    fn width(&self) -> usize {
        self.width
    }

    fn set_integer(&self, out: &mut [u64], n: i64) {
        let out = out.split_at_mut(self.middle);
        self.adic.ring().set_integer(out.0, n);
        self.modular.ring().set_integer(out.1, n);
    }

    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        let (a, b) = (a.split_at_mut(self.middle), b.split_at(self.middle));
        self.adic.ring().add_assign(a.0, b.0);
        self.modular.ring().add_assign(a.1, b.1);
    }

    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        let (a, b) = (a.split_at_mut(self.middle), b.split_at(self.middle));
        self.adic.ring().sub_assign(a.0, b.0);
        self.modular.ring().sub_assign(a.1, b.1);
    }

    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let out = out.split_at_mut(self.middle);
        let (a, b) = (a.split_at(self.middle), b.split_at(self.middle));
        self.adic.ring().mul(out.0, a.0, b.0);
        self.modular.ring().mul(out.1, a.1, b.1);
    }

    fn dot(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (out, a, b) = (out.split_at_mut(self.middle), self.unzip(a), self.unzip(b));
        self.adic.ring().dot(out.0, &a.0, &b.0);
        self.modular.ring().dot(out.1, &a.1, &b.1);
    }

    /// A proof runs in each component, so each must see the difference.
    fn differ(&self, a: &[u64], b: &[u64]) -> bool {
        let (a, b) = (a.split_at(self.middle), b.split_at(self.middle));
        self.adic.ring().differ(a.0, b.0) && self.modular.ring().differ(a.1, b.1)
    }

    fn mul_polynomials(
        &self,
        a: &[u64],
        b: &[u64],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let (a, b) = (self.unzip(a), self.unzip(b));
        let adic = self.adic.ring().mul_polynomials(&a.0, &b.0, control)?;
        Ok(self.zip(
            &adic,
            &self.modular.ring().mul_polynomials(&a.1, &b.1, control)?,
        ))
    }

    fn mul_cost(&self) -> f64 {
        self.adic.ring().mul_cost() + self.modular.ring().mul_cost()
    }
}

impl Approximation for Paired {
    fn ring(&self) -> &dyn Ring {
        self
    }

    fn roots(&self) -> &[u64] {
        &self.roots
    }

    fn small_integer(&self, out: &mut [u64], index: u64) {
        let out = out.split_at_mut(self.middle);
        self.adic.small_integer(out.0, index);
        self.modular.small_integer(out.1, index % self.prime);
    }

    fn frobenius(&self, out: &mut [u64], value: &[u64]) {
        let (out, value) = (out.split_at_mut(self.middle), value.split_at(self.middle));
        self.adic.frobenius(out.0, value.0);
        self.modular.frobenius(out.1, value.1);
    }

    fn trace_products(&self, length: usize, terms: usize, left: &[u64], right: &[u64]) -> Vec<u64> {
        let (left, right) = (self.unzip(left), self.unzip(right));
        let adic = self.adic.trace_products(length, terms, &left.0, &right.0);
        self.zip(
            &adic,
            &self
                .modular
                .trace_products(length, terms, &left.1, &right.1),
        )
    }

    /// The exponent of the least power of `(p, z)` that vanishes in both components.
    fn precision(&self) -> u64 {
        self.adic.precision().max(self.modular.precision())
    }

    fn may_be_rational(&self, value: &[u64], bound: Bound) -> bool {
        let value = value.split_at(self.middle);
        self.modular.may_be_rational(value.1, bound) && self.adic.may_be_rational(value.0, bound)
    }

    fn recognise(&self, value: &[u64], bound: Bound) -> Option<Element> {
        let value = value.split_at(self.middle);
        let element = self.adic.recognise(value.0, bound)?;
        // The values at the origin alone are constants, and say nothing of the parameters.
        let has_parameters = element.field().downcast::<super::Parametric>().is_some();
        (has_parameters && self.modular.may_be_rational(value.1, bound)).then_some(element)
    }

    fn format(&self, value: &[u64]) -> String {
        let value = value.split_at(self.middle);
        format!(
            "({}; {})",
            self.adic.format(value.0),
            self.modular.format(value.1)
        )
    }
}
