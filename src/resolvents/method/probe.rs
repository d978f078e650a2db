//! Tests on a transitive group that a resolvent can carry out, and what a group predicts for them.

use galois_groups::{Stop, transitive_label};

use super::no_candidate;
use crate::Result;
use crate::resolvents::ResolventKind;
use crate::resolvents::actions::Action;

/// The degree up to which the group of a factor is always decided.
const DECIDED_DEGREE: usize = 8;
/// The degree up to which a factor's own 2-set resolvent is practical.
const NESTED_DEGREE: usize = 12;
/// The degree up to which a factor's twist is practical.
const TWISTED_DEGREE: usize = 120;

/// What the roots of a resolvent stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Sets(usize),
    Sequences,
    Halves,
}

impl Shape {
    /// Those that have a resolvent of practical size in this degree.
    pub fn all(n: usize) -> impl Iterator<Item = Self> {
        let sets = (2..=n / 2).map(Self::Sets);
        let all = sets.chain([Self::Sequences, Self::Halves]);
        all.filter(move |shape| n > 2 && shape.kind().degree(n).is_ok())
    }

    /// Products, because a mere shift separates them.
    pub fn kind(self) -> ResolventKind {
        match self {
            Self::Sets(r) => ResolventKind::Products(r),
            Self::Sequences => ResolventKind::Sequences,
            Self::Halves => ResolventKind::Halves,
        }
    }

    pub fn act(self, action: &Action) -> Action {
        match self {
            Self::Sets(r) => action.on_sets(r),
            Self::Sequences => action.on_sequences(),
            Self::Halves => action.on_halves(),
        }
    }

    /// The number of products in Newton's identities, times the size of a coefficient.
    pub fn cost(self, n: usize) -> usize {
        let kind = self.kind();
        kind.degree(n).map_or(0, |d| d.pow(3) * kind.weight(n))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Sets(2) => "2-set",
            Self::Sets(3) => "3-set",
            Self::Sets(4) => "4-set",
            Self::Sets(_) => "5-set",
            Self::Sequences => "2-sequence",
            Self::Halves => "halves",
        }
    }
}

/// A question about an irreducible polynomial, which is the input or a factor of a resolvent. The
/// answer is a list of numbers, and depends only on the class of the input's group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Probe {
    /// The degrees of the factors of its quadratic resolvent.
    Parity,
    /// The degrees of the factors of its twist, which is reducible exactly if the polynomial is
    /// reducible over K(√Δ), for the discriminant Δ of the input (Mattman and McKay 1997).
    Twist,
    /// The same for its quadratic resolvent: whether its discriminant times Δ is a square.
    TwistedParity,
    /// The number k of its group nTk (Valibouze 1995).
    Group,
    /// The degrees of the factors of a resolvent.
    Partition(Shape),
    /// The answers, sorted, for the factors of one degree of a resolvent.
    Factors(Shape, usize, Box<Probe>),
}

/// Sorts answers and joins them, each ended by a 0.
pub(super) fn multiset(answers: impl Iterator<Item = Result<Vec<usize>>>) -> Result<Vec<usize>> {
    let mut answers = answers.collect::<Result<Vec<_>>>()?;
    answers.iter_mut().for_each(|answer| answer.push(0));
    answers.sort_unstable();
    Ok(answers.concat())
}

impl Probe {
    /// The tests that make sense for a polynomial with this group.
    pub fn menu(action: &Action) -> Vec<Self> {
        let n = action.degree;
        let mut menu = vec![Self::Parity];
        for shape in Shape::all(n) {
            menu.push(Self::Partition(shape));
            let mut orbits = shape.act(action).orbits();
            orbits.dedup_by_key(|orbit| orbit.degree);
            for orbit in orbits {
                let on_factors = |probe| Self::Factors(shape, orbit.degree, Box::new(probe));
                menu.extend(Self::for_factor(&orbit, n).into_iter().map(on_factors));
            }
        }
        menu
    }

    /// Groups are asked for only in degrees below `n`, so that the recursion ends.
    fn for_factor(orbit: &Action, n: usize) -> Vec<Self> {
        let (d, pairs) = (orbit.degree, Shape::Sets(2));
        let is_small = |d: &usize| (3..n.min(DECIDED_DEGREE + 1)).contains(d);
        let mut probes = Vec::new();
        probes.extend((d.is_multiple_of(2) && d <= TWISTED_DEGREE).then_some(Self::Twist));
        if (3..=NESTED_DEGREE).contains(&d) {
            probes.extend([Self::Parity, Self::TwistedParity]);
        }
        if is_small(&d) {
            probes.push(Self::Group);
        } else if (4..=NESTED_DEGREE).contains(&d) {
            probes.push(Self::Partition(pairs));
            let mut degrees = pairs.act(orbit).partition();
            degrees.dedup();
            let group = |degree| Self::Factors(pairs, degree, Box::new(Self::Group));
            probes.extend(degrees.into_iter().filter(is_small).map(group));
        }
        probes
    }

    /// An estimate of the work in degree `n`, given the resolvents that are factored already.
    pub fn cost(&self, n: usize, is_known: &dyn Fn(Shape) -> bool) -> usize {
        let resolvent = |shape: &Shape| if is_known(*shape) { 0 } else { shape.cost(n) };
        // Factors of resolvents, and twists still more, have longer coefficients than the input.
        match self {
            Self::Parity | Self::TwistedParity => n.pow(4) / 4,
            Self::Twist => 4 * (2 * n).pow(3),
            Self::Group => n.pow(5),
            Self::Partition(shape) => resolvent(shape),
            Self::Factors(shape, degree, probe) => {
                resolvent(shape) + shape.kind().weight(n) * probe.cost(*degree, &|_| false)
            }
        }
    }

    /// The answer if the group acts thus on the roots, and by `sign` on the square roots of Δ.
    pub fn predict(&self, action: &Action, sign: &Action, stop: &Stop) -> Result<Vec<usize>> {
        stop.check()?;
        Ok(match self {
            Self::Parity => action.sign().partition(),
            Self::Twist => action.product(sign).partition(),
            Self::TwistedParity => action.sign().product(sign).partition(),
            Self::Group => {
                let label = transitive_label(&action.image()?, stop)?;
                vec![label.ok_or_else(no_candidate)?.number]
            }
            Self::Partition(shape) => shape.act(action).partition(),
            Self::Factors(shape, degree, probe) => {
                let orbits = shape.act(action).orbits();
                let orbits = orbits.iter().filter(|orbit| orbit.degree == *degree);
                multiset(orbits.map(|orbit| probe.predict(orbit, sign, stop)))?
            }
        })
    }

    pub fn shape(&self) -> Option<Shape> {
        match self {
            Self::Partition(shape) | Self::Factors(shape, ..) => Some(*shape),
            _ => None,
        }
    }

    /// Why a candidate that predicts another answer is not the group.
    pub fn reason(&self) -> &'static str {
        match self {
            Self::Factors(_, _, probe) => match **probe {
                Self::Parity | Self::TwistedParity => "the discriminants of the factors disagree",
                Self::Twist => "the factors over K(sqrt(disc)) disagree",
                Self::Group => "the groups of the factors disagree",
                _ => "the 2-set resolvents of the factors disagree",
            },
            Self::Partition(_) => "the degrees of the factors disagree",
            _ => "the discriminant disagrees",
        }
    }
}
