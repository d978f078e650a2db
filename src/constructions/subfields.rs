//! The subfields of the stem field: one for each block system of the Galois group.

use galois_fields::Polynomial;
use galois_fields::local::{Bound, Precision};

use super::{centre, polynomial_of_points, recognise_all, shifted};
use crate::context::Context;
use crate::roots::{Roots, add_outer_product, add_vector, element, lagrange_numerators};
use crate::{Error, GaloisGroup, Options, Result};

/// A field between the base field K and the stem field K(α) of an irreducible polynomial f.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subfield {
    /// The monic minimal polynomial of a generator β of the subfield.
    pub polynomial: Polynomial,
    /// The polynomial h with β = h(α) / f'(α), for f made monic. This form has far smaller
    /// coefficients than β written as a polynomial in α.
    pub numerator: Polynomial,
    /// The roots of f, grouped by the conjugate of β that they give.
    pub blocks: Vec<Vec<usize>>,
    /// The positions, in the same list, of the maximal subfields of this one.
    pub covers: Vec<usize>,
}

impl GaloisGroup {
    /// All the subfields of the stem field by increasing degree, from the base field to the stem
    /// field itself. The polynomial must be irreducible.
    ///
    /// ```
    /// use galois_engine::{Field, Options, galois_group};
    ///
    /// let galois = galois_group(&Field::rationals().parse("x^4 + 1")?)?;
    /// let subfields = galois.subfields(&Options::new())?;
    /// let degrees: Vec<_> = subfields.iter().map(|s| s.polynomial.degree()).collect();
    /// assert_eq!(degrees, [1, 2, 2, 2, 4]);
    /// # Ok::<(), galois_engine::Error>(())
    /// ```
    pub fn subfields(&self, options: &Options) -> Result<Vec<Subfield>> {
        let context = &Context::new(self.field(), options);
        let f = match self.factors() {
            [only] if only.multiplicity() == 1 => only.polynomial().monic()?,
            _ => {
                return Err(Error::Invalid(
                    "only an irreducible polynomial has a stem field".into(),
                ));
            }
        };
        let (n, x) = (f.degree(), self.field().variable());
        let subfield = |polynomial, numerator, blocks| Subfield {
            polynomial,
            numerator,
            blocks,
            covers: Vec::new(),
        };
        let zero = self.field().polynomial([]);
        let mut subfields = vec![subfield(x.clone(), zero, vec![(0..n).collect()])];
        if let Some((roots, group)) = self.distinct_roots(context)? {
            let mut systems = group.block_systems();
            systems.sort_by_key(Vec::len);
            for blocks in systems {
                let mut conjugates = roots.on_blocks(&blocks, &context.control)?;
                let polynomial = polynomial_of_points(&mut conjugates, context)?;
                let numerator = numerator(&roots, &conjugates, &blocks, context)?;
                let shift = centre(&polynomial);
                let polynomial = shifted(&polynomial, &shift);
                let numerator = numerator - f.derivative() * self.field().polynomial([shift]);
                subfields.push(subfield(polynomial, numerator, blocks));
            }
            let x = x.with_variable(f.variable_name())?;
            let numerator = (&x * &f.derivative()).div_rem(&f)?.1;
            subfields.push(subfield(f, numerator, (0..n).map(|i| vec![i]).collect()));
        }
        link(&mut subfields);
        Ok(subfields)
    }
}

/// Lagrange's formula, h = Σ β_i f(x) / (x - α_i), computed on the integral model.
fn numerator(
    roots: &Roots,
    conjugates: &Roots,
    blocks: &[Vec<usize>],
    context: &Context,
) -> Result<Polynomial> {
    let (n, field, control) = (roots.len(), context.field, &context.control);
    let bound = (roots.point_bound(0) + Bound::ONE).pow((n - 1) as f64) * conjugates.point_bound(0);
    let bound = bound.sum_of(n);
    let precision = Precision::Recognition(bound);
    let (alphas, betas) = (
        roots.values(precision, control)?,
        conjugates.values(precision, control)?,
    );
    let (ring, width) = (alphas.ring(), alphas.ring().width());
    let quotients = lagrange_numerators(ring, &alphas.points, control)?;
    let mut sum = vec![0; n * width];
    for (i, block) in blocks.iter().enumerate() {
        let mut quotient = vec![0; n * width];
        for &root in block {
            add_vector(ring, &mut quotient, &quotients[root]);
        }
        add_outer_product(ring, &mut sum, element(&betas.points, width, i), &quotient);
    }
    // The model's roots are s·α, so its formula is s^(n-1) h(x/s).
    let inverse = roots.splitting.scale(0).inverse()?;
    let coefficients = recognise_all(&alphas, &sum, bound)?.into_iter().enumerate();
    Ok(field.polynomial(coefficients.map(|(k, c)| c * inverse.pow((n - 1 - k) as u64))))
}

/// Fills in the covering relation: a smaller field has a larger block at the first root.
fn link(subfields: &mut [Subfield]) {
    let first_block = |s: &Subfield| s.blocks.iter().find(|block| block.contains(&0)).cloned();
    let blocks: Vec<Vec<usize>> = subfields.iter().filter_map(first_block).collect();
    let lies_in = |small: usize, large: usize| {
        blocks[small].len() > blocks[large].len()
            && blocks[large].iter().all(|p| blocks[small].contains(p))
    };
    for (large, subfield) in subfields.iter_mut().enumerate() {
        for small in (0..large).rev().filter(|&small| lies_in(small, large)) {
            if !subfield
                .covers
                .iter()
                .any(|&between| lies_in(small, between))
            {
                subfield.covers.push(small);
            }
        }
        subfield.covers.reverse();
    }
}
