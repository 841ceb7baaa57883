//! Betweenness against igraph, NetworKit and cityseer, and its growth on roads.

use super::suites;
use crate::bench::cases::{Case, Input, Question};
use crate::bench::lab::Lab;
use crate::bench::outcome::Outcome;
use crate::bench::peers::Peer;
use crate::bench::report::{Goal, Report, Table};
use crate::bench::span::{Span, grouped};
use crate::dressing::Dressing;
use crate::generate::Family;
use anyhow::Result;

const PEERS: [Peer; 3] = [Peer::IGRAPH, Peer::NETWORKIT, Peer::CITYSEER];

const SIZES: [usize; 3] = [100_000, 400_000, 1_600_000];

/// The longest that one run of diam may take.
const SECONDS: f64 = 300.0;

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    let roads = suites::Roads::of(lab);
    let social = suites::named(lab, "musae_facebook_edges")
        .unwrap_or(Input::generated(Family::ScaleFree, lab.size(22_000)));
    let [_, middling, wide] = roads.cutoffs();
    let streets = |input: &Input| input.ask(Question::Betweenness).with("--edges");
    let within = |cutoff| streets(&roads.lengths).with(format!("--cutoff={cutoff}"));

    let mut table = Table::new(["Work", "diam", "MB"].into_iter().chain(PEERS.map(|it| it.name)));
    for (case, goal, megabytes) in [
        (streets(&roads.lengths), 2_000.0, Some(2_000.0)),
        (streets(&roads.state), 2_000.0, Some(6_000.0)),
        (streets(&roads.one_way), 200.0, None),
        (within(middling), 10.0, None),
        (within(wide), 100.0, None),
        (social.ask(Question::Betweenness), 20.0, None),
    ] {
        let (own, peers) = (lab.diam(&case, "auto", SECONDS)?, race(lab, &case)?);
        let best = Span::least(peers.iter().filter(|it| it.raced()).map(Outcome::time));
        let work = format!("{}, against the best peer", case.title());
        report.target(work, Goal::AtLeast(goal), best / own.time(), "×");
        if let Some(most) = megabytes {
            report.target("The same: memory", Goal::AtMost(most), own.megabytes(), " MB");
        }
        let figures = [own.to_string(), own.megabytes().show("")];
        table.row(case.title(), figures.into_iter().chain(peers.iter().map(Outcome::to_string)));
    }

    for (name, dressing) in [("in hops", None), ("with lengths", Some(Dressing::Lengths))] {
        let mut times = Vec::new();
        for size in SIZES {
            let plain = Input::generated(Family::Road, lab.size(size));
            let case = dressing.into_iter().fold(plain, Input::dressed).ask(Question::Betweenness);
            times.push((case.input.size, lab.diam(&case, "auto", SECONDS)?.time()));
        }
        let [first, last] = [times[0], times[times.len() - 1]]
            .map(|(size, time)| format!("{} in {}", grouped(size), time.show(" s")));
        let work = format!("Time exponent on `road` graphs {name}, from {first} to {last}");
        report.target(work, Goal::AtMost(1.4), Span::exponent(&times), "");
    }

    report.show(table.markdown());
    report.show(
        "The peers are asked for vertices alone, and diam for edges too where the row says so. \
         NetworKit takes no cutoff, and cityseer is run on undirected roads. \
         igraph cannot sample under a cutoff, so its time there is that of its searches alone, which is too low.",
    );
    compare_answers(lab)?;
    Ok(report)
}

fn race(lab: &mut Lab, case: &Case) -> Result<Vec<Outcome>> {
    let has_cutoff = case.flags.iter().any(|flag| flag.starts_with("--cutoff"));
    let suits = |peer| match peer {
        Peer::NETWORKIT => !has_cutoff,
        Peer::CITYSEER => case.input.edge_flags() == ["--weighted"],
        _ => true,
    };
    let time =
        |peer| if suits(peer) { lab.sampled_peer(case, peer) } else { Ok(Outcome::Declined) };
    PEERS.into_iter().map(time).collect()
}

/// On networks so small that the peers finish. The lab compares their answers.
fn compare_answers(lab: &mut Lab) -> Result<()> {
    let town = Input::generated(Family::Road, 3_000);
    for input in
        [town.clone().dressed(Dressing::Lengths), town.clone().dressed(Dressing::Streets), town]
    {
        let case = input.ask(Question::Betweenness);
        lab.auto(&case)?;
        lab.whole_peer(&case, Peer::IGRAPH, SECONDS)?;
        lab.whole_peer(&case, Peer::NETWORKIT, SECONDS)?;
    }
    Ok(())
}
