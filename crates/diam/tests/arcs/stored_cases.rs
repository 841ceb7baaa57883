//! The networks, questions and options whose parts are stored for each release.
//!
//! `cargo xtask record` compiles this file against a release. Stored lines name their case, so cases
//! are only ever added.

use diam::partial::{self, Part};
use diam::{
    Algorithm, Closeness, Digraph, Distance, Distances, Eccentricities, Efficiency, Error, Graph,
    Network, Number, Options, PointGraph, Points, Shape, Summary, WeightedDigraph, WeightedGraph,
};
use std::ops::Range;

pub const N: usize = 7;
pub const ENDS: [[u32; 2]; 6] = [[0, 1], [1, 2], [2, 0], [2, 3], [3, 4], [5, 6]];
pub const WHOLE: [u64; 6] = [3, 1, 4, 0, 1 << 40, 9];
pub const REAL: [f64; 6] = [0.1, 0.2, 0.7, 0.0, 2.5, 1e9];

fn places() -> Points {
    let at = [[0.0, 0.0], [0.5, 0.5], [1.0, 0.0], [1.0, 0.0], [1.5, 0.75], [2.5, 0.75], [9.0, 9.0]];
    Points::from_f64(at).unwrap()
}

pub fn points(shape: Shape) -> PointGraph {
    PointGraph::new(places(), shape).unwrap()
}

pub fn polygon(corners: &str) -> PointGraph {
    points(Shape::polygon(corners.parse().unwrap()))
}

fn in_space(shape: Shape) -> PointGraph {
    PointGraph::in_space(places(), [0, 0, 0, 1, 1, 1, 0].map(Into::into).to_vec(), shape).unwrap()
}

pub fn networks() -> Vec<(&'static str, Box<dyn Questions>)> {
    vec![
        ("graph", Box::new(Graph::from_edges(N, &ENDS).unwrap())),
        ("digraph", Box::new(Digraph::from_arcs(N, &ENDS).unwrap())),
        ("whole", Box::new(WeightedGraph::from_edges(N, &ENDS, &WHOLE).unwrap())),
        ("real", Box::new(WeightedGraph::from_edges(N, &ENDS, &REAL).unwrap())),
        ("whole-arcs", Box::new(WeightedDigraph::from_arcs(N, &ENDS, &WHOLE).unwrap())),
        ("real-arcs", Box::new(WeightedDigraph::from_arcs(N, &ENDS, &REAL).unwrap())),
        ("square", Box::new(points(Shape::square(1.into()).unwrap()))),
        ("disk", Box::new(points(Shape::within("1.0").unwrap()))),
        ("globe", Box::new(points(Shape::within("120km").unwrap()))),
        ("triangle", Box::new(polygon("0,0 1,0 0,1"))),
        ("cube", Box::new(in_space(Shape::square(1.into()).unwrap()))),
        ("ball", Box::new(in_space(Shape::within("1.0").unwrap()))),
    ]
}

pub fn selections() -> Vec<(&'static str, Options)> {
    let subsets = || Options::new().with_sources([4, 0, 2, 5]).with_targets([0, 1, 3, 4, 6]);
    vec![
        ("all", Options::new()),
        ("largest", Options::new().with_largest_component(true)),
        ("separators", Options::new().with_algorithm(Algorithm::Separators)),
        ("subsets", subsets()),
        ("inward", Options::new().with_inward(true)),
        ("cutoff", Options::new().with_cutoff(1u32)),
        ("subsets-cutoff", subsets().with_cutoff(2.75)),
        ("bin", Options::new().with_bin(f64::from(1 << 29))),
        ("cutoff-bin", Options::new().with_cutoff(4u32).with_bin(0.375)),
    ]
}

/// An answer's numbers, in a row, and the engines that found them.
#[derive(Debug)]
pub struct Answer {
    pub numbers: Vec<f64>,
    pub engines: Vec<Algorithm>,
}

