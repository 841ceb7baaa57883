//! The one loop over batches of sources.

use std::sync::Mutex;

use super::accumulator::Accumulator;
use super::batches::Batches;
use super::request::Request;
use super::totals::{HopSums, Totals};
use crate::job::Job;
use crate::unfinished::Unfinished;
use crate::workers::{Workers, lock, try_for_each};
use crate::{Control, Distance, Stop, Vertex};

/// Where the work may end early, it is decided between rounds, which double from these numbers of
/// batches. Their sizes are fixed, so that the number of threads changes no witness.
const FIRST_SEARCHES: usize = 8;
const FIRST_SWEEPS: usize = 2;

/// Progress is reported about this often at most, since a search may be cheaper than a report.
const MOST_REPORTS: usize = 4096;

/// One thread's means of searching some network.
pub(crate) trait Searcher<D: Distance>: Send {
    /// Searches from each of `sources`, one batch, and adds a row for each to `into`, in order.
    ///
    /// Returns the visits to vertices that it saved over single searches, less what it cost beyond
    /// them. Only batches that must pay need to know; others may say zero.
    fn search(
        &mut self,
        sources: &[Vertex],
        into: &mut Accumulator<D>,
        control: &Control,
    ) -> Result<i64, Stop>;
}

/// Measures vertices of one component, with a new searcher of `bytes` for each thread.
pub(crate) fn by_searches<S: Searcher<u32>>(
    batches: Batches,
    request: Request,
    job: &Job,
    bytes: usize,
    new_searcher: impl Fn() -> S,
) -> Result<Totals, Unfinished> {
    let _memory = job.control.reserve(Totals::memory(batches.sources.len(), request))?;
    let mut totals = Totals::new(batches.sources.len(), request);
    let bytes = bytes + Accumulator::memory(request, batches.targets());
    let mut workers = Workers::new(job.control, batches.count(), bytes, new_searcher)?;
    let searchers = workers.all.iter_mut().map(|it| it as _).collect();
    drive(searchers, batches, request, job, &mut totals).map_err(|it| totals.unfinished(it))?;
    Ok(totals)
}

/// What the threads share.
struct Shared<'a, D: Distance> {
    totals: &'a mut Totals<D>,
    /// The sources measured, and their largest eccentricity.
    done: usize,
    longest: D,
    /// In this round.
    saved: i64,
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
    let with_accumulator = |searcher| (searcher, Accumulator::new(request, batches.targets()));
    let mut workers: Vec<_> = searchers.into_iter().map(with_accumulator).collect();
    let shared = Mutex::new(Shared { totals, done: 0, longest: D::default(), saved: 0 });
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
            let saved = searcher.search(&sources[places.clone()], into, control)?;
            let done =
                lock(&shared).take_rows(&mut into.found, places.map(|it| batches.row(it)), saved);
            if (first + at).is_multiple_of(count.div_ceil(MOST_REPORTS)) {
                control.report(activity, done as u64, sources.len() as u64);
            }
            Ok(())
        });
        let mut shared = lock(&shared);
        let has_lost = std::mem::take(&mut shared.saved) < 0 && batches.must_pay;
        if outcome.is_err() || has_lost || shared.longest > request.enough_beyond {
            break;
        }
        (first, round) = (first + round, 2 * round);
    }
    let Shared { totals, done, .. } = &mut *lock(&shared);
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

impl<D: Distance> Shared<'_, D> {
    /// Moves the rows of one batch to their places, and returns how many sources are done.
    fn take_rows(
        &mut self,
        found: &mut Totals<D>,
        rows: impl Iterator<Item = usize>,
        saved: i64,
    ) -> usize {
        rows.enumerate().for_each(|(from, to)| self.totals.copy_row(to, found, from));
        self.done += found.eccentricities.len();
        self.longest = found.eccentricities.drain(..).fold(self.longest, D::greater);
        self.saved += saved;
        found.sums.clear();
        self.done
    }
}
