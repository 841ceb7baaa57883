//! What every kind of network offers to the questions.
//!
//! Questions see a network only as a `dyn Scope`. So each is written once, and a program that asks
//! one compiles no engine of its own.

use crate::measure::{Request, Totals};
use crate::{Digest, Distance, Error, Job, Outcome, Summary, Unfinished, Vertex};

/// Something with vertices and distances, such as a [`crate::Graph`]. Only this crate implements it.
pub trait Network: Sealed<<Self as Network>::Distance> + Sync {
    /// The type of its distances.
    type Distance: Distance;
}

/// The private half of [`Network`].
pub trait Sealed<D: Distance> {
    /// Finds the components, and narrows the network as the job's options say.
    fn scope<'a>(&'a self, job: &'a Job<'a>) -> Result<Box<dyn Scope<D> + 'a>, Error>;

    /// Feeds in all that the distances depend on, and returns the number of vertices.
    fn digest(&self, digest: &mut Digest) -> usize;

    /// The version of the parts' format in which [`Self::digest`] last changed.
    fn digest_version(&self) -> u8 {
        1
    }
}

/// The vertices that a question is about, and the engines for them. It speaks the network's own
/// vertex numbers.
///
/// The `bound_` methods are the `bounds` engine, and `auto`'s use of it.
pub trait Scope<D: Distance> {
    fn job(&self) -> &Job<'_>;

    /// The counts, and what has run so far.
    fn summary(&self) -> Summary;

    fn is_directed(&self) -> bool;

    /// All in scope, in increasing order.
    fn vertices(&self) -> Vec<Vertex>;

    /// The members of the largest component, in increasing order.
    fn largest_component(&self) -> Vec<Vertex>;

    /// A vertex and one that it does not reach, if there are several components.
    fn unreachable_pair(&self) -> Option<[Vertex; 2]>;

    /// A shortest path from `source` to a vertex farthest from it.
    fn farthest_path(&self, source: Vertex) -> Outcome<Vec<Vertex>, D>;

    /// Measures `sources`, which increase, with the engine that the job names (never `bounds`).
    /// An encoding of balls can only measure whole components.
    fn measure(&self, sources: &[Vertex], request: Request<D>) -> Outcome<Totals<D>, D>;

    /// A shortest path that meets the goal, or `None` if the diameter is at most its floor.
    fn bound_diameter(&self, goal: Goal<D>) -> Outcome<Option<Path<D>>, D>;

    /// A central vertex and the radius, unless there are no vertices.
    fn bound_radius(&self) -> Outcome<Option<(Vertex, D)>, D>;

    /// The eccentricity of each of [`Self::vertices`].
    fn bound_eccentricities(&self) -> Outcome<Vec<D>, D>;

    /// The error for a stop, with its bounds on the diameter.
    fn stopped(&self, unfinished: Unfinished<D>) -> Error {
        unfinished.into_error(unfinished.diameter, self.summary())
    }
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

/// A shortest path, with both its ends.
pub struct Path<D> {
    /// For a goal that any path meets, perhaps only a lower bound.
    pub length: D,
    pub vertices: Vec<Vertex>,
}
