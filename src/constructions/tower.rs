//! The splitting field as a tower, one root at a time.
//!
//! Each level is given in the form of Dahan and Schost (2004): the minimal polynomial times the
//! derivatives of the earlier ones, which keeps the coefficients integral and small.

use std::fmt;

use galois_fields::local::{Bound, Precision};
use galois_fields::{Control, Element};
use galois_groups::{Permutation, PermutationGroup};

use super::recognise_all;
use crate::context::Context;
use crate::roots::{
    Values, add_outer_product, element, lagrange_numerators, polynomial_with_roots,
};
use crate::{Error, GaloisGroup, Options, Result};

/// The largest degree of a splitting field that is given as a tower.
pub const MAX_TOWER_DEGREE: usize = 100_000;

/// One extension in a tower K ⊂ K(x1) ⊂ K(x1, x2) ⊂ ... of roots.
///
/// It displays as a polynomial in `x1`, `x2`, ... over the base field.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TowerLevel {
    /// The point whose root this level adjoins.
    pub point: usize,
    /// The degree of that root over the levels below.
    pub degree: usize,
    /// A polynomial in the roots so far, as exponents and coefficients. In the last variable it is
    /// a non-zero multiple of that root's minimal polynomial over the levels below.
    pub terms: Vec<(Vec<usize>, Element)>,
}

impl fmt::Display for TowerLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, (exponents, coefficient)) in self.terms.iter().enumerate() {
            let text = coefficient.to_string();
            let unsigned = text.strip_prefix('-').unwrap_or(&text);
            let (negative, text) = match unsigned.contains(['+', '-']) {
                true => (false, format!("({text})")),
                false => (unsigned.len() < text.len(), unsigned.to_owned()),
            };
            let powers = (1..).zip(exponents).filter(|&(_, &e)| e > 0);
            let mut factors: Vec<String> = powers
                .map(|(i, e)| {
                    if *e == 1 {
                        format!("x{i}")
                    } else {
                        format!("x{i}^{e}")
                    }
                })
                .collect();
            if text != "1" || factors.is_empty() {
                factors.insert(0, text);
            }
            let sign =
                [["", "-"], [" + ", " - "]][usize::from(position > 0)][usize::from(negative)];
            write!(f, "{sign}{}", factors.join("*"))?;
        }
        Ok(())
    }
}

/// A base point, and elements of the stabiliser of the earlier ones that run through its orbit.
struct Link {
    point: usize,
    transversal: Vec<Permutation>,
}

impl GaloisGroup {
    /// The splitting field as a tower, up to degree [`MAX_TOWER_DEGREE`].
    ///
    /// ```
    /// use galois_engine::{Field, Options, galois_group};
    ///
    /// let galois = galois_group(&Field::rationals().parse("x^3 - 2")?)?;
    /// let tower = galois.splitting_tower(&Options::new())?;
    /// assert_eq!(tower[0].to_string(), "x1^3 - 2");
    /// assert_eq!(tower[1].degree, 2);
    /// # Ok::<(), galois_engine::Error>(())
    /// ```
    pub fn splitting_tower(&self, options: &Options) -> Result<Vec<TowerLevel>> {
        let context = &Context::new(self.field(), options);
        let control = &context.control;
        if *self.group().order() > MAX_TOWER_DEGREE {
            return Err(Error::Limit(format!(
                "the splitting field has degree {}, and a tower is built up to degree {MAX_TOWER_DEGREE}",
                self.group().order()
            )));
        }
        let Some((roots, group)) = self.distinct_roots(context)? else {
            return Ok(Vec::new());
        };
        let links = links(&group);
        let points = self.distinct_points();
        let nonlinear = || {
            self.factors()
                .iter()
                .filter(|f| f.polynomial().degree() > 1)
        };
        let factor_of = |point: usize| {
            nonlinear()
                .take_while(|f| !f.points().contains(&points[point]))
                .count()
        };
        let scales: Vec<_> = links
            .iter()
            .map(|link| roots.splitting.scale(factor_of(link.point)))
            .collect();

        let mut levels = Vec::new();
        let mut below = Bound::ONE;
        for (depth, link) in links.iter().enumerate() {
            let degree = link.transversal.len();
            let linear = roots.point_bound(link.point) + Bound::ONE;
            let bound = below * linear.pow(degree as f64);
            below = (below * linear.pow((degree - 1) as f64)).sum_of(degree);
            let values = roots.values(Precision::Recognition(bound), control)?;
            let dense = interpolate(&links[..=depth], &group.identity(), &values, control)?;
            let mut terms = Vec::new();
            for (position, coefficient) in recognise_all(&values, &dense, bound)?
                .into_iter()
                .enumerate()
                .rev()
            {
                let exponents = exponents(position, &links[..=depth]);
                // The model's roots are the true ones times their scales.
                let unscale = |c: Element, (scale, &e): (&Element, &usize)| c * scale.pow(e as u64);
                let coefficient = scales.iter().zip(&exponents).fold(coefficient, unscale);
                terms.extend((!coefficient.is_zero()).then_some((exponents, coefficient)));
            }
            terms.sort_by(|a, b| b.0.iter().rev().cmp(a.0.iter().rev()));
            let leading = terms
                .first()
                .map_or_else(|| self.field().zero(), |term| term.1.clone())
                .inverse()?;
            terms
                .iter_mut()
                .for_each(|term| term.1 = &term.1 * &leading);
            levels.push(TowerLevel {
                point: points[link.point],
                degree,
                terms,
            });
        }
        Ok(levels)
    }
}

fn links(group: &PermutationGroup) -> Vec<Link> {
    let mut links = Vec::new();
    let mut stabiliser = group.clone();
    while let Some(&point) = stabiliser.moved_points().first() {
        let orbit = stabiliser.orbit(point).into_iter();
        let transversal = orbit
            .filter_map(|image| stabiliser.element_mapping(&[point], &[image]))
            .collect();
        links.push(Link { point, transversal });
        stabiliser = stabiliser.stabiliser(point);
    }
    links
}

/// The exponents at this position of a dense polynomial whose last variable runs fastest.
fn exponents(mut position: usize, links: &[Link]) -> Vec<usize> {
    let mut exponents = vec![0; links.len()];
    for (depth, link) in links.iter().enumerate().rev() {
        let radix = link.transversal.len() + usize::from(depth + 1 == links.len());
        (exponents[depth], position) = (position % radix, position / radix);
    }
    exponents
}

/// The last link's polynomial in the conjugate of the tower by `g`, interpolated over all the
/// conjugates of the earlier links.
fn interpolate(
    links: &[Link],
    g: &Permutation,
    values: &Values,
    control: &Control,
) -> Result<Vec<u64>> {
    let ring = values.ring();
    let conjugators: Vec<Permutation> = links[0].transversal.iter().map(|u| u * g).collect();
    let root = |c: &Permutation| element(&values.points, ring.width(), c.image(links[0].point));
    let conjugates: Vec<u64> = conjugators.iter().flat_map(root).copied().collect();
    if links.len() == 1 {
        return polynomial_with_roots(ring, &conjugates, &[], control);
    }
    let mut sum = Vec::new();
    for (conjugator, quotient) in
        conjugators
            .iter()
            .zip(lagrange_numerators(ring, &conjugates, control)?)
    {
        let above = interpolate(&links[1..], conjugator, values, control)?;
        sum.resize(conjugators.len() * above.len(), 0);
        add_outer_product(ring, &mut sum, &quotient, &above);
    }
    Ok(sum)
}
