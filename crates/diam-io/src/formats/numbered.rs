//! Runs of plain lines in the formats that number their vertices from 1.

use diam_graph::Vertex;

use crate::edges::{Direction, Edges};
use crate::error::Result;
use crate::table::BLANKS;
use crate::text::plain::Shape;
use crate::text::{Lines, PlainLines, Text, take_plain};

/// What the edge that was just read looked like.
pub(super) struct NumberedRows {
    /// The letter before its ends.
    pub letter: Option<u8>,
    pub has_length: bool,
    pub direction: Direction,
    pub vertex_count: usize,
}

impl NumberedRows {
    /// Adds the edges that follow while they look the same, and counts them.
    pub fn add(mut self, text: &mut Text, edges: &mut Edges) -> Result<u64> {
        if !edges.takes_bare(self.direction) {
            return Ok(0);
        }
        take_plain(text, &mut self, &mut |ends| edges.extend_bare(ends))
    }
}

impl PlainLines for NumberedRows {
    type Parsed = Vec<[Vertex; 2]>;

    fn parse(&self, text: &str, end: usize, ends: &mut Self::Parsed) -> Lines {
        let shape = Shape { delimiter: BLANKS, width: 2 + usize::from(self.has_length) };
        let bytes = text.as_bytes();
        ends.clear();
        Lines::before(end, |mut at| {
            if let Some(letter) = self.letter {
                at = shape.separator(bytes, at + 1).filter(|_| bytes[at] == letter)?;
            }
            let (ids, next) = shape.two_ids(bytes, at)?;
            let [u, v] = ids.map(|id| id.wrapping_sub(1));
            (u.max(v) < self.vertex_count as u64).then(|| ends.push([u as Vertex, v as Vertex]))?;
            Some(next)
        })
    }
}
