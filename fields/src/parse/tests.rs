use std::time::Instant;

use rand::Rng;

use crate::{CoefficientOrder, Control, Field, FieldError, ParseLimits, ParseOptions, Polynomial};

fn field(text: &str) -> Field {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn over_q(coefficients: &[(i64, i64)]) -> Polynomial {
    let q = Field::rationals();
    q.polynomial(coefficients.iter().map(|&c| q.rational(c).unwrap()))
}

#[test]
fn reads_pasted_polynomials() {
    let expected = over_q(&[(256, 5), (-1, 2), (0, 1), (3, 1)]);
    for text in [
        "3*x^3 - 1/2*x + 256/5",
        "3*x**3 - x/2 + 256//5",
        "3x^3 - (1/2)x + 256/5",
        r"$3 x^{3} - \frac{1}{2} x + \frac{256}{5}$",
        r"\( 3\,\alpha^3 - \tfrac{\alpha}{2} + \left(\frac{256}{5}\right) \).",
        "3·y³ − 2⁻¹y + 2⁸/5",
        "\u{feff}f = 3*$.1^3 - 1/2*$.1 + 25\\\n6/5;",
        "f(T) := 3 T^3\r\n  - T/2\n  + 256/5 ;\n",
        "f[x_] := 256/5 - x/2 + 3*x^3",
        "%12 = 3*x^3 - 1/2*x + 256/5",
        "3theta^3 + 256/5 == theta/2",
        "-x/2 + 3x^3 - -256/5 = 0",
        "x(3(x+1)(x-1) + 5/2) + 2^2^3/5",
        "3x_{1}^(2*2-1) - x₁/2 + 256*5^(-1)",
        "(3x^4 - x^2/2 + 256/5*x)/x",
        "[256/5, -1/2, 0, 3]",
        "f = {256/5, -1/2, 0, 3, 0};",
        "256/5, -1/2, 0, 3",
    ] {
        assert_eq!(
            Field::rationals().parse(text).as_ref(),
            Ok(&expected),
            "{text}"
        );
    }
}

#[test]
fn follows_the_usual_precedence() {
    let parse = |text| Field::rationals().parse(text).unwrap();
    assert_eq!(parse("-x^2"), over_q(&[(0, 1), (0, 1), (-1, 1)]));
    assert_eq!(parse("x^1/2/3"), over_q(&[(0, 1), (1, 6)]));
    assert_eq!(parse("2^3x"), over_q(&[(0, 1), (8, 1)]));
    assert_eq!(parse("1 - 2*-x - 3"), over_q(&[(-2, 1), (2, 1)]));
    assert_eq!(parse("x = 2"), over_q(&[(-2, 1), (1, 1)]));
    assert_eq!(parse("(x^3 - 1)/(2x - 2)"), over_q(&[(1, 2); 3]));
    assert_eq!(parse("(x - x)^0 + 0^5"), over_q(&[(1, 1)]));
}

#[test]
fn reads_coefficients_in_the_field() {
    let k = field("GF(5)(t)");
    let (x, t) = (k.variable(), k.generator("t").unwrap());
    let expected = x.pow(7) * &t + &x * t.pow(2) + (&t + k.one()).inverse().unwrap();
    for text in [
        "t x^7 + xt^2 + 1/(t+1)",
        "tx^7 + t^2x + (t + 6)^-1",
        "Mod(1, 5)*t*x^7 + t^3/t*x + Mod(6, 5)/(t + 1)",
        "[1/(t+1), t^2, 0, 0, 0, 0, 0, t]",
    ] {
        assert_eq!(k.parse(text).as_ref(), Ok(&expected), "{text}");
    }
    let k = field("Q[a]/(a^2+1)");
    assert_eq!(k.parse("Mod(a^3, a^2 + 1)*y").unwrap().to_string(), "-a*y");
    let k = field("GF(4)");
    assert_eq!(k.parse("w^3000000000001"), k.parse("w"));
    assert_eq!(
        field("Q(t1,t2)")
            .parse("t_1*x + t_{2}")
            .unwrap()
            .to_string(),
        "t1*x + t2"
    );
}

#[test]
fn obeys_the_options() {
    let options = ParseOptions {
        order: CoefficientOrder::Descending,
        variable: Some("tx".into()),
    };
    let parse = |text| {
        field("Q(t)")
            .parse_with(text, &options, &Control::default())
            .unwrap()
    };
    assert_eq!(parse("[t, 0, 2]").to_string(), "t*tx^2 + 2");
    assert_eq!(parse("t*tx^2 + 2"), parse("[t, 0, 2]"));
}

#[test]
fn names_the_place_the_cause_and_the_fix() {
    for (description, text, place, words) in [
        ("Q", "x^2 + t", 7, "Q(t)"),
        ("Q", "t + x^2", 1, "Q(t)"),
        ("Q", "x² + 0.1", 6, "1/10"),
        ("Q", "x + 1e5", 5, "10^5"),
        ("Q", "1/2x", 4, "(1/2)*x"),
        ("Q", "x/2(x+1)", 4, "ambiguous"),
        ("Q", "x2 + x + 1", 1, "x^2"),
        ("Q", "x 2 + 1", 3, "`^`"),
        ("Q", "x^2 + 1\nx^3 + 2", 9, "line break"),
        ("Q", "x^2 - sqrt(2)", 7, "Q[a]/(a^2-2)"),
        ("Q", "x^(1/2)", 3, "whole number"),
        ("Q", "2^x", 3, "whole number"),
        ("Q", "x + 1/x", 6, "denominator"),
        ("Q", "x^-1", 2, "denominator"),
        ("Q", "(x + (1)", 1, "never closed"),
        ("Q", "x + 1)", 6, "never opened"),
        ("Q", "(x + 1]", 7, "`)`"),
        ("Q", "x + * 1", 5, "`*`"),
        ("Q", "x +", 4, "end of the text"),
        ("Q", "", 1, "end of the text"),
        ("Q", "x # 1", 3, "`#`"),
        ("Q", "x; x", 2, "`;`"),
        ("Q", "[1, x]", 5, "coefficients"),
        ("Q", "Mod(1, 2)*x", 8, "GF(7)"),
        ("GF(2)(t)", "x + 1/2", 6, "0 in GF(2)(t)"),
        ("GF(2)(t)", "x + T", 5, "case-sensitive"),
        ("GF(2)(t)", "tx^2 + 1", 1, "write `*`"),
    ] {
        match field(description).parse(text) {
            Err(FieldError::Syntax { position, message }) => {
                assert!(
                    position == place && message.contains(words),
                    "{text}: {position} {message}"
                );
            }
            other => panic!("{text}: {other:?}"),
        }
    }
}

#[test]
fn reads_fields() {
    for (name, spellings) in [
        (
            "Q",
            &["QQ", "q", "ℚ", r"\mathbb{Q}", "Rationals()", "(Q)"][..],
        ),
        (
            "GF(2)(t)",
            &[
                "F_2(t)",
                "F2(t)",
                "gf(2)[t]",
                "F_{2}(t)",
                r"\mathbb{F}_2(t)",
                "𝔽₂(t)",
                "GF(2,1)(t)",
            ],
        ),
        (
            "GF(4)(t)",
            &[
                "GF(2^2)(t)",
                "GF(2,2)(t)",
                "GF(4,w^2+w+1)(t)",
                "GF(2)[w]/(w^2+w+1)(t)",
                "F_{2^2}(t)",
            ],
        ),
        ("Q(s,t,u)", &["QQ[s, t, u]", "Q(s)(t,u)"]),
        ("Q[a]/(a^2 + 1/2)", &["Q(a)/(2a^2+1)"]),
        (
            "(Q[a]/(a^2 + 1))(t)",
            &["(Q[a]/(a^2+1))(t)", "Q[a]/(a^2+1)[t]"],
        ),
        ("GF(2)(t)[a]/(a^3 + t*a + 1)", &["GF(2)[t][a]/(a^3+ta+1)"]),
    ] {
        for text in spellings.iter().chain([&name]) {
            assert_eq!(field(text).to_string(), name, "{text}");
        }
    }
    assert_eq!(
        field("GF(2^255-19)(t)").characteristic().significant_bits(),
        255
    );
}

#[test]
fn says_why_a_field_is_refused() {
    for (text, words) in [
        ("R", "GF(7)(t)"),
        ("", "expected Q or GF(q)"),
        ("GF(6)", "prime power"),
        ("GF(36,w^2+1)", "36 is not a prime power"),
        ("GF(-2)", "prime power"),
        ("GF(8,w^2+w+1)", "degree 3"),
        ("GF(4,w^2+1)", "reducible"),
        ("GF(4)(w)", "already used"),
        ("GF(2)(s,t)", "over Q only"),
        ("GF(2)(t)[x]", "only the field"),
        ("GF(2)(t)[a]/(a^2+t)", "inseparable"),
        ("GF(2)(t)[a]/(a^2+t^2)", "reducible"),
        ("Q[a]/(a^4+4)", "reducible"),
        ("Q[a]/(3)", "constant"),
        ("Q[a]/(x^2+1)", "character 7"),
        ("Q[a]/(a^2+1)[b]/(b^2-2)", "one extension"),
        ("Q(i)", "Q[i]/(i^2+1)"),
        ("Q(t,t)", "twice"),
        ("(Q(t)", "`)`"),
    ] {
        match text.parse::<Field>() {
            Err(FieldError::BadField(message)) => {
                assert!(message.contains(words), "{text}: {message}")
            }
            other => panic!("{text}: {other:?}"),
        }
    }
}

#[test]
fn refuses_what_is_past_the_limits() {
    let texts = [
        "x^99999999999".into(),
        "x^99999999999999999999999999".into(),
        "(x+1)^(10^9)".into(),
        "x^60000*x^60000".into(),
        "t^(10^9)".into(),
        "(t^1000000)^1000000".into(),
        "t^9^9^9^9".into(),
        "(".repeat(100_000),
        "-(".repeat(100_000),
        r"\frac{".repeat(100_000),
        "t^".to_owned() + &"1^".repeat(100_000),
        "0,".repeat(ParseLimits::DEGREE + 1) + "1",
    ];
    for description in ["Q(t)", "GF(3)(t)", "Q[t]/(t^2-t-1)"] {
        for text in &texts {
            let result = field(description).parse(text);
            assert!(
                matches!(result, Err(FieldError::Limit(_))),
                "{description} {text:.30}"
            );
        }
    }
    for text in [
        "2^(10^9)",
        "(x+1)^100000",
        &" ".repeat(ParseLimits::LENGTH + 1),
    ] {
        assert!(
            matches!(Field::rationals().parse(text), Err(FieldError::Limit(_))),
            "{text:.30}"
        );
    }
    for (description, text) in [
        ("Q[a]/(a^5-a-1)", "1/(a+2)^100000"),
        ("Q(s,t,u)", "(s^500-1)(t^500-1)(u^500-1)/((s-1)(t-1)(u-1))"),
    ] {
        assert!(
            matches!(field(description).parse(text), Err(FieldError::Limit(_))),
            "{text}"
        );
    }
    for text in ["GF(2^99999)", "GF(2,10^30)", "Q[a]/(a^9999999+1)"] {
        assert!(
            matches!(text.parse::<Field>(), Err(FieldError::Limit(_))),
            "{text}"
        );
    }
}

#[test]
fn accepts_what_is_within_the_limits() {
    let q = Field::rationals();
    let nested = "(".repeat(ParseLimits::NESTING) + "x" + &")".repeat(ParseLimits::NESTING);
    assert_eq!(q.parse(&nested), Ok(q.variable()));
    assert_eq!(q.parse(&("-".repeat(100_000) + "x")), Ok(q.variable()));
    assert_eq!(
        q.parse("x^100000 + 3^1000000").unwrap().degree(),
        ParseLimits::DEGREE
    );
    let binomial = rug::Integer::from(2000).binomial(1000);
    assert_eq!(
        q.parse("(x + 1)^2000").unwrap().coefficient(1000),
        q.integer(binomial)
    );
}

#[test]
fn stops_at_the_deadline() {
    let control = Control::new(0, Some(Instant::now()), None);
    let result = Field::rationals().parse_with("(x+1)^1000", &ParseOptions::default(), &control);
    assert_eq!(result, Err(FieldError::Timeout));
}

/// Any text gives an error with a place inside it, or a polynomial that prints and parses back.
fn survives(field: &Field, text: &str) -> bool {
    match field.parse(text) {
        Ok(f) => {
            assert_eq!(field.parse(&f.to_string()).as_ref(), Ok(&f), "{text}");
            return true;
        }
        Err(FieldError::Syntax { position, .. }) => {
            assert!((1..=text.chars().count() + 1).contains(&position), "{text}");
        }
        Err(error) => assert!(matches!(error, FieldError::Limit(_)), "{text}: {error}"),
    }
    false
}

const FIELDS: [&str; 5] = [
    "Q",
    "GF(4)(t)",
    "Q(s,t)",
    "(Q[a]/(2a^2+1))(t)",
    "GF(3)(t)[a]/(a^2+t)",
];

#[test]
fn survives_what_fuzzing_found() {
    for description in FIELDS {
        assert!(!survives(&field(description), r"%1*(t-1)\mathbb"));
    }
}

#[test]
fn survives_random_text() {
    let common: Vec<_> = "x x t t a w s 0 1 2 3 + + - * / ^ ^2 ( ( ) ) (x+1) (t-1)"
        .split(' ')
        .collect();
    let rare: Vec<_> =
        r"[ ] { } , = := ; . ** // \frac \ \, \mathbb Mod ² ⁻ ₁ _ $ $.1 %1 e é − tx Q GF"
            .split(' ')
            .chain([" ", "\n", "\0"])
            .collect();
    let multiplier = std::env::var("GALOIS_TEST_MULTIPLIER").map_or(1, |m| m.parse().unwrap_or(1));
    let (fields, mut rng, mut accepted) = (FIELDS.map(field), Control::default().rng(0), 0);
    for round in 0..20_000 * multiplier {
        let mut text = String::new();
        for _ in 0..rng.random_range(0..10) {
            let pieces = if rng.random_bool(0.25) {
                &rare
            } else {
                &common
            };
            text += pieces[rng.random_range(0..pieces.len())];
        }
        accepted += usize::from(survives(&fields[round % fields.len()], &text));
        let prefix = ["", "Q", "GF(", "GF(4,", "Q[a]/(", "F2(t)"][round % 6];
        if let Ok(found) = format!("{prefix}{text}").parse::<Field>() {
            assert_eq!(field(&found.to_string()), found, "{prefix}{text}");
        }
    }
    assert!(accepted > 500);
}

/// The geometric series, written out term by term.
#[test]
fn long_coefficients_in_t_are_within_the_limits() {
    for name in ["GF(7)(t)", "GF(9)(t)"] {
        let field: Field = name.parse().unwrap();
        let terms: Vec<_> = (0..8000).map(|k| format!("2*t^{k}*x")).collect();
        let f = field
            .parse(&format!("({}) * (t - 1) + t - t", terms.join(" + ")))
            .unwrap();
        let power = field.generator("t").unwrap().pow(8000);
        assert_eq!(
            f,
            field.polynomial([field.zero(), (power - field.one()) * field.integer(2)])
        );
        assert!(field.parse("t^3 - t^3").unwrap().is_zero());
    }
}

/// An exponent in brackets is written out at once, so the two texts take different ways.
#[test]
fn high_powers_of_the_parameter_in_any_order_and_place() {
    let mut rng = Control::default().rng(3);
    for description in ["GF(2)(t)", "GF(9)(t)", "Q(a,t)", "GF(7)(t)[a]/(a^2 - t)"] {
        let forms = [
            "T",
            "3*T*x",
            "x^2*T",
            "-T",
            "T*x/(t + 1)",
            "(x + t)*T",
            "T*T",
            "x/T",
            "0*T",
            "2 T x",
            "(T + 1)*t",
        ];
        let (mut held, mut plain) = (String::new(), String::new());
        for _ in 0..120 {
            let power = rng.random_range(50..160);
            let (sign, form) = (
                ["+", "-"][rng.random_range(0..2)],
                forms[rng.random_range(0..forms.len())],
            );
            held += &format!(" {sign} {}", form.replace('T', &format!("t^{power}")));
            plain += &format!(" {sign} {}", form.replace('T', &format!("t^({power})")));
        }
        let field = field(description);
        assert_eq!(field.parse(&held).unwrap(), field.parse(&plain).unwrap());
        assert_eq!(field.parse("x + t^99 - t^99").unwrap(), field.variable());
        if description.contains('a') {
            let mixed = field.parse("t^70 + a^80*x + t^90*a^65").unwrap();
            assert_eq!(
                mixed,
                field.parse("t^(70) + a^(80)*x + t^(90)*a^(65)").unwrap()
            );
        }
    }
}

#[test]
fn dense_coefficients_are_within_the_limits_over_every_function_field() {
    for (description, degree) in [
        ("GF(3)(t)", 30_000),
        ("Q(t)", 3000),
        ("GF(3)(t)[a]/(a^2 - t)", 3000),
    ] {
        let terms: Vec<String> = (0..degree).map(|j| format!("2*t^{j}")).collect();
        let (field, sum) = (field(description), terms.join(" + "));
        let geometric = field.parse(&format!("({sum})*(t - 1)*x")).unwrap();
        assert_eq!(
            geometric,
            field.parse(&format!("2*(t^{degree} - 1)*x")).unwrap()
        );
    }
}

#[test]
fn division_by_a_long_algebraic_number() {
    let field = field("Q[a]/(a^3 - a - 1)");
    let long = "(3^9000*a^2 + 5^7000*a + 7)";
    let quotient = field.parse(&format!("({long}*x)/{long}")).unwrap();
    assert_eq!(quotient, field.variable());
}
