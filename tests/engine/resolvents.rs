//! Exact resolvents, the method built on them, and Valibouze's matrices.

use galois_engine::{
    Control, Element, Error, Field, GaloisGroup, Method, Options, PermutationGroup, Polynomial,
    ResolventKind, ResolventRequest, galois_group_with, group_matrix, partition_matrix,
};
use galois_groups::transitive_group;
use rand::Rng;

use crate::support::{for_random_seeds, group, label, papers, parse, sample};

fn options() -> Options {
    Options::new().method(Method::Resolvents)
}

fn by_resolvents(field: &str, polynomial: &str) -> GaloisGroup {
    galois_group_with(&parse(field, polynomial), &options()).unwrap()
}

fn with_roots(field: &Field, roots: impl IntoIterator<Item = Element>) -> Polynomial {
    (roots.into_iter()).fold(field.one().into(), |f, root| f * (field.variable() - root))
}

/// The values of the function of a kind, straight from its definition.
fn values(kind: &ResolventKind, roots: &[Element], c: Option<&Element>) -> Vec<Element> {
    let (field, n) = (roots[0].field(), roots.len());
    let members = |set: u32| (0..n).filter(move |i| set >> i & 1 == 1).map(|i| &roots[i]);
    let sum = |set| members(set).fold(field.zero(), |sum, root| sum + root);
    let product = |set| members(set).fold(field.one(), |product, root| product * root);
    let sets = |r: usize| (0..1u32 << n).filter(move |set| set.count_ones() == r as u32);
    let halves = sets(n / 2).filter(|set| set & 1 == 1);
    match kind {
        ResolventKind::Sums(r) => sets(*r).map(sum).collect(),
        ResolventKind::Products(r) => sets(*r).map(product).collect(),
        ResolventKind::Halves => halves.map(|set| product(set) + product(!set)).collect(),
        ResolventKind::Differences if field.characteristic() == 2 => {
            halves.map(|set| sum(set) * sum(!set)).collect()
        }
        ResolventKind::Differences => halves.map(|set| (sum(set) - sum(!set)).pow(2)).collect(),
        _ => (0..n * n)
            .filter(|k| k / n != k % n)
            .map(|k| &roots[k / n] + c.unwrap() * &roots[k % n])
            .collect(),
    }
}

/// Distinct elements, of which some are not integral.
fn random_roots(seed: u64) -> (Field, Vec<Element>) {
    const FIELDS: [(&str, &str); 10] = [
        ("Q", "1/2"),
        ("Q[a]/(2*a^2 + 3)", "a"),
        ("GF(2)(t)", "1/t"),
        ("GF(3)(t)", "t/(t + 1)"),
        ("GF(101)(t)", "t"),
        ("GF(2^16)", "w"),
        ("GF(2)(t)[a]/(a^2 + t*a + 1)", "a"),
        ("Q(t)", "1/t"),
        ("Q(s,t)", "s/t"),
        ("(Q[a]/(a^2 + 1))(t)", "a*t"),
    ];
    let mut rng = Control::new(seed, None, None).rng(0);
    let (field, generator) = FIELDS[rng.random_range(0..FIELDS.len())];
    let generator = parse(field, generator).coefficient(0);
    let field = generator.field().clone();
    let count = rng.random_range(2..if field.characteristic() == 0 { 5 } else { 7 });
    let mut roots = Vec::new();
    while roots.len() < count {
        let root =
            generator.pow(rng.random_range(0..4)) + field.small_integer(rng.random_range(0..4));
        roots.extend((!roots.contains(&root)).then_some(root));
    }
    (field, roots)
}

