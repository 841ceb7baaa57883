//! The way from every question that measures vertices to the bounds or to the planner.

use crate::pairs::Pairs;
use crate::planner::{Attempt, Budget, Means, support};
use crate::query::{Query, Totals};
use crate::{Algorithm, Distance, Error, Outcome, Vertex};

/// Answers a query about some of the pairs.
///
/// All sums and all lists of eccentricities come through here, on every kind of network.
pub(crate) fn measure<D: Distance>(pairs: &Pairs<D>, query: Query<D>) -> Result<Totals<D>, Error> {
    within(pairs, query, Budget::UNLIMITED).map(Attempt::answered)
}

/// The same, unless it would cost more than the budget.
pub(crate) fn within<D: Distance>(
    pairs: &Pairs<D>,
    query: Query<D>,
    budget: Budget,
) -> Result<Attempt<D>, Error> {
    attempt(pairs, query, budget)?.map_err(|unfinished| pairs.stopped(unfinished))
}

/// The same, but a stop is left for the caller to report.
pub(crate) fn attempt<D: Distance>(
    pairs: &Pairs<D>,
    query: Query<D>,
    budget: Budget,
) -> Result<Outcome<Attempt<D>, D>, Error> {
    let (scope, job) = (pairs.scope, pairs.scope.job());
    pairs.admit(&query)?;
    // Bounds settle all vertices at once, and for a few that is no saving.
    let suits_bounds = || {
        support::refusal(Algorithm::Bounds, scope.is_directed(), &query).is_none()
            && 2 * query.sources.len() >= scope.summary().vertices
    };
    Ok(match job.algorithm == Algorithm::Bounds || (job.uses_bounds() && suits_bounds()) {
        true => scope.bound_eccentricities().map(|all| {
            let mut rows = scope.vertices().into_iter().zip(all);
            let of = |&source: &Vertex| rows.find(|&(v, _)| v == source).map(|(_, value)| value);
            Attempt::Answered(Totals::of_eccentricities(
                query.sources.iter().filter_map(of).collect(),
            ))
        }),
        false => scope.attempt(query, Means { budget, ..Means::of(job) }),
    })
}
