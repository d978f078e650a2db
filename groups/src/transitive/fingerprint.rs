//! Invariants of a transitive group under conjugation in the symmetric group, cheapest first.
//! The table stores their values, so it must be rebuilt after any change here or to the hash.

use crate::hash::{combine, mix, unordered};
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;
use std::cell::OnceCell;

pub(super) const STAGES: usize = 4;

/// Elements are enumerated up to these orders, in the second stage and in the last.
const SMALL_ORDER: u32 = 200;
const MEDIUM_ORDER: u32 = 7000;

/// Whether a stage is likely to cost less than the tests of conjugacy that it saves.
pub(super) fn is_needed(stage: usize, candidates: usize) -> bool {
    candidates > [1, 1, 1, 2][stage]
}

/// The orbits of a group on pairs, each with a label that does not depend on their numbering.
pub(super) struct Orbitals {
    pub(super) colours: Vec<u32>,
    pub(super) labels: Vec<u64>,
}

impl Orbitals {
    /// `seed` must be an invariant of a pair, constant on each orbital. It is refined by the
    /// triangles on that pair.
    fn new(group: &PermutationGroup, seed: impl Fn(usize, usize) -> u64) -> Self {
        let (n, colours) = (group.degree(), group.orbitals());
        let (mut pairs, mut labels) = (Vec::new(), Vec::new());
        for (place, &colour) in colours.iter().enumerate() {
            if colour as usize == pairs.len() {
                let (i, j) = (place / n, place % n);
                pairs.push((i, j));
                labels.push(combine(
                    seed(i, j),
                    u64::from(i == j) + u64::from(colours[j * n + i] == colour),
                ));
            }
            labels[colour as usize] = labels[colour as usize].wrapping_add(1);
        }
        for _ in 0..2 {
            let triangles = |(&(i, j), c): (&(usize, usize), u32)| {
                let seen = (0..n).map(|k| {
                    let (a, b) = (colours[i * n + k], colours[k * n + j]);
                    let equal = u64::from(a == b)
                        + 2 * u64::from(a == c)
                        + 4 * u64::from(b == c)
                        + 8 * u64::from(a == colours[j * n + k]);
                    labels[a as usize]
                        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                        .rotate_left(29)
                        ^ labels[b as usize].wrapping_add(equal << 40)
                });
                combine(labels[c as usize], unordered(seen))
            };
            labels = pairs.iter().zip(0..).map(triangles).collect();
        }
        Self { colours, labels }
    }

    fn label(&self, n: usize, i: usize, j: usize) -> u64 {
        self.labels[self.colours[i * n + j] as usize]
    }

    fn hash(&self) -> u64 {
        unordered(self.labels.iter().copied())
    }
}

/// A transitive group, with the invariants that both fingerprints and tests of conjugacy use.
pub(super) struct Profile {
    pub(super) group: PermutationGroup,
    pairs: OnceCell<Orbitals>,
    triples: OnceCell<Orbitals>,
}

fn hash_order(order: &Integer) -> u64 {
    order.mod_u(4_294_967_291).into()
}

/// A hash of the cycle type.
pub(super) fn hash_cycles(g: &Permutation) -> u64 {
    let mut hash = 0u64;
    g.for_each_cycle(|cycle| hash = hash.wrapping_add(mix(cycle.len() as u64)));
    hash
}

impl Profile {
    pub(super) fn new(group: PermutationGroup) -> Self {
        Self {
            group,
            pairs: OnceCell::new(),
            triples: OnceCell::new(),
        }
    }

    pub(super) fn pairs(&self) -> &Orbitals {
        self.pairs
            .get_or_init(|| Orbitals::new(&self.group, |_, _| 0))
    }

    /// The orbitals of the stabiliser of 0.
    pub(super) fn triples(&self) -> &Orbitals {
        self.triples.get_or_init(|| {
            let (n, pairs) = (self.group.degree(), self.pairs());
            let stabiliser = PermutationGroup::generated(
                n,
                self.group.chain_at(&[0]).generators(1).cloned().collect(),
            );
            Orbitals::new(&stabiliser, |i, j| {
                combine(
                    combine(pairs.label(n, 0, i), pairs.label(n, 0, j)),
                    pairs.label(n, i, j),
                )
            })
        })
    }

    pub(super) fn fingerprint(&self, stage: usize, stop: &Stop) -> Result<u16, GroupError> {
        stop.check()?;
        let g = &self.group;
        let hash = match stage {
            0 => combine(self.pairs().hash(), g.is_even().into()),
            1 if *g.order() <= SMALL_ORDER => combine(self.triples().hash(), self.hash_elements()),
            1 => self.triples().hash(),
            2 => combine(
                self.hash_subgroup(&g.derived_subgroup()),
                self.hash_blocks()?,
            ),
            _ if *g.order() <= MEDIUM_ORDER => self.hash_elements(),
            _ => self.hash_lower_terms(),
        };
        Ok(mix(hash) as u16)
    }

    /// For each element, the orbitals in which it moves the points of each cycle.
    fn hash_elements(&self) -> u64 {
        let (n, pairs) = (self.group.degree(), self.pairs());
        unordered(self.group.elements().map(|g| {
            let mut hash = 0u64;
            g.for_each_cycle(|cycle| {
                let label = |step: usize| {
                    pairs.label(n, cycle[0].into(), cycle[step.min(cycle.len() - 1)].into())
                };
                hash = hash.wrapping_add(combine(
                    label(1).wrapping_add(cycle.len() as u64),
                    label(cycle.len() / 2),
                ));
            });
            hash
        }))
    }

    fn hash_subgroup(&self, subgroup: &PermutationGroup) -> u64 {
        let orbitals = Orbitals::new(subgroup, |i, j| {
            self.pairs().label(self.group.degree(), i, j)
        });
        combine(
            combine(orbitals.hash(), hash_order(subgroup.order())),
            subgroup.is_even().into(),
        )
    }

    /// The order and the parity of the action on each system of blocks.
    fn hash_blocks(&self) -> Result<u64, GroupError> {
        let g = &self.group;
        if *g.order() <= SMALL_ORDER {
            return Ok(0);
        }
        let mut hashes = Vec::new();
        for blocks in g.block_systems() {
            let action = g.action_on_blocks(&blocks)?;
            let image = action.image();
            let same_sign = g
                .generators()
                .iter()
                .zip(image.generators())
                .all(|(a, b)| a.is_even() == b.is_even());
            let signs = u64::from(image.is_even()) + 2 * u64::from(same_sign);
            let block = unordered(
                blocks[0]
                    .iter()
                    .map(|&point| self.pairs().label(g.degree(), 0, point)),
            );
            hashes.push(combine(combine(hash_order(image.order()), signs), block));
        }
        Ok(unordered(hashes))
    }

    /// The subgroups generated by all squares: in the group, in that subgroup, and in a stabiliser.
    fn hash_lower_terms(&self) -> u64 {
        let g = &self.group;
        let squares = |g: &PermutationGroup| {
            let generators = g.generators();
            let products = generators
                .iter()
                .enumerate()
                .flat_map(|(i, a)| generators[..i].iter().map(move |b| a * b));
            g.normal_closure_of(
                products
                    .chain(generators.iter().cloned())
                    .map(|x| &x * &x)
                    .collect(),
            )
        };
        let first = squares(g);
        [squares(&first), squares(&g.stabiliser(0)), first]
            .iter()
            .fold(0, |hash, subgroup| {
                combine(hash, self.hash_subgroup(subgroup))
            })
    }
}
