//! `cargo xtask bench`: races diam against its peers and writes the performance page.
//!
//! A section (`sections/`) asks the [`Lab`] for measurements and turns them into a report. The lab
//! either takes them or replays them from the results file, so one function serves both to measure
//! a section and to render it again.

mod cases;
mod contenders;
mod corpus;
mod lab;
mod machine;
mod outcome;
mod page;
mod peers;
mod plot;
mod report;
mod sections;
mod span;

use crate::{binary, release, workspace};
use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use lab::{Lab, Record, Rig};
use peers::Peers;
use sections::SECTIONS;
use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::Instant;

#[derive(clap::Args)]
pub struct Args {
    /// A folder of graph files, or with a graphs/ folder; without it, generated graphs stand in
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Small inputs and short time-outs, for about two minutes; the page goes under target/
    #[arg(long)]
    quick: bool,
    /// Measure only these sections; the others keep their last results
    #[arg(long, value_name = "SECTION", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(SECTIONS.iter().map(|section| section.name)))]
    only: Vec<String>,
    /// Measure nothing: write the page from the last results
    #[arg(long, conflicts_with = "only")]
    render: bool,
    /// Threads for diam and for each peer
    #[arg(long, value_name = "N", default_value_t = 2)]
    threads: usize,
    /// A Python that has the peers installed, instead of one set up under target/
    #[arg(long, value_name = "PATH")]
    python: Option<PathBuf>,
    /// A build of the first release, instead of one made under target/
    #[arg(long, value_name = "PATH")]
    release_binary: Option<PathBuf>,
    /// Write the page and its plots to this folder instead of docs/
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    binary: binary::Args,
}

/// Each measured section's record, under its name.
type Results = BTreeMap<String, Record>;

pub fn run(args: &Args) -> Result<()> {
    let folder = workspace::target()?.join(if args.quick { "bench/quick" } else { "bench/full" });
    let file = folder.join("results.json");
    let mut results = Results::new();
    if file.exists() && (args.render || !args.only.is_empty()) {
        results = serde_json::from_slice(&fs::read(&file)?)
            .with_context(|| format!("cannot read {}: run every section", file.display()))?;
    }

    if !args.render {
        let chosen = |name: &str| args.only.is_empty() || args.only.iter().any(|only| only == name);
        let sections: Vec<_> = SECTIONS.iter().filter(|section| chosen(section.name)).collect();
        let peers = match sections.iter().any(|section| section.needs_peers) {
            true => Peers::set_up(args.python.as_deref())?,
            false => Peers::default(),
        };
        let setup = machine::describe(args.threads, &peers);
        let corpus = args.corpus.as_deref();
        let release = match &args.release_binary {
            _ if !sections.iter().any(|section| section.needs_release) => None,
            Some(given) => Some(given.clone()),
            None => Some(release::command(release::COMMITS[0])?),
        };
        let mut rig =
            Rig::new(args.binary.build()?, release, peers, corpus, folder.join("inputs"))?;
        for section in sections {
            let start = Instant::now();
            let mut record = Record::new(setup.clone(), args.quick, args.threads);
            (section.run)(&mut Lab::measuring(&mut record, &mut rig))?;
            results.insert(section.name.to_owned(), record);
            fs::write(&file, serde_json::to_vec_pretty(&results)?)?;
            eprintln!("== {} took {} s", section.name, start.elapsed().as_secs());
        }
    }
    ensure!(!results.is_empty(), "there are no results in {} to render", file.display());

    let default = if args.quick { folder.clone() } else { workspace::root().join("docs") };
    page::write(&mut results, args.out.as_ref().unwrap_or(&default), &folder)?;
    let faults: Vec<_> = results.values().flat_map(Record::faults).collect();
    ensure!(faults.is_empty(), "some runs went wrong:\n{}", faults.join("\n"));
    Ok(())
}
