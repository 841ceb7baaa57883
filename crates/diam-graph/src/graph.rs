//! The undirected, unweighted graph, in compressed sparse rows.

use std::borrow::Cow;

use crate::rows::{self, Stray, for_each_row};
use crate::{AHEAD, UNREACHED, Vertex, prefetch};

/// The most vertices that a graph can hold.
pub const MAX_VERTICES: usize = i32::MAX as usize;

/// The most edges that a graph can be built from.
pub const MAX_EDGES: usize = i32::MAX as usize;

/// The size of a buffer for [`Graph::gather_neighbours`] that stays in the first-level cache.
pub(crate) const GATHERED_ARCS: usize = 1024;

/// With more vertices, a search's numbers do not fit the second-level cache.
pub(crate) const CACHED_VERTICES: usize = 1 << 16;

/// Why a graph could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// There are more than [`MAX_VERTICES`] vertices.
    #[error("{0} vertices are more than the limit of {MAX_VERTICES}")]
    TooManyVertices(usize),
    /// There are more than [`MAX_EDGES`] edges.
    #[error("{0} edges are more than the limit of {MAX_EDGES}")]
    TooManyEdges(usize),
    /// A vertex is named that the graph does not have.
    #[error("vertex {vertex} is not in a graph of {vertex_count} vertices, numbered from 0")]
    #[non_exhaustive]
    NoSuchVertex {
        /// The vertex named.
        vertex: Vertex,
        /// How many vertices there are.
        vertex_count: usize,
    },
    /// A list of vertices holds this one twice.
    #[error("vertex {0} is listed twice")]
    RepeatedVertex(Vertex),
    /// There is not one length for each edge.
    #[error("{edges} edges came with {lengths} lengths")]
    #[non_exhaustive]
    LengthCount {
        /// How many edges there are.
        edges: usize,
        /// How many lengths there are.
        lengths: usize,
    },
    /// A length is negative, infinite or NaN.
    #[error("the length of edge {edge}, counted from 0, is negative or not a finite number")]
    #[non_exhaustive]
    InvalidLength {
        /// The edge's place in the list.
        edge: usize,
    },
    /// A distance could overflow: all lengths together, and also the longest at each vertex
    /// together, reach 2⁶⁴ − 1 if they are whole, or 10²⁸⁹ if they are not.
    #[error("the lengths are so large that a distance could overflow; use a larger unit")]
    LengthsTooLarge,
}

/// An undirected graph without loops or repeated edges: 4 bytes a vertex and 8 an edge.
///
/// Like a slice, it panics when a method is given a vertex that it does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    offsets: Vec<u32>,
    targets: Vec<Vertex>,
}

impl Graph {
    /// Builds the graph on vertices `0..vertex_count`. Loops and repeated edges are dropped.
    pub fn from_edges(vertex_count: usize, edges: &[[Vertex; 2]]) -> Result<Self, GraphError> {
        Self::build(vertex_count, Cow::Borrowed(edges))
    }

    /// The same in little more than half the memory: the list is freed as the graph is built.
    pub fn from_owned_edges(
        vertex_count: usize,
        edges: Vec<[Vertex; 2]>,
    ) -> Result<Self, GraphError> {
        Self::build(vertex_count, Cow::Owned(edges))
    }

    fn build(vertex_count: usize, edges: Cow<[[Vertex; 2]]>) -> Result<Self, GraphError> {
        if vertex_count > MAX_VERTICES {
            return Err(GraphError::TooManyVertices(vertex_count));
        }
        if edges.len() > MAX_EDGES {
            return Err(GraphError::TooManyEdges(edges.len()));
        }
        let (offsets, targets) = rows::of_edges(vertex_count, edges)
            .map_err(|Stray(vertex)| GraphError::NoSuchVertex { vertex, vertex_count })?;
        Ok(Self { offsets, targets })
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.targets.len() / 2
    }

    /// Every vertex, in order.
    #[inline]
    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    /// The neighbours of `v`, in increasing order.
    #[inline]
    pub fn neighbours(&self, v: Vertex) -> &[Vertex] {
        let ends = &self.offsets[v as usize..v as usize + 2];
        &self.targets[ends[0] as usize..ends[1] as usize]
    }

