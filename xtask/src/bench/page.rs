//! Puts the sections together as `performance.md`.

use super::machine::Setup;
use super::report::{Report, Table};
use super::sections::{FIRST, SECTIONS};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// What the last run of a section found.
#[derive(Serialize, Deserialize)]
pub struct Record {
    pub commit: String,
    pub setup: Setup,
    pub quick: bool,
    /// The runs that crashed or disagreed.
    pub faults: BTreeSet<String>,
    pub report: Report,
}

/// Each measured section's record, under its name.
type Results = BTreeMap<String, Record>;

/// Where they are kept, from the page's folder.
const RESULTS: &str = "performance/results.json";

const QUICK: &str = "**This is a quick run.** Its inputs are smaller and its time-outs shorter than \
                     those that the targets are set for, so its verdicts are only hints.\n\n";

pub fn read_results(folder: &Path) -> Result<Results> {
    let file = folder.join(RESULTS);
    if !file.exists() {
        return Ok(Results::new());
    }
    serde_json::from_slice(&fs::read(&file)?)
        .with_context(|| format!("cannot read {}", file.display()))
}

pub fn targets<'a>(records: impl IntoIterator<Item = &'a Record>) -> String {
    let mut table = Table::new(["Work", "Target", "Measured", "Verdict", "Commit"]);
    for record in records {
        for [work, rest @ ..] in &record.report.targets {
            table.row(work, rest.iter().chain([&record.commit]));
        }
    }
    table.markdown()
}

/// Writes the page, its plots and the results to `folder`.
pub fn write(results: &Results, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder.join("performance"))?;
    fs::write(folder.join(RESULTS), serde_json::to_string_pretty(results)? + "\n")?;
    for (file, svg) in results.values().flat_map(|record| &record.report.plots) {
        fs::write(folder.join(file), svg)?;
    }
    let mut blocks = Vec::new();
    for sections in SECTIONS.chunk_by(|a, b| a.topic == b.topic) {
        let records = Vec::from_iter(sections.iter().filter_map(|it| results.get(it.name)));
        blocks.push(format!("## {}", sections[0].topic));
        blocks.extend((!records.is_empty()).then(|| targets(records)));
        for name in sections.iter().map(|section| section.name) {
            match results.get(name) {
                Some(record) => blocks.extend(record.report.shown.iter().cloned()),
                None => {
                    blocks.push(format!("Not measured: run `cargo xtask bench --only {name}`."))
                }
            }
        }
    }

    let faults: BTreeSet<_> = results.values().flat_map(|record| &record.faults).collect();
    let agreement = match faults.is_empty() {
        true => "Wherever two contenders finished the same work, their answers agreed.".to_owned(),
        false => faults.iter().fold("**These runs went wrong:**\n".to_owned(), |list, fault| {
            format!("{list}\n- {fault}")
        }),
    };
    let names: Vec<_> = SECTIONS.iter().map(|section| format!("`{}`", section.name)).collect();
    let page = include_str!("page.md")
        .replace("{quick}", if results.values().any(|record| record.quick) { QUICK } else { "" })
        .replace("{agreement}", &agreement)
        .replace("{sections}", &blocks.join("\n\n"))
        .replace("{release}", FIRST)
        .replace("{names}", &names.join(", "))
        .replace("{setup}", &setups(results));
    Ok(fs::write(folder.join("performance.md"), page)?)
}

/// Lists each fact once, and says which sections it holds for if the runs differ in it.
fn setups(results: &Results) -> String {
    let mut facts = Setup::new();
    for fact in results.values().flat_map(|record| &record.setup) {
        if !facts.contains(fact) {
            let place = facts.iter().rposition(|(name, _)| *name == fact.0);
            facts.insert(place.map_or(facts.len(), |place| place + 1), fact.clone());
        }
    }
    let line = |fact: &(String, String)| {
        let (name, value) = fact;
        if facts.iter().filter(|(other, _)| other == name).count() == 1 {
            return format!("- {name}: {value}");
        }
        let holders = results.iter().filter(|(_, record)| record.setup.contains(fact));
        let holders: Vec<_> = holders.map(|(section, _)| format!("`{section}`")).collect();
        format!("- {name}: {value} (for {})", holders.join(", "))
    };
    facts.iter().map(line).collect::<Vec<_>>().join("\n")
}
