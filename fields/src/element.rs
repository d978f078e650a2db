//! Elements of coefficient fields.

/// An element of a coefficient field.
#[derive(Clone, Debug)]
pub struct Element;
