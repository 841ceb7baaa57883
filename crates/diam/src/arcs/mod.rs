//! The engines for networks with directions, lengths or both.
//!
//! All three kinds are [`diam_graph::Arcs`] with some [`metric::Metric`]; an undirected one is its
//! own reverse. Paths run from one strong component into others, so unlike in
//! [`crate::undirected`] the network stays whole.

mod bounds;
mod engines;
mod last_digits;
mod metric;
mod network;
mod prober;
mod rounded;
mod scope;
mod search;
mod separators;
mod sweep;
