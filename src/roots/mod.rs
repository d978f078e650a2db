//! The points on which a group of the descent acts, and their values in the splitting ring.

mod evaluate;
mod tschirnhaus;
mod vectors;

use std::sync::Arc;

use galois_fields::Control;
use galois_fields::local::{Approximation, Bound, Precision, Ring, Splitting};
use galois_groups::Permutation;

pub(crate) use evaluate::{Evaluator, invariant_bound, values_on_cosets};
pub(crate) use tschirnhaus::Tschirnhaus;
pub(crate) use vectors::{
    add_column, add_outer_product, add_vector, element, lagrange_numerators, polynomial_with_roots,
    powers,
};

use crate::{Error, Result};

/// A set on which the Galois group acts: some of the roots, or blocks of them.
///
/// A root's value is itself, and a block's is the sum of the transformed values of its points. The
/// descent reads these values through one more Tschirnhaus transformation.
#[derive(Clone)]
pub(crate) struct Roots {
    pub splitting: Arc<dyn Splitting>,
    /// The roots of each point in turn, by their indices in the splitting.
    members: Vec<usize>,
    /// From the roots up: a transformation, and how many consecutive images are summed. The sums
    /// are distinct.
    layers: Vec<(Tschirnhaus, usize)>,
    /// The known element of the Galois group, on the points.
    pub frobenius: Permutation,
    /// The transformation to try first. Collisions tend to recur from step to step.
    pub tschirnhaus: Tschirnhaus,
}

/// The values of the points at one precision.
pub(crate) struct Values {
    pub approximation: Arc<dyn Approximation>,
    pub points: Vec<u64>,
}

impl Values {
    pub fn ring(&self) -> &dyn Ring {
        self.approximation.ring()
    }
}

/// The result of testing values for membership in the base field, at a precision that proves it.
pub(crate) struct Rationality {
    pub holds: bool,
    pub precision: u64,
}

impl Roots {
    /// These roots, which must form a stable set.
    pub fn new(splitting: Arc<dyn Splitting>, members: Vec<usize>) -> Result<Self> {
        let frobenius = induced(splitting.frobenius(), &members, 1)?;
        Ok(Self {
            splitting,
            members,
            layers: Vec::new(),
            frobenius,
            tschirnhaus: Tschirnhaus::identity(),
        })
    }

    /// The blocks, all of one size, of a partition that the Galois group preserves.
    pub fn on_blocks(&self, blocks: &[Vec<usize>], control: &Control) -> Result<Self> {
        let members = blocks
            .iter()
            .flatten()
            .flat_map(|&point| self.roots_of(point));
        let mut roots = self.simplest();
        roots.members = members.copied().collect();
        roots.frobenius = induced(
            self.splitting.frobenius(),
            &roots.members,
            self.members.len() / blocks.len(),
        )?;
        let mut search = self.simplest();
        loop {
            roots
                .layers
                .push((search.tschirnhaus.clone(), blocks[0].len()));
            let values = roots.values(
                search.separating_precision(blocks.len().pow(2) as f64),
                control,
            )?;
            let value = |point: usize| element(&values.points, values.ring().width(), point);
            if (0..blocks.len()).all(|i| (0..i).all(|j| values.ring().differ(value(i), value(j)))) {
                return Ok(roots);
            }
            roots.layers.pop();
            search.transform(control)?;
        }
    }

    /// The same points, with the old point τ(i) now numbered i.
    ///
    /// If the Galois group lay in τ⁻¹Hτ, it now lies in H.
    pub fn relabel(&self, tau: &Permutation) -> Self {
        let members = tau.images().flat_map(|point| self.roots_of(point));
        Self {
            splitting: self.splitting.clone(),
            members: members.copied().collect(),
            layers: self.layers.clone(),
            frobenius: self.frobenius.conjugate_by(&tau.inverse()),
            tschirnhaus: self.tschirnhaus.clone(),
        }
    }

    pub fn len(&self) -> usize {
        self.frobenius.degree()
    }

    pub fn roots_of(&self, point: usize) -> &[usize] {
        let size = self.members.len() / self.len();
        &self.members[point * size..][..size]
    }

