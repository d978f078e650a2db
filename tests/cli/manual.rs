//! Runs the commands in the manual. In a `console` block, `$ ` starts a command and the lines after
//! it are its output; `...` stands for any text, and alone on a line for any lines.

use std::path::Path;

use crate::support::{empty_directory, shell, text};

fn line_matches(pattern: &str, line: &str) -> bool {
    match pattern.split_once("...") {
        None => pattern == line,
        Some((start, rest)) => line.strip_prefix(start).is_some_and(|line| {
            (0..=line.len()).any(|skipped| {
                line.get(skipped..)
                    .is_some_and(|end| line_matches(rest, end))
            })
        }),
    }
}

fn matches(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        (["...", rest @ ..], _) => {
            (0..=lines.len()).any(|skipped| matches(rest, &lines[skipped..]))
        }
        ([pattern, patterns @ ..], [line, lines @ ..]) => {
            line_matches(pattern, line) && matches(patterns, lines)
        }
        _ => patterns.is_empty() && lines.is_empty(),
    }
}

#[test]
fn the_commands_in_the_manual_print_what_it_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let (mut commands, mut faults) = (0, String::new());
    for page in pages
        .filter(|page| page.extension().is_some_and(|e| e == "md"))
        .chain([root.join("README.md")])
    {
        let content = std::fs::read_to_string(&page).unwrap();
        let directory = empty_directory(page.file_name().unwrap().to_str().unwrap());
        for block in content.split("```console").skip(1) {
            for example in block.split("```").next().unwrap().split("\n$ ").skip(1) {
                let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                let output = shell(&directory, &format!("exec 2>&1; {command}")).stdout;
                let (expected, found): (Vec<_>, Vec<_>) =
                    (expected.lines().collect(), text(&output).lines().collect());
                if !matches(&expected, &found) {
                    faults += &format!("{}: $ {command}\n{}\n", page.display(), text(&output));
                }
                commands += 1;
            }
        }
    }
    assert!(commands > 20 && faults.is_empty(), "{faults}");
}
