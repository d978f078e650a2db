//! Greatest common divisors over global function fields, from their values at many points.

use rustc_hash::FxHashMap;

use super::algebra::Algebra;
use crate::coefficient_field::CoefficientField;
use crate::extension::Extension;
use crate::finite::{Arithmetic, Embedding, dense as finite, with_arithmetic};
use crate::function_field::{Fractions, parts};
use crate::polynomial::dense;
use crate::value::Value;
use crate::{Control, FieldError};

/// The points lie in the least extension of the constants that has this many elements.
const POINTS: u64 = 1 << 12;
/// Past this many values, interpolation is left for Euclid's algorithm.
const MOST_VALUES: usize = 1 << 11;
/// The values that a reconstructed fraction must leave to spare.
const MARGIN: usize = 3;

type Vector<L> = Vec<<L as Arithmetic>::Element>;

/// A numerator and a denominator.
type Pair<L> = (Vector<L>, Vector<L>);

/// The monic greatest common divisor of two non-zero polynomials over `base`, which is
/// `GF(q)(t)`, or over an extension of it.
///
/// Where Euclid's algorithm succeeds at a point, its result has at least the true degree (van
/// Hoeij and Monagan 2004). So a common divisor of that degree is the greatest, and each candidate
/// is checked by exact division.
pub(crate) fn function_gcd(
    base: &Fractions,
    extension: Option<&Extension>,
    a: &[Value],
    b: &[Value],
    control: &Control,
) -> Result<Vec<Value>, FieldError> {
    let field: &dyn CoefficientField = extension.map_or(base, |extension| extension);
    if a.len().min(b.len()) > 2 {
        let small = &base.constants;
        let q = with_arithmetic!(small, k => k.saturated_order());
        let large = small.extension((POINTS - 1).ilog(q) as usize + 1, control)?;
        let found = with_arithmetic!(large, l => {
            let embedding = Embedding::new(small, &large, l, control)?;
            let mut preimages = FxHashMap::default();
            for index in 0..if q < POINTS { q } else { 0 } {
                let words = with_arithmetic!(small, k => k.words(&k.element_at(index)));
                preimages.insert(l.words(&embedding.element(l, &words)), words);
            }
            Problem { l, base, extension, embedding, preimages }.solve(field, [a, b], control)?
        });
        if let Some(gcd) = found {
            return Ok(gcd);
        }
    }
    dense::euclid(field, a, b, control)
}

struct Problem<'a, L: Arithmetic> {
    l: &'a L,
    base: &'a Fractions,
    extension: Option<&'a Extension>,
    embedding: Embedding<L>,
    /// The words of each constant, by those of its image; empty if `l` is the field of constants.
    preimages: FxHashMap<Vec<u64>, Vec<u64>>,
}

