//! Orbits on pairs over Q, through the stem field of one root.
//!
//! If Frobenius has small order, there are nearly `n^2` items. But a stable set of pairs is known
//! from the partners `T` of one root `a`, and those are at most `n` unknowns. With `f` the minimal
//! polynomial of `a`, and `w` any integer polynomial, Lagrange's formula gives
//! `f'(a) * (sum of w over T) = h(a)` for a small integer polynomial `h`. A first knapsack finds
//! `T` and `h` together. The same `h` serves at every conjugate of `a`, where a second, easy
//! knapsack finds the partners. Both only ever discard vectors that are no solutions, so whatever
//! they join belongs together.

use std::sync::Arc;

use rand::RngCore;
use rug::Integer;
use rug::integer::Order;

use super::NumberSplitting;
use super::approximation::NumberApproximation;
use super::cleared::length_bits;
use crate::flint::lll;
use crate::lattice::moments::{self, Group, Layout, group_sums, root_bound};
use crate::lattice::{Column, Fed, Knapsack, Transform, solve};
use crate::local::{Bound, Pairs, Precision, Splitting};
use crate::{Control, FieldError};

/// The first of the random streams used here.
const STREAM: u64 = 0x7374_656d << 32;

/// Compares the work of the two routes, as fitted to measurements: the fifth power of the number
/// of items, against the cube of the degree times the bits of `h`.
pub(super) fn is_quicker(splitting: &NumberSplitting, items: &[Pairs]) -> bool {
    if items.len() < 64 {
        return false;
    }
    let layout = Layout::new(splitting.frobenius(), items);
    let degree = layout.first.iter().map(Vec::len).sum::<usize>() as f64;
    let height = degree * root_bound(splitting, &layout.first).bits().max(1.0) + 40.0;
    let unknowns = items.len() as f64;
    unknowns > 2.0 * degree
        && (unknowns > 190.0 || unknowns.powi(5) > 5000.0 * degree.powi(3) * height)
}

/// A union of items that a stem field could not split, and its polynomial `h`.
struct Suborbit {
    items: Vec<usize>,
    polynomial: Vec<Integer>,
}

/// One orbit of first roots.
struct Stem<'a> {
    splitting: &'a NumberSplitting,
    layout: &'a Layout,
    /// The minimal polynomial `f`.
    minimal: Vec<Integer>,
    control: &'a Control,
}

/// The roots at one precision, and the values of `w` at them.
struct Level {
    roots: Arc<NumberApproximation>,
    values: Vec<u64>,
}

/// A random linear form over `Z/p^N`, on a vector of elements.
fn project(roots: &NumberApproximation, elements: &[u64], rng: &mut impl RngCore) -> Vec<Integer> {
    let (ring, shape) = (&roots.ring, roots.ring.shape());
    let mut random = |_| {
        let words: Vec<u64> = (0..shape.limbs).map(|_| rng.next_u64()).collect();
        Integer::from_digits(&words, Order::Lsf)
    };
    let form: Vec<Integer> = (0..shape.field.degree).map(&mut random).collect();
    let apply = |element| {
        let terms = form
            .iter()
            .enumerate()
            .map(|(k, c)| ring.coordinate(element, k) * c);
        terms.sum::<Integer>() % ring.modulus()
    };
    elements.chunks_exact(ring.width()).map(apply).collect()
}

