//! A connected set of points, and its engines by name.

use std::borrow::Cow;

use diam_geo::{PointGraph, PointIndex, PointSearch, Site};

use super::prober::longest_path;
use super::shortcuts::Shapes;
use super::{bounds, radius};
use crate::graph::GraphComponent;
use crate::planner::{Attempt, Means};
use crate::query::Query;
use crate::undirected::ComponentEngines;
use crate::unfinished::or_in_less_memory;
use crate::{Algorithm, Goal, Graph, Job, Outcome, Stop, Vertex};

/// The mean degrees up to which listing the edges is faster: for one extreme distance, for all
/// eccentricities, and for distance sums. The more searches, the better the list repays its cost.
const SPARSE_FOR_EXTREMES: u64 = 28;
const SPARSE_FOR_ECCENTRICITIES: u64 = 36;
const SPARSE_FOR_SUMS: u64 = 128;

/// A connected set of two points or more.
pub(super) struct PointComponent<'g> {
    graph: &'g PointGraph,
    extent: Extent<'g>,
}

enum Extent<'g> {
    Whole(&'g PointIndex<'g>),
    Part(&'g [Vertex], Box<PointIndex<'g>>),
}

impl<'g> PointComponent<'g> {
    pub fn whole(graph: &'g PointGraph, index: &'g PointIndex<'g>) -> Self {
        Self { graph, extent: Extent::Whole(index) }
    }

    pub fn part(graph: &'g PointGraph, members: &'g [Vertex], job: &Job) -> Result<Self, Stop> {
        let index = PointIndex::induced(graph, members, job.control)?;
        Ok(Self { graph, extent: Extent::Part(members, Box::new(index)) })
    }

    fn index(&self) -> &PointIndex<'g> {
        match &self.extent {
            Extent::Whole(index) => index,
            Extent::Part(_, index) => index,
        }
    }

    fn vertex_at(&self, site: Site) -> Vertex {
        self.index().vertices_at(site)[0]
    }

    /// The vertices along a path of sites. With one site in all, the path is between two twins.
    fn vertices_along(&self, path: Vec<Site>) -> Vec<Vertex> {
        match path[..] {
            [_] => vec![0, 1],
            _ => path.into_iter().map(|site| self.vertex_at(site)).collect(),
        }
    }

    /// Answers on the listed graph of the sites if `auto` finds it sparse and memory allows, and
    /// otherwise without edges.
    fn on_sites<R>(
        &self,
        sparse: u64,
        job: &Job,
        listed: impl FnOnce(GraphComponent) -> Outcome<R>,
        edge_free: impl FnOnce() -> Outcome<R>,
    ) -> Outcome<R> {
        let index = self.index();
        let sites = index.site_count() as u64;
        if job.algorithm != Algorithm::Auto
            || sites < 2
            || 2 * index.estimated_site_edge_count() > sparse * sites
        {
            return edge_free();
        }
        or_in_less_memory(
            as_component(index.to_site_graph(job.control), job).and_then(listed),
            edge_free,
        )
    }

    fn shapes(&self) -> Shapes<'_> {
        let members = match self.extent {
            Extent::Whole(_) => None,
            Extent::Part(members, _) => Some(members),
        };
        Shapes { index: self.index(), graph: self.graph, members }
    }
}

fn as_component(listed: Result<Graph, Stop>, job: &Job) -> Outcome<GraphComponent<'static>> {
    let graph = listed?;
    let memory = job.control.reserve(graph.memory())?;
    Ok(GraphComponent::new(Cow::Owned(graph), memory, job)?)
}

impl ComponentEngines for PointComponent<'_> {
    fn path(&self, source: Vertex, target: Option<Vertex>, job: &Job) -> Result<Vec<Vertex>, Stop> {
        let index = self.index();
        let _memory = job.control.reserve(PointSearch::memory(index))?;
        let mut search = PointSearch::new(index);
        search.start(&[index.site_of(source)]);
        search.finish(job.control)?;
        let Some(target) = target else {
            return Ok(self.vertices_along(longest_path(search.levels())));
        };
        let sites = search.levels().path_to(index.site_of(target)).unwrap_or_default();
        let between = sites.iter().take(sites.len().saturating_sub(1)).skip(1);
        let between = between.map(|&site| self.vertex_at(site));
        Ok([source].into_iter().chain(between).chain([target]).collect())
    }

    fn extremes(&self, job: &Job) -> Result<[Vertex; 2], Stop> {
        let hub = self.vertex_at(self.index().densest_site());
        Ok([hub, self.path(hub, None, job)?.pop().unwrap_or(hub)])
    }

    fn attempt(&self, query: Query, means: Means, job: &Job) -> Outcome<Attempt> {
        let index = self.index();
        let listed = || as_component(index.to_graph(job.control), job)?.attempt(query, means, job);
        let edge_free = || self.shapes().attempt(query, means, job);
        match means.algorithm {
            Algorithm::Bfs | Algorithm::Deltas => edge_free(),
            Algorithm::Intervals | Algorithm::Separators => listed(),
            _ if 2 * index.estimated_edge_count() > SPARSE_FOR_SUMS * index.site_count() as u64 => {
                edge_free()
            }
            _ => or_in_less_memory(listed(), edge_free),
        }
    }

    fn bound_diameter(&self, goal: Goal, job: &Job) -> Outcome<Option<Vec<Vertex>>> {
        let listed = |graph: GraphComponent| graph.bound_diameter(goal, job);
        let edge_free = || bounds::diameter(self.shapes(), goal, job);
        let path = self.on_sites(SPARSE_FOR_EXTREMES, job, listed, edge_free)?;
        Ok(path.map(|path| self.vertices_along(path)))
    }

    fn bound_radius(&self, job: &Job) -> Outcome<(Vertex, u32)> {
        let listed = |graph: GraphComponent| graph.bound_radius(job);
        let edge_free = || radius::radius(self.shapes(), job);
        let (site, radius) = self.on_sites(SPARSE_FOR_EXTREMES, job, listed, edge_free)?;
        Ok((self.vertex_at(site), radius))
    }

    fn bound_eccentricities(&self, job: &Job) -> Outcome<Vec<u32>> {
        let index = self.index();
        let listed = |graph: GraphComponent| graph.bound_eccentricities(job);
        let by_site = self.on_sites(SPARSE_FOR_ECCENTRICITIES, job, listed, || {
            bounds::eccentricities(self.shapes(), job)
        })?;
        let vertices = 0..index.vertex_count() as Vertex;
        Ok(vertices.map(|v| by_site[index.site_of(v) as usize]).collect())
    }
}
