//! Large inputs, from the file to the answer, against the release.

use super::suites;
use crate::bench::cases::{Case, Input, Question, Source};
use crate::bench::corpus::CorpusGraph;
use crate::bench::lab::Lab;
use crate::bench::outcome::Outcome;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::{Span, grouped};
use crate::generate::{Family, Recipe};
use crate::writers::Format;
use anyhow::Result;

const DEGREE: usize = 20;
const LARGE_VERTICES: usize = 100_000;

/// The time for one case's runs in turns.
const TURNS_SECONDS: f64 = 15.0;

/// Today's outcome and the release's.
struct Race([Outcome; 2]);

impl Race {
    fn run(lab: &mut Lab, table: &mut Table, case: &Case) -> Result<Self> {
        let outcomes = lab.in_turns(case, TURNS_SECONDS)?;
        let cells =
            |it: &Outcome| [it.read_time(), it.time(), it.megabytes()].map(|it| it.show(""));
        table.row(case.title(), outcomes.each_ref().map(cells).as_flattened());
        Ok(Self(outcomes))
    }

    /// The release's figure over today's.
    fn gain(&self, figure: fn(&Outcome) -> Span) -> Span {
        figure(&self.0[1]) / figure(&self.0[0])
    }
}

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    let mut table = Table::new([
        "Work",
        "Reading",
        "Computing",
        "MB",
        "The release: reading",
        "Computing",
        "MB",
    ]);
    for (format, ids) in [(Format::EdgeList, "numbers"), (Format::Csv, "texts")] {
        edge_list(lab, &mut report, &mut table, format, ids)?;
    }
    corpus(lab, &mut report, &mut table)?;

    let points = Input::points(Family::Box, lab.size(10_000_000), ["--square", "0.07"]);
    let race = Race::run(lab, &mut table, &points.ask(Question::Diameter))?;
    let work = format!("Diameter of {}, from file to answer, against the release", points.name);
    report.target(work, Goal::AtLeast(2.0), race.gain(Outcome::total_time), "×");
    report.target(
        "The same: the release's memory over ours",
        Goal::AtLeast(2.0),
        race.gain(Outcome::megabytes),
        "×",
    );
    report.show(table.markdown());
    Ok(report)
}

fn edge_list(
    lab: &mut Lab,
    report: &mut Report,
    table: &mut Table,
    format: Format,
    ids: &str,
) -> Result<()> {
    let vertices = lab.size(5_000_000);
    let case = |size| {
        let recipe = Recipe { degree: DEGREE, format, ..Recipe::new(Family::Skewed, size) };
        Input::from_recipe(recipe).ask(Question::Diameter)
    };
    let whole = Race::run(lab, table, &case(vertices))?;
    let tenth = lab.auto(&case(vertices / 10))?;
    let edges = grouped(vertices * DEGREE / 2);
    let work = format!(
        "Diameter of {edges} edges between {ids}, from file to answer, against the release"
    );
    report.target(work, Goal::AtLeast(4.0), whole.gain(Outcome::total_time), "×");
    report.target(
        "The same: the release's memory over ours",
        Goal::AtLeast(1.0),
        whole.gain(Outcome::megabytes),
        "×",
    );
    let growth = whole.0[0].total_time() / tenth.total_time();
    report.target("The same: time over that of a tenth", Goal::AtMost(13.0), growth, "×");
    Ok(())
}

fn corpus(lab: &mut Lab, report: &mut Report, table: &mut Table) -> Result<()> {
    let large =
        Vec::from_iter(lab.corpus().iter().filter(|it| it.vertices > LARGE_VERTICES).cloned());
    let mut races = |input: fn(&CorpusGraph) -> (String, Source)| {
        let race = |graph: &CorpusGraph| {
            let (name, source) = input(graph);
            let input = Input { name, size: graph.vertices, source, shape: None };
            Race::run(lab, table, &input.ask(Question::Diameter))
        };
        large.iter().map(race).collect::<Result<Vec<_>>>()
    };
    let packed = races(|graph| {
        let name = graph.path.file_name().unwrap_or_default().to_string_lossy();
        (name.into_owned(), Source::CorpusFile(graph.path.clone()))
    })?;
    let plain = races(|graph| (graph.name.clone(), Source::Corpus))?;
    let mut target = |work: &str, races: &[Race], time| {
        let gains = Vec::from_iter(races.iter().map(|race| race.gain(time)));
        report.target(work, Goal::AtLeast(1.5), Span::geometric_mean(&gains), "×");
    };
    if !large.is_empty() {
        let graphs =
            format!("{} public graphs above {} vertices", large.len(), grouped(LARGE_VERTICES));
        let work = format!(
            "Diameter of {graphs}, from file to answer, against the release: geometric mean"
        );
        target(&work, &packed, Outcome::total_time);
        target("The same from files that are not compressed", &plain, Outcome::total_time);
        target("The same, computing alone", &plain, Outcome::time);
    }
    for mesh in suites::volumes(lab).into_iter().filter(|mesh| mesh.size > LARGE_VERTICES) {
        let race = Race::run(lab, table, &mesh.ask(Question::Eccentricities))?;
        let work = format!("All eccentricities of {}, against the release", mesh.name);
        report.target(work, Goal::AtLeast(3.0), race.gain(Outcome::time), "×");
    }
    Ok(())
}
