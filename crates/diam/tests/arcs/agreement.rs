//! Every engine gives the numbers of the table.

use std::ops::Add;

use diam::Algorithm::{Auto, Bfs, BitParallel, Bounds, Deltas, Intervals, Separators};
use diam::{Digraph, Distance, Error, Length, Network, Options, WeightedDigraph, WeightedGraph};
use diam_gen::{grid, random_regular, scale_free, sphere, torus};

use crate::reference::Table;
use crate::samples::Sample;

fn check_weighted<L: Length + Distance + Add<Output = L>>(sample: &Sample, lengths: &[L])
where
    WeightedGraph<L>: Network<Distance = L>,
    WeightedDigraph<L>: Network<Distance = L>,
{
    let Sample { n, arcs, .. } = sample;
    let graph = WeightedGraph::from_edges(*n, arcs, lengths).unwrap();
    Table::new(*n, arcs, lengths, false).check(&graph, &[Bfs, Bounds, Separators]);
    let graph = WeightedDigraph::from_arcs(*n, arcs, lengths).unwrap();
    Table::new(*n, arcs, lengths, true).check(&graph, &[Bfs, Auto, Separators]);
}

#[test]
fn directed_hops() {
    for seed in 0..400 {
        let Sample { n, arcs, .. } = Sample::random(seed, 120);
        let graph = Digraph::from_arcs(n, &arcs).unwrap();
        let table = Table::new(n, &arcs, &vec![1u32; arcs.len()], true);
        table.check(&graph, &[Auto, Bfs, Bounds, BitParallel, Separators]);
    }
}

#[test]
fn whole_lengths() {
    for seed in 0..240 {
        let mut sample = Sample::random(seed, 90);
        let lengths = sample.whole_lengths(seed);
        check_weighted(&sample, &lengths);
    }
}

#[test]
fn real_lengths() {
    for seed in 0..240 {
        let mut sample = Sample::random(seed, 90);
        let lengths = sample.real_lengths(seed);
        check_weighted(&sample, &lengths);
    }
}

/// Lengths of about one size, from the whole range of `f64`, and now and then one of any other.
#[test]
fn real_lengths_of_every_size() {
    use rand::{RngExt, SeedableRng};
    for seed in 24..330 {
        let (sample, rng) =
            (Sample::random(seed, 40), &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed));
        let exponents: [u64; 2] =
            [[0, 0, 1, rng.random_range(0..1950)][seed as usize % 4], rng.random_range(0..1950)];
        let lengths = sample.arcs.iter().map(|_| {
            let exponent = exponents[usize::from(seed % 3 == 0 && rng.random_bool(0.03))];
            f64::from_bits(exponent << 52 | rng.random_range(1..10))
        });
        check_weighted(&sample, &Vec::from_iter(lengths));
    }
}

#[test]
fn a_directed_diameter_of_subnormal_lengths_is_exact() {
    let arcs = Vec::from_iter((0..16).flat_map(|v| [[v, (v + 1) % 16], [v, (v * 5 + 3) % 16]]));
    for scale in 1..40u64 {
        let whole = Vec::from_iter((0..32).map(|at| 1 + at * at * scale % 11));
        let tiny = Vec::from_iter(whole.iter().map(|&units| f64::from_bits(units)));
        let whole = diam::diameter(
            &WeightedDigraph::from_arcs(16, &arcs, &whole).unwrap(),
            &Options::new(),
        );
        let tiny =
            diam::diameter(&WeightedDigraph::from_arcs(16, &arcs, &tiny).unwrap(), &Options::new());
        assert_eq!(tiny.unwrap().value(), f64::from_bits(whole.unwrap().value()));
    }
}

/// Large enough for the sieve, several sweeps and wide rounds, so `bfs` stands in for the table.
#[test]
fn larger_networks_agree_with_plain_search_on_any_threads() {
    fn check<N: Network>(network: &N) {
        let ask = |threads, options: &Options| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                let diameter = diam::diameter(network, options).unwrap();
                let radius = diam::radius(network, options).unwrap();
                (diameter, radius, diam::eccentricities(network, options).unwrap())
            })
        };
        let plain = diam::eccentricities(network, &Options::new().with_algorithm(Bfs)).unwrap();
        let (diameter, radius, all) = ask(1, &Options::new());
        assert_eq!((diameter.value(), radius.value()), (plain.diameter(), plain.radius()));
        assert_eq!(all.values(), plain.values());
        assert!(ask(3, &Options::new()) == (diameter, radius, all));
    }
    let graphs = [
        grid(20, 55),
        torus(33, 34),
        random_regular(1100, 4, 1),
        scale_free(1200, 2, 2),
        sphere(1100, 3),
    ];
    for (seed, graph) in (0..).zip(&graphs) {
        let mut sample = Sample::oriented(graph, 0.75, seed);
        let (whole, real) = (sample.whole_lengths(1 + seed % 2), sample.real_lengths(2 + seed % 2));
        let Sample { n, arcs, .. } = sample;
        let hops = Digraph::from_arcs(n, &arcs).unwrap();
        check(&hops);
        let [swept, plain] = [Auto, Bfs].map(|algorithm| {
            diam::distances(&hops, &Options::new().with_algorithm(algorithm).with_per_vertex(true))
                .unwrap()
        });
        assert_eq!(swept.pairs_at_distance(), plain.pairs_at_distance());
        assert_eq!(swept.per_vertex(), plain.per_vertex());
        check(&WeightedGraph::from_edges(n, &arcs, &whole).unwrap());
        check(&WeightedGraph::from_edges(n, &arcs, &real).unwrap());
        check(&WeightedDigraph::from_arcs(n, &arcs, &whole).unwrap());
        check(&WeightedDigraph::from_arcs(n, &arcs, &real).unwrap());
    }
}

