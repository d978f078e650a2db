//! The exact stabilisers of the closed formulas, by symbolic expansion.

use std::collections::BTreeMap;

use galois_groups::{Permutation, PermutationGroup};
use galois_invariants::Characteristic::{NotTwo, Two};
use galois_invariants::{Arithmetic, Characteristic, Program, classical, combine_index_two};

use crate::groups::{cycles, symmetric};
use crate::support::{CHARACTERISTICS, Field, check_program};

/// Polynomials in at most 16 variables, modulo this number unless it is 0.
struct Expansion(i64);

type Polynomial = BTreeMap<u128, i64>;

impl Expansion {
    fn collect(&self, terms: impl Iterator<Item = (u128, i64)>) -> Polynomial {
        let mut sum = Polynomial::new();
        terms.for_each(|(monomial, c)| *sum.entry(monomial).or_default() += c);
        sum.retain(|_, c| {
            *c = c.checked_rem_euclid(self.0).unwrap_or(*c);
            *c != 0
        });
        sum
    }
}

impl Arithmetic for Expansion {
    type Value = Polynomial;
    fn constant(&self, value: i64) -> Polynomial {
        self.collect([(0, value)].into_iter())
    }
    fn add(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        self.collect(a.clone().into_iter().chain(b.clone()))
    }
    fn sub(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        self.add(a, &self.mul(b, &self.constant(-1)))
    }
    fn mul(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        self.collect(
            a.iter()
                .flat_map(|(m, c)| b.iter().map(move |(n, d)| (m + n, c * d))),
        )
    }
}

fn expand(program: &Program, modulus: i64) -> Polynomial {
    program.evaluate(&Expansion(modulus), |i| [(1 << (8 * i), 1)].into())
}

fn assert_stabiliser(
    program: &Program,
    moduli: &[i64],
    group: &PermutationGroup,
    claim: impl Fn(&Permutation) -> bool,
) {
    check_program(program);
    for &modulus in moduli {
        let polynomial = expand(program, modulus);
        for x in group.elements() {
            let image = |m: u128| {
                (0..x.degree())
                    .map(|i| (m >> (8 * i) & 255) << (8 * x.image(i)))
                    .sum()
            };
            let fixed = polynomial
                .iter()
                .all(|(&m, c)| polynomial.get(&image(m)) == Some(c));
            assert_eq!(fixed, claim(&x), "{x} in characteristic {modulus}");
        }
    }
}

fn moduli(characteristic: Characteristic) -> &'static [i64] {
    if characteristic == Two { &[2] } else { &[0, 3] }
}

fn is_odd(sequence: impl Iterator<Item = usize>) -> bool {
    let sequence: Vec<_> = sequence.collect();
    let inversions = |i: usize| sequence[..i].iter().filter(|&&a| a > sequence[i]).count();
    (0..sequence.len()).map(inversions).sum::<usize>() % 2 == 1
}

fn consecutive_blocks(size: usize, count: usize) -> Vec<Vec<usize>> {
    (0..count)
        .map(|i| (i * size..(i + 1) * size).collect())
        .collect()
}

#[test]
fn square_roots_of_the_discriminant_belong_to_the_alternating_group() {
    for n in 2..=5 {
        let group = symmetric(n);
        for c in CHARACTERISTICS {
            assert_stabiliser(
                &classical::sqrt_disc(n, c),
                moduli(c),
                &group,
                Permutation::is_even,
            );
        }
        for part in classical::sqrt_disc_parts(n) {
            assert_stabiliser(&part, &[0, 2, 3], &group, Permutation::is_even);
        }
        assert_stabiliser(
            &classical::donnelly_sutherland(n),
            &[2],
            &group,
            Permutation::is_even,
        );
        assert_stabiliser(&classical::sqrt_disc(n, NotTwo), &[2], &group, |_| true);
    }
}

#[test]
fn the_parts_differ_by_the_vandermonde_product() {
    let [even, odd] = classical::sqrt_disc_parts(4).map(|part| expand(&part, 0));
    assert_eq!(
        Expansion(0).sub(&even, &odd),
        expand(&classical::sqrt_disc(4, NotTwo), 0)
    );
}

