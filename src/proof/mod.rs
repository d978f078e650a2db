//! Proofs that the Galois group lies in a subgroup H of a group G known to contain it.
//!
//! The points are numbered so that the conjugate in question is H itself. Four arguments are at
//! hand, and a cost model picks among them.

mod deferred;
mod direct;
mod interpolation;
mod members;
mod monomials;
mod orbit;
mod pairs;
mod subsets;

use std::sync::Arc;

use galois_fields::local::{Bound, Precision, Ring};
use galois_groups::Permutation;
use galois_invariants::{Program, SeparatingOrbit};

pub(crate) use deferred::Deferred;
pub(crate) use pairs::Relation;
use subsets::Subsets;

use crate::Result;
use crate::context::Context;
use crate::descent::Edge;
use crate::roots::Roots;

/// Below this many nanoseconds, looking for a cheaper proof costs more than it can save.
const CHEAP: f64 = 60_000.0;

/// With the conditional option, proofs dearer than this many nanoseconds are left open.
const CONDITIONAL_LIMIT: f64 = 2e6;

/// Proofs dearer than this many nanoseconds, some hours, are out of reach.
const REACH: f64 = 1e13;

/// The largest G-set on which an orbit of H is looked for.
const MAX_ORBIT: usize = 2_000_000;

/// What an attempted proof showed.
pub(crate) enum Verdict {
    /// The Galois group lies in H.
    Proven {
        reason: &'static str,
        precision: u64,
    },
    /// It does not.
    Refuted { precision: u64 },
    /// Values coincide; another Tschirnhaus transformation is needed.
    Collision,
}

/// The argument chosen for a step.
pub(crate) enum Argument {
    /// The invariant's value is rational, and differs from its value on all other cosets.
    Direct,
    /// A relation that G does not preserve is stable.
    Pairs(Relation),
    /// So is an orbit of H on subsets.
    Subsets(Arc<SeparatingOrbit>),
    /// The polynomial of an orbit of H divides the resolvent of a G-set.
    Orbit(Arc<SeparatingOrbit>),
}

/// Estimates times, in nanoseconds, from the cost of a product at the sieve's precision.
pub(crate) struct Costs<'a> {
    roots: &'a Roots,
    width: f64,
    product: f64,
}

impl<'a> Costs<'a> {
    pub fn new(roots: &'a Roots, ring: &dyn Ring) -> Self {
        Self {
            roots,
            width: ring.width() as f64,
            product: ring.mul_cost(),
        }
    }

    /// The size of an element at the precision of a proof.
    fn words(&self, bound: Bound, conjugates: f64) -> f64 {
        self.roots
            .splitting
            .width(Precision::Proof { bound, conjugates })
    }

    /// One product at the precision of a proof: between schoolbook and Karatsuba, then a fast transform.
    fn product(&self, bound: Bound, conjugates: f64) -> f64 {
        let ratio = (self.words(bound, conjugates) / self.width).max(1.0);
        self.product * ratio.powf(1.7).min(80.0 * ratio.powf(1.1))
    }

    /// The number of products that lifting and transforming the roots takes.
    fn lifting(&self) -> f64 {
        let n = self.roots.members().len() as f64;
        let transformation = self.roots.tschirnhaus.degree().unwrap_or(0) as f64;
        n * (8.0 + transformation)
    }

    /// The time that one value of this invariant takes at the sieve's precision.
    pub fn of_one_value(&self, program: &Program) -> f64 {
        (program.multiplications() as f64 + self.lifting()) * self.product
    }

    fn frobenius_order(&self) -> f64 {
        self.roots.frobenius.order().to_f64()
    }
}

/// The cheapest argument for this step with its cost, or `None` if the proof is to stay open.
pub(crate) fn choose(
    edge: &Edge,
    bound: Bound,
    costs: &Costs,
    context: &Context,
) -> Result<Option<(Argument, f64)>> {
    let mut best = (Argument::Direct, direct::cost(edge, bound, costs, context)?);
    if best.1 > CHEAP {
        let other = match Relation::separating(edge.group(), edge.subgroup()) {
            Some(relation) => {
                let cost = relation.cost(costs);
                Some((Argument::Pairs(relation), cost))
            }
            None if best.1 > 10.0 * CHEAP => {
                // An orbit proof takes at least a product for each member of the G-set.
                let useful = (best.1 / costs.product).min(MAX_ORBIT as f64) as usize;
                let found = edge.separating_orbit(useful, context)?;
                found.map(|orbit| {
                    let by_moments = Subsets::new(&orbit, edge.group()).cost(costs);
                    match orbit::cost(&orbit, costs) {
                        cost if cost < by_moments => (Argument::Orbit(orbit), cost),
                        _ => (Argument::Subsets(orbit), by_moments),
                    }
                })
            }
            None => None,
        };
        best = other.filter(|other| other.1 < best.1).unwrap_or(best);
    }
    let limit = if context.options.conditional {
        CONDITIONAL_LIMIT
    } else {
        REACH
    };
    Ok((best.1 <= limit).then_some(best))
}

/// Tries to prove that the Galois group lies in τ⁻¹Hτ.
pub(crate) fn prove(
    argument: &Argument,
    edge: &Edge,
    tau: &Permutation,
    roots: &Roots,
    context: &Context,
) -> Result<Verdict> {
    let roots = roots.relabel(tau);
    match argument {
        Argument::Direct => direct::prove(edge, &roots, context),
        Argument::Pairs(relation) => relation.prove(&roots, &context.control),
        Argument::Subsets(orbit) => {
            Subsets::new(orbit, edge.group()).prove(&roots, &context.control)
        }
        Argument::Orbit(orbit) => orbit::prove(orbit, &roots, &context.control),
    }
}

impl crate::roots::Rationality {
    fn verdict(self, reason: &'static str) -> Verdict {
        let precision = self.precision;
        if self.holds {
            Verdict::Proven { reason, precision }
        } else {
            Verdict::Refuted { precision }
        }
    }
}
