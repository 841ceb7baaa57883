//! The same numbers from every engine, seed and number of threads.

use diam::{Algorithm, Graph, Options};
use diam_gen::{complete, cycle, disjoint_union, gnm, path, star};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::reference::{Expected, families};

fn check(graph: &Graph, algorithms: &[Algorithm], seed: u64) {
    let connected = diam_graph::Components::of(graph).count() == 1;
    for largest_only in [false, true].into_iter().take(if connected { 1 } else { 2 }) {
        let expected = Expected::of(graph, largest_only);
        for &algorithm in algorithms {
            expected.check(algorithm, Options::new().with_seed(seed));
        }
    }
}

#[test]
fn empty_tiny_and_tied_graphs() {
    let isolated = |n| Graph::from_edges(n, &[]).unwrap();
    let mut graphs = vec![isolated(0), isolated(1), isolated(3)];
    graphs.extend((2..10).flat_map(|n| [path(n), star(n), complete(n), cycle(n + 1)]));
    // The diameter lies outside the largest component; then two components tie for largest.
    graphs.push(disjoint_union([&isolated(1), &path(6), &star(9)]));
    graphs.push(disjoint_union([&path(2), &cycle(7), &path(7)]));
    graphs.iter().for_each(|graph| check(graph, Algorithm::ALL, 0));
}

#[test]
fn every_graph_on_five_vertices() {
    let slots: Vec<[u32; 2]> = complete(5).edges().collect();
    for chosen in 0..1 << slots.len() {
        let edges: Vec<_> =
            (0..slots.len()).filter(|i| chosen >> i & 1 == 1).map(|i| slots[i]).collect();
        check(
            &Graph::from_edges(5, &edges).unwrap(),
            &[Algorithm::Auto, Algorithm::BitParallel],
            0,
        );
    }
}

#[test]
fn small_random_graphs() {
    for seed in 0..10 {
        for graph in families(6 + 7 * seed as usize, seed) {
            check(&graph, Algorithm::ALL, seed);
        }
    }
}

#[test]
fn sizes_round_the_word_and_the_batch() {
    for n in [63, 64, 65, 511, 512, 513, 1023, 1024, 1025] {
        let engines = [Algorithm::Auto, Algorithm::BitParallel, Algorithm::Intervals];
        for graph in [star(n), diam_gen::random_tree(n, 1), diam_gen::scale_free(n, 2, n as u64)] {
            check(&graph, &engines, 1);
        }
    }
    for n in [511, 512, 513] {
        check(&cycle(n), &[Algorithm::Auto, Algorithm::BitParallel, Algorithm::Bounds], 1);
    }
}

/// Large enough that the sieve, its compaction and the hand-over to sweeps all come into play.
#[test]
fn leaves_are_folded_into_their_neighbours() {
    use diam_gen::{disjoint_union, gnm, scale_free, star};
    let hairy = |seed| {
        let (core, n) = (scale_free(500, 2, seed), 1400);
        let leaves = (500..n).map(|v| [v, if v % 3 == 0 { v % 7 } else { v * v % 500 }]);
        diam::Graph::from_edges(n as usize, &Vec::from_iter(core.edges().chain(leaves))).unwrap()
    };
    for graph in [hairy(1), gnm(1500, 1900, 2), star(700), disjoint_union([&hairy(2), &star(600)])]
    {
        Expected::of(&graph, false).check(Algorithm::Auto, Options::new());
        let found = diam::closeness(&graph, &Options::new()).unwrap();
        assert!(found.summary().searches() < graph.vertex_count() as u64 * 9 / 10);
    }
}

#[test]
fn pruning_rules_on_larger_graphs() {
    for (seed, n) in (0..).zip([150, 200, 270, 330, 400, 700, 1500]) {
        for graph in families(n, seed) {
            check(&graph, &[Algorithm::Auto, Algorithm::Bounds], seed);
        }
    }
}

#[test]
fn threads_change_no_witness() {
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let pools = [pool(1), pool(5)];
    let mut graphs = families(1200, 3);
    graphs.push(gnm(3000, 2000, 1));
    for graph in &graphs {
        for algorithm in [Algorithm::Auto, Algorithm::Bounds, Algorithm::BitParallel] {
            let options = Options::new().with_algorithm(algorithm).with_per_vertex(true);
            let answers = || {
                let diameter = diam::diameter(graph, &options).unwrap();
                let check = diam::check(graph, diameter.value().saturating_sub(1), &options);
                (diameter, check, diam::radius(graph, &options), diam::distances(graph, &options))
            };
            assert_eq!(pools[0].install(answers), pools[1].install(answers));
        }
    }
}

#[test]
fn figures_that_follow_from_the_distribution() {
    let answer = diam::distances(&path(5), &Options::new().with_per_vertex(true)).unwrap();
    assert_eq!(answer.pairs_at_distance(), Some(&[0, 4, 3, 2, 1][..]));
    assert_eq!((answer.mean_distance(), answer.effective_diameter()), (Some(2.0), Some(3.0)));
    let middle = answer.per_vertex().unwrap()[2];
    assert_eq!((middle.closeness(), middle.harmonic()), (4.0 / 6.0, 3.0));
    let alone = diam::distances(&path(1), &Options::new()).unwrap();
    assert_eq!((alone.mean_distance(), alone.effective_diameter()), (None, None));
}

/// Each vertex hangs from one of the few before it, so levels are many and of uneven size.
#[test]
fn deep_trees() {
    for (seed, reach) in (0..).zip([2, 3, 5, 40]) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let edges: Vec<[u32; 2]> =
            (1..2500).map(|v| [v, v - rng.random_range(1..=reach.min(v))]).collect();
        let tree = Graph::from_edges(2500, &edges).unwrap();
        let by =
            |algorithm| diam::distances(&tree, &Options::new().with_algorithm(algorithm)).unwrap();
        assert_eq!(by(Algorithm::Auto).pairs_at_distance(), by(Algorithm::Bfs).pairs_at_distance());
    }
}
