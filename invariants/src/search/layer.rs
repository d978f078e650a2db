//! The action of a primitive local group modulo its socle, on polynomials in one cell.

use galois_groups::{GroupError, Permutation, PermutationGroup};

use super::affine::AffineSpace;
use super::cells::Cells;
use super::{Search, named};
use crate::blocks::smallest_prime_factor;
use crate::pair::Pair;
use crate::program::{Builder, Node};
use crate::quadratic::{all_pairs, parity_parts, sign_product};
use crate::{Characteristic, Invariant, Kind, Program};

/// Polynomials in the points of a cell that the socle fixes and the local group permutes.
enum Conjugates {
    /// The group is its socle: the sum of the points.
    Sum,
    /// The socle is the even part: two polynomials that odd elements exchange.
    Parity,
    /// For each vector v of an orbit, the sum of the `X_a² X_{a+v}`, or `X_a X_{a+v}` if `v = -v`.
    Directions(Vec<usize>),
    /// An invariant of the socle, at a transversal.
    Cosets {
        socle: PermutationGroup,
        invariant: Program,
        transversal: Vec<Permutation>,
    },
}

/// The cells of one orbit, and the set on which G acts modulo their socles.
pub(super) struct Layer {
    pub cells: Cells,
    pub space: Option<AffineSpace>,
    conjugates: Conjugates,
    characteristic: Characteristic,
}

fn shortest_orbit_of_vectors(space: &AffineSpace, group: &PermutationGroup) -> Vec<usize> {
    let maps: Vec<Vec<usize>> = group
        .generators()
        .iter()
        .map(|x| x.images().collect())
        .collect();
    let mut seen = vec![false; group.degree()];
    let orbit = |start: usize| {
        let mut orbit = Vec::new();
        let mut pending = vec![start];
        while let Some(vector) = pending.pop() {
            if !std::mem::replace(&mut seen[vector], true) {
                orbit.push(vector);
                pending.extend(maps.iter().map(|map| space.linear_image(map, vector)));
            }
        }
        orbit.sort_unstable();
        (!orbit.is_empty()).then_some(orbit)
    };
    (1..group.degree())
        .filter_map(orbit)
        .min_by_key(Vec::len)
        .unwrap_or_default()
}

/// For a group that is not affine, where the last term of the derived series stands for the socle.
fn above_residual(search: Search, group: &PermutationGroup) -> Result<Conjugates, GroupError> {
    let size = group.degree();
    if group.contains_alternating() {
        return Ok(if group.is_even() {
            Conjugates::Sum
        } else {
            Conjugates::Parity
        });
    }
    let mut socle = group.clone();
    loop {
        search.stop.check()?;
        let derived = socle.derived_subgroup();
        if derived.order() == socle.order() || *derived.order() == 1 {
            break;
        }
        socle = derived;
    }
    let mut transversal = vec![Permutation::identity(size)];
    let mut next = 0;
    while let Some(current) = transversal.get(next).cloned() {
        search.stop.check()?;
        next += 1;
        for x in group.generators().iter().map(|x| &current * x) {
            if coset(&socle, &transversal, &x).is_none() {
                transversal.push(x);
            }
        }
    }
    if transversal.len() == 1 {
        return Ok(Conjugates::Sum);
    }
    // A sum of invariants for the minimal overgroups of the socle is seldom fixed by any of them.
    let mut summands = Vec::new();
    for x in &transversal[1..] {
        let order = (2..)
            .find(|&k| socle.contains(&x.pow(k as i64)))
            .unwrap_or(1);
        if smallest_prime_factor(order) == order
            && let Some(pair) = Pair::proper(socle.clone(), vec![x.clone()])
        {
            summands.push(search.invariant(&pair)?.program);
        }
    }
    let invariant = Builder::program(size, |builder| {
        let mut nodes: Vec<_> = summands
            .iter()
            .map(|p| builder.substitute(p, Node::variable))
            .collect();
        nodes.sort_unstable();
        nodes.dedup();
        builder.sum(nodes)
    });
    Ok(Conjugates::Cosets {
        socle,
        invariant,
        transversal,
    })
}

fn coset(socle: &PermutationGroup, transversal: &[Permutation], x: &Permutation) -> Option<usize> {
    let inverse = x.inverse();
    transversal
        .iter()
        .position(|t| socle.contains(&(t * &inverse)))
}

impl Layer {
    pub fn new(search: Search, pair: &Pair, cells: Cells) -> Result<Self, GroupError> {
        let group = cells.local_group(pair.generators())?;
        let space = AffineSpace::recognise(&group);
        let conjugates = match &space {
            Some(space) => match shortest_orbit_of_vectors(space, &group) {
                vectors if vectors.len() == 1 => Conjugates::Sum,
                _ if cells.size() == 3 => Conjugates::Parity,
                vectors => Conjugates::Directions(vectors),
            },
            // Here the search for an invariant of the socle would be this very search.
            None if cells.size() == pair.degree() => Conjugates::Sum,
            None => above_residual(search, &group)?,
        };
        Ok(Self {
            cells,
            space,
            conjugates,
            characteristic: search.characteristic,
        })
    }

