use std::sync::Arc;

use super::branch::{self, Divisor};
use super::cleared::Cleared;
use super::field::{Fraction, Parametric};
use super::order::Order;
use super::place::Point;
use crate::finite::Modulus;
use crate::local::{Bound, Precision, Splitting};
use crate::{Control, Field, Polynomial};

fn parse(field: &str, text: &str) -> Polynomial {
    field.parse::<Field>().unwrap().parse(text).unwrap()
}

/// The splittings at the first places, or `None` for each good place that refuses one.
fn splittings(f: &Polynomial, places: usize) -> Vec<Option<Arc<dyn Splitting>>> {
    let control = Control::default();
    let mut model = f.field().model(std::slice::from_ref(f), &control).unwrap();
    let good: Vec<_> = (0..places)
        .filter_map(|_| model.next_place(&control).unwrap())
        .collect();
    good.iter()
        .map(|place| model.splitting(place, &control).unwrap())
        .collect()
}

/// Whether the first root of a quadratic passes as an element of the base field.
fn has_rational_root(splitting: &dyn Splitting) -> bool {
    let bound = splitting.root_bound(0);
    let precision = Precision::Proof {
        bound,
        conjugates: 2.0,
    };
    let roots = splitting
        .approximate(precision, &Control::default())
        .unwrap();
    roots.may_be_rational(&roots.roots()[..roots.ring().width()], bound)
}

#[test]
fn resultants_agree_with_euclid() {
    for (field, text) in [
        ("Q(t)", "(t^2-1)*x^5 - 10^30*t^7*x^2 + (t-2)*x + 3"),
        ("Q(t)", "x^6 + t"),
        ("Q(s,t)", "s*x^4 + t*x + s^2 - 1"),
        (
            "(Q[a]/(3a^3-a-20))(t)",
            "(a*t+1)*x^3 - 10^20*a^2*x^2 + t/7*x + t - a",
        ),
    ] {
        let (f, control) = (parse(field, text), Control::default());
        let field = f.field().downcast::<Parametric>().unwrap();
        let order = Order::new(&field.ring);
        let cleared = Cleared::new(field, &order, &f).unwrap();
        let found = branch::resultant(&field.ring, &order, &cleared, &control).unwrap();
        let g = f.with_values(
            cleared
                .0
                .into_iter()
                .map(|row| field.integral(row))
                .collect(),
        );
        assert_eq!(
            field.integral(found),
            g.resultant(&g.derivative(), &control).unwrap().into_value()
        );
    }
}

#[test]
fn three_branch_points_are_counted() {
    for (field, text, is_belyi) in [
        ("Q(t)", "x^5 - t", true),
        ("Q(t)", "(x^2 - x + 1)^3 - 27/4*t*x^2*(x-1)^2", true),
        ("Q(t)", "x^3*(x-1)^2 - 108/3125*t", true),
        ("Q(t)", "x^3*(x-1)^2 - t", false),
        ("Q(t)", "t*(x^3 - 2)", false),
        ("(Q[a]/(a^2+1))(t)", "(x+a)^4 - t*(x-a)^4", true),
    ] {
        let (f, control) = (parse(field, text), Control::default());
        let field = f.field().downcast::<Parametric>().unwrap();
        let (ring, order) = (&field.ring, Order::new(&field.ring));
        let cleared = Cleared::new(field, &order, &f).unwrap();
        let shape = branch::three_point_resultant(ring, &cleared, &control).unwrap();
        assert_eq!(shape.is_some(), is_belyi, "{text}");
        if let Some(shape) = shape {
            let exact = branch::resultant(ring, &order, &cleared, &control).unwrap();
            assert_eq!(
                ring.scale(&shape, &exact[0].1),
                ring.scale(&exact, &shape[0].1)
            );
        }
    }
}

#[test]
fn parity_is_that_of_the_discriminant() {
    let (eisenstein, gaussian) = ("(Q[a]/(a^2+a+1))(t)", "(Q[a]/(a^2+1))(t)");
    for (field, text, even) in [
        // Shanks's cubic has the discriminant (t^2 + 3t + 9)^2.
        ("Q(t)", "x^3 - t*x^2 - (t+3)*x - 1", true),
        ("Q(s,t)", "s*x^3 - t*x^2 - (t+3s)*x - s", true),
        // The discriminant -27 t^2 is a square only with a cube root of unity.
        ("Q(t)", "x^3 - t", false),
        ("Q(s,t)", "s*x^3 - t", false),
        (gaussian, "x^3 - t", false),
        (eisenstein, "(t+a)*x^3 - t", true),
        (eisenstein, "x^2 - t^2*(t-a)^3*(t+1)", false),
        (eisenstein, "x^2 - a*t^2*(t-a)^4", true),
        ("Q(s,t)", "x^2 - s^2*t^3", false),
    ] {
        let (f, control) = (parse(field, text), Control::default());
        let model = f.field().model(std::slice::from_ref(&f), &control).unwrap();
        assert_eq!(
            model.is_even(0, &control),
            Ok(Some(even)),
            "{text} over {field}"
        );
    }
}

