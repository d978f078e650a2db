//! The orbits of the Galois group on roots and pairs of roots, by linear algebra over GF(p).
//!
//! For a root β of f, the coefficients of `f(x) / (x - β)` are integral and no higher than those
//! of f (as in Belabas, van Hoeij, Klüners and Steel, 2009), and they form a basis of the
//! polynomials in β. Let u and w be random combinations of them. The sum of `u(β_i) w(β_j)` over a
//! stable set of pairs is a bounded integer of the base field, which is a linear condition on the
//! set's indicator. Items that no solution separates lie in the same stable sets. Conversely, a
//! function on the pairs that meets the condition exactly, for all u and w, is invariant.

use std::sync::Arc;

use rand::RngCore;
use rustc_hash::FxHashMap;

use super::FunctionSplitting;
use super::approximation::SeriesApproximation;
use crate::local::{Bound, Pairs, Ring};
use crate::series::{Echelon, Prime, is_zero};
use crate::{Control, FieldError};

/// The stream of randomness, to which the effort is added.
const STREAM: u64 = 0x7365_7269_6573;

/// How often the precision may double for solutions that are not those of a partition.
const DOUBLINGS: u32 = 4;

/// What is known of the stable sets: they are unions of classes, and lie in a space of solutions.
struct Solutions {
    /// The class of each item.
    class_of: Vec<usize>,
    classes: usize,
    /// A basis of vectors indexed by class; `None` for all vectors.
    basis: Option<Vec<Vec<u64>>>,
}

impl Solutions {
    fn dimension(&self) -> usize {
        self.basis.as_ref().map_or(self.classes, Vec::len)
    }

    /// Keeps the solutions for which the same combination of `syndromes` vanishes.
    fn restrict(
        &mut self,
        prime: &Prime,
        syndromes: Vec<Vec<u64>>,
        length: usize,
        control: &Control,
    ) -> Result<(), FieldError> {
        let combine = |coefficients: &[u64], vectors: &[Vec<u64>]| {
            let mut sum = vec![0; vectors[0].len()];
            for (i, vector) in vectors.iter().enumerate() {
                prime.add_multiple(&mut sum, &prime.get(coefficients, i), vector);
            }
            control.check().map(|()| sum)
        };
        let syndromes = match &self.basis {
            Some(basis) => basis
                .iter()
                .map(|v| combine(v, &syndromes))
                .collect::<Result<_, _>>()?,
            None => syndromes,
        };
        if syndromes.iter().all(|syndrome| is_zero(syndrome)) {
            return Ok(());
        }
        let relations = Echelon::relations(prime, &syndromes, length, control)?.into_iter();
        let basis: Vec<_> = match &self.basis {
            Some(basis) => relations
                .map(|(_, r)| combine(&r, basis))
                .collect::<Result<_, _>>()?,
            None => relations.map(|(_, relation)| relation).collect(),
        };
        self.join_equal_columns(prime, &basis);
        Ok(())
    }

    fn join_equal_columns(&mut self, prime: &Prime, basis: &[Vec<u64>]) {
        let (mut numbers, mut firsts) = (FxHashMap::default(), Vec::new());
        let joined: Vec<usize> = (0..self.classes)
            .map(|class| {
                let column = prime.pack(basis.iter().map(|vector| prime.get(vector, class)));
                *numbers.entry(column).or_insert_with(|| {
                    firsts.push(class);
                    firsts.len() - 1
                })
            })
            .collect();
        self.class_of
            .iter_mut()
            .for_each(|class| *class = joined[*class]);
        self.classes = firsts.len();
        let shorten = |vector: &Vec<u64>| prime.pack(firsts.iter().map(|&i| prime.get(vector, i)));
        self.basis = (basis.len() < self.classes).then(|| basis.iter().map(shorten).collect());
    }
}

/// The quotients `f(x) / (x - β)` at one precision, for the first root of each cycle in use.
struct Quotients<'a> {
    splitting: &'a FunctionSplitting,
    approximation: Arc<SeriesApproximation>,
    /// For each cycle, the coefficients; none if no item meets the cycle.
    coefficients: Vec<Vec<Vec<u64>>>,
}

