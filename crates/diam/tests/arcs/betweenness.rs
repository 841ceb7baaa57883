//! Betweenness: every engine and option against exact fractions, and large networks against each other.

use diam::Algorithm::{Auto, Bfs, BitParallel, Bounds, Separators};
use diam::partial::{self, Part, PartError};
use diam::{
    Algorithm, Betweenness, Control, Digraph, Error, Graph, Network, Options, PointGraph, Points,
    Shape, Stop, Vertex, WeightedDigraph, WeightedGraph, betweenness, each,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::fractions::AllPaths;
use crate::samples::Sample;

const WITH_LENGTHS: &[Algorithm] = &[Auto, Bfs, Separators];
const IN_HOPS: &[Algorithm] = &[Auto, Bfs, Separators, BitParallel];

fn with_edges() -> Options {
    Options::new().with_edges(true)
}

/// A zero must be exact.
#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], context: &str) {
    assert_eq!(found.len(), expected.len(), "{context}");
    for (at, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!(
            (found - expected).abs() <= 1e-12 * expected,
            "{context}, at {at}: {found}, not {expected}"
        );
    }
}

#[track_caller]
fn assert_agree(found: &Betweenness, expected: &Betweenness, context: &str) {
    assert_eq!((found.vertices(), found.edges()), (expected.vertices(), expected.edges()));
    assert_near(found.values(), expected.values(), context);
    assert_near(found.edge_values(), expected.edge_values(), context);
}

fn sample(seed: u64) -> Sample {
    let n = 3 + seed as usize * 7 % 38;
    let graph = match seed % 11 {
        0 => diam_gen::road(n + 10, seed),
        1 => diam_gen::grid(2 + n / 8, 6),
        2 => diam_gen::delaunay(n, seed),
        3 => diam_gen::cycle(n),
        4 => diam_gen::star(n),
        5 => diam_gen::complete(n / 3),
        6 => diam_gen::small_components(n, 7, seed),
        7 => diam_gen::random_tree(n, seed),
        _ => return Sample::random(seed / 11, 40),
    };
    Sample::oriented(&graph, if seed.is_multiple_of(2) { 1.0 } else { 0.8 }, seed)
}

/// Asks with options that the seed picks. `unit` turns a cutoff into a length of the network.
fn check<N: Network>(
    network: &N,
    (paths, is_directed): (&AllPaths, bool),
    (n, seed): (usize, u64),
    unit: &dyn Fn(u64) -> diam::Number,
    engines: &[Algorithm],
) {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut some = |chance| {
        rng.random_bool(chance)
            .then(|| Vec::from_iter((0..n as Vertex).filter(|_| rng.random_bool(0.5))))
    };
    let (sources, targets) = (some(0.3), some(0.3));
    let weights =
        rng.random_bool(0.4).then(|| Vec::from_iter((0..n).map(|_| rng.random_range(0..4u8))));
    let longest = paths.arcs.values().map(|it| it[0] as u64).max().unwrap_or(1);
    let cutoff = rng.random_bool(0.4).then(|| longest * rng.random_range(0..5));
    let (is_inward, is_normalized) = (rng.random_bool(0.2), rng.random_bool(0.2));

    let mut options = with_edges().with_inward(is_inward).with_normalized(is_normalized);
    options = sources.iter().cloned().fold(options, Options::with_sources);
    options = targets.iter().cloned().fold(options, Options::with_targets);
    options = options.with_cutoffs(cutoff.map(unit));
    options = options
        .with_vertex_weights(weights.iter().map(|all| all.iter().map(|&it| it.into()).collect()));
    let of_end = |list: &Option<Vec<Vertex>>, v: usize| match list {
        Some(list) if !list.contains(&(v as Vertex)) => 0,
        _ => weights.as_ref().map_or(1, |all| u128::from(all[v])),
    };
    let [first, last] = if is_inward { [&targets, &sources] } else { [&sources, &targets] };
    let weight = |s, t| of_end(first, s) * of_end(last, t);
    let flow = |ends| paths.flow(ends, cutoff.map_or(u128::MAX, u128::from), &weight);
    let divisor = |ends: usize| match is_normalized {
        true => (ends * ends.saturating_sub(1)).max(1) as f64,
        false if is_directed || sources.is_some() || targets.is_some() => 1.0,
        false => 2.0,
    };
    let values = Vec::from_iter((0..n).map(|v| flow([v, v]) / divisor(n - 1)));
    let edges = Vec::from_iter(paths.arcs.keys().copied().filter(|[u, v]| is_directed || u < v));
    let of_edge =
        |&[u, v]: &[usize; 2]| flow([u, v]) + if is_directed { 0.0 } else { flow([v, u]) };
    let edge_values = Vec::from_iter(edges.iter().map(|it| of_edge(it) / divisor(n)));

    for &engine in engines {
        let (options, context) =
            (options.clone().with_algorithm(engine), &format!("seed {seed}, {engine}"));
        let cut = rng.random_range(0..=n);
        let parts = [0..cut, cut..n].map(|range| partial::betweenness(network, range, &options));
        let parts = parts.map(|part| Part::from_bytes(&part.unwrap().to_bytes()).unwrap());
        for found in
            [betweenness(network, &options), partial::merge_betweenness(network, &parts, &options)]
        {
            let found = found.unwrap();
            assert!(
                found.edges().iter().map(|it| it.map(|v| v as usize)).eq(edges.iter().copied())
            );
            assert_near(found.values(), &values, context);
            assert_near(found.edge_values(), &edge_values, context);
        }
    }
}

