//! The search for a cheap relative invariant.
//!
//! Every step returns a polynomial that H fixes by construction and that G does not fix. That
//! holds for any proper subgroup, as the recursion needs; when H is maximal it makes H the
//! stabiliser. The steps follow the place of the chief factor that H supplements: in fewer orbits,
//! in the action on blocks, inside one block, above the socles of the blocks, or in those socles.

mod affine;
mod cells;
mod code;
mod hyperplane;
mod layer;
mod linear;
mod lines;
mod pairs;
mod sign;
mod transfer;
mod translations;

use galois_groups::{GroupError, PermutationGroup, Stop};

use crate::blocks::{self, Orbit, Quotient};
use crate::orbits::{any_orbit_sum, cheaper_orbit_sum, quadratic_orbit_sum};
use crate::pair::Pair;
use crate::program::{Builder, Node};
use crate::witness::is_moved;
use crate::{Characteristic, Invariant, Kind, Program, classical};

/// With more multiplications for each point than this, transfers are worth the search.
const DEAR: usize = 24;

/// A cheap polynomial whose stabiliser in G is exactly its maximal subgroup H.
///
/// The answer depends only on the generators of the groups. Maximality is not checked: without it
/// H still fixes the polynomial and G does not. It is an error if H is no proper subgroup of G.
pub fn relative_invariant(
    g: &PermutationGroup,
    h: &PermutationGroup,
    characteristic: Characteristic,
    stop: &Stop,
) -> Result<Invariant, GroupError> {
    let search = Search {
        characteristic,
        stop,
    };
    search.invariant(&Pair::maximal(g, h)?)
}

#[derive(Clone, Copy)]
struct Search<'a> {
    characteristic: Characteristic,
    stop: &'a Stop,
}

fn named(kind: Kind) -> impl Fn(Program) -> Invariant {
    move |program| Invariant { program, kind }
}

fn cheaper(a: Option<Invariant>, b: Option<Invariant>) -> Option<Invariant> {
    let candidates = a.into_iter().chain(b);
    candidates.min_by(|a, b| a.program.cost().total_cmp(&b.program.cost()))
}

impl Search<'_> {
    fn invariant(self, pair: &Pair) -> Result<Invariant, GroupError> {
        self.stop.check()?;
        let n = pair.degree();
        if let Some(orbit) = blocks::moved_orbit(pair) {
            return classical::intransitive(n, &orbit).map(named(Kind::Intransitive));
        }
        let pairs = pairs::orbits_on_pairs(n, pair.h.generators(), |x, point| x.image(point));
        if let Some(program) = quadratic_orbit_sum(pair, &pairs) {
            let prod_sum = self.prod_sum(pair, &pairs)?;
            let generic = named(Kind::Generic)(program);
            return Ok(prod_sum
                .filter(|p| p.program.cost() <= generic.program.cost())
                .unwrap_or(generic));
        }
        let orbits = blocks::orbits(pair, self.stop)?;
        let sign = match self.sign_product(pair, &orbits, &pairs) {
            // Looking further would take longer than evaluating this.
            Some(sign) if sign.program.degree() <= n.max(10) => return Ok(sign),
            Some(sign) if pair.h.is_alternating() => return Ok(sign),
            other => other,
        };
        let quotient = match blocks::fewer_orbits(pair, &orbits, self.stop)? {
            None => blocks::coarser_points(pair, &orbits, self.stop)?,
            found => found,
        };
        if let Some(quotient) = quotient {
            let lifted = self.lift(n, &quotient)?;
            return Ok(sign
                .filter(|sign| sign.program.cost() <= lifted.program.cost())
                .unwrap_or(lifted));
        }
        let mut best = cheaper(sign, self.by_cells(pair, &orbits)?);
        let primitive = orbits[0].systems[0][0].len() == n;
        if primitive {
            best = cheaper(best, self.by_lines(pair, &pairs)?);
        }
        let is_dear = |best: &Option<Invariant>| {
            best.as_ref()
                .is_none_or(|best| best.program.multiplications() > DEAR * n)
        };
        for orbit in orbits.iter().filter(|_| pair.may_be_quadratic) {
            for system in orbit.systems.iter().filter(|system| system[0].len() < n) {
                if is_dear(&best) {
                    best = cheaper(best, self.transfer(pair, orbit, system)?);
                }
            }
        }
        let Some(best) = best else {
            return any_orbit_sum(pair, self.stop).map(named(Kind::Generic));
        };
        let generic = cheaper_orbit_sum(pair, primitive, &best.program, self.stop)?;
        Ok(generic.map_or(best, named(Kind::Generic)))
    }

    /// The invariant of a quotient at the sums over its atoms, which are algebraically independent.
    fn lift(self, degree: usize, quotient: &Quotient) -> Result<Invariant, GroupError> {
        let inner = self.invariant(&quotient.pair)?;
        let program = Builder::program(degree, |builder| {
            let sums: Vec<_> = quotient
                .atoms
                .iter()
                .map(|a| builder.sum_of_variables(a))
                .collect();
            builder.substitute(&inner.program, |i| sums[i])
        });
        let on_points = quotient.atoms.iter().all(|atom| atom.len() == 1);
        Ok(named(if on_points { inner.kind } else { Kind::E })(program))
    }

    /// The invariants that come from the primitive actions inside minimal blocks.
    fn by_cells(self, pair: &Pair, orbits: &[Orbit]) -> Result<Option<Invariant>, GroupError> {
        let mut all = Vec::new();
        for system in orbits.iter().filter_map(|orbit| orbit.systems.first()) {
            let cells = cells::Cells::new(pair, system);
            let local = cells.local_group(pair.h.generators())?;
            if cells.len() > 1
                && let Some(inner) = Pair::proper(local, cells.components(&pair.movers)?)
            {
                return self.sum_over_cells(pair.degree(), &cells, &inner).map(Some);
            }
            all.push(cells);
        }
        let layers = all
            .into_iter()
            .map(|cells| layer::Layer::new(self, pair, cells));
        let layers = layers.collect::<Result<Vec<_>, _>>()?;
        for layer in &layers {
            if let Some(image) = layer.quotient(pair)? {
                return self.block_quotient(pair, layer, &image);
            }
        }
        self.code(pair, &layers)
    }

    /// `inner` at polynomials that G permutes, if G moves the result. Relations among them can
    /// prevent that; raising them to a power, a Tschirnhaus transformation, tends to break these.
    fn at_dependent(
        self,
        pair: &Pair,
        builder: &mut Builder,
        inner: &Program,
        nodes: &[Node],
    ) -> Result<Option<Program>, GroupError> {
        for exponent in [1, 2, 3, 5, 7] {
            let powers: Vec<_> = nodes
                .iter()
                .map(|&node| builder.power(node, exponent))
                .collect();
            let value = builder.substitute(inner, |i| powers[i]);
            let program = builder.finish(value);
            if self.is_moved(pair, &program)? {
                return Ok(Some(program));
            }
        }
        Ok(None)
    }

    /// True only if G moves the polynomial.
    fn is_moved(self, pair: &Pair, program: &Program) -> Result<bool, GroupError> {
        for x in &pair.movers {
            if is_moved(program, x, self.characteristic, self.stop)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
