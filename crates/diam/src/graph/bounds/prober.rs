//! Searches and sweeps on demand, in parallel.

use std::sync::OnceLock;

use diam_graph::{Search, SourceSet};
use diam_separators::Dissection;
use rayon::prelude::*;

use super::memory::{MemoryPlan, sweep_memory};
use super::schedule::{Labelling, Schedule};
use crate::graph::bit_parallel::{Sweeper, clustered, in_compact_batches, relabelled};
use crate::graph::connected::Connected;
use crate::graph::landmark::{Landmark, SEARCH_BYTES};
use crate::measure::{BATCH, Visitor};
use crate::planner::SeparatorEngine;
use crate::rounds::LARGEST_ROUND;
use crate::unfinished::unless_out_of_memory;
use crate::workers::THREAD_SHARE;
use crate::{Algorithm, Graph, Job, Stop, Vertex, Workers};

/// With memory for fewer sweeping threads than this, searches and sweeps take turns with it.
const ROOMY_SWEEPERS: usize = 8;

/// A copy of the graph in which neighbours have nearby numbers.
pub(super) struct Relabelled {
    graph: Graph,
    original: Vec<Vertex>,
    local: Vec<Vertex>,
}

/// Measures a connected graph. It speaks the graph's own vertex numbers, even once it has moved to
/// a relabelled copy.
pub(super) struct GraphProber<'a> {
    graph: &'a Graph,
    first: &'a Landmark,
    job: &'a Job<'a>,
    copy: &'a OnceLock<Relabelled>,
    searchers: Option<Workers<Search<'a>>>,
    sweepers: Option<Workers<(Sweeper<'a>, Deepest)>>,
    pub schedule: Schedule<'a>,
    may_relabel: bool,
    /// Whether searchers must give their memory back before sweepers start, and the reverse.
    is_cramped: bool,
}

impl<'a> GraphProber<'a> {
    /// `copy` is empty: it only gives the relabelled copy a place to outlive the prober.
    pub fn new(
        input: Connected<'a>,
        copy: &'a OnceLock<Relabelled>,
        plan: &MemoryPlan,
        is_for_diameter: bool,
    ) -> Self {
        let Connected { graph, first, job } = input;
        let is_cramped = job.control.available_memory() < ROOMY_SWEEPERS * sweep_memory(graph);
        job.record(Algorithm::Bounds, 1);
        Self {
            graph,
            first,
            job,
            copy,
            searchers: None,
            sweepers: None,
            schedule: Schedule::new(input, plan, is_for_diameter),
            may_relabel: plan.may_relabel,
            is_cramped,
        }
    }

    pub fn search(&mut self, sources: &[Vertex]) -> Result<Vec<Landmark>, Stop> {
        self.sweepers.take_if(|_| self.is_cramped);
        self.relabel(None)?;
        let (graph, copy, control) = (self.working_graph(), self.copy.get(), self.job.control);
        let workers = Workers::in_slot(&mut self.searchers, || {
            let bytes = SEARCH_BYTES * graph.vertex_count();
            Workers::new(control, LARGEST_ROUND, bytes, || Search::new(graph))
        })?;
        let landmarks = workers.map(sources.len(), |search, at| {
            control.check()?;
            let source = sources[at];
            search.run(copy.map_or(source, |copy| copy.local[source as usize]));
            let (found, last) = (search.distances(), search.reached()[graph.vertex_count() - 1]);
            Ok(match copy {
                None => Landmark { source, farthest: last, distances: found.to_vec() },
                Some(copy) => Landmark {
                    source,
                    farthest: copy.original[last as usize],
                    distances: copy.local.iter().map(|&v| found[v as usize]).collect(),
                },
            })
        })?;
        self.schedule.searched(sources.len());
        self.job.record(Algorithm::Bounds, sources.len());
        Ok(landmarks)
    }

