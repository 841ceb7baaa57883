//! Weights, decays and lists of cutoffs, alone and combined, on every engine and in parts.

use std::ops::Add;

use diam::Algorithm::{Auto, Bfs, BitParallel, Deltas, Intervals, Separators};
use diam::partial::{self, Part};
use diam::{
    Algorithm, Digraph, Distance, Each, Error, Graph, Network, Number, Options, PointGraph, Points,
    Shape, Vertex, WeightedDigraph, WeightedGraph, each,
};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::options::table_of;
use crate::reference::{Table, assert_close, largest, real};
use crate::samples::Sample;

/// The distances of a network, added up from the source and from the target.
struct Tables<D> {
    forward: Table<D>,
    backward: Table<D>,
}

impl<D: Distance + Add<Output = D>> Tables<D> {
    fn new(n: usize, arcs: &[[Vertex; 2]], lengths: &[D], directed: bool) -> Self {
        let turned = Vec::from_iter(arcs.iter().map(|&[u, v]| [v, u]));
        let [forward, backward] =
            [arcs, &turned].map(|arcs| Table::new(n, arcs, lengths, directed));
        Self { forward, backward }
    }
}

/// Random options, and what the definitions say of them.
struct Case<D> {
    options: Options,
    sources: Vec<usize>,
    targets: Vec<usize>,
    /// For each source: the other targets that it reaches.
    rows: Vec<Vec<(usize, D)>>,
    weights: Vec<Vec<f64>>,
    cutoffs: Vec<Number>,
    orders: f64,
}

fn random_weights(n: usize, rng: &mut Rng) -> Vec<f64> {
    let kind = rng.random_range(0..4);
    let weight = |_| match kind {
        0 => f64::from(rng.random_range(0..5)),
        1 => f64::from(rng.random_bool(0.1)) * 2.5,
        2 => rng.random_range(0.0..1.0),
        _ => 10f64.powi(rng.random_range(-20..8)),
    };
    (0..n).map(weight).collect()
}

impl<D: Distance + Add<Output = D>> Case<D> {
    fn random(tables: &Tables<D>, scope: &[usize], rng: &mut Rng) -> Self {
        let mut subset = || {
            let chance = [0.1, 0.5, 0.9][rng.random_range(0..3)];
            let some = scope.iter().copied().filter(|_| rng.random_bool(chance));
            Some(Vec::from_iter(some)).filter(|_| rng.random_bool(0.4))
        };
        let (from, to, inward) = (subset(), subset(), rng.random_bool(0.3));
        let vertices = |list: &Vec<usize>| Vec::from_iter(list.iter().map(|&v| v as Vertex));
        let mut options = Options::new().with_inward(inward);
        options = from.iter().map(vertices).fold(options, Options::with_sources);
        options = to.iter().map(vertices).fold(options, Options::with_targets);
        let is_ordered = tables.forward.directed || from.is_some() || to.is_some();
        let [sources, targets] = [from, to].map(|list| list.unwrap_or(scope.to_vec()));
        let distance = |s: usize, t: usize| {
            let ways = [&tables.forward, &tables.backward].map(|table| &table.distances);
            match targets.len() < sources.len() {
                true => ways[usize::from(!inward)][t][s],
                false => ways[usize::from(inward)][s][t],
            }
        };
        let others = |s| targets.iter().filter(move |&&t| t != s);
        let row = |&s: &usize| others(s).filter_map(|&t| Some((t, distance(s, t)?))).collect();
        let rows: Vec<Vec<_>> = sources.iter().map(row).collect();

        // Most cutoffs are the distance of some pair.
        let all = rows.concat();
        let mut cutoffs = Vec::new();
        for _ in 0..rng.random_range(0..4) {
            let some: Number = all.choose(rng).map_or(D::default(), |it| it.1).into();
            let cutoff = if rng.random_bool(0.8) { some } else { (1.3 * some.to_f64()).into() };
            if cutoffs.iter().all(|&it: &Number| it.to_f64() != cutoff.to_f64()) {
                cutoffs.push(cutoff);
            }
        }
        cutoffs.shuffle(rng);
        let n = tables.forward.arcs.len();
        let weights = Vec::from_iter((0..rng.random_range(0..3)).map(|_| random_weights(n, rng)));
        options = options.with_cutoffs(cutoffs.clone()).with_vertex_weights(weights.clone());
        let orders = if is_ordered { 1.0 } else { 2.0 };
        Self { options, sources, targets, rows, weights, cutoffs, orders }
    }