#[test]
fn resolvents_have_the_roots_that_define_them() {
    for_random_seeds(40, |seed| {
        let (field, roots) = random_roots(seed);
        let (f, n) = (with_roots(&field, roots.clone()), roots.len());
        let mut kinds = vec![ResolventKind::Sequences];
        kinds.extend((1..=n).flat_map(|r| [ResolventKind::Sums(r), ResolventKind::Products(r)]));
        if n % 2 == 0 {
            kinds.extend([ResolventKind::Differences, ResolventKind::Halves]);
        }
        let separable = seed % 2 == 0;
        for kind in kinds {
            let request = ResolventRequest::new(kind.clone()).separable(separable);
            let resolvent = request.compute(&f, &Options::new()).unwrap();
            let map = resolvent.transformation.unwrap_or(field.variable());
            let roots: Vec<_> = roots.iter().map(|root| map.evaluate(root)).collect();
            let values = values(&kind, &roots, resolvent.multiplier.as_ref());
            let distinct = (0..values.len()).all(|i| !values[..i].contains(&values[i]));
            assert!(distinct || !separable, "{kind:?} of {f:?}");
            assert_eq!(
                resolvent.polynomial,
                with_roots(&field, values),
                "{kind:?} of {f:?}"
            );
        }
    });
}

#[test]
fn composita_have_the_roots_that_define_them() {
    for_random_seeds(30, |seed| {
        let (field, roots) = random_roots(seed);
        let (f, g) = (
            with_roots(&field, roots.clone()),
            with_roots(&field, roots[..2].to_vec()),
        );
        let request = ResolventRequest::new(ResolventKind::Compositum(g)).separable(seed % 2 == 0);
        let resolvent = request.compute(&f, &Options::new()).unwrap();
        let map = resolvent.transformation.unwrap_or(field.variable());
        let c = resolvent.multiplier.unwrap();
        let sums = |a| [0, 1].map(|j| map.evaluate(a) + &c * &roots[j]);
        assert_eq!(
            resolvent.polynomial,
            with_roots(&field, roots.iter().flat_map(sums))
        );
    });
}

