//! Resolvents from the coefficients alone. Every polynomial here is monic, and no step divides by
//! anything but an integer, so that integral input stays free of fractions.

mod discriminant;
mod operators;
mod power_sums;
mod separable;

use galois_fields::{Control, Element, Polynomial};
use rug::Integer;

pub(super) use discriminant::{quadratic_resolvent, reduced_quadratic_resolvent, twist};
use operators::Operator;
pub(super) use separable::{Choice, is_separable, separable_resolvent, separable_twist};

use crate::{Error, Result};

/// The largest degree of a resolvent that is computed, before any twist.
pub const MAX_RESOLVENT_DEGREE: usize = 256;

/// The function of the roots `x1, ..., xn` whose conjugates under S_n are the roots of a resolvent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ResolventKind {
    /// The r-set sums `x1 + ... + xr`.
    Sums(usize),
    /// The r-set products `x1 ... xr`.
    Products(usize),
    /// The 2-sequences `x1 + c x2`, for a multiplier `c` other than 0 and 1.
    Sequences,
    /// `(u - v)^2`, for the sums `u` and `v` of two halves of the roots: in degree 8, the 4-diff
    /// resolvent. In characteristic 2 that is symmetric, and `u v` takes its place.
    Differences,
    /// The sum of the products of two halves of the roots, such as `x1 x2 + x3 x4`.
    Halves,
    /// `x1 + c y1`, where `y1` is a root of this other polynomial.
    Compositum(Polynomial),
}

impl ResolventKind {
    /// The degree of the resolvent of a polynomial of degree `n`, if there is one within the limit.
    pub(super) fn degree(&self, n: usize) -> Result<usize> {
        let sets = |r: usize| Integer::from(n).binomial(r as u32);
        let degree = match self {
            Self::Sums(r) | Self::Products(r) if (1..=n).contains(r) => sets(*r),
            Self::Sequences if n >= 2 => sets(2) * 2,
            Self::Differences | Self::Halves if n >= 2 && n.is_multiple_of(2) => sets(n / 2) / 2,
            Self::Compositum(g) if n >= 1 && g.degree() >= 1 => Integer::from(n) * g.degree(),
            _ => {
                let need = match self {
                    Self::Sums(_) | Self::Products(_) => "a set size from 1 to the degree",
                    Self::Sequences => "at least two roots",
                    Self::Differences | Self::Halves => "a positive even degree",
                    Self::Compositum(_) => "two polynomials that are not constant",
                };
                return Err(Error::Invalid(format!("this resolvent needs {need}")));
            }
        };
        let degree = degree
            .to_usize()
            .filter(|&d| d.max(n) <= MAX_RESOLVENT_DEGREE);
        degree.ok_or_else(|| {
            Error::Limit(format!(
                "resolvents are computed up to degree {MAX_RESOLVENT_DEGREE}"
            ))
        })
    }

    /// The degree of the function, which is homogeneous, in the `n` roots.
    pub(super) fn weight(&self, n: usize) -> usize {
        match self {
            Self::Products(r) => *r,
            Self::Halves => n / 2,
            Self::Differences => 2,
            Self::Sums(_) | Self::Sequences | Self::Compositum(_) => 1,
        }
    }
}

/// The polynomial whose roots are `c` times those of `f`.
pub(super) fn scale_roots(f: &Polynomial, c: &Element) -> Polynomial {
    let (mut coefficients, mut power) = (f.coefficients(), f.field().one());
    for coefficient in coefficients.iter_mut().rev().skip(1) {
        power = power * c;
        *coefficient = &*coefficient * &power;
    }
    f.field().polynomial(coefficients)
}

/// An element that makes the roots of `f` integral.
pub(super) fn integral_scale(f: &Polynomial) -> Element {
    (1..=f.degree()).fold(f.field().one(), |scale, k| {
        (f.coefficient(f.degree() - k) * scale.pow(k as u64)).denominator() * scale
    })
}

/// A monic integral polynomial with the roots of a non-constant `f`, up to an affine map. They are
/// moved to have the sum 0 where that shortens the coefficients.
pub(super) fn integral_model(f: &Polynomial) -> Result<Polynomial> {
    let integral = |f: Polynomial| scale_roots(&f, &integral_scale(&f));
    let (field, n, f) = (f.field(), f.degree(), integral(f.monic()?));
    let Ok(shift) = f.coefficient(n - 1).divide(&field.integer(n)) else {
        return Ok(f);
    };
    let centred = integral(f.compose(&(field.variable() - shift)));
    Ok(std::cmp::min_by_key(f, centred, |f| f.to_string().len()))
}

