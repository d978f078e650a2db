//! Deals rows to worker processes, and replaces a worker that dies.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use galois_engine::Error;

use super::Row;
use super::worker::OVERRAN;
use crate::arguments::Settings;
use crate::failure::Failure;
use crate::json;

/// Quick rows travel in chunks of about this much work, which pays for the round trip.
const CHUNK_TIME: Duration = Duration::from_millis(10);
const CHUNK_ROWS: usize = 256;

/// A chunk of several rows fits in a pipe, so a worker never waits for us while we wait for it.
pub const CHUNK_BYTES: usize = 16_000;

/// How far the other workers may run ahead of a slow row, in chunks.
const LEAD: usize = 400;

/// How every record starts.
const OPENING: &str = r#"{"line":"#;

/// The records of one chunk, in order, some at a time.
pub type Records = Receiver<Result<Vec<String>, Failure>>;

/// Rows for one worker, and where their records go.
type Chunk = (Vec<Row>, Sender<Result<Vec<String>, Failure>>);

/// The rows still to do, and the chunks in the order in which they were dealt.
struct Queue {
    rows: Receiver<io::Result<Row>>,
    /// One for every [`CHUNK_ROWS`] rows read. They hold the reader back without waking it for each.
    tickets: Receiver<()>,
    dealt: usize,
    /// A row that did not fit in the last chunk.
    held: Option<io::Result<Row>>,
    chunks: SyncSender<Records>,
}

/// Starts the work. The chunks arrive in input order.
pub fn start(
    rows: impl Iterator<Item = io::Result<Row>> + Send + 'static,
    jobs: usize,
    settings: &Settings,
) -> Receiver<Records> {
    let ((row_sender, row_receiver), (tickets, redeemed)) = (channel(), sync_channel(4));
    std::thread::spawn(move || {
        for (count, row) in rows.enumerate() {
            let last = row.is_err();
            let closed = count % CHUNK_ROWS == 0 && tickets.send(()).is_err();
            if closed || row_sender.send(row).is_err() || last {
                break;
            }
        }
    });
    let (chunks, ordered) = sync_channel(LEAD);
    let queue = Arc::new(Mutex::new(Queue {
        rows: row_receiver,
        tickets: redeemed,
        dealt: 0,
        held: None,
        chunks,
    }));
    // More jobs than chunks in flight could never be busy.
    for _ in 0..jobs.min(LEAD) {
        let (queue, flags) = (queue.clone(), settings.flags());
        std::thread::spawn(move || supervise(&queue, &flags));
    }
    ordered
}

impl Queue {
    /// Waits for one row, and adds those that are ready.
    fn deal(&mut self, size: usize) -> Option<Chunk> {
        let first = self.held.take().or_else(|| self.rows.recv().ok())?;
        let (sender, records) = channel();
        self.chunks.send(records).ok()?;
        let mut chunk = match first {
            Ok(row) => vec![row],
            Err(error) => return sender.send(Err(Failure::reading(error))).ok().and(None),
        };
        let length = |row: &Row| row.field.len() + row.polynomial.len() + 24;
        let mut bytes = length(&chunk[0]);
        while chunk.len() < size && self.held.is_none() {
            match self.rows.try_recv() {
                Ok(Ok(row)) if bytes + length(&row) <= CHUNK_BYTES => {
                    bytes += length(&row);
                    chunk.push(row);
                }
                Ok(other) => self.held = Some(other),
                Err(_) => break,
            }
        }
        self.dealt += chunk.len();
        if self.dealt >= CHUNK_ROWS {
            self.dealt -= CHUNK_ROWS;
            self.tickets.recv().ok();
        }
        Some((chunk, sender))
    }
}

fn supervise(queue: &Mutex<Queue>, flags: &[String]) {
    let mut worker = None;
    let mut size = 1;
    loop {
        let dealt = queue
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .deal(size);
        let Some((chunk, records)) = dealt else {
            return;
        };
        let start = Instant::now();
        let emit = |some| drop(records.send(Ok(some)));
        if let Err(error) = answer(&chunk, &mut worker, flags, emit) {
            drop(records.send(Err(Failure::Io(format!(
                "cannot start a worker process: {error}"
            )))));
            return;
        }
        let fitting = CHUNK_TIME.div_duration_f64(start.elapsed()) * chunk.len() as f64;
        size = (fitting as usize).clamp(1, CHUNK_ROWS.min(2 * size));
    }
}

/// Emits exactly one record for each row.
fn answer(
    mut rows: &[Row],
    slot: &mut Option<Worker>,
    flags: &[String],
    emit: impl Fn(Vec<String>),
) -> io::Result<()> {
    let mut together = rows.len();
    while !rows.is_empty() {
        let mut worker = slot.take().map_or_else(|| Worker::spawn(flags), Ok)?;
        let mut awaited = together.min(rows.len());
        worker.send(&rows[..awaited]);
        while let Some(records) = (awaited > 0).then(|| worker.receive(awaited)).flatten() {
            (rows, awaited) = (&rows[records.len()..], awaited - records.len());
            emit(records);
        }
        if awaited == 0 {
            *slot = Some(worker);
            continue;
        }
        match worker.cause_of_death() {
            // A crash takes the last records with it, so the rows go singly to find its cause.
            Error::Internal(_) if awaited > 1 => together = 1,
            cause => {
                emit(vec![json::record(rows[0].line, json::refusal(&cause))]);
                (rows, together) = (&rows[1..], rows.len());
            }
        }
    }
    Ok(())
}

struct Worker {
    child: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Worker {
    fn spawn(flags: &[String]) -> io::Result<Self> {
        let mut command = Command::new(std::env::current_exe()?);
        command
            .arg("worker")
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        // The jobs are the parallelism.
        command.env("RAYON_NUM_THREADS", "1");
        // Ctrl-C must end the batch, not look like a row that killed its worker.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (input, output) = pipes.ok_or_else(|| io::Error::other("it has no pipes"))?;
        let output = BufReader::with_capacity(1 << 16, output);
        Ok(Self {
            child,
            input,
            output,
        })
    }

    /// A failure to write shows as a missing record.
    fn send(&mut self, rows: &[Row]) {
        let mut text = Vec::with_capacity(CHUNK_BYTES);
        for row in rows {
            let field = row.field.replace(['\t', '\n', '\r'], " ");
            let _ = writeln!(text, "{}\t{field}\t{}", row.line, row.polynomial);
        }
        let _ = self.input.write_all(&text);
    }

    /// Waits for one record, and adds those that came with it, up to `most` in all.
    fn receive(&mut self, most: usize) -> Option<Vec<String>> {
        let mut records = vec![self.record()?];
        while records.len() < most
            && !self.output.buffer().is_empty()
            && let Some(record) = self.record()
        {
            records.push(record);
        }
        Some(records)
    }

    /// The next whole record. A library's last words before it aborts are no record.
    fn record(&mut self) -> Option<String> {
        loop {
            let mut record = String::new();
            self.output.read_line(&mut record).ok()?;
            if record.pop()? != '\n' {
                return None;
            }
            if let Some(start) = record.find(OPENING) {
                record.drain(..start);
                return Some(record);
            }
        }
    }

    fn cause_of_death(mut self) -> Error {
        // It has closed its output, so it is ending or past saving.
        let _ = self.child.kill();
        match self.child.wait() {
            Ok(status) if status.code() == Some(OVERRAN) => Error::Timeout,
            Ok(status) => Error::Internal(format!(
                "the worker process ended ({status}), perhaps for lack of memory"
            )),
            Err(error) => Error::Internal(format!("the worker process was lost: {error}")),
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
