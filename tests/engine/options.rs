use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Instant;

use galois_engine::{Error, Field, Method, Options, galois_group, galois_group_with};

use crate::support::parse;

#[test]
fn refusals_name_their_cause() {
    assert_eq!(galois_group(&parse("Q", "0")).unwrap_err(), Error::Zero);
    let inseparable = galois_group(&parse("GF(2)(t)", "(x^2 + t)*(x^3 + t)")).unwrap_err();
    assert_eq!(
        inseparable.to_string(),
        "the factor x^2 + t is inseparable over GF(2)(t)"
    );
    let syntax = Error::from(Field::rationals().parse("x^2 + * 1").unwrap_err());
    assert!(
        matches!(syntax, Error::Syntax { position: 7, .. }),
        "{syntax}"
    );
    for field in ["GF(6)(t)", "Q[a]/(a^2 - 1)", "GF(2)(t)[a]/(a^2 + t)"] {
        assert_eq!(
            Error::from(field.parse::<Field>().unwrap_err()).kind(),
            "field",
            "{field}"
        );
    }
}

#[test]
fn options_that_a_field_lacks_are_refused() {
    let complex = Options::new().method(Method::Complex);
    assert_eq!(
        galois_group_with(&parse("GF(3)(t)", "x^2 - t"), &complex)
            .unwrap_err()
            .kind(),
        "unsupported"
    );
    let geometric = Options::new().geometric(true);
    assert_eq!(
        galois_group_with(&parse("Q", "x^2 - 2"), &geometric)
            .unwrap_err()
            .kind(),
        "unsupported"
    );
}

#[test]
fn the_separable_part_on_request() {
    let f = parse("GF(2)(t)", "(x^6 + t)*(x^2 + t)");
    let galois = galois_group_with(&f, &Options::new().separable_part(true)).unwrap();
    assert_eq!(
        (galois.group().degree(), galois.group().order().to_u32()),
        (4, Some(6))
    );
}

#[test]
fn a_deadline_that_has_passed() {
    let options = Options::new().deadline(Instant::now());
    assert_eq!(
        galois_group_with(&parse("Q", "x^8 - 2"), &options).unwrap_err(),
        Error::Timeout
    );
}

#[test]
fn cancelling_in_the_middle_of_a_descent() {
    let flag = Arc::new(AtomicBool::new(false));
    let setter = flag.clone();
    let options = Options::new()
        .cancel_on(flag)
        .progress(move |_| setter.store(true, Ordering::Relaxed));
    assert_eq!(
        galois_group_with(&parse("Q", "x^8 - 2"), &options).unwrap_err(),
        Error::Cancelled
    );
}

#[test]
fn progress_sees_every_step() {
    let count = Arc::new(AtomicUsize::new(0));
    let counter = count.clone();
    let options = Options::new().progress(move |_| _ = counter.fetch_add(1, Ordering::Relaxed));
    let galois = galois_group_with(&parse("Q", "x^8 - 2"), &options).unwrap();
    assert!(galois.steps().len() > 1);
    assert_eq!(count.load(Ordering::Relaxed), galois.steps().len());
}

/// PSL(2,17) after a transformation that hides its cross-ratios: a step of index 1.3e12.
#[test]
fn a_conditional_answer_says_so() {
    let f = parse("GF(17)(t)", "x^18 - t*x + 1");
    let hidden = crate::properties::tschirnhaus(&f, &parse("GF(17)(t)", "x^2"));
    let galois = galois_group_with(&hidden, &Options::new().conditional(true)).unwrap();
    assert_eq!(*galois.group().order(), 2448);
    assert!(!galois.is_proven());
    assert!(galois.open_steps().all(|step| *step.index() > 1000));
    assert!(galois_group(&hidden).unwrap().is_proven());
}
