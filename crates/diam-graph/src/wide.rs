//! The wide levels of a search, on a bit for each vertex, which stays in the cache where a distance
//! would not. Top-down, the frontier marks its neighbours. Bottom-up, each unreached vertex looks for
//! a reached neighbour.

use std::ops::Range;

use rayon::prelude::*;

use crate::graph::GATHERED_ARCS;
use crate::{AHEAD, Graph, UNREACHED, Vertex};

const WORD: usize = u64::BITS as usize;

/// The vertices that one thread takes on at a time, and the fewest that are worth waking threads for.
const SHARE: usize = 2048;
const FEWEST_SHARED: usize = 1 << 17;

/// Threads take a frontier in turns of this many vertices. Each needs bits of its own.
const TURN: usize = 64;
const MOST_MARKERS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    TopDown,
    BottomUp,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WideLevels {
    /// A bit for each of the first `marked` vertices of the queue, and for places beyond the graph.
    reached: Vec<u64>,
    marked: usize,
    /// The vertices of the level, and what each thread has marked of them.
    found: Vec<u64>,
    marks: Vec<Vec<u64>>,
}

impl WideLevels {
    pub fn restart(&mut self) {
        self.marked = 0;
    }

    /// Queues the vertices of `level` in increasing order after `frontier`, and returns their end.
    pub fn expand(
        &mut self,
        graph: &Graph,
        (direction, level): (Direction, u32),
        distances: &mut [u32],
        queue: &mut [Vertex],
        frontier: Range<usize>,
    ) -> usize {
        let (n, mut tail) = (distances.len(), frontier.end);
        let threads = if n >= FEWEST_SHARED { rayon::current_num_threads() } else { 1 };
        if self.marked == 0 {
            self.reached.clear();
            self.reached.resize(n / WORD, 0);
            self.reached.push(u64::MAX << (n % WORD));
            self.found.resize(n.div_ceil(WORD), 0);
        }
        for &v in &queue[self.marked..tail] {
            self.reached[v as usize / WORD] |= 1 << (v as usize % WORD);
        }
        if direction == Direction::TopDown {
            self.mark_neighbours(graph, &queue[frontier], threads.min(MOST_MARKERS));
        }
        let find = |(share, (found, distances))| match direction {
            Direction::TopDown => {
                take_marked(&self.marks, &self.reached, share * SHARE, found, distances, level)
            }
            Direction::BottomUp => {
                find(graph, &self.reached, share * SHARE, found, distances, level)
            }
        };
        if threads > 1 {
            let found = self.found.par_chunks_mut(SHARE / WORD);
            found.zip(distances.par_chunks_mut(SHARE)).enumerate().for_each(find);
        } else {
            let found = self.found.chunks_mut(SHARE / WORD);
            found.zip(distances.chunks_mut(SHARE)).enumerate().for_each(find);
        }
        for (word, (reached, &found)) in self.reached.iter_mut().zip(&self.found).enumerate() {
            *reached |= found;
            tail += list(found, word * WORD, &mut queue[tail..]);
        }
        self.marked = tail;
        tail
    }

    fn mark_neighbours(&mut self, graph: &Graph, frontier: &[Vertex], threads: usize) {
        let words = self.found.len();
        let mark = |(thread, marks): (usize, &mut Vec<u64>)| {
            marks.clear();
            marks.resize(words, 0);
            let (marks, mut buffer) = (&mut marks[..], [0; GATHERED_ARCS]);
            for mut vertices in frontier.chunks(TURN).skip(thread).step_by(threads) {
                while !vertices.is_empty() {
                    let (taken, arcs) = graph.gather_neighbours(vertices, &mut buffer);
                    arcs.iter().for_each(|&w| marks[w as usize / WORD] |= 1 << (w as usize % WORD));
                    vertices = &vertices[taken..];
                }
            }
        };
        self.marks.resize(threads, Vec::new());
        match &mut self.marks[..] {
            [only] => mark((0, only)),
            all => all.par_iter_mut().enumerate().for_each(mark),
        }
    }
}

/// Sets the bits and the distances of the new ones among the marked of a share, from vertex `first` on.
fn take_marked(
    marks: &[Vec<u64>],
    reached: &[u64],
    first: usize,
    found: &mut [u64],
    distances: &mut [u32],
    level: u32,
) {
    for ((word, found), distances) in (first / WORD..).zip(found).zip(distances.chunks_mut(WORD)) {
        *found = marks.iter().fold(0, |all, marks| all | marks[word]) & !reached[word];
        ones(*found).for_each(|bit| distances[bit] = level);
    }
}

/// The same for those that have a reached neighbour.
fn find(
    graph: &Graph,
    reached: &[u64],
    first: usize,
    found: &mut [u64],
    distances: &mut [u32],
    level: u32,
) {
    let is_reached = |&w: &Vertex| reached[w as usize / WORD] >> (w as usize % WORD) & 1 == 1;
    let (mut unreached, mut count) = ([0; SHARE], 0);
    for (word, found) in (first / WORD..).zip(&mut *found) {
        *found = !reached[word];
        count += list(*found, word * WORD, &mut unreached[count..]);
    }
    // The first neighbours settle most. With no branch on them, the rows' cache misses overlap.
    let mut doubtful = 0;
    for at in 0..count {
        let v = unreached[at];
        graph.prefetch_neighbours(unreached[(at + AHEAD).min(count - 1)]);
        let settled = match graph.neighbours(v) {
            [] => false,
            all => is_reached(&all[0]) | is_reached(&all[1.min(all.len() - 1)]),
        };
        distances[v as usize - first] = level;
        unreached[doubtful] = v;
        doubtful += usize::from(!settled);
    }
    for &v in &unreached[..doubtful] {
        if !graph.neighbours(v).iter().skip(2).any(is_reached) {
            let at = v as usize - first;
            distances[at] = UNREACHED;
            found[at / WORD] ^= 1 << (at % WORD);
        }
    }
}

/// Writes the vertices of a word whose lowest bit is vertex `first`, and counts them.
#[inline]
fn list(word: u64, first: usize, vertices: &mut [Vertex]) -> usize {
    ones(word).zip(vertices).map(|(bit, vertex)| *vertex = (first + bit) as Vertex).count()
}

#[inline]
fn ones(word: u64) -> impl Iterator<Item = usize> {
    let nonzero = |word: u64| (word != 0).then_some(word);
    let rests = std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)));
    rests.map(|rest| rest.trailing_zeros() as usize)
}
