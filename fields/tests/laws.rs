//! One suite of laws, run against every kind of coefficient field.

use std::sync::Arc;

use galois_fields::local::{Approximation, Bound, Model, Pairs, Place, Precision, Splitting};
use galois_fields::{Control, Element, Field, FieldError, Polynomial};
use rand::Rng;
use rand_xoshiro::Xoshiro256PlusPlus;

/// A field, with a seeded supply of its elements.
struct Subject {
    field: Field,
    /// Irreducible polynomials of degrees 2 and 3, for a reason given where the subject is named.
    irreducible: [Polynomial; 2],
    control: Control,
    rng: Xoshiro256PlusPlus,
}

fn rounds(count: usize) -> std::ops::Range<usize> {
    0..count * std::env::var("GALOIS_TEST_MULTIPLIER").map_or(1, |m| m.parse().unwrap_or(1))
}

impl Subject {
    fn new(description: &str, irreducible: [&str; 2]) -> Self {
        let (field, control) = (description.parse::<Field>().unwrap(), Control::default());
        Self {
            irreducible: irreducible.map(|text| field.parse(text).unwrap()),
            rng: control.rng(1),
            field,
            control,
        }
    }

    fn is_finite(&self) -> bool {
        self.field.characteristic() != 0 && self.field.generator("t").is_err()
    }

    /// A short sum of products of the generators.
    fn integral(&mut self) -> Element {
        let mut sum = self.field.zero();
        for _ in 0..3 {
            let mut term = self.field.integer(self.rng.random_range(-4..5));
            for name in self.field.generator_names() {
                term = term
                    * self
                        .field
                        .generator(&name)
                        .unwrap()
                        .pow(self.rng.random_range(0..2));
            }
            sum = sum + term;
        }
        sum
    }

    fn unit(&mut self) -> Element {
        std::iter::repeat_with(|| self.integral())
            .find(|c| !c.is_zero())
            .unwrap()
    }

    fn element(&mut self) -> Element {
        self.integral().divide(&self.unit()).unwrap()
    }

    fn polynomial(&mut self, degree: usize) -> Polynomial {
        let mut coefficients: Vec<_> = (0..degree).map(|_| self.integral()).collect();
        coefficients.push(self.unit());
        self.field.polynomial(coefficients)
    }

    /// Irreducible polynomials of degrees 1, 2 and 3, in a random affine disguise.
    fn factors(&mut self) -> Vec<Polynomial> {
        let mut factors = vec![self.polynomial(1)];
        for g in self.irreducible.clone() {
            factors.push(g.compose(&self.polynomial(1)));
        }
        factors
    }

    /// Successive good places that carry a splitting.
    fn splitting(&self, model: &mut dyn Model) -> (Place, Arc<dyn Splitting>) {
        let attempt = |_| {
            let place = model.next_place(&self.control).unwrap()?;
            let splitting = model.splitting(&place, &self.control).unwrap()?;
            Some((place, splitting))
        };
        (0..1000)
            .find_map(attempt)
            .expect("a separable product has good places")
    }
}

fn product(field: &Field, factors: &[Polynomial]) -> Polynomial {
    factors
        .iter()
        .fold(field.one().into(), |product, g| product * g)
}

fn arithmetic(mut s: Subject) {
    let k = s.field.clone();
    assert!(k.integer(k.characteristic()).is_zero());
    assert_eq!(k.zero().inverse(), Err(FieldError::DivisionByZero));
    for _ in rounds(10) {
        let (a, b, c) = (s.element(), s.element(), s.element());
        assert_eq!((&a + &b) + &c, &a + (&c + &b));
        assert_eq!((&a * &b) * &c, &a * (&c * &b));
        assert_eq!(&a * (&b - &c), &a * &b + -(&a * &c));
        assert_eq!(a.pow(3), &a * &a * &a);
        assert!(a.is_zero() || (a.inverse().unwrap() * &a).is_one());
    }
    for _ in rounds(2) {
        let (f, g, h, c) = (
            s.polynomial(3),
            s.polynomial(2),
            s.polynomial(2),
            s.element(),
        );
        let (quotient, remainder) = f.div_rem(&g).unwrap();
        assert!(remainder.degree() < 2 && quotient * &g + remainder == f);
        assert_eq!(f.compose(&g).evaluate(&c), f.evaluate(&g.evaluate(&c)));
        assert_eq!(
            (&f * &g).derivative(),
            f.derivative() * &g + &f * g.derivative()
        );
        let [p, q] = &s.irreducible;
        assert_eq!((p * &f).gcd(&(q * &f), &s.control), f.monic());
        let resultant = |a: &Polynomial, b: &Polynomial| a.resultant(b, &s.control).unwrap();
        assert_eq!(resultant(&(k.variable() - &c), &f), f.evaluate(&c));
        assert_eq!(
            resultant(&g, &(p * &h)),
            resultant(&g, p) * resultant(&g, &h)
        );
        let [c, b, a] = [0, 1, 2].map(|i| g.coefficient(i));
        assert_eq!(
            g.discriminant(&s.control),
            Ok(&b * &b - k.integer(4) * &a * &c)
        );
        let cubic = k.polynomial([c.clone(), b.clone(), k.zero(), a.clone()]);
        let expected = k.integer(-4) * &a * b.pow(3) - k.integer(27) * (a * c).pow(2);
        assert_eq!(cubic.discriminant(&s.control), Ok(expected));
    }
}