    fn weight(&self, column: usize, v: usize) -> f64 {
        self.weights.get(column).map_or(1.0, |weights| weights[v])
    }

    fn within(&self, row: usize, cutoff: usize) -> impl Iterator<Item = (usize, D)> + '_ {
        let limit = self.cutoffs.get(cutoff).map(|&it| D::at_most(it));
        self.rows[row].iter().copied().filter(move |it| limit.is_none_or(|limit| it.1 <= limit))
    }

    /// Each source's sum of w(t) · f(d).
    fn sums(&self, [column, cutoff]: [usize; 2], f: impl Fn(f64) -> f64) -> Vec<f64> {
        let term = |(t, d): (usize, D)| match self.weight(column, t) {
            0.0 => 0.0,
            weight => weight * f(real(d)),
        };
        let sum = |row| self.within(row, cutoff).map(term).fold(0.0, |sum, it| sum + it);
        (0..self.sources.len()).map(sum).collect()
    }

    fn total(&self, column: usize, sums: &[f64]) -> f64 {
        self.sources.iter().zip(sums).fold(0.0, |all, (&s, sum)| all + self.weight(column, s) * sum)
    }

    /// What each source's other targets weigh.
    fn others(&self, column: usize) -> Vec<f64> {
        let of = |s| self.targets.iter().filter(move |&&t| t != s).map(|&t| self.weight(column, t));
        self.sources.iter().map(|&s| of(s).fold(0.0, |sum, it| sum + it)).collect()
    }

    /// Each answer with its column and cutoff, unless sums overflow or the engine cannot give them.
    fn answers<A>(&self, found: Result<Each<A>, Error>) -> Vec<([usize; 2], A)> {
        let each = match found {
            Err(Error::Unsupported { algorithm: Intervals | Deltas, .. }) => return Vec::new(),
            Err(Error::InvalidOption { reason, .. }) if reason.contains("too large") => {
                let is_extreme = |d: f64| d > 1e250 || (d > 0.0 && d < 1e-100);
                assert!(self.rows.concat().iter().any(|it| is_extreme(real(it.1))));
                return Vec::new();
            }
            found => found.unwrap(),
        };
        let cutoffs = self.cutoffs.len().max(1);
        assert_eq!((each.weights(), each.cutoffs()), (self.weights.len().max(1), cutoffs));
        let places = (0..).map(|at| [at / cutoffs, at % cutoffs]);
        places.zip(each.into_answers()).collect()
    }

    fn check(
        &self,
        network: &impl Network<Distance = D>,
        algorithm: Algorithm,
        n: usize,
        rng: &mut Rng,
    ) {
        let options = self.options.clone().with_algorithm(algorithm);
        let cut = rng.random_range(0..=n);
        let in_parts = rng.random_bool(0.3) && !matches!(algorithm, Intervals | Deltas);
        macro_rules! ask {
            ($question:ident, $merge:ident, $options:expr) => {{
                let options = &$options;
                let stored =
                    |range| partial::$question(network, range, options).unwrap().to_bytes();
                let parts = || [cut..n, 0..cut].map(|it| Part::from_bytes(&stored(it)).unwrap());
                self.answers(match in_parts {
                    true => each::$merge(network, &parts(), options),
                    false => each::$question(network, options),
                })
            }};
        }
        let all_close = |found: &[f64], expected: &[f64]| {
            assert_eq!(found.len(), expected.len());
            for (&found, &expected) in found.iter().zip(expected) {
                // Subnormal terms have few digits.
                let is_close = (found - expected).abs() <= 1e-12 * expected + 1e-290;
                assert!(
                    is_close || found == expected,
                    "{found} {expected} {algorithm} {options:?}"
                );
            }
        };
        let ratio = |a: f64, b: f64| if b > 0.0 { a / b } else { 0.0 };
        let ratios =
            |a: &[f64], b: &[f64]| Vec::from_iter(a.iter().zip(b).map(|(&a, &b)| ratio(a, b)));
        let reciprocal = |d: f64| ratio(1.0, d);

        let diameter = real(largest(self.rows.concat().into_iter().map(|it| it.1)));
        let scale =
            Some(diameter * rng.random_range(0.05..2.0)).filter(|it| it.is_normal()).unwrap_or(1.0);
        let decay = match rng.random_range(0..7) {
            0 if !self.cutoffs.is_empty() => "linear".to_owned(),
            1 => format!("exponential:{scale}"),
            2 => format!("gaussian:{scale}"),
            3 => format!("logistic:{},{scale}", diameter / 2.0),
            4 => "power:1".to_owned(),
            5 => "power:1.5".to_owned(),
            _ => "step".to_owned(),
        };
        for (at, answer) in
            ask!(access, merge_access, options.clone().with_decay(decay.parse().unwrap()))
        {
            let radius = self.cutoffs.get(at[1]).map_or(f64::INFINITY, |it| it.to_f64());
            let f = |d: f64| match &decay[..3] {
                "lin" if d > 0.0 => (radius - d) / radius,
                "exp" => (-d / scale).exp(),
                "gau" => (-(d / scale) * (d / scale) / 2.0).exp(),
                "log" => 1.0 / (1.0 + ((d - diameter / 2.0) / scale).exp()),
                "pow" if d > 0.0 => d.powf(-decay[6..].parse::<f64>().unwrap()),
                "pow" => 0.0,
                _ => 1.0,
            };
            let own =
                |&s: &usize| f64::from(self.targets.contains(&s)) * f(0.0) * self.weight(at[0], s);
            let expected = self.sources.iter().map(own).zip(self.sums(at, f)).map(|(a, b)| a + b);
            all_close(answer.values(), &Vec::from_iter(expected));
            assert!(answer.vertices().iter().map(|&v| v as usize).eq(self.sources.iter().copied()));
        }

        let scaled = rng.random();
        for (at, answer) in ask!(closeness, merge_closeness, options.clone().with_scaled(scaled)) {
            let (reached, totals) = (self.sums(at, |_| 1.0), self.sums(at, |d| d));
            let counts = (0..self.sources.len()).map(|row| self.within(row, at[1]).count() as u32);
            assert_eq!(answer.reached(), Vec::from_iter(counts), "{algorithm} {options:?}");
            assert_eq!(answer.weighted_reached().is_some(), !self.weights.is_empty());
            answer.weighted_reached().inspect(|found| all_close(found, &reached));
            answer.weighted_total_distances().inspect(|found| all_close(found, &totals));
            let shares = ratios(&reached, &self.others(at[0]));
            let values = ratios(&reached, &totals).into_iter().zip(shares);
            let expected =
                Vec::from_iter(values.map(|(it, share)| if scaled { it * share } else { it }));
            if totals.iter().all(|&total| total == 0.0 || total > 1e-270) {
                all_close(answer.values(), &expected);
            }
        }

        let options = options.clone().with_per_vertex(rng.random());
        for (at, answer) in ask!(efficiency, merge_efficiency, options) {
            let (sums, others) = (self.sums(at, reciprocal), self.others(at[0]));
            all_close(
                &[answer.value()],
                &[ratio(self.total(at[0], &sums), self.total(at[0], &others))],
            );
            let values = |rows: &[(Vertex, f64)]| Vec::from_iter(rows.iter().map(|it| it.1));
            answer.harmonic().inspect(|found| all_close(&values(found), &sums));
            answer.nodal().inspect(|found| all_close(&values(found), &ratios(&sums, &others)));
        }

        // No distance lies near an edge of these bins.
        let width = Some(diameter / 3.217_654_321).filter(|it| it.is_normal() && rng.random());
        for (at, answer) in ask!(
            distances,
            merge_distances,
            width.into_iter().fold(options.clone(), Options::with_bin)
        ) {
            let found = || (0..self.sources.len()).flat_map(|row| self.within(row, at[1]));
            let (count, diameter) = (found().count(), largest(found().map(|it| it.1)));
            assert_eq!(answer.diameter(), diameter, "{algorithm} {options:?}");
            assert_eq!(answer.reachable_pairs(), (count as f64 / self.orders) as u64);
            let total = |f: &dyn Fn(f64) -> f64| self.total(at[0], &self.sums(at, f)) / self.orders;
            let (pairs, wiener) = (total(&|_| 1.0), total(&|d| d));
            if wiener == 0.0 || wiener > 1e-270 {
                all_close(&[answer.mean_distance().unwrap_or(0.0)], &[ratio(wiener, pairs)]);
            }
            let histogram = |width: f64| {
                let in_bin = |bin| total(&|d| f64::from((d / width) as usize == bin));
                Vec::from_iter((0..=(real(diameter) / width) as usize).map(in_bin))
            };
            if let Some(weighted) = answer.weighted() {
                all_close(&[weighted.reachable_pairs(), weighted.wiener_index()], &[pairs, wiener]);
                let all = self.total(at[0], &self.others(at[0])) / self.orders;
                assert_close(weighted.reachable_pairs() + weighted.unreachable_pairs(), all);
                assert_eq!(weighted.pairs_in_bin().is_some(), width.is_some());
                weighted
                    .pairs_in_bin()
                    .inspect(|found| all_close(found, &histogram(width.unwrap())));
                weighted.pairs_at_distance().inspect(|found| all_close(found, &histogram(1.0)));
            } else {
                let whole = |all: Vec<f64>| Vec::from_iter(all.into_iter().map(|it| it as u64));
                assert_eq!(answer.pairs_in_bin(), width.map(histogram).map(whole).as_deref());
                assert!(answer.pairs_at_distance().is_none_or(|it| it == whole(histogram(1.0))));
            }
            if let Some(rows) = answer.per_vertex() {
                all_close(
                    &Vec::from_iter(rows.iter().map(|it| it.harmonic())),
                    &self.sums(at, reciprocal),
                );
            }
        }
    }
}

