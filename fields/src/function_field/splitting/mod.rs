//! The roots of a polynomial over a global function field, as power series at a good place.
//!
//! Proofs rest on one inequality. Let x be integral and not zero, with at most c conjugates over
//! the base field, all of degree at most B. Its norm to `GF(q)[t]` has degree at most `m c B`,
//! where m is the degree of the base field over GF(q)(t). If x vanishes to N terms at a place of
//! degree r, that norm has a factor of degree rN. So `rN > m c B` shows that x is zero.

mod approximation;
mod completion;
mod degrees;
mod equation_order;
mod integers;
mod lifting;
mod newton;
mod polynomial_ring;
mod recombine;
mod structures;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex, PoisonError};

use approximation::SeriesApproximation;
use completion::Completion;
use lifting::Lifter;

use super::{IntegralModel, PlaceRoots};
use crate::local::{Approximation, Bound, Pairs, Precision, Splitting, Structure};
use crate::series::SeriesRing;
use crate::{Control, Element, FieldError};

/// The most words that the roots, or a basis for recognition, may take: a gigabyte.
const MOST_WORDS: f64 = (1u64 << 27) as f64;

/// How many approximations are kept for later calls.
const KEPT: usize = 8;

/// The splitting of `model` whose roots have the residues that `place` lists.
pub(crate) fn new(
    model: Arc<IntegralModel>,
    place: PlaceRoots,
    control: &Control,
) -> Result<Arc<dyn Splitting>, FieldError> {
    let lifter = Arc::new(Lifter::new(model, place, control)?);
    let factors = lifter.model.factors.iter();
    Ok(Arc::new(FunctionSplitting {
        completion: lifter.completion.clone(),
        frobenius: lifter.place.roots.frobenius.clone(),
        bounds: factors
            .map(|factor| lifter.degrees.roots(&factor.coefficients))
            .collect(),
        lifter,
        recent: Mutex::default(),
    }))
}

struct FunctionSplitting {
    lifter: Arc<Lifter>,
    /// That of the lifter, or the geometric one.
    completion: Arc<Completion>,
    frobenius: Vec<usize>,
    /// The bound on the roots of each factor.
    bounds: Vec<Bound>,
    recent: Mutex<Vec<Arc<SeriesApproximation>>>,
}

impl FunctionSplitting {
    fn is_geometric(&self) -> bool {
        !Arc::ptr_eq(&self.completion, &self.lifter.completion)
    }

    /// The terms to which a function vanishes only if it is zero, if its norm to the base field
    /// has at most this degree.
    fn terms_beyond(&self, norm: f64) -> f64 {
        let degree = (self.lifter.degrees.rank as f64 * norm * (1.0 + 1e-12)).floor();
        ((degree + 1.0) / self.completion.degree() as f64).ceil()
    }

    fn terms(&self, precision: Precision) -> f64 {
        let (degrees, completion) = (self.lifter.degrees, &self.completion);
        let (place, bits) = (completion.degree() as f64, completion.constant_bits());
        let proof = |bound, conjugates: f64| {
            self.terms_beyond(degrees.rounded(bound).degree() * conjugates.max(1.0))
        };
        match precision {
            Precision::Separate { bits: wanted } => {
                (f64::from(wanted) / (place * bits)).ceil() + 1.0
            }
            Precision::Sieve(bound) => {
                // Series in characteristic p have long gaps, so a few terms more are cheap insurance.
                let free = degrees.monomials(degrees.limit(bound));
                ((1.125 * free + 20.0 / bits + 2.0) / place).ceil()
            }
            Precision::Proof { bound, conjugates } => proof(bound, conjugates),
            Precision::Recognition(bound) => proof(bound, 1.0),
        }
    }

    /// About how many words this many digits take.
    fn words(&self, digits: f64) -> f64 {
        (digits * self.completion.residues.prime().words(64) as f64 / 64.0).ceil()
    }

    /// About how many words the roots to this many terms take, with the work of lifting them.
    fn words_of_roots(&self, terms: f64) -> f64 {
        let digits = terms * self.completion.residues.degree() as f64;
        self.words(digits) * (self.frobenius.len() + 32) as f64
    }

    /// Fails if recognising the integers of a curve within `bound` would take too much memory.
    fn check_basis(&self, bound: Bound) -> Result<(), FieldError> {
        let degrees = self.lifter.degrees;
        let rows =
            degrees.monomials(degrees.limit(bound)) * self.completion.constant_degree() as f64;
        if degrees.rank > 1 && self.words(4.0 * rows * rows) > MOST_WORDS {
            let degree = bound.degree().ceil();
            return Err(FieldError::Limit(format!(
                "functions of degree {degree} on this curve are too large to recognise"
            )));
        }
        Ok(())
    }

