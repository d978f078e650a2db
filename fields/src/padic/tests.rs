//! Every kind of ring against schoolbook arithmetic on big integers.

use rand::Rng;
use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;

use super::*;
use crate::Control;

type Exact = Vec<Integer>;

fn rounds() -> usize {
    let multiplier = std::env::var("GALOIS_TEST_MULTIPLIER").ok();
    multiplier.and_then(|text| text.parse().ok()).unwrap_or(1)
}

/// Random coordinates, or extreme ones in either representation, or a scalar.
fn sample(ring: &dyn Unramified, kind: usize, rng: &mut impl Rng) -> Vec<u64> {
    let shape = ring.shape();
    let mut element = vec![0; ring.width()];
    for (i, scalar) in element.chunks_exact_mut(shape.limbs).enumerate() {
        let words: Vec<u64> = (0..=shape.limbs).map(|_| rng.random()).collect();
        match kind {
            0 => scalar.copy_from_slice(&largest(ring)),
            1 => ring.set_scalar(scalar, &rng.random_range(-2..3).into()),
            2 if i > 0 => {}
            _ => ring.set_scalar(scalar, &Integer::from_digits(&words, Order::Lsf)),
        }
    }
    element
}

fn largest(ring: &dyn Unramified) -> Vec<u64> {
    let mut words = Integer::from(ring.modulus() - 1).as_limbs().to_vec();
    words.resize(ring.shape().limbs, 0);
    words
}

fn exact(ring: &dyn Unramified, element: &[u64]) -> Exact {
    let coordinate = |i| ring.coordinate(element, i).rem_euc(ring.modulus());
    (0..ring.shape().field.degree).map(coordinate).collect()
}

fn exact_dot<'a>(
    ring: &dyn Unramified,
    pairs: impl Iterator<Item = (&'a [u64], &'a [u64])>,
) -> Exact {
    let modulus = ring.shape().field.lifted_modulus();
    let k = modulus.len() - 1;
    let mut sum = vec![Integer::new(); 2 * k - 1];
    for (a, b) in pairs {
        let b = exact(ring, b);
        for (i, x) in exact(ring, a).iter().enumerate() {
            b.iter().enumerate().for_each(|(j, y)| sum[i + j] += x * y);
        }
    }
    for i in (k..2 * k - 1).rev() {
        let top = sum[i].clone();
        (0..k).for_each(|j| sum[i - k + j] -= &top * modulus[j]);
    }
    sum.into_iter()
        .take(k)
        .map(|c| c.rem_euc(ring.modulus()))
        .collect()
}

/// The arithmetic does not need an irreducible modulus.
fn for_each_ring(degrees: &[usize], levels: &[usize], mut test: impl FnMut(&dyn Unramified)) {
    let mut rng = Control::default().rng(1);
    for _ in 0..rounds() {
        for (&k, p) in degrees
            .iter()
            .flat_map(|k| [3, 31, 4_294_967_291].map(|p| (k, p)))
        {
            let dense = if p == 31 { 2 } else { k };
            let coefficient = |j| if j < dense { rng.random_range(0..p) } else { 0 };
            let modulus: Vec<u64> = (0..k).map(coefficient).chain([1]).collect();
            let mut tower = Tower::new(ResidueField::new(p, &modulus));
            levels.iter().for_each(|&level| test(&*tower.ring(level)));
        }
    }
}

