//! Tells edge lists, adjacency lists, matrices and points apart.

use super::foreign::unsupported;
use super::has_extension;
use crate::error::Result;
use crate::evidence::ends;
use crate::evidence::square::Likeness;
use crate::formats::edge_list::Layout;
use crate::formats::{adjacency, matrix};
use crate::table::{Axis, Preview, Row};
use crate::text::is_any;
use crate::{DoubtKind, Error, ErrorKind, Format, Note, NoteKind, ReadOptions, number, wkt};

pub(super) fn assumed(format: Format, name: &str) -> (Format, Option<Note>) {
    let note = Note::new(NoteKind::FormatAssumed, format!("read as {name}"));
    (format, Some(note.with_mend("pass --format edgelist if the rows are edges")))
}

/// The format of a table, and a note or a doubt if another would have done.
pub(crate) fn table_format(
    preview: &Preview,
    name: &str,
    options: &ReadOptions,
) -> Result<(Format, Option<Note>)> {
    let ambiguous = |cause: &str, mend: &str, row: &Row| {
        Err(Error::new(ErrorKind::Ambiguous, cause).at(row.line).with_mend(mend))
    };
    // NetworkX starts an adjacency list with a line of the time.
    let timed = preview.comments.get(1).is_some_and(|line| line.starts_with("GMT "));
    if timed && preview.rows.iter().any(|row| row.cell(1).starts_with('{')) {
        return Err(unsupported(
            "a multiline adjacency list, which is not read",
            "export it as an edge list",
        ));
    }
    if timed || adjacency::has_colons(&preview.rows) {
        return Ok((Format::AdjacencyList, None));
    }
    let layout = Layout::new(preview, options)?;
    let body = &preview.rows[layout.start..];
    if layout.ends_named || preview.rows.is_empty() {
        return Ok((Format::EdgeList, None));
    }
    let matrix = matrix::likeness(preview, options);
    if matrix == Likeness::Yes {
        return Ok(assumed(Format::AdjacencyMatrix, "an adjacency matrix"));
    }
    if looks_like_points(preview, &layout) && !is_grid_graph(body, name) {
        return Ok((Format::PointTable, None));
    }
    if matrix == Likeness::Perhaps {
        let mend = "pass --format matrix for a square adjacency matrix, or --format edgelist";
        return ambiguous(
            "this looks more like a matrix than a list of edges",
            mend,
            &preview.rows[0],
        );
    }
    if has_extension(name, &["adjlist", "adj"]) && body.iter().any(|row| row.len() != body[0].len())
    {
        return Ok(assumed(Format::AdjacencyList, "an adjacency list"));
    }
    let wide = body.iter().find(|row| row.len() != body[0].len()).or(body.first());
    let may_be_list = !options.weighted && adjacency::may_be_list(body, preview.complete);
    if let Some(row) = wide.filter(|_| may_be_list) {
        return ambiguous(
            "these rows may be edges with attributes, or vertices with their neighbours",
            "pass --format edgelist, adjlist or metis; if ids contain spaces, put quotes round them",
            row,
        );
    }
    let doubt = (matrix == Likeness::Slight).then(|| {
        Note::new(
            NoteKind::FormatAssumed,
            "the rows are read as edges, but they make a square of numbers",
        )
        .doubting(DoubtKind::Format, "pass --format matrix or --format edgelist")
    });
    Ok((Format::EdgeList, doubt))
}

/// Graph Golf names each vertex by its place, as in `0,1 1,1`, which looks like decimal commas.
fn is_grid_graph(body: &[Row], name: &str) -> bool {
    let is_place =
        |cell: &str| cell.contains(',') && cell.split(',').all(|it| number::plain(it).is_some());
    body.iter().all(|row| row.len() == 2 && row.cells().all(is_place))
        && (has_extension(name, &["edges"]) || ends::ids_recur(body, [0, 1]))
}

/// Whether the columns are named like coordinates, or the would-be ids have fractions.
fn looks_like_points(preview: &Preview, layout: &Layout) -> bool {
    let body = &preview.rows[layout.start..];
    let commented = preview.commented_header(layout.width);
    let names = layout.header.as_ref().or(commented.as_ref());
    let has_axis = |names: &Row, index| {
        names.cells().take(1000).filter_map(Axis::named).filter(|axis| axis.index == index).count()
            == 1
    };
    let fractional = |column: usize| {
        let values = body.iter().filter_map(|row| number::value(row.cell(column)));
        2 * values.clone().count() > body.len()
            && 4 * values.filter(|value| value.fract() != 0.0 && value.is_finite()).count()
                > body.len()
    };
    let numeric =
        body.iter().any(|row| row.cells().filter(|cell| number::is_number(cell)).count() > 1);
    let is_wkt = |column: usize| body.last().is_some_and(|row| wkt::starts_point(row.cell(column)));
    ((0..layout.width).any(is_wkt)
        && !layout.ends.into_iter().all(is_wkt)
        && !ends::share_an_id(body, layout.ends))
        || (numeric && names.is_some_and(|names| has_axis(names, 0) && has_axis(names, 1)))
        || (layout.ends.into_iter().any(fractional)
            && !names.is_some_and(|names| {
                names.cells().any(|name| is_any(name, &["source", "target", "weight"]))
            }))
}
