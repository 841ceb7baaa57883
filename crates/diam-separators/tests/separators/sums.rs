//! Weighted sums, several cutoffs and weighed pairs, alone and combined.

use std::cell::OnceCell;
use std::ops::Range;

use diam_graph::{
    Arcs, Bins, Control, Cutoff, Digraph, Graph, Summand, Vertex, WeightedDigraph, WeightedGraph,
};
use diam_separators::{Dissection, Distance, Measurement, Network, Request};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::reference::{
    Number, REAL, Rng, Table, WHOLE, check_figures, check_totals, ends, is_close, seeded,
};

/// From this many vertices on, regions have regions within, and only a sample of sources is searched from.
const LARGE: usize = 7000;
const SAMPLE: usize = 60;

/// A request, drawn at random.
#[derive(Debug)]
struct Case<D> {
    sources: Option<Vec<Vertex>>,
    targets: Option<Vec<Vertex>>,
    cutoffs: Vec<Cutoff<D>>,
    summands: Vec<Summand>,
    weights: Vec<Vec<f64>>,
    bins: Option<Bins>,
    per_vertex: bool,
    harmonic: bool,
    distribution: bool,
    from_targets: bool,
}

/// Even, sparse, and wildly unequal.
const WEIGHTS: [fn(&mut Rng) -> f64; 4] = [
    |rng| f64::from(rng.random_range(0..100)),
    |rng| rng.random(),
    |rng| if rng.random_bool(0.01) { 0.1 } else { 0.0 },
    |rng| 10f64.powf(rng.random_range(-30.0..30.0)),
];

/// Each kind, on the scale of `typical` or a good part of it.
fn summands(typical: f64, rng: &mut Rng) -> Vec<Summand> {
    let scale = (typical * rng.random_range(0.1..2.0)).max(f64::MIN_POSITIVE);
    let decays = [
        "step".to_owned(),
        "linear".to_owned(),
        format!("exponential:{scale}"),
        format!("gaussian:{}", 2.0 * scale),
        format!("logistic:{typical},{scale}"),
        "power:1".to_owned(),
        format!("power:{}", rng.random_range(0.2..3.0)),
    ];
    let decays = decays.iter().map(|text| Summand::Decay(text.parse().unwrap()));
    let all = Vec::from_iter(decays.chain([Summand::Distance]));
    let count = rng.random_range(0..4);
    all.sample(rng, count).copied().collect()
}

impl<D: Distance> Case<D> {
    /// Its cutoffs are distances that occur, so that some pairs tie with them.
    fn new<L: Number>(table: &Table<L>, narrow: fn(L) -> D, rng: &mut Rng) -> Self {
        let n = table.0.len();
        let finite = table
            .0
            .iter()
            .filter(|row| !row.is_empty())
            .take(4)
            .flatten()
            .filter(|&&it| it < L::UNREACHED);
        let occurring = Vec::from_iter(finite.copied().chain([L::default()]));
        let count = rng.random_range(0..4);
        let mut limits = Vec::from_iter(occurring.sample(rng, count).copied());
        limits.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let mut cutoffs =
            Vec::from_iter(limits.iter().map(|&it| Cutoff::new(narrow(it), it.to_f64())));
        cutoffs
            .extend(rng.random_bool(0.2).then(|| Cutoff::new(narrow(L::UNREACHED), f64::INFINITY)));
        let largest = occurring.iter().map(|it| it.to_f64()).fold(0.0, f64::max);
        let mut subset = || {
            let chance = rng.random::<f64>();
            rng.random_bool(0.3)
                .then(|| (0..n as Vertex).filter(|_| rng.random_bool(chance)).collect())
        };
        let (sources, targets) = (subset(), subset());
        let columns = rng.random_range(0..3);
        let column = |_| {
            let weight = WEIGHTS.choose(rng).unwrap();
            (0..n).map(|_| weight(rng)).collect()
        };
        let weights = (0..columns).map(column).collect();
        Self {
            sources,
            targets,
            cutoffs,
            weights,
            summands: summands(largest / 4.0, rng),
            bins: Bins::new(largest / 2f64.powf(rng.random_range(0.0..9.0)))
                .filter(|_| rng.random_bool(0.3)),
            per_vertex: rng.random_bool(0.6),
            harmonic: rng.random_bool(0.15),
            distribution: rng.random(),
            from_targets: rng.random_bool(0.3),
        }
    }

