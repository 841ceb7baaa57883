//! Graphs made from other graphs.

use crate::{build, seeded};
use diam_graph::{Digraph, Graph, Vertex};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

/// The same graph with its vertices numbered at random.
pub fn shuffled(graph: &Graph, seed: u64) -> Graph {
    let mut order: Vec<_> = graph.vertices().collect();
    order.shuffle(&mut seeded(seed));
    graph.induced(&order).expect("a permutation names each vertex once")
}

/// The graphs side by side, numbered one after another.
pub fn disjoint_union<'a>(graphs: impl IntoIterator<Item = &'a Graph>) -> Graph {
    let (mut n, mut edges) = (0, Vec::new());
    for graph in graphs {
        edges.extend(graph.edges().map(|edge| edge.map(|v| n + v as usize)));
        n += graph.vertex_count();
    }
    build(n, edges)
}

/// The graph with `hubs` more vertices, each joined to `links` random ones of the old, or to all if
/// there are fewer.
pub fn with_hubs(graph: &Graph, hubs: usize, links: usize, seed: u64) -> Graph {
    let (n, mut rng) = (graph.vertex_count(), seeded(seed));
    let old = Vec::from_iter(0..n);
    let mut edges = Vec::from_iter(graph.edges().map(|edge| edge.map(|v| v as usize)));
    for hub in n..n + hubs {
        edges.extend(old.sample(&mut rng, links).map(|&v| [v, hub]));
    }
    build(n + hubs, edges)
}

/// A core of `n` vertices with four uniform random arcs for each, and after it `rings` directed
/// cycles of `ring_size` vertices. One arc leads from each ring into the core, and none back.
pub fn core_with_rings(n: usize, rings: usize, ring_size: usize, seed: u64) -> Digraph {
    const ARCS_PER_VERTEX: usize = 4;
    let mut rng = seeded(seed);
    let mut in_core = || rng.random_range(0..n);
    let mut arcs = Vec::from_iter((0..ARCS_PER_VERTEX * n).map(|_| [in_core(), in_core()]));
    for first in (0..rings).map(|ring| n + ring * ring_size) {
        arcs.extend((0..ring_size).map(|at| [first + at, first + (at + 1) % ring_size]));
        arcs.push([first, in_core()]);
    }
    let arcs = Vec::from_iter(arcs.into_iter().map(|arc| arc.map(|v| v as Vertex)));
    Digraph::from_arcs(n + rings * ring_size, &arcs).expect("the size asked for fits in a graph")
}

/// `n` vertices in components of 1 to `largest` vertices: random trees with a few more edges.
pub fn small_components(n: usize, largest: usize, seed: u64) -> Graph {
    let mut rng = seeded(seed);
    let (mut start, mut edges) = (0, Vec::new());
    while start < n {
        let end = n.min(start + rng.random_range(1..=largest.max(1)));
        for v in start + 1..end {
            let links = 1 + usize::from(rng.random_bool(0.3));
            edges.extend((0..links).map(|_| [rng.random_range(start..v), v]));
        }
        start = end;
    }
    build(n, edges)
}
