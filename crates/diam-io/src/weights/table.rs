//! A table of labels and their weights.

use std::fmt::Write;

use diam_graph::Control;

use super::columns::VertexWeights;
use super::layout::{Layout, SHAPE, has_numbers, names_labels, no_header};
use super::value::{self, Numbers};
use crate::booked::Booked;
use crate::detect::{self, Content};
use crate::error::{Result, quote};
use crate::ids::Ids;
use crate::labels::span;
use crate::number;
use crate::table::{Row, Rows, Source};
use crate::{DoubtKind, Error, ErrorKind, Format, Input, Labels, Note, NoteKind, ReadOptions};

/// Weights for some labels, as a table lists them. Its memory is booked while it lives.
///
/// ```
/// use diam_io::{Input, Labels, ReadOptions, WeightTable};
///
/// let csv = "vertex,jobs\n3,250\n1,40\n";
/// let table = WeightTable::read(Input::reader("jobs.csv", csv.as_bytes()), &ReadOptions::new())?;
/// let (weights, _notes) = table.among(&Labels::consecutive(1, 3))?;
/// assert_eq!(weights.iter().next(), Some(("jobs", &[40.0, 0.0, 250.0][..])));
/// # Ok::<(), diam_io::Error>(())
/// ```
#[derive(Debug)]
pub struct WeightTable {
    file: String,
    /// Whether messages count rows, as in Parquet, and not lines.
    has_rows: bool,
    header: Row,
    names: Vec<String>,
    /// The labels, joined, and where each ends.
    text: Booked<u8>,
    ends: Booked<usize>,
    lines: Booked<u64>,
    /// Row after row.
    weights: Booked<f64>,
    pub(crate) notes: Vec<Note>,
    control: Control,
}

impl WeightTable {
    /// Reads a table with a header: a column of labels, and then columns of weights. It may be text
    /// with any delimiter, encoding and compression, or Parquet.
    ///
    /// [`ReadOptions::with_vertex_weight`] chooses columns; otherwise every column of numbers is
    /// taken. A weight that is missing, negative, infinite or no number is an error.
    pub fn read(input: Input<'_>, options: &ReadOptions) -> Result<Self, Error> {
        let file = input.name().to_owned();
        let read = || match detect::open(input, options)?.content {
            Content::Text(mut text) => {
                let table = Self::from_rows(Source::Text(&mut text), options);
                let mut table = table.map_err(|error| text.locate(error))?;
                let encoding = text.encoding_note();
                table
                    .notes
                    .extend(encoding.map(|it| it.with_mend("if it is not, save it as UTF-8")));
                Ok(table)
            }
            Content::Container(Format::Parquet, file) => crate::parquet::weights(file, options),
            Content::Binary(format, _) | Content::Container(format, _) => {
                Err(Error::malformed(format!("this is a {format} file")).with_mend(SHAPE))
            }
        };
        let table = read().map_err(|error| error.in_file(&file))?;
        Ok(Self { file, ..table })
    }

    pub(crate) fn from_rows(mut source: Source, options: &ReadOptions) -> Result<Self> {
        let (preview, control) = (source.preview(options)?, &options.control);
        let mut notes = Vec::new();
        let layout = Layout::of(&preview, &options.vertex_weights, &mut notes)?;
        let mut table = Self {
            file: String::new(),
            has_rows: preview.has_names,
            header: layout.header.clone(),
            names: layout.weights.iter().map(|(_, name)| name.clone()).collect(),
            text: Booked::new(control)?,
            ends: Booked::new(control)?,
            lines: Booked::new(control)?,
            weights: Booked::new(control)?,
            notes,
            control: control.clone(),
        };
        let mut numbers = Numbers::default();
        if preview.dialect.delimiter == b';' {
            numbers.expect_commas();
        }
        let mut rows = Rows::new(source, &preview, layout.start, control)?;
        rows.want_only([layout.labels].into_iter().chain(layout.weights.iter().map(|it| it.0)));
        let mut row = Row::default();
        while rows.next(&mut row)? {
            // Joined files repeat their header.
            if !row.same_cells(&layout.header) {
                table.add(&row, &layout, &mut numbers).map_err(|error| error.at(row.line))?;
            }
        }
        table.notes.extend([rows.note(), numbers.finish()?].into_iter().flatten());
        Ok(table)
    }

    fn add(&mut self, row: &Row, layout: &Layout, numbers: &mut Numbers) -> Result<()> {
        let width = layout.header.len();
        if row.len() > width {
            let cause = format!("this row has {} cells, but the header has {width}", row.len());
            return Err(Error::malformed(cause).with_mend(
                "name every column, and put quotes round cells that hold the delimiter",
            ));
        }
        let label = row.get(layout.labels).ok_or_else(|| {
            Error::malformed("this row has no label").with_mend("complete or remove it")
        })?;
        for (column, name) in &layout.weights {
            let cell = row.get(*column).ok_or_else(|| value::missing(name, row.line))?;
            self.weights.push(numbers.parse(cell, name, row.line)?)?;
        }
        self.text.extend(label.as_bytes())?;
        self.ends.push(self.text.len())?;
        Ok(self.lines.push(row.line)?)
    }

