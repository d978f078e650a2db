//! Small generating sets for subgroups.

use crate::chain::Chain;
use crate::random::{Generator, seeded};
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rand_xoshiro::rand_core::RngCore;
use rug::Integer;

/// Multiplies by two random subproducts. One lies outside a given proper subgroup at least half of
/// the time (Babai, Luks and Seress, 1988).
fn wander(walk: &mut Permutation, generators: &[Permutation], rng: &mut Generator) -> Permutation {
    for chunk in generators.chunks(64).chain(generators.chunks(64)) {
        let bits = rng.next_u64();
        for (_, g) in chunk
            .iter()
            .enumerate()
            .filter(|(i, _)| (bits >> i) & 1 == 1)
        {
            *walk *= g;
        }
    }
    walk.clone()
}

/// The group of the given, proven order from which `source` draws.
pub(crate) fn from_source(
    degree: usize,
    order: &Integer,
    mut source: impl FnMut() -> Permutation,
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    let (mut rng, mut chain) = (seeded(), Chain::empty(degree, &[]));
    let (mut generators, mut walk) = (Vec::new(), Permutation::identity(degree));
    while !chain.grow(order, 5, || wander(&mut walk, &generators, &mut rng)) {
        stop.check()?;
        if chain.order() > *order {
            return Err(GroupError::InvalidInput(
                "a group has more elements than its stated order".into(),
            ));
        }
        let g = source();
        if chain.absorb(g.clone()) {
            generators.push(g);
        }
    }
    Ok(PermutationGroup::with_chain(generators, chain))
}

/// The group that the elements generate, whose order is proven.
pub(crate) fn of_known_order(
    degree: usize,
    mut elements: Vec<Permutation>,
    order: Integer,
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    elements.retain(|g| !g.is_identity());
    if elements.len() <= 3 {
        return Ok(PermutationGroup::of_order(degree, elements, order));
    }
    let (mut rng, mut walk) = (seeded(), Permutation::identity(degree));
    let group = from_source(
        degree,
        &order,
        || wander(&mut walk, &elements, &mut rng),
        stop,
    )?;
    Ok(if group.generators().len() < elements.len() {
        group
    } else {
        PermutationGroup::of_order(degree, elements, order)
    })
}

/// The group that the elements generate, with a verified chain.
pub(crate) fn of_unknown_order(degree: usize, elements: &[Permutation]) -> PermutationGroup {
    let (mut rng, mut walk) = (seeded(), Permutation::identity(degree));
    let (mut generators, mut chain) = (Vec::new(), Chain::empty(degree, &[]));
    for element in elements {
        while !chain.contains(element) {
            let g = wander(&mut walk, elements, &mut rng);
            if chain.extend(&g) {
                generators.push(g);
            }
        }
    }
    PermutationGroup::with_chain(generators, chain)
}