    /// Sweeps from a round of sources out of `pool`, the most promising of `open` vertices, and
    /// raises each vertex's entry in `lower` to its distance from the farthest of them. Returns each
    /// source with its eccentricity, and the cost.
    pub fn sweep(
        &mut self,
        pool: &[Vertex],
        open: usize,
        lower: &mut [u32],
    ) -> Result<(Vec<(Vertex, u32)>, u64), Stop> {
        self.relabel(Some(open))?;
        let sources = in_compact_batches(
            self.graph,
            pool,
            self.schedule.sweep_round(open),
            self.job.control,
        )?;
        self.searchers.take_if(|_| self.is_cramped);
        let (graph, copy, control) = (self.working_graph(), self.copy.get(), self.job.control);
        let n = graph.vertex_count();
        let workers = Workers::in_slot(&mut self.sweepers, || {
            let new = || (Sweeper::new(graph), Deepest { level: 0, levels: vec![0; n] });
            Workers::new(control, n.div_ceil(BATCH), sweep_memory(graph), new)
        })?;
        let local = |v: Vertex| copy.map_or(v, |copy| copy.local[v as usize]);
        let locals: Vec<Vertex> = sources.iter().map(|&v| local(v)).collect();
        let batches: Vec<&[Vertex]> = locals.chunks(BATCH).collect();
        let sweeps = workers.map(batches.len(), |(sweeper, deepest), at| {
            sweeper.sweep(batches[at], deepest, control)
        })?;
        self.job.record(Algorithm::BitParallel, sources.len());
        let found: Vec<&[u32]> =
            workers.all.iter().map(|(_, deepest)| &deepest.levels[..]).collect();
        lower.par_iter_mut().enumerate().with_min_len(THREAD_SHARE).for_each(|(v, lower)| {
            let at = local(v as Vertex) as usize;
            *lower = found.iter().fold(*lower, |most, levels| most.max(levels[at]));
        });
        let cost = self.schedule.swept(sources.len(), sweeps.iter().map(|sweep| sweep.work).sum());
        let eccentricities = sweeps.into_iter().flat_map(|sweep| sweep.eccentricities);
        Ok((sources.into_iter().zip(eccentricities).collect(), cost))
    }

    /// Every vertex's eccentricity, if it is time to seek separators and they cost little enough.
    /// Otherwise this many vertices are left to measure.
    pub fn try_separators(&mut self, open: usize) -> Result<Option<Vec<u32>>, Stop> {
        let least_price = Dissection::<u32>::least_price(self.graph);
        let budget = self.schedule.stall.budget_for_separators(open, least_price, None);
        let Some(budget) = budget.filter(|_| self.job.algorithm == Algorithm::Auto) else {
            return Ok(None);
        };
        if self.is_cramped {
            (self.searchers, self.sweepers) = (None, None);
        }
        let all = Vec::from_iter(self.graph.vertices());
        let mut engine = SeparatorEngine::for_eccentricities(self.graph.into(), &all, self.job);
        let found = (engine.dissect_within(budget))
            .and_then(|price| price.map(|_| engine.measure()).transpose());
        Ok(unless_out_of_memory(found)?.map(|totals| totals.eccentricities))
    }

    /// A shortest path from the landmark to a vertex farthest from it.
    pub fn longest_path(&self, landmark: &Landmark) -> Vec<Vertex> {
        let Some(copy) = self.copy.get().filter(|_| self.schedule.is_thin()) else {
            return landmark.path_to(self.graph, landmark.farthest);
        };
        let distances: Vec<u32> = copy.original.iter().map(|&v| landmark.to(v)).collect();
        let path = copy.graph.path_along(&distances, copy.local[landmark.farthest as usize]);
        path.into_iter().flatten().map(|v| copy.original[v as usize]).collect()
    }

    fn working_graph(&self) -> &'a Graph {
        self.copy.get().map_or(self.graph, |copy| &copy.graph)
    }

    /// Moves to a relabelled copy, if that is allowed, due and not yet done.
    fn relabel(&mut self, to_sweep: Option<usize>) -> Result<(), Stop> {
        let Some(labelling) = self.schedule.relabelling(to_sweep).filter(|_| self.may_relabel)
        else {
            return Ok(());
        };
        (self.searchers, self.sweepers, self.may_relabel) = (None, None, false);
        let original = match labelling {
            Labelling::NearestFirst => self.first.nearest_first(),
            Labelling::Clustered => {
                clustered(Connected { graph: self.graph, first: self.first, job: self.job })?
            }
        };
        let mut local = vec![0; original.len()];
        (0..).zip(&original).for_each(|(new, &v)| local[v as usize] = new);
        let graph = relabelled(self.graph, &original);
        self.copy.get_or_init(|| Relabelled { graph, original, local });
        Ok(())
    }
}

/// Each vertex's distance from the farthest source that one thread has swept from.
struct Deepest {
    level: u32,
    levels: Vec<u32>,
}

impl Visitor for Deepest {
    const COUNTS_PAIRS: bool = false;

    fn begin_level(&mut self, level: u32) {
        self.level = level;
    }

    #[inline(always)]
    fn reach(&mut self, v: Vertex, _: SourceSet) {
        self.levels[v as usize] = self.levels[v as usize].max(self.level);
    }
}
