//! All distances of dense points against the second release, and the points on which bounds stall.

use crate::bench::cases::{Input, Question};
use crate::bench::lab::Lab;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::{Span, grouped};
use crate::generate::Family;
use anyhow::Result;

const SQUARES: [&str; 2] = ["--square", "0.2"];

/// The release is scaled up from a run of this length.
const PARTIAL_SECONDS: f64 = 20.0;

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    sums(lab, &mut report)?;
    stalls(lab, &mut report)?;
    Ok(report)
}

fn sums(lab: &mut Lab, report: &mut Report) -> Result<()> {
    let release = format!("commit {}", lab.release_commit());
    let mut table = Table::new(["All distances of", "diam", "MB", &release]);
    let mut race = |report: &mut Report, family, size, shape, goal| {
        let case = Input::points(family, lab.size(size), shape).ask(Question::Distances);
        let today = lab.auto_once(&case, lab.patience(600.0))?;
        let old = lab.release(&case, "auto", lab.patience(PARTIAL_SECONDS))?;
        let work = format!("All distances of {}, against {release}", case.input.name);
        report.target(work, Goal::AtLeast(goal), old.time() / today.time(), "×");
        table.row(
            &case.input.name,
            [today.to_string(), today.megabytes().show(""), old.to_string()],
        );
        anyhow::Ok(((case.input.size, today.time()), today.megabytes()))
    };
    let (first, _) = race(report, Family::Box, 160_000, SQUARES, 3.0)?;
    let (last, memory) = race(report, Family::Box, 1_000_000, SQUARES, 15.0)?;
    report.target("The same: memory", Goal::AtMost(2_000.0), memory, " MB");
    let exponent = Span::exponent(&[first, last]);
    report.target("Time exponent between those two", Goal::AtMost(1.3), exponent, "");
    race(report, Family::Box, 1_000_000, ["--within", "0.2"], 3.0)?;
    for family in [Family::Ring, Family::Strip, Family::Clusters, Family::Lattice] {
        race(report, family, 100_000, SQUARES, 0.9)?;
    }
    report.show(table.markdown());
    Ok(())
}

fn stalls(lab: &mut Lab, report: &mut Report) -> Result<()> {
    const ENGINES: [&str; 2] = ["bounds", "auto"];
    let mut table = Table::new(["Diameter of `diamond` points", "`bounds`", "`auto`"]);
    let mut times = ENGINES.map(|_| Vec::new());
    for size in [20_000, 40_000, 80_000, 160_000] {
        let case = Input::points(Family::Diamond, lab.size(size), SQUARES).ask(Question::Diameter);
        let mut cells = Vec::new();
        for (engine, times) in ENGINES.into_iter().zip(&mut times) {
            let outcome = lab.diam(&case, engine, lab.patience(60.0))?;
            times.push((case.input.size, outcome.time()));
            cells.push(outcome.to_string());
        }
        table.row(grouped(case.input.size), cells);
    }
    let exponents = times.map(|times| Span::exponent(&times));
    table.row("exponent", exponents.map(|it| it.show("")));
    let work = "Time exponent of the diameter, on points where bounds stall";
    report.target(work, Goal::AtMost(1.75), exponents[1], "");
    report.show(table.markdown());
    Ok(())
}
