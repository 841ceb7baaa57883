//! Intervals hold the truth, and exact answers are not passed over for dearer guesses.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use diam::{
    Algorithm, Control, Digraph, Error, Estimate, Graph, Interval, Network, Options, Vertex,
    WeightedGraph,
};
use diam_gen::{
    complete, disjoint_union, grid, path, random_regular, scale_free, small_components,
};

use crate::reference::real;

const RUNS: u64 = 400;

/// `graph`, with a path of `length` more vertices from its last one.
fn with_tail(graph: &Graph, length: usize) -> Graph {
    let n = graph.vertex_count();
    let tail = (n..n + length).map(|v| [v as Vertex - 1, v as Vertex]);
    Graph::from_edges(n + length, &Vec::from_iter(graph.edges().chain(tail))).unwrap()
}

fn holds(interval: Option<Interval>, truth: Option<f64>) -> bool {
    interval.zip(truth).is_none_or(|(it, truth)| it.low() <= truth && truth <= it.high())
}

/// Each figure must be covered in 92% of the runs.
fn check_coverage<N: Network>(
    name: &str,
    network: &N,
    options: Options,
    estimate: impl Fn(&Options) -> Estimate,
) {
    let exact = diam::distances(network, &options).unwrap();
    let efficiency = diam::efficiency(network, &options).unwrap().value();
    let pairs = exact.pairs_at_distance().unwrap_or_default();
    let mode = (0..pairs.len()).max_by_key(|&at| pairs[at]);
    let mut covered = [0; 5];
    for seed in 0..RUNS {
        let found = estimate(&options.clone().with_seed(seed));
        let at_mode = mode.map(|at| found.pairs_at_distance().unwrap()[at]);
        let results = [
            holds(found.mean_distance(), exact.mean_distance()),
            holds(found.efficiency(), Some(efficiency)),
            holds(Some(found.wiener_index()), Some(real(exact.wiener_index()))),
            holds(found.effective_diameter(), exact.effective_diameter()),
            holds(at_mode, mode.map(|at| pairs[at] as f64)),
        ];
        covered.iter_mut().zip(results).for_each(|(count, holds)| *count += u64::from(holds));
    }
    assert!(covered.iter().all(|&count| 100 * count >= 92 * RUNS), "{name}: {covered:?}");
}

/// By `bfs`, since `auto` would find the exact answer cheaper on networks this small.
fn check_sampled<N: Network>(name: &str, network: &N, error: f64, options: Options) {
    check_coverage(name, network, options, |options| {
        let answer = diam::estimate_distances(
            network,
            error,
            &options.clone().with_algorithm(Algorithm::Bfs),
        )
        .unwrap();
        let mean = answer.estimate().mean_distance().unwrap();
        assert!(answer.exact().is_none(), "{name}");
        assert!(
            mean.high() - mean.value() <= error * mean.value()
                && mean.value() - mean.low() <= error * mean.value()
        );
        answer.estimate().clone()
    });
}

#[test]
fn intervals_cover_the_truth_on_even_and_skewed_graphs() {
    check_sampled("grid", &grid(25, 30), 0.08, Options::new());
    check_sampled(
        "a short tail on a core",
        &with_tail(&random_regular(1500, 4, 1), 25),
        0.1,
        Options::new(),
    );
    check_sampled(
        "a long tail on a core",
        &with_tail(&scale_free(1500, 2, 1), 120),
        0.5,
        Options::new(),
    );
    check_sampled("a small core on a tail", &with_tail(&complete(25), 1500), 0.15, Options::new());
}

