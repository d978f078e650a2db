//! Chief series. No quotient group is ever represented: each factor is given by elements of the
//! group itself, with a module action or with coordinates in a simple group.

mod abelian;
pub(crate) mod generate;
mod power;
mod projection;
mod traced;
mod words;

pub(crate) use abelian::{Module, Tower, multiply_by_powers};
pub(crate) use power::SimplePower;
pub(crate) use words::{Substitution, Word, WordChain};

use crate::chain::Chain;
use crate::random::ProductReplacement;
use crate::{GroupError, Permutation, PermutationGroup, Stop};
use rug::Integer;

/// A chief factor N/K.
pub(crate) enum Factor {
    Abelian(Module),
    Power(Box<SimplePower>),
}

impl Factor {
    /// Elements that generate N together with K.
    pub(crate) fn generators(&self) -> &[Permutation] {
        match self {
            Self::Abelian(module) => &module.basis,
            Self::Power(power) => &power.generators,
        }
    }

    pub(crate) fn order(&self) -> Integer {
        match self {
            Self::Abelian(module) => {
                Integer::u_pow_u(module.field().prime(), module.basis.len() as u32).into()
            }
            Self::Power(power) => power.order(),
        }
    }

    pub(crate) fn as_power(&self) -> Option<&SimplePower> {
        match self {
            Self::Abelian(_) => None,
            Self::Power(power) => Some(power),
        }
    }
}

/// Generators of the normal subgroup that the lowest factors of a series make up.
pub(crate) fn generators_of(factors: &[Factor]) -> impl Iterator<Item = &Permutation> {
    // The generators of a non-abelian factor generate everything below it too.
    let start = factors
        .iter()
        .rposition(|factor| factor.as_power().is_some())
        .unwrap_or(0);
    factors[start..].iter().rev().flat_map(Factor::generators)
}

/// The chief factors of `group` inside a normal subgroup, from the bottom up.
pub(crate) fn chief_factors(
    group: &PermutationGroup,
    normal: &PermutationGroup,
    stop: &Stop,
) -> Result<Vec<Factor>, GroupError> {
    // Going down, cut a factor T^k from the top of each solvable residual, until the rest is solvable.
    let (mut rest, mut cuts) = (normal.clone(), Vec::new());
    let mut tower = Tower::new(group, stop);
    while !tower.climb_solvable(rest.generators())? {
        tower = Tower::new(group, stop);
        let perfect = solvable_residual(&rest, stop)?;
        let (power, kernel) = SimplePower::new(group, &perfect, stop)?;
        cuts.push((power, perfect, std::mem::replace(&mut rest, kernel)));
    }
    // Going up, fill in the solvable sections between them.
    let mut factors: Vec<_> = tower
        .split_layers()?
        .into_iter()
        .map(Factor::Abelian)
        .collect();
    for (power, perfect, above) in cuts.into_iter().rev() {
        factors.push(Factor::Power(Box::new(power)));
        if perfect.order() < above.order() {
            tower.jump_to(&perfect)?;
            tower.climb_solvable(above.generators())?;
            factors.extend(tower.split_layers()?.into_iter().map(Factor::Abelian));
        }
    }
    Ok(factors)
}

/// A longest chain of normal subgroups, from the group itself down to the trivial one.
///
/// ```
/// use galois_groups::{PermutationGroup, Stop, chief_series};
/// let series = chief_series(&PermutationGroup::symmetric(4), &Stop::never())?;
/// assert!(series.iter().map(|term| term.order()).eq(&[24, 12, 4, 1]));
/// # Ok::<(), galois_groups::GroupError>(())
/// ```
pub fn chief_series(
    group: &PermutationGroup,
    stop: &Stop,
) -> Result<Vec<PermutationGroup>, GroupError> {
    let degree = group.degree();
    let mut series = vec![PermutationGroup::trivial(degree)];
    if degree >= 5 && group.contains_alternating() {
        series.push(PermutationGroup::alternating(degree));
        series.extend(group.is_symmetric().then(|| group.clone()));
    } else {
        for factor in chief_factors(group, group, stop)? {
            let below = &series[series.len() - 1];
            let elements = [factor.generators(), below.generators()].concat();
            series.push(generate::of_known_order(
                degree,
                elements,
                factor.order() * below.order(),
                stop,
            )?);
        }
    }
    series.reverse();
    Ok(series)
}

/// The last term of the derived series.
fn solvable_residual(
    group: &PermutationGroup,
    stop: &Stop,
) -> Result<PermutationGroup, GroupError> {
    let mut term = group.clone();
    while !shows_itself_perfect(&term) {
        stop.check()?;
        let derived = term.derived_subgroup();
        if derived.order() == term.order() {
            break;
        }
        term = derived;
    }
    Ok(term)
}

/// Whether random commutators fill the group. That saves verifying a chain of the derived subgroup.
fn shows_itself_perfect(group: &PermutationGroup) -> bool {
    let mut source = ProductReplacement::new(group.degree(), group.generators());
    let mut walk = group.identity();
    let commutators = || {
        let g = source.next().clone();
        walk *= &g.commutator(source.next());
        walk = walk.conjugate_by(&g);
        walk.clone()
    };
    group.is_even() && Chain::empty(group.degree(), &[]).grow(group.order(), 8, commutators)
}
