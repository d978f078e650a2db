//! Bounds at the infinite places, from Newton polygons.
//!
//! The *degree* of an algebraic function is the largest value of `-v(x) / e(v)` over the places v
//! above infinity. If the roots of `M` have degree at most δ, then `t^i A^j` has degree at most
//! `i + jδ`, which we call its weight. Weights are counted in units of one over δ's denominator.

use num_integer::Integer;

use crate::function_field::{Coordinates, IntegralModel, ParameterPolynomial};
use crate::local::Bound;

/// The weights of one base field.
#[derive(Clone, Copy, Debug)]
pub(super) struct Degrees {
    /// The degree m of the base field over GF(q)(t).
    pub rank: usize,
    /// The weight of t.
    pub t: u64,
    /// The weight of A.
    pub a: u64,
    /// The degree of GF(q) over GF(p).
    digits: usize,
}

impl Degrees {
    pub fn new(model: &IntegralModel) -> Self {
        let mut degrees = Self {
            rank: 1,
            t: 1,
            a: 0,
            digits: model.constant_modulus.len() - 1,
        };
        if let Some(curve) = &model.curve {
            let (a, t) = steepest_slope(curve.equation.iter().map(|c| degrees.in_t(c)).collect());
            (degrees.rank, degrees.t, degrees.a) = (curve.equation.len() - 1, t, a);
        }
        degrees
    }

    fn in_t(&self, polynomial: &ParameterPolynomial) -> Option<u64> {
        let top = polynomial.words.iter().rposition(|&word| word != 0)?;
        Some((top / (polynomial.limbs * self.digits)) as u64)
    }

    fn weight(&self, element: &Coordinates) -> Option<u64> {
        let terms = element.iter().zip(0..);
        terms
            .filter_map(|(c, j)| Some(self.in_t(c)? * self.t + j * self.a))
            .max()
    }

    /// Bounds all these elements.
    pub fn height(&self, elements: &[Coordinates]) -> Bound {
        let weight = elements.iter().filter_map(|c| self.weight(c)).max();
        Bound::from_degree(weight.unwrap_or(0), self.t)
    }

    /// Bounds the roots of a monic polynomial.
    pub fn roots(&self, coefficients: &[Coordinates]) -> Bound {
        let (rise, run) = steepest_slope(coefficients.iter().map(|c| self.weight(c)).collect());
        Bound::from_degree(rise, run * self.t)
    }

    /// Bounds `M'(A)` times an element within `bound`, and whatever has no more than its `limit`.
    pub fn rounded(&self, bound: Bound) -> Bound {
        bound * Bound::from_degree((self.rank as u64 - 1) * self.a, self.t)
    }

    /// The greatest weight of a monomial in `M'(A) x`, for an integral x within `bound`.
    ///
    /// By Euler's formula the coordinate on `A^j` is the trace of `x b_j`, where `b_j` is the
    /// coefficient of `X^j` in `M(X) / (X - A)`, of degree at most `(m - 1 - j) δ`.
    pub fn limit(&self, bound: Bound) -> u64 {
        let own = (bound.degree() * self.t as f64).min(2f64.powi(60)) as u64;
        own + (self.rank as u64 - 1) * self.a
    }

    /// The number of monomials up to this [`Degrees::limit`].
    pub fn monomials(&self, limit: u64) -> f64 {
        let count = |j| ((limit - j * self.a) / self.t + 1) as f64;
        (0..self.rank as u64).map(count).sum()
    }
}

/// The largest degree of a root, as a fraction, from the degrees of the coefficients of a monic
/// polynomial.
fn steepest_slope(degrees: Vec<Option<u64>>) -> (u64, u64) {
    let mut steepest = (0, 1);
    for (run, degree) in (0..).zip(degrees.into_iter().rev()).skip(1) {
        if let Some(rise) = degree.filter(|rise| rise * steepest.1 > steepest.0 * run) {
            steepest = (rise / rise.gcd(&run), run / rise.gcd(&run));
        }
    }
    steepest
}