#[test]
fn intervals_cover_the_truth_on_disconnected_and_directed_graphs() {
    let mixed = disjoint_union([&scale_free(900, 2, 1), &path(40), &small_components(600, 4, 1)]);
    check_sampled("disconnected", &mixed, 0.08, Options::new());
    check_sampled(
        "near, to some",
        &mixed,
        0.08,
        Options::new().with_cutoff(4u32).with_targets(0..1000),
    );

    // No search from the core ever sees the tail that leads into it.
    let core = random_regular(1200, 4, 1);
    let tail = (1200..1230).map(|v| [v, v - 1]);
    let arcs = Vec::from_iter(core.edges().flat_map(|[u, v]| [[u, v], [v, u]]).chain(tail));
    check_sampled(
        "a tail that leads in",
        &Digraph::from_arcs(1230, &arcs).unwrap(),
        0.1,
        Options::new(),
    );
}

#[test]
fn intervals_cover_the_truth_with_lengths() {
    let edges = Vec::from_iter(with_tail(&scale_free(1200, 2, 1), 4).edges());
    let length = |&[u, v]: &[Vertex; 2]| {
        if v >= 1200 { 9.0 } else { 0.3 + f64::from((u * 7 + v) % 10) / 7.0 }
    };
    let graph =
        WeightedGraph::from_edges(1204, &edges, &Vec::from_iter(edges.iter().map(length))).unwrap();
    check_sampled("lengths", &graph, 0.5, Options::new());
}

#[test]
fn sweeps_estimate_the_distribution_on_any_threads() {
    let graph = scale_free(30_000, 3, 1);
    let options = Options::new().with_bin(2.0).with_seed(7);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| diam::estimate_distances(&graph, 0.02, &options).unwrap())
    });
    assert!(one == three && one.exact().is_none() && one.estimate().sources() == 512);
    let exact = diam::distances(&graph, &options).unwrap();
    for (found, exact) in [
        (one.estimate().pairs_at_distance(), exact.pairs_at_distance()),
        (one.estimate().pairs_in_bin(), exact.pairs_in_bin()),
    ] {
        let both = found.unwrap().iter().zip(exact.unwrap());
        assert!(
            both.filter(|&(&found, &exact)| !holds(Some(found), Some(exact as f64))).count() <= 1
        );
    }
}

#[test]
fn an_exact_answer_that_is_cheaper_is_the_estimate_too() {
    for (graph, error) in [
        (grid(9, 9), 0.1),
        (path(3), 0.5),
        (Graph::default(), 0.1),
        (diam_gen::road(20_000, 1), 0.002),
    ] {
        let answer = diam::estimate_distances(&graph, error, &Options::new()).unwrap();
        let exact = diam::distances(&graph, &Options::new()).unwrap();
        assert_eq!(answer.exact().unwrap().pairs_at_distance(), exact.pairs_at_distance());
        let mean = answer.estimate().mean_distance();
        assert_eq!(
            mean.map(|it| [it.low(), it.value(), it.high()]),
            exact.mean_distance().map(|it| [it; 3])
        );
        assert!(answer.summary().searches() < 1000);
    }
}

/// A control that cancels once the exact work has begun.
fn cancelling_after_the_sample() -> Control {
    let (control, reports) = (Control::new(), AtomicU64::new(0));
    let handle = control.clone();
    control.with_progress(move |progress| {
        if progress.stage != "sampling" && reports.fetch_add(1, Relaxed) > 0 {
            handle.cancel();
        }
    })
}

/// The work begins at one end of the strip, where mean distances are half again as long.
#[test]
fn a_stop_carries_an_estimate_from_a_random_sample() {
    let strip = grid(3, 1800);
    check_coverage("stopped", &strip, Options::new(), |options| {
        let options = options
            .clone()
            .with_algorithm(Algorithm::Bfs)
            .with_control(cancelling_after_the_sample());
        let Err(Error::Stopped(stopped)) = diam::distances(&strip, &options) else {
            panic!("it was not stopped")
        };
        assert!(
            stopped
                .bounds()
                .is_some_and(|[lower, upper]| real(lower) <= 1801.0 && 1801.0 <= real(upper))
        );
        stopped.estimate().unwrap().clone()
    });
}