    /// The neighbours of as many of `vertices`, which is not empty, as fit in `buffer`, and how many
    /// vertices those are: always one at least.
    #[inline]
    pub(crate) fn gather_neighbours<'a>(
        &'a self,
        vertices: &[Vertex],
        buffer: &'a mut [Vertex],
    ) -> (usize, &'a [Vertex]) {
        // Copying a fixed width, of which only the degree is kept, needs no loop.
        const WIDTH: usize = 8;
        let mut filled = 0;
        let is_large = self.offsets.len() > CACHED_VERTICES;
        for (taken, &v) in vertices.iter().enumerate() {
            if is_large && let Some(&later) = vertices.get(taken + AHEAD) {
                prefetch(&self.offsets, later as usize);
                self.prefetch_neighbours(vertices[taken + AHEAD / 2]);
            }
            let ends = &self.offsets[v as usize..v as usize + 2];
            let (start, degree) = (ends[0] as usize, (ends[1] - ends[0]) as usize);
            let (from, to) = (&self.targets[start..], &mut buffer[filled..]);
            if let (Some(to), Some(from)) = (to.first_chunk_mut::<WIDTH>(), from.first_chunk()) {
                *to = *from;
                if degree <= WIDTH {
                    filled += degree;
                    continue;
                }
            }
            if degree <= to.len() {
                to[..degree].copy_from_slice(&from[..degree]);
            } else if taken == 0 {
                return (1, &from[..degree]);
            } else {
                return (taken, &buffer[..filled]);
            }
            filled += degree;
        }
        (vertices.len(), &buffer[..filled])
    }

    /// The neighbours of `v`, and then those of all later vertices.
    #[doc(hidden)]
    #[inline]
    pub fn neighbours_onwards(&self, v: Vertex) -> &[Vertex] {
        &self.targets[self.offsets[v as usize] as usize..]
    }

    #[inline(always)]
    pub(crate) fn prefetch_neighbours(&self, v: Vertex) {
        prefetch(&self.targets, self.offsets[v as usize] as usize);
    }

    /// The highest number of a vertex that has the most neighbours: a cheap guess at a central one.
    #[doc(hidden)]
    pub fn hub(&self) -> Option<Vertex> {
        let degrees =
            || self.offsets[1..].iter().zip(&self.offsets).map(|(end, start)| end - start);
        let most = degrees().fold(0, u32::max);
        degrees().rposition(|degree| degree == most).map(|v| v as Vertex)
    }

    /// The number of neighbours of `v`.
    #[inline]
    pub fn degree(&self, v: Vertex) -> usize {
        let ends = &self.offsets[v as usize..v as usize + 2];
        (ends[1] - ends[0]) as usize
    }

    /// Every edge once, with its smaller end first.
    pub fn edges(&self) -> impl Iterator<Item = [Vertex; 2]> + '_ {
        self.vertices().flat_map(move |u| {
            self.neighbours(u).iter().filter(move |&&v| u < v).map(move |&v| [u, v])
        })
    }

    /// The bytes that the graph occupies.
    pub fn memory(&self) -> usize {
        4 * (self.offsets.len() + self.targets.len())
    }

    /// The subgraph on `vertices`, in which `vertices[i]` becomes vertex `i`.
    /// Given every vertex, it relabels the graph.
    pub fn induced(&self, vertices: &[Vertex]) -> Result<Self, GraphError> {
        let vertex_count = self.vertex_count();
        let mut index = vec![UNREACHED; vertex_count];
        for (position, &vertex) in vertices.iter().enumerate() {
            let slot = index
                .get_mut(vertex as usize)
                .ok_or(GraphError::NoSuchVertex { vertex, vertex_count })?;
            if std::mem::replace(slot, position as Vertex) != UNREACHED {
                return Err(GraphError::RepeatedVertex(vertex));
            }
        }
        Ok(self.renumbered(vertices, &index, vertices.len() == vertex_count))
    }

    /// The subgraph on `vertices`. `index` gives each one's new number, and [`UNREACHED`] for
    /// their neighbours that are left out; `whole` promises that there are none.
    pub(crate) fn renumbered(&self, vertices: &[Vertex], index: &[Vertex], whole: bool) -> Self {
        let kept = |v: Vertex| {
            self.neighbours(v).iter().map(|&w| index[w as usize]).filter(|&w| w != UNREACHED)
        };
        let mut offsets = Vec::with_capacity(vertices.len() + 1);
        let mut arcs = 0;
        offsets.push(0);
        offsets.extend(vertices.iter().map(|&v| {
            arcs += if whole { self.degree(v) } else { kept(v).count() };
            arcs as u32
        }));
        let mut targets = vec![0; arcs];
        for_each_row(0, &offsets, &mut targets, &|position, row| {
            row.iter_mut().zip(kept(vertices[position])).for_each(|(slot, w)| *slot = w);
            row.sort_unstable();
        });
        Self { offsets, targets }
    }
}

impl Default for Graph {
    /// The graph with no vertices.
    fn default() -> Self {
        Self { offsets: vec![0], targets: Vec::new() }
    }
}