impl<L: Arithmetic> Problem<'_, L> {
    fn solve(
        &self,
        field: &dyn CoefficientField,
        inputs: [&[Value]; 2],
        control: &Control,
    ) -> Result<Option<Vec<Value>>, FieldError> {
        let l = self.l;
        let linear = [self.base.zero(), self.base.one()];
        let modulus = self.extension.map_or(&linear[..], |e| e.modulus().values());
        let d = modulus.len() - 1;
        let modulus: Vec<_> = modulus.iter().map(|c| self.embed(c)).collect();
        let [a, b] = inputs.map(|f| {
            let coordinate = |c: &Value, i: usize| {
                c.coordinates()
                    .get(i)
                    .map_or_else(|| self.embed(&linear[0]), |c| self.embed(c))
            };
            f.iter()
                .flat_map(|c| (0..d).map(move |i| coordinate(c, i)))
                .collect::<Vec<_>>()
        });
        let (mut points, mut images) = (Vec::new(), Vec::<Vector<L>>::new());
        // From the top, since the points of small degree are the likeliest to be unlucky.
        for index in (0..POINTS).rev() {
            control.check()?;
            let point = l.element_at(index);
            let at = |f: &[Pair<L>]| {
                f.iter()
                    .map(|c| evaluate(l, c, &point))
                    .collect::<Option<Vec<_>>>()
            };
            let gcd = || Algebra::new(l, at(&modulus)?).gcd(at(&a)?, at(&b)?);
            let Some(image) = gcd() else {
                continue;
            };
            match images.first().map(Vec::len) {
                _ if image.len() == d => return Ok(Some(vec![field.one()])),
                Some(length) if image.len() > length => continue,
                Some(length) if image.len() < length => (points, images) = Default::default(),
                _ => {}
            }
            points.push(point);
            images.push(image);
            if points.len() > MOST_VALUES {
                break;
            }
            if points.len() >= 8
                && points.len().is_power_of_two()
                && let Some(coordinates) = self.reconstruct(&points, &images, control)?
            {
                let candidate: Vec<_> = match self.extension {
                    Some(extension) => coordinates
                        .chunks_exact(d)
                        .map(|c| extension.reduce(c.into()))
                        .collect(),
                    None => coordinates,
                };
                let divides = |f| dense::divides(field, &candidate, f, control);
                if candidate.last() == Some(&field.one())
                    && divides(inputs[0])?
                    && divides(inputs[1])?
                {
                    return Ok(Some(candidate));
                }
            }
        }
        Ok(None)
    }

    fn embed(&self, value: &Value) -> Pair<L> {
        let (numerator, denominator) = parts(value);
        let embed = |words| self.embedding.polynomial(self.l, words);
        (embed(numerator), embed(denominator.unwrap_or(&[1])))
    }

    /// The polynomial in `t` with this image, if its coefficients are constants.
    fn preimage(&self, a: &[L::Element]) -> Option<Value> {
        let mut words = Vec::new();
        for c in a.iter().map(|c| self.l.words(c)) {
            words.extend(if self.preimages.is_empty() {
                &c
            } else {
                self.preimages.get(&c)?
            });
        }
        Some(self.base.polynomial(words))
    }

    /// The fractions that take these values. A denominator, once found, is tried on the rest.
    fn reconstruct(
        &self,
        points: &[L::Element],
        images: &[Vector<L>],
        control: &Control,
    ) -> Result<Option<Vec<Value>>, FieldError> {
        let l = self.l;
        let (nodes, rows) = lagrange(l, points, control)?;
        let (mut unit, mut weights) = (self.base.one(), vec![l.one(); points.len()]);
        let mut fractions = Vec::new();
        for i in 0..images[0].len() {
            control.check()?;
            let values: Vec<_> = images
                .iter()
                .zip(&weights)
                .map(|(image, w)| l.mul(&image[i], w))
                .collect();
            let interpolant = rows
                .iter()
                .map(|row| l.dot(row.iter().zip(&values)))
                .collect();
            let fraction = small_fraction(l, interpolant, &nodes).and_then(|(above, below)| {
                unit = self
                    .base
                    .mul(&unit, &self.base.inverse(&self.preimage(&below)?)?);
                for (weight, point) in weights.iter_mut().zip(points) {
                    *weight = l.mul(weight, &finite::evaluate(l, &below, point));
                }
                Some(self.base.mul(&self.preimage(&above)?, &unit))
            });
            let Some(fraction) = fraction else {
                return Ok(None);
            };
            fractions.push(fraction);
        }
        Ok(Some(fractions))
    }
}

fn evaluate<L: Arithmetic>(
    l: &L,
    (above, below): &Pair<L>,
    point: &L::Element,
) -> Option<L::Element> {
    let value = finite::evaluate(l, above, point);
    if below.len() == 1 {
        return Some(value);
    }
    let below = finite::evaluate(l, below, point);
    (!l.is_zero(&below)).then(|| l.mul(&value, &l.inverse(&below)))
}

/// The polynomial that vanishes at these distinct points, and the matrix that takes values there
/// to coefficients.
fn lagrange<L: Arithmetic>(
    l: &L,
    points: &[L::Element],
    control: &Control,
) -> Result<(Vector<L>, Vec<Vector<L>>), FieldError> {
    let linear = |point| [l.neg(point), l.one()];
    let nodes = points.iter().fold(vec![l.one()], |nodes, point| {
        finite::mul(l, &nodes, &linear(point))
    });
    let mut rows = vec![Vec::with_capacity(points.len()); points.len()];
    for point in points {
        control.check()?;
        let others = finite::quotient(l, nodes.clone(), &linear(point));
        let unit = l.inverse(&finite::evaluate(l, &others, point));
        for (row, c) in rows.iter_mut().zip(&others) {
            row.push(l.mul(c, &unit));
        }
    }
    Ok((nodes, rows))
}

/// The first fraction of Euclid's algorithm that is `a` modulo `m` with a margin to spare. Its
/// denominator is monic.
fn small_fraction<L: Arithmetic>(l: &L, mut a: Vector<L>, m: &[L::Element]) -> Option<Pair<L>> {
    finite::trim(l, &mut a);
    let (mut older, mut newer) = ((m.to_vec(), Vec::new()), (a, vec![l.one()]));
    while newer.0.len() + newer.1.len() + MARGIN > m.len() {
        let unit = l.inverse(newer.0.last()?);
        newer = (
            finite::scale(l, newer.0, &unit),
            finite::scale(l, newer.1, &unit),
        );
        let quotient = finite::scale(
            l,
            finite::quotient(l, older.0.clone(), &newer.0),
            &l.neg(&l.one()),
        );
        older.0 = finite::remainder(l, older.0, &newer.0);
        finite::add_assign(l, &mut older.1, &finite::mul(l, &quotient, &newer.1));
        std::mem::swap(&mut older, &mut newer);
    }
    let unit = l.inverse(newer.1.last()?);
    Some((
        finite::scale(l, newer.0, &unit),
        finite::scale(l, newer.1, &unit),
    ))
}