#[test]
fn hops_agree_with_fractions() {
    for seed in 0..220 {
        let Sample { n, arcs, .. } = sample(seed);
        let paths = |is_directed| AllPaths::new(n, &arcs, &vec![1; arcs.len()], is_directed);
        let unit = &|hops: u64| hops.into();
        check(
            &Graph::from_edges(n, &arcs).unwrap(),
            (&paths(false), false),
            (n, seed),
            unit,
            IN_HOPS,
        );
        check(
            &Digraph::from_arcs(n, &arcs).unwrap(),
            (&paths(true), true),
            (n, seed),
            unit,
            IN_HOPS,
        );
    }
}

#[test]
fn whole_lengths_agree_with_fractions() {
    for seed in 0..220 {
        let mut sample = sample(seed);
        let (lengths, Sample { n, arcs, .. }) = (sample.whole_lengths(seed), sample);
        let (paths, unit) =
            (|is_directed| AllPaths::new(n, &arcs, &lengths, is_directed), &|it: u64| it.into());
        let both = WeightedGraph::from_edges(n, &arcs, &lengths).unwrap();
        check(&both, (&paths(false), false), (n, seed), unit, WITH_LENGTHS);
        let one_way = WeightedDigraph::from_arcs(n, &arcs, &lengths).unwrap();
        check(&one_way, (&paths(true), true), (n, seed), unit, WITH_LENGTHS);
    }
}

#[test]
fn decimals_and_small_fractions_tie_as_whole_numbers_do() {
    for seed in 0..160 {
        let mut sample = sample(seed);
        let (whole, Sample { n, arcs, .. }) = (sample.whole_lengths(seed % 3), sample);
        let divisor = [10.0, 3.0, 1e9, 7.0][seed as usize % 4];
        let lengths = Vec::from_iter(whole.iter().map(|&it| it as f64 / divisor));
        let (is_directed, unit) = (seed % 5 < 2, &|it: u64| (it as f64 / divisor).into());
        let paths = (&AllPaths::new(n, &arcs, &whole, is_directed), is_directed);
        if is_directed {
            check(
                &WeightedDigraph::from_arcs(n, &arcs, &lengths).unwrap(),
                paths,
                (n, seed),
                unit,
                WITH_LENGTHS,
            );
        } else {
            check(
                &WeightedGraph::from_edges(n, &arcs, &lengths).unwrap(),
                paths,
                (n, seed),
                unit,
                WITH_LENGTHS,
            );
        }
    }
}

