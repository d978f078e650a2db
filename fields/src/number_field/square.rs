//! An exact test for squares in a number field.

use super::NumberModel;
use crate::local::{Model, Precision};
use crate::{Control, Element, FieldError};

/// Places tried for a quadratic non-residue before a square root is sought.
const RESIDUE_TESTS: usize = 4;

/// A square root in the field would be recognised from its image at any place.
pub(super) fn is_square(element: &Element, control: &Control) -> Result<bool, FieldError> {
    if element.is_zero() {
        return Ok(true);
    }
    let field = element.field();
    let mut model = NumberModel::new(&[field.polynomial([-element, field.zero(), field.one()])]);
    let mut tested = 0;
    let splitting = loop {
        let Some(place) = model.next_place(control)? else {
            continue;
        };
        if place.cycles[0].len() == 1 {
            return Ok(false);
        }
        tested += 1;
        if tested >= RESIDUE_TESTS
            && let Some(splitting) = model.splitting(&place, control)?
        {
            break splitting;
        }
    };
    let bound = splitting.root_bound(0);
    let approximation = splitting.approximate(Precision::Recognition(bound), control)?;
    let root = &approximation.roots()[..approximation.ring().width()];
    let scaled = element * &splitting.scale(0).pow(2);
    Ok((approximation.recognise(root, bound)).is_some_and(|root| root.pow(2) == scaled))
}
