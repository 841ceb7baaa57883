//! A network, with what its input says about it.

use crate::network::AnyNetwork;
use diam_io::{Crs, Labels, NoteKind, Positions, Unit, VertexWeights};
use std::fmt;
use std::sync::Arc;

/// A network, with what its input says about it. Questions are put to this.
#[derive(Debug)]
pub struct Dataset {
    /// The network.
    pub network: AnyNetwork,
    /// The file's id of each vertex, or else its number.
    pub labels: Labels,
    /// What was ignored or assumed on the way.
    pub notes: Vec<Note>,
    /// The other readings of the input that were plausible, and could change an answer.
    pub doubts: Vec<Note>,
    /// Where a graph file puts its vertices, if [`crate::Reading::positions`] asked.
    pub positions: Option<Positions>,
    /// The coordinate system of a point set, if its input states one.
    pub points_crs: Option<Crs>,
    /// The unit of its lengths, if that is known.
    pub unit: Option<Unit>,
    /// The attributes of its vertices that [`crate::Reading::vertex_weights`] asked for.
    pub vertex_weights: Arc<VertexWeights>,
}

impl Dataset {
    /// The coordinate system of its vertices, if the input states one.
    pub fn crs(&self) -> Option<&Crs> {
        self.positions.as_ref().and_then(Positions::crs).or(self.points_crs.as_ref())
    }
}

impl From<AnyNetwork> for Dataset {
    fn from(network: AnyNetwork) -> Self {
        let labels = Labels::consecutive(0, network.vertex_count());
        Self {
            network,
            labels,
            notes: Vec::new(),
            doubts: Vec::new(),
            positions: None,
            points_crs: None,
            unit: None,
            vertex_weights: Arc::default(),
        }
    }
}

/// Something that was ignored or assumed.
#[derive(Clone, Debug)]
pub struct Note {
    /// Its kind, if a reader made it.
    pub kind: Option<NoteKind>,
    /// What happened.
    pub text: String,
    /// How to have it otherwise, with options named by their flags.
    pub mend: Option<String>,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        self.mend.iter().try_for_each(|mend| write!(f, "; {mend}"))
    }
}

impl From<&diam_io::Note> for Note {
    fn from(note: &diam_io::Note) -> Self {
        Self { kind: Some(note.kind()), text: note.to_string(), mend: note.mend().map(Into::into) }
    }
}