/// The betweenness of the middle vertex of a triangle, beside a tail of other lengths.
fn of_middle([a, b, direct]: [f64; 3], tail: &[f64]) -> Result<f64, Error> {
    let mut edges = vec![[0, 1], [1, 2], [0, 2]];
    edges.extend((2..).take(tail.len()).map(|v| [v, v + 1]));
    let graph =
        WeightedGraph::from_edges(3 + tail.len(), &edges, &[&[a, b, direct], tail].concat());
    let (graph, pair) = (graph.unwrap(), Options::new().with_sources([0]).with_targets([2]));
    let by = |&engine| Ok(betweenness(&graph, &pair.clone().with_algorithm(engine))?.values()[1]);
    let found: Vec<f64> = WITH_LENGTHS.iter().map(by).collect::<Result<_, Error>>()?;
    assert!(found.iter().all(|&it| it == found[0]));
    Ok(found[0])
}

#[test]
fn typed_ties_hold_beside_any_other_length() {
    for tail in
        [&[][..], &[2f64.sqrt()], &[1.0 / 3.0], &[1e-12, 0.0], &[9.3e18], &[u64::MAX as f64, 0.0]]
    {
        assert_eq!(of_middle([0.1, 0.2, 0.3], tail), Ok(0.5), "{tail:?}");
        assert_eq!(of_middle([0.1, 0.2, 0.3001], tail), Ok(1.0), "{tail:?}");
        assert_eq!(of_middle([0.1, 0.2, 1e280], tail), Ok(1.0), "{tail:?}");
        assert_eq!(of_middle([0.0, 0.3, 0.3], tail), Ok(0.0), "{tail:?}");
    }
    assert_eq!(of_middle([1.0, 1.0, 2.00000000000001], &[]), Ok(1.0));
    assert_eq!(of_middle([10.0, 10.0, 20.3], &[]), Ok(1.0));
    assert_eq!(of_middle([0.0, 0.0, 1e-300], &[]), Ok(1.0));
    assert_eq!(of_middle([12.3 - 12.2, 12.5 - 12.3, 0.3], &[]), Ok(0.5));
    assert!(matches!(of_middle([0.1, 0.2, 0.3], &[1e60]), Err(Error::LengthsTooUnequal { .. })));
}

#[test]
fn more_paths_than_a_float_holds_are_counted() {
    // A chain of diamonds, each with three ways through.
    let (diamonds, mut edges) = (700, Vec::new());
    for first in (0..diamonds).map(|it| 4 * it) {
        edges.extend((1..4).flat_map(|way| [[first, first + way], [first + way, first + 4]]));
    }
    let n = 4 * diamonds as usize + 1;
    let graph = Graph::from_edges(n, &edges).unwrap();
    for &engine in IN_HOPS {
        let ends =
            with_edges().with_sources([0, 1]).with_targets([n as Vertex - 1, n as Vertex - 2]);
        let found = betweenness(&graph, &ends.with_algorithm(engine)).unwrap();
        assert_near(
            &found.values()[1400..1404],
            &[4.0, 4.0 / 3.0, 4.0 / 3.0, 4.0 / 3.0],
            engine.name(),
        );
    }
}

#[test]
fn large_networks_agree_on_every_engine_and_with_the_wiener_index() {
    let graphs = [diam_gen::road(9_000, 1), diam_gen::grid(60, 50), diam_gen::delaunay(3_000, 2)];
    for (seed, graph) in (0..).zip(graphs) {
        let mut sample = Sample::oriented(&graph, 0.9, seed);
        let (lengths, Sample { n, arcs, .. }) = (sample.whole_lengths(1 + seed % 2), sample);
        let one_way = WeightedDigraph::from_arcs(n, &arcs, &lengths).unwrap();
        let both = WeightedGraph::from_edges(n, &arcs, &lengths).unwrap();
        let some = with_edges().with_sources((0..n as Vertex).step_by(47));
        for options in [some.clone(), some.with_cutoff(if seed == 1 { 4_000u32 } else { 25 })] {
            let by = |engine| options.clone().with_algorithm(engine);
            let [plain, merged] =
                [Bfs, Separators].map(|it| betweenness(&one_way, &by(it)).unwrap());
            assert_agree(&merged, &plain, "lengths");
            let [plain, merged, swept] =
                [Bfs, Separators, BitParallel].map(|it| betweenness(&graph, &by(it)).unwrap());
            assert_agree(&merged, &plain, "hops");
            assert_agree(&swept, &plain, "hops");
        }
        let found = betweenness(&both, &with_edges()).unwrap();
        assert!(found.summary().engines().contains(&Separators) && found.summary().searches() == 0);
        let length =
            |&[u, v]: &[Vertex; 2]| both.arcs().leaving(u).find(|it| it.0 == v).unwrap().1 as f64;
        let total: f64 =
            found.edges().iter().zip(found.edge_values()).map(|(it, flow)| length(it) * flow).sum();
        let wiener = diam::distances(&both, &Options::new()).unwrap().wiener_index();
        assert_near(&[total], &[wiener as f64], "the Wiener index");
    }
}

