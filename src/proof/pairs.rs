//! Proves that a set S of pairs of points is stable, by its moments (see `interpolation`).
//!
//! Let the rows have the distinct values x_i, roots of f, and the columns y_j, roots of g. The
//! moments are Σ_S x_i^a y_j^b for a < deg f and b < deg g, the interpolation is Lagrange's in each
//! variable, and D = f'(x_i) g'(y_j).

use galois_fields::Control;
use galois_fields::local::Bound;
use galois_groups::{Permutation, PermutationGroup};

use super::interpolation::{self, Bounds, Moments};
use super::{Costs, Verdict};
use crate::Result;
use crate::roots::{Roots, Values, add_column, add_vector, element, powers};

/// A subset of `rows` × `columns`, two stable sets of points.
pub(crate) struct Relation {
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// For each point, its partners in the relation.
    partners: Vec<Vec<usize>>,
}

impl Relation {
    pub fn new(rows: &[usize], columns: &[usize], holds: impl Fn(usize, usize) -> bool) -> Self {
        let mut partners = vec![Vec::new(); rows.iter().max().map_or(0, |last| last + 1)];
        for &i in rows {
            partners[i] = columns.iter().copied().filter(|&j| holds(i, j)).collect();
        }
        Self {
            rows: rows.to_vec(),
            columns: columns.to_vec(),
            partners,
        }
    }

    /// An orbit of H on pairs that is no orbit of G. For maximal H, its stabiliser in G is H.
    pub fn separating(group: &PermutationGroup, subgroup: &PermutationGroup) -> Option<Self> {
        let n = group.degree();
        let (coarse, fine) = (group.orbitals(), subgroup.orbitals());
        let mut first_colour = vec![None; n * n];
        let splits = |&pair: &usize| {
            *first_colour[coarse[pair] as usize].get_or_insert(fine[pair]) != fine[pair]
        };
        let pair = (0..n * n).find(splits)?;
        let (rows, columns) = (group.orbit(pair / n), group.orbit(pair % n));
        Some(Self::new(&rows, &columns, |i, j| {
            fine[i * n + j] == fine[pair]
        }))
    }

    pub(super) fn cost(&self, costs: &Costs) -> f64 {
        let (m, n) = (self.rows.len() as f64, self.columns.len() as f64);
        let products = m * n * (1.0 + m / costs.frobenius_order().powi(2)) + costs.lifting();
        let moments = self.moments(&costs.roots.frobenius);
        let roots = interpolation::cheapest_roots(&moments, costs.roots);
        products * costs.product(moments.bounds(&roots).vanishing(&roots), 1.0)
    }

    pub fn prove(&self, roots: &Roots, control: &Control) -> Result<Verdict> {
        if !self.is_preserved_by(&roots.frobenius) {
            return Ok(Verdict::Refuted { precision: 1 });
        }
        let reason = "an orbit on pairs has its moments in the base field";
        interpolation::prove(&self.moments(&roots.frobenius), reason, roots, control)
    }

    fn is_preserved_by(&self, sigma: &Permutation) -> bool {
        let mut related = vec![usize::MAX; sigma.degree()];
        self.rows.iter().all(|&i| {
            self.partners[sigma.image(i)]
                .iter()
                .for_each(|&j| related[j] = i);
            self.partners[i]
                .iter()
                .all(|&j| related[sigma.image(j)] == i)
        })
    }

    fn is_symmetric(&self) -> bool {
        let returns =
            |&i: &usize| (self.partners[i].iter()).all(|&j| self.partners[j].contains(&i));
        self.rows == self.columns && self.rows.iter().all(returns)
    }

    fn moments(&self, sigma: &Permutation) -> PairMoments<'_> {
        let leader = |&i: &usize| {
            let cycle =
                std::iter::successors(Some(sigma.image(i)), |&j| (j != i).then(|| sigma.image(j)));
            cycle.clone().all(|j| j >= i).then(|| (cycle.count(), i))
        };
        let mut leaders: Vec<_> = self.rows.iter().filter_map(leader).collect();
        leaders.sort_unstable();
        let (m, n) = (self.rows.len(), self.columns.len());
        PairMoments {
            relation: self,
            leaders,
            steps: match self.is_symmetric() {
                true => (1..=n).rev().map(|rows| (rows, 1)).collect(),
                false => vec![(m, n)],
            },
        }
    }
}

