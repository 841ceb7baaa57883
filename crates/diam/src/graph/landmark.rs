//! The result of one search in a connected graph.

use diam_graph::Search;

use crate::{Graph, Vertex};

/// What a [`Landmark`] takes for each vertex, and what a [`Search`] does, with its queue.
pub(crate) const LANDMARK_BYTES: usize = size_of::<u32>();
pub(crate) const SEARCH_BYTES: usize = LANDMARK_BYTES + size_of::<Vertex>();

/// A vertex and its distance to every other.
#[derive(Clone, Debug)]
pub(super) struct Landmark {
    pub source: Vertex,
    pub farthest: Vertex,
    pub distances: Vec<u32>,
}

impl Landmark {
    /// Searches a connected graph from `source`.
    pub fn at(graph: &Graph, source: Vertex) -> Self {
        let mut search = Search::new(graph);
        search.run(source);
        Self::from_search(search)
    }

    /// From a search that reached every vertex.
    pub fn from_search(search: Search) -> Self {
        let reached = search.reached();
        let (source, farthest) = (reached[0], reached[reached.len() - 1]);
        Self { source, farthest, distances: search.into_distances() }
    }

    pub fn eccentricity(&self) -> u32 {
        self.to(self.farthest)
    }

    #[inline]
    pub fn to(&self, v: Vertex) -> u32 {
        self.distances[v as usize]
    }

    pub fn path_to(&self, graph: &Graph, target: Vertex) -> Vec<Vertex> {
        graph.path_along(&self.distances, target).unwrap_or_default()
    }

    /// The vertex `level` hops from the source on a shortest path to `target`. The path prefers
    /// high degrees, which in a social graph is where most other shortest paths run too.
    pub fn on_the_way_to(&self, graph: &Graph, target: Vertex, level: u32) -> Vertex {
        (level..self.to(target)).rev().fold(target, |v, level| {
            let nearer = graph.neighbours(v).iter().filter(|&&w| self.to(w) == level);
            *nearer.max_by_key(|&&w| graph.degree(w)).unwrap_or(&v)
        })
    }

    /// Every vertex, by its distance from the source.
    pub fn nearest_first(&self) -> Vec<Vertex> {
        let mut starts = vec![0u32; self.eccentricity() as usize + 2];
        self.distances.iter().for_each(|&distance| starts[distance as usize + 1] += 1);
        (1..starts.len()).for_each(|level| starts[level] += starts[level - 1]);
        let mut order = vec![0; self.distances.len()];
        for (v, &distance) in (0..).zip(&self.distances) {
            order[starts[distance as usize] as usize] = v;
            starts[distance as usize] += 1;
        }
        order
    }
}
