use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::support::{BINARY, ENDLESS, column, empty_directory, galois, records, shell, text};

#[test]
fn a_row_that_overruns_costs_only_that_row() {
    let output = galois(
        &["batch", "--timeout", "1", "--jobs", "1", "-"],
        format!("x^2+1\n{ENDLESS}\nx^3-2\n"),
    );
    assert_eq!(column(&output.stdout, "order"), ["2", "timeout", "6"]);
    let output = galois(&["group", "--json", "--timeout", "0.2", ENDLESS], "");
    assert_eq!(
        (column(&output.stdout, "order"), output.status.code()),
        (vec!["timeout".into()], Some(1))
    );
}

/// The kernel kills a worker that passes its limit of processor time.
#[test]
fn a_row_that_kills_its_worker_costs_only_that_row() {
    let line = format!(
        "ulimit -c 0 -t 1; printf 'x^2+1\\n{ENDLESS}\\nx^3-2\\n' | galois batch --jobs 1 -"
    );
    let output = shell(&empty_directory("crash"), &line);
    assert_eq!(column(&output.stdout, "order"), ["2", "internal", "6"]);
}

/// Quick rows travel and return in chunks, so the fatal row has answered neighbours that are unsent.
#[test]
fn a_fatal_row_among_quick_ones_is_the_only_one_refused() {
    let directory = empty_directory("chunks");
    let (before, after) = ("x^2+1\n".repeat(1500), "x^3-2\n".repeat(50));
    std::fs::write(
        directory.join("rows"),
        format!("{before}{ENDLESS}\n{after}"),
    )
    .unwrap();
    for (line, kind) in [
        ("galois batch --jobs 2 --timeout 1 rows", "timeout"),
        ("ulimit -c 0 -t 1; galois batch --jobs 1 rows", "internal"),
    ] {
        let expected = [vec!["2"; 1500], vec![kind], vec!["6"; 50]].concat();
        assert_eq!(column(&shell(&directory, line).stdout, "order"), expected);
    }
}

#[test]
fn a_slow_row_does_not_hold_back_the_results_before_it() {
    let directory = empty_directory("slow");
    let rows = format!("{}{ENDLESS}\n", "x^2+1\n".repeat(40));
    std::fs::write(directory.join("rows"), rows).unwrap();
    let mut command = Command::new(BINARY);
    command.current_dir(&directory).stdout(Stdio::piped());
    let mut child = command
        .args(["batch", "--jobs", "1", "rows"])
        .spawn()
        .unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let answered: Vec<_> = lines.take(40).map(Result::unwrap).collect();
    assert!(child.try_wait().unwrap().is_none());
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(column(answered.join("\n").as_bytes(), "order"), ["2"; 40]);
}

#[test]
fn each_result_is_flushed_before_the_next_row_arrives() {
    let mut command = Command::new(BINARY);
    let mut child = command
        .args(["batch", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) = (
        child.stdin.take().unwrap(),
        BufReader::new(child.stdout.take().unwrap()),
    );
    for (row, order) in [("x^2+1", "2"), ("x^3-2", "6")] {
        writeln!(input, "{row}").unwrap();
        let mut record = String::new();
        output.read_line(&mut record).unwrap();
        assert_eq!(column(record.as_bytes(), "order"), [order]);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn resuming_after_a_cut_at_any_point_loses_and_repeats_nothing() {
    let directory = empty_directory("resume");
    std::fs::write(
        directory.join("rows"),
        "x^2+1\n\n0\nx^3-2\n# comment\nx^4-2\n",
    )
    .unwrap();
    let whole = shell(&directory, "galois batch rows").stdout;
    let ends = whole
        .iter()
        .enumerate()
        .filter(|(_, byte)| **byte == b'\n')
        .map(|(i, _)| i);
    let forms = [
        "--resume out rows",
        "rows --resume --output out",
        "--output out --resume rows",
    ];
    for (cut, form) in ends
        .flat_map(|end| [end - 9, end, end + 1])
        .chain([0, 3])
        .zip(forms.iter().cycle())
    {
        std::fs::write(directory.join("out"), &whole[..cut]).unwrap();
        assert_eq!(
            shell(&directory, &format!("galois batch {form}"))
                .status
                .code(),
            Some(1)
        );
        assert_eq!(
            records(&std::fs::read(directory.join("out")).unwrap()),
            records(&whole),
            "cut at {cut}"
        );
    }
}

#[test]
fn resuming_after_a_kill() {
    let directory = empty_directory("kill");
    std::fs::write(directory.join("rows"), format!("x^2+1\n{ENDLESS}\nx^3-2\n")).unwrap();
    let line = "galois batch rows --output out & until [ -s out ]; do sleep 0.02; done; kill -9 $!; wait; \
                galois batch rows --timeout 0.5 --resume out; cat out";
    assert_eq!(
        column(&shell(&directory, line).stdout, "order"),
        ["2", "timeout", "6"]
    );
}

#[test]
fn files_that_are_not_these_results_stay_untouched() {
    let directory = empty_directory("foreign");
    std::fs::write(directory.join("rows"), "x^2+1\n").unwrap();
    for content in ["my notes", "{\"line\":5,\"order\":\"2\"}\n"] {
        std::fs::write(directory.join("out"), content).unwrap();
        assert_eq!(
            shell(&directory, "galois batch rows --resume out")
                .status
                .code(),
            Some(2)
        );
        assert_eq!(
            std::fs::read_to_string(directory.join("out")).unwrap(),
            content
        );
    }
    assert_eq!(
        text(&shell(&directory, "galois batch rows --output ./rows; cat rows").stdout),
        "x^2+1\n"
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let output = shell(
        &empty_directory("pipe"),
        "yes 'x^2+1' | galois batch - | head -n 1; echo ${PIPESTATUS[1]}",
    );
    assert!(text(&output.stdout).ends_with("}\n0\n") && output.stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for line in [
        "echo x | galois batch - > /dev/full",
        "echo x | galois batch -o /dev/full -",
        "galois group x > /dev/full",
    ] {
        let output = shell(&empty_directory("full"), line);
        assert_eq!(output.status.code(), Some(1));
        assert!(text(&output.stderr).contains("cannot write"), "{line}");
    }
}
