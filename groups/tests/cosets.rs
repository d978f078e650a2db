//! Short cosets and cycle types against enumeration, and against the formula for a permutation character.

mod common;

use common::*;
use galois_groups::*;
use rug::Integer;
use std::collections::{BTreeMap, BTreeSet};

fn as_cosets(h: &PermutationGroup, representatives: &[Permutation]) -> BTreeSet<Permutation> {
    let cosets: BTreeSet<_> = representatives
        .iter()
        .map(|tau| h.canonical_coset_representative(tau))
        .collect();
    assert_eq!(cosets.len(), representatives.len(), "a coset is repeated");
    cosets
}

fn is_short(h: &PermutationGroup, sigma: &Permutation, tau: &Permutation) -> bool {
    h.contains(&(&(tau * sigma) * &tau.inverse()))
}

fn parent(rng: &mut Rng) -> PermutationGroup {
    let s = PermutationGroup::symmetric;
    let parents = [
        s(8),
        s(2).wreath_product(&s(6)),
        s(3).wreath_product(&s(4)),
        s(5).wreath_product(&s(2)),
        PermutationGroup::direct_product(&[s(5), s(2).wreath_product(&s(4))]),
    ];
    shuffled(&parents[below(rng, 5)], rng)
}

#[test]
fn short_cosets_are_the_fixed_part_of_a_transversal() {
    let (mut rng, stop) = (rng(7), Stop::never());
    for _ in 0..rounds(60) {
        let g = parent(&mut rng);
        let h = random_subgroup(&random_subgroup(&g, &mut rng), &mut rng);
        let all = right_transversal(&g, &h, &stop).unwrap();
        assert!(all[0].is_identity() && all.iter().all(|tau| g.contains(tau)));
        assert_eq!(g.index(&h).unwrap(), as_cosets(&h, &all).len());
        for sigma in [
            g.random_element(&mut rng),
            h.random_element(&mut rng)
                .conjugate_by(&g.random_element(&mut rng)),
        ] {
            let fixed: Vec<_> = all
                .iter()
                .filter(|tau| is_short(&h, &sigma, tau))
                .cloned()
                .collect();
            assert_eq!(
                as_cosets(&h, &short_cosets(&g, &h, &sigma, &stop).unwrap()),
                as_cosets(&h, &fixed)
            );
        }
    }
}

#[test]
fn short_cosets_of_large_index_match_the_permutation_character() {
    let (mut rng, stop) = (rng(8), Stop::never());
    let s = PermutationGroup::symmetric;
    let affine = automorphisms_of_vectors(2, &affine_space(2, 5), &stop).unwrap();
    for h in [
        mathieu_24(),
        linear_23(),
        affine,
        s(4).wreath_product(&s(6)),
        s(12).wreath_product(&s(2)),
    ] {
        let (g, counts) = (s(h.degree()), cycle_type_counts(&h, &stop).unwrap());
        for _ in 0..rounds(6) {
            let sigma = h
                .random_element(&mut rng)
                .conjugate_by(&g.random_element(&mut rng));
            let cycle_type = sigma.cycle_type();
            let expected = centraliser_order_in_symmetric_group(&cycle_type) * &counts[&cycle_type]
                / h.order();
            if expected < 20_000 {
                let cosets = short_cosets(&g, &h, &sigma, &stop).unwrap();
                assert!(cosets.iter().all(|tau| is_short(&h, &sigma, tau)));
                assert_eq!(expected, as_cosets(&h, &cosets).len());
            }
        }
    }
}

#[test]
fn too_many_short_cosets_are_refused() {
    let (g, h) = (PermutationGroup::alternating(24), mathieu_24());
    let involution = h.elements().find(|x| x.order() == 2).unwrap();
    assert!(matches!(
        short_cosets(&g, &h, &involution, &Stop::never()),
        Err(GroupError::Limit(_))
    ));
    let odd = Permutation::from_cycles(24, &[&[0, 1]]).unwrap();
    assert_eq!(
        short_cosets(&g, &h, &odd, &Stop::never()),
        Err(GroupError::NotAnElement)
    );
}

#[test]
fn cycle_types_agree_with_enumeration() {
    let mut rng = rng(9);
    for _ in 0..rounds(60) {
        let g = random_subgroup(&parent(&mut rng), &mut rng);
        let mut counts: BTreeMap<Vec<u32>, Integer> = BTreeMap::new();
        g.elements()
            .for_each(|x| *counts.entry(x.cycle_type()).or_default() += 1);
        assert_eq!(cycle_type_counts(&g, &Stop::never()).unwrap(), counts);
    }
}

#[test]
fn cycle_types_of_m24() {
    // The ATLAS: 21 cycle shapes, and centralisers of order 7680 and 23 for 2B and 23AB.
    let counts = cycle_type_counts(&mathieu_24(), &Stop::never()).unwrap();
    assert_eq!(counts.len(), 21);
    assert_eq!(counts[&vec![2; 12]], 244_823_040 / 7680);
    assert_eq!(counts[&vec![23, 1]], 2 * 244_823_040 / 23);
}
