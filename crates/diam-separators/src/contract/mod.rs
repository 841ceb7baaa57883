//! The second step: a contraction hierarchy along the elimination tree.
//!
//! Every vertex v gets a few arcs up to its ancestors, and a few down from them, such that for
//! any u outside the subtree of v:
//!
//! ```text
//! d(v, u) = min { length + d(a, u) : an arc up to a }
//! d(u, v) = min { d(u, a) + length : an arc down from a }
//! ```
//!
//! It is built as in customizable contraction hierarchies (Dibbelt, Strasser and Wagner), but on
//! one dense matrix for each node's *bag*: its boundary, and then its own vertices.

mod bags;
mod eliminate;
mod hierarchy;
mod prune;
mod shortcuts;

pub(crate) use bags::SMALLEST_WATCHED_BAG;
pub(crate) use hierarchy::{Heads, Hierarchy};
pub(crate) use prune::TiedArcs;
pub(crate) use shortcuts::{Shortcut, Shortcuts};
