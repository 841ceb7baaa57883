//! Takes the measurements that sections ask for.

use super::cases::{Case, Input, Question, Source};
use super::contenders::{Call, time_peer, weights_of};
use super::corpus::{self, CorpusGraph, CorpusRoad};
use super::outcome::{Outcome, Sample};
use super::peers::{Peer, Peers};
use crate::binary::agree;
use crate::generate::Recipe;
use crate::{release, writers};
use anyhow::{Context, Result};
use diam_io::ReadOptions;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::io::Write;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// The programs and files of one run, and what it has measured so far.
pub struct Rig {
    diam: PathBuf,
    peers: Peers,
    corpus: Vec<CorpusGraph>,
    roads: Vec<CorpusRoad>,
    corpus_folder: Option<PathBuf>,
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
        peers: Peers,
        corpus: Option<&Path>,
        folder: PathBuf,
    ) -> Result<Self> {
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        let corpus_folder = corpus.map(std::path::absolute).transpose()?;
        let roads = corpus.map_or(Ok(Vec::new()), CorpusRoad::list)?;
        let corpus = corpus.map_or(Ok(Vec::new()), |corpus| corpus::convert(corpus, &folder))?;
        let (outcomes, answers, read_times) = Default::default();
        Ok(Self {
            diam,
            peers,
            corpus,
            roads,
            corpus_folder,
            folder,
            outcomes,
            answers,
            read_times,
        })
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
            Source::CorpusFile(path) | Source::Extract(Some(path)) => Ok(path.clone()),
            Source::Extract(None) => once(&format!("{}.osm.pbf", input.name), &|file| {
                writers::save(file, |out| super::city::write(input.size, out))
            }),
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
        let Outcome::Finished(Sample { answer, tolerance, .. }) = outcome else { return outcome };
        match *self.answers.entry(case.name()).or_insert(answer) {
            first if agree(first, answer) => outcome,
            first if tolerance.is_some_and(|it| (answer - first).abs() <= it * first) => outcome,
            first => Outcome::Failed(format!("it answered {answer}, and an earlier run {first}")),
        }
    }
}

/// Three columns of random whole weights, for the vertices from 1 to `n`.
fn write_weights(n: usize, out: &mut impl Write) -> std::io::Result<()> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(Recipe::SEED);
    writeln!(out, "vertex,jobs,shops,homes")?;
    (1..=n).try_for_each(|v| {
        let [jobs, shops, homes] = [1000, 5, 100].map(|end| rng.random_range(0..end));
        writeln!(out, "{v},{jobs},{shops},{homes}")
    })
}

impl Drop for Rig {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

/// A section's source of measurements.
pub struct Lab<'a> {
    rig: &'a mut Rig,
    quick: bool,
    threads: usize,
    /// The commit of the release that the section compares with.
    release: Option<&'static str>,
    /// The runs that crashed or disagreed.
    pub faults: BTreeSet<String>,
}

impl<'a> Lab<'a> {
    pub fn new(
        rig: &'a mut Rig,
        quick: bool,
        threads: usize,
        release: Option<&'static str>,
    ) -> Self {
        Self { rig, quick, threads, release, faults: BTreeSet::new() }
    }

    pub fn quick(&self) -> bool {
        self.quick
    }

    pub fn threads(&self) -> usize {
        self.threads
    }

