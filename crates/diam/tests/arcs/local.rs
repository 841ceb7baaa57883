//! Local efficiency, against a table of distances for each neighbourhood.

use std::ops::Add;
use std::sync::{Arc, Mutex};

use diam::{
    Algorithm, Control, Digraph, Distance, Error, Graph, Network, Options, PointGraph, Shape, Stop,
    Vertex, WeightedDigraph, WeightedGraph, local_efficiency,
};

use crate::reference::{Table, assert_close, real};
use crate::samples::Sample;

/// The value of `v` in the network among `scope`.
fn expected<D: Distance + Add<Output = D>>(
    table: &Table<D>,
    scope: &[usize],
    v: usize,
    cutoff: f64,
) -> f64 {
    let is_joined = |&w: &usize| table.arcs[v][w].or(table.arcs[w][v]).is_some();
    let members = Vec::from_iter(scope.iter().copied().filter(is_joined));
    let k = members.len();
    let pairs = || (0..k).flat_map(|a| (0..k).map(move |b| [a, b]));
    let arc = |[a, b]: [usize; 2]| {
        Some(([a as Vertex, b as Vertex], table.arcs[members[a]][members[b]]?))
    };
    let (ends, lengths): (Vec<_>, Vec<_>) = pairs().filter_map(arc).unzip();
    let among = Table::new(k, &ends, &lengths, true);
    let distances = pairs().filter_map(|[a, b]| among.distances[a][b]).map(real);
    let sum: f64 = distances.filter(|&d| 0.0 < d && d <= cutoff).map(f64::recip).sum();
    sum / (k * k.saturating_sub(1)).max(1) as f64
}

fn check<D: Distance + Add<Output = D>>(table: &Table<D>, network: &impl Network<Distance = D>) {
    let compare = |answer: diam::LocalEfficiency, scope: &[usize], rows: &[usize], cutoff| {
        assert!(answer.vertices().iter().map(|&v| v as usize).eq(rows.iter().copied()));
        let values = Vec::from_iter(rows.iter().map(|&v| expected(table, scope, v, cutoff)));
        answer.values().iter().zip(&values).for_each(|(&found, &it)| assert_close(found, it));
        assert_close(answer.value(), values.iter().sum::<f64>() / rows.len().max(1) as f64);
        assert_eq!(answer.summary().vertices(), scope.len());
    };
    let (all, options) = (Vec::from_iter(0..table.arcs.len()), Options::new);
    for options in [options(), options().with_algorithm(Algorithm::Bfs).with_inward(true)] {
        compare(local_efficiency(network, &options).unwrap(), &all, &all, f64::INFINITY);
    }
    let some = Vec::from_iter(all.iter().copied().step_by(3));
    let near = options().with_sources(some.iter().map(|&v| v as Vertex)).with_cutoff(1.25);
    compare(local_efficiency(network, &near).unwrap(), &all, &some, 1.25);
    for (at, component) in diam::components(network, &options()).unwrap().iter().enumerate() {
        let scope = &table.component(component.vertices()[0] as usize);
        compare(local_efficiency(component, &options()).unwrap(), scope, scope, f64::INFINITY);
        if at == 0 {
            let alone = local_efficiency(network, &options().with_largest_component(true));
            compare(alone.unwrap(), scope, scope, f64::INFINITY);
        }
    }
}

