//! The elimination tree: each separator is a node above the pieces that it parts.
//!
//! Vertices are numbered by *position*, in preorder, so every subtree is a range. Every edge joins
//! a vertex to one of its ancestors, and an ancestor is named by its *depth*: the number of
//! vertices above it.

mod blocks;
mod layout;
mod nodes;

pub(crate) use layout::BYTES_PER_VERTEX;
pub(crate) use nodes::{NONE, Node, Position, Tree};
