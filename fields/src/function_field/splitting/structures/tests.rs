//! The structures found, against those that theorems give.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::super::tests::{parse, splittings};
use crate::Control;
use crate::local::{Splitting, Structure};

fn structures(field: &str, factors: &[&str]) -> Vec<Vec<Structure>> {
    let find = |splitting: Arc<dyn Splitting>| {
        let roots: Vec<usize> = (0..splitting.frobenius().len()).collect();
        splitting.structures(&roots, &Control::default()).unwrap()
    };
    splittings(&parse(field, factors), 3)
        .into_iter()
        .map(find)
        .collect()
}

fn vectors(found: &[Structure]) -> &[Vec<u64>] {
    match found {
        [.., Structure::Linear { vectors, .. }] => vectors,
        _ => &[],
    }
}

#[test]
fn the_roots_of_the_mathieu_trinomial_span_the_golay_code() {
    for found in structures("GF(2)(t)", &["x^24+x+t"]) {
        let (vectors, mut weights) = (vectors(&found), [0; 25]);
        assert_eq!(vectors[0].len(), 12);
        for form in 0..1 << 12 {
            let value = |v: &Vec<u64>| {
                v.iter()
                    .enumerate()
                    .fold(0, |sum, (i, x)| sum ^ (x & form >> i))
            };
            weights[vectors.iter().map(value).sum::<u64>() as usize] += 1;
        }
        assert_eq!(
            [0, 8, 12, 16, 24].map(|w| weights[w]),
            [1, 759, 2576, 759, 1]
        );
    }
}

#[test]
fn affine_polynomials_are_found_behind_scales_and_mobius_maps() {
    let image = |p: u32, dimension, [a, b]: [&str; 2]| {
        let term = |i: u32| format!("({a})^{i}*({b})^{}", p.pow(dimension) - i);
        format!(
            "{} + t*{} + (t+1)*{} + (t^2+1)*{}",
            term(p.pow(dimension)),
            term(p),
            term(1),
            term(0)
        )
    };
    for (field, p, dimension) in [
        ("GF(2)(t)", 2, 4),
        ("GF(3)(t)", 3, 3),
        ("GF(2)(t)[a]/(a^2+a+t^3)", 2, 4),
    ] {
        for map in [
            ["x", "1"],
            ["(t^2+1)*x+t", "t"],
            ["t*x+1", "x"],
            ["x+t", "t*x+1"],
        ] {
            for found in structures(field, &[&image(p, dimension, map)]) {
                assert_eq!(
                    vectors(&found).first().map_or(0, Vec::len),
                    dimension as usize + 1,
                    "{field} {map:?}"
                );
            }
        }
    }
    for found in structures("GF(5)(t)", &["x^25+t*x^5+x+t^2", "x^25+t*x^5+x+t^3+t"]) {
        assert_eq!(vectors(&found).first().map_or(0, Vec::len), 4);
    }
}

#[test]
fn near_misses_are_not_taken_for_structures() {
    // At every place of degree 1 these agree with structured polynomials to 20 terms.
    for (field, f) in [
        ("GF(2)(t)", "x^16+x+t+(t^2+t)^20*x^3"),
        ("GF(3)(t)", "x^13+x+t+(t^3-t)^20*x^2"),
        ("GF(3)(t)", "1+x^12+t*x^13+(t^3-t)^20*x^10"),
        ("GF(2)(t)", "1+x^14+t*x^15+(t^2+t)^20*x^10"),
        ("GF(3)(t)", "x^9+x+t+(t^3-t)^20*x^2"),
        ("GF(2)(t)", "t*x^16+x^15+1+(t^2+t)^20*x^13"),
    ] {
        assert!(structures(field, &[f]).iter().all(Vec::is_empty), "{f}");
    }
}

