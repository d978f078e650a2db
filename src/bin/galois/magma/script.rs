//! Writes a batch in Magma's language.

use std::path::Path;

use galois_engine::{Field, Result};

use super::MARK;
use crate::batch::{Row, Rows, open};
use crate::failure::{Failure, Status, complain};
use crate::single::print;

pub fn write(file: &Path, default_field: &str) -> Result<Status, Failure> {
    let rows = Rows::new(open(file)?, default_field);
    print(&format!(
        r#"SetColumns(0);
procedure GaloisReport(row, polynomial)
    try
        group := GaloisGroup(polynomial);
        number := 0;
        if IsTransitive(group) and Degree(group) in [2..31] then
            number := TransitiveGroupIdentification(group);
        end if;
        printf "{MARK} %o %o %o %o\n", row, #group, Degree(group), number;
    catch failure
        printf "{MARK} %o failed\n", row;
    end try;
end procedure;"#
    ))?;
    let mut status = Status::Answered;
    for row in rows {
        let row = row.map_err(Failure::reading)?;
        match statements(&row) {
            Ok(statements) => print(&statements)?,
            Err(error) => {
                complain(&format!("line {}: {error}", row.line));
                status = Status::Refused;
            }
        }
    }
    print("quit;")?;
    Ok(status)
}

fn statements(row: &Row) -> Result<String> {
    let field: Field = row.field.parse()?;
    let f = field.parse(&row.polynomial)?;
    Ok(format!(
        "{} GaloisRing<{}> := PolynomialRing(GaloisBase); GaloisReport({}, GaloisRing ! ({f}));",
        define(&field.to_string()),
        f.variable_name(),
        row.line
    ))
}

/// Statements that make `GaloisBase` the field with this canonical name, and bind its generators.
fn define(name: &str) -> String {
    let Some((head, last)) = split_last_brackets(name) else {
        return "GaloisBase := Rationals();".to_owned();
    };
    let adjoin = |base: &str, generator: &str, constructor: &str| {
        format!(
            "{base} GaloisRing<{generator}> := PolynomialRing(GaloisBase); GaloisBase<{generator}> := {constructor};"
        )
    };
    if head.is_empty() {
        define(last)
    } else if head == "GF" {
        match last.split_once(',') {
            None if name
                .parse::<Field>()
                .is_ok_and(|field| field.generator_names().is_empty()) =>
            {
                format!("GaloisBase := GF({last});")
            }
            None => format!("GaloisBase<w> := GF({last});"),
            Some((order, modulus)) => {
                let letters = modulus.trim_start_matches(|c: char| !c.is_alphabetic());
                let generator = letters
                    .split(|c: char| !c.is_alphanumeric() && c != '_')
                    .next();
                let prime_field = format!("GaloisBase := PrimeField(GF({order}));");
                adjoin(
                    &prime_field,
                    generator.unwrap_or("w"),
                    &format!("ext<GaloisBase | {modulus}>"),
                )
            }
        }
    } else if let Some((base, generator)) = head.strip_suffix("]/").and_then(|h| h.rsplit_once('['))
    {
        let constructor = if base.starts_with("GF") {
            "FunctionField"
        } else {
            "NumberField"
        };
        adjoin(
            &define(base),
            generator,
            &format!("{constructor}(GaloisRing ! ({last}))"),
        )
    } else {
        let count = last.split(',').count();
        let rank = if count > 1 {
            format!(", {count}")
        } else {
            String::new()
        };
        format!(
            "{} GaloisBase<{last}> := FunctionField(GaloisBase{rank});",
            define(head)
        )
    }
}

/// For a text that ends in a bracket: what precedes its partner, and what lies between the two.
fn split_last_brackets(text: &str) -> Option<(&str, &str)> {
    let inner = text.strip_suffix(')')?;
    let mut depth = 1;
    let open = inner.rfind(|c| {
        depth += i32::from(c == ')') - i32::from(c == '(');
        depth == 0
    })?;
    Some((&inner[..open], &inner[open + 1..]))
}
