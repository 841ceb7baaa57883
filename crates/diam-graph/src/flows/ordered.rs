//! Adding up the flows of many tasks, in an order that the threads do not change.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::{Control, Reservation, Stop};

/// Why an engine has no flows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FlowError {
    /// The control ended the work.
    Stopped(Stop),
    /// A count of paths was too large for its type.
    TooManyPaths,
}

impl From<Stop> for FlowError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The result with counts in `f64`, or in [`super::WideCount`] if those overflow.
pub fn widening<T>(
    narrow: impl FnOnce() -> Result<T, FlowError>,
    wide: impl FnOnce() -> Result<T, FlowError>,
) -> Result<T, Stop> {
    let found = match narrow() {
        Err(FlowError::TooManyPaths) => wide(),
        found => found,
    };
    found.map_err(|error| match error {
        FlowError::Stopped(stop) => stop,
        FlowError::TooManyPaths => unreachable!("wide counts do not overflow"),
    })
}

/// What one task adds to a range of the flows.
pub struct Share {
    /// Where the range starts.
    pub start: usize,
    /// The flows from there on.
    pub flows: Vec<f64>,
    _memory: Reservation,
}

impl Share {
    /// So many tasks for each thread may be under way or waiting for their turn.
    pub const HELD_BY_A_THREAD: usize = 2;

    /// Zeros for `range`.
    pub fn new(range: std::ops::Range<usize>, control: &Control) -> Result<Self, Stop> {
        let memory = control.reserve(range.len() * size_of::<f64>())?;
        Ok(Self { start: range.start, flows: vec![0.0; range.len()], _memory: memory })
    }
}

struct Queue<'a> {
    total: &'a mut [f64],
    started: usize,
    added: usize,
    waiting: BTreeMap<usize, Share>,
    failure: Option<FlowError>,
}

impl Queue<'_> {
    fn hand_in(&mut self, task: usize, found: Result<Share, FlowError>) {
        match found {
            Ok(share) => drop(self.waiting.insert(task, share)),
            Err(error) => self.failure = self.failure.or(Some(error)),
        }
        while let Some(share) = self.waiting.remove(&self.added) {
            let total = self.total[share.start..].iter_mut();
            total.zip(share.flows).for_each(|(total, flow)| *total += flow);
            self.added += 1;
        }
    }
}

struct Turns<'a>(Mutex<Queue<'a>>, Condvar);

impl<'a> Turns<'a> {
    fn lock(&self) -> MutexGuard<'_, Queue<'a>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Keeps the other threads from waiting for one that panics.
struct Alarm<'t, 'a>(&'t Turns<'a>);

impl Drop for Alarm<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.lock().failure = Some(Stop::Cancelled.into());
            self.0.1.notify_all();
        }
    }
}

/// Adds the shares of tasks `0..tasks` to `total` in that order, on so many threads at most. A task
/// must not share out work of its own, since threads wait for each other.
pub fn add_in_order(
    total: &mut [f64],
    [tasks, threads]: [usize; 2],
    control: &Control,
    task: &(dyn Fn(usize) -> Result<Share, FlowError> + Sync),
) -> Result<(), FlowError> {
    let threads = threads.min(tasks).min(rayon::current_num_threads()).max(1);
    let queue = Queue { total, started: 0, added: 0, waiting: BTreeMap::new(), failure: None };
    let turns = Turns(Mutex::new(queue), Condvar::new());
    let is_ahead = |queue: &mut Queue| {
        queue.failure.is_none() && queue.started - queue.added >= Share::HELD_BY_A_THREAD * threads
    };
    let next = || {
        let mut queue =
            turns.1.wait_while(turns.lock(), is_ahead).unwrap_or_else(PoisonError::into_inner);
        let number = Some(queue.started).filter(|&it| it < tasks && queue.failure.is_none())?;
        queue.started += 1;
        Some(number)
    };
    let finite = |share: Share| match share.flows.iter().all(|flow| flow.is_finite()) {
        true => Ok(share),
        false => Err(FlowError::TooManyPaths),
    };
    (0..threads).into_par_iter().for_each(|_| {
        let _alarm = Alarm(&turns);
        while let Some(number) = next() {
            let found = task(number).and_then(finite);
            let mut queue = turns.lock();
            queue.hand_in(number, found);
            let done = queue.added + queue.waiting.len();
            drop(queue);
            turns.1.notify_all();
            control.report("following paths", done as u64, tasks as u64);
        }
    });
    turns.lock().failure.map_or(Ok(()), Err)
}
