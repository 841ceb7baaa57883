//! Graphs too large for the reference, whose answers are known, and counts of searches.

use diam::{Algorithm, Graph, Options, WeightedGraph};
use diam_gen::{cycle, grid, hypercube, path, shuffled, star, torus};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::reference::assert_shortest_path;

#[test]
fn diameters_beyond_sixteen_bits() {
    let line = shuffled(&path(70_001), 1);
    for algorithm in [Algorithm::Auto, Algorithm::Bounds] {
        let options = Options::new().with_algorithm(algorithm);
        assert_shortest_path(&line, diam::diameter(&line, &options).unwrap().path(), 70_000);
        assert_eq!(diam::radius(&line, &options).unwrap().value(), 35_000);
        let total: u128 = (0..=70_000).map(|at: u128| at.max(70_000 - at)).sum();
        assert_eq!(diam::eccentricities(&line, &options).unwrap().total(), total);
        assert_eq!(diam::diameter(&cycle(140_001), &options).unwrap().value(), 70_000);
    }
}

#[test]
fn ties_take_few_searches() {
    let cases: [(Graph, u32); 7] = [
        (torus(100, 120), 110),
        (torus(101, 99), 99),
        (hypercube(13), 13),
        (grid(90, 130), 218),
        (cycle(20_000), 10_000),
        (cycle(20_001), 10_000),
        (star(50_000), 2),
    ];
    for (graph, diameter) in cases {
        let options = Options::new().with_algorithm(Algorithm::Bounds);
        let answer = diam::diameter(&shuffled(&graph, 5), &options).unwrap();
        assert_eq!(answer.value(), diameter);
        assert!(answer.summary().searches() <= 100, "{:?}", answer.summary());
    }
}

#[test]
fn distances_of_a_long_path_take_no_searches() {
    let n = 100_000;
    let answer = diam::distances(&shuffled(&path(n), 2), &Options::new()).unwrap();
    let expected: Vec<u64> = (0..n as u64).map(|d| if d == 0 { 0 } else { n as u64 - d }).collect();
    assert_eq!((answer.pairs_at_distance(), answer.summary().searches()), (Some(&expected[..]), 0));
}

#[test]
fn auto_finishes_by_intervals_only_where_they_stay_small() {
    let engines = |graph: Graph| {
        diam::distances(&graph, &Options::new()).unwrap().summary().engines().to_vec()
    };
    // With a twin for each vertex it has too many edges to be planar.
    let planar = diam_gen::outerplanar(30_000, 1);
    let twins =
        planar.edges().flat_map(|[u, v]| [0, 1, 2, 3].map(|it| [2 * u + it / 2, 2 * v + it % 2]));
    let twinned = Graph::from_edges(60_000, &Vec::from_iter(twins)).unwrap();
    assert_eq!(
        (engines(planar), engines(twinned)),
        (vec![Algorithm::Separators], vec![Algorithm::Intervals])
    );
    assert!(engines(diam_gen::random_regular(5000, 4, 1)).contains(&Algorithm::BitParallel));
}

/// Large enough to be relabelled at once, and with two centers.
#[test]
fn a_long_path_takes_few_searches() {
    let line = shuffled(&path(400_000), 3);
    assert_shortest_path(&line, diam::diameter(&line, &Options::new()).unwrap().path(), 399_999);
    let answer = diam::eccentricities(&line, &Options::new()).unwrap();
    let total: u128 = (0..400_000).map(|at: u128| at.max(399_999 - at)).sum();
    assert_eq!((answer.total(), answer.center().len()), (total, 2));
    assert!(answer.summary().searches() <= 8, "{:?}", answer.summary());
}

fn by(algorithm: Algorithm) -> Options {
    Options::new().with_algorithm(algorithm)
}

#[test]
fn the_last_remote_vertices_of_a_small_world_meet_in_the_middle() {
    let mut searches = Vec::new();
    for seed in 0..6 {
        let graph =
            Graph::from_edges(10_000, &diam_gen::skewed_edges(10_000, 100_000, seed)).unwrap();
        let answer = diam::diameter(&graph, &Options::new()).unwrap();
        let swept = diam::diameter(&graph, &by(Algorithm::BitParallel)).unwrap();
        assert_shortest_path(&graph, answer.path(), swept.value());
        searches.push(answer.summary().searches());
    }
    assert!(searches.iter().all(|&count| count <= 16), "{searches:?}");
}

/// A ball cut from the cubic lattice, with some of its edges gone.
fn porous_ball(radius: i32) -> Graph {
    let side = 2 * radius + 1;
    let is_inside = |v: i32| {
        [1, side, side * side].map(|step| (v / step % side - radius).pow(2)).iter().sum::<i32>()
            < radius * radius
    };
    let edges = (0..side.pow(3)).flat_map(|v| [1, side, side * side].map(|step| [v, v + step]));
    let kept = edges.filter(|&[u, v]| is_inside(u) && is_inside(v) && v < side.pow(3));
    let solid = Vec::from_iter(kept.map(|ends| ends.map(|v| v as u32)));
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let porous = Vec::from_iter(solid.into_iter().filter(|_| rng.random_bool(0.45)));
    Graph::from_edges(side.pow(3) as usize, &porous).unwrap()
}

#[test]
fn eccentricities_take_few_sweeps_where_few_targets_are_far() {
    let graph = porous_ball(20);
    let [auto, swept] = [Algorithm::Auto, Algorithm::BitParallel]
        .map(|it| diam::eccentricities(&graph, &by(it)).unwrap());
    assert!(auto.values() == swept.values());
    assert!(auto.summary().searches() <= 5000, "{:?}", auto.summary());
}

#[test]
fn the_sieve_has_its_try_before_all_is_swept() {
    // Like the internet's providers: hubs, and a few long tails that decide every eccentricity.
    let tail = |tail: u32| [10_000 + tail, 20_000 + 3 * tail, 20_001 + 3 * tail, 20_002 + 3 * tail];
    let mut edges = diam_gen::skewed_edges(20_000, 100_000, 1);
    edges.extend((0..6).map(tail).flat_map(|[a, b, c, d]| [[a, b], [b, c], [c, d]]));
    let graph = Graph::from_edges(20_018, &edges).unwrap();
    let [auto, bounds] = [Algorithm::Auto, Algorithm::Bounds]
        .map(|it| diam::eccentricities(&graph, &by(it)).unwrap());
    assert!(auto.values() == bounds.values());
    assert!(auto.summary().searches() <= 100, "{:?} {:?}", auto.summary(), bounds.summary());
}

#[test]
fn separators_take_over_where_all_vertices_look_alike() {
    for (graph, eccentricity) in [(shuffled(&cycle(20_000), 1), 10_000), (torus(20, 1000), 510)] {
        let all = diam::eccentricities(&graph, &Options::new()).unwrap();
        let radius = diam::radius(&graph, &Options::new()).unwrap();
        assert_eq!(
            (all.total(), radius.value()),
            (20_000 * u128::from(eccentricity), eccentricity)
        );
        for summary in [all.summary(), radius.summary()] {
            assert!(summary.searches() <= 2500, "{summary:?}");
        }
    }
    let edges = Vec::from_iter(cycle(20_000).edges());
    let ring = WeightedGraph::from_edges(20_000, &edges, &[3u64; 20_000]).unwrap();
    let radius = diam::radius(&ring, &Options::new()).unwrap();
    assert_eq!(radius.value(), 30_000);
    assert!(radius.summary().searches() <= 300, "{:?}", radius.summary());
}
