use rand::Rng;
use rug::Integer;

use super::*;
use crate::Control;
use crate::flint::nmod;

fn rounds(count: usize) -> usize {
    let multiplier = std::env::var("GALOIS_TEST_MULTIPLIER").ok();
    count * multiplier.and_then(|text| text.parse().ok()).unwrap_or(1)
}

/// One field or more for each representation.
fn fields() -> Vec<std::sync::Arc<GaloisField>> {
    let big = (Integer::from(1) << 255u32) - 19u32;
    let word_edge = (Integer::from(1) << 63u32).next_prime();
    let small = [
        (2u64, 1),
        (2, 2),
        (2, 7),
        (2, 13),
        (2, 64),
        (2, 67),
        (2, 128),
        (3, 1),
        (3, 7),
    ];
    let larger = [
        (3, 9),
        (5, 2),
        (101, 1),
        (101, 3),
        (65537, 2),
        ((1 << 61) - 1, 2),
    ];
    (small.into_iter().chain(larger))
        .map(|(p, degree)| (Integer::from(p), degree))
        .chain([(big, 1), (word_edge, 2)])
        .map(|(p, degree)| GaloisField::standard(&p, degree, &Control::default()).unwrap())
        .collect()
}

fn random_monic<K: Arithmetic>(k: &K, degree: usize, rng: &mut impl Rng) -> dense::Dense<K> {
    (0..degree)
        .map(|_| k.random(rng))
        .chain([k.one()])
        .collect()
}

#[test]
fn cycle_types_agree_with_flint() {
    let (control, mut rng) = (Control::default(), Control::default().rng(1));
    let mut inseparable = 0;
    for p in [
        2,
        3,
        5,
        11,
        13,
        37,
        251,
        1021,
        1433,
        2039,
        2887,
        4093,
        65537,
        (1 << 61) - 1,
    ] {
        let prime = Modulus::new(p);
        for degree in (1..=18).chain([32, 33, 64, 65]) {
            for round in 0..rounds(if p < 5000 && degree < 20 { 6 } else { 2 }) {
                let mut f = random_monic(&prime, degree, &mut rng);
                if round == 1 {
                    // The residues of largest size.
                    f[..degree]
                        .iter_mut()
                        .for_each(|c| *c = p / 2 + *c % 2 * (p % 2));
                } else if round == 2 && degree > 2 {
                    let linear = random_monic(&prime, 1, &mut rng);
                    f = dense::mul(&prime, &f[2..], &dense::mul(&prime, &linear, &linear));
                }
                let expected = nmod::factor_degrees(&prime, &f);
                inseparable += usize::from(expected.is_none());
                assert_eq!(
                    cycle_type(&prime, &f, &control).unwrap(),
                    expected,
                    "{p} {f:?}"
                );
                assert_eq!(factor::degrees(&prime, &f, &control).unwrap(), expected);
                if lanes::applies(p, degree) {
                    assert_eq!(lanes::portable(p, &f), expected);
                }
            }
        }
    }
    assert!(inseparable > 100);
}

#[test]
fn every_representation_multiplies_as_integers_do() {
    let mut rng = Control::default().rng(2);
    for field in fields() {
        let modulus = field.modulus.integers();
        let reference = |a: Vec<u64>, b: Vec<u64>| {
            let (a, b) = (field.residues(a).integers(), field.residues(b).integers());
            let mut product = vec![Integer::new(); 2 * a.len()];
            for (i, x) in a.iter().enumerate() {
                (product[i..].iter_mut().zip(&b)).for_each(|(sum, y)| *sum += x * y);
            }
            while product.len() > a.len() {
                let top = product.pop().unwrap();
                let start = product.len() - a.len();
                (product[start..].iter_mut().zip(&modulus)).for_each(|(sum, m)| *sum -= &top * m);
            }
            Residues::from_integers(&field.prime, &product).words
        };
        with_arithmetic!(field, k => for _ in 0..rounds(10) {
            let (a, b) = (Arithmetic::neg(k, &k.random(&mut rng)), k.random(&mut rng));
            let product = Arithmetic::mul(k, &a, &b);
            assert_eq!(k.words(&product), reference(k.words(&a), k.words(&b)));
            let long = k.dot(std::iter::repeat_n((&a, &b), 1001));
            assert_eq!(long, Arithmetic::mul(k, &product, &k.integer(1001)));
            assert_eq!(k.frobenius(&a), k.pow(&a, k.prime()));
            assert!(k.is_zero(&a) || Arithmetic::mul(k, &a, &Arithmetic::inverse(k, &a)) == k.one());
        });
    }
}

/// The roots multiply back to the factors, and Frobenius permutes them as stated.
fn check_roots(base: &GaloisField, factors: &[Residues]) -> Option<ResidueRoots> {
    let width = base.width();
    let chunks = factors.iter().flat_map(|f| f.words.chunks(width));
    let mut images: Vec<_> = chunks.map(|c| base.residues(c.to_vec())).collect();
    let found = ResidueRoots::over(base, factors, &mut images, &Control::default()).unwrap()?;
    let field = GaloisField::untabulated(&found.prime, found.modulus.clone());
    with_arithmetic!(field, l => check_products(l, &found, &images));
    Some(found)
}

