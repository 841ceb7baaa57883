//! OpenStreetMap extracts: from the file to an answer against OSMnx, and as they grow.

use crate::bench::cases::{Input, Question, Source};
use crate::bench::lab::Lab;
use crate::bench::peers::Peer;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::{Span, grouped};
use anyhow::Result;

const NODES: usize = 20_000_000;

/// The extract that stands in for Andorra's has this many nodes.
const TOWN_NODES: usize = 20_000;

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    let mut table = Table::new(["Work", "Reading", "Computing", "MB"]);

    let andorra = lab.corpus_file("streets/andorra.osm.pbf").map(|path| Input {
        name: "Andorra".to_owned(),
        source: Source::Extract(Some(path)),
        ..city(0)
    });
    let case = andorra.unwrap_or(city(TOWN_NODES)).ask(Question::Closeness);
    let case = case.with("--directed").with("--cutoff=2000");
    let (diam, peer) = (lab.auto(&case)?, lab.peer(&case, Peer::OSMNX, lab.patience(200.0))?);
    let name = &case.input.name;
    let work =
        format!("From the extract of {name} to closeness within 2 km, against OSMnx with NetworkX");
    report.target(work, Goal::AtLeast(50.0), peer.total_time() / diam.total_time(), "×");
    for (who, outcome) in [("diam", diam), ("OSMnx with NetworkX", peer)] {
        let cells = [outcome.read_time(), outcome.time(), outcome.megabytes()];
        table.row(format!("{name}, by {who}"), cells.map(|it| it.show("")));
    }

    let (threads, sizes) = (lab.threads(), [NODES / 10, NODES].map(|it| lab.size(it)));
    let mut read = |nodes: usize, threads: usize| {
        let case = city(nodes).ask(Question::Reading);
        let outcome = lab.diam_on(threads, &case, "auto", lab.patience(120.0))?;
        let cells = [outcome.read_time().show(""), String::new(), outcome.megabytes().show("")];
        table.row(format!("{}, `--threads {threads}`", case.input.name), cells);
        anyhow::Ok(outcome)
    };
    let (small, large) = (read(sizes[0], threads)?, read(sizes[1], threads)?);
    read(sizes[1], 1)?;
    let work = format!("Reading a PBF file of {} nodes: peak memory", grouped(sizes[1]));
    report.target(work, Goal::AtMost(1500.0), large.megabytes(), " MB");
    let exponent = Span::exponent(&[(sizes[0], small.read_time()), (sizes[1], large.read_time())]);
    report.target("The same: exponent of time", Goal::AtMost(1.25), exponent, "");

    report.show(table.markdown());
    report.show(
        "Reading includes building the network, with lengths. OSMnx reads no PBF, so it gets an XML \
         file of only the ways in use, which is written before its clock starts. Its answer may \
         differ by one part in 10,000, as its sphere is 0.2 m larger. The generated city is a grid \
         with four nodes along each street.",
    );
    Ok(report)
}

fn city(nodes: usize) -> Input {
    let name = format!("a city of {} nodes", grouped(nodes));
    Input { name, size: nodes, source: Source::Extract(None), shape: None }
}
