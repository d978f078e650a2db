use rand::Rng;

use super::IntegralModel;
use crate::local::{Model, Place};
use crate::{Control, Field, FieldError, FiniteField, Polynomial};

fn field(text: &str) -> Field {
    text.parse().unwrap()
}

fn model(field: &Field, factors: &[&str]) -> Box<dyn Model> {
    let factors: Vec<_> = factors.iter().map(|f| field.parse(f).unwrap()).collect();
    field.model(&factors, &Control::default()).unwrap()
}

fn places(model: &mut dyn Model, count: usize) -> Vec<Place> {
    let tries = (0..100 * count).map(|_| model.next_place(&Control::default()).unwrap());
    let places: Vec<_> = tries.flatten().take(count).collect();
    assert_eq!(places.len(), count);
    places
}

fn degree(place: &Place) -> u32 {
    (place.id >> 48) as u32 + 1
}

/// A random polynomial in `t`.
fn random_integer(field: &Field, length: u64, rng: &mut impl Rng) -> crate::Element {
    let (t, w) = (
        field.generator("t").unwrap(),
        field.generator("w").unwrap_or(field.one()),
    );
    (0..length).fold(field.zero(), |sum, _| {
        sum * &t + &w * field.integer(rng.random::<u64>()) + field.integer(rng.random::<u64>())
    })
}

#[test]
fn bad_fields_are_refused_with_the_reason() {
    for order in [-4, 0, 1, 6, 36, 1001] {
        let error = FiniteField::new(order).unwrap_err().to_string();
        assert!(error.contains("not a prime power"), "{error}");
    }
    let reducible = field("GF(2)").parse("w^4 + w^2 + 1").unwrap();
    let error = FiniteField::with_modulus(&reducible)
        .unwrap_err()
        .to_string();
    assert!(error.contains("reducible"), "{error}");
    let huge = FiniteField::new(rug::Integer::from(1) << 100_000u32);
    assert!(matches!(huge, Err(FieldError::Limit(_))));
}

#[test]
fn generators_are_roots_of_conway_polynomials() {
    // From Lübeck's table.
    for (name, conway) in [
        ("GF(8)", "w^3 + w + 1"),
        ("GF(2^8)", "w^8 + w^4 + w^3 + w^2 + 1"),
        ("GF(49)", "w^2 + 6*w + 3"),
        ("GF(3^4)", "w^4 + 2*w^3 + 2"),
    ] {
        assert!(field(name).parse(conway).unwrap().is_zero(), "{name}");
    }
    assert_eq!(field("GF(4,w^2+w+1)(t)"), field("GF(2^2)(t)"));
    assert_ne!(field("GF(9,w^2+1)"), field("GF(9)"));
}

#[test]
fn fractions_obey_the_laws_and_print_back() {
    let mut rng = Control::default().rng(1);
    let big = "GF(170141183460469231731687303715884105727^2)(t)";
    for name in [
        "GF(2)(t)",
        "GF(7)(t)",
        "GF(9,w^2+1)(t)",
        "GF(2^70)(t)",
        "GF(65537^2)(t)",
        big,
    ] {
        let k = field(name);
        assert_eq!(field(&k.to_string()), k);
        for round in 0..12 {
            let mut fraction = || {
                let [a, d] = [0; 2].map(|_| random_integer(&k, 1 + round % 4, &mut rng));
                a.divide(&d).unwrap_or(a)
            };
            let (a, b, c) = (fraction(), fraction(), fraction());
            assert_eq!((&a + &b) * &c, &a * &c + &b * &c);
            assert_eq!(&a + &b - &a, b);
            assert!(a.is_zero() || (a.inverse().unwrap() * &a).is_one());
            assert_eq!(k.parse(&a.to_string()).unwrap(), Polynomial::from(a));
        }
    }
}

#[test]
fn finite_fields_factor_as_gauss_counted() {
    // x^(q^2) - x has q linear factors and (q^2 - q) / 2 quadratic ones.
    for q in [2usize, 4, 5, 9] {
        let k = FiniteField::new(q).unwrap();
        let f = k.variable().pow((q * q) as u32) - k.variable();
        let factors = f.factor(&Control::default()).unwrap();
        let degrees: Vec<_> = factors.iter().map(|f| f.polynomial.degree()).collect();
        assert_eq!(degrees, [vec![1; q], vec![2; (q * q - q) / 2]].concat());
    }
    let mut model = model(&field("GF(4)"), &["x^5 + 1"]);
    assert!(model.frobenius_generates());
    for place in places(&mut *model, 9) {
        assert_eq!(place.cycles[0][..], [1, 2, 2]);
    }
}

#[test]
fn scales_are_least() {
    for (name, f, scale) in [
        ("GF(5)(t)", "x^6 + 1/t^6", "t"),
        ("GF(2)(t)", "x^4 + x/(t+1)^4 + 1/t^8", "t^2*(t+1)^2"),
        ("GF(3)(t)", "t*x^3 + x^2 + 1", "t"),
        ("GF(3)(t)[a]/(t*a^2 - t^2 - 1)", "x^2 - a", "t"),
        ("GF(5)(t)[a]/(a^3 - t)", "(a+1)*x^2 + x + 1", "a + 1"),
    ] {
        let k = field(name);
        let model = IntegralModel::new(&[k.parse(f).unwrap()], false, &Control::default()).unwrap();
        let factor = &model.factors[0];
        assert_eq!(
            Polynomial::from(factor.scale.clone()),
            k.parse(scale).unwrap()
        );
        let integral = k.polynomial(
            factor
                .coefficients
                .iter()
                .map(|c| model.element(c, None).unwrap()),
        );
        let composed = integral.compose(&(k.variable() * &factor.scale));
        assert_eq!(composed.monic(), k.parse(f).unwrap().monic());
    }
}

