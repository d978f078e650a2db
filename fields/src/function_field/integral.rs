//! Monic integral models over global function fields, as plain data.

use rug::Integer;

use crate::finite::{ResidueRoots, Residues};
use crate::{Element, Field};

/// An element of `GF(q)[t]`, where `q = p^r`: residue `i * r + j` is the coefficient of
/// `t^i * w^j`. The length is `r * (degree + 1)`, and 0 for zero.
pub(crate) type ParameterPolynomial = Residues;

/// An element of `GF(q)[t][A]`: its coordinates on `1, A, ..., A^(m-1)`, always `m` of them.
/// Over `GF(q)(t)` itself `m = 1`.
pub(crate) type Coordinates = Vec<ParameterPolynomial>;

/// The monic integral equation `M(t, A) = 0` of an algebraic function field.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// The `m + 1` coefficients of `M` in `A`, from the constant term up.
    pub(crate) equation: Vec<ParameterPolynomial>,
    /// `A = scale * a`, where `a` is the generator of the field.
    pub(crate) scale: ParameterPolynomial,
}

/// A monic polynomial over `GF(q)[t][A]`, whose roots are `scale` times those of a factor.
#[derive(Clone, Debug)]
pub(crate) struct IntegralFactor {
    /// From the constant term up to the leading 1.
    pub(crate) coefficients: Vec<Coordinates>,
    /// A non-zero element of the base field.
    pub(crate) scale: Element,
    /// The factor itself, where it is known and the scale is not 1.
    pub(crate) cleared: Option<ClearedFactor>,
}

/// A factor with integral coefficients. It is not monic, so they are much lower than its model's.
#[derive(Clone, Debug)]
pub(crate) struct ClearedFactor {
    /// From the constant term up.
    pub(crate) coefficients: Vec<Coordinates>,
    /// The scale of the model.
    pub(crate) scale: Coordinates,
}

/// Monic integral polynomials over `GF(q)(t)`, or over a finite separable extension of it.
#[derive(Clone, Debug)]
pub(crate) struct IntegralModel {
    /// The base field.
    pub(crate) field: Field,
    /// The characteristic `p`.
    pub(crate) prime: Integer,
    /// The minimal polynomial of `w`, with `r + 1` coefficients. If `r = 1` it is `w` itself.
    pub(crate) constant_modulus: Residues,
    /// `None` over `GF(q)(t)`.
    pub(crate) curve: Option<Curve>,
    /// The factors, in the order given.
    pub(crate) factors: Vec<IntegralFactor>,
}

/// A good place, and the roots of a model in an extension `GF(p^k)` of its residue field.
///
/// The image of `t` alone generates the residue field `GF(q^degree)` over GF(q), and that of `A`
/// is a simple root of `M`. So `z = t - t_image` is a local parameter.
#[derive(Clone, Debug)]
pub(crate) struct PlaceRoots {
    /// The roots; their `base_degree` is `r * degree`.
    pub(crate) roots: ResidueRoots,
    /// The degree of the place over GF(q).
    pub(crate) degree: usize,
    /// The `k` coefficients of the image of `w`.
    pub(crate) w: Residues,
    /// Those of the image of `t`.
    pub(crate) t: Residues,
    /// Those of the image of `A`, if there is a curve.
    pub(crate) a: Option<Residues>,
    /// The prime of `GF(q)[t]` below the place, as text.
    pub(crate) name: String,
}
