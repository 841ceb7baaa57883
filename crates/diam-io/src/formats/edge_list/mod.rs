//! Edge lists: SNAP, CSV, Gephi's edge tables, NetworkX's lists with dictionaries.

mod dictionary;
mod layout;
mod runs;
mod top;

use diam_graph::Vertex;

use crate::edges::{Direction, DirectionWords, Edges};
use crate::error::{Result, quote};
use crate::ids::Ids;
use crate::note::Tally;
use crate::table::{BLANKS, Preview, Row, Rows, Source, data_note, names, starts_with_sheet_error};
use crate::text::plain::Shape;
use crate::text::{Text, is_any, take_plain, trim};
use crate::{
    DoubtKind, Error, ErrorKind, Format, GraphFile, Note, NoteKind, ReadOptions, evidence, number,
};
pub(crate) use layout::Layout;
use runs::{NumberRows, WordRows};

struct Reader<'o> {
    options: &'o ReadOptions,
    layout: Layout,
    delimiter: u8,
    /// For each end, whether its ids are whole numbers written as floats, as NumPy writes them.
    float_ids: [bool; 2],
    /// For each end, whether its ids stand in quotes, so that a bare `NA` is R's missing value.
    quoted_ids: [bool; 2],
    /// Whether the ids are numbers, so that `2 # a remark` at the end of a row is not one id.
    remarks: bool,
    /// Whether a row that equals the header is an edge, and not the start of a joined file.
    names_may_be_ids: bool,
    /// What the comments say of all edges.
    direction: Direction,
    ids: Ids,
    edges: Edges<'o>,
    rows: u64,
    uneven: Tally,
    last_is_short: bool,
    repeated_headers: Tally,
}

pub(super) fn read(mut source: Source, options: &ReadOptions) -> Result<GraphFile> {
    let preview = source.preview(options)?;
    let mut layout = Layout::new(&preview, options)?;
    layout.check_ends(options)?;
    layout.check_cells(&preview, options)?;
    layout.find_attributes(&preview, options)?;
    let body = &preview.rows[layout.start..];
    let float_ids = layout.ends.map(|column| {
        let is_float = |id: &str| id.contains('.') && number::whole(id).is_some();
        !body.is_empty() && body.iter().all(|row| row.get(column).is_none_or(is_float))
    });
    let quoted_ids = layout.ends.map(|column| {
        let mut given =
            body.iter().filter(|row| row.was_quoted(column) || row.cell(column) != "NA");
        given.clone().next().is_some() && given.all(|row| row.was_quoted(column))
    });
    let remarks = body.iter().all(|row| {
        layout.ends.iter().all(|&column| {
            row.get(column).is_none_or(|id| number::is_number(id_in(row, column, id)))
        })
    });
    let names_may_be_ids = layout.header.as_ref().is_some_and(|header| {
        let names = layout.ends.map(|column| header.cell(column));
        (remarks && names.into_iter().all(number::is_number))
            || top::recurs(header, &names, body, layout.ends)
    });
    let mut edges = Edges::new(options)?;
    // Without arcs, a column of flags only earns a note, and need not slow the reading.
    if let Some((column, words)) =
        layout.direction.take_if(|it| !options.directed && it.1 != DirectionWords::Spelled)
        && body.iter().any(|row| words.read(row.cell(column)) == Some(Direction::Forward))
    {
        edges.saw_arcs();
    }
    edges.notes.append(&mut layout.notes);
    let delimiter = preview.dialect.delimiter;
    if delimiter == b';' {
        edges.marks.expect_commas();
    }
    let mut rows = Rows::new(source, &preview, layout.start, &options.control)?;
    rows.want_only(
        layout.ends.into_iter().chain(layout.length).chain(layout.direction.map(|it| it.0)),
    );
    let mut reader = Reader {
        options,
        layout,
        delimiter,
        float_ids,
        quoted_ids,
        remarks,
        names_may_be_ids,
        direction: declared_direction(&preview.comments),
        ids: Ids::new(&options.control)?,
        edges,
        rows: 0,
        uneven: Tally::default(),
        last_is_short: false,
        repeated_headers: Tally::default(),
    };
    reader.read_rows(&mut rows)?;
    reader.edges.notes.extend(rows.note());
    reader.edges.notes.extend(rows.doubt_about_comments(reader.layout.ends, &reader.ids));
    reader.finish(&preview, rows.ends_mid_line())
}

