//! All balls of a graph at once, radius by radius, in far less than n² space.
//!
//! The ball of radius r round a vertex holds the vertices at most r edges from it. The encodings
//! are those of Duraj, Konieczny and Potępa, "Better Diameter Algorithms for Bounded VC-dimension
//! Graphs and Geometric Intersection Graphs" (ESA 2024).
//!
//! | Type | A ball is kept as | Needs |
//! |---|---|---|
//! | [`IntervalBalls`] | intervals of one vertex order | the graph's edges |
//! | [`DeltaBalls`] | its difference from the ball before it | any [`NeighbourSets`] structure |

#[cfg(target_arch = "x86_64")]
mod avx512;
mod budget;
mod deltas;
mod intervals;

pub use deltas::{
    DeltaBalls, DeltaEncoding, GraphSets, ListedSets, NeighbourSets, StoredBalls, expand_balls,
    simulate_search,
};
pub use intervals::IntervalBalls;
