//! The fixed field of a subgroup.

use galois_fields::Polynomial;
use galois_fields::local::Bound;
use galois_groups::{PermutationGroup, right_transversal};
use galois_invariants::{Program, relative_invariant};
use rand::Rng;

use super::{centre, minimal_polynomial, shifted};
use crate::context::Context;
use crate::roots::{Roots, Values, invariant_bound, values_on_cosets};
use crate::{Error, GaloisGroup, Options, Result};

/// The largest degree of a field that is given by one polynomial.
pub const MAX_FIELD_DEGREE: usize = 2000;

impl GaloisGroup {
    /// A monic irreducible polynomial over the base field that defines the fixed field of
    /// `subgroup`. Its degree is the index, at most [`MAX_FIELD_DEGREE`], and its Galois group is
    /// the action on the cosets.
    ///
    /// ```
    /// use galois_engine::{Field, Options, galois_group};
    ///
    /// let galois = galois_group(&Field::rationals().parse("x^4 + x + 1")?)?;
    /// let even = galois.group().derived_subgroup();
    /// assert_eq!(galois.fixed_field(&even, &Options::new())?.degree(), 2);
    /// # Ok::<(), galois_engine::Error>(())
    /// ```
    pub fn fixed_field(
        &self,
        subgroup: &PermutationGroup,
        options: &Options,
    ) -> Result<Polynomial> {
        let context = &Context::new(self.field(), options);
        if subgroup.degree() != self.group().degree() || !subgroup.is_subgroup_of(self.group()) {
            return Err(Error::Invalid(
                "the permutations do not all lie in the Galois group".into(),
            ));
        }
        let index = self.group().index(subgroup)?;
        if index > MAX_FIELD_DEGREE {
            return Err(Error::Limit(format!(
                "the field has degree {index}, and one polynomial is built up to degree {MAX_FIELD_DEGREE}"
            )));
        }
        match self.distinct_roots(context)? {
            Some((roots, group)) if index > 1 => fixed_field(
                &group,
                subgroup.restrict(&self.distinct_points()),
                roots,
                context,
            ),
            _ => Ok(self.field().variable()),
        }
    }

    /// One polynomial whose root generates the splitting field, up to degree [`MAX_FIELD_DEGREE`].
    pub fn splitting_field(&self, options: &Options) -> Result<Polynomial> {
        self.fixed_field(&PermutationGroup::trivial(self.group().degree()), options)
    }
}

/// Takes a chain of maximal subgroups from the group down to the subgroup. A combination of the
/// relative invariants of its links is fixed by the subgroup, and generically by nothing else.
fn fixed_field(
    group: &PermutationGroup,
    subgroup: PermutationGroup,
    mut roots: Roots,
    context: &Context,
) -> Result<Polynomial> {
    let control = &context.control;
    let cosets = right_transversal(group, &subgroup, &context.stop)?;
    let programs = chain_of_invariants(group, subgroup, context)?;
    let mut rng = control.rng(1);
    loop {
        let range =
            (2 + 4 * u64::from(roots.tschirnhaus.attempt())).min(roots.tschirnhaus.integers);
        // The lowest link often suffices, and gives the smallest coefficients.
        let alone = std::iter::once(vec![1]);
        let combined = (0..3).map(|_| {
            programs
                .iter()
                .map(|_| rng.random_range(1..range))
                .collect()
        });
        for weights in alone.chain(combined.take(3 * (programs.len() - 1))) {
            let terms = || programs.iter().zip(&weights);
            let bounds = terms().map(|(program, &weight)| {
                invariant_bound(program, &roots) * roots.splitting.small_integer_bound(weight)
            });
            let bound = bounds.reduce(|a, b| a + b).unwrap_or(Bound::ONE);
            let conjugates = |values: &Values| {
                let (ring, width) = (values.ring(), values.ring().width());
                let mut sums = vec![0; cosets.len() * width];
                let (mut factor, mut term) = (vec![0; width], vec![0; width]);
                for (program, &weight) in terms() {
                    values.approximation.small_integer(&mut factor, weight);
                    for (i, value) in values_on_cosets(program, values, &cosets, |_| true, control)?
                    {
                        ring.mul(&mut term, &factor, &value);
                        ring.add_assign(&mut sums[i * width..][..width], &term);
                    }
                }
                Ok(sums)
            };
            if let Some(found) =
                minimal_polynomial(&roots, cosets.len(), bound, conjugates, context)?
            {
                return Ok(shifted(&found, &centre(&found)));
            }
        }
        roots.transform(control)?;
    }
}

/// The relative invariants along a maximal chain, from the subgroup upwards.
fn chain_of_invariants(
    group: &PermutationGroup,
    mut subgroup: PermutationGroup,
    context: &Context,
) -> Result<Vec<Program>> {
    let mut programs = Vec::new();
    while subgroup.order() < group.order() {
        // Minimal overgroups are the stabilisers of minimal blocks of cosets.
        let action = group.action_on_cosets(&subgroup)?;
        let systems = action.image().minimal_block_systems();
        let block = systems.iter().flatten().find(|block| block.contains(&0));
        let above = match block.and_then(|block| block.iter().find(|&&coset| coset != 0)) {
            None => group.clone(),
            Some(&coset) => {
                let mover = action.image().element_mapping(&[0], &[coset]);
                let mover = mover.and_then(|image| action.preimage(&image));
                subgroup
                    .closure(&[mover.ok_or_else(|| Error::internal("a coset is out of reach"))?])
            }
        };
        programs.push(
            relative_invariant(&above, &subgroup, context.characteristic, &context.stop)?.program,
        );
        subgroup = above;
    }
    Ok(programs)
}