fn check<D: Distance + Add<Output = D>>(
    tables: &Tables<D>,
    network: &impl Network<Distance = D>,
    algorithms: &[Algorithm],
    seed: u64,
) {
    let (rng, n) = (&mut Rng::seed_from_u64(seed), tables.forward.arcs.len());
    let components = diam::components(network, &Options::new()).unwrap();
    for &algorithm in algorithms {
        Case::random(tables, &Vec::from_iter(0..n), rng).check(network, algorithm, n, rng);
        if let Some(component) = components.get(rng.random_range(0..4)) {
            let members = Vec::from_iter(component.vertices().iter().map(|&v| v as usize));
            Case::random(tables, &members, rng).check(component, algorithm, n, rng);
        }
    }
}

const FOR_HOPS: &[Algorithm] = &[Auto, Bfs, BitParallel, Separators, Intervals, Deltas];

#[test]
fn hops() {
    for seed in 0..100 {
        let Sample { n, arcs, .. } = Sample::random(seed, 70);
        let tables = |directed| Tables::new(n, &arcs, &vec![1u32; arcs.len()], directed);
        check(&tables(false), &Graph::from_edges(n, &arcs).unwrap(), FOR_HOPS, seed);
        check(&tables(true), &Digraph::from_arcs(n, &arcs).unwrap(), &FOR_HOPS[..4], seed);
    }
}

