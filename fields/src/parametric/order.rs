//! Integral constants, and bounds on polynomials over them.

use rug::{Integer, Rational};

use super::terms::{ParameterRing, Terms, total_degree};
use crate::extension::Extension;
use crate::local::Bound;
use crate::value::Value;

/// The order `Z[A]` of the constants, where `A = scale * a`. Over Q it is Z, with `A = 0`.
pub(super) struct Order {
    scale: Integer,
    /// The monic minimal polynomial of `A`.
    pub(super) modulus: Vec<Integer>,
}

impl Order {
    pub(super) fn new(ring: &ParameterRing) -> Self {
        let Some(field) = ring.constants.downcast::<Extension>() else {
            return Self {
                scale: 1.into(),
                modulus: vec![0.into(), 1.into()],
            };
        };
        let m = field.modulus().values();
        let scale = crate::rationals::clear_denominators(m).1;
        let mut modulus = Vec::new();
        let mut power = Integer::from(1);
        for c in m.iter().rev() {
            modulus.push((c.rational().clone() * &power).into_numer_denom().0);
            power *= &scale;
        }
        modulus.reverse();
        Self { scale, modulus }
    }

    pub(super) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    fn powers_of_scale(&self) -> impl Iterator<Item = Integer> {
        std::iter::successors(Some(1.into()), |power| {
            Some(Integer::from(power * &self.scale))
        })
    }

    /// The coordinates of a constant on the powers of `A`.
    pub(super) fn coordinates(&self, constant: &Value) -> impl Iterator<Item = Rational> {
        (constant.coordinates().iter().zip(self.powers_of_scale()))
            .map(|(c, power)| c.rational().clone() / power)
    }

    /// The constant with these coordinates on the powers of `A`.
    pub(super) fn element(&self, ring: &ParameterRing, coordinates: &[Integer]) -> Value {
        let Some(field) = ring.constants.downcast::<Extension>() else {
            return ring.k().integer(&coordinates[0]);
        };
        field.reduce(
            coordinates
                .iter()
                .zip(self.powers_of_scale())
                .map(|(c, power)| Value::Rational((power * c).into()))
                .collect(),
        )
    }

    /// The least positive integer that takes these polynomials into `Z[A][t1, ..., tm]`.
    pub(super) fn denominator(&self, rows: &[Terms]) -> Integer {
        let all = rows
            .iter()
            .flatten()
            .flat_map(|term| self.coordinates(&term.1));
        all.fold(Integer::from(1), |common, c| common.lcm(c.denom()))
    }

    /// The greatest integer that divides this polynomial in `Z[A][t1, ..., tm]`; 0 for zero.
    pub(super) fn content(&self, row: &Terms) -> Integer {
        let all = row.iter().flat_map(|term| self.coordinates(&term.1));
        all.fold(Integer::new(), |common, c| common.gcd(c.numer()))
    }

    /// Bounds the roots of a monic polynomial, at every embedding and on the unit polydisc.
    pub(super) fn root_bound(&self, rows: &[Terms]) -> Bound {
        root_bound(
            rows.iter()
                .map(|row| (!row.is_empty()).then(|| self.bound(row))),
        )
    }

    /// Bounds a polynomial over `Z[A]`, at every embedding and on the unit polydisc.
    fn bound(&self, a: &Terms) -> Bound {
        let size = |n: &Integer| match n.as_abs().to_u64() {
            Some(word) => Bound::integer(word),
            None => Bound::from_bits(n.significant_bits().into()),
        };
        let generator = root_bound(self.modulus.iter().map(|c| (!c.is_zero()).then(|| size(c))));
        let terms = (a
            .iter()
            .flat_map(|term| self.coordinates(&term.1).enumerate()))
        .filter(|(_, c)| !c.is_zero())
        .map(|(k, c)| size(c.numer()) * generator.pow(k as f64));
        terms.reduce(|a, b| a + b).unwrap_or(Bound::ONE) * Bound::from_degree(total_degree(a), 1)
    }
}

/// Bounds the roots of a monic polynomial, given the bounds on its non-zero coefficients.
///
/// The degree comes from Newton's polygon. With `k` lower terms and `R` the largest
/// `|c_(n-i)|^(1/i)`, a root is within `2R` (Fujiwara 1916), and within `R` if `k = 1`.
fn root_bound(coefficients: impl DoubleEndedIterator<Item = Option<Bound>>) -> Bound {
    let (mut bound, mut terms) = (Bound::ONE, 0);
    for (i, c) in coefficients
        .rev()
        .enumerate()
        .skip(1)
        .filter_map(|(i, c)| Some((i, c?)))
    {
        let degree = Bound::from_degree(c.degree() as u64, i as u64);
        bound = bound.max(degree * Bound::from_bits(c.bits() / i as f64));
        terms += 1;
    }
    bound.sum_of(terms.min(2))
}