/// The resolvent; `c` is the multiplier of the kinds that have one.
pub(super) fn resolvent(
    f: &Polynomial,
    kind: &ResolventKind,
    c: &Element,
    control: &Control,
) -> Result<Polynomial> {
    let (field, n) = (f.field(), f.degree());
    let degree = kind.degree(n)?;
    let top = match kind {
        ResolventKind::Sums(r) => sums(f, *r, degree, control)?,
        ResolventKind::Products(r) => products(f, *r, degree, control)?,
        ResolventKind::Halves => {
            let top = products(f, n / 2, degree, control)?;
            fold_reciprocal(top, &f.coefficient(0), control)?
        }
        ResolventKind::Differences => return differences(f, degree, control),
        ResolventKind::Compositum(g) => return compositum(f, &scale_roots(g, c), control),
        ResolventKind::Sequences => {
            let diagonal = scale_roots(f, &(c + field.one()));
            let all = compositum(f, &scale_roots(f, c), control)?;
            return Ok(all.div_rem(&diagonal)?.0);
        }
    };
    Ok(field.polynomial(top.into_iter().rev()))
}

/// Whether Newton's identities, which divide by the integers up to `degree`, apply.
fn can_divide(f: &Polynomial, degree: usize) -> bool {
    let p = f.field().characteristic();
    p == 0 || p > degree.max(f.degree())
}

/// The leading 1 of the resolvent of r-set sums, and the `terms` coefficients after it.
fn sums(f: &Polynomial, r: usize, terms: usize, control: &Control) -> Result<Vec<Element>> {
    match can_divide(f, terms) {
        true => power_sums::set_sums(f, r, terms, control),
        false => Operator::set_sums(f, r).characteristic(terms, control),
    }
}

/// The same for r-set products.
fn products(f: &Polynomial, r: usize, terms: usize, control: &Control) -> Result<Vec<Element>> {
    match can_divide(f, terms) {
        true => power_sums::set_products(f, r, terms, control),
        false => Operator::set_products(f, r).characteristic(terms, control),
    }
}

/// The polynomial of the sums of a root of `f` and a root of `g`.
fn compositum(f: &Polynomial, g: &Polynomial, control: &Control) -> Result<Polynomial> {
    let degree = f.degree() * g.degree();
    let top = match can_divide(f, degree) {
        true => power_sums::compositum(f, g, control)?,
        false => Operator::compositum(f, g).characteristic(degree, control)?,
    };
    Ok(f.field().polynomial(top.into_iter().rev()))
}

/// From the upper half of the coefficients of `x^m Q(x + d/x)`, those of `Q`, from the top.
fn fold_reciprocal(mut top: Vec<Element>, d: &Element, control: &Control) -> Result<Vec<Element>> {
    let m = top.len() - 1;
    for j in 0..m {
        control.check()?;
        let mut term = top[j].clone();
        for i in 1..=(m - j) / 2 {
            term = term * d;
            let binomial = d.field().integer(Integer::from(m - j).binomial(i as u32));
            top[j + 2 * i] = &top[j + 2 * i] - binomial * &term;
        }
    }
    Ok(top)
}

/// Two halves with sums `u + v = s` contribute `x^2 - s x + u v` to the resolvent of sums.
fn differences(f: &Polynomial, degree: usize, control: &Control) -> Result<Polynomial> {
    let (field, n) = (f.field(), f.degree());
    let (x, s) = (field.variable(), -f.coefficient(n - 1));
    let mut rest = field.polynomial(sums(f, n / 2, 2 * degree, control)?.into_iter().rev());
    let (quadratic, mut digits) = (&x * (&x - &s), Vec::new());
    while !rest.is_zero() {
        control.check()?;
        let (quotient, remainder) = rest.div_rem(&quadratic)?;
        digits.push(remainder.coefficient(0));
        rest = quotient;
    }
    // The roots of this are the values of -u v, and (u - v)^2 = s^2 - 4 u v.
    let products = field.polynomial(digits);
    Ok(match field.characteristic() == 2 {
        true => products,
        false => scale_roots(&products, &field.integer(4)).compose(&(x - s.pow(2))),
    })
}

/// The polynomial of the values of `transformation` at the roots of `f`.
fn transform(f: &Polynomial, transformation: &Polynomial, control: &Control) -> Result<Polynomial> {
    if transformation.degree() == 1 && transformation.leading_coefficient().is_one() {
        return Ok(f.compose(&(f.field().variable() - transformation.coefficient(0))));
    }
    let top = Operator::multiplication(f, transformation)?.characteristic(f.degree(), control)?;
    Ok(f.field().polynomial(top.into_iter().rev()))
}