#[test]
fn sums_products_and_dot_products() {
    let mut rng = Control::default().rng(2);
    for_each_ring(
        &[1, 2, 3, 4, 5, 6, 8, 17],
        &[1, 2, 3, 4, 5, 6, 7, 14, 40, 130],
        |ring| {
            let width = ring.width();
            let mut out = vec![1; width];
            for (left, right) in [(0, 0), (1, 3), (2, 2), (2, 3), (3, 3)] {
                let a: Vec<u64> = (0..3).flat_map(|_| sample(ring, left, &mut rng)).collect();
                let b: Vec<u64> = (0..3).flat_map(|_| sample(ring, right, &mut rng)).collect();
                let (x, y) = (&a[..width], &b[..width]);
                for pair in [(x, y), (x, x)] {
                    ring.mul(&mut out, pair.0, pair.1);
                    assert_eq!(exact(ring, &out), exact_dot(ring, [pair].into_iter()));
                }
                ring.dot(&mut out, &a, &b);
                assert_eq!(
                    exact(ring, &out),
                    exact_dot(ring, a.chunks(width).zip(b.chunks(width)))
                );
                out.copy_from_slice(x);
                ring.add_assign(&mut out, y);
                let sums = exact(ring, x).into_iter().zip(exact(ring, y));
                assert!(
                    sums.map(|(s, t)| (s + t) % ring.modulus())
                        .eq(exact(ring, &out))
                );
                ring.sub_assign(&mut out, y);
                assert_eq!(out, x);
            }
            ring.set_integer(&mut out, -1000);
            assert!(ring.is_scalar(&out) && ring.coordinate(&out, 0) == -1000);
            assert_eq!(ring.magnitude(&out[..ring.shape().limbs]), 1000f64.log2());
        },
    );
}

#[test]
fn long_dot_products_and_long_scalars() {
    let mut rng = Control::default().rng(8);
    for (degree, level, terms) in [(12, 20, 40), (5, 9, 17), (2, 200, 2), (1, 700, 2)] {
        for_each_ring(&[degree], &[level], |ring| {
            let width = ring.width();
            for kind in [0, 3] {
                let [a, b]: [Vec<u64>; 2] = [(); 2].map(|()| {
                    (0..terms)
                        .flat_map(|_| sample(ring, kind, &mut rng))
                        .collect()
                });
                let mut out = vec![1; width];
                ring.dot(&mut out, &a, &b);
                let pairs = a.chunks(width).zip(b.chunks(width));
                assert_eq!(exact(ring, &out), exact_dot(ring, pairs));
                let (mut scaled, factor) = (vec![1; 2 * width], &b[..width]);
                ring.scale(&mut scaled, &a[..2 * width], factor);
                for (product, x) in scaled.chunks(width).zip(a.chunks(width)) {
                    assert_eq!(
                        exact(ring, product),
                        exact_dot(ring, [(x, factor)].into_iter())
                    );
                }
            }
        });
    }
}

#[test]
fn interpolation_inverts_evaluation() {
    for terms in [2, 5, 23, 59] {
        let words = 2 + 2 * interpolation::growth(terms / 2 + 1);
        let polynomial = vec![u64::MAX; 2 * terms];
        let mut values = vec![0; terms * words];
        for (point, value) in (0..).zip(values.chunks_exact_mut(words)) {
            interpolation::evaluate(value, &polynomial, 2, point);
        }
        interpolation::interpolate(&mut values, words);
        assert!(
            values
                .chunks(words)
                .all(|c| crate::flint::limbs::trim(c) == [u64::MAX; 2])
        );
    }
}

#[test]
fn matrices_of_dot_products() {
    let mut rng = Control::default().rng(7);
    for_each_ring(&[1, 3], &[1, 4, 6, 13, 25, 104], |ring| {
        let (width, limbs) = (ring.width(), ring.shape().limbs);
        for (terms, kind) in [(33, 3), (300, 0), (1500, 0)] {
            if terms * width > 40_000 {
                continue;
            }
            let mut vectors = |count: usize| -> Vec<u64> {
                (0..count * terms)
                    .flat_map(|_| sample(ring, kind, &mut rng))
                    .collect()
            };
            let (left, right, words) = (vectors(19), vectors(9), terms * width);
            let (control, reach) = (
                Control::default(),
                [9, 9, 9, 9, 8, 8, 7, 7, 7, 6, 6, 6, 5, 5, 3, 3, 2, 2, 0],
            );
            let products = matrix::MatrixProducts::default().of(
                ring,
                words,
                (&left, &right),
                &reach,
                &control,
            );
            let (products, entries) = (
                products.unwrap(),
                (0..19).flat_map(|i| (0..reach[i]).map(move |j| (i, j))),
            );
            assert_eq!(products.len(), entries.clone().count() * limbs);
            for ((i, j), product) in entries.zip(products.chunks(limbs)) {
                let mut expected = vec![0; limbs];
                ring.combine(
                    &mut expected,
                    &left[i * words..][..words],
                    &right[j * words..][..words],
                );
                assert_eq!(product, expected);
            }
        }
    });
}

