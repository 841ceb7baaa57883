//! The vertices of GML, GraphML and GEXF, where an edge may name one before it is declared.

use diam_graph::{Control, Vertex};

use crate::booked::Booked;
use crate::edges::Edges;
use crate::error::{Result, quote};
use crate::ids::Ids;
use crate::{Labels, Note, NoteKind, evidence};

const UNDECLARED: Vertex = Vertex::MAX;

pub(super) struct Nodes {
    ids: Ids,
    /// For each vertex in the order met, its place in the order declared.
    places: Booked<Vertex>,
    /// The vertices that an edge named first, with that edge's line.
    early: Booked<(Vertex, u64)>,
    declared: Vertex,
}

/// The first of the vertices that were never declared.
pub(super) struct Undeclared {
    pub quoted: String,
    pub line: u64,
}

impl Undeclared {
    /// For a format that lets an edge bring its ends into being.
    pub fn note(self) -> Note {
        let text = format!(
            "undeclared ends are added, the first being {} on line {}",
            self.quoted, self.line
        );
        Note::new(NoteKind::Irregular, text)
    }
}

impl Nodes {
    pub fn new(control: &Control) -> Result<Self> {
        let (places, early) = (Booked::new(control)?, Booked::new(control)?);
        Ok(Self { ids: Ids::new(control)?, places, early, declared: 0 })
    }

    /// False if the id is declared already.
    pub fn declare(&mut self, id: &str) -> Result<bool> {
        let vertex = self.ids.vertex(id)? as usize;
        self.places.resize(self.ids.len(), UNDECLARED)?;
        let new = self.places[vertex] == UNDECLARED;
        if new {
            self.places[vertex] = self.declared;
            self.declared += 1;
        }
        Ok(new)
    }

    /// How many are declared, which is the final number of the next.
    pub fn count(&self) -> Vertex {
        self.declared
    }

    /// The provisional number of an edge's end.
    pub fn end(&mut self, id: &str, line: u64) -> Result<Vertex> {
        let vertex = self.ids.vertex(id)?;
        self.meet(vertex, line).map(|()| vertex)
    }

    /// [`Self::end`] for each of `ids`, whose lines `line_of` gives by position.
    pub fn ends(&mut self, ids: &[&str], line_of: impl Fn(usize) -> u64) -> Result<Vec<Vertex>> {
        let vertices = self.ids.vertices(ids)?;
        for (at, &vertex) in vertices.iter().enumerate() {
            self.meet(vertex, line_of(at))?;
        }
        Ok(vertices)
    }

    fn meet(&mut self, vertex: Vertex, line: u64) -> Result<()> {
        if vertex as usize == self.places.len() {
            self.places.push(UNDECLARED)?;
            self.early.push((vertex, line))?;
        }
        Ok(())
    }

    /// Renumbers the edges into the order declared. Undeclared vertices come last.
    pub fn finish(mut self, edges: &mut Edges) -> Result<(Labels, Option<Undeclared>)> {
        let twins = evidence::ids::twins(&self.ids, edges.control())?;
        edges.notes.extend(twins);
        let mut first = None;
        for &(vertex, line) in self.early.iter() {
            if self.places[vertex as usize] == UNDECLARED {
                first.get_or_insert((self.declared, line));
                self.places[vertex as usize] = self.declared;
                self.declared += 1;
            }
        }
        if !self.early.is_empty() {
            edges.renumber(&self.places);
            self.ids.permute(&mut self.places);
        }
        let labels = self.ids.into_labels();
        let undeclared = first.map(|(vertex, line)| Undeclared {
            quoted: quote(&labels.get(vertex).to_string()),
            line,
        });
        Ok((labels, undeclared))
    }
}
