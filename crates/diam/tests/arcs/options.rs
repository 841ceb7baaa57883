//! Every question with every option, alone and combined, on every kind of network.

use std::ops::Add;

use diam::Algorithm::{Auto, Bfs, BitParallel, Bounds, Deltas, Intervals, Separators};
use diam::partial::{self, Part};
use diam::{
    Algorithm, Digraph, Distance, Error, Graph, Network, Number, Options, PointGraph, Points,
    Shape, Vertex, WeightedDigraph, WeightedGraph,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::reference::{Table, assert_close, assert_sum, largest, real};
use crate::samples::Sample;

/// Some options, and the table's view of them.
struct Case<'t, D> {
    table: &'t Table<D>,
    options: Options,
    sources: Vec<usize>,
    targets: Vec<usize>,
    inward: bool,
    is_ordered: bool,
    /// Searches run from the targets, and so add lengths in the other order.
    is_reversed: bool,
}

impl<'t, D: Distance + Add<Output = D>> Case<'t, D> {
    fn random(table: &'t Table<D>, scope: &[usize], rng: &mut Rng) -> Self {
        let mut subset = || {
            let chance = [0.05, 0.3, 0.9][rng.random_range(0..3)];
            let all = 0..table.arcs.len() as Vertex;
            rng.random_bool(0.5).then(|| Vec::from_iter(all.filter(|_| rng.random_bool(chance))))
        };
        let (from, to, inward) = (subset(), subset(), rng.random_bool(0.3));
        let mut options = Options::new().with_inward(inward);
        options = from.iter().fold(options, |it, from| it.with_sources(from.iter().rev().copied()));
        options = to.iter().fold(options, |it, to| it.with_targets(to.repeat(2)));
        let in_scope = |list: &Option<Vec<Vertex>>| {
            let is_listed = |&v: &usize| list.as_ref().is_none_or(|it| it.contains(&(v as Vertex)));
            Vec::from_iter(scope.iter().copied().filter(is_listed))
        };
        let (sources, targets) = (in_scope(&from), in_scope(&to));
        let is_ordered = table.directed || from.is_some() || to.is_some();
        let is_reversed = targets.len() < sources.len();
        Self {
            table,
            options,
            sources,
            targets,
            inward: inward && table.directed,
            is_ordered,
            is_reversed,
        }
    }

    fn distance(&self, source: usize, target: usize) -> Option<D> {
        let [from, to] = if self.inward { [target, source] } else { [source, target] };
        self.table.distances[from][to]
    }

    /// Whether the last digits are the table's, which adds along the arcs.
    fn has_same_digits(&self) -> bool {
        matches!(D::default().into(), Number::Whole(_)) || !(self.inward || self.is_reversed)
    }

    fn assert_distance(&self, found: D, expected: D) {
        assert_close(real(found), real(expected));
        assert!(found == expected || !self.has_same_digits(), "{found} {expected}");
    }

