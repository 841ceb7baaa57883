//! What the engines for betweenness share.
//!
//! Each pair of a source and a target sends its weight along its shortest paths, in equal shares.
//! The *flow* of an arc is all that passes along it, and that of a vertex all that passes through.

mod count;
mod ordered;
mod traffic;

pub use count::{Aligned, PathCount, WideCount};
pub use ordered::{FlowError, Share, add_in_order, widening};
pub use traffic::{Flows, Traffic};
