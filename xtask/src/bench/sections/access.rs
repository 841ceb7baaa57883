//! Sums within cutoffs and with weights, on roads: against the second release, and the peers.

use super::suites::{self, GENERATED_CUTOFFS};
use crate::bench::cases::{Case, Input, Question};
use crate::bench::lab::Lab;
use crate::bench::outcome::Outcome;
use crate::bench::peers::Peer;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::{Span, grouped};
use crate::dressing::Dressing;
use crate::generate::Family;
use anyhow::Result;

const SPEED_UPS: [f64; 3] = [1.5, 5.0, 3.0];

/// pandarm keeps every pair within the cutoff, so a longer run would fill the memory.
const PANDARM_SECONDS: f64 = 45.0;

/// The time for runs in turns with the release.
const TURNS_SECONDS: f64 = 10.0;

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    let all = suites::Roads::of(lab);
    let (cutoffs, roads) = (all.cutoffs(), all.lengths);
    let [near, middling, _] = cutoffs;
    let release = format!("commit {}", lab.release_commit());
    let mut table = Table::new(["Work", "diam", "MB", &release, "cityseer", "pandarm"]);
    let mut row = |lab: &mut Lab, case: &Case, [today, old]: [&Outcome; 2], pandarm: &Outcome| {
        let cityseer = lab.sampled_peer(case, Peer::CITYSEER)?;
        let others = [old, &cityseer, pandarm].map(Outcome::to_string);
        let own = [today.to_string(), today.megabytes().show("")];
        table.row(case.title(), own.into_iter().chain(others));
        anyhow::Ok(())
    };
    let pandarm =
        |lab: &mut Lab, case: &Case| lab.peer(case, Peer::PANDARM, lab.patience(PANDARM_SECONDS));

    let (mut widest, mut at_least) = (Span::UNKNOWN, Outcome::Missing);
    for (cutoff, goal) in cutoffs.into_iter().zip(SPEED_UPS) {
        let case = within(&roads, Question::Closeness, &[cutoff]);
        let [today, old] = lab.in_turns(&case, TURNS_SECONDS)?;
        let work = format!("{}, against {release}", case.title());
        report.target(work, Goal::AtLeast(goal), old.time() / today.time(), "×");
        let peer = if cutoff <= middling { pandarm(lab, &case)? } else { at_least.clone() };
        row(lab, &case, [&today, &old], &peer)?;
        widest = today.time();
        at_least = if peer.raced() { Outcome::CutOff(peer.time().low) } else { peer };
    }

    let case = within(&roads, Question::Access, &[near]);
    let (today, peer) = (lab.auto(&case)?, pandarm(lab, &case)?);
    row(lab, &case, [&today, &Outcome::Declined], &peer)?;

    let plain = lab.auto(&roads.ask(Question::Closeness))?.time();
    for (case, what, base, goal) in [
        (within(&roads, Question::Access, &cutoffs), "the widest closeness", widest, 3.0),
        (decayed(&roads, middling), "plain closeness", plain, 4.0),
    ] {
        let today = lab.auto(&case)?;
        let work = format!("{}, three weights: time over that of {what}", case.title());
        report.target(work, Goal::AtMost(goal), today.time() / base, "×");
        row(lab, &case, [&today, &Outcome::Declined], &at_least)?;
    }

    let case = roads.ask(Question::Efficiency);
    let [today, old] = lab.in_turns(&case, TURNS_SECONDS)?;
    let work = format!("{}, against {release}", case.title());
    report.target(work, Goal::AtLeast(3.0), old.time() / today.time(), "×");
    let ratio = (today.answer() / old.answer()).value();
    let difference = ratio.map_or(Span::UNKNOWN, |it| Span::exactly((it - 1.0).abs() * 1e12));
    let work = "The same: the relative difference of the answers";
    report.target(work, Goal::AtMost(1.0), difference, " × 10⁻¹²");
    row(lab, &case, [&today, &old], &Outcome::Declined)?;

    report.show(table.markdown());
    report.show(format!(
        "`access` has three columns of random weights. Plain closeness takes {}. \
         cityseer is scaled from a sample of the vertices. pandarm's times leave out its contraction hierarchy. \
         It takes no sample, so beyond a cutoff of {} it is not run, and its time there is shown as a lower bound.",
        plain.show(" s"),
        grouped(middling),
    ));
    compare_answers(lab)?;
    Ok(report)
}

fn within(roads: &Input, question: Question, cutoffs: &[usize]) -> Case {
    let cutoffs = Vec::from_iter(cutoffs.iter().map(usize::to_string));
    roads.ask(question).with(format!("--cutoff={}", cutoffs.join(",")))
}

fn decayed(roads: &Input, scale: usize) -> Case {
    roads.ask(Question::Access).with(format!("--decay=exponential:{scale}"))
}

/// Each kind of sum, on roads so small that the peers finish. The lab compares their answers.
fn compare_answers(lab: &mut Lab) -> Result<()> {
    const SECONDS: f64 = 60.0;
    let town = Input::generated(Family::Road, 1_500).dressed(Dressing::Lengths);
    let [near, middling, _] = GENERATED_CUTOFFS;
    for case in [
        within(&town, Question::Closeness, &[near]),
        within(&town, Question::Access, &GENERATED_CUTOFFS),
        decayed(&town, middling),
        town.ask(Question::Efficiency),
    ] {
        lab.auto(&case)?;
        lab.whole_peer(&case, Peer::CITYSEER, SECONDS)?;
        if case.question != Question::Efficiency {
            lab.peer(&case, Peer::PANDARM, SECONDS)?;
        }
    }
    Ok(())
}
