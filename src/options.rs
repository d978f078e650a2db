//! The caller's choices.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use galois_fields::Control;
use galois_groups::Stop;

use crate::Step;

/// How the group is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Stauduhar's descent, with the roots at a finite place. It works over every field.
    #[default]
    Descent,
    /// The same descent with certified complex roots. Over Q only.
    Complex,
    /// The factors of exact absolute resolvents, which give the group only up to conjugacy. It
    /// decides irreducible polynomials up to degree 8, many up to degree 11, and reducible ones up
    /// to degree 7.
    Resolvents,
}

type Progress = Arc<dyn Fn(&Step) + Send + Sync>;

/// Settings for [`galois_group_with`](crate::galois_group_with).
///
/// ```
/// use galois_engine::{Field, Options, galois_group_with};
/// use std::time::Duration;
///
/// let f = Field::rationals().parse("x^5 - 2")?;
/// let options = Options::new().seed(7).timeout(Duration::from_secs(60));
/// assert_eq!(*galois_group_with(&f, &options)?.group().order(), 20);
/// # Ok::<(), galois_engine::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) geometric: bool,
    pub(crate) conditional: bool,
    pub(crate) separable_part: bool,
    pub(crate) place: Option<usize>,
    pub(crate) progress: Option<Progress>,
    seed: u64,
    deadline: Option<Instant>,
    timeout: Option<Duration>,
    cancelled: Option<Arc<AtomicBool>>,
}

impl Options {
    /// The defaults: a proven descent with seed 0 and no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// The seed may change the time, the order of the roots and the generators, never the group.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Work that is still running at this instant ends with [`Error::Timeout`](crate::Error).
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// A time limit for each call that uses these options.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Setting this flag, from any thread, ends the work with [`Error::Cancelled`](crate::Error).
    pub fn cancel_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancelled = Some(flag);
        self
    }

    /// Also computes the group over the algebraic closure of the constants.
    pub fn geometric(mut self, geometric: bool) -> Self {
        self.geometric = geometric;
        self
    }

    /// Skips costly proofs of steps of large index. The answer is then marked as not proven.
    pub fn conditional(mut self, conditional: bool) -> Self {
        self.conditional = conditional;
        self
    }

    /// Replaces each inseparable factor g(x^(p^e)) by the separable g, instead of refusing it.
    pub fn separable_part(mut self, separable_part: bool) -> Self {
        self.separable_part = separable_part;
        self
    }

    /// Computes the roots at the good prime with this number, counted from 0 in the order in which
    /// primes are tried, rather than at the one that the cost model prefers.
    pub fn place(mut self, number: usize) -> Self {
        self.place = Some(number);
        self
    }

    /// Calls `progress` with each step as it is decided.
    pub fn progress(mut self, progress: impl Fn(&Step) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(progress));
        self
    }

    /// Starts the clock: what the fields and the groups consult during one call.
    pub(crate) fn start(&self) -> (Control, Stop) {
        let limit = self.timeout.and_then(|t| Instant::now().checked_add(t));
        let deadline = limit.into_iter().chain(self.deadline).min();
        (
            Control::new(self.seed, deadline, self.cancelled.clone()),
            Stop::new(deadline, self.cancelled.clone()),
        )
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("seed", &self.seed)
            .field("geometric", &self.geometric)
            .field("conditional", &self.conditional)
            .finish_non_exhaustive()
    }
}
