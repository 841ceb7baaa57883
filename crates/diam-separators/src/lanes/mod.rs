//! Distances side by side in vector registers, as every step holds them.

pub(crate) mod cell;
pub(crate) mod matrix;
pub(crate) mod tile;
