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

pub(super) fn search(graph: &Graph) -> u64 {
    Size::of(graph).search()
}

/// A guess at one sweep from a compact batch.
pub(super) fn sweep(graph: &Graph, first: &Landmark) -> u64 {
    u64::from(passes(first, BATCH)) * pass(graph)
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

/// Whether any sources are only a few hops apart, wherever they lie.
pub(super) fn is_small_world(first: &Landmark) -> bool {
    first.eccentricity() <= first.distances.len().ilog2() + 2
}
