//! What the NetworkX backend needs beside the questions: connectivity, and single eccentricities.
//! Both are `#[inline]`, so that the command does not compile them.

use crate::error::Error;
use crate::network::AnyNetwork;
use diam::{Control, Length, Number, Vertex};
use diam_graph::{Arcs, Components, Dijkstra, Lengths, Search, StrongComponents};
use rayon::prelude::*;

const NEEDS_EDGES: Error = Error::Unsupported("this needs a list of edges, not points");

/// For each source, its eccentricity if it reaches every vertex.
type Found = Result<Vec<Option<Number>>, Error>;

impl AnyNetwork {
    /// Whether every vertex reaches every other.
    #[inline]
    pub fn is_connected(&self) -> Result<bool, Error> {
        fn strong<L>(arcs: &Arcs<L>) -> usize {
            StrongComponents::of(arcs).components().count()
        }
        let components = match self {
            Self::Graph(graph) => Components::of(graph).count(),
            Self::Digraph(graph) => strong(graph.forward()),
            Self::Whole(graph) => strong(graph.arcs()),
            Self::Real(graph) => strong(graph.arcs()),
            Self::WholeDirected(graph) => strong(graph.forward()),
            Self::RealDirected(graph) => strong(graph.forward()),
            Self::Points(_) => return Err(NEEDS_EDGES),
        };
        Ok(components <= 1)
    }

    /// The eccentricity of each source, by one search each; `None` where it misses a vertex.
    #[inline]
    pub fn eccentricities_of(&self, sources: &[Vertex], control: &Control) -> Found {
        let n = self.vertex_count();
        if sources.iter().any(|&source| source as usize >= n) {
            return Err(Error::Unsupported("a source is not a vertex"));
        }
        match self {
            Self::Graph(graph) => {
                let search = |search: &mut Search, source| {
                    let farthest = search.run(source);
                    (search.reached().len() == n).then_some(farthest.into())
                };
                from_each(sources, control, || Search::new(graph), search)
            }
            // The library's public search along arcs is Dijkstra's, so each gets the length 1.
            Self::Digraph(_) => {
                let ends = self.edges();
                let ones = Lengths::Whole(vec![1; ends.len()]);
                Self::from_edges(n, &ends, Some(&ones), true, control)?
                    .eccentricities_of(sources, control)
            }
            Self::Whole(graph) => dijkstra(graph.arcs(), sources, control),
            Self::Real(graph) => dijkstra(graph.arcs(), sources, control),
            Self::WholeDirected(graph) => dijkstra(graph.forward(), sources, control),
            Self::RealDirected(graph) => dijkstra(graph.forward(), sources, control),
            Self::Points(_) => Err(NEEDS_EDGES),
        }
    }
}

fn dijkstra<L: Length + Into<Number>>(
    arcs: &Arcs<L>,
    sources: &[Vertex],
    control: &Control,
) -> Found {
    let search = |search: &mut Dijkstra<L>, source| {
        let farthest = search.run(source);
        (search.reached().len() == arcs.vertex_count()).then_some(farthest.into())
    };
    from_each(sources, control, || Dijkstra::new(arcs), search)
}

fn from_each<S>(
    sources: &[Vertex],
    control: &Control,
    prepare: impl Fn() -> S + Send + Sync,
    search: impl Fn(&mut S, Vertex) -> Option<Number> + Send + Sync,
) -> Found {
    let each = sources.par_iter().map_init(prepare, |state, &source| {
        control.check()?;
        Ok(search(state, source))
    });
    each.collect()
}
