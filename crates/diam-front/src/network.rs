//! Every kind of network under one type, built within the memory limit.

use crate::error::Error;
use diam::{
    Control, Digraph, Graph, Number, PointGraph, Points, Shape, Vertex, WeightedDigraph,
    WeightedGraph,
};
use diam_geo::Decimal;
use diam_graph::{Arcs, Lengths};

/// Where a row of arcs starts.
type Offset = u32;

/// What a [`PointGraph`] keeps of a point beside its decimals.
type Position = [f64; 3];

/// A network of any kind.
#[derive(Debug)]
pub enum AnyNetwork {
    /// Hops, both ways.
    Graph(Graph),
    /// Hops, along arcs.
    Digraph(Digraph),
    /// Whole lengths, both ways.
    Whole(WeightedGraph<u64>),
    /// Other lengths, both ways.
    Real(WeightedGraph<f64>),
    /// Whole lengths, along arcs.
    WholeDirected(WeightedDigraph<u64>),
    /// Other lengths, along arcs.
    RealDirected(WeightedDigraph<f64>),
    /// Hops between points whose shapes meet.
    Points(Box<PointGraph>),
}

/// Evaluates `$body` with `$network` bound to the network inside an `&AnyNetwork`.
macro_rules! with_network {
    ($any:expr, $network:ident => $body:expr) => {
        match $any {
            AnyNetwork::Graph($network) => $body,
            AnyNetwork::Digraph($network) => $body,
            AnyNetwork::Whole($network) => $body,
            AnyNetwork::Real($network) => $body,
            AnyNetwork::WholeDirected($network) => $body,
            AnyNetwork::RealDirected($network) => $body,
            AnyNetwork::Points(points) => {
                let $network = &**points;
                $body
            }
        }
    };
}
pub(crate) use with_network;

impl AnyNetwork {
    /// The kind of graph on `n` vertices that the lengths and the direction call for. The memory
    /// of building is booked here, and that of the arguments by whoever holds them.
    pub fn from_edges(
        n: usize,
        edges: &[[Vertex; 2]],
        lengths: Option<&Lengths>,
        directed: bool,
        control: &Control,
    ) -> Result<Self, Error> {
        control.check()?;
        let _booked = control.reserve(bytes_to_build(n, edges.len(), lengths, directed))?;
        Ok(match (lengths, directed) {
            (None, false) => Self::Graph(Graph::from_edges(n, edges)?),
            (None, true) => Self::Digraph(Digraph::from_arcs(n, edges)?),
            (Some(Lengths::Whole(lengths)), false) => {
                Self::Whole(WeightedGraph::from_edges(n, edges, lengths)?)
            }
            (Some(Lengths::Real(lengths)), false) => {
                Self::Real(WeightedGraph::from_edges(n, edges, lengths)?)
            }
            (Some(Lengths::Whole(lengths)), true) => {
                Self::WholeDirected(WeightedDigraph::from_arcs(n, edges, lengths)?)
            }
            (Some(Lengths::Real(lengths)), true) => {
                Self::RealDirected(WeightedDigraph::from_arcs(n, edges, lengths)?)
            }
            (Some(_), _) => return Err(Error::Unsupported("lengths must be whole or real")),
        })
    }

    /// The graph of the points whose shapes meet. It takes the points, and so books them too.
    /// With `z`, they lie in space.
    pub fn from_points(
        points: Points,
        z: Option<Vec<Decimal>>,
        shape: Shape,
        control: &Control,
    ) -> Result<Self, Error> {
        let decimals = size_of_val(points.as_slice()) + z.as_deref().map_or(0, size_of_val);
        let _booked = control.reserve(decimals + points.len() * size_of::<Position>())?;
        Ok(Self::Points(Box::new(match z {
            Some(z) => PointGraph::in_space(points, z, shape)?,
            None => PointGraph::new(points, shape)?,
        })))
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        with_network!(self, network => network.vertex_count())
    }

    /// The number of edges or arcs. Points have no list of them.
    pub fn edge_count(&self) -> Option<usize> {
        match self {
            Self::Graph(graph) => Some(graph.edge_count()),
            Self::Digraph(graph) => Some(graph.arc_count()),
            Self::Whole(graph) => Some(graph.edge_count()),
            Self::Real(graph) => Some(graph.edge_count()),
            Self::WholeDirected(graph) => Some(graph.arc_count()),
            Self::RealDirected(graph) => Some(graph.arc_count()),
            Self::Points(_) => None,
        }
    }

    /// The ends of each edge or arc. Points have no list of them.
    pub fn edges(&self) -> Vec<[Vertex; 2]> {
        fn list<L>(arcs: &Arcs<L>, directed: bool) -> impl Iterator<Item = [Vertex; 2]> {
            arcs.ends().filter(move |[tail, head]| directed || tail < head)
        }
        let mut edges = Vec::with_capacity(self.edge_count().unwrap_or(0));
        match self {
            Self::Graph(graph) => edges.extend(graph.edges()),
            Self::Digraph(graph) => edges.extend(list(graph.forward(), true)),
            Self::Whole(graph) => edges.extend(list(graph.arcs(), false)),
            Self::Real(graph) => edges.extend(list(graph.arcs(), false)),
            Self::WholeDirected(graph) => edges.extend(list(graph.forward(), true)),
            Self::RealDirected(graph) => edges.extend(list(graph.forward(), true)),
            Self::Points(_) => {}
        }
        edges
    }

    /// The bytes that it occupies.
    pub fn memory(&self) -> usize {
        with_network!(self, network => network.memory())
    }

    /// Whether distances follow arcs.
    pub fn is_directed(&self) -> bool {
        matches!(self, Self::Digraph(_) | Self::WholeDirected(_) | Self::RealDirected(_))
    }

    /// Whether distances add up lengths.
    pub fn is_weighted(&self) -> bool {
        !matches!(self, Self::Graph(_) | Self::Digraph(_) | Self::Points(_))
    }

    /// A bound on every finite distance that takes no work to find, where there is one.
    pub fn distance_bound(&self) -> Option<Number> {
        let hops = self.vertex_count().saturating_sub(1);
        (!self.is_weighted()).then_some(Number::Whole(hops as u128))
    }
}

/// The most that building holds. A [`Graph`] is sorted in place; other kinds hold their arcs twice.
fn bytes_to_build(n: usize, edges: usize, lengths: Option<&Lengths>, directed: bool) -> usize {
    let length = match lengths {
        None => 0,
        Some(Lengths::Whole(_)) => size_of::<u64>(),
        Some(_) => size_of::<f64>(),
    };
    let arcs = if directed { edges } else { 2 * edges };
    let copies = if directed || lengths.is_some() { 2 } else { 1 };
    let offsets = n.saturating_mul(size_of::<Offset>());
    offsets.saturating_add(arcs * (size_of::<Vertex>() + length)).saturating_mul(copies)
}
