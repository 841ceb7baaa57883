//! What searches along arcs cost, in units of about a nanosecond of one thread.
//!
//! The weights are rough, and steer only the choice between engines: never an answer.

use super::metric::Metric;
use super::scope::ArcScope;
use crate::query::Way;

/// What one search spends on each vertex and on each arc: in hops, and with lengths.
const HOP_WEIGHTS: [f64; 2] = [7.0, 1.5];
const LENGTH_WEIGHTS: [f64; 2] = [25.0, 8.0];

/// A sweep visits a vertex about once for each level, but sources in a compact batch lie at no
/// more distances from it than this. Starting and ending cost as much as a few levels more.
const MOST_LEVELS: f64 = 100.0;
const EXTRA_LEVELS: f64 = 2.0;

/// One search of the whole network.
pub(super) fn search<D: Metric>(scope: &ArcScope<D>) -> f64 {
    let [vertex, arc] = if D::IN_HOPS { HOP_WEIGHTS } else { LENGTH_WEIGHTS };
    vertex * scope.vertex_count() as f64 + arc * scope.arcs(Way::Forward).arc_count() as f64
}

/// One sweep from a compact batch that lies `depth` from the farthest vertex, in searches.
pub(super) fn sweep_in_searches(depth: f64) -> f64 {
    depth.min(MOST_LEVELS) + EXTRA_LEVELS
}