    fn per_cell(&self) -> usize {
        match &self.conjugates {
            Conjugates::Sum => 1,
            Conjugates::Parity => 2,
            Conjugates::Directions(vectors) => vectors.len(),
            Conjugates::Cosets { transversal, .. } => transversal.len(),
        }
    }

    /// Whether the local group is larger than its socle.
    pub fn is_proper(&self) -> bool {
        self.per_cell() > 1
    }

    /// The number of polynomials over all the cells.
    pub fn len(&self) -> usize {
        self.cells.len() * self.per_cell()
    }

    /// Appends the action of an element of G on the polynomials, numbered from `images.len()`.
    ///
    /// An element outside G would give no permutation, which the callers turn into an error.
    pub fn act(&self, x: &Permutation, images: &mut Vec<usize>) {
        let start = images.len();
        for cell in 0..self.cells.len() {
            let first = start + self.cells.image(x, cell) * self.per_cell();
            let local = || Permutation::from_images(self.cells.component(x, cell));
            match (&self.conjugates, &self.space) {
                (Conjugates::Parity, _) => {
                    let odd = usize::from(local().is_ok_and(|local| !local.is_even()));
                    images.extend([first + odd, first + 1 - odd]);
                }
                (Conjugates::Directions(vectors), Some(space)) => {
                    let map = self.cells.component(x, cell);
                    let index = |&v| vectors.binary_search(&space.linear_image(&map, v)).ok();
                    images.extend(vectors.iter().filter_map(index).map(|i| first + i));
                }
                (
                    Conjugates::Cosets {
                        socle, transversal, ..
                    },
                    _,
                ) => {
                    let index = |t| coset(socle, transversal, &(t * &local().ok()?));
                    images.extend(transversal.iter().filter_map(index).map(|i| first + i));
                }
                _ => images.push(first),
            }
        }
    }

    /// Appends the polynomials.
    pub fn polynomials(&self, builder: &mut Builder, nodes: &mut Vec<Node>) {
        for cell in &self.cells.points {
            let x: Vec<_> = cell.iter().map(|&point| Node::variable(point)).collect();
            match (&self.conjugates, &self.space) {
                (Conjugates::Parity, _) if self.characteristic == Characteristic::Two => {
                    nodes.extend(parity_parts(builder, &all_pairs(&x)));
                }
                (Conjugates::Parity, _) => {
                    let root = sign_product(builder, &all_pairs(&x), self.characteristic);
                    let sum = builder.sum(x);
                    nodes.extend([builder.add(sum, root), builder.sub(sum, root)]);
                }
                (Conjugates::Directions(vectors), Some(space)) => {
                    nodes.extend(vectors.iter().map(|&v| direction(builder, space, &x, v)));
                }
                (
                    Conjugates::Cosets {
                        invariant,
                        transversal,
                        ..
                    },
                    _,
                ) => {
                    let conjugate =
                        |t: &Permutation| builder.substitute(invariant, |i| x[t.image(i)]);
                    nodes.extend(transversal.iter().map(conjugate));
                }
                _ => nodes.push(builder.sum(x)),
            }
        }
    }

    fn other_points(&self) -> Vec<usize> {
        let cell_of = &self.cells.cell_of;
        (0..cell_of.len())
            .filter(|&point| cell_of[point] == usize::MAX)
            .collect()
    }

    /// The action on the polynomials and the points of the other orbits, if H is proper in it.
    pub fn quotient(&self, pair: &Pair) -> Result<Option<Pair>, GroupError> {
        if !self.is_proper() {
            return Ok(None);
        }
        let others = self.other_points();
        pair.image(self.len() + others.len(), |x| {
            let mut images = Vec::new();
            self.act(x, &mut images);
            let index = |&point| self.len() + others.partition_point(|&p| p < x.image(point));
            images.extend(others.iter().map(index));
            images
        })
    }
}

fn direction(builder: &mut Builder, space: &AffineSpace, x: &[Node], vector: usize) -> Node {
    let mut products = Vec::new();
    for (a, &start) in space.vector_of.iter().enumerate() {
        let b = space.point_of[space.combine(start, 1, vector)];
        if space.prime > 2 {
            let square = builder.mul(x[a], x[a]);
            products.push(builder.mul(square, x[b]));
        } else if a < b {
            products.push(builder.mul(x[a], x[b]));
        }
    }
    builder.sum(products)
}

impl Search<'_> {
    /// The invariant of [`Layer::quotient`] at the polynomials, unless relations among them let G
    /// fix it.
    pub(super) fn block_quotient(
        self,
        pair: &Pair,
        layer: &Layer,
        quotient: &Pair,
    ) -> Result<Option<Invariant>, GroupError> {
        let inner = self.invariant(quotient)?.program;
        let mut builder = Builder::new(pair.degree());
        let mut nodes = Vec::new();
        layer.polynomials(&mut builder, &mut nodes);
        nodes.extend(layer.other_points().into_iter().map(Node::variable));
        let program = if matches!(layer.conjugates, Conjugates::Parity) {
            // These two polynomials are algebraically independent.
            let value = builder.substitute(&inner, |i| nodes[i]);
            Some(builder.finish(value))
        } else {
            self.at_dependent(pair, &mut builder, &inner, &nodes)?
        };
        Ok(program.map(named(Kind::BlockQuotient)))
    }
}