#[test]
fn auto_takes_lanes_in_a_small_world_and_searches_for_a_few_sources() {
    let social = diam_gen::scale_free(3_000, 4, 1);
    assert_eq!(betweenness(&social, &Options::new()).unwrap().summary().engines(), [BitParallel]);
    let few = Options::new().with_targets([5, 900]);
    let found = betweenness(&diam_gen::torus(60, 60), &few).unwrap();
    assert_eq!((found.summary().engines(), found.summary().searches()), (&[Bfs][..], 2));
    for &engine in &IN_HOPS[1..] {
        let named = betweenness(&diam_gen::star(9), &Options::new().with_algorithm(engine));
        assert_eq!(named.unwrap().summary().engines(), [engine]);
    }
    let tree = betweenness(&diam_gen::path(100_000), &Options::new()).unwrap();
    assert_eq!(
        (tree.summary().engines(), tree.of(3)),
        (&[Algorithm::Tree][..], Some(3.0 * 99_996.0))
    );
}

#[test]
fn lanes_agree_once_the_vertices_are_relabelled() {
    let Sample { n, arcs, .. } = Sample::oriented(&diam_gen::scale_free(400, 3, 2), 0.7, 2);
    let options =
        with_edges().with_vertex_weights([Vec::from_iter((0..n).map(|v| (v % 9) as f64))]);
    let by = |engine| options.clone().with_algorithm(engine);
    let (both, one_way) =
        (Graph::from_edges(n, &arcs).unwrap(), Digraph::from_arcs(n, &arcs).unwrap());
    let [swept, plain] = [BitParallel, Bfs].map(|it| betweenness(&both, &by(it)).unwrap());
    assert_agree(&swept, &plain, "edges");
    let [swept, plain] = [BitParallel, Bfs].map(|it| betweenness(&one_way, &by(it)).unwrap());
    assert_agree(&swept, &plain, "arcs");
}

#[test]
fn threads_change_no_digit() {
    let graph = diam_gen::delaunay(2_500, 3);
    let weights = [Vec::from_iter((0..2_500).map(|v| f64::from(v % 7) / 10.0))];
    for &engine in IN_HOPS {
        let options = with_edges().with_vertex_weights(weights.clone()).with_algorithm(engine);
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| betweenness(&graph, &options).unwrap())
        };
        assert_eq!(on(1), on(5), "{engine}");
    }
}

#[test]
fn several_weights_and_cutoffs_come_in_their_order() {
    let graph = diam_gen::grid(5, 6);
    let columns = [vec![1.0; 30], Vec::from_iter((0..30).map(f64::from))];
    let options = with_edges().with_vertex_weights(columns.clone()).with_cutoffs([6u32, 2]);
    let all = each::betweenness(&graph, &options).unwrap();
    let parts = [0..9, 9..30].map(|range| partial::betweenness(&graph, range, &options).unwrap());
    let merged = each::merge_betweenness(&graph, &parts, &options).unwrap();
    for (weight, cutoff) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let one = with_edges()
            .with_vertex_weights([columns[weight].clone()])
            .with_cutoff([6u32, 2][cutoff]);
        let one = betweenness(&graph, &one).unwrap();
        assert_agree(all.get(weight, cutoff).unwrap(), &one, "together");
        assert_agree(merged.get(weight, cutoff).unwrap(), &one, "in parts");
    }
    let other = each::merge_betweenness(&graph, &parts, &options.with_edges(false));
    assert!(matches!(other, Err(Error::Part(PartError::OtherOptions(_)))));
}

