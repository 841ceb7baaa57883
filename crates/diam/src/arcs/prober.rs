//! Searches on all threads, and a record of what they have shown.

use diam_graph::{Arcs, Reservation};

use super::metric::Metric;
use super::scope::ArcScope;
use super::search::ArcSearch;
use super::sweep::ArcSweeper;
use crate::measure::{
    Accumulator, BATCH, Batches, COMPACTING_BYTES, Route, Searcher, Tally, compact_batches, drive,
};
use crate::query::{Query, Totals, Way};
use crate::workers::{Workers, map_until_failure};
use crate::{Algorithm, Stop, Vertex};

/// Fewer sources than this do not repay a sweep.
const FEWEST_SWEPT: usize = 32;

/// Whether starts are swept from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sweeping {
    Never,
    Always,
    /// The rest are searched from once sweeps are the slower way.
    WhileItPays,
}

/// The longest distance found, and the search that found it.
#[derive(Clone, Copy)]
pub(super) struct Longest<D> {
    pub length: D,
    pub start: Vertex,
    pub way: Way,
}

/// The outcome of one search.
pub(super) struct Probe<D, R> {
    pub start: Vertex,
    pub way: Way,
    pub eccentricity: D,
    pub found: R,
}

/// One thread's searches, each made when it is first needed.
struct BothWays<'a, D: Metric> {
    scope: &'a ArcScope<'a, D>,
    searches: [Option<D::Search<'a>>; 2],
}

impl<'a, D: Metric> BothWays<'a, D> {
    fn search_from(&mut self, start: Vertex, way: Way, cutoff: D) -> (D, &D::Search<'a>) {
        let search =
            self.searches[way as usize].get_or_insert_with(|| D::Search::new(self.scope.arcs(way)));
        (search.search(start, cutoff, self.scope.job.algorithm == Algorithm::Bfs), search)
    }
}

impl<D: Metric> Searcher<D> for BothWays<'_, D> {
    fn search(&mut self, sources: &[Vertex], into: &mut Accumulator<D>) -> Result<(), Stop> {
        for &source in sources {
            let (eccentricity, search) =
                self.search_from(source, into.query.way, into.query.limit());
            into.add_search(eccentricity, search.reached(), search.distances());
        }
        Ok(())
    }
}

pub(super) struct ArcProber<'a, D: Metric> {
    pub scope: &'a ArcScope<'a, D>,
    /// The engine that single searches count for.
    engine: Algorithm,
    searchers: Workers<BothWays<'a, D>>,
    sweepers: Option<Workers<ArcSweeper<'a>>>,
    pub may_sweep: bool,
    /// The memory that a bounding engine may plan with. It does not depend on the threads.
    pub spare_memory: usize,
    /// The eccentricity of each vertex searched from; infinite for the others.
    pub known: Vec<D>,
    pub longest: Longest<D>,
    /// Work may end as soon as a distance above this is found.
    pub enough_beyond: D,
    /// A bound on the eccentricities in the largest component, for a stop to report.
    pub bound_in_largest: D,
    _memory: Reservation,
}

impl<'a, D: Metric> ArcProber<'a, D> {
    pub fn new(scope: &'a ArcScope<'a, D>, engine: Algorithm) -> Result<Self, Stop> {
        let (n, job) = (scope.vertex_count(), scope.job);
        let memory = job.control.reserve(size_of::<D>() * n)?;
        let ways = if scope.is_directed() && engine != Algorithm::Bfs { 2 } else { 1 };
        let bytes_each = ways * D::Search::VERTEX_BYTES * n;
        let spare_memory = job.control.available_memory().saturating_sub(bytes_each) / 2;
        let affords_sweeps = spare_memory >= (ArcSweeper::VERTEX_BYTES + COMPACTING_BYTES) * n;
        let new_searcher = || BothWays { scope, searches: [None, None] };
        Ok(Self {
            scope,
            engine,
            searchers: Workers::new(job.control, n, bytes_each, new_searcher)?,
            sweepers: None,
            may_sweep: D::IN_HOPS && job.algorithm == Algorithm::Auto && affords_sweeps,
            spare_memory,
            known: vec![D::INFINITE; n],
            longest: Longest { length: D::default(), start: 0, way: Way::Forward },
            enough_beyond: D::INFINITE,
            bound_in_largest: D::INFINITE,
            _memory: memory,
        })
    }

