//! Lengths for the edges of a graph, in the order of [`diam_graph::Graph::edges`].
//!
//! ```
//! use diam_gen::lengths;
//! use diam_graph::WeightedGraph;
//!
//! let edges = Vec::from_iter(diam_gen::road(100, 1).edges());
//! let lengths = lengths::with_huge(lengths::decimal(edges.len(), 1), 10, 999_999_999.0, 1);
//! assert!(WeightedGraph::from_edges(100, &edges, &lengths).is_ok());
//! ```

use crate::seeded;
use rand::RngExt;
use rand::seq::SliceRandom;

/// `m` uniform whole numbers from 1 to 1,000.
pub fn whole(m: usize, seed: u64) -> Vec<u64> {
    let mut rng = seeded(seed);
    (0..m).map(|_| rng.random_range(1..=1000u32).into()).collect()
}

/// The lengths of [`whole`], divided by 10. Their sums round, and many tie but for that.
pub fn decimal(m: usize, seed: u64) -> Vec<f64> {
    whole(m, seed).into_iter().map(|length| length as f64 / 10.0).collect()
}

/// `lengths` with `count` random ones replaced by `huge`, as files mark roads that are closed.
pub fn with_huge<L: Copy>(mut lengths: Vec<L>, count: usize, huge: L, seed: u64) -> Vec<L> {
    let mut places = Vec::from_iter(0..lengths.len());
    places.shuffle(&mut seeded(seed));
    places.into_iter().take(count).for_each(|at| lengths[at] = huge);
    lengths
}
