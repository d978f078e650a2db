//! The grammar of expressions, evaluated as they are read.

use rug::Integer;

use super::high_powers::HIGH;
use super::lexer::{Kind, Token, Tokens};
use super::limits::{Budget, ParseLimits, past};
use super::sparse::{Sparse, Terms, degree};
use crate::FieldError;
use crate::rationals::Rationals;
use crate::value::Value;

/// What a name stands for.
#[derive(Clone)]
pub(super) enum Meaning {
    Variable,
    Constant(Value),
}

/// A recursive descent over tokens.
pub(super) struct Expression<'a, 'b> {
    pub(super) tokens: &'a Tokens<'a>,
    /// By the index of the name. It is empty in an exponent, where no name has a meaning.
    pub(super) meanings: &'a [Meaning],
    pub(super) arithmetic: Sparse<'a, 'b>,
    pub(super) at: usize,
    pub(super) depth: usize,
}

impl<'a, 'b> Expression<'a, 'b> {
    /// Reads whole numbers from the token `at` on.
    pub(super) fn over_integers(tokens: &'a Tokens, at: usize, budget: &'a mut Budget<'b>) -> Self {
        Self {
            tokens,
            meanings: &[],
            arithmetic: Sparse::new(&Rationals, budget),
            at,
            depth: 0,
        }
    }

    pub(super) fn peek(&self) -> Token {
        self.tokens.list[self.at]
    }

    pub(super) fn accept(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.at += usize::from(found && kind != Kind::End);
        found
    }

    pub(super) fn unexpected(&self, wanted: &str) -> FieldError {
        let found = self.tokens.quote(self.peek());
        (self.tokens).error(
            self.peek().start,
            format!("expected {wanted}, but found {found}"),
        )
    }

    /// Terms joined by `+` and `-`.
    pub(super) fn sum(&mut self) -> Result<Terms, FieldError> {
        let (mut terms, mut held, mut parameter) = (Terms::new(), Vec::new(), None);
        loop {
            let mut high = None;
            let mut next = self.product(&mut high)?;
            if let Some((t, power)) = high {
                next = match std::ptr::eq(*parameter.get_or_insert(t), t) {
                    true => self.arithmetic.hold(&mut held, next, (t, power))?,
                    false => self.arithmetic.write_out(next, (t, power))?,
                };
            }
            let is_last = !matches!(self.peek().kind, Kind::Plus | Kind::Minus);
            if is_last && terms.is_empty() && held.is_empty() {
                return Ok(next);
            }
            self.arithmetic.append(&mut terms, next)?;
            if is_last {
                break;
            }
        }
        if let Some(t) = parameter {
            self.arithmetic.restore(&mut terms, held, t)?;
        }
        self.arithmetic.collect(terms)
    }

