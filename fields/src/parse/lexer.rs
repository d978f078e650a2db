//! Splits text into tokens, reading the spellings of other systems, of LaTeX and of Unicode.

use rug::Integer;

use super::limits::{ParseLimits, past};
use crate::FieldError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    /// An index into [`Tokens::names`].
    Name(u16),
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    /// An opening bracket, with the one that closes it.
    Open(u8),
    Close(u8),
    Comma,
    Equals,
    /// LaTeX's `\frac`.
    Fraction,
    /// PARI's `Mod`.
    Mod,
    /// A semicolon or a full stop.
    Stop,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// Offsets in bytes.
    pub(super) start: u32,
    pub(super) end: u32,
}

/// The tokens of a text; the last is [`Kind::End`].
pub(super) struct Tokens<'a> {
    pub(super) text: &'a str,
    pub(super) list: Vec<Token>,
    pub(super) names: Vec<String>,
}

const MOST_NAMES: usize = 1000;
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const FUNCTIONS: [&str; 9] = [
    "sqrt", "exp", "log", "ln", "sin", "cos", "tan", "abs", "root",
];

/// The value of a digit, on the line or above it.
fn digit(c: char) -> Option<u32> {
    (c.to_digit(10)).or_else(|| SUPERSCRIPTS.iter().position(|&s| s == c).map(|d| d as u32))
}

fn is_superscript(c: char) -> bool {
    !c.is_ascii() && SUPERSCRIPTS.contains(&c)
}

/// Modifier letters are left out: `xⁿ` is no name.
fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
        || (c.is_alphabetic() && !matches!(c, 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | 'ⁱ' | 'ⁿ'))
}

