use galois_engine::{Control, GaloisGroup, Options, PermutationGroup, Polynomial, galois_group};
use galois_groups::{Stop, transitive_label};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::support::{for_random_seeds, group, label, parse};

const CASES: [(&str, &str); 16] = [
    ("Q", "3*x^4 + x + 1"),
    ("Q", "x^8 - 2"),
    ("Q", "x^7 - 7*x + 3"),
    ("Q", "(x - 1)*(x^2 + 1)^2*(x^3 - 2)"),
    ("Q[a]/(a^2 - 5)", "x^6 - a"),
    ("Q(t)", "t*x^4 + x^2 + 1"),
    ("Q(s,t)", "x^3 + s*x + t"),
    ("GF(2)(t)", "x^8 + x^4 + x + t"),
    ("GF(2)(t)", "t*x^4 + x + 1"),
    ("GF(2)(t)", "(x^2 + x + t)*(x^3 + t)"),
    ("GF(3)(t)", "x^6 + t*x^2 + t"),
    ("GF(3)(t)", "x^9 + x + t"),
    ("GF(3)(t)[a]/(a^2 - t^3 - t)", "x^4 + a"),
    ("GF(2)", "x^6 + x + 1"),
    ("GF(2)", "x^12 + x^3 + 1"),
    ("GF(4)", "x^9 + w"),
];

/// The fixed field has the index as its degree, and the action on the cosets as its group.
#[test]
fn fixed_fields() {
    for_random_seeds(80, |seed| {
        let mut rng = Control::new(seed, None, None).rng(0);
        let &(field, polynomial) = CASES.choose(&mut rng).unwrap();
        let galois = group(field, polynomial);
        let mut subgroup = PermutationGroup::trivial(galois.group().degree());
        while galois.group().index(&subgroup).unwrap() > 24 || rng.random_ratio(1, 3) {
            subgroup = subgroup.closure(&[galois.group().random_element(&mut rng)]);
        }
        let fixed = galois.fixed_field(&subgroup, &Options::new()).unwrap();
        assert_eq!(
            galois.group().index(&subgroup).unwrap(),
            fixed.degree(),
            "{polynomial}"
        );
        let action = galois.group().action_on_cosets(&subgroup).unwrap();
        let expected = transitive_label(action.image(), &Stop::never()).unwrap();
        assert_eq!(
            galois_group(&fixed).unwrap().label(),
            expected,
            "{polynomial}: {fixed}"
        );
        // It lies in the same splitting field.
        let both = galois_group(&(&fixed * &parse(field, polynomial))).unwrap();
        assert_eq!(
            both.group().order(),
            galois.group().order(),
            "{polynomial}: {fixed}"
        );
    });
}

/// g(h/f') must vanish modulo f, by exact arithmetic that knows nothing of the roots.
#[test]
fn subfields_embed_in_the_stem_field() {
    for (field, polynomial) in CASES.into_iter().filter(|case| !case.1.starts_with('(')) {
        let f = parse(field, polynomial).monic().unwrap();
        let galois = galois_group(&f).unwrap();
        let subfields = galois.subfields(&Options::new()).unwrap();
        assert_eq!(subfields.len(), galois.group().block_systems().len() + 2);
        for subfield in subfields {
            let m = subfield.polynomial.degree();
            let term = |(k, c)| {
                f.field().polynomial([c])
                    * subfield.numerator.pow(k as u32)
                    * f.derivative().pow((m - k) as u32)
            };
            let value: Polynomial = subfield
                .polynomial
                .coefficients()
                .into_iter()
                .enumerate()
                .map(term)
                .reduce(|a, b| a + b)
                .unwrap();
            assert!(
                value.div_rem(&f).unwrap().1.is_zero(),
                "{polynomial}: {}",
                subfield.polynomial
            );
            assert!(
                galois_group(&subfield.polynomial)
                    .unwrap()
                    .group()
                    .is_transitive()
            );
        }
    }
}