    fn others(&self, source: usize) -> impl Iterator<Item = usize> + '_ {
        self.targets.iter().copied().filter(move |&target| target != source)
    }

    fn rows(&self, cutoff: Option<D>) -> Vec<Vec<D>> {
        let is_within = |&distance: &D| cutoff.is_none_or(|cutoff| distance <= cutoff);
        let row = |&s: &usize| {
            self.others(s).filter_map(|t| self.distance(s, t)).filter(is_within).collect()
        };
        self.sources.iter().map(row).collect()
    }

    /// The source and the target of endpoints, which follow the arcs.
    fn pair(&self, [first, last]: [Vertex; 2]) -> [usize; 2] {
        let is_pair = |&[s, t]: &[usize; 2]| self.sources.contains(&s) && self.targets.contains(&t);
        let [first, last] = [first as usize, last as usize];
        let pair = if self.inward { [last, first] } else { [first, last] };
        assert!(is_pair(&pair), "{pair:?}");
        pair
    }

    fn check_extremes(
        &self,
        network: &impl Network<Distance = D>,
        options: &Options,
        largest_component: &[usize],
    ) {
        let all = match diam::eccentricities(network, options) {
            Err(Error::Unsupported { algorithm, .. }) => {
                return assert!(matches!(algorithm, Bounds | Intervals | Deltas));
            }
            answer => answer.unwrap(),
        };
        let rows = self.rows(None);
        let values = Vec::from_iter(rows.iter().map(|row| largest(row.iter().copied())));
        assert!(all.vertices().iter().map(|&v| v as usize).eq(self.sources.iter().copied()));
        all.values().iter().zip(&values).for_each(|(&found, &it)| self.assert_distance(found, it));

        let (answer, diameter) =
            (diam::diameter(network, options).unwrap(), largest(values.iter().copied()));
        self.assert_distance(answer.value(), diameter);
        if diameter > D::default() {
            let [source, target] = self.pair(answer.endpoints().unwrap());
            assert_close(real(self.distance(source, target).unwrap()), real(diameter));
            let steps =
                answer.path().windows(2).map(|it| self.table.arcs[it[0] as usize][it[1] as usize]);
            assert_close(steps.map(|step| real(step.unwrap())).sum(), real(diameter));
        }

        let any_inside = self.sources.iter().any(|v| largest_component.contains(v));
        let central = self
            .sources
            .iter()
            .zip(&values)
            .filter(|(v, _)| !any_inside || largest_component.contains(v));
        let radius = central.map(|(_, &it)| real(it)).reduce(f64::min).unwrap_or(0.0);
        assert_close(real(diam::radius(network, options).unwrap().value()), radius);
        assert_close(real(all.radius()), radius);

        let reaches_all =
            self.sources.iter().zip(&rows).all(|(&s, row)| row.len() == self.others(s).count());
        let clearly_less = |&it: &D| real(it) < 0.999 * real(diameter);
        for limit in [answer.value(), largest(rows.iter().flatten().copied().filter(clearly_less))]
        {
            let check = match diam::check(network, limit, options) {
                Err(Error::Unsupported { algorithm: Bounds, .. })
                    if all.summary().components() > 1 =>
                {
                    continue;
                }
                check => check.unwrap(),
            };
            assert_eq!(check.holds(), reaches_all && answer.value() <= limit, "{options:?}");
            if let Some([source, target]) = check.endpoints().map(|it| self.pair(it)) {
                assert!(self.distance(source, target).is_none_or(|it| it > limit));
            }
        }
    }

    /// A cutoff that is some pair's distance, or else one that no rounding can bring into doubt.
    fn cutoff(&self, rng: &mut Rng) -> Option<D> {
        let all = self.rows(None).concat();
        let some = *all.get(rng.random_range(0..=2 * all.len()))?;
        Some(if self.has_same_digits() {
            some
        } else {
            D::at_most(Number::Real(real(some) * 1.000_001))
        })
    }

    fn check_sums(&self, network: &impl Network<Distance = D>, options: &Options, rng: &mut Rng) {
        let (cutoff, scaled, per_vertex) = (self.cutoff(rng), rng.random(), rng.random());
        let options = &cutoff.into_iter().fold(options.clone(), Options::with_cutoff);
        let rows = self.rows(cutoff);
        let total = |row: &[D]| {
            row.iter().fold(D::Sum::default(), |sum, &it| [sum, D::Sum::from(it)].into_iter().sum())
        };
        let harmonic = |row: &[D]| {
            row.iter()
                .map(|&it| real(it))
                .filter(|&it| it > 0.0)
                .fold(0.0, |sum, it| sum + 1.0 / it)
        };
        let closeness = Vec::from_iter(self.sources.iter().zip(&rows).map(|(&source, row)| {
            let share =
                if scaled { row.len() as f64 / self.others(source).count() as f64 } else { 1.0 };
            if real(total(row)) > 0.0 { share * (row.len() as f64 / real(total(row))) } else { 0.0 }
        }));
        let pairs: usize = self.sources.iter().map(|&source| self.others(source).count()).sum();
        let algorithm = match diam::closeness(network, &options.clone().with_scaled(scaled)) {
            Err(Error::Unsupported { algorithm, .. }) => {
                return assert!(matches!(algorithm, Bounds | Intervals | Deltas));
            }
            answer => answer.unwrap().summary().algorithm(),
        };
        let cut = rng.random_range(0..=self.table.arcs.len());
        let in_parts = rng.random_bool(0.3) && !matches!(algorithm, Intervals | Deltas);
        macro_rules! ask {
            ($question:ident, $merge:ident, $options:expr) => {{
                let part = |range| {
                    Part::from_bytes(
                        &partial::$question(network, range, $options).unwrap().to_bytes(),
                    )
                };
                let parts =
                    || [0..cut, cut..self.table.arcs.len()].map(|range| part(range).unwrap());
                match in_parts {
                    true => partial::$merge(network, &parts(), $options).unwrap(),
                    false => diam::$question(network, $options).unwrap(),
                }
            }};
        }

        let answer = ask!(closeness, merge_closeness, &options.clone().with_scaled(scaled));
        assert!(answer.vertices().iter().map(|&v| v as usize).eq(self.sources.iter().copied()));
        for (at, row) in rows.iter().enumerate() {
            assert_eq!(answer.reached()[at] as usize, row.len(), "{options:?}");
            assert_sum(answer.total_distances()[at], total(row));
            assert_close(answer.values()[at], closeness[at]);
        }

        let options = options.clone().with_per_vertex(per_vertex);
        let answer = ask!(efficiency, merge_efficiency, &options);
        assert_close(answer.value(), harmonic(&rows.concat()) / pairs.max(1) as f64);
        assert_eq!(answer.harmonic().map(<[_]>::len), per_vertex.then_some(rows.len()));
        answer
            .harmonic()
            .into_iter()
            .flatten()
            .zip(&rows)
            .for_each(|(it, row)| assert_close(it.1, harmonic(row)));

        let (all, orders) = (rows.concat(), if self.is_ordered { 1 } else { 2 });
        let diameter = largest(all.iter().copied());
        // No distance lies near an edge of these bins.
        let width =
            Some(real(diameter) / 3.217_654_321).filter(|it| it.is_normal() && rng.random());
        let options =
            width.into_iter().fold(options.with_scaled(scaled && per_vertex), Options::with_bin);
        let answer = ask!(distances, merge_distances, &options);
        assert_eq!(answer.reachable_pairs(), all.len() as u64 / orders);
        assert_eq!(answer.reachable_pairs() + answer.unreachable_pairs(), pairs as u64 / orders);
        assert_close(real(answer.wiener_index()), real(total(&all)) / orders as f64);
        assert_close(
            answer.mean_distance().unwrap_or(0.0),
            real(total(&all)) / all.len().max(1) as f64,
        );
        assert_close(real(answer.diameter()), real(diameter));
        let histogram = |width: f64| {
            let mut counts = vec![0; (real(diameter) / width) as usize + 1];
            all.iter().for_each(|&it| counts[(real(it) / width) as usize] += 1);
            Vec::from_iter(counts.into_iter().map(|count| count / orders))
        };
        assert_eq!(answer.pairs_in_bin(), width.map(histogram).as_deref(), "{options:?}");
        assert!(answer.pairs_at_distance().is_none_or(|it| it == histogram(1.0)), "{options:?}");
        for (at, figures) in answer.per_vertex().into_iter().flatten().enumerate() {
            assert_close(figures.closeness(), closeness[at]);
            assert_close(figures.harmonic(), harmonic(&rows[at]));
        }
    }
}