fn text(mut s: Subject) {
    assert_eq!(s.field.to_string().parse(), Ok(s.field.clone()));
    for _ in rounds(10) {
        let coefficients = [s.element(), -s.field.one(), s.integral(), s.element()];
        let f = s.field.polynomial(coefficients).with_variable("Y").unwrap();
        let parsed = s.field.parse(&f.to_string()).unwrap();
        assert_eq!((&parsed, parsed.variable_name()), (&f, "Y"));
    }
}

fn mixing(s: Subject) {
    let other: Field = "GF(11)(u)".parse().unwrap();
    let (element, f) = (
        s.field.zero() * other.one(),
        s.field.variable() - other.variable(),
    );
    assert!(!element.is_zero() && !element.is_one() && !(f.clone() - &f).is_zero());
    let undefined = [
        f.derivative(),
        f.pow(0),
        s.field.variable().compose(&other.variable()),
        s.field.variable() * element,
        s.field.polynomial([other.zero()]),
        s.field.variable().evaluate(&other.one()).into(),
    ];
    for f in undefined {
        let error = f.factor(&s.control).unwrap_err().to_string();
        assert!(error.contains("GF(11)(u)") && error.contains(&s.field.to_string()));
    }
    assert!(s.field.model(&[other.variable()], &s.control).is_err());
}

fn factoring(mut s: Subject) {
    assert_eq!(
        Polynomial::from(s.field.zero()).factor(&s.control),
        Err(FieldError::Zero)
    );
    assert_eq!(
        Polynomial::from(s.unit()).factor(&s.control),
        Ok(Vec::new())
    );
    for round in rounds(3) {
        let exponents = [[1, 1, 1], [3, 2, 1], [2, 1, 0]][round % 3];
        let factors = s.factors();
        let powers: Vec<_> = factors
            .iter()
            .zip(exponents)
            .map(|(g, e)| g.pow(e))
            .collect();
        let found = product(&s.field, &powers)
            .factor(&s.control)
            .unwrap()
            .into_iter();
        let found: Vec<_> = found
            .map(|g| (g.polynomial, g.multiplicity as u32, g.separable))
            .collect();
        let expected = factors.iter().zip(exponents).filter(|(_, e)| *e > 0);
        assert_eq!(
            found,
            expected
                .map(|(g, e)| (g.monic().unwrap(), e, true))
                .collect::<Vec<_>>()
        );
    }
    let square = s.unit().pow(2);
    assert_eq!(square.is_square(&s.control), Ok(true));
    if s.field.characteristic() != 2 {
        let discriminant = s.irreducible[0].discriminant(&s.control).unwrap();
        assert_eq!((discriminant * square).is_square(&s.control), Ok(false));
    }
}

/// Over `GF(q)(t)` and its extensions here, `t` is no p-th power.
fn inseparable_factoring(mut s: Subject) {
    let (Some(p @ 2..6), Ok(t)) = (s.field.characteristic().to_u32(), s.field.generator("t"))
    else {
        assert!(s.irreducible[0].pow(2).factor(&s.control).unwrap()[0].separable);
        return;
    };
    let (x, c) = (s.field.variable(), s.unit());
    let (linear, inner) = (&x - &c, &x - &t - c.pow(p.into()));
    let inseparable = inner.compose(&x.pow(p));
    let found = (inseparable.pow(p) * linear.pow(p * p + 1))
        .factor(&s.control)
        .unwrap();
    let summary: Vec<_> = found
        .iter()
        .map(|g| (&g.polynomial, g.multiplicity as u32, g.separable))
        .collect();
    assert_eq!(
        summary,
        [(&linear, p * p + 1, true), (&inseparable, p, false)]
    );
    assert_eq!(
        (found[0].separable_part(), found[1].separable_part()),
        (linear, inner)
    );
}

fn root(roots: &dyn Approximation, index: usize) -> &[u64] {
    &roots.roots()[index * roots.ring().width()..][..roots.ring().width()]
}

