//! Searches and sweeps of points, with no list of edges.

use std::ops::Range;

use diam_geo::{BatchSearch, PointIndex, PointSearch, Site};
use diam_graph::{Reservation, SourceSet};
use multiversion::multiversion;

use crate::cost::{self, Size};
use crate::measure::{
    Accumulator, BATCH, Batches, Collector, Route, Searcher, Sweep, Visitor, by_searches,
};
use crate::planner::{BallSearch, Searchable};
use crate::query::{Query, Totals, Way};
use crate::{Control, Job, Outcome, Stop, Vertex};

/// Where sweeps are too few to count one, a visit to every site costs this many single searches.
const SWEEP_IN_SEARCHES: f64 = 20.0;

/// One sweep in this many is run for its price, up to a limit.
const SWEEPS_TO_A_COUNT: usize = 32;
const COUNTED_SWEEPS: usize = 8;

/// A connected set of points, to be searched without edges.
#[derive(Clone, Copy)]
pub(super) struct EdgeFree<'a> {
    pub index: &'a PointIndex<'a>,
    pub job: &'a Job<'a>,
}

impl Searchable<u32> for EdgeFree<'_> {
    fn size(&self) -> Size {
        Size { vertices: self.index.vertex_count(), arcs: 0, has_lengths: false }
    }

    fn is_directed(&self) -> bool {
        false
    }

    fn ball_search(&self, _: Way, limit: u32) -> Result<Box<dyn BallSearch<u32> + '_>, Stop> {
        let memory = self.job.control.reserve(FromPoint::memory(self.index, true))?;
        Ok(Box::new((FromPoint::new(self.index, limit, self.job.control), memory)))
    }

    /// The reference: one search from each start.
    fn search(&self, route: Route, query: Query) -> Outcome<Totals> {
        let Self { index, job } = *self;
        let ends = route.marked_ends(index.vertex_count(), None, job.control)?;
        let bytes = FromPoint::memory(index, ends.is_some() || !query.weights.is_empty());
        let batches =
            Batches { observer: route.observer, ..Batches::single(route.starts, ends.as_ref()) };
        by_searches(batches, query, job, bytes, || {
            FromPoint::new(index, query.limit(), job.control)
        })
    }

    fn some_batches(&self, starts: &[Vertex], batches: usize) -> Result<Vec<Vertex>, Stop> {
        let order = self.arranged(starts)?;
        let some = order.chunks(BATCH).step_by(starts.len().div_ceil(batches * BATCH));
        Ok(some.flatten().map(|&place| starts[place as usize]).collect())
    }

    fn sweep_price(&self, route: Route, query: &Query, visits: f64) -> u64 {
        let (index, n) = (self.index, self.index.vertex_count());
        let at_ends = Accumulator::memory(usize::from(query.sums_by_source()) * n, query);
        let is_by_site = route.is_symmetric(n, query);
        let rows =
            2 * Totals::memory(query.sources.len(), query) + usize::from(is_by_site) * at_ends;
        if BatchSearch::memory(index) + rows > self.job.control.available_memory() {
            return u64::MAX;
        }
        let starts_kept = if is_by_site { index.site_count() as f64 / n as f64 } else { 1.0 };
        let search = Size::of_points(index.site_count()).search() as f64;
        // A stop is met again by whatever runs next.
        let price = match self.counted_sweeps(route.starts, query.limit()) {
            Ok(Some(price)) if query.sums_by_source() || route.ends.is_some() => {
                price + visits * (cost::SWEEP_STEP * n as u64) as f64
            }
            Ok(Some(price)) => price,
            _ => visits * SWEEP_IN_SEARCHES * search,
        };
        (starts_kept * price) as u64
    }

    fn sweep(&self, route: Route, query: Query) -> Outcome<Totals> {
        let Self { index, job } = *self;
        if route.is_symmetric(index.vertex_count(), &query) && query.limit() > 0 {
            return self.sweep_sites(query);
        }
        let order = &self.arranged(route.starts)?[..];
        let _memory = job.control.reserve(2 * size_of_val(order))?;
        let starts = Vec::from_iter(order.iter().map(|&place| route.starts[place as usize]));
        let ends = route.marked_ends(index.vertex_count(), None, job.control)?;
        let (rows, observer) = (Some(order), route.observer);
        let batches = Batches { rows, observer, ..Batches::swept(&starts, ends.as_ref()) };
        let new = || FromPoints { index, search: BatchSearch::new(index) };
        let sets = size_of::<(Range<Site>, SourceSet)>() * index.site_count();
        by_searches(batches, query, job, BatchSearch::memory(index) + sets, new)
    }
}

