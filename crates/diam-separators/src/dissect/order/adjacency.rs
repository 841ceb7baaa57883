//! An undirected graph that is quick to build: its rows are not sorted.

use std::hint::select_unpredictable;

use diam_graph::{UNREACHED, Vertex};

use crate::network::Sides;

pub(crate) struct Adjacency {
    offsets: Vec<u32>,
    heads: Vec<Vertex>,
}

impl Adjacency {
    /// No vertices yet. Each is added by [`Self::push`] for its neighbours, then [`Self::end_row`].
    pub fn with_capacity(vertices: usize, arcs: usize) -> Self {
        let mut offsets = Vec::with_capacity(vertices + 1);
        offsets.push(0);
        Self { offsets, heads: Vec::with_capacity(arcs) }
    }

    fn of(arcs: Sides) -> Self {
        let mut graph = Self::with_capacity(arcs.vertex_count(), arcs.forward.arc_count());
        for v in 0..arcs.vertex_count() as Vertex {
            let heads = arcs.forward.heads(v);
            let tails = arcs.backward.map_or(&[][..], |backward| backward.heads(v));
            heads.iter().for_each(|&head| graph.push(head));
            graph.heads.extend(tails.iter().filter(|tail| heads.binary_search(tail).is_err()));
            graph.end_row();
        }
        graph
    }

    pub fn memory(vertices: usize, arcs: usize) -> usize {
        vertices * size_of::<u32>() + arcs * size_of::<Vertex>()
    }

    #[inline]
    pub fn push(&mut self, neighbour: Vertex) {
        self.heads.push(neighbour);
    }

    #[inline]
    pub fn end_row(&mut self) {
        self.offsets.push(self.heads.len() as u32);
    }

    /// These rows, and then those of `later`.
    pub fn followed_by(mut self, later: &Self) -> Self {
        let before = self.heads.len() as u32;
        self.offsets.extend(later.offsets[1..].iter().map(|offset| before + offset));
        self.heads.extend_from_slice(&later.heads);
        self
    }

    pub fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn arc_count(&self) -> usize {
        self.heads.len()
    }

    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    #[inline]
    pub fn neighbours(&self, v: Vertex) -> &[Vertex] {
        let ends = &self.offsets[v as usize..v as usize + 2];
        &self.heads[ends[0] as usize..ends[1] as usize]
    }

    /// The first `N` neighbours, or all and then [`UNREACHED`], with no branch on the degree.
    #[inline(always)]
    pub fn first_neighbours<const N: usize>(&self, v: Vertex) -> [Vertex; N] {
        let (start, end) =
            (self.offsets[v as usize] as usize, self.offsets[v as usize + 1] as usize);
        std::array::from_fn(|at| {
            let head = *self.heads.get(start + at).unwrap_or(&UNREACHED);
            select_unpredictable(start + at < end, head, UNREACHED)
        })
    }

    /// The hops from `source` to every vertex, and a farthest one. Paths end at a vertex that has
    /// more neighbours than `highest_degree`.
    pub fn search(&self, source: Vertex, highest_degree: usize) -> (Vec<u32>, Vertex) {
        let mut hops = vec![UNREACHED; self.vertex_count()];
        // One slot to spare, so that every neighbour can be written before it is tested.
        let mut queue = vec![source; self.vertex_count() + 1];
        hops[source as usize] = 0;
        let (mut next, mut end) = (0, 1);
        while next < end {
            let beyond = hops[queue[next] as usize] + 1;
            let neighbours = self.neighbours(queue[next]);
            for &w in if neighbours.len() > highest_degree { &[] } else { neighbours } {
                let known = hops[w as usize];
                queue[end] = w;
                end += usize::from(known == UNREACHED);
                hops[w as usize] = known.min(beyond);
            }
            next += 1;
        }
        (hops, queue[end - 1])
    }
}

/// The entry of `v` in a table that is not empty, or [`UNREACHED`] for that, with no branch.
#[inline(always)]
pub(crate) fn look_up(table: &[u32], v: Vertex) -> u32 {
    select_unpredictable(v == UNREACHED, UNREACHED, table[(table.len() - 1).min(v as usize)])
}

/// A subgraph, with the number that each of its vertices has in the whole.
pub(crate) struct Piece {
    pub graph: Adjacency,
    pub names: Vec<Vertex>,
}

impl Piece {
    /// The network without its lengths and directions. If neighbours have far numbers, it is
    /// numbered anew: that takes one search, and saves every later pass its cache misses.
    pub fn of(arcs: Sides) -> Self {
        const SAMPLE: usize = 256;
        const NEAR: u32 = 1 << 14;
        let graph = Adjacency::of(arcs);
        let sample = graph.vertices().step_by(graph.vertex_count() / SAMPLE + 1);
        let is_far = |&v: &Vertex| graph.neighbours(v).iter().all(|w| w.abs_diff(v) > NEAR);
        let is_scattered = 2 * sample.filter(is_far).count() > SAMPLE;
        let given = Self { names: graph.vertices().collect(), graph };
        if !is_scattered {
            return given;
        }
        let (n, arc_count) = (given.names.len(), given.graph.arc_count());
        let mut whole =
            Self { graph: Adjacency::with_capacity(n, arc_count), names: Vec::with_capacity(n) };
        let mut local = vec![UNREACHED; n];
        given
            .graph
            .vertices()
            .for_each(|root| given.append_component(root, &mut local, &mut whole));
        whole
    }

    /// The components that are left without `separator`, each numbered in breadth-first order.
    pub fn components_without(&self, separator: &[Vertex]) -> Vec<Self> {
        let mut local = vec![UNREACHED; self.names.len()];
        separator.iter().for_each(|&v| local[v as usize] = REMOVED);
        let mut components = Vec::new();
        for root in self.graph.vertices() {
            if local[root as usize] == UNREACHED {
                let mut component =
                    Self { graph: Adjacency::with_capacity(0, 0), names: Vec::new() };
                self.append_component(root, &mut local, &mut component);
                component.names.iter_mut().for_each(|v| *v = self.names[*v as usize]);
                components.push(component);
            }
        }
        components
    }

    /// Copies what `root` reaches in breadth-first order, named by its numbers here, unless it has
    /// been copied. `local` holds each vertex's number in its copy.
    fn append_component(&self, root: Vertex, local: &mut [Vertex], copy: &mut Self) {
        let mut number = |v: Vertex, names: &mut Vec<Vertex>| {
            if local[v as usize] == UNREACHED {
                local[v as usize] = names.len() as Vertex;
                names.push(v);
            }
            local[v as usize]
        };
        number(root, &mut copy.names);
        while let Some(&v) = copy.names.get(copy.graph.vertex_count()) {
            let neighbours = self.graph.neighbours(v).iter().map(|&w| number(w, &mut copy.names));
            copy.graph.heads.extend(neighbours.filter(|&w| w != REMOVED));
            copy.graph.end_row();
        }
    }
}

/// In place of the number that a vertex of a separator would have.
const REMOVED: Vertex = UNREACHED - 1;
