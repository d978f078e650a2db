//! Proves a step of large index on a small G-set Ω on which H has an orbit O (after Geißler and
//! Klüners 2000).
//!
//! Give each member ω a value θ_ω. The resolvent R = Π_Ω (y - θ_ω) has coefficients in the base
//! field. Let F = Π_O (y - θ_ω) agree with a polynomial F' over the base field. F divides R, so the
//! remainder of R by F' vanishes at this precision, and is zero once the precision exceeds its
//! bound; R itself is never formed. If no θ outside O is a root of F', then O is the set of ω with
//! F'(θ_ω) = 0, which the Galois group preserves. The stabiliser of O in G is H.

use galois_fields::Control;
use galois_fields::local::{Bound, Precision};
use galois_invariants::SeparatingOrbit;
use rayon::prelude::*;

use super::members::{atom_bound, atom_values, frobenius_cycles, member};
use super::{Costs, Verdict};
use crate::Result;
use crate::roots::{Roots, Values, element, polynomial_with_roots, powers};

/// Bounds θ_ω, the sum of the powers of its atoms' values.
fn value_bound(orbit: &SeparatingOrbit, roots: &Roots) -> Bound {
    let atom = atom_bound(orbit, roots);
    let terms = orbit.exponents.iter().map(|&e| atom.pow(e as f64));
    terms.reduce(|a, b| a + b).unwrap_or(Bound::ONE)
}

/// Bounds the coefficient of y^(m-j) in F, by binomial(m, j) ≤ min((em/j)^j, 2^m).
fn coefficient_bound(theta: Bound, m: usize, j: usize) -> Bound {
    let (m, j) = (m as f64, j as f64);
    let binomial = j * (std::f64::consts::E * m / j.max(1.0)).log2();
    theta.pow(j) * Bound::from_bits(binomial.min(m))
}

/// Bounds the remainder of R by F'.
///
/// With the roots of F' at most ρ (Fujiwara's bound), Newton's interpolation formula at those roots
/// bounds the remainder by (θ + 2ρ + 1)^|Ω|. All is first scaled by the common denominator.
fn remainder_bound(orbit: &SeparatingOrbit, roots: &Roots) -> Bound {
    let (theta, m) = (value_bound(orbit, roots), orbit.inside);
    let root =
        |j: usize| (roots.splitting.rounded(coefficient_bound(theta, m, j))).pow(1.0 / j as f64);
    let rho = (1..=m).map(root).fold(Bound::ONE, Bound::max).sum_of(2);
    let denominator = roots.splitting.rounded(Bound::ONE);
    ((theta + rho + rho + Bound::ONE) * denominator).pow(orbit.size() as f64)
}

pub(super) fn cost(orbit: &SeparatingOrbit, costs: &Costs) -> f64 {
    let (m, size) = (orbit.inside as f64, orbit.size() as f64);
    let product = costs.product(remainder_bound(orbit, costs.roots), 1.0);
    let outside = size * m / costs.frobenius_order() * costs.product / 4.0;
    (m * m.log2() + costs.lifting()) * product + outside + size * 200.0
}