#[test]
fn scaled_factors_keep_distinct_roots() {
    places(
        &mut *model(&field("GF(3)(t)"), &["t*x^2 - 1", "x^2 - t"]),
        5,
    );
}

#[test]
fn each_prime_comes_once() {
    let found = places(&mut *model(&field("GF(2)(t)"), &["x^2 + x + t"]), 200);
    // Gauss's count of the irreducible polynomials, and Carlitz's of those with trace 1.
    for (d, primes, inert) in [
        (1, 2, 1),
        (2, 1, 1),
        (3, 2, 1),
        (4, 3, 2),
        (5, 6, 3),
        (6, 9, 5),
    ] {
        let of_degree = found.iter().filter(|place| degree(place) == d);
        assert_eq!(of_degree.clone().count(), primes);
        assert_eq!(
            of_degree.filter(|place| place.cycles[0].len() == 1).count(),
            inert
        );
    }
}

#[test]
fn constant_extensions_show_in_the_degrees_of_places() {
    let found = places(&mut *model(&field("GF(101)(t)"), &["x^2 - 2*t^2"]), 80);
    assert!(found.iter().any(|place| degree(place) == 3));
    for place in found {
        assert_eq!(place.cycles[0].len() == 2, degree(&place).is_multiple_of(2));
    }
    // 3 is no square, so this field has GF(65537^2) as its constants.
    let curve = field("GF(65537)(t)[a]/(a^2 - 3*t^2)");
    for place in places(&mut *model(&curve, &["x^2 - 3"]), 20) {
        assert!(degree(&place).is_multiple_of(2) && place.cycles[0].len() == 2);
    }
}

#[test]
fn parity_of_known_groups() {
    for (name, f, even) in [
        // M24 and AGL(6,2) are even. Trinomials have known discriminants. A group acts evenly on
        // two copies of one set of roots.
        ("GF(2)(t)", "x^24 + x + t", true),
        ("GF(2)(t)", "x^64 + t*x^2 + x + t^3", true),
        ("GF(7)(t)", "x^30 + x + t", false),
        ("GF(31)(t)", "x^31 - t^2*x + 1", true),
        (
            "GF(2)(t)",
            "(x^50 + t*x^3 + x + 1)*((x+1)^50 + t*(x+1)^3 + x)",
            true,
        ),
        ("GF(2)(t)", "(x^24 + x + t)*(x^2 + x + 1)", false),
        ("GF(4)(t)", "(x^24 + x + t)*(x^2 + x + 1)", true),
    ] {
        let answer = model(&field(name), &[f])
            .is_even(0, &Control::default())
            .unwrap();
        assert_eq!(answer, Some(even), "{f}");
    }
}

#[test]
fn parity_agrees_with_frobenius() {
    let (control, mut rng) = (Control::default(), Control::default().rng(2));
    let mut counts = [0; 2];
    for name in [
        "GF(2)(t)",
        "GF(3)(t)",
        "GF(4)(t)",
        "GF(9)(t)",
        "GF(101)(t)",
        "GF(2^13)(t)",
    ] {
        let k = field(name);
        for round in 0..24 {
            let coefficients = (0..3 + round % 4).map(|_| random_integer(&k, 3, &mut rng));
            let mut f = k.polynomial(coefficients.collect::<Vec<_>>());
            if round % 3 == 0 {
                // Each element permutes both sets of roots alike, and so is even.
                f = &f * f.compose(&(k.variable() + k.generator("t").unwrap()));
            }
            if f.degree() < 2 || f.discriminant(&control).unwrap().is_zero() {
                continue;
            }
            let mut model = k.model(std::slice::from_ref(&f), &control).unwrap();
            let is_even = |place: &Place| (f.degree() - place.cycles[0].len()).is_multiple_of(2);
            let even = places(&mut *model, 30).iter().all(is_even);
            assert_eq!(model.is_even(0, &control), Ok(Some(even)), "{f} over {k}");
            counts[usize::from(even)] += 1;
        }
    }
    assert!(counts[0] > 40 && counts[1] > 30);
}

#[test]
fn places_over_a_field_with_a_dense_modulus() {
    // Conway's polynomial is primitive, so w is no cube, and it is one in extensions of degree 3.
    let mut model = model(&field("GF(2^24)(t)"), &["x^3 - w"]);
    for place in places(&mut *model, 40) {
        assert_eq!(place.cycles[0].len() == 3, degree(&place).is_multiple_of(3));
    }
    let place = &places(&mut *model, 1)[0];
    assert!(
        model
            .splitting(place, &Control::default())
            .unwrap()
            .is_some()
    );
}

#[test]
fn frobenius_generates_the_group_of_a_constant_polynomial() {
    let k = field("GF(2)(t)");
    let mut constant = model(&k, &["x^17+x^3+1", "t*(x^23+x^5+1)"]);
    assert!(constant.frobenius_generates());
    for place in places(&mut *constant, 20) {
        assert_eq!((degree(&place), &place.cycles[1][..]), (1, &[23][..]));
    }
    assert!(!model(&k, &["x^17+x^3+1", "x^2+x+t"]).frobenius_generates());
    assert!(!model(&field("GF(2)(t)[a]/(a^2+a+1)"), &["x^2+x+1"]).frobenius_generates());
}

#[test]
fn places_are_found_under_a_large_field_of_constants() {
    for (curve, f, constants) in [
        ("GF(2)(t)[a]/(a^41+a^3+1)", "x^2+x+t", 41),
        ("GF(101)(t)[a]/(a^20-2)", "x^2+t", 20),
    ] {
        let place = places(&mut *model(&field(curve), &[f]), 1).remove(0);
        assert_eq!(degree(&place), constants);
    }
}
