//! From a request to an engine that measures every source.

use super::bounds::with_prober;
use super::metric::Metric;
use super::scope::ArcScope;
use super::{cost, separators};
use crate::measure::{Budget, Request, Route, Totals, Way};
use crate::unfinished::or_in_less_memory;
use crate::{Algorithm, Outcome, Vertex};

/// Fewer searches than this are cheaper than any shortcut, and than finding that out.
const FEWEST_PRICED: usize = 32;

/// Searches cheaper than this, some two milliseconds, are kept: their sums are those of parts, to
/// the last bit, and a shortcut would save nothing that one could notice.
const LEAST_PRICE_TO_CUT: u64 = 2_000_000;

/// Measures `sources`, which increase, by the engine that is named or should be cheapest.
pub(super) fn measure<D: Metric>(
    scope: &ArcScope<D>,
    sources: &[Vertex],
    request: Request<D>,
) -> Outcome<Totals<D>, D> {
    let route = Route::new(sources, request);
    if route.starts.is_empty() {
        return Ok(Totals::isolated(sources.len(), request));
    } else if request.algorithm(scope.job) == Algorithm::Separators {
        return by_separators(scope, sources, request, u64::MAX).map(Option::unwrap_or_default);
    }
    let has_choice =
        route.starts.len() >= FEWEST_PRICED && request.shortcut_budget(scope.job, u64::MAX) > 0;
    let is_priced = has_choice || request.budget != Budget::UNLIMITED;
    let price = if is_priced { cost::of_route(scope, route, request)? } else { 0 };
    let budget = request.shortcut_budget(scope.job, price);
    let is_worth_a_try = budget > 0 && price >= LEAST_PRICE_TO_CUT;
    let shortcut = match is_worth_a_try && separators::suits(scope, request) {
        true => or_in_less_memory(by_separators(scope, sources, request, budget), || Ok(None))?,
        false => None,
    };
    match shortcut.or(Totals::declined(request, price)) {
        Some(totals) => Ok(totals),
        None => with_prober(scope, Algorithm::Bfs, |prober| {
            prober.enough_beyond = request.enough_beyond;
            Ok(prober.measure(sources, request)?)
        }),
    }
}

fn by_separators<D: Metric>(
    scope: &ArcScope<D>,
    sources: &[Vertex],
    request: Request<D>,
    budget: u64,
) -> Outcome<Option<Totals<D>>, D> {
    with_prober(scope, Algorithm::Separators, |prober| {
        let Some(dissection) = separators::dissect(scope, sources.len(), request, budget)? else {
            return Ok(None);
        };
        // So that a stop has bounds to report.
        prober.probe(&[(scope.largest()[0], Way::Forward)], |_, _, _| Ok(()))?;
        Ok(Some(separators::measure(prober, &dissection, sources, request)?))
    })
}
