//! A connected graph, and its engines by name.

use std::borrow::Cow;

use ball_encoding::{DeltaBalls, GraphSets, IntervalBalls};
use diam_graph::Reservation;

use super::landmark::{self, LANDMARK_BYTES, Landmark, SEARCH_BYTES};
use super::{bit_parallel, bounds, plain, planner};
use crate::job::Job;
use crate::measure::{Request, Totals, by_balls};
use crate::network::Goal;
use crate::undirected::Component;
use crate::unfinished::Unfinished;
use crate::{Algorithm, Graph, Stop, Vertex};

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
        let first = Cow::Owned(Landmark::at(&graph, landmark::hub(&graph).unwrap_or(0)));
        first_memory.resize(LANDMARK_BYTES * graph.vertex_count())?;
        Ok(Self { graph, first, _memory: Some([memory, first_memory]) })
    }

    pub(super) fn searched(graph: &'g Graph, first: &'g Landmark) -> Self {
        Self { graph: Cow::Borrowed(graph), first: Cow::Borrowed(first), _memory: None }
    }

    fn with_first(&self, unfinished: Unfinished) -> Unfinished {
        unfinished.with_eccentricity(self.first.eccentricity())
    }
}

impl Component for GraphComponent<'_> {
    fn farthest_path(&self, source: Vertex, job: &Job) -> Result<Vec<Vertex>, Stop> {
        let _memory = job.control.reserve(SEARCH_BYTES * self.graph.vertex_count())?;
        let landmark = Landmark::at(&self.graph, source);
        Ok(landmark.path_to(&self.graph, landmark.farthest))
    }

    fn measure(
        &self,
        sources: &[Vertex],
        request: Request,
        job: &Job,
    ) -> Result<Totals, Unfinished> {
        let graph = &*self.graph;
        match job.algorithm {
            Algorithm::Bfs => plain::measure(graph, sources, request, job),
            Algorithm::BitParallel => {
                bit_parallel::measure(graph, &self.first, sources, request, job)
            }
            Algorithm::Intervals => IntervalBalls::new(graph, job.seed, job.control)
                .map_err(Unfinished::from)
                .and_then(|balls| by_balls(balls, request, job)),
            Algorithm::Deltas => {
                DeltaBalls::new(GraphSets::of_graph(graph, job.seed), job.seed, job.control)
                    .map_err(Unfinished::from)
                    .and_then(|balls| by_balls(balls, request, job))
            }
            Algorithm::Auto | Algorithm::Bounds => {
                planner::measure(graph, &self.first, sources, request, job)
            }
        }
        .map_err(|unfinished| self.with_first(unfinished))
    }

    fn bound_diameter(&self, goal: Goal, job: &Job) -> Result<Option<Vec<Vertex>>, Unfinished> {
        bounds::diameter(&self.graph, &self.first, goal, job)
            .map_err(|unfinished| self.with_first(unfinished))
    }

    fn bound_radius(&self, job: &Job) -> Result<(Vertex, u32), Unfinished> {
        bounds::radius(&self.graph, &self.first, job)
            .map_err(|unfinished| self.with_first(unfinished))
    }

    fn bound_eccentricities(&self, job: &Job) -> Result<Vec<u32>, Unfinished> {
        bounds::eccentricities(&self.graph, &self.first, job)
            .map_err(|unfinished| self.with_first(unfinished))
    }
}
