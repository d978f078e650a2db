//! Stauduhar's descent through maximal subgroups. It never asks which field it has.

mod characters;
mod decide;
mod edge;
mod sieve;
mod transitive;

use galois_groups::{Homomorphism, MaximalSearch, PermutationGroup};

pub(crate) use characters::{Character, characters_trivial_on};
pub(crate) use decide::{contains_group, decide};
pub(crate) use edge::{Edge, Invariant};
pub(crate) use sieve::{Known, count_orbitals};
pub(crate) use transitive::{Transitive, descend_transitive};

use crate::Result;
use crate::context::Context;
use crate::proof::Deferred;
use crate::roots::Roots;

/// Up to this dimension, subgroups of index 2 are cheaper to try one by one.
const LISTED_CHARACTERS: usize = 3;

/// An action, on blocks or on part of the points, in which the Galois group is known to induce all
/// that the current group does.
pub(crate) struct Quotient {
    pub blocks: Vec<Vec<usize>>,
}

impl Quotient {
    pub fn on_points(points: impl IntoIterator<Item = usize>) -> Self {
        Self {
            blocks: points.into_iter().map(|point| vec![point]).collect(),
        }
    }

    fn action(&self, group: &PermutationGroup) -> Result<Homomorphism> {
        Ok(group.action_on_blocks(&self.blocks)?)
    }
}

/// Descends from `group`, which contains the Galois group and has its orbits, to the Galois group.
///
/// Only the subgroups that map onto all the `quotients` are tried. The search for them skips the
/// chief factors of the first quotient.
pub(crate) fn descend(
    group: PermutationGroup,
    quotients: &[Quotient],
    mut known: Known,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<PermutationGroup> {
    let mut orders = Vec::new();
    for quotient in quotients {
        orders.push(quotient.action(&group)?.image().order().clone());
        known.order_divisor.lcm_mut(&orders[orders.len() - 1]);
    }
    known.order_divisor.lcm_mut(&roots.frobenius.order());
    let mut filter = Filter {
        known,
        quotients: quotients.iter().zip(orders).collect(),
        orbits: group.orbits().len(),
        orbitals: count_orbitals(&group),
        excluded: Vec::new(),
        deferred: (!context.options.conditional).then(Vec::new),
    };
    let recorded = context.steps.len();
    let last = steps(group.clone(), &mut filter, roots, context)?;
    let mut stable = None;
    for (edge, deferred) in filter.deferred.take().unwrap_or_default() {
        if !deferred.settle(&edge, &last, &mut stable, roots, context)? {
            // Low precision misled us. Start again, and prove each step as it comes.
            context.steps.truncate(recorded);
            return steps(
                group,
                &mut Filter {
                    excluded: Vec::new(),
                    ..filter
                },
                roots,
                context,
            );
        }
    }
    Ok(last)
}

fn steps(
    mut group: PermutationGroup,
    filter: &mut Filter,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<PermutationGroup> {
    while *group.order() != filter.known.order_divisor {
        let smaller = match step_of_index_two(&group, filter, roots, context)? {
            None => step_of_larger_index(&group, filter, roots, context)?,
            smaller => smaller,
        };
        match smaller {
            Some(smaller) => group = smaller,
            None => break,
        }
    }
    Ok(group)
}

/// Excludes subgroups by group theory alone.
struct Filter<'a> {
    known: Known,
    quotients: Vec<(&'a Quotient, rug::Integer)>,
    orbits: usize,
    orbitals: usize,
    /// Normal subgroups of ancestors that do not contain the Galois group.
    excluded: Vec<PermutationGroup>,
    /// The steps whose proofs are owed; `None` if each is proven as it is taken.
    deferred: Option<Vec<(Edge, Deferred)>>,
}

impl Filter<'_> {
    fn reason(&self, subgroup: &PermutationGroup) -> Result<Option<&'static str>> {
        if subgroup.orbits().len() != self.orbits {
            return Ok(Some("it is intransitive on the roots of a factor"));
        }
        if let Some(reason) = self.known.excludes(subgroup, self.orbitals) {
            return Ok(Some(reason));
        }
        if self
            .excluded
            .iter()
            .any(|normal| subgroup.is_subgroup_of(normal))
        {
            return Ok(Some("it lies in a subgroup that was excluded before"));
        }
        for (quotient, order) in &self.quotients {
            if quotient.action(subgroup)?.image().order() != order {
                return Ok(Some("it does not map onto a known quotient"));
            }
        }
        Ok(None)
    }

    /// The conjugate of this subgroup that contains the Galois group, if there is one.
    fn try_edge(
        &mut self,
        edge: Edge,
        roots: &mut Roots,
        context: &mut Context,
    ) -> Result<Option<PermutationGroup>> {
        if let Some(reason) = self.reason(edge.subgroup())? {
            context.exclude(edge.subgroup(), edge.index(), reason);
            return Ok(None);
        }
        let subgroup = edge.subgroup();
        if *edge.index() == 2 {
            let taken = contains_group(&edge, roots, context)?;
            self.excluded.extend((!taken).then(|| subgroup.clone()));
            return Ok(taken.then(|| subgroup.clone()));
        }
        let mut owed = None;
        let tau = decide(
            &edge,
            self.deferred.is_some().then_some(&mut owed),
            roots,
            context,
        )?;
        let smaller = tau.map(|tau| subgroup.conjugate_by(&tau));
        if let (Some(deferred), Some(owed)) = (&mut self.deferred, owed) {
            deferred.push((edge, owed));
        }
        Ok(smaller)
    }
}

fn step_of_index_two(
    group: &PermutationGroup,
    filter: &mut Filter,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Option<PermutationGroup>> {
    let basis = characters_trivial_on(group, &roots.frobenius);
    if basis.len() > LISTED_CHARACTERS {
        return characters::descend(group, &basis, roots, context);
    }
    for character in Character::span(&basis) {
        if let Some(smaller) = filter.try_edge(character.edge(group), roots, context)? {
            return Ok(Some(smaller));
        }
    }
    Ok(None)
}

fn step_of_larger_index(
    group: &PermutationGroup,
    filter: &mut Filter,
    roots: &mut Roots,
    context: &mut Context,
) -> Result<Option<PermutationGroup>> {
    // The maximal subgroups of a 2-group have index 2.
    let index = rug::Integer::from(group.order() / &filter.known.order_divisor);
    if group.order().is_power_of_two() || index == 2 {
        return Ok(None);
    }
    let action = (filter.quotients.first())
        .map(|(q, _)| q.action(group))
        .transpose()?;
    let mut search = MaximalSearch::new(group).skip_index_two().same_orbits();
    if filter.known.same_orbitals {
        search = search.same_orbitals();
    }
    if let Some(action) = &action {
        search = search.supplementing(action.kernel());
    }
    let mut subgroups = search.run(&context.stop)?;
    subgroups.sort_by(|a, b| b.order().cmp(a.order()));
    for subgroup in subgroups {
        if let Some(smaller) = filter.try_edge(Edge::new(group, subgroup), roots, context)? {
            return Ok(Some(smaller));
        }
    }
    Ok(None)
}
