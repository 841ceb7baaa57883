//! The first step: an order of the vertices by nested separators, and its elimination tree.
//!
//! Lengths and directions play no part in it.

pub(crate) mod order;
pub(crate) mod tree;
