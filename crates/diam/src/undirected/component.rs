//! What a graph or a point set supplies.

use diam_graph::Components;

use crate::planner::{Attempt, Means};
use crate::query::Query;
use crate::{Goal, Job, Outcome, Stop, Vertex};

/// What [`Components`] hold for each vertex, at most: its component, its place there, and its
/// entries in the lists of members and of starts.
pub(crate) const COMPONENT_BYTES: usize = size_of::<[u32; 4]>();

/// A network, cut into its components.
pub(crate) trait Partition: Sync {
    fn vertex_count(&self) -> usize;

    /// `None` stands for one component with every vertex, which saves listing them.
    fn components(&self) -> Option<&Components>;

    /// The number of edges in one component, or in all; `None` where edges are not counted.
    fn edge_count(&self, component: Option<usize>) -> Option<usize>;

    /// One component of two vertices or more. Its vertex `i` is its `i`-th member.
    fn component(&self, index: usize, job: &Job) -> Result<Box<dyn ComponentEngines + '_>, Stop>;
}

/// A connected network of two vertices or more. Its methods are those of [`crate::network::Scope`].
pub(crate) trait ComponentEngines {
    fn path(&self, source: Vertex, target: Option<Vertex>, job: &Job) -> Result<Vec<Vertex>, Stop>;

    fn extremes(&self, job: &Job) -> Result<[Vertex; 2], Stop>;

    fn attempt(&self, query: Query, means: Means, job: &Job) -> Outcome<Attempt>;

    fn bound_diameter(&self, goal: Goal, job: &Job) -> Outcome<Option<Vec<Vertex>>>;

    fn bound_radius(&self, job: &Job) -> Outcome<(Vertex, u32)>;

    fn bound_eccentricities(&self, job: &Job) -> Outcome<Vec<u32>>;
}
