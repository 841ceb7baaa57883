//! Decides which row of a table of weights is its header, and which columns are labels and weights.

use super::value::is_meant_as_weight;
use crate::error::{Result, quote, quote_all};
use crate::table::{MAX_TITLE_ROWS, Preview, Row, find_column, plain_name};
use crate::{DoubtKind, Error, ErrorKind, Note, NoteKind, number};

pub(super) const SHAPE: &str =
    "write a header such as `vertex,jobs`, and under it a label and its weights on each line";

const CHOOSE: &str = "choose the columns of weights with --vertex-weight NAME";

pub(super) struct Layout {
    pub header: Row,
    /// The place of the first row of data in the preview.
    pub start: usize,
    pub labels: usize,
    /// Each column of weights, with its name.
    pub weights: Vec<(usize, String)>,
}

impl Layout {
    /// With no `wanted` names, every column of numbers holds weights.
    pub fn of(preview: &Preview, wanted: &[String], notes: &mut Vec<Note>) -> Result<Self> {
        let (header, start) = header(preview, notes)?;
        let body = &preview.rows[start..];
        let top = Top { header: &header.aligned_with(body), body };
        if has_numbers(&header) && (body.is_empty() || header.is_number(0)) {
            return Err(no_header(&header));
        } else if body.is_empty() {
            return Err(Error::malformed("it lists no vertex").at(header.line).with_mend(SHAPE));
        }
        let labels = top.labels(notes);
        let weights = match wanted {
            [] => top.every_weight(labels, notes)?,
            _ => wanted.iter().map(|name| top.chosen(name, labels)).collect::<Result<_>>()?,
        };
        top.refuse_repeats(&weights)?;
        Ok(Self { header: top.header.clone(), start, labels, weights })
    }
}

/// Whether a row has what could be weights.
pub(super) fn has_numbers(row: &Row) -> bool {
    row.cells().skip(1).any(is_meant_as_weight)
}

pub(super) fn no_header(first: &Row) -> Error {
    let cause =
        format!("{} is a vertex with its weights, so the header is missing", first.quoted());
    Error::malformed(cause).at(first.line).with_mend(SHAPE)
}

/// Whether a column of this name says which vertex a row is about.
pub(super) fn names_labels(name: &str) -> bool {
    const NAMES: &[&str] = &["", "vertex", "node", "label", "name", "osm", "point"];
    let name = plain_name(name);
    name == "indexlevel0" || NAMES.contains(&name.strip_suffix("id").unwrap_or(&name))
}

/// The column that the user names, and what to call it: its header, if it is named by its number.
pub(crate) fn chosen_column(
    name: &str,
    header: Option<&Row>,
    width: usize,
) -> Result<(usize, String)> {
    let column = find_column(name, header, width)?;
    let title = header.and_then(|it| it.get(column)).filter(|_| number::digits(name).is_some());
    Ok((column, title.unwrap_or(name).to_owned()))
}

/// The header, and the place of the row after it.
fn header(preview: &Preview, notes: &mut Vec<Note>) -> Result<(Row, usize)> {
    let rows = &preview.rows;
    let width =
        rows.iter().rev().take(MAX_TITLE_ROWS).filter(|it| has_numbers(it)).map(Row::len).max();
    let is_header = |row: &Row| Some(row.len()) == width && !has_numbers(row);
    let is_title = |&at: &usize| {
        let above_header = || rows[at + 1..].iter().take(MAX_TITLE_ROWS).any(is_header);
        rows[at].len() < 2 || (Some(rows[at].len()) != width && above_header())
    };
    let reach = if preview.has_names { 0 } else { rows.len().min(MAX_TITLE_ROWS) };
    let titles = (0..reach).take_while(is_title).count();
    let Some(first) = rows.get(titles).filter(|row| row.len() > 1) else {
        let cause =
            if rows.is_empty() { "the file is empty" } else { "it has no column of weights" };
        let line = rows.first().map_or(0, |row| row.line);
        return Err(Error::malformed(cause).at(line).with_mend(SHAPE));
    };
    notes.extend(preview.title_note(titles));
    let commented =
        preview.commented_header(first.len()).filter(|names| names_labels(names.cell(0)));
    Ok(
        match commented
            .filter(|_| titles == 0 && has_numbers(first) && !names_labels(first.cell(0)))
        {
            Some(mut names) => {
                names.line = first.line - 1;
                (names, 0)
            }
            None => (first.clone(), titles + 1),
        },
    )
}