#[test]
fn lengths() {
    let algorithms = &[Auto, Bfs, Separators];
    for seed in 0..120 {
        let mut sample = Sample::random(seed, 50);
        let (whole, real) = (sample.whole_lengths(seed), sample.real_lengths(seed));
        let (n, arcs) = (sample.n, &sample.arcs);
        let [edges, directed] = [false, true].map(|it| Tables::new(n, arcs, &whole, it));
        check(&edges, &WeightedGraph::from_edges(n, arcs, &whole).unwrap(), algorithms, seed);
        check(&directed, &WeightedDigraph::from_arcs(n, arcs, &whole).unwrap(), algorithms, seed);
        let [edges, directed] = [false, true].map(|it| Tables::new(n, arcs, &real, it));
        check(&edges, &WeightedGraph::from_edges(n, arcs, &real).unwrap(), algorithms, seed);
        check(&directed, &WeightedDigraph::from_arcs(n, arcs, &real).unwrap(), algorithms, seed);
    }
}

/// Many points are twins, and the larger sets are too dense for their edges to be listed.
#[test]
fn points() {
    for seed in 0..20 {
        let rng = &mut Rng::seed_from_u64(seed);
        let (n, side) = if seed % 5 == 0 { (330, 7) } else { (seed * 3, 14) };
        let points =
            Vec::from_iter((0..n).map(|_| [(); 2].map(|()| f64::from(rng.random_range(0..side)))));
        let shape = if seed % 2 == 0 { Shape::within("2") } else { Shape::square(2.into()) };
        let graph = PointGraph::new(Points::from_f64(points).unwrap(), shape.unwrap()).unwrap();
        let table = table_of(&graph);
        check(&Tables { forward: table.clone(), backward: table }, &graph, FOR_HOPS, seed);
    }
}

