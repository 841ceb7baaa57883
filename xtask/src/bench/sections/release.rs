//! Today's diam against the latest release, where nothing should have become slower.

use super::{arcs, suites};
use crate::bench::cases::{Case, Input, Question};
use crate::bench::lab::Lab;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::Span;
use crate::generate::Family;
use anyhow::Result;

const GOAL: Goal = Goal::AtMost(1.1);

/// The time for one case's runs in turns.
const TURNS_SECONDS: f64 = 4.0;

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    let release = format!("commit {}", lab.release_commit());
    let mut table = Table::new(["Work", "diam", &release, "Ratio"]);
    let wide = [suites::social(lab), vec![suites::random_regular(lab)], suites::volumes(lab)];
    let wide = Vec::from_iter(wide.concat().iter().map(|input| input.ask(Question::Distances)));
    let ratios = compare(lab, &mut table, &wide)?;
    let work = format!("All distances of {} social graphs, expanders and 3-D meshes", wide.len());
    report.target(
        format!("{work}: worst time over that of {release}"),
        GOAL,
        Span::greatest(ratios),
        "×",
    );

    let radii = suites::large(lab).into_iter().map(|input| input.ask(Question::Radius));
    let mut others =
        [suites::all_cases(lab), radii.collect(), arcs::cases(lab), sums(lab)].concat();
    others.retain(|case| wide.iter().all(|other| other.name() != case.name()));
    let ratios = compare(lab, &mut table, &others)?;
    let work = |what| {
        format!("{} other cases of this page: {what} time over that of {release}", others.len())
    };
    report.target(work("geometric mean of the"), GOAL, Span::geometric_mean(&ratios), "×");
    report.target(work("worst"), GOAL, Span::greatest(ratios), "×");
    report.table(table);
    Ok(report)
}

/// The sums on roads and meshes that take a few seconds at most.
fn sums(lab: &Lab) -> Vec<Case> {
    let suites::Roads { city, lengths, real_lengths, one_way, surface, .. } =
        suites::Roads::of(lab);
    let mesh = Input::generated(Family::Sphere, lab.size(200_000));
    let inputs = [&city, &lengths, &real_lengths, &one_way, &surface, &mesh];
    let mut cases = inputs.map(|input| input.ask(Question::Distances)).to_vec();
    cases.push(city.ask(Question::Distances).with("--per-vertex"));
    cases.extend([Question::Closeness, Question::Eccentricities].map(|it| lengths.ask(it)));
    cases
}

fn compare(lab: &mut Lab, table: &mut Table, cases: &[Case]) -> Result<Vec<Span>> {
    let row = |case: &Case| {
        let [today, release] = lab.in_turns(case, TURNS_SECONDS)?;
        let ratio = today.time() / release.time();
        table
            .row(case.name(), [today.to_string(), release.to_string(), Report::ratio(ratio, GOAL)]);
        Ok(ratio)
    };
    cases.iter().map(row).collect()
}
