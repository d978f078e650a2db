//! What all commands on one polynomial share: input, time limit, progress, output and refusals.

use std::io::{self, IsTerminal, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use galois_engine::{Control, Error, Field, Options, ParseLimits, Polynomial, Result};
use indicatif::{ProgressBar, ProgressStyle};

use crate::arguments::{Input, Settings};
use crate::batch::decoded;
use crate::failure::{Failure, Status, complain};
use crate::json::{self, Object};
use crate::watchdog::Watchdog;

/// Work shorter than this shows no progress.
const QUIET: Duration = Duration::from_secs(1);

/// The result of a command, in the form that was asked for.
pub enum Report {
    Json(Object),
    Text(String),
}

/// The clock of one polynomial.
#[derive(Clone, Copy)]
pub struct Clock {
    start: Instant,
    pub deadline: Option<Instant>,
}

impl Clock {
    pub fn start(settings: &Settings) -> Self {
        let start = Instant::now();
        let deadline = settings
            .timeout
            .and_then(|timeout| start.checked_add(timeout));
        Self { start, deadline }
    }

    pub fn control(self) -> Control {
        Control::new(0, self.deadline, None)
    }

    pub fn limit(self, options: Options) -> Options {
        self.deadline.into_iter().fold(options, Options::deadline)
    }

    pub fn seconds(self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }
}

/// Turns a panic into a refusal, so that it costs one answer and no more.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text
            .or_else(|| panic.downcast_ref().copied())
            .unwrap_or("a panic");
        Err(Error::Internal(text.to_owned()))
    })
}

/// Reads the polynomial, gives it to `work`, and prints the report or the refusal.
pub fn run(
    input: &Input,
    work: impl FnOnce(&Polynomial, &Options) -> Result<Report>,
) -> Result<Status, Failure> {
    let mut text = input.polynomial.clone();
    if text == "-" {
        text.clear();
        let mut reader = decoded(io::stdin())
            .map_err(Failure::reading)?
            .take(ParseLimits::LENGTH as u64 + 1);
        reader.read_to_string(&mut text).map_err(Failure::reading)?;
    }
    let (settings, as_json) = (&input.settings, input.json);
    let clock = Clock::start(settings);
    let progress = Progress::start();
    let options = progress.follow(clock.limit(settings.options()));
    let watchdog = clock.deadline.map(|_| {
        let progress = progress.clone();
        let last_words = move || {
            progress.finish();
            refuse(&Error::Timeout, "", as_json).unwrap_or_else(Failure::report) as i32
        };
        Watchdog::start(|| false, last_words)
    });
    let mut source = settings.field.as_str();
    let compute = || {
        let field = Field::from_description(source, &clock.control())?;
        source = &text;
        work(
            &field.parse_with(source, &settings.parse_options(), &clock.control())?,
            &options,
        )
    };
    let report = watchdog
        .unwrap_or_default()
        .watch(clock.deadline, || guarded(compute));
    progress.finish();
    match report {
        Ok(Report::Text(text)) => print(text.trim_end())?,
        Ok(Report::Json(mut object)) => {
            object.insert("seconds".into(), clock.seconds().into());
            print(&json::record(1, object))?;
        }
        Err(error) => return refuse(&error, source, as_json),
    }
    Ok(Status::Answered)
}

pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    writeln!(out, "{text}")
        .and_then(|()| out.flush())
        .map_err(Failure::writing)
}

pub fn refuse(error: &Error, source: &str, as_json: bool) -> Result<Status, Failure> {
    if as_json {
        print(&json::record(1, json::refusal(error)))?;
        return Ok(Status::Refused);
    }
    complain(&format!("error: {error}"));
    match error {
        Error::Syntax { position, .. } => complain(&point_at(source, *position)),
        Error::Inseparable { .. } => {
            complain("  --separable-part gives the group of its separable part")
        }
        _ => {}
    }
    Ok(Status::Refused)
}

/// The text around a position, with a caret under it.
fn point_at(source: &str, position: usize) -> String {
    const MARGIN: usize = 40;
    let before = position.saturating_sub(1);
    let skipped = before.saturating_sub(MARGIN);
    let visible = source.chars().skip(skipped).take(2 * MARGIN);
    let visible: String = visible
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    format!("  {visible}\n  {:>1$}", '^', before - skipped + 1)
}

/// A spinner on standard error, if that is a terminal and the work takes a while.
#[derive(Clone)]
struct Progress(Option<ProgressBar>);

impl Progress {
    fn start() -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
        let bar = ProgressBar::hidden()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        reveal_later(&bar);
        Self(Some(bar.with_message("finding the factors and the roots")))
    }

    fn follow(&self, options: Options) -> Options {
        let Some(bar) = self.0.clone() else {
            return options;
        };
        options.progress(move |step| {
            let (outcome, order) = (json::outcome(step.outcome()), step.group().order());
            bar.set_message(format!("{outcome}: a group of order {order}"));
        })
    }

    fn finish(&self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

/// Shows a hidden bar once the work has proved long.
pub fn reveal_later(bar: &ProgressBar) {
    let bar = bar.clone();
    std::thread::spawn(move || {
        std::thread::sleep(QUIET);
        if !bar.is_finished() {
            bar.set_draw_target(indicatif::ProgressDrawTarget::stderr());
            bar.enable_steady_tick(Duration::from_millis(200));
        }
    });
}