/// Several sweeps on relabelled copies, and regions that merge.
#[test]
fn larger_networks_agree_with_plain_search_on_any_threads() {
    fn check<N: Network>(network: &N, n: usize, cutoffs: [u32; 2], algorithms: &[Algorithm]) {
        let rng = &mut Rng::seed_from_u64(n as u64);
        let weights = [(); 2].map(|()| Vec::from_iter((0..n).map(|_| rng.random_range(0.0..9.0))));
        let all = Options::new().with_vertex_weights(weights).with_cutoffs(cutoffs);
        let every = |step| (0..n as Vertex).step_by(step);
        for (options, decay) in [
            (all.clone(), "linear".to_owned()),
            (all.clone().with_targets(every(4)), format!("exponential:{}", cutoffs[0])),
            (all.clone().with_sources(every(3)).with_cutoffs([1e9]), "power:0.7".to_owned()),
        ] {
            let ask = |algorithm, threads| {
                let options =
                    options.clone().with_algorithm(algorithm).with_decay(decay.parse().unwrap());
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                let answers =
                    pool.install(|| each::access(network, &options)).unwrap().into_answers();
                Vec::from_iter(answers.iter().flat_map(|it| it.values()).copied())
            };
            let expected = ask(Bfs, 2);
            for &algorithm in algorithms {
                let found = ask(algorithm, 1);
                found.iter().zip(&expected).for_each(|(&found, &it)| assert_close(found, it));
                assert!(found == ask(algorithm, 3), "{algorithm} {decay}");
            }
        }
    }
    check(&diam_gen::road(2500, 1), 2500, [6, 30], &[Auto, BitParallel, Separators]);
    check(&diam_gen::scale_free(2500, 2, 1), 2500, [2, 4], &[Auto]);
    let mut sample = Sample::oriented(&diam_gen::grid(40, 60), 0.85, 1);
    let (lengths, n) = (sample.real_lengths(3), sample.n);
    check(&Digraph::from_arcs(n, &sample.arcs).unwrap(), n, [5, 40], &[BitParallel, Separators]);
    let streets = WeightedDigraph::from_arcs(n, &sample.arcs, &lengths).unwrap();
    check(&streets, n, [70, 280], &[Auto, Separators]);
    let points = Points::from_f64(diam_gen::points::unit_box(1500, 1)).unwrap();
    check(
        &PointGraph::new(points, Shape::within("0.25").unwrap()).unwrap(),
        1500,
        [1, 3],
        &[Auto, BitParallel],
    );
}

