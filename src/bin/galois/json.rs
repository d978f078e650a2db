//! Answers and refusals as JSON objects.

use galois_engine::{
    Error, FactorGroup, GaloisGroup, Outcome, PermutationGroup, Step, TransitiveLabel,
};
use serde_json::{Map, Value, json};

pub type Object = Map<String, Value>;

/// The entries of a JSON object literal.
pub fn entries(value: Value) -> Object {
    match value {
        Value::Object(object) => object,
        _ => Object::new(),
    }
}

/// Points are numbered from 1 outside the library.
pub fn points(points: impl IntoIterator<Item = usize>) -> Vec<usize> {
    points.into_iter().map(|point| point + 1).collect()
}

pub fn partition(parts: &[Vec<usize>]) -> Vec<Vec<usize>> {
    parts
        .iter()
        .map(|part| points(part.iter().copied()))
        .collect()
}

fn add_group(
    object: &mut Object,
    group: &PermutationGroup,
    label: Option<TransitiveLabel>,
    name: Option<&str>,
) {
    let generators = group.generators().iter().map(|g| points(g.images()));
    object.insert("order".into(), group.order().to_string().into());
    object.insert("label".into(), label.map(|label| label.to_string()).into());
    object.insert("name".into(), name.into());
    object.insert("generators".into(), generators.collect());
}

fn factor(factor: &FactorGroup) -> Value {
    let mut object = entries(json!({
        "polynomial": factor.polynomial().to_string(),
        "multiplicity": factor.multiplicity(),
        "points": points(factor.points()),
    }));
    add_group(&mut object, factor.group(), factor.label(), factor.name());
    object.into()
}

pub fn outcome(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Start => "start",
        Outcome::Taken => "taken",
        Outcome::Excluded => "excluded",
        Outcome::RuledOut => "ruled out",
        _ => "assumed",
    }
}

pub fn step(step: &Step) -> Value {
    json!({
        "degree": step.group().degree(),
        "order": step.group().order().to_string(),
        "label": step.label().map(|label| label.to_string()),
        "index": step.index().to_string(),
        "cosets": step.cosets(),
        "invariant": step.invariant(),
        "tschirnhaus_degree": step.tschirnhaus_degree(),
        "precision": step.precision(),
        "seconds": step.elapsed().as_secs_f64(),
        "outcome": outcome(step.outcome()),
        "reason": step.reason(),
    })
}

pub fn answer(galois: &GaloisGroup) -> Object {
    let mut object = Object::with_capacity(12);
    object.insert("degree".into(), galois.group().degree().into());
    add_group(&mut object, galois.group(), galois.label(), galois.name());
    let mut orbits = galois.group().orbits();
    orbits.iter_mut().for_each(|orbit| orbit.sort_unstable());
    object.insert("orbits".into(), partition(&orbits).into());
    if orbits.len() > 1 {
        object.insert(
            "factors".into(),
            galois.factors().iter().map(factor).collect(),
        );
    }
    if let Some(geometric) = galois.geometric() {
        let mut part = Object::new();
        add_group(
            &mut part,
            geometric.group(),
            geometric.label(),
            geometric.name(),
        );
        let degree = geometric.constant_field_degree().to_string();
        part.insert("constant_field_degree".into(), degree.into());
        object.insert("geometric".into(), part.into());
    }
    if !galois.is_on_roots() {
        object.insert("up_to_conjugacy".into(), true.into());
        if let Some(label) = galois.reducible_label() {
            object.insert("reducible_label".into(), label.to_string().into());
            object.insert("structure".into(), label.structure.into());
        }
    }
    object.insert("proven".into(), galois.is_proven().into());
    if !galois.is_proven() {
        object.insert("open_steps".into(), galois.open_steps().map(step).collect());
    }
    object
}

pub fn refusal(error: &Error) -> Object {
    let mut object = entries(json!({ "error": error.to_string(), "kind": error.kind() }));
    if let Error::Syntax { position, .. } = error {
        object.insert("position".into(), (*position).into());
    }
    if let Error::Undecided { candidates, .. } = error {
        let labels = candidates.iter().map(ToString::to_string);
        object.insert("candidates".into(), labels.collect());
    }
    object
}

/// The record of one input line.
pub fn record(line: usize, mut body: Object) -> String {
    body.shift_insert(0, "line".into(), line.into());
    serde_json::to_string(&body).expect("the keys are strings")
}

/// Whether a record is a refusal, which has its error right after its line number.
pub fn is_refusal(record: &str) -> bool {
    record
        .split_once(',')
        .is_some_and(|(_, rest)| rest.starts_with("\"error\":"))
}
