//! diam against the peers, on graphs.

use super::suites;
use crate::bench::cases::{Case, Input, Question};
use crate::bench::lab::Lab;
use crate::bench::outcome::Outcome;
use crate::bench::peers::Peer;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::{Span, grouped};
use anyhow::Result;

/// One table: a question, and the peers that race diam on it.
pub struct Race<'a> {
    question: Question,
    peers: &'a [Peer],
    /// The time limit of the first heat, in seconds.
    first_heat: f64,
    pub table: Table,
    /// The least and the most seconds that a slow peer is waited for, in a full run.
    pub waits: [f64; 2],
}

impl<'a> Race<'a> {
    pub fn new(question: Question, peers: &'a [Peer]) -> Self {
        let names = peers.iter().map(|peer| peer.name);
        let headings = ["Graph", "Vertices", "diam"].into_iter().chain(names).chain(["Speed-up"]);
        Self { question, peers, table: Table::new(headings), first_heat: 1.0, waits: [15.0, 120.0] }
    }

    /// Adds a row for each input and returns the speed-ups. A peer gets long enough to show
    /// whether diam is `goal` times as fast.
    pub fn run(&mut self, lab: &mut Lab, inputs: &[Input], goal: f64) -> Result<Vec<Span>> {
        let mut ratios = Vec::new();
        for input in inputs {
            let case = input.ask(self.question);
            let diam = lab.auto(&case)?;
            let [least, most] = self.waits.map(|full| lab.patience(full));
            // Peers differ wildly by input. A short heat first spares a long wait for a slow one.
            let mut peers = self.heat(lab, &case, lab.patience(self.first_heat))?;
            if peers.iter().all(|peer| peer.time().value().is_none()) {
                peers =
                    self.heat(lab, &case, (1.25 * goal * diam.time().low).clamp(least, most))?;
            }
            let mut cells = vec![grouped(input.size), diam.to_string()];
            cells.extend(peers.iter().map(Outcome::to_string));
            let times = peers.iter().filter(|peer| peer.raced()).map(Outcome::time);
            let ratio = Span::least(times) / diam.time();
            cells.push(Report::ratio(ratio, Goal::AtLeast(1.0)));
            self.table.row(&input.name, cells);
            ratios.push(ratio);
        }
        Ok(ratios)
    }

    /// Runs the peers in turn, each until `limit` or until it is clearly behind an earlier one.
    fn heat(&self, lab: &mut Lab, case: &Case, mut limit: f64) -> Result<Vec<Outcome>> {
        let run = |&peer: &Peer| {
            let outcome = lab.peer(case, peer, limit)?;
            // A first run is cold, so a peer gets a margin over the best one's median.
            limit = limit.min(1.1 * outcome.time().high + lab.patience(0.5));
            Ok(outcome)
        };
        self.peers.iter().map(run).collect()
    }

    /// Races each input against a target of its own.
    fn each(
        &mut self,
        lab: &mut Lab,
        report: &mut Report,
        inputs: &[Input],
        goal: f64,
    ) -> Result<()> {
        let (work, rival) = match self.question {
            Question::Distances => ("Mean distance", "igraph"),
            _ => ("Diameter", "the best peer"),
        };
        for (input, ratio) in inputs.iter().zip(self.run(lab, inputs, goal)?) {
            let work = format!("{work} of {}, against {rival}", input.name);
            report.target(work, Goal::AtLeast(goal), ratio, "×");
        }
        Ok(())
    }
}

pub fn diameter(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    let peers = [Peer::NETWORKIT, Peer::WEBGRAPH, Peer::WEBGRAPH_NO_TOTALS, Peer::IGRAPH];
    let mut race = Race::new(Question::Diameter, &peers);

    let ratios = race.run(lab, &suites::large(lab), 10.0)?;
    let work = format!("Diameter of {} large graphs, against the best peer", ratios.len());
    let mean = Span::geometric_mean(&ratios);
    report.target(format!("{work}: geometric mean"), Goal::AtLeast(10.0), mean, "×");
    report.target(
        format!("{work}: the worst"),
        Goal::AtLeast(1.0),
        Span::least(ratios.clone()),
        "×",
    );
    race.each(lab, &mut report, &suites::tied(lab), 20.0)?;
    race.each(lab, &mut report, &[suites::sphere(lab)], 5.0)?;
    race.each(lab, &mut report, &[suites::scale_free(lab)], 10.0)?;
    report.text(format!(
        "The speed-up is the best peer's time over diam's. The first {} rows are the large graphs \
         of the targets; in the others many eccentricities tie, which defeats bounds.",
        ratios.len()
    ));
    report.table(race.table);

    let peers = [&[Peer::NETWORKX][..], &peers].concat();
    let mut race = Race { first_heat: 20.0, ..Race::new(Question::Diameter, &peers) };
    race.run(lab, &suites::small(lab), 1.0)?;
    report.text("Small graphs, with NetworkX (`usebounds=True`):");
    report.table(race.table);
    Ok(report)
}

pub fn eccentricities(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    let peers = [Peer::WEBGRAPH, Peer::WEBGRAPH_NO_TOTALS, Peer::IGRAPH];
    let mut race = Race::new(Question::Eccentricities, &peers);
    let ratios = race.run(lab, &suites::medium(lab), 10.0)?;
    let count = ratios.len();
    let work =
        format!("All eccentricities of {count} graphs, against the best peer: geometric mean");
    report.target(work, Goal::AtLeast(10.0), Span::geometric_mean(&ratios), "×");
    report.table(race.table);
    Ok(report)
}

pub fn mean_distance(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    let mut race = Race::new(Question::Distances, &[Peer::IGRAPH]);
    race.each(lab, &mut report, &suites::social(lab), 100.0)?;
    report.text(
        "Graphs with hubs: some degree is over ten times the mean. \
         diam computes the whole distance distribution.",
    );
    report.table(race.table);
    Ok(report)
}
