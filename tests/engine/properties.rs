//! Changes of the input that must keep the group, checked against published answers.

use galois_engine::{
    Control, Element, Field, Method, Options, Polynomial, galois_group, galois_group_with,
};
use rand::seq::IndexedRandom;
use rand::{Rng, RngCore};

use crate::support::{Known, for_random_seeds, label, papers, parse, sample};

/// The irreducible examples of Sutherland (2015), with the answers that she printed from Magma.
fn sutherland() -> Vec<Known> {
    let published = |row: &Known| row.source.contains("Sutherland") && !row.labels.is_empty();
    papers().into_iter().filter(published).collect()
}

fn draw(rows: &[Known], seed: u64) -> (Known, Polynomial, impl RngCore + use<>) {
    let mut rng = Control::new(seed, None, None).rng(0);
    let row = *rows.choose(&mut rng).unwrap();
    (row, row.parse(), rng)
}

/// A small polynomial in the generators of the field.
pub fn small_element(field: &Field, rng: &mut impl Rng) -> Element {
    let term = |sum: Element, name: &String| {
        sum + field.generator(name).unwrap() * field.integer(rng.random_range(0..4))
    };
    let linear = field.generator_names().iter().fold(field.zero(), term);
    linear + field.integer(rng.random_range(-3..4))
}

/// The polynomial whose roots are the images of those of f, by interpolating resultants.
pub fn tschirnhaus(f: &Polynomial, map: &Polynomial) -> Polynomial {
    let (field, f) = (f.field(), f.monic().unwrap());
    let (mut image, mut vanishing) = (field.polynomial([]), field.polynomial([field.one()]));
    for index in 0..=f.degree() as u64 {
        let point = field.small_integer(index);
        let constant = field.polynomial([point.clone()]);
        let value = f
            .resultant(&(&constant - map), &Control::default())
            .unwrap();
        let weight = (value - image.evaluate(&point))
            .divide(&vanishing.evaluate(&point))
            .unwrap();
        image = image + &vanishing * &field.polynomial([weight]);
        vanishing = vanishing * (field.variable() - constant);
    }
    image
}

fn is_separable(f: &Polynomial) -> bool {
    !f.discriminant(&Control::default()).unwrap().is_zero()
}

fn moebius_image(f: &Polynomial, rng: &mut impl Rng) -> Polynomial {
    let field = f.field();
    loop {
        let [a, b, c, d] = [(); 4].map(|()| small_element(field, rng));
        if (&a * &d - &b * &c).is_zero() {
            continue;
        }
        let (numerator, denominator) = (field.polynomial([b, a]), field.polynomial([d, c]));
        let term = |(k, c): (usize, Element)| {
            field.polynomial([c])
                * numerator.pow(k as u32)
                * denominator.pow((f.degree() - k) as u32)
        };
        let image = f
            .coefficients()
            .into_iter()
            .enumerate()
            .map(term)
            .reduce(|a, b| a + b)
            .unwrap();
        if image.degree() == f.degree() {
            return image;
        }
    }
}

#[test]
fn moebius_transformations_of_x() {
    for_random_seeds(40, |seed| {
        let (row, f, mut rng) = draw(&sutherland(), seed);
        row.assert_group_of(&moebius_image(&f, &mut rng), &Options::new());
    });
}

#[test]
fn moebius_transformations_over_every_field() {
    for_random_seeds(60, |seed| {
        let small: Vec<_> = sample()
            .into_iter()
            .filter(|row| row.polynomial.len() < 60)
            .collect();
        let (row, f, mut rng) = draw(&small, seed);
        // A dense discriminant in several parameters is slow.
        if f.degree() <= if row.field.starts_with("Q(s") { 4 } else { 12 } {
            row.assert_group_of(&moebius_image(&f, &mut rng), &Options::new().seed(seed));
        }
    });
}

#[test]
fn tschirnhaus_transformations_of_x() {
    for_random_seeds(25, |seed| {
        let (row, f, mut rng) = draw(&sutherland(), seed);
        let map = f
            .field()
            .polynomial((0..rng.random_range(3..5)).map(|_| small_element(f.field(), &mut rng)));
        let image = tschirnhaus(&f, &map);
        if image.degree() == f.degree() && is_separable(&image) {
            row.assert_group_of(&image, &Options::new());
        }
    });
}

#[test]
fn automorphisms_of_the_function_field() {
    for_random_seeds(40, |seed| {
        let (row, f, mut rng) = draw(&sutherland(), seed);
        let [a, b, c, d] = [(); 4].map(|()| rng.random_range(0..30));
        if !f.field().integer(a * d - b * c).is_zero() {
            let text = row
                .polynomial
                .replace('t', &format!("(({a}*t + {b})/({c}*t + {d}))"));
            row.assert_group_of(&parse(row.field, &text), &Options::new());
        }
    });
}

