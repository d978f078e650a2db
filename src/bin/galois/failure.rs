//! Exit statuses, and the failures that end a command as a whole.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Answered = 0,
    Refused = 1,
    Usage = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The reader of our output has gone, as after `| head`. That is no fault.
    #[error("the output was closed")]
    ClosedPipe,
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Io(String),
}

impl Failure {
    pub fn writing(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Io(format!("cannot write the results: {error}")),
        }
    }

    pub fn opening(path: &Path, error: &io::Error) -> Self {
        Self::Usage(format!("cannot open {}: {error}", path.display()))
    }

    pub fn reading(error: io::Error) -> Self {
        Self::Io(format!("cannot read the input: {error}"))
    }

    pub fn report(self) -> Status {
        let status = match self {
            Self::ClosedPipe => return Status::Answered,
            Self::Usage(_) => Status::Usage,
            Self::Io(_) => Status::Refused,
        };
        complain(&format!("error: {self}"));
        status
    }
}

/// Writes a line to standard error. If even that fails, nobody is left to tell.
pub fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}
