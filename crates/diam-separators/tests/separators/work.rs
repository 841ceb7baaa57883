//! Counted work: that regions merge under cutoffs and decays, and that ties and closed roads are cheap.

use diam_graph::{Bins, Control, Cutoff, Decay, Dijkstra, Length, Summand, WeightedGraph};
use diam_separators::{Dissection, Measurement, Request};
use rand::RngExt;

use crate::reference::{Rng, is_close, seeded};

const N: usize = 8000;

const STEP: Summand = Summand::Decay(Decay::STEP);
const RECIPROCAL: Summand = Summand::Decay(Decay::RECIPROCAL);

/// Roads, and a dead end for each of `dead_ends`, with that length.
fn roads<L: Length>(dead_ends: &[L], length: impl Fn(&mut Rng) -> L) -> WeightedGraph<L> {
    let (mut edges, rng) = (Vec::from_iter(diam_gen::road(N, 7).edges()), &mut seeded(7));
    let mut lengths = Vec::from_iter(edges.iter().map(|_| length(rng)));
    edges.extend((N as u32..).take(dead_ends.len()).map(|end| [end % 100 * 70, end]));
    lengths.extend(dead_ends);
    WeightedGraph::from_edges(N + dead_ends.len(), &edges, &lengths).unwrap()
}

fn whole(rng: &mut Rng) -> u64 {
    rng.random_range(100..3000)
}

fn decimal(rng: &mut Rng) -> f64 {
    whole(rng) as f64 / 10.0
}

macro_rules! measure {
    ($graph:expr, $request:expr) => {
        Dissection::new($graph, &Control::new())
            .unwrap()
            .measure(&$request, &Control::new())
            .unwrap()
    };
}

/// About the pairs that were added up one by one: the open links at the level with most regions,
/// times the size of those.
fn scanned<D: diam_separators::Distance>(found: &Measurement<D>) -> u64 {
    let last = found.levels().iter().max_by_key(|level| level.regions).unwrap();
    last.open_links * (last.vertices / last.regions) as u64
}

fn patterns<D: diam_separators::Distance>(found: &Measurement<D>) -> u64 {
    found.levels().iter().map(|level| level.patterns).sum()
}

#[test]
fn regions_within_a_cutoff_merge_and_those_beyond_cost_nothing() {
    let graph = roads(&[], decimal);
    let all = measure!(&graph, Request::new().with_per_vertex(true));
    let within = |share: f64| {
        measure!(&graph, Request::new().with_per_vertex(true).with_cutoff(share * all.diameter()))
    };
    let (narrow, wide) = (within(0.02), within(0.9));
    assert_eq!(scanned(&all), 0);
    assert!(
        0 < scanned(&wide) && scanned(&wide) < wide.reachable_pairs() / 4,
        "{:?}",
        wide.levels()
    );
    assert!(patterns(&narrow) < patterns(&all) / 4, "{:?}", narrow.levels());
}

#[test]
fn decays_merge() {
    let graph = roads(&[], whole);
    let with = |summand: Summand| {
        measure!(&graph, Request::new().with_per_vertex(true).with_sums(&[summand], &[]))
    };
    let exponential = with(Summand::Decay("exponential:5000".parse().unwrap()));
    assert!(patterns(&exponential) > 0 && scanned(&exponential) == 0);
    let found = with(RECIPROCAL);
    assert!(scanned(&found) < found.reachable_pairs() / 3, "{:?}", found.levels());
    let mut search = Dijkstra::new(graph.arcs());
    for source in (0..N as u32).step_by(97) {
        search.run_plain(source);
        let others = search.distances().iter().filter(|&&distance| distance > 0);
        let expected = others.map(|&distance| 1.0 / distance as f64).sum();
        assert!(is_close(found.sums(source).unwrap()[0], expected, 1e-13));
    }
}

#[test]
fn roads_that_are_closed_by_huge_lengths_leave_patterns_merged() {
    let request = Request::new().with_per_vertex(true);
    let open = patterns(&measure!(&roads(&[], decimal), request));
    let sometimes =
        |rng: &mut Rng| if rng.random_bool(0.002) { 999_999_999.0 } else { decimal(rng) };
    for graph in
        [roads(&[], sometimes), roads(&[999_999_999.0; 10], decimal), roads(&[9.2e18], decimal)]
    {
        let (found, mut search) = (measure!(&graph, request), Dijkstra::new(graph.arcs()));
        assert!((open / 4..8 * open).contains(&patterns(&found)), "{:?}", found.levels());
        search.run_plain(5);
        assert!(is_close(
            found.figures(5).unwrap().total_distance(),
            search.distances().iter().sum(),
            1e-12
        ));
    }
    let graph = roads(&[i64::MAX as u64], whole);
    let (found, mut search) =
        (measure!(&graph, Request::new().with_per_vertex(true)), Dijkstra::new(graph.arcs()));
    assert!((open / 4..8 * open).contains(&patterns(&found)), "{:?}", found.levels());
    search.run_plain(5);
    let expected: u128 = search.distances().iter().map(|&it| u128::from(it)).sum();
    assert_eq!(found.figures(5).unwrap().total_distance(), expected);
}