    pub fn has_enough(&self) -> bool {
        self.longest.length > self.enough_beyond
    }

    /// Makes the searches, and hands each to `read` with its number and its eccentricity.
    pub fn probe<R: Send>(
        &mut self,
        starts: &[(Vertex, Way)],
        read: impl Fn(usize, D, &D::Search<'a>) -> Result<R, Stop> + Sync,
    ) -> Result<Vec<Probe<D, R>>, Stop> {
        let (scope, searchers) = (self.scope, &mut self.searchers.all);
        let (probes, outcome) = map_until_failure(searchers, starts.len(), &|searcher, at| {
            scope.job.control.check()?;
            let (start, way) = (starts[at].0, scope.effective(starts[at].1));
            let (eccentricity, search) = searcher.search_from(start, way, D::INFINITE);
            Ok(Probe { start, way, eccentricity, found: read(at, eccentricity, search)? })
        });
        scope.job.record(self.engine, probes.len());
        probes.iter().for_each(|probe| self.note(probe.start, probe.way, probe.eccentricity));
        outcome.map(|()| probes)
    }

    /// A backward search adds lengths in the wrong order, so it counts only if nothing rounds.
    fn note(&mut self, start: Vertex, way: Way, length: D) {
        if way == Way::Forward {
            self.known[start as usize] = length;
        }
        if length > self.longest.length && (way == Way::Forward || self.scope.rounding.is_exact()) {
            self.longest = Longest { length, start, way };
        }
    }

    /// For the bounds: measures the query's sources, which are distinct but in any order, or only
    /// some if it ends with [`Self::has_enough`].
    pub fn measure(&mut self, query: Query<D>) -> Result<Totals<D>, Stop> {
        let query = Query { enough_beyond: self.enough_beyond, ..query };
        let route = Route::new(&query, None);
        if self.has_enough() || route.starts.is_empty() {
            return Ok(Totals::new(query.sources.len(), &query));
        }
        let sweeps = self.may_sweep && route.starts.len() >= FEWEST_SWEPT;
        self.measure_route(
            route,
            if sweeps { Sweeping::WhileItPays } else { Sweeping::Never },
            query,
        )
    }

    /// Searches forward from those of `starts` whose eccentricities are not yet known.
    pub fn measure_unknown(&mut self, mut starts: Vec<Vertex>) -> Result<(), Stop> {
        starts.retain(|&v| self.known[v as usize] == D::INFINITE);
        self.measure(Query::eccentricities(&starts)).map(drop)
    }

    /// Searches or sweeps from the starts of a route, and notes the eccentricities that this shows.
    pub fn measure_route(
        &mut self,
        route: Route,
        sweeping: Sweeping,
        query: Query<D>,
    ) -> Result<Totals<D>, Stop> {
        let (rows, control) = (query.sources.len(), self.scope.job.control);
        let query = Query { way: self.scope.effective(route.way), ..query };
        let at_ends = Accumulator::memory(usize::from(route.is_reversed) * rows, &query);
        // Each start is listed again in the order of the batches, with its row.
        let bytes = Totals::memory(rows, &query) + 2 * size_of_val(route.starts);
        let _memory = control.reserve(bytes + at_ends * (self.searchers.all.len() + 1))?;
        let mut tally = Tally::new(rows, &query);
        let ends = route.marked_ends(self.scope.vertex_count(), None, control)?;
        let batches =
            Batches { observer: route.observer, ..Batches::single(route.starts, ends.as_ref()) };
        let outcome = self.sweep_then_search(batches, sweeping, query, &mut tally);
        let totals = tally.finish(batches, &query);
        let true_rows = totals.measured().take_while(|_| query.counts_all_reached());
        true_rows.for_each(|(row, found)| self.note(query.sources[row], query.way, found));
        outcome.map(|()| totals)
    }

    fn sweep_then_search(
        &mut self,
        batches: Batches,
        sweeping: Sweeping,
        query: Query<D>,
        tally: &mut Tally<D>,
    ) -> Result<(), Stop> {
        let (job, n) = (self.scope.job, self.scope.vertex_count());
        let batches = Batches { engine: self.engine, ..batches };
        let searchers = self.searchers.all.iter_mut().map(|it| it as _).collect();
        let ways = Way::BOTH.map(|way| D::as_hops(self.scope.arcs(way)));
        let (true, [Some(forward), Some(backward)]) = (sweeping != Sweeping::Never, ways) else {
            return drive(searchers, batches, query, job, tally).map(drop);
        };
        // Ordering takes a pass over the network, which two batches do not repay.
        let neighbours = |v| [forward.heads(v), backward.heads(v)];
        let rows = &match batches.starts.len() {
            few if few <= 2 * BATCH => Vec::from_iter(0..few as u32),
            all => compact_batches(n, neighbours, batches.starts, all, job.control)?,
        }[..];
        let starts = Vec::from_iter(rows.iter().map(|&row| batches.starts[row as usize]));
        let sweepers = Workers::in_slot(&mut self.sweepers, || {
            let (most, bytes) = (n.div_ceil(BATCH / 2), ArcSweeper::VERTEX_BYTES * n);
            Workers::new(job.control, most, bytes, || ArcSweeper::new([forward, backward]))
        })?;
        let sweepers = sweepers.all.iter_mut().map(|it| it as _).collect();
        let swept = Batches {
            rows: Some(rows),
            must_pay: sweeping == Sweeping::WhileItPays,
            observer: batches.observer,
            ..Batches::swept(&starts, batches.ends)
        };
        let done = drive(sweepers, swept, query, job, tally)?;
        if tally.longest > query.enough_beyond || done == starts.len() {
            return Ok(());
        }
        let rest = Batches { starts: &starts[done..], rows: Some(&rows[done..]), ..batches };
        drive(searchers, rest, query, job, tally).map(drop)
    }

    /// A shortest path between `start` and `end`, or a vertex farthest from it this way, along its arcs.
    pub fn path(
        &mut self,
        start: Vertex,
        end: Option<Vertex>,
        way: Way,
    ) -> Result<Vec<Vertex>, Stop> {
        let against = self.scope.arcs(way.opposite());
        let _memory = self.scope.job.control.reserve(size_of::<bool>() * against.vertex_count())?;
        let mut probes = self.probe(&[(start, way)], |_, eccentricity, search| {
            let end = end.unwrap_or_else(|| search.lowest_at(eccentricity));
            Ok(path_back(against, search.distances(), [start, end]))
        })?;
        let mut path = probes.remove(0).found;
        if way == Way::Forward {
            path.reverse();
        }
        Ok(path)
    }
}

/// A shortest path from `target` back to the source of `distances`, which were found along the
/// reverse of `against`.
///
/// Arcs of length zero can form cycles, so it is a search that remembers where it has been.
fn path_back<D: Metric>(
    against: &Arcs<D::Length>,
    distances: &[D],
    [source, target]: [Vertex; 2],
) -> Vec<Vertex> {
    let mut seen = vec![false; distances.len()];
    seen[target as usize] = true;
    let mut path = vec![(target, against.leaving(target))];
    while let Some((v, arcs)) = path.last_mut().filter(|(v, _)| *v != source) {
        let here = distances[*v as usize];
        let tight = |&(u, length): &(Vertex, D::Length)| {
            distances[u as usize].plus(D::of(length)) == here && !seen[u as usize]
        };
        if let Some((u, _)) = arcs.find(tight) {
            seen[u as usize] = true;
            path.push((u, against.leaving(u)));
        } else {
            path.pop();
        }
    }
    path.into_iter().map(|(v, _)| v).collect()
}
