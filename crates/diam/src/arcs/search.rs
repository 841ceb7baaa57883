//! One search from one vertex, in hops or in lengths.

use diam_graph::{Arcs, Dijkstra, Length, UNREACHED};

use crate::cost::DENSE_SHARE;
use crate::{Distance, Vertex};

/// A reusable search along arcs, whose time follows what it reaches.
pub(super) trait ArcSearch<'g, L, D: Distance> {
    const VERTEX_BYTES: usize;

    fn new(arcs: &'g Arcs<L>) -> Self;

    /// Returns the eccentricity of `source`, within the cutoff. A `plain` search is the textbook one.
    fn search(&mut self, source: Vertex, cutoff: D, plain: bool) -> D;

    /// Infinite for the vertices not reached.
    fn distances(&self) -> &[D];

    fn reached(&self) -> &[Vertex];

    /// The largest finite distance to one of `targets`, or zero.
    fn farthest_of(&self, targets: &[Vertex]) -> D {
        let distances = targets.iter().map(|&v| self.distances()[v as usize]);
        distances.filter(|&distance| distance < D::INFINITE).fold(D::default(), D::greater)
    }

    /// The lowest vertex at this distance, which the last search must have found.
    fn lowest_at(&self, distance: D) -> Vertex {
        let there = self.reached().iter().filter(|&&v| self.distances()[v as usize] == distance);
        *there.min().expect("the search found this distance")
    }
}

impl<'g, L: Length + Distance> ArcSearch<'g, L, L> for Dijkstra<'g, L> {
    /// A distance, a place among the reached, and a little over one entry in the queue.
    const VERTEX_BYTES: usize = size_of::<(L, Vertex)>() + size_of::<(u64, Vertex)>();

    fn new(arcs: &'g Arcs<L>) -> Self {
        Self::new(arcs)
    }

    fn search(&mut self, source: Vertex, cutoff: L, plain: bool) -> L {
        self.set_cutoff(cutoff);
        if plain { self.run_plain(source) } else { self.run(source) }
    }

    fn distances(&self) -> &[L] {
        self.distances()
    }

    fn reached(&self) -> &[Vertex] {
        self.reached()
    }
}

/// Breadth-first search along arcs.
pub(super) struct HopSearch<'g> {
    arcs: &'g Arcs,
    distances: Vec<u32>,
    /// One slot longer than the graph, so that a vertex can be written before it is known to be new.
    queue: Vec<Vertex>,
    reached: usize,
}

impl<'g> ArcSearch<'g, (), u32> for HopSearch<'g> {
    const VERTEX_BYTES: usize = size_of::<(u32, Vertex)>();

    fn new(arcs: &'g Arcs) -> Self {
        let n = arcs.vertex_count();
        Self { arcs, distances: vec![UNREACHED; n], queue: vec![0; n + 1], reached: 0 }
    }

    fn search(&mut self, source: Vertex, cutoff: u32, _plain: bool) -> u32 {
        let (distances, queue) = (&mut self.distances[..], &mut self.queue[..]);
        if self.reached > distances.len() / DENSE_SHARE {
            distances.fill(UNREACHED);
        } else {
            queue[..self.reached].iter().for_each(|&v| distances[v as usize] = UNREACHED);
        }
        (distances[source as usize], queue[0]) = (0, source);
        let (mut head, mut tail) = (0, 1);
        while head < tail {
            let next = distances[queue[head] as usize] + 1;
            if next > cutoff {
                break;
            }
            for &w in self.arcs.heads(queue[head]) {
                let known = distances[w as usize];
                distances[w as usize] = known.min(next);
                queue[tail] = w;
                tail += usize::from(known == UNREACHED);
            }
            head += 1;
        }
        self.reached = tail;
        distances[queue[tail - 1] as usize]
    }

    fn distances(&self) -> &[u32] {
        &self.distances
    }

    fn reached(&self) -> &[Vertex] {
        &self.queue[..self.reached]
    }

    fn lowest_at(&self, distance: u32) -> Vertex {
        let last_first = self.reached().iter().rev();
        let beyond = last_first.take_while(|&&v| self.distances[v as usize] >= distance);
        let there = beyond.filter(|&&v| self.distances[v as usize] == distance);
        *there.min().expect("the search found this distance")
    }
}
