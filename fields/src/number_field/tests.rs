use std::sync::Arc;

use rand::Rng;
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::resultant::discriminant;
use super::root_bound::root_bits;
use super::*;
use crate::local::{Approximation, Bound, Model, Precision, Splitting};
use crate::{Control, Field, FieldError, Polynomial};

fn parse(field: &str, factors: &[&str]) -> Vec<Polynomial> {
    let field: Field = field.parse().unwrap();
    factors.iter().map(|f| field.parse(f).unwrap()).collect()
}

/// The splitting at the good place with this index.
fn split(factors: &[Polynomial], index: usize) -> Arc<dyn Splitting> {
    let (mut model, control) = (NumberModel::new(factors), Control::default());
    let places = std::iter::repeat_with(|| model.next_place(&control).unwrap());
    let place = places.flatten().nth(index).unwrap();
    model.splitting(&place, &control).unwrap().unwrap()
}

/// The coefficients of the monic polynomial with these roots.
fn expand(approximation: &dyn Approximation, roots: &[u64]) -> Vec<u64> {
    let (ring, width) = (approximation.ring(), approximation.ring().width());
    let mut one = vec![0; width];
    ring.set_integer(&mut one, 1);
    roots.chunks(width).fold(one.clone(), |product, root| {
        let mut linear = [vec![0; width], one.clone()].concat();
        ring.sub_assign(&mut linear[..width], root);
        ring.mul_polynomials(&product, &linear, &Control::default())
            .unwrap()
    })
}

const CASES: [(&str, &[&str]); 11] = [
    ("Q", &["x^5 - x - 1"]),
    ("Q", &["x", "3*x - 7", "x^2 - 2", "2*x^2 - 1"]),
    ("Q", &["x^4 - x^3/6 - x^2/3 + 2/15*x - 8/13"]),
    ("Q", &["x^24 - 2^49*3^30"]),
    ("Q", &["10^300*x^3 - (10^400 + 1)*x + 7^500"]),
    ("Q", &["169*x - 17"]),
    ("Q[a]/(a^2 + 1)", &["x^3 - 2", "a*x^2 + (a + 1)/3*x - 5"]),
    ("Q[a]/(6*a^3 - a/5 + 7)", &["x^4 + a^2*x - a/2"]),
    ("Q[a]/(a^2 - 5*10^40)", &["x^3 - (1 + a/10^20)/2"]),
    (
        "Q[a]/(a^6 - 60*a^4 + 1185*a^2 - 7680)",
        &["x^3 + (a^5 - 3)*x + a"],
    ),
    ("Q[a]/(3*a - 2)", &["x^2 - a"]),
];

#[test]
fn the_roots_give_back_the_scaled_factors() {
    for ((field, factors), index) in CASES.into_iter().flat_map(|case| [(case, 0), (case, 3)]) {
        let factors = parse(field, factors);
        let splitting = split(&factors, index);
        let mut start = 0;
        for (i, f) in factors.iter().enumerate() {
            let n = f.degree();
            let bound = (splitting.root_bound(start) + Bound::ONE).pow(n as f64);
            let at = splitting
                .approximate(Precision::Recognition(bound), &Control::default())
                .unwrap();
            let width = at.ring().width();
            let product = expand(&*at, &at.roots()[start * width..][..n * width]);
            for (j, c) in product.chunks(width).enumerate() {
                let expected =
                    f.monic().unwrap().coefficient(j) * splitting.scale(i).pow((n - j) as u64);
                assert_eq!(at.recognise(c, bound), Some(expected), "{f} over {field}");
                // No precision, however low, excludes an integer of the field.
                let low = splitting
                    .approximate(Precision::Separate { bits: 100 }, &Control::default())
                    .unwrap();
                let w = low.ring().width();
                let product = expand(&*low, &low.roots()[start * w..][..n * w]);
                assert!(low.may_be_rational(&product[j * w..][..w], bound));
            }
            let mut image = vec![0; width];
            for (root, &next) in at.roots().chunks(width).zip(splitting.frobenius()) {
                at.frobenius(&mut image, root);
                assert_eq!(image, at.roots()[next * width..][..width]);
            }
            start += n;
        }
    }
}

