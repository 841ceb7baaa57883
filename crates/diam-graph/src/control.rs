//! Cancellation, time and memory limits, and progress reports.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Why work ended before it had its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// [`Control::cancel`] was called.
    #[error("interrupted")]
    Cancelled,
    /// The time limit passed.
    #[error("the time limit was reached")]
    TimeLimit,
    /// The work needs more memory than the limit allows.
    #[error("the memory limit was reached")]
    MemoryLimit,
}

/// How far one stage of the work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The stage's name, for a person to read.
    pub stage: &'static str,
    /// Units of work that are finished.
    pub done: u64,
    /// Units of work in the stage, or zero when that is unknown.
    pub total: u64,
}

type Listener = dyn Fn(Progress) + Send + Sync;

/// A handle on running work. Clones share the cancellation flag and the memory account.
///
/// ```
/// use diam_graph::{Control, Stop};
///
/// let control = Control::new().with_memory_limit(1000);
/// let held = control.reserve(800)?;
/// assert_eq!(control.reserve(800).err(), Some(Stop::MemoryLimit));
/// drop(held);
/// control.clone().cancel();
/// assert_eq!(control.check(), Err(Stop::Cancelled));
/// # Ok::<(), Stop>(())
/// ```
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    reserved: Arc<AtomicUsize>,
    deadline: Option<Instant>,
    memory_limit: Option<usize>,
    listener: Option<Arc<Listener>>,
}

impl Control {
    /// A control with no limits and no listener.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the work once `limit` has passed, counted from this call.
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.deadline = Instant::now().checked_add(limit);
        self
    }

    /// Caps the total of all live [`Reservation`]s.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = Some(bytes);
        self
    }

    /// Calls `listener` as the work advances: often, and from any of its threads.
    #[must_use]
    pub fn with_progress(mut self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.listener = Some(Arc::new(listener));
        self
    }

    /// Asks the work to stop. Any thread may call it.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Fails once the work should stop. It costs one reading of the clock at most.
    pub fn check(&self) -> Result<(), Stop> {
        if self.cancelled.load(Relaxed) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::TimeLimit)
        } else {
            Ok(())
        }
    }

    /// The time until the limit, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Tells the listener that `done` of `total` units of `stage` are finished.
    pub fn report(&self, stage: &'static str, done: u64, total: u64) {
        if let Some(listener) = &self.listener {
            listener(Progress { stage, done, total });
        }
    }

    /// Books `bytes` against the memory limit until the reservation is dropped.
    /// Call it before a large allocation.
    pub fn reserve(&self, bytes: usize) -> Result<Reservation, Stop> {
        let mut reservation = Reservation {
            reserved: Arc::clone(&self.reserved),
            limit: self.memory_limit.unwrap_or(usize::MAX),
            bytes: 0,
        };
        reservation.resize(bytes)?;
        Ok(reservation)
    }

    /// The bytes that can still be reserved.
    pub fn available_memory(&self) -> usize {
        self.memory_limit.unwrap_or(usize::MAX).saturating_sub(self.reserved.load(Relaxed))
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("cancelled", &self.cancelled)
            .field("deadline", &self.deadline)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}

/// Memory booked with [`Control::reserve`], and given back on drop.
#[derive(Debug)]
#[must_use = "the memory is given back as soon as the reservation is dropped"]
pub struct Reservation {
    reserved: Arc<AtomicUsize>,
    limit: usize,
    bytes: usize,
}

impl Reservation {
    /// Changes the booking to `bytes`. On failure it stays as it was.
    pub fn resize(&mut self, bytes: usize) -> Result<(), Stop> {
        self.reserved
            .fetch_update(Relaxed, Relaxed, |total| {
                let wanted = (total - self.bytes).checked_add(bytes)?;
                (bytes <= self.bytes || wanted <= self.limit).then_some(wanted)
            })
            .map_err(|_| Stop::MemoryLimit)?;
        self.bytes = bytes;
        Ok(())
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.reserved.fetch_sub(self.bytes, Relaxed);
    }
}
