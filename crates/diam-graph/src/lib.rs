//! Compact graphs, their components and searches, and the [`Control`] through which a caller
//! watches, limits and cancels long work.
//!
//! ```
//! use diam_graph::{Graph, Search};
//!
//! let graph = Graph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
//! let mut search = Search::new(&graph);
//! assert_eq!(search.run(1), 2);
//! assert_eq!(search.distances(), [1, 0, 1, 2]);
//! # Ok::<(), diam_graph::GraphError>(())
//! ```

mod arcs;
mod bins;
mod cache;
mod chebyshev;
mod components;
mod control;
mod decay;
mod digraph;
mod dijkstra;
mod elementary;
#[doc(hidden)]
pub mod flows;
mod graph;
mod lengths;
mod order_free;
mod rows;
mod search;
mod source_set;
mod strong;
mod summand;
mod weighted;
mod wide;

pub use arcs::Arcs;
pub use bins::Bins;
#[doc(hidden)]
pub use cache::{AHEAD, prefer_huge_pages, prefetch};
#[doc(hidden)]
pub use chebyshev::{CHEBYSHEV_NODES, NodeWeights};
pub use components::Components;
pub use control::{Control, Progress, Reservation, Stop};
pub use decay::{Decay, DecayError};
pub use digraph::Digraph;
pub use dijkstra::Dijkstra;
pub use graph::{Graph, GraphError, MAX_EDGES, MAX_VERTICES};
#[doc(hidden)]
pub use lengths::lowest_bit;
pub use lengths::{Length, Lengths};
#[doc(hidden)]
pub use order_free::{BandedFloat, OrderFreeSum};
pub use search::Search;
#[doc(hidden)]
pub use source_set::{SourceCount, SourceSet};
pub use strong::StrongComponents;
#[doc(hidden)]
pub use summand::Shift;
pub use summand::{Cutoff, Summand};
pub use weighted::{WeightedDigraph, WeightedGraph};

/// A vertex: its index, counted from zero.
pub type Vertex = u32;

/// The distance to a vertex that no path reaches.
pub const UNREACHED: u32 = u32::MAX;
