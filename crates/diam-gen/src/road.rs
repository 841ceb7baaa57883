//! Graphs that look like road networks.

use crate::planar::triangulate;
use crate::{build, path, points, seeded};
use diam_graph::Graph;
use rand::RngExt;

/// The chance that an edge outside the spanning tree is a street, where it crosses no border.
const STREET_CHANCE: f64 = 0.25;

/// A connected planar graph of mean degree about 2.6, with chains and dead ends.
///
/// It is part of the Delaunay triangulation of uniform points. The square is halved again and
/// again, as land is by rivers and hills, and a border that would cut `k` edges keeps about
/// `k^(2/3)` of them. So separators grow as the cube root of the size, as those of real roads do.
/// Vertices are numbered district by district, as in the files of real roads.
pub fn road(n: usize, seed: u64) -> Graph {
    if n < 3 {
        return path(n);
    }
    let mut places = points::unit_box(n, seed);
    places.sort_by_cached_key(|&place| address(place));
    let mesh = triangulate(&places);
    let addresses = Vec::from_iter(places.into_iter().map(address));
    let mut rng = seeded(seed);
    rng.jump();
    let mut edges: Vec<(f64, f64, [usize; 2])> = (0..mesh.triangles.len())
        .filter(|&side| side < mesh.halfedges[side])
        .map(|side| [mesh.triangles[side], mesh.triangles[delaunator::next_halfedge(side)]])
        .map(|[u, v]| {
            (border(addresses[u], addresses[v]) * (n as f64).sqrt(), rng.random(), [u, v])
        })
        .collect();
    // The spanning tree crosses a long border only where it must.
    edges.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut leaders: Vec<usize> = (0..n).collect();
    edges.retain(|&(border, _, ends)| {
        let [u, v] = ends.map(|end| leader(&mut leaders, end));
        leaders[u] = v;
        u != v || rng.random_bool(STREET_CHANCE / border.max(1.0).cbrt())
    });
    build(n, edges.into_iter().map(|(_, _, ends)| ends))
}

/// The halves that a place lies in, the first halving in the highest bit.
fn address(place: [f64; 2]) -> u64 {
    let [x, y] = place.map(|coordinate| (coordinate * 2f64.powi(u32::BITS as i32)) as u64);
    (0..u32::BITS).map(|bit| (x >> bit & 1) << (2 * bit + 1) | (y >> bit & 1) << (2 * bit)).sum()
}

/// The length of the longest border between two addresses: the side of the least square of the
/// halving that holds both.
fn border(a: u64, b: u64) -> f64 {
    0.5f64.powi((a ^ b).leading_zeros() as i32 / 2)
}

fn leader(leaders: &mut [usize], mut v: usize) -> usize {
    while leaders[v] != v {
        leaders[v] = leaders[leaders[v]];
        v = leaders[v];
    }
    v
}
