//! Cytoscape's simple interaction format: a vertex, a relation and its targets, or a vertex alone.

use crate::edges::{Direction, Edges};
use crate::error::Result;
use crate::evidence::{self, ends};
use crate::ids::Ids;
use crate::table::{self, Preview, Row, Rows, Source, names};
use crate::text::{Sample, Text};
use crate::{Error, Format, GraphFile, ReadOptions, number};

const RELATION: usize = 1;

/// Tabs separate the cells if the file has any, and then ids may contain spaces.
fn preview(sample: Sample, options: &ReadOptions) -> Result<Preview> {
    let delimiter =
        options.delimiter.unwrap_or(if sample.text.contains('\t') { '\t' } else { ' ' });
    Preview::new(sample, &options.clone().with_delimiter(delimiter))
}

/// SIF has no header, but files that went through a data frame do.
fn has_header(rows: &[Row], options: &ReadOptions) -> bool {
    let [first, body @ ..] = rows else { return false };
    let recurs = || body.iter().any(|row| (0..3).any(|at| row.cell(at) == first.cell(at)));
    let named = names::find(first).is_some()
        || names::are_paired([first.cell(0), first.cell(2)])
        || names::made_up_stem(first).is_some();
    options.header.unwrap_or_else(|| named && !body.is_empty() && !recurs())
}

/// Whether rows have a relation in their second cell and nothing but targets after it. A file's
/// name vouches for relations that are not known ones.
pub(crate) fn is_likely(sample: Sample, named_sif: bool, options: &ReadOptions) -> Result<bool> {
    let second_cells = sample.text.lines().filter_map(|line| {
        line.split(if line.contains('\t') { '\t' } else { ' ' })
            .filter(|it| !it.is_empty())
            .nth(RELATION)
    });
    if !(named_sif || second_cells.take(50).any(names::is_relation)) {
        return Ok(false);
    }
    let preview = preview(sample, options)?;
    let header = has_header(&preview.rows, options);
    let body = &preview.rows[usize::from(header)..];
    let linked = || body.iter().filter(|row| row.len() > 1);
    let is_score = |cell: &str| number::is_number(cell) && number::digits(cell).is_none();
    let is_sign = |row: &Row| ["1", "-1"].contains(&row.cell(RELATION));
    let apart = ![0, 2].into_iter().any(|end| ends::share_an_id(body, [end, RELATION]));
    // Rows that are all equally long, and longer than three, more likely end in attributes.
    let even = body.len() > 1 && body.iter().all(|row| row.len() == body[0].len());
    let has_attributes =
        (header && preview.rows[0].len() > 3) || (even && body[0].len() > 3 && !named_sif);
    Ok(linked().next().is_some()
        && !has_attributes
        && linked().all(|row| row.len() > 2 && !row.cells().skip(2).any(is_score))
        && match named_sif {
            true => apart || linked().all(is_sign),
            false => apart && linked().all(|row| names::is_relation(row.cell(RELATION))),
        })
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let preview = preview(text.sample()?, options)?;
    let (mut ids, mut edges) = (Ids::new(&options.control)?, Edges::with_unnamed_lengths(options)?);
    let header = preview.rows.first().filter(|_| has_header(&preview.rows, options));
    edges.notes.extend(header.filter(|_| options.header.is_none()).map(table::header_note));
    let mut rows =
        Rows::new(Source::Text(text), &preview, usize::from(header.is_some()), &options.control)?;
    let mut row = Row::default();
    while rows.next(&mut row)? {
        let source = row
            .get(0)
            .ok_or_else(|| Error::expected("the vertex at the start of the row", None))?;
        if row.len() == 2 {
            return Err(Error::malformed(format!(
                "{} has a relation, but no target",
                row.quoted()
            ))
            .with_mend("if rows hold two ids, pass --format edgelist"));
        }
        if row.len() == 1 && source.split_whitespace().nth(RELATION).is_some_and(names::is_relation)
        {
            let cause = format!(
                "{} has a relation, but other spaces than the rest of the file",
                row.quoted()
            );
            return Err(Error::malformed(cause).with_mend("use tabs throughout, or plain spaces"));
        }
        let source = ids.vertex(source)?;
        for target in row.cells().skip(2).filter(|id| !id.is_empty()) {
            edges.push([source, ids.vertex(target)?], Direction::Unstated, None, row.line)?;
        }
    }
    edges.notes.extend(rows.note().into_iter().chain(rows.doubt_about_comments([0, 2], &ids)));
    edges.notes.extend(evidence::ids::doubts(&ids, false, &options.control)?);
    edges.finish(Format::Sif, ids.into_labels())
}
