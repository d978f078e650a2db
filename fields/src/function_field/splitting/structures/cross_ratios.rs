//! Roots whose cross-ratios are constants.
//!
//! Let every cross-ratio of four roots agree, at some precision, with one of V constants. The
//! cross-ratios are a Galois-stable set, and the constants are the roots of a polynomial of degree
//! V over GF(q). Its value at a cross-ratio has at most V times the height of one, so beyond that
//! precision the value is zero. The Galois group then acts on the roots by semilinear projective
//! maps.

use super::family::Family;
use super::projective_line::Configuration;
use crate::local::Structure;
use crate::series::SeriesRing;
use crate::{Control, FieldError};

/// Sends the first three values to infinity, 0 and 1; the images of the rest, if all are constant.
fn constant_images(ring: &SeriesRing, values: &[Vec<u64>]) -> Option<Vec<Vec<u64>>> {
    let constants = ring.with_terms(1);
    let [across_first, across_second] = [0, 1].map(|i| ring.difference(&values[2], &values[i]));
    let (mut numerators, mut denominators) = (Vec::new(), Vec::new());
    for x in &values[3..] {
        let numerator = ring.product(&ring.difference(x, &values[1]), &across_first);
        let denominator = ring.product(&ring.difference(x, &values[0]), &across_second);
        let [above, below] = [&numerator, &denominator].map(|part| ring.slice(ring, part, 0..1));
        let constant = ring.product(&numerator, &below) == ring.product(&denominator, &above);
        (constant && ring.is_unit(&above) && ring.is_unit(&below)).then_some(())?;
        numerators.push(constants.resized(ring, &above));
        denominators.push(constants.resized(ring, &below));
    }
    let inverses = constants.inverses(&denominators);
    Some(
        numerators
            .iter()
            .zip(inverses)
            .map(|(a, b)| constants.product(a, &b))
            .collect(),
    )
}

/// The least degree over GF(p) of a field that holds these constants.
fn field_degree(ring: &SeriesRing, constants: &[Vec<u64>]) -> usize {
    let mut images = constants.to_vec();
    let fixes = |_: &usize| {
        images
            .iter_mut()
            .for_each(|x| *x = ring.field().frobenius().image(ring, x));
        images == constants
    };
    (1..ring.degree()).find(fixes).unwrap_or(ring.degree())
}

/// The group of the configuration, if the cross-ratios are constant and a proof is cheap enough.
pub(super) fn find(family: &Family, control: &Control) -> Result<Option<Structure>, FieldError> {
    let (splitting, residues) = (family.splitting, &family.splitting.completion.residues);
    let mut terms = family.first_terms();
    let (images, degree) = loop {
        let approximation = splitting.with_terms(terms, control)?;
        terms = approximation.base.terms() as f64;
        let values = family.values(&approximation.lifted);
        let Some(images) = values.and_then(|v| constant_images(&approximation.lifted.ring, &v))
        else {
            return Ok(None);
        };
        let (degree, n) = (field_degree(residues, &images), family.roots.len() as f64);
        // The Klein four-group fixes each cross-ratio. Frobenius permutes the constants that occur,
        // so with their conjugates over GF(q) they are at most the degree of the place times more.
        let ratios = n * (n - 1.0) * (n - 2.0) * (n - 3.0) / 4.0;
        let count = (ratios * splitting.completion.degree() as f64)
            .min(residues.prime().value().to_f64().powi(degree as i32));
        let height = (2.0 * family.degree()).min(4.0 * family.height(control)?);
        let needed = splitting.terms_beyond(count * height);
        if needed <= terms {
            break (images, degree);
        }
        if family.cost(needed) > family.budget() {
            return Ok(None);
        }
        terms = if needed <= 8.0 * terms {
            needed
        } else {
            4.0 * terms
        };
    };
    let subfield = residues.field().subfield(degree);
    let images = images.iter().map(|x| subfield.down.image(residues, x));
    let Some(configuration) = Configuration::new(SeriesRing::new(&subfield.field, 1), images)
    else {
        return Ok(None);
    };
    Ok(Some(Structure::Overgroup {
        reason: "the cross-ratios of the roots are constants",
        generators: configuration.symmetries(splitting.completion.constant_degree(), control)?,
    }))
}
