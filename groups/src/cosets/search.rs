//! A backtrack through the cosets that one element fixes.
//!
//! Write ρ = τ⁻¹, so that the coset Hτ is ρH and is fixed by σ exactly when h = ρ⁻¹σρ lies in H.
//! The search chooses the images x₀, x₁, … under ρ of the points in the order of σ's cycles. Each
//! xᵢ is the least of its orbit under the stabiliser in H of the earlier ones, and that picks
//! exactly one ρ from each coset. Along a cycle h takes xᵢ to xᵢ₊₁, so h is sifted through H on the
//! base x₀, x₁, … as it grows, and a branch ends only when no element of H agrees with it. Hence
//! no fixed coset is missed. The branches alive are classes of partial elements of H under
//! conjugation, so their number does not grow with the index.

use super::{MAX_COSETS, too_many};
use crate::chain::{Chain, Level};
use crate::stabiliser_tree::{Stabiliser, StabiliserTree};
use crate::{GroupError, Permutation, PermutationGroup, Stop, centraliser};
use rug::Integer;
use std::cmp::Reverse;

const MAX_NODES: u64 = 400_000_000;
/// After this many cosets, centralisers are used to foresee an answer that is too long.
const COSETS_BEFORE_FORECAST: usize = 50_000;

/// A point of σ, in the order of the search.
struct Position<'a> {
    point: usize,
    starts_cycle: bool,
    ends_cycle: bool,
    /// The orbit of the point under the stabiliser in G of the earlier ones, unless that fixes it.
    level: Option<&'a Level>,
    /// The order of that stabiliser.
    order: Integer,
}

struct Search<'a> {
    g: &'a PermutationGroup,
    h: &'a PermutationGroup,
    sigma: &'a Permutation,
    cycle_type: Vec<u32>,
    positions: &'a [Position<'a>],
    tree: &'a StabiliserTree,
    stop: &'a Stop,
    nodes: u64,
    found: Vec<Permutation>,
}

/// One τ from each coset Hτ that `sigma` fixes, for a subgroup `h` of `g` and `sigma` in `g`.
pub(super) fn fixed_cosets(
    g: &PermutationGroup,
    h: &PermutationGroup,
    sigma: &Permutation,
    stop: &Stop,
) -> Result<Vec<Permutation>, GroupError> {
    // Cycles of a rare length branch least and fail soonest.
    let cycle_type = sigma.cycle_type();
    let mut cycles = sigma.cycles();
    cycles.sort_by_cached_key(|cycle| {
        (
            cycle_type
                .iter()
                .filter(|&&length| length as usize == cycle.len())
                .count(),
            Reverse(cycle.len()),
        )
    });
    let chain = g.chain_at(&cycles.concat());
    let positions = positions(&chain, &cycles);
    let tree = StabiliserTree::new(h);
    let mut search = Search {
        g,
        h,
        sigma,
        cycle_type,
        positions: &positions,
        tree: &tree,
        stop,
        nodes: 0,
        found: Vec::new(),
    };
    search.extend(0, &g.identity(), &tree.root, None, &g.identity())?;
    Ok(search.found)
}

fn positions<'a>(chain: &'a Chain, cycles: &[Vec<usize>]) -> Vec<Position<'a>> {
    let (mut levels, mut order) = (chain.levels().iter().peekable(), chain.order());
    let mut positions = Vec::new();
    for cycle in cycles {
        for (i, &point) in cycle.iter().enumerate() {
            let level = levels.next_if(|level| level.base() == point);
            positions.push(Position {
                point,
                starts_cycle: i == 0,
                ends_cycle: i + 1 == cycle.len(),
                level,
                order: order.clone(),
            });
            order /= level.map_or(1, |level| level.orbit().len() as u32);
        }
    }
    positions
}

/// Sifts the fact that h takes the point `x` to `image`. `level` is the orbit of `x`, unless it
/// is fixed, and h·`divisor` fixes all earlier points.
fn sift(divisor: &mut Permutation, level: Option<&Level>, x: usize, image: usize) -> bool {
    let image = divisor.image(image);
    image == x
        || level
            .and_then(|level| {
                level
                    .place(image)
                    .map(|place| divisor.then(level.backward(place)))
            })
            .is_some()
}

impl Search<'_> {
    /// `rho` is right on the positions before `depth`, whose images `stabiliser` fixes. `previous`
    /// is the orbit in H of the last of those images.
    fn extend(
        &mut self,
        depth: usize,
        rho: &Permutation,
        stabiliser: &Stabiliser,
        previous: Option<&Level>,
        divisor: &Permutation,
    ) -> Result<(), GroupError> {
        self.nodes += 1;
        if self.nodes % 256 == 1 {
            self.stop.check()?;
            if self.nodes > MAX_NODES {
                return Err(GroupError::Limit(
                    "the search for fixed cosets is too long".into(),
                ));
            }
        }
        let Some(position) = self
            .positions
            .get(depth)
            .filter(|position| position.order != stabiliser.order)
        else {
            return self.test_coset(rho);
        };
        let only = [position.point as u16];
        for (place, &source) in position
            .level
            .map_or(&only[..], Level::orbit)
            .iter()
            .enumerate()
        {
            let x = rho.image(source as usize);
            if stabiliser.orbit_lengths[x] == 0 {
                continue;
            }
            let mut divisor = divisor.clone();
            if !position.starts_cycle
                && !sift(
                    &mut divisor,
                    previous,
                    rho.image(self.positions[depth - 1].point),
                    x,
                )
            {
                continue;
            }
            let rho = match position.level {
                Some(level) if place > 0 => {
                    Permutation::product(level.forward(place), rho.as_slice())
                }
                _ => rho.clone(),
            };
            let edge = self.tree.edge(stabiliser, x)?;
            let level = edge.map(|edge| &edge.level);
            if position.ends_cycle
                && !sift(
                    &mut divisor,
                    level,
                    x,
                    rho.image(self.sigma.image(position.point)),
                )
            {
                continue;
            }
            // Once h is determined, it is the inverse of the divisor.
            let just_determined =
                stabiliser.is_trivial() && previous.is_some() && self.cycle_type[0] > 1;
            if !just_determined || divisor.cycle_type() == self.cycle_type {
                self.extend(
                    depth + 1,
                    &rho,
                    edge.map_or(stabiliser, |edge| &edge.child),
                    level,
                    &divisor,
                )?;
            }
        }
        Ok(())
    }

    /// The branch has narrowed to the one coset ρH.
    fn test_coset(&mut self, rho: &Permutation) -> Result<(), GroupError> {
        let is_identity = self.cycle_type.len() == rho.degree();
        if !is_identity && !self.h.contains(&self.sigma.conjugate_by(rho)) {
            return Ok(());
        }
        self.found.push(rho.inverse());
        if !is_identity && self.found.len() == COSETS_BEFORE_FORECAST {
            // The centraliser of σ permutes the fixed cosets; this is the length of one orbit.
            let inner = centraliser(self.h, &self.sigma.conjugate_by(rho), self.stop)?;
            let orbit = centraliser(self.g, self.sigma, self.stop)?.order().clone() / inner.order();
            if orbit > MAX_COSETS {
                return Err(too_many(format!("at least {orbit}")));
            }
        }
        if self.found.len() > MAX_COSETS {
            Err(too_many(format!("over {MAX_COSETS}")))
        } else {
            Ok(())
        }
    }
}
