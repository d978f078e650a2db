//! One function for each root, permuted by the Galois group as the roots are.

use std::cell::OnceCell;

use super::super::lifting::Lifted;
use super::super::{FunctionSplitting, MOST_WORDS};
use super::mobius::Inversion;
use crate::local::{Pairs, Ring, Splitting};
use crate::series::{SeriesRing, is_zero};
use crate::{Control, FieldError};

/// The longest that a proof may be expected to take, in nanoseconds.
const LONGEST: f64 = 3e9;

/// The same, for a structure that is all but certain.
const LONGEST_CONFIRMED: f64 = 6e10;

/// With fewer roots, a descent is as quick as the search for an [`Inversion`].
const FEWEST_FOR_INVERSION: usize = 12;

/// The roots β of the factors in their lowest form, the functions `1 / (β - c)^P`, or those of an
/// [`Inversion`].
///
/// Let f have a degree n that p divides. The zeros of f' then move with the roots under Möbius
/// maps. For an affine polynomial all n - 2 of them are at infinity; so for any Möbius image of
/// one, `f' = a (x - c)^(n-2)`, and `1 / (β - c)` undoes the map. With `n - 2 = P u`, where P is a
/// power of p and u is prime to p, two coefficients of f' give `c^P`. Raising to the power P
/// changes no linear relation over GF(p).
pub(super) struct Family<'a> {
    pub splitting: &'a FunctionSplitting,
    pub roots: &'a [usize],
    /// The factors that the roots belong to.
    pub factors: Vec<usize>,
    inverted: bool,
    inversion: Option<Inversion>,
    height: OnceCell<f64>,
}

/// The coefficients of `f' = a (X + C)^u` at `X^u`, `X^(u-1)` and 1, where `X = x^P`.
///
/// If a vanishes at the place, C has a pole there. They are then those of the reversed
/// polynomial, which has `1 / C` for C.
struct Derivative {
    reversed: bool,
    power: usize,
    u: usize,
    top: Vec<u64>,
    second: Vec<u64>,
    constant: Vec<u64>,
}

/// `n - 2` as P and u.
fn exponents(degree: usize, p: usize) -> (usize, usize) {
    let (mut power, mut u) = (1, degree - 2);
    while u.is_multiple_of(p) {
        (power, u) = (power * p, u / p);
    }
    (power, u)
}

impl Derivative {
    fn new(ring: &SeriesRing, f: &[Vec<u64>], p: usize) -> Self {
        let ((power, u), prime) = (exponents(f.len() - 1, p), ring.prime());
        let at = |j: usize| prime.scaled(&prime.digit((j * power + 1) as i64), &f[j * power + 1]);
        let reversed = !ring.is_unit(&at(u));
        let [top, second, constant] = if reversed { [0, 1, u] } else { [u, u - 1, 0] }.map(at);
        Self {
            reversed,
            power,
            u,
            top,
            second,
            constant,
        }
    }

    /// The l and m for which `1 / (X + C) = l / (l X + m)`.
    fn fraction(&self, ring: &SeriesRing) -> [Vec<u64>; 2] {
        let mut pair = [self.denominator(ring), self.second.clone()];
        pair.rotate_left(self.reversed.into());
        pair
    }

    /// `u a`, which is `second / C`.
    fn denominator(&self, ring: &SeriesRing) -> Vec<u64> {
        ring.prime()
            .scaled(&ring.prime().digit(self.u as i64), &self.top)
    }

    /// Whether `C^u` is `constant / a`, at this precision.
    fn is_power(&self, ring: &SeriesRing) -> bool {
        let u = ring.prime().digit(self.u as i64);
        let scale = ring.pow(&self.denominator(ring), &(self.u - 1).into());
        ring.pow(&self.second, &self.u.into())
            == ring
                .prime()
                .scaled(&u, &ring.product(&scale, &self.constant))
    }
}

impl<'a> Family<'a> {
    pub fn of_roots(splitting: &'a FunctionSplitting, roots: &'a [usize]) -> Self {
        let mut factors: Vec<usize> = roots
            .iter()
            .map(|&i| splitting.lifter.factor_of[i])
            .collect();
        factors.sort_unstable();
        factors.dedup();
        Self {
            splitting,
            roots,
            factors,
            inverted: false,
            inversion: None,
            height: OnceCell::new(),
        }
    }

