//! The way from every question that measures vertices to an engine.

use crate::measure::{Request, Totals};
use crate::{Algorithm, Distance, Error, Scope, Vertex};

/// The vertices to measure from.
#[derive(Clone, Copy)]
pub(crate) enum Sources<'a> {
    All,
    /// Vertices in scope, in increasing order.
    Some(&'a [Vertex]),
}

/// A row for each of the sources, in their order.
///
/// All sums and all lists of eccentricities come through here, on every kind of network. It is the
/// place for an engine that takes a whole network at once.
pub(crate) fn measure<D: Distance>(
    scope: &dyn Scope<D>,
    sources: Sources,
    request: Request<D>,
) -> Result<Totals<D>, Error> {
    let algorithm = scope.job().algorithm;
    let refuse = |reason| Err(Error::Unsupported { algorithm, reason });
    let measured = match (sources, algorithm) {
        (Sources::Some(some), Algorithm::Auto | Algorithm::Bfs | Algorithm::BitParallel) => {
            scope.measure(some, request)
        }
        (Sources::Some(_), _) => {
            return refuse("it works on all vertices at once, not on a range of them; use `auto`");
        }
        (Sources::All, _) if scope.job().uses_bounds() && !request.needs_every_pair() => {
            scope.bound_eccentricities().map(Totals::of_eccentricities)
        }
        (Sources::All, Algorithm::Bounds) => {
            return refuse("bounds skip most pairs, so they give no distance sums; use `auto`");
        }
        (Sources::All, _) => scope.measure(&scope.vertices(), request),
    };
    measured.map_err(|unfinished| scope.stopped(unfinished))
}
