//! Shortest paths along arcs with lengths.

mod buckets;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Arcs, Length, Vertex};
use buckets::{Buckets, Entry};

/// A reusable search for shortest paths: 12 bytes a vertex, and a queue. Its time is
/// O(m log m) in the m arcs that it reaches.
///
/// ```
/// use diam_graph::{Dijkstra, WeightedGraph};
///
/// let graph = WeightedGraph::from_edges(3, &[[0, 1], [1, 2], [0, 2]], &[2u64, 3, 9])?;
/// let mut search = Dijkstra::new(graph.arcs());
/// assert_eq!(search.run(0), 5);
/// assert_eq!(search.distances(), [0, 2, 5]);
/// # Ok::<(), diam_graph::GraphError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dijkstra<'g, L> {
    arcs: &'g Arcs<L>,
    distances: Vec<L>,
    reached: Vec<Vertex>,
    /// `None` once they have proved a bad fit for these lengths.
    buckets: Option<Buckets>,
    batch: Vec<Entry>,
    /// The arcs from a batch that may lower a distance.
    nearer: Vec<Entry>,
    heap: BinaryHeap<Reverse<Entry>>,
    cutoff: L,
}

impl<'g, L: Length> Dijkstra<'g, L> {
    /// Prepares to search along `arcs`.
    pub fn new(arcs: &'g Arcs<L>) -> Self {
        Self {
            arcs,
            distances: vec![L::UNREACHED; arcs.vertex_count()],
            reached: Vec::new(),
            buckets: Some(Buckets::new(arcs)),
            batch: Vec::new(),
            nearer: Vec::new(),
            heap: BinaryHeap::new(),
            cutoff: L::UNREACHED,
        }
    }

    /// Makes later searches leave unreached what is more than `cutoff` away.
    pub fn set_cutoff(&mut self, cutoff: L) {
        self.cutoff = cutoff;
    }

    /// Searches from `source`, and returns the largest finite distance from it.
    ///
    /// The queue is a ring of buckets, in which a vertex that leaves too early is corrected later
    /// (Meyer and Sanders's Δ-stepping). Where that happens often, a heap takes over.
    pub fn run(&mut self, source: Vertex) -> L {
        if let Some(mut buckets) = self.buckets.take()
            && self.run_in_buckets(source, &mut buckets)
        {
            self.buckets = Some(buckets);
            return self.eccentricity();
        }
        self.run_plain(source)
    }

    /// The textbook search, with a binary heap: the reference for all other code.
    pub fn run_plain(&mut self, source: Vertex) -> L {
        self.start(source);
        self.heap.push(Reverse((L::default().key(), source)));
        while let Some(Reverse((key, v))) = self.heap.pop() {
            let here = self.distances[v as usize];
            if here.key() != key {
                continue;
            }
            for (w, length) in self.arcs.leaving(v) {
                let (through, known) = (here.plus(length), self.distances[w as usize]);
                if through < known && through <= self.cutoff {
                    if known == L::UNREACHED {
                        self.reached.push(w);
                    }
                    self.distances[w as usize] = through;
                    self.heap.push(Reverse((through.key(), w)));
                }
            }
        }
        self.eccentricity()
    }

    /// False if it gave up.
    fn run_in_buckets(&mut self, source: Vertex, buckets: &mut Buckets) -> bool {
        self.start(source);
        buckets.clear();
        buckets.push(L::default(), source);
        // The least key beyond the cutoff. No distance is within one that is negative or NaN.
        let is_valid = self.cutoff >= L::default();
        let limit = self.cutoff.plus(L::default()).key();
        let beyond = if is_valid { limit.saturating_add(1) } else { 0 };
        let distances = &mut self.distances[..];
        // Each vertex reached pays for following its arcs twice.
        let (mut followed, mut allowed, mut paid) = (0, 1 << 10, 0);
        while buckets.take(&mut self.batch) {
            // Whether an arc leads anywhere sooner cannot be predicted. So each is written down, and
            // only then counted or not.
            let mut count = 0;
            for &(key, v) in &self.batch {
                let here = distances[v as usize];
                let degree = self.arcs.heads(v).len();
                if here.key() != key {
                    continue;
                }
                followed += degree;
                if self.nearer.len() < count + degree {
                    self.nearer.resize(count + degree, Default::default());
                }
                let nearer = &mut self.nearer[..];
                for (w, length) in self.arcs.leaving(v) {
                    let through = here.plus(length).key();
                    nearer[count] = (through, w);
                    count += usize::from(through < distances[w as usize].key().min(beyond));
                }
            }
            for &(through, w) in &self.nearer[..count] {
                let known = distances[w as usize].key();
                if through < known {
                    self.reached.push(w);
                    self.reached
                        .truncate(self.reached.len() - usize::from(known != L::UNREACHED.key()));
                    distances[w as usize] = L::from_key(through);
                    buckets.push(L::from_key(through), w);
                }
            }
            if followed > allowed {
                let unpaid = self.reached[paid..].iter();
                allowed += 2 * unpaid.map(|&v| self.arcs.heads(v).len()).sum::<usize>();
                paid = self.reached.len();
                if followed > allowed {
                    return false;
                }
            }
        }
        true
    }

    fn start(&mut self, source: Vertex) {
        if self.reached.len() > self.distances.len() / 8 {
            self.distances.fill(L::UNREACHED);
        } else {
            self.reached.iter().for_each(|&v| self.distances[v as usize] = L::UNREACHED);
        }
        self.distances[source as usize] = L::default();
        self.reached.clear();
        self.reached.push(source);
    }

    fn eccentricity(&self) -> L {
        let found = self.reached.iter().map(|&v| self.distances[v as usize]);
        found.max_by_key(|distance| distance.key()).unwrap_or_default()
    }

    /// Each vertex's distance from the last source, or [`Length::UNREACHED`].
    pub fn distances(&self) -> &[L] {
        &self.distances
    }

    /// The vertices that the last search reached, in no set order.
    pub fn reached(&self) -> &[Vertex] {
        &self.reached
    }
}
