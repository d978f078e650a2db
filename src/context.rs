//! What one computation carries from step to step.

use std::time::Instant;

use galois_fields::{Control, Field};
use galois_groups::{PermutationGroup, Stop};
use galois_invariants::Characteristic;
use rug::Integer;

use crate::{Options, Outcome, Step};

pub(crate) struct Context<'a> {
    pub field: &'a Field,
    pub characteristic: Characteristic,
    pub options: &'a Options,
    pub control: Control,
    pub stop: Stop,
    pub steps: Vec<Step>,
    last_step: Instant,
}

impl<'a> Context<'a> {
    pub fn new(field: &'a Field, options: &'a Options) -> Self {
        let (control, stop) = options.start();
        let characteristic = if field.characteristic() == 2 {
            Characteristic::Two
        } else {
            Characteristic::NotTwo
        };
        Self {
            field,
            characteristic,
            options,
            control,
            stop,
            steps: Vec::new(),
            last_step: Instant::now(),
        }
    }

    pub fn record(&mut self, mut step: Step) {
        let now = Instant::now();
        step.elapsed = now - std::mem::replace(&mut self.last_step, now);
        tracing::debug!(outcome = ?step.outcome, index = %step.index, reason = step.reason);
        if let Some(progress) = &self.options.progress {
            progress(&step);
        }
        self.steps.push(step);
    }

    pub fn start_from(&mut self, group: &PermutationGroup, reason: &'static str) {
        self.record(Step::new(group, Integer::from(1), Outcome::Start, reason));
    }

    pub fn exclude(&mut self, subgroup: &PermutationGroup, index: &Integer, reason: &'static str) {
        self.record(Step::new(
            subgroup,
            index.clone(),
            Outcome::Excluded,
            reason,
        ));
    }
}
