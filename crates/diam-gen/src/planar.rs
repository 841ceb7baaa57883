//! Random planar graphs.

use crate::{build, complete, points, seeded};
use delaunator::Triangulation;
use diam_graph::Graph;
use rand::RngExt;
use std::f64::consts::TAU;

/// A random Apollonian graph: from a triangle, each new vertex splits a random inner face in three.
pub fn apollonian(n: usize, seed: u64) -> Graph {
    if n < 3 {
        return complete(n);
    }
    let mut rng = seeded(seed);
    let mut edges = vec![[0, 1], [1, 2], [0, 2]];
    let mut faces = vec![[0, 1, 2]];
    for v in 3..n {
        let [a, b, c] = faces.swap_remove(rng.random_range(0..faces.len()));
        faces.extend([[a, b, v], [a, c, v], [b, c, v]]);
        edges.extend([[a, v], [b, v], [c, v]]);
    }
    build(n, edges)
}

/// A random maximal outerplanar graph: each new vertex joins both ends of a random outer edge.
pub fn outerplanar(n: usize, seed: u64) -> Graph {
    if n < 2 {
        return complete(n);
    }
    let mut rng = seeded(seed);
    let mut edges = vec![[0, 1]];
    let mut outer = vec![[0, 1], [1, 0]];
    for v in 2..n {
        let [a, b] = outer.swap_remove(rng.random_range(0..outer.len()));
        outer.extend([[a, v], [v, b]]);
        edges.extend([[a, v], [v, b]]);
    }
    build(n, edges)
}

/// The Delaunay triangulation of [`points::unit_box`]. The edges along its hull are long, and so are
/// shortcuts in hops.
pub fn delaunay(n: usize, seed: u64) -> Graph {
    if n <= 3 {
        return complete(n);
    }
    build(n, sides(&triangulate(&points::unit_box(n, seed))))
}

/// The Delaunay triangulation of `n` uniform random points on the sphere.
pub fn sphere(n: usize, seed: u64) -> Graph {
    if n <= 4 {
        return complete(n);
    }
    // Stereographic projection from the last point keeps circles empty, so the planar Delaunay
    // triangulation of the others is the spherical one, less the pole's edges to the hull.
    let mut rng = seeded(seed);
    let pole = n - 1;
    let projected: Vec<_> = (0..pole)
        .map(|_| {
            let height: f64 = rng.random_range(-1.0..1.0);
            let radius = ((1.0 + height) / (1.0 - height)).sqrt();
            let (sin, cos) = rng.random_range(0.0..TAU).sin_cos();
            [radius * cos, radius * sin]
        })
        .collect();
    let mesh = triangulate(&projected);
    build(n, sides(&mesh).chain(mesh.hull.iter().map(|&v| [v, pole])))
}

pub(crate) fn triangulate(places: &[[f64; 2]]) -> Triangulation {
    let points = places.iter().map(|&[x, y]| delaunator::Point { x, y });
    delaunator::triangulate(&Vec::from_iter(points))
}

fn sides(mesh: &Triangulation) -> impl Iterator<Item = [usize; 2]> {
    mesh.triangles.chunks(3).flat_map(|t| [[t[0], t[1]], [t[1], t[2]], [t[2], t[0]]])
}
