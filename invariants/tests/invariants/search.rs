//! The search, on pairs of groups whose structure is known.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use galois_groups::{GroupError, Permutation, PermutationGroup, Stop};
use galois_invariants::{Characteristic, Kind, relative_invariant};

use crate::groups::*;
use crate::support::{CHARACTERISTICS, checked_invariant};

/// The degree and the multiplications are ceilings, for both characteristics.
#[track_caller]
fn expect(g: &PermutationGroup, h: &PermutationGroup, kind: Kind, degree: usize, products: usize) {
    for c in CHARACTERISTICS {
        let invariant = checked_invariant(g, h, c);
        let program = &invariant.program;
        assert!(
            c == Characteristic::Two && kind == Kind::ProdSum || invariant.kind == kind,
            "{}",
            invariant.kind
        );
        assert!(program.degree() <= degree, "degree {}", program.degree());
        assert!(
            program.multiplications() <= products,
            "{} products",
            program.multiplications()
        );
    }
}

#[test]
fn subgroups_of_symmetric_groups() {
    let product = PermutationGroup::direct_product(&[symmetric(3), symmetric(5)]);
    expect(&symmetric(8), &product, Kind::Intransitive, 1, 0);
    expect(
        &symmetric(12),
        &symmetric(4).wreath_product(&symmetric(3)),
        Kind::ProdSum,
        3,
        9,
    );
    expect(
        &symmetric(30),
        &alternating(30),
        Kind::SqrtDisc,
        435,
        3 * 435,
    );
    expect(&symmetric(13), &affine(1, 13, 2), Kind::Generic, 3, 78);
    expect(&symmetric(14), &projective(13, 2), Kind::Generic, 4, 364);
    expect(&symmetric(27), &affine(3, 3, 2), Kind::Generic, 3, 2 * 117);
    expect(
        &alternating(32),
        &affine(5, 2, 1),
        Kind::Generic,
        4,
        2 * 1240,
    );
    expect(&alternating(24), &mathieu_24(), Kind::Generic, 8, 4 * 759);
}

#[test]
fn subgroups_of_wreath_products() {
    let g = symmetric(4).wreath_product(&symmetric(3));
    expect(
        &g,
        &symmetric(4).wreath_product(&alternating(3)),
        Kind::D,
        3,
        9,
    );
    let g = symmetric(2).wreath_product(&symmetric(7));
    expect(
        &g,
        &symmetric(2).wreath_product(&affine(1, 7, 3)),
        Kind::E,
        3,
        21,
    );
    let top = alternating(3);
    expect(
        &symmetric(7).wreath_product(&top),
        &affine(1, 7, 3).wreath_product(&top),
        Kind::F,
        3,
        63,
    );
    let g = symmetric(5).wreath_product(&symmetric(2));
    let even_blocks = alternating(5).wreath_product(&symmetric(2));
    let both_odd = cycles(10, &[&[0, 1], &[5, 6]]);
    expect(
        &even_blocks.closure(std::slice::from_ref(&both_odd)),
        &even_blocks,
        Kind::S1,
        10,
        60,
    );
    expect(&g, &even_blocks.closure(&[both_odd]), Kind::Sm, 20, 60);
}

#[test]
fn signs_that_agree_on_all_blocks() {
    let even = alternating(5).wreath_product(&symmetric(3));
    let g = even.closure(&[cycles(15, &[&[0, 1], &[5, 6]])]);
    expect(&g, &even, Kind::S1, 10, 90);
    let all_odd = even.closure(&[cycles(15, &[&[0, 1], &[5, 6], &[10, 11]])]);
    expect(
        &symmetric(5).wreath_product(&symmetric(3)),
        &all_odd,
        Kind::BlockQuotient,
        20,
        120,
    );
}

#[test]
fn sums_of_rotations_need_no_roots_of_unity() {
    for (p, count) in [(3, 8), (5, 5), (7, 4)] {
        let n = p * count;
        let g = PermutationGroup::cyclic(p).wreath_product(&symmetric(count));
        let top = PermutationGroup::trivial(p).wreath_product(&symmetric(count));
        let balanced = map(n, |x| [(x + 1) % p, p + (x + p - 1) % p, x][(x / p).min(2)]);
        expect(
            &g,
            &top.closure(&[balanced]),
            Kind::Code,
            count,
            p * p * count,
        );
    }
}

#[test]
fn every_character_of_the_sylow_subgroup_of_degree_64() {
    let g = binary_tree(6);
    for odd in (1..64).step_by(3) {
        let h = kernel(&g, odd);
        for c in CHARACTERISTICS {
            assert!(checked_invariant(&g, &h, c).program.degree() < 64);
        }
    }
}

#[test]
fn twenty_quadratic_orbits() {
    let g = symmetric(2).wreath_product(&PermutationGroup::trivial(20));
    expect(
        &g,
        &kernel(&g, 0b1010_0000_1100_0001_0001),
        Kind::SignProduct,
        6,
        18,
    );
}

#[test]
fn determinants_of_large_affine_groups() {
    for (d, p, root, power) in [(4, 3, 2, 1), (2, 11, 2, 4), (2, 11, 2, 10)] {
        let (g, h) = (affine(d, p, root), affine(d, p, power));
        let invariant = checked_invariant(&g, &h, Characteristic::NotTwo);
        assert!(invariant.program.degree() <= 120 && invariant.program.multiplications() < 16_000);
    }
}

#[test]
fn actions_on_pairs_are_undone() {
    let pairs: Vec<_> = (0..9).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    let on_pairs = |g: PermutationGroup| {
        let image = |x: &Permutation| {
            map(36, |i| {
                let [a, b] = pairs[i].map(|point| x.image(point));
                a.max(b) * (a.max(b) - 1) / 2 + a.min(b)
            })
        };
        group(g.generators().iter().map(image).collect())
    };
    for c in CHARACTERISTICS {
        let invariant = checked_invariant(&on_pairs(symmetric(9)), &on_pairs(alternating(9)), c);
        assert_eq!(
            (invariant.kind, invariant.program.degree()),
            (Kind::Lines, 36)
        );
    }
}

#[test]
fn words_over_the_field_of_four_elements_do_not_cancel() {
    // Seven cells GF(4), scaled together; H holds the translations whose entries add up to 0.
    let top = PermutationGroup::trivial(4).wreath_product(&symmetric(7));
    let translate = |cells: usize| map(28, |x| if x / 4 < cells { x ^ 1 } else { x });
    let h = top.closure(&[translate(2), map(28, |x| x / 4 * 4 + [0, 2, 3, 1][x % 4])]);
    expect(&h.closure(&[translate(1)]), &h, Kind::Code, 9, 120);
}

#[test]
fn bad_pairs_and_cancellation_are_errors() {
    let find = |g, h, stop| relative_invariant(&g, &h, Characteristic::Two, &stop).unwrap_err();
    assert_eq!(
        find(alternating(4), symmetric(4), Stop::never()),
        GroupError::NotASubgroup
    );
    assert_eq!(
        find(symmetric(5), symmetric(4), Stop::never()),
        GroupError::NotASubgroup
    );
    assert!(matches!(
        find(symmetric(4), symmetric(4), Stop::never()),
        GroupError::InvalidInput(_)
    ));
    let cancelled = Stop::new(None, Some(Arc::new(AtomicBool::new(true))));
    assert_eq!(
        find(symmetric(4), alternating(4), cancelled),
        GroupError::Cancelled
    );
}
