//! Plain search, and the one comparison with it.

use std::fmt::Debug;

use diam_graph::{Arcs, Bins, Control, Dijkstra, Graph, Length, Vertex};
use diam_separators::{Dissection, Distance, Measurement, Network, Request};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub type Rng = Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// Large enough for regions within regions, where the family has small separators.
pub fn families(seed: u64) -> Vec<(&'static str, Graph)> {
    use diam_gen::*;
    let mixed = disjoint_union(&[road(700, seed), small_components(300, 9, seed), grid(20, 20)]);
    vec![
        ("road", road(2500, seed)),
        ("mesh", sphere(1100, seed)),
        ("grid", grid(25, 45)),
        ("torus", shuffled(&torus(30, 31), seed)),
        ("cycle", cycle(1201)),
        ("path", shuffled(&path(900), seed)),
        ("tree", random_tree(1200, seed)),
        ("star", star(700)),
        ("clique", complete(90)),
        ("expander", random_regular(400, 4, seed)),
        ("scale-free", scale_free(500, 2, seed)),
        ("apollonian", apollonian(1000, seed)),
        ("many components", shuffled(&mixed, seed)),
    ]
}

/// The edges, of which about one in `one_way` runs one way only.
fn streets(graph: &Graph, one_way: u32, rng: &mut Rng) -> Vec<[Vertex; 2]> {
    let arcs = graph.edges().flat_map(|[u, v]| match rng.random_range(0..2 * one_way) {
        0 => vec![[u, v]],
        1 => vec![[v, u]],
        _ => vec![[u, v], [v, u]],
    });
    arcs.collect()
}

/// With `one_way` zero the graph stays undirected.
pub fn ends(graph: &Graph, one_way: u32, rng: &mut Rng) -> Vec<[Vertex; 2]> {
    if one_way == 0 { graph.edges().collect() } else { streets(graph, one_way, rng) }
}

/// One for each width of cell, with ties and zeros in some.
pub const WHOLE: [fn(&mut Rng) -> u64; 6] = [
    |rng| rng.random_range(0..3),
    |rng| rng.random_range(1..100_000),
    |rng| rng.random_range(0..2) << 40,
    |rng| rng.random_range(0..1 << 45),
    |rng| rng.random_range(1 << 50..1 << 51),
    |rng| rng.random::<u64>() >> rng.random_range(12..64),
];

pub const REAL: [fn(&mut Rng) -> f64; 10] = [
    |rng| f64::from(rng.random_range(1..5000)) / 7.0,
    |rng| f64::from(rng.random_range(0..3)) * 0.1,
    |rng| f64::from(rng.random_range(0..40)) * 0.25,
    |rng| rng.random::<f64>() * 1e280,
    |rng| f64::from_bits(rng.random_range(0..1 << 50)),
    |rng| 10f64.powf(rng.random_range(-300.0..280.0)),
    |rng| if rng.random_bool(0.02) { 1e9 } else { rng.random() },
    // A few are too short for the grain, and their pairs are settled.
    |rng| rng.random::<f64>() * if rng.random_bool(0.01) { 1e-9 } else { 1.0 },
    |rng| f64::from(rng.random_range(1..30)) / 10.0,
    // Behind a bridge of such a length, all distances differ only in their last digits.
    |rng| if rng.random_bool(0.002) { 1e16 } else { rng.random() },
];

/// What differs between whole and real distances.
pub trait Number: Length {
    type Total: Copy + Debug + PartialOrd + std::iter::Sum + From<Self>;

    fn to_f64(self) -> f64;

    fn bin(self, bins: Bins) -> usize;

    fn is_total(found: Self::Total, expected: Self::Total) -> bool;
}

impl Number for u64 {
    type Total = u128;

    fn to_f64(self) -> f64 {
        self as f64
    }

    fn bin(self, bins: Bins) -> usize {
        bins.of_whole(self)
    }

    fn is_total(found: u128, expected: u128) -> bool {
        found == expected
    }
}

impl Number for f64 {
    type Total = Self;

    fn to_f64(self) -> f64 {
        self
    }

    fn bin(self, bins: Bins) -> usize {
        bins.of_real(self)
    }

    fn is_total(found: Self, expected: Self) -> bool {
        is_close(found, expected, 1e-12)
    }
}

pub fn is_close(found: f64, expected: f64, share: f64) -> bool {
    found == expected || (found - expected).abs() <= share * expected
}

/// Every distance, by one textbook search from each vertex.
pub struct Table<L>(pub Vec<Vec<L>>);

/// Which pairs count.
#[derive(Default)]
pub struct Pairs<L> {
    pub sources: Option<Vec<Vertex>>,
    pub targets: Option<Vec<Vertex>>,
    pub cutoff: Option<L>,
}

impl<L: Number> Table<L> {
    pub fn of(arcs: &Arcs<L>) -> Self {
        Self::of_every(1, arcs)
    }

    /// With empty rows, but for every so many vertices.
    pub fn of_every(stride: usize, arcs: &Arcs<L>) -> Self {
        let mut search = Dijkstra::new(arcs);
        let row = |source: Vertex| {
            if !(source as usize).is_multiple_of(stride) {
                return Vec::new();
            }
            search.run_plain(source);
            search.distances().to_vec()
        };
        Self(arcs.vertices().map(row).collect())
    }

