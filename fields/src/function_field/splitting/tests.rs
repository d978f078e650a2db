//! Splittings against exact arithmetic, and against groups known from theorems.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::local::{Approximation, Bound, Pairs, Precision, Splitting};
use crate::{Control, Field, FieldError, Polynomial};

const WIDE: &str =
    "GF(57896044618658097711785492504343953926634992332820282019728792003956564819949)(t)";

pub(super) fn parse(field: &str, factors: &[&str]) -> Vec<Polynomial> {
    let field: Field = field.parse().unwrap();
    factors.iter().map(|f| field.parse(f).unwrap()).collect()
}

/// The splittings at the first good places.
pub(super) fn splittings(factors: &[Polynomial], count: usize) -> Vec<Arc<dyn Splitting>> {
    let control = Control::default();
    let mut model = factors[0].field().model(factors, &control).unwrap();
    let next = || {
        let place = model.next_place(&control).unwrap()?;
        model.splitting(&place, &control).unwrap()
    };
    std::iter::repeat_with(next)
        .take(2000)
        .flatten()
        .take(count)
        .collect()
}

fn at(splitting: &dyn Splitting, precision: Precision) -> Arc<dyn Approximation> {
    splitting
        .approximate(precision, &Control::default())
        .unwrap()
}

fn roots(approximation: &dyn Approximation) -> Vec<&[u64]> {
    approximation
        .roots()
        .chunks(approximation.ring().width())
        .collect()
}

fn small(approximation: &dyn Approximation, index: u64) -> Vec<u64> {
    let mut value = vec![0; approximation.ring().width()];
    approximation.small_integer(&mut value, index);
    value
}

const IRREDUCIBLE: [(&str, &str); 13] = [
    ("GF(2)(t)", "x^8+x^4+x+t"),
    ("GF(2)(t)", "(t^3+t+1)*x^5+t^9*x^2+x/(t+1)+t^2"),
    ("GF(4)(t)", "x^4+w*t^7*x+t+w"),
    ("GF(3)(t)", "x^5+t^40*x+t"),
    ("GF(9)(t)", "t*x^4+w*x+t^3+1"),
    ("GF(101)(t)", "x^6+t*x^5+t"),
    ("GF(65537)(t)", "x^4+t^3*x+t"),
    ("GF(9223372036854775783)(t)", "x^3+t^2*x+t"),
    (WIDE, "x^3+t^2*x+t"),
    ("GF(2)(t)[a]/(a^3+t*a+t)", "x^4+a^2*t*x+a"),
    ("GF(5)(t)[a]/(a^2-t^3*(t+1)^2)", "x^3+a/(t+1)*x+t*(t+2)"),
    ("GF(4)(t)[a]/(t*a^2+a+w*t^3)", "(a+t)*x^3+x+w*t"),
    ("GF(3)(t)[a]/(a^2+t^2)", "x^4+a*x+t"),
];

#[test]
fn the_roots_multiply_out_to_the_model() {
    for (field, f) in IRREDUCIBLE {
        let f = parse(field, &[f]);
        let (monic, n) = (f[0].monic().unwrap(), f[0].degree());
        for splitting in splittings(&f, 5) {
            let bound = splitting.root_bound(0);
            let proof = Precision::Proof {
                bound: bound.pow(n as f64),
                conjugates: 3.0,
            };
            for precision in [Precision::Recognition(bound.pow(n as f64)), proof] {
                let approximation = at(&*splitting, precision);
                let (ring, one) = (approximation.ring(), small(&*approximation, 1));
                let product =
                    roots(&*approximation)
                        .into_iter()
                        .fold(one.clone(), |product, root| {
                            let mut linear = [small(&*approximation, 0), one.clone()].concat();
                            ring.sub_assign(&mut linear[..one.len()], root);
                            ring.mul_polynomials(&product, &linear, &Control::default())
                                .unwrap()
                        });
                for (i, c) in product.chunks(one.len()).enumerate() {
                    let (bound, scale) = (
                        bound.pow((n - i) as f64),
                        splitting.scale(0).pow((n - i) as u64),
                    );
                    assert!(approximation.may_be_rational(c, bound), "{field}");
                    assert_eq!(
                        approximation.recognise(c, bound),
                        Some(&monic.coefficient(i) * &scale),
                        "{field}"
                    );
                }
            }
        }
    }
}

