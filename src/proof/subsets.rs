//! Proves that a family O of k-subsets is stable, by its moments (see `interpolation`).
//!
//! For a k-subset ω of n values let g_ω be the polynomial with those roots. The product of g_ω'(x)
//! over the x outside ω vanishes unless ω' = ω, and is a polynomial of degree n - k in the
//! elementary symmetric functions of ω'. So the moments are the sums over O of the binomial(n, k)
//! monomials of that degree or less in these functions, in any characteristic. A member with
//! several parts, of different exponents or in different orbits, takes products of such monomials.

use galois_fields::Control;
use galois_fields::local::{Bound, Ring};
use galois_groups::PermutationGroup;
use galois_invariants::SeparatingOrbit;

use super::interpolation::{self, Bounds, Moments};
use super::members::{atom_bound, atom_values, frobenius_cycles, member};
use super::monomials::Monomials;
use super::{Costs, Verdict};
use crate::Result;
use crate::roots::{Roots, Values, add_column, add_outer_product, add_vector, element};

/// The tables for one batch of members take about this many words.
const TABLE_WORDS: usize = 1 << 21;

/// The moments may take this many words.
const MAX_WORDS: f64 = 5e7;

/// The atoms of each member that have one exponent and lie in one orbit of G.
struct Part {
    exponent: usize,
    /// That orbit.
    atoms: Vec<usize>,
    size: usize,
}

impl Part {
    /// The largest degree of a monomial.
    fn degree(&self) -> usize {
        self.atoms.len() - self.size
    }
}

/// An orbit of H, as a family of tuples of subsets.
pub(super) struct Subsets<'a> {
    orbit: &'a SeparatingOrbit,
    parts: Vec<Part>,
}

pub(super) fn binomial(n: usize, k: usize) -> f64 {
    (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product()
}

impl<'a> Subsets<'a> {
    pub fn new(orbit: &'a SeparatingOrbit, group: &PermutationGroup) -> Self {
        let mut parts: Vec<Part> = Vec::new();
        for (&atom, &exponent) in member(orbit, 0).iter().zip(&orbit.exponents) {
            if let Some(part) = parts
                .iter_mut()
                .find(|p| p.exponent == exponent && p.atoms.contains(&atom))
            {
                part.size += 1;
                continue;
            }
            let points = group.orbit(orbit.atoms[atom][0]);
            let atoms = (0..orbit.atoms.len())
                .filter(|&a| points.contains(&orbit.atoms[a][0]))
                .collect();
            parts.push(Part {
                exponent,
                atoms,
                size: 1,
            });
        }
        parts.sort_by_key(|part| std::cmp::Reverse(part.size));
        Self { orbit, parts }
    }

    /// The moments are products of a left factor, in the first functions of the first part, and a
    /// right factor in all the rest. This is the number of those first functions.
    fn left_functions(&self) -> usize {
        match &self.parts[..] {
            [only] => only.size.div_ceil(2),
            parts => parts[0].size,
        }
    }

    /// The bound on a moment of each weight, and those on h and D.
    fn bounds_by_weight(&self, roots: &Roots) -> Bounds {
        let value = atom_bound(self.orbit, roots);
        let over_parts = |base: fn(usize) -> f64| {
            Bound::from_bits(
                self.parts
                    .iter()
                    .map(|p| p.degree() as f64 * base(p.size).log2())
                    .sum(),
            )
        };
        let top: usize = self
            .parts
            .iter()
            .map(|part| part.size * part.degree())
            .sum();
        // e_r is at most binomial(k, r) values^r, and each of the n - k factors has k + 1 terms.
        let spread = over_parts(|k| binomial(k, k / 2).round()).sum_of(self.orbit.inside);
        let moments: Vec<Bound> = (0..=top)
            .map(|weight| spread * value.pow(weight as f64))
            .collect();
        let term = |(weight, &moment): (usize, &Bound)| {
            roots.splitting.rounded(moment) * value.pow((top - weight) as f64)
        };
        let h = moments
            .iter()
            .enumerate()
            .map(term)
            .fold(Bound::ONE, Bound::max)
            * over_parts(|k| (k + 1) as f64);
        let d = value.sum_of(2).pow(top as f64);
        Bounds {
            value,
            moments,
            h,
            d,
        }
    }

    pub fn cost(&self, costs: &Costs) -> f64 {
        let count: f64 = self
            .parts
            .iter()
            .map(|p| binomial(p.atoms.len(), p.size))
            .product();
        let (first, left) = (&self.parts[0], self.left_functions());
        let others = count / binomial(first.atoms.len(), first.size);
        let table = |functions: usize| binomial(first.degree() + functions, functions);
        let tables = table(left) + table(first.size - left) * others;
        let roots = interpolation::cheapest_roots(&self.with_cycles(Vec::new()), costs.roots);
        let bound = self.bounds_by_weight(&roots).vanishing(&roots);
        if count * costs.words(bound, 1.0) > MAX_WORDS {
            return f64::INFINITY;
        }
        let order = costs.frobenius_order();
        let terms = (self.orbit.inside as f64 / order).ceil();
        (terms * (2.0 * tables + count / order) + count / order + costs.lifting())
            * costs.product(bound, 1.0)
    }

    fn with_cycles(&self, leaders: Vec<(usize, usize)>) -> SubsetMoments<'_> {
        SubsetMoments {
            subsets: self,
            leaders,
        }
    }

    pub fn prove(&self, roots: &Roots, control: &Control) -> Result<Verdict> {
        let Some(cycles) = frobenius_cycles(self.orbit, self.orbit.inside, &roots.frobenius) else {
            return Ok(Verdict::Refuted { precision: 1 });
        };
        let mut leaders: Vec<_> = cycles.iter().map(|cycle| (cycle.len(), cycle[0])).collect();
        leaders.sort_unstable();
        let reason = "an orbit on subsets has its moments in the base field";
        interpolation::prove(&self.with_cycles(leaders), reason, roots, control)
    }

    /// The monomials on the left, those of the first part on the right, and those of each other part.
    fn monomials(&self) -> (Monomials, Monomials, Vec<Monomials>) {
        let (first, left) = (&self.parts[0], self.left_functions());
        (
            Monomials::new(1..=left, first.degree()),
            Monomials::new(left + 1..=first.size, first.degree()),
            self.parts[1..]
                .iter()
                .map(|part| Monomials::new(1..=part.size, part.degree()))
                .collect(),
        )
    }

    /// The elementary symmetric functions e_0, e_1, ... of one part of a member.
    fn symmetric_functions(
        &self,
        ring: &dyn Ring,
        atoms: &[u64],
        index: usize,
        part: &Part,
    ) -> Vec<u64> {
        let width = ring.width();
        let mut functions = vec![0; (part.size + 1) * width];
        ring.set_integer(&mut functions[..width], 1);
        for (atom, &exponent) in member(self.orbit, index).iter().zip(&self.orbit.exponents) {
            if exponent == part.exponent && part.atoms.contains(atom) {
                let lower = functions[..part.size * width].to_vec();
                add_outer_product(
                    ring,
                    &mut functions[width..],
                    element(atoms, width, *atom),
                    &lower,
                );
            }
        }
        functions
    }
}

