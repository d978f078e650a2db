//! Limits on text, so that a short input cannot ask for unbounded time or memory.

use crate::{Control, FieldError};

/// The limits past which text is refused with [`FieldError::Limit`].
///
/// ```
/// use galois_fields::{Field, FieldError, ParseLimits};
///
/// let text = format!("x^{}", ParseLimits::DEGREE + 1);
/// assert!(matches!(Field::rationals().parse(&text), Err(FieldError::Limit(_))));
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ParseLimits;

impl ParseLimits {
    /// The degree of the polynomial and of each of its parts.
    pub const DEGREE: usize = 100_000;
    /// An exponent. Powers that do not grow, as in a finite field, may have any below `2^64`.
    pub const EXPONENT: u64 = 1_000_000;
    /// The depth of brackets and of towers of powers.
    pub const NESTING: usize = 200;
    /// The length of the text, in bytes.
    pub const LENGTH: usize = 10_000_000;
    /// The work of multiplying out, in products of machine words; a thousand more are allowed for
    /// each byte of text. This admits `(x + 1)^2000` and `3^1000000`.
    pub const EXPANSION: u64 = 2_000_000_000;
    /// The number of parameters of a field.
    pub const PARAMETERS: usize = 24;
    /// The number of bits in the order of a finite field.
    pub const ORDER_BITS: u32 = 4096;
}

pub(super) fn past(what: &str, limit: impl std::fmt::Display) -> FieldError {
    FieldError::Limit(format!("{what} is past the limit of {limit}"))
}

/// What is left of [`ParseLimits::EXPANSION`]. Work is paid for before it is done.
pub(super) struct Budget<'a> {
    granted: u64,
    left: u64,
    since_poll: u64,
    pub(super) control: &'a Control,
}

impl<'a> Budget<'a> {
    /// The price of any one operation on coefficients.
    pub(super) const OPERATION: u64 = 200;
    /// The price of a word of memory, which keeps the total near 100 MB.
    pub(super) const WORD: u64 = 150;

    pub(super) fn new(text: &str, control: &'a Control) -> Self {
        let granted = ParseLimits::EXPANSION + 1000 * text.len() as u64;
        Self {
            granted,
            left: granted,
            since_poll: 0,
            control,
        }
    }

    pub(super) fn could_spend(&self, work: u64) -> Result<(), FieldError> {
        if work <= self.left {
            return Ok(());
        }
        let limit = format!("{} word operations", ParseLimits::EXPANSION);
        Err(past(
            "the size of the polynomial, once multiplied out,",
            limit,
        ))
    }

    /// Gives back the price of memory that has been freed.
    pub(super) fn release(&mut self, words: u64) {
        self.left = (self.left + words * Self::WORD).min(self.granted);
    }

    pub(super) fn spend(&mut self, work: u64) -> Result<(), FieldError> {
        self.could_spend(work)?;
        self.left -= work;
        self.since_poll += work;
        if self.since_poll > 1 << 17 {
            self.since_poll = 0;
            self.control.check()?;
        }
        Ok(())
    }
}
