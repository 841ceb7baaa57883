//! What `auto` chooses for sums, on networks that a guess from one search would misjudge.

use diam::Algorithm::{Bfs, BitParallel, Separators, Tree};
use diam::{
    Algorithm, Control, Error, Graph, Network, Options, PointGraph, Points, Shape, Vertex,
    WeightedGraph,
};
use diam_gen::{delaunay, lengths, path, random_regular, road, with_hubs};

fn engines(network: &impl Network, options: &Options) -> Vec<Algorithm> {
    diam::closeness(network, options).unwrap().summary().engines().to_vec()
}

/// A few long edges make the whole look like a small world, but a sweep still visits most vertices
/// many times.
#[test]
fn hubs_and_long_hull_edges_do_not_hide_separators() {
    for seed in 0..3 {
        for graph in [with_hubs(&road(40_000, seed), 3, 12, seed), delaunay(20_000, seed)] {
            assert_eq!(engines(&graph, &Options::new()), [Separators], "{seed}");
        }
    }
}

#[test]
fn sweeps_are_taken_where_they_share_visits() {
    let expander = random_regular(20_000, 4, 1);
    assert_eq!(engines(&expander, &Options::new()), [BitParallel]);
    assert_eq!(engines(&expander, &Options::new().with_cutoff(2u32)), [Bfs]);
    let scattered = Options::new().with_sources((0..20_000).step_by(200));
    assert_eq!(engines(&expander, &scattered), [BitParallel]);
    assert_eq!(engines(&path(20_000), &scattered), [Bfs]);
}

#[test]
fn a_middling_cutoff_takes_no_search_from_each_vertex() {
    let edges = Vec::from_iter(road(20_000, 1).edges());
    let roads = WeightedGraph::from_edges(20_000, &edges, &lengths::whole(edges.len(), 1)).unwrap();
    assert_eq!(engines(&roads, &Options::new().with_cutoff(1000u32)), [Bfs]);
    let answer = diam::closeness(&roads, &Options::new().with_cutoff(15_000u32)).unwrap();
    let mean_ball = answer.reached().iter().sum::<u32>() / 20_000;
    assert!((200..5000).contains(&mean_ball), "{mean_ball}");
    assert_eq!(answer.summary().engines(), [Separators]);
    assert!(answer.summary().searches() < 10);
}

#[test]
fn the_engine_for_trees_is_reported_and_cannot_be_named() {
    let tree: Graph = path(5000);
    assert_eq!(diam::distances(&tree, &Options::new()).unwrap().summary().engines(), [Tree]);
    let named = diam::distances(&tree, &Options::new().with_algorithm(Tree));
    assert!(matches!(named, Err(Error::Unsupported { algorithm: Tree, .. })));
}

/// Its edges would take 18 MB.
#[test]
fn sweeps_of_dense_points_list_no_edges_for_a_sample_a_subset_or_weights() {
    let points = Points::from_f64(diam_gen::points::unit_box(6000, 1)).unwrap();
    let graph = PointGraph::new(points, Shape::square("0.2".parse().unwrap()).unwrap()).unwrap();
    let named = Options::new()
        .with_algorithm(BitParallel)
        .with_control(Control::new().with_memory_limit(5 << 20));
    let some = || (0..6000 as Vertex).step_by(2);
    for options in [
        named.clone().with_sources(some()),
        named.clone().with_targets(some()),
        named.clone().with_vertex_weights([vec![2.0; 6000]]),
    ] {
        assert_eq!(engines(&graph, &options), [BitParallel]);
    }
    let estimate = diam::estimate_distances(&graph, 0.05, &named).unwrap();
    assert!(estimate.exact().is_none() && estimate.summary().engines() == [BitParallel]);
}
