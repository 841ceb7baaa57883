//! Adjacency lists: a vertex and its neighbours on each row.

use hashbrown::HashSet;

use crate::edges::{Direction, Edges};
use crate::error::Result;
use crate::ids::Ids;
use crate::table::{Row, Rows, Source};
use crate::{Error, ErrorKind, Format, GraphFile, ReadOptions, evidence, number};

/// The first comma, semicolon or tab that is not inside a tuple or quotes. Rows of one cell would
/// sway the usual detection, and `1: 2, 3` has two.
fn delimiter(text: &str) -> Option<char> {
    let mut lines = text.lines().filter(|line| !line.starts_with(['#', '%'])).take(200);
    lines.find_map(|line| {
        let mut depth = 0usize;
        line.split('"').step_by(2).flat_map(str::chars).find(|&c| {
            depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
            depth == 0 && matches!(c, ',' | ';' | '\t')
        })
    })
}

pub(super) fn read(mut source: Source, options: &ReadOptions) -> Result<GraphFile> {
    let delimiter = match &mut source {
        Source::Text(text) if options.delimiter.is_none() => delimiter(text.sample()?.text),
        _ => options.delimiter,
    };
    let options = &ReadOptions { delimiter: delimiter.or(Some(' ')), ..options.clone() };
    let preview = source.preview(options)?;
    let skipped = usize::from(options.header.unwrap_or(preview.has_names)).min(preview.rows.len());
    let body = &preview.rows[skipped..];
    let colons =
        body.iter().all(|row| row.cell(0).contains(':') || row.cell(1) == ":") && has_colons(body);
    if body.len() > 2
        && body.iter().all(|row| {
            row.len() > 1
                && row.cell(row.len() - 1) == "0"
                && row.cell(0).trim_end_matches(':') != "0"
        })
    {
        return Err(Error::new(
            ErrorKind::Ambiguous,
            "every list ends in 0, which may be a vertex or padding",
        )
        .at(body[0].line)
        .with_mend("remove the padding, or give vertex 0 a line of its own"));
    }
    let mut rows = Rows::new(source, &preview, skipped, &options.control)?;
    let (mut ids, mut edges) = (Ids::new(&options.control)?, Edges::with_unnamed_lengths(options)?);
    let mut row = Row::default();
    while rows.next(&mut row)? {
        let (vertex, first) = match row.cell(0).split_once(':') {
            Some((vertex, first)) if colons => (vertex.trim_end(), first.trim_start()),
            _ => (row.cell(0), ""),
        };
        if vertex.is_empty() {
            return Err(Error::expected("the vertex at the start of the row", None));
        }
        let vertex = ids.vertex(vertex)?;
        let neighbours = std::iter::once(first).chain(row.cells().skip(1));
        let neighbours =
            neighbours.map(|id| if colons { id.trim_matches(['[', ']', ':']) } else { id });
        for id in neighbours.filter(|id| !id.is_empty()) {
            edges.push([vertex, ids.vertex(id)?], Direction::Unstated, None, row.line)?;
        }
    }
    edges.fold_mirrored(0);
    edges.notes.extend(rows.note().into_iter().chain(evidence::ids::doubts(
        &ids,
        false,
        &options.control,
    )?));
    edges.finish(Format::AdjacencyList, ids.into_labels())
}

/// Whether rows read `1: 2 3` or `1 : 2 3`.
pub(crate) fn has_colons(rows: &[Row]) -> bool {
    let headed = |row: &Row| {
        let first = row.cell(0);
        first.strip_suffix(':').is_some_and(|id| !id.contains(':'))
            || first.contains(": ")
            || row.cell(1) == ":"
    };
    !rows.is_empty() && rows.iter().all(headed) && heads_differ(rows)
}

fn heads_differ(rows: &[Row]) -> bool {
    let mut seen = HashSet::new();
    rows.iter().all(|row| seen.insert(row.cell(0)))
}

/// Whether rows of three or more cells could be a vertex and its neighbours: no vertex starts two
/// rows, and the further cells are ids like the others.
pub(crate) fn may_be_list(rows: &[Row], complete: bool) -> bool {
    let heads: HashSet<_> = rows.iter().map(|row| row.cell(0)).collect();
    // Where there is no vertex 0, zeros may pad or end the lists.
    let is_id = |id: &&str| !id.is_empty() && (*id != "0" || heads.contains("0"));
    let lists: Vec<Vec<_>> = rows.iter().map(|row| row.cells().filter(is_id).collect()).collect();
    let repeats = |list: &Vec<&str>| list.iter().collect::<HashSet<_>>().len() < list.len();
    let further = || lists.iter().flat_map(|list| list.iter().skip(2));
    if rows.len() < 2
        || heads.len() < rows.len()
        || further().next().is_none()
        || lists.iter().any(repeats)
    {
        return false;
    }
    let arcs: HashSet<_> =
        lists.iter().flat_map(|list| list.iter().skip(1).map(|&id| (list[0], id))).collect();
    let testable: Vec<_> = arcs.iter().filter(|(_, id)| complete || heads.contains(id)).collect();
    let mutual = testable.len() > 3 && testable.iter().all(|&&(u, v)| arcs.contains(&(v, u)));
    let numeric = lists.iter().flatten().all(|id| number::digits(id).is_some());
    if rows.iter().all(|row| row.len() == rows[0].len()) {
        // Any columns of attributes look like this, unless all their values are vertices too.
        let closed = complete && rows.len() > 7 && further().all(|id| heads.contains(id));
        return mutual || (closed && rows[0].len() > 3);
    }
    let ends: HashSet<_> = rows.iter().flat_map(|row| row.cells().take(2)).collect();
    further().all(|id| ends.contains(id))
        || (numeric && rows.iter().any(|row| row.len() == 1 || row.len() > 3))
}