    /// A signed power. The first high power of a generator goes to `high`, and leaves its sign.
    fn factor(&mut self, high: &mut Option<(&'a Value, u64)>) -> Result<Terms, FieldError> {
        let sign = self.peek().kind;
        let start = self.at + usize::from(matches!(sign, Kind::Plus | Kind::Minus));
        if let [name, raised, number, after, ..] = self.tokens.list[start..]
            && let (Kind::Name(index), Kind::Power, Kind::Number) =
                (name.kind, raised.kind, number.kind)
            && let Some(Meaning::Constant(t)) = self.meanings.get(usize::from(index))
            && high.is_none()
            && after.kind != Kind::Power
            && number.end - number.start > 1
            && let Some(power @ HIGH..=ParseLimits::EXPONENT) = self.tokens.number(number).to_u64()
            && self.arithmetic.field.size(t) > 0
        {
            (*high, self.at) = (Some((t, power)), start + 3);
            let mut unit = self.arithmetic.constant(self.arithmetic.field.one());
            if sign == Kind::Minus {
                self.arithmetic.negate(&mut unit)?;
            }
            return Ok(unit);
        }
        self.signed()
    }

    /// Signed powers joined by `*`, `/` or nothing; without the factor that goes to `high`.
    fn product(&mut self, high: &mut Option<(&'a Value, u64)>) -> Result<Terms, FieldError> {
        let mut product = self.factor(high)?;
        let mut divided = false;
        loop {
            let token = self.peek();
            match token.kind {
                Kind::Times => self.at += 1,
                Kind::Divide => {
                    self.at += 1;
                    let divisor = self.signed()?;
                    product = self.divide(product, divisor, token)?;
                    divided = true;
                    continue;
                }
                Kind::Number | Kind::Name(_) | Kind::Open(_) | Kind::Fraction | Kind::Mod => {
                    self.check_juxtaposition(divided)?;
                }
                _ => return Ok(product),
            }
            let factor = self.factor(high)?;
            product = self.arithmetic.multiply(product, factor)?;
            divided = false;
        }
    }

    /// Refuses a product without `*` where it could mean something else.
    fn check_juxtaposition(&self, divided: bool) -> Result<(), FieldError> {
        let (previous, token) = (self.tokens.list[self.at - 1], self.peek());
        let gap = &self.tokens.text[previous.end as usize..token.start as usize];
        let message = if token.kind == Kind::Number {
            "an operator is missing before this number; write `^` for a power or `*` for a product"
        } else if divided {
            "it is ambiguous whether this factor is in the denominator; for 1/2x, write (1/2)*x or \
             1/(2*x)"
        } else if gap.contains('\n') && !gap.contains('\\') {
            "an operator is missing at the line break; give one polynomial, or write `*` for a \
             product"
        } else {
            return Ok(());
        };
        Err(self.tokens.error(token.start, message))
    }

    fn divide(&mut self, a: Terms, b: Terms, at: Token) -> Result<Terms, FieldError> {
        if b.is_empty() {
            let field = self.arithmetic.field.name();
            let message = format!("division by zero: the divisor is 0 in {field}");
            return Err(self.tokens.error(at.start, message));
        }
        self.arithmetic.divide(a, b)?.ok_or_else(|| {
            let message = "the variable is left in a denominator, so this is no polynomial; \
                           multiply through by the denominator";
            self.tokens.error(at.start, message)
        })
    }

    fn signed(&mut self) -> Result<Terms, FieldError> {
        let mut negative = false;
        while let kind @ (Kind::Plus | Kind::Minus) = self.peek().kind {
            negative ^= kind == Kind::Minus;
            self.at += 1;
        }
        if self.depth > ParseLimits::NESTING {
            return Err(past(
                "the nesting of brackets and powers",
                ParseLimits::NESTING,
            ));
        }
        self.depth += 1;
        let mut value = self.atom()?;
        if self.peek().kind == Kind::Power {
            value = self.raise(value)?;
        }
        self.depth -= 1;
        if negative {
            self.arithmetic.negate(&mut value)?;
        }
        Ok(value)
    }

    fn raise(&mut self, base: Terms) -> Result<Terms, FieldError> {
        let sign = self.peek();
        self.at += 1;
        let exponent = self.exponent()?;
        let size = (exponent.as_abs().to_u64())
            .ok_or_else(|| past("an exponent of more than 64 bits", ParseLimits::EXPONENT))?;
        let power = self.arithmetic.power(base, size)?;
        if exponent >= 0 {
            return Ok(power);
        }
        let one = self.arithmetic.constant(self.arithmetic.field.one());
        self.divide(one, power, sign)
    }

    /// An exponent is an integer whatever the characteristic, so it is read over Q.
    fn exponent(&mut self) -> Result<Integer, FieldError> {
        let first = self.peek();
        if first.kind == Kind::Number && self.tokens.list[self.at + 1].kind != Kind::Power {
            self.at += 1;
            return Ok(self.tokens.number(first));
        }
        let mut inner = Expression::over_integers(self.tokens, self.at, self.arithmetic.budget);
        inner.depth = self.depth;
        let value = inner.signed()?;
        self.at = inner.at;
        inner.whole_number(&value, first)
    }

    /// The integer in terms that were read by [`Expression::over_integers`].
    pub(super) fn whole_number(&self, value: &Terms, first: Token) -> Result<Integer, FieldError> {
        match value.first().map(|term| term.1.rational()) {
            None => Ok(Integer::ZERO),
            Some(number) if number.is_integer() => Ok(number.numer().clone()),
            Some(_) => Err(self.tokens.error(
                first.start,
                "this must be a whole number; name a root in the field, as in Q[a]/(a^2-2)",
            )),
        }
    }

    fn atom(&mut self) -> Result<Terms, FieldError> {
        let token = self.peek();
        let value = match token.kind {
            Kind::Number => {
                let value = self.arithmetic.field.integer(&self.tokens.number(token));
                self.arithmetic.constant(value)
            }
            Kind::Name(index) => match self.meanings.get(usize::from(index)) {
                Some(Meaning::Variable) => self.arithmetic.variable(),
                Some(Meaning::Constant(value)) => self.arithmetic.constant(value.clone()),
                None => return Err(self.unexpected("a whole number")),
            },
            Kind::Open(_) => return self.bracketed(),
            Kind::Fraction => {
                self.at += 1;
                let (numerator, denominator) = (self.bracketed()?, self.bracketed()?);
                return self.divide(numerator, denominator, token);
            }
            Kind::Mod => return self.residue(),
            _ => return Err(self.unexpected("a number, a name or an opening bracket")),
        };
        self.at += 1;
        Ok(value)
    }

    fn bracketed(&mut self) -> Result<Terms, FieldError> {
        let open = self.peek();
        let Kind::Open(close) = open.kind else {
            return Err(self.unexpected("an opening bracket"));
        };
        self.at += 1;
        let value = self.sum()?;
        if self.accept(Kind::Close(close)) {
            Ok(value)
        } else if self.peek().kind == Kind::End {
            Err(self
                .tokens
                .error(open.start, "this bracket is never closed"))
        } else {
            Err(self.unexpected(&format!("`{}`", char::from(close))))
        }
    }

    /// PARI's `Mod(a, m)`, which is `a` in a field where `m` is zero.
    fn residue(&mut self) -> Result<Terms, FieldError> {
        self.at += 1;
        if !self.accept(Kind::Open(b')')) {
            return Err(self.unexpected("`(`"));
        }
        let value = self.sum()?;
        if !self.accept(Kind::Comma) {
            return Err(self.unexpected("`,`"));
        }
        let start = self.peek().start;
        if !self.sum()?.is_empty() {
            let message = format!(
                "this modulus is not zero in {}; give a field in which it is, such as GF(7) or \
                 Q[a]/(a^2+1)",
                self.arithmetic.field.name()
            );
            return Err(self.tokens.error(start, message));
        }
        if !self.accept(Kind::Close(b')')) {
            return Err(self.unexpected("`)`"));
        }
        Ok(value)
    }

    /// Constants joined by commas.
    pub(super) fn list(&mut self) -> Result<Vec<Value>, FieldError> {
        let mut values = Vec::new();
        loop {
            let start = self.peek().start;
            let mut entry = self.sum()?;
            if degree(&entry) > 0 {
                let message = format!(
                    "a list holds the coefficients of one polynomial, but this is not in {}",
                    self.arithmetic.field.name()
                );
                return Err(self.tokens.error(start, message));
            }
            if values.len() > ParseLimits::DEGREE {
                return Err(past("the degree", ParseLimits::DEGREE));
            }
            values.push(
                entry
                    .pop()
                    .map_or_else(|| self.arithmetic.field.zero(), |term| term.1),
            );
            if !self.accept(Kind::Comma) {
                return Ok(values);
            }
        }
    }
}
