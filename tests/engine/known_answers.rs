use galois_engine::{
    Field, Method, Options, Outcome, PermutationGroup, galois_group, galois_group_with,
};

use crate::support::{Known, group, label, papers, parse, sample, table};

fn assert_all(rows: &[Known], options: &Options) {
    assert!(!rows.is_empty());
    for row in rows {
        let galois = row.assert_group_of(&row.parse(), options);
        // The order must be that of the generators, not a number carried beside them.
        let found = galois.group();
        if found.degree() <= 64 {
            let rebuilt =
                PermutationGroup::new(found.degree(), found.generators().to_vec()).unwrap();
            assert_eq!(rebuilt.order(), found.order(), "{row:?}");
        }
    }
}

#[test]
fn the_papers() {
    assert_all(&papers(), &Options::new());
}

#[test]
fn the_papers_with_complex_roots() {
    let over_q: Vec<_> = papers()
        .into_iter()
        .filter(|row| row.field == "Q")
        .collect();
    assert_all(&over_q, &Options::new().method(Method::Complex));
}

#[test]
fn theorems() {
    assert_all(
        &table(include_str!("../data/theorems.tsv")),
        &Options::new(),
    );
}

#[test]
fn every_kind_of_field() {
    assert_all(&sample(), &Options::new());
}

#[test]
fn constants_and_linear_factors_are_fixed() {
    assert_eq!(group("Q", "7").group().degree(), 0);
    assert_eq!(label(&group("GF(3)(t)", "t*x + 1")), "1T1");
    let galois = group("Q", "x^2 * (x - 1) * (x^2 - 2)^3");
    assert_eq!(
        (galois.group().degree(), galois.group().order().to_u32()),
        (9, Some(2))
    );
    let quadratic = galois
        .factors()
        .iter()
        .find(|f| f.polynomial().degree() == 2)
        .unwrap();
    assert_eq!(
        galois.group().moved_points(),
        quadratic.points().collect::<Vec<_>>()
    );
    assert_eq!(
        (quadratic.multiplicity(), quadratic.name()),
        (3, Some("C2"))
    );
}

#[test]
fn high_multiplicities() {
    assert_eq!(*group("Q", "x^60000").group().order(), 1);
    assert_eq!(*group("Q", "(x^2 + 1)^1000").group().order(), 2);
    assert_eq!(
        *group("GF(3)(t)", "(x^2 + t)^729 * x^1000").group().order(),
        2
    );
    assert_eq!(
        galois_group(&parse("Q", "x^70000")).unwrap_err().kind(),
        "limit"
    );
}

#[test]
fn factors_whose_integral_models_coincide() {
    assert_eq!(*group("Q", "(2*x^2 - 1)*(x^2 - 2)").group().order(), 2);
    assert_eq!(
        *group("GF(5)(t)", "(t*x^2 - 1)*(x^2 - t)").group().order(),
        2
    );
    assert_eq!(*group("Q(t)", "(t*x^3 - 1)*(x^3 - t^2)").group().order(), 6);
}

/// Constant extensions are unramified, so coprime discriminants do not make the fields disjoint.
#[test]
fn splitting_fields_that_share_only_constants() {
    assert_eq!(
        *group("GF(2)(t)", "(x^3 + t)*(x^3 + t + 1)").group().order(),
        18
    );
}

/// x^2 + x + t is unramified at every finite prime, and these two share their splitting field.
#[test]
fn splitting_fields_that_share_only_wild_ramification_at_infinity() {
    assert_eq!(
        *group("GF(2)(t)", "(x^2 + x + t)*(x^2 + x + t^2)")
            .group()
            .order(),
        2
    );
}

#[test]
fn coprime_discriminants_need_no_roots() {
    for (field, polynomial, order) in [
        ("Q", "(x^5 - x - 1)*(x^3 - x - 1)", 720),
        ("GF(7)(t)", "(x^2 - t)*(x^2 - t - 1)", 4),
    ] {
        let galois = group(field, polynomial);
        assert_eq!(*galois.group().order(), order);
        assert!(
            galois
                .steps()
                .iter()
                .all(|step| step.outcome() == Outcome::Start)
        );
    }
}

