//! What the engines' steps cost, in units of about a nanosecond of one thread.
//!
//! The weights are rough, and steer only the choice between engines: never an answer.

use hashbrown::HashSet;

use super::landmark::Landmark;
use crate::cost::Size;
use crate::measure::BATCH;
use crate::{Graph, Vertex};

/// Giving one target its place in a new sieve.
pub(super) const SIEVE_TARGET: u64 = 100;

/// Looking at one watch of the sieve, for each block of landmarks.
pub(super) const SIEVE_WATCH: u64 = 25;

/// Reading or writing one member's set in a meeting, beside its words; and how many tests for
/// membership cost as much.
pub(super) const MEETING_SET: u64 = 20;
pub(super) const MEETING_TESTS_TO_A_SET: usize = 8;

/// A guess at one sweep from a compact batch.
///
/// It visits a vertex once for each distinct distance to its sources. Those are about two thirds of
/// a small world, and otherwise a little over the diameter of the batch. That is judged away from the
/// first landmark, round which a hub would make it look small.
pub(super) fn sweep(graph: &Graph, first: &Landmark) -> u64 {
    let passes = if is_small_world(first) {
        2 * first.eccentricity() / 3 + 1
    } else {
        let spread = [1, 2, 3].map(|quarter| quarter * graph.vertex_count() / 4);
        let mut radii = spread.map(|centre| radius_of_a_batch(graph, centre as Vertex));
        radii.sort_unstable();
        9 * radii[1] / 4 + 2
    };
    u64::from(passes) * Size::of(graph).sweep_pass()
}

/// The radius of the smallest ball round `centre` that holds a batch, or the whole graph.
fn radius_of_a_batch(graph: &Graph, centre: Vertex) -> u32 {
    let (mut ball, mut level, mut radius) =
        (HashSet::<Vertex>::from_iter([centre]), vec![centre], 0);
    while ball.len() < BATCH.min(graph.vertex_count()) {
        let neighbours = level.iter().flat_map(|&v| graph.neighbours(v)).copied();
        level = neighbours.filter(|&w| ball.insert(w)).take(BATCH).collect();
        radius += 1;
    }
    radius
}

/// Whether any sources are only a few hops apart, wherever they lie.
pub(super) fn is_small_world(first: &Landmark) -> bool {
    first.eccentricity() <= first.distances.len().ilog2() + 2
}
