//! METIS: a line `N M [FMT [NCON]]`, then the neighbours of each vertex on a line of its own.

use diam_graph::Vertex;

use crate::edges::{Direction, Edges};
use crate::error::Result;
use crate::text::{Sample, Text, trim, words};
use crate::{Error, Format, GraphFile, Labels, Note, NoteKind, ReadOptions, number};

const COMMENTS: [char; 2] = ['%', '#'];

struct Header {
    vertices: u64,
    edges: u64,
    /// The numbers on a line before its first neighbour: the vertex's size and weights.
    leading: usize,
    has_size: bool,
    weighted: bool,
}

impl Header {
    fn parse(line: &str) -> Result<Self> {
        let mut fields = words(line);
        let vertices = number::count(fields.next(), "the number of vertices")?;
        let edges = number::count(fields.next(), "the number of edges")?;
        let code = fields.next();
        let flags = match code.map(number::digits) {
            None => 0,
            Some(Some(flags @ (0 | 1 | 10 | 11 | 100 | 101 | 110 | 111))) => flags as usize,
            _ => return Err(Error::expected("a format code of up to three 0s and 1s", code)),
        };
        let weights = number::count(fields.next().or(Some("1")), "the number of vertex weights")?;
        if fields.next().is_some() {
            return Err(Error::expected("a header of two to four numbers", Some(line)));
        }
        let weights = weights.clamp(1, u32::MAX.into()) as usize * (flags / 10 % 10);
        let (leading, has_size) = (flags / 100 + weights, flags >= 100);
        Ok(Self { vertices, edges, leading, has_size, weighted: flags % 10 == 1 })
    }

    /// What `--vertex-weight` calls one of the leading numbers.
    fn name(&self, at: usize) -> String {
        match at.checked_sub(self.has_size.into()) {
            None => "size".to_owned(),
            Some(_) if self.leading == 1 + usize::from(self.has_size) => "weight".to_owned(),
            Some(place) => format!("weight{}", place + 1),
        }
    }
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let (line, _) =
        text.next_content(b"%#")?.ok_or_else(|| Error::truncated("it has no header"))?;
    let header = Header::parse(line)?;
    let count = number::vertex_count(header.vertices)?;
    let mut edges = Edges::with_unnamed_lengths(options)?;
    let (mut rows, mut entries, mut loops) = (0, 0u64, 0);
    while let Some((line, at)) = text.next_line()? {
        let line = trim(line);
        if line.starts_with(COMMENTS) || (rows == count && line.is_empty()) {
            continue;
        }
        if rows == count {
            return Err(Error::malformed(format!("the header declares only {count} vertex lines"))
                .with_mend(
                    "in METIS a blank line is a vertex; for another format, pass --format",
                ));
        }
        let mut fields = words(line);
        for place in 0..header.leading {
            let weight = fields.next();
            weight
                .and_then(number::value)
                .ok_or_else(|| Error::expected("a vertex weight", weight))?;
            if let Some(weight) = weight.filter(|_| edges.vertex_weights.are_wanted()) {
                edges.vertex_weights.offer(&header.name(place), rows as Vertex, weight, at)?;
            }
        }
        while let Some(word) = fields.next() {
            let ends = [rows as Vertex, number::vertex(Some(word), 1, count)?];
            let length = if header.weighted { fields.next() } else { None };
            if header.weighted && length.is_none() {
                return Err(Error::expected("the weight of the last neighbour", None));
            }
            edges.push(ends, Direction::Unstated, length, at)?;
            entries += 1;
            loops += u64::from(ends[0] == ends[1]);
        }
        rows += 1;
    }
    let mirrored = edges.fold_mirrored(0);
    let found = if mirrored { (entries - loops) / 2 + loops } else { entries };
    let agrees = found == header.edges || entries == header.edges.saturating_mul(2);
    // Editors strip blank lines from the end of a file, and with them its last isolated vertices.
    if rows < count && !(mirrored && agrees && header.leading == 0) {
        return Err(Error::too_few("vertex lines", count as u64, rows as u64));
    }
    edges.notes.extend(Note::mismatch("vertex lines", count as u64, rows as u64));
    if !mirrored {
        if text.ends_mid_line() && found != header.edges {
            return Err(Error::truncated("its last line lacks neighbours that list that vertex"));
        }
        let text = "some edges are not listed alike at both ends; every listing counts as an edge";
        edges.notes.push(Note::new(NoteKind::Irregular, text));
        edges.add_arcs_back(|_| true)?;
    }
    if !agrees {
        let found = if mirrored { found } else { entries.div_ceil(2) };
        edges.notes.extend(Note::mismatch("edges", header.edges, found));
    }
    edges.finish_declared(Format::Metis, Labels::consecutive(1, count))
}