impl Reader<'_> {
    fn read_rows(&mut self, rows: &mut Rows) -> Result<()> {
        let bare = self.layout.direction.is_none()
            && !self.layout.joined
            && self.edges.takes_bare(self.direction);
        let shape = Shape::new(self.delimiter, self.layout.width);
        let (shape, mut row) = (shape.filter(|_| self.layout.ends == [0, 1]), Row::default());
        // The first row goes the long way, which notes its weight and direction.
        while rows.next(&mut row)? {
            self.add_row(&row).map_err(|error| error.at(row.line))?;
            match &mut rows.source {
                _ if !bare || self.rows == 0 => {}
                Source::Text(text) => {
                    shape.into_iter().try_for_each(|shape| self.add_plain_rows(text, shape))?;
                }
                Source::Columns(_) | Source::Deferred(_) => {
                    let (ids, edges) = (&mut self.ids, &mut self.edges);
                    let add =
                        |[u, v]: [u64; 2]| edges.push_bare([ids.numbered(u)?, ids.numbered(v)?]);
                    self.rows += rows.take_numbered(self.layout.ends, add)?;
                }
            }
        }
        Ok(())
    }

    /// Adds rows until one is not plain.
    fn add_plain_rows(&mut self, text: &mut Text, shape: Shape) -> Result<()> {
        let Self { ids, edges, .. } = self;
        let mut keep = |vertices: &[Vertex]| edges.extend_bare(vertices.as_chunks().0);
        let mut count =
            take_plain(text, &mut NumberRows { ids, shape }, &mut |ends| keep(&ends.vertices))?;
        if ids.has_texts() && self.float_ids == [false; 2] && self.quoted_ids == [false; 2] {
            let first_name = self.layout.header.as_ref().map(|header| header.cell(0));
            let mut words = WordRows { ids, shape, first_name };
            count += take_plain(text, &mut words, &mut |ends| keep(&ends.vertices))?;
        }
        self.rows += count;
        self.last_is_short &= count == 0;
        Ok(())
    }

    fn add_row(&mut self, row: &Row) -> Result<()> {
        let header = self.layout.header.as_ref().filter(|_| !self.names_may_be_ids);
        if header.is_some_and(|header| header.same_cells(row)) && self.rows > 0 {
            self.repeated_headers.add(row.line);
            return Ok(());
        }
        // Tabs may give way to spaces further down than detection looks.
        if row.len() == 1 && self.layout.width > 1 && self.delimiter == b'\t' {
            let mut respaced = Row::of(row.cell(0), BLANKS);
            if respaced.len() == self.layout.width && respaced.cells().all(number::is_number) {
                respaced.line = row.line;
                return self.add_row(&respaced);
            }
        }
        let ends = [self.end(row, 0)?, self.end(row, 1)?];
        self.last_is_short = row.written < self.layout.width;
        if row.len() != self.layout.width {
            self.check_width(row)?;
        }
        let direction =
            match self.layout.direction.and_then(|(column, words)| Some((words, row.get(column)?)))
            {
                Some((words, word)) => words.expect(word)?,
                None => self.direction,
            };
        let length = match self.layout.length.and_then(|column| row.get(column)) {
            Some(cell) if cell.starts_with('{') => dictionary::length_in(cell, &mut self.edges)?,
            cell => cell.map(without_comment),
        };
        self.rows += 1;
        self.edges.push(ends, direction, length, row.line)
    }

    #[inline]
    fn end(&mut self, row: &Row, end: usize) -> Result<Vertex> {
        let column = self.layout.ends[end];
        let id = match row.get(column) {
            Some("NA") if self.quoted_ids[end] && !row.was_quoted(column) => {
                return Err(self.missing_end(row, column));
            }
            Some(cell) if self.layout.joined => {
                let ends = layout::split_joined(cell);
                ends.ok_or_else(|| Error::expected("an edge such as `a (pp) b`", Some(cell)))?[end]
            }
            Some(id) if self.remarks => id_in(row, column, id),
            Some(id) => id,
            None => return Err(self.missing_end(row, column)),
        };
        let known = self.ids.len();
        let whole =
            if self.float_ids[end] { number::whole(id).filter(|&id| id < 1 << 63) } else { None };
        let vertex = match whole {
            Some(number) => self.ids.numbered(number)?,
            None => self.ids.vertex(id)?,
        };

        if self.ids.len() > known {
            self.check_new_id(id)?;
        }
        Ok(vertex)
    }

    #[cold]
    fn missing_end(&self, row: &Row, column: usize) -> Error {
        if column >= row.written {
            let cause = format!(
                "an edge needs two ends, but {} has no column {}",
                row.quoted(),
                column + 1
            );
            return Error::malformed(cause).with_mend(
                "complete or remove the line; if the file is no edge list, pass --format or --delimiter",
            );
        }
        let name = self.layout.names.as_ref().and_then(|names| names.get(column));
        let name = name.map_or_else(|| format!("column {}", column + 1), quote);
        let spelling =
            if row.get(column).is_some() { ": `NA` without quotes is no id" } else { "" };
        Error::malformed(format!(
            "an edge needs two ends, but the id in {name} is missing{spelling}"
        ))
        .with_mend("complete or remove the row")
    }

    fn check_new_id(&self, id: &str) -> Result<()> {
        if starts_with_sheet_error(id) {
            let cause = format!("{} is a spreadsheet's error, not a vertex", quote(id));
            return Err(Error::malformed(cause).with_mend("correct or remove the row"));
        }
        // Two stray quotes would swallow the rows between them.
        if id.lines().skip(1).any(|line| line.contains(char::from(self.delimiter))) {
            let cause = format!("the quoted id {} runs over what look like other rows", quote(id));
            return Err(Error::malformed(cause).with_mend("close the quote, or remove it"));
        }
        Ok(())
    }

    /// A row of another width is harmless if it only adds or lacks an attribute. It is not if its
    /// ids contain the delimiter, or if it lists several neighbours.
    fn check_width(&mut self, row: &Row) -> Result<()> {
        let (width, columns) = (self.layout.width, self.layout.columns);
        if self.delimiter != BLANKS && row.len() <= columns {
            if row.written < width {
                self.uneven.add(row.line);
            }
            return Ok(());
        }
        let after_ends = self.layout.ends[0].max(self.layout.ends[1]) + 1;
        let numeric_ends = self.layout.ends.iter().all(|&column| row.is_number(column));
        let extra = row.cell(after_ends);
        let shifted = !numeric_ends
            && !row.is_number(after_ends)
            && !extra.starts_with('{')
            && (!extra.is_empty() || self.layout.length.is_none());
        let neighbours = row.len() > columns.max(after_ends + 1)
            && row.cells().all(|cell| number::digits(cell).is_some());
        let split_number = self.options.weighted
            && self.delimiter == b','
            && row.len() > columns
            && width > after_ends;
        if (shifted || neighbours || split_number)
            && (self.options.format.is_none() || split_number)
        {
            let cause = format!(
                "this row, {}, has {} cells, but the first has {width}",
                row.quoted(),
                row.len()
            );
            return Err(Error::new(ErrorKind::Ambiguous, cause).with_mend(
                "put quotes round cells that contain the delimiter; or pass --format adjlist if \
                 rows list neighbours, or --format edgelist to take two ids from each",
            ));
        }
        self.uneven.add(row.line);
        Ok(())
    }

    fn finish(mut self, preview: &Preview, ends_mid_line: bool) -> Result<GraphFile> {
        if self.rows == 0 && self.options.format.is_none() {
            return Err(Error::malformed("the file holds no edges")
                .with_mend("if it is meant to be the empty graph, pass --format edgelist"));
        }
        let (vertices, edges) = match self.layout.counts {
            Some((vertices, edges)) => (Some(vertices), edges),
            None => (declared(&preview.comments, "nodes:"), declared(&preview.comments, "edges:")),
        };
        // A comment binds less than a header does: people cut such files short on purpose.
        if let Some(declared) = edges.filter(|&declared| self.rows < declared) {
            if ends_mid_line || self.layout.counts.is_some() {
                return Err(Error::too_few("edges", declared, self.rows));
            }
            let text = format!(
                "the header declares {declared} edges, but the file has {}: it may be truncated",
                self.rows
            );
            let note = Note::new(NoteKind::CountMismatch, text);
            self.edges
                .notes
                .push(note.doubting(DoubtKind::Extent, "fetch it again, or correct the comment"));
        } else {
            self.edges
                .notes
                .extend(edges.and_then(|count| Note::mismatch("edges", count, self.rows)));
        }
        if ends_mid_line && self.last_is_short && self.uneven.count() == 1 && self.rows > 8 {
            return Err(Error::truncated("its last row breaks off"));
        }
        let found = self.ids.len() as u64;
        let width = format!("without the {} cells of the first edge", self.layout.width);
        let notes = [
            vertices.and_then(|count| Note::mismatch("vertices", count, found)),
            self.doubt_about_first_row(preview),
            self.uneven.note(NoteKind::Irregular, "row", &width),
            self.repeated_headers.note(
                NoteKind::Skipped,
                "row",
                "skipped for repeating the header",
            ),
        ];
        self.edges.notes.extend(notes.into_iter().flatten());
        let quoted = self.quoted_ids == [true; 2];
        self.edges.notes.extend(evidence::ids::doubts(&self.ids, quoted, &self.options.control)?);
        let file = self.edges.finish(Format::EdgeList, self.ids.into_labels())?;
        Ok(GraphFile { end_columns: Some(self.layout.ends), ..file })
    }

    /// A doubt if the first row, which was taken for an edge, could be names or counts.
    fn doubt_about_first_row(&self, preview: &Preview) -> Option<Note> {
        let layout = &self.layout;
        let first = preview.rows.get(layout.start)?;
        if self.options.header.is_some()
            || layout.names.is_some()
            || self.edges.notes.iter().any(|note| note.doubt == Some(DoubtKind::Header))
            || layout.counts.is_some()
            || self.rows < 2
        {
            return None;
        }
        let doubtful = if first.cells().any(number::is_number) {
            let counts: Vec<_> = first.cells().map(number::digits).collect::<Option<_>>()?;
            let (&edges, vertices) = counts.split_last()?;
            edges == self.rows - 1
                && vertices.iter().all(|&count| {
                    Some(count.max(edges)) >= self.ids.largest_number()
                        && count.saturating_add(2) >= self.ids.len() as u64
                })
        } else {
            let (&[u, v], others) = self.edges.ends().split_first()?;
            let others = others.as_flattened();
            // Ids such as `n7` are of one series with those below them.
            let stem =
                |row: &Row| names::numbered(row.cell(layout.ends[0])).map(|it| it.0.to_owned());
            let in_series = stem(first).is_some()
                && preview.rows.get(layout.start + 1).and_then(stem) == stem(first);
            !(in_series || others.contains(&u) || others.contains(&v))
        };
        doubtful.then(|| data_note(first, "an edge"))
    }
}

