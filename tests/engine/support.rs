use galois_engine::{Field, GaloisGroup, Options, Polynomial, galois_group_with};
use quickcheck::{Gen, QuickCheck};

#[derive(Clone, Copy, Debug)]
pub struct Known {
    pub field: &'static str,
    pub polynomial: &'static str,
    /// Alternatives are separated by `|`; empty where only the order is known.
    pub labels: &'static str,
    pub order: &'static str,
    pub source: &'static str,
}

pub fn table(text: &'static str) -> Vec<Known> {
    let row = |line: &'static str| {
        let [field, polynomial, labels, order, source] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("a row has five cells: {line}");
        };
        Known {
            field,
            polynomial,
            labels,
            order,
            source,
        }
    };
    text.lines()
        .filter(|line| !line.starts_with('#'))
        .map(row)
        .collect()
}

pub fn papers() -> Vec<Known> {
    table(include_str!("../data/papers.tsv"))
}

pub fn sample() -> Vec<Known> {
    table(include_str!("../data/sample.tsv"))
}

pub fn parse(field: &str, polynomial: &str) -> Polynomial {
    field.parse::<Field>().unwrap().parse(polynomial).unwrap()
}

pub fn group(field: &str, polynomial: &str) -> GaloisGroup {
    galois_group_with(&parse(field, polynomial), &Options::new()).unwrap()
}

pub fn label(galois: &GaloisGroup) -> String {
    galois
        .label()
        .map(|label| label.to_string())
        .unwrap_or_default()
}

impl Known {
    pub fn parse(&self) -> Polynomial {
        parse(self.field, self.polynomial)
    }

    /// Asserts that `f`, which should have this row's group, has it.
    pub fn assert_group_of(&self, f: &Polynomial, options: &Options) -> GaloisGroup {
        let context = format!("{f} over {} with {options:?}", f.field());
        let galois =
            galois_group_with(f, options).unwrap_or_else(|error| panic!("{context}: {error}"));
        assert!(galois.is_proven(), "{context}");
        if !self.order.is_empty() {
            assert_eq!(galois.group().order().to_string(), self.order, "{context}");
        }
        if !self.labels.is_empty() && f.degree() <= 31 {
            assert!(
                self.labels.split('|').any(|known| known == label(&galois)),
                "{context}: {galois:?}"
            );
        }
        galois
    }
}

pub fn multiplier() -> u64 {
    std::env::var("GALOIS_TEST_MULTIPLIER").map_or(1, |text| text.parse().unwrap())
}

/// Checks a property of a random seed, on a fixed sequence of seeds.
pub fn for_random_seeds(tests: u64, property: fn(u64)) {
    let tests = tests * multiplier();
    let check = QuickCheck::new().rng(Gen::from_size_and_seed(100, 2015));
    check.tests(tests).max_tests(tests).quickcheck(property);
}
