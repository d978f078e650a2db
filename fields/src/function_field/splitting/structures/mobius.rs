//! Undoing a Möbius map, in exact arithmetic.
//!
//! The polars of a form of degree n, the combinations of its two partial derivatives, move with its
//! roots. For affine and projective polynomials, and for `x^23 + t x^3 + 1`, one polar is a pure
//! power with its zero at infinity. So for a Möbius image of one, the Wronskian of the polars has a
//! zero c of high order, and `1 / (β - c)` undoes the map up to an affine one.
//!
//! No proof depends on c being well chosen: the new functions are bounded by their own polynomial.

use rug::Integer;

use super::super::FunctionSplitting;
use super::super::lifting::Lifted;
use crate::function_field::{Coordinates, IntegralModel};
use crate::local::Ring;
use crate::{Control, Element, FieldError, Polynomial};

/// The integral functions `l / (m r^power + o)` of the roots r of one factor of the model.
pub(super) struct Inversion {
    power: usize,
    /// The integers l, m and o.
    coefficients: [Coordinates; 3],
    /// Bounds the degree of the functions.
    pub degree: f64,
}

fn polynomial(like: &Polynomial, coefficients: impl Iterator<Item = Element>) -> Polynomial {
    like.with_values(coefficients.map(Element::into_value).collect())
}

/// The Hasse derivative of this order.
fn hasse(f: &Polynomial, order: usize) -> Polynomial {
    let binomial = |i: usize| f.field().integer(Integer::from(i).binomial(order as u32));
    let terms = (order..=f.degree()).map(|i| f.coefficient(i) * binomial(i));
    polynomial(f, terms)
}

/// The largest power P of p such that the polars are forms in `x^P`, and each C for which one of
/// them seems to be a power of `x^P + C`.
fn poles(f: &Polynomial, p: usize, control: &Control) -> Result<(usize, Vec<Element>), FieldError> {
    let n = f.degree();
    let weighted = (0..n).map(|i| f.coefficient(i) * f.field().integer(n - i));
    let polars = [f.derivative(), polynomial(f, weighted)];
    let mut power = 1;
    while (n - 1).is_multiple_of(power * p)
        && (0..n)
            .filter(|i| !i.is_multiple_of(power * p))
            .all(|i| polars.iter().all(|g| g.coefficient(i).is_zero()))
    {
        power *= p;
    }
    let u = (n - 1) / power;
    let [a, b] = polars.map(|g| polynomial(f, (0..=u).map(|j| g.coefficient(j * power))));
    let wronskian = &a.derivative() * &b - &a * &b.derivative();
    // A zero of order u - 1 is a zero of all the derivatives below that order.
    let mut derivatives = (1..u - 1).rev().map(|order| hasse(&wronskian, order));
    let mut poles = Vec::new();
    if wronskian.degree() + 1 < u || wronskian.is_zero() {
        return Ok((power, poles));
    }
    let common = match derivatives.find(|g| !g.is_zero()) {
        Some(derivative) => wronskian.gcd(&derivative, control)?,
        None => wronskian.clone(),
    };
    let factors = common.factor(control)?.into_iter();
    for linear in factors.map(|g| g.polynomial).filter(|g| g.degree() == 1) {
        let multiple = (2..u).fold(linear.clone(), |product, _| &product * &linear);
        if wronskian.div_rem(&multiple)?.1.is_zero() {
            poles.push(linear.coefficient(0));
        }
    }
    Ok((power, poles))
}

/// The polynomial whose roots are `1 / (β^power + c)`, for the roots β of f.
fn inverted(
    f: &Polynomial,
    power: usize,
    c: &Element,
    control: &Control,
) -> Result<Polynomial, FieldError> {
    // With c = e / d, the new root y has β^power = (d - e y) / (d y).
    let d = c.denominator();
    let above = polynomial(f, [d.clone(), -(c * &d)].into_iter());
    let below = polynomial(f, [f.field().zero(), d].into_iter());
    let mut sum = polynomial(f, std::iter::empty());
    let mut weight = polynomial(f, std::iter::once(f.field().one()));
    for i in (0..=f.degree()).rev() {
        control.check()?;
        let twisted = polynomial(f, std::iter::once(f.coefficient(i).pow(power as _)));
        sum = &sum * &above + &weight * &twisted;
        weight = &weight * &below;
    }
    Ok(sum)
}

impl Inversion {
    /// Those that may undo a Möbius map on a factor, in characteristic p.
    pub fn candidates(
        splitting: &FunctionSplitting,
        factor: usize,
        p: usize,
        control: &Control,
    ) -> Result<Vec<Self>, FieldError> {
        let model = &splitting.lifter.model;
        let (field, factor) = (&model.field, &model.factors[factor]);
        let (rows, scale) = match &factor.cleared {
            Some(cleared) => (&cleared.coefficients, model.element(&cleared.scale, None)),
            None => (&factor.coefficients, Some(field.one())),
        };
        let values = rows.iter().map(|c| model.element(c, None));
        let values = values.map(|c| Some(c?.into_value())).collect();
        let (Some(values), Some(scale)) = (values, scale) else {
            return Ok(Vec::new());
        };
        let f = Polynomial::from_values(field, values);
        let (power, poles) = poles(&f, p, control)?;
        let mut found = Vec::new();
        for mut c in poles {
            let mut power = power;
            while power > 1
                && let Some(root) = field.arithmetic().pth_root(&c.clone().into_value())
            {
                (c, power) = (field.element(root), power / p);
            }
            let g = inverted(&f, power, &c, control)?;
            if g.degree() < f.degree() {
                continue;
            }
            let integral = IntegralModel::new(&[g], false, control)?.factors.remove(0);
            // The roots of the model are `scale` times those of f.
            let unit = scale.pow(power as _);
            let offset = c * &unit;
            let coefficients = [integral.scale * &unit, field.one(), offset];
            found.push(Self {
                power,
                coefficients: model.proportional_integers(coefficients),
                degree: (splitting.lifter.degrees.roots(&integral.coefficients)).degree(),
            });
        }
        Ok(found)
    }

    /// The functions at these roots; `None` if a denominator vanishes at the place.
    pub fn values(
        &self,
        splitting: &FunctionSplitting,
        lifted: &Lifted,
        roots: &[usize],
    ) -> Option<Vec<Vec<u64>>> {
        let (ring, lifter) = (&lifted.ring, &splitting.lifter);
        let width = ring.width();
        let [l, m, o] = (self.coefficients.each_ref()).map(|c| lifter.integer(c, lifted));
        let mut all = vec![0; lifted.roots.len()];
        for (_, cycle) in (lifter.cycles.iter()).filter(|(_, cycle)| roots.contains(&cycle.start)) {
            let root = ring.pow(lifted.root(cycle.start), &self.power.into());
            let mut denominator = ring.product(&root, &m);
            ring.add_assign(&mut denominator, &o);
            ring.is_unit(&denominator).then_some(())?;
            let conjugates = &mut all[cycle.start * width..cycle.end * width];
            conjugates[..width].copy_from_slice(&ring.product(&l, &ring.inverse(&denominator)));
            lifter.completion.conjugate_along(ring, conjugates);
        }
        let value = |&i: &usize| all[i * width..][..width].to_vec();
        Some(roots.iter().map(value).collect())
    }
}
