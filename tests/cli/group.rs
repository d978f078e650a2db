use serde_json::json;

use crate::support::{column, empty_directory, galois, records, shell, text};

#[test]
fn the_json_of_one_polynomial() {
    let output = galois(
        &["group", "--json", "--field", "GF(2)(t)", "x^8+x^4+x+t"],
        "",
    );
    assert_eq!(output.status.code(), Some(0));
    assert!(text(&output.stdout).contains("\"seconds\":"));
    let record = &records(&output.stdout)[0];
    let expected = json!({
        "line": 1, "degree": 8, "order": "56", "label": "8T25",
        "orbits": [[1, 2, 3, 4, 5, 6, 7, 8]], "proven": true,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&record[key], value);
    }
    for generator in record["generators"].as_array().unwrap() {
        let mut images: Vec<_> = generator
            .as_array()
            .unwrap()
            .iter()
            .map(|i| i.as_u64().unwrap())
            .collect();
        images.sort_unstable();
        assert_eq!(images, [1, 2, 3, 4, 5, 6, 7, 8]);
    }
    assert!(output.stderr.is_empty());
}

#[test]
fn a_leading_minus_is_no_flag_and_a_wrong_flag_is_no_polynomial() {
    for arguments in [
        &["group", "--json", "-x^3+2"][..],
        &["group", "-2x^3+1", "--json"],
        &["group", "-t^3+2", "--json"],
    ] {
        assert_eq!(column(&galois(arguments, "").stdout, "label"), ["3T2"]);
    }
    assert_eq!(
        column(
            &galois(&["group", "--json", "-"], "x^3\n - 2\n").stdout,
            "label"
        ),
        ["3T2"]
    );
    for usage in [
        &["group", "--jsno"][..],
        &["group"],
        &["group", "--timeout", "-1", "x"],
        &["batch", "/no/such/file"],
    ] {
        assert_eq!(galois(usage, "").status.code(), Some(2), "{usage:?}");
    }
}

#[test]
fn the_order_of_a_coefficient_list_is_switchable() {
    let degree = |order| {
        column(
            &galois(
                &["group", "--json", "--coefficients", order, "[0, 1, 0, -2]"],
                "",
            )
            .stdout,
            "degree",
        )
    };
    assert_eq!(
        (degree("ascending"), degree("descending")),
        (vec!["3".into()], vec!["2".into()])
    );
}

#[test]
fn a_syntax_error_points_at_its_place() {
    let output = galois(&["group", "x^2 + * 1"], "");
    assert_eq!(output.status.code(), Some(1));
    assert!(
        text(&output.stderr).ends_with("  x^2 + * 1\n        ^\n"),
        "{}",
        text(&output.stderr)
    );
}

#[test]
fn huge_input_is_refused_under_a_cap_on_memory_and_time() {
    let directory = empty_directory("limits");
    let rows = format!(
        "x^99999999999\n(x+1)^(10^9)\n{}x\nx + 9^9^9^9\nx^2+1\n",
        "(".repeat(100_000)
    );
    std::fs::write(directory.join("rows"), rows).unwrap();
    let output = shell(
        &directory,
        "ulimit -v 1000000 -t 10; galois batch --jobs 1 rows",
    );
    assert_eq!(
        column(&output.stdout, "order"),
        ["limit", "limit", "limit", "limit", "2"]
    );
}

#[test]
fn nothing_but_results_reaches_standard_output() {
    let output = galois(
        &[
            "group",
            "--json",
            "--field",
            "GF(7)(t)",
            "(x^7 + 3*x + t^2)^2 * (x^7 - x - t)^7",
        ],
        "",
    );
    assert_eq!(column(&output.stdout, "degree"), ["63"]);
}

#[test]
fn completions_know_the_flags() {
    assert!(text(&galois(&["completions", "bash"], "").stdout).contains("--geometric"));
}

#[test]
fn the_magma_script_defines_each_field() {
    let rows = "x^2+1\nGF(4)(t)\tx^3+w*t\nQ[a]/(a^2+1)\ty^2-a\nGF(2)(t)[a]/(a^3+t*a+1)\tx^3+a\nQ(s,t)\tx^2-s*t\nGF(6)\tx\n";
    let output = galois(&["magma", "script", "-"], rows);
    let script = text(&output.stdout);
    for part in [
        "GaloisBase := Rationals(); GaloisRing<x> := PolynomialRing(GaloisBase); GaloisReport(1, GaloisRing ! (x^2 + 1));",
        "GaloisBase<w> := GF(4); GaloisBase<t> := FunctionField(GaloisBase);",
        "GaloisBase<a> := NumberField(GaloisRing ! (a^2 + 1)); GaloisRing<y>",
        "GaloisBase<a> := FunctionField(GaloisRing ! (a^3 + t*a + 1));",
        "GaloisBase<s,t> := FunctionField(GaloisBase, 2);",
    ] {
        assert!(script.contains(part), "{part} is not in {script}");
    }
    assert!(text(&output.stderr).starts_with("line 6:"));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn a_log_is_compared_row_by_row() {
    let directory = empty_directory("magma");
    // Logs made up for this test, in the format that the script asks for.
    std::fs::write(
        directory.join("good"),
        "banner\ngalois-result 1 8 4 3\ngalois-result 2 12\\\n0 5 5\ngalois-result 3 2 3 0\n",
    )
    .unwrap();
    std::fs::write(
        directory.join("bad"),
        "galois-result 1 8 4 2\ngalois-result 2 failed\ngalois-result 3 2 3 0\n",
    )
    .unwrap();
    let good = shell(
        &directory,
        "printf 'x^4-2\\nx^5-x-1\\nx^3-1\\n' | galois batch - > ours; galois magma compare ours good",
    );
    assert_eq!(
        (text(&good.stdout), good.status.code()),
        ("3 agree, 0 differ, 0 unanswered\n", Some(0))
    );
    let bad = shell(&directory, "galois magma compare ours bad");
    assert!(
        text(&bad.stdout)
            .ends_with("line 2: no answer in the log\n1 agree, 1 differ, 1 unanswered\n")
    );
    assert_eq!(bad.status.code(), Some(1));
}