/// A question by its name, which may end in `-per-vertex`, on any kind of network.
pub trait Questions {
    fn part(&self, question: &str, sources: Range<usize>, options: &Options)
    -> Result<Part, Error>;

    /// The answer that `parts` merge into or, without them, the one that is computed whole.
    fn answer(
        &self,
        question: &str,
        parts: Option<&[Part]>,
        options: &Options,
    ) -> Result<Answer, Error>;
}

fn resolve<'a>(question: &'a str, options: &Options) -> (&'a str, Options) {
    let plain = question.strip_suffix("-per-vertex");
    (plain.unwrap_or(question), options.clone().with_per_vertex(plain.is_some()))
}

impl<N: Network> Questions for N {
    fn part(
        &self,
        question: &str,
        sources: Range<usize>,
        options: &Options,
    ) -> Result<Part, Error> {
        let (question, options) = resolve(question, options);
        match question {
            "eccentricities" => partial::eccentricities(self, sources, &options),
            "distances" => partial::distances(self, sources, &options),
            "closeness" => partial::closeness(self, sources, &options),
            "efficiency" => partial::efficiency(self, sources, &options),
            _ => panic!("{question} is no question"),
        }
    }

    fn answer(
        &self,
        question: &str,
        parts: Option<&[Part]>,
        options: &Options,
    ) -> Result<Answer, Error> {
        let (question, options) = resolve(question, options);
        let options = &options;
        Ok(match (question, parts) {
            ("eccentricities", None) => diam::eccentricities(self, options)?.into(),
            ("eccentricities", Some(it)) => {
                partial::merge_eccentricities(self, it, options)?.into()
            }
            ("distances", None) => diam::distances(self, options)?.into(),
            ("distances", Some(it)) => partial::merge_distances(self, it, options)?.into(),
            ("closeness", None) => diam::closeness(self, options)?.into(),
            ("closeness", Some(it)) => partial::merge_closeness(self, it, options)?.into(),
            ("efficiency", None) => diam::efficiency(self, options)?.into(),
            ("efficiency", Some(it)) => partial::merge_efficiency(self, it, options)?.into(),
            _ => panic!("{question} is no question"),
        })
    }
}

fn real(number: impl Into<Number>) -> f64 {
    number.into().to_f64()
}

impl Answer {
    fn new(summary: &Summary, numbers: impl IntoIterator<Item = f64>) -> Self {
        Self { numbers: numbers.into_iter().collect(), engines: summary.engines().to_vec() }
    }
}

impl<D: Distance> From<Eccentricities<D>> for Answer {
    fn from(all: Eccentricities<D>) -> Self {
        Self::new(all.summary(), all.values().iter().copied().map(real))
    }
}

impl<D: Distance> From<Distances<D>> for Answer {
    fn from(sums: Distances<D>) -> Self {
        let totals = [real(sums.wiener_index()), real(sums.diameter())];
        let pairs = [sums.reachable_pairs(), sums.unreachable_pairs()];
        let lists = [Some(&pairs[..]), sums.pairs_at_distance(), sums.pairs_in_bin()];
        let counts = lists.into_iter().flatten().flatten().map(|&count| count as f64);
        let rows = sums.per_vertex().into_iter().flatten();
        let rows =
            rows.flat_map(|it| [it.reached() as f64, real(it.total_distance()), it.harmonic()]);
        Self::new(sums.summary(), totals.into_iter().chain(counts).chain(rows))
    }
}

impl<D: Distance> From<Closeness<D>> for Answer {
    fn from(all: Closeness<D>) -> Self {
        let rows = all.reached().iter().zip(all.total_distances());
        Self::new(all.summary(), rows.flat_map(|(&count, &total)| [real(count), real(total)]))
    }
}

impl From<Efficiency> for Answer {
    fn from(mean: Efficiency) -> Self {
        let rows = mean.harmonic().into_iter().flatten().map(|&(_, harmonic)| harmonic);
        Self::new(mean.summary(), rows.chain([mean.value()]))
    }
}
