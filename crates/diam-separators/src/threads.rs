//! Sharing out work, through one function that is compiled once.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use diam_graph::Stop;
use rayon::prelude::*;

type Indexed<'a> = dyn Fn(usize) -> Result<(), Stop> + Sync + 'a;

/// Starts jobs `0..count` in that order, on so many threads at most.
pub(crate) fn share_out(count: usize, threads: usize, job: &Indexed) -> Result<(), Stop> {
    let threads = threads.min(count).min(rayon::current_num_threads());
    if threads <= 1 {
        return (0..count).try_for_each(job);
    }
    let next = AtomicUsize::new(0);
    (0..threads).into_par_iter().try_for_each(|_| {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        // A failure leaves the others nothing to start.
        let end_all = |_: &Stop| next.store(count, Relaxed);
        indices.take_while(|&index| index < count).try_for_each(job).inspect_err(end_all)
    })
}

/// The result for each item, in order, from so many threads at most.
pub(crate) fn map_shared<T: Send, R: Send>(
    items: Vec<T>,
    threads: usize,
    job: &(dyn Fn(T) -> Result<R, Stop> + Sync),
) -> Result<Vec<R>, Stop> {
    let slots = Vec::from_iter(items.into_iter().map(|item| Mutex::new((Some(item), None))));
    share_out(slots.len(), threads, &|index| {
        let (item, result) = &mut *lock(&slots[index]);
        *result = item.take().map(job).transpose()?;
        Ok(())
    })?;
    Ok(slots.iter().filter_map(|slot| lock(slot).1.take()).collect())
}

/// As many threads as the pool has.
pub(crate) const ALL: usize = usize::MAX;

/// A lock is poisoned only while a panic ends the work, so what it holds is then never an answer.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Scratch space that threads borrow in turn. No more is made than is in use at once.
pub(crate) struct Pool<T>(Mutex<Vec<T>>);

impl<T> Pool<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// Does `work` with an item that is free, or else with a new one.
    pub fn with(
        &self,
        make: impl FnOnce() -> Result<T, Stop>,
        work: impl FnOnce(&mut T),
    ) -> Result<(), Stop> {
        let free = lock(&self.0).pop();
        let mut item = free.map_or_else(make, Ok)?;
        work(&mut item);
        lock(&self.0).push(item);
        Ok(())
    }

    pub fn take_all(&self) -> Vec<T> {
        std::mem::take(&mut lock(&self.0))
    }
}