fn check_products<L: Arithmetic>(l: &L, found: &ResidueRoots, coefficients: &[Residues]) {
    let roots: Vec<_> = found.roots.iter().map(|root| l.read(&root.words)).collect();
    let (mut rest, mut expected) = (roots.iter(), coefficients.iter());
    for &degree in &found.factor_degrees {
        let product = (rest.by_ref().take(degree)).fold(vec![l.one()], |f, root| {
            dense::mul(l, &f, &[l.neg(root), l.one()])
        });
        for c in &product {
            assert_eq!(l.words(c), expected.next().unwrap().words);
        }
    }
    for (root, &image) in roots.iter().zip(&found.frobenius) {
        assert_eq!(l.conjugate(root, found.base_degree), roots[image]);
    }
}

#[test]
fn roots_multiply_back_in_every_representation() {
    let (control, mut rng) = (Control::default(), Control::default().rng(3));
    for base in fields() {
        let small = base.width() <= 3 && base.modulus.limbs == 1;
        let shapes: &[&[usize]] = if small {
            &[&[1], &[6], &[8], &[3, 4], &[2, 2, 2]]
        } else {
            &[&[1, 2]]
        };
        for shape in shapes.iter().cycle().take(rounds(3) * shapes.len()) {
            with_arithmetic!(base, k => {
                let factors: Vec<_> = shape.iter().map(|&n| random_monic(k, n, &mut rng)).collect();
                let product = factors.iter().fold(vec![k.one()], |f, g| dense::mul(k, &f, g));
                let words: Vec<_> = factors.iter().map(|f| base.residues(dense::write(k, f))).collect();
                let cycles = cycle_type_over(k, &product, &control).unwrap();
                let found = check_roots(&base, &words).map(|found| {
                    let ends = found.frobenius.iter().enumerate().filter(|(i, image)| *image <= i);
                    let mut lengths: crate::local::Cycles = ends.map(|(i, image)| (i - image + 1) as u32).collect();
                    lengths.sort_unstable();
                    lengths
                });
                assert_eq!(found, cycles);
            });
        }
    }
}

#[test]
fn roots_in_prime_fields_agree_with_search() {
    let (control, mut rng) = (Control::default(), Control::default().rng(4));
    for p in [2, 3, 13, 257, 1009].map(Modulus::new) {
        for degree in (1..8).cycle().take(rounds(35)) {
            let f = random_monic(&p, degree, &mut rng);
            let expected: Vec<_> = (0..p.value())
                .filter(|x| dense::evaluate(&p, &f, x) == 0)
                .collect();
            assert_eq!(roots_in_prime_field(&p, &f, &control).unwrap(), expected);
        }
    }
}

#[test]
fn long_products_and_radicals() {
    let mut rng = Control::default().rng(5);
    for field in fields().into_iter().filter(|field| field.width() <= 3) {
        with_arithmetic!(field, k => {
            let (a, b) = (random_monic(k, 90, &mut rng), random_monic(k, 120, &mut rng));
            let product = dense::write(k, &dense::mul(k, &a, &b));
            let (a, b) = (dense::write(k, &a), dense::write(k, &b));
            assert_eq!(field.mul(&a, &b), product);
            assert_eq!(field.quotient(&product, &a), b);
            assert_eq!(field.gcd(&product, &a), a);
        });
        let t = [vec![0; field.width()], field.one()].concat();
        let next = field.add(&t, &field.one());
        for (i, j) in [(1, 1), (6, 1), (4, 9), (25, 7)] {
            let power = field.mul(&field.pow(&t, i), &field.pow(&next, j));
            assert_eq!(field.radical(&power), field.mul(&t, &next));
        }
    }
}

#[test]
fn affine_polynomials_agree_with_factoring() {
    let (control, mut rng) = (Control::default(), Control::default().rng(6));
    for (p, r, d) in [
        (2, 1, 1),
        (2, 1, 4),
        (2, 3, 3),
        (2, 2, 5),
        (3, 1, 3),
        (3, 2, 2),
        (7, 2, 1),
    ] {
        let base = GaloisField::standard(&Integer::from(p), r, &control).unwrap();
        with_arithmetic!(base, k => for _ in 0..rounds(12) {
            let mut f = vec![k.zero(); usize::pow(p, d)];
            (0..d).map(|i| p.pow(i)).chain([0]).for_each(|i| f[i] = k.random(&mut rng));
            f.push(k.one());
            let expected = factor::degrees(k, &f, &control).unwrap();
            assert_eq!(affine::coefficients(k, &f).is_some(), expected.is_some());
            assert_eq!(cycle_type_over(k, &f, &control).unwrap(), expected);
            let roots = check_roots(&base, &[base.residues(dense::write(k, &f))]);
            assert_eq!(roots.is_some(), expected.is_some());
        });
    }
}

#[test]
fn standard_moduli_are_irreducible() {
    for (p, largest) in [(2, 70), (3, 12), (101, 8)] {
        for degree in 1..=largest {
            let field = GaloisField::standard(&p.into(), degree, &Control::default()).unwrap();
            let degrees = nmod::factor_degrees(&Modulus::new(p), &field.modulus.words);
            assert_eq!(degrees.unwrap()[..], [degree as u32]);
        }
    }
}
