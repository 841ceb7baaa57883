//! Adjacency matrices saved as tables.

use diam_graph::Vertex;

use crate::edges::{Direction, Edges};
use crate::error::{Result, quote};
use crate::evidence::square::{self, Likeness, Margins};
use crate::ids::Ids;
use crate::note::Tally;
use crate::table::{MAX_TITLE_ROWS, Preview, Row, Rows, Source, names, plain_name};
use crate::{DoubtKind, Error, Format, GraphFile, Labels, Note, ReadOptions, number};

/// Tells the entries of a dense matrix that are edges from those that are not: zero, an infinity,
/// NaN and `NA`.
#[derive(Default)]
pub(super) struct Entries {
    /// These count only off the diagonal.
    zeros: Tally,
    has_infinity: bool,
    minus_ones: Tally,
    has_other_negatives: bool,
    count: u64,
    /// The largest value and its places, and the next value below it.
    largest: f64,
    at_largest: Tally,
    runner_up: f64,
}

/// A value this many times as large as all others, in a tenth of the places, may stand for no edge.
const SENTINEL_RATIO: f64 = 10.0;

/// The value of an entry, which may be a truth value.
fn value_of(entry: &str) -> Option<f64> {
    let truth = || ["false", "true"].iter().position(|word| word.eq_ignore_ascii_case(entry));
    number::entry(entry).or_else(|| Some(truth()? as f64))
}

impl Entries {
    pub fn is_edge(&mut self, entry: Option<&str>, on_diagonal: bool, line: u64) -> Result<bool> {
        let value =
            entry.and_then(value_of).ok_or_else(|| Error::expected("the entry's value", entry))?;
        match value {
            _ if on_diagonal => {}
            0.0 => self.zeros.add(line),
            -1.0 => self.minus_ones.add(line),
            _ if value.is_infinite() => self.has_infinity = true,
            _ => self.has_other_negatives |= value < 0.0,
        }
        if !on_diagonal {
            self.rank(value, line);
        }
        Ok(value != 0.0 && value.is_finite())
    }

    fn rank(&mut self, value: f64, line: u64) {
        self.count += 1;
        if value > self.largest {
            (self.runner_up, self.largest, self.at_largest) =
                (self.largest, value, Tally::default());
        }
        if value == self.largest {
            self.at_largest.add(line);
        } else {
            self.runner_up = self.runner_up.max(value);
        }
    }

    fn has_sentinel(&self) -> bool {
        self.runner_up > 0.0
            && self.largest >= SENTINEL_RATIO * self.runner_up
            && 10 * self.at_largest.count() >= self.count
    }

    pub fn doubt(&self) -> Option<Note> {
        if self.has_infinity {
            let remark = "read as no edge, though the matrix also has `inf` for that";
            self.zeros.doubt(
                DoubtKind::Entries,
                "zero",
                remark,
                "for edges of length 0, write an edge list",
            )
        } else if self.zeros.count() == 0 && self.has_sentinel() {
            let remark = format!("of {:?} read as an edge", self.largest);
            self.at_largest.doubt(
                DoubtKind::Entries,
                "value",
                &remark,
                "write 0 or inf where there is no edge",
            )
        } else if self.zeros.count() == 0 && !self.has_other_negatives {
            self.minus_ones.doubt(
                DoubtKind::Entries,
                "value",
                "of -1 read as an edge",
                "write 0 where there is no edge",
            )
        } else {
            None
        }
    }
}

/// Whether a column's `name` is the `label` of a row, perhaps as R rewrites it: `X7`, `New.York`.
fn same_label(label: &str, name: &str) -> bool {
    let rewritten = |name: &str| {
        name.len() == label.len() && name.contains('.') && plain_name(name) == plain_name(label)
    };
    label == name
        || rewritten(name)
        || name.strip_prefix('X').is_some_and(|rest| rest == label || rewritten(rest))
}

/// Where a matrix lies in a table.
#[derive(Clone, Copy)]
struct Frame {
    titles: usize,
    column_labels: bool,
    row_labels: bool,
    /// Whether the names of the columns are R's `V1`, `V2`, which say nothing of the vertices.
    made_up: bool,
}

impl Frame {
    fn of(preview: &Preview, options: &ReadOptions) -> Option<Self> {
        let rows = &preview.rows;
        let is_entry = |row: &Row, column| value_of(row.cell(column)).is_some();
        let is_title = |row: &&Row| {
            !preview.has_names && row.filled() == 1 && row.get(0).is_some() && !is_entry(row, 0)
        };
        let titles = rows.iter().take(MAX_TITLE_ROWS).take_while(is_title).count();
        let is_size = |pair: &[Row]| {
            pair[0].written == 1
                && pair[1].len() > 2
                && number::digits(pair[0].cell(0)) == Some(pair[1].len() as u64)
        };
        let titles = titles + usize::from(rows.get(titles..titles + 2).is_some_and(is_size));
        let (first, body) = rows[titles..].split_first()?;
        let width = body.first().map_or(first.written, |row| row.written);
        let names = first.cells().skip(usize::from(first.written == width));
        let repeated = body.len() > 1
            && body.len() < width
            && first.filled() + 1 >= width
            && body.iter().zip(names).all(|(row, name)| same_label(row.cell(0), name));
        let corner = !is_entry(first, 0) || first.written + 1 == width;
        let made_up = names::made_up_stem(first).is_some_and(|stem| !stem.is_empty());
        let indexed = made_up && (first.get(0).is_none() || first.written + 1 == width);
        // An empty diagonal starts the first row with a gap, which is no corner above labels.
        let gaps = first.get(0).is_none()
            && body.first().is_some_and(|row| row.get(1).is_none() && is_entry(row, 0));
        let worded = body.first().is_some_and(|row| row.get(0).is_some() && !is_entry(row, 0));
        let row_labels = (repeated && corner) || indexed || worded;
        let numbered = first.cells().zip(0..).all(|(name, at)| number::digits(name) == Some(at));
        let column_labels = match options.header.or(preview.has_names.then_some(true)) {
            Some(header) => header,
            None if row_labels => repeated || !is_entry(first, 1),
            None => !(is_entry(first, 0) || gaps) || (numbered && width > 2 && body.len() == width),
        };
        Some(Self { titles, column_labels, row_labels, made_up: made_up && !repeated })
    }
}

