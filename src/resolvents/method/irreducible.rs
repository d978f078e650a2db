//! The group of an irreducible polynomial (Mattman and McKay 1997; Valibouze 1995).

use std::cell::OnceCell;
use std::collections::hash_map::Entry;

use galois_fields::{Control, Polynomial};
use galois_groups::{PermutationGroup, Stop};
use rustc_hash::FxHashMap;

use super::probe::{Probe, Shape, multiset};
use super::table::{Candidate, cheapest_probe};
use super::{BY_CYCLE_TYPES, LAST, irreducible_factors, no_candidate, partition, verdict};
use crate::context::Context;
use crate::descent::Transitive;
use crate::frobenius::Survey;
use crate::resolvents::exact::{
    integral_model, reduced_quadratic_resolvent, separable_resolvent, separable_twist,
};
use crate::{Error, Options, Outcome, Result};

/// A place costs far less than a resolvent.
const PLACES_PER_ROOT: usize = 8;

/// The group of `f`, which is the factor with this number in the survey.
pub(super) fn identify(
    f: &Polynomial,
    survey: &mut Survey,
    number: usize,
    context: &mut Context,
) -> Result<Transitive> {
    let (n, stop) = (f.degree(), &context.stop.clone());
    let top = PermutationGroup::symmetric(n);
    let reason = "the candidates are the transitive groups";
    context.record(verdict(&top, &top, Outcome::Start, reason));
    survey.evidence[number].set_transitive();
    survey.sample(PLACES_PER_ROOT * n, &context.control)?;
    let mut candidates = Vec::new();
    for candidate in Candidate::all(n, stop)? {
        let mut places = survey.places.iter();
        if places.all(|place| candidate.has_cycle_type(&place.cycles[number])) {
            candidates.push(candidate);
        } else {
            let group = &candidate.group;
            context.record(verdict(&top, group, Outcome::Excluded, BY_CYCLE_TYPES));
        }
    }
    let input = Input {
        model: integral_model(f)?,
        quadratic: OnceCell::new(),
        control: context.control.clone(),
        stop: stop.clone(),
    };
    let mut factored = Factored::default();
    while candidates.len() > 1 {
        let is_known = |shape| factored.contains_key(&shape);
        let Some(probe) = cheapest_probe(&candidates, &is_known, stop)? else {
            let candidates = candidates.iter().map(|c| c.label).collect();
            return Err(Error::Undecided { candidates });
        };
        let answer = input.observe(probe, &input.model, &mut factored)?;
        for candidate in std::mem::take(&mut candidates) {
            if candidate.predict(probe, stop)? == answer {
                candidates.push(candidate);
            } else {
                let mut step = verdict(&top, &candidate.group, Outcome::RuledOut, probe.reason());
                step.invariant = probe.shape().map(Shape::name);
                context.record(step);
            }
        }
    }
    let found = candidates.pop().ok_or_else(no_candidate)?;
    context.record(verdict(&top, &found.group, Outcome::Taken, LAST));
    Ok(Transitive {
        group: found.group.clone(),
        label: Some(found.label),
    })
}

/// The factors of the resolvents of one polynomial.
type Factored = FxHashMap<Shape, Vec<Polynomial>>;

/// The polynomial whose group is sought.
struct Input {
    model: Polynomial,
    quadratic: OnceCell<Polynomial>,
    control: Control,
    stop: Stop,
}

impl Input {
    fn quadratic(&self) -> Result<&Polynomial> {
        if let Some(known) = self.quadratic.get() {
            return Ok(known);
        }
        let quadratic = reduced_quadratic_resolvent(&self.model, &self.control)?;
        Ok(self.quadratic.get_or_init(|| quadratic))
    }

    fn factors<'a>(
        &self,
        f: &Polynomial,
        shape: Shape,
        factored: &'a mut Factored,
    ) -> Result<&'a [Polynomial]> {
        let control = &self.control;
        Ok(match factored.entry(shape) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                let resolvent = separable_resolvent(f, &shape.kind(), control)?.0;
                slot.insert(irreducible_factors(&resolvent, control)?)
            }
        })
    }

    /// The answer for `f`, which is the model or a factor of a resolvent.
    fn observe(
        &self,
        probe: &Probe,
        f: &Polynomial,
        factored: &mut Factored,
    ) -> Result<Vec<usize>> {
        let control = &self.control;
        match probe {
            Probe::Parity if *f == self.model => partition(self.quadratic()?, control),
            Probe::Parity => partition(&reduced_quadratic_resolvent(f, control)?, control),
            Probe::Twist => partition(&separable_twist(f, self.quadratic()?, control)?.0, control),
            Probe::TwistedParity => {
                let quadratic = reduced_quadratic_resolvent(f, control)?;
                self.observe(&Probe::Twist, &quadratic, &mut Factored::default())
            }
            Probe::Group => {
                // The steps for a factor are no part of the record.
                let options = Options::new();
                let context = &mut Context::new(f.field(), &options);
                (context.control, context.stop) = (control.clone(), self.stop.clone());
                let mut survey = Survey::new(std::slice::from_ref(f), context)?;
                let found = identify(f, &mut survey, 0, context)?;
                Ok(found.label.iter().map(|label| label.number).collect())
            }
            Probe::Partition(shape) => {
                let factors = self.factors(f, *shape, factored)?;
                Ok(factors.iter().map(Polynomial::degree).collect())
            }
            Probe::Factors(shape, degree, probe) => {
                let factors = self.factors(f, *shape, factored)?;
                let factors = factors.iter().filter(|h| h.degree() == *degree);
                multiset(factors.map(|h| self.observe(probe, h, &mut Factored::default())))
            }
        }
    }
}
