//! The least floating-point sum from one vertex to a few others, without a search of its whole ball.
//!
//! Only a path that is shortest in grains, but for rounding, can give that sum. Such paths are
//! followed back from their ends, and then added up forward.

use diam_graph::{Arcs, Control, Reservation, Stop};

use super::lazy::LazyDistances;
use super::scale::CellScale;
use crate::dissect::tree::{NONE, Position, Tree};
use crate::lanes::cell::Cell;
use crate::network::AnyLength;

/// By position, the arcs by which a path can arrive.
pub(super) struct ArcsBack<C> {
    offsets: Vec<usize>,
    arcs: Vec<ArcBack<C>>,
    _memory: Reservation,
}

struct ArcBack<C> {
    tail: Position,
    grains: C,
    length: f64,
}

impl<C: Cell> ArcsBack<C> {
    pub fn new(
        inward: &Arcs<f64>,
        tree: &Tree,
        scale: &CellScale,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (n, count) = (inward.vertex_count(), inward.arc_count());
        let memory = control.reserve(n * size_of::<usize>() + count * size_of::<ArcBack<C>>())?;
        let (mut offsets, mut arcs) = (Vec::with_capacity(n + 1), Vec::with_capacity(count));
        offsets.push(0);
        for &v in &tree.vertex_at {
            arcs.extend(inward.leaving(v).map(|(tail, length)| ArcBack {
                tail: tree.position_of[tail as usize],
                grains: scale.cell_of(AnyLength::Real(length)),
                length,
            }));
            offsets.push(arcs.len());
        }
        Ok(Self { offsets, arcs, _memory: memory })
    }
}

/// An arc of a path, with its ends as indices among the vertices visited.
struct TightArc {
    tail: u32,
    head: u32,
    length: f64,
}

pub(super) struct PathSearch<'a, C: Cell> {
    pub rough: LazyDistances<'a, C>,
    arcs: &'a ArcsBack<C>,
    /// The vertices on the paths, and by position where each is among those.
    visited: Vec<Position>,
    indices: Vec<u32>,
    /// Each with the rough distance of its tail.
    tight: Vec<(C, TightArc)>,
    sums: Vec<f64>,
}

impl<'a, C: Cell> PathSearch<'a, C> {
    pub fn new(rough: LazyDistances<'a, C>, arcs: &'a ArcsBack<C>) -> Self {
        let indices = vec![NONE; arcs.offsets.len() - 1];
        Self { rough, arcs, visited: Vec::new(), indices, tight: Vec::new(), sums: Vec::new() }
    }

    /// How many vertices the last search visited.
    pub fn visited(&self) -> usize {
        self.visited.len()
    }

    /// Each of `ends` with its sum. The rough distances must be those from `start`. An arc is tight
    /// if it makes a path no more than `slack` longer.
    pub fn run(&mut self, start: Position, ends: &[Position], slack: C) -> Vec<(Position, f64)> {
        self.visited.drain(..).for_each(|position| self.indices[position as usize] = NONE);
        self.find_tight_arcs(ends, slack);
        self.sums.clear();
        self.sums.resize(self.visited.len(), f64::INFINITY);
        if let Some(sum) = self.sums.get_mut(self.indices[start as usize] as usize) {
            *sum = 0.0;
        }
        // In this order one round of Bellman and Ford's does it, but for arcs of next to no length.
        self.tight.reverse();
        self.tight.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
        while self.relax() {}
        ends.iter().map(|&end| (end, self.sums[self.indices[end as usize] as usize])).collect()
    }

    fn find_tight_arcs(&mut self, ends: &[Position], slack: C) {
        self.tight.clear();
        ends.iter().for_each(|&end| _ = self.visit(end));
        let (ArcsBack { offsets, arcs, .. }, mut head) = (self.arcs, 0);
        while let Some(&position) = self.visited.get(head as usize) {
            let longest = self.rough.to(position).plus(slack).lesser(C::LONGEST);
            for arc in &arcs[offsets[position as usize]..offsets[position as usize + 1]] {
                let before = self.rough.to(arc.tail);
                if before.plus(arc.grains) <= longest {
                    let tail = self.visit(arc.tail);
                    self.tight.push((before, TightArc { tail, head, length: arc.length }));
                }
            }
            head += 1;
        }
    }

    #[inline]
    fn visit(&mut self, position: Position) -> u32 {
        let index = &mut self.indices[position as usize];
        if *index == NONE {
            *index = self.visited.len() as u32;
            self.visited.push(position);
        }
        *index
    }

    /// Whether any sum fell.
    fn relax(&mut self) -> bool {
        let mut has_changed = false;
        for (_, arc) in &self.tight {
            let (through, known) =
                (self.sums[arc.tail as usize] + arc.length, &mut self.sums[arc.head as usize]);
            has_changed |= through < *known;
            *known = through.min(*known);
        }
        has_changed
    }
}
