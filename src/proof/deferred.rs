//! Proofs that wait for the end of the descent.
//!
//! A step into a highly transitive subgroup H of G, such as M24, is dear to prove. If the descent
//! goes on to a smaller group K, an orbit of K on smaller subsets may have its stabiliser in G
//! within H, and prove the step for far less.

use std::collections::BTreeSet;
use std::time::Instant;

use galois_groups::{Permutation, PermutationGroup, colouring_stabiliser};
use galois_invariants::{SeparatingOrbit, separating_orbit};
use rustc_hash::FxHashSet;

use super::members::member;
use super::subsets::Subsets;
use super::{Argument, Costs, REACH, Verdict, prove};
use crate::context::Context;
use crate::descent::Edge;
use crate::roots::Roots;
use crate::{Error, Outcome, Result};

/// Orbits of the final group are looked for in G-sets up to this size.
const MAX_ORBIT: usize = 200_000;

/// The symmetries of a derived graph are listed up to this many.
const MAX_SYMMETRIES: u32 = 100_000;

/// A step that was taken at low precision, and whose proof is still owed.
pub(crate) struct Deferred {
    pub tau: Permutation,
    /// The way to prove it as it stands, with its cost, if one is in reach.
    pub argument: Option<(Argument, f64)>,
    /// Its position among the recorded steps.
    pub step: usize,
}

impl Deferred {
    /// Proves the step if it can, and records that. False if the step turns out to be wrong.
    pub fn settle(
        &self,
        edge: &Edge,
        last: &PermutationGroup,
        roots: &Roots,
        context: &mut Context,
    ) -> Result<bool> {
        let (start, mut roots) = (Instant::now(), roots.clone());
        let sample = roots
            .splitting
            .approximate(roots.separating_precision(1.0), &context.control)?;
        let to_beat = self.argument.as_ref().map_or(REACH, |(_, cost)| *cost);
        let is_cheaper = |orbit: &SeparatingOrbit| {
            Subsets::new(orbit, edge.group()).cost(&Costs::new(&roots, sample.ring())) < to_beat
        };
        let mut shortcut = self.orbit_of(last, edge, context)?.filter(is_cheaper);
        loop {
            let verdict = match (&shortcut, &self.argument) {
                (Some(orbit), _) => {
                    Subsets::new(orbit, edge.group()).prove(&roots, &context.control)
                }
                (None, Some((argument, _))) => prove(argument, edge, &self.tau, &roots, context),
                (None, None) => return Ok(true),
            };
            match verdict {
                Ok(Verdict::Proven { reason, precision }) => {
                    let step = &mut context.steps[self.step];
                    (step.outcome, step.reason, step.precision) =
                        (Outcome::Taken, reason, Some(precision));
                    step.elapsed += start.elapsed();
                    return Ok(true);
                }
                Ok(Verdict::Refuted { .. }) => return Ok(false),
                Ok(Verdict::Collision) => roots.transform(&context.control)?,
                Err(Error::Limit(_)) if shortcut.is_some() => shortcut = None,
                Err(Error::Limit(_)) => return Ok(true),
                Err(error) => return Err(error),
            }
        }
    }

    /// An orbit of `last` on subsets of the points, whose stabiliser in G lies in τ⁻¹Hτ.
    fn orbit_of(
        &self,
        last: &PermutationGroup,
        edge: &Edge,
        context: &Context,
    ) -> Result<Option<SeparatingOrbit>> {
        if last.order() == edge.subgroup().order() {
            return Ok(None);
        }
        let Some(orbit) = separating_orbit(edge.group(), last, MAX_ORBIT, &context.stop)? else {
            return Ok(None);
        };
        let on_points = orbit.atoms.iter().all(|atom| atom.len() == 1);
        if !on_points || orbit.exponents.len() < 2 || orbit.exponents.iter().any(|&e| e != 1) {
            return Ok(None);
        }
        // Fix all but two points of a member. If `last` moves those as G does, the stabiliser is
        // `last` times a group that fixes them, and so preserves the graph of the completions.
        let points = |index: usize| {
            member(&orbit, index)
                .iter()
                .map(|&atom| orbit.atoms[atom][0])
        };
        let fixed: Vec<usize> = points(0).skip(2).collect();
        let stabiliser = edge.group().pointwise_stabiliser(&fixed);
        if edge.group().index(&stabiliser)? != last.index(&last.pointwise_stabiliser(&fixed))? {
            return Ok(None);
        }
        let n = last.degree();
        let mut graph = vec![0; n * n];
        for index in 0..orbit.inside {
            if let [i, j] = points(index)
                .filter(|point| !fixed.contains(point))
                .collect::<Vec<_>>()[..]
            {
                (graph[i * n + j], graph[j * n + i]) = (1, 1);
            }
        }
        let symmetries = colouring_stabiliser(&stabiliser, &graph, &context.stop)?;
        let subgroup = edge.subgroup().conjugate_by(&self.tau);
        let set = |index: usize, g: &Permutation| {
            points(index)
                .map(|point| g.image(point))
                .collect::<BTreeSet<_>>()
        };
        let sets: FxHashSet<_> = (0..orbit.inside)
            .map(|index| set(index, &last.identity()))
            .collect();
        let harmless = |g: Permutation| {
            subgroup.contains(&g) || (0..orbit.inside).any(|i| !sets.contains(&set(i, &g)))
        };
        let within = *symmetries.order() <= MAX_SYMMETRIES && symmetries.elements().all(harmless);
        Ok(within.then_some(orbit))
    }
}
