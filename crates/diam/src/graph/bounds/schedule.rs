//! How much to do at once, and when to search, sift or sweep.
//!
//! Every decision rests on counted work ([`cost`]), never on the clock or the number of threads, so
//! that a run finds the same witness on any machine.

use super::budget::Budget;
use crate::Graph;
use crate::graph::cost;
use crate::graph::landmark::Landmark;
use crate::measure::BATCH;

/// A round grows by two searches for each this many made.
const SEARCHES_TO_GROW: usize = 12;

/// A round of sweeps takes two batches for each this many that are open, and at most twice as many
/// as the round before, which stops mattering after [`MOST_DOUBLINGS`].
const OPEN_BATCHES_TO_GROW: usize = 8;
const MOST_DOUBLINGS: u32 = 16;

/// Fewer batches do not repay relabelling the graph.
const MANY_BATCHES: usize = 8;

/// Nothing is swept before this many searches, which settle most real graphs.
pub(super) const OPENING_SEARCHES: usize = 6;

/// Searching goes on until it has cost one part in this many of sweeping all that is open, without
/// halving what is open. That bounds the loss on graphs where bounds are useless.
const PATIENCE: u64 = 16;

/// So many searches that do not halve what is open show that bounds have stalled.
const STALLED_SEARCHES: u64 = 64;

/// Separators may cost this many times what has been spent without halving what is open, and this
/// share of measuring all that. They are sought again once that much more has been spent.
const SEPARATORS_WORTH: u64 = 8;
const SEPARATORS_SHARE: u64 = 2;
const RETRY_MULTIPLE: u64 = 4;

pub(super) struct Schedule<'a> {
    graph: &'a Graph,
    first: &'a Landmark,
    largest_round: usize,
    may_sweep: bool,
    /// The cost of one sweep: a guess at first, then measured.
    sweep_cost: Option<u64>,
    sweep_rounds: u32,
    /// What searches and sifting have cost since `open_at_mark` vertices were open.
    spent: u64,
    open_at_mark: usize,
    /// What sweeps have cost since then.
    swept: u64,
    /// How much of both makes separators worth seeking; `None` if they never are.
    next_dissection: Option<u64>,
}

impl<'a> Schedule<'a> {
    pub fn new(graph: &'a Graph, first: &'a Landmark, budget: &Budget) -> Self {
        Self {
            graph,
            first,
            largest_round: budget.largest_round,
            may_sweep: budget.may_sweep,
            sweep_cost: None,
            sweep_rounds: 0,
            spent: 0,
            open_at_mark: graph.vertex_count(),
            swept: 0,
            next_dissection: budget.may_dissect.then(|| STALLED_SEARCHES * cost::search(graph)),
        }
    }

    pub fn is_small_world(&self) -> bool {
        cost::is_small_world(self.first)
    }

    /// How many searches to make at once. Those of one round cannot learn from each other.
    pub fn round(&self, searches: usize) -> usize {
        (searches / SEARCHES_TO_GROW * 2).clamp(2, self.largest_round)
    }

    /// How many sources to sweep from at once.
    pub fn sweep_round(&self, open: usize) -> usize {
        let most = 2 << self.sweep_rounds.min(MOST_DOUBLINGS);
        BATCH * (open / BATCH / OPEN_BATCHES_TO_GROW * 2).clamp(2, most)
    }

    /// Among how many of the most promising open vertices to look for sources that lie together.
    pub fn sweep_pool(&self, open: usize) -> usize {
        match (self.is_small_world(), self.sweep_rounds) {
            (true, 0 | 1) => self.sweep_round(open),
            (true, _) => self.sweep_round(open).max(open / 2),
            (false, _) => open,
        }
    }

    /// Whether so much is left to sweep that relabelling the graph for it will pay.
    pub fn expects_many_sweeps(&self, open: usize) -> bool {
        open >= MANY_BATCHES * BATCH && (self.sweep_rounds > 0 || !self.is_small_world())
    }

    /// Whether the next round should be of sweeps.
    pub fn prefers_sweeps(&mut self, searches: usize, open: usize) -> bool {
        if 2 * open <= self.open_at_mark {
            (self.spent, self.swept, self.open_at_mark) = (0, 0, open);
        }
        if !self.may_sweep || searches < OPENING_SEARCHES {
            return false;
        }
        let sweep = *self.sweep_cost.get_or_insert_with(|| cost::sweep(self.graph, self.first));
        let batches = open.div_ceil(BATCH) as u64;
        // In a small world a few hundred remote vertices often keep all others open.
        let is_early = self.sweep_rounds == 0 && batches >= PATIENCE && self.is_small_world();
        let patience = if is_early { sweep / 2 } else { sweep.max(batches * sweep / PATIENCE) };
        self.spent >= patience && batches * sweep < open as u64 * cost::search(self.graph)
    }

    /// What all eccentricities by separators may cost, if it is time to seek them.
    pub fn budget_for_separators(&mut self, open: usize) -> Option<u64> {
        let stalled = self.spent + self.swept;
        *self.next_dissection.as_mut().filter(|next| stalled >= **next)? = RETRY_MULTIPLE * stalled;
        Some(
            (SEPARATORS_WORTH * stalled)
                .min(open as u64 * self.price_of_a_vertex() / SEPARATORS_SHARE),
        )
    }

    /// Whether sweeps have been made, and measured a vertex for less than a search does.
    pub fn have_sweeps_paid(&self) -> bool {
        self.sweep_rounds > 0 && self.price_of_a_vertex() < cost::search(self.graph)
    }

    /// What it costs to measure one vertex, by the cheapest means allowed.
    pub fn price_of_a_vertex(&self) -> u64 {
        let sweep = self.sweep_cost.filter(|_| self.may_sweep);
        sweep.map_or(u64::MAX, |sweep| sweep / BATCH as u64).min(cost::search(self.graph))
    }

    pub fn spend(&mut self, cost: u64) {
        self.spent += cost;
    }

    /// Notes a round of searches, and returns its cost.
    pub fn searched(&mut self, count: usize) -> u64 {
        let bookkeeping = cost::LANDMARK_VERTEX * self.graph.vertex_count() as u64;
        let cost = count as u64 * (cost::search(self.graph) + bookkeeping);
        self.spend(cost);
        cost
    }

    /// Notes a round of sweeps from this many `sources`, and returns its cost.
    pub fn swept(&mut self, sources: usize, work: u64) -> u64 {
        let cost = cost::sweep_work(self.graph, work);
        self.sweep_cost = Some(cost / sources.div_ceil(BATCH) as u64);
        self.sweep_rounds += 1;
        self.swept += cost;
        // What sweeps measure outright is no reason to trust searches again.
        self.open_at_mark = self.open_at_mark.saturating_sub(2 * sources);
        cost
    }
}