#[test]
fn twists_add_the_root_of_the_discriminant() {
    for_random_seeds(40, |seed| {
        let (field, roots) = random_roots(seed);
        let pairs = (0..roots.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let pairs = pairs.map(|(i, j)| (&roots[i], &roots[j]));
        let added = if field.characteristic() == 2 {
            let y = pairs.fold(field.zero(), |y, (a, b)| y + a.divide(&(a + b)).unwrap());
            [&y + field.one(), y]
        } else {
            let y = pairs.fold(field.one(), |y, (a, b)| y * (a - b));
            [-&y, y]
        };
        let request = ResolventRequest::new(ResolventKind::Sums(1)).twisted(true);
        let twist = request.compute(&with_roots(&field, roots.clone()), &Options::new());
        let sums = roots.iter().flat_map(|a| [a + &added[0], a + &added[1]]);
        assert_eq!(twist.unwrap().polynomial, with_roots(&field, sums));
    });
}

#[test]
fn bad_requests_are_refused() {
    let refusal = |request: ResolventRequest, field, f| {
        let result = request.compute(&parse(field, f), &Options::new());
        result.unwrap_err().kind()
    };
    let sums = |r| ResolventRequest::new(ResolventKind::Sums(r));
    assert_eq!(refusal(sums(0), "Q", "x^3 - 2"), "invalid");
    assert_eq!(refusal(sums(4), "Q", "x^3 - 2"), "invalid");
    assert_eq!(refusal(sums(1), "Q", "0"), "invalid");
    assert_eq!(refusal(sums(10), "Q", "x^20 - 2"), "limit");
    assert_eq!(
        refusal(sums(2).separable(true), "Q", "(x^2 + 1)^2"),
        "invalid"
    );
    assert_eq!(
        refusal(sums(2).twisted(true), "GF(2)(t)", "x^2 + t"),
        "invalid"
    );
    // Ten distinct sums do not fit in GF(5).
    assert_eq!(
        refusal(sums(2).separable(true), "GF(5)", "x^5 - x"),
        "limit"
    );
    let [halves, sequences] = [ResolventKind::Halves, ResolventKind::Sequences];
    assert_eq!(
        refusal(ResolventRequest::new(halves), "Q", "x^3 - 2"),
        "invalid"
    );
    assert_eq!(
        refusal(ResolventRequest::new(sequences), "GF(2)", "x^3 + 1"),
        "unsupported"
    );
    let mixed = ResolventKind::Compositum(parse("GF(3)", "x^2 + 1"));
    assert_eq!(
        refusal(ResolventRequest::new(mixed), "Q", "x^3 - 2"),
        "field"
    );
}

#[test]
fn the_octics_of_mattman_and_mckay() {
    let mut rows = papers();
    rows.retain(|row| row.source.contains("Mattman"));
    assert!(rows.len() >= 50);
    for row in rows {
        row.assert_group_of(&row.parse(), &options());
    }
}

#[test]
fn small_degrees_over_every_field() {
    let is_small = |labels: &str| (2..=7).any(|n| labels.starts_with(&format!("{n}T")));
    let mut rows = sample();
    rows.retain(|row| is_small(row.labels));
    assert!(rows.len() >= 20);
    for row in rows {
        row.assert_group_of(&row.parse(), &options());
    }
}

#[test]
fn the_names_of_awtrey_cesarski_and_jakes() {
    let mut names = Vec::new();
    for row in papers().iter().filter(|row| row.source.contains("Awtrey")) {
        let galois = row.assert_group_of(&row.parse(), &options());
        let name = galois.reducible_label().map(|label| label.to_string());
        assert_eq!(
            group(row.field, row.polynomial).reducible_label(),
            galois.reducible_label()
        );
        // Three printed samples do not have the groups that they are listed under.
        if !row.source.contains("wrongly") {
            let name = name.unwrap();
            assert!(
                row.source.split([' ', ',']).any(|word| word == name),
                "{row:?}: {name}"
            );
            names.extend((!names.contains(&name)).then_some(name));
        }
    }
    assert_eq!(names.len(), 1 + 3 + 11 + 25);
}

#[test]
fn factors_that_add_nothing_do_not_count() {
    for (field, f, order, name) in [
        (
            "Q",
            "x^2 * (x - 1) * (x^2 + 3)^2 * (x^3 + 2)",
            6,
            Some("5R1"),
        ),
        ("Q", "(x^2 - 2) * (x^2 - 3) * (x^2 - 6)", 4, Some("4R1")),
        ("Q", "(x^2 - 2) * (x^2 - 3) * (x^2 - 5)", 8, Some("6R3")),
        ("Q", "(x^2 - 2) * (x^2 + 6) * (x^3 - 2)", 12, Some("7R12")),
        ("Q", "(x^2 - 2) * (x^2 - 5) * (x^3 - 2)", 24, Some("7R19")),
        ("Q", "(2*x^2 - 1) * (x^2 - 2)", 2, None),
        ("Q", "(x^2 + 2) * (x^4 + 1)", 4, None),
        ("Q", "(x - 1) * (x^4 - 2)", 8, None),
        ("Q", "x^2 - 1", 1, None),
        ("GF(2)(t)", "(x^2 + x + 1) * (x^3 + t)", 6, Some("5R1")),
        ("GF(2)(t)", "(x^2 + x + t) * (x^3 + t)", 12, Some("5R3")),
        (
            "GF(3)(t)",
            "(x^3 - x + t) * (x^3 - x + 1/t)",
            9,
            Some("6R8"),
        ),
        ("Q(s,t)", "(x^3 - s) * (x^3 - t)", 18, Some("6R10")),
        ("GF(5)", "(x^2 + 2) * (x^3 + x + 1)", 6, Some("5R2")),
    ] {
        let galois = by_resolvents(field, f);
        assert_eq!(*galois.group().order(), order, "{f}");
        assert_eq!(galois.group().degree(), parse(field, f).degree(), "{f}");
        let found = galois.reducible_label().map(|label| label.to_string());
        assert_eq!(found.as_deref(), name, "{f}");
    }
}

#[test]
fn the_limits_of_the_method_are_stated() {
    let galois = by_resolvents("Q", "x^5 - 2");
    assert!(!galois.is_on_roots() && galois.splitting_ring().is_none());
    assert!(matches!(galois.roots(10), Err(Error::Unsupported(_))));
    assert!(matches!(
        galois.subfields(&Options::new()),
        Err(Error::Unsupported(_))
    ));
    let refusal = |f, options| galois_group_with(&parse("Q(t)", f), &options).unwrap_err();
    assert_eq!(
        refusal("x^3 - t", options().geometric(true)).kind(),
        "unsupported"
    );
    assert_eq!(refusal("x^12 - t", options()).kind(), "limit");
    assert_eq!(refusal("(x^4 - t) * (x^4 + t)", options()).kind(), "limit");
    // The group of x^n - 2 is the affine group of Z/n for these n.
    assert_eq!(label(&by_resolvents("Q", "x^9 - 2")), "9T10");
    assert_eq!(label(&by_resolvents("Q", "x^11 - 2")), "11T4");
    // Valibouze finds that these two need relative resolvents.
    let error = galois_group_with(&parse("Q", "x^10 + x^5 + 3"), &options()).unwrap_err();
    assert_eq!(error.kind(), "undecided");
    assert!(error.to_string().contains("10T17, 10T27"), "{error}");
}

fn transitive(degree: usize, number: usize) -> PermutationGroup {
    transitive_group(degree, number).unwrap()
}

/// Valibouze (1995), section 3.2. Her H2, H3, H5 and H7 are the stabilisers below. Her
/// entry for T40 against T48 is left out: it has 2, 4, 8, 16 where GAP finds 2, 12, 16.
#[test]
fn partitions_agree_with_the_printed_tables() {
    let testing = |kind: ResolventKind| kind.testing_group(8).unwrap();
    let (h2, h3) = (
        testing(ResolventKind::Sums(2)),
        testing(ResolventKind::Halves),
    );
    let (h5, h7) = (
        testing(ResolventKind::Sequences),
        testing(ResolventKind::Sums(3)),
    );
    let (h4, h8, t48) = (h2.even_subgroup(), h3.even_subgroup(), transitive(8, 48));
    let entries: [(&PermutationGroup, usize, &[usize]); 16] = [
        (&h2, 47, &[12, 16]),
        (&h2, 43, &[28]),
        (&h3, 43, &[14, 21]),
        (&h3, 45, &[1, 16, 18]),
        (&h3, 34, &[1, 6, 6, 6, 16]),
        (&h4, 46, &[12, 12, 32]),
        (&h4, 31, &[8, 16, 16, 16]),
        (&h5, 17, &[8, 8, 8, 32]),
        (&h5, 47, &[24, 32]),
        (&h7, 44, &[24, 32]),
        (&h7, 1, &[8; 7]),
        (&h8, 43, &[14, 14, 42]),
        (&h8, 36, &[7, 7, 28, 28]),
        (&t48, 47, &[6, 24]),
        (&t48, 25, &[1, 7, 8, 14]),
        (&t48, 44, &[2, 12, 16]),
    ];
    for (h, k, expected) in entries {
        let matrix = partition_matrix(&[transitive(8, k)], std::slice::from_ref(h), &options());
        assert_eq!(matrix.unwrap()[0][0], expected, "8T{k}");
    }
}

#[test]
fn groups_of_factors_agree_with_the_printed_tables() {
    let [h2, h3] =
        [ResolventKind::Sums(2), ResolventKind::Halves].map(|h| h.testing_group(8).unwrap());
    let entries: [(&PermutationGroup, usize, &[&str]); 10] = [
        (&h2, 44, &["4T5"]),
        (&h2, 38, &["4T4"]),
        (&h2, 10, &["4T1", "4T3", "4T3"]),
        (&h3, 48, &["7T5"]),
        (&h3, 36, &["7T3"]),
        (&h3, 25, &["7T1"]),
        (&h3, 44, &["3T2", "8T41"]),
        (&h3, 38, &["3T1", "8T33"]),
        (&h3, 41, &["1T1", "6T7"]),
        (&h3, 26, &["1T1", "2T1", "8T18", "8T26"]),
    ];
    for (h, k, expected) in entries {
        let matrix = group_matrix(&[transitive(8, k)], std::slice::from_ref(h), &options());
        let factors = &matrix.unwrap()[0][0];
        let small = factors.iter().filter(|factor| factor.group.degree() <= 8);
        let labels: Vec<_> = small
            .map(|factor| factor.label.unwrap().to_string())
            .collect();
        assert_eq!(labels, expected, "8T{k}");
    }
    let matrix = |g, h| partition_matrix(&[g], &[h], &options()).unwrap_err().kind();
    assert_eq!(matrix(transitive(7, 1), transitive(8, 48)), "invalid");
    assert_eq!(matrix(transitive(9, 1), transitive(9, 1)), "limit");
}
