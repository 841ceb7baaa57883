//! The arcs of any network as one plain list, for betweenness.

use diam_geo::{PointGraph, PointIndex};
use diam_graph::{Arcs, Lengths, Reservation, UNREACHED};
use diam_separators::{Network, longest_distance_at_most};

use crate::{
    Control, Digraph, Error, Graph, Length, Stop, Stopped, Vertex, WeightedDigraph, WeightedGraph,
};

/// A list that grows may take twice its size, and a directed one is turned round too.
const COPIES: usize = 3;

/// A network whose arcs can be listed.
pub trait HasArcs {
    /// Those among `within`, which increases. Their vertices are places in it.
    fn arcs_among(&self, within: &[Vertex], control: &Control) -> Result<Listing, Error>;
}

/// An undirected network has each edge both ways.
pub struct Listing {
    pub arcs: Arcs,
    pub is_directed: bool,
    /// By arc, unless distances are hops.
    pub lengths: Option<Lengths>,
    /// No finite distance is larger.
    pub bound: f64,
    pub memory: Reservation,
}

/// The arcs among `within`, of `count` vertices in all, and their booking.
fn among<L: Copy + Default + PartialOrd, I: Iterator<Item = (Vertex, L)>>(
    leaving: impl Fn(Vertex) -> I,
    (within, count): (&[Vertex], usize),
    control: &Control,
) -> Result<(Arcs<L>, Reservation), Stop> {
    let arcs: usize = within.iter().map(|&v| leaving(v).size_hint().0).sum();
    let bytes = size_of_val(within) + arcs * (size_of::<Vertex>() + size_of::<L>());
    let memory = control.reserve(COPIES * bytes)?;
    let place = move |v: Vertex| match within.len() == count {
        true => v,
        false => within.binary_search(&v).map_or(UNREACHED, |place| place as Vertex),
    };
    let row =
        |&v| leaving(v).map(move |(w, length)| (place(w), length)).filter(|it| it.0 != UNREACHED);
    Ok((Arcs::from_rows(within.iter().map(row)), memory))
}

fn in_hops((arcs, memory): (Arcs, Reservation), is_directed: bool) -> Listing {
    Listing { bound: arcs.vertex_count() as f64, arcs, is_directed, lengths: None, memory }
}

fn with_lengths<L: Length>(
    (all, is_directed): (&Arcs<L>, bool),
    within: &[Vertex],
    lengths: fn(Vec<L>) -> Lengths,
    control: &Control,
) -> Result<Listing, Error>
where
    for<'g> Network<'g, L>: From<(&'g Arcs<L>, Option<&'g Arcs<L>>)>,
{
    let (arcs, memory) = among(|v| all.leaving(v), (within, all.vertex_count()), control)?;
    let backward = is_directed.then(|| arcs.reversed());
    let bound = longest_distance_at_most(Network::<L>::from((&arcs, backward.as_ref())), control)?;
    let (arcs, own) = arcs.into_parts();
    Ok(Listing { arcs, is_directed, lengths: Some(lengths(own)), bound, memory })
}

fn of_graph(graph: &Graph, within: &[Vertex], control: &Control) -> Result<Listing, Stop> {
    let leaving = |v| graph.neighbours(v).iter().map(|&w| (w, ()));
    Ok(in_hops(among(leaving, (within, graph.vertex_count()), control)?, false))
}

impl HasArcs for Graph {
    fn arcs_among(&self, within: &[Vertex], control: &Control) -> Result<Listing, Error> {
        Ok(of_graph(self, within, control)?)
    }
}

impl HasArcs for Digraph {
    fn arcs_among(&self, within: &[Vertex], control: &Control) -> Result<Listing, Error> {
        let leaving = |v| self.forward().leaving(v);
        Ok(in_hops(among(leaving, (within, self.vertex_count()), control)?, true))
    }
}

macro_rules! arcs_with_lengths {
    ($($length:ty: $kind:path),*) => {$(
        impl HasArcs for WeightedGraph<$length> {
            fn arcs_among(&self, within: &[Vertex], control: &Control) -> Result<Listing, Error> {
                with_lengths((self.arcs(), false), within, $kind, control)
            }
        }

        impl HasArcs for WeightedDigraph<$length> {
            fn arcs_among(&self, within: &[Vertex], control: &Control) -> Result<Listing, Error> {
                with_lengths((self.forward(), true), within, $kind, control)
            }
        }
    )*};
}

arcs_with_lengths!(u64: Lengths::Whole, f64: Lengths::Real);

impl HasArcs for PointGraph {
    fn arcs_among(&self, within: &[Vertex], control: &Control) -> Result<Listing, Error> {
        let index = PointIndex::induced(self, within, control)?;
        let listed = index.to_graph(control).and_then(|graph| {
            let _memory = control.reserve(graph.memory())?;
            of_graph(&graph, &Vec::from_iter(graph.vertices()), control)
        });
        listed.map_err(|reason| {
            let cause = format!(
                "betweenness needs a list of the edges, and these points have about {}; \
                 take a smaller range or fewer points, or allow more memory",
                index.estimated_edge_count()
            );
            let cause = (reason == Stop::MemoryLimit).then_some(cause);
            Stopped { cause, ..Stopped::new(reason, None, None) }.into()
        })
    }
}
