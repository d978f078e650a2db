//! Every call to FLINT, behind safe functions that check its preconditions first.
#![allow(unsafe_code)]

pub(crate) mod lll;
pub(crate) mod nmod;
pub(crate) mod word_product;
