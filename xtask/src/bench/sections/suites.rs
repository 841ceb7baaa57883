//! The graphs that several sections share.

use super::{awkward, intervals, points};
use crate::bench::cases::{Case, Input, Question, Source};
use crate::bench::corpus::CorpusGraph;
use crate::bench::lab::Lab;
use crate::dressing::Dressing;
use crate::generate::{Family, Recipe};
use std::ops::RangeInclusive;

/// On New York's roads, in decimetres. Generated roads are four times as short.
const CITY_CUTOFFS: [usize; 3] = [8_000, 50_000, 200_000];
pub const GENERATED_CUTOFFS: [usize; 3] = [2_000, 12_500, 50_000];

const MEDIUM: RangeInclusive<usize> = 20_000..=65_000;

/// The corpus's graphs of these sizes that pass `keep`. A quick run takes the small ones instead.
fn from_corpus(
    lab: &Lab,
    sizes: RangeInclusive<usize>,
    keep: impl Fn(&CorpusGraph) -> bool,
) -> Vec<Input> {
    let sizes = if lab.quick() { 4_000..=8_000 } else { sizes };
    let graphs = lab.corpus().iter().filter(|g| sizes.contains(&g.vertices) && keep(g));
    graphs.map(corpus_input).collect()
}

fn corpus_input(graph: &CorpusGraph) -> Input {
    Input { name: graph.name.clone(), size: graph.vertices, source: Source::Corpus, shape: None }
}

/// The corpus's graph of this name, unless the run is quick.
pub fn named(lab: &Lab, name: &str) -> Option<Input> {
    lab.corpus().iter().find(|graph| graph.name == name && !lab.quick()).map(corpus_input)
}

/// The networks that the targets for sums are set on, or generated ones of their sizes.
pub struct Roads {
    pub city: Input,
    pub state: Input,
    pub lengths: Input,
    pub real_lengths: Input,
    pub one_way: Input,
    pub surface: Input,
}

impl Roads {
    /// A near, a middling and a wide one, for [`Self::lengths`].
    pub fn cutoffs(&self) -> [usize; 3] {
        let is_city = matches!(self.lengths.source, Source::CorpusRoad { .. });
        if is_city { CITY_CUTOFFS } else { GENERATED_CUTOFFS }
    }

    pub fn of(lab: &Lab) -> Self {
        let road = |size| Input::generated(Family::Road, lab.size(size));
        let measured = |name: &str, divisor| {
            let road = lab.roads().iter().find(|road| road.name == name && !lab.quick())?;
            let source =
                Source::CorpusRoad { name: name.to_owned(), directed: road.directed, divisor };
            let name =
                if divisor == 1 { name.to_owned() } else { format!("{name} over {divisor}") };
            Some(Input { name, size: road.vertices, source, shape: None })
        };
        let city = road(260_000);
        Self {
            lengths: measured("NY-lengths", 1).unwrap_or(city.clone().dressed(Dressing::Lengths)),
            real_lengths: measured("NY-lengths", 7)
                .unwrap_or(city.clone().dressed(Dressing::Sevenths)),
            one_way: measured("bremen-arcs", 1).unwrap_or(road(40_000).dressed(Dressing::Streets)),
            city: named(lab, "NY").unwrap_or(city),
            state: named(lab, "FLA").unwrap_or(road(1_000_000)),
            surface: named(lab, "refined_elephant")
                .unwrap_or(Input::generated(Family::Sphere, lab.size(45_000))),
        }
    }
}

/// The corpus's 3-D meshes.
pub fn volumes(lab: &Lab) -> Vec<Input> {
    ["copter2", "mdual"].into_iter().filter_map(|name| named(lab, name)).collect()
}

/// `inputs`, or if there are none, generated graphs of these families and sizes.
fn or_generated(lab: &Lab, inputs: Vec<Input>, stand_ins: &[(Family, usize)]) -> Vec<Input> {
    if !inputs.is_empty() {
        return inputs;
    }
    stand_ins.iter().map(|&(family, size)| Input::generated(family, lab.size(size))).collect()
}

/// The corpus's graphs above 20,000 vertices.
pub fn large(lab: &Lab) -> Vec<Input> {
    let stand_ins = [
        (Family::Grid, 1_000_000),
        (Family::Apollonian, 200_000),
        (Family::Outerplanar, 200_000),
        (Family::Gnm, 50_000),
    ];
    or_generated(lab, from_corpus(lab, 20_001..=usize::MAX, |_| true), &stand_ins)
}

/// The corpus's graphs of 20,000 to 65,000 vertices.
pub fn medium(lab: &Lab) -> Vec<Input> {
    let stand_ins =
        [(Family::Sphere, 30_000), (Family::Apollonian, 40_000), (Family::ScaleFree, 25_000)];
    or_generated(lab, from_corpus(lab, MEDIUM, |_| true), &stand_ins)
}

/// Those of them with hubs: social, peer-to-peer and internet graphs.
pub fn social(lab: &Lab) -> Vec<Input> {
    or_generated(lab, from_corpus(lab, MEDIUM, |g| g.has_hubs), &[(Family::ScaleFree, 25_000)])
}

/// Graphs that NetworkX can finish.
pub fn small(lab: &Lab) -> Vec<Input> {
    let real = from_corpus(lab, 1_000..=7_000, |graph| !graph.regular);
    or_generated(lab, real, &[(Family::Apollonian, 5_000), (Family::Grid, 5_000)])
}

pub fn random_regular(lab: &Lab) -> Input {
    Input::generated(Family::Regular, lab.size(30_000))
}

/// Graphs in which nearly all eccentricities tie.
pub fn tied(lab: &Lab) -> Vec<Input> {
    let side = lab.size(30_000).isqrt();
    let mut inputs = vec![
        Input::generated(Family::Torus, side * side),
        Input::generated(Family::Hypercube, lab.size(16_384).next_power_of_two()),
        random_regular(lab),
    ];
    inputs.extend(from_corpus(lab, 5_000..=usize::MAX, |graph| graph.regular));
    inputs
}

pub fn sphere(lab: &Lab) -> Input {
    Input::generated(Family::Sphere, lab.size(30_000))
}

pub fn scale_free(lab: &Lab) -> Input {
    Input::from_recipe(Recipe { degree: 6, ..Recipe::new(Family::ScaleFree, lab.size(60_000)) })
}

/// The benchmark's inputs, each with the questions that it is there for.
pub fn all_cases(lab: &Lab) -> Vec<Case> {
    let groups = [
        (Question::Diameter, [large(lab), tied(lab), vec![sphere(lab), scale_free(lab)]].concat()),
        (Question::Diameter, awkward::largest(lab)),
        (Question::Eccentricities, medium(lab)),
        (Question::Distances, [social(lab), vec![random_regular(lab)]].concat()),
        (Question::Distances, intervals::raced(lab)),
    ];
    let graphs =
        groups.iter().flat_map(|(question, inputs)| inputs.iter().map(|i| i.ask(*question)));
    graphs.chain(points::cases(lab)).collect()
}
