//! The one loop over batches of starts.

use std::sync::Mutex;

use super::accumulator::Accumulator;
use super::batches::Batches;
use super::request::Request;
use super::running::RunningSums;
use super::totals::Totals;
use crate::workers::{Workers, lock, try_for_each};
use crate::{Distance, Job, Outcome, Stop, Vertex};

/// Where the work may end early, it is decided between rounds, which double from these numbers of
/// batches. Their sizes are fixed, so that the number of threads changes no witness.
const FIRST_SEARCHES: usize = 8;
const FIRST_SWEEPS: usize = 2;

/// Progress is reported about this often at most, since a search may be cheaper than a report.
const MOST_REPORTS: usize = 4096;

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
    at_ends: RunningSums<D>,
}

impl<D: Distance> Tally<D> {
    pub fn new(rows: usize, request: Request<D>) -> Self {
        let (longest, at_ends) = Default::default();
        Self { totals: Totals::new(rows, request), longest, at_ends }
    }

    /// `batches` are any of those that were driven.
    pub fn finish(mut self, batches: Batches) -> Totals<D> {
        for place in 0..self.at_ends.len() {
            let (row, end) = match batches.reversed_ends() {
                Some(_) => (place, place),
                None => (batches.row(place), batches.starts[place] as usize),
            };
            self.totals.set_row(row, self.at_ends.take(end));
        }
        self.totals
    }
}

/// Measures vertices of one component, with a new searcher of `bytes` for each thread.
pub(crate) fn by_searches<S: Searcher<u32>>(
    batches: Batches,
    request: Request,
    job: &Job,
    bytes: usize,
    new_searcher: impl Fn() -> S,
) -> Outcome<Totals> {
    let rows = batches.reversed_ends().map_or(batches.starts.len(), |ends| ends.count);
    let _memory = job.control.reserve(Totals::memory(rows, request))?;
    let mut tally = Tally::new(rows, request);
    let bytes = bytes + Accumulator::memory(batches.rows_at_ends(request), request);
    let mut workers = Workers::new(job.control, batches.count(), bytes, new_searcher)?;
    let searchers = workers.all.iter_mut().map(|it| it as _).collect();
    drive(searchers, batches, request, job, &mut tally)
        .map_err(|reason| tally.totals.unfinished(reason, request))?;
    Ok(tally.finish(batches))
}

/// Searches from the starts, and returns from how many: the first ones, and all unless the request
/// or the batches let it end early. A stop leaves the rows that were finished.
pub(crate) fn drive<D: Distance>(
    searchers: Vec<&mut dyn Searcher<D>>,
    batches: Batches,
    request: Request<D>,
    job: &Job,
    tally: &mut Tally<D>,
) -> Result<usize, Stop> {
    let Batches { starts, width, .. } = batches;
    let with_accumulator = |searcher| (searcher, Accumulator::new(batches, request, job.control));
    let mut workers: Vec<_> = searchers.into_iter().map(with_accumulator).collect();
    // The rows, and from how many starts.
    let shared = Mutex::new((&mut tally.totals, 0));
    let (count, control) = (batches.count(), job.control);
    let (activity, first_round) =
        if width == 1 { ("searching", FIRST_SEARCHES) } else { ("sweeping", FIRST_SWEEPS) };
    let activity = if request.sample.is_some() { "sampling" } else { activity };
    let may_end_early = batches.must_pay || request.enough_beyond < D::INFINITE;
    let (mut first, mut round) = (0, if may_end_early { first_round } else { count });
    let mut outcome = Ok(());
    while first < count {
        outcome = try_for_each(&mut workers, round.min(count - first), &|(searcher, into), at| {
            control.check()?;
            let places = (first + at) * width..starts.len().min((first + at + 1) * width);
            searcher.search(&starts[places.clone()], into)?;
            let mut guard = lock(&shared);
            let (totals, done) = &mut *guard;
            *done += places.len();
            for (from, place) in places.enumerate().filter(|_| batches.reversed_ends().is_none()) {
                totals.copy_row(batches.row(place), &into.found, from);
            }
            let done = *done;
            drop(guard);
            into.found.eccentricities.clear();
            into.found.sums.clear();
            if (first + at).is_multiple_of(count.div_ceil(MOST_REPORTS)) {
                control.report(activity, done as u64, starts.len() as u64);
            }
            Ok(())
        });
        let saved: i64 = workers.iter_mut().map(|(_, it)| std::mem::take(&mut it.saved)).sum();
        tally.longest = workers.iter().map(|(_, it)| it.longest).fold(tally.longest, D::greater);
        let has_enough = tally.longest > request.enough_beyond;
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
        tally.totals.add_pairs(&accumulator.found.pairs);
        tally.at_ends.merge(accumulator.at_ends);
    }
    Ok(done)
}
