//! The `separators` engine on arcs.

use diam_separators::Dissection;

use super::metric::Metric;
use super::prober::Prober;
use super::rounded::rounded_eccentricities;
use super::scope::ArcScope;
use crate::measure::{Request, Totals, by_separators};
use crate::{Algorithm, Stop, Vertex};

/// Whether the engine can give what is asked. It cannot where last digits depend on the targets.
pub(super) fn suits<D: Metric>(scope: &ArcScope<D>, request: Request<D>) -> bool {
    scope.rounding.is_exact() || request.needs_every_pair() || request.targets.is_none()
}

/// The dissection of the scope, if `separators` is named or should cost no more than `budget`.
pub(super) fn dissect<'s, D: Metric>(
    scope: &'s ArcScope<D>,
    sources: usize,
    request: Request<D>,
    budget: u64,
) -> Result<Option<Dissection<'s, D>>, Stop> {
    let network = scope.network();
    crate::measure::dissect(network, (sources, scope.vertex_count()), request, budget, scope.job)
}

/// Measures `sources`, which increase.
pub(super) fn measure<D: Metric>(
    prober: &mut Prober<D>,
    dissection: &Dissection<D>,
    sources: &[Vertex],
    request: Request<D>,
) -> Result<Totals<D>, Stop> {
    let scope = prober.scope;
    if scope.rounding.is_exact() || request.needs_every_pair() {
        return by_separators(dissection, sources, request, scope.job);
    }
    scope.job.record(Algorithm::Separators, 0);
    rounded_eccentricities(prober, dissection, sources, None, false).map(Totals::of_eccentricities)
}