/// Landmarks close few of these vertices, so most go to Bellman-Ford.
#[test]
fn nearly_equal_eccentricities_agree_with_plain_search() {
    fn check<N: Network>(network: &N) {
        let [bounded, plain] =
            [Bounds, Bfs].map(|algorithm| Options::new().with_algorithm(algorithm));
        let diameter = diam::diameter(network, &plain).unwrap().value();
        assert_eq!(diam::diameter(network, &bounded).unwrap().value(), diameter);
        assert!(
            diam::check(network, diameter, &bounded.with_largest_component(true)).unwrap().holds()
        );
    }
    for seed in 0..40 {
        let Sample { n, arcs, .. } = Sample::oriented(&random_regular(200, 6, seed), 0.9, seed);
        let base = [20, 5_000, 1 << 40][seed as usize % 3];
        let whole: Vec<u64> =
            (0..arcs.len() as u64).map(|at| base + at * at * 7919 % (base / 2)).collect();
        let real: Vec<f64> = whole.iter().map(|&length| length as f64 / 10.0).collect();
        check(&WeightedGraph::from_edges(n, &arcs, &whole).unwrap());
        check(&WeightedGraph::from_edges(n, &arcs, &real).unwrap());
        check(&WeightedDigraph::from_arcs(n, &arcs, &whole).unwrap());
        check(&WeightedDigraph::from_arcs(n, &arcs, &real).unwrap());
    }
}

#[test]
fn engines_that_need_hops_or_symmetry_say_so() {
    let directed = Digraph::from_arcs(2, &[[0, 1]]).unwrap();
    let weighted = WeightedGraph::from_edges(2, &[[0, 1]], &[2u64]).unwrap();
    let reason = |error| match error {
        Error::Unsupported { reason, .. } => reason,
        other => panic!("{other}"),
    };
    for algorithm in [Intervals, Deltas] {
        let refusal =
            diam::diameter(&directed, &Options::new().with_algorithm(algorithm)).unwrap_err();
        assert!(reason(refusal).contains("directed"));
    }
    for algorithm in [BitParallel, Intervals, Deltas] {
        let refusal =
            diam::radius(&weighted, &Options::new().with_algorithm(algorithm)).unwrap_err();
        assert!(reason(refusal).contains("lengths"));
    }
}

#[test]
fn the_longest_whole_lengths_stay_exact() {
    let path: Vec<_> = (0..19).map(|v| [v, v + 1]).collect();
    let mut lengths = vec![u64::MAX / 19; 19];
    lengths[0] = u64::MAX - 1 - lengths[1..].iter().sum::<u64>();
    let graph = WeightedGraph::from_edges(20, &path, &lengths).unwrap();
    let [bounded, plain] = [Auto, Bfs].map(|algorithm| Options::new().with_algorithm(algorithm));
    assert_eq!(diam::diameter(&graph, &bounded).unwrap().value(), u64::MAX - 1);
    let all = diam::eccentricities(&graph, &plain).unwrap();
    assert_eq!(diam::eccentricities(&graph, &bounded).unwrap().values(), all.values());
    assert_eq!(diam::radius(&graph, &bounded).unwrap().value(), all.radius());
    let crossings =
        (1..).zip(lengths).map(|(left, length)| left * (20 - left) * u128::from(length));
    assert_eq!(diam::distances(&graph, &bounded).unwrap().wiener_index(), crossings.sum());
}

#[test]
fn no_distance_is_within_a_negative_or_nan_limit() {
    let graph = WeightedGraph::from_edges(2, &[[0, 1]], &[0.0]).unwrap();
    let holds = |limit| diam::check(&graph, limit, &Options::new()).unwrap().holds();
    assert_eq!([-1.0, f64::NAN, 0.0, f64::INFINITY].map(holds), [false, false, true, true]);
}
