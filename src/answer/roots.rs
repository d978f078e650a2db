//! The roots, in the order in which the group acts on them.

use galois_fields::local::Precision;
use galois_fields::{Control, Element};

use super::GaloisGroup;
use crate::roots::element;
use crate::{Error, Result};

/// A root, as an approximation in the splitting ring.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Root {
    /// An element of the base field that makes the root integral; often 1.
    pub scale: Element,
    /// The root times `scale`. The root of a linear factor is exact.
    pub value: String,
}

/// Where the roots were computed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SplittingRing {
    /// The prime of the base field.
    pub prime: String,
    /// The ring that holds the roots, and what its symbols mean.
    pub ring: String,
}

impl GaloisGroup {
    /// The roots, one for each point of the group, to at least `bits` bits of information.
    ///
    /// If the group was found without them, this finds them now; see [`Self::splitting_ring`].
    ///
    /// ```
    /// use galois_engine::{Field, galois_group};
    ///
    /// let galois = galois_group(&Field::rationals().parse("(x - 3) * (x^2 + 1)")?)?;
    /// let roots = galois.roots(20)?;
    /// assert_eq!(roots.len(), 3);
    /// assert_eq!(roots[0].value, "3");
    /// # Ok::<(), galois_engine::Error>(())
    /// ```
    pub fn roots(&self, bits: u32) -> Result<Vec<Root>> {
        if !self.on_roots {
            let message =
                "this answer gives the group only up to conjugacy; use the descent for roots";
            return Err(Error::Unsupported(message.into()));
        }
        let control = &Control::default();
        let mut distinct = Vec::new();
        if let Some(field) = &self.splitting_field {
            let roots = field.roots(control)?;
            let values = roots.values(Precision::Separate { bits }, control)?;
            for (factor, &degree) in field.degrees().iter().enumerate() {
                for point in distinct.len()..distinct.len() + degree {
                    let value = element(&values.points, values.ring().width(), point);
                    distinct.push(Root {
                        scale: roots.splitting.scale(factor),
                        value: values.approximation.format(value),
                    });
                }
            }
        }
        let mut distinct = distinct.into_iter();
        let mut all = Vec::new();
        for factor in &self.factors {
            let f = &factor.polynomial;
            let copy: Vec<Root> = match f.degree() {
                1 => vec![Root {
                    scale: f.field().one(),
                    value: (-f.coefficient(0)).divide(&f.coefficient(1))?.to_string(),
                }],
                degree => distinct.by_ref().take(degree).collect(),
            };
            all.extend(copy.iter().cycle().take(factor.points().len()).cloned());
        }
        Ok(all)
    }

    /// The prime and the ring of the roots; `None` while nothing has needed the roots.
    pub fn splitting_ring(&self) -> Option<SplittingRing> {
        let splitting = self.splitting_field.as_ref()?.splitting_in_use()?;
        Some(SplittingRing {
            prime: splitting.prime(),
            ring: splitting.ring_name(),
        })
    }
}
