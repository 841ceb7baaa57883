//! Whether the diameter is within a limit.

use super::diameter::long_path;
use crate::{Distance, Error, Goal, Job, Network, Options, Path, Scope, Summary, Vertex};

/// Whether every two vertices are within `limit` of each other.
///
/// It stops as soon as it knows, so it is often much cheaper than [`crate::diameter`].
///
/// ```
/// let path = diam::Graph::from_edges(3, &[[0, 1], [1, 2]])?;
/// assert!(diam::check(&path, 2, &diam::Options::new())?.holds());
/// assert_eq!(diam::check(&path, 1, &diam::Options::new())?.endpoints(), Some([0, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check<N: Network>(
    network: &N,
    limit: N::Distance,
    options: &Options,
) -> Result<Check, Error> {
    answer(&*network.scope(&Job::new(options))?, limit)
}

fn answer<D: Distance>(scope: &dyn Scope<D>, limit: D) -> Result<Check, Error> {
    let ends = |path: &[Vertex]| Some([*path.first()?, *path.last()?]);
    let endpoints = match scope.unreachable_pair() {
        None if limit >= D::default() => {
            let path = long_path(scope, Goal { floor: limit, any: true })
                .map_err(|it| scope.stopped(it))?;
            path.and_then(|Path { vertices, .. }| ends(&vertices))
        }
        // No distance is within a negative limit, or one that is NaN.
        None => ends(&scope.vertices()),
        apart => apart,
    };
    Ok(Check { endpoints, summary: scope.summary() })
}

/// The answer of [`crate::check`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Check {
    endpoints: Option<[Vertex; 2]>,
    summary: Summary,
}

impl Check {
    /// Whether every two vertices are within the limit of each other.
    pub fn holds(&self) -> bool {
        self.endpoints.is_none()
    }

    /// If it does not hold: two vertices farther apart than the limit, or with no path at all.
    pub fn endpoints(&self) -> Option<[Vertex; 2]> {
        self.endpoints
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
