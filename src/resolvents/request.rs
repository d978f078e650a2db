//! One resolvent of one polynomial, as a caller asks for it.

use galois_fields::{Control, Element, Polynomial};

use super::exact::{
    Choice, ResolventKind, integral_scale, is_separable, quadratic_resolvent, scale_roots,
    separable_resolvent, separable_twist, twist,
};
use crate::{Error, Options, Result};

/// A request for an exact absolute resolvent, which is computed from symmetric functions.
///
/// ```
/// use galois_engine::{Field, Options, ResolventKind, ResolventRequest};
///
/// let q = Field::rationals();
/// let cubic = ResolventRequest::new(ResolventKind::Halves);
/// let resolvent = cubic.compute(&q.parse("x^4 + x + 1")?, &Options::new())?;
/// assert_eq!(resolvent.polynomial, q.parse("x^3 - 4x - 1")?);
/// # Ok::<(), galois_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ResolventRequest {
    kind: ResolventKind,
    twisted: bool,
    separable: bool,
}

/// An absolute resolvent, with the choices that define its roots.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resolvent {
    /// The monic resolvent.
    pub polynomial: Polynomial,
    /// The Tschirnhaus transformation that was applied to the roots first, if any.
    pub transformation: Option<Polynomial>,
    /// The multiplier `c` of a 2-sequence or a compositum.
    pub multiplier: Option<Element>,
    /// For a twist, the quadratic whose roots were added.
    pub quadratic: Option<Polynomial>,
}

impl ResolventRequest {
    /// The resolvent of this kind on the roots as they are. It may have repeated roots.
    pub fn new(kind: ResolventKind) -> Self {
        Self {
            kind,
            twisted: false,
            separable: false,
        }
    }

    /// Adds ±√Δ to each root, for the discriminant Δ of the monic polynomial, which doubles the
    /// degree. Characteristic 2 adds the roots of `y^2 + y + β`, for Berlekamp's discriminant β.
    pub fn twisted(mut self, twisted: bool) -> Self {
        self.twisted = twisted;
        self
    }

    /// Transforms the roots, or changes the multipliers, until the resolvent has no repeated root.
    /// Then the degrees of its factors are the lengths of the orbits of the Galois group. Over a
    /// small finite field this may end in [`Error::Limit`].
    pub fn separable(mut self, separable: bool) -> Self {
        self.separable = separable;
        self
    }

    /// The resolvent of `f`, which may be reducible. Of the options, the seed and the limits count.
    pub fn compute(&self, f: &Polynomial, options: &Options) -> Result<Resolvent> {
        let (field, control) = (f.field(), &options.start().0);
        field.check()?;
        self.kind.degree(f.degree())?;
        let f = f.monic()?;
        if self.separable || self.twisted {
            require_separable(&f, control)?;
        }
        let (mut scale, mut kind) = (integral_scale(&f), self.kind.clone());
        if let ResolventKind::Compositum(g) = &mut kind {
            (&f + &*g).field().check()?;
            *g = g.monic()?;
            if self.separable {
                require_separable(g, control)?;
            }
            scale = integral_scale(&scale_roots(g, &scale)) * scale;
            *g = scale_roots(g, &scale);
        }
        let mut resolvent = self.untwisted(&scale_roots(&f, &scale), &kind, &scale, control)?;
        if self.twisted {
            let (plain, quadratic) = (&resolvent.polynomial, quadratic_resolvent(&f, control)?);
            let (twisted, quadratic) = match self.separable {
                true => separable_twist(plain, &quadratic, control)?,
                false => (twist(plain, &quadratic, control)?, quadratic),
            };
            (resolvent.polynomial, resolvent.quadratic) = (twisted, Some(quadratic));
        }
        Ok(resolvent)
    }

    /// Works on the model, whose roots are `scale` times the given ones, and reports on the latter.
    fn untwisted(
        &self,
        model: &Polynomial,
        kind: &ResolventKind,
        scale: &Element,
        control: &Control,
    ) -> Result<Resolvent> {
        let (mut polynomial, choice) = if self.separable {
            separable_resolvent(model, kind, control)?
        } else {
            let choice = Choice::new(model, kind, 0, control);
            if *kind == ResolventKind::Sequences && choice.multiplier.is_zero() {
                let message = "GF(2) has no multiplier for a 2-sequence resolvent";
                return Err(Error::Unsupported(message.into()));
            }
            (choice.resolvent(model, kind, control)?, choice)
        };
        let x = model.field().variable();
        let transformation =
            (choice.transformation != x).then(|| choice.transformation.compose(&(x * scale)));
        if transformation.is_none() {
            let unit = scale.inverse()?.pow(kind.weight(model.degree()) as u64);
            polynomial = scale_roots(&polynomial, &unit);
        }
        let multiplier = match kind {
            ResolventKind::Compositum(_) if transformation.is_some() => {
                Some(choice.multiplier * scale)
            }
            ResolventKind::Compositum(_) | ResolventKind::Sequences => Some(choice.multiplier),
            _ => None,
        };
        Ok(Resolvent {
            polynomial,
            transformation,
            multiplier,
            quadratic: None,
        })
    }
}

fn require_separable(f: &Polynomial, control: &Control) -> Result<()> {
    match is_separable(f, control)? {
        true => Ok(()),
        false => Err(Error::Invalid(format!("{f} has repeated roots"))),
    }
}
