//! The network among a few vertices, for each kind, in time that does not follow the whole's size.

use diam_geo::PointIndex;
use diam_graph::Arcs;

use crate::neighbourhoods::{HasNeighbourhoods, Neighbourhoods};
use crate::{
    Control, Digraph, Error, Graph, GraphError, Length, Network, Options, PointGraph, Stop,
    Summary, Vertex, WeightedDigraph, WeightedGraph, efficiency,
};

/// A list of arcs, and the two copies that building a network from it holds.
const COPIES_TO_BUILD: usize = 3;

/// A network that lists the arcs at each vertex.
trait Listed: Network + Sized {
    type Length: Copy;

    /// The heads of the arcs that leave `v`, in increasing order.
    fn heads(&self, v: Vertex) -> &[Vertex];

    /// The tails of the arcs that enter `v`, if the network is directed.
    fn tails(&self, v: Vertex) -> Option<&[Vertex]>;

    /// That of the arc to `heads(v)[at]`.
    fn length(&self, v: Vertex, at: usize) -> Self::Length;

    fn build(n: usize, arcs: &[[Vertex; 2]], lengths: &[Self::Length]) -> Result<Self, GraphError>;
}

impl Listed for Graph {
    type Length = ();

    fn heads(&self, v: Vertex) -> &[Vertex] {
        self.neighbours(v)
    }

    fn tails(&self, _: Vertex) -> Option<&[Vertex]> {
        None
    }

    fn length(&self, _: Vertex, _: usize) {}

    fn build(n: usize, edges: &[[Vertex; 2]], _: &[()]) -> Result<Self, GraphError> {
        Self::from_edges(n, edges)
    }
}

impl Listed for Digraph {
    type Length = ();

    fn heads(&self, v: Vertex) -> &[Vertex] {
        self.forward().heads(v)
    }

    fn tails(&self, v: Vertex) -> Option<&[Vertex]> {
        Some(self.backward().heads(v))
    }

    fn length(&self, _: Vertex, _: usize) {}

    fn build(n: usize, arcs: &[[Vertex; 2]], _: &[()]) -> Result<Self, GraphError> {
        Self::from_arcs(n, arcs)
    }
}

impl<L: Length> Listed for WeightedGraph<L>
where
    Self: Network,
{
    type Length = L;

    fn heads(&self, v: Vertex) -> &[Vertex] {
        self.arcs().heads(v)
    }

    fn tails(&self, _: Vertex) -> Option<&[Vertex]> {
        None
    }

    fn length(&self, v: Vertex, at: usize) -> L {
        length_in(self.arcs(), v, at)
    }

    fn build(n: usize, edges: &[[Vertex; 2]], lengths: &[L]) -> Result<Self, GraphError> {
        Self::from_edges(n, edges, lengths)
    }
}

impl<L: Length> Listed for WeightedDigraph<L>
where
    Self: Network,
{
    type Length = L;

    fn heads(&self, v: Vertex) -> &[Vertex] {
        self.forward().heads(v)
    }

    fn tails(&self, v: Vertex) -> Option<&[Vertex]> {
        Some(self.backward().heads(v))
    }

    fn length(&self, v: Vertex, at: usize) -> L {
        length_in(self.forward(), v, at)
    }

    fn build(n: usize, arcs: &[[Vertex; 2]], lengths: &[L]) -> Result<Self, GraphError> {
        Self::from_arcs(n, arcs, lengths)
    }
}

fn length_in<L: Length>(arcs: &Arcs<L>, v: Vertex, at: usize) -> L {
    arcs.leaving(v).nth(at).expect("each head has a length").1
}

/// Not one generic implementation, which every program that uses it would compile again.
macro_rules! listed_neighbourhoods {
    ($($network:ty),*) => {$(
        impl HasNeighbourhoods for $network {
            fn neighbourhoods<'a>(
                &'a self,
                within: &'a [Vertex],
                _: &Control,
            ) -> Result<Box<dyn Neighbourhoods + 'a>, Stop> {
                let within = Some(within).filter(|it| it.len() < self.vertex_count());
                Ok(Box::new(OfArcs { network: self, within }))
            }
        }
    )*};
}

listed_neighbourhoods!(Graph, Digraph, WeightedGraph<u64>, WeightedGraph<f64>);
listed_neighbourhoods!(WeightedDigraph<u64>, WeightedDigraph<f64>);

