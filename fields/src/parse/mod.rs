//! Polynomials and fields from text.

mod expression;
mod field;
mod high_powers;
mod lexer;
mod limits;
mod names;
mod sparse;
#[cfg(test)]
mod tests;

pub use limits::ParseLimits;
pub(crate) use names::{check_new_name, same_name};

use self::expression::Expression;
use self::lexer::{Kind, Token, Tokens};
use self::limits::Budget;
use self::sparse::Sparse;
use crate::{Control, Field, FieldError, Polynomial};

/// The order of the entries in a list of coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CoefficientOrder {
    /// The constant term first, as in the LMFDB, Magma and Sage.
    #[default]
    Ascending,
    /// The leading coefficient first, as in PARI's `Vec`.
    Descending,
}

/// How [`Field::parse_with`] reads text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// The order of a list of coefficients.
    pub order: CoefficientOrder,
    /// The name of the variable. By default it is the one name that the field does not bind.
    pub variable: Option<String>,
}

impl Field {
    /// Reads a polynomial, whose variable is the one name that this field does not bind.
    ///
    /// It may be written as Magma, Sage, PARI, Oscar, Mathematica or LaTeX would, with a label
    /// `f = ...;`, as an equation, or as a list of coefficients from the constant term up. Text
    /// that could be read in two ways, or is past the [`ParseLimits`], is refused.
    ///
    /// ```
    /// use galois_fields::Field;
    ///
    /// let q = Field::rationals();
    /// let f = q.parse("x^3 - 1/2*x + 2")?;
    /// assert_eq!(q.parse(r"f(y) = y³ − \frac{1}{2} y + 2;")?, f);
    /// assert_eq!(q.parse("[2, -1//2, 0, 1]")?, f);
    /// assert!(q.parse("x^3 - 1/2x + 2").is_err());
    /// # Ok::<(), galois_fields::FieldError>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Polynomial, FieldError> {
        self.parse_with(text, &ParseOptions::default(), &Control::default())
    }

    /// [`Field::parse`] with options and a deadline.
    ///
    /// ```
    /// use galois_fields::{CoefficientOrder, Control, Field, ParseOptions};
    ///
    /// let mut options = ParseOptions::default();
    /// options.order = CoefficientOrder::Descending;
    /// let f = Field::rationals().parse_with("[1, 0, -2]", &options, &Control::default())?;
    /// assert_eq!(f.to_string(), "x^2 - 2");
    /// # Ok::<(), galois_fields::FieldError>(())
    /// ```
    pub fn parse_with(
        &self,
        text: &str,
        options: &ParseOptions,
        control: &Control,
    ) -> Result<Polynomial, FieldError> {
        self.check()?;
        read_polynomial(self, Tokens::new(text)?, options, control)
    }
}

fn read_polynomial(
    field: &Field,
    mut tokens: Tokens,
    options: &ParseOptions,
    control: &Control,
) -> Result<Polynomial, FieldError> {
    if let Some(name) = &options.variable {
        check_new_name(field, name)?;
    }
    strip_punctuation(&mut tokens.list);
    strip_label(&mut tokens, field);
    let is_list = strip_list_brackets(&mut tokens.list);
    let (meanings, variable) = names::resolve(&mut tokens, field, options.variable.as_deref())?;
    let mut budget = Budget::new(tokens.text, control);
    let mut reader = Expression {
        tokens: &tokens,
        meanings: &meanings,
        arithmetic: Sparse::new(field.arithmetic(), &mut budget),
        at: 0,
        depth: 0,
    };
    let values = if is_list {
        let mut values = reader.list()?;
        if options.order == CoefficientOrder::Descending {
            values.reverse();
        }
        values
    } else {
        let mut terms = reader.sum()?;
        if reader.accept(Kind::Equals) {
            let mut right = reader.sum()?;
            reader.arithmetic.negate(&mut right)?;
            terms.extend(right);
            terms = reader.arithmetic.collect(terms)?;
        }
        reader.arithmetic.to_dense(terms)
    };
    match reader.peek().kind {
        Kind::End => Ok(Polynomial::from_values(field, values).named(variable.as_deref())),
        Kind::Close(_) => Err(tokens.error(reader.peek().start, "this bracket was never opened")),
        _ => Err(reader.unexpected("an operator or the end of the polynomial")),
    }
}

/// Drops what ends a statement or a sentence.
fn strip_punctuation(list: &mut Vec<Token>) {
    while let [.., last, _] = list[..]
        && matches!(last.kind, Kind::Stop | Kind::Comma)
    {
        list.remove(list.len() - 2);
    }
}

/// Drops `f =` or `f(x) :=`, unless it is the left side of an equation.
fn strip_label(tokens: &mut Tokens, field: &Field) {
    let list = &tokens.list;
    let (Kind::Name(label), Some(equals)) = (
        list[0].kind,
        list.iter().position(|t| t.kind == Kind::Equals),
    ) else {
        return;
    };
    let bound = field.generator_names();
    let is_free = |index: u16| {
        let name = &tokens.names[usize::from(index)];
        !bound.iter().any(|known| names::same_name(known, name))
    };
    let (arguments, right) = (&list[1..equals], &list[equals + 1..]);
    let is_label = match arguments {
        // `x = 2` is an equation, and `f = [1, 2]` is not.
        [] => right.iter().any(|t| match t.kind {
            Kind::Name(index) => is_free(index),
            kind => kind == Kind::Comma,
        }),
        [open, inner @ .., close] => {
            matches!((open.kind, close.kind), (Kind::Open(a), Kind::Close(b)) if a == b)
                && inner
                    .iter()
                    .all(|t| matches!(t.kind, Kind::Name(_) | Kind::Comma))
        }
        _ => false,
    };
    if is_label && is_free(label) && list[1..].iter().all(|t| t.kind != Kind::Name(label)) {
        tokens.list.drain(..=equals);
    }
}

/// Whether the tokens are a list; if so, drops any brackets around it.
fn strip_list_brackets(list: &mut Vec<Token>) -> bool {
    let (mut depth, mut groups, mut comma_depth) = (0_i64, 0, i64::MAX);
    for token in list.iter() {
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth -= 1,
            Kind::Comma => comma_depth = comma_depth.min(depth),
            _ => {}
        }
        groups += usize::from(depth == 0 && token.kind != Kind::End);
    }
    if let [first, .., last, _] = list[..]
        && (comma_depth, groups) == (1, 1)
        && matches!((first.kind, last.kind), (Kind::Open(a), Kind::Close(b)) if a == b)
    {
        list.pop();
        list.remove(0);
        list.last_mut()
            .into_iter()
            .for_each(|last| last.kind = Kind::End);
        return true;
    }
    comma_depth == 0
}
