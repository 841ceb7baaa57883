//! Wavefront OBJ: `v` adds a vertex, `f` a face and `l` a line, by numbers from 1 or back from -1.

use diam_graph::{MAX_VERTICES, Vertex};

use super::{Mesh, skip_coordinates};
use crate::error::Result;
use crate::note::Tally;
use crate::text::{Text, is_any, words};
use crate::{Error, Format, GraphFile, NoteKind, ReadOptions, number};

/// Statements that have no bearing on the graph.
const HARMLESS: &[&str] = &[
    "vt",
    "vn",
    "vp",
    "p",
    "o",
    "g",
    "s",
    "mg",
    "mtllib",
    "usemtl",
    "usemap",
    "maplib",
    "lod",
    "bevel",
    "c_interp",
    "d_interp",
    "shadow_obj",
    "trace_obj",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Statement {
    Face,
    Line,
    Other,
}

pub(crate) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let mut mesh = Mesh::new(options)?;
    let (mut count, mut corners, mut unknown) = (0, 0, Tally::default());
    // A face may come before its vertices, so the highest one is checked at the end.
    let mut highest: Option<(Vertex, u64)> = None;
    let mut continued = None;
    while let Some((line, at)) = text.next_content(b"#")? {
        let goes_on = line.ends_with('\\');
        let mut fields = words(line.trim_end_matches('\\'));
        let statement = match continued.take() {
            Some(statement) => statement,
            None => match fields.next().unwrap_or("") {
                "f" | "F" | "fo" => Statement::Face,
                "l" | "L" => Statement::Line,
                "v" | "V" => {
                    skip_coordinates(&mut fields, if goes_on { 0 } else { 2 })?;
                    count = number::vertex_count(count as u64 + 1)?;
                    Statement::Other
                }
                word => {
                    if !is_any(word, HARMLESS) {
                        unknown.add(at);
                    }
                    Statement::Other
                }
            },
        };
        for word in fields.filter(|_| statement != Statement::Other) {
            let vertex = corner(word, count)?;
            if highest.is_none_or(|(highest, _)| vertex > highest) {
                highest = Some((vertex, at));
            }
            mesh.corner(vertex)?;
            corners += 1;
        }
        match statement {
            // A path in `mtllib` may end in a backslash too; only numbers run on.
            _ if goes_on && (statement != Statement::Other || line.starts_with('v')) => {
                continued = Some(statement);
                continue;
            }
            Statement::Face if corners < 3 => {
                return Err(Error::malformed("a face needs three corners"));
            }
            Statement::Line if corners < 2 => {
                return Err(Error::malformed("a line needs two ends"));
            }
            Statement::Face => mesh.close_face()?,
            _ => mesh.trace = None,
        }
        corners = 0;
    }
    if continued.is_some() {
        return Err(Error::truncated("its last line ends in a backslash"));
    } else if count == 0 && highest.is_none() {
        return Err(Error::malformed("the file has no `v` line"));
    }
    if let Some((vertex, line)) = highest {
        number::in_range(u64::from(vertex) + 1, 1, count).map_err(|error| error.at(line))?;
    }
    mesh.notes.extend(unknown.note(
        NoteKind::Skipped,
        "statement",
        "skipped: only faces and lines give edges",
    ));
    mesh.finish(Format::Obj, 1, count)
}

/// The vertex of `5`, `5/2`, `5//3` or `-1`, when `count` have been read.
fn corner(word: &str, count: usize) -> Result<Vertex> {
    let id = &word[..word.bytes().position(|byte| byte == b'/').unwrap_or(word.len())];
    let vertex = match id.strip_prefix('-') {
        Some(back) => number::digits(back)
            .filter(|&back| back > 0)
            .and_then(|back| (count as u64).checked_sub(back)),
        None => number::digits(id).and_then(|id| id.checked_sub(1)),
    };
    let vertex = vertex.filter(|&vertex| vertex < MAX_VERTICES as u64);
    vertex
        .map(|vertex| vertex as Vertex)
        .ok_or_else(|| Error::expected("a vertex's number from 1, or back from -1", Some(word)))
}