fn check<D: Distance + Add<Output = D>>(
    table: &Table<D>,
    network: &impl Network<Distance = D>,
    algorithms: &[Algorithm],
    seed: u64,
) {
    let (rng, n) = (&mut Rng::seed_from_u64(seed), table.arcs.len());
    let components = diam::components(network, &Options::new()).unwrap();
    let members = Vec::from_iter(
        components.iter().map(|it| Vec::from_iter(it.vertices().iter().map(|&v| v as usize))),
    );
    assert!(members.is_sorted_by_key(|it| (n - it.len(), it[0])) && members.concat().len() == n);
    assert!(members.iter().all(|it| *it == table.component(it[0])));
    for &algorithm in algorithms {
        let case = Case::random(table, &Vec::from_iter(0..n), rng);
        let options = case.options.clone().with_algorithm(algorithm);
        case.check_extremes(network, &options, members.first().map_or(&[], |it| it));
        case.check_sums(network, &options, rng);
        let at = rng.random_range(0..3);
        if let Some(component) = components.get(at) {
            let case = Case::random(table, &members[at], rng);
            let options = case.options.clone().with_algorithm(algorithm);
            case.check_extremes(component, &options, &members[at]);
            case.check_sums(component, &options, rng);
        }
    }
}

#[test]
fn hops() {
    for seed in 0..150 {
        let Sample { n, arcs, .. } = Sample::random(seed, 80);
        let table = |directed| Table::new(n, &arcs, &vec![1u32; arcs.len()], directed);
        check(&table(false), &Graph::from_edges(n, &arcs).unwrap(), Algorithm::ALL, seed);
        let directed = Digraph::from_arcs(n, &arcs).unwrap();
        check(&table(true), &directed, &[Auto, Bfs, Bounds, BitParallel, Separators], seed);
    }
}