#[test]
fn fractions_merge_as_their_numerators_do() {
    let request = Request::new();
    let numerators = measure!(&roads(&[], whole), request);
    for denominator in [10.0, 7.0, 3600.0] {
        let found = measure!(&roads(&[], |rng| whole(rng) as f64 / denominator), Request::new());
        assert_eq!(found.levels(), numerators.levels());
        assert!(is_close(
            found.total_distance() * denominator,
            numerators.total_distance() as f64,
            1e-14
        ));
    }
}

#[test]
fn a_tie_costs_a_path_and_no_search() {
    let graph = roads(&[], |rng| f64::from(rng.random_range(1..300)) / 10.0);
    let cutoff = (measure!(&graph, Request::new()).diameter() / 3.0).round();
    for from_targets in [false, true] {
        let request = Request::new().with_per_vertex(true).with_lengths_from_targets(from_targets);
        let found = measure!(&graph, request.with_cutoff(cutoff));
        assert_eq!((found.searches(), found.diameter()), (0, cutoff));
        assert!((N as u64..found.reachable_pairs() / 10).contains(&found.searched_vertices()));
    }
}

#[test]
fn the_last_digits_of_the_diameter_take_few_searches() {
    let (graph, half) = (roads(&[], decimal), Vec::from_iter((0..N as u32).step_by(2)));
    let request = Request::new().with_targets(&half).with_lengths_from_targets(true);
    assert!((1..=4).contains(&measure!(&graph, request).searches()));
    // Nearly every source has a target at the last tenth before this cutoff.
    let graph = roads(&[], |rng| f64::from(rng.random_range(1..300)) / 10.0);
    let found = measure!(&graph, request.with_cutoff(300.05));
    assert!(found.searches() == 0 && is_close(found.diameter(), 300.0, 1e-14));
}

#[test]
fn the_diameter_behind_a_huge_length_takes_few_searches() {
    let (graph, end) = (roads(&[1e17], decimal), N as u32);
    let mut search = Dijkstra::new(graph.arcs());
    let (first, length) = graph.arcs().leaving(end).next().unwrap();
    // The huge length comes last, so only the sums before it need to be compared.
    search.set_cutoff(length / 2.0);
    let longest = search.run_plain(first) + length;
    let found = measure!(&graph, Request::new().with_targets(&[end]));
    assert_eq!(found.diameter(), longest);
    assert!(found.searched_vertices() < 50 * N as u64, "{}", found.searched_vertices());
}

#[test]
fn neither_threads_nor_batches_change_a_digit() {
    let (graph, hops, rng) = (roads(&[], decimal), diam_gen::road(N, 8), &mut seeded(8));
    let weights = [Vec::from_iter((0..N).map(|_| rng.random()))];
    let summands = [STEP, Summand::Distance, RECIPROCAL];
    let (lengths, steps) = (
        [900.0, 4000.0].map(|it| Cutoff::new(it, it)),
        [9, 40].map(|it| Cutoff::new(it, it.into())),
    );
    macro_rules! digits {
        ($network:expr, $request:expr, $control:expr) => {{
            let request = $request.with_sums(&summands, &weights).with_per_vertex(true);
            let each = Dissection::new($network, &Control::new())
                .unwrap()
                .measure_each(&request, $control)
                .unwrap();
            let sums = each.iter().flat_map(|found| {
                let own = (0..N as u32).flat_map(|v| found.sums(v).unwrap());
                own.chain(found.total_sums()).chain(found.weighted_pairs(0).unwrap())
            });
            (Vec::from_iter(sums.copied()), patterns(&each[0]))
        }};
    }
    let on = |threads, control: Control| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let binned = Request::new().with_cutoffs(&lengths).with_bins(Bins::new(700.0).unwrap());
            let counted = Request::new().with_cutoffs(&steps).with_distribution(true);
            [digits!(&graph, binned, &control), digits!(&hops, counted, &control)]
        })
    };
    let (free, tight) = (on(3, Control::new()), on(1, Control::new().with_memory_limit(8 << 20)));
    for (free, tight) in free.iter().zip(&tight) {
        assert!(free.0 == tight.0 && free.1 < tight.1, "{} and {} patterns", free.1, tight.1);
    }
}

#[test]
fn prices_follow_the_request() {
    let (graph, all) = (roads(&[], whole), (N * N) as u64);
    let price = |request: Request<u64>, pairs| {
        Dissection::priced(&graph, &request, pairs, u64::MAX, &Control::new()).unwrap().unwrap().1
    };
    let each = Request::new().with_per_vertex(true);
    let prices = [
        price(each.with_cutoff(2000), 10 * N as u64),
        price(Request::new(), all),
        price(each, all),
        price(each.with_sums(&[RECIPROCAL], &[]), all),
    ];
    assert!(prices.is_sorted_by(|a, b| a < b), "{prices:?}");
}