    /// The characteristic, or a number above every degree.
    pub fn characteristic(&self) -> usize {
        self.splitting
            .lifter
            .model
            .prime
            .to_usize()
            .unwrap_or(usize::MAX)
    }

    /// The families that may undo a Möbius map, if there is just one factor.
    pub fn undone(&self, control: &Control) -> Result<Vec<Self>, FieldError> {
        let (lifter, p) = (&self.splitting.lifter, self.characteristic());
        let &[factor] = &self.factors[..] else {
            return Ok(Vec::new());
        };
        let n = lifter.place.roots.factor_degrees[factor];
        let digits = lifter.height(factor).degree() * lifter.completion.constant_degree() as f64;
        let search = ((n * lifter.degrees.rank) as f64).powi(2) * (200.0 + digits * digits);
        if n < FEWEST_FOR_INVERSION || n % p > 1 || search > self.budget() {
            return Ok(Vec::new());
        }
        let family = |inversion| Self {
            inversion: Some(inversion),
            ..Self::of_roots(self.splitting, self.roots)
        };
        let inversions = Inversion::candidates(self.splitting, factor, p, control)?;
        Ok(inversions.into_iter().map(family).collect())
    }

    /// The functions `1 / (β - c)^P`, if every factor has a point c, finite and of low height.
    pub fn inverted(self, control: &Control) -> Result<Option<Self>, FieldError> {
        let (splitting, lifter, p) = (
            self.splitting,
            &self.splitting.lifter,
            self.characteristic(),
        );
        for &factor in &self.factors {
            let (coefficients, n) = (
                &lifter.model.factors[factor].coefficients,
                lifter.place.roots.factor_degrees[factor],
            );
            if n < 3
                || !n.is_multiple_of(p)
                || coefficients[n - 1].iter().all(|c| is_zero(&c.words))
            {
                return Ok(None);
            }
            // The identity has degree u H. Once it is exact, C has height at most H / u.
            let exact =
                splitting.terms_beyond(exponents(n, p).1 as f64 * lifter.height(factor).degree());
            for terms in [self.first_terms(), exact] {
                if self.cost(terms) > self.budget() {
                    return Ok(None);
                }
                let (ring, f) = lifter.primitive_in_completion(factor, terms as usize, control)?;
                if !Derivative::new(&ring, &f, p).is_power(&ring) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(Self {
            inverted: true,
            height: OnceCell::new(),
            ..self
        }))
    }

    /// The position in `factors` of the factor of each root.
    pub fn parts(&self) -> impl Iterator<Item = usize> {
        let factor_of = &self.splitting.lifter.factor_of;
        self.roots.iter().map(|&i| {
            self.factors
                .partition_point(|&factor| factor < factor_of[i])
        })
    }

    /// The functions, up to a common unit of the base field; `None` if one has a pole at the place.
    pub fn values(&self, lifted: &Lifted) -> Option<Vec<Vec<u64>>> {
        if let Some(inversion) = &self.inversion {
            return inversion.values(self.splitting, lifted, self.roots);
        }
        let (ring, lifter) = (&lifted.ring, &self.splitting.lifter);
        if !self.inverted && (self.factors.len() == 1 || self.is_monic()) {
            return Some(
                self.roots
                    .iter()
                    .map(|&i| lifted.root(i).to_vec())
                    .collect(),
            );
        }
        // The values are computed at the first root of each cycle, and conjugated.
        let mut all = vec![0; lifted.roots.len()];
        for &factor in &self.factors {
            let f = lifter.primitive(factor, lifted);
            let cycles: Vec<_> = lifter
                .cycles
                .iter()
                .filter(|cycle| cycle.0 == factor)
                .collect();
            let mut values: Vec<_> = cycles
                .iter()
                .map(|(_, cycle)| f.root(ring, lifted.root(cycle.start)))
                .collect();
            if self.inverted {
                let derivative = Derivative::new(ring, &f.coefficients, self.characteristic());
                let [slope, offset] = derivative.fraction(ring);
                for value in &mut values {
                    *value = ring.product(&ring.pow(value, &derivative.power.into()), &slope);
                    ring.add_assign(value, &offset);
                    ring.is_unit(value).then_some(())?;
                }
                values = ring
                    .inverses(&values)
                    .iter()
                    .map(|x| ring.product(x, &slope))
                    .collect();
            }
            for ((_, cycle), value) in cycles.iter().zip(values) {
                let conjugates = &mut all[cycle.start * ring.width()..cycle.end * ring.width()];
                conjugates[..ring.width()].copy_from_slice(&value);
                lifter.completion.conjugate_along(ring, conjugates);
            }
        }
        Some(
            self.roots
                .iter()
                .map(|&i| all[i * ring.width()..][..ring.width()].to_vec())
                .collect(),
        )
    }

    fn is_monic(&self) -> bool {
        self.factors
            .iter()
            .all(|&factor| self.splitting.lifter.is_monic(factor))
    }

    /// A bound on the degree of the [`Family::values`]; infinite unless they are integral.
    pub fn degree(&self) -> f64 {
        if let Some(inversion) = &self.inversion {
            return inversion.degree;
        }
        if self.inverted || (self.factors.len() > 1 && !self.is_monic()) {
            return f64::INFINITY;
        }
        self.factors
            .iter()
            .map(|&factor| self.splitting.bounds[factor].degree())
            .fold(0.0, f64::max)
    }

    /// A bound on the height of each function; infinite where [`Family::degree`] is as good.
    ///
    /// The heights of the roots of a factor add up to its own, and conjugates have equal heights.
    pub fn height(&self, control: &Control) -> Result<f64, FieldError> {
        if let Some(&height) = self.height.get() {
            return Ok(height);
        }
        let (lifter, degrees) = (
            &self.splitting.lifter,
            &self.splitting.lifter.place.roots.factor_degrees,
        );
        let least = self
            .factors
            .iter()
            .map(|&f| lifter.height(f).degree() / degrees[f] as f64)
            .fold(0.0, f64::max);
        if self.inversion.is_some() || self.degree() <= 2.0 * least {
            return Ok(f64::INFINITY);
        }
        let cycles: Vec<_> = lifter
            .cycles
            .iter()
            .filter(|(_, cycle)| self.roots.contains(&cycle.start))
            .collect();
        let items: Vec<Pairs> = cycles
            .iter()
            .map(|(_, cycle)| cycle.clone().map(|i| (i, i)).collect())
            .collect();
        // Each orbit is a union of classes, so a root has at least as many conjugates as its class.
        let classes = self
            .splitting
            .recombine(&items, 0, control)?
            .unwrap_or_else(|| (0..items.len()).collect());
        let mut sizes = vec![0; items.len()];
        classes
            .iter()
            .zip(&items)
            .for_each(|(&class, item)| sizes[class] += item.len());
        let mut height = 0.0;
        for (&(factor, _), class) in cycles.into_iter().zip(classes) {
            let whole = lifter.height(factor).degree();
            let mut own = whole / sizes[class] as f64;
            if self.inverted {
                let (power, u) = exponents(degrees[factor], self.characteristic());
                own = power as f64 * own + whole / u as f64;
            }
            height = own.max(height);
        }
        Ok(*self.height.get_or_init(|| height))
    }

    /// A precision at which functions without structure will most likely show none.
    pub fn first_terms(&self) -> f64 {
        let (lifter, completion) = (&self.splitting.lifter, &self.splitting.completion);
        let digits = lifter.cycles.len() as f64 + 12.0 / completion.residues.prime().bits();
        (digits / completion.place.field.degree() as f64).ceil() + 2.0
    }

    /// A rough time, in nanoseconds, for lifting the roots this far.
    pub fn cost(&self, terms: f64) -> f64 {
        let residues = &self.splitting.completion.residues;
        let digits = terms * residues.degree() as f64;
        if digits > 1e7 || self.splitting.words_of_roots(terms) > MOST_WORDS {
            return f64::INFINITY;
        }
        let lifter = &self.splitting.lifter;
        let products: usize = lifter
            .cycles
            .iter()
            .map(|&(factor, _)| lifter.products(factor))
            .sum();
        2.0 * products as f64 * residues.with_terms(terms as usize).mul_cost()
    }

    /// The time that a proof is worth: it grows as the descent that it saves does.
    pub fn budget(&self) -> f64 {
        (self.roots.len() as f64).powi(6).clamp(1e5, LONGEST)
    }

    /// The time worth spending on a structure that has survived a rise in precision. The proof
    /// will almost surely succeed, and a descent to so small a group is far dearer.
    pub fn confirmed_budget(&self) -> f64 {
        let factor = (self.roots.len() as f64 / 8.0).powi(4).max(1.0);
        (self.budget() * factor).min(LONGEST_CONFIRMED)
    }
}
