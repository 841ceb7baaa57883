//! Sharing searches out among threads, whether they run alone or side by side.

use diam_graph::flows::{FlowError, Flows, Share, Traffic, add_in_order};

use crate::{Algorithm, Job, Stop, Vertex};

/// Each task clears and adds up a whole list of flows, so there are no more than this, and each has
/// at least this much work for every flow.
const MOST_TASKS: usize = 512;
const LEAST_PRICE_OF_A_FLOW: u64 = 64;

/// Less work than this, in all, is not worth another thread.
const LEAST_PRICE_OF_A_TASK: u64 = 1 << 18;

/// Adds the flows from a few starts to a list.
pub(super) trait FlowSearch {
    fn follow(&mut self, starts: &[Vertex], flows: &mut [f64]) -> Result<(), Stop>;
}

/// The searches of one engine.
pub(super) struct Searches<'a> {
    pub traffic: &'a Traffic<'a>,
    pub engine: Algorithm,
    /// In the order in which they are taken, so many at a time.
    pub starts: &'a [Vertex],
    pub batch: usize,
    /// What all of them should cost, and about what each thread holds.
    pub price: u64,
    pub bytes: usize,
}

impl Searches<'_> {
    pub fn run<S: FlowSearch>(
        &self,
        job: &Job,
        new_search: impl Fn() -> Result<S, Stop> + Sync,
    ) -> Result<Flows, FlowError> {
        let (count, batches) = (self.traffic.flow_count(), self.starts.len().div_ceil(self.batch));
        let least = LEAST_PRICE_OF_A_TASK.max(LEAST_PRICE_OF_A_FLOW * count as u64);
        let tasks = ((self.price / least) as usize).clamp(1, MOST_TASKS).min(batches);
        let task = |number: usize| {
            let (mut search, mut share) = (new_search()?, Share::new(0..count, job.control)?);
            let batches = batches * number / tasks..batches * (number + 1) / tasks;
            for starts in self.starts.chunks(self.batch).take(batches.end).skip(batches.start) {
                job.control.check()?;
                search.follow(starts, &mut share.flows)?;
                job.record(self.engine, starts.len());
            }
            Ok(share)
        };
        let bytes = self.bytes + Share::HELD_BY_A_THREAD * count * size_of::<f64>();
        let on = |threads: usize| {
            let (mut flows, before) = (vec![0.0; count], job.work());
            let added = add_in_order(&mut flows, [tasks, threads], job.control, &task);
            // Work that is done again counts once, however far the threads had come.
            if let Err(FlowError::TooManyPaths | FlowError::Stopped(Stop::MemoryLimit)) = added {
                job.resume(before.0, before.1);
            }
            added.map(|()| flows)
        };
        match on(job.control.available_memory() / bytes.max(1)) {
            Err(FlowError::Stopped(Stop::MemoryLimit)) => on(1),
            found => found,
        }
    }
}
