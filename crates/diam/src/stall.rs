//! The one rule for when bounds have stalled, and a rival method gets its turn.
//!
//! Bounds make progress as long as they keep halving what is open. The work that they have spent
//! since they last did is set against the price of each rival, so that a wrong guess either way costs
//! a constant factor. All work is counted in the units of [`crate::cost`], never by the clock.

/// A rival may cost this many times the work that has been spent without progress.
const RIVAL_MULTIPLE: u64 = 4;

/// The work spent since the number of open vertices last halved.
pub(crate) struct Stall {
    open_at_mark: usize,
    spent: u64,
}

impl Stall {
    pub fn new(open: usize) -> Self {
        Self { open_at_mark: open, spent: 0 }
    }

    pub fn spend(&mut self, cost: u64) {
        self.spent += cost;
    }

    /// Starts afresh if `open` is at most half of what it was.
    pub fn note_open(&mut self, open: usize) {
        if 2 * open <= self.open_at_mark {
            (self.open_at_mark, self.spent) = (open, 0);
        }
    }

    /// Whether it is the turn of a rival with this price.
    pub fn justifies(&self, price: u64) -> bool {
        RIVAL_MULTIPLE * self.spent >= price
    }
}
