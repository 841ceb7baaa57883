//! The one model of what searches and sweeps cost, in units of about a nanosecond of one thread.
//!
//! It turns counted work into a price. The weights are rough, and steer only the choice between
//! engines: never an answer.

use crate::Graph;

/// Once a search has reached one vertex in this many, a pass over all vertices costs less than
/// going to each of those.
pub(crate) const DENSE_SHARE: usize = 16;

/// What a search in hops spends on a vertex. An arc costs one.
const SEARCH_VERTEX: u64 = 7;

/// A search with lengths, in searches in hops.
const WITH_LENGTHS: u64 = 5;

/// What a sweep spends on a vertex or an arc, each time that it comes by.
pub(crate) const SWEEP_STEP: u64 = 4;

/// What a sweep of points spends on a box or a site that it looks at.
pub(crate) const POINT_SWEEP_STEP: u64 = 15;

/// What a sweep spends on a vertex for each column of weights.
pub(crate) const SWEPT_WEIGHT: u64 = 24;

/// A search that counts paths and carries flows back, in plain searches.
pub(crate) const FLOW_SEARCH: u64 = 2;

/// What a pass for the flows of many sources spends on a visit to a vertex, and on each of its arcs.
pub(crate) const LANES_VISIT: u64 = 50;
pub(crate) const LANES_ARC: u64 = 4;

/// Giving a point its exact ranks and its place in a cell, or giving it a weight there.
pub(crate) const RANKED_POINT: u64 = 1500;

/// Drawing a ball's part of a cell, and one range maximum or range sum in a cell.
pub(crate) const OUTLINE_CELL: u64 = 200;
pub(crate) const OUTLINE_QUERY: u64 = 70;

/// What one radius of `deltas` may take on n squares, over its bound of n^(7/4).
pub(crate) const DELTA_RADIUS: u64 = 4;

/// Updating one vertex's bounds from a landmark.
const LANDMARK_VERTEX: u64 = 4;

/// Comparing a vertex with a target, or with a run of them, on one block of a sieve's landmarks.
pub(crate) const SIEVE_TEST: u64 = 6;

/// As much of a network as its costs depend on. A point set that is searched without edges has no
/// arcs.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub vertices: usize,
    pub arcs: usize,
    pub has_lengths: bool,
}

impl Size {
    pub fn of(graph: &Graph) -> Self {
        Self { vertices: graph.vertex_count(), arcs: 2 * graph.edge_count(), has_lengths: false }
    }

    pub fn of_points(count: usize) -> Self {
        Self { vertices: count, arcs: 0, has_lengths: false }
    }

    /// One search of the whole network.
    pub fn search(self) -> u64 {
        let in_hops = SEARCH_VERTEX * self.vertices as u64 + self.arcs as u64;
        if self.has_lengths { WITH_LENGTHS * in_hops } else { in_hops }
    }

    /// One search, and updating every vertex's bounds from it.
    pub fn landmark(self) -> u64 {
        self.search() + LANDMARK_VERTEX * self.vertices as u64
    }

    /// One visit of a sweep to every vertex.
    pub fn sweep_pass(self) -> u64 {
        self.sweep_work((self.vertices + self.arcs) as u64)
    }

    /// This many of a sweep's steps.
    pub fn sweep_work(self, steps: u64) -> u64 {
        SWEEP_STEP * steps
    }
}