    /// The names of its columns of weights.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The weights of the vertices that have these labels, and the notes on reading them.
    ///
    /// A vertex that is not listed weighs 0. A label that no vertex has is an error, and so is a
    /// vertex that is listed twice. A whole number may be written as a float, such as `1.0` for `1`.
    pub fn among(&self, labels: &Labels) -> Result<(VertexWeights, Vec<Note>), Error> {
        let located = |error: Error| if self.has_rows { error.counting_rows() } else { error };
        let (weights, mut notes) =
            self.matched(labels).map_err(|it| located(it.in_file(&self.file)))?;
        notes.iter_mut().filter(|_| self.has_rows).for_each(Note::count_rows);
        Ok((weights, notes.into_iter().map(|note| note.in_file(&self.file)).collect()))
    }

    fn matched(&self, labels: &Labels) -> Result<(VertexWeights, Vec<Note>)> {
        let (count, width) = (labels.len(), self.names.len());
        let bytes_each = size_of::<(usize, Option<usize>)>() + width * size_of::<f64>();
        let _booked = self.control.reserve(count * bytes_each)?;
        let (mut ids, mut text) = (Ids::new(&self.control)?, String::new());
        let mut id_of = Vec::with_capacity(count);
        for label in labels.iter() {
            text.clear();
            let _ = write!(text, "{label}");
            id_of.push(ids.vertex(&text)? as usize);
        }
        self.control.check()?;
        let mut notes = self.notes.clone();
        notes.extend(self.doubt_about_header(&ids)?);
        let mut row_of = vec![None; ids.len()];
        for (row, &line) in self.lines.iter().enumerate() {
            let label = self.label(row);
            let id = find(&ids, label).ok_or_else(|| unknown(labels, label, row).at(line))?;
            if let Some(earlier) = row_of[id].replace(row) {
                let (unit, first) =
                    (if self.has_rows { "row" } else { "line" }, self.lines[earlier]);
                let cause = format!(
                    "the vertex {} has its weights on {unit} {first} already",
                    quote(label)
                );
                let error = Error::new(ErrorKind::VertexWeight, cause).at(line);
                return Err(
                    error.with_mend("keep one row for each vertex, with the sum if both count")
                );
            }
        }
        let unlisted = id_of.iter().filter(|&&id| row_of[id].is_none()).count();
        if unlisted > 0 {
            let text = format!("it leaves out {unlisted} of the {count} vertices, which weigh 0");
            notes.push(Note::new(NoteKind::Unweighted, text));
        }
        let column = |(at, name): (usize, &String)| {
            let weight = |&id: &usize| row_of[id].map_or(0.0, |row| self.weights[row * width + at]);
            (name.clone(), id_of.iter().map(weight).collect())
        };
        Ok((self.names.iter().enumerate().map(column).collect(), notes))
    }

    fn label(&self, row: usize) -> &str {
        str::from_utf8(&self.text[span(&self.ends, row)]).unwrap_or_default()
    }

    /// Only the network's labels tell a header such as `zone,2020` from a row such as `Oslo,2020`.
    fn doubt_about_header(&self, ids: &Ids) -> Result<Option<Note>> {
        let (header, first) = (&self.header, self.header.cell(0));
        let is_listed = || (0..self.lines.len()).any(|row| self.label(row) == first);
        match (has_numbers(header), find(ids, first).is_some()) {
            (true, true) if !names_labels(first) => Err(no_header(header)),
            (false, false) => Ok(None),
            _ if names_labels(first) || is_listed() => Ok(None),
            _ => {
                let text =
                    format!("line {}, {}, is taken for a header", header.line, header.quoted());
                let mend =
                    "if it is one, call its first column `vertex`; if not, write one above it";
                Ok(Some(Note::new(NoteKind::HeaderAssumed, text).doubting(DoubtKind::Header, mend)))
            }
        }
    }
}

/// If the very first label is unknown, the whole column may be the wrong one.
fn unknown(labels: &Labels, label: &str, row: usize) -> Error {
    let error = labels.unknown(label);
    let order = if row == 0 { "; the labels must be in the first column" } else { "" };
    let mend = format!("{}{order}", error.mend().unwrap_or_default());
    error.with_mend(mend)
}

/// A program that has met a missing value writes its whole ids as floats.
fn find(ids: &Ids, label: &str) -> Option<usize> {
    let as_whole = || number::whole(label).filter(|_| label.contains('.'));
    ids.find(label).or_else(|| ids.find(&as_whole()?.to_string())).map(|id| id as usize)
}
