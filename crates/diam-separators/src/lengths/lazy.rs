//! The distances between one vertex and any others, each found in the hierarchy when it is asked
//! for (lazy RPHAST, by Strasser and Zeitz).

use diam_graph::{Control, Reservation, Stop};

use crate::contract::{Hierarchy, Shortcuts};
use crate::dissect::tree::{NONE, Position, Tree};
use crate::lanes::cell::Cell;

/// A hierarchy, seen from the sources or from the targets.
pub(super) struct Oriented<'a, C> {
    tree: &'a Tree,
    climbing: &'a Shortcuts<C>,
    descending: &'a Shortcuts<C>,
    /// For each descending arc, the ancestor that it comes from.
    tails: Vec<Position>,
    height: usize,
    _memory: Reservation,
}

impl<'a, C: Cell> Oriented<'a, C> {
    pub fn new(
        tree: &'a Tree,
        hierarchy: &'a Hierarchy<C>,
        from_targets: bool,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (up, down) = (hierarchy.up(), hierarchy.down());
        let (climbing, descending) = if from_targets { (down, up) } else { (up, down) };
        let count = descending.of_all(0..tree.depth.len() as Position).len();
        let memory = control.reserve(count * size_of::<Position>())?;
        let height = tree.depth.iter().max().map_or(0, |&depth| depth as usize + 1);
        let (mut tails, mut path) = (Vec::with_capacity(count), vec![NONE; height]);
        for (&depth, position) in tree.depth.iter().zip(0..) {
            path[depth as usize] = position;
            tails.extend(descending.of(position).iter().map(|arc| path[arc.depth as usize]));
        }
        Ok(Self { tree, climbing, descending, tails, height, _memory: memory })
    }
}

pub(super) struct LazyDistances<'a, C> {
    hierarchy: &'a Oriented<'a, C>,
    start: Position,
    /// By depth: an ancestor of the start, and the shortest path that only climbs to it.
    climbed: Vec<(Position, C)>,
    /// By position: the start for which the distance is known, and that distance.
    known: Vec<(Position, C)>,
    pending: Vec<Position>,
}

impl<'a, C: Cell> LazyDistances<'a, C> {
    pub const BYTES_PER_VERTEX: usize = size_of::<(Position, C)>();

    pub fn new(hierarchy: &'a Oriented<'a, C>) -> Self {
        let unknown = |count| vec![(NONE, C::INFINITE); count];
        let (climbed, known) = (unknown(hierarchy.height), unknown(hierarchy.tree.depth.len()));
        Self { hierarchy, start: NONE, climbed, known, pending: Vec::new() }
    }

    pub fn start_at(&mut self, start: Position) {
        let Oriented { tree, climbing, .. } = self.hierarchy;
        let depth = tree.depth[start as usize] as usize;
        self.climbed[..depth].fill((NONE, C::INFINITE));
        self.climbed[depth..].fill((NONE, C::ZERO));
        self.start = start;
        for (depth, position) in (0..=depth).rev().zip(tree.path_up(start)) {
            let so_far = self.climbed[depth].1;
            self.climbed[depth].0 = position;
            for arc in if so_far < C::INFINITE { climbing.of(position) } else { &[] } {
                let known = &mut self.climbed[arc.depth as usize].1;
                *known = known.lesser(so_far.plus(arc.length));
            }
        }
    }

    #[inline(always)]
    pub fn to(&mut self, end: Position) -> C {
        if self.known[end as usize].0 != self.start {
            self.find(end);
        }
        self.known[end as usize].1
    }

    #[inline(never)]
    fn find(&mut self, end: Position) {
        let Oriented { tree, descending, tails, .. } = self.hierarchy;
        self.pending.push(end);
        while let Some(&position) = self.pending.last() {
            if self.known[position as usize].0 == self.start {
                self.pending.pop();
                continue;
            }
            let (ancestor, climbed) = self.climbed[tree.depth[position as usize] as usize];
            let mut least = if ancestor == position { climbed } else { C::INFINITE };
            let waiting = self.pending.len();
            let tails = &tails[descending.indices_of(position)];
            for (arc, &tail) in descending.of(position).iter().zip(tails) {
                match self.known[tail as usize] {
                    (start, _) if start != self.start => self.pending.push(tail),
                    (_, distance) => least = least.lesser(distance.plus(arc.length)),
                }
            }
            if self.pending.len() == waiting {
                self.known[position as usize] = (self.start, least);
                self.pending.pop();
            }
        }
    }
}