    fn request(&self) -> Request<'_, D> {
        let mut request = Request::new()
            .with_cutoffs(&self.cutoffs)
            .with_sums(&self.summands, &self.weights)
            .with_per_vertex(self.per_vertex)
            .with_harmonic(self.harmonic)
            .with_distribution(self.distribution)
            .with_lengths_from_targets(self.from_targets);
        request = self.sources.as_ref().map_or(request, |sources| request.with_sources(sources));
        request = self.targets.as_ref().map_or(request, |targets| request.with_targets(targets));
        self.bins.map_or(request, |bins| request.with_bins(bins))
    }

    fn weight(&self, column: usize, v: usize) -> f64 {
        self.weights.get(column).map_or(1.0, |column| column[v])
    }

    /// `rows` has each source's targets within the cutoff, with their distances.
    fn check_sums<L: Number>(
        &self,
        name: &str,
        found: &Measurement<D>,
        rows: &[Vec<(usize, L)>],
        radius: f64,
    ) {
        let columns = self.weights.len().max(1);
        assert_eq!(found.total_sums().len(), self.summands.len() * columns, "{name}");
        for (index, summand) in self.summands.iter().enumerate() {
            let mut totals = vec![[0.0; 2]; columns];
            for (source, row) in rows.iter().enumerate() {
                // A distance that rounds is known only to a share, which a steep decay magnifies.
                let values = [-1.0, 1.0].map(|sign| {
                    let share = 1.0 + sign * if found.tolerance() > 0.0 { 1e-12 } else { 0.0 };
                    let mut values =
                        Vec::from_iter(row.iter().map(|it| (it.1.to_f64() * share).min(radius)));
                    summand.apply(&mut values, radius);
                    values
                });
                for (column, total) in totals.iter_mut().enumerate() {
                    let sums = values.each_ref().map(|values| {
                        row.iter()
                            .zip(values)
                            .map(|(it, &value)| product(self.weight(column, it.0), value))
                            .sum()
                    });
                    *total = [0, 1]
                        .map(|side| total[side] + product(self.weight(column, source), sums[side]));
                    if let Some(own) = found.sums(source as Vertex) {
                        assert_between(own[index * columns + column], sums, name, summand);
                    }
                }
            }
            for (&found, expected) in found.total_sums()[index * columns..].iter().zip(totals) {
                assert_between(found, expected, name, summand);
            }
        }
    }

    fn check_pairs<L: Number>(
        &self,
        name: &str,
        found: &Measurement<D>,
        rows: &[Vec<(usize, L)>],
        in_hops: bool,
    ) {
        let listed = if in_hops { found.pairs_at_distance() } else { found.pairs_in_bin() };
        assert_eq!(listed.is_some(), if in_hops { self.distribution } else { self.bins.is_some() });
        let Some(listed) = listed else { return assert_eq!(found.weighted_pairs(0), None) };
        let bins = self.bins.filter(|_| !in_hops).or(Bins::new(1.0)).unwrap();
        let pairs = || {
            rows.iter()
                .enumerate()
                .flat_map(|(s, row)| row.iter().map(move |&(t, d)| (s, t, d.bin(bins))))
        };
        let mut counts = vec![0; pairs().map(|it| it.2).max().unwrap_or(0) + 1];
        pairs().for_each(|(_, _, bin)| counts[bin] += 1);
        assert_eq!(listed, counts, "{name}");
        for (index, column) in self.weights.iter().enumerate() {
            let mut expected = vec![diam_graph::OrderFreeSum::default(); counts.len()];
            pairs().for_each(|(s, t, bin)| expected[bin].add(column[s] * column[t]));
            let weighed = found.weighted_pairs(index).unwrap();
            assert_eq!(weighed.len(), counts.len(), "{name}");
            assert!(
                weighed.iter().zip(expected).all(|(&a, b)| is_close(a, b.value(), 1e-12)),
                "{name}"
            );
        }
    }
}

