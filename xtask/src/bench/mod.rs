//! `cargo xtask bench`: races diam against its peers and writes the performance page.
//!
//! A section (`sections/`) asks the [`Lab`] for measurements and turns them into a report. The reports
//! are kept beside the page, so a run of some sections leaves the others as they were measured.

mod cases;
mod city;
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
use anyhow::{Result, ensure};
use clap::builder::PossibleValuesParser;
use lab::{Lab, Rig};
use page::Record;
use peers::Peers;
use sections::SECTIONS;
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
    /// Measure nothing: write the page from the results that are kept beside it
    #[arg(long, conflicts_with = "only")]
    render: bool,
    /// Threads for diam and for each peer
    #[arg(long, value_name = "N", default_value_t = 2)]
    threads: usize,
    /// A Python that has the peers installed, instead of one set up under target/
    #[arg(long, value_name = "PATH")]
    python: Option<PathBuf>,
    /// Write the page and its plots to this folder instead of docs/
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    binary: binary::Args,
}

pub fn run(args: &Args) -> Result<()> {
    let folder = workspace::target()?.join(if args.quick { "bench/quick" } else { "bench/full" });
    let default = if args.quick { folder.clone() } else { workspace::root().join("docs") };
    let out = args.out.as_ref().unwrap_or(&default);
    let mut results = page::read_results(out)?;
    if args.render {
        ensure!(!results.is_empty(), "{} holds no results to render", out.display());
        return page::write(&results, out);
    }

    let chosen = |name: &str| args.only.is_empty() || args.only.iter().any(|only| only == name);
    let sections: Vec<_> = SECTIONS.iter().filter(|section| chosen(section.name)).collect();
    let with_webgraph = sections.iter().any(|section| section.needs_webgraph);
    let peers = match sections.iter().any(|section| section.needs_peers) {
        true => Peers::set_up(args.python.as_deref(), with_webgraph)?,
        false => Peers::default(),
    };
    // A build that fails should not do so hours into the run.
    for commit in sections.iter().filter_map(|section| section.release) {
        release::command(commit)?;
    }
    let (setup, commit) = (machine::describe(args.threads, &peers), machine::commit());
    let corpus = args.corpus.as_deref();
    let mut rig = Rig::new(args.binary.build()?, peers, corpus, folder.join("inputs"))?;
    let mut all_faults = Vec::new();
    for section in sections {
        let start = Instant::now();
        let mut lab = Lab::new(&mut rig, args.quick, args.threads, section.release);
        let report = (section.run)(&mut lab)?;
        let tables = [&report.shown[..], &report.blocks].concat().join("\n\n");
        let file = folder.join(format!("{}.md", section.name));
        fs::write(file, format!("# {}\n\n{tables}\n", section.title))?;
        all_faults.extend(lab.faults.iter().cloned());
        let (commit, setup) = (commit.clone(), setup.clone());
        let record = Record { commit, setup, quick: args.quick, faults: lab.faults, report };
        println!("{}", page::targets([&record]));
        results.insert(section.name.to_owned(), record);
        page::write(&results, out)?;
        eprintln!("== {} took {} s", section.name, start.elapsed().as_secs());
    }
    println!("Wrote the page in {}, and every table in {}", out.display(), folder.display());
    ensure!(all_faults.is_empty(), "some runs went wrong:\n{}", all_faults.join("\n"));
    Ok(())
}
