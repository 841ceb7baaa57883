//! The one loop over batches of starts.

use std::sync::Mutex;

use super::accumulator::{Accumulator, Running};
use super::batches::Batches;
use super::histograms::Histogram;
use crate::query::{Query, Totals};
use crate::workers::{Workers, lock, try_for_each};
use crate::{Distance, Job, Outcome, Stop, Vertex};

/// Where the work may end early, it is decided between rounds, which double from this number of
/// batches. Their sizes are fixed, so that the number of threads changes no witness.
const FIRST_ROUND: usize = 2;

/// Batches go to the threads in about this many groups at most, since a search may be cheaper than
/// handing in its row.
const MOST_GROUPS: usize = 4096;

/// One thread's means of searching some network.
pub(crate) trait Searcher<D: Distance>: Send {
    /// Searches from each of `starts`, one batch, and adds what it finds to `into`, in order.
    fn search(&mut self, starts: &[Vertex], into: &mut Accumulator<D>) -> Result<(), Stop>;
}

/// What searches have found so far.
pub(crate) struct Tally<D: Distance> {
    /// It has the rows of the starts, if they are the sources.
    pub totals: Totals<D>,
    pub longest: D,
    running: Running<D>,
}

impl<D: Distance> Tally<D> {
    pub fn new(rows: usize, query: &Query<D>) -> Self {
        let (longest, running) = Default::default();
        Self { totals: Totals::new(rows, query), longest, running }
    }

    /// `batches` are any of those that were driven.
    pub fn finish(self, batches: Batches, query: &Query<D>) -> Totals<D> {
        let Self { mut totals, running: Running { hops, lengths, histograms }, .. } = self;
        for place in 0..hops.len() {
            match batches.reversed_ends() {
                Some(_) => hops.write(place, &mut totals, place),
                None => hops.write(batches.starts[place] as usize, &mut totals, batches.row(place)),
            }
        }
        lengths.write(query, &mut totals);
        Histogram::write_all(histograms, query, &mut totals);
        totals
    }
}

/// Measures vertices of one component, with a new searcher of `bytes` for each thread.
pub(crate) fn by_searches<S: Searcher<u32>>(
    batches: Batches,
    query: Query,
    job: &Job,
    bytes: usize,
    new_searcher: impl Fn() -> S,
) -> Outcome<Totals> {
    let rows = batches.reversed_ends().map_or(batches.starts.len(), |ends| ends.count);
    let _memory = job.control.reserve(Totals::memory(rows, &query))?;
    let mut tally = Tally::new(rows, &query);
    let bytes = bytes + Accumulator::memory(batches.rows_at_ends(&query), &query);
    let mut workers = Workers::new(job.control, batches.count(), bytes, new_searcher)?;
    let searchers = workers.all.iter_mut().map(|it| it as _).collect();
    drive(searchers, batches, query, job, &mut tally)
        .map_err(|reason| tally.totals.unfinished(reason, &query))?;
    Ok(tally.finish(batches, &query))
}

/// Searches from the starts, and returns from how many: the first ones, and all unless the query or
/// the batches let it end early. A stop leaves the rows that were finished.
pub(crate) fn drive<D: Distance>(
    searchers: Vec<&mut dyn Searcher<D>>,
    batches: Batches,
    query: Query<D>,
    job: &Job,
    tally: &mut Tally<D>,
) -> Result<usize, Stop> {
    let (Batches { starts, width, .. }, control) = (batches, job.control);
    let may_end_early = batches.must_pay || query.enough_beyond < D::INFINITE;
    let group =
        width * if may_end_early { 1 } else { batches.count().div_ceil(MOST_GROUPS).max(1) };
    let new_accumulator = || Accumulator::new(batches, group.min(starts.len()), query, control);
    let mut workers = Vec::from_iter(searchers.into_iter().map(|it| (it, new_accumulator())));
    // The rows, and from how many starts.
    let shared = Mutex::new((&mut tally.totals, 0));
    let activity = match width {
        _ if batches.observer.is_some() => "sampling",
        1 => "searching",
        _ => "sweeping",
    };
    let count = starts.len().div_ceil(group);
    let (mut first, mut round) = (0, if may_end_early { FIRST_ROUND } else { count });
    let mut outcome = Ok(());
    while first < count {
        outcome = try_for_each(&mut workers, round.min(count - first), &|(searcher, into), at| {
            let (first_place, mut searched) = ((first + at) * group, 0);
            let own = &starts[first_place..starts.len().min(first_place + group)];
            let outcome = own.chunks(width).try_for_each(|batch| {
                control.check()?;
                searcher.search(batch, into).map(|()| searched += batch.len())
            });
            let mut guard = lock(&shared);
            let (totals, done) = &mut *guard;
            for from in 0..std::mem::take(&mut into.filled) {
                totals.copy_row(batches.row(first_place + from), &into.found, from, &query);
            }
            *done += searched;
            let done = *done;
            drop(guard);
            outcome.map(|()| control.report(activity, done as u64, starts.len() as u64))
        });
        let saved: i64 = workers.iter_mut().map(|(_, it)| std::mem::take(&mut it.saved)).sum();
        tally.longest = workers.iter().map(|(_, it)| it.longest).fold(tally.longest, D::greater);
        let has_enough = tally.longest > query.enough_beyond;
        if outcome.is_err() || (batches.must_pay && saved < 0) || has_enough {
            break;
        }
        (first, round) = (first + round, 2 * round);
    }
    let done = lock(&shared).1;
    if done > 0 {
        job.record(batches.engine, done);
    }
    outcome?;
    for (_, accumulator) in workers {
        tally.totals.add_histograms(&accumulator.found);
        tally.running.merge(accumulator.running);
    }
    Ok(done)
}
