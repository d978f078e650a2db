//! The commands that build fields from the group.

use galois_engine::{
    Error, Permutation, PermutationGroup, Polynomial, Result, Subfield, galois_group_with,
};
use serde_json::json;

use crate::arguments::{Action, FixedField, Input, SplittingField, Subfields};
use crate::failure::{Failure, Status};
use crate::json::{self, entries};
use crate::single::{self, Report};
use crate::table::{optional, table};

/// The report of a command whose answer is one polynomial.
pub fn polynomial_report(input: &Input, polynomial: &Polynomial, proven: bool) -> Report {
    if !input.json {
        return Report::Text(polynomial.to_string() + caveat(proven));
    }
    Report::Json(entries(json!({
        "degree": polynomial.degree(),
        "polynomial": polynomial.to_string(),
        "proven": proven,
    })))
}

fn caveat(proven: bool) -> &'static str {
    if proven {
        ""
    } else {
        "\n# the Galois group behind this is not proven"
    }
}

pub fn subfields(command: &Subfields) -> Result<Status, Failure> {
    single::run(&command.input, |f, options| {
        let galois = galois_group_with(f, options)?;
        let subfields = galois.subfields(options)?;
        let caveat = caveat(galois.is_proven());
        if command.dot {
            return Ok(Report::Text(graphviz(&subfields) + caveat));
        }
        if command.input.json {
            let entry = |s: &Subfield| {
                json!({
                    "degree": s.polynomial.degree(),
                    "polynomial": s.polynomial.to_string(),
                    "numerator": s.numerator.to_string(),
                    "blocks": json::partition(&s.blocks),
                    "covers": json::points(s.covers.iter().copied()),
                })
            };
            let subfields: Vec<_> = subfields.iter().map(entry).collect();
            return Ok(Report::Json(entries(
                json!({ "subfields": subfields, "proven": galois.is_proven() }),
            )));
        }
        let mut rows = vec![["field", "degree", "covers", "polynomial"].map(str::to_owned)];
        for (number, subfield) in (1usize..).zip(&subfields) {
            let covers = subfield.covers.iter().map(|below| (below + 1).to_string());
            rows.push([
                number.to_string(),
                subfield.polynomial.degree().to_string(),
                optional(covers.reduce(|list, next| format!("{list},{next}"))),
                subfield.polynomial.to_string(),
            ]);
        }
        Ok(Report::Text(table(&rows) + caveat))
    })
}

fn graphviz(subfields: &[Subfield]) -> String {
    let mut lines = vec![
        "graph subfields {".to_owned(),
        "  rankdir=BT;".into(),
        "  node [shape=box];".into(),
    ];
    for (number, subfield) in (1..).zip(subfields) {
        let degree = subfield.polynomial.degree();
        lines.push(format!("  {number} [label=\"{}\"];", subfield.polynomial));
        for &below in &subfield.covers {
            let step = degree / subfields[below].polynomial.degree();
            lines.push(format!("  {} -- {number} [label=\" {step}\"];", below + 1));
        }
    }
    lines.join("\n") + "\n}"
}

pub fn fixed_field(command: &FixedField) -> Result<Status, Failure> {
    single::run(&command.input, |f, options| {
        let galois = galois_group_with(f, options)?;
        let subgroup = read_group(&command.subgroup, galois.group().degree())?;
        Ok(polynomial_report(
            &command.input,
            &galois.fixed_field(&subgroup, options)?,
            galois.is_proven(),
        ))
    })
}

/// Reads generators in cycle notation, such as `(1,2)(3,4), (1,3)`.
pub fn read_group(text: &str, degree: usize) -> Result<PermutationGroup> {
    let invalid = || {
        Error::Invalid(format!(
            "expected cycles on the points 1 to {degree}, such as (1,2)(3,4), (1,3)"
        ))
    };
    let point = |text: &str| {
        text.parse::<usize>()
            .ok()
            .filter(|p| (1..=degree).contains(p))
            .map(|p| p - 1)
    };
    let mut generators = vec![Permutation::identity(degree)];
    let mut rest = text
        .trim()
        .trim_start_matches('[')
        .trim_end_matches(']')
        .trim();
    while !rest.is_empty() {
        if let Some(next) = rest.strip_prefix(',') {
            generators.push(Permutation::identity(degree));
            rest = next.trim_start();
        }
        let (cycle, next) = rest
            .strip_prefix('(')
            .and_then(|r| r.split_once(')'))
            .ok_or_else(invalid)?;
        let cycle: Option<Vec<usize>> = cycle
            .split([',', ' '])
            .filter(|p| !p.is_empty())
            .map(point)
            .collect();
        let cycle = Permutation::from_cycles(degree, &[&cycle.ok_or_else(invalid)?])
            .map_err(|_| invalid())?;
        if let Some(last) = generators.last_mut() {
            *last = &*last * &cycle;
        }
        rest = next.trim_start();
    }
    Ok(PermutationGroup::new(degree, generators)?)
}

pub fn splitting_field(command: &SplittingField) -> Result<Status, Failure> {
    single::run(&command.input, |f, options| {
        let galois = galois_group_with(f, options)?;
        let proven = galois.is_proven();
        if !command.tower {
            return Ok(polynomial_report(
                &command.input,
                &galois.splitting_field(options)?,
                proven,
            ));
        }
        let tower = galois.splitting_tower(options)?;
        if command.input.json {
            let levels = tower.iter().map(
                |l| json!({ "root": l.point + 1, "degree": l.degree, "polynomial": l.to_string() }),
            );
            let (levels, order): (Vec<_>, _) =
                (levels.collect(), galois.group().order().to_string());
            return Ok(Report::Json(entries(
                json!({ "order": order, "tower": levels, "proven": proven }),
            )));
        }
        let mut rows = vec![["adjoin", "root", "degree", "polynomial"].map(str::to_owned)];
        for (number, level) in (1..).zip(&tower) {
            rows.push([
                format!("x{number}"),
                (level.point + 1).to_string(),
                level.degree.to_string(),
                level.to_string(),
            ]);
        }
        Ok(Report::Text(table(&rows) + caveat(proven)))
    })
}

pub fn action(command: &Action) -> Result<Status, Failure> {
    single::run(&command.input, |f, options| {
        let galois = galois_group_with(f, options)?;
        let polynomial = galois.polynomial_with_group(command.label, options)?;
        Ok(polynomial_report(
            &command.input,
            &polynomial,
            galois.is_proven(),
        ))
    })
}
