//! Goes on from the results of an interrupted run.

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use serde_json::Value;

use super::Row;
use crate::failure::{Failure, Status};

/// Consumes the rows that the file already answers, and returns the file, ready for the rest.
///
/// A last record that was cut short is dropped. Anything else that does not match the input leaves
/// the file untouched.
pub fn skip_answered(
    path: &Path,
    rows: &mut impl Iterator<Item = io::Result<Row>>,
    status: &mut Status,
) -> Result<File, Failure> {
    let opened = OpenOptions::new()
        .read(true)
        .append(true)
        .create(true)
        .open(path);
    let file = opened.map_err(|error| Failure::opening(path, &error))?;
    let refuse =
        |why: String| Failure::Usage(format!("cannot resume from {}: {why}", path.display()));
    let mut reader = BufReader::new(&file);
    let (mut record, mut kept) = (Vec::new(), 0);
    for number in 1.. {
        record.clear();
        reader
            .read_until(b'\n', &mut record)
            .map_err(Failure::reading)?;
        let start = br#"{"line":"#;
        if !record.ends_with(b"\n") && record.iter().zip(start).all(|(a, b)| a == b) {
            break;
        }
        let parsed: Value = serde_json::from_slice(&record).unwrap_or_default();
        let Some(line) = parsed["line"].as_u64() else {
            return Err(refuse(format!(
                "its line {number} is no result of galois batch"
            )));
        };
        let row = rows.next().transpose().map_err(Failure::reading)?;
        if row.is_none_or(|row| row.line as u64 != line) {
            let why = format!(
                "its result {number} is for line {line}, so it belongs to another input or --shard"
            );
            return Err(refuse(why));
        }
        if parsed.get("error").is_some() {
            *status = Status::Refused;
        }
        kept += record.len() as u64;
    }
    file.set_len(kept).map_err(Failure::writing)?;
    Ok(file)
}