#[test]
fn constant_cross_ratios_give_the_semilinear_group() {
    // PGL(2,7), PGL(2,9), PΓL(2,9), PΓL(2,8), AΓL(1,8) and the dihedral group of the octagon.
    for (field, f, order) in [
        ("GF(7)(t)", "x^8-t*x+1", 336),
        ("GF(7)(t)", "(x+1)^8+(x+1)*(t*x+2)^7+t*(t*x+2)^8", 336),
        ("GF(9)(t)", "x^10+x+t", 720),
        ("GF(3)(t)", "x^10+x+t", 1440),
        ("GF(2)(t)", "x^9+t*x+1", 1512),
        ("GF(2)(t)", "x^8+x+t", 168),
        ("GF(17)(t)", "x^8-t", 16),
    ] {
        for found in structures(field, &[f]) {
            assert_eq!(overgroup_order(&found), order, "{field} {f}");
        }
    }
}

#[test]
fn projective_polynomials_give_the_group_of_their_space() {
    // PGL(3,2), PGL(3,3) and PGL(4,2).
    for (field, f, order) in [
        ("GF(2)(t)", "x^7+t*x^3+1", 168),
        ("GF(3)(t)", "(t*x+1)^13+(t*x+1)+t", 5616),
        ("GF(2)(t)", "x^15+x+t", 20160),
    ] {
        assert_eq!(overgroup_order(&structures(field, &[f])[0]), order, "{f}");
    }
    // The group of a plane has two orbits on triples: those on a line, and the rest.
    for (field, f, q) in [("GF(2)(t)", "x^21+x+t", 4), ("GF(5)(t)", "x^31+x+t", 5)] {
        let (found, n) = (&structures(field, &[f])[0], q * q + q + 1);
        let size = orbit(found, vec![0, 1, 2]);
        assert!(
            [q - 1, q * q]
                .map(|thirds| n * (n - 1) * thirds)
                .contains(&size),
            "{f}"
        );
    }
}

/// The length of the orbit of a tuple under the one overgroup found; 0 without one.
fn orbit(found: &[Structure], tuple: Vec<usize>) -> usize {
    let [Structure::Overgroup { generators, .. }] = found else {
        return 0;
    };
    let (mut seen, mut pending) = (FxHashSet::default(), vec![tuple]);
    while let Some(tuple) = pending.pop() {
        if seen.insert(tuple.clone()) {
            pending.extend(
                generators
                    .iter()
                    .map(|g| tuple.iter().map(|&i| g[i]).collect()),
            );
        }
    }
    seen.len()
}

fn overgroup_order(found: &[Structure]) -> usize {
    match found {
        [Structure::Overgroup { generators, .. }] => {
            orbit(found, (0..generators[0].len()).collect())
        }
        _ => 0,
    }
}

#[test]
fn mobius_images_of_the_mathieu_trinomials_keep_their_codes() {
    // The differences of the roots span the dual of a Golay code, of dimension 11.
    for f in [
        "x^24+x*(t*x+1)^23+t*(t*x+1)^24",
        "(x+t)^23+t*(x+t)^3*(t*x+1)^20+(t*x+1)^23",
    ] {
        let splitting = splittings(&parse("GF(2)(t)", &[f]), 1).remove(0);
        let roots: Vec<usize> = (0..splitting.frobenius().len()).collect();
        let found = splitting.structures(&roots, &Control::default()).unwrap();
        let mut span = FxHashSet::from_iter([0]);
        let bits = |v: &Vec<u64>| v.iter().fold(0, |bits, bit| bits << 1 | bit);
        for vector in vectors(&found) {
            let difference = bits(vector) ^ bits(&vectors(&found)[0]);
            span.extend(span.clone().into_iter().map(|x| x ^ difference));
        }
        assert_eq!(span.len(), 1 << 11, "{f}");
    }
}

#[test]
fn projective_polynomials_are_found_behind_mobius_maps() {
    for (field, f, order) in [
        ("GF(3)(t)", "x^13+x*(t*x+1)^12+t*(t*x+1)^13", 5616),
        (
            "GF(2)(t)[a]/(t*a^2+a+t^2)",
            "x^15+x*(a*x+1)^14+t*(a*x+1)^15",
            20160,
        ),
        ("GF(2)(t)", "(x+t)^15+(x+t)*(t*x+1)^14+t*(t*x+1)^15", 20160),
    ] {
        assert_eq!(overgroup_order(&structures(field, &[f])[0]), order, "{f}");
    }
}
