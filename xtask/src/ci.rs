//! `cargo xtask ci`: the tests, every lint, and the guards of compatibility.

use crate::workspace::{self, cargo, tool};
use anyhow::{Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};

pub fn run() -> Result<()> {
    let mut files = Vec::new();
    collect_files(workspace::root(), &mut files)?;
    collect_files(&workspace::root().join(".ci"), &mut files)?;
    let with_extension = |extension: &'static str| {
        files.iter().filter(move |file| file.extension().is_some_and(|e| e == extension))
    };

    let python = workspace::ci_python()?;
    let module = |arguments: &str| {
        let mut command = tool(&python);
        command.arg("-m").args(arguments.split(' '));
        command
    };
    let is_test = |file: &Path| {
        file.strip_prefix(workspace::root()).is_ok_and(|path| path.iter().any(|p| p == "tests"))
    };

    // Naming the files reaches the packages outside the workspace too.
    let mut rustfmt = tool("rustfmt");
    rustfmt.args(["--check", "--edition", "2024"]).args(with_extension("rs"));
    let mut mypy = module("mypy --strict --cache-dir target/mypy");
    mypy.args(with_extension("py").filter(|file| !is_test(file)));
    let mut rustdoc = cargo("doc --workspace --no-deps --lib");
    rustdoc.env("RUSTDOCFLAGS", "-D warnings");

    // The dev profile reuses what the tests have built. The tests run on the installed wheel.
    let wheels = workspace::target()?.join("ci-wheels");
    if wheels.exists() {
        fs::remove_dir_all(&wheels)?;
    }
    let mut wheel = module("maturin build --profile dev -m crates/diam-py/Cargo.toml --out");
    wheel.arg(&wheels).arg("--interpreter").arg(&python);
    let mut install = module("pip install --quiet --force-reinstall --no-deps --no-index diam");
    install.arg("--find-links").arg(&wheels);
    let mut compat = tool(std::env::current_exe()?);
    compat.arg("compat");
    let clippy = "clippy --workspace --all-targets --features diam-py/python -- -D warnings";

    let steps = [
        ("rustfmt", rustfmt),
        ("ruff check", module("ruff check --no-cache .")),
        ("ruff format", module("ruff format --no-cache --check .")),
        ("mypy", mypy),
        ("tests", cargo("test --workspace")),
        ("python wheel", wheel),
        ("python install", install),
        ("python tests", module("pytest -q -p no:cacheprovider crates/diam-py")),
        ("clippy", cargo(clippy)),
        ("the releases' programs", compat),
        ("rustdoc", rustdoc),
    ];
    let mut failed = Vec::new();
    for (name, mut command) in steps {
        eprintln!("== {name}");
        if !command.status().is_ok_and(|status| status.success()) {
            failed.push(name);
        }
    }
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    eprintln!("== all passed");
    Ok(())
}

/// Lists the files under `folder`, but for hidden ones, build output and virtual environments.
fn collect_files(folder: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, path) = (entry.file_name(), entry.path());
        let hidden = name.as_encoded_bytes().starts_with(b".");
        if hidden || name == "target" || path.join("pyvenv.cfg").exists() {
            continue;
        }
        if entry.file_type()?.is_dir() {
            collect_files(&path, files)?;
        } else {
            files.push(path);
        }
    }
    Ok(())
}
