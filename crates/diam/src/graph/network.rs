//! A graph, as the questions see it.

use std::borrow::Cow;
use std::sync::OnceLock;

use diam_graph::{Components, Reservation, Search};

use super::component::GraphComponent;
use super::landmark::{LANDMARK_BYTES, Landmark, SEARCH_BYTES};
use crate::undirected::{COMPONENT_BYTES, ComponentEngines, ComponentScope, Partition};
use crate::{Control, Digest, Error, Graph, Job, Network, Only, Scope, Sealed, Stop, Vertex};

impl Network for Graph {
    type Distance = u32;
}

impl Sealed<u32> for Graph {
    fn scope_of<'a>(
        &'a self,
        only: Option<Only<'a>>,
        job: &'a Job,
    ) -> Result<Box<dyn Scope<u32> + 'a>, Error> {
        Ok(Box::new(ComponentScope::new(
            Box::new(GraphPartition::new(self, only, job)?),
            only,
            job,
        )))
    }

    fn components(&self, control: &Control) -> Result<Components, Stop> {
        let _memory = control.reserve((COMPONENT_BYTES + SEARCH_BYTES) * self.vertex_count())?;
        Ok(Components::of(self))
    }

    fn digest(&self, digest: &mut Digest) -> usize {
        digest.text("graph");
        self.edges().for_each(|[u, v]| digest.pair(u, v));
        self.vertex_count()
    }
}

/// A graph and its components.
struct GraphPartition<'g> {
    graph: &'g Graph,
    cut: Cut<'g>,
    /// A component with most of the vertices is kept, since a question may come back to it.
    giant: OnceLock<GraphComponent<'static>>,
    _memory: Reservation,
}

enum Cut<'g> {
    /// The search that showed the graph to be connected is the first that the engines need.
    Connected(Landmark),
    Apart(Cow<'g, Components>),
}

impl<'g> GraphPartition<'g> {
    fn new(graph: &'g Graph, only: Option<Only<'g>>, job: &Job) -> Result<Self, Stop> {
        let (n, giant) = (graph.vertex_count(), OnceLock::new());
        if let Some(only) = only {
            let cut = Cut::Apart(Cow::Borrowed(only.all));
            return Ok(Self { graph, cut, giant, _memory: job.control.reserve(0)? });
        }
        let mut memory = job.control.reserve(SEARCH_BYTES * n)?;
        let mut search = Search::new(graph);
        let is_connected = graph.hub().is_some_and(|hub| {
            search.run(hub);
            search.reached().len() == n
        });
        let cut = if is_connected {
            memory.resize(LANDMARK_BYTES * n)?;
            Cut::Connected(Landmark::from_search(search))
        } else {
            memory.resize((SEARCH_BYTES + COMPONENT_BYTES) * n)?;
            Cut::Apart(Cow::Owned(search.into_components()))
        };
        Ok(Self { graph, cut, giant, _memory: memory })
    }

    fn edges_in(&self, component: usize) -> usize {
        self.components().map_or(self.graph.edge_count(), |all| {
            all.members(component).iter().map(|&v| self.graph.degree(v)).sum::<usize>() / 2
        })
    }
}

impl Partition for GraphPartition<'_> {
    fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    fn components(&self) -> Option<&Components> {
        match &self.cut {
            Cut::Connected(_) => None,
            Cut::Apart(components) => Some(components),
        }
    }

    fn edge_count(&self, component: Option<usize>) -> Option<usize> {
        Some(component.map_or(self.graph.edge_count(), |component| self.edges_in(component)))
    }

    fn component(&self, index: usize, job: &Job) -> Result<Box<dyn ComponentEngines + '_>, Stop> {
        let all = match &self.cut {
            Cut::Connected(first) => {
                return Ok(Box::new(GraphComponent::searched(self.graph, first)));
            }
            Cut::Apart(all) => all,
        };
        let extract = || {
            let entries = all.members(index).len() + 2 * self.edges_in(index);
            let memory = job.control.reserve(size_of::<Vertex>() * entries)?;
            GraphComponent::new(Cow::Owned(all.subgraph(self.graph, index)), memory, job)
        };
        if 2 * all.members(index).len() <= self.graph.vertex_count() {
            return Ok(Box::new(extract()?));
        }
        let extracted = self.giant.get().is_none().then(extract).transpose()?;
        Ok(Box::new(self.giant.get_or_init(|| extracted.expect("it was not kept")).borrowed()))
    }
}