    /// The roots to at least this many terms.
    fn with_terms(
        &self,
        terms: f64,
        control: &Control,
    ) -> Result<Arc<SeriesApproximation>, FieldError> {
        let (residues, words) = (&self.completion.residues, self.words_of_roots(terms));
        if words.is_nan() || words > MOST_WORDS {
            return Err(FieldError::Limit(format!(
                "series of {terms:.3e} terms would not fit in memory"
            )));
        }
        // Four significant bits, so that similar requests share one answer.
        let terms = (terms as usize).max(1);
        let terms = terms.next_multiple_of(1 << terms.ilog2().saturating_sub(3));
        let terms = SeriesRing::round_terms(residues.prime(), terms);
        let mut recent = self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(held) = recent.iter().find(|held| held.base.terms() == terms) {
            return Ok(held.clone());
        }
        let new = Arc::new(SeriesApproximation::new(
            self.lifter.clone(),
            self.completion.clone(),
            terms,
            control,
        )?);
        recent.retain(|held| (held.lifted.roots.len() as f64) < MOST_WORDS / 64.0);
        if recent.len() == KEPT {
            recent.remove(0);
        }
        recent.push(new.clone());
        Ok(new)
    }
}

impl Splitting for FunctionSplitting {
    fn frobenius(&self) -> &[usize] {
        &self.frobenius
    }

    fn root_bound(&self, root: usize) -> Bound {
        self.bounds[self.lifter.factor_of[root]]
    }

    fn small_integer_bound(&self, index: u64) -> Bound {
        let degree = self
            .lifter
            .model
            .prime
            .to_u64()
            .and_then(|p| index.checked_ilog(p));
        Bound::from_degree(degree.unwrap_or(0).into(), 1)
    }

    fn scale(&self, factor: usize) -> Element {
        self.lifter.model.factors[factor].scale.clone()
    }

    fn rounded(&self, bound: Bound) -> Bound {
        self.lifter.degrees.rounded(bound)
    }

    fn approximate(
        &self,
        precision: Precision,
        control: &Control,
    ) -> Result<Arc<dyn Approximation>, FieldError> {
        let approximation = self.with_terms(self.terms(precision), control)?;
        if let Precision::Sieve(bound)
        | Precision::Recognition(bound)
        | Precision::Proof { bound, .. } = precision
        {
            self.check_basis(bound)?;
            approximation.integers.prepare(bound, control)?;
        }
        Ok(approximation)
    }

    fn width(&self, precision: Precision) -> f64 {
        self.words(self.terms(precision) * self.completion.residues.degree() as f64)
    }

    fn recombine(
        &self,
        items: &[Pairs],
        effort: u32,
        control: &Control,
    ) -> Result<Option<Vec<usize>>, FieldError> {
        if self.is_geometric() {
            return Ok(None);
        }
        recombine::classes(self, items, effort, control).map(Some)
    }

    fn structures(&self, roots: &[usize], control: &Control) -> Result<Vec<Structure>, FieldError> {
        if self.is_geometric() {
            return Ok(Vec::new());
        }
        structures::find(self, roots, control)
    }

    /// The residue field holds every constant of the splitting field, so over it the group is
    /// already the geometric one.
    fn geometric(&self, _: &Control) -> Result<Option<Arc<dyn Splitting>>, FieldError> {
        let completion =
            Completion::geometric(self.completion.residues.field(), &self.lifter.place)?;
        Ok(Some(Arc::new(Self {
            lifter: self.lifter.clone(),
            completion: Arc::new(completion),
            frobenius: (0..self.frobenius.len()).collect(),
            bounds: self.bounds.clone(),
            recent: Mutex::default(),
        })))
    }

    fn prime(&self) -> String {
        self.lifter.place.name.clone()
    }

    fn ring_name(&self) -> String {
        let (ring, place) = (&self.completion.residues, &self.lifter.place);
        let (p, k, (w, t, a)) = (
            ring.prime().value(),
            ring.degree(),
            self.lifter.model.names(),
        );
        let show = |residue: &crate::finite::Residues| ring.format_coefficient(&residue.words);
        let mut name = match k {
            1 => format!("GF({p})[[z]], where "),
            _ => format!(
                "GF({p}^{k})[[z]], where {} = 0, ",
                show(&place.roots.modulus)
            ),
        };
        if self.lifter.completion.constant_degree() > 1 {
            name += &format!("{w} = {}, ", show(&place.w));
        }
        if let Some(residue) = &place.a {
            name += &format!("the integral multiple of {a} is {} + O(z), ", show(residue));
        }
        name + &format!("{t} = z + {}", show(&place.t))
    }
}
