//! Labels and names of transitive groups.

mod common;

use common::*;
use galois_groups::*;

/// Identifies a random conjugate, on fresh generators and with its order forgotten.
fn round_trip(degree: usize, number: usize, rng: &mut Rng) {
    let t = transitive_group(degree, number).unwrap();
    let conjugate = shuffled(&t, rng);
    let generators = [&[conjugate.random_element(rng)], conjugate.generators()].concat();
    let g = PermutationGroup::new(degree, generators).unwrap();
    let (label, c) = identify(&g, &Stop::never()).unwrap().unwrap();
    assert_eq!(label, TransitiveLabel { degree, number });
    assert_eq!(g.conjugate_by(&c), t, "{label}");
    assert_eq!(transitive_label(&g, &Stop::never()), Ok(Some(label)));
}

#[test]
fn the_table_has_the_known_numbers_of_groups() {
    // OEIS A002106.
    let counts = [
        1, 1, 2, 5, 5, 16, 7, 50, 34, 45, 8, 301, 9, 63, 104, 1954, 10, 983, 8, 1117, 164, 59, 7,
        25000, 211, 96, 2392, 1854, 8, 5712, 12,
    ];
    assert_eq!(
        (1..=31).map(transitive_count).collect::<Vec<_>>(),
        counts.map(Some)
    );
    assert!(transitive_count(0).is_none() && transitive_count(32).is_none());
    assert!(transitive_group(4, 0).is_none() && transitive_group(4, 6).is_none());
}

#[test]
fn random_conjugates_get_their_numbers_back() {
    let mut rng = rng(10);
    for degree in 1..=31 {
        let count = transitive_count(degree).unwrap();
        if count <= 301 {
            (1..=count).for_each(|number| round_trip(degree, number, &mut rng));
        } else {
            (0..rounds(20)).for_each(|_| round_trip(degree, 1 + below(&mut rng, count), &mut rng));
        }
    }
}

#[test]
#[ignore = "a sweep of all 40238 groups"]
fn every_group_gets_its_number_back() {
    let mut rng = rng(11);
    for degree in 1..=31 {
        (1..=transitive_count(degree).unwrap())
            .for_each(|number| round_trip(degree, number, &mut rng));
    }
}

#[test]
fn constructed_groups_have_the_labels_that_gap_gives() {
    let (s, c) = (PermutationGroup::symmetric, PermutationGroup::cyclic);
    let label = |g: &PermutationGroup| {
        transitive_label(g, &Stop::never())
            .unwrap()
            .map(|label| label.to_string())
    };
    let cases = [
        (mathieu_24(), "24T24680"),
        (linear_23(), "24T7817"),
        (s(2).wreath_product(&s(4)), "8T44"),
        (c(4).wreath_product(&c(2)), "8T17"),
        (PermutationGroup::alternating(12), "12T300"),
    ];
    for (g, expected) in cases {
        assert_eq!(label(&g).as_deref(), Some(expected));
    }
    for g in [
        s(32),
        PermutationGroup::trivial(2),
        PermutationGroup::trivial(0),
        s(5).stabiliser(1),
    ] {
        assert_eq!(label(&g), None);
    }
}

#[test]
fn well_known_groups_have_their_names() {
    let cases = [
        (1, 1, "C1"),
        (2, 1, "C2"),
        (3, 2, "S3"),
        (4, 2, "V4"),
        (4, 3, "D4"),
        (4, 4, "A4"),
        (5, 3, "F20"),
        (6, 1, "C6"),
        (6, 7, "S4"),
        (6, 12, "PSL(2,5)"),
        (6, 13, "S3 wr C2"),
        (7, 3, "F21"),
        (7, 5, "PSL(3,2)"),
        (8, 2, "C2 x C4"),
        (8, 5, "Q8"),
        (8, 12, "SL(2,3)"),
        (8, 25, "AGL(1,8)"),
        (8, 36, "AGammaL(1,8)"),
        (8, 37, "PSL(2,7)"),
        (8, 43, "PGL(2,7)"),
        (8, 48, "AGL(3,2)"),
        (9, 23, "ASL(2,3)"),
        (9, 32, "PGammaL(2,8)"),
        (10, 13, "S5"),
        (10, 30, "PGL(2,9)"),
        (11, 5, "PSL(2,11)"),
        (12, 295, "M12"),
        (23, 5, "M23"),
    ];
    for (degree, number, expected) in cases {
        assert_eq!(
            name(&transitive_group(degree, number).unwrap()).as_deref(),
            Some(expected),
            "{degree}T{number}"
        );
    }
    // M10 has the degree and the order of PGL(2,9).
    assert_eq!(name(&transitive_group(10, 31).unwrap()), None);
    let (s, c) = (PermutationGroup::symmetric, PermutationGroup::cyclic);
    assert_eq!(
        name(&PermutationGroup::direct_product(&[s(4), s(1), c(5)])).unwrap(),
        "S4 x C5"
    );
    assert_eq!(
        name(&PermutationGroup::direct_product(&[c(6), c(4), c(9)])).unwrap(),
        "C6 x C36"
    );
    assert_eq!(
        name(&automorphisms_of_vectors(3, &affine_space(3, 4), &Stop::never()).unwrap()).unwrap(),
        "AGL(4,3)"
    );
}
