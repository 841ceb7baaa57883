//! Breadth-first search.

use std::ops::Range;

use crate::graph::{CACHED_VERTICES, GATHERED_ARCS};
use crate::wide::{Direction, WideLevels};
use crate::{AHEAD, Components, Graph, UNREACHED, Vertex, prefetch};

/// A level is expanded from the unreached side once it holds this share of the unreached vertices.
const BOTTOM_UP_SHARE: usize = 6;

/// The same once its arcs number this many for each vertex, and this share of all arcs besides.
const BOTTOM_UP_ARCS: usize = 2;
const BOTTOM_UP_ARC_SHARE: usize = 16;

/// A level is wide once its arcs number this share of the vertices, in a graph whose distances do
/// not fit the cache.
const WIDE_SHARE: usize = 16;

/// From this mean degree on, nearly all neighbours have been reached, and that is predictable.
const DENSE_DEGREE: usize = 16;

/// A reusable breadth-first search: under 9 bytes a vertex, and time in proportion to what it reaches.
#[derive(Clone, Debug)]
pub struct Search<'g> {
    graph: &'g Graph,
    distances: Vec<u32>,
    /// One slot longer than the graph, so that a vertex can be written before it is known to be new.
    queue: Vec<Vertex>,
    reached: usize,
    arcs: Vec<Vertex>,
    wide: WideLevels,
    cutoff: u32,
}

impl<'g> Search<'g> {
    /// Prepares to search `graph`.
    pub fn new(graph: &'g Graph) -> Self {
        let n = graph.vertex_count();
        let arcs = vec![0; GATHERED_ARCS.min(4 * n)];
        let (distances, queue) = (vec![UNREACHED; n], vec![0; n + 1]);
        let wide = WideLevels::default();
        Self { graph, distances, queue, reached: 0, arcs, wide, cutoff: UNREACHED }
    }

    /// Makes later searches leave unreached what is more than `cutoff` hops away.
    pub fn set_cutoff(&mut self, cutoff: u32) {
        self.cutoff = cutoff;
    }

    /// Searches from `source`, and returns its eccentricity within its component.
    ///
    /// Wide levels are expanded from the unreached side (Beamer's direction-optimising search).
    /// In a large graph they are shared among the threads of the current pool, which changes no result.
    pub fn run(&mut self, source: Vertex) -> u32 {
        self.start(source);
        let n = self.graph.vertex_count();
        let (mut head, mut level, mut last_width) = (0, 0, 1);
        self.wide.restart();
        while head < self.reached && self.reached < n && level < self.cutoff {
            let tail = self.reached;
            level += 1;
            match self.direction(head, std::mem::replace(&mut last_width, tail - head)) {
                Some(direction) => {
                    let Self { graph, distances, queue, wide, .. } = self;
                    self.reached =
                        wide.expand(graph, (direction, level), distances, queue, head..tail);
                }
                None => self.expand_top_down(head, level),
            }
            head = tail;
        }
        self.eccentricity()
    }

    /// How to expand the level from `head` on, if it is wide.
    fn direction(&self, head: usize, last_width: usize) -> Option<Direction> {
        let (n, frontier) = (self.graph.vertex_count(), &self.queue[head..self.reached]);
        if frontier.len() * BOTTOM_UP_SHARE > n - self.reached + n / 8 {
            return Some(Direction::BottomUp);
        }
        // Only a level that has leapt in size holds hubs, whose arcs are worth counting.
        let arcs = match frontier.len() > 2 * last_width {
            true => frontier.iter().map(|&v| self.graph.degree(v)).sum(),
            false => frontier.len(),
        };
        if arcs > BOTTOM_UP_ARCS * n + 2 * self.graph.edge_count() / BOTTOM_UP_ARC_SHARE {
            return Some(Direction::BottomUp);
        }
        (n > CACHED_VERTICES && arcs * WIDE_SHARE > n).then_some(Direction::TopDown)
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
        if 2 * self.graph.edge_count() >= DENSE_DEGREE * distances.len() {
            self.reached = visit_rows(self.graph, head..end, level, distances, queue);
            return;
        }
        while head < end {
            let (taken, arcs) = self.graph.gather_neighbours(&queue[head..end], &mut self.arcs);
            head += taken;
            tail = visit(arcs, level, distances, queue, tail);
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

/// Queues the new neighbours of the `frontier`, which ends the queue, and returns the new end.
#[inline]
fn visit_rows(
    graph: &Graph,
    frontier: Range<usize>,
    level: u32,
    distances: &mut [u32],
    queue: &mut [Vertex],
) -> usize {
    let mut tail = frontier.end;
    for head in frontier {
        graph.prefetch_neighbours(queue[(head + AHEAD / 4).min(tail - 1)]);
        for &w in graph.neighbours(queue[head]) {
            if distances[w as usize] == UNREACHED {
                (distances[w as usize], queue[tail]) = (level, w);
                tail += 1;
            }
        }
    }
    tail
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
    let ahead = if distances.len() > CACHED_VERTICES { AHEAD } else { vertices.len() };
    for (at, &w) in vertices.iter().enumerate() {
        if let Some(&later) = vertices.get(at + ahead) {
            prefetch(distances, later as usize);
        }
        let known = distances[w as usize];
        distances[w as usize] = known.min(level);
        queue[tail] = w;
        tail += usize::from(known == UNREACHED);
    }
    tail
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