#[test]
fn roots_do_not_depend_on_earlier_calls() {
    for (field, factors) in [CASES[0], CASES[7]] {
        let factors = parse(field, factors);
        let used = split(&factors, 1);
        for bits in [700, 100, 5000, 3000, 1, 5100] {
            let roots = |s: &dyn Splitting| {
                s.approximate(Precision::Separate { bits }, &Control::default())
                    .unwrap()
                    .roots()
                    .to_vec()
            };
            assert_eq!(roots(&*used), roots(&*split(&factors, 1)));
        }
    }
}

/// The square roots of `(a + 3)^2` lie in the field, and those of `a + 3` do not, though at half
/// the places they lie in `Z_p`.
#[test]
fn a_proof_accepts_only_elements_of_the_field() {
    for (field, c) in [("Q", "1001"), ("Q[a]/(2*a^3 - 5)", "a + 3")] {
        let factors = parse(field, &[&format!("x^2 - ({c})^2"), &format!("x^2 - ({c})")]);
        for index in 0..8 {
            let splitting = split(&factors, index);
            let bound = splitting.root_bound(0);
            for conjugates in [2.0, 60.0] {
                let at = splitting
                    .approximate(Precision::Proof { bound, conjugates }, &Control::default())
                    .unwrap();
                let width = at.ring().width();
                assert!(
                    at.roots()
                        .chunks(width)
                        .map(|root| at.may_be_rational(root, bound))
                        .eq([true, true, false, false])
                );
                // A difference in the last digit is seen, though the lattice is of lower precision.
                let prime: u64 = splitting.ring_name()[2..]
                    .split(['[', ','])
                    .next()
                    .unwrap()
                    .parse()
                    .unwrap();
                let (mut near, mut factor) = (vec![0; width], vec![0; width]);
                at.small_integer(&mut near, 1);
                at.small_integer(&mut factor, prime);
                for _ in 1..at.precision() {
                    let old = near.clone();
                    at.ring().mul(&mut near, &old, &factor);
                }
                at.ring().add_assign(&mut near, &at.roots()[..width]);
                assert!(!at.may_be_rational(&near, bound));
            }
        }
    }
}

#[test]
fn scales_are_the_least_possible() {
    let big = (Integer::from(1) << 127u32) - 1u32;
    let exponential: String = (1..=40)
        .map(|i| format!(" + x^{i}/{}", Integer::from(Integer::factorial(i))))
        .collect();
    for (field, f, scale) in [
        ("Q", format!("1{exponential}"), Rational::from(1)),
        ("Q", "72*x^3 - 1".into(), 6.into()),
        ("Q", format!("{big}^6*x^3 - 5"), big.clone().pow(2).into()),
        (
            "Q",
            format!("x^3 - 3*{big}^2*x + 5*{big}^3"),
            (1, big).into(),
        ),
        ("Q[a]/(a^2 - 5)", "x^2 - (1 + a)/2".into(), 1.into()),
        ("Q[a]/(9*a^2 - 2)", "x^2 - a*x + 1".into(), 3.into()),
    ] {
        let factors = parse(field, &[&f]);
        assert_eq!(
            split(&factors, 0).scale(0),
            factors[0].field().rational(scale).unwrap()
        );
    }
}

#[test]
fn root_bounds_are_true_and_tight() {
    let mut rng = Control::default().rng(5);
    for round in 0..200 {
        let shift = [0u32, 3, 60, 4000][round % 4];
        let denominator = Integer::from(rng.random_range(1..50u32)) << [0u32, 5000][round / 4 % 2];
        let (mut f, mut largest) = (vec![Integer::from(1)], f64::NEG_INFINITY);
        for _ in 0..rng.random_range(1..12) {
            let root = Integer::from(rng.random_range(-9..10)) << rng.random_range(0..=shift);
            largest = largest.max(crate::padic::log2(root.as_limbs()));
            f.insert(0, Integer::new());
            for i in 0..f.len() {
                let above = f
                    .get(i + 1)
                    .map_or(Integer::new(), |c| Integer::from(c * &root));
                f[i] = Integer::from(&f[i] * &denominator) - above;
            }
        }
        let (bits, truth) = (
            root_bits(&f),
            largest - crate::padic::log2(denominator.as_limbs()),
        );
        assert!(truth <= bits && bits <= truth + 0.3, "{bits} for {truth}");
    }
}

