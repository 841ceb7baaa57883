//! Every figure, on every kind of graph and length.

use diam_graph::{Control, Digraph, Graph, Vertex, WeightedDigraph, WeightedGraph};
use diam_separators::{Dissection, Request};
use rand::RngExt;

use crate::reference::{Pairs, REAL, Rng, Table, WHOLE, ends, families, seeded};

fn check_hops(name: &str, graph: &Graph, one_way: u32, pairs: &Pairs<u64>, rng: &mut Rng) {
    let (n, ends) = (graph.vertex_count(), ends(graph, one_way, rng));
    let request =
        pairs.cutoff.map_or(Request::new(), |cutoff| Request::new().with_cutoff(cutoff as u32));
    let ones = vec![1; ends.len()];
    if one_way == 0 {
        Table::of(WeightedGraph::from_edges(n, &ends, &ones).unwrap().arcs()).check(
            name,
            graph.into(),
            request,
            pairs,
        );
    } else {
        let table = Table::of(WeightedDigraph::from_arcs(n, &ends, &ones).unwrap().forward());
        table.check(name, (&Digraph::from_arcs(n, &ends).unwrap()).into(), request, pairs);
    }
}

macro_rules! check_lengths {
    ($name:expr, $graph:expr, $one_way:expr, $request:expr, $pairs:expr, $rng:expr, $length:expr) => {{
        let (n, ends) = ($graph.vertex_count(), ends($graph, $one_way, $rng));
        let lengths = Vec::from_iter(ends.iter().map(|_| $length($rng)));
        if $one_way == 0 {
            let graph = WeightedGraph::from_edges(n, &ends, &lengths).unwrap();
            Table::of(graph.arcs()).check($name, (&graph).into(), $request, $pairs);
        } else {
            let graph = WeightedDigraph::from_arcs(n, &ends, &lengths).unwrap();
            Table::of(graph.forward()).check($name, (&graph).into(), $request, $pairs);
        }
    }};
}

#[test]
fn hops_agree() {
    let rng = &mut seeded(1);
    for (name, graph) in families(1) {
        for one_way in [0, 4] {
            check_hops(name, &graph, one_way, &Pairs::default(), rng);
        }
    }
}

/// Checks every family, with and without one-way arcs, on each kind of lengths in turn.
macro_rules! check_families {
    ($seed:expr, $kinds:expr) => {
        let (rng, all) = (&mut seeded($seed), &Pairs::default());
        for (at, (name, graph)) in families($seed).iter().enumerate() {
            for (turn, one_way) in [0, 4].into_iter().enumerate() {
                let kind = $kinds[(at + 3 * turn) % $kinds.len()];
                check_lengths!(name, graph, one_way, Request::new(), all, rng, kind);
            }
        }
    };
}

#[test]
fn whole_lengths_agree() {
    check_families!(2, WHOLE);
}

#[test]
fn real_lengths_agree() {
    check_families!(3, REAL);
}

fn some_pairs<L>(n: usize, cutoff: Option<L>, rng: &mut Rng) -> Pairs<L> {
    // One number too many, which is no vertex.
    let mut subset = || {
        let chance = rng.random::<f64>();
        rng.random_bool(0.6)
            .then(|| (0..=n as Vertex).filter(|_| rng.random_bool(chance)).collect())
    };
    let (sources, other): (Option<Vec<_>>, _) = (subset(), subset());
    let targets = if rng.random_bool(0.3) { sources.clone() } else { other };
    Pairs { sources, targets, cutoff: cutoff.filter(|_| rng.random_bool(0.5)) }
}

fn check_some_pairs(name: &str, graph: &Graph, rng: &mut Rng) {
    let (n, one_way) = (graph.vertex_count(), rng.random_range(0..3));
    let pairs = some_pairs(n, Some(rng.random_range(0..30)), rng);
    check_hops(name, graph, one_way, &pairs, rng);

    let whole = WHOLE[rng.random_range(0..WHOLE.len())];
    let pairs = some_pairs(n, Some(whole(rng) * rng.random_range(0..20)), rng);
    let request = pairs.cutoff.map_or(Request::new(), |cutoff| Request::new().with_cutoff(cutoff));
    check_lengths!(name, graph, one_way, request, &pairs, rng, whole);

    let real = REAL[rng.random_range(0..REAL.len())];
    let pairs = some_pairs(n, Some(real(rng) * f64::from(rng.random_range(0..20u8))), rng);
    let request = pairs.cutoff.map_or(Request::new(), |cutoff| Request::new().with_cutoff(cutoff));
    check_lengths!(name, graph, one_way, request, &pairs, rng, real);
}

#[test]
fn subsets_and_cutoffs_agree() {
    let rng = &mut seeded(4);
    for seed in 0..8 {
        check_some_pairs(&format!("road {seed}"), &diam_gen::road(1500, seed), rng);
    }
}

#[test]
fn empty_and_tiny_graphs_agree() {
    let rng = &mut seeded(5);
    for seed in 0..400 {
        let n = seed as usize % 25;
        let edges = rng.random_range(0..=(n * n.saturating_sub(1) / 2).min(2 * n));
        check_some_pairs(&format!("seed {seed}"), &diam_gen::gnm(n, edges, seed), rng);
    }
}

#[test]
fn distances_at_the_edge_of_each_cell_are_exact() {
    let control = Control::new();
    for bits in [15, 16, 29, 30, 31, 32, 61, 62, 63, 64] {
        for less in 2..5 {
            let long = ((1u128 << bits) - less) as u64;
            let graph = WeightedDigraph::from_arcs(3, &[[0, 1], [1, 2]], &[long - 1, 1]).unwrap();
            let found = Dissection::new(&graph, &control)
                .unwrap()
                .measure(&Request::new(), &control)
                .unwrap();
            assert_eq!((found.diameter(), found.total_distance()), (long, 2 * u128::from(long)));
        }
    }
}

#[test]
fn more_hops_than_the_narrowest_cell_holds_are_counted() {
    let (n, control) = (66_000, Control::new());
    let path = diam_gen::path(n);
    let request = Request::new().with_distribution(true).with_sources(&[0, 33_000]);
    let found = Dissection::new(&path, &control).unwrap().measure(&request, &control).unwrap();
    let expected =
        (0..n).map(|d| if d == 0 { 0 } else { 1 + u64::from(d <= 33_000) + u64::from(d < 33_000) });
    assert_eq!(found.pairs_at_distance().unwrap(), Vec::from_iter(expected));
}
