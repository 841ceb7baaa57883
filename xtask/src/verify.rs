//! `cargo xtask verify`: known answers, checked through the real binary.

use crate::binary::{self, Reply};
use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

#[derive(clap::Args)]
pub struct Args {
    /// A folder with expected.jsonl: a line {"file": …, "args": […], "expect": {…}} for each check
    dir: PathBuf,
    /// Run only checks whose file and arguments contain TEXT; if repeated, every TEXT
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    filter: Vec<String>,
    /// Leave out checks whose file or arguments contain TEXT; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    skip: Vec<String>,
    /// Use this algorithm; questions that it declines are counted apart
    #[arg(long, value_name = "NAME")]
    algorithm: Option<String>,
    /// Stop each check after this long; its bounds must then hold, and it is counted apart
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    #[command(flatten)]
    binary: binary::Args,
}

#[derive(serde::Deserialize)]
struct Check {
    file: String,
    args: Vec<String>,
    expect: Map<String, Value>,
    /// Whether the file can fairly be read two ways, so that a refusal or a doubt will do too.
    #[serde(default)]
    or_doubt: bool,
    /// A word that such a refusal or doubt must hold: the name of the format.
    #[serde(default)]
    names: String,
    /// The relative error that is allowed, beyond that of rounding.
    #[serde(default)]
    tolerance: f64,
}

const FAILED: &str = "FAILED";

pub fn run(args: &Args) -> Result<()> {
    let list = args.dir.join("expected.jsonl");
    let text = fs::read_to_string(&list).with_context(|| list.display().to_string())?;
    let diam = args.binary.build()?;
    let mut tally = BTreeMap::new();
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        let check: Check =
            serde_json::from_str(line).with_context(|| format!("{}:{number}", list.display()))?;
        let title = format!("{} {}", check.file, check.args.join(" "));
        let named = |text: &String| title.contains(text);
        if !args.filter.iter().all(named) || args.skip.iter().any(named) {
            *tally.entry("left out").or_insert(0) += 1;
            continue;
        }
        let mut command = Command::new(&diam);
        command.current_dir(&args.dir).args(&check.args).arg(&check.file);
        command.args(args.algorithm.iter().map(|name| format!("--algorithm={name}")));
        command.args(args.time_limit.map(|seconds| format!("--time-limit={seconds}")));
        let (verdict, detail) = judge(&check, binary::ask(&mut command)?);
        println!("{verdict:8} {title}  {detail}");
        *tally.entry(verdict).or_insert(0) += 1;
    }
    let counts: Vec<_> = tally.iter().map(|(verdict, n)| format!("{n} {verdict}")).collect();
    println!("{}", counts.join(", "));
    ensure!(!tally.contains_key(FAILED), "some checks failed");
    ensure!(tally.contains_key("ok"), "no check was answered");
    Ok(())
}

/// `"status": 2` among the expected values asks for a refusal.
fn judge(check: &Check, reply: Reply) -> (&'static str, String) {
    let Check { expect, or_doubt, names, tolerance, .. } = check;
    // The name of the file may hold the word too.
    let is_named = |text: &str| text.replace(&check.file, "").contains(names);
    match reply {
        Reply::Failed(cause) if cause.starts_with(binary::REFUSAL) => match expect.get("status") {
            _ if !is_named(&cause) => (FAILED, format!("it does not say {names}: {cause}")),
            Some(status) if status == 2 => ("ok", cause),
            _ => (if *or_doubt { "refused" } else { FAILED }, cause),
        },
        Reply::Answered(json) => {
            let wrong: Vec<_> = expect
                .iter()
                .filter(|(key, value)| {
                    !json.get(key).is_some_and(|found| same(found, value, *tolerance))
                })
                .map(|(key, value)| format!("{key} is {}, not {value}", json[key]))
                .collect();
            let seconds = |phase: &str| json["seconds"][phase].as_f64().unwrap_or(f64::NAN);
            let doubts = json["doubts"].as_array().into_iter().flatten();
            let excuse = doubts.clone().find(|it| *or_doubt && it.as_str().is_some_and(is_named));
            match (&wrong[..], excuse) {
                ([], _) => ("ok", {
                    let doubts: String = doubts.map(|doubt| format!(" {doubt}")).collect();
                    format!("({:.3} + {:.3} s){doubts}", seconds("read"), seconds("compute"))
                }),
                (_, Some(doubt)) => ("doubted", doubt.to_string()),
                _ => (FAILED, wrong.join("; ")),
            }
        }
        Reply::Stopped(json) => {
            let lower = json["lower_bound"].as_f64().unwrap_or(0.0);
            let upper = json["upper_bound"].as_f64().unwrap_or(f64::INFINITY);
            match ["diameter", "radius"].iter().find_map(|&key| expect.get(key)?.as_f64()) {
                Some(value) if !(lower..=upper).contains(&value) => {
                    (FAILED, format!("the bounds {lower} and {upper} exclude {value}"))
                }
                _ => ("stopped", String::new()),
            }
        }
        Reply::Declined => ("declined", String::new()),
        Reply::Failed(cause) => (FAILED, cause),
    }
}