#[test]
fn weights_of_any_size_scale_the_answer_or_are_refused() {
    let graph = diam_gen::cycle(6);
    let of =
        |weight: f64| betweenness(&graph, &Options::new().with_vertex_weights([vec![weight; 6]]));
    for weight in [1e-150, 0.0, 3.0, 1e150] {
        assert_near(of(weight).unwrap().values(), &[2.0 * weight * weight; 6], "weights");
    }
    assert!(matches!(of(1e160), Err(Error::InvalidOption { option: "vertex_weights", .. })));
}

#[test]
fn components_keep_their_vertices() {
    let graph = Graph::from_edges(7, &[[0, 6], [1, 2], [2, 4], [4, 5]]).unwrap();
    let found = betweenness(&graph, &with_edges().with_largest_component(true)).unwrap();
    assert_eq!((found.vertices(), found.values()), (&[1, 2, 4, 5][..], &[0.0, 2.0, 2.0, 0.0][..]));
    assert_eq!((found.of_edge([4, 2]), found.of_edge([0, 6])), (Some(4.0), None));
    let second = &diam::components(&graph, &Options::new()).unwrap()[1];
    assert_eq!(betweenness(second, &with_edges()).unwrap().edges(), [[0, 6]]);
}

#[test]
fn points_list_their_edges_or_say_that_they_do_not_fit() {
    let points = |all: Vec<[f64; 2]>, range| {
        PointGraph::new(Points::from_f64(all).unwrap(), Shape::within(range).unwrap()).unwrap()
    };
    let line = points(vec![[0.0, 0.0], [1.0, 0.0], [1.0, 0.0], [2.0, 0.0]], "1");
    assert_eq!(betweenness(&line, &Options::new()).unwrap().values(), [0.0, 0.5, 0.5, 0.0]);
    let tight = Options::new().with_control(Control::new().with_memory_limit(4 << 20));
    let Err(Error::Stopped(stopped)) =
        betweenness(&points(diam_gen::points::unit_box(4_000, 1), "0.5"), &tight)
    else {
        panic!("millions of edges cannot fit");
    };
    assert_eq!(stopped.reason(), Stop::MemoryLimit);
    assert!(stopped.cause().is_some_and(|it| it.contains("list of the edges")));
}

#[test]
fn limits_stop_the_work_or_leave_the_answer() {
    let graph = diam_gen::delaunay(2_000, 5);
    let expected = betweenness(&graph, &with_edges()).unwrap();
    for &engine in IN_HOPS {
        let options = |control| with_edges().with_algorithm(engine).with_control(control);
        let control = Control::new();
        let switch = control.clone();
        let cancelling = control.with_progress(move |it| {
            if it.stage == "following paths" {
                switch.cancel();
            }
        });
        let Err(Error::Stopped(stopped)) = betweenness(&graph, &options(cancelling)) else {
            panic!("{engine}")
        };
        assert_eq!(
            (stopped.reason(), stopped.summary().map(|it| it.vertices())),
            (Stop::Cancelled, Some(2_000))
        );

        let mut answered = Vec::new();
        for limit in [1 << 16, 3 << 19, 3 << 20, 1 << 24] {
            let control = Control::new().with_memory_limit(limit);
            let found = betweenness(&graph, &options(control.clone()));
            match &found {
                Ok(found) => assert_agree(found, &expected, engine.name()),
                Err(error) => {
                    assert!(matches!(error, Error::Stopped(it) if it.reason() == Stop::MemoryLimit))
                }
            }
            assert_eq!(control.available_memory(), limit);
            answered.push(found.is_ok());
        }
        assert!(!answered[0] && answered[3], "{engine}: {answered:?}");
    }
}

#[test]
fn what_does_not_count_paths_is_refused() {
    let (graph, lengths) =
        (diam_gen::cycle(5), WeightedGraph::from_edges(2, &[[0, 1]], &[3u64]).unwrap());
    let by = |engine| Options::new().with_algorithm(engine);
    for engine in [Bounds, Algorithm::Intervals, Algorithm::Deltas, Algorithm::Tree] {
        assert!(matches!(betweenness(&graph, &by(engine)), Err(Error::Unsupported { .. })));
    }
    assert!(matches!(betweenness(&lengths, &by(BitParallel)), Err(Error::Unsupported { .. })));
    assert!(matches!(
        diam::closeness(&graph, &with_edges()),
        Err(Error::InvalidOption { option: "edges", .. })
    ));
}
