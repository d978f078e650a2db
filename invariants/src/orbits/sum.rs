//! Generic invariants: sums over an orbit of monomials (Sutherland 2015, Theorem 10).
//!
//! All coefficients are 1, so G moves the sum in every characteristic if it moves the orbit.

use galois_groups::{GroupError, Stop};

use super::census::{Census, Geometry, Marks};
use super::shape::{Key, Shape};
use crate::Program;
use crate::pair::Pair;
use crate::program::{Builder, Node, Term, cost};

/// No orbit longer than this is summed.
const MAX_TERMS: usize = 1 << 21;

/// Roughly how many terms of an orbit sum cost one multiplication, at best.
const TERMS_PER_MULTIPLICATION: f64 = 4.0;

fn orbit_sum(points: usize, shape: &Shape, orbit: &[Key]) -> Program {
    let exponents = shape.exponents();
    let mut tuple = vec![0; exponents.len()];
    Builder::program(points, |builder| {
        let term = |&key: &Key| {
            shape.unpack(key, &mut tuple);
            let power = |(&point, &e)| builder.power(Node::variable(point), e);
            Term {
                factors: tuple.iter().zip(&exponents).map(power).collect(),
                negative: false,
            }
        };
        let terms = orbit.iter().map(term).collect();
        builder.sum_of_products(terms)
    })
}

/// The sum over the orbit of one monomial, if that is short enough and G moves it.
fn moved_sum(
    pair: &Pair,
    classes: &[usize],
    mut tuple: Vec<usize>,
    limit: usize,
    stop: &Stop,
) -> Result<Option<Program>, GroupError> {
    let Some(shape) = Shape::new(pair.degree(), classes) else {
        return Ok(None);
    };
    let mut marks = Marks::new(&shape);
    let orbit = marks.orbit(pair.h.generators(), &[shape.pack(&mut tuple)], limit, stop)?;
    let moved = orbit.filter(|orbit| marks.is_moved(orbit, &pair.movers));
    Ok(moved.map(|orbit| orbit_sum(pair.degree(), &shape, &orbit)))
}

/// The sum over the shortest orbit of unordered pairs that G moves.
pub(crate) fn quadratic_orbit_sum(pair: &Pair, pairs: &[Vec<[usize; 2]>]) -> Option<Program> {
    let n = pair.degree();
    let mut orbit_of = vec![0; n * n];
    for (i, orbit) in pairs.iter().enumerate() {
        for &[a, b] in orbit {
            (orbit_of[a * n + b], orbit_of[b * n + a]) = (i, i);
        }
    }
    let is_moved = |&(i, orbit): &(usize, &Vec<[usize; 2]>)| {
        let mut images = (pair.movers.iter())
            .flat_map(|x| orbit.iter().map(|&[a, b]| x.image(a) * n + x.image(b)));
        images.any(|image| orbit_of[image] != i)
    };
    let moved = pairs.iter().enumerate().filter(is_moved);
    let (_, orbit) = moved.min_by_key(|(_, orbit)| orbit.len())?;
    let term = |points: &[usize; 2]| Term {
        factors: points.map(Node::variable).to_vec(),
        negative: false,
    };
    let terms = orbit.iter().map(term).collect();
    Some(Builder::program(n, |builder| {
        builder.sum_of_products(terms)
    }))
}

/// One pass over the closed sets and the shapes, for a sum that costs less than `ceiling`.
fn survey(
    pair: &Pair,
    geometry: &Geometry,
    limit: usize,
    work: usize,
    mut ceiling: f64,
    stop: &Stop,
) -> Result<Option<Program>, GroupError> {
    let n = pair.degree();
    let mut best = None;
    let mut offer = |program: Program, ceiling: &mut f64| {
        if program.cost() < *ceiling {
            *ceiling = program.cost();
            best = Some(program);
        }
    };
    for set in &geometry.closed_sets {
        if let Some(program) = moved_sum(pair, &[set.len()], set.clone(), limit, stop)? {
            offer(program, &mut ceiling);
            break;
        }
    }
    let mut census = Census::new(pair, geometry, limit, stop).within(work);
    for shape in Shape::all(n) {
        // An orbit has a term for each point or so; go on only for a clear gain.
        if 1.5 * cost(n, n as f64, shape.degree()) > ceiling {
            break;
        }
        if let Some(orbit) = census.moved_orbits(&shape)?.first() {
            offer(orbit_sum(n, &shape, orbit), &mut ceiling);
            break;
        }
    }
    Ok(best)
}

