//! Pajek: `*Vertices N`, then sections of edges, arcs, lists or matrices.

use diam_graph::Vertex;

use super::further_graphs;
use super::matrix::Entries;
use crate::edges::{Direction, Edges};
use crate::error::{Result, quote};
use crate::note::Tally;
use crate::text::{Text, is_any, words};
use crate::weights::Slot;
use crate::{Error, ErrorKind, Format, GraphFile, Labels, Note, NoteKind, ReadOptions, number};

/// What a project file holds besides networks. Each has a `*Vertices` line of its own.
const OTHER_OBJECTS: &[&str] = &["partition", "vector", "permutation", "cluster", "hierarchy"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    None,
    Vertices,
    Pairs(Direction),
    Lists(Direction),
    /// With how many entries have been read, and the position of its first edge.
    Matrix {
        entries: u64,
        start: usize,
    },
    Description,
    /// A vector that is wanted as weights, with how many of its values have been read.
    Vector(Slot, usize),
    /// Another object or network, which lasts until the next `*Network`.
    Skipped,
}

struct Reader<'o> {
    section: Section,
    networks: u64,
    count: usize,
    /// In a two-mode network, how many vertices are of the first mode.
    first_mode: Option<usize>,
    vertex_lines: usize,
    has_edge_section: bool,
    edges: Edges<'o>,
    weighted: bool,
    titles: Tally,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let mut reader = Reader {
        section: Section::None,
        networks: 0,
        count: 0,
        first_mode: None,
        vertex_lines: 0,
        has_edge_section: false,
        edges: Edges::with_unnamed_lengths(options)?,
        weighted: options.weighted,
        titles: Tally::default(),
    };
    while let Some((line, at)) = text.next_content(b"%#")? {
        match line.strip_prefix('*') {
            Some(heading) => reader.start_section(heading)?,
            None if line.starts_with("/*") => {}
            None => reader.add_line(line, at)?,
        }
    }
    reader.end_section()?;
    let Reader { mut edges, count, vertex_lines, .. } = reader;
    if reader.networks == 0 {
        return Err(Error::malformed("the file has no `*Vertices` line"));
    } else if !reader.has_edge_section {
        if (1..count).contains(&vertex_lines) {
            return Err(Error::too_few("vertices", count as u64, vertex_lines as u64));
        }
        let text = "the file has no section of edges: it may be truncated";
        edges.notes.push(Note::new(NoteKind::Irregular, text));
    }
    if vertex_lines > 0 {
        edges.notes.extend(Note::mismatch("vertex lines", count as u64, vertex_lines as u64));
    }
    edges.notes.extend(reader.titles.note(NoteKind::Skipped, "line", "skipped above the network"));
    edges.notes.extend(further_graphs(reader.networks));
    edges.finish_declared(Format::Pajek, Labels::consecutive(1, count))
}

/// The two words after the label in a vertex's line.
fn place_in(line: &str) -> [Option<&str>; 2] {
    const NUMBER_AND_LABEL: usize = 2;
    let (rest, before) = match line.splitn(3, '"').nth(2) {
        Some(rest) => (rest, 0),
        None => (line, NUMBER_AND_LABEL),
    };
    let mut after = words(rest).skip(before);
    [after.next(), after.next()]
}

