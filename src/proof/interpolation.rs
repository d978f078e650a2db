//! The argument that the proofs by moments share.
//!
//! The Galois group acts on a set X, and S is a subset. If S is stable, its moments, the sums over
//! S of a basis of polynomials in the roots, are small integers of the base field. Conversely, let
//! them agree with such integers. An interpolation formula turns those integers into an equivariant
//! function h on X with h ≡ D on S and h ≡ 0 off S, where D is a product of differences of values.
//! So h(h - D) vanishes, at this precision, on **all** of X. That family is closed under
//! conjugation, so each member vanishes at all the places above the prime, and is zero once the
//! precision exceeds its own bound, whatever the size of X. Then S is the set on which h = D, as
//! long as D does not vanish, and the Galois group preserves that set.

use galois_fields::Control;
use galois_fields::local::{Bound, Precision, Ring};

use super::Verdict;
use crate::Result;
use crate::roots::{Roots, Values, element};

/// The moments of a set, with the bounds that the argument needs.
pub(super) trait Moments {
    /// Stable sets of values. D is a product of differences within these sets, and divides a
    /// product of [`Self::derivatives`] derivatives of their polynomials at their roots.
    fn sets(&self) -> Vec<&[usize]>;

    fn derivatives(&self) -> usize;

    /// The vector of the values to which the sets refer.
    fn values(&self, points: &Values) -> Vec<u64>;

    /// Whether those values are the values of single points.
    fn is_on_points(&self) -> bool;

    fn bounds(&self, roots: &Roots) -> Bounds;

    fn compute(&self, points: &Values, control: &Control) -> Result<Vec<u64>>;
}

pub(super) struct Bounds {
    /// For each value.
    pub value: Bound,
    /// For each moment.
    pub moments: Vec<Bound>,
    pub h: Bound,
    pub d: Bound,
}

impl Bounds {
    /// The bound on h(h - D), with D scaled by the denominator that h may have.
    pub fn vanishing(&self, roots: &Roots) -> Bound {
        self.h * (self.h + self.d * roots.splitting.rounded(Bound::ONE))
    }
}

/// The points as the proof tries them first: it needs only that the values are distinct.
pub(super) fn cheapest_roots(moments: &impl Moments, roots: &Roots) -> Roots {
    if moments.is_on_points() {
        roots.simplest()
    } else {
        roots.clone()
    }
}

pub(super) fn prove(
    moments: &impl Moments,
    reason: &'static str,
    roots: &Roots,
    control: &Control,
) -> Result<Verdict> {
    match attempt(moments, reason, &cheapest_roots(moments, roots), control)? {
        Verdict::Collision if moments.is_on_points() => attempt(moments, reason, roots, control),
        verdict => Ok(verdict),
    }
}

fn attempt(
    moments: &impl Moments,
    reason: &'static str,
    roots: &Roots,
    control: &Control,
) -> Result<Verdict> {
    let plain = moments.is_on_points()
        && roots.members().len() == roots.len()
        && roots.tschirnhaus.degree().is_none();
    let bounds = moments.bounds(roots);
    let mut bound = bounds.vanishing(roots);
    let points = roots.values(
        Precision::Proof {
            bound,
            conjugates: 1.0,
        },
        control,
    )?;
    let ring = points.ring();
    // Roots are distinct modulo the prime, so D is then a unit. Other values need a look.
    if !plain {
        let values = moments.values(&points);
        let separate =
            |set: &[usize]| derivatives_survive(ring, &values, set, moments.derivatives());
        if !moments.sets().into_iter().all(separate) {
            return Ok(Verdict::Collision);
        }
    }
    // D must also outweigh rounding errors. A non-zero discriminant is at least 1, which bounds
    // each derivative from below.
    if ring.has_rounding_errors() {
        let n = moments
            .sets()
            .iter()
            .map(|set| set.len())
            .max()
            .unwrap_or(0);
        bound = bound
            * bounds
                .value
                .sum_of(2)
                .pow((n * n * moments.derivatives()) as f64);
    }
    let compute = |points: &Values| moments.compute(points, control);
    Ok(roots
        .prove_rational(bound, 1.0, |k| bounds.moments[k], compute, control)?
        .verdict(reason))
}

/// Whether this power of f'(x) is non-zero at this precision, for each root x of the polynomial f
/// of the set. Valuations add, so that covers every product of as many derivatives.
fn derivatives_survive(ring: &dyn Ring, values: &[u64], set: &[usize], power: usize) -> bool {
    let width = ring.width();
    let zero = vec![0; width];
    let (mut derivative, mut difference, mut product) = (zero.clone(), zero.clone(), zero.clone());
    set.iter().all(|&i| {
        ring.set_integer(&mut derivative, 1);
        for &j in set.iter().filter(|&&j| j != i) {
            difference.copy_from_slice(element(values, width, i));
            ring.sub_assign(&mut difference, element(values, width, j));
            ring.mul(&mut product, &derivative, &difference);
            std::mem::swap(&mut derivative, &mut product);
        }
        let powers = crate::roots::powers(ring, &derivative, power + 1);
        ring.differ(element(&powers, width, power), &zero)
    })
}
