//! Puts the sections together as `performance.md`.

use super::Results;
use super::lab::Lab;
use super::machine::Setup;
use super::report::{Report, Table};
use super::sections::{SECTIONS, Section};
use crate::release;
use anyhow::Result;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

const QUICK: &str = "**This is a quick run.** Its inputs are smaller and its time-outs shorter than \
                     those that the targets are set for, so its verdicts are only hints.\n\n";

/// Writes the page and its plots to `folder`, and every table to `details`. Prints the targets.
pub fn write(results: &mut Results, folder: &Path, details: &Path) -> Result<()> {
    const HEADINGS: [&str; 4] = ["Work", "Target", "Measured", "Verdict"];
    fs::create_dir_all(folder.join("performance"))?;
    let (mut targets, mut topics, mut tables) = (Table::new(HEADINGS), Vec::new(), Vec::new());
    for sections in SECTIONS.chunk_by(|a, b| a.topic == b.topic) {
        let (mut own_targets, mut shown) = (Table::new(HEADINGS), Vec::new());
        for section in sections {
            let report = replay(results, section);
            for [work, rest @ ..] in &report.targets {
                targets.row(work, rest);
                own_targets.row(work, rest);
            }
            for (file, svg) in &report.plots {
                fs::write(folder.join(file), svg)?;
            }
            shown.extend(report.shown);
            tables.push(format!("## {}\n\n{}\n", section.title, report.blocks.join("\n\n")));
        }
        shown.insert(0, format!("## {}\n\n{}", sections[0].topic, own_targets.markdown()));
        topics.push(shown.join("\n\n"));
    }
    fs::write(details.join("tables.md"), tables.join("\n"))?;

    let faults: BTreeSet<_> = results.values().flat_map(|record| record.faults()).collect();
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
        .replace("{sections}", &topics.join("\n\n"))
        .replace("{release}", release::COMMITS[0])
        .replace("{names}", &names.join(", "))
        .replace("{setup}", &setups(results));
    let file = folder.join("performance.md");
    fs::write(&file, page)?;
    println!("{}\n\n{agreement}\nWrote {}", targets.markdown(), file.display());
    Ok(())
}

fn replay(results: &mut Results, section: &Section) -> Report {
    let replayed = results.get_mut(section.name).map(|r| (section.run)(&mut Lab::replaying(r)));
    let report = replayed.transpose().unwrap_or_else(|error| {
        eprintln!("section {} must be measured again: {error}", section.name);
        None
    });
    report.unwrap_or_else(|| {
        let hint = format!("Not measured: run `cargo xtask bench --only {}`.", section.name);
        Report { shown: vec![hint], ..Report::default() }
    })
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
