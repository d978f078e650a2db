//! The library, as a caller uses it.

mod constructions;
mod known_answers;
mod options;
mod properties;
mod resolvents;
mod support;
