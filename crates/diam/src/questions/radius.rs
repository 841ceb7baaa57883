//! The radius, with a central vertex.

use crate::measure::Request;
use crate::{Distance, Error, Job, Network, Options, Scope, Summary, Vertex};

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
    answer(&*network.scope(&Job::new(options))?)
}

fn answer<D: Distance>(scope: &dyn Scope<D>) -> Result<Radius<D>, Error> {
    let central = if scope.job().uses_bounds() {
        scope.bound_radius()
    } else {
        let members = scope.largest_component();
        let totals = scope.measure(&members, Request::default());
        totals.map(|totals| totals.least_eccentric().map(|(row, least)| (members[row], least)))
    };
    let (vertex, value) = central.map_err(|it| it.into_error(it.radius, scope.summary()))?.unzip();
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
