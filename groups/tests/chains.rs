//! Chains, blocks, cosets and homomorphisms against closure by brute force.

mod common;

use common::{brute_force, random_group, rng, rounds};
use galois_groups::{
    GroupError, Homomorphism, Permutation, PermutationGroup, Stop, right_transversal,
};
use rug::Integer;
use std::collections::BTreeSet;

#[test]
fn chains_hold_exactly_the_generated_elements() {
    let mut rng = rng(1);
    for _ in 0..rounds(150) {
        let g = random_group(&mut rng);
        let elements = brute_force(&g);
        assert_eq!(*g.order(), elements.len());
        assert_eq!(g.elements().collect::<BTreeSet<_>>(), elements);
        assert_eq!(brute_force(&g.with_few_generators()), elements);
        let x = PermutationGroup::symmetric(g.degree()).random_element(&mut rng);
        assert_eq!(g.contains(&x), elements.contains(&x));
        let fixing = elements
            .iter()
            .filter(|x| x.image(2) == 2 && x.image(1) == 1)
            .cloned()
            .collect();
        assert_eq!(brute_force(&g.pointwise_stabiliser(&[2, 1])), fixing);
        let maps = |x: &Permutation| x.image(2) == 0 && x.image(1) == 3;
        assert_eq!(
            g.element_mapping(&[2, 1], &[0, 3]).map(|x| maps(&x)),
            elements.iter().any(maps).then_some(true)
        );
    }
}

#[test]
fn cosets_and_their_action() {
    let mut rng = rng(2);
    for _ in 0..rounds(150) {
        let g = random_group(&mut rng);
        let h = common::random_subgroup(&g, &mut rng);
        let cosets = right_transversal(&g, &h, &Stop::never()).unwrap();
        assert!(cosets[0].is_identity());
        assert_eq!(g.index(&h).unwrap(), cosets.len());
        let union: BTreeSet<_> = cosets
            .iter()
            .flat_map(|tau| h.elements().map(move |x| &x * tau))
            .collect();
        assert_eq!(union, g.elements().collect());
        if cosets.len() <= 60 {
            let action = g.action_on_cosets(&h).unwrap();
            let core = h.elements().filter(|x| {
                cosets
                    .iter()
                    .all(|tau| h.contains(&x.conjugate_by(&tau.inverse())))
            });
            assert_eq!(brute_force(action.kernel()), core.collect());
            assert_eq!(g.core(&h).unwrap(), *action.kernel());
            assert_eq!(
                action
                    .preimage_group(&action.image().stabiliser(0))
                    .unwrap(),
                h
            );
            let image = action.apply(&g.random_element(&mut rng)).unwrap();
            assert_eq!(action.apply(&action.preimage(&image).unwrap()), Some(image));
        }
    }
}

#[test]
fn large_orders_are_verified() {
    let forget =
        |g: &PermutationGroup| PermutationGroup::new(g.degree(), g.generators().to_vec()).unwrap();
    let s = PermutationGroup::symmetric;
    for g in [
        s(2).wreath_product(&s(20)),
        s(7).wreath_product(&s(5)),
        s(300),
        PermutationGroup::alternating(64),
    ] {
        assert_eq!(forget(&g).order(), g.order());
    }
    assert_eq!(*forget(&common::mathieu_24()).order(), 244_823_040);
    assert_eq!(
        *s(1000).stabiliser(5).order(),
        Integer::from(Integer::factorial(999))
    );
}

#[test]
fn blocks_of_a_regular_group_are_its_subgroups() {
    let cube = PermutationGroup::direct_product(&vec![PermutationGroup::cyclic(2); 4]);
    let regular = cube
        .action_on_cosets(&PermutationGroup::trivial(8))
        .unwrap()
        .image()
        .clone();
    assert_eq!(regular.block_systems().len(), 15 + 35 + 15);
    assert_eq!(regular.minimal_block_systems().len(), 15);
    assert!(common::mathieu_24().is_primitive() && !regular.is_primitive());
}

#[test]
fn derived_series() {
    let s = PermutationGroup::symmetric;
    assert_eq!(*s(4).derived_subgroup().derived_subgroup().order(), 4);
    assert!(s(4).wreath_product(&s(3)).is_solvable());
    assert!(!s(2).wreath_product(&s(5)).is_solvable());
}

#[test]
fn bad_input_is_refused() {
    assert!(matches!(
        Permutation::from_images(vec![0, 0]),
        Err(GroupError::NotAPermutation(_))
    ));
    assert!(Permutation::from_cycles(3, &[&[0, 3]]).is_err());
    assert!(PermutationGroup::new(3, vec![Permutation::identity(4)]).is_err());
    let (c3, s3) = (PermutationGroup::cyclic(3), PermutationGroup::symmetric(3));
    assert!(Homomorphism::new(&c3, 2, PermutationGroup::cyclic(2).generators().to_vec()).is_err());
    assert!(c3.action_on_points(&[0, 1]).is_err());
    assert_eq!(
        right_transversal(&c3, &s3, &Stop::never()),
        Err(GroupError::NotASubgroup)
    );
    let huge = right_transversal(
        &PermutationGroup::symmetric(20),
        &PermutationGroup::cyclic(20),
        &Stop::never(),
    );
    assert!(matches!(huge, Err(GroupError::Limit(_))));
}
