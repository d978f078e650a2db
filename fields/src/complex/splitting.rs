//! The complex roots of an integral model, and the precisions that bounds call for.

use std::sync::{Arc, Mutex, PoisonError};

use rug::Integer;

use super::approximation::ComplexApproximation;
use super::roots::IsolatedRoots;
use crate::flint::ball::{self, Balls};
use crate::lattice::moments::{self, Archimedean};
use crate::lattice::{Column, Memo};
use crate::local::{Approximation, Bound, Pairs, Precision, Splitting};
use crate::{Control, Element, FieldError};

/// The roots at one precision take at most about this many words.
const LARGEST_APPROXIMATION: f64 = (1u64 << 25) as f64;
/// The roots are remembered at this many precisions.
const KEPT: usize = 6;

pub(super) struct ComplexSplitting {
    factors: Vec<IsolatedRoots>,
    scale: Element,
    conjugation: Vec<usize>,
    bounds: Vec<Bound>,
    memo: Memo,
    known: Mutex<Vec<(Balls, Arc<Vec<u64>>)>>,
}

/// The bits before and after the binary point that a precision needs in a value.
fn needs(precision: Precision) -> (f64, f64) {
    match precision {
        // Values may share their leading digits, as they do when the roots lie in a cluster.
        Precision::Separate { bits } => (bits.into(), bits.into()),
        Precision::Sieve(bound) => (bound.bits(), 22.0),
        Precision::Recognition(bound) => (bound.bits(), 2.0),
        Precision::Proof { bound, conjugates } => {
            (bound.bits(), conjugates.max(1.0) * (bound.bits() + 2.0))
        }
    }
}

/// The working precision. The guard grows too, so that any loss is covered in the end.
fn working_bits((before, after): (f64, f64)) -> f64 {
    (before + after) * 1.0625 + 48.0
}

impl ComplexSplitting {
    /// For monic factors whose product is separable, and whose roots were multiplied by `scale`.
    pub fn new(
        factors: Vec<Vec<Integer>>,
        scale: Element,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let isolate = |f| IsolatedRoots::new(f, control);
        let factors = factors
            .into_iter()
            .map(isolate)
            .collect::<Result<Vec<_>, _>>()?;
        let (mut conjugation, mut bounds) = (Vec::new(), Vec::new());
        for factor in &factors {
            conjugation.extend(factor.conjugation.iter().map(|image| image + bounds.len()));
            bounds.resize(conjugation.len(), Bound::from_bits(factor.size));
        }
        Ok(Self {
            factors,
            scale,
            conjugation,
            bounds,
            memo: Memo::default(),
            known: Mutex::default(),
        })
    }

    fn at(&self, needs: (f64, f64), control: &Control) -> Result<ComplexApproximation, FieldError> {
        let bits = working_bits(needs);
        if bits.is_nan() || bits / 32.0 * (self.bounds.len() + 32) as f64 > LARGEST_APPROXIMATION {
            let message = format!("a complex precision of {bits:.0} bits would not fit in memory");
            return Err(FieldError::Limit(message));
        }
        // Similar precisions share their roots.
        let bits = bits as usize;
        let balls = Balls::new(bits.next_multiple_of(1 << (bits.ilog2() - 3)));
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let roots = match known.iter().find(|entry| entry.0 == balls) {
            Some((_, roots)) => roots.clone(),
            None => {
                let refined = self
                    .factors
                    .iter()
                    .map(|factor| factor.refine(balls, control));
                let roots = Arc::new(refined.collect::<Result<Vec<_>, _>>()?.concat());
                if known.len() == KEPT {
                    known.remove(0);
                }
                known.push((balls, roots.clone()));
                roots
            }
        };
        Ok(ComplexApproximation {
            balls,
            roots,
            accuracy: needs.1,
        })
    }
}

impl Splitting for ComplexSplitting {
    fn frobenius(&self) -> &[usize] {
        &self.conjugation
    }

    fn root_bound(&self, root: usize) -> Bound {
        self.bounds[root]
    }

    fn small_integer_bound(&self, index: u64) -> Bound {
        Bound::integer(index)
    }

    fn scale(&self, _: usize) -> Element {
        self.scale.clone()
    }

    fn rounded(&self, bound: Bound) -> Bound {
        // Covers the rounding of the logarithm that is compared with the bound.
        bound * Bound::ONE
    }

    fn approximate(
        &self,
        precision: Precision,
        control: &Control,
    ) -> Result<Arc<dyn Approximation>, FieldError> {
        Ok(Arc::new(self.at(needs(precision), control)?))
    }

    fn width(&self, precision: Precision) -> f64 {
        working_bits(needs(precision)) / 32.0 + 8.0
    }

    fn recombine(
        &self,
        items: &[Pairs],
        effort: u32,
        control: &Control,
    ) -> Result<Option<Vec<usize>>, FieldError> {
        moments::recombine(self, items, effort, control)
    }

    fn prime(&self) -> String {
        "infinity".into()
    }

    fn ring_name(&self) -> String {
        "C, in certified balls".into()
    }
}

impl Archimedean for ComplexSplitting {
    fn memo(&self) -> &Memo {
        &self.memo
    }

    /// An integer has no fractional part; the noise is the sum of the radii.
    fn conditions(
        &self,
        bound: Bound,
        bits: u32,
        control: &Control,
        sums: impl Fn(&dyn Approximation) -> Result<Vec<u64>, FieldError>,
    ) -> Result<Vec<Column>, FieldError> {
        let shift = bits + 16;
        let roots = self.at((bound.bits(), shift.into()), control)?;
        let sums = sums(&roots)?;
        let each = || sums.chunks_exact(roots.balls.words());
        let Some(residues) = each().map(|sum| ball::nearest(sum, shift)).collect() else {
            return Ok(Vec::new());
        };
        let radius = each().map(ball::radius_exponent).fold(f64::MIN, f64::max);
        let error = (radius + f64::from(shift)).clamp(0.0, shift.into()) as u32;
        Ok(vec![Column {
            residues,
            modulus: Integer::from(1) << shift,
            noise: Integer::from(each().len()) << (error + 1),
        }])
    }
}