#[test]
fn lengths() {
    let algorithms = &[Auto, Bfs, Bounds, Separators];
    for seed in 0..120 {
        let mut sample = Sample::random(seed, 60);
        let (whole, real) = (sample.whole_lengths(seed), sample.real_lengths(seed));
        let (n, arcs) = (sample.n, &sample.arcs);
        check(
            &Table::new(n, arcs, &whole, false),
            &WeightedGraph::from_edges(n, arcs, &whole).unwrap(),
            algorithms,
            seed,
        );
        check(
            &Table::new(n, arcs, &whole, true),
            &WeightedDigraph::from_arcs(n, arcs, &whole).unwrap(),
            algorithms,
            seed,
        );
        check(
            &Table::new(n, arcs, &real, false),
            &WeightedGraph::from_edges(n, arcs, &real).unwrap(),
            algorithms,
            seed,
        );
        check(
            &Table::new(n, arcs, &real, true),
            &WeightedDigraph::from_arcs(n, arcs, &real).unwrap(),
            algorithms,
            seed,
        );
    }
}

pub fn table_of(points: &PointGraph) -> Table<u32> {
    let n = points.vertex_count() as Vertex;
    let pairs = (0..n).flat_map(|u| (0..u).map(move |v| [u, v]));
    let edges = Vec::from_iter(pairs.filter(|&[u, v]| points.adjacent(u, v)));
    Table::new(n as usize, &edges, &vec![1; edges.len()], false)
}

/// Many points are twins, and the larger sets are too dense for their edges to be listed.
#[test]
fn points() {
    for seed in 0..40 {
        let rng = &mut Rng::seed_from_u64(seed);
        let (n, side) = if seed % 4 == 0 { (330, 7) } else { (seed * 2, 14) };
        let points = (0..n).map(|_| [(); 2].map(|()| f64::from(rng.random_range(0..side))));
        let shape =
            if seed % 8 < 4 { Shape::within("2") } else { Shape::square("2".parse().unwrap()) };
        let graph =
            PointGraph::new(Points::from_f64(Vec::from_iter(points)).unwrap(), shape.unwrap())
                .unwrap();
        check(&table_of(&graph), &graph, Algorithm::ALL, seed);
    }
}

/// Several sweeps, on relabelled copies.
#[test]
fn larger_graphs_agree_with_plain_search() {
    fn check(network: &impl Network<Distance = u32>, algorithms: &[Algorithm]) {
        let every = |step| (0..5000).step_by(step);
        let plain = Options::new().with_per_vertex(true);
        for options in [
            plain.clone().with_cutoff(4u32),
            plain.clone().with_targets(every(4)),
            plain.clone().with_sources(every(3)).with_targets(every(2)).with_cutoff(30u32),
            plain.clone().with_sources(every(1).skip(200)).with_targets(every(1).take(4700)),
        ] {
            let ask = |algorithm| {
                diam::distances(network, &options.clone().with_algorithm(algorithm)).unwrap()
            };
            let expected = ask(Bfs);
            for found in algorithms.iter().map(|&it| ask(it)) {
                assert!(found.per_vertex() == expected.per_vertex(), "{:?}", found.summary());
                assert_eq!(
                    (found.pairs_at_distance(), found.diameter()),
                    (expected.pairs_at_distance(), expected.diameter())
                );
            }
        }
    }
    check(&diam_gen::road(5000, 1), &[Auto, BitParallel, Separators]);
    check(&diam_gen::scale_free(5000, 2, 1), &[Auto]);
    let Sample { n, arcs, .. } = Sample::oriented(&diam_gen::grid(50, 100), 0.8, 1);
    check(&Digraph::from_arcs(n, &arcs).unwrap(), &[Auto, BitParallel, Separators]);
}

#[test]
fn threads_change_no_digit_of_sums_that_are_collected_at_the_sources() {
    let mut sample = Sample::oriented(&diam_gen::sphere(1500, 1), 1.0, 1);
    let lengths = sample.real_lengths(2);
    let graph = WeightedDigraph::from_arcs(sample.n, &sample.arcs, &lengths).unwrap();
    let options = Options::new().with_targets(0..40).with_per_vertex(true).with_algorithm(Bfs);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| diam::distances(&graph, &options).unwrap())
    });
    assert!(one == three);
}

#[test]
fn subsets_take_searches_from_the_smaller_side() {
    let graph = diam_gen::random_regular(3000, 3, 1);
    let few = || [5, 700, 2999];
    for options in [Options::new().with_sources(few()), Options::new().with_targets(few())] {
        assert_eq!(diam::closeness(&graph, &options).unwrap().summary().searches(), 3);
        assert_eq!(diam::eccentricities(&graph, &options).unwrap().summary().searches(), 3);
    }
}

