//! A worker process: reads `line<TAB>field<TAB>polynomial`, and writes one record for each row.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader};
use std::sync::{Arc, Mutex, PoisonError};

use galois_engine::{Error, Field, Result, galois_group_with};

use super::pool::CHUNK_BYTES;
use crate::arguments::Settings;
use crate::failure::{Failure, Status};
use crate::json::{self, Object};
use crate::single::{Clock, guarded, print};
use crate::watchdog::Watchdog;

/// The exit status of a worker that overran the time limit of its current row.
pub const OVERRAN: i32 = 3;

/// Fields are kept from row to row, up to this many.
const KEPT_FIELDS: usize = 64;

/// Records that wait for one write. Waking the batch for each would cost more than a quick row.
#[derive(Clone, Default)]
struct Pending(Arc<Mutex<String>>);

impl Pending {
    fn push(&self, record: &str) {
        let mut text = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        text.push_str(record);
        text.push('\n');
    }

    fn flush(&self) -> Result<(), Failure> {
        let mut text = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let written = text.strip_suffix('\n').map_or(Ok(()), print);
        text.clear();
        written
    }

    /// The status of a worker that gives up its row. The batch then knows which row that is.
    fn give_up(&self) -> i32 {
        self.flush().map_or(1, |()| OVERRAN)
    }
}

pub fn work(settings: &Settings) -> Result<Status, Failure> {
    // A panic is reported in its row's record.
    std::panic::set_hook(Box::new(|_| {}));
    let parent = parent_process();
    let pending = Pending::default();
    let (polled, last) = (pending.clone(), pending.clone());
    // The watchdog's polls also keep a slow row from holding back those before it.
    let abandoned = move || polled.flush().is_err() || parent_process() != parent;
    let watchdog = Watchdog::start(abandoned, move || last.give_up());
    let mut input = BufReader::with_capacity(2 * CHUNK_BYTES, io::stdin().lock());
    let (mut fields, mut row) = (HashMap::new(), String::new());
    while input.read_line(&mut row).map_err(Failure::reading)? > 0 {
        let mut cells = row.strip_suffix('\n').unwrap_or(&row).splitn(3, '\t');
        let mut cell = || cells.next().unwrap_or_default();
        let (line, field, polynomial) = (cell().parse().unwrap_or(0), cell(), cell());
        let clock = Clock::start(settings);
        let work = || guarded(|| answer(field, polynomial, &mut fields, settings, clock));
        let body = match watchdog.watch(clock.deadline, work) {
            // A call to FLINT may still be running on its thread. A fresh worker is rid of it.
            Err(Error::Timeout) => std::process::exit(pending.give_up()),
            answer => answer.unwrap_or_else(|error| json::refusal(&error)),
        };
        pending.push(&json::record(line, body));
        if input.buffer().is_empty() {
            pending.flush()?;
        }
        row.clear();
    }
    Ok(Status::Answered)
}

fn answer(
    field: &str,
    polynomial: &str,
    fields: &mut HashMap<String, Field>,
    settings: &Settings,
    clock: Clock,
) -> Result<Object> {
    // Any name may be the variable, so a title would pass for a linear polynomial.
    if polynomial.chars().all(char::is_alphabetic) && polynomial.chars().count() > 2 {
        let message = format!("`{polynomial}` is a word, not a polynomial; put # before a title");
        return Err(Error::Invalid(message));
    }
    let control = clock.control();
    if !fields.contains_key(field) {
        if fields.len() == KEPT_FIELDS {
            fields.clear();
        }
        fields.insert(field.to_owned(), Field::from_description(field, &control)?);
    }
    let f = fields[field].parse_with(polynomial, &settings.parse_options(), &control)?;
    let galois = galois_group_with(&f, &clock.limit(settings.options()))?;
    // The name is found on first use, and belongs to the time.
    galois.name();
    let seconds = clock.seconds();
    let mut object = json::answer(&galois);
    object.insert("seconds".into(), seconds.into());
    Ok(object)
}

/// Changes when the batch is killed, and tells the worker to stop too.
fn parent_process() -> u32 {
    #[cfg(unix)]
    return std::os::unix::process::parent_id();
    #[cfg(not(unix))]
    0
}