fn cycles(frobenius: &[usize]) -> Vec<Vec<usize>> {
    let cycle =
        |i| std::iter::successors(Some(i), move |&j| Some(frobenius[j]).filter(|&j| j != i));
    (0..frobenius.len())
        .filter(|&i| cycle(i).all(|j| j >= i))
        .map(|i| cycle(i).collect())
        .collect()
}

/// Factors of degrees 1, 2 and 3 have these roots.
const ROOTS: [std::ops::Range<usize>; 3] = [0..1, 1..3, 3..6];

fn frobenius(mut s: Subject) {
    let factors = s.factors();
    let mut model = s.field.model(&factors, &s.control).unwrap();
    for _ in rounds(3) {
        let (place, splitting) = s.splitting(&mut *model);
        let sigma = splitting.frobenius();
        for (range, lengths) in ROOTS.iter().zip(&place.cycles) {
            let own = cycles(sigma)
                .into_iter()
                .filter(|cycle| range.contains(&cycle[0]));
            let (mut own, mut lengths) = (
                own.map(|c| c.len() as u32).collect::<Vec<_>>(),
                lengths.to_vec(),
            );
            own.sort_unstable();
            lengths.sort_unstable();
            assert_eq!(own, lengths);
        }
        let bound = splitting.root_bound(5).pow(3.0);
        for precision in [
            Precision::Separate { bits: 30 },
            Precision::Proof {
                bound,
                conjugates: 2.0,
            },
            Precision::Recognition(bound),
        ] {
            let roots = splitting.approximate(precision, &s.control).unwrap();
            let mut image = vec![0; roots.ring().width()];
            for (i, &next) in sigma.iter().enumerate() {
                roots.frobenius(&mut image, root(&*roots, i));
                assert_eq!(image, root(&*roots, next));
                assert!((0..i).all(|j| roots.ring().differ(root(&*roots, i), root(&*roots, j))));
            }
        }
    }
}

/// The coefficients of the product of `x - root`.
fn expand(
    roots: &dyn Approximation,
    range: std::ops::Range<usize>,
    control: &Control,
) -> Vec<Vec<u64>> {
    let (ring, width) = (roots.ring(), roots.ring().width());
    let mut product = vec![0; width];
    ring.set_integer(&mut product, 1);
    for i in range {
        let mut linear = vec![0; 2 * width];
        ring.sub_assign(&mut linear[..width], root(roots, i));
        ring.set_integer(&mut linear[width..], 1);
        product = ring.mul_polynomials(&product, &linear, control).unwrap();
    }
    product.chunks(width).map(<[u64]>::to_vec).collect()
}

fn recognition(mut s: Subject) {
    for _ in rounds(2) {
        let factors = s.factors();
        let (_, splitting) = s.splitting(&mut *s.field.model(&factors, &s.control).unwrap());
        for (index, (factor, range)) in factors.iter().zip(ROOTS).enumerate() {
            let root_bound = splitting.root_bound(range.start);
            let bound = (root_bound + Bound::ONE).pow(range.len() as f64);
            let at = |precision| splitting.approximate(precision, &s.control).unwrap();
            let roots = at(Precision::Recognition(bound));
            let coefficients = expand(&*roots, range.clone(), &s.control);
            let model = s.field.polynomial(
                coefficients
                    .iter()
                    .map(|c| roots.recognise(c, bound).unwrap()),
            );
            let scaled = model.compose(&(s.field.variable() * splitting.scale(index)));
            assert_eq!(scaled.monic(), factor.monic());

            let proof = at(Precision::Proof {
                bound: root_bound,
                conjugates: 3.0,
            });
            assert_eq!(
                proof.may_be_rational(root(&*proof, range.start), root_bound),
                index == 0
            );
            for roots in [
                at(Precision::Separate { bits: 1 }),
                at(Precision::Sieve(bound)),
                proof,
            ] {
                let coefficients = expand(&*roots, range.clone(), &s.control);
                assert!(coefficients.iter().all(|c| roots.may_be_rational(c, bound)));
            }
        }
        let bound = splitting.small_integer_bound(11);
        let roots = splitting
            .approximate(Precision::Recognition(bound), &s.control)
            .unwrap();
        let mut value = vec![0; roots.ring().width()];
        for index in 0..if s.is_finite() { 2 } else { 12 } {
            roots.small_integer(&mut value, index);
            assert_eq!(
                roots.recognise(&value, bound),
                Some(s.field.small_integer(index))
            );
        }
    }
}

