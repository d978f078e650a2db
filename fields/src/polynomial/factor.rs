//! Factoring over every coefficient field, reduced to the separable case.

use super::recombine::Survey;
use crate::{Control, FieldError, Polynomial};

/// An irreducible factor of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The factor, made monic.
    pub polynomial: Polynomial,
    /// Its exponent in the factorisation.
    pub multiplicity: usize,
    /// Whether its roots are distinct, as they always are in characteristic 0.
    pub separable: bool,
}

impl Factor {
    /// The separable irreducible `g` for which this factor is `g(x^(p^e))`. It is the factor
    /// itself if that is separable.
    ///
    /// ```
    /// use galois_fields::{Control, FunctionField};
    ///
    /// let field = FunctionField::over_prime(2)?;
    /// let factor = &field.parse("x^4 + t*x^2 + t")?.factor(&Control::default())?[0];
    /// assert!(!factor.separable);
    /// assert_eq!(factor.separable_part(), field.parse("x^2 + t*x + t")?);
    /// # Ok::<(), galois_fields::FieldError>(())
    /// ```
    pub fn separable_part(&self) -> Polynomial {
        let mut part = self.polynomial.clone();
        while let Some((g, _)) = part.deflate() {
            part = g;
        }
        part
    }

    fn separable(polynomial: Polynomial, multiplicity: usize) -> Self {
        Self {
            polynomial,
            multiplicity,
            separable: true,
        }
    }
}

impl Polynomial {
    /// The irreducible factors of a non-zero polynomial; none for a constant.
    ///
    /// They are sorted by degree, then by the length of their text, then by that text.
    ///
    /// ```
    /// use galois_fields::{Control, Field};
    ///
    /// let field: Field = "Q[i]/(i^2 + 1)".parse()?;
    /// let factors = field.parse("2x^4 + 4x^2 + 2")?.factor(&Control::default())?;
    /// assert_eq!(factors[0].polynomial.to_string(), "x + i");
    /// assert_eq!((factors.len(), factors[0].multiplicity), (2, 2));
    /// # Ok::<(), galois_fields::FieldError>(())
    /// ```
    pub fn factor(&self, control: &Control) -> Result<Vec<Factor>, FieldError> {
        self.field.check()?;
        let k = self.field.arithmetic();
        let zeros = (self.values.iter().position(|c| !k.is_zero(c))).ok_or(FieldError::Zero)?;
        let mut factors = match zeros {
            0 => self.unsorted_factors(control)?,
            _ => {
                let mut factors = self
                    .with_values(self.values[zeros..].into())
                    .unsorted_factors(control)?;
                factors.push(Factor::separable(
                    self.with_values(vec![k.zero(), k.one()]),
                    zeros,
                ));
                factors
            }
        };
        factors.sort_by_key(|factor| factor.polynomial.degree());
        for run in factors.chunk_by_mut(|a, b| a.polynomial.degree() == b.polynomial.degree()) {
            run.sort_by_cached_key(|factor| {
                let text = factor.polynomial.to_string();
                (text.len(), text)
            });
        }
        Ok(factors)
    }

    fn unsorted_factors(&self, control: &Control) -> Result<Vec<Factor>, FieldError> {
        control.check()?;
        match self.degree() {
            0 => return Ok(Vec::new()),
            1 => return Ok(vec![Factor::separable(self.monic()?, 1)]),
            _ => {}
        }
        if let Some((g, p)) = self.deflate() {
            let factors = g.unsorted_factors(control)?;
            return Ok(factors
                .into_iter()
                .map(|factor| inflate(factor, p))
                .collect());
        }
        // A good place proves separability for far less than a gcd costs.
        let mut survey = Survey::new(self);
        let simple = |g| Factor::separable(g, 1);
        if !self.field.arithmetic().has_quick_gcd() && survey.finds_good_place(control)? {
            return Ok(survey.factors(control)?.into_iter().map(simple).collect());
        }
        let mut rest = self.gcd(&self.derivative(), control)?;
        if rest.degree() == 0 {
            return Ok(survey.factors(control)?.into_iter().map(simple).collect());
        }
        // This has each separable factor whose multiplicity the characteristic does not divide.
        let radical = self.divide(&rest, control)?.0;
        let mut factors = Vec::new();
        for polynomial in Survey::new(&radical).factors(control)? {
            let mut multiplicity = 1;
            while let (quotient, remainder) = rest.divide(&polynomial, control)?
                && remainder.is_zero()
            {
                (rest, multiplicity) = (quotient, multiplicity + 1);
            }
            factors.push(Factor::separable(polynomial, multiplicity));
        }
        factors.extend(rest.unsorted_factors(control)?);
        Ok(factors)
    }

    /// The non-constant `g` and the characteristic `p`, if this is `g(x^p)`.
    fn deflate(&self) -> Option<(Self, usize)> {
        let k = self.field.arithmetic();
        let p = (k.characteristic().to_usize()).filter(|p| (2..=self.degree()).contains(p))?;
        (self
            .values
            .iter()
            .enumerate()
            .all(|(i, c)| i % p == 0 || k.is_zero(c)))
        .then(|| {
            (
                self.with_values(self.values.iter().step_by(p).cloned().collect()),
                p,
            )
        })
    }
}

/// Factors `g(x^p)` for a monic irreducible `g`. It is the p-th power of an irreducible polynomial
/// if every coefficient is a p-th power, and is otherwise irreducible.
fn inflate(factor: Factor, p: usize) -> Factor {
    let g = &factor.polynomial;
    let k = g.field.arithmetic();
    if let Some(roots) = g
        .values
        .iter()
        .map(|c| k.pth_root(c))
        .collect::<Option<_>>()
    {
        return Factor {
            polynomial: g.with_values(roots),
            multiplicity: factor.multiplicity * p,
            separable: factor.separable,
        };
    }
    let spread = |i: usize| {
        if i.is_multiple_of(p) {
            g.values[i / p].clone()
        } else {
            k.zero()
        }
    };
    Factor {
        polynomial: g.with_values((0..=g.degree() * p).map(spread).collect()),
        multiplicity: factor.multiplicity,
        separable: false,
    }
}