struct PairMoments<'a> {
    relation: &'a Relation,
    /// The length of each Frobenius cycle on the rows, with one of its rows, by increasing length.
    leaders: Vec<(usize, usize)>,
    /// The staircase of moments that are computed, with a rising along the rows and b falling along
    /// the columns. If S is symmetric so are its moments, and those with a ≤ b are all of them.
    steps: Vec<(usize, usize)>,
}

impl PairMoments<'_> {
    /// The exponents a and b of each moment.
    fn exponents(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let mut end = self.relation.columns.len();
        self.steps.iter().flat_map(move |&(rows, columns)| {
            end -= columns;
            let falling = (end..end + columns).rev();
            (0..rows).flat_map(move |a| falling.clone().map(move |b| (a, b)))
        })
    }
}

impl Moments for PairMoments<'_> {
    fn sets(&self) -> Vec<&[usize]> {
        vec![&self.relation.rows, &self.relation.columns]
    }

    fn derivatives(&self) -> usize {
        2
    }

    fn values(&self, points: &Values) -> Vec<u64> {
        points.points.clone()
    }

    fn is_on_points(&self) -> bool {
        true
    }

    fn bounds(&self, roots: &Roots) -> Bounds {
        let Relation {
            rows,
            columns,
            partners,
        } = self.relation;
        let (m, n) = (rows.len(), columns.len());
        let (x, y) = (
            roots.bound_on(rows.iter().copied()),
            roots.bound_on(columns.iter().copied()),
        );
        let size = Bound::integer(partners.iter().map(Vec::len).sum::<usize>() as u64);
        let monomial = |a: usize, b: usize| x.pow(a as f64) * y.pow(b as f64);
        let moments: Vec<_> = self
            .exponents()
            .map(|(a, b)| monomial(a, b) * size)
            .collect();
        // The coefficient of X^a in f(X)/(X - x_i) is at most binomial(m-1, a) x^(m-1-a).
        let binomials = Bound::from_bits((m + n - 2) as f64);
        let term = |((a, b), &moment): ((usize, usize), &Bound)| {
            roots.splitting.rounded(moment) * monomial(m - 1 - a, n - 1 - b)
        };
        Bounds {
            value: x.max(y),
            h: (self.exponents().zip(&moments))
                .map(term)
                .fold(Bound::ONE, Bound::max)
                * binomials,
            d: monomial(m - 1, n - 1) * binomials,
            moments,
        }
    }

    /// The traces of the terms of one row from each Frobenius cycle.
    fn compute(&self, points: &Values, control: &Control) -> Result<Vec<u64>> {
        let Relation {
            rows,
            columns,
            partners,
        } = self.relation;
        let (ring, width) = (points.ring(), points.ring().width());
        let (m, n) = (rows.len(), columns.len());
        let value = |point: usize| element(&points.points, width, point);
        let mut column_powers: Vec<Option<Vec<u64>>> = vec![None; points.points.len() / width];
        let mut moments = Vec::new();
        for run in self.leaders.chunk_by(|a, b| a.0 == b.0) {
            let terms = run.len();
            let (mut left, mut right) = (vec![0; m * terms * width], vec![0; n * terms * width]);
            for (term, &(_, i)) in run.iter().enumerate() {
                add_column(ring, &mut left, terms, term, &powers(ring, value(i), m));
                for &j in &partners[i] {
                    control.check()?;
                    let column = column_powers[j].get_or_insert_with(|| {
                        let rising = powers(ring, value(j), n);
                        rising.rchunks(width).collect::<Vec<_>>().concat()
                    });
                    add_column(ring, &mut right, terms, term, column);
                }
            }
            let traces = points.approximation.trace_staircase(
                run[0].0,
                terms,
                (&left, &right),
                &self.steps,
                control,
            )?;
            moments.resize(traces.len(), 0);
            add_vector(ring, &mut moments, &traces);
        }
        Ok(moments)
    }
}
