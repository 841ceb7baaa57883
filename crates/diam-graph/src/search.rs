//! Breadth-first search.

use rayon::prelude::*;

use crate::{Components, Graph, UNREACHED, Vertex};

/// A level is expanded from the unreached side once it holds this share of the unreached vertices.
const BOTTOM_UP_SHARE: usize = 6;

/// Few enough to stay in the first-level cache.
const GATHERED_ARCS: usize = 1024;

/// The vertices that one thread takes on when a level is shared out. A level of fewer than
/// [`FEWEST_SHARES`] is not worth waking threads for.
const SHARE: usize = 4096;
const FEWEST_SHARES: usize = 8;

/// A reusable breadth-first search: 8 bytes a vertex, and time in proportion to what it reaches.
#[derive(Clone, Debug)]
pub struct Search<'g> {
    graph: &'g Graph,
    distances: Vec<u32>,
    /// One slot longer than the graph, so that a vertex can be written before it is known to be new.
    queue: Vec<Vertex>,
    reached: usize,
    arcs: Vec<Vertex>,
    cutoff: u32,
}

impl<'g> Search<'g> {
    /// Prepares to search `graph`.
    pub fn new(graph: &'g Graph) -> Self {
        let n = graph.vertex_count();
        let arcs = vec![0; GATHERED_ARCS.min(4 * n)];
        let (distances, queue) = (vec![UNREACHED; n], vec![0; n + 1]);
        Self { graph, distances, queue, reached: 0, arcs, cutoff: UNREACHED }
    }

    /// Makes later searches leave unreached what is more than `cutoff` hops away.
    pub fn set_cutoff(&mut self, cutoff: u32) {
        self.cutoff = cutoff;
    }

    /// Searches from `source`, and returns its eccentricity within its component.
    ///
    /// Wide levels are expanded from the unreached side (Beamer's direction-optimising search).
    /// Very wide ones are shared among the threads of the current pool, which changes no result.
    pub fn run(&mut self, source: Vertex) -> u32 {
        self.start(source);
        let n = self.graph.vertex_count();
        let (mut head, mut level) = (0, 0);
        while head < self.reached && self.reached < n && level < self.cutoff {
            let tail = self.reached;
            level += 1;
            let is_wide = (tail - head) * BOTTOM_UP_SHARE > n - tail + n / 8;
            let is_shared = |vertices: usize| {
                vertices >= FEWEST_SHARES * SHARE && rayon::current_num_threads() > 1
            };
            match is_wide {
                true if is_shared(n / 4) => self.share_bottom_up(level),
                true => self.expand_bottom_up(level),
                false if is_shared(tail - head) => self.share_top_down(head, level),
                false => self.expand_top_down(head, level),
            }
            head = tail;
        }
        self.eccentricity()
    }

    /// The textbook search, one queue and nothing else: the reference for all other code.
    pub fn run_plain(&mut self, source: Vertex) -> u32 {
        self.start(source);
        let (distances, queue) = (&mut self.distances[..], &mut self.queue[..]);
        let (mut head, mut tail) = (0, 1);
        while head < tail {
            let v = queue[head];
            head += 1;
            let next = distances[v as usize] + 1;
            if next > self.cutoff {
                break;
            }
            for &w in self.graph.neighbours(v) {
                if distances[w as usize] == UNREACHED {
                    distances[w as usize] = next;
                    queue[tail] = w;
                    tail += 1;
                }
            }
        }
        self.reached = tail;
        self.eccentricity()
    }

    fn start(&mut self, source: Vertex) {
        if self.reached > self.distances.len() / 16 {
            self.distances.fill(UNREACHED);
        } else {
            for &v in &self.queue[..self.reached] {
                self.distances[v as usize] = UNREACHED;
            }
        }
        self.distances[source as usize] = 0;
        self.queue[0] = source;
        self.reached = 1;
    }

    /// Neither a vertex's degree nor whether a neighbour is new can be predicted, so nothing
    /// branches on them: neighbours are first copied side by side, then visited in one flat loop.
    fn expand_top_down(&mut self, mut head: usize, level: u32) {
        let (distances, queue) = (&mut self.distances[..], &mut self.queue[..]);
        let (end, mut tail) = (self.reached, self.reached);
        while head < end {
            let (taken, arcs) = self.graph.gather_neighbours(&queue[head..end], &mut self.arcs);
            head += taken;
            tail = visit(arcs, level, distances, queue, tail);
        }
        self.reached = tail;
    }

