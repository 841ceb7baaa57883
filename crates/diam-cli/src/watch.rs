//! The control of the work, with the reason why it was cancelled.

use diam::Control;
use diam_front::{MemoryWatch, Reason};
use std::sync::OnceLock;

pub struct Watch {
    pub control: Control,
    pub memory: MemoryWatch,
    cancelled: OnceLock<Reason>,
}

impl Watch {
    pub fn new(control: Control, memory: MemoryWatch) -> Self {
        Self { control: memory.restrict(control, 0), memory, cancelled: OnceLock::new() }
    }

    pub fn cancel(&self, reason: Reason) {
        self.cancelled.get_or_init(|| reason);
        self.control.cancel();
    }

    /// The true reason for a stop. The work takes every cancellation for an interrupt.
    pub fn explain(&self, seen: Reason) -> Reason {
        self.cancelled.get().copied().filter(|_| seen == Reason::Interrupted).unwrap_or(seen)
    }
}