pub(crate) fn likeness(preview: &Preview, options: &ReadOptions) -> Likeness {
    let Some(frame) = Frame::of(preview, options) else { return Likeness::No };
    let body = &preview.rows[frame.titles + usize::from(frame.column_labels)..];
    let skip = usize::from(frame.row_labels);
    let size = body.first().map_or(0, |row| row.written.saturating_sub(skip));
    let header = &preview.rows[frame.titles];
    let names = header.cells().skip(header.written.saturating_sub(size));
    let labelled = frame.row_labels
        && frame.column_labels
        && (2..=size).contains(&body.len())
        && body.iter().zip(names).all(|(row, name)| same_label(row.cell(0), name));
    let values = |row: &Row| -> Option<Vec<f64>> {
        let finite = |value: f64| if value.is_finite() { value } else { 0.0 };
        // A column that is empty throughout is what a delimiter at the end of each row leaves.
        let gap =
            |column| (labelled || body.iter().any(|row| row.get(column).is_some())).then_some(0.0);
        let value = |column| row.get(column).map_or_else(|| gap(column), value_of).map(finite);
        (row.written == size + skip).then(|| (skip..size + skip).map(value).collect())?
    };
    // No header of an edge list has an empty corner and then the words that start its rows.
    let unmistakable = labelled && header.get(0).is_none() && !header.is_number(1);
    let matrix = body.iter().map(values).collect::<Option<Vec<_>>>();
    let Some(matrix) = matrix.filter(|_| !unmistakable) else {
        return if unmistakable { Likeness::Yes } else { Likeness::No };
    };
    let margins = match frame.column_labels && !frame.made_up {
        _ if labelled => Margins::Labelled { words: !header.is_number(1) },
        true => Margins::Named,
        false => Margins::Unnamed,
    };
    square::judge(&matrix, size, preview.complete, margins)
}

pub(super) fn read(mut source: Source, options: &ReadOptions) -> Result<GraphFile> {
    let preview = source.preview(options)?;
    let frame =
        Frame::of(&preview, options).ok_or_else(|| Error::malformed("the file holds no matrix"))?;
    let mut edges = Edges::with_unnamed_lengths(options)?;
    edges.notes.extend(preview.title_note(frame.titles));
    if preview.dialect.delimiter == b';' {
        edges.marks.expect_commas();
    }
    let mut rows = Rows::new(source, &preview, frame.titles, &options.control)?;
    let (mut header, mut row) = (Row::default(), Row::default());
    if frame.column_labels {
        rows.next(&mut header)?;
    }
    let skip = usize::from(frame.row_labels);
    let mut ids = Ids::new(&options.control)?;
    let (mut size, mut count, mut entries) = (None, 0, Entries::default());
    let longest = preview.rows[frame.titles..].iter().map(Row::len).max().unwrap_or(0);
    while rows.next(&mut row)? {
        // A delimiter at the end of each row leaves a column that has no name and no entries.
        let width = match frame.row_labels {
            true if header.written == row.written => header.len().max(row.len()),
            true => row.written,
            false => longest.min(row.written).max(row.len()),
        };
        let size = *size.get_or_insert(width - skip);
        if row.len() > size + skip || row.written < size + skip || count == size {
            let cause = format!("the matrix is not square: its first row has {size} entries");
            return Err(Error::malformed(cause)
                .with_mend("if the file is no adjacency matrix, pass --format"));
        }
        let name = header.get((header.len() + count).wrapping_sub(size));
        let own = row.get(0).filter(|_| frame.row_labels);
        if let (Some(own), Some(name)) = (own, name)
            && !(frame.made_up || same_label(own, name))
        {
            return Err(Error::malformed(format!(
                "row {} stands where the columns have {}",
                quote(own),
                quote(name)
            ))
            .with_mend("put the rows and the columns in the same order"));
        }
        if let Some(label) = own.or(name)
            && ids.vertex(label)? as usize != count
        {
            return Err(Error::malformed(format!(
                "the label {} is repeated, or one before it is missing",
                quote(label)
            )));
        }
        for (column, entry) in row.cells().skip(skip).enumerate() {
            if !entry.is_empty() && entries.is_edge(Some(entry), column == count, row.line)? {
                let length =
                    Some(entry).filter(|&entry| options.weighted || value_of(entry) != Some(1.0));
                edges.push(
                    [count as Vertex, column as Vertex],
                    Direction::Unstated,
                    length,
                    row.line,
                )?;
            }
        }
        count += 1;
    }
    if count < size.unwrap_or(0) {
        return Err(Error::truncated(format_args!(
            "the matrix has {} columns but {count} rows",
            size.unwrap_or(0)
        )));
    }
    edges.notes.extend(entries.doubt());
    if !edges.fold_mirrored(0) {
        edges.saw_arcs();
    }
    let labels = if ids.len() == count { ids.into_labels() } else { Labels::consecutive(1, count) };
    edges.finish(Format::AdjacencyMatrix, labels)
}
