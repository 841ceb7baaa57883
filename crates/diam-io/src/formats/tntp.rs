//! TNTP road networks: lines of `<KEY> value`, the names of the columns after `~`, then an arc a line.

use diam_graph::Vertex;

use crate::edges::{Direction, Edges, length_choice, length_rank, no_lengths};
use crate::error::Result;
use crate::ids::Ids;
use crate::table::{BLANKS, Row, find_column};
use crate::text::{Text, is_any, words};
use crate::{Error, Format, GraphFile, Labels, Note, NoteKind, ReadOptions, number};

const STANDARD_NAMES: &str =
    "init_node term_node capacity length free_flow_time b power speed toll link_type";

#[derive(Default)]
struct Metadata {
    nodes: Option<u64>,
    links: Option<u64>,
    first_through: Option<u64>,
}

impl Metadata {
    fn add(&mut self, line: &str) -> Result<()> {
        let (key, value) = line[1..]
            .split_once('>')
            .ok_or_else(|| Error::expected("`<KEY> value`", Some(line)))?;
        let field = match &*key.to_ascii_uppercase() {
            "NUMBER OF NODES" => &mut self.nodes,
            "NUMBER OF LINKS" => &mut self.links,
            "FIRST THRU NODE" => &mut self.first_through,
            "TOTAL OD FLOW" => {
                return Err(Error::unsupported("this TNTP file holds trips, not a network")
                    .with_mend("give the file that ends in _net.tntp"));
            }
            _ => return Ok(()),
        };
        // Files of flows write -1 for what they do not know.
        *field = words(value).next().and_then(number::digits);
        Ok(())
    }
}

/// The columns of the two ends, and of the length.
fn columns(
    names: &Row,
    options: &ReadOptions,
    edges: &mut Edges,
) -> Result<([usize; 2], Option<usize>)> {
    let standard = Row::of(STANDARD_NAMES, BLANKS);
    let find = |name: &str| {
        find_column(name, Some(names), names.len())
            .or_else(|error| find_column(name, Some(&standard), 0).map_err(|_| error))
    };
    let source = options.source_column.as_deref().map_or(Ok(0), find)?;
    let target = options.target_column.as_deref().map_or(Ok(1), find)?;
    // A unit may follow the name, as in `Length (ft)`.
    let rank =
        |column: usize| Some((length_rank(options, words(names.cell(column)).next()?)?, column));
    let length = match &options.weight {
        Some(name) => Some(find(name)?),
        None => (2..names.len()).filter_map(rank).min().map(|(_, column)| column),
    };
    match length {
        Some(column) => edges.notes.extend(length_choice(options, names.cell(column))),
        None if options.weighted => {
            return Err(no_lengths(
                options,
                &names.cells().skip(2).map(String::from).collect::<Vec<_>>(),
            ));
        }
        None => {}
    }
    Ok(([source, target], length))
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let (mut ids, mut edges) = (Ids::new(&options.control)?, Edges::new(options)?);
    let (mut metadata, mut names) = (Metadata::default(), Row::of(STANDARD_NAMES, BLANKS));
    let (mut layout, mut found, mut closed) = (None, 0, [true; 2]);
    while let Some((line, at)) = text.next_content(b"#")? {
        let cells = line.trim_start_matches('~').trim_end_matches(';').trim();
        if line.starts_with('<') {
            metadata.add(line)?;
        } else if line.starts_with('~') || (found == 0 && line.starts_with(char::is_alphabetic)) {
            let row = Row::of(cells, if cells.contains('\t') { b'\t' } else { BLANKS });
            let first = words(row.cell(0)).next().unwrap_or("").split('_').next().unwrap_or("");
            // Names with spaces can be told apart only between tabs.
            let clear = !is_any(row.cell(1), &["node"]);
            if is_any(first, &["init", "tail", "from", "source", "a"]) && row.len() > 1 && clear {
                names = row;
                names.line = at;
            }
        } else if !cells.is_empty() {
            let (ends, length) = match layout {
                Some(layout) => layout,
                None => *layout.insert(columns(&names, options, &mut edges)?),
            };
            let cell = |column| words(cells).nth(column);
            let mut end = |column| {
                let id = cell(column).and_then(number::whole).filter(|&id| id < 1 << 63);
                ids.numbered(id.ok_or_else(|| Error::expected("a node's number", cell(column)))?)
            };
            let ends = [end(ends[0])?, end(ends[1])?];
            edges.push(ends, Direction::Forward, length.and_then(cell), at)?;
            closed = [closed[1], line.ends_with(';')];
            found += 1;
        }
    }
    match metadata.links {
        Some(declared) if found < declared => return Err(Error::too_few("links", declared, found)),
        Some(declared) => edges.notes.extend(Note::mismatch("links", declared, found)),
        None if found == 0 => return Err(Error::malformed("the file holds no links")),
        None => {}
    }
    if found > 1 && closed == [true, false] && text.ends_mid_line() {
        return Err(Error::truncated("its last link breaks off"));
    }
    if let Some(first) = metadata.first_through.filter(|&first| first > 1) {
        let text = format!(
            "paths may pass through the zones, the nodes below {first}, which traffic does not"
        );
        edges.notes.push(Note::new(NoteKind::Irregular, text));
    }
    // The declared nodes are numbered from 1, unless the links show otherwise.
    let numbered = metadata
        .nodes
        .filter(|&count| !ids.contains("0") && ids.largest_number().is_none_or(|it| it <= count));
    let labels = ids.into_labels();
    let Some(count) = numbered else {
        edges.notes.extend(
            metadata.nodes.and_then(|count| Note::mismatch("nodes", count, labels.len() as u64)),
        );
        return edges.finish(Format::Tntp, labels);
    };
    let count = number::vertex_count(count)?;
    edges.renumber(
        &labels.iter().filter_map(|id| Some(id.number()? as Vertex - 1)).collect::<Vec<_>>(),
    );
    edges.finish_declared(Format::Tntp, Labels::consecutive(1, count))
}
