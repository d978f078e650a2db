//! Every maximal subgroup of many groups.

use galois_groups::{
    PermutationGroup, Stop, maximal_subgroups, transitive_count, transitive_group,
};
use galois_invariants::separating_orbit;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

use crate::groups::{affine, symmetric};
use crate::support::{CHARACTERISTICS, check_orbit, checked_invariant};

/// Checks each class of maximal subgroups, and returns those with the orbits of the group.
fn check(g: &PermutationGroup, max_multiplications: usize) -> Vec<PermutationGroup> {
    let mut subgroups = maximal_subgroups(g, &Stop::never()).unwrap();
    for h in &subgroups {
        for c in CHARACTERISTICS {
            let count = checked_invariant(g, h, c).program.multiplications();
            assert!(
                count <= max_multiplications,
                "{count} products for {h:?} in {g:?}"
            );
        }
        if g.index(h).unwrap() > 20
            && let Some(orbit) = separating_orbit(g, h, 2000, &Stop::never()).unwrap()
        {
            check_orbit(g, h, &orbit);
        }
    }
    subgroups.retain(|h| h.orbits().len() == g.orbits().len());
    subgroups
}

/// The group with its points in a random order.
fn scrambled(g: &PermutationGroup, rng: &mut impl RngCore) -> PermutationGroup {
    g.conjugate_by(&symmetric(g.degree()).random_element(rng))
}

fn random_transitive(degree: usize, rng: &mut impl RngCore) -> PermutationGroup {
    let number = 1 + rng.next_u32() as usize % transitive_count(degree).unwrap();
    transitive_group(degree, number).unwrap()
}

fn every_transitive_group(degrees: std::ops::RangeInclusive<usize>, max_multiplications: usize) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for degree in degrees {
        for number in 1..=transitive_count(degree).unwrap() {
            let g = transitive_group(degree, number).unwrap();
            check(&scrambled(&g, &mut rng), max_multiplications);
        }
    }
}

/// Random descents from products of three transitive groups, two of them equal.
fn subdirect_products(count: usize) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for i in 0..count {
        let [a, b] = [3 + i % 6, 2 + i % 5].map(|degree| random_transitive(degree, &mut rng));
        let mut g = scrambled(
            &PermutationGroup::direct_product(&[a.clone(), b, a]),
            &mut rng,
        );
        for _ in 0..3 {
            let mut subgroups = check(&g, 2000);
            if !subgroups.is_empty() {
                g = subgroups.swap_remove(rng.next_u32() as usize % subgroups.len());
            }
        }
    }
}

#[test]
fn transitive_groups_of_small_degree() {
    every_transitive_group(2..=9, 200);
}

#[test]
fn products_of_transitive_groups() {
    let multiplier = std::env::var("GALOIS_TEST_MULTIPLIER")
        .ok()
        .and_then(|text| text.parse().ok());
    subdirect_products(6 * multiplier.unwrap_or(1));
}

#[test]
fn weights_that_cancel_in_characteristic_two() {
    for (degree, number) in [(20, 451), (24, 13906)] {
        check(&transitive_group(degree, number).unwrap(), 1000);
    }
}

#[test]
fn blocks_with_several_quadratic_characters() {
    // The automorphisms of A6 on 10 points, whose characters are not all signs.
    let g = transitive_group(10, 35)
        .unwrap()
        .wreath_product(&symmetric(3));
    check(&g, 2000);
}

#[test]
#[ignore = "a long sweep"]
fn transitive_groups_up_to_degree_18() {
    every_transitive_group(10..=18, 4000);
}

#[test]
#[ignore = "a long sweep"]
fn samples_up_to_degree_31() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    for degree in 19..=31 {
        for _ in 0..transitive_count(degree).unwrap().min(200) {
            check(
                &scrambled(&random_transitive(degree, &mut rng), &mut rng),
                10_000,
            );
        }
    }
    subdirect_products(300);
}

#[test]
#[ignore = "a long sweep"]
fn large_affine_groups() {
    for g in [affine(6, 2, 1), affine(4, 3, 2), affine(2, 11, 2)] {
        check(&g, 16_000);
    }
}