    pub fn release_commit(&self) -> &'static str {
        self.release.expect("a section that runs a release names it")
    }

    pub fn corpus(&self) -> &[CorpusGraph] {
        &self.rig.corpus
    }

    pub fn roads(&self) -> &[CorpusRoad] {
        &self.rig.roads
    }

    /// A file of the corpus, if there is a corpus and it has that file.
    pub fn corpus_file(&self, name: &str) -> Option<PathBuf> {
        Some(self.rig.corpus_folder.as_ref()?.join(name)).filter(|file| file.exists())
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

    /// A single run of it, cut off after `limit` seconds with reading.
    pub fn auto_once(&mut self, case: &Case, limit: f64) -> Result<Outcome> {
        let threads = self.threads();
        self.measure(case, "auto, once", limit, |rig, file| {
            Call { diam: &rig.diam, file, case, algorithm: "auto", threads }.time(limit)
        })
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
        let (threads, commit) = (self.threads(), self.release_commit());
        let diam = &release::command(commit)?;
        self.measure(case, &format!("{algorithm} of {commit}"), limit, |_, file| {
            let call = Call { diam, file, case, algorithm, threads };
            let is_sum = case.question == Question::Distances;
            Outcome::median_of(|| {
                if is_sum { call.time_or_extrapolate(limit) } else { call.time(limit) }
            })
        })
    }

    /// The best times of today's `auto` and the release's, for reading and for computing, run in
    /// turns so that both meet the same noise. No turn begins after `seconds`.
    pub fn in_turns(&mut self, case: &Case, seconds: f64) -> Result<[Outcome; 2]> {
        const TURNS: RangeInclusive<usize> = 3..=15;
        const ENOUGH_SECONDS: f64 = 1.0;
        let (threads, limit, mut release) =
            (self.threads(), self.patience(200.0), Outcome::Missing);
        let commit = self.release_commit();
        let old = &release::command(commit)?;
        let today =
            self.measure(case, &format!("auto, in turns with {commit}"), limit, |rig, file| {
                let (mut best, start) = ([Outcome::Missing, Outcome::Missing], Instant::now());
                for turn in 1..=*TURNS.end() {
                    for (diam, best) in [&rig.diam, old].into_iter().zip(&mut best) {
                        let outcome =
                            Call { diam, file, case, algorithm: "auto", threads }.time(limit)?;
                        *best = if turn == 1 { outcome } else { best.clone().better(outcome) };
                    }
                    let enough = if turn < *TURNS.start() { seconds } else { ENOUGH_SECONDS };
                    if start.elapsed().as_secs_f64() > enough {
                        break;
                    }
                }
                let [today, old] = best;
                release = old;
                Ok(today)
            })?;
        Ok([
            today,
            self.measure(case, &format!("auto of {commit}, in turns"), limit, |_, _| Ok(release))?,
        ])
    }

    /// A peer, cut off after `limit` seconds.
    pub fn peer(&mut self, case: &Case, peer: Peer, limit: f64) -> Result<Outcome> {
        self.peer_with(case, peer, None, limit)
    }

    /// The same from every vertex, for a question that the peer would otherwise sample.
    pub fn whole_peer(&mut self, case: &Case, peer: Peer, limit: f64) -> Result<Outcome> {
        self.peer_with(case, peer, Some("--whole"), limit)
    }

    fn peer_with(
        &mut self,
        case: &Case,
        peer: Peer,
        flag: Option<&str>,
        limit: f64,
    ) -> Result<Outcome> {
        let threads = self.threads().to_string();
        let name = flag.map_or(peer.name.to_owned(), |flag| format!("{} {flag}", peer.name));
        self.measure(case, &name, limit, |rig, file| {
            let Some(mut command) = rig.peers.command(peer) else { return Ok(Outcome::Missing) };
            command.arg(case.question.name()).arg(file).arg(threads);
            command.args(case.input.shape.map(|[_, range]| range));
            if case.question.is_sampled_by_peers() {
                command.args(case.input.edge_flags()).args(&case.flags).args(flag);
            }
            Ok(match time_peer(&mut command, limit)? {
                Outcome::Finished(Sample { seconds, share: Some(share), .. }) => {
                    Outcome::Extrapolated(seconds / share)
                }
                outcome => outcome,
            })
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
        let rig = &mut *self.rig;
        let serves = |(outcome, had): &&(Outcome, f64)| {
            *had >= limit || !matches!(outcome, Outcome::CutOff(_))
        };
        let outcome = match rig.outcomes.get(&key).filter(serves) {
            Some((outcome, _)) => outcome.clone(),
            None => {
                let file = rig.file(&case.input)?;
                if case.question == Question::Access {
                    writers::save(&weights_of(&file), |out| write_weights(case.input.size, out))?;
                }
                let outcome = time(rig, &file)?;
                let outcome = rig.compare(case, outcome);
                eprintln!("{key}: {outcome}");
                rig.outcomes.insert(key.clone(), (outcome.clone(), limit));
                outcome
            }
        };
        if let Outcome::Failed(cause) = &outcome {
            self.faults.insert(format!("{key}: {cause}"));
        }
        Ok(outcome)
    }
}