/// The text after a backslash that ends a line, which Magma and GAP put inside long numbers.
fn after_continuation(text: &str) -> Option<&str> {
    (text.strip_prefix("\\\n")).or_else(|| text.strip_prefix("\\\r\n"))
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, FieldError> {
        if text.len() > ParseLimits::LENGTH {
            let limit = format!("{} bytes", ParseLimits::LENGTH);
            return Err(past("the length of the text", limit));
        }
        let mut tokens = Self {
            text,
            list: Vec::with_capacity(text.len().min(4096) + 1),
            names: Vec::new(),
        };
        let mut at = 0;
        while let Some(c) = text[at..].chars().next() {
            at = tokens.read(at, c)?;
        }
        tokens.push(Kind::End, at, at);
        Ok(tokens)
    }

    pub(super) fn error(&self, offset: u32, message: impl Into<String>) -> FieldError {
        FieldError::Syntax {
            position: self.text[..offset as usize].chars().count() + 1,
            message: message.into(),
        }
    }

    /// The text of a token, cut short for a message.
    pub(super) fn quote(&self, token: Token) -> String {
        match &self.text[token.start as usize..token.end as usize] {
            "" => "the end of the text".into(),
            text => format!("`{}`", text.chars().take(24).collect::<String>()),
        }
    }

    /// The value of a [`Kind::Number`].
    pub(super) fn number(&self, token: Token) -> Integer {
        let text = &self.text[token.start as usize..token.end as usize];
        if let Ok(word) = text.parse::<u64>() {
            return word.into();
        }
        let digits: Vec<u8> = (text.chars().filter_map(digit).map(|d| b'0' + d as u8)).collect();
        Integer::parse(digits).map_or(Integer::ZERO, Integer::from)
    }

    fn push(&mut self, kind: Kind, start: usize, end: usize) -> usize {
        self.list.push(Token {
            kind,
            start: start as u32,
            end: end as u32,
        });
        end
    }

    /// The end of the run of characters from `start` that pass the test.
    fn run(&self, start: usize, test: impl Fn(char) -> bool) -> usize {
        (self.text[start..].find(|c| !test(c))).map_or(self.text.len(), |length| start + length)
    }

    /// Reads what begins with `c` at `at`, and returns where it ends.
    fn read(&mut self, at: usize, c: char) -> Result<usize, FieldError> {
        let next = at + c.len_utf8();
        let rest = &self.text[next..];
        let is_label = |c: char| c.is_ascii_digit() || c == ' ';
        let (kind, extra) = match c {
            '0'..='9' => return self.read_number(at),
            '+' | '＋' => (Kind::Plus, 0),
            '-' | '−' | '‐'..='—' | '－' => (Kind::Minus, 0),
            '*' if rest.starts_with('*') => (Kind::Power, 1),
            '*' | '·' | '×' | '⋅' | '∗' | '∙' => (Kind::Times, 0),
            '/' => (Kind::Divide, usize::from(rest.starts_with('/'))),
            '÷' | '⁄' | '∕' => (Kind::Divide, 0),
            '^' | 'ˆ' => (Kind::Power, 0),
            '(' => (Kind::Open(b')'), 0),
            '[' => (Kind::Open(b']'), 0),
            '{' => (Kind::Open(b'}'), 0),
            ')' | ']' | '}' => (Kind::Close(c as u8), 0),
            ',' => (Kind::Comma, 0),
            '=' => (Kind::Equals, usize::from(rest.starts_with('='))),
            ':' if rest.starts_with('=') => (Kind::Equals, 1),
            '.' if rest.starts_with(|c: char| c.is_ascii_digit()) => return Err(self.decimal(at)),
            ';' | '.' => (Kind::Stop, 0),
            '\\' => return self.read_command(at),
            // PARI's label `%1 =`.
            '%' if self.list.is_empty() && rest.trim_start_matches(is_label).starts_with('=') => {
                return Ok(self.run(next, is_label) + 1);
            }
            // Magma's unnamed variable `$.1`.
            '$' if matches!(rest.as_bytes(), [b'.', b'0'..=b'9', ..]) => {
                let end = self.run(next + 1, |c| c.is_ascii_digit());
                return self.push_name(&self.text[at..end], at, end);
            }
            '$' | '&' | '\u{200b}'..='\u{200d}' | '\u{2060}'..='\u{2062}' | '\u{feff}' => {
                return Ok(next);
            }
            _ if c.is_whitespace() => return Ok(next),
            _ if is_letter(c) => return self.read_name(at, at),
            _ if c == '⁻' || is_superscript(c) => return self.read_superscript(at),
            _ => {
                let message = format!("the character `{}` has no meaning here", c.escape_debug());
                return Err(self.error(at as u32, message));
            }
        };
        Ok(self.push(kind, at, next + extra))
    }

    fn decimal(&self, at: usize) -> FieldError {
        self.error(
            at as u32,
            "a decimal number may be rounded, and the group depends on the exact value; write an \
             integer or a fraction, such as 1/10 for 0.1 or 10^5 for 1e5",
        )
    }

    fn read_number(&mut self, at: usize) -> Result<usize, FieldError> {
        let bytes = self.text.as_bytes();
        let digits =
            |from: usize| from + (bytes[from..].iter().take_while(|b| b.is_ascii_digit())).count();
        let mut end = digits(at);
        while let Some(rest) = after_continuation(&self.text[end..]) {
            end = digits(self.text.len() - rest.len());
        }
        match bytes[end..] {
            [b'.' | b'e' | b'E', b'0'..=b'9', ..] => Err(self.decimal(at)),
            _ => Ok(self.push(Kind::Number, at, end)),
        }
    }

    fn read_superscript(&mut self, at: usize) -> Result<usize, FieldError> {
        let negative = self.text[at..].starts_with('⁻');
        let start = if negative { at + '⁻'.len_utf8() } else { at };
        let end = self.run(start, is_superscript);
        if end == start {
            return Err(self.error(at as u32, "a raised minus sign needs raised digits"));
        }
        self.push(Kind::Power, at, end);
        if negative {
            self.push(Kind::Minus, at, start);
        }
        Ok(self.push(Kind::Number, start, end))
    }

    /// LaTeX. A command that is not known, such as `\alpha`, is a name.
    fn read_command(&mut self, at: usize) -> Result<usize, FieldError> {
        let end = self.run(at + 1, |c| c.is_ascii_alphabetic());
        Ok(match &self.text[at + 1..end] {
            "frac" | "dfrac" | "tfrac" => self.push(Kind::Fraction, at, end),
            "cdot" | "times" => self.push(Kind::Times, at, end),
            "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "quad" | "qquad"
            | "displaystyle" => end,
            "mathbb" | "mathbf" | "mathrm" => self.read_styled_name(at, end)?,
            "" => match self.text.as_bytes().get(end) {
                Some(b',' | b';' | b':' | b'!' | b'(' | b')' | b'[' | b']' | b'\\') => end + 1,
                Some(b' ' | b'\n' | b'\r' | b'{' | b'}') => end,
                _ => return Err(self.error(at as u32, "a stray backslash; divide with `/`")),
            },
            _ => self.read_name(at, at + 1)?,
        })
    }

    /// What follows a change of font, as in `\mathbb{F}_2`.
    fn read_styled_name(&mut self, at: usize, start: usize) -> Result<usize, FieldError> {
        let text = self.text;
        if !text[start..].starts_with('{') {
            return Ok(start);
        }
        let close = self.run(start + 1, is_letter);
        if close == start + 1 || !text[close..].starts_with('}') {
            return Ok(start);
        }
        let end = match text[close + 1..].starts_with('_') {
            true => self.run(close + 2, |c| c.is_ascii_digit()),
            false => close + 1,
        };
        self.push_name(
            &[&text[start + 1..close], &text[close + 1..end]].concat(),
            at,
            end,
        )
    }

    /// A name, in which `t_{1}` and `t₁` are spellings of `t_1`.
    fn read_name(&mut self, at: usize, start: usize) -> Result<usize, FieldError> {
        let text = self.text;
        let mut end = self.run(start, |c| is_letter(c) || c.is_ascii_digit() || c == '_');
        let name = &text[start..end];
        let subscript: String = if name.ends_with('_') && text[end..].starts_with('{') {
            let close = self.run(end + 1, |c| c.is_ascii_alphanumeric());
            if !text[close..].starts_with('}') {
                return self.push_name(name, at, end);
            }
            text[std::mem::replace(&mut end, close + 1) + 1..close].into()
        } else {
            let lowered = end;
            end = self.run(end, |c| matches!(c, '₀'..='₉'));
            if end == lowered {
                return self.push_name(name, at, end);
            }
            let digits = (text[lowered..end].chars()).map(|c| char::from(c as u8 - 0x80 + b'0'));
            std::iter::once('_').chain(digits).collect()
        };
        self.push_name(&format!("{name}{subscript}"), at, end)
    }

    fn push_name(&mut self, name: &str, at: usize, end: usize) -> Result<usize, FieldError> {
        if name == "Mod" {
            return Ok(self.push(Kind::Mod, at, end));
        }
        let index = match self.names.iter().position(|known| known == name) {
            Some(index) => index,
            None if FUNCTIONS.iter().any(|f| f.eq_ignore_ascii_case(name)) => {
                let message = format!(
                    "the function {name} cannot be used; name an algebraic number in the field, \
                     as in Q[a]/(a^2-2)"
                );
                return Err(self.error(at as u32, message));
            }
            None if self.names.len() == MOST_NAMES => {
                return Err(past("the number of different names", MOST_NAMES));
            }
            None => {
                self.names.push(name.into());
                self.names.len() - 1
            }
        };
        Ok(self.push(Kind::Name(index as u16), at, end))
    }
}
