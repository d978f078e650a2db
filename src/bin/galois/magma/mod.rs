//! The `magma` commands: a batch as a Magma script, and its log against our results.

mod compare;
mod script;

use crate::arguments::Magma;
use crate::failure::{Failure, Status};

/// Starts each line that the script prints.
const MARK: &str = "galois-result";

pub fn run(command: &Magma) -> Result<Status, Failure> {
    match command {
        Magma::Script { file, field } => script::write(file, field),
        Magma::Compare { results, log } => compare::run(results, log),
    }
}