impl EdgeFree<'_> {
    /// The places of `starts`, in compact batches. Each is in the order of its sites.
    pub fn arranged(&self, starts: &[Vertex]) -> Result<Vec<u32>, Stop> {
        let bytes = BatchSearch::ARRANGING_BYTES + size_of::<Site>();
        let _memory = self.job.control.reserve(bytes * starts.len())?;
        let sites = Vec::from_iter(starts.iter().map(|&v| self.index.site_of(v)));
        Ok(BatchSearch::arrange(self.index, &sites))
    }

    /// The price of sweeps from `starts`, by the steps of a few, if they are many. It follows the size
    /// of their bands, which no count of visits shows.
    fn counted_sweeps(&self, starts: &[Vertex], limit: u32) -> Result<Option<f64>, Stop> {
        let Self { index, job } = *self;
        let count = (starts.len() / (SWEEPS_TO_A_COUNT * BATCH)).min(COUNTED_SWEEPS);
        if count == 0 {
            return Ok(None);
        }
        let order = self.arranged(starts)?;
        let _memory = job.control.reserve(BatchSearch::memory(index))?;
        let (mut search, batches) = (BatchSearch::new(index), order.as_chunks::<BATCH>().0);
        search.set_cutoff(limit);
        for at in (0..count).map(|at| (2 * at + 1) * batches.len() / (2 * count)) {
            let mut sites = batches[at].map(|place| index.site_of(starts[place as usize])).to_vec();
            sites.dedup();
            search.run_in_ranges(&sites, job.control, |_, _| {})?;
        }
        let price = (cost::POINT_SWEEP_STEP * search.steps()) as f64;
        Ok(Some(price * starts.len() as f64 / (count * BATCH) as f64))
    }

    /// Sweeps from every site, once for all the points at it.
    fn sweep_sites(&self, query: Query) -> Outcome<Totals> {
        let Self { index, job } = *self;
        let arranging = job.control.reserve(BatchSearch::ARRANGING_BYTES * index.site_count())?;
        let sites = BatchSearch::arrange(index, &Vec::from_iter(0..index.site_count() as Site));
        drop(arranging);
        let _memory = job
            .control
            .reserve(Totals::memory(query.sources.len(), &query) + size_of_val(&sites[..]))?;
        let new = || FromSites { index, search: BatchSearch::new(index) };
        let batches =
            Batches { by_symmetry: true, rows: Some(&sites), ..Batches::swept(&sites, None) };
        let swept = by_searches(batches, query, job, BatchSearch::memory(index), new)?;
        let mut totals = Totals::new(query.sources.len(), &query);
        totals.add_histograms(&swept);
        for site in sites {
            let points = index.vertices_at(site).iter();
            points.for_each(|&v| totals.copy_row(v as usize, &swept, site as usize, &query));
        }
        Ok(totals)
    }
}

/// A search from one point at a time. It lists those that it reaches only if it must.
struct FromPoint<'i> {
    index: &'i PointIndex<'i>,
    search: PointSearch<'i>,
    limit: u32,
    control: &'i Control,
    reached: Vec<Vertex>,
    distances: Vec<u32>,
}

impl<'i> FromPoint<'i> {
    fn memory(index: &PointIndex, lists: bool) -> usize {
        PointSearch::memory(index)
            + usize::from(lists) * size_of::<[u32; 3]>() * index.vertex_count()
    }

    fn new(index: &'i PointIndex<'i>, limit: u32, control: &'i Control) -> Self {
        let (reached, distances) = Default::default();
        Self { index, search: PointSearch::new(index), limit, control, reached, distances }
    }

    /// Searches, and returns the number of other points at each number of hops.
    fn levels(&mut self, start: Vertex) -> Result<Vec<u64>, Stop> {
        self.search.start(&[self.index.site_of(start)]);
        while self.search.levels().depth() < self.limit && self.search.advance() {
            self.control.check()?;
        }
        let found = self.search.levels();
        let mut levels =
            Vec::from_iter((0..=found.depth().max(1)).map(|it| found.vertex_count(it) as u64));
        // The other points at the start's site are one hop from it.
        levels[1] += std::mem::take(&mut levels[0]) - 1;
        levels.truncate((self.limit as usize).saturating_add(1));
        Ok(levels)
    }

    /// Searches, lists what it reaches, and returns the largest distance.
    fn list(&mut self, start: Vertex) -> Result<u32, Stop> {
        let depth = self.levels(start)?.len() as u32 - 1;
        self.distances.resize(self.index.vertex_count(), 0);
        self.reached.splice(.., [start]);
        for hops in (0..=depth).filter(|_| depth > 0) {
            for sites in self.search.levels().runs(hops) {
                for &v in self.index.vertices_in(sites).iter().filter(|&&v| v != start) {
                    self.reached.push(v);
                    self.distances[v as usize] = hops.max(1);
                }
            }
        }
        self.distances[start as usize] = 0;
        Ok(depth)
    }
}

impl BallSearch<u32> for (FromPoint<'_>, Reservation) {
    fn ball(&mut self, center: Vertex) -> Result<(&[Vertex], &[u32]), Stop> {
        self.0.list(center)?;
        Ok((&self.0.reached, &self.0.distances))
    }
}

