//! The `galois` command.

use std::io::BufRead;
use std::time::{Duration, Instant};

use galois_engine::{Field, Method, Options, Result, galois_group_with};
use serde_json::{Value, json};

fn answer(line: &str, options: &Options) -> Result<Value> {
    let mut cells = line.split('\t');
    let field: Field = cells.next().unwrap_or_default().parse()?;
    let start = Instant::now();
    let galois = galois_group_with(&field.parse(cells.next().unwrap_or_default())?, options)?;
    let (name, seconds) = (galois.name(), start.elapsed().as_secs_f64());
    let group = galois.group();
    let generators: Vec<Vec<usize>> = (group.generators().iter()).map(|g| g.images().map(|i| i + 1).collect()).collect();
    Ok(json!({
        "degree": group.degree(), "order": group.order().to_string(), "name": name,
        "label": galois.label().map(|label| label.to_string()), "generators": generators,
        "geometric": galois.geometric().map(|g| json!({"label": g.label().map(|l| l.to_string())})),
        "proven": galois.is_proven(), "seconds": seconds,
    }))
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let flag = |name: &str| arguments.iter().position(|argument| argument == name);
    let number = |name: &str| flag(name).and_then(|i| arguments.get(i + 1)?.parse().ok());
    let start = std::sync::Mutex::new(Instant::now());
    let mut options = Options::new()
        .seed(number("--seed").unwrap_or(0))
        .timeout(Duration::from_secs(number("--timeout").unwrap_or(60)))
        .geometric(flag("--geometric").is_some());
    if flag("complex").is_some() {
        options = options.method(Method::Complex);
    }
    if flag("--explain").is_some() {
        options = options.progress(move |s| {
            let elapsed = start.lock().map(|mut start| std::mem::replace(&mut *start, Instant::now()).elapsed());
            let facts = (s.invariant(), s.precision(), s.cosets(), s.tschirnhaus_degree());
            let (degree, order) = (s.group().degree(), s.group().order());
            eprintln!("{:?} {:?} degree {degree} order {order} index {} {facts:?} {}", elapsed.ok(), s.outcome(), s.index(), s.reason());
        });
    }
    for (number, line) in std::io::stdin().lock().lines().map_while(|line| line.ok()).enumerate() {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| answer(&line, &options)));
        let mut object = match outcome {
            Ok(Ok(object)) => object,
            Ok(Err(error)) => json!({"error": error.to_string(), "kind": error.kind()}),
            Err(_) => json!({"error": "panic", "kind": "internal"}),
        };
        object["line"] = json!(number + 1);
        println!("{object}");
    }
}
