//! What the engines' steps cost, in units of about a nanosecond of one thread.
//!
//! The weights are rough, and steer only the choice between engines: never an answer.

use super::landmark::Landmark;
use crate::Graph;
use crate::measure::BATCH;

/// Updating one vertex's bounds from a landmark.
pub(super) const LANDMARK_VERTEX: u64 = 4;

/// Giving one target its place in a new sieve.
pub(super) const SIEVE_TARGET: u64 = 100;

/// Looking at one watch of the sieve, for each block of landmarks.
pub(super) const SIEVE_WATCH: u64 = 25;

/// Testing one run of the sieve's targets.
pub(super) const SIEVE_TEST: u64 = 6;

/// One unit of [`ball_encoding::IntervalBalls::next_step_cost`].
pub(super) const INTERVAL_UNIT: u64 = 12;

/// What one search spends on each vertex, and on each two edges.
const SEARCH_VERTEX: usize = 7;
const SEARCH_TWO_EDGES: usize = 3;

/// One arc of a sweep, in a graph of fewer than [`CACHED_VERTICES`] and in a larger one.
const CACHED_SWEEP_ARC: u64 = 3;
const SWEEP_ARC: u64 = 5;
const CACHED_VERTICES: usize = 1 << 18;

/// The units that the first two radii of the interval encoding take for an edge and for a vertex.
const INTERVAL_EDGE_UNITS: usize = 8;
const INTERVAL_VERTEX_UNITS: usize = 34;

pub(super) fn search(graph: &Graph) -> u64 {
    (SEARCH_TWO_EDGES * graph.edge_count() / 2 + SEARCH_VERTEX * graph.vertex_count()) as u64
}

/// A guess at one sweep, which works on a vertex once for each distinct distance to its sources.
/// Those span about two thirds of a small world, and otherwise a little over the batch's diameter.
pub(super) fn sweep(graph: &Graph, first: &Landmark) -> u64 {
    let passes = if is_small_world(first) {
        2 * first.eccentricity() / 3 + 1
    } else {
        9 * first.radius_holding(BATCH) / 4 + 2
    };
    sweep_work(graph, u64::from(passes) * (2 * graph.edge_count() + graph.vertex_count()) as u64)
}

/// The cost of this much of a sweep's counted work. Its 128 bytes a vertex outgrow the caches long
/// before a search does.
pub(super) fn sweep_work(graph: &Graph, work: u64) -> u64 {
    work * if graph.vertex_count() < CACHED_VERTICES { CACHED_SWEEP_ARC } else { SWEEP_ARC }
}

/// The least that the first two radii of the interval encoding cost, which show nothing yet.
pub(super) fn first_interval_steps(graph: &Graph) -> u64 {
    INTERVAL_UNIT
        * (INTERVAL_EDGE_UNITS * graph.edge_count() + INTERVAL_VERTEX_UNITS * graph.vertex_count())
            as u64
}

/// Whether any sources are only a few hops apart, wherever they lie.
pub(super) fn is_small_world(first: &Landmark) -> bool {
    first.eccentricity() <= first.distances.len().ilog2() + 2
}