#[test]
fn polynomial_products() {
    let mut rng = Control::default().rng(3);
    for_each_ring(&[1, 3], &[1, 2, 9], |ring| {
        let width = ring.width();
        for (m, n, left, right) in [
            (1, 1, 3, 3),
            (3, 7, 3, 2),
            (200, 193, 0, 0),
            (195, 210, 2, 3),
            (199, 199, 2, 2),
        ] {
            let a: Vec<u64> = (0..m).flat_map(|_| sample(ring, left, &mut rng)).collect();
            let b: Vec<u64> = (0..n).flat_map(|_| sample(ring, right, &mut rng)).collect();
            let product = ring.mul_polynomials(&a, &b, &Control::default()).unwrap();
            assert_eq!(product.len(), (m + n - 1) * width);
            for i in [0, m - 1, m + n - 2, rng.random_range(0..m + n - 1)] {
                let terms = (0..m).filter(|&j| j <= i && i - j < n);
                let pairs =
                    terms.map(|j| (&a[j * width..][..width], &b[(i - j) * width..][..width]));
                assert_eq!(
                    exact(ring, &product[i * width..][..width]),
                    exact_dot(ring, pairs)
                );
            }
        }
    });
}

/// `y^k - 2` is irreducible modulo 13 for these `k`, since 2 is a primitive root.
#[test]
fn frobenius_is_the_automorphism_over_the_pth_power() {
    let (control, mut rng) = (Control::default(), Control::default().rng(4));
    for (k, level) in [(2, 1), (3, 9), (12, 2), (48, 8)] {
        let mut modulus = vec![0; k + 1];
        (modulus[0], modulus[k]) = (11, 1);
        let mut tower = Tower::new(ResidueField::new(13, &modulus));
        let mut lift = FrobeniusLift::new(&mut tower, &control).unwrap();
        let frobenius = lift.at(&mut tower, level, &control).unwrap();
        let ring = &*tower.ring(level);
        let image = |x: &[u64]| {
            let mut out = vec![0; x.len()];
            frobenius.apply(ring, &mut out, x);
            out
        };
        let (a, b) = (sample(ring, 3, &mut rng), sample(ring, 3, &mut rng));
        let (mut product, mut other) = (a.clone(), a.clone());
        ring.pow(&mut product, &a, 13, &mut other);
        ring.sub_assign(&mut product, &image(&a));
        assert!(exact(ring, &product).iter().all(|c| c.is_divisible_u(13)));
        ring.mul(&mut product, &a, &b);
        ring.mul(&mut other, &image(&a), &image(&b));
        assert_eq!(image(&product), other);
        let mut trace = vec![0; a.len()];
        for _ in 0..k {
            product = image(&product);
            ring.add_assign(&mut trace, &product);
        }
        assert_eq!(TraceForm::new(ring).products(ring, k, 1, &a, &b), trace);
    }
}

#[test]
fn only_simple_roots_are_lifted() {
    let mut tower = Tower::new(ResidueField::new(7, &[0, 1]));
    let mut lift = |f: [i32; 3], root: u64| {
        let roots = tower.ring(1).elements(&[root]);
        Lift::new(
            &mut tower,
            &f.map(Integer::from),
            roots,
            &Control::default(),
        )
        .is_ok()
    };
    assert!(lift([-2, 0, 1], 3));
    assert!(!lift([-2, 0, 1], 1));
    assert!(!lift([-7, 0, 1], 0));
}
