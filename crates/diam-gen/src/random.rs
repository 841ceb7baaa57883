//! Random graphs that need not be planar.

use crate::{build, complete, seeded};
use diam_graph::{Graph, Vertex};
use rand::RngExt;
use rand::seq::SliceRandom;

/// A random recursive tree: each vertex hangs from a uniformly chosen earlier one.
pub fn random_tree(n: usize, seed: u64) -> Graph {
    let mut rng = seeded(seed);
    build(n, (1..n).map(|v| [rng.random_range(0..v), v]))
}

/// A uniform graph with `n` vertices and `m` edges; the complete graph if `m` is more than fit.
pub fn gnm(n: usize, m: usize, seed: u64) -> Graph {
    let pairs = n * n.saturating_sub(1) / 2;
    if m >= pairs {
        return complete(n);
    }
    if m > pairs / 2 {
        return complement(&gnm(n, pairs - m, seed));
    }
    let mut rng = seeded(seed);
    let mut edges = Vec::with_capacity(m);
    while edges.len() < m {
        edges.resize_with(m, || {
            let u = rng.random_range(0..n);
            let v = (u + rng.random_range(1..n)) % n;
            [u.min(v), u.max(v)]
        });
        edges.sort();
        edges.dedup();
    }
    build(n, edges)
}

/// A random graph in which every vertex has exactly `degree` neighbours: a random pairing of
/// edge ends, with its loops and repeats switched away.
///
/// # Panics
/// Unless `degree < n` and `n * degree` is even.
pub fn random_regular(n: usize, degree: usize, seed: u64) -> Graph {
    if degree == 0 {
        return build(n, []);
    }
    assert!(degree < n && (n * degree).is_multiple_of(2), "no {degree}-regular graph on {n}");
    if 2 * degree >= n {
        return complement(&random_regular(n, n - 1 - degree, seed));
    }
    let mut rng = seeded(seed);
    let mut unchecked: Vec<usize> = (0..n * degree).collect();
    unchecked.shuffle(&mut rng);
    let mut partner = vec![0; n * degree];
    for pair in unchecked.chunks(2) {
        (partner[pair[0]], partner[pair[1]]) = (pair[1], pair[0]);
    }
    unchecked.sort_unstable();
    let clashes = |partner: &[usize], end: usize, other: usize| {
        let (u, v) = (end / degree, other / degree);
        u == v || (u * degree..(u + 1) * degree).any(|e| e != end && partner[e] / degree == v)
    };
    while let Some(a) = unchecked.pop() {
        while clashes(&partner, a, partner[a]) {
            let c = rng.random_range(0..n * degree);
            if !clashes(&partner, a, c) {
                let (b, d) = (partner[a], partner[c]);
                (partner[a], partner[c], partner[b], partner[d]) = (c, a, d, b);
                unchecked.push(b);
            }
        }
    }
    let arcs = partner.iter().enumerate().map(|(end, other)| [end / degree, other / degree]);
    build(n, arcs.filter(|[u, v]| u < v))
}

/// A Barabási-Albert graph: from a clique, each new vertex joins `links` distinct earlier ones,
/// chosen in proportion to their degrees.
pub fn scale_free(n: usize, links: usize, seed: u64) -> Graph {
    let mut rng = seeded(seed);
    let clique = n.min(links + 1);
    let mut edges: Vec<_> = complete(clique).edges().map(|e| e.map(|v| v as usize)).collect();
    for v in clique..n {
        let earlier = edges.len();
        while edges.len() < earlier + links {
            let edge = [edges.as_flattened()[rng.random_range(0..2 * earlier)], v];
            if !edges[earlier..].contains(&edge) {
                edges.push(edge);
            }
        }
    }
    build(n, edges)
}

/// `m` edges as a crawl would list them: in no order, with some loops and repeats. Each end is drawn
/// alone (Chung and Lu), so that degrees follow a power law of exponent 2.5 over shuffled vertices.
pub fn skewed_edges(n: usize, m: usize, seed: u64) -> Vec<[Vertex; 2]> {
    let mut rng = seeded(seed);
    let mut names = Vec::from_iter(0..n as Vertex);
    names.shuffle(&mut rng);
    let mut rank = || (n as f64 * rng.random::<f64>().powi(3)) as Vertex;
    let mut edges = Vec::from_iter((0..m).map(|_| [rank(), rank()]));
    edges.as_flattened_mut().iter_mut().for_each(|v| *v = names[*v as usize]);
    edges
}

/// A connected interval graph with a mean degree near `mean_degree` (at least 2): interval `v`
/// starts at `v` and has a random length.
pub fn interval_graph(n: usize, mean_degree: usize, seed: u64) -> Graph {
    let mut rng = seeded(seed);
    let edges = (0..n).flat_map(|u| {
        let end = u + rng.random_range(1..mean_degree.max(2));
        (u + 1..n.min(end + 1)).map(move |v| [u, v])
    });
    build(n, edges)
}

fn complement(graph: &Graph) -> Graph {
    let n = graph.vertex_count();
    let joined = |&[u, v]: &[Vertex; 2]| graph.neighbours(u).binary_search(&v).is_ok();
    build(n, complete(n).edges().filter(|pair| !joined(pair)).map(|e| e.map(|v| v as usize)))
}
