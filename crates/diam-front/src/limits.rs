//! The threads, time and memory that work may use.

use crate::room::Room;
use diam::Control;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use std::thread;
use std::time::Duration;

/// A thread that waits for stolen work runs other work on the same stack, so frames pile up.
pub(crate) const STACK_BYTES: usize = 16 << 20;

/// A thread's stack, and the arena that glibc's allocator reserves for it.
pub(crate) const THREAD_ADDRESSES: usize = STACK_BYTES + (64 << 20);

/// Threads may take one part in this many of a limited address space.
const THREAD_SHARE_DIVISOR: usize = 4;

/// What the caller allows. `None` is all that there is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// The number of threads.
    pub threads: Option<usize>,
    /// The time, reading included.
    pub time: Option<Duration>,
    /// The bytes of the network and the working space.
    pub memory: Option<usize>,
}

impl Limits {
    /// Starts the clock.
    pub fn start(&self) -> Control {
        let control = self.time.into_iter().fold(Control::new(), Control::with_time_limit);
        self.memory.into_iter().fold(control, Control::with_memory_limit)
    }

    /// Starts the threads: fewer than asked for, if their addresses would leave the work too few.
    pub fn pool(&self) -> Result<ThreadPool, ThreadPoolBuildError> {
        let Room { addresses, data, .. } = Room::now();
        let room = addresses.into_iter().chain(data).min();
        let threads = room.map(|room| self.thread_count(room)).or(self.threads);
        let builder = ThreadPoolBuilder::new().stack_size(STACK_BYTES);
        threads.into_iter().fold(builder, ThreadPoolBuilder::num_threads).build()
    }

    pub(crate) fn thread_count(&self, room: usize) -> usize {
        let asked =
            self.threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
        asked.min(room / THREAD_SHARE_DIVISOR / THREAD_ADDRESSES).max(1)
    }
}
