//! Arcs in compressed sparse rows: the storage of directed and weighted graphs.

use crate::{GraphError, MAX_EDGES, MAX_VERTICES, UNREACHED, Vertex};

/// The arcs that leave each vertex, without loops or repeats, each with a length of type `L`.
/// Arcs without lengths have `L = ()`.
///
/// Like a slice, it panics when a method is given a vertex that it does not have.
#[derive(Clone, Debug, PartialEq)]
pub struct Arcs<L = ()> {
    offsets: Vec<u32>,
    targets: Vec<Vertex>,
    lengths: Vec<L>,
}

impl<L: Copy + Default + PartialOrd> Arcs<L> {
    /// Loops are dropped, and of parallel arcs the shortest is kept.
    pub(crate) fn new(
        vertex_count: usize,
        ends: &[[Vertex; 2]],
        length: impl Fn(usize) -> L,
        both_ways: bool,
    ) -> Result<Self, GraphError> {
        if vertex_count > MAX_VERTICES {
            return Err(GraphError::TooManyVertices(vertex_count));
        }
        if ends.len() > MAX_EDGES {
            return Err(GraphError::TooManyEdges(ends.len()));
        }
        if let Some(&vertex) = ends.as_flattened().iter().find(|&&v| v as usize >= vertex_count) {
            return Err(GraphError::NoSuchVertex { vertex, vertex_count });
        }
        let given = || ends.iter().enumerate().filter(|(_, [u, v])| u != v);
        let turned = || given().map(|(at, &[u, v])| (v, u, length(at)));
        let unsorted = if both_ways {
            Self::grouped(vertex_count, || turned().flat_map(|(v, u, l)| [(v, u, l), (u, v, l)]))
        } else {
            Self::grouped(vertex_count, turned)
        };
        // Reversing sorts every row, which brings parallel arcs together.
        let mut arcs = unsorted.reversed();
        arcs.drop_repeats();
        Ok(arcs)
    }

    /// A stable counting sort of (tail, head, length) by tail.
    fn grouped<I: Iterator<Item = (Vertex, Vertex, L)>>(n: usize, arcs: impl Fn() -> I) -> Self {
        // Shifted by one, so that filling a row moves its offset to where the next row starts.
        let mut offsets = vec![0u32; n + 1];
        arcs().for_each(|(tail, _, _)| offsets[tail as usize + 1] += 1);
        let mut count = 0;
        for offset in &mut offsets {
            count += std::mem::replace(offset, count);
        }
        let mut targets = vec![0; count as usize];
        let mut lengths = vec![L::default(); count as usize];
        arcs().for_each(|(tail, head, length)| {
            let slot = &mut offsets[tail as usize + 1];
            (targets[*slot as usize], lengths[*slot as usize]) = (head, length);
            *slot += 1;
        });
        Self { offsets, targets, lengths }
    }

    /// The same arcs, turned round.
    #[doc(hidden)]
    pub fn reversed(&self) -> Self {
        let turned = |u| self.leaving(u).map(move |(v, length)| (v, u, length));
        Self::grouped(self.vertex_count(), || self.vertices().flat_map(turned))
    }

    fn drop_repeats(&mut self) {
        let (mut start, mut kept) = (0, 0);
        for offset in &mut self.offsets[1..] {
            let mut previous = UNREACHED;
            for arc in start..*offset as usize {
                let (target, length) = (self.targets[arc], self.lengths[arc]);
                if target != previous {
                    (self.targets[kept], self.lengths[kept]) = (target, length);
                    kept += 1;
                } else if length < self.lengths[kept - 1] {
                    self.lengths[kept - 1] = length;
                }
                previous = target;
            }
            start = std::mem::replace(offset, kept as u32) as usize;
        }
        self.targets.truncate(kept);
        self.targets.shrink_to_fit();
        self.lengths.truncate(kept);
        self.lengths.shrink_to_fit();
    }

    /// The arcs between the vertices that `keep` accepts, which are numbered anew, in order.
    pub fn among(&self, keep: impl Fn(Vertex) -> bool) -> Self {
        let kept: Vec<Vertex> = self.vertices().filter(|&v| keep(v)).collect();
        let mut index = vec![UNREACHED; self.vertex_count()];
        kept.iter().zip(0..).for_each(|(&v, new)| index[v as usize] = new);
        self.renumbered(&kept, &|w| index[w as usize])
    }

    /// The arcs between `vertices`, which increase. `index` gives each one's new number, and
    /// [`UNREACHED`] for all others.
    pub(crate) fn renumbered(&self, vertices: &[Vertex], index: &dyn Fn(Vertex) -> Vertex) -> Self {
        Self::from_rows(vertices.iter().map(|&v| {
            let renamed = self.leaving(v).map(|(w, length)| (index(w), length));
            renamed.filter(|&(head, _)| head != UNREACHED)
        }))
    }

    /// The arcs that each row lists for its vertex. Unless they are by increasing head, the result is
    /// fit only to be turned round.
    #[doc(hidden)]
    pub fn from_rows(rows: impl Iterator<Item = impl Iterator<Item = (Vertex, L)>>) -> Self {
        let mut arcs = Self { offsets: vec![0], targets: Vec::new(), lengths: Vec::new() };
        for row in rows {
            for (head, length) in row {
                arcs.targets.push(head);
                arcs.lengths.push(length);
            }
            arcs.offsets.push(arcs.targets.len() as u32);
        }
        arcs
    }

    /// The arcs alone, and their lengths by index.
    #[doc(hidden)]
    pub fn into_parts(self) -> (Arcs, Vec<L>) {
        let Self { offsets, targets, lengths } = self;
        (Arcs { offsets, lengths: vec![(); targets.len()], targets }, lengths)
    }

    /// The head and the length of each arc that leaves `v`, by increasing head.
    #[inline]
    pub fn leaving(&self, v: Vertex) -> impl Iterator<Item = (Vertex, L)> + use<'_, L> {
        let row = self.row(v);
        self.targets[row.clone()].iter().copied().zip(self.lengths[row].iter().copied())
    }
}

impl<L> Arcs<L> {
    /// The indices of the arcs that leave `v`.
    #[doc(hidden)]
    #[inline]
    pub fn row(&self, v: Vertex) -> std::ops::Range<usize> {
        let ends = &self.offsets[v as usize..v as usize + 2];
        ends[0] as usize..ends[1] as usize
    }

    /// The index of an arc, if there is one.
    #[doc(hidden)]
    #[inline]
    pub fn index_of(&self, [tail, head]: [Vertex; 2]) -> Option<usize> {
        Some(self.row(tail).start + self.heads(tail).binary_search(&head).ok()?)
    }

    /// The tail and the head of each arc, by index.
    #[doc(hidden)]
    pub fn ends(&self) -> impl Iterator<Item = [Vertex; 2]> {
        self.vertices().flat_map(|tail| self.heads(tail).iter().map(move |&head| [tail, head]))
    }

    /// The heads of the arcs that leave `v`, in increasing order.
    #[inline]
    pub fn heads(&self, v: Vertex) -> &[Vertex] {
        &self.targets[self.row(v)]
    }

    pub(crate) fn lengths(&self) -> &[L] {
        &self.lengths
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of arcs.
    #[inline]
    pub fn arc_count(&self) -> usize {
        self.targets.len()
    }

    /// Every vertex, in order.
    #[inline]
    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    /// The bytes that the arcs occupy.
    pub fn memory(&self) -> usize {
        4 * self.offsets.len() + (4 + size_of::<L>()) * self.targets.len()
    }
}
