//! A limit on work that threads share.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Tasks give up only once the budget is overdrawn. So whether it ends up overdrawn depends on the
/// whole work alone, and not on the timing of threads.
pub(crate) struct Budget {
    limit: u64,
    spent: AtomicU64,
}

impl Budget {
    pub fn new(limit: u64) -> Self {
        Self { limit, spent: AtomicU64::new(0) }
    }

    pub fn spend(&self, work: u64) {
        self.spent.fetch_add(work, Relaxed);
    }

    /// What may still be spent, or `None` if the budget is overdrawn.
    pub fn left(&self) -> Option<u64> {
        self.limit.checked_sub(self.spent.load(Relaxed))
    }

    pub fn is_overdrawn(&self) -> bool {
        self.left().is_none()
    }
}
