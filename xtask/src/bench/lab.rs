//! Takes the measurements that sections ask for, or replays them.

use super::cases::{Case, Input, Question, Source};
use super::contenders::{Call, time_peer};
use super::corpus::{self, CorpusGraph, CorpusRoad};
use super::machine::Setup;
use super::outcome::{Outcome, Sample};
use super::peers::{Peer, Peers};
use crate::binary::agree;
use crate::generate::Recipe;
use crate::writers;
use anyhow::{Context, Result};
use diam_io::ReadOptions;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Everything that one section was given, all from one run.
#[derive(Serialize, Deserialize)]
pub struct Record {
    pub setup: Setup,
    pub quick: bool,
    threads: usize,
    corpus: Vec<CorpusGraph>,
    roads: Vec<CorpusRoad>,
    outcomes: BTreeMap<String, Outcome>,
}

impl Record {
    pub fn new(setup: Setup, quick: bool, threads: usize) -> Self {
        Self {
            setup,
            quick,
            threads,
            corpus: Vec::new(),
            roads: Vec::new(),
            outcomes: BTreeMap::new(),
        }
    }

    /// The runs that crashed or disagreed.
    pub fn faults(&self) -> impl Iterator<Item = String> {
        self.outcomes.iter().filter_map(|(key, outcome)| match outcome {
            Outcome::Failed(cause) => Some(format!("{key}: {cause}")),
            _ => None,
        })
    }
}

/// The programs and files of one run, and what it has measured so far.
pub struct Rig {
    diam: PathBuf,
    release: Option<PathBuf>,
    peers: Peers,
    corpus: Vec<CorpusGraph>,
    roads: Vec<CorpusRoad>,
    folder: PathBuf,
    /// Each outcome, with the time limit that it had.
    outcomes: HashMap<String, (Outcome, f64)>,
    /// The first answer to each case.
    answers: HashMap<String, f64>,
    /// How long diam takes to read each input.
    read_times: HashMap<String, f64>,
}

impl Rig {
    /// Input files go in `folder`, which the rig owns.
    pub fn new(
        diam: PathBuf,
        release: Option<PathBuf>,
        peers: Peers,
        corpus: Option<&Path>,
        folder: PathBuf,
    ) -> Result<Self> {
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        let roads = corpus.map_or(Ok(Vec::new()), CorpusRoad::list)?;
        let corpus = corpus.map_or(Ok(Vec::new()), |corpus| corpus::convert(corpus, &folder))?;
        let (outcomes, answers, read_times) = Default::default();
        Ok(Self { diam, release, peers, corpus, roads, folder, outcomes, answers, read_times })
    }

    fn file(&self, input: &Input) -> Result<PathBuf> {
        let once = |name: &str, save: &dyn Fn(&Path) -> Result<()>| {
            let file = self.folder.join(name.replace(',', "").replace(' ', "-"));
            if !file.exists() {
                save(&file)?;
            }
            Ok(file)
        };
        match &input.source {
            Source::Corpus => Ok(corpus::converted(&self.folder, &input.name)),
            Source::CorpusFile(path) => Ok(path.clone()),
            Source::CorpusArcs(name) => Ok(corpus::converted_arcs(&self.folder, name)),
            Source::CorpusRoad { name, divisor, .. } => {
                let road =
                    self.roads.iter().find(|road| road.name == *name).context("no such road")?;
                once(&input.name, &|file| road.save(*divisor, file))
            }
            Source::Generated(recipe) => {
                once(&Input::from_recipe(recipe.clone()).name, &|file| recipe.save(file))
            }
            Source::Dressed(plain, dressing) => once(&input.name, &|file| {
                let read = ReadOptions::new().graph(diam_io::Input::path(self.file(plain)?))?;
                let graph = read.into_graph()?.graph;
                writers::save(file, |out| dressing.write(&graph, Recipe::SEED, out))
            }),
        }
    }

