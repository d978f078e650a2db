use crate::support::{column, galois, records};

const CLEAN: &str = "Q\tx^4 - 2\nGF(4,w^2+w+1)(t)\tx^3 + w*t\nQ(s,t)\tx^3 + s*x + t\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn files_as_people_save_them_give_the_same_results() {
    let marked = format!("\u{feff}{CLEAN}");
    let each_line = |change: fn(&str) -> String| {
        CLEAN
            .lines()
            .map(|line| change(line) + "\n")
            .collect::<String>()
    };
    let variants: Vec<Vec<u8>> = vec![
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        CLEAN.replace('\n', "\n\n\t\t\n  \n# a comment\n").into(),
        format!("Field\tPolynomial\tnote\n{CLEAN}").into(),
        format!(
            "id,poly,field\n{}",
            each_line(|l| l
                .split_once('\t')
                .map(|(f, p)| format!("7,{p},\"{f}\""))
                .unwrap())
        )
        .into(),
        each_line(|line| format!("\"{}\"", line.replace('\t', "\"\t\""))).into(),
        each_line(|line| format!(" {} \u{a0}", line.replace('\t', " \t "))).into(),
        each_line(|line| format!("{line}\t\"a note, with \"\"quotes\"\"\nand a second line\""))
            .into(),
        each_line(|line| format!("{line}\ta 5\" note")).into(),
        CLEAN
            .replace('\t', ";")
            .replace('\n', ";a note, with a comma\n")
            .into(),
        format!("```tsv\n{CLEAN}```\n").into(),
        CLEAN.replace('\t', ",").into(),
    ];
    for variant in variants {
        let output = galois(&["batch", "-"], &variant);
        assert_eq!(
            column(&output.stdout, "label"),
            ["4T3", "3T1", "3T2"],
            "{}",
            String::from_utf8_lossy(&variant)
        );
        assert_eq!(output.status.code(), Some(0));
    }
}

#[test]
fn bad_rows_are_reported_in_place() {
    let rows =
        b"# rows\nx^2+1\n\nGF(2)(t)\tx^2+t\nGF(6)\tx\n0\nx^2 + \xe9\n\"x^2\nQ\t\nx^3-2\nTotal\t\n";
    let output = galois(&["batch", "-"], rows);
    assert_eq!(
        column(&output.stdout, "line"),
        ["2", "4", "5", "6", "7", "8", "9", "10", "11"]
    );
    let expected = [
        "2",
        "inseparable",
        "field",
        "zero",
        "syntax",
        "syntax",
        "syntax",
        "6",
        "invalid",
    ];
    assert_eq!(column(&output.stdout, "order"), expected);
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn bare_rows_take_the_given_field() {
    let output = galois(
        &["batch", "--field", "GF(7)(t)", "--geometric", "-"],
        "x^8+t+1\nQ(t)\tx^3-t\n",
    );
    let orders: Vec<_> = records(&output.stdout)
        .iter()
        .map(|r| r["geometric"]["order"].clone())
        .collect();
    assert_eq!(orders, ["8", "3"]);
}

#[test]
fn the_number_of_jobs_changes_nothing() {
    let rows = include_str!("../data/papers.tsv").repeat(5);
    let run = |jobs| records(&galois(&["batch", "--jobs", jobs, "-"], &rows).stdout);
    let alone = run("1");
    assert_eq!(
        alone.len(),
        rows.lines().filter(|line| !line.starts_with('#')).count()
    );
    assert_eq!(alone, run("4"));
}
