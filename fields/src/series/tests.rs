//! The rings against plain integer arithmetic, on every kind of prime.

use std::sync::Arc;

use rand::Rng;
use rug::Integer;
use rug::ops::RemRounding;

use super::*;
use crate::Control;
use crate::local::Ring;

const PRIMES: [&str; 9] = [
    "2",
    "3",
    "101",
    "1021",
    "65537",
    "2147483647",
    "9223372036854775783",
    "18446744073709551557",
    "57896044618658097711785492504343953926634992332820282019728792003956564819949",
];

fn random_digits(prime: &Prime, count: usize, rng: &mut impl Rng) -> Vec<u64> {
    // Digits near p are the likeliest to overflow a lane.
    let digit = |_| match rng.random_range(0..3) {
        0 => prime.digit(-1),
        _ => prime.residue(integer(&rng.random::<[u64; 5]>())),
    };
    (0..count).flat_map(digit).collect()
}

fn random_series(ring: &SeriesRing, count: usize, rng: &mut impl Rng) -> Vec<u64> {
    let mut all = vec![0; count * ring.width()];
    for a in all.chunks_mut(ring.width()) {
        let mut upto = |most| {
            if rng.random_bool(0.8) {
                most
            } else {
                rng.random_range(0..=most)
            }
        };
        let (terms, planes) = (upto(ring.terms()), upto(ring.degree()));
        (0..terms)
            .for_each(|n| ring.set_coefficient(a, n, &random_digits(ring.prime(), planes, rng)));
    }
    all
}

/// Products never use that the modulus is irreducible.
fn random_ring(p: &str, k: usize, terms: usize, rng: &mut impl Rng) -> SeriesRing {
    let prime = Prime::new(p.parse().unwrap());
    let tail = random_digits(&prime, k, rng);
    SeriesRing::new(&ResidueField::new(prime, &tail), terms)
}

/// The coefficient of z^n in a sum of products.
fn plain_dot(ring: &SeriesRing, a: &[u64], b: &[u64], n: usize) -> Coefficient {
    let (k, prime) = (ring.degree(), ring.prime());
    let digits = |x, n| -> Vec<Integer> {
        ring.coefficient(x, n)
            .chunks(prime.limbs())
            .map(integer)
            .collect()
    };
    let mut sum = vec![Integer::new(); 2 * k];
    for (x, y) in a.chunks(ring.width()).zip(b.chunks(ring.width())) {
        for (x, y) in (0..=n).map(|u| (digits(x, u), digits(y, n - u))) {
            (0..k * k).for_each(|i| sum[i / k + i % k] += &x[i / k] * &y[i % k]);
        }
    }
    for m in (k..2 * k).rev() {
        let top = sum[m].clone().rem_euc(prime.value());
        (ring.field().taps().iter()).for_each(|(j, c)| sum[m - k + j] += &top * integer(c));
    }
    sum.into_iter()
        .take(k)
        .flat_map(|x| prime.residue(x))
        .collect()
}

fn check_dot(ring: &SeriesRing, count: usize, rng: &mut impl Rng) {
    let (a, b) = (
        random_series(ring, count, rng),
        random_series(ring, count, rng),
    );
    let mut out = vec![u64::MAX; ring.width()];
    ring.dot(&mut out, &a, &b);
    let shape = (ring.prime().value(), ring.degree(), ring.terms());
    for n in [0, rng.random_range(0..ring.terms()), ring.terms() - 1] {
        assert_eq!(
            ring.coefficient(&out, n),
            plain_dot(ring, &a, &b, n),
            "{shape:?}"
        );
    }
    assert_eq!(ring.resized(ring, &out), out, "padding of {shape:?}");
    // Squares are told by their addresses, and take other ways.
    let (x, mut square) = (&a[..ring.width()], out.clone());
    ring.mul(&mut square, x, x);
    ring.mul(&mut out, x, &a.clone()[..ring.width()]);
    assert_eq!(square, out, "square in {shape:?}");
}

#[test]
fn products_agree_with_integer_arithmetic() {
    for mut rng in generators() {
        for p in PRIMES {
            for k in [1, 2, 3, 5, 6, 8, 13] {
                for terms in [1, 2, 3, 4, 5, 8, 16, 23, 40, 65, 150] {
                    check_dot(&random_ring(p, k, terms, &mut rng), 1 + terms % 3, &mut rng);
                }
            }
            for (k, terms, count) in [
                (70, 3, 1),
                (33, 20, 1),
                (1, 5000, 1),
                (3, 1400, 2),
                (2, 30, 90),
                (1, 30, 70),
                (1, 100, 9),
                (1, 13, 1),
                (1, 301, 1),
                (2, 600, 3),
                (4, 1100, 4),
                (2, 4, 700),
            ] {
                check_dot(&random_ring(p, k, terms, &mut rng), count, &mut rng);
            }
        }
        for (k, terms) in [
            (120, 1),
            (64, 1),
            (40, 64),
            (21, 128),
            (11, 250),
            (7, 320),
            (5, 380),
            (9, 500),
            (16, 4),
            (4, 30_000),
            (1, 40_000),
            (19, 1700),
        ] {
            check_dot(&random_ring("2", k, terms, &mut rng), 1 + k % 3, &mut rng);
        }
    }
}

