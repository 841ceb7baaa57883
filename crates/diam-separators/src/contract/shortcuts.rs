//! The arcs of a hierarchy.

use std::ops::Range;

use crate::dissect::tree::Position;
use crate::lanes::cell::Cell;

/// An arc between a vertex and its ancestor at `depth`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shortcut<C> {
    pub depth: u32,
    pub length: C,
}

/// The arcs of one direction, for consecutive positions.
pub(crate) struct Shortcuts<C> {
    pub(super) offsets: Vec<usize>,
    pub(super) arcs: Vec<Shortcut<C>>,
}

impl<C: Cell> Shortcuts<C> {
    pub(super) fn new() -> Self {
        Self { offsets: vec![0], arcs: Vec::new() }
    }

    #[inline(always)]
    pub fn of(&self, position: Position) -> &[Shortcut<C>] {
        self.of_all(position..position + 1)
    }

    #[inline(always)]
    pub fn of_all(&self, positions: Range<Position>) -> &[Shortcut<C>] {
        &self.arcs[self.offsets[positions.start as usize]..self.offsets[positions.end as usize]]
    }

    #[inline(always)]
    pub fn of_each(&self, positions: Range<Position>) -> impl Iterator<Item = &[Shortcut<C>]> {
        let offsets = &self.offsets[positions.start as usize..=positions.end as usize];
        offsets.windows(2).map(|ends| &self.arcs[ends[0]..ends[1]])
    }

    /// Where the arcs of `position` are among all.
    #[inline(always)]
    pub fn indices_of(&self, position: Position) -> Range<usize> {
        self.offsets[position as usize]..self.offsets[position as usize + 1]
    }

    pub(super) fn append(&mut self, later: Self) {
        self.offsets.extend(later.offsets[1..].iter().map(|offset| offset + self.arcs.len()));
        self.arcs.extend(later.arcs);
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.offsets[..]) + size_of_val(&self.arcs[..])
    }
}
