//! A graph as its file gives it.

use diam_graph::{Control, Graph, Lengths, Reservation, Vertex};
use rayon::prelude::*;

use crate::{
    Doubt, Error, ErrorKind, Format, Labels, Note, NoteKind, Positions, Unit, VertexWeights,
};

/// A graph as written, with its loops and repeated edges.
///
/// Vertices are numbered from 0 in the order in which the file declares or first meets them.
/// While it lives, its memory is booked with the [`Control`] that it was read under.
#[derive(Debug)]
pub struct GraphFile {
    pub(crate) name: String,
    pub(crate) format: Format,
    pub(crate) edges: Vec<[Vertex; 2]>,
    pub(crate) lengths: Option<Lengths>,
    pub(crate) labels: Labels,
    pub(crate) end_columns: Option<[usize; 2]>,
    pub(crate) unit: Option<Unit>,
    pub(crate) is_drawn: bool,
    pub(crate) positions: Option<Positions>,
    pub(crate) vertex_weights: VertexWeights,
    pub(crate) notes: Vec<Note>,
    pub(crate) control: Control,
    pub(crate) _booked: Reservation,
}

/// What [`GraphFile::into_graph`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LabelledGraph {
    /// The undirected graph, without loops or repeated edges.
    pub graph: Graph,
    /// The id of each vertex.
    pub labels: Labels,
    /// The reader's notes, then those of loops and repeated edges.
    pub notes: Vec<Note>,
    /// The other readings of the file that were plausible.
    pub doubts: Vec<Doubt>,
}

/// Gives each vertex `v` the number `new[v]`.
pub(crate) fn renumber(edges: &mut [[Vertex; 2]], new: &[Vertex]) {
    edges.as_flattened_mut().iter_mut().for_each(|v| *v = new[*v as usize]);
}

impl GraphFile {
    /// The format that was read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.labels.len()
    }

    /// The edges, or the arcs if directions were asked for. An edge that its format lists twice,
    /// as METIS and meshes do, is here once.
    pub fn edges(&self) -> &[[Vertex; 2]] {
        &self.edges
    }

    /// The length of each edge, if lengths were asked for.
    pub fn lengths(&self) -> Option<&Lengths> {
        self.lengths.as_ref()
    }

    /// The unit of the lengths, if it is known.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// Whether the edges are lines of a GIS layer, which [`ReadOptions::with_join`] can join.
    ///
    /// [`ReadOptions::with_join`]: crate::ReadOptions::with_join
    pub fn is_drawn(&self) -> bool {
        self.is_drawn
    }

    /// The id of each vertex.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// In a list of edges, the columns that were read as the two ends, counted from 0.
    pub fn end_columns(&self) -> Option<[usize; 2]> {
        self.end_columns
    }

    /// Where the vertices lie, if [asked for](crate::ReadOptions::with_positions) and the file
    /// places most of them. GraphML, GML, GEXF, Pajek and the GIS formats can.
    pub fn positions(&self) -> Option<&Positions> {
        self.positions.as_ref()
    }

    /// Moves [`Self::positions`] out.
    pub fn take_positions(&mut self) -> Option<Positions> {
        self.positions.take()
    }

    /// The attributes of the vertices that were [asked for](crate::ReadOptions::with_vertex_weight).
    pub fn vertex_weights(&self) -> &VertexWeights {
        &self.vertex_weights
    }

    /// Moves [`Self::vertex_weights`] out.
    pub fn take_vertex_weights(&mut self) -> VertexWeights {
        std::mem::take(&mut self.vertex_weights)
    }

    /// What the reader ignored or assumed.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The other readings of the file that were plausible and could change an answer.
    pub fn doubts(&self) -> Vec<Doubt> {
        Doubt::among(&self.notes)
    }

    /// Numbers the vertices in increasing order of id, if all ids are whole numbers.
    pub(crate) fn sort_by_id(&mut self) -> Result<(), Error> {
        let _booked =
            self.control.reserve(self.vertex_count() * size_of::<(i128, usize, u64)>())?;
        if let Some(places) = self.labels.sort() {
            renumber(&mut self.edges, &places);
        }
        Ok(())
    }

    /// Builds the undirected, unweighted graph, and frees the list of edges.
    pub fn into_graph(mut self) -> Result<LabelledGraph, Error> {
        let (listed, loops) = (self.edges.len(), self.loop_count());
        let mut build = || {
            self.control.check()?;
            let _booked = self.control.reserve(4 * self.vertex_count() + 8 * listed)?;
            Graph::from_owned_edges(self.vertex_count(), std::mem::take(&mut self.edges))
                .map_err(|error| Error::new(ErrorKind::TooLarge, error.to_string()))
        };
        let graph = build().map_err(|error| error.in_file(&self.name))?;
        let (labels, notes) = self.with_dropped(loops, listed - loops - graph.edge_count());
        Ok(LabelledGraph { graph, labels, doubts: Doubt::among(&notes), notes })
    }

    /// For a caller that built another kind of graph from [`edges`](Self::edges), and found `kept`
    /// of them distinct and not loops: the labels, and the notes with those of what it dropped.
    pub fn into_labels_and_notes(self, kept: usize) -> (Labels, Vec<Note>) {
        let loops = self.loop_count();
        let repeats = (self.edges.len() - loops).saturating_sub(kept);
        self.with_dropped(loops, repeats)
    }

    fn loop_count(&self) -> usize {
        const SHARE: usize = 1 << 18;
        let loops = |edges: &[[Vertex; 2]]| edges.iter().filter(|[u, v]| u == v).count();
        match self.edges.len() {
            ..=SHARE => loops(&self.edges),
            _ => self.edges.par_chunks(SHARE).map(loops).sum(),
        }
    }

    fn with_dropped(self, loops: usize, repeats: usize) -> (Labels, Vec<Note>) {
        let mut notes = self.notes;
        for (kind, count, thing) in
            [(NoteKind::Loops, loops, "loop"), (NoteKind::RepeatedEdges, repeats, "repeated edge")]
        {
            notes.extend((count > 0).then(|| Note::dropped(kind, count as u64, thing)));
        }
        (self.labels, notes)
    }
}
