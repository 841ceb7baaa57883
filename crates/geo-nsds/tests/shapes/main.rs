//! The neighbour sets and the outlines, on clouds of points that are full of ties.

mod outlines;
mod sets;

use diam_geo::{PointGraph, Points};
use diam_graph::{Graph, Search, Vertex};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

const CLOUDS: u64 = 8;

fn cloud(kind: u64, n: usize, rng: &mut Rng) -> Points {
    let side = rng.random_range(1..14);
    let point = |_| {
        let [i, j] = [(); 2].map(|()| rng.random_range(0..side) - 3);
        let [x, y] = [(); 2].map(|()| rng.random::<f64>() * f64::from(side) - 3.0);
        let texts = match kind % CLOUDS {
            0 => [i.to_string(), j.to_string()],
            1 => [format!("{x:.1}"), format!("{y:.1}")],
            2 => [format!("{x:.18e}"), format!("{y:.18e}")],
            3 => [format!("{x:.2}"), "2".to_owned()],
            4 => ["-1".to_owned(), format!("{y:.2}")],
            5 => [format!("{x:.1}"), format!("{x:.1}")],
            // A grid, with some points a hair away from it.
            6 => [i, j].map(|whole| format!("{whole}.{:040}", rng.random_range(0..2))),
            _ => [x, y].map(|near| match rng.random_range(0..8) {
                0 => format!("-1{:060.1}", near.abs()),
                1 => format!("{near:.0}e-200"),
                _ => format!("{near:.1}"),
            }),
        };
        texts.map(|text| text.parse().unwrap())
    };
    (0..n).map(point).collect()
}

/// By plain search of the graph that testing all pairs gives.
fn all_distances(points: &PointGraph) -> Vec<Vec<u32>> {
    let n = points.vertex_count();
    let pairs = (0..n as Vertex).flat_map(|u| (0..u).map(move |v| [u, v]));
    let edges: Vec<_> = pairs.filter(|&[u, v]| points.adjacent(u, v)).collect();
    let graph = Graph::from_edges(n, &edges).unwrap();
    let mut search = Search::new(&graph);
    let row = |v| {
        search.run(v);
        search.distances().to_vec()
    };
    graph.vertices().map(row).collect()
}
