//! `cargo xtask compat`: programs written against the release still compile.
//!
//! They are the release's own examples and tests, and `.ci/release/api.rs.in`, which uses each
//! public item with its types. cargo-semver-checks would take longer to build than CI takes to run.

use crate::release;
use crate::workspace::{self, cargo, run as execute};
use anyhow::Result;
use std::fmt::Write;
use std::fs;

/// The library crates of the release.
const LIBRARIES: &str =
    "ball-encoding diam diam-draw diam-gen diam-geo diam-graph diam-io geo-nsds pst vcdim-core";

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
    release::unpack(&["crates", "fixtures"], &folder)?;
    fs::create_dir_all(folder.join("src"))?;

    let (mut manifest, mut programs) = (MANIFEST.to_owned(), String::new());
    for library in LIBRARIES.split(' ') {
        writeln!(manifest, "{library} = {{ path = {:?} }}", root.join("crates").join(library))?;
        for kind in ["example", "test"] {
            let entries = fs::read_dir(folder.join(format!("crates/{library}/{kind}s")))?;
            for (number, entry) in entries.enumerate() {
                let path = entry?.path();
                let path = if path.is_dir() { path.join("main.rs") } else { path };
                writeln!(programs, "[[{kind}]]\nname = '{library}-{number}'\npath = {path:?}")?;
            }
        }
    }
    fs::write(folder.join("Cargo.toml"), manifest + &programs)?;
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    fs::copy(root.join(".ci/release/api.rs.in"), folder.join("src/lib.rs"))?;

    // The workspace's profile and folder let it reuse what clippy has checked.
    let mut check = cargo("check --all-targets --keep-going --config profile.dev.debug=false");
    check.args(["--config", "profile.dev.opt-level=1", "--target-dir"]).arg(target);
    execute(check.arg("--manifest-path").arg(folder.join("Cargo.toml")))
}
