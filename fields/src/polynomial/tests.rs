use std::time::Instant;

use crate::{Control, Field, FieldError};

/// Checks the factors, each given with its multiplicity and whether it is separable.
fn assert_factors(field: &str, text: &str, expected: &[(&str, usize, bool)]) {
    let field: Field = field.parse().unwrap();
    let found = field
        .parse(text)
        .unwrap()
        .factor(&Control::default())
        .unwrap()
        .into_iter();
    let found: Vec<_> = found
        .map(|g| (g.polynomial, g.multiplicity, g.separable))
        .collect();
    assert_eq!(found.len(), expected.len(), "{text}: {found:?}");
    for &(factor, multiplicity, separable) in expected {
        let factor = field.parse(factor).unwrap().monic().unwrap();
        assert!(
            found.contains(&(factor, multiplicity, separable)),
            "{text}: {found:?}"
        );
    }
}

#[test]
fn names_inseparable_factors() {
    let k = "GF(2)(t)";
    assert_factors(k, "x^2 + t", &[("x^2 + t", 1, false)]);
    assert_factors(k, "x^4 + t^2", &[("x^2 + t", 2, false)]);
    assert_factors(k, "x^4 + t^4", &[("x + t", 4, true)]);
    assert_factors(k, "x^4 + t*x^2 + t", &[("x^4 + t*x^2 + t", 1, false)]);
    assert_factors(
        k,
        "x^3*(x^8 + t)*(x^2 + x + t)^2*(x + 1)",
        &[
            ("x", 3, true),
            ("x^8 + t", 1, false),
            ("x^2 + x + t", 2, true),
            ("x + 1", 1, true),
        ],
    );
    // This field is GF(2)(a), in which a + t = a^2 is a square and a is not.
    let curve = "GF(2)(t)[a]/(a^2+a+t)";
    assert_factors(
        curve,
        "(x^2 + a + t)*(x^2 + a)",
        &[("x + a", 2, true), ("x^2 + a", 1, false)],
    );
    assert_factors("GF(9)", "x^9 - w", &[("x - w", 9, true)]);
}

#[test]
fn factors_where_every_place_splits_the_polynomial() {
    // The roots are the sums of square roots of 2, 3 and 5, and those of t and t + 1.
    let f = "x^8 - 40x^6 + 352x^4 - 960x^2 + 576";
    assert_factors("Q", f, &[(f, 1, true)]);
    assert_factors("Q[a]/(a^2-7)", f, &[(f, 1, true)]);
    let halves = ["((x-a)^2 - 8)^2 - 60", "((x+a)^2 - 8)^2 - 60"].map(|g| (g, 1, true));
    assert_factors("Q[a]/(a^2-2)", f, &halves);
    let g = "(x^2 - 2t - 1)^2 - 4t(t+1)";
    for field in ["GF(3)(t)", "Q(t)", "(Q[a]/(a^2+1))(t)"] {
        assert_factors(field, g, &[(g, 1, true)]);
    }
    let halves = ["(x-a)^2 - t - 1", "(x+a)^2 - t - 1"].map(|g| (g, 1, true));
    assert_factors("GF(3)(t)[a]/(a^2-t)", g, &halves);
}

#[test]
fn finds_repeated_factors_of_high_degree() {
    // Both are Eisenstein at t, or at 3.
    for (field, c, t) in [
        ("GF(2)(t)", "(t^5+t+1)", "t"),
        ("GF(4)(t)", "(w*t^3+1)", "t"),
        ("GF(7)(t)[a]/(a^3+t*a+1)", "(a*t+a^2)", "t"),
        ("Q[a]/(a^4+1)", "(1000a^3-77a)", "3"),
    ] {
        let g = format!("({t}+1)*x^13 + {t}*({c}*x^12 + {c}^2*x^5 + x + 1)");
        let h = format!("x^11 + {t}*({c}^3*x^10 + {c}*x^2 + 1)");
        assert_factors(
            field,
            &format!("({g})^3*({h})"),
            &[(&g, 3, true), (&h, 1, true)],
        );
    }
}

#[test]
fn factoring_stops_at_the_deadline() {
    let control = Control::new(0, Some(Instant::now()), None);
    let f = Field::rationals().parse("x^200 - 1").unwrap();
    assert_eq!(f.factor(&control), Err(FieldError::Timeout));
    // With time in hand, the same work is done on another thread.
    let control = Control::new(0, None, Some(Default::default()));
    assert_eq!(
        f.factor(&control).unwrap().len(),
        (1..=200).filter(|d| 200 % d == 0).count()
    );
}

#[test]
fn factors_where_most_places_have_a_frobenius_of_huge_order() {
    // Each factor is linear in t, with coprime coefficients.
    let factors = ["x^19+x^2+t", "x^20+x^3+t*x+1"].map(|g| (g, 1, true));
    for field in ["GF(2)(t)", "GF(7)(t)"] {
        assert_factors(field, "(x^19+x^2+t)*(x^20+x^3+t*x+1)", &factors);
    }
}
