//! A connected graph's engines, as the planner sees them.

use diam_graph::{Reservation, Search};

use super::bit_parallel::{self, folded};
use super::connected::Connected;
use super::encodings::{DeltaEngine, IntervalEngine};
use super::landmark::SEARCH_BYTES;
use super::tree::TreeEngine;
use super::{cost, plain};
use crate::cost::Size;
use crate::measure::{BATCH, Route, some_compact_batches};
use crate::planner::{Attempt, BallSearch, Engine, Means, Searchable, SeparatorEngine, plan};
use crate::query::{Query, Totals, Way};
use crate::{Algorithm, Outcome, Stop, Vertex};

/// A planar graph has fewer edges than this for each vertex.
const PLANAR_EDGES: usize = 3;

pub(super) fn attempt<'a>(
    input: Connected<'a>,
    query: Query<'a>,
    means: Means<'a>,
) -> Outcome<Attempt> {
    let Connected { graph, first, job } = input;
    let shortcuts = |pairs| {
        let mut all: Vec<Box<dyn Engine<u32>>> = vec![
            Box::new(TreeEngine { input, query }),
            Box::new(SeparatorEngine::new(graph.into(), query, pairs, job)),
            Box::new(IntervalEngine::new(input, query)),
            Box::new(DeltaEngine { input, query }),
        ];
        // Balls pay once for each radius, and so are the better bet only where those are few, and
        // the edges too many for a planar graph.
        if cost::is_small_world(first) && graph.edge_count() > PLANAR_EDGES * graph.vertex_count() {
            all.swap(1, 2);
        }
        all
    };
    plan(&input, &shortcuts, query, means, job)
}

impl Connected<'_> {
    /// The share of the vertices that sweeps keep, if they fold the leaves away.
    fn folded_share(&self, route: Route, query: &Query) -> Option<f64> {
        let is_plain =
            query.cutoffs.len() == 1 && query.counts_all_reached() && query.needs_every_pair();
        let may_fold = self.job.algorithm == Algorithm::Auto
            && route.is_symmetric(self.graph.vertex_count(), query);
        (is_plain && may_fold).then(|| folded::core_share(self.graph)).flatten()
    }
}

impl Searchable<u32> for Connected<'_> {
    fn size(&self) -> Size {
        Size::of(self.graph)
    }

    fn is_directed(&self) -> bool {
        false
    }

    fn ball_search(&self, _: Way, limit: u32) -> Result<Box<dyn BallSearch<u32> + '_>, Stop> {
        let memory = self.job.control.reserve(SEARCH_BYTES * self.graph.vertex_count())?;
        let mut search = Search::new(self.graph);
        search.set_cutoff(limit);
        Ok(Box::new((search, memory)))
    }

    fn search(&self, route: Route, query: Query) -> Outcome<Totals> {
        plain::measure(*self, route, query)
    }

    fn some_batches(&self, starts: &[Vertex], batches: usize) -> Result<Vec<Vertex>, Stop> {
        let Self { graph, job, .. } = *self;
        some_compact_batches(
            graph.vertex_count(),
            |v| [graph.neighbours(v)],
            starts,
            [batches, BATCH],
            job.control,
        )
    }

    /// A sweep clears every vertex before it begins, which costs as much as a search spends on one.
    fn sweep_price(&self, route: Route, query: &Query, visits: f64) -> u64 {
        if bit_parallel::memory(self.graph, query) > self.job.control.available_memory() {
            return u64::MAX;
        }
        let clearing =
            Size { arcs: 0, ..self.size() }.search() * route.starts.len().div_ceil(BATCH) as u64;
        let whole = visits * self.size().sweep_pass() as f64 + clearing as f64;
        (whole * self.folded_share(route, query).unwrap_or(1.0)) as u64
    }

    fn sweep(&self, route: Route, query: Query) -> Outcome<Totals> {
        match self.folded_share(route, &query) {
            Some(_) => Ok(folded::measure(*self, query)?),
            None => bit_parallel::measure(*self, route, query),
        }
    }
}

impl BallSearch<u32> for (Search<'_>, Reservation) {
    fn ball(&mut self, center: Vertex) -> Result<(&[Vertex], &[u32]), Stop> {
        self.0.run(center);
        Ok((self.0.reached(), self.0.distances()))
    }
}
