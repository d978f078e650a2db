//! Deadlines and cancellation.

use crate::GroupError;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Tells a long search when to give up.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    deadline: Option<Instant>,
    cancelled: Option<Arc<AtomicBool>>,
}

impl Stop {
    /// Lets every search run to its end.
    pub fn never() -> Self {
        Self::default()
    }

    /// Stops at the deadline, or once the flag is set.
    pub fn new(deadline: Option<Instant>, cancelled: Option<Arc<AtomicBool>>) -> Self {
        Self {
            deadline,
            cancelled,
        }
    }

    /// Fails with [`GroupError::Cancelled`] or [`GroupError::Timeout`] if it is time to stop.
    pub fn check(&self) -> Result<(), GroupError> {
        if self
            .cancelled
            .as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(GroupError::Cancelled);
        }
        if self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            return Err(GroupError::Timeout);
        }
        Ok(())
    }
}
