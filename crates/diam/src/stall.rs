//! The one rule for when bounds have stalled, and a rival method gets its turn.
//!
//! Bounds make progress as long as they keep halving what is open. The work that they have spent
//! since they last did is set against the price of each rival, so that a wrong guess either way costs
//! a constant factor. All work is counted in the units of [`crate::cost`], never by the clock or the
//! threads, so that a run finds the same witness on any number of them.

use crate::measure::BATCH;

/// Bounds have not stalled before they have spent the cost of this many searches without progress.
const FEWEST_STALLED: u64 = 8;

/// Work that cannot be left off may cost this many times what has been spent without progress.
const COMMITTED_MULTIPLE: u64 = 2;

/// The same for a trial: a rival that works in rounds, or gives up once it exceeds its budget.
const TRIAL_MULTIPLE: u64 = 16;

/// Where bounds do well, they take no more searches than this.
pub(crate) const USUAL_SEARCHES: u64 = 64;

/// Separators price a request as if it had sums, and judge a cut by its widest guess. Eccentricities
/// alone skip most regions, and cost at least this many times less.
const SUMS_TO_ECCENTRICITIES: u64 = 3;

/// The work spent since the number of open vertices last halved, and the prices of measuring them.
pub(crate) struct Stall {
    search: u64,
    /// `None` where sweeps are not allowed.
    sweep: Option<u64>,
    open_at_mark: usize,
    /// What bounds have spent since the mark, and what sweeps have.
    spent: u64,
    swept: u64,
    /// The budget on which a shortcut was last sought in vain.
    failed_budget: u64,
}

impl Stall {
    /// `search` and `sweep` are the prices of one.
    pub fn new(open: usize, search: u64, sweep: Option<u64>) -> Self {
        Self { search, sweep, open_at_mark: open, spent: 0, swept: 0, failed_budget: 0 }
    }

    pub fn spend(&mut self, cost: u64) {
        self.spent += cost;
    }

    /// Starts afresh if `open` is at most half of what it was.
    pub fn note_open(&mut self, open: usize) {
        if 2 * open <= self.open_at_mark {
            (self.open_at_mark, self.spent, self.swept) = (open, 0, 0);
        }
    }

    /// Notes sweeps from this many open `sources`, whose counted cost is their price from now on.
    pub fn note_sweeps(&mut self, sources: usize, cost: u64) {
        self.sweep = Some(cost / sources.div_ceil(BATCH) as u64);
        self.swept += cost;
        // What sweeps measure outright is no progress of the bounds.
        self.open_at_mark = self.open_at_mark.saturating_sub(2 * sources);
    }

    /// What bounds have spent without progress, in searches.
    pub fn stalled_searches(&self) -> u64 {
        self.spent / self.search
    }

    pub fn has_stalled(&self) -> bool {
        self.stalled_searches() >= FEWEST_STALLED
    }

    /// Whether it is the turn of a rival that will cost this much once it has begun.
    pub fn justifies(&self, price: u64) -> bool {
        self.has_stalled() && COMMITTED_MULTIPLE * self.spent >= price
    }

    /// Whether it is the turn of a rival that may cost this much, and can leave off earlier.
    pub fn justifies_trial(&self, price: u64) -> bool {
        self.has_stalled() && TRIAL_MULTIPLE * self.spent >= price
    }

    /// Whether to give up, and measure this many vertices.
    pub fn justifies_measuring(&self, open: usize) -> bool {
        // One sweep alone takes as long as two on two threads.
        let in_pairs = self.price_of_measuring(open.next_multiple_of(2 * BATCH));
        self.justifies(in_pairs.min(open as u64 * self.search))
    }

    /// What all eccentricities by separators may cost, if it is time to seek them: once as much has
    /// been spent as a try in vain costs, or before the `next_rival` of this price takes over. Each
    /// budget is at least twice the last.
    pub fn budget_for_separators(
        &mut self,
        open: usize,
        least_price: u64,
        next_rival: Option<u64>,
    ) -> Option<u64> {
        // Dissecting is about half of their work.
        let (spent, first_try) = (self.spent + self.swept, least_price / 2);
        let trial = TRIAL_MULTIPLE * spent.max(first_try).max(USUAL_SEARCHES * self.search);
        let budget = trial.max(next_rival.unwrap_or(0)).min(self.price_of_measuring(open));
        let is_due = spent >= first_try || next_rival.is_some();
        if !is_due || budget < 2 * self.failed_budget {
            return None;
        }
        self.failed_budget = budget;
        Some(SUMS_TO_ECCENTRICITIES * budget)
    }

    /// The same for an engine that is priced before it is begun, once the budget is `least` or
    /// more. If this many `open` vertices are about to be measured, the budget is the price of that.
    pub fn budget_for_planner(&mut self, open: usize, least: u64, is_last: bool) -> Option<u64> {
        let justified = if is_last { u64::MAX } else { COMMITTED_MULTIPLE * self.spent };
        let budget = justified.min(self.price_of_measuring(open));
        if budget < least.max(2 * self.failed_budget) {
            return None;
        }
        self.failed_budget = budget;
        Some(budget)
    }

    /// What measuring this many vertices costs, by the cheapest means allowed.
    pub fn price_of_measuring(&self, count: usize) -> u64 {
        let sweeping = self.sweep.map_or(u64::MAX, |sweep| count.div_ceil(BATCH) as u64 * sweep);
        sweeping.min(count as u64 * self.search)
    }

    /// The same for one more among many.
    pub fn price_of_a_vertex(&self) -> u64 {
        self.price_of_measuring(BATCH) / BATCH as u64
    }

    /// Whether sweeps measure this many vertices for less than searches do.
    pub fn are_sweeps_cheaper(&self, count: usize) -> bool {
        self.price_of_measuring(count) < count as u64 * self.search
    }

    /// What one step may spend to close this many vertices: half of what would justify measuring them.
    pub fn budget_to_close(&self, count: usize) -> u64 {
        count as u64 * self.price_of_a_vertex() / COMMITTED_MULTIPLE / 2
    }

    /// What bounds may go on spending beside a rival's trial of this cost.
    pub fn budget_beside_trial(cost: u64) -> u64 {
        cost / TRIAL_MULTIPLE
    }
}
