//! Eliminating vertices of low degree, which is most of a road network, before any cut is sought.

use diam_graph::{Control, Stop, UNREACHED, Vertex};

use super::adjacency::{Adjacency, Piece, look_up};

/// Joining three neighbours in a triangle adds no more edges than it removes, and keeps a planar
/// graph planar.
pub(crate) const HIGHEST_DEGREE: usize = 3;

/// A round that removes less than one vertex in this many is not worth rebuilding the graph for.
const SMALLEST_SHARE: usize = 16;

/// Smaller graphs are rebuilt by one thread.
const SMALLEST_SHARED_ROUND: usize = 1 << 14;

/// While more than one vertex in this many has a lower degree, the highest waits: most of them
/// will have a lower one soon, and then leave fewer arcs.
const PLENTY: usize = 8;

/// A vertex that has gone, and the neighbours that it had then, followed by [`UNREACHED`].
#[derive(Clone, Copy)]
pub(crate) struct Peeled {
    pub vertex: Vertex,
    pub neighbours: [Vertex; HIGHEST_DEGREE],
}

/// Returns the vertices that went, in that order, and the graph that remains, in which the
/// neighbours of each are joined.
///
/// A round takes vertices that are not adjacent, so a chain shrinks by halves and its elimination
/// tree stays shallow.
pub(super) fn peel(whole: &Adjacency, control: &Control) -> Result<(Vec<Peeled>, Piece), Stop> {
    let (mut peeled, mut names) =
        (Vec::with_capacity(whole.vertex_count()), Vec::from_iter(whole.vertices()));
    let mut remaining: Option<Adjacency> = None;
    loop {
        control.check()?;
        let graph = remaining.as_ref().unwrap_or(whole);
        let (before, going) = (names.len(), independent_set(graph));
        let name = |v: Vertex| look_up(&names, v);
        peeled.extend(
            going.iter().map(|&v| Peeled {
                vertex: name(v),
                neighbours: graph.first_neighbours(v).map(name),
            }),
        );
        let Piece { graph, names: staying } = without(graph, &going);
        names = staying.into_iter().map(name).collect();
        if (before - names.len()) * SMALLEST_SHARE <= before {
            return Ok((peeled, Piece { graph, names }));
        }
        remaining = Some(graph);
    }
}

/// Vertices of low degree, no two adjacent. The lowest degrees choose first.
///
/// Neither a degree nor a choice can be predicted, so lists are written first and counted after.
fn independent_set(graph: &Adjacency) -> Vec<Vertex> {
    let n = graph.vertex_count();
    let class = |v: Vertex| graph.neighbours(v).len().min(HIGHEST_DEGREE + 1);
    let mut ends = [0; HIGHEST_DEGREE + 2];
    graph.vertices().for_each(|v| ends[class(v)] += 1);
    ends.iter_mut().fold(0, |total, end| total + std::mem::replace(end, total));
    let mut candidates = vec![0; n];
    for v in graph.vertices() {
        candidates[ends[class(v)]] = v;
        ends[class(v)] += 1;
    }
    let has_plenty = ends[HIGHEST_DEGREE - 1] * PLENTY > n;
    let (mut is_blocked, mut chosen) = (vec![false; n + 1], 0);
    for at in 0..ends[HIGHEST_DEGREE - usize::from(has_plenty)] {
        let v = candidates[at];
        let is_free = !is_blocked[v as usize];
        for w in graph.first_neighbours::<HIGHEST_DEGREE>(v) {
            is_blocked[n.min(w as usize)] |= is_free;
        }
        candidates[chosen] = v;
        chosen += usize::from(is_free);
    }
    candidates.truncate(chosen);
    candidates
}

/// The graph on the vertices that stay, in order, with the neighbours of each other vertex joined.
fn without(graph: &Adjacency, going: &[Vertex]) -> Piece {
    let mut renamed = vec![0; graph.vertex_count()];
    going.iter().for_each(|&v| renamed[v as usize] = UNREACHED);
    let (mut staying, mut count) = (vec![0; renamed.len() - going.len() + 1], 0);
    for (new, v) in renamed.iter_mut().zip(0..) {
        staying[count as usize] = v;
        *new |= count;
        count += Vertex::from(*new != UNREACHED);
    }
    staying.pop();

    let is_shared = staying.len() >= SMALLEST_SHARED_ROUND;
    let (first, second) = staying.split_at(if is_shared { staying.len() / 2 } else { 0 });
    let rows = |vertices| joined_rows(graph, vertices, &renamed, staying.len());
    let smaller = if is_shared {
        let (first, second) = rayon::join(|| rows(first), || rows(second));
        first.followed_by(&second)
    } else {
        rows(second)
    };
    Piece { graph: smaller, names: staying }
}

/// The rows of some of the `count` vertices that stay.
fn joined_rows(
    graph: &Adjacency,
    vertices: &[Vertex],
    renamed: &[Vertex],
    count: usize,
) -> Adjacency {
    let mut rows = Adjacency::with_capacity(count, graph.arc_count());
    let mut last_row = vec![UNREACHED; count];
    for &v in vertices {
        let row = renamed[v as usize];
        last_row[row as usize] = row;
        let mut join = |w: Vertex| {
            if std::mem::replace(&mut last_row[w as usize], row) != row {
                rows.push(w);
            }
        };
        for &w in graph.neighbours(v) {
            match renamed[w as usize] {
                UNREACHED => graph.neighbours(w).iter().for_each(|&it| join(renamed[it as usize])),
                staying => join(staying),
            }
        }
        rows.end_row();
    }
    rows
}