#[test]
fn frobenius_permutes_the_roots_and_none_is_rational() {
    for (field, f) in IRREDUCIBLE {
        for splitting in splittings(&parse(field, &[f]), 6) {
            let (bound, conjugates) = (splitting.root_bound(0), splitting.frobenius().len() as f64);
            let approximation = at(&*splitting, Precision::Proof { bound, conjugates });
            let (roots, mut image) = (roots(&*approximation), small(&*approximation, 0));
            for (root, &to) in roots.iter().zip(splitting.frobenius()) {
                approximation.frobenius(&mut image, root);
                assert_eq!(image, roots[to]);
                assert!(!approximation.may_be_rational(root, bound), "{field} {f}");
            }
        }
    }
}

#[test]
fn a_polynomial_is_accepted_exactly_from_its_degree_on() {
    for (field, index, degree) in [
        ("GF(2)(t)", 0xb5a3_97c1_3e55_1234, 63),
        ("GF(9)(t)", 3u64.pow(30) + 77, 30),
    ] {
        let f = parse(field, &["x^5+x+t"]);
        for splitting in splittings(&f, 12) {
            assert_eq!(splitting.small_integer_bound(index).degree(), degree as f64);
            for reach in [degree, 3 * degree, 20 * degree] {
                let approximation = at(
                    &*splitting,
                    Precision::Recognition(Bound::from_degree(reach, 1)),
                );
                let value = small(&*approximation, index);
                for bound in [0, degree / 2, degree - 1, degree, degree + 9] {
                    let within = Bound::from_degree(bound, 1);
                    assert_eq!(
                        approximation.may_be_rational(&value, within),
                        bound >= degree
                    );
                    let expected = (bound >= degree).then(|| f[0].field().small_integer(index));
                    assert_eq!(approximation.recognise(&value, within), expected);
                }
            }
            let low = at(&*splitting, Precision::Separate { bits: 8 });
            assert!(low.may_be_rational(&small(&*low, index), Bound::from_degree(degree, 1)));
        }
    }
}

#[test]
fn integers_outside_the_equation_order_are_recognised() {
    // a / t is integral, at a cusp.
    let f = parse("GF(7)(t)[a]/(a^2-t^3)", &["x^2-t"]);
    for splitting in splittings(&f, 6) {
        let bound = splitting.root_bound(0);
        let approximation = at(
            &*splitting,
            Precision::Proof {
                bound,
                conjugates: 2.0,
            },
        );
        for root in roots(&*approximation) {
            assert!(
                f[0].evaluate(&approximation.recognise(root, bound).unwrap())
                    .is_zero()
            );
        }
    }
}

#[test]
fn constants_become_rational_over_the_algebraic_closure() {
    for field in [
        "GF(7)(t)",
        "GF(7)(t)[a]/(a^2-t^3-1)",
        "GF(7)(t)[a]/(a^2+t^2)",
    ] {
        for splitting in splittings(&parse(field, &["x^3-2*t^3", "x^2-t"]), 8) {
            let geometric = splitting.geometric(&Control::default()).unwrap().unwrap();
            assert_eq!(geometric.frobenius(), [0, 1, 2, 3, 4]);
            let (bound, conjugates) = (Bound::from_degree(1, 1), 3.0);
            for (splitting, rational) in [(splitting, 0), (geometric, 3)] {
                let approximation = at(&*splitting, Precision::Proof { bound, conjugates });
                for (i, root) in roots(&*approximation).into_iter().enumerate() {
                    assert_eq!(
                        approximation.may_be_rational(root, bound),
                        i < rational,
                        "{field}"
                    );
                }
            }
        }
    }
}

