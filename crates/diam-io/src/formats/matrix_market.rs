//! Matrix Market. A square matrix is a graph's adjacency; a rectangular one is bipartite.

use diam_graph::Vertex;

use super::matrix::Entries;
use super::numbered::NumberedRows;
use crate::edges::{Direction, Edges};
use crate::error::{Result, quote};
use crate::labels::Store;
use crate::note::{Tally, counted};
use crate::text::{Text, words};
use crate::{
    DoubtKind, Error, ErrorKind, Format, GraphFile, Labels, Note, NoteKind, ReadOptions, number,
};

const COMMENTS: &[u8] = b"%#";

#[derive(Default)]
struct Banner {
    dense: bool,
    /// How many numbers an entry's value has.
    parts: usize,
    /// Whether one triangle stands for both.
    mirrored: bool,
    skew: bool,
}

impl Banner {
    fn parse(line: &str) -> Result<Self> {
        let mut banner = Self { parts: 1, ..Self::default() };
        for word in line.trim_start_matches('%').split_ascii_whitespace() {
            match &*word.to_ascii_lowercase() {
                "matrixmarket" | "matrix" | "coordinate" | "general" | "unsymmetric" => {}
                "real" | "double" | "integer" | "unsigned-integer" => {}
                "array" => banner.dense = true,
                "pattern" => banner.parts = 0,
                "complex" => banner.parts = 2,
                "symmetric" | "hermitian" => banner.mirrored = true,
                "skew-symmetric" => (banner.mirrored, banner.skew) = (true, true),
                _ => {
                    let cause = format!("{} is not a kind of matrix that is read", quote(word));
                    return Err(Error::new(ErrorKind::Unsupported, cause));
                }
            }
        }
        if banner.dense && banner.parts == 0 {
            return Err(Error::malformed("an array has values, so it cannot be a pattern"));
        }
        Ok(banner)
    }
}

pub(crate) fn is_banner(line: &str) -> bool {
    let name = line.trim_start_matches(['%', ' ']).get(..12);
    line.starts_with('%') && name.is_some_and(|name| name.eq_ignore_ascii_case("MatrixMarket"))
}

struct Matrix<'o> {
    banner: Banner,
    rows: usize,
    columns: usize,
    edges: Edges<'o>,
    stored_zeros: Tally,
    /// Whether repeated entries are added up, which must come before any arc is mirrored.
    sums: bool,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let mut banner = None;
    let (sizes, size_line) = loop {
        let line = text.next_content(b"#")?;
        match line.ok_or_else(|| Error::truncated("it has no size line"))? {
            (line, _) if banner.is_none() && is_banner(line) => banner = Some(Banner::parse(line)?),
            (line, _) if line.starts_with('%') => {}
            sizes => break sizes,
        }
    };
    let banner = banner.unwrap_or_default();
    if options.weighted && (banner.parts == 2 || banner.skew) {
        let kind = if banner.skew {
            "a skew-symmetric matrix has negative"
        } else {
            "the matrix has complex"
        };
        let cause = format!("{kind} entries, which cannot be lengths");
        return Err(Error::new(ErrorKind::Length, cause).at(1).with_mend("leave out --weighted"));
    }
    let mut sizes = words(sizes);
    let rows = number::vertex_count(number::count(sizes.next(), "the number of rows")?)?;
    let columns = number::vertex_count(number::count(sizes.next(), "the number of columns")?)?;
    let declared =
        if banner.dense { 0 } else { number::count(sizes.next(), "the number of entries")? };
    drop(sizes);
    let mut edges = Edges::with_unnamed_lengths(options)?;
    let labels = if rows == columns {
        Labels::consecutive(1, rows)
    } else if banner.mirrored {
        return Err(Error::malformed(format!("a {rows} by {columns} matrix cannot be symmetric")));
    } else {
        let text = format!(
            "the matrix is {rows} by {columns}, so it is read as a bipartite graph \
             on its rows (row:1, ...) and columns (col:1, ...)"
        );
        edges.notes.push(Note::new(NoteKind::Bipartite, text));
        let count = number::vertex_count(rows as u64 + columns as u64)?;
        Labels(Store::RowsAndColumns { rows, count })
    };
    let sums = options.weighted && !banner.dense;
    let mut matrix = Matrix { banner, rows, columns, edges, stored_zeros: Tally::default(), sums };
    if matrix.banner.dense {
        matrix.read_array(text)
    } else {
        matrix.read_entries(text, declared)
    }?;
    let (zeros, remark) = (matrix.stored_zeros, "counted as an edge");
    matrix.edges.notes.extend(match options.weighted {
        _ if options.strengths => None,
        true => zeros.note(NoteKind::Irregular, "stored zero", remark),
        false => {
            zeros.doubt(DoubtKind::Entries, "stored zero", remark, "remove those that are none")
        }
    });
    matrix.edges.finish_declared(Format::MatrixMarket, labels).map_err(|error| error.at(size_line))
}

