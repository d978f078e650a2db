//! Cycle types at specialisations, parity, and the places that can carry a splitting.

use std::sync::{Arc, OnceLock};

use num_integer::Integer as _;
use rand::Rng;
use smallvec::SmallVec;

use super::branch::{self, Divisor};
use super::cleared::{Cleared, Monic};
use super::field::Parametric;
use super::order::Order;
use super::place::{Point, Points};
use super::splitting::ParametricSplitting;
use super::terms::{ParameterRing, Terms};
use crate::finite::cycle_type;
use crate::local::{Cycles, Model, Place, Splitting};
use crate::{Control, Field, FieldError, Polynomial, modular};

/// No splitting ring has a higher residue degree; the primes are larger, so none divides it.
const LARGEST_RESIDUE_DEGREE: u64 = 1 << 12;

/// The multipliers tried on a factor whose scaled roots meet those of another.
const MULTIPLIERS: u64 = 64;

/// Polynomials over a field with parameters. All but the cycle types is computed on demand.
pub(super) struct ParametricModel {
    handle: Field,
    field: Parametric,
    order: Order,
    factors: Vec<Cleared>,
    supply: Points,
    /// The good places so far, by their ids.
    points: Vec<Point>,
    resultants: Vec<OnceLock<Terms>>,
    locus: OnceLock<Divisor>,
}

