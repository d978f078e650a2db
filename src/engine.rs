//! From a polynomial to its Galois group: factors, prime, roots, starting group, descent.

use galois_fields::Polynomial;
use galois_groups::{MAX_DEGREE, Permutation, PermutationGroup};

use crate::context::Context;
use crate::descent::Transitive;
use crate::factors::{Factorisation, factorise};
use crate::geometric::geometric_group;
use crate::resolvents::groups_by_resolvents;
use crate::splitting_field::SplittingField;
use crate::{Error, GaloisGroup, Method, Options, Result, irreducible, reducible};

/// The Galois group of a non-zero polynomial whose irreducible factors are separable, with proof.
///
/// ```
/// use galois_engine::{FunctionField, galois_group};
///
/// let field = FunctionField::over_prime(2)?;
/// let galois = galois_group(&field.parse("x^8 + x^4 + x + t")?)?;
/// assert_eq!(*galois.group().order(), 56);
/// assert!(galois.is_proven());
/// # Ok::<(), galois_engine::Error>(())
/// ```
pub fn galois_group(f: &Polynomial) -> Result<GaloisGroup> {
    galois_group_with(f, &Options::new())
}

/// The same as [`galois_group`], with a seed, a time limit, a method, or other [`Options`].
pub fn galois_group_with(f: &Polynomial, options: &Options) -> Result<GaloisGroup> {
    f.field().check()?;
    if f.is_zero() {
        return Err(Error::Zero);
    }
    let by_resolvents = options.method == Method::Resolvents;
    if by_resolvents && options.geometric {
        let message = "resolvents do not give the geometric group; use the descent";
        return Err(Error::Unsupported(message.into()));
    }
    if f.degree() > MAX_DEGREE {
        let degree = f.degree();
        return Err(Error::Limit(format!(
            "a group on {degree} roots is past the limit of {MAX_DEGREE}"
        )));
    }
    let context = &mut Context::new(f.field(), options);
    context.control.check()?;
    let Factorisation { factors, field } = factorise(f, context)?;
    let (groups, joined) = match &field {
        None => (Vec::new(), PermutationGroup::trivial(0)),
        Some(field) if field.is_finite() => cyclic_groups(field, context)?,
        Some(field) if by_resolvents => groups_by_resolvents(&factors, field, context)?,
        Some(field) => descend(field, context)?,
    };
    let geometric = match &field {
        _ if !options.geometric => None,
        Some(field) if !field.is_finite() => Some(geometric_group(
            &joined,
            &field.roots(&context.control)?,
            context,
        )?),
        _ => Some(PermutationGroup::trivial(joined.degree())),
    };
    let galois = GaloisGroup::assemble(factors, groups, joined, geometric, field, context)?;
    Ok(match by_resolvents {
        true => galois.up_to_conjugacy(),
        false => galois,
    })
}

/// The group of each factor, and that of their product.
fn descend(
    field: &SplittingField,
    context: &mut Context,
) -> Result<(Vec<Transitive>, PermutationGroup)> {
    let mut groups = Vec::new();
    for factor in 0..field.degrees().len() {
        let found = irreducible::without_roots(&field.survey(), factor, context)?;
        groups.push(match found {
            Some(group) => group,
            None => {
                let mut roots = field.roots_of_factor(factor, &context.control)?;
                irreducible::by_descent(&field.survey(), factor, &mut roots, context)?
            }
        });
    }
    let joined = match &groups[..] {
        [only] => only.group.clone(),
        _ => {
            let groups: Vec<_> = groups.iter().map(|found| found.group.clone()).collect();
            reducible::join(&groups, field, context)?
        }
    };
    Ok((groups, joined))
}

/// Over a finite field Frobenius generates the group, and it cycles the roots of each factor.
fn cyclic_groups(
    field: &SplittingField,
    context: &mut Context,
) -> Result<(Vec<Transitive>, PermutationGroup)> {
    let mut images = Vec::new();
    for &degree in field.degrees() {
        let start = images.len();
        images.extend((1..=degree).map(|i| start + i % degree));
    }
    let frobenius = Permutation::from_images(images)?;
    let (degree, order) = (frobenius.degree(), frobenius.order());
    let joined = PermutationGroup::with_known_order(degree, vec![frobenius], order)?;
    context.start_from(&joined, "Frobenius generates the group over a finite field");
    let groups = field
        .degrees()
        .iter()
        .map(|&degree| PermutationGroup::cyclic(degree).into());
    Ok((groups.collect(), joined))
}
