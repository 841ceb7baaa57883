//! Reads the rows of a table, from text or from columns.

use diam_graph::{Control, Reservation};

use super::{BLANKS, Dialect, Preview, Row, Table, is_marked_label, row};
use crate::error::Result;
use crate::ids::Ids;
use crate::note::Tally;
use crate::text::{Text, trim};
use crate::{DoubtKind, Note, NoteKind, ReadOptions, number};

/// The control is checked after this many rows of columns. Text checks it as it is read.
const CHECK_EVERY: usize = 1 << 14;

/// How many comments with the shape of a row are kept, to be compared with the ids.
const KEPT_COMMENTS: usize = 64;

/// Where a table comes from.
pub(crate) enum Source<'s, 'a> {
    Text(&'s mut Text<'a>),
    Columns(&'s Table<'s>),
    #[cfg_attr(not(feature = "parquet"), expect(dead_code))]
    Deferred(&'s dyn Deferred),
}

/// Columns that are decoded once it is known which are used.
pub(crate) trait Deferred {
    /// The first rows, and whether those are all.
    fn head(&self) -> (&Table<'_>, bool);
    /// All the rows. Columns that are not `wanted` may be empty, unless none is named.
    fn load(&self, wanted: &[usize]) -> Result<&Table<'_>>;
}

impl<'s> Source<'s, '_> {
    /// A table with its columns, if it is not text.
    pub fn columns(&self) -> Option<&'s Table<'s>> {
        match *self {
            Self::Text(_) => None,
            Self::Columns(table) => Some(table),
            Self::Deferred(columns) => Some(columns.head().0),
        }
    }

    pub fn preview(&mut self, options: &ReadOptions) -> Result<Preview> {
        match self {
            Self::Text(text) => Preview::new(text.sample()?, options),
            Self::Columns(table) => Preview::of_columns(table, true),
            Self::Deferred(columns) => Preview::of_columns(columns.head().0, columns.head().1),
        }
    }
}

pub(crate) struct Rows<'s, 'a> {
    pub source: Source<'s, 'a>,
    dialect: Dialect,
    /// The number of cells in a row, if rows start with words and so could be taken for comments.
    width: Option<usize>,
    /// Lines such as `#rust,#go`, which start with a comment mark and have the shape of a row.
    marked: Tally,
    /// Lines such as `% fat,milk`, which were skipped as comments.
    comments: Vec<Row>,
    /// For a quoted cell that runs over many lines.
    booked: Reservation,
    /// Of columns: the next row, with the names as row 0, and the columns that will be looked at.
    next: usize,
    wanted: Vec<usize>,
    buffer: String,
    control: Control,
}

impl<'s, 'a> Rows<'s, 'a> {
    /// The rows from number `start` of the preview on.
    pub fn new(
        mut source: Source<'s, 'a>,
        preview: &Preview,
        start: usize,
        control: &Control,
    ) -> Result<Self> {
        let body = &preview.rows[start..];
        if let Source::Text(text) = &mut source {
            let after = |row: &Row| {
                row.line + 1 + row.cells().flat_map(|cell| cell.matches('\n')).count() as u64
            };
            text.skip_to_line(preview.rows[..start].last().map_or(preview.first_line, after))?;
        }
        let numeric = body.iter().all(|row| row.is_number(0));
        let mut rows = Self {
            source,
            dialect: preview.dialect,
            width: body.first().filter(|_| !numeric).map(Row::len),
            marked: Tally::default(),
            comments: Vec::new(),
            booked: control.reserve(0)?,
            next: preview.rows[..start].last().map_or(0, |row| row.line as usize + 1),
            wanted: Vec::new(),
            buffer: String::new(),
            control: control.clone(),
        };
        if let (0, Some(comment)) = (start, preview.comments.last()) {
            let line = preview.first_line.saturating_sub(1);
            rows.comments.extend(shaped_like_a_row(comment, line, rows.dialect, rows.width));
        }
        Ok(rows)
    }

    /// Lets the other cells of a row be left empty.
    pub fn want_only(&mut self, columns: impl IntoIterator<Item = usize>) {
        self.wanted = columns.into_iter().collect();
    }

