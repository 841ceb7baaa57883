//! A network, with what its input says about it.

use crate::network::AnyNetwork;
use diam_io::{Labels, NoteKind};

/// A network, with what its input says about it. Questions are put to this.
#[derive(Debug)]
pub struct Dataset {
    /// The network.
    pub network: AnyNetwork,
    /// The file's id of each vertex, or else its number.
    pub labels: Labels,
    /// What was ignored or assumed on the way.
    pub notes: Vec<Note>,
}

impl From<AnyNetwork> for Dataset {
    fn from(network: AnyNetwork) -> Self {
        Self { labels: Labels::consecutive(0, network.vertex_count()), network, notes: Vec::new() }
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

impl From<&diam_io::Note> for Note {
    fn from(note: &diam_io::Note) -> Self {
        Self { kind: Some(note.kind()), text: note.to_string(), mend: note.mend().map(Into::into) }
    }
}
