//! Seed, deadline and cancellation for long computations.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::FieldError;

/// What a long computation consults: its source of randomness, and whether to stop.
///
/// FLINT cannot be interrupted. So when there is a deadline or a flag, large factorisations,
/// greatest common divisors and resultants over Q and `Q(t1, ..., tm)` run on a thread of their own.
/// On a stop the call returns within about 20 ms, but **that thread runs on**, and holds a core and
/// its memory until FLINT is done or the process ends. Work that must leave nothing behind belongs
/// in a process of its own.
///
/// ```
/// use galois_fields::Control;
/// use std::time::Instant;
///
/// assert!(Control::default().check().is_ok());
/// assert!(Control::new(0, Some(Instant::now()), None).check().is_err());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Control {
    seed: u64,
    deadline: Option<Instant>,
    cancelled: Option<Arc<AtomicBool>>,
}

impl Control {
    /// Work stops at `deadline`, or as soon as `cancelled` is set.
    pub fn new(seed: u64, deadline: Option<Instant>, cancelled: Option<Arc<AtomicBool>>) -> Self {
        Self {
            seed,
            deadline,
            cancelled,
        }
    }

    /// Fails once the work should stop.
    pub fn check(&self) -> Result<(), FieldError> {
        if (self.cancelled.as_ref()).is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(FieldError::Cancelled);
        }
        if self.deadline.is_some_and(|end| Instant::now() >= end) {
            return Err(FieldError::Timeout);
        }
        Ok(())
    }

    /// Whether [`Control::check`] can ever fail.
    pub(crate) fn can_stop(&self) -> bool {
        self.deadline.is_some() || self.cancelled.is_some()
    }

    /// A generator that depends on the seed and on `stream` alone, never on earlier calls.
    #[doc(hidden)]
    pub fn rng(&self, stream: u64) -> Xoshiro256PlusPlus {
        Xoshiro256PlusPlus::seed_from_u64(self.seed ^ stream.wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }
}
