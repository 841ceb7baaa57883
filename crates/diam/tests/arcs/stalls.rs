//! Networks that mislead a guess at the price of a rival, and cost bounds little all the same.

use diam::Algorithm::{Bfs, BitParallel, Separators};
use diam::{Digraph, Network, Options, Vertex, WeightedGraph};
use diam_gen::lengths::{decimal, whole, with_huge};

use crate::samples::Sample;

/// The searches for the diameter, the radius and all eccentricities of a connected network.
fn searches_for_right_answers<N: Network>(network: &N) -> [u64; 3] {
    let (auto, plain) = (Options::new(), Options::new().with_algorithm(Bfs));
    let expected = diam::eccentricities(network, &plain).unwrap();
    let diameter = diam::diameter(network, &auto).unwrap();
    let radius = diam::radius(network, &auto).unwrap();
    let all = diam::eccentricities(network, &auto).unwrap();
    assert!(all.values() == expected.values());
    assert_eq!((diameter.value(), radius.value()), (expected.diameter(), expected.radius()));
    [diameter.summary(), radius.summary(), all.summary()].map(|summary| summary.searches())
}

fn assert_few_searches<N: Network>(network: &N) {
    let counts = searches_for_right_answers(network);
    assert!(counts[0] <= 100 && counts[1] <= 100 && counts[2] <= 300, "{counts:?}");
}

/// Bounds close next to nothing here, so the searches beyond one for each vertex are in vain.
#[test]
fn rings_round_a_random_core_do_not_put_off_the_sweeps() {
    let mut arcs = Sample::oriented(&diam_gen::random_regular(10_000, 4, 1), 1.0, 1).arcs;
    for first in (10_000..19_600).step_by(24) {
        arcs.extend((0..24).map(|at| [first + at, first + (at + 1) % 24]));
        arcs.push([first, first % 10_000]);
    }
    let graph = Digraph::from_arcs(19_600, &arcs).unwrap();
    let found = diam::eccentricities(&graph, &Options::new()).unwrap();
    let swept = diam::eccentricities(&graph, &Options::new().with_algorithm(BitParallel)).unwrap();
    assert!(found.values() == swept.values());
    assert!(found.summary().searches() <= 19_600 + 100, "{:?}", found.summary());
}

#[test]
fn roads_that_are_closed_by_a_huge_length() {
    let road = diam_gen::road(1500, 1);
    let (n, edges) = (road.vertex_count(), Vec::from_iter(road.edges()));
    let m = edges.len();
    let tenths = with_huge(decimal(m, 1), 10, 999_999_999.0, 1);
    assert_few_searches(&WeightedGraph::from_edges(n, &edges, &tenths).unwrap());
    let units = with_huge(whole(m, 1), 1, i64::MAX as u64, 1);
    assert_few_searches(&WeightedGraph::from_edges(n, &edges, &units).unwrap());
}

#[test]
fn dead_ends_behind_a_huge_length() {
    let road = diam_gen::road(1500, 2);
    let (n, m) = (road.vertex_count(), road.edge_count());
    let with_dead_ends = |count: Vertex| {
        Vec::from_iter(road.edges().chain((0..count).map(|at| [100 * at, n as Vertex + at])))
    };
    let tenths = [decimal(m, 2), vec![999_999_999.0; 10]].concat();
    assert_few_searches(&WeightedGraph::from_edges(n + 10, &with_dead_ends(10), &tenths).unwrap());
    let units = [whole(m, 2), vec![i64::MAX as u64]].concat();
    assert_few_searches(&WeightedGraph::from_edges(n + 1, &with_dead_ends(1), &units).unwrap());
}

#[test]
fn roads_with_added_hubs() {
    let graph = diam_gen::with_hubs(&diam_gen::road(1500, 3), 3, 50, 3);
    let (n, edges) = (graph.vertex_count(), Vec::from_iter(graph.edges()));
    assert_few_searches(&WeightedGraph::from_edges(n, &edges, &decimal(edges.len(), 3)).unwrap());
}

/// Nearly every vertex has a farthest one of its own, so the last digits of all would cost many.
#[test]
fn separators_settle_the_radius_of_a_ring_without_all_last_digits() {
    let edges = Vec::from_iter(diam_gen::cycle(3000).edges());
    let graph = WeightedGraph::from_edges(3000, &edges, &decimal(edges.len(), 1)).unwrap();
    let [found, plain] = [Options::new(), Options::new().with_algorithm(Bfs)]
        .map(|options| diam::radius(&graph, &options).unwrap());
    assert_eq!(found.value(), plain.value());
    let summary = found.summary();
    assert!(summary.engines().contains(&Separators) && summary.searches() <= 300, "{summary:?}");
}

#[test]
fn separators_settle_the_diameter_of_a_one_way_ring() {
    let arcs = Vec::from_iter((0..20_000).map(|v| [v, (v + 1) % 20_000]));
    let found =
        diam::diameter(&Digraph::from_arcs(20_000, &arcs).unwrap(), &Options::new()).unwrap();
    assert_eq!((found.value(), found.path().len()), (19_999, 20_000));
    assert!(found.summary().searches() <= 1000, "{:?}", found.summary());
}
