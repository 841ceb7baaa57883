//! The vertices that a sweep is passing over: next to one that a source has reached, and not yet
//! reached by all. In a mesh they form a band that moves outwards.

use crate::{Graph, Vertex};

const WORD: usize = u64::BITS as usize;

/// In a small world the vertices next to those reached outnumber them, so the arcs of one that is
/// still to be taken in count this many times more.
const FRINGE_WEIGHT: usize = 6;

/// Taking in arcs that number this share of the edges costs more than pulling everywhere.
const EVERYWHERE_SHARE: usize = 4;

pub(super) struct Band {
    /// A bit for each vertex. It may hold more than the band, never less.
    pub members: Vec<u64>,
    /// Vertices that were reached for the first time since [`Self::take_in`].
    pub entered: Vec<Vertex>,
    taken_arcs: usize,
    /// Whether it has been widened to every vertex, so that nothing is left to take in.
    pub is_everywhere: bool,
}

impl Band {
    pub fn new(vertex_count: usize) -> Self {
        Self {
            members: vec![0; vertex_count.div_ceil(WORD)],
            entered: vec![0; vertex_count + 1],
            taken_arcs: 0,
            is_everywhere: false,
        }
    }

    pub fn clear(&mut self) {
        self.members.fill(0);
        (self.taken_arcs, self.is_everywhere) = (0, false);
    }

    /// About how many arcs a pull would follow.
    #[inline(always)]
    pub fn cost(&self, graph: &Graph, entered_arcs: usize, finished_arcs: usize) -> usize {
        let all = 2 * graph.edge_count();
        let new = entered_arcs - self.taken_arcs;
        let reach =
            if self.is_everywhere { all } else { all.min(entered_arcs + FRINGE_WEIGHT * new) };
        reach - finished_arcs + self.members.len()
    }

    /// Adds the first `count` entered vertices, and their neighbours.
    #[inline(always)]
    pub fn take_in(&mut self, graph: &Graph, count: usize, entered_arcs: usize) {
        let new = entered_arcs - std::mem::replace(&mut self.taken_arcs, entered_arcs);
        if self.is_everywhere {
            return;
        }
        if EVERYWHERE_SHARE * new > graph.edge_count() {
            self.is_everywhere = true;
            for (first, members) in (0..).step_by(WORD).zip(&mut self.members) {
                *members = u64::MAX >> (first + WORD).saturating_sub(graph.vertex_count());
            }
        } else {
            for &v in &self.entered[..count] {
                for &w in graph.neighbours(v).iter().chain([&v]) {
                    self.members[w as usize / WORD] |= 1 << (w as usize % WORD);
                }
            }
        }
    }
}