/// How much a file of bare numbers looks like METIS.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Likeness {
    No,
    /// It is METIS, whole or damaged, or else nothing that we read.
    Yes,
    /// It is METIS, and would also do as an edge list.
    AlsoEdgeList,
}

/// Weighs the evidence. The strongest is that vertices list each other: in an edge list, what
/// stands on line `u` has nothing to do with the number `u`.
pub(crate) fn likeness(sample: Sample, named_metis: bool) -> Likeness {
    let cut_line = sample.cut_line.rsplit_once(' ').map(|(whole_words, _)| whole_words);
    let lines = sample.text.lines().chain(cut_line).map(trim);
    let mut lines = lines.filter(|line| !line.starts_with(COMMENTS)).skip_while(|it| it.is_empty());
    let Some(first) = lines.next() else { return Likeness::No };
    let Ok(header) = Header::parse(first) else { return Likeness::No };

    let (mut listed, mut widths) = (Vec::new(), Vec::new());
    let (mut rows, mut strays) = (0, 0);
    for line in lines {
        rows += 1;
        let width = words(line).count();
        widths.extend((width > 0).then_some(width));
        strays += usize::from(rows > header.vertices && width > 0);
        let step = 1 + usize::from(header.weighted);
        for word in words(line).skip(header.leading).step_by(step) {
            match number::digits(word).filter(|id| (1..=header.vertices).contains(id)) {
                Some(id) => listed.push((rows, id)),
                None => strays += 1,
            }
        }
    }
    listed.sort_unstable();
    let whole_rows = rows - u64::from(cut_line.is_some());
    let testable = listed.iter().filter(|&&(u, v)| u != v && v <= whole_rows);
    let mutual = testable.clone().filter(|&&(u, v)| listed.binary_search(&(v, u)).is_ok()).count();
    let one_sided = testable.count() - mutual;

    let header_width = words(first).count();
    let uniform = widths.iter().all(|&width| width == widths[0]);
    let like_edges = widths.iter().all(|&width| width >= 2 && width <= if uniform { 8 } else { 3 });
    let same_width = uniform && widths.first().is_none_or(|&width| width == header_width);
    let flawless = strays == 0 && one_sided == 0;
    let entries = u128::from(header.edges) * 2;
    let exact = sample.complete && mutual as u128 == entries && mutual == listed.len();
    let regular =
        entries * widths.len() as u128 == listed.len() as u128 * u128::from(header.vertices);

    let metis = if flawless && exact {
        // A lone `3 0` is more likely an edge than three vertices whose lines were stripped.
        mutual > 0 || rows >= header.vertices.max(2) || named_metis
    } else if same_width {
        let cut_short = flawless && regular && !widths.is_empty();
        (mutual >= 16 && mutual > 8 * one_sided)
            || (cut_short && (mutual >= 4 || named_metis || !sample.complete))
    } else if like_edges {
        let counted_edges = uniform && sample.complete && widths.len() as u64 == header.edges;
        let plausible = flawless && (regular || named_metis);
        !counted_edges && (plausible || (mutual >= 4 && mutual > 2 * (one_sided + strays)))
    } else {
        named_metis
            || mutual >= (one_sided + strays).max(1)
            || (flawless && header.vertices > 2 * rows && rows > 8)
            || (flawless && !sample.complete)
    };
    match metis {
        false => Likeness::No,
        true if same_width && !named_metis => Likeness::AlsoEdgeList,
        true => Likeness::Yes,
    }
}
