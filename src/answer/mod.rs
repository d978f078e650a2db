//! The answer: a Galois group on the roots, with how it was found.

mod named;
mod parts;
mod roots;

use std::fmt;

use galois_fields::{Field, Polynomial};
use galois_groups::{Permutation, PermutationGroup, TransitiveLabel, cycle_type_counts};
use rug::{Integer, Rational};

use named::Named;
pub use parts::{FactorGroup, GeometricGroup};
pub use roots::{Root, SplittingRing};

use crate::context::Context;
use crate::descent::Transitive;
use crate::splitting_field::SplittingField;
use crate::{Options, Outcome, Result, Step};

/// The Galois group of a polynomial, as a permutation group on its roots.
///
/// There is one point for each root, counted with multiplicity and numbered from 0, factor by
/// factor.
///
/// ```
/// use galois_engine::{Field, galois_group};
///
/// let galois = galois_group(&Field::rationals().parse("x^4 - 2")?)?;
/// assert_eq!(galois.label().unwrap().to_string(), "4T3");
/// assert_eq!(galois.name(), Some("D4"));
/// assert!(galois.group().is_solvable());
/// # Ok::<(), galois_engine::Error>(())
/// ```
pub struct GaloisGroup {
    named: Named,
    factors: Vec<FactorGroup>,
    geometric: Option<GeometricGroup>,
    steps: Vec<Step>,
    field: Field,
    on_roots: bool,
    pub(crate) splitting_field: Option<SplittingField>,
}

impl GaloisGroup {
    /// `groups` are those of the non-linear factors; `joined` and `geometric` act on one copy of
    /// the roots of each of these.
    pub(crate) fn assemble(
        factors: Vec<(Polynomial, usize)>,
        groups: Vec<Transitive>,
        joined: PermutationGroup,
        geometric: Option<PermutationGroup>,
        field: Option<SplittingField>,
        context: &mut Context,
    ) -> Result<Self> {
        let stop = &context.stop;
        let mut groups = groups.into_iter();
        let mut parts = Vec::with_capacity(factors.len());
        let mut start = 0;
        for (polynomial, multiplicity) in factors {
            let found = (polynomial.degree() > 1).then(|| groups.next()).flatten();
            let found = found.unwrap_or_else(|| PermutationGroup::trivial(1).into());
            let part = FactorGroup {
                polynomial,
                multiplicity,
                start,
                named: Named::new(found.group, found.label, stop)?,
            };
            start = part.points().end;
            parts.push(part);
        }
        let named = match &parts[..] {
            [only] if only.multiplicity == 1 => only.named.clone(),
            _ => Named::new(on_all_roots(&joined, &parts)?, None, stop)?,
        };
        let geometric = geometric.map(|group| -> Result<_> {
            let index = Integer::from(joined.order() / group.order());
            let label = named.label.filter(|_| index == 1);
            let named = Named::new(on_all_roots(&group, &parts)?, label, stop)?;
            Ok(GeometricGroup { named, index })
        });
        Ok(Self {
            geometric: geometric.transpose()?,
            named,
            factors: parts,
            steps: std::mem::take(&mut context.steps),
            field: context.field.clone(),
            on_roots: true,
            splitting_field: field,
        })
    }

    /// Cuts the tie between the points of each factor and its roots.
    pub(crate) fn up_to_conjugacy(mut self) -> Self {
        self.on_roots = false;
        self.splitting_field = None;
        self
    }

    /// The group on the roots.
    pub fn group(&self) -> &PermutationGroup {
        &self.named.group
    }

    /// The base field.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// Whether the group acts on the [`Self::roots`] as they are numbered. If not, the method gave
    /// it only up to conjugacy.
    pub fn is_on_roots(&self) -> bool {
        self.on_roots
    }

    /// The label nTk, if the group is transitive and of degree at most 31.
    pub fn label(&self) -> Option<TransitiveLabel> {
        self.named.label
    }

    /// A familiar name such as `S5`, `D4` or `PSL(2,7)`, where one is evident.
    pub fn name(&self) -> Option<&str> {
        self.named.name()
    }

    /// Whether every step is proven. If not, the group is right unless one of the
    /// [`Self::open_steps`] is false.
    pub fn is_proven(&self) -> bool {
        self.open_steps().next().is_none()
    }

    /// The steps that were taken without proof.
    pub fn open_steps(&self) -> impl Iterator<Item = &Step> {
        self.steps
            .iter()
            .filter(|step| step.outcome == Outcome::Assumed)
    }

    /// The whole descent, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The distinct irreducible factors, in the order of their points.
    pub fn factors(&self) -> &[FactorGroup] {
        &self.factors
    }

    /// The cycle types in the group, each with its share of the elements. By Chebotarev's theorem
    /// that is the density of the primes with this factorisation pattern.
    ///
    /// ```
    /// use galois_engine::{Field, Options, Rational, galois_group};
    ///
    /// let galois = galois_group(&Field::rationals().parse("x^3 - 2")?)?;
    /// let types = galois.cycle_types(&Options::new())?;
    /// assert!(types.contains(&(vec![2, 1], Rational::from((1, 2)))));
    /// # Ok::<(), galois_engine::Error>(())
    /// ```
    pub fn cycle_types(&self, options: &Options) -> Result<Vec<(Vec<u32>, Rational)>> {
        let counts = cycle_type_counts(self.group(), &options.start().1)?.into_iter();
        Ok(counts
            .map(|(cycles, count)| (cycles, Rational::from((count, self.group().order()))))
            .collect())
    }

    /// The geometric group, if [`Options::geometric`](crate::Options::geometric) asked for it.
    pub fn geometric(&self) -> Option<&GeometricGroup> {
        self.geometric.as_ref()
    }
}

/// Extends the action to linear factors and to repeated roots (Sutherland 2015, 4.1.6).
fn on_all_roots(group: &PermutationGroup, factors: &[FactorGroup]) -> Result<PermutationGroup> {
    let degree = factors.last().map_or(0, |last| last.points().end);
    if degree == group.degree() {
        return Ok(group.clone());
    }
    let extend = |generator: &Permutation| {
        let mut images: Vec<usize> = (0..degree).collect();
        let mut first = 0;
        for factor in factors
            .iter()
            .filter(|factor| factor.polynomial.degree() > 1)
        {
            let n = factor.polynomial.degree();
            for copy in factor.points().step_by(n) {
                (0..n).for_each(|i| images[copy + i] = copy + generator.image(first + i) - first);
            }
            first += n;
        }
        Permutation::from_images(images)
    };
    let generators: Result<_, _> = group.generators().iter().map(extend).collect();
    Ok(PermutationGroup::with_known_order(
        degree,
        generators?,
        group.order().clone(),
    )?)
}

impl fmt::Debug for GaloisGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GaloisGroup")
            .field("group", self.group())
            .field("label", &self.label())
            .field("proven", &self.is_proven())
            .finish_non_exhaustive()
    }
}
