//! Proves that a set S of pairs of points is stable, at a precision independent of any index.
//!
//! Let the rows have the distinct values x_i, roots of f, and the columns y_j, roots of g. If S is
//! stable, the moments M(a,b) = Σ_S x_i^a y_j^b are small integers of the base field. Conversely,
//! let them agree with such integers for a < deg f and b < deg g. Lagrange's formula turns those
//! integers into a polynomial h over the base field with h(x_i, y_j) ≡ D_ij on S and ≡ 0 off S,
//! where D_ij = f'(x_i) g'(y_j). So h(h - D) vanishes, at this precision, on **every** pair. That
//! family of values is closed under conjugation, so each vanishes at all the places above the
//! prime, and is zero once the precision exceeds its own bound. Then S is the set on which h = D,
//! which the Galois group preserves.

use galois_fields::Control;
use galois_fields::local::{Bound, Precision, Ring};
use galois_groups::PermutationGroup;

use super::{Costs, Verdict};
use crate::Result;
use crate::roots::{Roots, Values, element, powers};

/// A subset of `rows` × `columns`, two stable sets of points.
pub(crate) struct Relation {
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// For each point, its partners in the relation, as positions in `columns`.
    partners: Vec<Vec<usize>>,
}

impl Relation {
    pub fn new(rows: &[usize], columns: &[usize], holds: impl Fn(usize, usize) -> bool) -> Self {
        let mut partners = vec![Vec::new(); rows.iter().max().map_or(0, |last| last + 1)];
        for &i in rows {
            partners[i] = (0..columns.len())
                .filter(|&j| holds(i, columns[j]))
                .collect();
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
        let pair = (0..n * n).find(|&pair| {
            *first_colour[coarse[pair] as usize].get_or_insert(fine[pair]) != fine[pair]
        })?;
        let (rows, columns) = (group.orbit(pair / n), group.orbit(pair % n));
        Some(Self::new(&rows, &columns, |i, j| {
            fine[i * n + j] == fine[pair]
        }))
    }

    /// The bounds on the moments, row by row, and the bound on h(h - D).
    fn bounds(&self, roots: &Roots) -> (Vec<Bound>, Bound) {
        let (m, n) = (self.rows.len(), self.columns.len());
        let x = roots.bound_on(self.rows.iter().copied());
        let y = roots.bound_on(self.columns.iter().copied());
        let size = self.partners.iter().map(Vec::len).sum();
        let monomial = |a: usize, b: usize| x.pow(a as f64) * y.pow(b as f64);
        let moments: Vec<_> = (0..m * n)
            .map(|k| monomial(k / n, k % n).sum_of(size))
            .collect();
        // The coefficient of X^a in f(X)/(X - x_i) is at most binomial(m-1, a) x^(m-1-a).
        let binomials = Bound::from_bits((m + n - 2) as f64);
        let term = |(k, &moment): (usize, &Bound)| {
            roots.splitting.rounded(moment) * monomial(m - 1 - k / n, n - 1 - k % n)
        };
        let h = moments
            .iter()
            .enumerate()
            .map(term)
            .fold(Bound::ONE, Bound::max)
            * binomials;
        let d = monomial(m - 1, n - 1) * binomials * roots.splitting.rounded(Bound::ONE);
        (moments, h * (h + d))
    }

    pub(super) fn cost(&self, costs: &Costs) -> f64 {
        let (m, n) = (self.rows.len() as f64, self.columns.len() as f64);
        let products = m * n * (1.0 + m / costs.frobenius_order().powi(2)) + costs.lifting();
        products * costs.product(self.bounds(costs.roots).1, 1.0)
    }

    pub fn prove(&self, roots: &Roots, control: &Control) -> Result<Verdict> {
        let (moments, bound) = self.bounds(roots);
        let values = roots.values(
            Precision::Proof {
                bound,
                conjugates: 1.0,
            },
            control,
        )?;
        if !self.is_preserved_by_frobenius(roots) {
            let precision = values.approximation.precision();
            return Ok(Verdict::Refuted { precision });
        }
        // Roots are distinct modulo the prime, so D is a unit; other values need a look. With
        // rounding errors, D must also outweigh them: its norm is at least 1.
        let rounding = values.ring().has_rounding_errors();
        let plain = roots.tschirnhaus.degree().is_none() && roots.members().len() == roots.len();
        let separate = |points: &[usize]| are_separate(&values, points);
        if (rounding || !plain) && !(separate(&self.rows) && separate(&self.columns)) {
            return Ok(Verdict::Collision);
        }
        let conjugates = if rounding { roots.len() as f64 } else { 1.0 };
        let rational = roots.prove_rational(
            bound,
            conjugates,
            |k| moments[k],
            |values| self.moments(roots, values, control),
            control,
        )?;
        Ok(rational.verdict("an orbit on pairs has its moments in the base field"))
    }

    fn is_preserved_by_frobenius(&self, roots: &Roots) -> bool {
        let sigma = &roots.frobenius;
        let mut related = vec![usize::MAX; roots.len()];
        self.rows.iter().all(|&i| {
            for &j in &self.partners[sigma.image(i)] {
                related[self.columns[j]] = i;
            }
            (self.partners[i].iter()).all(|&j| related[sigma.image(self.columns[j])] == i)
        })
    }

    /// The moments, as traces of the terms of one row from each Frobenius cycle.
    fn moments(&self, roots: &Roots, values: &Values, control: &Control) -> Result<Vec<u64>> {
        let ring = values.ring();
        let width = ring.width();
        let (m, n) = (self.rows.len(), self.columns.len());
        let value = |point: usize| element(&values.points, width, point);

        let mut leaders: Vec<(usize, usize)> = Vec::new();
        for &i in &self.rows {
            let cycle = std::iter::successors(Some(roots.frobenius.image(i)), |&j| {
                (j != i).then(|| roots.frobenius.image(j))
            });
            if cycle.clone().all(|j| j >= i) {
                leaders.push((cycle.count(), i));
            }
        }
        leaders.sort_unstable();

        let mut column_powers: Vec<Option<Vec<u64>>> = vec![None; n];
        let mut moments = vec![0; m * n * width];
        for run in leaders.chunk_by(|a, b| a.0 == b.0) {
            let terms = run.len();
            let (mut left, mut right) = (vec![0; m * terms * width], vec![0; n * terms * width]);
            for (term, &(_, i)) in run.iter().enumerate() {
                add_column(ring, &mut left, terms, term, &powers(ring, value(i), m));
                for &j in &self.partners[i] {
                    control.check()?;
                    let column = column_powers[j]
                        .get_or_insert_with(|| powers(ring, value(self.columns[j]), n));
                    add_column(ring, &mut right, terms, term, column);
                }
            }
            let traces = (values.approximation).trace_products(run[0].0, terms, &left, &right);
            for (moment, trace) in moments
                .chunks_exact_mut(width)
                .zip(traces.chunks_exact(width))
            {
                ring.add_assign(moment, trace);
            }
        }
        Ok(moments)
    }
}

/// Adds a vector to one column of a matrix that is stored row by row.
fn add_column(ring: &dyn Ring, matrix: &mut [u64], columns: usize, column: usize, vector: &[u64]) {
    let width = ring.width();
    for (row, entry) in matrix
        .chunks_exact_mut(columns * width)
        .zip(vector.chunks_exact(width))
    {
        ring.add_assign(&mut row[column * width..][..width], entry);
    }
}

/// Whether f'(x_i)² is non-zero at this precision for each of the points. Valuations add, so that
/// covers every product of two such derivatives.
fn are_separate(values: &Values, points: &[usize]) -> bool {
    let ring = values.ring();
    let width = ring.width();
    let zero = vec![0; width];
    let (mut derivative, mut difference, mut product) = (zero.clone(), zero.clone(), zero.clone());
    points.iter().all(|&i| {
        ring.set_integer(&mut derivative, 1);
        for &j in points.iter().filter(|&&j| j != i) {
            difference.copy_from_slice(element(&values.points, width, i));
            ring.sub_assign(&mut difference, element(&values.points, width, j));
            ring.mul(&mut product, &derivative, &difference);
            std::mem::swap(&mut derivative, &mut product);
        }
        ring.mul(&mut product, &derivative, &derivative);
        ring.differ(&product, &zero)
    })
}