impl Stem<'_> {
    fn level(&self, w: &Transform, bits: f64) -> Result<Level, FieldError> {
        let roots =
            (self.splitting).lift(Precision::Separate { bits: bits as u32 }, self.control)?;
        let values = w.values(&*roots, &self.layout.second, self.control)?;
        Ok(Level { roots, values })
    }

    /// At the root `a` that leads this cycle: `-f'(a)` times the sum of `w` over each group, and
    /// then the powers of `a` below the degree.
    fn terms(&self, level: &Level, cycle: usize) -> Result<Vec<u64>, FieldError> {
        let ring = &level.roots.ring;
        let (width, degree) = (ring.width(), self.minimal.len() - 1);
        let a = &level.roots.roots[self.layout.first[cycle][0] * width..][..width];
        let mut powers = vec![0; degree * width];
        ring.set_integer(&mut powers[..width], 1);
        for k in 1..degree {
            self.control.check()?;
            let (low, high) = powers.split_at_mut(k * width);
            ring.mul(&mut high[..width], &low[(k - 1) * width..], a);
        }
        let limbs = ring.shape().limbs;
        let mut scalars = vec![0; degree * limbs];
        for (k, scalar) in (1..).zip(scalars.chunks_exact_mut(limbs)) {
            ring.set_scalar(scalar, &Integer::from(&self.minimal[k] * -(k as i64)));
        }
        let mut derivative = vec![0; width];
        ring.combine(&mut derivative, &scalars, &powers);
        let sums = group_sums(&*level.roots, &level.values, &self.layout.groups[cycle]);
        let mut terms = vec![0; sums.len()];
        for (term, sum) in terms.chunks_exact_mut(width).zip(sums.chunks_exact(width)) {
            ring.mul(term, sum, &derivative);
        }
        terms.extend(powers);
        Ok(terms)
    }

    /// The suborbits at the leader of this cycle. For every stable set, `h` is the sum of the
    /// polynomials of its suborbits. `None` if `w` does not tell them apart.
    fn suborbits(
        &self,
        cycle: usize,
        w: &Transform,
        rng: &mut impl RngCore,
    ) -> Result<Option<Vec<Suborbit>>, FieldError> {
        let (groups, degree) = (&self.layout.groups[cycle], self.minimal.len() - 1);
        // `h` has a term `sum * f(x) / (x - a)` for each root, and each coefficient of that
        // quotient is at most the length of `f`.
        let partners = groups.iter().map(|group| group.roots.len()).sum();
        let sum = w
            .bound(root_bound(self.splitting, &self.layout.second))
            .sum_of(partners);
        let quotient = Bound::from_bits(length_bits(&self.minimal));
        let height = (sum * quotient * Bound::integer(degree as u64).pow(1.5))
            .bits()
            .ceil();
        let Some(mut knapsack) = Knapsack::new(groups.len(), degree, height as u32) else {
            return Ok(None);
        };
        // Every dimension must grow past the height, with room for the slope of a reduced basis.
        let rank = (degree + groups.len()) as f64;
        let volume = degree as f64 * height + rank * (6.0 + rank / 25.0);
        let length = self.layout.first[cycle].len();
        let level = self.level(w, volume / length as f64 + height + 64.0)?;
        let terms = self.terms(&level, cycle)?;
        for _ in 0..length + 2 {
            let column = Column {
                residues: project(&level.roots, &terms, rng),
                modulus: level.roots.ring.modulus().clone(),
                noise: Integer::new(),
            };
            match knapsack.feed(&column, self.control)? {
                Fed::Exhausted => continue,
                Fed::Satisfied => return Ok(read_suborbits(&knapsack, groups)),
                Fed::Stalled => break,
            }
        }
        Ok(None)
    }

    /// Classes of the groups at the leader of this cycle, followed by those of the suborbits.
    fn transport(
        &self,
        cycle: usize,
        suborbits: &[Suborbit],
        level: &Level,
        rng: &mut impl RngCore,
    ) -> Result<Option<Vec<usize>>, FieldError> {
        let groups = self.layout.groups[cycle].len();
        let terms = self.terms(level, cycle)?;
        solve(groups + suborbits.len(), 0, self.control, |_| {
            let mut residues = project(&level.roots, &terms, rng);
            let powers = residues.split_off(groups);
            residues.extend(suborbits.iter().map(|suborbit| {
                let terms = suborbit.polynomial.iter().zip(&powers);
                terms.map(|(c, power)| c * power).sum::<Integer>()
            }));
            Ok(vec![Column {
                residues,
                modulus: level.roots.ring.modulus().clone(),
                noise: Integer::new(),
            }])
        })
    }

    /// Sets of items that belong together, among those at these cycles.
    fn join(&self, cycles: &[usize], effort: u32) -> Result<Vec<Vec<usize>>, FieldError> {
        let layout = self.layout;
        let mut rng = self.control.rng(STREAM + u64::from(effort));
        let Some(&base) = cycles.iter().max_by_key(|&&k| layout.first[k].len()) else {
            return Ok(Vec::new());
        };
        // A low degree keeps `h` small, but may leave short relations among the values of `w`.
        let full: usize = layout.second.iter().map(Vec::len).sum();
        let degrees = std::iter::successors(Some(6), |&d| (d < full).then(|| full.min(4 * d)));
        for degree in degrees {
            let w = Transform::new(degree, effort, &mut rng);
            let Some(suborbits) = self.suborbits(base, &w, &mut rng)? else {
                continue;
            };
            let level = self.level(&w, 8.0 * layout.groups[base].len() as f64 + 128.0)?;
            let mut sets: Vec<Vec<usize>> = suborbits.iter().map(|s| s.items.clone()).collect();
            for &cycle in cycles.iter().filter(|&&cycle| cycle != base) {
                let Some(classes) = self.transport(cycle, &suborbits, &level, &mut rng)? else {
                    continue;
                };
                let items = layout.groups[cycle].iter().map(|group| group.item);
                let items = items.chain(suborbits.iter().map(|suborbit| suborbit.items[0]));
                sets.extend(collect_classes(&classes, items));
            }
            return Ok(sets);
        }
        Ok(Vec::new())
    }
}

/// The members of each class.
fn collect_classes(classes: &[usize], members: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
    let mut sets = vec![Vec::new(); classes.iter().max().map_or(0, |last| last + 1)];
    (classes.iter().zip(members)).for_each(|(&class, member)| sets[class].push(member));
    sets
}

