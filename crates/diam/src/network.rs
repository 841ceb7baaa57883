//! What every kind of network offers to the questions.
//!
//! Questions see a network only as a `dyn Scope`. So each is written once, and a program that asks
//! one compiles no engine of its own.

use diam_graph::Components;

use crate::listing::HasArcs;
use crate::neighbourhoods::HasNeighbourhoods;
use crate::planner::{Attempt, Means};
use crate::query::Query;
use crate::{Control, Digest, Distance, Error, Job, Outcome, Stop, Summary, Unfinished, Vertex};

/// [`Scope::extremes`] looks at this many components, the largest ones.
pub(crate) const EXTREME_COMPONENTS: usize = 4;

/// Something with vertices and distances, such as a [`crate::Graph`]. Only this crate implements it.
pub trait Network: Sealed<<Self as Network>::Distance> + Sync {
    /// The type of its distances.
    type Distance: Distance;
}

/// The private half of [`Network`].
pub trait Sealed<D: Distance>: HasNeighbourhoods + HasArcs {
    /// Finds the components, and narrows the network as the job's options say.
    fn scope<'a>(&'a self, job: &'a Job<'a>) -> Result<Box<dyn Scope<D> + 'a>, Error> {
        self.scope_of(self.only(), job)
    }

    /// The same for one component, in time that follows its size alone.
    fn scope_of<'a>(
        &'a self,
        only: Option<Only<'a>>,
        job: &'a Job<'a>,
    ) -> Result<Box<dyn Scope<D> + 'a>, Error>;

    /// The components, strong ones if it is directed.
    fn components(&self, control: &Control) -> Result<Components, Stop>;

    /// Which of those it is, if it is one.
    fn only(&self) -> Option<Only<'_>> {
        None
    }

    /// Feeds in all that the distances depend on, and returns the number of vertices.
    fn digest(&self, digest: &mut Digest) -> usize;

    /// The version of the parts' format in which [`Self::digest`] last changed.
    fn digest_version(&self) -> u8 {
        1
    }
}

/// One of a network's components.
#[derive(Clone, Copy)]
pub struct Only<'a> {
    pub all: &'a Components,
    pub index: usize,
}

/// The vertices that a question is about, and the engines for them. It speaks the network's own
/// vertex numbers.
///
/// The `bound_` methods are the `bounds` engine, and `auto`'s use of it.
pub trait Scope<D: Distance> {
    fn job(&self) -> &Job<'_>;

    /// The counts, and what has run so far.
    fn summary(&self) -> Summary;

    /// The number of vertices, in scope or not.
    fn network_size(&self) -> usize;

    fn is_directed(&self) -> bool;

    /// Whether the order in which lengths are added can change a distance.
    fn rounds(&self) -> bool {
        false
    }

    /// All in scope, in increasing order.
    fn vertices(&self) -> Vec<Vertex>;

    /// The members of the largest component, in increasing order.
    fn largest_component(&self) -> Vec<Vertex>;

    /// A vertex and one that it does not reach, if there are several components.
    fn unreachable_pair(&self) -> Option<[Vertex; 2]>;

    /// A shortest path from `source` to a target that it reaches, or else between it and a vertex
    /// farthest from it.
    fn path(&self, source: Vertex, target: Option<Vertex>) -> Outcome<Vec<Vertex>, D>;

    /// A few vertices whose sums should be among the least and the greatest: hubs, and far ends.
    fn extremes(&self) -> Outcome<Vec<Vertex>, D>;

    /// Puts a query to the planner. Its algorithm has been admitted, and is not `bounds`.
    fn attempt(&self, query: Query<D>, means: Means) -> Outcome<Attempt<D>, D>;

    /// A shortest path that meets the goal, or `None` if the diameter is at most its floor.
    fn bound_diameter(&self, goal: Goal<D>) -> Outcome<Option<Path<D>>, D>;

    /// A central vertex and the radius, unless there are no vertices.
    fn bound_radius(&self) -> Outcome<Option<(Vertex, D)>, D>;

    /// The eccentricity of each of [`Self::vertices`].
    fn bound_eccentricities(&self) -> Outcome<Vec<D>, D>;
}

/// Which shortest path is wanted.
#[derive(Clone, Copy, Debug)]
pub struct Goal<D = u32> {
    /// Only a path longer than this is of interest.
    pub floor: D,
    /// Any such path will do; otherwise it must be a longest one.
    pub any: bool,
}

impl<D: Distance> Goal<D> {
    /// The work may end once it has found a distance above this.
    pub fn enough_beyond(self) -> D {
        if self.any { self.floor } else { D::INFINITE }
    }

    /// Adds to a stop that a distance of `length` had met the goal.
    pub fn found(self, unfinished: Unfinished<D>, length: D) -> Unfinished<D> {
        unfinished.with_diameter(length, if self.any { D::INFINITE } else { length })
    }
}

/// For a path that is as long either way.
pub(crate) fn from_lower_end(mut path: Vec<Vertex>) -> Vec<Vertex> {
    if path.first() > path.last() {
        path.reverse();
    }
    path
}

/// A shortest path, with both its ends.
pub struct Path<D> {
    /// For a goal that any path meets, perhaps only a lower bound.
    pub length: D,
    pub vertices: Vec<Vertex>,
}