struct SubsetMoments<'a> {
    subsets: &'a Subsets<'a>,
    /// The length of each Frobenius cycle on O, with one of its members, by increasing length.
    leaders: Vec<(usize, usize)>,
}

impl Moments for SubsetMoments<'_> {
    fn sets(&self) -> Vec<&[usize]> {
        self.subsets
            .parts
            .iter()
            .map(|part| &part.atoms[..])
            .collect()
    }

    fn derivatives(&self) -> usize {
        self.subsets.orbit.exponents.len()
    }

    fn values(&self, points: &Values) -> Vec<u64> {
        atom_values(self.subsets.orbit, points)
    }

    fn is_on_points(&self) -> bool {
        self.subsets.orbit.atoms.iter().all(|atom| atom.len() == 1)
    }

    fn bounds(&self, roots: &Roots) -> Bounds {
        let (left, right, others) = self.subsets.monomials();
        let sums = |a: &[usize], b: &[usize]| -> Vec<usize> {
            a.iter()
                .flat_map(|x| b.iter().map(move |y| x + y))
                .collect()
        };
        let others = others
            .iter()
            .fold(vec![0], |weights, part| sums(&weights, &part.weights));
        let block = |degree: usize| {
            let right = &right.weights[..right.ends[left.ends.len() - 1 - degree]];
            sums(&sums(right, &others), &left.weights[left.of_degree(degree)])
        };
        let bounds = self.subsets.bounds_by_weight(roots);
        let moments = (0..left.ends.len())
            .flat_map(block)
            .map(|weight| bounds.moments[weight])
            .collect();
        Bounds { moments, ..bounds }
    }

    /// One block for each degree on the left, times all the monomials on the right that fit.
    fn compute(&self, points: &Values, control: &Control) -> Result<Vec<u64>> {
        let (subsets, ring, width) = (self.subsets, points.ring(), points.ring().width());
        let atoms = self.values(points);
        let (left, right, others) = subsets.monomials();
        let repeat: usize = others.iter().map(|part| part.count()).product();
        let (left_words, right_words) = (left.count() * width, right.count() * repeat * width);
        let batch = (TABLE_WORDS / (left_words + right_words)).max(4);
        let step = |degree: usize| {
            let fitting = right.ends[left.ends.len() - 1 - degree] * repeat;
            (fitting, left.of_degree(degree).len())
        };
        let steps: Vec<_> = (0..left.ends.len()).map(step).collect();
        let mut moments = Vec::new();
        for run in self
            .leaders
            .chunk_by(|a, b| a.0 == b.0)
            .flat_map(|run| run.chunks(batch))
        {
            let terms = run.len();
            let (mut lefts, mut rights) =
                (vec![0; terms * left_words], vec![0; terms * right_words]);
            for (term, &(_, index)) in run.iter().enumerate() {
                control.check()?;
                let functions = |part| subsets.symmetric_functions(ring, &atoms, index, part);
                let first = functions(&subsets.parts[0]);
                let mut row = right.evaluate(ring, &first);
                for (monomials, part) in others.iter().zip(&subsets.parts[1..]) {
                    let mut product = vec![0; row.len() * monomials.count()];
                    add_outer_product(
                        ring,
                        &mut product,
                        &row,
                        &monomials.evaluate(ring, &functions(part)),
                    );
                    row = product;
                }
                add_column(ring, &mut lefts, terms, term, &left.evaluate(ring, &first));
                add_column(ring, &mut rights, terms, term, &row);
            }
            let traces = (points.approximation).trace_staircase(
                run[0].0,
                terms,
                (&rights, &lefts),
                &steps,
                control,
            )?;
            moments.resize(traces.len(), 0);
            add_vector(ring, &mut moments, &traces);
        }
        Ok(moments)
    }
}
