//! The p-adic roots at one precision, and the recognition of integers of the base field.

use std::sync::{Arc, OnceLock};

use rug::Integer;

use super::cleared::evaluate;
use super::embedding::Embedding;
use crate::local::{Approximation, Bound, Ring};
use crate::padic::{Frobenius, TraceForm, Unramified};
use crate::polynomial::format;
use crate::rationals::{Rationals, clear_denominators};
use crate::value::Value;
use crate::{Control, Element, Field, FieldError};

pub(crate) struct NumberApproximation {
    pub field: Field,
    /// `None` over Q.
    pub(super) embedding: Option<Arc<Embedding>>,
    /// The image of the generator of a number field.
    pub generator: Integer,
    pub level: usize,
    pub ring: Arc<dyn Unramified>,
    pub frobenius: Frobenius,
    pub trace: OnceLock<TraceForm>,
    pub roots: Vec<u64>,
}

/// What a value turns out to be, within some bound.
enum Verdict {
    /// Certainly no integer of the base field.
    Irrational,
    /// It agrees with a rational integer.
    Integer,
    /// It agrees with the element that has these coordinates; see [`super::generator`].
    Algebraic(Vec<Integer>),
    /// The precision is too low to tell.
    Undecided,
}

/// A polynomial in `y`, from the constant term up.
pub(super) fn in_y(coefficients: impl Iterator<Item = Integer>) -> String {
    let mut values: Vec<_> = coefficients.map(|c| Value::Rational(c.into())).collect();
    crate::polynomial::dense::trim(&Rationals, &mut values);
    format::polynomial(&Rationals, &values, "y")
}

impl NumberApproximation {
    /// Writes the image of an element of the base field, unless p divides a denominator.
    pub fn embed(&self, out: &mut [u64], value: &Value) -> Option<()> {
        let (numerators, denominator) = clear_denominators(value.coordinates());
        let modulus = self.ring.modulus();
        let unit = denominator.invert(modulus).ok()?;
        self.set_scalar(
            out,
            &(evaluate(&numerators, &self.generator, modulus) * unit),
        );
        Some(())
    }

    /// Writes the inverse of a unit of `Z_p`.
    pub fn invert_scalar(&self, out: &mut [u64], value: &[u64]) -> Option<()> {
        let inverse = self.ring.coordinate(value, 0).invert(self.ring.modulus());
        self.set_scalar(out, &inverse.ok()?);
        Some(())
    }

    fn set_scalar(&self, out: &mut [u64], n: &Integer) {
        out.fill(0);
        self.ring.set_scalar(&mut out[..self.ring.shape().limbs], n);
    }

    #[inline]
    fn judge(&self, value: &[u64], bound: Bound) -> Verdict {
        if !self.ring.is_scalar(value) {
            return Verdict::Irrational;
        }
        // A bound was rounded up by far more than the error of this logarithm.
        if self.ring.magnitude(&value[..self.ring.shape().limbs]) <= bound.bits() {
            return Verdict::Integer;
        }
        match &self.embedding {
            Some(embedding) => self.search_lattice(embedding, value, bound),
            None => Verdict::Irrational,
        }
    }

    /// The lattice is reduced only at the precision that the bound needs. The one candidate that it
    /// yields is then compared with the value at the full precision.
    fn search_lattice(&self, embedding: &Embedding, value: &[u64], bound: Bound) -> Verdict {
        let (generator, modulus) = (&embedding.generator, self.ring.modulus());
        let bits = generator.coordinate_bits(bound) * generator.degree() as f64;
        if bits >= f64::from(modulus.significant_bits()) {
            return Verdict::Undecided;
        }
        let (value, limit) = (
            self.ring.coordinate(value, 0),
            generator.coordinate_bound(bound),
        );
        let recogniser = match embedding.deciding(bound, self.level) {
            Ok(recogniser) if *recogniser.radius() >= limit => recogniser,
            other => {
                // Were this a precision of proof, "undecided" would be taken for a proof.
                assert!(
                    f64::from(modulus.significant_bits()) < generator.certain_bits(bound),
                    "lattice reduction returned a basis that is not reduced"
                );
                return match other {
                    Ok(recogniser) if !recogniser.may_be_small(&value, &limit) => {
                        Verdict::Irrational
                    }
                    _ => Verdict::Undecided,
                };
            }
        };
        let Some(coordinates) = recogniser.find(&value, &limit) else {
            return Verdict::Irrational;
        };
        let [denominator, numerator] =
            [&generator.derivative, &coordinates].map(|g| evaluate(g, &self.generator, modulus));
        if (value * denominator).is_congruent(&numerator, modulus) {
            Verdict::Algebraic(coordinates)
        } else {
            Verdict::Irrational
        }
    }
}

impl Approximation for NumberApproximation {
    fn ring(&self) -> &dyn Ring {
        &*self.ring
    }

    fn roots(&self) -> &[u64] {
        &self.roots
    }

    fn small_integer(&self, out: &mut [u64], index: u64) {
        let (scalar, rest) = out.split_at_mut(self.ring.shape().limbs);
        self.ring.encode(scalar, &[index], false);
        rest.fill(0);
    }

    fn frobenius(&self, out: &mut [u64], value: &[u64]) {
        self.frobenius.apply(&*self.ring, out, value);
    }

    fn trace_products(&self, length: usize, terms: usize, left: &[u64], right: &[u64]) -> Vec<u64> {
        let form = self.trace.get_or_init(|| TraceForm::new(&*self.ring));
        form.products(&*self.ring, length, terms, left, right)
    }

    fn trace_staircase(
        &self,
        length: usize,
        terms: usize,
        factors: (&[u64], &[u64]),
        steps: &[(usize, usize)],
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let form = self.trace.get_or_init(|| TraceForm::new(&*self.ring));
        form.staircase(&*self.ring, length, terms, factors, steps, control)
    }

    fn precision(&self) -> u64 {
        self.ring.shape().digits.into()
    }

    fn may_be_rational(&self, value: &[u64], bound: Bound) -> bool {
        !matches!(self.judge(value, bound), Verdict::Irrational)
    }

    fn recognise(&self, value: &[u64], bound: Bound) -> Option<Element> {
        match self.judge(value, bound) {
            Verdict::Integer => Some(self.field.integer(self.ring.coordinate(value, 0))),
            Verdict::Algebraic(coordinates) => {
                self.embedding.as_ref()?.generator.element(coordinates)
            }
            Verdict::Irrational | Verdict::Undecided => None,
        }
    }

    fn format(&self, value: &[u64]) -> String {
        let shape = self.ring.shape();
        let coordinates = (0..shape.field.degree).map(|i| self.ring.coordinate(value, i));
        format!(
            "{} + O({}^{})",
            in_y(coordinates),
            shape.field.prime,
            shape.digits
        )
    }
}
