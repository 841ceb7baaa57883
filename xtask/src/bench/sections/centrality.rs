//! Closeness, efficiency, cutoffs and estimates.

use super::suites;
use crate::bench::cases::{Input, Question, Source};
use crate::bench::lab::Lab;
use crate::bench::peers::Peer;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::Span;
use crate::generate::{Family, Recipe};
use anyhow::Result;

const PEERS: [Peer; 2] = [Peer::NETWORKIT, Peer::IGRAPH];

/// Distances that hold about a thousand vertices: on New York's roads, and on generated ones.
const CITY_CUTOFF: u32 = 32_000;
const GENERATED_CUTOFF: u32 = 9_000;

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    against_the_peers(lab, &mut report)?;
    estimate(lab, &mut report)?;
    Ok(report)
}

fn against_the_peers(lab: &mut Lab, report: &mut Report) -> Result<()> {
    let roads = suites::Roads::of(lab).lengths;
    let social = |name, size| {
        suites::named(lab, name).unwrap_or(Input::generated(Family::ScaleFree, lab.size(size)))
    };
    let cutoff = if matches!(roads.source, Source::CorpusRoad { .. }) {
        CITY_CUTOFF
    } else {
        GENERATED_CUTOFF
    };
    let cases = [
        (roads.ask(Question::Closeness), 500.0),
        (social("musae_facebook_edges", 22_000).ask(Question::Closeness), 100.0),
        (social("p2p-Gnutella31", 62_000).ask(Question::Efficiency), 100.0),
        (roads.ask(Question::Closeness).with(format!("--cutoff={cutoff}")), 5.0),
    ];
    let mut table = Table::new(["Work", "diam", PEERS[0].name, PEERS[1].name]);
    for (case, goal) in cases {
        let diam = lab.auto(&case)?;
        let (mut cells, mut times) = (vec![diam.to_string()], Vec::new());
        for peer in PEERS {
            let outcome = match peer {
                Peer::NETWORKIT if case.input.edge_flags().is_empty() => {
                    lab.whole_peer(&case, peer, 1.5 * goal * diam.time().high)?
                }
                // It has no cutoff, so it does the whole work.
                Peer::NETWORKIT => lab.sampled_peer(&case.input.ask(case.question), peer)?,
                _ => lab.sampled_peer(&case, peer)?,
            };
            cells.push(outcome.to_string());
            times.push(outcome.time());
        }
        let work = format!("{}, against the better of NetworKit and igraph", case.title());
        report.target(work, Goal::AtLeast(goal), Span::least(times) / diam.time(), "×");
        table.row(case.title(), cells);
    }
    report.show(table.markdown());
    Ok(())
}

fn estimate(lab: &mut Lab, report: &mut Report) -> Result<()> {
    let input = Input::from_recipe(Recipe {
        degree: 20,
        ..Recipe::new(Family::ScaleFree, lab.size(1_000_000))
    });
    let exact = input.ask(Question::Distances);
    let sampled = lab.auto(&exact.clone().with("--error=0.01"))?;
    let search =
        lab.release(&exact, "bfs", lab.patience(15.0))?.time() / Span::exactly(input.size as f64);
    let work =
        format!("Mean distance of {} to 1%: time, in plain searches on all threads", input.name);
    report.target(work, Goal::AtMost(100.0), sampled.time() / search, "");
    Ok(())
}