fn recombination(mut s: Subject) {
    let factors = s.factors();
    let mut model = s.field.model(&factors, &s.control).unwrap();
    for _ in rounds(3) {
        let (_, splitting) = s.splitting(&mut *model);
        let cycles = cycles(splitting.frobenius());
        let items: Vec<Pairs> = cycles
            .iter()
            .map(|c| c.iter().map(|&i| (i, i)).collect())
            .collect();
        let factor = |item: usize| {
            ROOTS
                .iter()
                .position(|range| range.contains(&cycles[item][0]))
        };
        let is_exact = |effort| {
            let classes = splitting
                .recombine(&items, effort, &s.control)
                .unwrap()
                .unwrap();
            let pairs = || (0..items.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
            assert!(pairs().all(|(i, j)| classes[i] != classes[j] || factor(i) == factor(j)));
            pairs().all(|(i, j)| classes[i] == classes[j] || factor(i) != factor(j))
        };
        assert!((0..4).any(is_exact));
    }
}

fn places(mut s: Subject) {
    // An irreducible quadratic is odd, and with one root known a split cubic is even.
    let split = product(
        &s.field,
        &[s.field.variable(), s.field.variable() - s.field.one()],
    );
    let shifted = split.compose(&s.polynomial(1));
    for (f, even) in [(s.factors().swap_remove(1), false), (shifted, true)] {
        let model = s.field.model(&[f], &s.control).unwrap();
        assert_ne!(model.is_even(0, &s.control).unwrap(), Some(!even));
    }
    let f = s.factors().swap_remove(1);
    for repeated in [vec![f.pow(2)], vec![f.clone(), &f * s.unit()]] {
        let mut model = s.field.model(&repeated, &s.control).unwrap();
        assert!((0..20).all(|_| model.next_place(&s.control).unwrap().is_none()));
    }
    // Scaling each factor to make it integral would give these two the same roots.
    if !s.is_finite() {
        let c = s.field.generator("t").unwrap_or(s.field.integer(2));
        let pair = [
            s.field.variable() * &c - s.field.one(),
            s.field.variable() - s.field.one(),
        ];
        let (_, splitting) = s.splitting(&mut *s.field.model(&pair, &s.control).unwrap());
        let roots = splitting
            .approximate(Precision::Separate { bits: 1 }, &s.control)
            .unwrap();
        assert!(roots.ring().differ(root(&*roots, 0), root(&*roots, 1)));
    }
}

macro_rules! laws {
    ($($name:ident: $field:literal, $quadratic:literal, $cubic:literal;)*) => {$(
        mod $name {
            laws!(@each $field, $quadratic, $cubic: arithmetic text mixing factoring
                inseparable_factoring frobenius recognition recombination places);
        }
    )*};
    (@each $field:literal, $quadratic:literal, $cubic:literal: $($law:ident)*) => {$(
        #[test]
        fn $law() {
            super::$law(super::Subject::new($field, [$quadratic, $cubic]));
        }
    )*};
}

laws! {
    // Eisenstein at a prime that does not ramify in the field.
    rationals: "Q", "x^2 - 2", "x^3 - 3x + 3";
    gaussian: "Q[i]/(i^2+1)", "x^2 - 3", "x^3 - 5x + 5";
    non_integral_generator: "Q[a]/(3a^3-2)", "x^2 - 5", "x^3 - 7";
    non_maximal_order: "Q[a]/(a^2-5*6^4)", "x^2 - 7", "x^3 - 7x + 7";
    // No root among the few elements, nor in an extension of degree 5.
    prime_field: "GF(7)", "x^2 + 1", "x^3 - 2";
    finite_field: "GF(32)", "x^2 + x + 1", "x^3 + x + 1";
    // Linear in a parameter, with coprime coefficients.
    binary_functions: "GF(2)(t)", "x^2 + x + t", "x^3 + t*x + 1";
    functions_over_nine: "GF(9)(t)", "x^2 - t", "x^3 - x - t";
    functions_over_a_large_prime: "GF(2^127-1)(t)", "x^2 - t", "x^3 + x + t";
    one_parameter: "Q(t)", "x^2 - t", "x^3 - t*x^2 - (t+3)*x - 1";
    two_parameters: "Q(s,t)", "x^2 - s", "x^3 + s*x + t";
    // Eisenstein at a place that does not ramify in the field.
    binary_curve: "GF(2)(t)[a]/(a^2+a+t^3+t)", "x^2 + t*x + t", "x^3 + t";
    non_integral_curve: "GF(5)(t)[a]/((t+1)*a^3+a+1)", "x^2 - t", "x^3 + t*x + t";
    parameter_over_a_number_field: "(Q[a]/(2a^2+1))(t)", "x^2 - 3", "x^3 + a*t*x + t";
}