    /// Turns an answer that differs from the first one to the same case into a failure.
    fn compare(&mut self, case: &Case, outcome: Outcome) -> Outcome {
        let Some(answer) = outcome.answer().value() else { return outcome };
        match *self.answers.entry(case.name()).or_insert(answer) {
            first if agree(first, answer) => outcome,
            first => Outcome::Failed(format!("it answered {answer}, and an earlier run {first}")),
        }
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

/// A section's source of measurements.
pub struct Lab<'a> {
    record: &'a mut Record,
    rig: Option<&'a mut Rig>,
}

impl<'a> Lab<'a> {
    pub fn measuring(record: &'a mut Record, rig: &'a mut Rig) -> Self {
        record.corpus.clone_from(&rig.corpus);
        record.roads.clone_from(&rig.roads);
        Self { record, rig: Some(rig) }
    }

    pub fn replaying(record: &'a mut Record) -> Self {
        Self { record, rig: None }
    }

    pub fn quick(&self) -> bool {
        self.record.quick
    }

    pub fn threads(&self) -> usize {
        self.record.threads
    }

    pub fn corpus(&self) -> &[CorpusGraph] {
        &self.record.corpus
    }

    pub fn roads(&self) -> &[CorpusRoad] {
        &self.record.roads
    }

    /// The size that stands for `full` in this mode.
    pub fn size(&self, full: usize) -> usize {
        if self.quick() { full / 10 } else { full }
    }

    /// The time-out that stands for `full` seconds in this mode.
    pub fn patience(&self, full: f64) -> f64 {
        if self.quick() { full / 20.0 } else { full }
    }

    /// diam as a user runs it.
    pub fn auto(&mut self, case: &Case) -> Result<Outcome> {
        self.diam(case, "auto", self.patience(60.0))
    }

    /// diam with this algorithm, cut off after computing for about `limit` seconds.
    pub fn diam(&mut self, case: &Case, algorithm: &str, limit: f64) -> Result<Outcome> {
        self.diam_on(self.threads(), case, algorithm, limit)
    }

    pub fn diam_on(
        &mut self,
        threads: usize,
        case: &Case,
        algorithm: &str,
        limit: f64,
    ) -> Result<Outcome> {
        self.measure(case, &format!("{algorithm} on {threads} threads"), limit, |rig, file| {
            let reading = 1.5 * rig.read_times.get(&case.input.name).unwrap_or(&1.0);
            let call = Call { diam: &rig.diam, file, case, algorithm, threads };
            let time = |limit| Outcome::median_of(|| call.time(limit));
            let outcome = match time(reading + limit)? {
                // Slow reading has eaten into its time.
                Outcome::CutOff(seconds) if seconds < 0.9 * limit => {
                    time(4.0 * reading + 1.2 * limit)?
                }
                outcome => outcome,
            };
            rig.read_times
                .extend(outcome.read_time().value().map(|t| (case.input.name.clone(), t)));
            Ok(outcome)
        })
    }

    /// The release with this algorithm. Distances are extrapolated from a run of `limit` seconds.
    pub fn release(&mut self, case: &Case, algorithm: &str, limit: f64) -> Result<Outcome> {
        let threads = self.threads();
        self.measure(case, &format!("the release's {algorithm}"), limit, |rig, file| {
            let Some(diam) = &rig.release else { return Ok(Outcome::Missing) };
            let call = Call { diam, file, case, algorithm, threads };
            let is_sum = case.question == Question::Distances;
            Outcome::median_of(|| {
                if is_sum { call.time_or_extrapolate(limit) } else { call.time(limit) }
            })
        })
    }

