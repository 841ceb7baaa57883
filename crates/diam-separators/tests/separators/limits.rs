//! Counted work, threads, stops and memory.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use diam_graph::{Control, Graph, Stop, WeightedGraph};
use diam_separators::{Dissection, Measurement, Request};
use rand::RngExt;

use crate::reference::{Pairs, Table, check_totals, seeded};

fn distribution(graph: &Graph, control: &Control) -> Result<Measurement<u32>, Stop> {
    Dissection::new(graph, &Control::new())?
        .measure(&Request::new().with_distribution(true), control)
}

fn patterns(found: &Measurement<u32>) -> u64 {
    found.levels().iter().map(|level| level.patterns).sum()
}

#[test]
fn patterns_grow_about_as_the_network_does() {
    let [small, large] =
        [10_000, 80_000].map(|n| distribution(&diam_gen::road(n, 1), &Control::new()).unwrap());
    assert!(large.levels().len() >= 3);
    assert!(
        patterns(&large) < 16 * patterns(&small),
        "{} and {}",
        patterns(&small),
        patterns(&large)
    );
}

#[test]
fn sums_of_deep_recursions_match_their_closed_forms() {
    let (rows, columns) = (150, 260);
    let along = |n: u128| (n * n * n - n) / 3;
    let expected = along(rows) * columns * columns + along(columns) * rows * rows;
    let grid = diam_gen::shuffled(&diam_gen::grid(rows as usize, columns as usize), 1);
    let found = distribution(&grid, &Control::new()).unwrap();
    assert!(found.levels().len() >= 3);
    let counted: u128 =
        found.pairs_at_distance().unwrap().iter().zip(0..).map(|(&n, d)| u128::from(n) * d).sum();
    assert_eq!((found.total_distance(), counted), (expected, expected));
}

#[test]
fn real_lengths_are_merged_as_whole_ones_are() {
    let (roads, rng, control) = (diam_gen::road(20_000, 2), &mut seeded(2), Control::new());
    let edges = Vec::from_iter(roads.edges());
    let lengths = Vec::from_iter(edges.iter().map(|_| rng.random_range(1.0..500.0)));
    let graph = WeightedGraph::from_edges(20_000, &edges, &lengths).unwrap();
    let found =
        Dissection::new(&graph, &control).unwrap().measure(&Request::new(), &control).unwrap();
    let last = found.levels().last().unwrap();
    assert!(0 < last.patterns && last.patterns < 2000 * last.regions as u64, "{last:?}");
    assert!((1..=4).contains(&found.searches()));
}

#[test]
fn threads_change_no_digit() {
    let (roads, rng) = (diam_gen::road(9000, 3), &mut seeded(3));
    let edges = Vec::from_iter(roads.edges());
    let lengths = Vec::from_iter(edges.iter().map(|_| rng.random::<f64>()));
    let graph = WeightedGraph::from_edges(9000, &edges, &lengths).unwrap();
    let on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let (control, request) =
                (Control::new(), Request::new().with_harmonic(true).with_sources(&[5, 77, 8000]));
            let dissection = Dissection::new(&graph, &control).unwrap();
            format!(
                "{:?}",
                [Request::new().with_per_vertex(true), request]
                    .map(|r| dissection.measure(&r, &control))
            )
        })
    };
    assert!(on(1) == on(3));
}

#[test]
fn a_tight_limit_merges_less_before_it_fails() {
    let mesh = diam_gen::sphere(4000, 4);
    let edges = Vec::from_iter(mesh.edges());
    let lengths = WeightedGraph::from_edges(4000, &edges, &vec![1u64; edges.len()]).unwrap();
    let rows = Table::of(lengths.arcs()).rows(&Pairs::default());
    let unlimited = patterns(&distribution(&mesh, &Control::new()).unwrap());
    let (mut limit, mut most) = (4 << 20, 0);
    loop {
        let control = Control::new().with_memory_limit(limit);
        let outcome = distribution(&mesh, &control);
        assert_eq!(control.available_memory(), limit);
        match outcome {
            Ok(found) => {
                check_totals("mesh", &found, &rows);
                most = most.max(patterns(&found));
            }
            Err(stop) => break assert_eq!(stop, Stop::MemoryLimit),
        }
        limit = limit * 2 / 3;
    }
    assert!(most > unlimited);
}

#[test]
fn every_stage_reports_and_stops() {
    let roads = diam_gen::road(20_000, 5);
    for stage in ["finding separators", "summing distances"] {
        let (handle, reports) = (Control::new(), Arc::new(AtomicUsize::new(0)));
        let counter = Arc::clone(&reports);
        let control = handle.clone().with_progress(move |progress| {
            assert!(progress.done <= progress.total);
            if progress.stage == stage {
                counter.fetch_add(1, Relaxed);
                handle.cancel();
            }
        });
        let outcome =
            Dissection::new(&roads, &control).and_then(|d| d.measure(&Request::new(), &control));
        assert_eq!(outcome.err(), Some(Stop::Cancelled));
        assert!((1..50).contains(&reports.load(Relaxed)));
    }
}

#[test]
fn a_few_hubs_widen_the_separators_only_by_themselves() {
    let roads = diam_gen::road(30_000, 6);
    let widest =
        |graph: &Graph| Dissection::new(graph, &Control::new()).unwrap().widest_separator();
    let (without, with) = (widest(&roads), widest(&diam_gen::with_hubs(&roads, 3, 50, 6)));
    assert!(with <= without + without / 2, "{with} against {without}");
}

#[test]
fn a_budget_is_refused_where_separators_are_wide() {
    let fits = |graph: &Graph| {
        let placed = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&placed);
        let control = Control::new().with_progress(move |_| _ = counter.fetch_add(1, Relaxed));
        let budget = (graph.vertex_count() as u64).pow(2);
        (Dissection::within(graph, budget, &control).unwrap().is_some(), placed.load(Relaxed) > 0)
    };
    assert_eq!(fits(&diam_gen::road(30_000, 6)), (true, true));
    assert_eq!(fits(&diam_gen::random_regular(30_000, 4, 6)), (false, false));
    assert_eq!(fits(&diam_gen::road(100, 6)), (false, false));
}
