//! What each engine can do. No other place decides that.

use crate::query::Query;
use crate::{Algorithm, Distance, Error};

/// Why `algorithm` cannot answer the query, on a network that is directed or not, and what can.
pub(crate) fn refusal<D: Distance>(
    algorithm: Algorithm,
    is_directed: bool,
    query: &Query<D>,
) -> Option<&'static str> {
    use Algorithm::{BitParallel, Bounds, Deltas, Intervals, Tree};
    let (has_targets, has_weights) = (query.targets.is_some(), !query.weights.is_empty());
    Some(match algorithm {
        BitParallel | Intervals | Deltas | Tree if !D::IN_HOPS => {
            "it counts hops, and these edges have lengths; use `auto`"
        }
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

/// Refuses an algorithm that was named, and cannot answer the query.
pub(crate) fn admit<D: Distance>(
    algorithm: Algorithm,
    is_directed: bool,
    query: &Query<D>,
) -> Result<(), Error> {
    let has_no_name =
        (algorithm == Algorithm::Tree).then_some("only `auto` chooses it; use `auto`");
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
