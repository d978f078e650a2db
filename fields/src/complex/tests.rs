use std::sync::Arc;

use rug::Integer;

use crate::lattice::cases::{RATIONAL, class_sizes, factors, items};
use crate::local::{Approximation, Bound, Precision, Splitting};
use crate::{Control, FieldError};

fn split(texts: &[&str]) -> Arc<dyn Splitting> {
    let (factors, control) = (factors("Q", texts), Control::default());
    let mut model = factors[0]
        .field()
        .complex_model(&factors, &control)
        .unwrap();
    let place = (0..).find_map(|_| model.next_place(&control).unwrap());
    model.splitting(&place.unwrap(), &control).unwrap().unwrap()
}

fn at(splitting: &dyn Splitting, precision: Precision) -> Arc<dyn Approximation> {
    splitting
        .approximate(precision, &Control::default())
        .unwrap()
}

#[test]
fn the_roots_give_back_the_scaled_polynomial() {
    let wilkinson = (1..=20)
        .map(|k| format!("(x - {k})"))
        .collect::<Vec<_>>()
        .join("*");
    // Mignotte's polynomial has two roots that differ by about 10^-35.
    let mignotte = "x^12 - 2*(10^5*x - 1)^2";
    let texts = [
        "x",
        "3*x^2 - 6",
        "x^5/7 - x/3 - 1",
        "x^40 - 2",
        "x^3 - 10^300*x + 1",
    ];
    for text in texts.into_iter().chain([mignotte, &wilkinson]) {
        let (f, splitting) = (&factors("Q", &[text])[0], split(&[text]));
        let bound = (splitting.root_bound(0) + Bound::ONE).pow(f.degree() as f64);
        let roots = at(&*splitting, Precision::Recognition(bound));
        let (ring, width) = (roots.ring(), roots.ring().width());
        let mut linear = vec![0; 2 * width];
        ring.set_integer(&mut linear[width..], 1);
        let mut product = linear[width..].to_vec();
        for root in roots.roots().chunks(width) {
            linear[..width].fill(0);
            ring.sub_assign(&mut linear[..width], root);
            product = ring
                .mul_polynomials(&product, &linear, &Control::default())
                .unwrap();
        }
        let monic = f.monic().unwrap();
        for (k, c) in product.chunks(width).enumerate() {
            let scaled = monic.coefficient(k) * splitting.scale(0).pow((f.degree() - k) as u64);
            assert_eq!(roots.recognise(c, bound), Some(scaled), "{text}");
        }
    }
}

#[test]
fn order_and_conjugation_hold_at_every_precision() {
    let splitting = split(&["x^5 - x - 1", "x^4 - 2"]);
    let known = splitting.frobenius();
    assert_eq!((0..9).filter(|&i| known[i] == i).count(), 3);
    let [low, high] = [20, 3000].map(|bits| at(&*splitting, Precision::Separate { bits }));
    let (ring, width) = (high.ring(), high.ring().width());
    let mut image = vec![0; width];
    for (i, root) in high.roots().chunks(width).enumerate() {
        high.frobenius(&mut image, root);
        for (j, other) in low.roots().chunks(low.ring().width()).enumerate() {
            assert_eq!(ring.differ(root, other), i != j);
            assert_eq!(ring.differ(&image, other), known[i] != j);
        }
    }
}

#[test]
fn a_near_integer_passes_only_while_its_ball_is_blunt() {
    // The 256th power of the golden ratio misses a Lucas number by 2^-177.
    let splitting = split(&["x^2 - x - 1"]);
    let bound = splitting.root_bound(0).pow(256.0).sum_of(2);
    let powers = |roots: &dyn Approximation| {
        let power = |root: &[u64]| {
            (0..8).fold(root.to_vec(), |x, _| {
                let mut square = x.clone();
                roots.ring().mul(&mut square, &x, &x);
                square
            })
        };
        roots
            .roots()
            .chunks(roots.ring().width())
            .map(power)
            .collect::<Vec<_>>()
    };
    let low = at(&*splitting, Precision::Separate { bits: 8 });
    assert!((powers(&*low).iter()).any(|x| low.may_be_rational(x, bound) && !low.is_sharp(x)));

    let conjugates = 2.0;
    let proof = at(&*splitting, Precision::Proof { bound, conjugates });
    let mut values = powers(&*proof);
    assert!(values.iter().all(|x| !proof.may_be_rational(x, bound)));
    let mut sum = values.remove(0);
    proof.ring().add_assign(&mut sum, &values[0]);
    assert!(proof.may_be_rational(&sum, bound) && proof.is_sharp(&sum));
    assert!(!proof.may_be_rational(&sum, Bound::from_bits(177.0)));
    let lucas = proof.recognise(&sum, bound).unwrap();
    assert_eq!(
        *lucas.as_rational().unwrap(),
        Integer::from(Integer::lucas(256))
    );
}

#[test]
fn finds_the_orbits_on_pairs() {
    for (texts, sizes) in RATIONAL {
        let splitting = split(texts);
        let items = items(&*splitting);
        if items.len() < 70 {
            let classes = splitting.recombine(&items, 0, &Control::default());
            assert_eq!(class_sizes(&items, &classes.unwrap().unwrap()), sizes);
        }
    }
}

#[test]
fn refuses_other_fields_and_absurd_precisions() {
    let (gaussian, control) = (factors("Q[a]/(a^2 + 1)", &["x^2 - a"]), Control::default());
    let model = gaussian[0].field().complex_model(&gaussian, &control);
    assert!(matches!(model, Err(FieldError::Unsupported(_))));
    let bound = Bound::from_bits(1e12);
    let roots = split(&["x^2 + 1"]).approximate(Precision::Sieve(bound), &control);
    assert!(matches!(roots, Err(FieldError::Limit(_))));
}
