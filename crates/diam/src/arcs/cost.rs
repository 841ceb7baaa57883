//! What searches along arcs cost, in units of about a nanosecond of one thread.
//!
//! The weights are rough, and steer only the choice between engines: never an answer.

use super::metric::Metric;
use super::scope::ArcScope;
use super::search::ArcSearch;
use crate::measure::{BATCH, Request, Route, Way};
use crate::{Algorithm, Stop};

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

/// All the searches or sweeps of a route, judged by a few.
pub(super) fn of_route<D: Metric>(
    scope: &ArcScope<D>,
    route: Route,
    request: Request<D>,
) -> Result<u64, Stop> {
    let (n, starts) = (scope.vertex_count(), route.starts.len());
    let _memory = scope.job.control.reserve(D::Search::VERTEX_BYTES * n)?;
    let way = if route.is_reversed { request.way.opposite() } else { request.way };
    let mut trial = D::Search::new(scope.arcs(way));
    let share = match request.has_cutoff() || 2 * scope.largest().len() < n {
        true => route.share_reached(n, |start| {
            trial.search(start, request.cutoff, false);
            trial.reached().len()
        }),
        false => 1.0,
    };
    let mut searches = starts as f64;
    if D::IN_HOPS && request.algorithm(scope.job) != Algorithm::Bfs {
        let depth = trial.search(scope.largest()[0], request.cutoff, false).approximate();
        let each = if starts == n { sweep_in_searches(depth) } else { depth + EXTRA_LEVELS };
        searches = searches.min(each * starts.div_ceil(BATCH) as f64);
    }
    Ok((searches * share * search(scope)) as u64)
}