    fn share_top_down(&mut self, head: usize, level: u32) {
        let (graph, distances) = (self.graph, &self.distances[..]);
        let candidates = self.queue[head..self.reached].par_chunks(SHARE).map(|mut frontier| {
            let (mut buffer, mut unreached) = ([0; GATHERED_ARCS], Vec::new());
            while !frontier.is_empty() {
                let (taken, arcs) = graph.gather_neighbours(frontier, &mut buffer);
                frontier = &frontier[taken..];
                let mut kept = unreached.len();
                unreached.resize(kept + arcs.len(), 0);
                for &w in arcs {
                    unreached[kept] = w;
                    kept += usize::from(distances[w as usize] == UNREACHED);
                }
                unreached.truncate(kept);
            }
            unreached
        });
        self.visit_all(candidates.collect(), level);
    }

    fn share_bottom_up(&mut self, level: u32) {
        let (graph, distances) = (self.graph, &self.distances[..]);
        let found = distances.par_chunks(SHARE).enumerate().map(|(share, own)| {
            let vertices = ((share * SHARE) as Vertex..).zip(own);
            let unreached = vertices.filter(|&(_, &d)| d == UNREACHED).map(|(v, _)| v);
            unreached.filter(|&v| touches(graph, v, distances, level)).collect()
        });
        self.visit_all(found.collect(), level);
    }

    /// Threads only read. Writing here, in order, gives the queue that one thread would.
    fn visit_all(&mut self, lists: Vec<Vec<Vertex>>, level: u32) {
        for list in lists {
            self.reached = visit(&list, level, &mut self.distances, &mut self.queue, self.reached);
        }
    }

    fn expand_bottom_up(&mut self, level: u32) {
        let (distances, queue) = (&mut self.distances[..], &mut self.queue[..]);
        let mut tail = self.reached;
        for v in self.graph.vertices() {
            if distances[v as usize] == UNREACHED && touches(self.graph, v, distances, level) {
                distances[v as usize] = level;
                queue[tail] = v;
                tail += 1;
            }
        }
        self.reached = tail;
    }

    fn eccentricity(&self) -> u32 {
        self.distances[self.queue[self.reached - 1] as usize]
    }

    /// Each vertex's distance from the last source, or [`UNREACHED`].
    pub fn distances(&self) -> &[u32] {
        &self.distances
    }

    /// The graph's components. The one that the last search covered is not walked again.
    pub fn into_components(self) -> Components {
        let (source, mut roots) = (self.queue[0], self.distances);
        roots
            .iter_mut()
            .for_each(|root| *root = if *root == UNREACHED { UNREACHED } else { source });
        Components::completing(self.graph, roots)
    }

    /// The same distances, to keep.
    pub fn into_distances(self) -> Vec<u32> {
        self.distances
    }

    /// The vertices that the last search reached, nearest first.
    pub fn reached(&self) -> &[Vertex] {
        &self.queue[..self.reached]
    }

    /// A shortest path from the last source to `target`, if there is one.
    pub fn path_to(&self, target: Vertex) -> Option<Vec<Vertex>> {
        self.graph.path_along(&self.distances, target)
    }
}

/// Queues those of `vertices` that are new, from `tail` on, and returns the new tail.
#[inline]
fn visit(
    vertices: &[Vertex],
    level: u32,
    distances: &mut [u32],
    queue: &mut [Vertex],
    mut tail: usize,
) -> usize {
    for &w in vertices {
        let known = distances[w as usize];
        distances[w as usize] = known.min(level);
        queue[tail] = w;
        tail += usize::from(known == UNREACHED);
    }
    tail
}

/// Whether `v` has a neighbour in an earlier level.
#[inline]
fn touches(graph: &Graph, v: Vertex, distances: &[u32], level: u32) -> bool {
    graph.neighbours(v).iter().any(|&w| distances[w as usize] < level)
}

impl Graph {
    /// A shortest path to `target` from the source of `distances`, which hold each vertex's
    /// distance from one source. `None` if they do not lead there.
    pub fn path_along(&self, distances: &[u32], target: Vertex) -> Option<Vec<Vertex>> {
        let length = *distances.get(target as usize).filter(|&&length| length != UNREACHED)?;
        let mut path = vec![target];
        let mut v = target;
        for level in (0..length).rev() {
            v = *self.neighbours(v).iter().find(|&&w| distances.get(w as usize) == Some(&level))?;
            path.push(v);
        }
        path.reverse();
        Some(path)
    }
}