impl<'a> Quotients<'a> {
    fn new(
        splitting: &'a FunctionSplitting,
        used: &[bool],
        terms: f64,
        control: &Control,
    ) -> Result<Self, FieldError> {
        let (lifter, approximation) = (&splitting.lifter, splitting.with_terms(terms, control)?);
        let (lifted, ring) = (&approximation.lifted, &approximation.lifted.ring);
        let mut coefficients = Vec::new();
        for cycles in lifter.cycles.chunk_by(|a, b| a.0 == b.0) {
            let mut primitive = None;
            for (factor, cycle) in cycles {
                let mut quotient: Vec<Vec<u64>> = Vec::new();
                if used[*factor] {
                    let f = primitive.get_or_insert_with(|| lifter.primitive(*factor, lifted));
                    let root = f.root(ring, lifted.root(cycle.start));
                    for c in f.coefficients[1..].iter().rev() {
                        control.check()?;
                        let mut next = quotient
                            .last()
                            .map_or_else(|| ring.zero(), |b| ring.product(b, &root));
                        ring.add_assign(&mut next, c);
                        quotient.push(next);
                    }
                }
                coefficients.push(quotient);
            }
        }
        Ok(Self {
            splitting,
            approximation,
            coefficients,
        })
    }

    /// The values at all roots of a combination with random coefficients of this degree in t.
    fn random_values(&self, degree: u64, rng: &mut impl RngCore) -> Vec<u64> {
        let (lifter, ring) = (&self.splitting.lifter, &self.approximation.lifted.ring);
        let (prime, width, t) = (ring.prime(), ring.width(), self.approximation.parameter());
        let (mut values, mut shifted) = (vec![0; lifter.factor_of.len() * width], ring.zero());
        for round in 0..=degree {
            let random = |&n: &usize| (0..n).map(|_| prime.random(rng)).collect::<Vec<_>>();
            let multipliers: Vec<_> = lifter
                .place
                .roots
                .factor_degrees
                .iter()
                .map(random)
                .collect();
            for ((factor, cycle), quotient) in lifter.cycles.iter().zip(&self.coefficients) {
                let value = &mut values[cycle.start * width..][..width];
                if round > 0 {
                    ring.mul(&mut shifted, value, &t);
                    value.copy_from_slice(&shifted);
                }
                (multipliers[*factor].iter().zip(quotient))
                    .for_each(|(c, b)| prime.add_multiple(value, c, b));
            }
        }
        values
    }

    /// Fills in the values at the other roots of each cycle.
    fn spread(&self, mut values: Vec<u64>) -> Vec<u64> {
        let (lifter, ring) = (&self.splitting.lifter, &self.approximation.lifted.ring);
        for (_, cycle) in &lifter.cycles {
            lifter.completion.conjugate_along(
                ring,
                &mut values[cycle.start * ring.width()..cycle.end * ring.width()],
            );
        }
        values
    }

    /// For each class, the sum of `u_i w_j` over its pairs, or of `u_i` if there is no w.
    ///
    /// `partners` lists, for each cycle, the items and second roots paired with its first root.
    fn sums(
        &self,
        (u, w): (&[u64], Option<&[u64]>),
        partners: &[Vec<(usize, usize)>],
        solutions: &Solutions,
        control: &Control,
    ) -> Result<Vec<Vec<u64>>, FieldError> {
        let (ring, base) = (&self.approximation.lifted.ring, &self.approximation.base);
        let (width, mut sums) = (ring.width(), vec![base.zero(); solutions.classes]);
        for ((_, cycle), partners) in self.splitting.lifter.cycles.iter().zip(partners) {
            control.check()?;
            let u = &u[cycle.start * width..][..width];
            let Some(w) = w else {
                for &(item, _) in partners {
                    let trace = self
                        .splitting
                        .completion
                        .trace(cycle.len())
                        .map
                        .image(ring, u);
                    base.add_assign(&mut sums[solutions.class_of[item]], &trace);
                }
                continue;
            };
            let mut partners: Vec<_> = partners
                .iter()
                .map(|&(item, j)| (solutions.class_of[item], j))
                .collect();
            partners.sort_unstable();
            let groups: Vec<_> = partners.chunk_by(|a, b| a.0 == b.0).collect();
            let mut inner = vec![0; groups.len() * width];
            for (sum, group) in inner.chunks_exact_mut(width).zip(&groups) {
                group
                    .iter()
                    .for_each(|&(_, j)| ring.add_assign(sum, &w[j * width..][..width]));
            }
            let traces = self.approximation.base_traces(cycle.len(), 1, &inner, u);
            for (trace, group) in traces.chunks_exact(base.width()).zip(&groups) {
                base.add_assign(&mut sums[group[0].0], trace);
            }
        }
        Ok(sums)
    }
}

