//! The parts of an answer: the group of each factor, and the geometric group.

use std::ops::Range;

use galois_fields::Polynomial;
use galois_groups::{PermutationGroup, TransitiveLabel};
use rug::Integer;

use super::Named;

/// An irreducible factor, its roots among the points, and its own Galois group.
///
/// ```
/// use galois_engine::{Field, galois_group};
///
/// let galois = galois_group(&Field::rationals().parse("(x^2 + 3)^2 * (x^3 - 2)")?)?;
/// let cubic = galois.factors().iter().find(|f| f.polynomial().degree() == 3).unwrap();
/// assert_eq!(cubic.points().len(), 3);
/// assert_eq!(cubic.name(), Some("S3"));
/// assert_eq!(*galois.group().order(), 6);
/// # Ok::<(), galois_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FactorGroup {
    pub(super) polynomial: Polynomial,
    pub(super) multiplicity: usize,
    pub(super) start: usize,
    pub(super) named: Named,
}

impl FactorGroup {
    /// The factor, up to a constant.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// Its exponent in the factorisation.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// The points that are its roots. A repeated factor lists all its roots once for each copy, in
    /// the same order.
    pub fn points(&self) -> Range<usize> {
        self.start..self.start + self.multiplicity * self.polynomial.degree()
    }

    /// The transitive group on one copy of its roots, numbered from 0.
    pub fn group(&self) -> &PermutationGroup {
        &self.named.group
    }

    /// The label nTk of that group, up to degree 31.
    pub fn label(&self) -> Option<TransitiveLabel> {
        self.named.label
    }

    /// A familiar name for that group, where one is evident.
    pub fn name(&self) -> Option<&str> {
        self.named.name()
    }
}

/// The Galois group over the algebraic closure of the constants: the monodromy group.
///
/// ```
/// use galois_engine::{FunctionField, Options, galois_group_with};
///
/// let f = FunctionField::over_prime(7)?.parse("x^8 + t + 1")?;
/// let galois = galois_group_with(&f, &Options::new().geometric(true))?;
/// let geometric = galois.geometric().unwrap();
/// assert_eq!(geometric.label().unwrap().to_string(), "8T1");
/// assert_eq!(*geometric.constant_field_degree(), 2);
/// # Ok::<(), galois_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GeometricGroup {
    pub(super) named: Named,
    pub(super) index: Integer,
}

impl GeometricGroup {
    /// A normal subgroup of the Galois group, on the same roots.
    pub fn group(&self) -> &PermutationGroup {
        &self.named.group
    }

    /// The label nTk, if the group is transitive and of degree at most 31.
    pub fn label(&self) -> Option<TransitiveLabel> {
        self.named.label
    }

    /// A familiar name, where one is evident.
    pub fn name(&self) -> Option<&str> {
        self.named.name()
    }

    /// The degree of the constants of the splitting field over those of the base field, which is
    /// the index of this group in the Galois group.
    pub fn constant_field_degree(&self) -> &Integer {
        &self.index
    }
}
