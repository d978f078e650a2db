//! A deadline for calls that cannot be interrupted.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use crate::{Control, FieldError};

/// Runs `job`, on a thread of its own if it `may_be_long` and the work can be stopped. A stop
/// then returns at once, and the thread finishes unobserved.
pub(crate) fn run<T: Send + 'static>(
    may_be_long: bool,
    control: &Control,
    job: impl FnOnce() -> T + Send + 'static,
) -> Result<T, FieldError> {
    control.check()?;
    if !may_be_long || !control.can_stop() {
        return Ok(job());
    }
    let failure = || FieldError::Limit("no thread could be run for a long computation".into());
    let (sender, receiver) = channel();
    let work = move || {
        // The receiver is gone if the caller has stopped waiting.
        let _ = sender.send(job());
        // SAFETY: this frees the caches of this thread, which holds no FLINT object any more.
        unsafe { flint3_sys::flint_cleanup() };
    };
    (std::thread::Builder::new().stack_size(16 << 20).spawn(work)).map_err(|_| failure())?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(20)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => control.check()?,
            Err(RecvTimeoutError::Disconnected) => return Err(failure()),
        }
    }
}