/// See [`crate::local::Splitting::recombine`].
pub(super) fn classes(
    splitting: &FunctionSplitting,
    items: &[Pairs],
    effort: u32,
    control: &Control,
) -> Result<Vec<usize>, FieldError> {
    let (lifter, completion) = (&splitting.lifter, &splitting.completion);
    let mut solutions = Solutions {
        class_of: (0..items.len()).collect(),
        classes: items.len(),
        basis: None,
    };
    if items.len() <= 1 {
        return Ok(solutions.class_of);
    }
    let (mut used, mut partners) = (
        vec![false; lifter.model.factors.len()],
        vec![Vec::new(); lifter.cycles.len()],
    );
    for (item, pairs) in items.iter().enumerate() {
        for &(i, j) in pairs {
            if let Ok(cycle) = lifter
                .cycles
                .binary_search_by_key(&i, |(_, cycle)| cycle.start)
            {
                (used[lifter.factor_of[i]], used[lifter.factor_of[j]]) = (true, true);
                partners[cycle].push((item, j));
            }
        }
    }
    let paired = items.iter().flatten().any(|(i, j)| i != j);
    let prime = completion.residues.prime();
    // Each random coefficient has at least 16 values.
    let spread = (4.0 / prime.bits()).ceil() as u64 - 1;
    let heights = (0..used.len())
        .filter(|&factor| used[factor])
        .map(|factor| lifter.height(factor));
    let bound = (heights.fold(Bound::ONE, Bound::max) * Bound::from_degree(spread, 1))
        .pow(if paired { 2.0 } else { 1.0 });
    let (digits, margin) = (
        completion.constant_degree(),
        (20.0 / prime.bits()).ceil() as usize,
    );
    let free = lifter.degrees.monomials(lifter.degrees.limit(bound));
    let mut surplus = ((items.len().min(400) / 2 + margin).div_ceil(digits) as f64).max(free / 2.0)
        * 2f64.powi(effort.min(40) as i32);
    let confirmations = 1 + 2 * effort.min(8);
    let mut rng = control.rng(STREAM + u64::from(effort));
    for doubling in 0..=DOUBLINGS {
        splitting.check_basis(bound)?;
        let quotients = Quotients::new(
            splitting,
            &used,
            (free + surplus) / completion.degree() as f64 + 1.0,
            control,
        )?;
        let syndrome = quotients.approximation.integers.syndrome(
            bound,
            solutions.dimension() + margin,
            control,
        )?;
        let mut quiet = 0;
        loop {
            let u = quotients.random_values(spread, &mut rng);
            let w = paired.then(|| quotients.spread(quotients.random_values(spread, &mut rng)));
            let sums = quotients.sums((&u, w.as_deref()), &partners, &solutions, control)?;
            let before = solutions.dimension();
            solutions.restrict(
                prime,
                sums.iter().map(|sum| (syndrome.map)(sum)).collect(),
                syndrome.length,
                control,
            )?;
            let gain = before - solutions.dimension();
            quiet = if gain == 0 { quiet + 1 } else { 0 };
            if solutions.classes == 1 || (solutions.basis.is_none() && quiet == confirmations) {
                return Ok(solutions.class_of);
            }
            let slow = doubling < DOUBLINGS && 8 * gain < before.min(syndrome.length);
            if solutions.basis.is_some() && (slow || quiet == confirmations) {
                break;
            }
        }
        surplus *= 2.0;
    }
    Ok(solutions.class_of)
}
