//! The graphs that can be dissected, behind one type.

use std::marker::PhantomData;

use diam_graph::{Arcs, Digraph, Graph, StrongComponents, Vertex, WeightedDigraph, WeightedGraph};

/// A borrowed graph whose distances are of type `D`: `u32` hops, or `u64` or `f64` lengths.
///
/// Make one with [`From`], out of any graph of [`diam_graph`].
#[derive(Clone, Copy, Debug)]
pub struct Network<'g, D> {
    pub(crate) arcs: Sides<'g>,
    distance: PhantomData<D>,
}

/// A network's arcs, whatever their lengths. An undirected one has no `backward` of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sides<'g> {
    pub forward: AnyArcs<'g>,
    pub backward: Option<AnyArcs<'g>>,
}

/// The arcs that leave each vertex.
#[derive(Clone, Copy, Debug)]
pub(crate) enum AnyArcs<'g> {
    Edges(&'g Graph),
    Hops(&'g Arcs),
    Whole(&'g Arcs<u64>),
    Real(&'g Arcs<f64>),
}

/// The length of an arc, or of a path.
#[derive(Clone, Copy, Debug)]
pub(crate) enum AnyLength {
    Whole(u64),
    Real(f64),
}

impl AnyLength {
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Real(real) => real,
        }
    }
}

impl<'g> AnyArcs<'g> {
    pub fn vertex_count(self) -> usize {
        match self {
            Self::Edges(graph) => graph.vertex_count(),
            Self::Hops(arcs) => arcs.vertex_count(),
            Self::Whole(arcs) => arcs.vertex_count(),
            Self::Real(arcs) => arcs.vertex_count(),
        }
    }

    #[inline]
    pub fn in_hops(self) -> bool {
        matches!(self, Self::Edges(_) | Self::Hops(_))
    }

    /// The arcs, if their lengths are `f64`.
    pub fn real(self) -> Option<&'g Arcs<f64>> {
        if let Self::Real(arcs) = self { Some(arcs) } else { None }
    }

    pub fn arc_count(self) -> usize {
        match self {
            Self::Edges(graph) => 2 * graph.edge_count(),
            Self::Hops(arcs) => arcs.arc_count(),
            Self::Whole(arcs) => arcs.arc_count(),
            Self::Real(arcs) => arcs.arc_count(),
        }
    }

    #[inline]
    pub fn heads(self, v: Vertex) -> &'g [Vertex] {
        match self {
            Self::Edges(graph) => graph.neighbours(v),
            Self::Hops(arcs) => arcs.heads(v),
            Self::Whole(arcs) => arcs.heads(v),
            Self::Real(arcs) => arcs.heads(v),
        }
    }

    #[inline]
    pub fn for_each_leaving(self, v: Vertex, mut visit: impl FnMut(Vertex, AnyLength)) {
        match self {
            Self::Whole(arcs) => arcs.leaving(v).for_each(|(w, l)| visit(w, AnyLength::Whole(l))),
            Self::Real(arcs) => arcs.leaving(v).for_each(|(w, l)| visit(w, AnyLength::Real(l))),
            _ => self.heads(v).iter().for_each(|&w| visit(w, AnyLength::Whole(1))),
        }
    }
}

impl Sides<'_> {
    pub fn vertex_count(self) -> usize {
        self.forward.vertex_count()
    }

    pub fn in_hops(self) -> bool {
        self.forward.in_hops()
    }

    /// `None` if the network is undirected.
    pub fn strong_components(self) -> Option<StrongComponents> {
        self.backward.and_then(|_| match self.forward {
            AnyArcs::Edges(_) => None,
            AnyArcs::Hops(arcs) => Some(StrongComponents::of(arcs)),
            AnyArcs::Whole(arcs) => Some(StrongComponents::of(arcs)),
            AnyArcs::Real(arcs) => Some(StrongComponents::of(arcs)),
        })
    }
}

impl<'g, D> Network<'g, D> {
    fn new(forward: AnyArcs<'g>, backward: Option<AnyArcs<'g>>) -> Self {
        Self { arcs: Sides { forward, backward }, distance: PhantomData }
    }
}

impl<'g> From<&'g Graph> for Network<'g, u32> {
    fn from(graph: &'g Graph) -> Self {
        Self::new(AnyArcs::Edges(graph), None)
    }
}

macro_rules! from_arcs {
    ($distance:ty, $length:ty, $side:path) => {
        /// The arcs, and the same turned round unless they all go both ways.
        #[doc(hidden)]
        impl<'g> From<(&'g Arcs<$length>, Option<&'g Arcs<$length>>)> for Network<'g, $distance> {
            fn from((forward, backward): (&'g Arcs<$length>, Option<&'g Arcs<$length>>)) -> Self {
                Self::new($side(forward), backward.map($side))
            }
        }
    };
}

from_arcs!(u32, (), AnyArcs::Hops);
from_arcs!(u64, u64, AnyArcs::Whole);
from_arcs!(f64, f64, AnyArcs::Real);

impl<'g> From<&'g Digraph> for Network<'g, u32> {
    fn from(graph: &'g Digraph) -> Self {
        (graph.forward(), Some(graph.backward())).into()
    }
}

macro_rules! from_weighted {
    ($length:ty) => {
        impl<'g> From<&'g WeightedGraph<$length>> for Network<'g, $length> {
            fn from(graph: &'g WeightedGraph<$length>) -> Self {
                (graph.arcs(), None).into()
            }
        }

        impl<'g> From<&'g WeightedDigraph<$length>> for Network<'g, $length> {
            fn from(graph: &'g WeightedDigraph<$length>) -> Self {
                (graph.forward(), Some(graph.backward())).into()
            }
        }
    };
}

from_weighted!(u64);
from_weighted!(f64);