#[test]
fn traces_of_products_are_sums_of_conjugates() {
    for field in ["GF(2)(t)", "GF(5)(t)", "GF(65537)(t)"] {
        for splitting in splittings(&parse(field, &["x^7+x^2+x+t"]), 3) {
            let approximation = at(&*splitting, Precision::Sieve(Bound::from_degree(100, 1)));
            let (ring, roots) = (approximation.ring(), roots(&*approximation));
            let length = splitting
                .frobenius()
                .iter()
                .position(|&to| to == 0)
                .unwrap()
                + 1;
            let (root, mut value) = (|i: usize| roots[i % length], small(&*approximation, 0));
            let left: Vec<u64> = (0..10).flat_map(root).copied().collect();
            let traces = approximation.trace_products(length, 2, &left, &left[..4 * ring.width()]);
            for (at, trace) in traces.chunks(ring.width()).enumerate() {
                let mut expected = small(&*approximation, 0);
                for (shift, term) in (0..2 * length).map(|i| (i / 2, i % 2)) {
                    ring.mul(
                        &mut value,
                        root(at / 2 * 2 + term + shift),
                        root(at % 2 * 2 + term + shift),
                    );
                    ring.add_assign(&mut expected, &value);
                }
                assert_eq!(trace, expected);
            }
        }
    }
}

#[test]
fn a_precision_past_memory_is_refused() {
    let splitting = &splittings(&parse("GF(2)(t)", &["x^3+x+t"]), 1)[0];
    let precision = Precision::Proof {
        bound: Bound::from_degree(1, 3),
        conjugates: 1e30,
    };
    assert!(matches!(
        splitting.approximate(precision, &Control::default()),
        Err(FieldError::Limit(_))
    ));
}

/// The number of classes that recombination finds among the pairs that `wanted` selects.
fn count_classes(splitting: &dyn Splitting, wanted: fn(usize, usize) -> bool) -> usize {
    let (frobenius, n) = (splitting.frobenius(), splitting.frobenius().len());
    let (mut seen, mut items) = (BTreeSet::new(), Vec::new());
    for pair in (0..n * n)
        .map(|i| (i / n, i % n))
        .filter(|&(i, j)| wanted(i, j))
    {
        let orbit = std::iter::successors(Some(pair), |&(i, j)| Some((frobenius[i], frobenius[j])));
        let item: Pairs = orbit.take_while(|&pair| seen.insert(pair)).collect();
        items.extend((!item.is_empty()).then_some(item));
    }
    let classes = splitting
        .recombine(&items, 0, &Control::default())
        .unwrap()
        .unwrap();
    BTreeSet::from_iter(classes).len()
}

#[test]
fn recombination_finds_the_orbits_on_roots_and_on_pairs() {
    // Kummer and Artin-Schreier theory give the groups, or they are doubly transitive.
    for (field, f, orbits, orbitals) in [
        ("GF(2)(t)", "x^8+x^4+x+t", 1, 1),
        ("GF(2)(t)", "x^24+x+t", 1, 1),
        ("GF(2)(t)", "x^7+t", 1, 2),
        ("GF(2)(t)", "x^16+x+t", 1, 5),
        ("GF(4)(t)", "t^5*x^15+t+1", 1, 8),
        ("GF(7)(t)", "x^6-t", 1, 5),
        ("GF(7)(t)", "(x^2-t)*(x^2-4*t)*(x^3-t-1)", 3, 12),
        ("GF(3)(t)", "x^20-t", 1, 6),
        ("GF(65537)(t)", "x^8-t^3", 1, 7),
        (WIDE, "x^4-t", 1, 3),
        ("GF(5)(t)[a]/(a^2-t^3)", "x^4-t", 2, 6),
        ("GF(2)(t)[a]/(a^3+t*a+t)", "x^7+a", 1, 2),
    ] {
        for splitting in splittings(&parse(field, &[f]), 5) {
            assert_eq!(
                count_classes(&*splitting, |i, j| i == j),
                orbits,
                "{field} {f}"
            );
            assert_eq!(
                count_classes(&*splitting, |i, j| i != j),
                orbitals,
                "{field} {f}"
            );
        }
    }
}
