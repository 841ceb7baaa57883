//! Today's diam against the release, where nothing should have changed.

use super::{arcs, suites};
use crate::bench::cases::{Case, Question};
use crate::bench::lab::Lab;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::Span;
use anyhow::Result;

const GOAL: Goal = Goal::AtMost(1.1);

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    let mut table = Table::new(["Work", "diam", "The release", "Ratio"]);
    let wide = [suites::social(lab), vec![suites::random_regular(lab)], suites::volumes(lab)];
    let wide = Vec::from_iter(wide.concat().iter().map(|input| input.ask(Question::Distances)));
    let ratios = compare(lab, &mut table, &wide)?;
    let work = format!("All distances of {} social graphs, expanders and 3-D meshes", wide.len());
    report.target(
        format!("{work}: worst time over the release's"),
        GOAL,
        Span::greatest(ratios),
        "×",
    );

    let radii = suites::large(lab).into_iter().map(|input| input.ask(Question::Radius));
    let mut others = [suites::all_cases(lab), radii.collect(), arcs::cases(lab)].concat();
    others.retain(|case| wide.iter().all(|other| other.name() != case.name()));
    let ratios = compare(lab, &mut table, &others)?;
    let work =
        |what| format!("{} other cases of this page: {what} time over the release's", others.len());
    report.target(work("geometric mean of the"), GOAL, Span::geometric_mean(&ratios), "×");
    report.target(work("worst"), GOAL, Span::greatest(ratios), "×");
    report.table(table);
    Ok(report)
}

fn compare(lab: &mut Lab, table: &mut Table, cases: &[Case]) -> Result<Vec<Span>> {
    let row = |case: &Case| {
        let [today, release] = lab.in_turns(case)?;
        let ratio = today.time() / release.time();
        table
            .row(case.name(), [today.to_string(), release.to_string(), Report::ratio(ratio, GOAL)]);
        Ok(ratio)
    };
    cases.iter().map(row).collect()
}
