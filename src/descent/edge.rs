//! A maximal subgroup of a group, with what a step into it needs, each part computed on first use.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use galois_groups::{Permutation, PermutationGroup, right_transversal, short_cosets};
use galois_invariants::{
    Characteristic, Program, SeparatingOrbit, relative_invariant, separating_orbit,
};
use rug::Integer;

use crate::Result;
use crate::context::Context;

/// Up to this index, trying every coset is quicker than finding the short ones.
const ALL_COSETS: u32 = 6;

/// A relative invariant, and the name of its construction.
pub(crate) struct Invariant {
    pub program: Program,
    pub kind: &'static str,
}

pub(crate) struct Edge {
    group: PermutationGroup,
    subgroup: PermutationGroup,
    index: Integer,
    /// In characteristic 2, and in all others.
    invariants: [OnceLock<Invariant>; 2],
    transversal: OnceLock<Vec<Permutation>>,
    /// The last size allowed in a search for a separating orbit, and what it found.
    orbit: Mutex<(usize, Option<Arc<SeparatingOrbit>>)>,
    /// Whether the edge came with its transversal.
    listed: bool,
}

fn slot(characteristic: Characteristic) -> usize {
    usize::from(characteristic != Characteristic::Two)
}

fn get_or_compute<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

impl Edge {
    pub fn new(group: &PermutationGroup, subgroup: PermutationGroup) -> Self {
        Self {
            index: Integer::from(group.order() / subgroup.order()),
            group: group.clone(),
            subgroup,
            invariants: Default::default(),
            transversal: OnceLock::new(),
            orbit: Mutex::default(),
            listed: false,
        }
    }

    pub fn with_invariant(mut self, characteristic: Characteristic, invariant: Invariant) -> Self {
        self.invariants[slot(characteristic)] = OnceLock::from(invariant);
        self
    }

    /// The identity must come first.
    pub fn with_transversal(mut self, transversal: Vec<Permutation>) -> Self {
        self.transversal = OnceLock::from(transversal);
        self.listed = true;
        self
    }

    pub fn group(&self) -> &PermutationGroup {
        &self.group
    }

    pub fn subgroup(&self) -> &PermutationGroup {
        &self.subgroup
    }

    pub fn index(&self) -> &Integer {
        &self.index
    }

    pub fn invariant(&self, context: &Context) -> Result<&Invariant> {
        let characteristic = context.characteristic;
        get_or_compute(&self.invariants[slot(characteristic)], || {
            let found =
                relative_invariant(&self.group, &self.subgroup, characteristic, &context.stop)?;
            Ok(Invariant {
                kind: found.kind.name(),
                program: found.program,
            })
        })
    }

    /// A representative of each right coset, the identity first.
    pub fn transversal(&self, context: &Context) -> Result<&[Permutation]> {
        let compute = || {
            Ok(right_transversal(
                &self.group,
                &self.subgroup,
                &context.stop,
            )?)
        };
        get_or_compute(&self.transversal, compute).map(Vec::as_slice)
    }

    /// The nanoseconds that it takes to list one coset.
    pub fn cost_of_coset(&self) -> f64 {
        if self.listed {
            0.0
        } else {
            60.0 * self.group.degree() as f64
        }
    }

    /// Cosets Hτ, among them all those with `frobenius` in τ⁻¹Hτ.
    pub fn candidates(
        &self,
        frobenius: &Permutation,
        context: &Context,
    ) -> Result<Vec<Permutation>> {
        if self.index <= ALL_COSETS && self.listed {
            return Ok(self.transversal(context)?.to_vec());
        }
        if self.listed || self.index <= ALL_COSETS {
            let cosets = self.transversal(context)?.iter();
            return Ok(cosets
                .filter(|tau| self.is_short(tau, frobenius))
                .cloned()
                .collect());
        }
        Ok(short_cosets(
            &self.group,
            &self.subgroup,
            frobenius,
            &context.stop,
        )?)
    }

    pub fn is_short(&self, tau: &Permutation, frobenius: &Permutation) -> bool {
        self.subgroup
            .contains(&frobenius.conjugate_by(&tau.inverse()))
    }

    /// A G-set of at most this size on which H is intransitive.
    pub fn separating_orbit(
        &self,
        max_size: usize,
        context: &Context,
    ) -> Result<Option<Arc<SeparatingOrbit>>> {
        // Sizes are rounded so that a shared edge gives the same answer whoever asked before.
        let max_size = max_size.next_power_of_two();
        let lock = || self.orbit.lock().unwrap_or_else(PoisonError::into_inner);
        if let (size, found) = &*lock()
            && *size == max_size
        {
            return Ok(found.clone());
        }
        let found = separating_orbit(&self.group, &self.subgroup, max_size, &context.stop)?;
        let found = found.map(Arc::new);
        *lock() = (max_size, found.clone());
        Ok(found)
    }
}
