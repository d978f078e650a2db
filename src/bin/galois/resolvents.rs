//! The `resolvent` and `matrix` commands.

use galois_engine::{
    Error, Field, Options, PermutationGroup, ResolventFactor, ResolventKind, ResolventRequest,
    Result, TransitiveLabel, group_matrix, partition_matrix,
};
use galois_groups::{transitive_count, transitive_group};
use serde_json::{Value, json};

use crate::arguments::{KindName, Matrix, Resolvent};
use crate::constructions::read_group;
use crate::failure::{Failure, Status};
use crate::json::entries;
use crate::single::{self, Clock, Report};
use crate::table::{row, table};

fn kind(command: &Resolvent, field: &Field, clock: Clock) -> Result<ResolventKind> {
    let size = command.size.unwrap_or(2);
    Ok(match command.kind {
        KindName::Sums => ResolventKind::Sums(size),
        KindName::Products => ResolventKind::Products(size),
        KindName::Sequences => ResolventKind::Sequences,
        KindName::Differences => ResolventKind::Differences,
        KindName::Halves => ResolventKind::Halves,
        KindName::Compositum => {
            let text = command.with.as_deref().unwrap_or_default();
            let options = command.input.settings.parse_options();
            let other = field.parse_with(text, &options, &clock.control());
            // A syntax error would be shown in the first polynomial.
            ResolventKind::Compositum(other.map_err(|error| match error.into() {
                error @ Error::Syntax { .. } => Error::Invalid(format!("in --with: {error}")),
                error => error,
            })?)
        }
    })
}

pub fn resolvent(command: &Resolvent) -> Result<Status, Failure> {
    if command.size.is_some() && !matches!(command.kind, KindName::Sums | KindName::Products) {
        return Err(Failure::Usage("--size goes with sums and products".into()));
    }
    if command.with.is_some() && !matches!(command.kind, KindName::Compositum) {
        return Err(Failure::Usage("--with goes with --kind compositum".into()));
    }
    let clock = Clock::start(&command.input.settings);
    single::run(&command.input, |f, options| {
        let request = ResolventRequest::new(kind(command, f.field(), clock)?);
        let request = request.twisted(command.twist).separable(command.separable);
        let resolvent = request.compute(f, options)?;
        let polynomial = &resolvent.polynomial;
        let factors = command.factor.then(|| polynomial.factor(&clock.control()));
        let factors = factors.transpose()?;
        let parts = [
            ("polynomial", Some(polynomial.to_string())),
            (
                "transformation",
                resolvent.transformation.map(|t| t.to_string()),
            ),
            ("multiplier", resolvent.multiplier.map(|c| c.to_string())),
            ("quadratic", resolvent.quadratic.map(|q| q.to_string())),
        ];
        if command.input.json {
            let mut object = entries(json!({ "degree": polynomial.degree() }));
            object.extend(parts.map(|(key, text)| (key.to_owned(), text.into())));
            if let Some(factors) = factors {
                let factors = factors.iter().map(|factor| {
                    json!({
                        "degree": factor.polynomial.degree(),
                        "polynomial": factor.polynomial.to_string(),
                        "multiplicity": factor.multiplicity,
                    })
                });
                object.insert("factors".into(), factors.collect());
            }
            return Ok(Report::Json(object));
        }
        let parts = parts.into_iter();
        let mut rows: Vec<_> = (parts.filter_map(|(key, text)| Some(row(key, text?)))).collect();
        for factor in factors.iter().flatten() {
            rows.push(match factor.multiplicity {
                1 => row("factor", &factor.polynomial),
                power => row("factor", format!("({})^{power}", factor.polynomial)),
            });
        }
        Ok(Report::Text(table(&rows)))
    })
}

