//! `cargo xtask record`: builds a release, and records what it offers, prints and stores.

use crate::release;
use crate::workspace::{self, cargo, tool};
use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(clap::Args)]
pub struct Args {
    /// The release's commit
    #[arg(value_parser = PossibleValuesParser::new(release::COMMITS))]
    commit: String,
}

/// Where the records of one release lie.
pub struct Records {
    pub api: PathBuf,
    pub command: PathBuf,
    pub python: PathBuf,
    pub parts: PathBuf,
}

impl Records {
    pub fn of(commit: &str) -> Self {
        let at = |path: String| workspace::root().join(path);
        Self {
            api: at(format!(".ci/release/api/{commit}.rs.in")),
            command: at(format!("crates/diam-cli/tests/cli/release/{commit}")),
            python: at(format!("crates/diam-py/tests/release/{commit}")),
            parts: at(format!("crates/diam/tests/arcs/stored_parts/{commit}.txt")),
        }
    }

    pub fn paths(&self) -> [&Path; 4] {
        [&self.api, &self.command, &self.python, &self.parts]
    }
}

pub fn run(Args { commit }: &Args) -> Result<()> {
    let records = Records::of(commit);
    let is_new = !records.paths().iter().any(|path| path.exists());
    ensure!(is_new, "{commit} has records already, and a record never changes");
    let (folder, python) = (release::unpack(commit)?, workspace::ci_python()?);
    let (target, scripts) = (folder.join("target"), workspace::root().join(".ci/release"));
    let in_release = |mut command: Command| {
        command.current_dir(&folder).env("CARGO_TARGET_DIR", &target);
        command
    };

    let mut rustdoc = in_release(cargo("doc --locked --no-deps --lib"));
    rustdoc.env("RUSTC_BOOTSTRAP", "1");
    rustdoc.env("RUSTDOCFLAGS", "-Z unstable-options --output-format json");
    let mut write_api = tool(&python);
    write_api.arg(scripts.join("write_api.py"));
    for library in release::libraries(&folder)? {
        write_api.arg(target.join(format!("doc/{}.json", library.replace('-', "_"))));
        rustdoc.args(["--package", &library]);
    }
    workspace::run(&mut rustdoc)?;
    let api = printed(&mut write_api)?;

    let example = folder.join("crates/diam/examples/write_parts");
    let cases = workspace::root().join("crates/diam/tests/arcs/stored_cases.rs");
    fs::create_dir_all(&example)?;
    fs::copy(scripts.join("write_parts.rs.in"), example.join("main.rs"))?;
    fs::copy(cases, example.join("stored_cases.rs"))?;
    let parts = printed(&mut in_release(cargo("run --release --locked --example write_parts")));
    fs::remove_dir_all(example)?;
    let parts = parts?;

    let (wheels, package) = (target.join("wheels"), target.join("package"));
    let module = |arguments: &str| {
        let mut command = in_release(tool(&python));
        command.arg("-m").args(arguments.split(' '));
        command
    };
    let mut wheel = module("maturin build --release -m crates/diam-py/Cargo.toml --out");
    workspace::run(wheel.arg(&wheels).arg("--interpreter").arg(&python))?;
    let mut install = module("pip install --quiet --upgrade --no-deps --no-index diam --target");
    workspace::run(install.arg(&package).arg("--find-links").arg(wheels))?;
    let mut fronts = tool(&python);
    fronts.env("PYTHONPATH", package).arg(scripts.join("record.py"));
    workspace::run(fronts.args([&release::command(commit)?, &records.command, &records.python]))?;

    fs::write(&records.api, api)?;
    Ok(fs::write(&records.parts, parts)?)
}

fn printed(command: &mut Command) -> Result<String> {
    let text = workspace::output(command.stderr(std::io::stderr()));
    Ok(text.with_context(|| format!("{command:?} failed"))? + "\n")
}
