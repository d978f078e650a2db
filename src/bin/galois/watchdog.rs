//! Enforces the time limit where the engine cannot: inside a long call to FLINT or GMP.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The engine has this long after its deadline to stop by itself.
const GRACE: Duration = Duration::from_millis(400);

const POLL: Duration = Duration::from_millis(100);

/// Holds the deadline of the work in progress.
#[derive(Clone, Default)]
pub struct Watchdog(Arc<Mutex<Option<Instant>>>);

impl Watchdog {
    /// Polls `abandoned`, and the deadline. When either says so, the process ends with the status
    /// that `last_words` returns.
    pub fn start(
        abandoned: impl Fn() -> bool + Send + 'static,
        last_words: impl FnOnce() -> i32 + Send + 'static,
    ) -> Self {
        let watchdog = Self::default();
        let shared = watchdog.0.clone();
        std::thread::spawn(move || {
            loop {
                std::thread::sleep(POLL);
                // The lock is held to the end, so the work cannot also report a result.
                let deadline = shared.lock().unwrap_or_else(PoisonError::into_inner);
                if abandoned() || deadline.is_some_and(|end| end.elapsed() > GRACE) {
                    std::process::exit(last_words());
                }
            }
        });
        watchdog
    }

    /// Runs `work` under a deadline.
    pub fn watch<T>(&self, deadline: Option<Instant>, work: impl FnOnce() -> T) -> T {
        let set = |value| *self.0.lock().unwrap_or_else(PoisonError::into_inner) = value;
        set(deadline);
        let result = work();
        set(None);
        result
    }
}
