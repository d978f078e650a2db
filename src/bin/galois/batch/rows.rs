//! The rows of a batch file, as people and spreadsheets write them.

use std::collections::VecDeque;
use std::io;
use std::iter::Enumerate;

use super::text::{Lines, Text};

/// A quoted cell may run over this many lines.
const QUOTED_LINES: usize = 50;

/// One polynomial, still as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub line: usize,
    pub field: String,
    pub polynomial: String,
}

/// Where a header row put the cells.
#[derive(Clone, Copy)]
struct Columns {
    field: Option<usize>,
    polynomial: usize,
    delimiter: char,
}

pub struct Rows {
    lines: Enumerate<Lines>,
    /// Lines read in search of a closing quote that never came.
    pending: VecDeque<(usize, String)>,
    default_field: String,
    columns: Option<Columns>,
}

impl Rows {
    pub fn new(text: Text, default_field: &str) -> Self {
        Self {
            lines: Lines::new(text).enumerate(),
            pending: Default::default(),
            default_field: default_field.to_owned(),
            columns: None,
        }
    }

    fn next_line(&mut self) -> Option<io::Result<(usize, String)>> {
        let read = |(index, line): (usize, io::Result<String>)| line.map(|line| (index + 1, line));
        self.pending
            .pop_front()
            .map(Ok)
            .or_else(|| self.lines.next().map(read))
    }

    /// Joins the following lines to one that ends inside a quoted cell, if one of them closes it.
    fn complete(&mut self, line: String) -> io::Result<String> {
        let is_odd = |text: &str| text.matches('"').count() % 2 == 1;
        let opens = line.starts_with('"')
            || ["\t\"", ",\"", ";\""]
                .iter()
                .any(|start| line.contains(start));
        if !(opens && is_odd(&line)) {
            return Ok(line);
        }
        let mut taken: Vec<(usize, String)> = Vec::new();
        while taken.len() < QUOTED_LINES {
            let Some(next) = self.next_line().transpose()? else {
                break;
            };
            let after_quote = next
                .1
                .replace("\"\"", "")
                .split_once('"')
                .map(|(_, rest)| rest.chars().next());
            taken.push(next);
            match after_quote {
                Some(None | Some('\t' | ',' | ';')) => {
                    return Ok(taken.iter().fold(line, |text, (_, more)| text + " " + more));
                }
                Some(_) => break,
                None => {}
            }
        }
        taken
            .into_iter()
            .rev()
            .for_each(|line| self.pending.push_front(line));
        Ok(line)
    }

    /// The row on this line; `None` for a blank row, a comment, a Markdown fence or a header.
    fn read(&mut self, line: usize, text: &str) -> Option<Row> {
        let delimiter = self
            .columns
            .map_or_else(|| guess_delimiter(text), |columns| columns.delimiter);
        let mut cells = split(text, delimiter);
        while cells.last().is_some_and(|cell| is_blank(cell)) {
            cells.pop();
        }
        if cells.first()?.starts_with('#') || cells[0].starts_with("```") {
            return None;
        }
        if let Some(polynomial) = cells.iter().position(|cell| is_polynomial_heading(cell)) {
            let field = cells.iter().position(|cell| is_field_heading(cell));
            self.columns = Some(Columns {
                field,
                polynomial,
                delimiter,
            });
            return None;
        }
        let (field, polynomial) = match self.columns {
            _ if cells.len() == 1 && !text.contains(delimiter) => (None, 0),
            Some(columns) => (columns.field, columns.polynomial),
            None if cells.len() == 1 && !looks_like_field(&cells[0]) => (None, 0),
            None => (Some(0), 1),
        };
        let mut take = |column: usize| {
            cells
                .get_mut(column)
                .map(std::mem::take)
                .unwrap_or_default()
        };
        let field = field.map(&mut take).filter(|field| !field.is_empty());
        Some(Row {
            line,
            field: field.unwrap_or_else(|| self.default_field.clone()),
            polynomial: take(polynomial),
        })
    }
}

impl Iterator for Rows {
    type Item = io::Result<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (line, text) = match self.next_line()? {
                Ok((_, text)) if text.trim_start().starts_with('#') => continue,
                Ok((line, text)) => (line, self.complete(text)),
                Err(error) => return Some(Err(error)),
            };
            if let Some(row) = text.map(|text| self.read(line, &text)).transpose() {
                return Some(row);
            }
        }
    }
}

/// Spreadsheets pad empty rows with delimiters, and old DOS files end in Ctrl-Z.
fn is_blank(cell: &str) -> bool {
    cell.chars()
        .all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '\u{1a}'))
}

fn is_polynomial_heading(cell: &str) -> bool {
    let headings = [
        "polynomial",
        "polynomials",
        "poly",
        "defining polynomial",
        "coefficients",
        "coeffs",
    ];
    headings
        .iter()
        .any(|heading| cell.eq_ignore_ascii_case(heading))
}

fn is_field_heading(cell: &str) -> bool {
    let headings = ["field", "base field", "base_field", "coefficient field"];
    headings
        .iter()
        .any(|heading| cell.eq_ignore_ascii_case(heading))
}

fn looks_like_field(cell: &str) -> bool {
    let name = cell
        .trim_start_matches('(')
        .split(['(', '['])
        .next()
        .unwrap_or_default();
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit() || "_{}".contains(c));
    ["Q", "QQ", "GF", "F"]
        .iter()
        .any(|known| name.eq_ignore_ascii_case(known))
}

/// A tab, unless the line has none and commas or semicolons evidently separate cells.
fn guess_delimiter(text: &str) -> char {
    let separates = |&delimiter: &char| {
        let cells = split(text, delimiter);
        cells.len() > 1
            && (cells.iter().any(|cell| is_polynomial_heading(cell))
                || looks_like_field(&cells[0]) && !cells[1].is_empty())
    };
    let candidates = [',', ';']
        .into_iter()
        .filter(|&c| !text.contains('\t') && text.contains(c));
    // A later cell may hold the other one as text.
    candidates
        .filter(separates)
        .min_by_key(|&c| split(text, c)[0].len())
        .unwrap_or('\t')
}

/// The cells, trimmed and unquoted. Only a tab separates cells inside brackets.
fn split(text: &str, delimiter: char) -> Vec<String> {
    let is_padding = |c: char| c != delimiter && (c.is_whitespace() || c == '\u{feff}');
    let mut cells = Vec::new();
    let mut rest = Some(text);
    while let Some(text) = rest.map(|text| text.trim_start_matches(is_padding)) {
        let (mut cell, text) = unquote(text).unwrap_or((String::new(), text));
        let mut depth = 0;
        let end = match delimiter {
            '\t' => text.find('\t'),
            _ => text.find(|c| {
                depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
                c == delimiter && depth <= 0
            }),
        };
        cell.push_str(&text[..end.unwrap_or(text.len())]);
        cells.push(cell.trim().replace('\t', " "));
        rest = end.map(|end| &text[end + 1..]);
    }
    cells
}

/// The content of a leading quoted string, and what follows it.
fn unquote(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|&c| c == '"' || c == '\'')?;
    let (mut content, mut rest) = (String::new(), &text[1..]);
    loop {
        let (part, after) = rest.split_once(quote)?;
        content.push_str(part);
        match after.strip_prefix(quote) {
            Some(after) => rest = after,
            None => return Some((content, after)),
        }
        content.push(quote);
    }
}
