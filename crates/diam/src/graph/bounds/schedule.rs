//! How much to do at once in a graph, and when to sweep or to relabel it.

use super::memory::MemoryPlan;
use crate::Graph;
use crate::cost::Size;
use crate::graph::connected::Connected;
use crate::graph::cost;
use crate::graph::landmark::Landmark;
use crate::measure::BATCH;
use crate::rounds::round_size;
use crate::stall::Stall;

/// A round of sweeps takes two batches for each this many that are open. Fewer do not repay
/// relabelling the graph.
const MANY_BATCHES: usize = 8;

/// Relabelling costs a few searches, so it waits until this many have shown that more will follow.
const SEARCHES_BEFORE_RELABELLING: usize = 16;

/// A smaller graph sits in the cache whatever its labels.
const SMALLEST_RELABELLED_BYTES: usize = 1 << 22;

/// A graph is thin if its levels hold no more vertices than this, on average.
const NARROW_LEVEL: usize = 8;

/// The order of the vertices in a relabelled copy.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Labelling {
    /// That of a search. It is quick to find, and serves other searches as well as clusters do.
    NearestFirst,
    /// Compact batches, which sweeps need.
    Clustered,
}

pub(super) struct Schedule<'a> {
    graph: &'a Graph,
    first: &'a Landmark,
    is_for_diameter: bool,
    largest_round: usize,
    pub stall: Stall,
    pub searches: usize,
    swept_batches: usize,
}

impl<'a> Schedule<'a> {
    pub fn new(input: Connected<'a>, plan: &MemoryPlan, is_for_diameter: bool) -> Self {
        let Connected { graph, first, .. } = input;
        let sweep = plan.may_sweep.then(|| cost::sweep(graph, first));
        let stall = Stall::new(graph.vertex_count(), Size::of(graph).search(), sweep);
        let largest_round = plan.largest_round;
        Self { graph, first, is_for_diameter, largest_round, stall, searches: 1, swept_batches: 0 }
    }

    pub fn is_small_world(&self) -> bool {
        cost::is_small_world(self.first)
    }

    /// How many searches to make at once.
    pub fn round(&self) -> usize {
        round_size(self.searches).min(self.largest_round)
    }

    /// How many sources to sweep from at once. The rounds at most double.
    pub fn sweep_round(&self, open: usize) -> usize {
        BATCH * (open / BATCH / MANY_BATCHES * 2).clamp(2, 2 + self.swept_batches)
    }

    /// Among how many of the most promising open vertices to look for sources that lie together.
    pub fn sweep_pool(&self, open: usize) -> usize {
        match (self.is_small_world(), self.swept_batches) {
            (true, ..=2) => self.sweep_round(open),
            (true, _) => self.sweep_round(open).max(open / 2),
            (false, _) => open,
        }
    }

    /// Whether the next round should be of sweeps.
    pub fn prefers_sweeps(&self, open: usize) -> bool {
        let stall = &self.stall;
        // In a small world a few hundred remote vertices often keep all others open.
        if self.swept_batches == 0 && self.is_small_world() && open >= MANY_BATCHES * BATCH {
            return stall.are_sweeps_cheaper(open) && stall.has_stalled();
        }
        stall.are_sweeps_cheaper(open)
            && stall.justifies_measuring(open.min(2 * BATCH))
            && stall.justifies_trial(stall.price_of_measuring(open))
    }

    /// Whether sweeps have been made, and measured a vertex for less than a search does.
    pub fn have_sweeps_paid(&self) -> bool {
        self.swept_batches > 0 && self.stall.are_sweeps_cheaper(BATCH)
    }

    /// The relabelling that should repay its cost before the next round: one of searches, or else of
    /// sweeps from some of this many vertices.
    pub fn relabelling(&self, to_sweep: Option<usize>) -> Option<Labelling> {
        // Outside small worlds the diameter seldom comes to sweeps.
        let keeps_searching = to_sweep.is_none() && self.is_for_diameter && !self.is_small_world();
        let repays = match to_sweep {
            Some(open) => {
                open >= MANY_BATCHES * BATCH && (self.swept_batches > 0 || !self.is_small_world())
            }
            None if self.graph.memory() < SMALLEST_RELABELLED_BYTES => false,
            None if self.is_thin() || (keeps_searching && self.stall.has_stalled()) => true,
            None => self.searches >= SEARCHES_BEFORE_RELABELLING,
        };
        let is_searched = keeps_searching || self.is_thin();
        repays.then_some(if is_searched { Labelling::NearestFirst } else { Labelling::Clustered })
    }

    /// With levels this narrow a search waits out each cache miss in turn, and so costs more than
    /// relabelling does.
    pub fn is_thin(&self) -> bool {
        self.graph.vertex_count() <= NARROW_LEVEL * self.first.eccentricity() as usize
    }

    /// Notes a round of searches.
    pub fn searched(&mut self, count: usize) {
        self.searches += count;
        self.stall.spend(count as u64 * Size::of(self.graph).landmark());
    }

    /// Notes a round of sweeps from this many `sources`, and returns its cost.
    pub fn swept(&mut self, sources: usize, work: u64) -> u64 {
        let cost = Size::of(self.graph).sweep_work(work);
        self.swept_batches += sources.div_ceil(BATCH);
        self.stall.note_sweeps(sources, cost);
        cost
    }
}
