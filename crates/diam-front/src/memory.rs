//! Keeps work within the memory that the process may really use.

use crate::allocator;
use crate::limits::{Limits, STACK_BYTES, THREAD_ADDRESSES};
use crate::room::{Room, resident_memory};
use diam::Control;

/// Of the room that there is, one part in this many is left to what no one books.
const MARGIN_DIVISOR: usize = 8;

/// Resident memory that passes all but one part in this many of the room ends the work.
const LAST_DIVISOR: usize = 32;

/// The memory that the system allows one piece of work, and whether it has run out.
#[derive(Clone, Copy, Debug)]
pub struct MemoryWatch {
    asked: Option<usize>,
    /// The bytes that may be booked, and what bounds them.
    allowed: Option<(usize, &'static str)>,
    most_resident: Option<usize>,
    failures: usize,
}

impl MemoryWatch {
    /// Looks at the room that there is now, before the threads of `limits` start.
    pub fn start(limits: &Limits) -> Self {
        allocator::hold_reserve();
        let room = Room::now();
        let for_threads = |room: Option<usize>, each: usize| {
            room.map(|room| room - (each * limits.thread_count(room)).min(room / 2))
        };
        let bounds = [
            (
                for_threads(room.addresses, THREAD_ADDRESSES),
                "its limit on address space (ulimit -v)",
            ),
            (for_threads(room.data, STACK_BYTES), "its limit on data (ulimit -d)"),
            (room.group, "its control group"),
            (room.machine, "the machine's free memory"),
        ];
        let bookable =
            |(room, cause): (Option<usize>, _)| Some((room? - room? / MARGIN_DIVISOR, cause));
        let most_resident = room.resident().zip(resident_memory());
        Self {
            asked: limits.memory,
            allowed: bounds.into_iter().filter_map(bookable).min(),
            most_resident: most_resident.map(|(room, held)| held + (room - room / LAST_DIVISOR)),
            failures: allocator::failures(),
        }
    }

    /// Lowers the limit of `control` to what the system allows. The work will book `held` bytes
    /// that were in memory before the watch started, and so take no more room.
    pub fn restrict(&self, control: Control, held: usize) -> Control {
        let allowed = self.allowed.map(|(bytes, _)| bytes.saturating_add(held));
        allowed
            .into_iter()
            .chain(self.asked)
            .min()
            .into_iter()
            .fold(control, Control::with_memory_limit)
    }

    /// Whether an allocation has failed or the system is about to kill the process, whatever was
    /// booked. The work must then be cancelled.
    pub fn is_exhausted(&self) -> bool {
        allocator::failures() > self.failures
            || self
                .most_resident
                .is_some_and(|most| resident_memory().is_some_and(|now| now > most))
    }

    /// Whether a worker waits for memory that may never come.
    pub fn has_waiting_thread(&self) -> bool {
        allocator::waiting() > 0
    }

    /// Why there was no more memory, unless the caller's own limit is the reason.
    pub fn cause(&self) -> Option<String> {
        const MIB: usize = 1 << 20;
        let binding =
            self.allowed.filter(|&(bytes, _)| self.asked.is_none_or(|asked| bytes < asked));
        match binding {
            _ if allocator::failures() > self.failures => {
                Some("the system refused to give more".into())
            }
            Some((bytes, cause)) => {
                Some(format!("the process is held to about {} MiB by {cause}", bytes / MIB))
            }
            None => None,
        }
    }
}
