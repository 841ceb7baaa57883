//! The searches of the `bounds` engine, and the lower bounds that they prove.

use diam_geo::{BatchSearch, Levels, PointIndex, PointSearch, Site};
use diam_graph::Reservation;
use multiversion::multiversion;

use super::shortcuts::Shapes;
use crate::cost::Size;
use crate::planner::{Attempt, Budget, Means};
use crate::query::Query;
use crate::rounds::{LARGEST_ROUND, round_size};
use crate::stall::Stall;
use crate::workers::{Workers, map_until_failure};
use crate::{Algorithm, Control, Job, Stop, Unfinished};

/// A bit-parallel search from scattered sources costs about as much as this many single ones.
const SEARCHES_TO_A_SWEEP: u64 = 100;

/// The result of a search is usually below this share of its scratch space, and a round's results
/// may take this share of the free memory.
const RESULT_SHARE: usize = 4;

/// The most sites that are looked at for a center.
const CENTER_SAMPLE: usize = 1 << 18;

/// Each thread's search. They are made on first use, when every plan has booked its memory, since
/// what they leave depends on the number of threads.
pub(super) struct Searchers<'a> {
    index: &'a PointIndex<'a>,
    control: &'a Control,
    largest_round: usize,
    workers: Option<Workers<PointSearch<'a>>>,
}

impl<'a> Searchers<'a> {
    pub fn workers(&mut self) -> Result<&mut Workers<PointSearch<'a>>, Stop> {
        let Self { index, control, largest_round, .. } = *self;
        Workers::in_slot(&mut self.workers, || {
            Workers::new(control, largest_round, PointSearch::memory(index), || {
                PointSearch::new(index)
            })
        })
    }
}

pub(super) struct PointProber<'a> {
    pub index: &'a PointIndex<'a>,
    shapes: Shapes<'a>,
    pub job: &'a Job<'a>,
    pub searchers: Searchers<'a>,
    /// A lower bound on the eccentricity of each site.
    pub lower: Vec<u32>,
    /// Whether that bound is known to be exact, because the site was searched from.
    pub measured: Vec<bool>,
    /// The measured site of the largest eccentricity, and that eccentricity.
    pub longest: (Site, u32),
    /// The least eccentricity measured.
    least: u32,
    searches: usize,
    search_price: u64,
    stall: Stall,
    may_sweep: bool,
    /// `None` where no shortcut is allowed.
    least_budget: Option<u64>,
    _memory: Reservation,
}

impl<'a> PointProber<'a> {
    /// The caller keeps `more_bytes` for each site besides.
    pub fn new(shapes: Shapes<'a>, more_bytes: usize, job: &'a Job) -> Result<Self, Stop> {
        let index = shapes.index;
        let (n, search) = (index.site_count(), PointSearch::memory(index));
        let bytes = (size_of::<u32>() + size_of::<bool>() + more_bytes) * n;
        let mut memory = job.control.reserve(bytes)?;
        let (result, spare) =
            (search / RESULT_SHARE, job.control.available_memory() / RESULT_SHARE);
        let largest_round = (spare / result.max(1)).clamp(1, LARGEST_ROUND);
        memory.resize(bytes + largest_round * result)?;
        job.record(Algorithm::Bounds, 0);
        let search_price = Size::of_points(n).search();
        let may_sweep = job.algorithm == Algorithm::Auto
            && sweep_memory(index) <= job.control.available_memory();
        Ok(Self {
            index,
            shapes,
            job,
            searchers: Searchers { index, control: job.control, largest_round, workers: None },
            // A component has two points at least, even where it has one site.
            lower: vec![1; n],
            measured: vec![false; n],
            longest: (0, 0),
            least: u32::MAX,
            searches: 0,
            search_price,
            stall: Stall::new(
                n,
                search_price,
                may_sweep.then_some(SEARCHES_TO_A_SWEEP * search_price),
            ),
            may_sweep,
            least_budget: shapes.least_budget().filter(|_| job.algorithm == Algorithm::Auto),
            _memory: memory,
        })
    }

    /// How many searches the next round should make.
    pub fn round_size(&self) -> usize {
        round_size(self.searches).min(self.searchers.largest_round)
    }

    pub fn searches(&self) -> usize {
        self.searches
    }

    pub fn count_searches(&mut self, count: usize) {
        self.searches += count;
        self.stall.spend(count as u64 * self.search_price);
        self.job.record(Algorithm::Bounds, count);
    }

    /// Takes in a whole search from `source`.
    pub fn learn(&mut self, source: Site, levels: &Levels) {
        raise(&mut self.lower, levels);
        self.note(source, levels.depth());
    }

    /// Takes in just the depth of a whole search from `site`.
    pub fn note(&mut self, site: Site, depth: u32) {
        let eccentricity = depth.max(1);
        (self.lower[site as usize], self.measured[site as usize]) = (eccentricity, true);
        self.least = self.least.min(eccentricity);
        if eccentricity > self.longest.1 {
            self.longest = (site, eccentricity);
        }
    }

    /// Those of `sites` whose lower bound is the least.
    pub fn most_central(&self, sites: impl Iterator<Item = Site> + Clone) -> Vec<Site> {
        let least = sites.clone().map(|site| self.lower[site as usize]).min();
        sites.filter(|&site| Some(self.lower[site as usize]) == least).collect()
    }

