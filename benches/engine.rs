//! The whole engine, from a parsed polynomial to a proven group.

use criterion::Criterion;
use galois_engine::{Field, galois_group};

const CASES: [(&str, &str, &str); 10] = [
    ("S8 over Q", "Q", "x^8 + x + 2"),
    ("D4 over Q", "Q", "x^4 - 2"),
    (
        "8T25 over Q",
        "Q",
        "x^8 - x^7 + 2*x^6 + 2*x^5 + 7*x^4 + 3*x^3 + 4*x^2 + 3*x + 5",
    ),
    ("binomial of degree 24", "Q", "x^24 - 2"),
    ("8T25 over F2(t)", "GF(2)(t)", "x^8 + x^4 + x + t"),
    (
        "12T110 over F29(t)",
        "GF(29)(t)",
        "x^12 + 26*t*x^8 + 13*t^2*x^6 + 20*t^2*x^4 + 27*t^3",
    ),
    ("M24 over F2(t)", "GF(2)(t)", "x^24 + x + t"),
    (
        "four factors over F101(t)",
        "GF(101)(t)",
        "(x^2+x+3*t)*(x^5+5*t)*(x^7+7*t)*((x+1)^7+7*t)",
    ),
    ("over a number field", "Q[a]/(a^2+1)", "x^8 - a - 2"),
    ("two parameters", "Q(s,t)", "x^8 + s*x^4 + t"),
];

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for (name, field, polynomial) in CASES {
        let field: Field = field.parse().expect("a field");
        let f = field.parse(polynomial).expect("a polynomial");
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| galois_group(&f).expect("a group"))
        });
    }
    criterion.final_summary();
}
