//! A network as strings and little-endian bytes, for pickle. This form is stored: a change to it
//! needs a new version in `python/diam/_pickles.py`, and the old form must still be read.

use crate::failure::Failure;
use crate::points::{Coordinates, PLANE, SPACE, ShapeText};
use diam::{Control, Vertex};
use diam_front::AnyNetwork;
use diam_graph::{Arcs, Lengths};
use pyo3::prelude::*;

#[derive(FromPyObject, IntoPyObject)]
pub enum State {
    /// The vertex count, whether it is directed, the ends, and any lengths.
    Edges(usize, bool, Vec<u8>, Option<LengthBytes>),
    /// The shape, and the coordinates with spaces between them.
    Points(ShapeText, String),
    /// The same, with the number of coordinates that each point has.
    Space(ShapeText, String, usize),
}

/// Whether the lengths are whole, and eight bytes for each.
#[derive(FromPyObject, IntoPyObject)]
pub struct LengthBytes(bool, Vec<u8>);

impl State {
    pub fn of(network: &AnyNetwork, shape: Option<&ShapeText>) -> Self {
        let directed = network.is_directed();
        let (ends, lengths) = match network {
            AnyNetwork::Graph(graph) => {
                (graph.edges().flatten().flat_map(Vertex::to_le_bytes).collect(), Vec::new())
            }
            AnyNetwork::Digraph(graph) => list(graph.forward(), directed, |()| []),
            AnyNetwork::Whole(graph) => list(graph.arcs(), directed, u64::to_le_bytes),
            AnyNetwork::Real(graph) => list(graph.arcs(), directed, f64::to_le_bytes),
            AnyNetwork::WholeDirected(graph) => list(graph.forward(), directed, u64::to_le_bytes),
            AnyNetwork::RealDirected(graph) => list(graph.forward(), directed, f64::to_le_bytes),
            AnyNetwork::Points(graph) => {
                let shape = shape.expect("points come with a shape").clone();
                let points = graph.points().as_slice().iter().map(|[x, y]| format!("{x} {y} "));
                let Some(z) = graph.z() else { return Self::Points(shape, points.collect()) };
                let text = points.zip(z).map(|(plan, z)| format!("{plan}{z} ")).collect();
                return Self::Space(shape, text, SPACE);
            }
        };
        let whole = matches!(network, AnyNetwork::Whole(_) | AnyNetwork::WholeDirected(_));
        let lengths = network.is_weighted().then_some(LengthBytes(whole, lengths));
        Self::Edges(network.vertex_count(), directed, ends, lengths)
    }

    pub fn shape(&self) -> Option<ShapeText> {
        match self {
            Self::Points(shape, _) | Self::Space(shape, ..) => Some(shape.clone()),
            Self::Edges(..) => None,
        }
    }

    pub fn build(self, control: &Control) -> Result<AnyNetwork, Failure> {
        match self {
            Self::Points(shape, text) => Self::Space(shape, text, PLANE).build(control),
            Self::Space(shape, text, axes) => {
                let values = text.split_whitespace().map(String::from).collect();
                Coordinates::Text(values).build(axes, &shape, control)
            }
            Self::Edges(n, directed, ends, lengths) => {
                let ends = decode(&ends, Vertex::from_le_bytes);
                let lengths = lengths.map(|LengthBytes(whole, bytes)| match whole {
                    true => Lengths::Whole(decode(&bytes, u64::from_le_bytes)),
                    false => Lengths::Real(decode(&bytes, f64::from_le_bytes)),
                });
                Ok(AnyNetwork::from_edges(
                    n,
                    ends.as_chunks().0,
                    lengths.as_ref(),
                    directed,
                    control,
                )?)
            }
        }
    }
}

/// The bytes of the ends and of the lengths. An undirected edge is listed once.
fn list<L: Copy + Default + PartialOrd, const N: usize>(
    arcs: &Arcs<L>,
    directed: bool,
    to_bytes: fn(L) -> [u8; N],
) -> (Vec<u8>, Vec<u8>) {
    let (mut ends, mut lengths) = (Vec::new(), Vec::new());
    for tail in arcs.vertices() {
        for (head, length) in arcs.leaving(tail).filter(|&(head, _)| directed || tail < head) {
            ends.extend([tail, head].into_iter().flat_map(Vertex::to_le_bytes));
            lengths.extend(to_bytes(length));
        }
    }
    (ends, lengths)
}

pub fn decode<T, const N: usize>(bytes: &[u8], from_bytes: fn([u8; N]) -> T) -> Vec<T> {
    bytes.as_chunks().0.iter().copied().map(from_bytes).collect()
}
