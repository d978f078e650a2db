use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_galois");

/// A polynomial that FLINT takes far longer to factor than any test waits.
pub const ENDLESS: &str = "(x^9000 + x + 1)^2 * (x^11000 - 3*x^7 + 2)";

pub fn galois(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut command = Command::new(BINARY);
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    std::thread::spawn(move || stdin.write_all(&input));
    child.wait_with_output().unwrap()
}

/// Runs a line of bash in this directory, with the command on the PATH.
pub fn shell(directory: &Path, line: &str) -> Output {
    let bin = Path::new(BINARY).parent().unwrap().display();
    let mut command = Command::new("bash");
    command.env("PATH", format!("{bin}:{}", std::env::var("PATH").unwrap()));
    command
        .env("PARALLEL_HOME", directory)
        .current_dir(directory)
        .stdin(Stdio::null());
    command.args(["-c", line]).output().unwrap()
}

pub fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

/// The records, without the one key that varies from run to run.
pub fn records(bytes: &[u8]) -> Vec<Value> {
    let record = |line| {
        let mut record: Value = serde_json::from_str(line).unwrap();
        record.as_object_mut().unwrap().shift_remove("seconds");
        record
    };
    text(bytes).lines().map(record).collect()
}

/// One key of each record, as text; the kind of error where the key is missing.
pub fn column(bytes: &[u8], key: &str) -> Vec<String> {
    let cell = |record: &Value| {
        record
            .get(key)
            .unwrap_or(&record["kind"])
            .to_string()
            .replace('"', "")
    };
    records(bytes).iter().map(cell).collect()
}

pub fn empty_directory(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("command-runs")
        .join(name);
    let _ = std::fs::remove_dir_all(&directory);
    std::fs::create_dir_all(&directory).unwrap();
    directory
}