/// It would take 10¹¹ steps if each search paid for every vertex.
#[test]
fn a_small_cutoff_does_not_pay_for_the_whole_network() {
    let (n, options) = (300_000, Options::new().with_cutoff(2u32));
    let path = Vec::from_iter((1..n as Vertex).map(|v| [v - 1, v]));
    let hops = diam::closeness(&Graph::from_edges(n, &path).unwrap(), &options).unwrap();
    let lengths = WeightedDigraph::from_arcs(n, &path, &vec![0.9; n - 1]).unwrap();
    let lengths = diam::closeness(&lengths, &options).unwrap();
    assert_eq!((hops.reached()[7], lengths.reached()[7]), (4, 2));
    assert_eq!((hops.summary().engines(), lengths.summary().engines()), (&[Bfs][..], &[Bfs][..]));
}

#[test]
fn wrong_options_are_refused_by_name() {
    let (graph, new) =
        (diam_gen::disjoint_union([&diam_gen::path(5), &diam_gen::path(2)]), Options::new);
    let refused = |error: Option<Error>| match error {
        Some(Error::InvalidOption { option, .. } | Error::NoSuchVertex { option, .. }) => option,
        other => panic!("{other:?}"),
    };
    assert_eq!(refused(diam::diameter(&graph, &new().with_cutoff(2u32)).err()), "cutoff");
    assert_eq!(refused(diam::closeness(&graph, &new().with_cutoff(f64::NAN)).err()), "cutoff");
    assert_eq!(refused(diam::closeness(&graph, &new().with_cutoff(-1.0)).err()), "cutoff");
    assert_eq!(refused(diam::efficiency(&graph, &new().with_scaled(true)).err()), "scaled");
    assert_eq!(refused(diam::distances(&graph, &new().with_scaled(true)).err()), "scaled");
    assert_eq!(refused(diam::closeness(&graph, &new().with_bin(1.0)).err()), "bin");
    assert_eq!(refused(diam::distances(&graph, &new().with_bin(0.0)).err()), "bin");
    assert_eq!(refused(diam::distances(&graph, &new().with_bin(1e-9)).err()), "bin");
    assert_eq!(refused(diam::inspect(&graph, &new().with_sources([0])).err()), "sources");
    assert_eq!(refused(diam::radius(&graph, &new().with_targets([7])).err()), "targets");
    assert_eq!(
        refused(diam::radius(&graph, &new().with_sources([6]).with_largest_component(true)).err()),
        "sources"
    );
    assert_eq!(refused(diam::estimate_distances(&graph, 1.0, &new()).err()), "error");
    assert_eq!(
        refused(diam::estimate_efficiency(&graph, 0.1, &new().with_per_vertex(true)).err()),
        "per_vertex"
    );
    let long = WeightedGraph::from_edges(2, &[[0, 1]], &[1e9]).unwrap();
    for algorithm in [Auto, Separators] {
        assert_eq!(
            refused(diam::distances(&long, &new().with_bin(1.0).with_algorithm(algorithm)).err()),
            "bin"
        );
    }
}

#[test]
fn parts_with_other_pairs_do_not_merge() {
    let (graph, near) = (diam_gen::path(5), Options::new().with_cutoff(2u32));
    let parts = [partial::closeness(&graph, 0..5, &near).unwrap()];
    assert!(
        partial::merge_closeness(&graph, &parts, &near.clone().with_cutoff(2.0).with_scaled(true))
            .is_ok()
    );
    for other in [Options::new(), near.clone().with_cutoff(3u32), near.clone().with_targets([1])] {
        let error = partial::merge_closeness(&graph, &parts, &other).unwrap_err();
        assert!(matches!(error, Error::Part(partial::PartError::OtherOptions(_))));
    }
    let error = partial::merge_efficiency(&graph, &parts, &near).unwrap_err();
    assert_eq!(error, Error::Part(partial::PartError::OtherQuestion));
}

#[test]
fn a_bin_is_not_decided_by_rounding() {
    let path =
        WeightedGraph::from_edges(11, &Vec::from_iter((0..10).map(|v| [v, v + 1])), &[0.1; 10])
            .unwrap();
    let answer = diam::distances(&path, &Options::new().with_bin(0.1)).unwrap();
    assert_eq!(answer.pairs_in_bin().unwrap(), [0, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1]);
    let long = WeightedGraph::from_edges(2, &[[0, 1]], &[(1u64 << 60) - 1]).unwrap();
    let answer = diam::distances(&long, &Options::new().with_bin((1u64 << 59) as f64)).unwrap();
    assert_eq!(answer.pairs_in_bin().unwrap(), [0, 1]);
}