/// If the choices determine the coefficients throughout the lattice, the linear map that does it.
fn read_suborbits(knapsack: &Knapsack, groups: &[Group]) -> Option<Vec<Suborbit>> {
    let members = collect_classes(&knapsack.classes(), 0..groups.len());
    let (choices, coefficients): (Vec<_>, Vec<_>) = knapsack.basis().into_iter().unzip();
    let on_classes = |row: &Vec<Integer>| members.iter().map(|set| row[set[0]].clone()).collect();
    let (inverse, denominator) = lll::invert(&choices.iter().map(on_classes).collect::<Vec<_>>())?;
    let suborbit = |(set, row): (&Vec<usize>, &Vec<Integer>)| {
        let coefficient = |k: usize| {
            let sum: Integer = row.iter().zip(&coefficients).map(|(c, h)| c * &h[k]).sum();
            sum.is_divisible(&denominator)
                .then(|| sum.div_exact(&denominator))
        };
        Some(Suborbit {
            items: set.iter().map(|&group| groups[group].item).collect(),
            polynomial: (0..coefficients[0].len())
                .map(coefficient)
                .collect::<Option<_>>()?,
        })
    };
    members.iter().zip(&inverse).map(suborbit).collect()
}

/// The polynomials of these sets of cycles, if they are proven to have integer coefficients.
///
/// Their product is congruent to the integer polynomial of all first roots. Both are smaller than
/// half the modulus, so they are equal.
fn polynomials(
    splitting: &NumberSplitting,
    layout: &Layout,
    orbits: &[Vec<usize>],
    control: &Control,
) -> Result<Option<Vec<Vec<Integer>>>, FieldError> {
    let degree = layout.first.iter().map(Vec::len).sum::<usize>();
    let bound = (root_bound(splitting, &layout.first) + Bound::ONE).pow(degree as f64);
    let roots = splitting.lift(Precision::Recognition(bound.sum_of(4)), control)?;
    let (ring, width) = (&roots.ring, roots.ring.width());
    let mut polynomials = Vec::new();
    for orbit in orbits {
        let mut linear = vec![0; 2 * width];
        ring.set_integer(&mut linear[width..], 1);
        let mut product = linear[width..].to_vec();
        for &root in orbit.iter().flat_map(|&cycle| &layout.first[cycle]) {
            linear[..width].fill(0);
            ring.sub_assign(&mut linear[..width], &roots.roots[root * width..][..width]);
            product = ring.mul_polynomials(&product, &linear, control)?;
        }
        let coefficients = product.chunks_exact(width).map(|c| ring.coordinate(c, 0));
        polynomials.push(coefficients.collect::<Vec<_>>());
    }
    let length: f64 = polynomials.iter().map(|f| length_bits(f)).sum();
    Ok((length <= bound.bits() + 1.0).then_some(polynomials))
}

/// Numbers the items so that every stable union is a union of classes.
pub(super) fn recombine(
    splitting: &NumberSplitting,
    items: &[Pairs],
    effort: u32,
    control: &Control,
) -> Result<Vec<usize>, FieldError> {
    let layout = Layout::new(splitting.frobenius(), items);
    let diagonal = |cycle: &Vec<usize>| cycle.iter().map(|&root| (root, root)).collect();
    let cycles: Vec<Pairs> = layout.first.iter().map(diagonal).collect();
    // Each item points to the first of its class.
    let mut first: Vec<usize> = (0..items.len()).collect();
    // A class lies within an orbit; if its polynomial is rational, it is the orbit.
    if let Some(classes) = moments::recombine(splitting, &cycles, effort, control)?
        && let orbits = collect_classes(&classes, 0..cycles.len())
        && let Some(polynomials) = polynomials(splitting, &layout, &orbits, control)?
    {
        for (orbit, minimal) in orbits.iter().zip(polynomials) {
            let stem = Stem {
                splitting,
                layout: &layout,
                minimal,
                control,
            };
            for set in stem.join(orbit, effort)? {
                for &item in &set {
                    let (a, b) = (first[item], first[set[0]]);
                    (first.iter_mut().filter(|x| **x == a.max(b))).for_each(|x| *x = a.min(b));
                }
            }
        }
    }
    let leaders: Vec<usize> = (0..items.len())
        .filter(|&item| first[item] == item)
        .collect();
    Ok(first
        .iter()
        .map(|x| leaders.partition_point(|leader| leader < x))
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finite::{Modulus, ResidueRoots, Residues};
    use crate::lattice::cases::{RATIONAL, class_sizes, factors, items};
    use crate::number_field::cleared::Cleared;

    #[test]
    fn stem_fields_alone_find_the_orbits_on_pairs() {
        let control = Control::default();
        for (case, prime) in RATIONAL.iter().flat_map(|case| [(case, 97), (case, 103)]) {
            let factors = factors("Q", case.0);
            let reduce = |f| {
                Cleared::new(f)
                    .reduce(&Modulus::new(prime), 0)
                    .unwrap()
                    .to_vec()
            };
            let residues: Vec<_> = factors
                .iter()
                .map(reduce)
                .map(Residues::from_words)
                .collect();
            let residues = ResidueRoots::new(&prime.into(), &residues, &control)
                .unwrap()
                .unwrap();
            let splitting =
                NumberSplitting::from_residues(&factors, 0, &residues, &control).unwrap();
            let items = items(&splitting);
            let classes = recombine(&splitting, &items, 0, &control).unwrap();
            assert_eq!(
                class_sizes(&items, &classes),
                case.1,
                "{:?} at {prime}",
                case.0
            );
        }
    }
}