/// A group of degree `n`, in one of the ways that the help describes.
fn named_group(text: &str, n: usize) -> Result<PermutationGroup> {
    let text = text.trim();
    if let Some(whole) = text.strip_suffix('+') {
        return Ok(named_group(whole.trim_end_matches('+'), n)?.even_subgroup());
    }
    if let Ok(label) = text.parse::<TransitiveLabel>() {
        let group = transitive_group(label.degree, label.number).filter(|_| label.degree == n);
        return group.ok_or_else(|| Error::Invalid(format!("{text} is no group of degree {n}")));
    }
    match (text, text.strip_suffix("-set").and_then(|r| r.parse().ok())) {
        (_, Some(r)) => ResolventKind::Sums(r).testing_group(n),
        ("2-sequence", _) => ResolventKind::Sequences.testing_group(n),
        ("halves", _) => ResolventKind::Halves.testing_group(n),
        _ => read_group(text, n),
    }
}

/// Equal neighbours are written as a power.
fn with_powers(parts: &[String]) -> String {
    let runs = parts.chunk_by(|a, b| a == b).map(|run| match run.len() {
        1 => run[0].clone(),
        power => format!("{}^{power}", run[0]),
    });
    runs.collect::<Vec<_>>().join(",")
}

/// One factor in an entry of the matrix, as text and as JSON.
type Part = (String, Value);

fn describe(factor: &ResolventFactor) -> Part {
    let (degree, order) = (factor.group.degree(), factor.group.order().to_string());
    let label = factor.label.map(|label| label.to_string());
    let text = label.clone().unwrap_or(format!("{degree}[{order}]"));
    let object = json!({ "degree": degree, "order": order, "label": label });
    (text, object)
}

fn describe_all<T>(matrix: &[Vec<Vec<T>>], part: impl Fn(&T) -> Part) -> Vec<Vec<Vec<Part>>> {
    let entry = |entry: &Vec<T>| entry.iter().map(&part).collect();
    (matrix.iter().map(|row| row.iter().map(entry).collect())).collect()
}

fn matrix_text(command: &Matrix) -> Result<String> {
    let (n, mut names) = (usize::from(command.degree), command.candidate.clone());
    let options = command
        .timeout
        .into_iter()
        .fold(Options::new(), Options::timeout);
    if names.is_empty() {
        names.extend((1..=transitive_count(n).unwrap_or(0)).map(|k| format!("{n}T{k}")));
    }
    let read = |names: &[String]| -> Result<Vec<_>> {
        names.iter().map(|name| named_group(name, n)).collect()
    };
    let (candidates, testing) = (read(&names)?, read(&command.testing)?);
    let matrix = if command.groups {
        describe_all(&group_matrix(&candidates, &testing, &options)?, describe)
    } else {
        let matrix = partition_matrix(&candidates, &testing, &options)?;
        describe_all(&matrix, |&degree| (degree.to_string(), degree.into()))
    };
    if command.json {
        let entry = |parts: &Vec<Part>| parts.iter().map(|part| part.1.clone()).collect::<Value>();
        let rows = matrix.iter().map(|row| row.iter().map(entry).collect());
        let rows: Vec<Value> = rows.collect();
        let object = json!({ "candidates": names, "testing": command.testing, "matrix": rows });
        return Ok(object.to_string());
    }
    let mut rows = vec![[&["candidate".to_owned()], &command.testing[..]].concat()];
    for (name, row) in names.into_iter().zip(matrix) {
        let texts = |parts: Vec<Part>| parts.into_iter().map(|part| part.0).collect::<Vec<_>>();
        let cells = row.into_iter().map(|parts| with_powers(&texts(parts)));
        rows.push([name].into_iter().chain(cells).collect());
    }
    Ok(table(&rows))
}

pub fn matrix(command: &Matrix) -> Result<Status, Failure> {
    match single::guarded(|| matrix_text(command)) {
        Ok(text) => single::print(text.trim_end()).map(|()| Status::Answered),
        Err(error) => single::refuse(&error, "", command.json),
    }
}
