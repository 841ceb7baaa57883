//! DIMACS and PACE: a line `p KIND N M`, then edges. DIMACS starts each with `e` or `a`.

use diam_graph::Vertex;

use super::numbered::NumberedRows;
use crate::booked::Booked;
use crate::edges::{Direction, Edges};
use crate::error::{Result, quote};
use crate::text::{Text, is_any, words};
use crate::{Error, ErrorKind, Format, GraphFile, Labels, Note, ReadOptions, number, weights};

const COMMENTS: &[u8] = b"cC#%";

/// Problems whose lines are clauses, sets or coordinates, though they may look like edges.
const NOT_GRAPHS: &[&str] = &["cnf", "wcnf", "sat", "hs", "htd", "aux", "geom"];

struct Problem {
    kind: String,
    vertices: usize,
    edges: u64,
    /// Lines between the header and the edges: the vertex order of PACE's cutwidth instances.
    preamble: usize,
}

fn problem(line: &str) -> Result<Problem> {
    let fields: Vec<_> = words(line).take(6).collect();
    let (kind, counts) = match &fields[..] {
        [p, kind, counts @ ..] if is_any(p, &["p"]) && !number::is_number(kind) => (*kind, counts),
        [p, counts @ ..] if is_any(p, &["p"]) => ("", counts),
        _ => return Err(Error::expected("the problem line, such as `p edge 5 7`", Some(line))),
    };
    if is_any(kind, NOT_GRAPHS) {
        let cause = format!("a problem of the kind {} is not a graph", quote(kind));
        return Err(Error::new(ErrorKind::Unsupported, cause));
    }
    let kind = kind.to_ascii_lowercase();
    let count = |at: usize, what| number::count(counts.get(at).copied(), what);
    // One-sided crossing minimisation declares its two sides apart.
    let sides = if kind == "ocr" { 2 } else { 1 };
    let mut vertices = 0u64;
    for side in 0..sides {
        vertices = vertices.saturating_add(count(side, "the number of vertices")?);
    }
    let vertices = number::vertex_count(vertices)?;
    let preamble = if sides == 2 && counts.len() > 3 { vertices } else { 0 };
    Ok(Problem { kind, vertices, edges: count(sides, "the number of edges")?, preamble })
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let (line, header_line) =
        text.next_content(COMMENTS)?.ok_or_else(|| Error::truncated("it has no `p` line"))?;
    let problem = problem(line)?;
    // Minimum-cost flow gives each arc two capacities before its cost.
    let before_length = if problem.kind == "min" { 2 } else { 0 };
    let mut edges = Edges::with_unnamed_lengths(options)?;
    let is_colouring = matches!(&*problem.kind, "edge" | "edges" | "col");
    let has_vertex_weights = is_colouring && edges.vertex_weights.are_wanted();
    let mut format = Format::Pace;
    let mut found = 0u64;
    for _ in 0..problem.preamble {
        text.next_content(COMMENTS)?
            .ok_or_else(|| Error::truncated("its vertex order ends early"))?;
    }

    while let Some((line, at)) = text.next_content(COMMENTS)? {
        let mut fields = words(line);
        let direction = match line.as_bytes() {
            [b'0'..=b'9', ..] => Direction::Both,
            _ => {
                format = Format::Dimacs;
                match fields.next().map(str::as_bytes) {
                    Some(b"e" | b"E") => Direction::Both,
                    Some(b"a" | b"A") => Direction::Forward,
                    Some(b"n" | b"N") if has_vertex_weights => {
                        let vertex = number::vertex(fields.next(), 1, problem.vertices)?;
                        let weight = fields.next().ok_or_else(|| weights::missing("weight", at))?;
                        edges.vertex_weights.offer("weight", vertex, weight, at)?;
                        continue;
                    }
                    // Weights, supplies, coordinates and parameters of vertices.
                    Some(b"n" | b"N" | b"v" | b"V" | b"d" | b"D" | b"x" | b"X") => continue,
                    _ => return Err(Error::expected("an edge", Some(line))),
                }
            }
        };
        let mut end = || number::vertex(fields.next(), 1, problem.vertices);
        let ends = [end()?, end()?];
        let length = fields.nth(before_length);
        if length.is_some() && format == Format::Pace && fields.next().is_some() {
            return Err(Error::expected("the two ends of an edge", Some(line)));
        }
        edges.push(ends, direction, length, at)?;
        let letter = line.bytes().next().filter(u8::is_ascii_alphabetic);
        let (has_length, vertex_count) = (length.is_some(), problem.vertices);
        drop(fields);
        found += 1;
        if before_length == 0 {
            found += NumberedRows { letter, has_length, direction, vertex_count }
                .add(text, &mut edges)?;
        }
    }
    // Some colouring instances count each edge in both directions, and list it in one.
    let counted_twice = is_colouring
        && 2 * found == problem.edges
        && !(text.ends_mid_line() && lists_both_ways(edges.ends(), options)?);
    if found < problem.edges && !counted_twice {
        return Err(Error::too_few("edges", problem.edges, found));
    }
    edges.refuse_cut(text)?;
    edges.notes.extend(Note::mismatch("edges", problem.edges, found));
    let labels = Labels::consecutive(1, problem.vertices);
    edges.finish_declared(format, labels).map_err(|error| error.at(header_line))
}

/// Whether some edge is listed from both ends, so that half the declared number is half the file.
fn lists_both_ways(ends: &[[Vertex; 2]], options: &ReadOptions) -> Result<bool> {
    let mut sorted = Booked::new(&options.control)?;
    sorted.extend(ends)?;
    sorted.sort_unstable();
    let mirrored = |&[u, v]: &[Vertex; 2]| u < v && sorted.binary_search(&[v, u]).is_ok();
    // With arcs, each undirected edge already stands here both ways once.
    Ok(match options.directed {
        true => sorted.windows(2).any(|pair| pair[0] == pair[1]),
        false => sorted.iter().any(mirrored),
    })
}
