//! Searches and sweeps on demand, in parallel.

use std::sync::OnceLock;

use diam_graph::{Search, SourceSet};
use rayon::prelude::*;

use super::budget::{Budget, LARGEST_ROUND, sweep_memory};
use super::schedule::Schedule;
use crate::graph::bit_parallel::{Sweeper, clustered, in_compact_batches, relabelled};
use crate::graph::connected::Connected;
use crate::graph::landmark::{Landmark, SEARCH_BYTES};
use crate::measure::{BATCH, Visitor};
use crate::planner::SeparatorEngine;
use crate::unfinished::unless_out_of_memory;
use crate::{Algorithm, Graph, Job, Stop, Vertex, Workers};

/// Relabelling costs a few searches, so it waits until this many have shown that more will follow.
pub(super) const SEARCHES_BEFORE_RELABELLING: usize = 16;

/// A smaller graph sits in the cache whatever its labels.
const SMALLEST_RELABELLED_BYTES: usize = 1 << 22;

/// A graph is thin if its levels hold no more vertices than this, on average.
const NARROW_LEVEL: usize = 8;

/// With memory for fewer sweeping threads than this, searches and sweeps take turns with it.
const ROOMY_SWEEPERS: usize = 8;

/// The vertices whose bounds one thread raises at a time.
const SHARE: usize = 1 << 14;

/// A copy of the graph in which neighbours have nearby numbers.
pub(super) struct Relabelled {
    graph: Graph,
    original: Vec<Vertex>,
    local: Vec<Vertex>,
}

/// Measures a connected graph. It speaks the graph's own vertex numbers, even once it has moved to
/// a relabelled copy.
pub(super) struct Prober<'a> {
    graph: &'a Graph,
    first: &'a Landmark,
    job: &'a Job<'a>,
    copy: &'a OnceLock<Relabelled>,
    searchers: Option<Workers<Search<'a>>>,
    sweepers: Option<Workers<(Sweeper<'a>, Deepest)>>,
    searches: usize,
    may_relabel: bool,
    /// Whether searchers must give their memory back before sweepers start, and the reverse.
    is_cramped: bool,
}

impl<'a> Prober<'a> {
    /// `copy` is empty: it only gives the relabelled copy a place to outlive the prober.
    pub fn new(input: Connected<'a>, copy: &'a OnceLock<Relabelled>, budget: &Budget) -> Self {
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
            searches: 1,
            may_relabel: budget.may_relabel,
            is_cramped,
        }
    }

    pub fn searches(&self) -> usize {
        self.searches
    }

    pub fn search(&mut self, sources: &[Vertex]) -> Result<Vec<Landmark>, Stop> {
        self.sweepers.take_if(|_| self.is_cramped);
        if self.is_thin() {
            self.relabel_for_searches()?;
        } else if self.searches >= SEARCHES_BEFORE_RELABELLING && self.is_large() {
            self.relabel(true)?;
        }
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
        self.searches += sources.len();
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
        schedule: &mut Schedule,
        lower: &mut [u32],
    ) -> Result<(Vec<(Vertex, u32)>, u64), Stop> {
        if schedule.expects_many_sweeps(open) {
            self.relabel(!self.is_thin())?;
        }
        let sources =
            in_compact_batches(self.graph, pool, schedule.sweep_round(open), self.job.control)?;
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
        lower.par_iter_mut().enumerate().with_min_len(SHARE).for_each(|(v, lower)| {
            let at = local(v as Vertex) as usize;
            *lower = found.iter().fold(*lower, |most, levels| most.max(levels[at]));
        });
        let cost = schedule.swept(sources.len(), sweeps.iter().map(|sweep| sweep.work).sum());
        let eccentricities = sweeps.into_iter().flat_map(|sweep| sweep.eccentricities);
        Ok((sources.into_iter().zip(eccentricities).collect(), cost))
    }

    /// Every vertex's eccentricity, if separators can give them within the `budget` and the memory.
    pub fn all_by_separators(&mut self, budget: u64) -> Result<Option<Vec<u32>>, Stop> {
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
        let Some(copy) = self.copy.get().filter(|_| self.is_thin()) else {
            return landmark.path_to(self.graph, landmark.farthest);
        };
        let distances: Vec<u32> = copy.original.iter().map(|&v| landmark.to(v)).collect();
        let path = copy.graph.path_along(&distances, copy.local[landmark.farthest as usize]);
        path.into_iter().flatten().map(|v| copy.original[v as usize]).collect()
    }

    /// With levels this narrow a search waits out each cache miss in turn, and so costs more than
    /// relabelling does.
    fn is_thin(&self) -> bool {
        self.graph.vertex_count() <= NARROW_LEVEL * self.first.eccentricity() as usize
    }

    fn working_graph(&self) -> &'a Graph {
        self.copy.get().map_or(self.graph, |copy| &copy.graph)
    }

    fn is_large(&self) -> bool {
        self.graph.memory() >= SMALLEST_RELABELLED_BYTES
    }

    /// The order of a search is quick to find, and serves other searches as well as clusters do.
    pub fn relabel_for_searches(&mut self) -> Result<(), Stop> {
        if self.is_large() { self.relabel(false) } else { Ok(()) }
    }

    /// Moves to a relabelled copy, if that is allowed and not yet done.
    fn relabel(&mut self, in_clusters: bool) -> Result<(), Stop> {
        if !std::mem::take(&mut self.may_relabel) {
            return Ok(());
        }
        (self.searchers, self.sweepers) = (None, None);
        let original = if in_clusters {
            clustered(Connected { graph: self.graph, first: self.first, job: self.job })?
        } else {
            self.first.nearest_first()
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
