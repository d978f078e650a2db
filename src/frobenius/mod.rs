//! Frobenius elements at many places: what their cycle types prove, and where to work.

mod evidence;
mod prime;

use std::sync::Arc;

use galois_fields::local::{Model, Place, Splitting};
use galois_fields::{Control, FieldError, Polynomial};

pub(crate) use evidence::{Evidence, cycle_type_key};

use crate::context::Context;
use crate::{Error, Method, Result};

/// The search for a place that can carry the roots ends after this many.
const MAX_PLACES: usize = 2000;

/// The good places seen so far for a list of factors.
pub(crate) struct Survey {
    pub model: Box<dyn Model>,
    pub places: Vec<Place>,
    /// What is known of each factor's group.
    pub evidence: Vec<Evidence>,
    /// The number of the place that the caller wants the roots at.
    forced: Option<usize>,
}

impl Survey {
    pub fn new(factors: &[Polynomial], context: &Context) -> Result<Self> {
        let (field, control) = (context.field, &context.control);
        let model = match context.options.method {
            Method::Complex => field.complex_model(factors, control)?,
            _ => field.model(factors, control)?,
        };
        Ok(Self {
            model,
            forced: context.options.place,
            places: Vec::with_capacity(16),
            evidence: factors.iter().map(|f| Evidence::new(f.degree())).collect(),
        })
    }

    /// Tries one more place, and says whether it was good.
    pub fn try_place(&mut self, control: &Control) -> Result<bool> {
        let Some(place) = self.model.next_place(control)? else {
            return Ok(false);
        };
        for (evidence, cycles) in self.evidence.iter_mut().zip(&place.cycles) {
            evidence.add(cycles);
        }
        self.places.push(place);
        Ok(true)
    }

    /// Finds one more good place. The product of the factors must be separable.
    pub fn add_place(&mut self, control: &Control) -> Result<&Place> {
        while !self.try_place(control)? {
            control.check()?;
        }
        Ok(&self.places[self.places.len() - 1])
    }

    /// Samples until every factor's group is known to be S_n or A_n, or `count` places are held.
    pub fn sample(&mut self, count: usize, control: &Control) -> Result<()> {
        while self.places.len() < count && !self.evidence.iter().all(Evidence::is_giant) {
            self.add_place(control)?;
        }
        Ok(())
    }

    /// Samples as many places as pay for themselves at these degrees.
    pub fn sample_enough(&mut self, control: &Control) -> Result<()> {
        let degree = self.evidence.iter().map(|e| e.degree).max().unwrap_or(0);
        // A place of a function field is dear, and in small degrees a poor choice of one is not.
        self.sample(1, control)?;
        let is_dear =
            (self.places.first()).is_some_and(|place| self.model.degree_of(place).is_some());
        let count = match degree {
            _ if self.model.has_long_coefficients() => 40,
            ..=16 if is_dear => (4 + degree).min(6 + degree / 3),
            _ => (4 + degree).min(40),
        };
        self.sample(count, control)?;
        // Cycle types that keep changing point to S_n or A_n, which only more places can settle
        // cheaply.
        let undecided = |e: &Evidence| !e.is_giant() && e.looks_giant();
        while self.places.len() < 8 * degree.min(60) && self.evidence.iter().any(undecided) {
            self.add_place(control)?;
        }
        // Half the places show that S_n is odd, and each is far cheaper than the discriminant.
        let may_be_even = |e: &Evidence| e.degree > 2 && e.is_giant() && !e.odd;
        let enough = match self.model.has_long_coefficients() {
            true => 30,
            false => (2 * degree.saturating_sub(2)).min(12),
        };
        while self.places.len() < enough && self.evidence.iter().any(may_be_even) {
            self.add_place(control)?;
        }
        Ok(())
    }

    /// Whether this irreducible factor's group is even, where that is cheap to decide.
    pub fn is_even(&self, factor: usize, control: &Control) -> Result<Option<bool>> {
        if self.evidence[factor].odd {
            return Ok(Some(false));
        }
        Ok(self.model.is_even(factor, control)?)
    }

    /// The roots, at the place that `score` ranks lowest among those that can carry them.
    fn splitting_by(
        &mut self,
        score: impl Fn(&dyn Model, &Place) -> f64,
        control: &Control,
    ) -> Result<Arc<dyn Splitting>> {
        let mut ranked: Vec<_> = self
            .places
            .iter()
            .map(|p| (score(&*self.model, p), p.clone()))
            .collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.reverse();
        let mut failure = Error::Limit("no prime that was tried can carry the roots".into());
        for _ in 0..MAX_PLACES {
            let place = match ranked.pop() {
                Some((_, place)) => place,
                None => self.add_place(control)?.clone(),
            };
            match self.model.splitting(&place, control) {
                Ok(Some(splitting)) => return Ok(splitting),
                Ok(None) => {}
                Err(limit @ FieldError::Limit(_)) => failure = limit.into(),
                Err(error) => return Err(error.into()),
            }
        }
        Err(failure)
    }

    /// The roots at the place where the descent should be quickest.
    pub fn splitting(&mut self, control: &Control) -> Result<Arc<dyn Splitting>> {
        if let Some(number) = self.forced {
            while self.places.len() <= number {
                self.add_place(control)?;
            }
            let id = self.places[number].id;
            return self.splitting_by(|_, place| f64::from(place.id != id), control);
        }
        // Frobenius on several large factors usually has a huge order. Look further for as long
        // as sampling is cheaper than computing at the cheapest place.
        let degree: usize = self.evidence.iter().map(|e| e.degree).sum();
        let mut cheapest = self
            .places
            .iter()
            .map(|place| place.cost)
            .fold(f64::INFINITY, f64::min);
        while self.places.len() < MAX_PLACES
            && cheapest > (self.places.len() * degree / 2 + 10) as f64
        {
            cheapest = cheapest.min(self.add_place(control)?.cost);
        }
        let evidence = self.evidence.clone();
        self.splitting_by(
            |model, place| prime::descent_cost(model, place, &evidence),
            control,
        )
    }
}