impl Matrix<'_> {
    fn add(&mut self, row: Vertex, column: Vertex, value: Option<&str>, line: u64) -> Result<()> {
        let column = if self.rows == self.columns { column } else { self.rows as Vertex + column };
        let direction = match self.direction() {
            Direction::Both if self.sums => Direction::Unstated,
            direction => direction,
        };
        self.edges.push([row, column], direction, value, line)
    }

    fn direction(&self) -> Direction {
        Direction::forward_if(self.rows == self.columns && !self.banner.mirrored)
    }

    fn add_up_repeats(&mut self) -> Result<()> {
        let repeats = self.edges.add_up_repeats()?;
        if repeats > 0 {
            let text = format!(
                "{} added to an earlier one in the same place, as SciPy and MATLAB do",
                counted(repeats, "value")
            );
            let mend = "if they are parallel edges, write an edge list";
            self.edges
                .notes
                .push(Note::new(NoteKind::Irregular, text).doubting(DoubtKind::Entries, mend));
        }
        let both = self.direction() == Direction::Both;
        self.edges.add_arcs_back(|_| both)
    }

    fn read_entries(&mut self, text: &mut Text, declared: u64) -> Result<()> {
        let (mut found, mut absent) = (0, Tally::default());
        while let Some((line, at)) = text.next_content(COMMENTS)? {
            let mut fields = words(line);
            let row = number::vertex(fields.next(), 1, self.rows)?;
            let column = number::vertex(fields.next(), 1, self.columns)?;
            let value = fields.clone().next();
            let (mut zero, mut finite) = (self.banner.parts > 0, true);
            for _ in 0..self.banner.parts {
                let part = entry(fields.next())?;
                (zero, finite) = (zero && part == 0.0, finite && part.is_finite());
            }
            if zero && row != column {
                self.stored_zeros.add(at);
            }
            match finite {
                true => self.add(row, column, value, at)?,
                false => absent.add(at),
            }
            found += 1;
            drop(fields);
            if value.is_none() && self.rows == self.columns {
                let (direction, vertex_count) = (self.direction(), self.rows);
                let rows =
                    NumberedRows { letter: None, has_length: false, direction, vertex_count };
                found += rows.add(text, &mut self.edges)?;
            }
        }
        if found < declared {
            return Err(Error::too_few("entries", declared, found));
        }
        self.edges.notes.extend(Note::mismatch("entries", declared, found));
        self.edges.notes.extend(absent.note(
            NoteKind::Skipped,
            "value",
            "infinite or NaN, and so no edge",
        ));
        if self.sums { self.add_up_repeats() } else { Ok(()) }
    }

    /// Values run down the columns; a mirrored matrix has only those from the diagonal on.
    fn read_array(&mut self, text: &mut Text) -> Result<()> {
        let (rows, columns) = (self.rows as u64, self.columns as u64);
        let (mirrored, below) = (self.banner.mirrored, u64::from(self.banner.skew));
        let top = |column: u64| if mirrored { column + below } else { 0 };
        let declared = if mirrored { rows * (rows + 1) / 2 - below * rows } else { rows * columns };
        let (mut row, mut column, mut found) = (top(0), 0, 0);
        let mut entries = Entries::default();
        while let Some((line, at)) = text.next_content(COMMENTS)? {
            let mut fields = words(line);
            while let Some(value) = fields.next() {
                if found == declared {
                    return Err(Error::malformed(format!("the matrix has only {declared} values")));
                }
                let imaginary = self.banner.parts == 2 && entry(fields.next())?.abs() > 0.0;
                if entries.is_edge(Some(value), row == column && rows == columns, at)? || imaginary
                {
                    self.add(row as Vertex, column as Vertex, Some(value), at)?;
                }
                (found, row) = (found + 1, row + 1);
                if row == rows {
                    column += 1;
                    row = top(column);
                }
            }
        }
        self.edges.notes.extend(entries.doubt());
        if found < declared { Err(Error::too_few("values", declared, found)) } else { Ok(()) }
    }
}

fn entry(word: Option<&str>) -> Result<f64> {
    word.and_then(number::entry).ok_or_else(|| Error::expected("the entry's value", word))
}