#[test]
fn wreath_product_invariants_have_the_stabilisers_claimed() {
    for (size, count) in [(2, 2), (2, 3), (3, 2), (2, 4)] {
        let blocks = consecutive_blocks(size, count);
        let group = symmetric(size).wreath_product(&symmetric(count));
        let odd_on_top = |x: &Permutation| is_odd(blocks.iter().map(|b| x.image(b[0])));
        let odd_blocks = |x: &Permutation| {
            blocks
                .iter()
                .filter(|b| is_odd(b.iter().map(|&point| x.image(point))))
                .count()
        };
        type Formula =
            fn(&[Vec<usize>], Characteristic) -> Result<Program, galois_groups::GroupError>;
        type Claim<'a> = &'a dyn Fn(&Permutation) -> bool;
        let formulas: [(Formula, Claim); 5] = [
            (classical::d, &|x| !odd_on_top(x)),
            (classical::s_1, &|x| odd_blocks(x) == 0),
            (classical::s_2, &|x| odd_blocks(x) % count == 0),
            (classical::s_m, &|x| odd_blocks(x) % 2 == 0),
            (classical::ds_m, &|x| {
                (odd_blocks(x) % 2 == 1) == odd_on_top(x)
            }),
        ];
        for (formula, claim) in formulas {
            for c in CHARACTERISTICS {
                assert_stabiliser(&formula(&blocks, c).unwrap(), moduli(c), &group, claim);
            }
            assert_stabiliser(&formula(&blocks, NotTwo).unwrap(), &[2], &group, |_| true);
        }
        let cleared = classical::s_1_cleared(&blocks).unwrap();
        assert_stabiliser(&cleared, &[2], &group, |x| odd_blocks(x) % 2 == 0);
    }
}

#[test]
fn sums_and_power_sums_belong_to_sets_and_partitions() {
    let group = symmetric(6);
    let sum = classical::intransitive(6, &[0, 1]).unwrap();
    assert_stabiliser(&sum, &[0, 2, 3], &group, |x| x.image(0) + x.image(1) == 1);
    for size in [2, 3] {
        let blocks = consecutive_blocks(size, 6 / size);
        let preserves =
            |x: &Permutation| (0..6).all(|p| x.image(p) / size == x.image(p / size * size) / size);
        for c in CHARACTERISTICS {
            assert_stabiliser(
                &classical::prod_sum(&blocks, c).unwrap(),
                moduli(c),
                &group,
                preserves,
            );
        }
        assert_stabiliser(
            &classical::prod_sum(&blocks, NotTwo).unwrap(),
            &[2],
            &group,
            |_| true,
        );
    }
}

#[test]
fn combined_invariants_belong_to_the_product_of_the_characters() {
    let group = symmetric(2).wreath_product(&PermutationGroup::trivial(4));
    let points: Vec<_> = (0..4)
        .map(|i| classical::intransitive(8, &[2 * i]).unwrap())
        .collect();
    let swaps: Vec<_> = (0..4).map(|i| cycles(8, &[&[2 * i, 2 * i + 1]])).collect();
    let factors: Vec<_> = points.iter().zip(&swaps).collect();
    for count in 0..=4 {
        let even = |x: &Permutation| (0..count).map(|i| x.image(2 * i)).sum::<usize>() % 2 == 0;
        for c in CHARACTERISTICS {
            let program = combine_index_two(&factors[..count], c);
            assert!(program.multiplications() <= 3 * count);
            assert_stabiliser(&program, moduli(c), &group, even);
        }
    }
    assert_stabiliser(&combine_index_two(&factors, NotTwo), &[2], &group, |_| true);
}

#[test]
fn d_and_s_m_combine_to_the_stabiliser_of_ds_m() {
    let blocks = consecutive_blocks(3, 3);
    let group = symmetric(3).wreath_product(&symmetric(3));
    let (top, inside) = (
        cycles(9, &[&[0, 3], &[1, 4], &[2, 5]]),
        cycles(9, &[&[0, 1]]),
    );
    for c in CHARACTERISTICS {
        let (d, s_m) = (
            classical::d(&blocks, c).unwrap(),
            classical::s_m(&blocks, c).unwrap(),
        );
        let combined = combine_index_two(&[(&d, &top), (&s_m, &inside)], c);
        for field in Field::all(c) {
            // With blocks of odd size the product of the two characters is the sign.
            let fixes = field.fixes(&combined);
            assert!(
                group
                    .elements()
                    .step_by(7)
                    .all(|x| fixes(&x) == x.is_even())
            );
        }
    }
}

#[test]
fn malformed_sets_are_refused() {
    assert!(classical::intransitive(3, &[3]).is_err());
    assert!(classical::intransitive(3, &[1, 1]).is_err());
    assert!(classical::d(&[vec![0, 1], vec![1, 2]], NotTwo).is_err());
    assert!(classical::s_m(&[vec![0, 5]], Two).is_err());
}
