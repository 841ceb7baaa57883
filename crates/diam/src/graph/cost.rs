//! What the engines' steps cost, in units of about a nanosecond of one thread.
//!
//! The weights are rough, and steer only the choice between engines: never an answer.

use super::landmark::Landmark;
use crate::Graph;
use crate::cost::Size;
use crate::measure::BATCH;

/// Updating one vertex's bounds from a landmark.
pub(super) const LANDMARK_VERTEX: u64 = 4;

/// Giving one target its place in a new sieve.
pub(super) const SIEVE_TARGET: u64 = 100;

/// Looking at one watch of the sieve, for each block of landmarks.
pub(super) const SIEVE_WATCH: u64 = 25;

/// Testing one run of the sieve's targets.
pub(super) const SIEVE_TEST: u64 = 6;

/// Reading or writing one member's set in a meeting, beside its words; and how many tests for
/// membership cost as much.
pub(super) const MEETING_SET: u64 = 20;
pub(super) const MEETING_TESTS_TO_A_SET: usize = 8;

/// One unit of [`ball_encoding::IntervalBalls::next_step_cost`].
pub(super) const INTERVAL_UNIT: u64 = 12;

/// Clearing one vertex before a sweep.
const SWEEP_VERTEX: u64 = 8;

/// Counting the distances of a tree, for each vertex.
pub(super) const TREE_VERTEX: u64 = 1000;

/// The units that the first two radii of the interval encoding take for an edge and for a vertex.
const INTERVAL_EDGE_UNITS: usize = 8;
const INTERVAL_VERTEX_UNITS: usize = 34;

pub(super) fn search(graph: &Graph) -> u64 {
    Size::of(graph).search()
}

/// A guess at one sweep from a compact batch.
pub(super) fn sweep(graph: &Graph, first: &Landmark) -> u64 {
    u64::from(passes(first, BATCH)) * pass(graph)
}

/// A guess at the sweeps from this many scattered starts, each of which reaches `share` of the graph.
pub(super) fn sweeps(
    graph: &Graph,
    first: &Landmark,
    starts: usize,
    cutoff: u32,
    share: f64,
) -> u64 {
    let (n, batch) = (graph.vertex_count(), starts.min(BATCH));
    let span = batch * n / starts.max(1);
    let passes = passes(first, span).min(batch as u32).min(cutoff);
    // The balls of a batch overlap little in a small world, and otherwise lie round its span.
    let overlapping =
        if is_small_world(first) { 1.0 } else { 2.0 * (share + span as f64 / n as f64) };
    let covered = (batch as f64 * share).min(overlapping).min(1.0);
    let each = (covered * (u64::from(passes) * pass(graph)) as f64) as u64;
    starts.div_ceil(BATCH) as u64 * each.max(SWEEP_VERTEX * n as u64)
}

/// A sweep works on a vertex once for each distinct distance to its sources, which lie among `span`
/// vertices. Those are about two thirds of a small world, and otherwise a little over their diameter.
fn passes(first: &Landmark, span: usize) -> u32 {
    if is_small_world(first) {
        2 * first.eccentricity() / 3 + 1
    } else {
        9 * first.radius_holding(span) / 4 + 2
    }
}

fn pass(graph: &Graph) -> u64 {
    Size::of(graph).sweep_pass()
}

/// The cost of this much of a sweep's counted work. Its 128 bytes a vertex outgrow the caches long
/// before a search does.
pub(super) fn sweep_work(graph: &Graph, work: u64) -> u64 {
    Size::of(graph).sweep_work(work)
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