#[test]
fn exceptional_specialisations_prove_nothing() {
    // The roots are 1 and -1 at every small integer, but the degree in t is odd.
    let vanishing: String = (-20..=20).map(|i| format!("*(t+{i})")).collect();
    for field in ["Q(t)", "Q(s,t)", "(Q[a]/(a^2+1))(t)"] {
        let f = parse(field, &format!("x^2 - 1 - 1{vanishing}"));
        let splitting = splittings(&f, 2).into_iter().flatten().next().unwrap();
        assert_eq!(splitting.frobenius(), [0, 1]);
        assert!(!has_rational_root(&*splitting));
        let classes = splitting.recombine(&[vec![(0, 0)], vec![(1, 1)]], 1, &Control::default());
        assert_eq!(classes, Ok(Some(vec![0, 0])));
        assert_eq!(f.factor(&Control::default()).unwrap().len(), 1);
    }
}

#[test]
fn constant_extensions_are_seen_where_the_prime_splits() {
    let splittings: Vec<_> = splittings(&parse("Q(t)", "x^2 - 2(t^2+1)^2"), 8)
        .into_iter()
        .flatten()
        .collect();
    assert!(
        splittings
            .iter()
            .any(|splitting| splitting.frobenius() == [0, 1])
    );
    for splitting in splittings {
        assert!(!has_rational_root(&*splitting));
        assert!(has_rational_root(
            &*splitting.geometric(&Control::default()).unwrap().unwrap()
        ));
    }
}

#[test]
fn primes_of_bad_reduction_are_refused() {
    // Modulo the first prime, two branch points meet or one goes to infinity, and the cover splits.
    for (field, text) in [
        ("Q(t)", "x^2 - (t-100)*(t-100-65537)"),
        ("Q(t)", "x^2 - 1 - 65537t"),
        ("Q(t)", "(x^2 - t + 100)*((x-1)^2 - t + 100 + 65537)"),
        ("Q(s,t)", "x^2 - (s-100)^2 - 65537t"),
        ("(Q[a]/(a^2+1))(t)", "x^2 - (t-100)*(t-100-65537a)"),
    ] {
        let splittings = splittings(&parse(field, text), 4);
        assert!(splittings[0].is_none() && splittings[3].is_some(), "{text}");
    }
}

#[test]
fn only_transversal_lines_are_accepted() {
    let control = Control::default();
    let is_good = |text, origin: [i64; 2], slope| {
        let f = parse("Q(s,t)", text);
        let ring = &f.field().downcast::<Parametric>().unwrap().ring;
        let terms = f.values()[0].payload::<Fraction>().numerator.clone();
        let point = Point {
            p: Modulus::new(65537),
            image: 0,
            origin: origin.into(),
            direction: vec![1, slope],
        };
        Divisor::new(ring, terms, &control)
            .unwrap()
            .has_good_reduction(&point, &control)
            .unwrap()
    };
    assert!(is_good("(t - s^2)^3", [0, -1], 1));
    assert!(!is_good("(t - s^2)^3", [0, -1], 2), "a tangent");
    assert!(!is_good("t^2 - s^3", [1, 2], 2), "through the cusp");
    assert!(
        !is_good("t^2 - s^2 - 1", [0, 0], 1),
        "through a point at infinity"
    );
}

#[test]
fn scales_have_least_degree() {
    let splitting = splittings(&parse("Q(t)", "t^8*x^8 + t^3*x^3 - 1/2"), 3)
        .into_iter()
        .flatten()
        .next()
        .unwrap();
    assert_eq!(splitting.root_bound(0).degree(), 0.0);
}

#[test]
fn recognition_past_memory_is_refused() {
    let splitting = splittings(&parse("Q(s,t,u)", "x^2 - s*t*u - 1"), 2)
        .into_iter()
        .flatten()
        .next()
        .unwrap();
    let result = splitting.approximate(
        Precision::Recognition(Bound::from_degree(10_000, 1)),
        &Control::default(),
    );
    assert!(matches!(result, Err(crate::FieldError::Limit(_))));
}

#[test]
fn denominators_scale_the_roots_no_more_than_they_must() {
    // The roots are (3^(1/8) - a t / 13) / (t + 1/7).
    let f = parse("(Q[a]/(a^2-2))(t)", "((t+1/7)*x+a*t/13)^8-3");
    let splitting = splittings(&f, 8).into_iter().flatten().next().unwrap();
    let scale = f.field().parse("13*(t+1/7)").unwrap().coefficient(0);
    assert_eq!(splitting.scale(0), scale);
    let f = parse("Q(t)", "1024*x^5 - t");
    let splitting = splittings(&f, 8).into_iter().flatten().next().unwrap();
    assert_eq!(splitting.scale(0), f.field().integer(4));
}
