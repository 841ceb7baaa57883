//! When to stop choosing searches, and measure every open vertex instead.

use crate::arcs::cost;
use crate::arcs::metric::Metric;
use crate::arcs::prober::Prober;
use crate::measure::BATCH;

/// Bellman-Ford closes about this many vertices for the cost of one search.
const CLOSED_BY_BELLMAN_FORD: f64 = 128.0;

/// Choosing goes on for this many searches at least, and until it has cost one part in
/// [`STALLED_SHARE`] of the alternative, without halving what is open.
const FEWEST_STALLED: usize = 8;
const STALLED_SHARE: f64 = 4.0;

pub(super) struct Patience {
    /// The counts of searches and of open vertices when the latter last halved.
    searches: usize,
    open: usize,
    /// What searching from one more vertex costs, in single searches.
    price: f64,
}

impl Patience {
    /// Against searches or sweeps from all that are open, which lie `depth` from the farthest.
    pub fn new<D: Metric>(prober: &Prober<D>, open: usize, depth: D) -> Self {
        let sweeping = cost::sweep_in_searches(depth.approximate()) / BATCH as f64;
        Self { searches: 0, open, price: if prober.may_sweep { sweeping } else { 1.0 } }
    }

    pub fn before_bellman_ford(open: usize) -> Self {
        Self { searches: 0, open, price: 1.0 / CLOSED_BY_BELLMAN_FORD }
    }

    pub fn is_lost(&mut self, searches: usize, open: usize) -> bool {
        if 2 * open <= self.open {
            (self.searches, self.open) = (searches, open);
        }
        let stalled = self.stalled(searches);
        stalled >= FEWEST_STALLED && STALLED_SHARE * stalled as f64 > self.alternative(open)
    }

    /// How many of these searches have been made since what is open last halved.
    pub fn stalled(&self, searches: usize) -> usize {
        searches - self.searches
    }

    /// What measuring all that are open costs, in single searches.
    pub fn alternative(&self, open: usize) -> f64 {
        let whole_sweeps = if self.price < 1.0 { open.next_multiple_of(2 * BATCH) } else { open };
        (self.price * whole_sweeps as f64).min(open as f64)
    }
}