/// The discriminant of `x^n + bx + c` is `+-(n^n c^(n-1) + (1 - n)^(n-1) b^n)` (Swan, 1962).
#[test]
fn discriminants() {
    let (control, mut rng) = (Control::default(), Control::default().rng(6));
    for n in 2..14u32 {
        let [b, c] = [(); 2].map(|_| Integer::from(rng.random_range(-3..4)));
        let mut f = vec![Integer::new(); n as usize + 1];
        (f[0], f[1], f[n as usize]) = (c.clone(), b.clone(), 1.into());
        let sum = Integer::from(n).pow(n) * c.pow(n - 1)
            + Integer::from(1 - n as i32).pow(n - 1) * b.pow(n);
        assert_eq!(
            discriminant(&f, &control).unwrap(),
            if n % 4 < 2 { sum } else { -sum }
        );
    }
    for round in 0..300 {
        let mut f: Vec<Integer> = (0..2 + round % 8)
            .map(|_| rng.random_range(-2..3).into())
            .collect();
        f.push([1, -2, 6][round % 3].into());
        let q = Field::rationals();
        let euclid = q
            .polynomial(f.iter().map(|c| q.integer(c)))
            .discriminant(&control)
            .unwrap();
        assert_eq!(q.integer(discriminant(&f, &control).unwrap()), euclid);
    }
}

#[test]
fn parity() {
    for (field, f, even) in [
        ("Q", "x^3/7 - 3/7*x + 1/7", true),
        ("Q", "x^4 + 8*x + 12", true),
        ("Q", "x^3 - 2", false),
        ("Q[a]/(a^2 + 3)", "x^3 - 2", true),
        ("Q[a]/(a^2 + 3)", "x^3 - a - 1", true),
        ("Q[a]/(a^2 + 1)", "x^3 - a - 1", false),
    ] {
        let model = NumberModel::new(&parse(field, &[f]));
        assert_eq!(model.is_even(0, &Control::default()), Ok(Some(even)), "{f}");
    }
}

#[test]
fn no_place_is_good_for_a_repeated_root() {
    let mut model = NumberModel::new(&parse("Q", &["x^2 - 1", "x^2 + 1", "2*x^3 - 2"]));
    assert!((0..50).all(|_| model.next_place(&Control::default()) == Ok(None)));
}

#[test]
fn an_absurd_precision_is_refused() {
    for (field, factors) in [CASES[0], CASES[7]] {
        let splitting = split(&parse(field, factors), 0);
        for conjugates in [1e12, f64::INFINITY] {
            let precision = Precision::Proof {
                bound: Bound::integer(9),
                conjugates,
            };
            let result = splitting.approximate(precision, &Control::default());
            assert!(matches!(result, Err(FieldError::Limit(_))));
        }
    }
}

/// Proofs count on this without reducing the lattice first.
#[test]
fn the_certain_precision_recognises() {
    use super::embedding::Embedding;
    use super::generator::Generator;
    use crate::padic::{ResidueField, Tower};

    let control = Control::default();
    for field in [
        "Q[a]/(a^2 + 1)",
        "Q[a]/((a - 3)^4 - 2*13^90)",
        "Q[a]/(10^60*a^3 - 7)",
        CASES[9].0,
    ] {
        let factors = parse(field, &["x - a"]);
        let mut model = NumberModel::new(&factors);
        let places = std::iter::repeat_with(|| model.next_place(&control).unwrap());
        for place in places.flatten().take(3) {
            let (prime, image) = NumberModel::prime_and_image(&place);
            let tower = Tower::new(ResidueField::new(prime, &[0, 1]));
            let (unit, a) = (
                tower.bits_per_level(),
                Arc::new(Generator::new(factors[0].field()).unwrap()),
            );
            let embedding = Embedding::new(a.clone(), tower, image, &control).unwrap();
            for bound in [Bound::ONE, Bound::from_bits(200.0)] {
                let level = (a.certain_bits(bound) / unit).ceil() as usize;
                let recogniser = embedding.recogniser(level, &control).unwrap();
                assert!(*recogniser.radius() >= a.coordinate_bound(bound));
            }
        }
    }
}
