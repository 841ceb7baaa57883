//! `auto` against the named engines, over many seeds of the families on which plans go wrong.

use super::engines;
use crate::bench::cases::{Input, Question};
use crate::bench::lab::Lab;
use crate::bench::outcome::Outcome;
use crate::bench::report::{Goal, Report};
use crate::bench::span::Span;
use crate::dressing::Dressing;
use crate::generate::{Family, Recipe};
use anyhow::Result;

const SEEDS: u64 = 8;
const GOAL: Goal = Goal::AtMost(2.0);

/// Below this many seconds, `auto` is not held to its target.
const NEGLIGIBLE: f64 = 0.5;

/// `auto` is cut off after this many seconds, which is several times what any case should take.
const PATIENCE: f64 = 10.0;

/// One input of each family, and a cutoff that keeps a middling share of its pairs.
fn families(lab: &Lab, seed: u64) -> [(Input, u32); 7] {
    let recipe = |family, size| Recipe { seed, ..Recipe::new(family, lab.size(size)) };
    let roads = |dressing| Recipe { dress: Some(dressing), ..recipe(Family::Road, 80_000) };
    let input = Input::from_recipe;
    [
        (input(recipe(Family::Delaunay, 200_000)), 15),
        (input(Recipe { hubs: 3, ..recipe(Family::Road, 200_000) }), 25),
        (input(roads(Dressing::Closures)), 1_000),
        (input(roads(Dressing::Barrier)), 10_000),
        (input(recipe(Family::Rings, 36_000)), 8),
        (input(recipe(Family::ScaleFree, 70_000)), 6),
        (input(recipe(Family::Box, 30_000)).joined(["--square", "0.05"]), 8),
    ]
}

pub fn run(lab: &mut Lab) -> Result<Report> {
    let mut report = Report::default();
    let (mut table, mut ratios) = (engines::table(), Vec::new());
    let [negligible, patience] = [NEGLIGIBLE, PATIENCE].map(|seconds| lab.patience(seconds));
    let seeded = Vec::from_iter((1..=SEEDS).map(|seed| families(lab, seed)));
    for family in 0..seeded[0].len() {
        for question in [Question::Distances, Question::Closeness, Question::Eccentricities] {
            let mut runs = Vec::new();
            for (input, cutoff) in seeded.iter().map(|families| &families[family]) {
                let case = match question {
                    Question::Closeness => input.ask(question).with(format!("--cutoff={cutoff}")),
                    _ => input.ask(question),
                };
                let outcome = lab.auto_once(&case, patience)?;
                runs.push((outcome.time().low, case));
                // No other seed can take longer.
                if matches!(outcome, Outcome::CutOff(_)) {
                    break;
                }
            }
            let slowest = runs.into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
            let is_long = |(seconds, _): &(f64, _)| *seconds > negligible;
            let Some((_, case)) = slowest.filter(is_long) else { continue };
            // The slowest of many runs is also the noisiest, so it is measured anew.
            let auto = lab.diam(&case, "auto", patience)?;
            let (mut cells, ratio) = engines::race(lab, &case, &auto)?;
            cells.push(Report::ratio(ratio, GOAL));
            table.row(case.name(), cells);
            ratios.push(ratio);
        }
    }
    let work = format!(
        "`auto` over the best named engine, on its slowest of {SEEDS} seeds: worst of {} cases above {negligible} s",
        ratios.len()
    );
    report.target(work, GOAL, Span::greatest(ratios), "×");
    report.show(format!(
        "For each of {} generated families and three questions, `auto` runs on {SEEDS} seeds. \
         The named engines then run on the seed that took it longest.",
        seeded[0].len()
    ));
    report.show(table.markdown());
    Ok(report)
}