/// An orbit sum that is cheaper than `known`, from a search whose effort is in proportion to it.
pub(crate) fn cheaper_orbit_sum(
    pair: &Pair,
    primitive: bool,
    known: &Program,
    stop: &Stop,
) -> Result<Option<Program>, GroupError> {
    let n = pair.degree();
    // Visiting a monomial takes about as long as a multiplication at low precision. A primitive
    // group has few orbits, so there a lower degree is worth a longer look.
    let bonus = if primitive { known.degree() / 8 } else { 0 };
    let effort = known.multiplications() * (4 + bonus);
    if effort < 32 * n {
        return Ok(None);
    }
    let affordable = known.cost() / cost(0, 1.0, 4) * TERMS_PER_MULTIPLICATION;
    let limit = (affordable as usize).min(effort).min(MAX_TERMS);
    survey(
        pair,
        &Geometry::new(pair),
        limit,
        2 * limit,
        known.cost(),
        stop,
    )
}

/// The sum for a tuple that H and G have different orbits on. A base of G is such a tuple.
fn base_orbit_sum(pair: &Pair, stop: &Stop) -> Result<Option<Program>, GroupError> {
    let mut g = pair.g()?;
    let mut base = Vec::new();
    while let Some(orbit) = g
        .orbits()
        .into_iter()
        .filter(|o| o.len() > 1)
        .min_by_key(Vec::len)
    {
        base.push(orbit[0]);
        g = g.stabiliser(orbit[0]);
        let sum = moved_sum(pair, &vec![1; base.len()], base.clone(), MAX_TERMS, stop)?;
        if sum.is_some() {
            return Ok(sum);
        }
    }
    Ok(None)
}

/// An orbit sum, from ever wider searches.
pub(crate) fn any_orbit_sum(pair: &Pair, stop: &Stop) -> Result<Program, GroupError> {
    let geometry = Geometry::new(pair);
    let mut limit = (2 * pair.degree().pow(2)).max(1024);
    // No orbit is longer than the order of H, so a wider search would see little more.
    let widest = pair
        .h
        .order()
        .to_usize()
        .map_or(MAX_TERMS, |order| order.saturating_mul(64));
    loop {
        if let Some(program) = survey(pair, &geometry, limit, usize::MAX, f64::INFINITY, stop)? {
            return Ok(program);
        }
        limit *= 8;
        if limit > widest.min(MAX_TERMS) {
            let too_long = format!("found no relative invariant with at most {MAX_TERMS} terms");
            return base_orbit_sum(pair, stop)?.ok_or(GroupError::Limit(too_long));
        }
    }
}

#[cfg(test)]
mod tests {
    use galois_groups::PermutationGroup;

    use super::*;
    use crate::Characteristic;
    use crate::witness::is_moved;

    #[test]
    fn the_last_resort_sums_over_a_base() {
        // Only tuples of n - 1 points tell the alternating group from the symmetric one.
        let (g, h) = (
            PermutationGroup::symmetric(6),
            PermutationGroup::alternating(6),
        );
        let (pair, stop) = (Pair::maximal(&g, &h).unwrap(), Stop::never());
        let sum = base_orbit_sum(&pair, &stop).unwrap().unwrap();
        assert_eq!(sum.degree(), 5 + 4 + 3 + 2 + 1);
        for x in g.elements().step_by(13) {
            assert_eq!(
                is_moved(&sum, &x, Characteristic::Two, &stop),
                Ok(!x.is_even())
            );
        }
    }
}
