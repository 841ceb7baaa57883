//! The release that today's diam must stay compatible with, and is measured against.

use crate::workspace::{self, cargo, tool};
use anyhow::{Context, Result};
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};

pub const COMMIT: &str = "a80eb9a";

/// Unpacks `paths` of the release, or all of it, from the repository's history into `folder`.
pub fn unpack(paths: &[&str], folder: &Path) -> Result<()> {
    let archive = folder.with_extension("tar");
    fs::create_dir_all(folder)?;
    workspace::run(tool("git").args(["archive", COMMIT, "--output"]).arg(&archive).args(paths))
        .context(
            "the release's commit is needed; in a shallow clone, run `git fetch --unshallow`",
        )?;
    workspace::run(tool("tar").arg("-xf").arg(&archive).arg("-C").arg(folder))
}

/// Builds the release's command under `target/`.
pub fn build() -> Result<PathBuf> {
    let folder = workspace::target()?.join("first-release");
    unpack(&[], &folder)?;
    let mut build = cargo("build --release --locked --package diam-cli --manifest-path");
    workspace::run(
        build.arg(folder.join("Cargo.toml")).arg("--target-dir").arg(folder.join("target")),
    )?;
    Ok(folder.join(format!("target/release/diam{EXE_SUFFIX}")))
}