    /// An unmeasured site in the middle of those whose lower bound is the least, judged by a sample.
    pub fn central_candidate(&self) -> Option<Site> {
        let sample =
            (0..self.lower.len() as Site).step_by(self.lower.len().div_ceil(CENTER_SAMPLE));
        self.index.middle_of(&self.most_central(sample.filter(|&it| !self.measured[it as usize])))
    }

    /// Notes that this many sites are `open`, and says whether `auto` should measure them outright.
    pub fn prefers_sweeping(&mut self, open: usize) -> bool {
        self.stall.note_open(open);
        // Bounds that have never halved the sites are the ones on trial. The batches are compact then.
        let are_useless = 2 * open > self.lower.len()
            && self.stall.justifies_trial(self.stall.price_of_measuring(open));
        self.may_sweep && (are_useless || self.stall.justifies_measuring(open))
    }

    /// What the planner may spend, if it is time to ask it in place of measuring this many `open` sites.
    /// If they are about to be swept, it is asked only for a shortcut.
    pub fn budget_for_planner(&mut self, open: usize, sweeps_now: bool) -> Option<Budget> {
        let budget = self.stall.budget_for_planner(open, self.least_budget?, sweeps_now)?;
        Some(Budget { shortcuts: budget, searches: if sweeps_now { 0 } else { budget } })
    }

    /// Has the planner measure `sites`, and says whether an engine kept to the `budget`.
    pub fn try_planner(&mut self, sites: &[Site], budget: Budget) -> Result<bool, Stop> {
        let (index, job) = (self.index, self.job);
        let mut sources = Vec::from_iter(sites.iter().map(|&site| index.vertices_at(site)[0]));
        sources.sort_unstable();
        let means = Means { budget, ..Means::of(job) };
        let found = self.shapes.attempt(Query::eccentricities(&sources), means, job);
        let Attempt::Answered(totals) = found.map_err(|unfinished| unfinished.reason)? else {
            return Ok(false);
        };
        for (&v, eccentricity) in sources.iter().zip(totals.eccentricities) {
            self.note(index.site_of(v), eccentricity);
        }
        Ok(true)
    }

    /// Whether the searches so far have cost as much as a round of sweeps, which may then follow.
    pub fn expects_sweeps(&self) -> bool {
        self.may_sweep && self.searches as u64 >= 2 * SEARCHES_TO_A_SWEEP
    }

    /// Measures `sites` by bit-parallel searches, and raises every lower
    /// bound to the distances from them. It takes over the searchers' memory.
    pub fn sweep(&mut self, sites: &[Site]) -> Result<(), Stop> {
        self.searchers.workers = None;
        let (index, job) = (self.index, self.job);
        let arranging = job.control.reserve(BatchSearch::ARRANGING_BYTES * sites.len())?;
        let places = BatchSearch::arrange(index, sites).into_iter();
        let sites = Vec::from_iter(places.map(|place| sites[place as usize]));
        drop(arranging);
        let batches: Vec<&[Site]> = sites.chunks(BatchSearch::WIDTH).collect();
        let new_worker = || (BatchSearch::new(index), vec![0; index.site_count()]);
        let mut workers =
            Workers::new(job.control, batches.len(), sweep_memory(index), new_worker)?;
        let (measured, outcome) =
            map_until_failure(&mut workers.all, batches.len(), &|(search, farthest), at| {
                job.control.report("sweeping", at as u64, batches.len() as u64);
                search
                    .run_in_ranges(batches[at], job.control, |distance, reached| {
                        for site in reached.iter().flat_map(|(sites, _)| sites.clone()) {
                            farthest[site as usize] = distance.max(farthest[site as usize]);
                        }
                    })
                    .map(|depths| (at, depths))
            });
        for (_, farthest) in &mut workers.all {
            self.lower.iter_mut().zip(farthest).for_each(|(lower, far)| *lower = *far.max(lower));
        }
        for (at, depths) in measured {
            job.record(Algorithm::BitParallel, depths.len());
            batches[at].iter().zip(depths).for_each(|(&site, depth)| self.note(site, depth));
        }
        outcome
    }

    /// The stop, with the bounds that the searches so far prove.
    pub fn unfinished(&self, reason: Stop) -> Unfinished {
        let least = self.lower.iter().copied().min().unwrap_or(0);
        Unfinished::from(reason)
            .with_diameter(self.longest.1, u32::MAX)
            .with_radius(least, self.least)
    }
}

/// What each sweeping thread takes, with its distances to the farthest source.
fn sweep_memory(index: &PointIndex) -> usize {
    BatchSearch::memory(index) + size_of::<u32>() * index.site_count()
}

/// A site at distance `d` from one of eccentricity `e` has at least `d`, and at least `e − d`.
#[multiversion(targets("x86_64+avx2"))]
fn raise(lower: &mut [u32], levels: &Levels) {
    for distance in 0..=levels.depth() {
        let bound = distance.max(levels.depth() - distance);
        levels.runs(distance).for_each(|run| {
            let bounds = &mut lower[run.start as usize..run.end as usize];
            bounds.iter_mut().for_each(|lower| *lower = bound.max(*lower));
        });
    }
}

/// A shortest path from the source of a whole search to a site farthest from it.
pub(super) fn longest_path(levels: &Levels) -> Vec<Site> {
    levels.farthest().and_then(|end| levels.path_to(end)).expect("the farthest site was reached")
}
