//! Places `(P, t0)`, and the reduction of polynomials in the parameters at them.

use rand::Rng;
use rug::{Integer, Rational};

use super::terms::{ParameterRing, Terms};
use crate::extension::Extension;
use crate::finite::{Modulus, roots_in_prime_field};
use crate::flint::multivariate::Monomial;
use crate::polynomial::dense;
use crate::value::Value;
use crate::{Control, FieldError};

/// Modulo `P` the coefficients of Tschirnhaus transformations lie in GF(p), and so do the values
/// of invariants that are free of the parameters. The prime must leave room for them to differ.
const LEAST_PRIME: u64 = 1 << 16;

/// A prime `P` of degree one of the constants, and a line `t = origin + z * direction`.
#[derive(Clone)]
pub(super) struct Point {
    pub(super) p: Modulus,
    /// The residue of the generator, a simple root of its polynomial; 0 over Q.
    pub(super) image: u64,
    pub(super) origin: Vec<i64>,
    /// The first entry is 1.
    pub(super) direction: Vec<u64>,
}

fn residue(p: &Modulus, rational: &Rational) -> Option<u64> {
    let numerator = p.reduce_integer(rational.numer());
    match rational.is_integer() {
        true => Some(numerator),
        false => Some(p.mul(numerator, p.inverse(p.reduce_integer(rational.denom()))?)),
    }
}

impl Point {
    /// The residue of a constant, unless `p` divides a denominator.
    fn reduce(&self, constant: &Value) -> Option<u64> {
        let p = &self.p;
        (constant.coordinates().iter().rev()).try_fold(0, |sum, c| {
            Some(p.add(p.mul(sum, self.image), residue(p, c.rational())?))
        })
    }

    fn origin_residue(&self, variable: usize) -> u64 {
        self.origin[variable].rem_euclid(self.p.value() as i64) as u64
    }

    /// The residue of the value at the origin.
    pub(super) fn evaluate(&self, a: &Terms) -> Option<u64> {
        let p = &self.p;
        a.iter().try_fold(0, |sum, (monomial, constant)| {
            let mut term = self.reduce(constant)?;
            for (variable, &exponent) in monomial.iter().enumerate().filter(|(_, e)| **e > 0) {
                let mut square = self.origin_residue(variable);
                for bit in 0..=exponent.ilog2() {
                    if exponent >> bit & 1 == 1 {
                        term = p.mul(term, square);
                    }
                    square = p.mul(square, square);
                }
            }
            Some(p.add(sum, term))
        })
    }

    /// The residue of the restriction to the line: a polynomial in `z` with no zero on top.
    pub(super) fn restrict(
        &self,
        a: &Terms,
        control: &Control,
    ) -> Result<Option<Vec<u64>>, FieldError> {
        let terms: Option<Vec<_>> = a.iter().map(|(e, c)| Some((e, self.reduce(c)?))).collect();
        let Some(terms) = terms else {
            return Ok(None);
        };
        let mut line = self.horner(&terms, 0, control)?;
        line.truncate(line.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        Ok(Some(line))
    }

    /// Horner's rule, for terms that agree in the variables before this one.
    fn horner(
        &self,
        mut terms: &[(&Monomial, u64)],
        variable: usize,
        control: &Control,
    ) -> Result<Vec<u64>, FieldError> {
        let (p, mut sum) = (&self.p, Vec::new());
        if terms.is_empty() || variable == self.origin.len() {
            return Ok(terms.iter().map(|term| term.1).collect());
        }
        let (constant, slope) = (self.origin_residue(variable), self.direction[variable]);
        for exponent in (0..=terms[0].0[variable]).rev() {
            if sum.len() > 256 {
                control.check()?;
            }
            let mut below = 0;
            sum.push(0);
            for c in &mut sum {
                (*c, below) = (p.add(p.mul(*c, constant), p.mul(below, slope)), *c);
            }
            let group;
            (group, terms) =
                terms.split_at(terms.partition_point(|term| term.0[variable] == exponent));
            let inner = self.horner(group, variable + 1, control)?;
            sum.resize(sum.len().max(inner.len()), 0);
            sum.iter_mut()
                .zip(inner)
                .for_each(|(c, term)| *c = p.add(*c, term));
        }
        Ok(sum)
    }
}

/// An endless supply of points.
pub(super) struct Points {
    ring: ParameterRing,
    prime: Integer,
    /// The images of the generator modulo `prime` that are still to be used.
    images: Vec<u64>,
    count: u64,
}

impl Points {
    /// The primes will exceed `degree`.
    pub(super) fn new(ring: &ParameterRing, degree: usize) -> Self {
        Self {
            ring: ring.clone(),
            prime: LEAST_PRIME.max(degree as u64).into(),
            images: Vec::new(),
            count: 0,
        }
    }

    /// Small origins keep the heights low. Their range grows without end, so by Hilbert's
    /// irreducibility theorem the cycle types come to be those of the whole Galois group.
    pub(super) fn next(&mut self, control: &Control) -> Result<Point, FieldError> {
        let image = loop {
            match self.images.pop() {
                Some(image) => break image,
                None => self.advance(control)?,
            }
        };
        self.count += 1;
        let (p, mut rng) = (self.modulus()?, control.rng(self.count));
        let reach = 8 + 2 * self.count as i64;
        let variables = self.ring.variables;
        let origin = (0..variables)
            .map(|_| rng.random_range(-reach..=reach))
            .collect();
        let slopes = (1..variables).map(|_| rng.random_range(1..p.value()));
        let direction = std::iter::once(1).chain(slopes).collect();
        Ok(Point {
            p,
            image,
            origin,
            direction,
        })
    }

    fn modulus(&self) -> Result<Modulus, FieldError> {
        (self.prime.to_u32().map(|p| Modulus::new(p.into())))
            .ok_or_else(|| FieldError::Limit("no prime below 2^32 is good".into()))
    }

    fn advance(&mut self, control: &Control) -> Result<(), FieldError> {
        control.check()?;
        self.prime.next_prime_mut();
        let Some(field) = self.ring.constants.downcast::<Extension>() else {
            self.images.push(0);
            return Ok(());
        };
        let (p, m) = (self.modulus()?, field.modulus().values());
        let reduce = |f: &[Value]| {
            f.iter()
                .map(|c| residue(&p, c.rational()))
                .collect::<Option<Vec<_>>>()
        };
        let derivative = dense::derivative(field.base().arithmetic(), m);
        if let (Some(m), Some(derivative)) = (reduce(m), reduce(&derivative)) {
            self.images = roots_in_prime_field(&p, &m, control)?;
            (self.images).retain(|&root| {
                derivative
                    .iter()
                    .rfold(0, |sum, &c| p.add(p.mul(sum, root), c))
                    != 0
            });
        }
        Ok(())
    }
}