/// From a to d is 0.6000000000000001, and from d to a 0.6.
#[test]
fn lengths_are_added_from_the_shorter_list_by_every_engine_and_part() {
    let path = WeightedGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]], &[0.1, 0.2, 0.3]).unwrap();
    for algorithm in [Auto, Bfs, Separators] {
        let to_d = Options::new().with_algorithm(algorithm).with_targets([3]);
        let near = to_d.clone().with_cutoff(0.6);
        assert_eq!(diam::closeness(&path, &near).unwrap().reached(), [1, 1, 1, 0]);
        let parts = [0..1, 1..4].map(|range| partial::closeness(&path, range, &near).unwrap());
        assert_eq!(partial::merge_closeness(&path, &parts, &near).unwrap().reached(), [1, 1, 1, 0]);
        let parts = [0..1, 1..4].map(|range| partial::eccentricities(&path, range, &to_d).unwrap());
        assert_eq!(partial::merge_eccentricities(&path, &parts, &to_d).unwrap().diameter(), 0.6);

        // Of the sources, only one is in the largest component, and so has a say in the radius.
        let apart =
            WeightedGraph::from_edges(6, &[[0, 1], [1, 2], [2, 3]], &[0.1, 0.2, 0.3]).unwrap();
        assert_eq!(diam::radius(&apart, &to_d.with_sources([0, 4, 5])).unwrap().value(), 0.6);
    }
}

#[test]
fn access_searches_from_the_few_vertices_that_weigh_anything() {
    let graph = diam_gen::random_regular(3000, 3, 1);
    let hospitals = Vec::from_iter((0..3000).map(|v| f64::from(v % 1000 == 7)));
    let answer = diam::access(&graph, &Options::new().with_vertex_weights([hospitals])).unwrap();
    assert_eq!((answer.summary().searches(), answer.values()), (3, &[3.0; 3000][..]));
}

#[test]
fn wrong_weights_cutoffs_and_decays_are_refused_by_name() {
    let (graph, new) = (diam_gen::path(3), Options::new);
    let refused = |error: Option<Error>| match error {
        Some(Error::InvalidOption { option, .. }) => option,
        other => panic!("{other:?}"),
    };
    let weighing = |weights: &[f64]| new().with_vertex_weights([weights.to_vec()]);
    for wrong in [
        &[1.0, -1.0, 1.0][..],
        &[1.0, f64::NAN, 1.0],
        &[f64::INFINITY; 3],
        &[1.0; 2],
        &[f64::MAX; 3],
    ] {
        assert_eq!(refused(diam::access(&graph, &weighing(wrong)).err()), "vertex_weights");
    }
    let ones = weighing(&[1.0; 3]);
    assert_eq!(refused(diam::diameter(&graph, &ones).err()), "vertex_weights");
    assert_eq!(refused(diam::estimate_distances(&graph, 0.1, &ones).err()), "vertex_weights");
    assert_eq!(refused(diam::local_efficiency(&graph, &ones).err()), "vertex_weights");
    let two = new().with_vertex_weights([vec![1.0; 3], vec![2.0; 3]]);
    assert_eq!(refused(diam::closeness(&graph, &two).err()), "vertex_weights");
    assert_eq!(refused(diam::access(&graph, &new().with_cutoffs([1u32, 2])).err()), "cutoff");
    assert_eq!(refused(each::access(&graph, &new().with_cutoffs([1u32, 2, 1])).err()), "cutoff");
    let linear = new().with_decay("linear".parse().unwrap());
    assert_eq!(refused(diam::access(&graph, &linear).err()), "decay");
    assert_eq!(refused(diam::closeness(&graph, &linear.with_cutoff(2u32)).err()), "decay");
}

#[test]
fn parts_with_other_weights_or_another_decay_do_not_merge() {
    let graph = diam_gen::path(3);
    let options = Options::new().with_vertex_weights([vec![1.0, 2.0, 3.0]]).with_cutoffs([1u32, 2]);
    let parts = [partial::access(&graph, 0..3, &options).unwrap()];
    assert!(each::merge_access(&graph, &parts, &options).is_ok());
    for other in [
        options.clone().with_vertex_weights([vec![1.0, 2.0, 4.0]]),
        options.clone().with_cutoffs([1u32, 3]),
        options.clone().with_decay("linear".parse().unwrap()),
    ] {
        let error = each::merge_access(&graph, &parts, &other).unwrap_err();
        assert!(matches!(error, Error::Part(partial::PartError::OtherOptions(_))));
    }
}