/// The id in a cell of `row`. Only the last cell, if it is not in quotes, can end in a remark.
#[inline]
fn id_in<'c>(row: &Row, column: usize, cell: &'c str) -> &'c str {
    if column + 1 == row.len() && !row.was_quoted(column) { without_comment(cell) } else { cell }
}

/// In `1,2 # a remark`, the remark is no part of the number. In `Apt #5`, it is part of the id.
#[inline]
fn without_comment(cell: &str) -> &str {
    if !cell.as_bytes()[0].is_ascii_digit() {
        return cell;
    }
    let before = cell.bytes().position(|byte| byte == b'#').map(|at| &cell[..at]);
    before
        .filter(|it| it.ends_with([' ', '\t']))
        .map(trim)
        .filter(|it| number::is_number(it))
        .unwrap_or(cell)
}

/// SNAP's `# Directed graph` or `# Undirected graph`.
fn declared_direction(comments: &[String]) -> Direction {
    let declared = comments.iter().find_map(|comment| {
        let mut words = comment.split([' ', ':']);
        DirectionWords::Spelled
            .read(words.next()?)
            .filter(|_| words.next().is_some_and(|word| is_any(word, &["graph"])))
    });
    declared.unwrap_or(Direction::Unstated)
}

/// A count in SNAP's `# Nodes: 7115 Edges: 103689`.
fn declared(comments: &[String], key: &str) -> Option<u64> {
    comments.iter().find_map(|comment| {
        let mut words = comment.split_ascii_whitespace().skip_while(|word| !is_any(word, &[key]));
        number::digits(words.nth(1)?)
    })
}
