//! Eliminating vertices of low degree, which is most of a road network, before any cut is sought.

use diam_graph::{Control, Stop, UNREACHED, Vertex};

use super::adjacency::{Adjacency, Piece};

/// Joining three neighbours in a triangle adds no more edges than it removes, and keeps a planar
/// graph planar.
const HIGHEST_DEGREE: usize = 3;

/// A round that removes less than one vertex in this many is not worth rebuilding the graph for.
const SMALLEST_SHARE: usize = 16;

/// While more than one vertex in this many has a lower degree, the highest waits: most of them
/// will have a lower one soon, and then leave fewer arcs.
const PLENTY: usize = 8;

/// Returns the vertices that went, in that order, and the graph that remains, in which the
/// neighbours of each are joined.
///
/// A round takes vertices that are not adjacent, so a chain shrinks by halves and its elimination
/// tree stays shallow.
pub(super) fn peel(whole: &Adjacency, control: &Control) -> Result<(Vec<Vertex>, Piece), Stop> {
    let (mut peeled, mut names) = (Vec::new(), whole.vertices().collect::<Vec<_>>());
    let mut remaining: Option<Adjacency> = None;
    loop {
        control.check()?;
        let graph = remaining.as_ref().unwrap_or(whole);
        let goes = independent_set(graph);
        let (before, mut flags) = (names.len(), goes.iter());
        peeled.extend(names.extract_if(.., |_| flags.next() == Some(&true)));
        let graph = without(graph, &goes);
        if (before - names.len()) * SMALLEST_SHARE <= before {
            return Ok((peeled, Piece { graph, names }));
        }
        remaining = Some(graph);
    }
}

/// Vertices of low degree, no two adjacent. The lowest degrees choose first.
fn independent_set(graph: &Adjacency) -> Vec<bool> {
    let mut chosen = vec![false; graph.vertex_count()];
    let mut blocked = vec![false; graph.vertex_count()];
    let mut by_degree = [const { Vec::new() }; HIGHEST_DEGREE + 1];
    for v in graph.vertices() {
        if let Some(equals) = by_degree.get_mut(graph.neighbours(v).len()) {
            equals.push(v);
        }
    }
    let lower: usize = by_degree[..HIGHEST_DEGREE].iter().map(Vec::len).sum();
    let has_plenty = lower * PLENTY > graph.vertex_count();
    let degrees = if has_plenty { HIGHEST_DEGREE } else { HIGHEST_DEGREE + 1 };
    for &v in by_degree[..degrees].iter().flatten() {
        if !blocked[v as usize] {
            chosen[v as usize] = true;
            graph.neighbours(v).iter().for_each(|&w| blocked[w as usize] = true);
        }
    }
    chosen
}

/// The graph on the vertices that stay, in order, with the neighbours of each other vertex joined.
fn without(graph: &Adjacency, goes: &[bool]) -> Adjacency {
    let stays = || graph.vertices().filter(|&v| !goes[v as usize]);
    let mut renamed = vec![UNREACHED; goes.len()];
    let count = stays().zip(0..).map(|(v, new)| renamed[v as usize] = new).count();
    let mut smaller = Adjacency::with_capacity(count, graph.arc_count());
    let mut last_row = vec![UNREACHED; count];
    for (v, row) in stays().zip(0..) {
        last_row[row as usize] = row;
        let mut join = |w: Vertex| {
            let w = renamed[w as usize];
            if std::mem::replace(&mut last_row[w as usize], row) != row {
                smaller.push(w);
            }
        };
        for &w in graph.neighbours(v) {
            if goes[w as usize] {
                graph.neighbours(w).iter().for_each(|&beyond| join(beyond));
            } else {
                join(w);
            }
        }
        smaller.end_row();
    }
    smaller
}
