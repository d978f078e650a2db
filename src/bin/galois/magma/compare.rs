//! Compares the log of the Magma script with the results of a batch.

use std::collections::BTreeMap;
use std::io::{BufRead, Read};
use std::path::Path;

use serde_json::Value;

use super::MARK;
use crate::batch::open;
use crate::failure::{Failure, Status};
use crate::single::print;

/// For each line that Magma answered, the order and perhaps the label.
fn read_log(path: &Path) -> Result<BTreeMap<u64, (String, Option<String>)>, Failure> {
    let mut log = String::new();
    open(path)?
        .read_to_string(&mut log)
        .map_err(Failure::reading)?;
    // Magma breaks long numbers with a backslash.
    let log = log.replace("\r\n", "\n").replace("\\\n", "");
    let answer = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [MARK, row, order, degree, number] => {
            let label = (number != "0").then(|| format!("{degree}T{number}"));
            Some((row.parse().ok()?, (order.to_owned(), label)))
        }
        _ => None,
    };
    Ok(log.lines().filter_map(answer).collect())
}

pub fn run(results: &Path, log: &Path) -> Result<Status, Failure> {
    let mut theirs = read_log(log)?;
    let (mut agree, mut differ, mut unanswered) = (0, 0, 0);
    for (number, record) in (1..).zip(open(results)?.lines()) {
        let ours: Value =
            serde_json::from_str(&record.map_err(Failure::reading)?).unwrap_or_default();
        let Some(line) = ours["line"].as_u64() else {
            let path = results.display();
            return Err(Failure::Usage(format!(
                "line {number} of {path} is no result of galois batch"
            )));
        };
        let (our_order, our_label) = (ours["order"].as_str(), ours["label"].as_str());
        match (our_order, theirs.remove(&line)) {
            (Some(our_order), Some((order, label))) => {
                let same_label = our_label.zip(label.as_deref()).is_none_or(|(a, b)| a == b);
                if our_order == order && same_label {
                    agree += 1;
                    continue;
                }
                differ += 1;
                let (our_label, label) = (
                    our_label.unwrap_or("no label"),
                    label.as_deref().unwrap_or("no label"),
                );
                print(&format!(
                    "line {line}: order {our_order}, {our_label} here; order {order}, {label} in the log"
                ))?;
            }
            (ours, _) => {
                unanswered += 1;
                let side = if ours.is_some() { "in the log" } else { "here" };
                print(&format!("line {line}: no answer {side}"))?;
            }
        }
    }
    for line in theirs.keys() {
        unanswered += 1;
        print(&format!("line {line}: no answer here"))?;
    }
    print(&format!(
        "{agree} agree, {differ} differ, {unanswered} unanswered"
    ))?;
    Ok(if differ + unanswered == 0 && agree > 0 {
        Status::Answered
    } else {
        Status::Refused
    })
}
