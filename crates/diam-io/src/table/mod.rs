//! Tables: delimiters, quotes, comments, titles and headers. Edge lists, adjacency tables
//! and point tables are all read through here.

pub(crate) mod axis;
mod columns;
mod delimiter;
pub(crate) mod names;
mod row;
mod rows;

use crate::error::{Result, quote, quote_all};
use crate::note::counted;
use crate::text::{Sample, trim};
use crate::{DoubtKind, Error, ErrorKind, Note, NoteKind, ReadOptions, number};
pub(crate) use axis::Axis;
pub use columns::{Column, Table};
pub(crate) use row::{BLANKS, Row};
#[cfg(feature = "parquet")]
pub(crate) use rows::Deferred;
pub(crate) use rows::{Rows, Source};

/// The most rows above a table that can be taken for its title.
pub(crate) const MAX_TITLE_ROWS: usize = 12;

pub(crate) const PREVIEW_ROWS: usize = 2000;

/// About as much of a table in memory as detection sees of a file.
pub(crate) const PREVIEW_BYTES: usize = 256 << 10;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    pub delimiter: u8,
    /// A mark that ends every row, and is no part of its last cell.
    terminator: Option<char>,
    /// Whether ids such as `#rust` occur, so that a line that starts with one is no comment.
    marked_labels: bool,
    /// Whether they also stand in the second column, which leaves no doubt of it.
    marked_targets: bool,
}

impl Dialect {
    fn plain(delimiter: u8) -> Self {
        Self { delimiter, terminator: None, marked_labels: false, marked_targets: false }
    }

    #[inline]
    fn split(self, line: &str, row: &mut Row) -> Result<()> {
        let line = self.terminator.map_or(line, |mark| line.trim_end().trim_end_matches(mark));
        row.add_line(line, self.delimiter)
    }

    #[inline]
    fn is_comment(self, line: &str) -> bool {
        match line.as_bytes() {
            [b'#', ..] if starts_with_sheet_error(line) => false,
            [b'`', b'`', b'`', ..] => true,
            [b'#' | b'%', ..] => {
                !(self.marked_labels
                    && is_marked_label(line)
                    && Row::of(line, self.delimiter).len() > 1)
            }
            [b'/', b'/', after @ ..] => after.first().is_none_or(u8::is_ascii_whitespace),
            _ => false,
        }
    }
}

/// What a spreadsheet writes where a formula failed. It is no comment, and no id.
pub(crate) fn starts_with_sheet_error(text: &str) -> bool {
    ["#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"]
        .iter()
        .any(|it| text.starts_with(it))
}

/// A comment mark with a word hard against it.
fn is_marked_label(text: &str) -> bool {
    text.strip_prefix(['#', '%']).is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
}

/// The first rows of a sample. Faults are left for the real reading to report.
fn rows_of(sample: Sample, dialect: Dialect, most: usize) -> Vec<Row> {
    let (mut rows, mut row) = (Vec::new(), Row::default());
    for (line, number) in sample.text.lines().zip(sample.first_line..) {
        if !row.open {
            if dialect.is_comment(trim(line))
                || (number == 1 && delimiter::declared(line).is_some())
            {
                continue;
            }
            row.start(number);
        }
        if dialect.split(line, &mut row).is_err() || rows.len() == most {
            break;
        }
        if !row.open && row.len() > 0 {
            rows.push(row.clone());
        }
    }
    rows
}

/// The top of a table, from which its layout is decided.
pub(crate) struct Preview {
    pub dialect: Dialect,
    pub rows: Vec<Row>,
    /// Whether these are all the rows.
    pub complete: bool,
    /// The comments above the first row, without their marks.
    pub comments: Vec<String>,
    /// Whether the first row is known to hold the names of the columns.
    pub has_names: bool,
    /// Where the rows start, or would.
    first_line: u64,
}

impl Preview {
    pub fn new(sample: Sample, options: &ReadOptions) -> Result<Self> {
        let delimiter = match options.delimiter {
            None => delimiter::detect(sample),
            Some(c) if c == '\t' || c == ' ' || (c.is_ascii_punctuation() && c != '"') => c as u8,
            Some(c) => {
                let cause = format!("{} cannot be a delimiter", quote(&c.to_string()));
                let mend = "give a tab, a space or an ASCII punctuation mark";
                return Err(Error::new(ErrorKind::Option, cause).with_mend(mend));
            }
        };
        let terminator = delimiter::terminator(sample, delimiter);
        let mut dialect = Dialect { terminator, marked_labels: true, ..Dialect::plain(delimiter) };
        let mut rows = rows_of(sample, dialect, PREVIEW_ROWS);
        dialect.marked_targets = rows.iter().any(|row| is_marked_label(row.cell(1)));
        if !has_marked_labels(&rows, delimiter) {
            dialect.marked_labels = false;
            rows = rows_of(sample, dialect, PREVIEW_ROWS);
        }
        let comments = (sample.text.lines().map(trim).filter(|line| !line.is_empty()))
            .take_while(|line| dialect.is_comment(line))
            .map(|line| line.trim_start_matches(['#', '%', '/', ' ', '\t']).to_owned())
            .collect();
        let complete = sample.complete && rows.len() < PREVIEW_ROWS;
        let first_line = rows.first().map_or(sample.first_line, |row| row.line);
        Ok(Self { dialect, rows, complete, comments, has_names: false, first_line })
    }

