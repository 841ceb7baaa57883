//! Every named engine, and `auto`, on the benchmark's inputs.

use super::suites;
use crate::bench::cases::{Case, Question};
use crate::bench::lab::Lab;
use crate::bench::outcome::Outcome;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::Span;
use anyhow::Result;

const NAMED: [&str; 6] = ["bounds", "bit-parallel", "intervals", "separators", "deltas", "bfs"];

/// Below this many seconds, `auto` is not held to its target.
const NEGLIGIBLE: f64 = 0.05;

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();

    let case = suites::random_regular(lab).ask(Question::Distances);
    let sweeps = lab.diam(&case, "bit-parallel", lab.patience(60.0))?;
    let plain = lab.diam(&case, "bfs", lab.patience(60.0))?;
    let work = format!("All distances of {}: `bit-parallel` against `bfs`", case.input.name);
    report.target(work, Goal::AtLeast(40.0), plain.time() / sweeps.time(), "×");

    let mut table = table();
    let goal = Goal::AtMost(1.5);
    let mut ratios = Vec::new();
    for case in suites::all_cases(lab) {
        let auto = lab.auto(&case)?;
        let (mut cells, ratio) = race(lab, &case, &auto)?;
        if auto.time().high > NEGLIGIBLE {
            cells.push(Report::ratio(ratio, goal));
            ratios.push(ratio);
        } else {
            cells.push(format!("({})", ratio.show("×")));
        }
        table.row(case.name(), cells);
    }
    let work =
        format!("`auto` over the best named engine: worst of {} cases above 50 ms", ratios.len());
    report.target(work, goal, Span::greatest(ratios), "×");
    report.text(
        "Ratios in brackets are of cases that `auto` answers within 50 ms, which have no target.",
    );
    report.table(table);
    Ok(report)
}

/// For rows of the cells of [`race`], and its ratio.
pub fn table() -> Table {
    let names = ["auto"].iter().chain(&NAMED).map(|name| format!("`{name}`"));
    Table::new(["Work".to_owned()].into_iter().chain(names).chain(["`auto` over the best".into()]))
}

/// Runs each named engine until it is behind. Gives every time, and that of `auto` over the best.
pub fn race(lab: &mut Lab, case: &Case, auto: &Outcome) -> Result<(Vec<String>, Span)> {
    let mut cells = vec![auto.to_string()];
    let (mut best, mut times) = (auto.time().low, Vec::new());
    for engine in NAMED {
        let outcome = lab.diam(case, engine, 1.2 * best + lab.patience(0.2))?;
        best = best.min(outcome.time().high);
        times.extend(outcome.raced().then(|| outcome.time()));
        cells.push(outcome.to_string());
    }
    Ok((cells, auto.time() / Span::least(times)))
}