    /// All the roots, point by point.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// Moves on to the next Tschirnhaus transformation, after a collision of values.
    pub fn transform(&mut self, control: &Control) -> Result<()> {
        self.tschirnhaus = self.tschirnhaus.next(&*self.splitting, control)?;
        Ok(())
    }

    /// The same points, without the last transformation. Their values are still distinct.
    pub fn simplest(&self) -> Self {
        Self {
            tschirnhaus: self.tschirnhaus.restart(),
            ..self.clone()
        }
    }

    /// Bounds the value of this point and its conjugates.
    pub fn point_bound(&self, point: usize) -> Bound {
        let root = self.splitting.root_bound(self.roots_of(point)[0]);
        let sum = |bound, (map, terms): &(Tschirnhaus, usize)| {
            map.bound(bound, &*self.splitting).sum_of(*terms)
        };
        self.tschirnhaus
            .bound(self.layers.iter().fold(root, sum), &*self.splitting)
    }

    /// Bounds the values of all these points.
    pub fn bound_on(&self, points: impl IntoIterator<Item = usize>) -> Bound {
        (points.into_iter()).fold(Bound::ONE, |bound, point| {
            bound.max(self.point_bound(point))
        })
    }

    /// A precision at which `pairs` pairs of unequal values all differ, but for a small chance. It
    /// grows with each transformation, in case a collision came from the precision.
    pub fn separating_precision(&self, pairs: f64) -> Precision {
        // Close complex roots can need far more, so the growth is geometric in the end.
        let attempt = self.tschirnhaus.attempt();
        Precision::Separate {
            bits: 20 + pairs.log2() as u32 + 4 * attempt + (1 << attempt.min(22)) / 4,
        }
    }

    pub fn values(&self, precision: Precision, control: &Control) -> Result<Values> {
        let approximation = self.splitting.approximate(precision, control)?;
        let ring = approximation.ring();
        let width = ring.width();
        let mut points = Vec::with_capacity(self.members.len() * width);
        for &root in &self.members {
            points.extend_from_slice(element(approximation.roots(), width, root));
        }
        for (map, terms) in &self.layers {
            map.apply(&*approximation, &mut points, control)?;
            let mut sums = vec![0; points.len() / terms];
            for (position, image) in points.chunks_exact(width).enumerate() {
                ring.add_assign(&mut sums[position / terms * width..][..width], image);
            }
            points = sums;
        }
        self.tschirnhaus
            .apply(&*approximation, &mut points, control)?;
        Ok(Values {
            approximation,
            points,
        })
    }

    /// Decides whether the values that `compute` returns lie in the base field, within the bounds
    /// `bound_of(i)`, at the precision of a proof for `bound` and `conjugates`.
    pub fn prove_rational(
        &self,
        bound: Bound,
        mut conjugates: f64,
        bound_of: impl Fn(usize) -> Bound,
        mut compute: impl FnMut(&Values) -> Result<Vec<u64>>,
        control: &Control,
    ) -> Result<Rationality> {
        loop {
            let needed = Precision::Proof { bound, conjugates };
            let values = self.values(needed, control)?;
            let computed = compute(&values)?;
            let approximation = &values.approximation;
            let each = || computed.chunks_exact(values.ring().width());
            let holds = (each().enumerate())
                .all(|(i, value)| approximation.may_be_rational(value, bound_of(i)));
            if !holds || each().all(|value| approximation.is_sharp(value)) {
                return Ok(Rationality {
                    holds,
                    precision: approximation.precision(),
                });
            }
            // Rounding errors grew past the guard digits.
            conjugates *= 2.0;
        }
    }
}

/// The permutation that `on_roots` induces on consecutive runs of `size` members.
fn induced(on_roots: &[usize], members: &[usize], size: usize) -> Result<Permutation> {
    let mut point_of = vec![usize::MAX; on_roots.len()];
    for (position, &root) in members.iter().enumerate() {
        point_of[root] = position / size;
    }
    let images = members
        .iter()
        .step_by(size)
        .map(|&root| point_of[on_roots[root]]);
    Permutation::from_images(images.collect())
        .map_err(|_| Error::internal("Frobenius does not permute the points"))
}
