//! `cargo xtask compat`: programs written against any release still compile.
//!
//! They are each release's own examples and tests, and its file in `.ci/release/api`, which uses each
//! public item with its types. cargo-semver-checks would take longer to build than CI takes to run.

use crate::record::Records;
use crate::release;
use crate::workspace::{self, cargo, run as execute};
use anyhow::{Result, ensure};
use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;

/// One package for all of the programs, with what they use beside our crates.
const MANIFEST: &str = r#"
[workspace]

[package]
name = "release-programs"
edition = "2024"

[dependencies]
bitvec = "1.1"
flate2 = { version = "1.1", default-features = false, features = ["zlib-rs"] }
liblzma = { version = "0.4", default-features = false, features = ["static"] }
num-bigint = "0.5"
rand = { version = "0.10", default-features = false, features = ["std"] }
rand_xoshiro = "0.8"
rayon = "1.12"
roxmltree = "0.21"
zstd = { version = "0.14", default-features = false }
"#;

pub fn run() -> Result<()> {
    let (root, target) = (workspace::root(), workspace::target()?);
    let folder = target.join("compat");
    let (mut libraries, mut programs) = (BTreeSet::new(), String::new());
    for commit in release::COMMITS {
        // The tests check whichever records they find, so they would not miss one.
        let records = Records::of(commit);
        for path in records.paths() {
            ensure!(path.exists(), "{} is missing; `cargo xtask record` makes it", path.display());
        }
        writeln!(programs, "[[test]]\nname = 'api-{commit}'\npath = {:?}", records.api)?;
        let release = release::unpack(commit)?;
        for library in release::libraries(&release)? {
            for kind in ["example", "test"] {
                let paths = workspace::entries(&release.join(format!("crates/{library}/{kind}s")))?;
                for (number, path) in paths.into_iter().enumerate() {
                    let path = if path.is_dir() { path.join("main.rs") } else { path };
                    let name = format!("{library}-{commit}-{number}");
                    writeln!(programs, "[[{kind}]]\nname = '{name}'\npath = {path:?}")?;
                }
            }
            libraries.insert(library);
        }
    }
    let mut manifest = MANIFEST.to_owned();
    for library in libraries {
        writeln!(manifest, "{library} = {{ path = {:?} }}", root.join("crates").join(&library))?;
    }
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("Cargo.toml"), manifest + &programs)?;
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;

    // The workspace's profile and folder let it reuse what clippy has checked.
    let mut check = cargo("check --all-targets --keep-going --config profile.dev.debug=false");
    check.args(["--config", "profile.dev.opt-level=1", "--target-dir"]).arg(target);
    execute(check.arg("--manifest-path").arg(folder.join("Cargo.toml")))
}