struct OfArcs<'a, N> {
    network: &'a N,
    /// `None` is the whole network.
    within: Option<&'a [Vertex]>,
}

impl<N: Listed> OfArcs<'_, N> {
    /// Visits each edge or arc among `members` with its ends, as places among them, and its place
    /// in its tail's row. It looks up the entries of the shorter list in the longer.
    fn for_each_arc(&self, members: &[Vertex], mut visit: impl FnMut([usize; 2], usize)) {
        for (tail, &v) in members.iter().enumerate() {
            let heads = self.network.heads(v);
            let wanted = if self.network.tails(v).is_some() { members } else { &members[..tail] };
            if heads.len() < wanted.len() {
                common(heads, wanted).for_each(|(at, head)| visit([tail, head], at));
            } else {
                common(wanted, heads).for_each(|(head, at)| visit([tail, head], at));
            }
        }
    }
}

/// The places in both lists of the vertices that both have. `long` increases.
fn common(short: &[Vertex], long: &[Vertex]) -> impl Iterator<Item = (usize, usize)> {
    short.iter().enumerate().filter_map(|(at, v)| Some((at, long.binary_search(v).ok()?)))
}

impl<N: Listed> Neighbourhoods for OfArcs<'_, N> {
    fn neighbours(&self, v: Vertex) -> Vec<Vertex> {
        let mut all = [self.network.heads(v), self.network.tails(v).unwrap_or_default()].concat();
        all.sort();
        all.dedup();
        all.retain(|w| self.within.is_none_or(|within| within.binary_search(w).is_ok()));
        all
    }

    fn efficiency_among(
        &self,
        members: &[Vertex],
        options: &Options,
    ) -> Result<Option<(f64, Summary)>, Error> {
        let mut count = 0;
        self.for_each_arc(members, |_, _| count += 1);
        if count == 0 {
            return Ok(None);
        }
        let arc_bytes = size_of::<[Vertex; 2]>() + 2 * size_of::<N::Length>();
        let bytes = COPIES_TO_BUILD * (count * arc_bytes + size_of_val(members));
        let mut memory = options.control.reserve(bytes)?;
        let (mut arcs, mut lengths) = (Vec::with_capacity(count), Vec::with_capacity(count));
        self.for_each_arc(members, |ends, at| {
            arcs.push(ends.map(|place| place as Vertex));
            lengths.push(self.network.length(members[ends[0]], at));
        });
        let among = N::build(members.len(), &arcs, &lengths).expect("it is part of a network");
        drop((arcs, lengths));
        memory.resize(bytes / COPIES_TO_BUILD)?;
        measured(&among, options)
    }
}

impl HasNeighbourhoods for PointGraph {
    fn neighbourhoods<'a>(
        &'a self,
        within: &'a [Vertex],
        control: &Control,
    ) -> Result<Box<dyn Neighbourhoods + 'a>, Stop> {
        let index = PointIndex::induced(self, within, control)?;
        Ok(Box::new(OfPoints { graph: self, within, index }))
    }
}

struct OfPoints<'a> {
    graph: &'a PointGraph,
    within: &'a [Vertex],
    /// Its vertices are places in `within`.
    index: PointIndex<'a>,
}

impl Neighbourhoods for OfPoints<'_> {
    fn neighbours(&self, v: Vertex) -> Vec<Vertex> {
        let (place, mut all) = (self.within.partition_point(|&w| w < v), Vec::new());
        self.index.for_each_neighbour(place as Vertex, |w| all.push(self.within[w as usize]));
        all.sort_unstable();
        all
    }

    fn efficiency_among(
        &self,
        members: &[Vertex],
        options: &Options,
    ) -> Result<Option<(f64, Summary)>, Error> {
        if members.len() < 2 {
            return Ok(None);
        }
        let bytes_each = self.graph.memory() / self.graph.vertex_count();
        let _memory = options.control.reserve(bytes_each * members.len())?;
        measured(&self.graph.induced(members), options)
    }
}

fn measured(network: &impl Network, options: &Options) -> Result<Option<(f64, Summary)>, Error> {
    efficiency(network, options).map(|answer| Some((answer.value(), answer.summary().clone())))
}
