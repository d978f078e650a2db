//! Non-abelian simple groups T, their automorphisms, and the maximal subgroups of the groups
//! between T and Aut(T).

mod alternating;
mod name;
mod recognise;
mod table;

pub(crate) use alternating::FIRST_CONSTRUCTED_DEGREE;
pub(crate) use recognise::{Recognised, conjugator};

use crate::{GroupError, Permutation, PermutationGroup};
use rug::Integer;

/// A set of cosets of T in Aut(T), one bit for each.
pub(crate) type CosetMask = u32;

/// The standard copy of T. All of Aut(T) acts on its points, and nothing there centralises it.
pub(crate) struct StandardCopy {
    /// Has two generators.
    pub(crate) group: PermutationGroup,
    /// One element of Aut(T) in each coset of T, the identity first.
    pub(crate) outer: Vec<Permutation>,
    /// The lines of the table, or `None` for a constructed alternating group.
    classes: Option<&'static str>,
}

/// The intersection H of T with a maximal subgroup M of an almost simple group A = MT.
pub(crate) struct MaximalClass {
    pub(crate) order: Integer,
    pub(crate) generators: Vec<Permutation>,
    /// For each coset of T in A, an element of M in it. Other cosets have arbitrary entries.
    pub(crate) outer: Vec<Permutation>,
}

impl StandardCopy {
    /// The index in `outer` of the coset of an automorphism.
    pub(crate) fn coset(&self, automorphism: &Permutation) -> usize {
        let inverse = automorphism.inverse();
        (1..self.outer.len())
            .find(|&i| self.group.contains(&(&self.outer[i] * &inverse)))
            .unwrap_or(0)
    }

    /// The multiplication table of Out(T).
    pub(crate) fn outer_products(&self) -> Vec<Vec<usize>> {
        self.outer
            .iter()
            .map(|a| self.outer.iter().map(|b| self.coset(&(a * b))).collect())
            .collect()
    }

    /// One entry for each class of maximal subgroups of A that do not contain T.
    pub(crate) fn maximal_classes(&self, a: CosetMask) -> Result<Vec<MaximalClass>, GroupError> {
        match self.classes {
            Some(lines) => Ok(table::classes(lines, a, self)),
            None => alternating::classes(self, a),
        }
    }
}
