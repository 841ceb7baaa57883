//! The releases that today's diam must stay compatible with, and is measured against.

use crate::workspace::{self, cargo, tool};
use anyhow::{Context, Result};
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};

/// The commit of each release, the oldest first. `.ci/release/README.md` says how to add one.
pub const COMMITS: &[&str] = &["a80eb9a", "05e853b"];

/// The crates that serve only the command and the Python package, and promise no Rust API.
const FRONTS: [&str; 3] = ["diam-cli", "diam-front", "diam-py"];

/// Unpacks a release from the repository's history into a folder under `target/`.
pub fn unpack(commit: &str) -> Result<PathBuf> {
    let folder = folder(commit)?;
    let archive = folder.with_extension("tar");
    fs::create_dir_all(&folder)?;
    workspace::run(tool("git").args(["archive", commit, "--output"]).arg(&archive)).context(
        "the release's commit is needed; in a shallow clone, run `git fetch --unshallow`",
    )?;
    workspace::run(tool("tar").arg("-xf").arg(&archive).arg("-C").arg(&folder))?;
    Ok(folder)
}

fn folder(commit: &str) -> Result<PathBuf> {
    Ok(workspace::target()?.join("releases").join(commit))
}

/// The names of the library crates of the release that is unpacked in `folder`.
pub fn libraries(folder: &Path) -> Result<Vec<String>> {
    let crates = workspace::entries(&folder.join("crates"))?;
    let names = crates.iter().filter_map(|path| path.file_name()?.to_str());
    Ok(names.filter(|name| !FRONTS.contains(name)).map(str::to_owned).collect())
}

/// A release's optimised command. It is built once, since a commit never changes.
pub fn command(commit: &str) -> Result<PathBuf> {
    let target = folder(commit)?.join("target");
    let command = target.join(format!("release/diam{EXE_SUFFIX}"));
    if !command.exists() {
        let mut build = cargo("build --release --locked --package diam-cli --target-dir");
        workspace::run(build.arg(target).current_dir(unpack(commit)?))?;
    }
    Ok(command)
}
