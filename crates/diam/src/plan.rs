//! The way from every question that measures vertices to an engine.

use crate::measure::{Request, Totals};
use crate::pairs::Pairs;
use crate::{Algorithm, Distance, Error, Outcome, Vertex};

/// A row for each of `sources`, which increase and are among those of the pairs.
///
/// All sums and all lists of eccentricities come through here, on every kind of network.
pub(crate) fn measure<D: Distance>(
    pairs: &Pairs<D>,
    sources: &[Vertex],
    request: Request<D>,
) -> Result<Totals<D>, Error> {
    attempt(pairs, sources, request)?.map_err(|unfinished| pairs.stopped(unfinished))
}

/// The same, but a stop is left for the caller to report.
pub(crate) fn attempt<D: Distance>(
    pairs: &Pairs<D>,
    sources: &[Vertex],
    request: Request<D>,
) -> Result<Outcome<Totals<D>, D>, Error> {
    let (scope, algorithm) = (pairs.scope, request.algorithm(pairs.scope.job()));
    admit(pairs, request)?;
    // Bounds settle all vertices at once, and for a few that is no saving.
    let suits_bounds = || {
        !request.needs_every_pair()
            && request.targets.is_none()
            && 2 * sources.len() >= scope.summary().vertices
    };
    Ok(match algorithm == Algorithm::Bounds || (algorithm == Algorithm::Auto && suits_bounds()) {
        true => scope.bound_eccentricities().map(|all| {
            let mut rows = scope.vertices().into_iter().zip(all);
            let of = |&source: &Vertex| rows.find(|&(v, _)| v == source).map(|(_, value)| value);
            Totals::of_eccentricities(sources.iter().filter_map(of).collect())
        }),
        false => scope.measure(sources, request),
    })
}

/// Refuses an engine that cannot give what is asked.
pub(crate) fn admit<D: Distance>(pairs: &Pairs<D>, request: Request<D>) -> Result<(), Error> {
    let algorithm = pairs.scope.job().algorithm;
    let (needs_every_pair, has_targets) = (request.needs_every_pair(), request.targets.is_some());
    let reason = match algorithm {
        Algorithm::Bounds if needs_every_pair => {
            "bounds skip most pairs, so they give no distance sums; use `auto`"
        }
        Algorithm::Bounds | Algorithm::Intervals | Algorithm::Deltas if has_targets => {
            "it measures to all vertices, not to some of them; use `auto`"
        }
        Algorithm::Separators if has_targets && !needs_every_pair && pairs.scope.rounds() => {
            "with lengths that round, it has no last digits for the distances to some vertices; use `auto`"
        }
        _ => return Ok(()),
    };
    Err(Error::Unsupported { algorithm, reason })
}
