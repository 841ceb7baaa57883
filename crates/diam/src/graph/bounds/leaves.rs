//! One leaf represents its neighbour and that neighbour's other leaves.
//!
//! In a connected graph of three vertices or more, leaves of one vertex share an eccentricity, which
//! is one more than that vertex's. And to anyone else, none of them lies farther than the first.

use bitvec::prelude::*;

use crate::{Graph, Vertex};

/// The vertices that no other represents.
pub(super) fn representatives(graph: &Graph) -> Vec<Vertex> {
    let mut is_represented = bitvec![0; graph.vertex_count()];
    for (leaf, stem) in leaves(graph) {
        let has_representative = is_represented.replace(stem as usize, true);
        is_represented.set(leaf as usize, has_representative);
    }
    graph.vertices().filter(|&v| !is_represented[v as usize]).collect()
}

/// Fills in the eccentricities of the vertices that others represented.
pub(super) fn complete(graph: &Graph, eccentricities: &mut [u32]) {
    let mut is_known = bitvec![0; graph.vertex_count()];
    for (leaf, stem) in leaves(graph) {
        if !is_known.replace(stem as usize, true) {
            // The other leaves were no targets, and may be all that lies two hops away.
            eccentricities[stem as usize] = eccentricities[leaf as usize].max(2) - 1;
        }
        eccentricities[leaf as usize] = eccentricities[stem as usize] + 1;
    }
}

/// Each leaf with its neighbour. The ends of a lone edge do not count.
fn leaves(graph: &Graph) -> impl Iterator<Item = (Vertex, Vertex)> + '_ {
    graph.vertices().filter_map(|v| match *graph.neighbours(v) {
        [stem] if graph.vertex_count() > 2 => Some((v, stem)),
        _ => None,
    })
}