/// The `tolerance` is for measures. Counts must be equal.
fn same(found: &Value, expected: &Value, tolerance: f64) -> bool {
    match (found.as_f64(), expected.as_f64()) {
        (Some(a), Some(b)) if found.is_f64() || expected.is_f64() => {
            binary::agree(a, b) || (a - b).abs() <= tolerance * b.abs()
        }
        _ => found == expected,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn only_right_answers_pass_and_only_true_bounds_are_excused() {
        let expect = json!({"diameter": 5, "mean_distance": 2.5});
        for (reply, verdict) in [
            (Reply::Answered(json!({"diameter": 5, "mean_distance": 2.500000000001})), "ok"),
            (Reply::Answered(json!({"diameter": 6, "mean_distance": 2.5})), FAILED),
            (Reply::Answered(json!({"diameter": 5})), FAILED),
            (Reply::Stopped(json!({"lower_bound": 4, "upper_bound": null})), "stopped"),
            (Reply::Stopped(json!({"lower_bound": 6, "upper_bound": 9})), FAILED),
        ] {
            assert_eq!(judge(&check(&expect, false), reply).0, verdict);
        }
    }

    #[test]
    fn a_refusal_or_a_doubt_passes_only_where_it_is_allowed() {
        let (value, status) = (json!({"diameter": 5}), json!({"status": 2}));
        let wrong = |doubts| Reply::Answered(json!({"diameter": 6, "doubts": doubts}));
        let refusal = || Reply::Failed(format!("{}no", binary::REFUSAL));
        for (expect, or_doubt, reply, verdict) in [
            (&value, true, wrong(vec!["perhaps"]), "doubted"),
            (&value, true, wrong(vec![]), FAILED),
            (&value, false, wrong(vec!["perhaps"]), FAILED),
            (&value, true, refusal(), "refused"),
            (&value, false, refusal(), FAILED),
            (&status, false, refusal(), "ok"),
            (&status, false, wrong(vec![]), FAILED),
            (&status, true, Reply::Failed("signal: 6".into()), FAILED),
        ] {
            assert_eq!(judge(&check(expect, or_doubt), reply).0, verdict);
        }
    }

    #[test]
    fn a_tolerance_covers_measures_and_an_excuse_must_name_the_format() {
        let expect = json!({"diameter": 100.0, "vertices": 200});
        let (file, names) = ("cell.SWC".to_owned(), "SWC".to_owned());
        let check = Check { file, names, tolerance: 0.01, ..check(&expect, true) };
        let answer = |diameter: f64, vertices: u32, doubt: &str| {
            Reply::Answered(json!({"diameter": diameter, "vertices": vertices, "doubts": [doubt]}))
        };
        let refusal = |cause: &str| Reply::Failed(format!("{}{cause}", binary::REFUSAL));
        for (reply, verdict) in [
            (answer(100.9, 200, ""), "ok"),
            (answer(101.1, 200, ""), FAILED),
            (answer(100.0, 201, "perhaps"), FAILED),
            (answer(100.0, 201, "perhaps SWC"), "doubted"),
            (refusal("cell.SWC: this is SWC"), "refused"),
            (refusal("cell.SWC: no"), FAILED),
        ] {
            assert_eq!(judge(&check, reply).0, verdict);
        }
    }

    fn check(expect: &Value, or_doubt: bool) -> Check {
        let expect = expect.as_object().unwrap().clone();
        Check {
            file: String::new(),
            args: Vec::new(),
            expect,
            or_doubt,
            names: String::new(),
            tolerance: 0.0,
        }
    }
}
