//! The order in which vertices are eliminated: low degrees first, then nested dissection.

mod adjacency;
mod cut;
mod flow;
mod peel;
mod small;

pub(crate) use adjacency::{Adjacency, Piece, look_up};

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use diam_graph::{Control, Stop, Vertex};

use crate::threads::{ALL, map_shared};
pub(crate) use peel::{HIGHEST_DEGREE, Peeled};

/// Smaller pieces are not worth handing to another thread.
const SMALLEST_SHARED_PIECE: usize = 2048;

/// The order of all vertices of a graph.
pub(crate) struct Order {
    /// Those that go first.
    pub peeled: Vec<Peeled>,
    /// The graph that they leave, and the order of its vertices.
    pub core: Piece,
    pub entries: Vec<Entry>,
}

impl Order {
    pub fn memory(&self) -> usize {
        let core = Adjacency::memory(self.core.names.len(), self.core.graph.arc_count());
        let lists = size_of_val(&self.core.names[..]) + size_of_val(&self.entries[..]);
        size_of_val(&self.peeled[..]) + core + lists
    }
}

/// One place in the order of the core.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    pub vertex: Vertex,
    /// It belongs to one separator with the entry after it.
    pub joins_next: bool,
}

/// The bytes that [`elimination_order`] takes, with its graph.
pub(crate) fn memory(vertices: usize, arcs: usize) -> usize {
    /// The whole, its core, a piece, and that piece's components as they grow.
    const GRAPHS: usize = 5;
    /// Names, and what a search or a flow keeps.
    const NUMBERS_PER_VERTEX: usize = 12;
    GRAPHS * Adjacency::memory(vertices, arcs)
        + vertices * (size_of::<Peeled>() + NUMBERS_PER_VERTEX * size_of::<u32>())
}

/// An order of all vertices, or `None` if that takes a separator of more than `widest`.
pub(crate) fn elimination_order(
    graph: &Adjacency,
    widest: usize,
    control: &Control,
) -> Result<Option<Order>, Stop> {
    let (peeled, Piece { graph: core, names }) = peel::peel(graph, control)?;
    let mut entries = vec![Entry::default(); names.len()];
    let core = Piece { names: core.vertices().collect(), graph: core };
    let (gave_up, placed) = Default::default();
    let dissector = Dissector { core: &core.graph, widest, control, gave_up, placed };
    dissector.order_each(core.components_without(&[]), &mut entries)?;
    let is_whole = !dissector.gave_up.into_inner();
    Ok(is_whole.then_some(Order { peeled, core: Piece { names, ..core }, entries }))
}

struct Dissector<'a> {
    core: &'a Adjacency,
    widest: usize,
    control: &'a Control,
    gave_up: AtomicBool,
    placed: AtomicU64,
}

impl Dissector<'_> {
    fn order_each(&self, pieces: Vec<Piece>, mut order: &mut [Entry]) -> Result<(), Stop> {
        let is_shared = order.len() >= SMALLEST_SHARED_PIECE;
        let mut tasks = pieces.into_iter().map(|piece| {
            let (own, rest) = std::mem::take(&mut order).split_at_mut(piece.names.len());
            order = rest;
            (piece, own)
        });
        if is_shared {
            map_shared(tasks.collect(), ALL, &|(piece, own)| self.order(piece, own)).map(drop)
        } else {
            tasks.try_for_each(|(piece, own)| self.order(piece, own))
        }
    }

    fn order(&self, mut piece: Piece, order: &mut [Entry]) -> Result<(), Stop> {
        if piece.names.len() <= small::LARGEST {
            small::sort_by_least_degree(self.core, &mut piece.names);
            order.iter_mut().zip(piece.names).for_each(|(entry, vertex)| entry.vertex = vertex);
            self.report(order.len());
            return Ok(());
        }
        if self.gave_up.load(Relaxed) {
            return Ok(());
        }
        let Some(mut separator) = cut::separator(&piece.graph, self.widest, self.control)? else {
            self.gave_up.store(true, Relaxed);
            return Ok(());
        };
        // Scattered along the separator, the later vertices stand in for the earlier ones' arcs.
        separator.sort_unstable_by_key(|v| v.wrapping_mul(GOLDEN_RATIO));
        let (below, own) = order.split_at_mut(order.len() - separator.len());
        for (at, (entry, &v)) in own.iter_mut().zip(&separator).enumerate() {
            *entry =
                Entry { vertex: piece.names[v as usize], joins_next: at + 1 < separator.len() };
        }
        self.report(separator.len());
        let components = piece.components_without(&separator);
        drop(piece);
        self.order_each(components, below)
    }

    fn report(&self, placed: usize) {
        let done = self.placed.fetch_add(placed as u64, Relaxed) + placed as u64;
        self.control.report("finding separators", done, self.core.vertex_count() as u64);
    }
}

/// 2³² over the golden ratio, whose multiples spread evenly.
const GOLDEN_RATIO: u32 = 0x9E37_79B9;

#[cfg(test)]
mod tests {
    use diam_graph::Graph;

    use super::*;
    use crate::network::Network;

    #[test]
    fn a_bulge_at_the_middle_of_the_axis_does_not_hide_a_narrow_cut() {
        let apart = diam_gen::disjoint_union(&[diam_gen::grid(200, 8), diam_gen::grid(25, 25)]);
        let mut edges = Vec::from_iter(apart.edges());
        edges.push([100 * 8 + 4, 200 * 8 + 12 * 25 + 12]);
        let graph = Graph::from_edges(apart.vertex_count(), &edges).unwrap();
        let piece = Piece::of(Network::from(&graph).arcs);
        assert!(elimination_order(&piece.graph, 32, &Control::new()).unwrap().is_some());
    }
}
