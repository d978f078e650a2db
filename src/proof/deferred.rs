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
    ///
    /// `stable` holds an orbit of `last` that an earlier step has proven stable, if there is one.
    pub fn settle(
        &self,
        edge: &Edge,
        last: &PermutationGroup,
        stable: &mut Option<SeparatingOrbit>,
        roots: &Roots,
        context: &mut Context,
    ) -> Result<bool> {
        let start = Instant::now();
        let verdict = match stable {
            Some(orbit) if self.is_pinned_down(orbit, last, edge, context)? => {
                Some(Verdict::Proven {
                    reason: "the orbit that proves an earlier step proves this one too",
                    precision: context.steps[self.step].precision.unwrap_or(1),
                })
            }
            _ => self.prove(edge, last, stable, roots.clone(), context)?,
        };
        let step = &mut context.steps[self.step];
        step.elapsed += start.elapsed();
        if let Some(Verdict::Proven { reason, precision }) = verdict {
            (step.outcome, step.reason, step.precision) = (Outcome::Taken, reason, Some(precision));
        }
        Ok(!matches!(verdict, Some(Verdict::Refuted { .. })))
    }

    /// `None` if no proof is in reach.
    fn prove(
        &self,
        edge: &Edge,
        last: &PermutationGroup,
        stable: &mut Option<SeparatingOrbit>,
        mut roots: Roots,
        context: &Context,
    ) -> Result<Option<Verdict>> {
        let control = &context.control;
        let mut shortcut = None;
        if last.order() < edge.subgroup().order()
            && let Some(orbit) = separating_orbit(edge.group(), last, MAX_ORBIT, &context.stop)?
            && self.is_pinned_down(&orbit, last, edge, context)?
        {
            let sample = roots
                .splitting
                .approximate(roots.separating_precision(1.0), control)?;
            let cost = Subsets::new(&orbit, edge.group()).cost(&Costs::new(&roots, sample.ring()));
            shortcut =
                (cost < self.argument.as_ref().map_or(REACH, |(_, cost)| *cost)).then_some(orbit);
        }
        loop {
            let verdict = match (&shortcut, &self.argument) {
                (Some(orbit), _) => Subsets::new(orbit, edge.group()).prove(&roots, control),
                (None, Some((argument, _))) => prove(argument, edge, &self.tau, &roots, context),
                (None, None) => return Ok(None),
            };
            match verdict {
                Ok(Verdict::Collision) => roots.transform(control)?,
                Ok(verdict) => {
                    *stable = shortcut.filter(|_| matches!(verdict, Verdict::Proven { .. }));
                    return Ok(Some(verdict));
                }
                Err(Error::Limit(_)) if shortcut.is_some() => shortcut = None,
                Err(Error::Limit(_)) => return Ok(None),
                Err(error) => return Err(error),
            }
        }
    }

    /// True only if this orbit of `last` consists of subsets, and its stabiliser in G lies in τ⁻¹Hτ.
    fn is_pinned_down(
        &self,
        orbit: &SeparatingOrbit,
        last: &PermutationGroup,
        edge: &Edge,
        context: &Context,
    ) -> Result<bool> {
        let on_points = orbit.atoms.iter().all(|atom| atom.len() == 1);
        if !on_points || orbit.exponents.len() < 2 || orbit.exponents.iter().any(|&e| e != 1) {
            return Ok(false);
        }
        // Fix all but two points of a member. If `last` moves those as G does, the stabiliser is
        // `last` times a group that fixes them, and so preserves the graph of the completions.
        let points = |index: usize| {
            member(orbit, index)
                .iter()
                .map(|&atom| orbit.atoms[atom][0])
        };
        let fixed: Vec<usize> = points(0).skip(2).collect();
        let stabiliser = edge.group().pointwise_stabiliser(&fixed);
        if edge.group().index(&stabiliser)? != last.index(&last.pointwise_stabiliser(&fixed))? {
            return Ok(false);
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
        Ok(*symmetries.order() <= MAX_SYMMETRIES && symmetries.elements().all(harmless))
    }
}