impl Searcher<u32> for FromPoint<'_> {
    fn search(&mut self, starts: &[Vertex], into: &mut Accumulator) -> Result<(), Stop> {
        for &start in starts {
            if into.needs_vertices() {
                into.add_search(self.list(start)?, &self.reached, &self.distances);
            } else {
                into.add_levels(start, self.levels(start)?, []);
            }
        }
        Ok(())
    }
}

/// A sweep whose starts are sites, which increase in each batch. It counts the points at them, and cannot tell
/// which those are.
struct FromSites<'i> {
    index: &'i PointIndex<'i>,
    search: BatchSearch<'i>,
}

impl Searcher<u32> for FromSites<'_> {
    fn search(&mut self, sources: &[Site], into: &mut Accumulator) -> Result<(), Stop> {
        let (index, control) = (self.index, into.control);
        let has_twins = index.site_count() < index.vertex_count();
        let points_in = |sites: Range<Site>| {
            if has_twins { index.vertices_in(sites).len() } else { sites.len() }
        };
        self.search.set_cutoff(into.query.limit());
        let sweep = |collector: &mut Collector| {
            let mut pairs = Vec::new();
            let mut eccentricities =
                self.search.run_in_ranges(sources, control, |distance, reached| {
                    // A point is no distance from itself, and one hop from the others at its site.
                    let (hops, itself) = (distance.max(1), u32::from(distance == 0));
                    let others =
                        reached.iter().map(|(sites, count)| (sites.clone(), count - itself));
                    if let Collector::Ends(sums) = collector {
                        sums.begin_level(hops);
                        for (sites, count) in others.filter(|&(_, count)| count > 0) {
                            for site in sites {
                                sums.add(site, points_in(site..site + 1), count);
                            }
                        }
                    } else {
                        let found =
                            others.map(|(sites, count)| u64::from(count) * points_in(sites) as u64);
                        pairs.resize(hops as usize + 1, 0);
                        pairs[hops as usize] += found.sum::<u64>();
                    }
                })?;
            eccentricities.iter_mut().for_each(|hops| *hops = 1.max(*hops));
            Ok(Sweep { eccentricities, pairs, work: 0 })
        };
        into.add_sweep(sources, sweep).map(drop)
    }
}

/// A sweep whose starts are points, with each batch in the order of its sites.
struct FromPoints<'i> {
    index: &'i PointIndex<'i>,
    search: BatchSearch<'i>,
}

impl Searcher<u32> for FromPoints<'_> {
    fn search(&mut self, starts: &[Vertex], into: &mut Accumulator) -> Result<(), Stop> {
        let (index, control, limit) = (self.index, into.control, into.query.limit());
        let sites = Vec::from_iter(starts.iter().map(|&v| index.site_of(v)));
        self.search.set_cutoff(limit);
        let sweep = |collector: &mut Collector| {
            let mut pairs = vec![0];
            let mut eccentricities =
                self.search.run_with_sets(&sites, control, |distance, reached| {
                    let hops = distance.max(1);
                    if hops <= limit {
                        if distance != 1 {
                            collector.begin_level(hops);
                        }
                        let found = match distance {
                            0 => reach_twins(index, starts, reached, collector),
                            _ => reach_sites(index, reached, collector),
                        };
                        pairs.resize(hops as usize + 1, 0);
                        pairs[hops as usize] += found;
                    }
                })?;
            eccentricities.iter_mut().for_each(|hops| *hops = limit.min(1).max(*hops));
            Ok(Sweep { eccentricities, pairs, work: 0 })
        };
        into.add_sweep(starts, sweep).map(drop)
    }
}

/// Each start reaches the other points at its own site. Returns the number of such pairs.
fn reach_twins(
    index: &PointIndex,
    starts: &[Vertex],
    reached: &[(Range<Site>, SourceSet)],
    collector: &mut Collector,
) -> u64 {
    let mut pairs = 0;
    for (sites, here) in reached {
        for &v in index.vertices_in(sites.clone()) {
            let mut others = SourceSet::default();
            here.for_each(|place| {
                if starts[place] != v {
                    others.insert(place)
                }
            });
            if !others.is_empty() {
                collector.reach(v, others);
                pairs += u64::from(others.len());
            }
        }
    }
    pairs
}

/// The same for other sites. Those that lie together are mostly reached by the same starts.
#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512vpopcntdq+popcnt+bmi1",
    "x86_64+avx2+popcnt+bmi1"
))]
fn reach_sites(
    index: &PointIndex<'_>,
    reached: &[(Range<Site>, SourceSet)],
    collector: &mut Collector<'_>,
) -> u64 {
    let mut pairs = 0;
    for run in reached.chunk_by(|a, b| a.0.end == b.0.start && a.1 == b.1) {
        let sources = run[0].1;
        let points = index.vertices_in(run[0].0.start..run[run.len() - 1].0.end);
        collector.reach_all(points, sources);
        pairs += u64::from(sources.len()) * points.len() as u64;
    }
    pairs
}