/// By Kummer theory the order is 2 to the rank of the radicands modulo squares.
#[test]
fn twenty_quadratics_with_dependencies() {
    let independent = [-1, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
    let dependent = [
        -30,
        2 * 7 * 41,
        3 * 11 * 13 * 17,
        -19 * 23,
        29 * 31 * 37 * 5,
        8 * 9,
    ];
    let factors: Vec<_> = dependent
        .iter()
        .chain(&independent)
        .map(|d| format!("(x^2 - ({d}))"))
        .collect();
    assert_eq!(
        *group("Q", &factors.join("*")).group().order(),
        1 << independent.len()
    );
}

#[test]
fn a_second_generator_of_the_same_field_is_tied_without_a_descent() {
    let f = parse("Q", "x^7 - x - 1");
    let galois = galois_group(&(&f * &f.compose(&parse("Q", "2*x + 1")))).unwrap();
    assert_eq!(*galois.group().order(), 5040);
    assert!(
        galois
            .steps()
            .iter()
            .all(|step| step.outcome() != Outcome::Taken)
    );
}

#[test]
fn finite_fields_have_cyclic_groups() {
    let galois = group("GF(2)", "(x^2 + x + 1)*(x^3 + x + 1)*(x^4 + x + 1)");
    assert_eq!(
        (
            galois.group().order().to_u32(),
            galois.group().generators().len()
        ),
        (Some(12), 1)
    );
    assert_eq!(galois.roots(8).unwrap().len(), 9);
    assert_eq!(*group("GF(4)", "x^4 + x + 1").group().order(), 2);
}

/// Kummer theory: x^n - t has the geometric group C_n, and its constants are the n-th roots of 1.
#[test]
fn geometric_groups() {
    let cases = [
        ("GF(7)(t)", "x^8 + t + 1", 8, 2),
        ("GF(2)(t)", "x^9 - t", 9, 6),
        ("GF(2)(t)", "x^3 + x + 1", 1, 3),
        ("GF(3)(t)[a]/(a^2 - t^3 - t)", "x^5 - t", 5, 4),
        ("Q(t)", "x^8 - t", 8, 4),
        ("(Q[a]/(a^2 + 1))(t)", "x^8 - t", 8, 2),
        ("Q(t)", "(x - t)^5 - (x - t) - 1", 1, 120),
        ("Q(t)", "(x^2 - t)*(x^2 - 3*t)", 2, 2),
        ("Q(s,t)", "x^3 + s*x + t", 6, 1),
    ];
    for (field, polynomial, order, constants) in cases {
        let galois =
            galois_group_with(&parse(field, polynomial), &Options::new().geometric(true)).unwrap();
        let geometric = galois.geometric().unwrap();
        assert_eq!(*geometric.group().order(), order, "{polynomial}");
        assert_eq!(
            *geometric.constant_field_degree(),
            constants,
            "{polynomial}"
        );
        assert!(geometric.group().is_subgroup_of(galois.group()));
        assert!(geometric.group().is_normalised_by(galois.group()));
    }
}

/// The term in t vanishes at every small integer, where the group drops from D4 to V4.
#[test]
fn families_whose_small_specialisations_are_all_exceptional() {
    let vanishing: Vec<_> = (-12..=12).map(|k| format!("(t - ({k}))")).collect();
    let vanishing = vanishing.join("*");
    assert_eq!(
        label(&group("Q(t)", &format!("x^4 + 1 + {vanishing}"))),
        "4T3"
    );
    assert_eq!(
        label(&group(
            "Q(s,t)",
            &format!("x^4 + 1 + s*(s - t)*(s + t)*{vanishing}")
        )),
        "4T3"
    );
    // The same modulo every small prime.
    assert_eq!(
        label(&group("Q(t)", "x^4 + 1 + 614889782588491410*t")),
        "4T3"
    );
}

#[test]
fn a_255_bit_characteristic() {
    let p = "52435875175126190479447740508185965837690552500527637822603658699938581184513";
    // 8 divides p - 1, and p has order 4 modulo 5.
    let field: Field = format!("GF({p})(t)").parse().unwrap();
    for (polynomial, expected) in [("x^8 - t", "8T1"), ("x^5 - t", "5T3")] {
        assert_eq!(
            label(&galois_group(&field.parse(polynomial).unwrap()).unwrap()),
            expected
        );
    }
}

/// The roots agree in pairs to 300 digits. Neither a^2 - 2 nor twice it is a square, so this is D4.
#[test]
fn clustered_complex_roots() {
    let f = parse("Q", "(x^2 - 10^300)^2 - 2");
    let galois = galois_group_with(&f, &Options::new().method(Method::Complex)).unwrap();
    assert_eq!(label(&galois), "4T3");
}

/// The large factors have the groups S_n (Osada), and the three discriminants are independent
/// modulo squares (PARI).
#[test]
fn two_large_symmetric_factors() {
    let galois = group("Q", "(x^19 - x - 1)*((2*x + 1)^20 - 2*x - 2)*(x^2 - 6)");
    let factorial = |n| galois_engine::Integer::from(galois_engine::Integer::factorial(n));
    assert_eq!(*galois.group().order(), factorial(19) * factorial(20) * 2);
}

/// The sum of six square roots has the group C2^6. Every Frobenius has order 1 or 2, so the orbits
/// on pairs come from the stem field, and with this seed the first lattice stalls.
#[test]
fn a_swinnerton_dyer_polynomial_of_degree_64() {
    let field = Field::rationals();
    let x = field.variable();
    let f = [2, 3, 5, 7, 11, 13].into_iter().fold(x.clone(), |f, p| {
        // f(x + √p) = a + b√p, by Horner's rule.
        let p = field.polynomial([field.integer(p)]);
        let (mut a, mut b) = (field.polynomial([]), field.polynomial([]));
        for c in f.coefficients().into_iter().rev() {
            (a, b) = (&a * &x + &b * &p + field.polynomial([c]), &b * &x + &a);
        }
        &a * &a - &b * &b * p
    });
    let galois = galois_group_with(&f, &Options::new().seed(11)).unwrap();
    assert_eq!(*galois.group().order(), 64);
    assert!(galois.is_proven() && galois.group().is_abelian());
}

/// A shift keeps the group. These are long enough for every kind of fast product.
#[test]
fn long_coefficients() {
    for (field, polynomial, shift, expected) in [
        ("Q", "Y^8 - 2", "3^700", "8T8"),
        ("Q", "Y^7 - 7*Y + 3", "7^40", "7T5"),
        ("Q", "Y^13 - 2", "5^20", "13T6"),
        ("GF(2)(t)", "Y^8 + Y^4 + Y + t", "(t^3 + t + 1)^63", "8T25"),
        ("GF(7)(t)", "Y^8 + t + 1", "(t^2 + 3)^40", "8T6"),
    ] {
        let galois = group(field, &polynomial.replace('Y', &format!("(x + {shift})")));
        assert_eq!(
            (label(&galois).as_str(), galois.is_proven()),
            (expected, true)
        );
    }
}