pub(super) fn prove(orbit: &SeparatingOrbit, roots: &Roots, control: &Control) -> Result<Verdict> {
    let Some(cycles) = frobenius_cycles(orbit, orbit.size(), &roots.frobenius) else {
        return Ok(Verdict::Refuted { precision: 1 });
    };
    let (inside, outside): (Vec<_>, Vec<_>) = cycles.iter().partition(|c| c[0] < orbit.inside);
    let runs: Vec<usize> = inside.iter().map(|cycle| cycle.len()).collect();
    let inside: Vec<usize> = inside.into_iter().flatten().copied().collect();
    // Frobenius fixes F, so one member of each of its cycles stands for the others.
    let mut undecided: Vec<usize> = outside.iter().map(|cycle| cycle[0]).collect();

    let (theta, m) = (value_bound(orbit, roots), orbit.inside);
    let bound_of = |power: usize| coefficient_bound(theta, m, m - power);
    let mut low = roots
        .splitting
        .small_integer_bound(1 << 24)
        .pow(f64::from(roots.tschirnhaus.attempt() / 4 + 1));
    loop {
        let values = roots.values(
            Precision::Proof {
                bound: low,
                conjugates: 1.0,
            },
            control,
        )?;
        let ring = values.ring();
        let thetas = Thetas::new(orbit, &values);
        let inside_values = thetas.of(&inside);
        let f = polynomial_with_roots(ring, &inside_values, &runs, control)?;
        let mut coefficients = f.chunks_exact(ring.width()).enumerate();
        if !coefficients.all(|(i, c)| values.approximation.may_be_rational(c, bound_of(i))) {
            let precision = values.approximation.precision();
            return Ok(Verdict::Refuted { precision });
        }
        // Narrow enclosures that passed hold the coefficients of F'; wide ones need not.
        if !f
            .chunks_exact(ring.width())
            .all(|c| values.approximation.is_sharp(c))
        {
            low = low.pow(2.0);
            continue;
        }
        let coincides = |&index: &usize| {
            let theta = thetas.of(&[index]);
            (inside_values.chunks_exact(ring.width())).any(|other| !ring.differ(other, &theta))
        };
        let mut remaining = Vec::new();
        for batch in undecided.chunks(1024) {
            control.check()?;
            let roots_of_f = batch
                .par_iter()
                .filter(|&&index| thetas.may_be_root(index, &f));
            let roots_of_f: Vec<usize> = roots_of_f.copied().collect();
            if roots_of_f.iter().any(coincides) {
                return Ok(Verdict::Collision);
            }
            remaining.extend(roots_of_f);
        }
        if remaining.is_empty() {
            break;
        }
        undecided = remaining;
        low = low.pow(2.0);
    }

    let rational = roots.prove_rational(
        remainder_bound(orbit, roots).max(low),
        1.0,
        bound_of,
        |values| {
            let inside_values = Thetas::new(orbit, values).of(&inside);
            polynomial_with_roots(values.ring(), &inside_values, &runs, control)
        },
        control,
    )?;
    Ok(rational.verdict("the polynomial of an orbit divides the exact resolvent"))
}

/// The values θ_ω at one precision.
struct Thetas<'a> {
    orbit: &'a SeparatingOrbit,
    values: &'a Values,
    /// For each atom, the powers of its value.
    atom_powers: Vec<Vec<u64>>,
}

impl<'a> Thetas<'a> {
    fn new(orbit: &'a SeparatingOrbit, values: &'a Values) -> Self {
        let ring = values.ring();
        let count = orbit.exponents.iter().max().map_or(0, |&e| e) + 1;
        let atoms = atom_values(orbit, values);
        let atom_powers = atoms
            .chunks_exact(ring.width())
            .map(|atom| powers(ring, atom, count))
            .collect();
        Self {
            orbit,
            values,
            atom_powers,
        }
    }

    /// The vector of the values of these members.
    fn of(&self, members: &[usize]) -> Vec<u64> {
        let ring = self.values.ring();
        let width = ring.width();
        let mut thetas = vec![0; members.len() * width];
        for (theta, &index) in thetas.chunks_exact_mut(width).zip(members) {
            for (&atom, &e) in member(self.orbit, index).iter().zip(&self.orbit.exponents) {
                ring.add_assign(theta, element(&self.atom_powers[atom], width, e));
            }
        }
        thetas
    }

    /// Whether `polynomial` may vanish at this member's value. Baby steps make it mostly dot
    /// products, which delay their reductions.
    fn may_be_root(&self, index: usize, polynomial: &[u64]) -> bool {
        let ring = self.values.ring();
        let width = ring.width();
        let steps = (polynomial.len() / width).isqrt() + 1;
        let table = powers(ring, &self.of(&[index]), steps + 1);
        let zero = vec![0; width];
        let (mut value, mut shifted) = (zero.clone(), zero.clone());
        for coefficients in polynomial.chunks(steps * width).rev() {
            ring.mul(&mut shifted, &value, element(&table, width, steps));
            ring.dot(&mut value, coefficients, &table[..coefficients.len()]);
            ring.add_assign(&mut value, &shifted);
        }
        !ring.differ(&value, &zero)
    }
}
