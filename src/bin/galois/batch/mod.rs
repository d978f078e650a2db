//! The `batch` command.
//!
//! Rows are answered by worker processes, so a row that crashes, exhausts the memory or overruns
//! its time inside FLINT costs that one row. Queues are bounded, so memory stays flat.

mod pool;
mod resume;
mod rows;
mod text;
mod worker;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError};

use indicatif::{ProgressBar, ProgressStyle};

pub use rows::{Row, Rows};
pub use text::{decoded, open};
pub use worker::work;

use crate::arguments::Batch;
use crate::failure::{Failure, Status};
use crate::json;
use crate::single::reveal_later;

/// The input, the output, and whether to resume. A bare `--resume` may have taken the input's name.
fn files(command: &mut Batch) -> Result<(PathBuf, Option<PathBuf>, bool), Failure> {
    let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
    let (input, output, resume) = match (
        command.file.take(),
        command.output.take(),
        command.resume.take(),
    ) {
        (Some(input), output, None) => (input, output, false),
        (Some(input), Some(output), Some(None))
        | (Some(input), None, Some(Some(output)))
        | (None, Some(output), Some(Some(input))) => (input, Some(output), true),
        (Some(input), Some(output), Some(Some(same))) if same == output => {
            (input, Some(output), true)
        }
        (Some(_), Some(_), _) => return usage("--resume and --output name different files"),
        _ => return usage("to resume, name both files: galois batch --resume RESULTS INPUT"),
    };
    let real = |path: &Path| path.canonicalize().ok();
    if real(&input).is_some() && real(&input) == output.as_deref().and_then(real) {
        return usage("the results would overwrite the input");
    }
    Ok((input, output, resume))
}

pub fn run(mut command: Batch) -> Result<Status, Failure> {
    let (input, output, resume) = files(&mut command)?;
    let (shard, shards) = command.shard;
    let rows = Rows::new(open(&input)?, &command.settings.field).enumerate();
    let mut rows = rows
        .filter(move |(i, row)| i % shards == shard - 1 || row.is_err())
        .map(|(_, row)| row);
    let mut status = Status::Answered;
    let sink: Box<dyn Write> = match &output {
        None => Box::new(io::stdout().lock()),
        Some(path) if resume => Box::new(resume::skip_answered(path, &mut rows, &mut status)?),
        Some(path) => Box::new(File::create(path).map_err(|error| Failure::opening(path, &error))?),
    };
    // Results that scroll by on the terminal are progress enough.
    let watched = io::stderr().is_terminal() && (output.is_some() || !io::stdout().is_terminal());
    let progress = watched.then(progress_bar);

    let mut sink = BufWriter::with_capacity(1 << 16, sink);
    let jobs = command
        .jobs
        .or_else(|| std::thread::available_parallelism().ok());
    let chunks = pool::start(rows, jobs.map_or(1, usize::from), &command.settings);
    let mut drain = || {
        while let Some(chunk) = next(&chunks, &mut sink)? {
            while let Some(records) = next(&chunk, &mut sink)? {
                for record in records? {
                    if json::is_refusal(&record) {
                        status = Status::Refused;
                    }
                    writeln!(sink, "{record}").map_err(Failure::writing)?;
                    progress.iter().for_each(|bar| bar.inc(1));
                }
            }
        }
        sink.flush().map_err(Failure::writing)
    };
    let drained = drain();
    progress.iter().for_each(ProgressBar::finish_and_clear);
    drained.map(|()| status)
}

/// The next item. All that is finished is flushed before any wait.
fn next<T>(queue: &Receiver<T>, sink: &mut impl Write) -> Result<Option<T>, Failure> {
    match queue.try_recv() {
        Ok(item) => Ok(Some(item)),
        Err(TryRecvError::Disconnected) => Ok(None),
        Err(TryRecvError::Empty) => {
            sink.flush().map_err(Failure::writing)?;
            Ok(queue.recv().ok())
        }
    }
}

fn progress_bar() -> ProgressBar {
    let style =
        ProgressStyle::with_template("{spinner} {elapsed} {human_pos} polynomials, {per_sec}");
    let bar = ProgressBar::hidden()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
    reveal_later(&bar);
    bar
}
