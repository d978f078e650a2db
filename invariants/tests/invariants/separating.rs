//! Orbits that separate a maximal subgroup.

use galois_groups::{PermutationGroup, Stop};
use galois_invariants::{SeparatingOrbit, separating_orbit};

use crate::groups::*;
use crate::support::check_orbit;

fn find(g: &PermutationGroup, h: &PermutationGroup, max_size: usize) -> Option<SeparatingOrbit> {
    separating_orbit(g, h, max_size, &Stop::never()).unwrap()
}

#[test]
fn subsets_of_octads_separate_the_mathieu_group() {
    let (g, h) = (alternating(24), mathieu_24());
    let orbit = find(&g, &h, 134_596).unwrap();
    assert_eq!((orbit.inside, orbit.size()), (759 * 28, 134_596));
    assert_eq!(orbit.exponents, [1; 6]);
    assert_eq!(find(&g, &h, 134_595), None);
}

#[test]
fn planes_separate_the_affine_group() {
    let orbit = find(&alternating(32), &affine(5, 2, 1), 100_000).unwrap();
    assert_eq!((orbit.inside, orbit.size()), (32 * 31 * 30 / 24, 35_960));
    assert!(
        orbit
            .members
            .chunks(4)
            .take(orbit.inside)
            .all(|m| m[0] ^ m[1] == m[2] ^ m[3])
    );
}

#[test]
fn blocks_serve_as_atoms() {
    let g = symmetric(3).wreath_product(&symmetric(7));
    let h = symmetric(3).wreath_product(&affine(1, 7, 3));
    let orbit = find(&g, &h, 1000).unwrap();
    check_orbit(&g, &h, &orbit);
    assert_eq!((orbit.atoms.len(), orbit.inside, orbit.size()), (7, 14, 35));
}

#[test]
fn idle_orbits_are_left_out() {
    let g = PermutationGroup::direct_product(&[symmetric(9), symmetric(6)]);
    let h = PermutationGroup::direct_product(&[symmetric(9), projective(5, 2)]);
    let orbit = find(&g, &h, 1000).unwrap();
    check_orbit(&g, &h, &orbit);
    assert_eq!(orbit.atoms.concat(), [9, 10, 11, 12, 13, 14]);
}

#[test]
fn more_points_than_bits_in_a_word() {
    let (g, h) = (symmetric(143), symmetric(11).wreath_product(&symmetric(13)));
    let orbit = find(&g, &h, 20_000).unwrap();
    assert_eq!((orbit.inside, orbit.size()), (13 * 55, 143 * 71));
    assert!(
        orbit
            .members
            .chunks(2)
            .take(orbit.inside)
            .all(|m| m[0] / 11 == m[1] / 11)
    );
}
