//! When `auto` takes separators, and what they give on networks large enough to be cut up.

use diam::Algorithm::{Bfs, BitParallel, Bounds, Separators};
use diam::{Control, Digraph, Options, WeightedDigraph, WeightedGraph};

use crate::reference::assert_close;
use crate::samples::Sample;

#[test]
fn auto_takes_them_on_roads_and_not_on_expanders() {
    let engines = |graph: &diam::Graph| {
        diam::distances(graph, &Options::new()).unwrap().summary().engines().to_vec()
    };
    assert_eq!(engines(&diam_gen::road(30_000, 1)), [Separators]);
    assert_eq!(engines(&diam_gen::random_regular(6000, 3, 1)), [BitParallel]);

    let Sample { n, arcs, .. } = Sample::oriented(&diam_gen::road(3000, 1), 0.97, 1);
    let roads = WeightedDigraph::from_arcs(n, &arcs, &vec![3u64; arcs.len()]).unwrap();
    assert_eq!(diam::closeness(&roads, &Options::new()).unwrap().summary().engines(), [Separators]);
    let Sample { n, arcs, .. } = Sample::oriented(&diam_gen::random_regular(3000, 6, 1), 0.9, 1);
    let random = Digraph::from_arcs(n, &arcs).unwrap();
    assert_eq!(
        diam::closeness(&random, &Options::new()).unwrap().summary().engines(),
        [BitParallel]
    );
}

#[test]
fn auto_searches_where_they_do_not_fit() {
    let Sample { n, arcs, .. } = Sample::oriented(&diam_gen::road(2000, 1), 1.0, 1);
    let roads = WeightedGraph::from_edges(n, &arcs, &vec![3u64; arcs.len()]).unwrap();
    let tight = Options::new().with_control(Control::new().with_memory_limit(180 * n));
    let [free, tight] = [Options::new(), tight].map(|it| diam::distances(&roads, &it).unwrap());
    assert_eq!(
        (free.summary().engines(), tight.summary().engines()),
        (&[Separators][..], &[Bfs][..])
    );
    assert_eq!(free.wiener_index(), tight.wiener_index());
}

#[test]
fn lengths_that_round_keep_the_bits_of_every_eccentricity() {
    for (seed, keep) in [(2, 1.0), (3, 0.9), (0, 0.95)] {
        let mut sample = Sample::oriented(&diam_gen::road(2000, seed), keep, seed);
        let lengths = sample.real_lengths(seed);
        let graph = WeightedDigraph::from_arcs(sample.n, &sample.arcs, &lengths).unwrap();
        let [found, plain] = [Separators, Bfs].map(|it| Options::new().with_algorithm(it));
        let all = diam::eccentricities(&graph, &found).unwrap();
        assert_eq!(all.values(), diam::eccentricities(&graph, &plain).unwrap().values());
        assert!(seed == 0 || all.summary().searches() < 300, "{:?}", all.summary());
        let [found, plain] = [found, plain].map(|it| diam::distances(&graph, &it).unwrap());
        assert_eq!(found.diameter(), plain.diameter());
        assert_close(found.wiener_index(), plain.wiener_index());
    }
}

#[test]
fn auto_turns_to_them_for_eccentricities_that_bounds_are_slow_to_settle() {
    let mut sample = Sample::oriented(&diam_gen::torus(12, 400), 1.0, 1);
    let lengths = sample.whole_lengths(2);
    let graph = WeightedGraph::from_edges(sample.n, &sample.arcs, &lengths).unwrap();
    let found = diam::eccentricities(&graph, &Options::new()).unwrap();
    assert_eq!(found.summary().engines(), [Bounds, Separators]);
    assert_eq!(
        found.values(),
        diam::eccentricities(&graph, &Options::new().with_algorithm(Bounds)).unwrap().values()
    );
}

#[test]
fn an_inspection_counts_separators_and_patterns() {
    let graph = diam_gen::grid(60, 60);
    let named = diam::inspect(&graph, &Options::new().with_algorithm(Separators)).unwrap();
    let separators = named.separators().unwrap();
    assert!((30..=90).contains(&separators.widest()) && separators.width() >= 60);
    let [whole, children, ..] = separators.levels() else { panic!("{separators:?}") };
    assert_eq!((whole.regions, whole.vertices), (1, 3600));
    assert!(children.patterns > 0 && children.patterns < 3600 * children.regions as u64 / 4);
    assert!(named.radii().is_empty());
}
