//! The diameter, with a path that long.

use crate::measure::Request;
use crate::{Distance, Error, Goal, Job, Network, Options, Outcome, Path, Scope, Summary, Vertex};

/// The largest finite distance, with a shortest path that long.
///
/// Most real networks take some tens of searches. The worst take a few for each vertex, since one
/// may be searched both ways, or again for its path. Memory is linear in the network.
///
/// ```
/// let path = diam::Graph::from_edges(3, &[[0, 1], [1, 2]])?;
/// let answer = diam::diameter(&path, &diam::Options::new())?;
/// assert_eq!((answer.value(), answer.endpoints()), (2, Some([0, 2])));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn diameter<N: Network>(
    network: &N,
    options: &Options,
) -> Result<Diameter<N::Distance>, Error> {
    answer(&*network.scope(&Job::new(options))?)
}

fn answer<D: Distance>(scope: &dyn Scope<D>) -> Result<Diameter<D>, Error> {
    let longest = long_path(scope, Goal { floor: D::default(), any: false })
        .map_err(|it| scope.stopped(it))?;
    let (value, path) = match longest {
        Some(Path { length, vertices }) => (length, vertices),
        None => (D::default(), Vec::from_iter(scope.vertices().first().copied())),
    };
    Ok(Diameter { value, path, summary: scope.summary() })
}

/// A shortest path that meets the goal, or `None` if the diameter is at most its floor.
pub(super) fn long_path<D: Distance>(
    scope: &dyn Scope<D>,
    goal: Goal<D>,
) -> Outcome<Option<Path<D>>, D> {
    if scope.job().uses_bounds() {
        return scope.bound_diameter(goal);
    }
    let sources = scope.vertices();
    // No path has more hops than there are other vertices.
    if D::IN_HOPS && goal.floor.code() + 1 >= sources.len() as u128 {
        return Ok(None);
    }
    let request = Request { enough_beyond: goal.enough_beyond(), ..Request::default() };
    let (row, length) = scope.measure(&sources, request)?.most_eccentric();
    if length <= goal.floor {
        return Ok(None);
    }
    let vertices = scope.farthest_path(sources[row]).map_err(|it| goal.found(it, length))?;
    Ok(Some(Path { length, vertices }))
}

/// The answer of [`crate::diameter`].
#[derive(Clone, Debug, PartialEq)]
pub struct Diameter<D = u32> {
    value: D,
    path: Vec<Vertex>,
    summary: Summary,
}

impl<D: Distance> Diameter<D> {
    /// The largest finite distance; zero if there are no vertices.
    pub fn value(&self) -> D {
        self.value
    }

    /// Two vertices that far apart, unless there are no vertices.
    pub fn endpoints(&self) -> Option<[Vertex; 2]> {
        Some([*self.path.first()?, *self.path.last()?])
    }

    /// The vertices of a shortest path from one endpoint to the other, both included.
    pub fn path(&self) -> &[Vertex] {
        &self.path
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
