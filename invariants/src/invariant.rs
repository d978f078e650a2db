//! What the search is asked and what it answers.

use std::fmt;

use crate::Program;

/// The characteristics in which an invariant has the stabiliser claimed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Characteristic {
    /// Characteristic 2.
    Two,
    /// Characteristic 0 and every odd characteristic.
    NotTwo,
}

/// The construction behind an invariant, named as in Sutherland (2015) where it appears there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// The sum over an orbit of H that G moves.
    Intransitive,
    /// A power sum of the sums over the blocks of H.
    ProdSum,
    /// The product of the differences of all pairs of points.
    SqrtDisc,
    /// The product of the differences of all pairs of blocks.
    D,
    /// The sum over the blocks of their `SqrtDisc`.
    S1,
    /// The product over the blocks of their `SqrtDisc`.
    Sm,
    /// The product of `D` and `Sm`.
    DSm,
    /// Any other product of differences over orbits of pairs of points or of blocks.
    SignProduct,
    /// An invariant of the action on blocks, at the block sums.
    E,
    /// The sum over the blocks of an invariant of the action inside a block.
    F,
    /// An invariant of the action on the conjugates of a polynomial in one block.
    BlockQuotient,
    /// A product over the blocks of an invariant for a quadratic character inside a block.
    Transfer,
    /// A sum over the conjugates of a word in the dual of a code on the blocks.
    Code,
    /// An invariant of the action on the cliques of an orbital graph, at their sums.
    Lines,
    /// The sum over an orbit of monomials.
    Generic,
}

impl Kind {
    /// The name, such as `"SqrtDisc"` or `"s_m"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Intransitive => "Intransitive",
            Self::ProdSum => "ProdSum",
            Self::SqrtDisc => "SqrtDisc",
            Self::D => "D",
            Self::S1 => "s_1",
            Self::Sm => "s_m",
            Self::DSm => "Ds_m",
            Self::SignProduct => "SignProduct",
            Self::E => "E",
            Self::F => "F",
            Self::BlockQuotient => "BlockQuotient",
            Self::Transfer => "Transfer",
            Self::Code => "Code",
            Self::Lines => "Lines",
            Self::Generic => "Generic",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A G-relative H-invariant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invariant {
    /// The polynomial, in as many variables as G has points.
    pub program: Program,
    /// How it was constructed.
    pub kind: Kind,
}
