//! The `group` and `facts` commands.

use galois_engine::{
    GaloisGroup, PermutationGroup, Rational, Result, TransitiveLabel, galois_group_with,
};
use serde_json::{Value, json};

use crate::arguments::{Group, Input};
use crate::failure::{Failure, Status};
use crate::json::{self, entries};
use crate::single::{self, Report};
use crate::table::{optional, row, set, sets, table};

/// The bits of each root that `--roots` asks for.
const ROOT_BITS: u32 = 32;

fn title(group: &PermutationGroup, label: Option<TransitiveLabel>, name: Option<&str>) -> String {
    match (label, name) {
        (Some(label), Some(name)) => format!("{label} = {name}"),
        (Some(label), None) => label.to_string(),
        (None, Some(name)) => name.to_owned(),
        (None, None) if group.is_transitive() => format!("transitive of degree {}", group.degree()),
        (None, None) => format!("intransitive of degree {}", group.degree()),
    }
}

/// Cycle notation, as GAP and Magma read it.
fn generators(group: &PermutationGroup) -> String {
    let cycles: Vec<String> = group.generators().iter().map(ToString::to_string).collect();
    if cycles.is_empty() {
        "()".to_owned()
    } else {
        cycles.join(", ")
    }
}

fn summary(galois: &GaloisGroup) -> Vec<[String; 2]> {
    let group = galois.group();
    let mut rows = vec![
        row("group", title(group, galois.label(), galois.name())),
        row("order", group.order()),
        row("generators", generators(group)),
    ];
    if !galois.is_on_roots() {
        rows.push(row("action", "up to conjugacy"));
        let label = galois.reducible_label();
        rows.extend(label.map(|l| row("reducible label", format!("{l} = {}", l.structure))));
    }
    for factor in galois.factors().iter().filter(|_| !group.is_transitive()) {
        let polynomial = match factor.multiplicity() {
            1 => factor.polynomial().to_string(),
            power => format!("({})^{power}", factor.polynomial()),
        };
        let points = set(&factor.points().collect::<Vec<_>>());
        let title = title(factor.group(), factor.label(), factor.name());
        rows.push(row(
            "factor",
            format!("{polynomial} has the roots {points} and the group {title}"),
        ));
    }
    if let Some(geometric) = galois.geometric() {
        rows.extend([
            row(
                "geometric group",
                title(geometric.group(), geometric.label(), geometric.name()),
            ),
            row("geometric order", geometric.group().order()),
            row("geometric generators", generators(geometric.group())),
            row("constant field degree", geometric.constant_field_degree()),
        ]);
    }
    rows.push(row("proven", if galois.is_proven() { "yes" } else { "no" }));
    for step in galois.open_steps() {
        let (order, index) = (step.group().order(), step.index());
        rows.push(row(
            "open step",
            format!("into a subgroup of order {order} and index {index}"),
        ));
    }
    rows
}

fn descent(galois: &GaloisGroup) -> String {
    let header = [
        "group",
        "order",
        "index",
        "cosets",
        "invariant",
        "precision",
        "ms",
        "outcome",
        "why",
    ];
    let mut rows = vec![header.map(str::to_owned)];
    for step in galois.steps() {
        let transformed = step
            .tschirnhaus_degree()
            .map(|degree| format!(", Tschirnhaus degree {degree}"));
        rows.push([
            step.label().map_or_else(
                || format!("degree {}", step.group().degree()),
                |l| l.to_string(),
            ),
            step.group().order().to_string(),
            step.index().to_string(),
            optional(step.cosets()),
            optional(step.invariant()) + &transformed.unwrap_or_default(),
            optional(step.precision()),
            format!("{:.2}", 1e3 * step.elapsed().as_secs_f64()),
            json::outcome(step.outcome()).to_owned(),
            step.reason().to_owned(),
        ]);
    }
    table(&rows)
}

pub fn run(command: &Group) -> Result<Status, Failure> {
    single::run(&command.input, |f, options| {
        let galois = galois_group_with(f, options)?;
        let roots = if command.roots {
            galois.roots(ROOT_BITS)?
        } else {
            Vec::new()
        };
        let ring = (command.explain || command.roots)
            .then(|| galois.splitting_ring())
            .flatten();
        if command.input.json {
            let mut object = json::answer(&galois);
            if let Some(ring) = ring {
                object.extend(entries(json!({ "prime": ring.prime, "ring": ring.ring })));
            }
            if command.roots {
                let roots = roots
                    .iter()
                    .map(|r| json!({ "scale": r.scale.to_string(), "value": r.value }));
                object.insert("roots".into(), roots.collect());
            }
            if command.explain {
                object.insert(
                    "steps".into(),
                    galois.steps().iter().map(json::step).collect(),
                );
            }
            return Ok(Report::Json(object));
        }
        let mut rows = summary(&galois);
        if let Some(ring) = ring {
            rows.extend([row("prime", ring.prime), row("splitting ring", ring.ring)]);
        }
        for (number, root) in (1..).zip(&roots) {
            let value = match root.scale.is_one() {
                true => root.value.clone(),
                false => format!("({}) / ({})", root.value, root.scale),
            };
            rows.push(row(&format!("root {number}"), value));
        }
        let steps = if command.explain {
            descent(&galois)
        } else {
            String::new()
        };
        Ok(Report::Text(format!("{}\n{steps}", table(&rows))))
    })
}

pub fn facts(input: &Input) -> Result<Status, Failure> {
    single::run(input, |f, options| {
        let galois = galois_group_with(f, options)?;
        let group = galois.group();
        let properties = [
            ("transitive", group.is_transitive()),
            ("primitive", group.is_primitive()),
            ("solvable", group.is_solvable()),
            ("abelian", group.is_abelian()),
            ("even", group.is_even()),
        ];
        let systems = if group.is_transitive() {
            group.block_systems()
        } else {
            Vec::new()
        };
        // A group can have too many cycle types to list, and that should not cost the other facts.
        let densities: Option<Vec<(Vec<u32>, Rational)>> = match galois.cycle_types(options) {
            Err(galois_engine::Error::Limit(_)) => None,
            densities => Some(densities?),
        };
        if input.json {
            let mut object = json::answer(&galois);
            object.extend(properties.map(|(name, holds)| (name.to_owned(), holds.into())));
            let systems = systems.iter().map(|blocks| json::partition(blocks));
            object.insert("block_systems".into(), systems.collect());
            let entry = |(cycles, density): (_, Rational)| json!({ "cycles": cycles, "density": density.to_string() });
            let types =
                densities.map_or(Value::Null, |types| types.into_iter().map(entry).collect());
            object.insert("cycle_types".into(), types);
            return Ok(Report::Json(object));
        }
        let mut rows = summary(&galois);
        rows.extend(properties.map(|(name, holds)| row(name, if holds { "yes" } else { "no" })));
        rows.extend(systems.iter().map(|blocks| row("blocks", sets(blocks))));
        let mut types = vec![row(
            "cycle type",
            densities
                .as_ref()
                .map_or("(too many to list)", |_| "density"),
        )];
        types.extend(
            densities
                .iter()
                .flatten()
                .map(|(cycles, density)| row(&format!("{cycles:?}"), density)),
        );
        Ok(Report::Text(format!("{}\n{}", table(&rows), table(&types))))
    })
}
