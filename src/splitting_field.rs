//! The roots of all the non-linear factors, at one prime, found when they are first needed.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use galois_fields::local::Splitting;
use galois_fields::{Control, Polynomial};

use crate::Result;
use crate::frobenius::Survey;
use crate::roots::Roots;

pub(crate) struct SplittingField {
    survey: Mutex<Survey>,
    factors: Vec<Polynomial>,
    degrees: Vec<usize>,
    finite: bool,
    splitting: OnceLock<Arc<dyn Splitting>>,
}

impl SplittingField {
    pub fn new(factors: Vec<Polynomial>, survey: Survey) -> Self {
        Self {
            degrees: survey
                .evidence
                .iter()
                .map(|evidence| evidence.degree)
                .collect(),
            factors,
            finite: survey.model.frobenius_generates(),
            survey: Mutex::new(survey),
            splitting: OnceLock::new(),
        }
    }

    pub fn survey(&self) -> MutexGuard<'_, Survey> {
        self.survey.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn factors(&self) -> &[Polynomial] {
        &self.factors
    }

    /// The degrees of the factors.
    pub fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// Whether the base field is finite.
    pub fn is_finite(&self) -> bool {
        self.finite
    }

    /// The splitting, if the computation has needed one so far.
    pub fn splitting_in_use(&self) -> Option<&Arc<dyn Splitting>> {
        self.splitting.get()
    }

    fn splitting(&self, control: &Control) -> Result<Arc<dyn Splitting>> {
        let mut survey = self.survey();
        if let Some(splitting) = self.splitting.get() {
            return Ok(splitting.clone());
        }
        let splitting = survey.splitting(control)?;
        Ok(self.splitting.get_or_init(|| splitting).clone())
    }

    /// All the roots, factor by factor. Over a finite field, each is the Frobenius image of the one
    /// before it.
    pub fn roots(&self, control: &Control) -> Result<Roots> {
        let splitting = self.splitting(control)?;
        let mut members = Vec::new();
        for &degree in &self.degrees {
            let next = |&root: &usize| {
                Some(if self.finite {
                    splitting.frobenius()[root]
                } else {
                    root + 1
                })
            };
            members.extend(std::iter::successors(Some(members.len()), next).take(degree));
        }
        Roots::new(splitting, members)
    }

    pub fn roots_of_factor(&self, factor: usize, control: &Control) -> Result<Roots> {
        let start: usize = self.degrees[..factor].iter().sum();
        Roots::new(
            self.splitting(control)?,
            (start..start + self.degrees[factor]).collect(),
        )
    }
}