fn product(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

fn assert_between(found: f64, [a, b]: [f64; 2], name: &str, summand: &Summand) {
    // Below this, the terms themselves have lost digits to underflow.
    let floor = 1e-240;
    let (low, high) = (a.min(b) * (1.0 - 1e-12) - floor, a.max(b) * (1.0 + 1e-12) + floor);
    assert!((low..=high).contains(&found), "{name}, {summand:?}: {found:e}, not {a:e}");
}

/// Checks some random requests. `sides` are the arcs forward and backward.
fn check<L: Number, D>(
    name: &str,
    (network, sides): (Network<D>, [&Arcs<L>; 2]),
    narrow: fn(L) -> D,
    seeds: Range<u64>,
) where
    D: Distance<Sum = L::Total> + Into<L>,
{
    let (control, n) = (Control::new(), sides[0].vertex_count());
    let dissection = Dissection::new(network, &control).unwrap();
    let stride = if n < LARGE { 1 } else { n / SAMPLE };
    let (forward, backward) = (Table::of_every(stride, sides[0]), OnceCell::new());
    let (in_hops, mut inherited) = (size_of::<D>() == size_of::<u32>(), 0);
    for seed in seeds {
        let mut case = Case::new(&forward, narrow, &mut seeded(seed));
        if n >= LARGE {
            (case.sources, case.from_targets) =
                (Some((0..n as Vertex).step_by(stride).collect()), false);
        }
        let backward = case.from_targets.then(|| backward.get_or_init(|| Table::of(sides[1])));
        let each = dissection.measure_each(&case.request(), &control).unwrap();
        assert_eq!(each.len(), case.cutoffs.len().max(1));
        let [is_source, is_target] = [&case.sources, &case.targets].map(|list| {
            Vec::from_iter(
                (0..n as Vertex)
                    .map(|v| list.as_ref().is_none_or(|it| it.binary_search(&v).is_ok())),
            )
        });
        for (index, found) in each.iter().enumerate() {
            let (name, cutoff) =
                (&format!("{name}, seed {seed}, cutoff {index}"), case.cutoffs.get(index));
            let counts = |d: L| d < L::UNREACHED && cutoff.is_none_or(|it| d <= it.limit().into());
            let distance =
                |s: usize, t: usize| backward.map_or_else(|| forward.0[s][t], |it| it.0[t][s]);
            let row = |s: usize| {
                let targets =
                    (0..if is_source[s] { n } else { 0 }).filter(|&t| is_target[t] && s != t);
                Vec::from_iter(targets.map(|t| (t, distance(s, t))).filter(|it| counts(it.1)))
            };
            let rows = Vec::from_iter((0..n).map(row));
            let distances =
                Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.iter().map(|it| it.1))));
            check_totals(name, found, &distances);
            if case.per_vertex || case.harmonic {
                check_figures(name, found, &distances, case.harmonic);
            }
            match found.farthest_source() {
                Some(source) => {
                    assert!(distances[source as usize].contains(&found.diameter().into()), "{name}")
                }
                None => {
                    assert!(found.reachable_pairs() == 0 || (in_hops && !case.per_vertex), "{name}")
                }
            }
            case.check_sums(name, found, &rows, cutoff.map_or(f64::INFINITY, |it| it.radius()));
            case.check_pairs(name, found, &rows, in_hops);
        }
        inherited += each[0].levels().iter().skip(2).map(|level| level.open_links).sum::<u64>();
        if n >= LARGE {
            check_all_sources(
                &format!("{name}, seed {seed}"),
                &dissection,
                case,
                &each[each.len() - 1],
            );
        }
    }
    assert!(n < LARGE || in_hops || inherited > 0, "{name}: no link went down twice");
}

/// Among all sources, those of the `sample` keep their sums, and halving keeps the totals.
fn check_all_sources<D: Distance>(
    name: &str,
    dissection: &Dissection<D>,
    mut case: Case<D>,
    sample: &Measurement<D>,
) {
    let sampled = case.sources.take().unwrap();
    case.bins = case.bins.filter(|_| case.summands.is_empty());
    let [totals, each] = [false, true].map(|per_vertex| {
        let request = case.request().with_per_vertex(per_vertex).with_rough_diameter(true);
        dissection.measure(&request, &Control::new()).unwrap()
    });
    let are_close = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(&a, &b)| is_close(a, b, 1e-12));
    for (v, figures) in sampled.into_iter().filter_map(|v| Some((v, sample.figures(v)?))) {
        assert_eq!(each.figures(v).unwrap().reached(), figures.reached(), "{name}");
        assert!(are_close(each.sums(v).unwrap(), sample.sums(v).unwrap()), "{name}");
    }
    assert_eq!(totals.reachable_pairs(), each.reachable_pairs(), "{name}");
    assert_eq!(totals.pairs_in_bin(), each.pairs_in_bin(), "{name}");
    assert!(are_close(totals.total_sums(), each.total_sums()), "{name}");
    let [halved, whole] = [&totals, &each].map(|it| it.weighted_pairs(0).unwrap_or_default());
    assert!(are_close(halved, whole), "{name}");
}

