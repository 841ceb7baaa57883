//! Places where a file could fairly have been read in another way.

use std::fmt;

use crate::Note;

/// What a [`Doubt`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DoubtKind {
    /// Other columns may be the ends of the edges, or the coordinates.
    Columns,
    /// The first row may be a header, or may be data.
    Header,
    /// The content fits another format too.
    Format,
    /// An id such as `NA` is a vertex, and may stand for a missing value.
    MissingIds,
    /// Ids that are different vertices may be spellings of one.
    SimilarIds,
    /// Rows were read that may be no data, or skipped that may be.
    Rows,
    /// Entries of a matrix may mean something else.
    Entries,
    /// The file may give its edges other directions.
    Directions,
    /// Coordinates are taken for degrees, and may be lengths.
    Degrees,
    /// Points lie in the plane, though the file has a third coordinate.
    UnusedZ,
    /// Lines or points may meet in more places than were joined.
    Junctions,
    /// What was read may be only a part of what was meant, or several things at once.
    Extent,
}

/// Another reading of the file that is plausible and could change the answer. A clean file has
/// none. It displays as one sentence: the [cause](Self::cause), a semicolon, the [mend](Self::mend).
///
/// Every doubt is among the notes too, so that a program that shows only those loses nothing. One
/// that shows both leaves out the notes for which [`Note::is_doubt`] holds.
///
/// ```
/// use diam_io::{DoubtKind, Input, ReadOptions};
///
/// let csv = "from,to\nOslo,Bergen\nbergen,Bodø\n";
/// let file = ReadOptions::new().graph(Input::reader("routes.csv", csv.as_bytes()))?;
/// assert_eq!(file.doubts()[0].kind(), DoubtKind::SimilarIds);
/// # Ok::<(), diam_io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    kind: DoubtKind,
    cause: String,
    mend: String,
}

impl Doubt {
    /// What the doubt is about.
    pub fn kind(&self) -> DoubtKind {
        self.kind
    }

    /// How the file was read, and why that may be wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// How to choose the other reading. Options are spelled as the `diam` command spells them.
    pub fn mend(&self) -> &str {
        &self.mend
    }

    pub(crate) fn among(notes: &[Note]) -> Vec<Self> {
        let doubt = |note: &Note| {
            Some(Self { kind: note.doubt?, cause: note.to_string(), mend: note.mend()?.to_owned() })
        };
        notes.iter().filter_map(doubt).collect()
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.cause, self.mend)
    }
}