struct Top<'r> {
    header: &'r Row,
    body: &'r [Row],
}

impl Top<'_> {
    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.body.iter().filter_map(move |row| row.get(column))
    }

    fn is_text(&self, column: usize) -> bool {
        let numbers = self.cells(column).filter(|cell| is_meant_as_weight(cell)).count();
        2 * numbers < self.cells(column).count()
    }

    /// The first column, unless it holds the row numbers that pandas and R write with no name.
    fn labels(&self, notes: &mut Vec<Note>) -> usize {
        let [first, second] = [0, 1].map(|column| self.header.cell(column));
        let is_unnamed = ["", "unnamed0", "index"].contains(&&*plain_name(first));
        let has_numbers = self.cells(0).all(|cell| number::digits(cell).is_some());
        if !(is_unnamed && has_numbers && self.header.len() > 2) {
            return 0;
        }
        if names_labels(second) || self.is_text(1) {
            let text =
                format!("the first column numbers the rows; {} has the labels", quote(second));
            notes.push(Note::new(NoteKind::Skipped, text));
            return 1;
        }
        let text = "the first column is taken for the labels, but may only number the rows";
        let mend = "call it `vertex` if it has the labels, and otherwise remove it";
        notes.push(Note::new(NoteKind::FormatAssumed, text).doubting(DoubtKind::Columns, mend));
        0
    }

    fn chosen(&self, name: &str, labels: usize) -> Result<(usize, String)> {
        let others = || quote_all(self.header.cells().skip(labels + 1));
        let found = chosen_column(name, Some(self.header), self.header.len()).and_then(|found| {
            let cause = format!("the column {} has the labels, not weights", quote(name));
            let error = Error::new(ErrorKind::Option, cause).at(self.header.line);
            if found.0 == labels { Err(error) } else { Ok(found) }
        });
        found.map_err(|error| error.with_mend(format!("name one of {}", others())))
    }

    fn every_weight(&self, labels: usize, notes: &mut Vec<Note>) -> Result<Vec<(usize, String)>> {
        let name = |column: &usize| self.header.cell(*column);
        let is_used = |column: &usize| !name(column).is_empty() || self.cells(*column).count() > 0;
        let (texts, mut columns): (Vec<_>, Vec<_>) =
            (labels + 1..self.header.len()).filter(is_used).partition(|&it| self.is_text(it));
        if columns.is_empty() {
            // Reading them finds the first cell that is no number, with its line.
            columns = texts;
        } else if !texts.is_empty() {
            let text =
                format!("columns of text are no weights: {}", quote_all(texts.iter().map(name)));
            let note = Note::new(NoteKind::Skipped, text);
            let is_mixed = |&it: &usize| self.cells(it).any(number::is_number);
            notes.push(match texts.iter().any(is_mixed) {
                true => note
                    .doubting(DoubtKind::Columns, format!("some cells are numbers, so {CHOOSE}")),
                false => note,
            });
        }
        if let Some(column) = columns.iter().find(|it| name(it).is_empty()) {
            return Err(Error::malformed(format!("column {} has no name", column + 1))
                .at(self.header.line)
                .with_mend(format!("name it, or {CHOOSE}")));
        }
        if let Some(ids) = columns.iter().map(name).find(|it| names_labels(it)) {
            let text =
                format!("the column {} is taken for weights, but is named like labels", quote(ids));
            let mend = format!("put the labels first, and {CHOOSE}");
            notes.push(Note::new(NoteKind::WeightsChosen, text).doubting(DoubtKind::Columns, mend));
        }
        Ok(columns.iter().map(|column| (*column, name(column).to_owned())).collect())
    }

    /// Refuses a header that gives the name of a column of weights to another column too.
    fn refuse_repeats(&self, weights: &[(usize, String)]) -> Result<()> {
        let mut names = Vec::from_iter(self.header.cells().filter(|name| !name.is_empty()));
        names.sort_unstable();
        let is_repeated =
            |name: &&str| names.get(names.partition_point(|it| it < name) + 1) == Some(name);
        match weights.iter().map(|(column, _)| self.header.cell(*column)).find(is_repeated) {
            Some(name) => Err(Error::malformed(format!("two columns are called {}", quote(name)))
                .at(self.header.line)
                .with_mend("give each its own name")),
            None => Ok(()),
        }
    }
}