    /// Asks for the totals alone, then for each source's figures, then for harmonic sums too.
    pub fn check<'a, D>(
        &self,
        name: &str,
        network: Network<D>,
        mut request: Request<'a, D>,
        pairs: &'a Pairs<L>,
    ) where
        D: Distance<Sum = L::Total> + Into<L>,
    {
        let control = Control::new();
        let dissection = Dissection::new(network, &control).unwrap();
        request = pairs.sources.as_ref().map_or(request, |sources| request.with_sources(sources));
        request = pairs.targets.as_ref().map_or(request, |targets| request.with_targets(targets));
        let rows = self.rows(pairs);
        let to_targets = self.rows(&Pairs { targets: pairs.targets.clone(), ..Pairs::default() });
        let found = dissection.eccentricities(pairs.targets.as_deref(), &control).unwrap();
        let (tolerance, values) = (found.tolerance(), found.into_values());
        assert_eq!(values.len(), to_targets.len());
        values
            .into_iter()
            .zip(&to_targets)
            .for_each(|(value, row)| check_eccentricity(name, value.into(), row, tolerance));
        for [distribution, per_vertex, harmonic] in
            [[false; 3], [true, false, false], [false, true, false], [true; 3]]
        {
            let request = request
                .with_distribution(distribution)
                .with_per_vertex(per_vertex)
                .with_harmonic(harmonic);
            let found = dissection.measure(&request, &control).unwrap();
            let name = format!("{name}, {distribution} {per_vertex} {harmonic}");
            check_totals(&name, &found, &rows);
            assert_eq!(found.figures(0).is_some(), per_vertex && !rows.is_empty(), "{name}");
            if per_vertex {
                check_figures(&name, &found, &rows, harmonic);
            }
        }
    }

    /// For each vertex, the distances of its pairs that count.
    pub fn rows(&self, pairs: &Pairs<L>) -> Vec<Vec<L>> {
        let marks = |list: &Option<Vec<Vertex>>| {
            Vec::from_iter(
                (0..self.0.len() as Vertex)
                    .map(|v| list.as_ref().is_none_or(|list| list.contains(&v))),
            )
        };
        let (is_source, is_target) = (marks(&pairs.sources), marks(&pairs.targets));
        let counts = |u: usize, v: usize, d: L| {
            u != v
                && is_source[u]
                && is_target[v]
                && d < L::UNREACHED
                && pairs.cutoff.is_none_or(|cutoff| d <= cutoff)
        };
        let row = |(u, row): (usize, &Vec<L>)| {
            row.iter().enumerate().filter(|&(v, &d)| counts(u, v, d)).map(|(_, &d)| d).collect()
        };
        self.0.iter().enumerate().map(row).collect()
    }
}

fn largest<L: Number>(distances: impl Iterator<Item = L>) -> L {
    distances.fold(L::default(), |most, d| if d > most { d } else { most })
}

fn total<L: Number>(row: &[L]) -> L::Total {
    row.iter().map(|&d| L::Total::from(d)).sum()
}

pub fn check_totals<L: Number, D>(name: &str, found: &Measurement<D>, rows: &[Vec<L>])
where
    D: Distance<Sum = L::Total> + Into<L>,
{
    let expected = rows.iter().map(|row| total(row)).sum();
    assert!(
        L::is_total(found.total_distance(), expected),
        "{name}: {:?}, not {expected:?}",
        found.total_distance()
    );
    assert_eq!(found.reachable_pairs(), rows.iter().map(|row| row.len() as u64).sum(), "{name}");
    let diameter = largest(rows.iter().flatten().copied());
    assert_eq!(found.diameter().into(), diameter, "{name}");
    if let Some(counts) = found.pairs_at_distance() {
        let mut expected = vec![0; diameter.to_f64() as usize + 1];
        rows.iter().flatten().for_each(|d| expected[d.to_f64() as usize] += 1);
        assert_eq!(counts, expected, "{name}");
    }
}

fn check_eccentricity<L: Number>(name: &str, found: L, row: &[L], tolerance: f64) {
    let expected = largest(row.iter().copied());
    let is_near = tolerance > 0.0 && is_close(found.to_f64(), expected.to_f64(), tolerance);
    assert!(found == expected || is_near, "{name}: {found:?}, not {expected:?}");
}

pub fn check_figures<L: Number, D>(
    name: &str,
    found: &Measurement<D>,
    rows: &[Vec<L>],
    harmonic: bool,
) where
    D: Distance<Sum = L::Total> + Into<L>,
{
    for (row, v) in rows.iter().zip(0..) {
        let figures = found.figures(v).unwrap();
        assert_eq!(figures.reached() as usize, row.len(), "{name}, vertex {v}");
        assert!(L::is_total(figures.total_distance(), total(row)), "{name}, vertex {v}");
        check_eccentricity(name, figures.eccentricity().into(), row, found.tolerance());
        let reciprocals =
            row.iter().map(|d| d.to_f64()).filter(|&d| harmonic && d > 0.0).map(f64::recip);
        assert!(is_close(figures.harmonic(), reciprocals.sum(), 1e-12), "{name}, vertex {v}");
    }
}
