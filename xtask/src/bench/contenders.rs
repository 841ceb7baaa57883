//! Times one process: diam, or a peer.

use super::cases::{Case, Question};
use super::outcome::{Outcome, Sample};
use crate::binary::{self, Reply};
use anyhow::{Context, Result};
use serde_json::Value;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// How long a peer may take to load its input.
const LOADING: Duration = Duration::from_secs(120);

/// The sources of one `bit-parallel` sweep.
const SWEEP: f64 = 512.0;

/// The table of vertex weights that goes with an input file. The peers look for it there too.
pub fn weights_of(file: &Path) -> PathBuf {
    file.with_added_extension("weights.csv")
}

/// One call of diam.
pub struct Call<'a> {
    pub diam: &'a Path,
    pub file: &'a Path,
    pub case: &'a Case,
    pub algorithm: &'a str,
    pub threads: usize,
}

impl Call<'_> {
    /// Runs it in a fresh process, for at most `limit` seconds with reading.
    pub fn time(&self, limit: f64) -> Result<Outcome> {
        self.time_or(limit, |json| Ok(Outcome::CutOff(computing_time(json)?)))
    }

    /// The same for work that is one search from each vertex, whose whole time a part shows. What
    /// each thread was in the middle of counts as done, so the estimate errs low.
    pub fn time_or_extrapolate(&self, limit: f64) -> Result<Outcome> {
        self.time_or(limit, |json| {
            let count = |key: &str| json[key].as_f64().context("diam's JSON lacks its counts");
            let started =
                self.threads as f64 * if self.algorithm == "bit-parallel" { SWEEP } else { 1.0 };
            let share = (count("searches")? + started) / count("vertices")?;
            Ok(Outcome::Extrapolated(computing_time(json)? / share.min(1.0)))
        })
    }

    fn time_or(&self, limit: f64, stopped: impl Fn(&Value) -> Result<Outcome>) -> Result<Outcome> {
        let Self { case, algorithm, threads, .. } = self;
        let question = match case.question {
            Question::Reading => "check -k 0".to_owned(),
            Question::PeakIntervals | Question::TotalDeltas => "inspect".to_owned(),
            other => other.name(),
        };
        let flags = format!("--algorithm {algorithm} --threads {threads} --time-limit {limit}");
        let mut command = Command::new(self.diam);
        command.args(question.split(' ')).arg(self.file).args(case.input.shape.iter().flatten());
        command
            .args(flags.split(' '))
            .args(case.input.edge_flags())
            .args(&case.flags)
            .arg("--peak-memory");
        if case.question == Question::Access {
            command.arg("--vertex-weights").arg(weights_of(self.file));
        }
        Ok(match binary::ask(&mut command)? {
            Reply::Answered(json) => Outcome::Finished(Sample {
                seconds: computing_time(&json)?,
                answer: answer(case.question, &json).context("diam's JSON lacks the answer")?,
                share: None,
                tolerance: None,
                read: json["seconds"]["read"].as_f64(),
                memory: json["peak_memory"].as_f64(),
            }),
            Reply::Stopped(json) => stopped(&json)?,
            Reply::Declined => Outcome::Declined,
            Reply::Failed(cause) => Outcome::Failed(cause),
        })
    }
}

fn computing_time(json: &Value) -> Result<f64> {
    json["seconds"]["compute"].as_f64().context("diam's JSON lacks its time")
}

/// The number by which contenders' answers are compared.
fn answer(question: Question, json: &Value) -> Option<f64> {
    let by_radius = |key: &str| -> Option<Vec<f64>> {
        json["radii"].as_array()?.iter().map(|radius| radius[key].as_f64()).collect()
    };
    let total =
        |column: &Value| column.as_object()?.values().map(Value::as_f64).sum::<Option<f64>>();
    match question {
        Question::Diameter => json["diameter"].as_f64(),
        Question::Radius => json["radius"].as_f64(),
        Question::Eccentricities => json["total_eccentricity"].as_f64(),
        Question::Distances => {
            json["mean_distance"].as_f64().or(json["estimate"]["mean_distance"]["value"].as_f64())
        }
        Question::Efficiency => json["efficiency"].as_f64(),
        Question::Closeness => total(&json["closeness"]),
        Question::Betweenness => total(&json["betweenness"]),
        Question::Access => json["access"].as_object()?.values().map(total).sum(),
        Question::Reading => json["vertices"].as_f64(),
        Question::PeakIntervals => by_radius("size_per_ball")?.into_iter().reduce(f64::max),
        Question::TotalDeltas => Some(by_radius("size")?.iter().sum()),
    }
}

/// Ends the peer when its timing does, whatever it is doing.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Times a peer by the protocol of `benches/peers/README.md`, for at most `limit` seconds a run.
pub fn time_peer(command: &mut Command, limit: f64) -> Result<Outcome> {
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut peer = Running(child.context("cannot start a peer")?);
    let mut requests = peer.0.stdin.take().context("no pipe to the peer")?;
    let output = BufReader::new(peer.0.stdout.take().context("no pipe from the peer")?);
    let (sender, replies) = mpsc::channel();
    thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|l| sender.send(l)));

    if replies.recv_timeout(LOADING).as_deref() != Ok("ready") {
        return Ok(Outcome::Failed("it did not load the input".to_owned()));
    }
    Outcome::median_of(|| {
        // A peer that has died shows as a closed channel below.
        let _ = writeln!(requests);
        Ok(match replies.recv_timeout(Duration::from_secs_f64(limit)) {
            Ok(line) => match serde_json::from_str(&line) {
                Ok(sample) => Outcome::Finished(sample),
                Err(_) => Outcome::Failed(format!("it printed {line}")),
            },
            Err(RecvTimeoutError::Timeout) => Outcome::CutOff(limit),
            Err(RecvTimeoutError::Disconnected) => Outcome::Failed("it crashed".to_owned()),
        })
    })
}