#[test]
fn transforms_agree_with_kronecker_substitution() {
    for mut rng in generators() {
        for p in &PRIMES[1..7] {
            for (k, terms) in [(1, 3), (1, 9000), (2, 33), (19, 100), (5, 513)] {
                let ring = random_ring(p, k, terms, &mut rng);
                let (a, b) = (
                    random_series(&ring, 3, &mut rng),
                    random_series(&ring, 3, &mut rng),
                );
                for b in [&b, &a] {
                    let mut expected = vec![0; (2 * k - 1) * ring.plane_words()];
                    let mut sum = expected.clone();
                    (ring.occupied_pairs(&a, b))
                        .for_each(|(x, y)| long::add_product(&ring, &mut expected, x, y));
                    assert_eq!(multimodular::dot(&ring, &mut sum, &a, b), ntt::available());
                    assert!(sum == expected || !ntt::available(), "{p} {k} {terms}");
                }
            }
        }
    }
}

#[test]
fn subtraction_undoes_addition() {
    for mut rng in generators() {
        for p in PRIMES {
            let ring = random_ring(p, 3, 37, &mut rng);
            let pair = random_series(&ring, 2, &mut rng);
            let (a, b) = pair.split_at(ring.width());
            let (mut sum, mut expected) = (a.to_vec(), ring.zero());
            ring.add_assign(&mut sum, b);
            ring.dot(&mut expected, &pair, &ring.one().repeat(2));
            assert_eq!(sum, expected);
            assert_eq!(ring.difference(&sum, b), a);
        }
    }
}

/// Cyclotomic fields: 2, 3 and these other primes are primitive roots modulo 19.
fn fields_of_degree_18() -> impl Iterator<Item = Arc<ResidueField>> {
    [
        Integer::from(1),
        2.into(),
        2000.into(),
        Integer::from(1) << 62,
        Integer::from(1) << 70,
    ]
    .into_iter()
    .map(|start| {
        let mut primes =
            std::iter::successors(Some(start.next_prime()), |p| Some(p.clone().next_prime()));
        let prime = Prime::new(primes.find(|p| [2, 3].contains(&p.mod_u(19))).unwrap());
        ResidueField::new(prime.clone(), &prime.digit(1).repeat(18))
    })
}

#[test]
fn units_invert_and_frobenius_is_the_pth_power() {
    for mut rng in generators() {
        for field in fields_of_degree_18() {
            for terms in [1, 7, 70] {
                let ring = SeriesRing::new(&field, terms);
                let mut a = random_series(&ring, 1, &mut rng);
                ring.set_coefficient(&mut a, 0, &ring.prime().digit(1));
                assert_eq!(ring.product(&a, &ring.inverse(&a)), ring.one());
                let constants = ring.with_terms(1);
                let top = constants.constant(&ring.coefficient(&a, terms - 1));
                let power = constants.pow(&top, ring.prime().value());
                let image = field.frobenius().image(&ring, &a);
                assert_eq!(
                    ring.coefficient(&image, terms - 1),
                    constants.coefficient(&power, 0)
                );
            }
        }
    }
}

#[test]
fn translation_is_substitution() {
    for mut rng in generators() {
        for (p, terms) in PRIMES
            .map(|p| (p, 21))
            .into_iter()
            .chain([("2", 5), ("2", 150)])
        {
            let ring = random_ring(p, 3, terms, &mut rng);
            let (a, c) = (
                random_series(&ring, 1, &mut rng),
                random_digits(ring.prime(), 3, &mut rng),
            );
            let horner = (0..terms).rev().fold(ring.zero(), |sum, n| {
                let mut sum = ring.product(&sum, &ring.variable_plus(&c));
                ring.add_assign(&mut sum, &ring.constant(&ring.coefficient(&a, n)));
                sum
            });
            assert_eq!(ring.translate(&a, &c), horner);
        }
    }
}

#[test]
fn polynomial_products_agree_with_the_schoolbook_in_every_subfield() {
    for mut rng in generators() {
        for field in fields_of_degree_18().take(3) {
            for (degree, terms, m, n) in [
                (1, 9, 60, 50),
                (3, 20, 40, 70),
                (6, 3, 5, 9),
                (18, 5, 30, 31),
                (18, 2, 1, 3),
            ] {
                let (ring, subfield) = (SeriesRing::new(&field, terms), field.subfield(degree));
                let small = SeriesRing::new(&subfield.field, terms);
                let [a, b] = [m, n].map(|count| -> Vec<Vec<u64>> {
                    (0..count)
                        .map(|_| {
                            subfield
                                .up
                                .image(&ring, &random_series(&small, 1, &mut rng))
                        })
                        .collect()
                });
                let mut expected = vec![ring.zero(); m + n - 1];
                for (i, j) in (0..m * n).map(|i| (i / n, i % n)) {
                    ring.add_assign(&mut expected[i + j], &ring.product(&a[i], &b[j]));
                }
                let product = ring.mul_polynomials(&a.concat(), &b.concat(), &Control::default());
                assert_eq!(product.unwrap(), expected.concat());
                let (a, b) = if m < n { (b, a) } else { (a, b) };
                let product =
                    polynomials::karatsuba(&ring, &a.concat(), &b.concat(), &Control::default());
                assert_eq!(product.unwrap(), expected.concat());
            }
        }
    }
}

/// One generator for each round of a random test.
pub(super) fn generators() -> impl Iterator<Item = impl Rng> {
    let multiplier = std::env::var("GALOIS_TEST_MULTIPLIER").ok();
    let rounds = multiplier.and_then(|text| text.parse().ok()).unwrap_or(1);
    (0..rounds).map(|round| Control::default().rng(round))
}