fn cached<T>(
    cell: &OnceLock<T>,
    compute: impl FnOnce() -> Result<T, FieldError>,
) -> Result<&T, FieldError> {
    match cell.get() {
        Some(known) => Ok(known),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

/// The order of a permutation with these cycles, saturated.
fn order(cycles: &[Cycles]) -> u64 {
    (cycles.iter().flatten().map(|&length| u64::from(length))).fold(1, |order, length| {
        order.saturating_mul(length / order.gcd(&length))
    })
}

/// The monic residue of a polynomial at the origin, if it keeps its degree there.
fn specialise(point: &Point, rows: &[Terms]) -> Option<Vec<u64>> {
    let values: Vec<_> = rows
        .iter()
        .map(|row| point.evaluate(row))
        .collect::<Option<_>>()?;
    let unit = point.p.inverse(*values.last()?)?;
    Some(values.iter().map(|&c| point.p.mul(c, unit)).collect())
}

fn is_coprime_to_all(point: &Point, f: &[u64], others: &[Vec<u64>]) -> bool {
    others
        .iter()
        .all(|g| modular::gcd_degree(&point.p, f.into(), g.clone()) == 0)
}

impl ParametricModel {
    pub(super) fn new(field: &Parametric, factors: &[Polynomial]) -> Result<Self, FieldError> {
        let order = Order::new(&field.ring);
        Ok(Self {
            handle: factors[0].field().clone(),
            field: field.clone(),
            factors: factors
                .iter()
                .map(|f| Cleared::new(field, &order, f))
                .collect::<Result<_, _>>()?,
            order,
            supply: Points::new(&field.ring, factors.iter().map(Polynomial::degree).sum()),
            points: Vec::new(),
            resultants: vec![OnceLock::new(); factors.len()],
            locus: OnceLock::new(),
        })
    }

    /// `Res(f, f')` for a separable factor, up to a non-zero constant. At a good place that
    /// constant is a unit, since the resultant does not vanish at the origin.
    fn resultant(&self, factor: usize, control: &Control) -> Result<&Terms, FieldError> {
        let (ring, f) = (&self.field.ring, &self.factors[factor]);
        cached(
            &self.resultants[factor],
            || match branch::three_point_resultant(ring, f, control)? {
                Some(shape) => Ok(shape),
                None => branch::resultant(ring, &self.order, f, control),
            },
        )
    }

    /// Each factor gives a cover that is étale where its own resultant is a unit. So where two
    /// factors merely share a root, their compositum does not ramify.
    fn locus(&self, control: &Control) -> Result<&Divisor, FieldError> {
        cached(&self.locus, || {
            let ring = &self.field.ring;
            let mut product = ring.one();
            for factor in (0..self.factors.len()).filter(|&i| self.factors[i].degree() > 1) {
                product = ring.mul(&product, self.resultant(factor, control)?);
            }
            Divisor::new(ring, product, control)
        })
    }

    /// Monic integral models with no root in common at this point, and their residues there.
    fn separate_models(
        &self,
        point: &Point,
        control: &Control,
    ) -> Result<Option<Models>, FieldError> {
        let ring = &self.field.ring;
        let (mut models, mut residues) = (Vec::new(), Vec::new());
        'factors: for factor in &self.factors {
            let monic = factor.monic(&self.field, &self.order, control)?;
            for multiplier in 1..=MULTIPLIERS + models.len() as u64 {
                let multiplier = ring.constant(ring.k().integer(&multiplier.into()));
                let model = monic.clone().rescaled(ring, &multiplier, control)?;
                if let Some(residue) = specialise(point, &model.rows)
                    && is_coprime_to_all(point, &residue, &residues)
                {
                    models.push(model);
                    residues.push(residue);
                    continue 'factors;
                }
            }
            return Ok(None);
        }
        Ok(Some((models, residues)))
    }
}

type Models = (Vec<Monic>, Vec<Vec<u64>>);

impl Model for ParametricModel {
    fn next_place(&mut self, control: &Control) -> Result<Option<Place>, FieldError> {
        let point = self.supply.next(control)?;
        let (mut cycles, mut residues) = (SmallVec::<[Cycles; 1]>::new(), Vec::new());
        for factor in &self.factors {
            let residue = specialise(&point, &factor.0);
            let Some(residue) = residue.filter(|f| is_coprime_to_all(&point, f, &residues)) else {
                return Ok(None);
            };
            let Some(lengths) = cycle_type(&point.p, &residue, control)? else {
                return Ok(None);
            };
            cycles.push(lengths);
            residues.push(residue);
        }
        let (id, k) = (self.points.len() as u64, order(&cycles) as f64);
        self.points.push(point);
        Ok(Some(Place {
            id,
            cycles,
            cost: k * (k + 1.0) / 2.0,
        }))
    }

    fn splitting(
        &self,
        place: &Place,
        control: &Control,
    ) -> Result<Option<Arc<dyn Splitting>>, FieldError> {
        let Some(point) = self.points.get(place.id as usize) else {
            return Ok(None);
        };
        if order(&place.cycles) > LARGEST_RESIDUE_DEGREE
            || !self.locus(control)?.has_good_reduction(point, control)?
        {
            return Ok(None);
        }
        let Some((models, residues)) = self.separate_models(point, control)? else {
            return Ok(None);
        };
        let fields = (&self.handle, &self.field, &self.order);
        let splitting =
            ParametricSplitting::new(fields, point, (&self.factors, &models), residues, control)?;
        Ok(splitting.map(|splitting| Arc::new(splitting) as _))
    }

    fn is_even(&self, factor: usize, control: &Control) -> Result<Option<bool>, FieldError> {
        let (ring, f) = (&self.field.ring, &self.factors[factor]);
        // The discriminant, up to a constant and a square.
        let product = ring.mul(self.resultant(factor, control)?, f.leading());
        if product.is_empty() {
            return Ok(None);
        }
        if !Divisor::new(ring, product, control)?.is_double {
            return Ok(Some(false));
        }
        // It is a constant times a square, so any one non-zero value of it decides.
        let (line, mut rng) = (
            ParameterRing {
                variables: 1,
                ..ring.clone()
            },
            control.rng(0),
        );
        for reach in 2.. {
            control.check()?;
            let point: Vec<_> = (0..ring.variables)
                .map(|_| rng.random_range(-reach..=reach))
                .collect();
            let fibre = Cleared(
                f.0.iter()
                    .map(|row| line.constant(ring.evaluate(row, &point)))
                    .collect(),
            );
            if fibre.leading().is_empty() {
                continue;
            }
            let resultant = branch::resultant(&line, &self.order, &fibre, control)?;
            if let Some((_, value)) = line.mul(&resultant, fibre.leading()).pop() {
                let value = ring.constants.element(value);
                return (if f.degree() % 4 < 2 { value } else { -value })
                    .is_square(control)
                    .map(Some);
            }
        }
        Ok(None)
    }
}
