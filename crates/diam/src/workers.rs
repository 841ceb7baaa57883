//! Per-thread scratch space, as much of it as the memory limit allows.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use diam_graph::Reservation;
use rayon::prelude::*;

use crate::{Control, Stop};

/// Scratch space this small means tasks too short to be worth waking another thread for.
const SMALLEST_SHARED_WORK: usize = 4096;

/// The items, of a few nanoseconds each, that one thread takes at a time.
pub(crate) const THREAD_SHARE: usize = 1 << 15;

/// Fewer items than this, of some tens of nanoseconds each, are left to one thread.
pub(crate) const SMALLEST_PARALLEL: usize = 1 << 11;

/// The steps, of about a nanosecond each, between two looks at the clock.
pub(crate) const CHECK_INTERVAL: usize = 1 << 20;

/// Workers that share out numbered tasks. A tight memory limit makes them fewer, and so the work
/// slower, before it makes it fail.
///
/// What they book depends on the number of threads, so every plan must be made before they exist.
pub(crate) struct Workers<W> {
    pub all: Vec<W>,
    _memory: Reservation,
}

impl<W: Send> Workers<W> {
    /// One worker of `bytes_each` per thread, but no more than `most`.
    pub fn new(
        control: &Control,
        most: usize,
        bytes_each: usize,
        new_worker: impl Fn() -> W,
    ) -> Result<Self, Stop> {
        // Workers beyond the first leave half of what is free to the engine's other needs.
        let affordable = control.available_memory() / 2 / bytes_each.max(1);
        let useful = if bytes_each < SMALLEST_SHARED_WORK { 1 } else { most };
        let count = rayon::current_num_threads().min(useful).min(affordable).max(1);
        let memory = control.reserve(count * bytes_each)?;
        Ok(Self { all: (0..count).map(|_| new_worker()).collect(), _memory: memory })
    }

    /// The workers in `slot`, which are made on first use.
    pub fn in_slot(
        slot: &mut Option<Self>,
        new: impl FnOnce() -> Result<Self, Stop>,
    ) -> Result<&mut Self, Stop> {
        match slot {
            Some(workers) => Ok(workers),
            None => Ok(slot.insert(new()?)),
        }
    }

    /// The results of tasks `0..count`, in that order.
    pub fn map<R: Send>(
        &mut self,
        count: usize,
        task: impl Fn(&mut W, usize) -> Result<R, Stop> + Sync,
    ) -> Result<Vec<R>, Stop> {
        let (results, outcome) = map_until_failure(&mut self.all, count, &task);
        outcome.map(|()| results)
    }
}

type Task<'a, W, R, E> = &'a (dyn Fn(&mut W, usize) -> Result<R, E> + Sync);

/// The results of those of tasks `0..count` that succeeded before one failed, in that order.
pub(crate) fn map_until_failure<W: Send, R: Send, E: Send>(
    workers: &mut [W],
    count: usize,
    task: Task<W, R, E>,
) -> (Vec<R>, Result<(), E>) {
    let results = Mutex::new(Vec::from_iter((0..count).map(|_| None)));
    let outcome = try_for_each(workers, count, &|worker, number| {
        task(worker, number).map(|result| lock(&results)[number] = Some(result))
    });
    (lock(&results).drain(..).flatten().collect(), outcome)
}

/// Does tasks `0..count`, each with a worker to itself, until one fails.
pub(crate) fn try_for_each<W: Send, E: Send>(
    workers: &mut [W],
    count: usize,
    task: Task<W, (), E>,
) -> Result<(), E> {
    if count <= 1 || workers.len() == 1 {
        return (0..count).try_for_each(|number| task(&mut workers[0], number));
    }
    let threads = workers.len().min(count);
    let (idle, failure) = (Mutex::new(workers.iter_mut()), Mutex::new(None));
    let next = AtomicUsize::new(0);
    on_threads(threads, &|| {
        let worker = lock(&idle).next().expect("there is a worker for each thread");
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        if let Err(error) = numbers.take_while(|&at| at < count).try_for_each(|at| task(worker, at))
        {
            next.store(count, Relaxed);
            lock(&failure).get_or_insert(error);
        }
    });
    lock(&failure).take().map_or(Ok(()), Err)
}

/// Not generic, so that rayon's machinery is compiled once.
fn on_threads(count: usize, work: &(dyn Fn() + Sync)) {
    (0..count).into_par_iter().for_each(|_| work());
}

/// A thread that panics ends the whole call, so a poisoned lock needs no second report.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
