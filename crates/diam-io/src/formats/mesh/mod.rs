//! Meshes. The graph is that of their vertices and the sides of their faces.

pub(super) mod obj;
pub(super) mod off;
pub(crate) mod ply;
pub(crate) mod stl;

use diam_graph::{MAX_EDGES, Vertex};

use crate::booked::Booked;
use crate::edges::{Direction, Edges, no_lengths};
use crate::error::Result;
use crate::{Error, Format, GraphFile, Labels, Note, NoteKind, ReadOptions, limits, number};

/// The control is checked after this many sides.
const CHECK_EVERY: usize = 1 << 18;

struct Mesh<'o> {
    options: &'o ReadOptions,
    /// Each side of each face, with its lower end first.
    sides: Booked<[Vertex; 2]>,
    /// The first and the latest corner of the face or line that is being traced.
    trace: Option<[Vertex; 2]>,
    notes: Vec<Note>,
}

impl<'o> Mesh<'o> {
    fn new(options: &'o ReadOptions) -> Result<Self> {
        if options.weighted {
            return Err(no_lengths(options, &[]));
        }
        Ok(Self { options, sides: Booked::new(&options.control)?, trace: None, notes: Vec::new() })
    }

    fn side(&mut self, u: Vertex, v: Vertex) -> Result<()> {
        if self.sides.len().is_multiple_of(CHECK_EVERY) {
            self.options.control.check()?;
        }
        if self.sides.len() == MAX_EDGES {
            return Err(limits::exceeded("sides of faces", MAX_EDGES));
        }
        Ok(self.sides.push([u.min(v), u.max(v)])?)
    }

    fn corner(&mut self, vertex: Vertex) -> Result<()> {
        let before = self.trace;
        self.trace = Some([before.map_or(vertex, |[first, _]| first), vertex]);
        before.map_or(Ok(()), |[_, latest]| self.side(latest, vertex))
    }

    fn close_face(&mut self) -> Result<()> {
        match self.trace.take() {
            Some([first, last]) if first != last => self.side(last, first),
            _ => Ok(()),
        }
    }

    /// Keeps one of each side, by bucketing them on their lower ends.
    fn finish(self, format: Format, first_id: u32, count: usize) -> Result<GraphFile> {
        let control = &self.options.control;
        let (mut ends, mut upper) = (Booked::new(control)?, Booked::new(control)?);
        ends.resize(count + 1, 0u32)?;
        upper.resize(self.sides.len(), 0)?;
        self.sides.iter().for_each(|&[u, _]| ends[u as usize + 1] += 1);
        (0..count).for_each(|u| ends[u + 1] += ends[u]);
        for sides in self.sides.chunks(CHECK_EVERY) {
            control.check()?;
            for &[u, v] in sides {
                upper[ends[u as usize] as usize] = v;
                ends[u as usize] += 1;
            }
        }
        drop(self.sides);

        let mut edges = Edges::new(self.options)?;
        edges.notes = self.notes;
        if upper.is_empty() && count > 0 {
            edges
                .notes
                .push(Note::new(NoteKind::Irregular, "the mesh has no faces, so it has no edges"));
        }
        let mut joined_to = Booked::new(control)?;
        joined_to.resize(count, Vertex::MAX)?;
        let mut start = 0;
        for (u, &end) in (0..).zip(&ends[..count]) {
            for &v in &upper[start..end as usize] {
                if std::mem::replace(&mut joined_to[v as usize], u) != u {
                    edges.push([u, v], Direction::Both, None, 0)?;
                }
            }
            start = end as usize;
        }
        edges.finish(format, Labels::consecutive(first_id, count))
    }
}

/// Checks that a vertex has its coordinates, which the graph does not need.
fn skip_coordinates<'w>(mut words: impl Iterator<Item = &'w str>, count: usize) -> Result<()> {
    for _ in 0..count {
        let word = words.next();
        word.and_then(number::any_value).ok_or_else(|| Error::expected("a coordinate", word))?;
    }
    Ok(())
}
