//! Plain-text tables.

/// Lines whose cells are aligned in columns.
pub fn table<Row: AsRef<[String]>>(rows: &[Row]) -> String {
    let length = |row: &Row, column: usize| {
        row.as_ref()
            .get(column)
            .map_or(0, |cell| cell.chars().count())
    };
    let columns = rows.iter().map(|row| row.as_ref().len()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..columns)
        .map(|c| rows.iter().map(|row| length(row, c)).max().unwrap_or(0))
        .collect();
    let mut text = String::new();
    for row in rows {
        for (column, cell) in row.as_ref().iter().enumerate() {
            text.push_str(cell);
            text.extend(std::iter::repeat_n(
                ' ',
                widths[column] - length(row, column) + 2,
            ));
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}

/// A labelled value, as a row.
pub fn row(label: &str, value: impl ToString) -> [String; 2] {
    [label.to_owned(), value.to_string()]
}

/// A cell that may be empty.
pub fn optional(value: Option<impl ToString>) -> String {
    value.map_or_else(|| "-".to_owned(), |value| value.to_string())
}

/// Points from 0, as a set of points from 1.
pub fn set(points: &[usize]) -> String {
    let mut points = points.to_vec();
    points.sort_unstable();
    let points: Vec<String> = points.iter().map(|point| (point + 1).to_string()).collect();
    format!("{{{}}}", points.join(","))
}

pub fn sets(parts: &[Vec<usize>]) -> String {
    parts
        .iter()
        .map(|part| set(part))
        .collect::<Vec<_>>()
        .join(" ")
}