    /// Fills `row` with the next that is not empty. False at the end.
    #[inline]
    pub fn next(&mut self, row: &mut Row) -> Result<bool> {
        let text = match &mut self.source {
            Source::Text(text) => text,
            &mut Source::Columns(table) => return self.next_of_columns(table, row),
            &mut Source::Deferred(columns) => {
                self.source = Source::Columns(columns.load(&self.wanted)?);
                return self.next(row);
            }
        };
        let delimiter = self.dialect.delimiter;
        while let Some((line, number)) = text.next_line()? {
            if !row.open {
                let trimmed = trim(line);
                let marked =
                    is_marked_label(trimmed) && self.width == Some(Row::of(line, delimiter).len());
                if marked {
                    self.marked.add(number);
                }
                if self.dialect.is_comment(trimmed) && !(marked && delimiter != BLANKS) {
                    if !marked && self.comments.len() < KEPT_COMMENTS {
                        self.comments.extend(shaped_like_a_row(
                            trimmed,
                            number,
                            self.dialect,
                            self.width,
                        ));
                    }
                    continue;
                }
                row.start(number);
            }
            self.dialect.split(line, row).map_err(|error| error.at(row.line))?;
            if row.open {
                self.booked.resize(row.bytes())?;
            }
            if !row.open && row.len() > 0 {
                return Ok(true);
            }
        }
        if row.open { Err(row::unclosed_quote().at(row.line)) } else { Ok(false) }
    }

    fn next_of_columns(&mut self, table: &Table, row: &mut Row) -> Result<bool> {
        while self.next <= table.len() {
            if self.next.is_multiple_of(CHECK_EVERY) {
                self.control.check()?;
                self.control.report("reading", self.next as u64, table.len() as u64);
            }
            table.fill(self.next, &self.wanted, row, &mut self.buffer)?;
            self.next += 1;
            if row.len() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Of columns, gives `add` the ends of the next rows while both are plain numbers, and counts them.
    pub fn take_numbered(
        &mut self,
        ends: [usize; 2],
        add: impl FnMut([u64; 2]) -> Result<()>,
    ) -> Result<u64> {
        let Source::Columns(table) = self.source else { return Ok(0) };
        let from = self.next;
        table.numbered_ends(ends, from - 1).inspect(|_| self.next += 1).try_for_each(add)?;
        Ok((self.next - from) as u64)
    }

    /// Whether the last line has no end, as when a transfer broke off.
    pub fn ends_mid_line(&self) -> bool {
        matches!(&self.source, Source::Text(text) if text.ends_mid_line())
    }

    /// What there is to say of lines that start with a comment mark and have the shape of a row.
    pub fn note(&self) -> Option<Note> {
        let as_data = self.dialect.marked_labels || self.dialect.delimiter != BLANKS;
        let (remark, mend) = match as_data {
            true => {
                ("starting with # or % taken for data", "put a space after the mark of a comment")
            }
            false => ("starting with # or % taken for a comment", "put quotes round such an id"),
        };
        let note = self.marked.note(NoteKind::Irregular, "line", remark)?;
        Some(match self.dialect.marked_targets {
            true => note.with_mend(mend),
            false => note.doubting(DoubtKind::Rows, mend),
        })
    }

    /// A doubt if a line that was skipped as a comment would be an edge at one of the vertices.
    pub fn doubt_about_comments(&self, ends: [usize; 2], ids: &Ids) -> Option<Note> {
        let is_id = |id: &str| !number::is_number(id) && ids.contains(id);
        let row = self.comments.iter().find(|row| ends.iter().any(|&end| is_id(row.cell(end))))?;
        let text = format!("line {}, {}, is skipped as a comment", row.line, row.quoted());
        Some(
            Note::new(NoteKind::Skipped, text)
                .doubting(DoubtKind::Rows, "if it is an edge, put quotes round its first cell"),
        )
    }
}

/// Between blanks, any comment of a few words would have the shape.
fn shaped_like_a_row(
    comment: &str,
    line: u64,
    dialect: Dialect,
    width: Option<usize>,
) -> Option<Row> {
    const LONGEST: usize = 1 << 12;
    let width = width.filter(|_| dialect.delimiter != BLANKS && comment.len() < LONGEST)?;
    let mut row = Row::of(comment, dialect.delimiter);
    row.line = line;
    (row.len() == width).then_some(row)
}
