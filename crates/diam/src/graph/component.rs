//! A connected graph, and its engines by name.

use std::borrow::Cow;

use diam_graph::Reservation;

use super::connected::Connected;
use super::landmark::{LANDMARK_BYTES, Landmark, SEARCH_BYTES};
use super::{bounds, engines};
use crate::planner::{Attempt, Means};
use crate::query::Query;
use crate::undirected::ComponentEngines;
use crate::{Goal, Graph, Job, Outcome, Stop, Vertex};

/// A connected graph of two vertices or more, with one search already made.
pub(crate) struct GraphComponent<'g> {
    graph: Cow<'g, Graph>,
    first: Cow<'g, Landmark>,
    _memory: Option<[Reservation; 2]>,
}

impl<'g> GraphComponent<'g> {
    /// `memory` is what was reserved for the graph, and is held as long as it.
    pub fn new(graph: Cow<'g, Graph>, memory: Reservation, job: &Job) -> Result<Self, Stop> {
        job.control.check()?;
        let mut first_memory = job.control.reserve(SEARCH_BYTES * graph.vertex_count())?;
        let first = Cow::Owned(Landmark::at(&graph, graph.hub().unwrap_or(0)));
        first_memory.resize(LANDMARK_BYTES * graph.vertex_count())?;
        Ok(Self { graph, first, _memory: Some([memory, first_memory]) })
    }

    /// The same, at no cost.
    pub(super) fn borrowed(&self) -> GraphComponent<'_> {
        GraphComponent::searched(&self.graph, &self.first)
    }

    pub(super) fn searched(graph: &'g Graph, first: &'g Landmark) -> Self {
        Self { graph: Cow::Borrowed(graph), first: Cow::Borrowed(first), _memory: None }
    }

    /// Runs an engine. A stop also carries what the first search proved.
    fn solve<R>(&self, job: &Job, engine: impl FnOnce(Connected) -> Outcome<R>) -> Outcome<R> {
        engine(Connected { graph: &self.graph, first: &self.first, job })
            .map_err(|unfinished| unfinished.with_eccentricity(self.first.eccentricity()))
    }
}

impl ComponentEngines for GraphComponent<'_> {
    fn path(&self, source: Vertex, target: Option<Vertex>, job: &Job) -> Result<Vec<Vertex>, Stop> {
        let _memory = job.control.reserve(SEARCH_BYTES * self.graph.vertex_count())?;
        let landmark = Landmark::at(&self.graph, source);
        Ok(landmark.path_to(&self.graph, target.unwrap_or(landmark.farthest)))
    }

    fn extremes(&self, _: &Job) -> Result<[Vertex; 2], Stop> {
        Ok([self.first.source, self.first.farthest])
    }

    fn attempt(&self, query: Query, means: Means, job: &Job) -> Outcome<Attempt> {
        self.solve(job, |input| engines::attempt(input, query, means))
    }

    fn bound_diameter(&self, goal: Goal, job: &Job) -> Outcome<Option<Vec<Vertex>>> {
        self.solve(job, |input| bounds::diameter(input, goal))
    }

    fn bound_radius(&self, job: &Job) -> Outcome<(Vertex, u32)> {
        self.solve(job, bounds::radius)
    }

    fn bound_eccentricities(&self, job: &Job) -> Outcome<Vec<u32>> {
        self.solve(job, bounds::eccentricities)
    }
}
