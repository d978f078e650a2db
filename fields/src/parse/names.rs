//! Decides what the names in a polynomial mean, and which is the variable.

use super::expression::Meaning;
use super::lexer::{Kind, Token, Tokens};
use crate::value::Value;
use crate::{Field, FieldError};

/// Whether two spellings, such as `t1` and `t_1`, are one name.
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    (a.bytes().filter(|&c| c != b'_')).eq(b.bytes().filter(|&c| c != b'_'))
}

/// Checks that `name` is a name, and that the field leaves it free.
pub(crate) fn check_new_name(field: &Field, name: &str) -> Result<(), FieldError> {
    let is_name = Tokens::new(name).is_ok_and(|t| t.list.len() == 2 && t.names == [name]);
    if !is_name {
        return Err(FieldError::BadField(format!(
            "`{name}` cannot be a name; use a letter, then letters, digits or underscores"
        )));
    }
    if field
        .generator_names()
        .iter()
        .any(|bound| same_name(bound, name))
    {
        return Err(FieldError::BadField(format!(
            "the name {name} is already used in {field}; choose another"
        )));
    }
    Ok(())
}

/// The generators of a field, and perhaps the variable after them.
struct Scope(Vec<(String, Meaning)>);

impl Scope {
    fn find(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|(known, _)| same_name(known, name))
    }

    /// The names that are run together in `word`, as in `tx`.
    fn split(&self, mut word: &str) -> Option<Vec<usize>> {
        if let Some(index) = self.find(word) {
            return Some(vec![index]);
        }
        let mut parts = Vec::new();
        while !word.is_empty() {
            let (index, (name, _)) = (self.0.iter().enumerate())
                .filter(|(_, (name, _))| word.starts_with(name))
                .max_by_key(|(_, (name, _))| name.len())?;
            // With a name repeated, the word is more likely a slip than a product.
            if parts.contains(&index) {
                return None;
            }
            parts.push(index);
            word = &word[name.len()..];
        }
        Some(parts)
    }

    /// Whether `word` is made of generators and at most one other letter.
    fn could_be_product(&self, word: &str) -> bool {
        let rest = (self.0.iter()).fold(word.to_owned(), |rest, (name, _)| {
            rest.replacen(name, "", 1)
        });
        rest != word && rest.chars().count() <= 1 && rest.chars().all(char::is_alphabetic)
    }
}

/// Gives each name token the index of its meaning, splitting words such as `tx`. Returns the
/// meanings, and the variable if there is one.
pub(super) fn resolve(
    tokens: &mut Tokens,
    field: &Field,
    stated: Option<&str>,
) -> Result<(Vec<Meaning>, Option<String>), FieldError> {
    let constant = |(name, value): (String, Value)| (name, Meaning::Constant(value));
    let mut scope = Scope(
        field
            .arithmetic()
            .generators()
            .into_iter()
            .map(constant)
            .collect(),
    );
    let mut first_uses = vec![None; tokens.names.len()];
    for token in &tokens.list {
        if let Kind::Name(index) = token.kind {
            first_uses[usize::from(index)].get_or_insert(token.start);
        }
    }
    let used =
        || (tokens.names.iter().zip(&first_uses)).filter_map(|(name, at)| Some((name, (*at)?)));
    let variable = match stated {
        Some(name) => Some(name.to_owned()),
        None => choose_variable(tokens, &scope, used())?,
    };
    scope
        .0
        .extend(variable.clone().map(|name| (name, Meaning::Variable)));
    let parts: Vec<_> = tokens.names.iter().map(|name| scope.split(name)).collect();
    if let Some((name, at)) = used().find(|(name, _)| scope.split(name).is_none()) {
        let variable = variable.unwrap_or_default();
        return Err(tokens.error(at, unknown_name(field, name, &variable)));
    }
    let mut list = Vec::with_capacity(tokens.list.len());
    for &token in &tokens.list {
        let Kind::Name(index) = token.kind else {
            list.push(token);
            continue;
        };
        for (i, &part) in parts[usize::from(index)].iter().flatten().enumerate() {
            list.push(Token {
                kind: Kind::Name(part as u16),
                start: if i == 0 { token.start } else { token.end },
                end: token.end,
            });
        }
    }
    tokens.list = list;
    Ok((
        scope.0.into_iter().map(|(_, meaning)| meaning).collect(),
        variable,
    ))
}

/// The likeliest variable among the names that the field does not bind.
fn choose_variable<'a>(
    tokens: &Tokens,
    scope: &Scope,
    used: impl Iterator<Item = (&'a String, u32)>,
) -> Result<Option<String>, FieldError> {
    let free = used.filter(|(name, _)| scope.find(name).is_none());
    let rank = |name: &str| (scope.could_be_product(name), name != "x", name.len());
    match free.min_by_key(|(name, _)| rank(name)) {
        // An element such as `s*t` may be written `st`, but so may a variable.
        Some((name, at)) if scope.could_be_product(name) => Err(tokens.error(
            at,
            format!(
                "`{name}` may be one variable or a product; write `*` between the factors, or \
                 give the variable another name"
            ),
        )),
        found => Ok(found.map(|(name, _)| name.clone())),
    }
}

fn unknown_name(field: &Field, name: &str, variable: &str) -> String {
    let digits = |rest: &&str| !rest.is_empty() && rest.bytes().all(|c| c.is_ascii_digit());
    let similar = (field
        .generator_names()
        .into_iter()
        .chain([variable.to_owned()]))
    .find(|known| known.eq_ignore_ascii_case(name));
    let fix = if let Some(exponent) = name.strip_prefix(variable).filter(digits) {
        format!("for a power, write {variable}^{exponent}")
    } else if let Some(known) = similar {
        format!("names are case-sensitive, so write {known}")
    } else {
        format!(
            "give a field that binds it, such as Q({name}), GF(7)({name}) or Q[{name}]/({name}^2+1)"
        )
    };
    format!("{name} is neither the variable {variable} nor an element of the field {field}; {fix}")
}