/// The subfields of the 13th cyclotomic field form the lattice of the divisors of 12.
#[test]
fn the_lattice_of_a_cyclic_field() {
    let subfields = group("Q", "[1,1,1,1,1,1,1,1,1,1,1,1,1]")
        .subfields(&Options::new())
        .unwrap();
    let degree = |&i: &usize| subfields[i].polynomial.degree();
    let covers: Vec<Vec<usize>> = subfields
        .iter()
        .map(|s| s.covers.iter().map(degree).collect())
        .collect();
    assert_eq!(
        covers,
        [vec![], vec![1], vec![1], vec![2], vec![2, 3], vec![4, 6]]
    );
}

#[test]
fn splitting_fields_are_normal() {
    for (field, polynomial) in [
        ("Q", "x^4 - 2"),
        ("GF(2)(t)", "x^3 + x + t"),
        ("Q(t)", "x^3 - t"),
    ] {
        let galois = group(field, polynomial);
        let splitting = galois.splitting_field(&Options::new()).unwrap();
        assert_eq!(*galois.group().order(), splitting.degree());
        assert_eq!(
            *galois_group(&splitting).unwrap().group().order(),
            splitting.degree()
        );
    }
}

fn tower_degrees(galois: &GaloisGroup) -> Vec<usize> {
    galois
        .splitting_tower(&Options::new())
        .unwrap()
        .iter()
        .map(|level| level.degree)
        .collect()
}

#[test]
fn the_second_level_of_a_tower_divides_f_over_the_stem_field() {
    for polynomial in ["2*x^5 - 3", "x^5 - 5*x + 12", "3*x^3 + x + 1"] {
        let galois = group("Q", polynomial);
        let tower = galois.splitting_tower(&Options::new()).unwrap();
        assert_eq!(
            parse("Q", &tower[0].to_string()),
            parse("Q", polynomial).monic().unwrap()
        );
        let stem = format!("Q[a]/({})", polynomial.replace('x', "a"));
        let second = parse(
            &stem,
            &tower[1].to_string().replace("x1", "a").replace("x2", "x"),
        );
        assert_eq!(second.degree(), tower[1].degree);
        assert!(
            parse(&stem, polynomial)
                .div_rem(&second)
                .unwrap()
                .1
                .is_zero(),
            "{polynomial}"
        );
    }
    assert_eq!(tower_degrees(&group("Q", "x^6 - x - 1")), [6, 5, 4, 3, 2]);
    assert_eq!(
        tower_degrees(&group("GF(2)(t)", "x^8 + x^4 + x + t")),
        [8, 7]
    );
}

/// Valibouze (1995), and Mattman and McKay (1997).
#[test]
fn other_actions() {
    for (polynomial, wanted) in [
        ("x^6 - 6*x^5 + 3124", "10T26"),
        ("x^8 + 8*x^2 + 12", "8T33"),
        ("x^4 + x + 1", "3T2"),
    ] {
        let found =
            group("Q", polynomial).polynomial_with_group(wanted.parse().unwrap(), &Options::new());
        assert_eq!(label(&galois_group(&found.unwrap()).unwrap()), wanted);
    }
}

#[test]
fn constructions_refuse_what_they_cannot_do() {
    let options = &Options::new();
    let dihedral = group("Q", "x^4 - 2");
    assert_eq!(
        dihedral
            .fixed_field(&PermutationGroup::symmetric(4), options)
            .unwrap_err()
            .kind(),
        "invalid"
    );
    assert_eq!(
        dihedral
            .polynomial_with_group("4T1".parse().unwrap(), options)
            .unwrap_err()
            .kind(),
        "invalid"
    );
    assert_eq!(
        group("Q", "x^4 - 1").subfields(options).unwrap_err().kind(),
        "invalid"
    );
    assert_eq!(
        group("Q", "x^9 - x - 1")
            .splitting_field(options)
            .unwrap_err()
            .kind(),
        "limit"
    );
    assert_eq!(
        group("Q", "x^9 - x - 1")
            .splitting_tower(options)
            .unwrap_err()
            .kind(),
        "limit"
    );
}
