//! Exactly how far apart things are in a network.
//!
//! Each question is a function that takes a [`Network`] and [`Options`]: [`diameter`], [`check`],
//! [`radius`], [`eccentricities`], [`distances`], [`closeness`], [`efficiency`], [`access`] and
//! [`betweenness`]. [`each`] answers for several vertex weights and cutoffs. Where sums over all pairs
//! take too long, [`estimate_distances`] and [`estimate_efficiency`] sample them.
//!
//! ```
//! use diam::{Graph, Options};
//!
//! let graph = Graph::from_edges(5, &[[0, 1], [1, 2], [2, 3], [3, 1], [3, 4]])?;
//! let answer = diam::diameter(&graph, &Options::new())?;
//! assert_eq!(answer.value(), 3);
//! assert_eq!(answer.path().len(), 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Disconnected networks
//!
//! Distances are taken within components. The diameter is the largest finite distance, the radius
//! and the center are those of the largest component, and [`check`] never holds.
//! [`Summary::components`] tells whether this applies, and [`components`] gives each as a network.
//!
//! # Lengths and directions
//!
//! The same questions take a [`Digraph`], a [`WeightedGraph`] or a [`WeightedDigraph`]. In a
//! directed network, components are strong components, an eccentricity is the largest distance to
//! any vertex reached, and pairs are ordered. [`Length`] says how lengths add up.
//!
//! ```
//! use diam::{Options, WeightedDigraph};
//!
//! let graph = WeightedDigraph::from_arcs(3, &[[0, 1], [1, 2], [2, 0]], &[1u64, 2, 4])?;
//! let answer = diam::diameter(&graph, &Options::new())?;
//! assert_eq!((answer.value(), answer.path()), (6, &[1, 2, 0][..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Threads and limits
//!
//! Work runs on the current [rayon] pool. The number of threads changes no number and no witness.
//! A [`Control`] sets limits, reports progress and cancels; work that it stops ends in
//! [`Error::Stopped`], with the bounds proven by then.

mod aim;
mod algorithm;
mod arcs;
mod center;
mod component;
mod cost;
mod digest;
mod distance;
pub mod each;
mod error;
mod estimate;
mod flows;
mod graph;
mod induced;
mod job;
mod listing;
mod measure;
mod neighbourhoods;
mod network;
mod options;
mod order;
mod pairs;
pub mod partial;
mod planner;
mod points;
mod query;
mod questions;
mod rounds;
mod sieves;
mod solve;
mod stall;
mod summary;
mod undirected;
mod unfinished;
mod workers;

pub use algorithm::{Algorithm, UnknownAlgorithm};
pub use component::{Component, components};
pub use diam_geo::{Decimal, GeoError, PointGraph, Points, Polygon, Shape};
pub use diam_graph::{
    Control, Decay, DecayError, Digraph, Graph, GraphError, Length, Progress, Stop, Vertex,
    WeightedDigraph, WeightedGraph,
};
pub use distance::{Distance, Number};
pub use error::{Error, Stopped};
pub use estimate::{Estimate, Estimated, Interval};
pub use network::Network;
pub use options::Options;
pub use questions::access::{Access, access};
pub use questions::betweenness::{Betweenness, betweenness};
pub use questions::check::{Check, check};
pub use questions::closeness::{Closeness, closeness};
pub use questions::diameter::{Diameter, diameter};
pub use questions::distances::{
    Centrality, Distances, WeightedPairs, distances, estimate_distances,
};
pub use questions::eccentricities::{Eccentricities, eccentricities};
pub use questions::efficiency::{Efficiency, efficiency, estimate_efficiency};
pub use questions::inspect::{
    EncodingSize, HopNetwork, Inspection, RegionLevel, Separators, inspect,
};
pub use questions::local_efficiency::{LocalEfficiency, local_efficiency};
pub use questions::radius::{Radius, radius};
pub use questions::view::Each;
pub use summary::Summary;

// What nearly every engine needs.
pub(crate) use digest::Digest;
pub(crate) use job::Job;
pub(crate) use network::{Goal, Only, Path, Scope, Sealed};
pub(crate) use unfinished::{Outcome, Unfinished};
pub(crate) use workers::Workers;

/// The Rust examples of the README and the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/points.md")]
#[doc = include_str!("../../../docs/weights.md")]
struct Manual;
