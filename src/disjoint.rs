//! Splitting fields that provably meet only in the base field (Sutherland 2015, 4.1.3).

use galois_fields::Control;
use galois_fields::local::Ramification;
use num_integer::lcm;
use rug::Integer;

use crate::Result;
use crate::context::Context;
use crate::splitting_field::SplittingField;

/// Past this degree, an exact discriminant over a function field costs more than it saves.
const FUNCTION_FIELD_DEGREE: usize = 8;

/// At least this many places are asked about common constants.
const PLACES: usize = 8;

/// The ramification of each factor, found when it is first needed.
#[derive(Default)]
pub(crate) struct Disjointness(Vec<Option<Ramification>>);

impl Disjointness {
    /// Why this factor's splitting field is disjoint from that of the earlier ones, if that is
    /// evident. `common` is the greatest common divisor of the two degrees.
    pub fn reason(
        &mut self,
        field: &SplittingField,
        factor: usize,
        common: &Integer,
        context: &Context,
    ) -> Result<Option<&'static str>> {
        if *common == 1 {
            return Ok(Some("splitting fields of coprime degrees are disjoint"));
        }
        let p = context.field.characteristic();
        if p != 0 && !excludes_unramified_extensions(field, factor, common, &p, &context.control)? {
            return Ok(None);
        }
        for f in &field.factors()[self.0.len()..=factor] {
            self.0.push(Ramification::of(f, &context.control)?);
        }
        let apart = |earlier: &Option<Ramification>| {
            earlier
                .as_ref()
                .zip(self.0[factor].as_ref())
                .is_some_and(|(a, b)| a.is_apart_from(b))
        };
        // Minkowski: Q has no extension that is unramified at every prime.
        Ok(self.0[..factor]
            .iter()
            .all(apart)
            .then_some("no prime ramifies in both splitting fields"))
    }
}

/// Over GF(q)(t), an extension may be unramified at every finite prime in two ways: wildly ramified
/// at infinity, with a degree divisible by p, or constant. The degree of the constants of a
/// splitting field divides that of each of its residue fields.
fn excludes_unramified_extensions(
    field: &SplittingField,
    factor: usize,
    common: &Integer,
    p: &Integer,
    control: &Control,
) -> Result<bool> {
    if common.is_divisible(p)
        || field.degrees()[..=factor]
            .iter()
            .any(|&n| n > FUNCTION_FIELD_DEGREE)
    {
        return Ok(false);
    }
    let mut survey = field.survey();
    let mut constants = common.clone();
    for number in 0..survey.places.len().max(PLACES) {
        if number == survey.places.len() {
            survey.add_place(control)?;
        }
        let place = &survey.places[number];
        let Some(degree) = survey.model.degree_of(place) else {
            break;
        };
        constants.gcd_u_mut(degree * place.cycles[factor].iter().copied().fold(1, lcm));
        if constants == 1 {
            return Ok(true);
        }
    }
    Ok(false)
}