    /// The best times of today's `auto` and the release's, for reading and for computing, run in
    /// turns so that both meet the same noise.
    pub fn in_turns(&mut self, case: &Case) -> Result<[Outcome; 2]> {
        const TURNS: RangeInclusive<usize> = 3..=15;
        const ENOUGH_SECONDS: f64 = 1.0;
        const LONG_SECONDS: f64 = 15.0;
        let (threads, limit, mut release) =
            (self.threads(), self.patience(200.0), Outcome::Missing);
        let today = self.measure(case, "auto, in turns", limit, |rig, file| {
            let Some(old) = &rig.release else { return Ok(Outcome::Missing) };
            let (mut best, start) = ([Outcome::Missing, Outcome::Missing], Instant::now());
            for turn in 1..=*TURNS.end() {
                for (diam, best) in [&rig.diam, old].into_iter().zip(&mut best) {
                    let outcome =
                        Call { diam, file, case, algorithm: "auto", threads }.time(limit)?;
                    *best = if turn == 1 { outcome } else { best.clone().better(outcome) };
                }
                let enough = if turn < *TURNS.start() { LONG_SECONDS } else { ENOUGH_SECONDS };
                if start.elapsed().as_secs_f64() > enough {
                    break;
                }
            }
            let [today, old] = best;
            release = old;
            Ok(today)
        })?;
        Ok([today, self.measure(case, "the release's auto, in turns", limit, |_, _| Ok(release))?])
    }

    /// A peer, cut off after `limit` seconds.
    pub fn peer(&mut self, case: &Case, peer: Peer, limit: f64) -> Result<Outcome> {
        let threads = self.threads().to_string();
        self.measure(case, peer.name, limit, |rig, file| {
            let Some(mut command) = rig.peers.command(peer) else { return Ok(Outcome::Missing) };
            command.arg(case.question.name()).arg(file).arg(threads);
            command.args(case.input.shape.map(|[_, range]| range));
            if case.question.is_sampled_by_peers() {
                command.args(case.input.edge_flags()).args(&case.flags);
            }
            Ok(match time_peer(&mut command, limit)? {
                Outcome::Finished(Sample { seconds, share: Some(share), .. }) => {
                    Outcome::Extrapolated(seconds / share)
                }
                outcome => outcome,
            })
        })
    }

    /// NetworKit's own function for a question that it would otherwise sample.
    pub fn whole_networkit(&mut self, case: &Case, limit: f64) -> Result<Outcome> {
        let threads = self.threads().to_string();
        self.measure(case, "NetworKit, whole", limit, |rig, file| {
            let Some(mut command) = rig.peers.command(Peer::NETWORKIT) else {
                return Ok(Outcome::Missing);
            };
            time_peer(
                command.arg(case.question.name()).arg(file).args([&threads, "--whole"]),
                limit,
            )
        })
    }

    /// A peer that searches from a sample of the vertices, which takes it a second or two.
    pub fn sampled_peer(&mut self, case: &Case, peer: Peer) -> Result<Outcome> {
        self.peer(case, peer, 60.0)
    }

    fn measure(
        &mut self,
        case: &Case,
        contender: &str,
        limit: f64,
        time: impl FnOnce(&mut Rig, &Path) -> Result<Outcome>,
    ) -> Result<Outcome> {
        let key = format!("{}, by {contender}", case.name());
        let Some(rig) = &mut self.rig else {
            let outcome = self.record.outcomes.get(&key).cloned();
            return outcome.with_context(|| format!("the results lack the {key}"));
        };
        let serves = |(outcome, had): &&(Outcome, f64)| {
            *had >= limit || !matches!(outcome, Outcome::CutOff(_))
        };
        let outcome = match rig.outcomes.get(&key).filter(serves) {
            Some((outcome, _)) => outcome.clone(),
            None => {
                let file = rig.file(&case.input)?;
                let outcome = time(rig, &file)?;
                let outcome = rig.compare(case, outcome);
                eprintln!("{key}: {outcome}");
                rig.outcomes.insert(key.clone(), (outcome.clone(), limit));
                outcome
            }
        };
        self.record.outcomes.insert(key, outcome.clone());
        Ok(outcome)
    }
}
