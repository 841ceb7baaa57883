//! A graph, as the questions see it.

use std::borrow::Cow;

use diam_graph::{Components, Reservation, Search};

use super::component::GraphComponent;
use super::landmark::{self, LANDMARK_BYTES, Landmark, SEARCH_BYTES};
use crate::undirected::{COMPONENT_BYTES, Component, ComponentScope, Partition};
use crate::{Digest, Error, Graph, Job, Network, Scope, Sealed, Stop, Vertex};

impl Network for Graph {
    type Distance = u32;
}

impl Sealed<u32> for Graph {
    fn scope<'a>(&'a self, job: &'a Job) -> Result<Box<dyn Scope<u32> + 'a>, Error> {
        Ok(Box::new(ComponentScope::new(Box::new(GraphPartition::new(self, job)?), job)))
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
    cut: Cut,
    _memory: Reservation,
}

enum Cut {
    /// The search that showed the graph to be connected is the first that the engines need.
    Connected(Landmark),
    Apart(Components),
}

impl<'g> GraphPartition<'g> {
    fn new(graph: &'g Graph, job: &Job) -> Result<Self, Stop> {
        let n = graph.vertex_count();
        let mut memory = job.control.reserve(SEARCH_BYTES * n)?;
        let mut search = Search::new(graph);
        let is_connected = landmark::hub(graph).is_some_and(|hub| {
            search.run(hub);
            search.reached().len() == n
        });
        let cut = if is_connected {
            memory.resize(LANDMARK_BYTES * n)?;
            Cut::Connected(Landmark::from_search(search))
        } else {
            memory.resize((SEARCH_BYTES + COMPONENT_BYTES) * n)?;
            Cut::Apart(search.into_components())
        };
        Ok(Self { graph, cut, _memory: memory })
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

    fn component(&self, index: usize, job: &Job) -> Result<Box<dyn Component + '_>, Stop> {
        Ok(Box::new(match &self.cut {
            Cut::Connected(first) => GraphComponent::searched(self.graph, first),
            Cut::Apart(all) => {
                let entries = all.members(index).len() + 2 * self.edges_in(index);
                let memory = job.control.reserve(size_of::<Vertex>() * entries)?;
                GraphComponent::new(Cow::Owned(all.subgraph(self.graph, index)), memory, job)?
            }
        }))
    }
}
