//! Brandes' algorithm as the textbook has it: the reference for the other engines.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Add;

use diam_graph::Reservation;
use diam_graph::flows::{PathCount, Traffic};

use super::searches::FlowSearch;
use crate::{Control, Stop, Vertex};

/// A distance in grains.
pub(super) trait Grains: Copy + Ord + Default + Add<Output = Self> {
    const UNREACHED: Self;

    /// Whether it holds the sum of a distance and a length, once that is cut to one above `longest`.
    fn holds(longest: u128) -> bool;

    fn of(grains: u128) -> Self;
}

macro_rules! grains {
    ($($whole:ty),*) => {$(
        impl Grains for $whole {
            const UNREACHED: Self = Self::MAX;

            fn holds(longest: u128) -> bool {
                longest < u128::from(Self::MAX / 4)
            }

            #[inline]
            fn of(grains: u128) -> Self {
                grains as Self
            }
        }
    )*};
}

grains!(u64, u128);

pub(super) struct Brandes<'a, G, N> {
    traffic: &'a Traffic<'a>,
    distances: Vec<G>,
    /// The shortest paths to each vertex. On the way back, the flow that arrives along each of them.
    counts: Vec<N>,
    /// Those that the last search reached, the nearest first.
    order: Vec<Vertex>,
    heap: BinaryHeap<Reverse<(G, Vertex)>>,
    _memory: Reservation,
}

impl<'a, G: Grains, N: PathCount> Brandes<'a, G, N> {
    pub const VERTEX_BYTES: usize = size_of::<(G, N, Vertex, (G, Vertex))>();

    pub fn new(traffic: &'a Traffic<'a>, control: &Control) -> Result<Self, Stop> {
        let n = traffic.forward.vertex_count();
        Ok(Self {
            traffic,
            _memory: control.reserve(n * Self::VERTEX_BYTES)?,
            distances: vec![G::UNREACHED; n],
            counts: vec![N::ZERO; n],
            order: Vec::new(),
            heap: BinaryHeap::new(),
        })
    }

    /// Each arc that leaves `v`: its index, its head, and the distance to that by way of it.
    #[inline]
    fn leaving(&self, v: Vertex) -> impl Iterator<Item = (usize, usize, G)> + use<'a, G, N> {
        let (traffic, here) = (self.traffic, self.distances[v as usize]);
        let arcs = traffic.forward.row(v).zip(traffic.forward.heads(v));
        arcs.map(move |(arc, &w)| {
            (arc, w as usize, here + G::of(traffic.length(arc).min(traffic.longest + 1)))
        })
    }

    /// Finds the distances from `source` and counts the paths. Returns the vertices within the cutoff.
    pub fn search(&mut self, source: Vertex) -> &[Vertex] {
        self.order.drain(..).for_each(|v| self.distances[v as usize] = G::UNREACHED);
        (self.distances[source as usize], self.counts[source as usize]) = (G::default(), N::ONE);
        self.order.push(source);
        let (longest, in_hops) = (G::of(self.traffic.longest), self.traffic.lengths.is_empty());
        for done in 0.. {
            let Some(&v) = self.order.get(done) else { break };
            let paths = self.counts[v as usize];
            for (_, w, through) in self.leaving(v) {
                if through == self.distances[w] {
                    self.counts[w] = self.counts[w] + paths;
                } else if through < self.distances[w] && through <= longest {
                    (self.distances[w], self.counts[w]) = (through, paths);
                    match in_hops {
                        true => self.order.push(w as Vertex),
                        false => self.heap.push(Reverse((through, w as Vertex))),
                    }
                }
            }
            let mut nearest = std::iter::from_fn(|| self.heap.pop());
            let next = nearest.find(|&Reverse((key, w))| key == self.distances[w as usize]);
            self.order.extend(next.map(|Reverse((_, w))| w));
        }
        &self.order
    }
}

impl<G: Grains, N: PathCount> FlowSearch for Brandes<'_, G, N> {
    fn follow(&mut self, starts: &[Vertex], flows: &mut [f64]) -> Result<(), Stop> {
        let (source, Traffic { sources, targets, .. }) = (starts[0], *self.traffic);
        let (of_vertices, of_arcs) = flows.split_at_mut(sources.len());
        self.search(source);
        for &v in self.order.iter().rev() {
            let (paths, mut onward) = (self.counts[v as usize], N::ZERO);
            for (arc, w, through) in self.leaving(v) {
                if through == self.distances[w] {
                    onward = onward + self.counts[w];
                    if let Some(flow) = of_arcs.get_mut(arc) {
                        *flow += (paths * self.counts[w]).get();
                    }
                }
            }
            of_vertices[v as usize] += (paths * onward).get().only_if(v != source);
            let ending = N::of(sources[source as usize] * targets[v as usize]);
            self.counts[v as usize] = onward + ending / paths;
        }
        Ok(())
    }
}
