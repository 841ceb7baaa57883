//! The paper's geometric algorithm, at a fixed diameter.

use crate::bench::cases::{Input, Question};
use crate::bench::lab::Lab;
use crate::bench::plot;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::{Span, grouped};
use crate::generate::Family;
use anyhow::Result;

const ENGINES: [&str; 3] = ["deltas", "bfs", "auto"];

/// Each way of making the work harder for `deltas`, after the case that suits it.
const CONTRASTS: [(usize, [&str; 2]); 5] = [
    (5_000, ["--square", "0.2"]),
    (500, ["--square", "0.2"]),
    (5_000, ["--square", "0.03"]),
    (5_000, ["--polygon", "0,0 0.2,0 0.1,0.2"]),
    (5_000, ["--polygon", "0,0 0.1,-0.04 0.19,0.03 0.2,0.12 0.12,0.2 0.03,0.17 -0.02,0.09"]),
];

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    growth(lab, &mut report)?;
    against_sweeps(lab, &mut report)?;
    losses(lab, &mut report)?;
    Ok(report)
}

fn growth(lab: &mut Lab, report: &mut Report) -> Result<()> {
    let mut table =
        Table::new(["Points", "Diameter", "Total delta size", "`deltas`", "`bfs`", "`auto`"]);
    let (mut totals, mut times) = (Vec::new(), ENGINES.map(|_| Vec::new()));
    let limit = lab.patience(60.0);
    for size in [2_500, 5_000, 10_000, 20_000, 40_000] {
        let input = Input::points(Family::Box, lab.size(size), ["--square", "0.2"]);
        let diameter = lab.auto(&input.ask(Question::Diameter))?.answer().value();
        let total = lab.diam(&input.ask(Question::TotalDeltas), "deltas", 60.0)?.answer();
        totals.push((input.size, total));
        let mut cells = vec![diameter.map_or("–".into(), |d| d.to_string()), total.show("")];
        for (engine, times) in ENGINES.into_iter().zip(&mut times) {
            let outcome = lab.diam(&input.ask(Question::Distances), engine, limit)?;
            times.push((input.size, outcome.time()));
            cells.push(outcome.to_string());
        }
        table.row(grouped(input.size), cells);
    }
    let exponents = [&totals].into_iter().chain(&times).map(|s| Span::exponent(s).show(""));
    table.row("exponent", [String::new()].into_iter().chain(exponents));
    report.target(
        "Exponent of the total delta size",
        Goal::AtMost(1.75),
        Span::exponent(&totals),
        "",
    );

    let title = "All distances of uniform points in the unit square, --square 0.2";
    let series: Vec<_> = ENGINES.into_iter().zip(times.iter().map(Vec::as_slice)).collect();
    report.text(
        "At a fixed diameter the paper bounds both the total delta size and the time by n^(7/4), \
         an exponent of 1.75, times logarithmic factors. The total is summed over all radii.",
    );
    report.plot("deltas", title, plot::growth(title, "points", &series));
    report.table(table);
    Ok(())
}

fn against_sweeps(lab: &mut Lab, report: &mut Report) -> Result<()> {
    let mut table = Table::new(["All distances of", "`deltas`", "MB", "`bit-parallel`", "MB"]);
    let mut race = |size| {
        let case = Input::points(Family::Box, lab.size(size), ["--square", "0.2"])
            .ask(Question::Distances);
        let deltas = lab.diam(&case, "deltas", lab.patience(600.0))?;
        let sweeps = lab.diam(&case, "bit-parallel", lab.patience(600.0))?;
        let cells = [&deltas, &sweeps].map(|it| [it.to_string(), it.megabytes().show("")]);
        table.row(&case.input.name, cells.as_flattened());
        anyhow::Ok((case.input.name, sweeps.time() / deltas.time(), deltas.megabytes()))
    };
    let ((name, lead, memory), (_, later_lead, _)) = (race(160_000)?, race(640_000)?);
    report.target(
        format!("All distances of {name}: `deltas` against `bit-parallel`"),
        Goal::AtLeast(1.5),
        lead,
        "×",
    );
    report.target("The same: memory", Goal::AtMost(1200.0), memory, " MB");
    report.target(
        "That ratio on four times the points, over this one",
        Goal::AtLeast(1.0),
        later_lead / lead,
        "×",
    );
    report.show(table.markdown());
    Ok(())
}

fn losses(lab: &mut Lab, report: &mut Report) -> Result<()> {
    let mut table = Table::new(["Points", "`deltas`", "MB", "Speed-up over `bfs`", "Over `auto`"]);
    let mut row = |size, shape| {
        let case = Input::points(Family::Box, lab.size(size), shape).ask(Question::Distances);
        let deltas = lab.diam(&case, "deltas", lab.patience(60.0))?;
        let mut cells = vec![deltas.to_string(), deltas.megabytes().show("")];
        for rival in &ENGINES[1..] {
            let ratio = lab.diam(&case, rival, lab.patience(60.0))?.time() / deltas.time();
            cells.push(Report::ratio(ratio, Goal::AtLeast(1.0)));
        }
        table.row(&case.input.name, cells);
        anyhow::Ok((case.input.name, deltas.megabytes()))
    };
    let (name, memory) = row(20_000, ["--square", "0.17"])?;
    for (size, shape) in CONTRASTS {
        row(size, shape)?;
    }
    report.target(format!("Memory of `deltas` on {name}"), Goal::AtMost(2000.0), memory, " MB");
    report.text("All distances of fewer points, of a larger diameter, and of other polygons. Losses are bold.");
    report.table(table);
    Ok(())
}
