//! diam against the peers, on graphs with directions or lengths.

use super::races::Race;
use crate::bench::cases::{Case, Input, Question, Source};
use crate::bench::corpus::CorpusGraph;
use crate::bench::lab::Lab;
use crate::bench::peers::Peer;
use crate::bench::report::{Goal, Report};
use crate::bench::span::Span;
use crate::dressing::Dressing;
use crate::generate::Family;
use anyhow::Result;

/// The last two are hard on bounds.
const FAMILIES: [(Family, usize); 5] = [
    (Family::Grid, 90_000),
    (Family::ScaleFree, 60_000),
    (Family::Gnm, 50_000),
    (Family::Regular, 50_000),
    (Family::Sphere, 50_000),
];

fn generated(lab: &Lab, dressing: Dressing) -> [Input; 5] {
    FAMILIES.map(|(family, size)| Input::generated(family, lab.size(size)).dressed(dressing))
}

/// The cases that other sections measure too.
pub fn cases(lab: &Lab) -> Vec<Case> {
    let inputs = [Dressing::Directions, Dressing::Lengths].map(|dressing| generated(lab, dressing));
    inputs.as_flattened().iter().map(|input| input.ask(Question::Diameter)).collect()
}

fn large_in_corpus<'a>(lab: &'a Lab) -> impl Iterator<Item = &'a CorpusGraph> {
    let sizes = lab.size(50_000)..=lab.size(100_000);
    lab.corpus().iter().filter(move |graph| sizes.contains(&graph.vertices))
}

/// One race, whose target is for the worst of its speed-ups.
fn race(lab: &mut Lab, inputs: &[Input], peers: &[Peer], kind: &str, goal: f64) -> Result<Report> {
    let mut report = Report::default();
    let mut race = Race::new(Question::Diameter, peers);
    race.waits = [3.0, 90.0];
    let worst = Span::least(race.run(lab, inputs, goal)?);
    let (count, rival) = (inputs.len(), peers[0].name);
    let work = format!("{kind} diameter of {count} graphs, against {rival}: the worst");
    report.target(work, Goal::AtLeast(goal), worst, "×");
    report.table(race.table);
    Ok(report)
}

pub fn directed(lab: &mut Lab) -> Result<Report> {
    let as_written = |graph: &CorpusGraph| Input {
        name: format!("{}, directed", graph.name),
        size: graph.vertices,
        source: Source::CorpusArcs(graph.name.clone()),
        shape: None,
    };
    let real = large_in_corpus(lab).filter(|graph| graph.directed).map(as_written);
    let inputs: Vec<Input> = real.chain(generated(lab, Dressing::Directions)).collect();
    let peers = [Peer::WEBGRAPH, Peer::WEBGRAPH_NO_TOTALS];
    let mut report = race(lab, &inputs, &peers, "Directed", 3.0)?;
    report.text(
        "With random directions, a third of the edges stay two-way and the others go one way. \
         Both programs have the reversed arcs before their clocks start.",
    );
    Ok(report)
}

pub fn weighted(lab: &mut Lab) -> Result<Report> {
    let with_lengths = |graph: &CorpusGraph| {
        let (name, size) = (graph.name.clone(), graph.vertices);
        Input { name, size, source: Source::Corpus, shape: None }.dressed(Dressing::Lengths)
    };
    let real = large_in_corpus(lab).map(with_lengths);
    // igraph is waited for fifty times as long as diam takes, so there is time for one hard graph.
    let [families @ .., _] = generated(lab, Dressing::Lengths);
    let inputs: Vec<Input> = real.chain(families).collect();
    let mut report = race(lab, &inputs, &[Peer::IGRAPH], "Weighted", 50.0)?;
    report.text(
        "Random lengths are whole numbers from 1 to 1,000. igraph searches from every vertex, and \
         is cut off once it is past the target; its answer is compared only where it finishes.",
    );
    let small = [Input::generated(Family::Gnm, lab.size(2_000)).dressed(Dressing::Lengths)];
    let mut race = Race::new(Question::Diameter, &[Peer::IGRAPH]);
    race.run(lab, &small, 1.0)?;
    report.text("A graph that igraph finishes:");
    report.table(race.table);
    Ok(report)
}
