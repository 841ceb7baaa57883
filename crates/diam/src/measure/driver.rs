//! The one loop over batches of sources.

use std::sync::Mutex;

use super::accumulator::Accumulator;
use super::batches::Batches;
use super::request::Request;
use super::totals::{HopSums, Totals};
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
    /// Searches from each of `sources`, one batch, and adds a row for each to `into`, in order.
    fn search(&mut self, sources: &[Vertex], into: &mut Accumulator<D>) -> Result<(), Stop>;
}

/// Measures vertices of one component, with a new searcher of `bytes` for each thread.
pub(crate) fn by_searches<S: Searcher<u32>>(
    batches: Batches,
    request: Request,
    job: &Job,
    bytes: usize,
    new_searcher: impl Fn() -> S,
) -> Outcome<Totals> {
    let _memory = job.control.reserve(Totals::memory(batches.sources.len(), request))?;
    let mut totals = Totals::new(batches.sources.len(), request);
    let bytes = bytes + Accumulator::memory(request, batches.targets());
    let mut workers = Workers::new(job.control, batches.count(), bytes, new_searcher)?;
    let searchers = workers.all.iter_mut().map(|it| it as _).collect();
    drive(searchers, batches, request, job, &mut totals).map_err(|it| totals.unfinished(it))?;
    Ok(totals)
}

/// Fills the sources' rows of `totals`, and returns how many it measured: the first ones, and all
/// unless the request or the batches let it end early. A stop leaves the rows that were finished.
pub(crate) fn drive<D: Distance>(
    searchers: Vec<&mut dyn Searcher<D>>,
    batches: Batches,
    request: Request<D>,
    job: &Job,
    totals: &mut Totals<D>,
) -> Result<usize, Stop> {
    let Batches { sources, width, .. } = batches;
    let with_accumulator =
        |searcher| (searcher, Accumulator::new(request, batches.targets(), job.control));
    let mut workers: Vec<_> = searchers.into_iter().map(with_accumulator).collect();
    // The rows, how many are filled, and their largest eccentricity.
    let shared = Mutex::new((totals, 0, D::default()));
    let (count, control) = (batches.count(), job.control);
    let (activity, first_round) =
        if width == 1 { ("searching", FIRST_SEARCHES) } else { ("sweeping", FIRST_SWEEPS) };
    let may_end_early = batches.must_pay || request.enough_beyond < D::INFINITE;
    let (mut first, mut round) = (0, if may_end_early { first_round } else { count });
    let mut outcome = Ok(());
    while first < count {
        outcome = try_for_each(&mut workers, round.min(count - first), &|(searcher, into), at| {
            control.check()?;
            let places = (first + at) * width..sources.len().min((first + at + 1) * width);
            searcher.search(&sources[places.clone()], into)?;
            let mut guard = lock(&shared);
            let (totals, done, longest) = &mut *guard;
            for (from, place) in places.enumerate() {
                totals.copy_row(batches.row(place), &into.found, from);
                *done += 1;
            }
            *longest = into.found.eccentricities.drain(..).fold(*longest, D::greater);
            into.found.sums.clear();
            let done = *done;
            drop(guard);
            if (first + at).is_multiple_of(count.div_ceil(MOST_REPORTS)) {
                control.report(activity, done as u64, sources.len() as u64);
            }
            Ok(())
        });
        let saved: i64 = workers.iter_mut().map(|(_, it)| std::mem::take(&mut it.saved)).sum();
        let (.., longest) = *lock(&shared);
        if outcome.is_err() || (batches.must_pay && saved < 0) || longest > request.enough_beyond {
            break;
        }
        (first, round) = (first + round, 2 * round);
    }
    let (totals, done, _) = &mut *lock(&shared);
    if *done > 0 {
        job.record(batches.engine, *done);
    }
    outcome?;
    workers.iter().for_each(|(_, it)| totals.add_pairs(&it.found.pairs));
    if request.sums && batches.by_symmetry {
        for (place, &v) in sources.iter().enumerate() {
            let mut sums = HopSums::default();
            workers.iter().for_each(|(_, it)| sums.add(it.at_targets[v as usize], 1));
            totals.sums[batches.row(place)] = sums.finish();
        }
    }
    Ok(*done)
}
