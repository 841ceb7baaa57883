//! What each engine can do. No other place decides that.

use crate::query::Query;
use crate::{Algorithm, Distance, Error};

const COUNTS_HOPS: &str = "it counts hops, and these edges have lengths; use `auto`";

/// Why `algorithm` cannot answer the query, on a network that is directed or not, and what can.
pub(crate) fn refusal<D: Distance>(
    algorithm: Algorithm,
    is_directed: bool,
    query: &Query<D>,
) -> Option<&'static str> {
    use Algorithm::{BitParallel, Bounds, Deltas, Intervals, Tree};
    let (has_targets, has_weights) = (query.targets.is_some(), !query.weights.is_empty());
    Some(match algorithm {
        BitParallel | Intervals | Deltas | Tree if !D::IN_HOPS => COUNTS_HOPS,
        Intervals | Deltas | Tree if is_directed => {
            "it needs edges that go both ways, and these are directed; use `auto`"
        }
        Bounds if query.needs_every_pair() => {
            "bounds skip most pairs, so they give no distance sums; use `auto`"
        }
        Intervals | Deltas if has_weights => {
            "it counts vertices, and cannot weigh them; use `auto`"
        }
        Bounds | Intervals | Deltas | Tree if has_targets => {
            "it measures to all vertices, not to some of them; use `auto`"
        }
        Tree if query.sums_by_source() => "it has no sums for each vertex; use `auto`",
        _ => return None,
    })
}

/// The same for betweenness.
pub(crate) fn refusal_of_flows(algorithm: Algorithm, in_hops: bool) -> Option<&'static str> {
    match algorithm {
        Algorithm::BitParallel if !in_hops => Some(COUNTS_HOPS),
        _ if algorithm.searches() || algorithm == Algorithm::Separators => None,
        _ => Some("it finds distances, but does not count paths; use `auto`"),
    }
}

/// Refuses an algorithm that was named, and cannot answer the query.
pub(crate) fn admit<D: Distance>(
    algorithm: Algorithm,
    is_directed: bool,
    query: &Query<D>,
) -> Result<(), Error> {
    let has_no_name =
        Algorithm::UNNAMED.contains(&algorithm).then_some("only `auto` chooses it; use `auto`");
    let reason = has_no_name.or(refusal(algorithm, is_directed, query));
    reason.map_or(Ok(()), |reason| Err(Error::Unsupported { algorithm, reason }))
}

/// Refuses one that cannot answer for a range of sources at less than the cost of all.
pub(crate) fn admit_in_parts(algorithm: Algorithm) -> Result<(), Error> {
    if algorithm.searches() || algorithm == Algorithm::Separators {
        return Ok(());
    }
    let reason = "it works on all vertices at once, not on a range of them; use `auto`";
    Err(Error::Unsupported { algorithm, reason })
}