    /// `is_whole` says that no rows follow those of `table`.
    fn of_columns(table: &Table, is_whole: bool) -> Result<Self> {
        table.check()?;
        let (mut rows, mut row, mut buffer) = (Vec::new(), Row::default(), String::new());
        let (mut line, mut bytes) = (0, 0);
        while line <= table.len()
            && rows.len() < PREVIEW_ROWS
            && (bytes < PREVIEW_BYTES || rows.len() < 2)
        {
            table.fill(line, &[], &mut row, &mut buffer)?;
            if line == 0 || row.len() > 0 {
                bytes += row.bytes() + row.written;
                rows.push(row.clone());
            }
            line += 1;
        }
        let (dialect, complete) = (Dialect::plain(b','), is_whole && line > table.len());
        Ok(Self { dialect, rows, complete, comments: Vec::new(), has_names: true, first_line: 0 })
    }

    /// The last comment above the table, if it has a name for each of `width` columns.
    pub fn commented_header(&self, width: usize) -> Option<Row> {
        let line = self.comments.last()?;
        let splits =
            [self.dialect.delimiter, BLANKS, b','].map(|delimiter| Row::of(line, delimiter));
        splits.into_iter().find(|row| row.len() == width && !row.cells().any(number::is_number))
    }

    /// A note that the first `count` rows are passed over.
    pub fn title_note(&self, count: usize) -> Option<Note> {
        let first = self.rows[..count].first()?;
        let (lines, line, title) = (counted(count as u64, "line"), first.line, first.quoted());
        let text = format!("skipped {lines} of title, from line {line}: {title}");
        let note = Note::new(NoteKind::Skipped, text);
        // A title is seldom as wide as its table. A header above a row of units is, and so is data.
        let width = self.rows.last().map_or(0, Row::len);
        Some(match self.rows[..count].iter().any(|row| width > 1 && row.filled() == width) {
            true => note.doubting(DoubtKind::Header, "leave only one row of names above the data"),
            false => note,
        })
    }
}

/// Whether lines such as `#rust,#go` are rows. They are if such ids stand in the second column
/// too, or if such lines are scattered among rows of words, with the same number of cells.
fn has_marked_labels(rows: &[Row], delimiter: u8) -> bool {
    let marked = |row: &Row| is_marked_label(row.cell(0));
    let plain: Vec<_> = rows.iter().filter(|row| !marked(row) && row.len() > 1).collect();
    if !plain.is_empty() && plain.iter().skip(1).chain(plain.last()).all(|row| row.is_number(0)) {
        return false;
    }
    let width = plain.last().map(|row| row.len());
    let fits = |row: &Row| marked(row) && Some(row.len()) == width;
    let recurs =
        |row: &Row| plain.iter().any(|other| other.cells().take(2).any(|id| id == row.cell(1)));
    rows.iter().any(|row| is_marked_label(row.cell(1)))
        || (delimiter != BLANKS
            && (rows.iter().skip_while(|row| marked(row)).any(fits)
                || rows.iter().take(MAX_TITLE_ROWS).any(|row| fits(row) && recurs(row))))
}

pub(crate) fn header_note(header: &Row) -> Note {
    let text = format!("line {}, {}, is taken for a header", header.line, header.quoted());
    let note = Note::new(NoteKind::HeaderAssumed, text);
    match header.cells().any(|name| name.contains(char::is_alphanumeric)) {
        true => note.with_mend("pass --no-header if it is data"),
        false => note.doubting(DoubtKind::Header, "it names nothing, so remove it"),
    }
}

pub(crate) fn data_note(first: &Row, thing: &str) -> Note {
    let text = format!("line {}, {}, is taken for {thing}", first.line, first.quoted());
    Note::new(NoteKind::DataAssumed, text)
        .doubting(DoubtKind::Header, "pass --header if it is a header")
}

/// A column's name in lower case, with letters and digits only.
pub(crate) fn plain_name(name: &str) -> String {
    name.chars().take(100).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The column that the user names, by its header or its number from 1.
pub(crate) fn find_column(name: &str, header: Option<&Row>, width: usize) -> Result<usize> {
    let named = header.and_then(|header| {
        let exact = header.cells().position(|cell| cell == name);
        exact.or_else(|| header.cells().position(|cell| cell.to_lowercase() == name.to_lowercase()))
    });
    let numbered = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < width);
    named.or_else(numbered).ok_or_else(|| {
        let error = Error::new(ErrorKind::Option, format!("there is no column {}", quote(name)));
        match header {
            Some(header) => error
                .at(header.line)
                .with_mend(format!("name one of {}", quote_all(header.cells()))),
            None => {
                error.with_mend(format!("the table has no header: give a number from 1 to {width}"))
            }
        }
    })
}
