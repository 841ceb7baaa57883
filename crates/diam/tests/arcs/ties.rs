//! Targets that tie for the farthest keep the bits of plain searches, and cost few.

use diam::Algorithm::{Auto, Bfs, Bounds, Separators};
use diam::{Graph, Network, Options, Vertex, WeightedDigraph, WeightedGraph};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::samples::Sample;

fn assert_few_searches<N: Network<Distance = f64>>(network: &N, most: u64) {
    let by =
        |engine| diam::eccentricities(network, &Options::new().with_algorithm(engine)).unwrap();
    let plain = by(Bfs);
    for found in [Auto, Bounds, Separators].map(by) {
        assert!(found.values() == plain.values(), "{:?}", found.summary());
        assert!(found.summary().searches() <= most, "{:?}", found.summary());
    }
}

/// With and without directions. `length` is asked once for each arc.
fn assert_few_searches_in(graph: &Graph, most: u64, mut length: impl FnMut([Vertex; 2]) -> f64) {
    let Sample { n, arcs, .. } = Sample::oriented(graph, 1.0, 1);
    let lengths = Vec::from_iter(arcs.iter().map(|&arc| length(arc)));
    assert_few_searches(&WeightedGraph::from_edges(n, &arcs, &lengths).unwrap(), most);
    assert_few_searches(&WeightedDigraph::from_arcs(n, &arcs, &lengths).unwrap(), most);
}

#[test]
fn roads_whose_lengths_are_the_reciprocals_of_small_strengths() {
    for seed in 0..3 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let length = |_| 1.0 / f64::from(rng.random_range(1..=3));
        assert_few_searches_in(&diam_gen::road(2000, seed), 300, length);
    }
}

#[test]
fn a_grid_of_tenths() {
    assert_few_searches_in(&diam_gen::grid(41, 41), 100, |_| 0.1);
}

/// Each end has twenty leaves, which lie equally far from all but themselves.
#[test]
fn a_road_that_ends_in_two_brooms() {
    let (road, mut rng) = (diam_gen::road(2000, 1), Xoshiro256PlusPlus::seed_from_u64(1));
    let n = road.vertex_count() as Vertex;
    let handles = [[0, n], [n - 1, n + 1]].into_iter();
    let leaves = (2..42).map(|leaf| [n + leaf % 2, n + leaf]);
    let edges = Vec::from_iter(road.edges().chain(handles).chain(leaves));
    let length = |[u, v]: [Vertex; 2]| match u.max(v) < n {
        true => f64::from(rng.random_range(1..100)) / 10.0,
        false => 1000.1,
    };
    assert_few_searches_in(&Graph::from_edges(n as usize + 42, &edges).unwrap(), 200, length);
}