#[test]
fn every_kind_of_graph_agrees_with_floyd_warshall() {
    for seed in 0..90 {
        let mut sample = Sample::random(seed, 30);
        let (whole, reals) = (sample.whole_lengths(seed), sample.real_lengths(seed % 4));
        let (n, arcs, ones) = (sample.n, &sample.arcs, vec![1u32; sample.arcs.len()]);
        check(&Table::new(n, arcs, &ones, false), &Graph::from_edges(n, arcs).unwrap());
        check(&Table::new(n, arcs, &ones, true), &Digraph::from_arcs(n, arcs).unwrap());
        let network = WeightedGraph::from_edges(n, arcs, &whole).unwrap();
        check(&Table::new(n, arcs, &whole, false), &network);
        let network = WeightedGraph::from_edges(n, arcs, &reals).unwrap();
        check(&Table::new(n, arcs, &reals, false), &network);
        let network = WeightedDigraph::from_arcs(n, arcs, &whole).unwrap();
        check(&Table::new(n, arcs, &whole, true), &network);
        let network = WeightedDigraph::from_arcs(n, arcs, &reals).unwrap();
        check(&Table::new(n, arcs, &reals, true), &network);
    }
}

#[test]
fn points_agree_with_floyd_warshall() {
    for seed in 0..40 {
        // The ends of random arcs serve as points on a small grid, with twins and ties.
        let places = Sample::random(seed, 16).arcs;
        let points = places.iter().map(|place| place.map(|it| i64::from(it).into())).collect();
        let network = PointGraph::new(points, Shape::within("3").unwrap()).unwrap();
        let n = places.len() as Vertex;
        let pairs = (0..n).flat_map(|u| (0..u).map(move |v| [u, v]));
        let edges = Vec::from_iter(pairs.filter(|&[u, v]| network.adjacent(u, v)));
        check(&Table::new(n as usize, &edges, &vec![1u32; edges.len()], false), &network);
    }
}

/// A hub, joined to every vertex of a path.
fn fan(n: Vertex) -> Graph {
    let edges = Vec::from_iter((1..n).flat_map(|v| [[0, v], [v - 1, v]]));
    Graph::from_edges(n as usize, &edges).unwrap()
}

#[test]
fn a_named_algorithm_runs_or_is_refused() {
    let named = |algorithm| local_efficiency(&fan(9), &Options::new().with_algorithm(algorithm));
    for algorithm in [Algorithm::Bfs, Algorithm::BitParallel, Algorithm::Separators] {
        assert_eq!(named(algorithm).unwrap().summary().engines(), [algorithm]);
    }
    assert!(matches!(named(Algorithm::Bounds), Err(Error::Unsupported { .. })));
}

#[test]
fn options_without_a_meaning_are_refused() {
    for (options, name) in [
        (Options::new().with_targets([1]), "targets"),
        (Options::new().with_scaled(true), "scaled"),
        (Options::new().with_bin(1.0), "bin"),
    ] {
        let refused = local_efficiency(&fan(4), &options);
        assert!(matches!(refused, Err(Error::InvalidOption { option, .. }) if option == name));
    }
}

#[test]
fn threads_change_nothing_and_progress_counts_vertices() {
    let on = |threads| {
        let seen = Arc::new(Mutex::new(Vec::new()));
        let log = seen.clone();
        let control = Control::new().with_progress(move |it| log.lock().unwrap().push(it.done));
        let options = Options::new().with_control(control);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let answer = pool.install(|| local_efficiency(&fan(300), &options)).unwrap();
        seen.lock().unwrap().sort_unstable();
        assert!(seen.lock().unwrap().iter().copied().filter(|&done| done > 0).eq(1..=300));
        answer
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn a_stop_carries_no_bounds_of_a_neighbourhood() {
    let stopped =
        |control| match local_efficiency(&fan(3000), &Options::new().with_control(control)) {
            Err(Error::Stopped(it)) => {
                (it.reason(), it.bounds(), it.summary().map(|it| it.vertices()))
            }
            other => panic!("{other:?}"),
        };
    let control = Control::new();
    let switch = control.clone();
    let cancelling = control.with_progress(move |it| {
        if it.done > 5 {
            switch.cancel();
        }
    });
    assert_eq!(stopped(cancelling), (Stop::Cancelled, None, Some(3000)));
    let tight = Control::new().with_memory_limit(160_000);
    assert_eq!(stopped(tight), (Stop::MemoryLimit, None, Some(3000)));
}
