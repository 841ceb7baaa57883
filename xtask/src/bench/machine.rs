//! The hardware and versions of a run.

use super::peers::Peers;
use crate::workspace::{output, tool};
use std::env::consts::{ARCH, OS};
use std::{fs, thread};

/// Facts about a run, each with its heading.
pub type Setup = Vec<(String, String)>;

pub fn describe(threads: usize, peers: &Peers) -> Setup {
    let flags = field("/proc/cpuinfo", "flags").or_else(|| field("/proc/cpuinfo", "Features"));
    let vectors = ["avx512f", "avx2", "asimd"]
        .into_iter()
        .find(|name| flags.iter().flat_map(|flags| flags.split(' ')).any(|flag| flag == *name));
    let memory = field("/proc/meminfo", "MemTotal")
        .and_then(|text| text.trim_end_matches(" kB").parse::<f64>().ok())
        .map(|kibibytes| format!("{:.0} GiB", kibibytes / f64::from(1 << 20)));
    let versions: Vec<_> = peers.versions.iter().map(|(name, v)| format!("{name} {v}")).collect();
    let facts = [
        ("Processor", field("/proc/cpuinfo", "model name")),
        ("Widest vectors", vectors.map(str::to_owned)),
        ("Cores", thread::available_parallelism().ok().map(|cores| cores.to_string())),
        ("Threads used", Some(threads.to_string())),
        ("Memory", memory),
        ("System", Some(format!("{OS} {ARCH}"))),
        ("Compiler", output(tool("rustc").arg("--version"))),
        ("Peers", (!versions.is_empty()).then(|| versions.join(", "))),
    ];
    facts.into_iter().filter_map(|(name, fact)| Some((name.to_owned(), fact?))).collect()
}

/// The commit that is checked out. Changes to the docs, which a run makes itself, do not count.
pub fn commit() -> String {
    let git = |arguments: &str| output(tool("git").args(arguments.split(' ')));
    let commit = git("rev-parse --short HEAD").unwrap_or("unknown".to_owned());
    if git("diff --quiet HEAD -- :!docs").is_some() { commit } else { commit + ", changed" }
}

/// The value of the first line `name: value` in one of Linux's `/proc` files.
fn field(file: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let mut fields = text.lines().filter_map(|line| line.split_once(':'));
    fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim().to_owned())
}
