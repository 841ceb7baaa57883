//! The diameter, with a path that long.

use crate::options::Extra;
use crate::pairs::Pairs;
use crate::query::Query;
use crate::{Distance, Error, Goal, Job, Network, Options, Path, Scope, Summary, Vertex, solve};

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
    answer(&*network.scope(&Job::new(options))?, options)
}

fn answer<D: Distance>(scope: &dyn Scope<D>, options: &Options) -> Result<Diameter<D>, Error> {
    let pairs = Pairs::new(scope, options, &[Extra::Subsets])?;
    let (value, path) = match long_path(&pairs, Goal { floor: D::default(), any: false })? {
        Some(Path { length, vertices }) => (length, pairs.along_arcs(vertices)),
        None => (D::default(), Vec::from_iter(pairs.sources().first().copied())),
    };
    Ok(Diameter { value, path, summary: scope.summary() })
}

/// A shortest path between one of the pairs that meets the goal, or `None` if none is longer than
/// its floor.
pub(super) fn long_path<D: Distance>(
    pairs: &Pairs<D>,
    goal: Goal<D>,
) -> Result<Option<Path<D>>, Error> {
    let (scope, stopped) = (pairs.scope, |unfinished| pairs.stopped(unfinished));
    if scope.job().uses_bounds() && !pairs.are_some() {
        return scope.bound_diameter(goal).map_err(stopped);
    }
    // No path has more hops than there are other vertices.
    if D::IN_HOPS && goal.floor.code() + 1 >= scope.summary().vertices as u128 {
        return Ok(None);
    }
    let (sources, query) =
        (pairs.sources(), Query { enough_beyond: goal.enough_beyond(), ..pairs.eccentricities() });
    let (row, length) = solve::measure(pairs, query)?.most_eccentric();
    if length <= goal.floor {
        return Ok(None);
    }
    let target = pairs.are_some().then(|| pairs.farthest_target(sources[row])).transpose();
    let path = target.and_then(|target| scope.path(sources[row], target));
    let vertices = path.map_err(|it| stopped(goal.found(it, length)))?;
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
