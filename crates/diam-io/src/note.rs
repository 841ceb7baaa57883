//! What a reader dropped, ignored or assumed.

use std::borrow::Cow;
use std::fmt;

use crate::DoubtKind;

/// The kind of a [`Note`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// Edges from a vertex to itself were dropped.
    Loops,
    /// Edges that were listed again were dropped.
    RepeatedEdges,
    /// The file has weights, and every edge counts 1.
    WeightsIgnored,
    /// The file has directions, and every edge goes both ways.
    DirectionsIgnored,
    /// Lengths were asked for, and these are the ones that were taken.
    WeightsChosen,
    /// A count in the header disagrees with the content.
    CountMismatch,
    /// A row was taken for a header.
    HeaderAssumed,
    /// A row that may be a header was taken for data.
    DataAssumed,
    /// Lines, columns or elements that are no part of the answer were passed over.
    Skipped,
    /// The content fits several formats, and one was chosen.
    FormatAssumed,
    /// The text is not UTF-8, and a code page was assumed.
    EncodingAssumed,
    /// Commas in numbers were read as decimal marks.
    DecimalCommas,
    /// The file has two id spaces, which became the two sides of a bipartite graph.
    Bipartite,
    /// Something about the ids suggests a mistake.
    SuspectIds,
    /// The file bends the rules of its format, and the note says how it was read.
    Irregular,
    /// Some vertices are given no weight, and weigh 0.
    Unweighted,
}

/// Something that the user should know about how a file was read. It displays as one line, in
/// which text quoted from the file is short and has no control codes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    kind: NoteKind,
    text: String,
    count: Option<u64>,
    mend: Option<Cow<'static, str>>,
    pub(crate) doubt: Option<DoubtKind>,
}

impl Note {
    /// What the note is about.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }

    /// How many loops or repeated edges were dropped, for notes of those kinds.
    pub fn count(&self) -> Option<u64> {
        self.count
    }

    /// How to have the file read otherwise. Options are spelled as the `diam` command spells them.
    pub fn mend(&self) -> Option<&str> {
        self.mend.as_deref()
    }

    /// Whether this note only repeats a [`Doubt`](crate::Doubt).
    pub fn is_doubt(&self) -> bool {
        self.doubt.is_some()
    }

    #[doc(hidden)]
    pub fn new(kind: NoteKind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into(), count: None, mend: None, doubt: None }
    }

    pub(crate) fn dropped(kind: NoteKind, count: u64, thing: &str) -> Self {
        Self { count: Some(count), ..Self::new(kind, format!("dropped {}", counted(count, thing))) }
    }

    #[doc(hidden)]
    pub fn with_mend(self, mend: &'static str) -> Self {
        Self { mend: Some(mend.into()), ..self }
    }

    /// Makes this a doubt, with the way to choose the other reading.
    #[doc(hidden)]
    pub fn doubting(self, kind: DoubtKind, mend: impl Into<Cow<'static, str>>) -> Self {
        Self { doubt: Some(kind), mend: Some(mend.into()), ..self }
    }

    /// For a file other than the network's.
    pub(crate) fn in_file(self, name: &str) -> Self {
        Self { text: format!("{}: {}", name.replace(char::is_control, "?"), self.text), ..self }
    }

    /// For a table in memory, which has rows where a file has lines.
    pub(crate) fn count_rows(&mut self) {
        // Text between backticks is quoted from the table.
        let parts = self.text.split('`').enumerate();
        let parts =
            parts.map(
                |(at, part)| {
                    if at % 2 == 0 { part.replace("line ", "row ") } else { part.to_owned() }
                },
            );
        self.text = parts.collect::<Vec<_>>().join("`");
    }

    /// A note if the two counts differ.
    pub(crate) fn mismatch(things: &str, declared: u64, found: u64) -> Option<Self> {
        (declared != found).then(|| {
            let text = format!("the header declares {declared} {things}, but the file has {found}");
            Self::new(NoteKind::CountMismatch, text)
        })
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// `1 loop`, `2 loops`.
#[doc(hidden)]
pub fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// Counts lines of one sort, and remembers the first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    count: u64,
    first: u64,
}

impl Tally {
    pub fn add(&mut self, line: u64) {
        if self.count == 0 {
            self.first = line;
        }
        self.count += 1;
    }

    pub fn count(self) -> u64 {
        self.count
    }

    /// [`Self::note`] as a doubt.
    pub fn doubt(
        self,
        kind: DoubtKind,
        thing: &str,
        remark: &str,
        mend: &'static str,
    ) -> Option<Note> {
        Some(self.note(NoteKind::Irregular, thing, remark)?.doubting(kind, mend))
    }

    /// `2 rows (the first on line 7) <remark>`, if there were any.
    pub fn note(self, kind: NoteKind, thing: &str, remark: &str) -> Option<Note> {
        (self.count > 0).then(|| {
            let which = if self.count > 1 { "the first on line" } else { "line" };
            let things = counted(self.count, thing);
            Note::new(kind, format!("{things} ({which} {}) {remark}", self.first))
        })
    }
}