#[test]
fn scaling() {
    for_random_seeds(40, |seed| {
        let (row, f, mut rng) = draw(&sutherland(), seed);
        let field = f.field();
        let [a, b, c] = [(); 3].map(|()| small_element(field, &mut rng));
        if let (Ok(ratio), false) = (a.divide(&b), a.is_zero() || c.is_zero()) {
            let scaled =
                f.compose(&field.polynomial([field.zero(), ratio])) * field.polynomial([c]);
            row.assert_group_of(&scaled, &Options::new());
        }
    });
}

#[test]
fn any_seed() {
    for_random_seeds(150, |seed| {
        let (row, f, _) = draw(&[papers(), sample()].concat(), seed);
        row.assert_group_of(&f, &Options::new().seed(seed));
    });
}

#[test]
fn any_good_prime() {
    for_random_seeds(120, |seed| {
        let rows = if seed % 2 == 0 {
            sutherland()
        } else {
            papers()
        };
        let (row, f, mut rng) = draw(&rows, seed);
        row.assert_group_of(&f, &Options::new().place(rng.random_range(0..30)));
    });
}

#[test]
fn any_thread_count() {
    for_random_seeds(20, |seed| {
        let (row, f, _) = draw(&papers(), seed);
        let options = Options::new().method(if row.field == "Q" {
            Method::Complex
        } else {
            Method::Descent
        });
        let generators = |threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| row.assert_group_of(&f, &options))
                .group()
                .generators()
                .to_vec()
        };
        assert_eq!(generators(1), generators(3));
    });
}

/// The group of a separable specialisation is a subgroup, so it has no new cycle types.
fn assert_specialisation_fits(row: Known, field: &str, text: &str) {
    let (general, special) = (row.parse(), parse(field, text));
    if special.degree() != general.degree() || !is_separable(&special) {
        return;
    }
    let (general, special) = (
        galois_group(&general).unwrap(),
        galois_group(&special).unwrap(),
    );
    assert!(
        general
            .group()
            .order()
            .is_divisible(special.group().order()),
        "{text}"
    );
    let types = general.cycle_types(&Options::new()).unwrap();
    for (cycles, _) in special.cycle_types(&Options::new()).unwrap() {
        assert!(
            types.iter().any(|known| known.0 == cycles),
            "{text}: {cycles:?}"
        );
    }
}

#[test]
fn a_specialisation_fits_inside() {
    for_random_seeds(40, |seed| {
        let families: Vec<_> = sample()
            .into_iter()
            .filter(|row| row.field.starts_with("Q("))
            .collect();
        let (row, _, mut rng) = draw(&families, seed);
        let put = |text: String, name: &&str| {
            text.replace(name, &format!("({})", rng.random_range(-6..7)))
        };
        assert_specialisation_fits(
            row,
            "Q",
            &["s", "t", "u"].iter().fold(row.polynomial.to_owned(), put),
        );
    });
}

/// A Frobenius element generates the group of a specialisation in a finite field.
#[test]
fn every_frobenius_cycle_type_occurs() {
    for_random_seeds(100, |seed| {
        let over_prime_fields: Vec<_> = sutherland()
            .into_iter()
            .filter(|row| row.field != "GF(4)(t)")
            .collect();
        let (row, f, mut rng) = draw(&over_prime_fields, seed);
        let field = format!(
            "GF({}^{})",
            f.field().characteristic(),
            rng.random_range(2..7)
        );
        let point = format!(
            "(w^{} + {})",
            rng.random_range(1..1000),
            rng.random_range(0..30)
        );
        assert_specialisation_fits(row, &field, &row.polynomial.replace('t', &point));
    });
}

#[test]
fn the_methods_agree() {
    for_random_seeds(40, |seed| {
        // Compositions and even polynomials have many different groups.
        let mut rng = Control::new(seed, None, None).rng(0);
        let field = Field::rationals();
        let (outer, inner) = *[(2, 2), (2, 3), (3, 2), (4, 2), (2, 4), (5, 1), (7, 1)]
            .choose(&mut rng)
            .unwrap();
        let mut monic = |degree: usize| {
            let lower = (0..degree)
                .map(|_| field.integer(rng.random_range(-3..4) * rng.random_range(0..2)));
            field.polynomial(lower.chain([field.one()]))
        };
        let f = monic(outer).compose(&monic(inner));
        let descent = galois_group(&f).unwrap();
        for method in [Method::Complex, Method::Resolvents] {
            let other = galois_group_with(&f, &Options::new().method(method));
            // Resolvents cover several factors only up to a total degree of 7.
            let degrees = descent.factors().iter().map(|f| f.polynomial().degree());
            let degrees: Vec<_> = degrees.filter(|&degree| degree > 1).collect();
            let is_too_large = degrees.len() > 1 && degrees.iter().sum::<usize>() > 7;
            if method == Method::Resolvents && is_too_large {
                assert_eq!(other.unwrap_err().kind(), "limit", "{f}");
                continue;
            }
            let other = other.unwrap();
            assert_eq!(
                (other.group().order(), label(&other)),
                (descent.group().order(), label(&descent)),
                "{f}"
            );
        }
    });
}
