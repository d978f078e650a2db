//! An isomorphism from a simple permutation group to its standard copy.

use super::{FIRST_CONSTRUCTED_DEGREE, StandardCopy, name, table};
use crate::chief::Substitution;
use crate::random::{Generator, seeded};
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;

pub(crate) struct Recognised {
    pub(crate) copy: StandardCopy,
    /// To the copy and back, unless the group is its own copy.
    maps: Option<(Substitution, Substitution)>,
}

impl Recognised {
    /// The group must be simple and not abelian.
    pub(crate) fn new(simple: &PermutationGroup, stop: &Stop) -> Result<Self, GroupError> {
        if simple.degree() >= FIRST_CONSTRUCTED_DEGREE && simple.contains_alternating() {
            return Ok(Self {
                copy: StandardCopy::alternating(simple.degree()),
                maps: None,
            });
        }
        let mut copies = candidates(simple);
        if copies.is_empty() {
            return Err(GroupError::UnknownSimpleGroup(name::describe(simple)));
        }
        let targets: Vec<_> = copies.iter().map(|copy| Target::new(&copy.group)).collect();
        let mut rng = seeded();
        loop {
            stop.check()?;
            let found = targets
                .iter()
                .enumerate()
                .find_map(|(i, target)| Some((i, target.attempt(simple, &mut rng)?)));
            if let Some((index, pair)) = found {
                let copy = copies.swap_remove(index);
                let source = PermutationGroup::of_order(
                    simple.degree(),
                    pair.to_vec(),
                    simple.order().clone(),
                );
                let there = Substitution::new(&source, copy.group.generators(), stop)?;
                let back = Substitution::new(&copy.group, &pair, stop)?;
                return Ok(Self {
                    copy,
                    maps: Some((there, back)),
                });
            }
        }
    }

    pub(crate) fn standard(&self, g: Permutation) -> Permutation {
        self.maps
            .as_ref()
            .map_or_else(|| g.clone(), |(there, _)| there.apply(&g))
    }

    pub(crate) fn original(&self, g: &Permutation) -> Permutation {
        self.maps
            .as_ref()
            .map_or_else(|| g.clone(), |(_, back)| back.apply(g))
    }
}

/// The order determines a simple group among ours, but for A8 and L3(4) (Kimmerle, Lyons, Sandling
/// and Teague, 1990).
fn candidates(simple: &PermutationGroup) -> Vec<StandardCopy> {
    let (mut degree, mut order) = (2, Integer::from(1));
    while order < *simple.order() {
        degree += 1;
        order *= degree;
    }
    if degree >= FIRST_CONSTRUCTED_DEGREE && order == *simple.order() {
        vec![StandardCopy::alternating(degree)]
    } else {
        table::of_order(simple.order())
    }
}

/// The generators a and b of a standard copy, with the orders of some words in them.
struct Target {
    group: PermutationGroup,
    orders: [Integer; 2],
    word_orders: Vec<Integer>,
}

/// The orders of the prefixes of an aperiodic word.
fn word_orders(pair: &[Permutation]) -> impl Iterator<Item = Integer> {
    let mut word = pair[0].clone();
    [1, 1, 0, 1, 0, 1, 1, 1, 0, 0, 1, 0, 1, 1]
        .into_iter()
        .map(move |letter| {
            word *= &pair[letter];
            word.order()
        })
}

impl Target {
    fn new(group: &PermutationGroup) -> Self {
        let pair = group.generators();
        Self {
            group: group.clone(),
            orders: [pair[0].order(), pair[1].order()],
            word_orders: word_orders(pair).collect(),
        }
    }

    /// Tries a few pairs for one that an isomorphism takes to a and b.
    fn attempt(&self, simple: &PermutationGroup, rng: &mut Generator) -> Option<[Permutation; 2]> {
        let mut of_order = |wanted: &Integer| {
            (0..30).find_map(|_| {
                let g = simple.random_element(rng);
                let order = g.order();
                order
                    .is_divisible(wanted)
                    .then(|| g.pow_integer(&(order / wanted)))
            })
        };
        let mut pair = [of_order(&self.orders[0])?, of_order(&self.orders[1])?];
        for _ in 0..12 {
            pair[1] = pair[1].conjugate_by(&simple.random_element(rng));
            if word_orders(&pair)
                .zip(&self.word_orders)
                .all(|(found, wanted)| found == *wanted)
                && self.is_image_of(&pair)
            {
                return Some(pair);
            }
        }
        None
    }

    /// If the graph is no larger than the standard copy, it is a non-trivial homomorphism from that
    /// simple group into one of the same order.
    fn is_image_of(&self, pair: &[Permutation]) -> bool {
        let graph: Vec<_> = self
            .group
            .generators()
            .iter()
            .zip(pair)
            .map(|(a, b)| a.direct_sum(b))
            .collect();
        PermutationGroup::generated(graph[0].degree(), graph).order() == self.group.order()
    }
}

/// The permutation that conjugates the generators of a group to `images`, if there is one. The
/// orbits must be primitive, not regular, and pairwise inequivalent.
pub(crate) fn conjugator(group: &PermutationGroup, images: &[Permutation]) -> Option<Permutation> {
    const UNSET: usize = usize::MAX;
    let degree = group.degree();
    let mut map = vec![UNSET; degree];
    while let Some(start) = map.iter().position(|&image| image == UNSET) {
        let orbit = group.orbit(start);
        (0..degree).find(|&target| {
            orbit.iter().for_each(|&point| map[point] = UNSET);
            map[start] = target;
            orbit.iter().all(|&point| {
                group.generators().iter().zip(images).all(|(g, h)| {
                    let image = h.image(map[point]);
                    [UNSET, image].contains(&std::mem::replace(&mut map[g.image(point)], image))
                })
            })
        })?;
    }
    Permutation::from_images(map).ok()
}
