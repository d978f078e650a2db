//! The names nRj of Awtrey, Cesarski and Jakes for the groups of reducible polynomials.

use std::fmt;

use galois_groups::PermutationGroup;

use crate::{FactorGroup, GaloisGroup};

/// The name nRj of the Galois group of a reducible polynomial of degree 4 to 7.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ReducibleLabel {
    /// The degree n of the factors that count.
    pub degree: usize,
    /// The place j in the list for that degree, from 1.
    pub number: usize,
    /// The abstract group, such as `D4 x C2`. Dn has order 2n, and En is elementary abelian.
    pub structure: &'static str,
}

impl fmt::Display for ReducibleLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}R{}", self.degree, self.number)
    }
}

/// An abstract group: its name, its order, its number of involutions, and the order of its derived
/// subgroup. These tell apart the subdirect products of each degree.
type Structure = (&'static str, u32, usize, u32);

/// The numbering of the paper's Table 1, for the degrees from 4 on.
const NUMBERING: [&[Structure]; 4] = [
    &[("E4", 4, 3, 1)],
    &[("S3", 6, 3, 3), ("C6", 6, 1, 1), ("D6", 12, 7, 3)],
    &[
        ("C4 x C2", 8, 3, 1),
        ("D4", 8, 5, 2),
        ("E8", 8, 7, 1),
        ("D4 x C2", 16, 11, 2),
        ("S4", 24, 9, 12),
        ("A4 x C2", 24, 7, 4),
        ("S4 x C2", 48, 19, 12),
        ("E9", 9, 0, 1),
        ("S3 x C3", 18, 3, 3),
        ("E9 : C2", 18, 9, 9),
        ("S3 x S3", 36, 15, 9),
    ],
    &[
        ("D5", 10, 5, 5),
        ("C10", 10, 1, 1),
        ("F5", 20, 5, 5),
        ("D10", 20, 11, 5),
        ("F5 x C2", 40, 11, 5),
        ("S5", 120, 25, 60),
        ("A5 x C2", 120, 31, 60),
        ("S5 x C2", 240, 51, 60),
        ("C3 : C4", 12, 1, 3),
        ("C12", 12, 1, 1),
        ("A4", 12, 3, 4),
        ("D6", 12, 7, 3),
        ("C6 x C2", 12, 3, 1),
        ("C4 x S3", 24, 7, 3),
        ("D12", 24, 13, 6),
        ("(C6 x C2) : C2", 24, 9, 6),
        ("C3 x D4", 24, 5, 2),
        ("S4", 24, 9, 12),
        ("E4 x S3", 24, 15, 3),
        ("A4 x C3", 36, 3, 4),
        ("D4 x S3", 48, 23, 6),
        ("S4 x C3", 72, 9, 12),
        ("(A4 x C3) : C2", 72, 21, 36),
        ("A4 x S3", 72, 15, 12),
        ("S4 x S3", 144, 39, 36),
    ],
];

impl GaloisGroup {
    /// The name nRj of Awtrey, Cesarski and Jakes, with any method.
    ///
    /// As in their paper, a factor does not count if it is linear or has a root in the field of one
    /// root of each other factor. There is a name if several factors of total degree up to 7 count.
    ///
    /// ```
    /// use galois_engine::{Field, galois_group};
    ///
    /// let galois = galois_group(&Field::rationals().parse("(x^2 + 3) * (x^3 + 2)")?)?;
    /// let label = galois.reducible_label().unwrap();
    /// assert_eq!((label.to_string().as_str(), label.structure), ("5R1", "S3"));
    /// # Ok::<(), galois_engine::Error>(())
    /// ```
    pub fn reducible_label(&self) -> Option<ReducibleLabel> {
        let group = self.group();
        let mut structures = NUMBERING.iter().copied().flatten();
        if !structures.any(|structure| *group.order() == structure.1) {
            return None;
        }
        let degrees = essential_degrees(group, self.factors());
        let degree: usize = degrees.iter().sum();
        let list = NUMBERING.get(degree.checked_sub(4)?)?;
        let involutions = group.elements().filter(|g| g.order() == 2).count();
        let derived = group.derived_subgroup();
        let fits =
            |s: &Structure| *group.order() == s.1 && involutions == s.2 && *derived.order() == s.3;
        let place = list.iter().position(fits).filter(|_| degrees.len() > 1)?;
        Some(ReducibleLabel {
            degree,
            number: place + 1,
            structure: list[place].0,
        })
    }
}

/// The degrees of the factors that count.
fn essential_degrees(group: &PermutationGroup, factors: &[FactorGroup]) -> Vec<usize> {
    let degree = |factor: &&FactorGroup| factor.polynomial().degree();
    let mut kept: Vec<_> = factors.iter().filter(|f| degree(f) > 1).collect();
    kept.sort_by_key(degree);
    let mut place = 0;
    while place < kept.len() {
        let factor = kept.remove(place);
        let others: Vec<_> = kept.iter().map(|other| other.points().start).collect();
        let stabiliser = group.pointwise_stabiliser(&others);
        if factor.points().all(|p| stabiliser.orbit(p).len() > 1) {
            kept.insert(place, factor);
            place += 1;
        }
    }
    kept.iter().map(degree).collect()
}
