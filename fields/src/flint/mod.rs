//! Every call to FLINT, behind safe functions that check its preconditions first.
#![allow(unsafe_code)]

pub(crate) mod ball;
pub(crate) mod detached;
pub(crate) mod integer;
pub(crate) mod limbs;
pub(crate) mod lll;
pub(crate) mod multivariate;
pub(crate) mod nmod;
pub(crate) mod rational_polynomial;
pub(crate) mod root_search;
pub(crate) mod word_product;