impl Reader<'_> {
    fn start_section(&mut self, heading: &str) -> Result<()> {
        let heading = heading.trim_start();
        let (name, rest) =
            heading.split_at(heading.bytes().take_while(u8::is_ascii_alphabetic).count());
        let is = |names: &[&str]| is_any(name, names);
        if matches!(self.section, Section::Vector(_, 0)) && is(&["vertices"]) {
            return Ok(());
        }
        self.end_section()?;
        self.section = match self.section {
            _ if is(&["network"]) => Section::None,
            _ if is(&["vector"]) && self.networks <= 1 => {
                let name = rest.trim().trim_matches('"').trim_end_matches(".vec");
                let slot = self.edges.vertex_weights.slot(name)?;
                slot.map_or(Section::Skipped, |slot| Section::Vector(slot, 0))
            }
            _ if is(OTHER_OBJECTS) => Section::Skipped,
            Section::Skipped | Section::Vector(..) => Section::Skipped,
            _ if is(&["description"]) => Section::Description,
            _ if is(&["vertices"]) => self.start_network(rest)?,
            _ if self.networks == 0 => return Err(Error::expected("`*Vertices`", Some(heading))),
            _ if is(&["edges"]) => Section::Pairs(Direction::Both),
            _ if is(&["arcs"]) => Section::Pairs(Direction::Forward),
            _ if is(&["edgeslist", "edgelist"]) => Section::Lists(Direction::Both),
            _ if is(&["arcslist", "arclist"]) => Section::Lists(Direction::Forward),
            _ if is(&["matrix"]) => Section::Matrix { entries: 0, start: self.edges.ends().len() },
            _ => {
                let cause = format!("the section {} is not read", quote(heading));
                return Err(Error::new(ErrorKind::Unsupported, cause));
            }
        };
        self.has_edge_section |=
            matches!(self.section, Section::Pairs(_) | Section::Lists(_) | Section::Matrix { .. });
        Ok(())
    }

    fn start_network(&mut self, counts: &str) -> Result<Section> {
        self.networks += 1;
        if self.networks > 1 {
            return Ok(Section::Skipped);
        }
        let mut counts = words(counts);
        self.count = number::vertex_count(number::count(counts.next(), "the number of vertices")?)?;
        self.first_mode = match counts.next().and_then(number::digits) {
            Some(first) if first > self.count as u64 => {
                return Err(Error::malformed("the first mode has more vertices than the network"));
            }
            first => {
                first.map(|first| first as usize).filter(|&first| 0 < first && first < self.count)
            }
        };
        Ok(Section::Vertices)
    }

    /// The rows and columns of a matrix section.
    fn shape(&self) -> (u64, u64) {
        let count = self.count as u64;
        self.first_mode.map_or((count, count), |rows| (rows as u64, count - rows as u64))
    }

    fn end_section(&mut self) -> Result<()> {
        if let Section::Vector(_, values) = self.section
            && values != self.count
        {
            let cause = format!("a vector has {values} values, for {} vertices", self.count);
            return Err(Error::malformed(cause).with_mend("list one for each, after the network"));
        }
        if let Section::Matrix { entries, start } = self.section {
            let (rows, columns) = self.shape();
            if entries < rows * columns {
                return Err(Error::too_few("matrix entries", rows * columns, entries));
            }
            if self.first_mode.is_none() && !self.edges.fold_mirrored(start) {
                self.edges.saw_arcs();
            }
        }
        Ok(())
    }

    fn add_line(&mut self, line: &str, at: u64) -> Result<()> {
        let count = self.count;
        let vertex = |word: Option<&str>| number::vertex(word, 1, count);
        // A line may start with the number of its relation, as in `2: 5 7`.
        let mut fields = words(line).skip_while(|word| word.ends_with(':'));
        match self.section {
            Section::Description | Section::Skipped => {}
            Section::Vector(slot, values) => {
                self.edges.vertex_weights.set(slot, values as Vertex, line, at)?;
                self.section = Section::Vector(slot, values + 1);
            }
            Section::None => self.titles.add(at),
            // Labels are never needed, so their quotes cannot mislead.
            Section::Vertices => {
                let vertex = vertex(line.split([' ', '\t', '"']).next())?;
                self.edges.places.set_both(vertex, place_in(line))?;
                self.vertex_lines += 1;
            }
            Section::Pairs(direction) => {
                let ends = [vertex(fields.next())?, vertex(fields.next())?];
                // Drawing options, such as `c Blue`, may stand in the place of a weight.
                let is_weight = |word: &&str| {
                    word.parse::<f64>().is_ok()
                        || !word.starts_with(|c: char| c.is_alphabetic() || c == '[')
                };
                self.edges.push(ends, direction, fields.next().filter(is_weight), at)?;
            }
            Section::Lists(direction) => {
                let from = vertex(fields.next())?;
                for word in fields.take_while(|word| !word.starts_with('[')) {
                    let to = vertex(Some(word.strip_prefix('-').unwrap_or(word)))?;
                    self.edges.push([from, to], direction, None, at)?;
                }
            }
            Section::Matrix { entries, start } => {
                let entries =
                    fields.try_fold(entries, |index, entry| self.add_entry(index, entry, at))?;
                self.section = Section::Matrix { entries, start };
            }
        }
        Ok(())
    }

    fn add_entry(&mut self, index: u64, entry: &str, line: u64) -> Result<u64> {
        let (rows, columns) = self.shape();
        if index == rows * columns {
            return Err(Error::malformed(format!(
                "the matrix has only {rows} by {columns} entries"
            )));
        }
        if Entries::default().is_edge(Some(entry), false, 0)? {
            let (row, column) = ((index / columns) as Vertex, (index % columns) as Vertex);
            let length =
                Some(entry).filter(|&entry| self.weighted || number::whole(entry) != Some(1));
            match self.first_mode {
                Some(rows) => self.edges.push(
                    [row, rows as Vertex + column],
                    Direction::Both,
                    length,
                    line,
                )?,
                None => self.edges.push([row, column], Direction::Unstated, length, line)?,
            }
        }
        Ok(index + 1)
    }
}
