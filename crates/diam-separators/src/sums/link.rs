//! Rows of distances, as patterns and offsets.

use crate::dissect::tree::{NONE, Position};
use crate::lanes::cell::Cell;

/// A row of distances, as a pattern plus an offset.
#[derive(Clone, Copy)]
pub(crate) struct Link<C> {
    /// [`NONE`] if every distance is infinite, or beyond every cutoff.
    pub pattern: u32,
    pub offset: C,
}

/// The link of one source, for one cutoff.
#[derive(Clone, Copy)]
pub(crate) struct SourceLink<C> {
    pub pattern: u32,
    pub offset: C,
    pub source: Position,
    /// An index among the cutoffs.
    pub cutoff: u32,
    /// Two if each of its pairs stands for its reverse too, and otherwise one.
    pub times: u8,
}

impl<C: Cell> SourceLink<C> {
    /// Its link to a child, given those of the parent's patterns.
    #[inline(always)]
    pub fn through(self, links: &[Link<C>]) -> Self {
        let Link { pattern, offset } = links[self.pattern as usize];
        let offset = self.offset.plus(offset);
        Self { pattern: if offset < C::INFINITE { pattern } else { NONE }, offset, ..self }
    }
}
