//! The threads, time and memory that work may use.

use diam::Control;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use std::time::Duration;

/// A thread that waits for stolen work runs other work on the same stack, so frames pile up.
const STACK_BYTES: usize = 16 << 20;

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

    /// Starts the threads.
    pub fn pool(&self) -> Result<ThreadPool, ThreadPoolBuildError> {
        let builder = ThreadPoolBuilder::new().stack_size(STACK_BYTES);
        self.threads.into_iter().fold(builder, ThreadPoolBuilder::num_threads).build()
    }
}
