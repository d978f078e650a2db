//! The irreducible factors of the input. Most input is irreducible, and cycle types show it.

use galois_fields::Polynomial;

use crate::context::Context;
use crate::frobenius::Survey;
use crate::splitting_field::SplittingField;
use crate::start::are_conjugate;
use crate::{Error, Result};

/// This many bad places in a row suggest repeated roots.
const BAD_PLACES: usize = 16;

/// Past this degree the polynomial is factored before any place is tried.
const QUICK_DEGREE: usize = 300;

pub(crate) struct Factorisation {
    /// The distinct irreducible factors, with their multiplicities.
    pub factors: Vec<(Polynomial, usize)>,
    /// The splitting field of those that are not linear, if there are any.
    pub field: Option<SplittingField>,
}

pub(crate) fn factorise(f: &Polynomial, context: &Context) -> Result<Factorisation> {
    let whole = survey_as_one_factor(f, context)?;
    let irreducible = match &whole {
        Some(field) => is_evidently_irreducible(field, context)?,
        None => false,
    };
    let factors = if irreducible {
        vec![(f.clone(), 1)]
    } else {
        separable_factors(f, context)?
    };
    let field = match (whole, &factors[..]) {
        (Some(field), [_]) => Some(field),
        _ => {
            let nonlinear = factors
                .iter()
                .map(|(factor, _)| factor)
                .filter(|g| g.degree() > 1);
            let nonlinear: Vec<Polynomial> = nonlinear.cloned().collect();
            let survey = (!nonlinear.is_empty())
                .then(|| Survey::new(&nonlinear, context))
                .transpose()?;
            survey.map(|survey| SplittingField::new(nonlinear, survey))
        }
    };
    if let Some(field) = field.as_ref().filter(|field| !field.is_finite()) {
        let mut survey = field.survey();
        survey
            .evidence
            .iter_mut()
            .for_each(|evidence| evidence.set_transitive());
        survey.sample_enough(&context.control)?;
    }
    Ok(Factorisation { factors, field })
}

/// Samples places for f as it stands, if a good place soon shows it to be separable.
fn survey_as_one_factor(f: &Polynomial, context: &Context) -> Result<Option<SplittingField>> {
    if f.degree() < 2 {
        return Ok(None);
    }
    let control = &context.control;
    let mut survey = Survey::new(std::slice::from_ref(f), context)?;
    // In a large degree one cycle type costs more than looking for repeated factors.
    let tries = if f.degree() <= QUICK_DEGREE {
        BAD_PLACES
    } else {
        0
    };
    for _ in 0..tries {
        if survey.try_place(control)? {
            if !survey.model.frobenius_generates() {
                survey.sample_enough(control)?;
            }
            return Ok(Some(SplittingField::new(vec![f.clone()], survey)));
        }
    }
    Ok(None)
}

/// True only if the one factor of this field is irreducible.
fn is_evidently_irreducible(field: &SplittingField, context: &Context) -> Result<bool> {
    let evidence = field.survey().evidence[0].clone();
    if evidence.is_transitive() || evidence.looks_reducible() || field.is_finite() {
        return Ok(evidence.is_transitive());
    }
    // The descent will need these roots anyway.
    are_conjugate(&field.roots(&context.control)?, &context.control)
}

fn separable_factors(f: &Polynomial, context: &Context) -> Result<Vec<(Polynomial, usize)>> {
    let mut factors: Vec<(Polynomial, usize)> = Vec::new();
    if f.degree() == 0 {
        return Ok(factors);
    }
    for factor in f.factor(&context.control)? {
        if !factor.separable && !context.options.separable_part {
            return Err(Error::Inseparable {
                factor: factor.polynomial.to_string(),
                field: f.field().to_string(),
            });
        }
        let separable = factor.separable_part();
        match factors
            .iter_mut()
            .find(|(earlier, _)| *earlier == separable)
        {
            Some((_, multiplicity)) => *multiplicity += factor.multiplicity,
            None => factors.push((separable, factor.multiplicity)),
        }
    }
    Ok(factors)
}
