//! Sums over all pairs on roads and meshes: against the release, and as networks grow.

use super::suites;
use crate::bench::cases::{Case, Input, Question};
use crate::bench::lab::Lab;
use crate::bench::outcome::Outcome;
use crate::bench::peers::Peer;
use crate::bench::plot;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::Span;
use crate::generate::Family;
use anyhow::Result;

/// The release is stopped after this many seconds for each million vertices, within these limits.
const PARTIAL_RUN: f64 = 25.0;
const PARTIAL_RUN_LIMITS: [f64; 2] = [6.0, 30.0];

const PEERS: [Peer; 2] = [Peer::NETWORKIT, Peer::IGRAPH];

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    against_the_release(lab, &mut report)?;
    growth(lab, &mut report)?;
    Ok(report)
}

fn against_the_release(lab: &mut Lab, report: &mut Report) -> Result<()> {
    let roads = suites::Roads::of(lab);
    let mesh = Input::generated(Family::Sphere, lab.size(200_000));
    let distances = |input: &Input| input.ask(Question::Distances);
    let per_vertex = |input: &Input| distances(input).with("--per-vertex");
    let cases = [
        (distances(&roads.city), 100.0),
        (distances(&roads.state), 1000.0),
        (distances(&roads.lengths), 500.0),
        (distances(&roads.real_lengths), 500.0),
        (distances(&roads.one_way), 50.0),
        (distances(&mesh), 10.0),
        (distances(&roads.surface), 3.0),
        (per_vertex(&roads.city), 50.0),
        (per_vertex(&roads.lengths), 50.0),
    ];
    let mut table = Table::new(["Work", "diam", "MB", "The release", PEERS[0].name, PEERS[1].name]);
    for (case, goal) in cases {
        let today = lab.diam(&case, "auto", lab.patience(200.0))?;
        let engine = if case.input.edge_flags().is_empty() { "bit-parallel" } else { "auto" };
        let [least, most] = PARTIAL_RUN_LIMITS;
        let limit = (PARTIAL_RUN * case.input.size as f64 / 1e6).clamp(least, most);
        let release = lab.release(&case, engine, lab.patience(limit))?;
        row(lab, &mut table, &case, &today, &release)?;
        let work = format!("{}, against the release", case.title());
        report.target(work, Goal::AtLeast(goal), release.time() / today.time(), "×");
        if case.input.name == roads.state.name {
            report.target("The same: memory", Goal::AtMost(1000.0), today.megabytes(), " MB");
        }
    }

    let case = roads.lengths.ask(Question::Eccentricities);
    let (today, bounds) = (lab.auto(&case)?, lab.release(&case, "bounds", lab.patience(120.0))?);
    row(lab, &mut table, &case, &today, &bounds)?;
    let work = format!("{}, against the release's `bounds`", case.title());
    report.target(work, Goal::AtLeast(4.0), bounds.time() / today.time(), "×");
    report.show(table.markdown());
    Ok(())
}

fn row(
    lab: &mut Lab,
    table: &mut Table,
    case: &Case,
    today: &Outcome,
    release: &Outcome,
) -> Result<()> {
    let mut cells = vec![today.to_string(), today.megabytes().show(""), release.to_string()];
    for peer in PEERS {
        // A peer searches from every vertex, whichever sums are wanted.
        cells.push(lab.sampled_peer(&case.input.ask(Question::Closeness), peer)?.to_string());
    }
    table.row(case.title(), cells);
    Ok(())
}

fn growth(lab: &mut Lab, report: &mut Report) -> Result<()> {
    const SIZES: [usize; 3] = [100_000, 400_000, 1_600_000];
    let mut table = Table::new(["Graph", "`auto`", "MB"]);
    let mut series = Vec::new();
    for (family, name, goal) in [(Family::Road, "road", 1.3), (Family::Sphere, "sphere", 1.7)] {
        let mut times = Vec::new();
        for size in SIZES {
            let input = Input::generated(family, lab.size(size));
            let outcome = lab.diam(&input.ask(Question::Distances), "auto", lab.patience(300.0))?;
            table.row(&input.name, [outcome.to_string(), outcome.megabytes().show("")]);
            times.push((input.size, outcome.time()));
        }
        let work = format!(
            "Time exponent on `{name}` graphs, from a sixteenth of {}",
            Input::generated(family, lab.size(SIZES[2])).name
        );
        report.target(work, Goal::AtMost(goal), Span::exponent(&times), "");
        series.push((name, times));
    }
    let title = "All distances of road-like graphs and Delaunay meshes";
    let series = Vec::from_iter(series.iter().map(|(name, times)| (*name, &times[..])));
    report.plot("separators", title, plot::growth(title, "vertices", &series));
    report.table(table);
    Ok(())
}
