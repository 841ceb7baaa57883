//! The radius, with a central vertex.

use crate::options::Extra;
use crate::pairs::Pairs;
use crate::planner::Budget;
use crate::query::Query;
use crate::{Distance, Error, Job, Network, Options, Scope, Summary, Vertex, solve};

/// The smallest eccentricity in the largest component, and a vertex that has it.
///
/// Time and memory are as for [`crate::diameter`].
///
/// ```
/// let path = diam::Graph::from_edges(3, &[[0, 1], [1, 2]])?;
/// let answer = diam::radius(&path, &diam::Options::new())?;
/// assert_eq!((answer.value(), answer.vertex()), (1, Some(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn radius<N: Network>(network: &N, options: &Options) -> Result<Radius<N::Distance>, Error> {
    answer(&*network.scope(&Job::new(options))?, options)
}

fn answer<D: Distance>(scope: &dyn Scope<D>, options: &Options) -> Result<Radius<D>, Error> {
    let pairs = Pairs::new(scope, options, &[Extra::Subsets])?;
    let central = if scope.job().uses_bounds() && !pairs.are_some() {
        scope.bound_radius()
    } else {
        let members = pairs.central_sources();
        let query = Query { sources: &members, ..pairs.eccentricities() };
        let found = solve::attempt(&pairs, query, Budget::UNLIMITED)?;
        found.map(|it| it.answered().least_eccentric().map(|(row, least)| (members[row], least)))
    };
    let stopped = |it| pairs.narrowed(it).into_error(pairs.narrowed(it).radius, scope.summary());
    let (vertex, value) = central.map_err(stopped)?.unzip();
    Ok(Radius { value: value.unwrap_or_default(), vertex, summary: scope.summary() })
}

/// The answer of [`crate::radius`].
#[derive(Clone, Debug, PartialEq)]
pub struct Radius<D = u32> {
    value: D,
    vertex: Option<Vertex>,
    summary: Summary,
}

impl<D: Distance> Radius<D> {
    /// The smallest eccentricity in the largest component; zero if there are no vertices.
    pub fn value(&self) -> D {
        self.value
    }

    /// A vertex with that eccentricity, unless there are no vertices.
    pub fn vertex(&self) -> Option<Vertex> {
        self.vertex
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
