//! The order within a piece that is too small to cut: least degree first.

use diam_graph::Vertex;
use hashbrown::HashMap;

use super::adjacency::Adjacency;

/// A set of the piece's vertices and their neighbours.
type Set = u128;

/// The most vertices that leave room in a [`Set`] for the neighbours that they have in a mesh.
pub(super) const LARGEST: usize = Set::BITS as usize / 4;

/// Sorts at most [`LARGEST`] vertices of `graph`. Neighbours outside them count towards degrees,
/// as far as they fit, since they are eliminated later.
pub(super) fn sort_by_least_degree(graph: &Adjacency, members: &mut [Vertex]) {
    let mut bits: HashMap<Vertex, u32> = HashMap::with_capacity(2 * members.len());
    bits.extend(members.iter().copied().zip(0..));
    let mut bit_of = |v| {
        let unused = bits.len() as u32;
        Set::checked_shl(1, *bits.entry(v).or_insert(unused)).unwrap_or(0)
    };
    let mut left: Vec<(Vertex, Set, Set, u32)> = Vec::with_capacity(members.len());
    for &v in &*members {
        let neighbours = graph.neighbours(v).iter().fold(0, |set, &w| set | bit_of(w));
        left.push((v, bit_of(v), neighbours, neighbours.count_ones()));
    }
    for slot in members {
        let least = (0..left.len()).min_by_key(|&at| left[at].3).unwrap_or(0);
        let (vertex, gone, clique, _) = left.swap_remove(least);
        *slot = vertex;
        for (_, own, neighbours, degree) in left.iter_mut().filter(|other| clique & other.1 != 0) {
            *neighbours = (*neighbours | clique) & !(gone | *own);
            *degree = neighbours.count_ones();
        }
    }
}