fn check_hops(name: &str, graph: &Graph, one_way: u32, seeds: Range<u64>) {
    let (n, ends) = (graph.vertex_count(), ends(graph, one_way, &mut seeded(seeds.start)));
    let (ones, narrow) = (vec![1u64; ends.len()], |hops: u64| hops as u32);
    if one_way == 0 {
        let lengths = WeightedGraph::from_edges(n, &ends, &ones).unwrap();
        check(name, (graph.into(), [lengths.arcs(); 2]), narrow, seeds);
    } else {
        let lengths = WeightedDigraph::from_arcs(n, &ends, &ones).unwrap();
        let graph = &Digraph::from_arcs(n, &ends).unwrap();
        check(name, (graph.into(), [lengths.forward(), lengths.backward()]), narrow, seeds);
    }
}

fn check_lengths<L>(
    name: &str,
    graph: &Graph,
    one_way: u32,
    length: fn(&mut Rng) -> L,
    seeds: Range<u64>,
) where
    L: Number + Distance<Sum = L::Total>,
    for<'g> Network<'g, L>: From<(&'g Arcs<L>, Option<&'g Arcs<L>>)>,
{
    let rng = &mut seeded(seeds.start);
    let (n, ends) = (graph.vertex_count(), ends(graph, one_way, rng));
    let lengths = Vec::from_iter(ends.iter().map(|_| length(rng)));
    if one_way == 0 {
        let graph = WeightedGraph::from_edges(n, &ends, &lengths).unwrap();
        check(name, ((graph.arcs(), None).into(), [graph.arcs(); 2]), |it| it, seeds);
    } else {
        let graph = WeightedDigraph::from_arcs(n, &ends, &lengths).unwrap();
        let sides = [graph.forward(), graph.backward()];
        check(name, ((sides[0], Some(sides[1])).into(), sides), |it| it, seeds);
    }
}

/// Large enough to have regions, with and without one-way arcs, and seeds for each.
fn networks(count: usize) -> impl Iterator<Item = (usize, String, Graph, u32, Range<u64>)> {
    use diam_gen::*;
    (0..count).zip(0u64..).map(|(index, seed)| {
        let (name, graph) = match seed % 5 {
            0 => ("grid", grid(12, 80)),
            1 => ("components", disjoint_union(&[road(900, seed), small_components(150, 9, seed)])),
            _ => ("road", road(1000, seed)),
        };
        (
            index,
            format!("{name} {seed}"),
            shuffled(&graph, seed),
            [0, 6, 0, 2][seed as usize % 4],
            3 * seed..3 * seed + 3,
        )
    })
}

#[test]
fn sums_over_hops_agree() {
    for (_, name, graph, one_way, seeds) in networks(6) {
        check_hops(&name, &graph, one_way, seeds);
    }
}

#[test]
fn sums_over_whole_lengths_agree() {
    for (index, name, graph, one_way, seeds) in networks(WHOLE.len() + 1) {
        check_lengths(&name, &graph, one_way, WHOLE[index % WHOLE.len()], seeds);
    }
}

#[test]
fn sums_over_real_lengths_agree() {
    for (index, name, graph, one_way, seeds) in networks(REAL.len() + 2) {
        check_lengths(&name, &graph, one_way, REAL[index % REAL.len()], seeds);
    }
}

#[test]
fn sums_agree_where_links_go_down_through_several_regions() {
    for (index, one_way) in [0, 9].into_iter().enumerate() {
        let (graph, first) = (&diam_gen::road(LARGE, index as u64), 100 * (index as u64 + 1));
        check_hops("hops", graph, one_way, first..first + 4);
        check_lengths("whole", graph, one_way, WHOLE[1], first + 10..first + 18);
        check_lengths("decimal", graph, one_way, REAL[8], first + 20..first + 24);
        check_lengths("real", graph, one_way, REAL[7], first + 30..first + 34);
    }
}

#[test]
fn sums_on_empty_and_tiny_graphs_agree() {
    let rng = &mut seeded(6);
    for seed in 0..500 {
        let n = seed as usize % 25;
        let edges = rng.random_range(0..=(n * n.saturating_sub(1) / 2).min(2 * n));
        let (graph, one_way) = (&diam_gen::gnm(n, edges, seed), rng.random_range(0..3));
        let seeds = 2 * seed..2 * seed + 2;
        check_hops("hops", graph, one_way, seeds.clone());
        check_lengths("whole", graph, one_way, *WHOLE.choose(rng).unwrap(), seeds.clone());
        check_lengths("real", graph, one_way, *REAL.choose(rng).unwrap(), seeds);
    }
}
