//! Builds and calls the real `diam` binary.

use crate::workspace;
use anyhow::{Context, Result};
use serde_json::Value;
use std::env::consts::EXE_SUFFIX;
use std::path::{self, PathBuf};
use std::process::Command;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Use this diam binary instead of building one
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
}

impl Args {
    pub fn build(&self) -> Result<PathBuf> {
        if let Some(binary) = &self.binary {
            return Ok(path::absolute(binary)?);
        }
        workspace::run(&mut workspace::cargo("build --release --package diam-cli"))?;
        Ok(workspace::target()?.join(format!("release/diam{EXE_SUFFIX}")))
    }
}

/// How [`Reply::Failed`] starts if diam refused its input, and did not crash.
pub const REFUSAL: &str = "refused: ";

/// How one call of diam ended.
pub enum Reply {
    Answered(Value),
    /// A limit stopped it.
    Stopped(Value),
    /// The named algorithm does not answer this question.
    Declined,
    Failed(String),
}

pub fn ask(command: &mut Command) -> Result<Reply> {
    let output = command.arg("--json").output().context("cannot start diam")?;
    let errors = String::from_utf8_lossy(&output.stderr).trim().replace('\n', " ");
    Ok(match (output.status.code(), serde_json::from_slice(&output.stdout)) {
        (Some(0 | 1), Ok(json)) => Reply::Answered(json),
        (Some(3), Ok(json)) => Reply::Stopped(json),
        (Some(2), _) if errors.contains("cannot answer this") => Reply::Declined,
        (Some(2), _) => Reply::Failed(format!("{REFUSAL}{errors}")),
        _ => Reply::Failed(format!("{}: {errors}", output.status)),
    })
}

/// Whether two answers agree: whole numbers exactly, others up to rounding.
pub fn agree(a: f64, b: f64) -> bool {
    let whole = a.fract() == 0.0 && b.fract() == 0.0;
    a == b || !whole && (a - b).abs() <= 1e-9 * a.abs().max(b.abs())
}
