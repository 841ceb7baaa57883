//! Measuring points, with no list of edges.

use diam_geo::{BatchSearch, PointIndex, PointSearch, Site};

use crate::measure::{
    Accumulator, Batches, Request, Route, Searcher, Sweep, Totals, Visitor, by_searches,
};
use crate::{Control, Job, Outcome, Stop, Vertex};

/// What a search costs for each point that it reaches, in about a nanosecond, and how many starts
/// of a sweep cost as much.
const SEARCH_POINT: f64 = 8.0;
const SWEPT_STARTS: f64 = 8.0;

/// A sweep of `index`, which knows only sites, with the means to count the points at them.
struct OnSites<'i> {
    index: &'i PointIndex<'i>,
    search: BatchSearch<'i>,
}

/// The same from one point at a time. Where only some points count, it lists those that it reaches.
struct FromPoints<'i> {
    index: &'i PointIndex<'i>,
    search: PointSearch<'i>,
    reached: Vec<Vertex>,
    distances: Vec<u32>,
}

/// An edge-free sweep counts the starts that reach a site, and cannot tell which they are.
pub(super) fn can_sweep(index: &PointIndex, sources: &[Vertex], request: Request) -> bool {
    let is_symmetric = sources.len() == index.vertex_count();
    request.targets.is_none() && request.sample.is_none() && (is_symmetric || !request.has_sums())
}

/// Measures `sources`, which increase, by sweeps or by single searches.
pub(super) fn edge_free(
    index: &PointIndex,
    sources: &[Vertex],
    request: Request,
    sweeps: bool,
    job: &Job,
) -> Outcome<Totals> {
    let (route, n) = (Route::new(sources, request), index.vertex_count());
    let mut share = 1.0;
    if request.has_cutoff() && request.budget.searches < u64::MAX {
        let _memory = job.control.reserve(PointSearch::memory(index))?;
        let mut searcher = FromPoints::new(index, false);
        let mut reach = |start| searcher.levels(start, request.cutoff, job.control);
        share = route.share_reached(n, |start| {
            reach(start).map_or(n, |it| 1 + it.iter().sum::<u64>() as usize)
        });
    }
    let searches = route.starts.len() as f64 / if sweeps { SWEPT_STARTS } else { 1.0 };
    match Totals::declined(request, (searches * share * SEARCH_POINT * n as f64) as u64) {
        Some(declined) => Ok(declined),
        None if sweeps && request.cutoff > 0 => by_sweeps(index, sources, request, job),
        None => by_single_searches(index, route, request, job),
    }
}

/// The reference: one search from each start.
fn by_single_searches(
    index: &PointIndex,
    route: Route,
    request: Request,
    job: &Job,
) -> Outcome<Totals> {
    let ends = route.marked_ends(index.vertex_count(), None, job.control)?;
    let lists = usize::from(ends.is_some()) * size_of::<[u32; 3]>() * index.vertex_count();
    let (batches, bytes) =
        (Batches::single(route.starts, ends.as_ref()), PointSearch::memory(index) + lists);
    by_searches(batches, request, job, bytes, || FromPoints::new(index, ends.is_some()))
}

/// The least memory in which [`by_sweeps`] runs.
pub(super) fn sweep_memory(index: &PointIndex, request: Request) -> usize {
    let sites = index.site_count();
    let sweeping = BatchSearch::memory(index)
        + Accumulator::memory(usize::from(request.has_sums()) * sites, request);
    own_memory(index.vertex_count(), request) + Totals::memory(sites, request) + sweeping
}

/// The sources' rows, and their sites.
fn own_memory(sources: usize, request: Request) -> usize {
    Totals::memory(sources, request) + size_of::<Site>() * sources
}

/// Sweeps from the sites of `sources`, which increase. Sums need every point to be a source.
///
/// A sweep counts the pairs of every point at its sites, so a source with a twin that is not one
/// gets a search of its own.
fn by_sweeps(
    index: &PointIndex,
    sources: &[Vertex],
    request: Request,
    job: &Job,
) -> Outcome<Totals> {
    let _memory = job.control.reserve(own_memory(sources.len(), request))?;
    let by_symmetry = sources.len() == index.vertex_count();
    let row =
        |v: &Vertex| if by_symmetry { Some(*v as usize) } else { sources.binary_search(v).ok() };
    let (mut sites, mut twins) = (Vec::new(), Vec::new());
    for site in 0..index.site_count() as Site {
        let wanted = index.vertices_at(site).iter().filter(|v| row(v).is_some());
        if wanted.clone().count() == index.vertices_at(site).len() {
            sites.push(site);
        } else {
            twins.extend(wanted);
        }
    }
    let mut totals = Totals::new(sources.len(), request);
    if !twins.is_empty() {
        let searched = by_single_searches(index, Route::new(&twins, request), request, job)?;
        totals.add_pairs(&searched.pairs);
        for (from, to) in twins.iter().filter_map(row).enumerate() {
            totals.copy_row(to, &searched, from);
        }
    }
    let new = || OnSites { index, search: BatchSearch::new(index) };
    let batches = Batches { by_symmetry, ..Batches::swept(&sites, None) };
    let swept = by_searches(batches, request, job, BatchSearch::memory(index), new)?;
    totals.add_pairs(&swept.pairs);
    for (from, &site) in sites.iter().enumerate() {
        let rows = index.vertices_at(site).iter().filter_map(row);
        rows.for_each(|to| totals.copy_row(to, &swept, from));
    }
    Ok(totals)
}

impl<'i> FromPoints<'i> {
    fn new(index: &'i PointIndex<'i>, lists: bool) -> Self {
        let distances = vec![0; usize::from(lists) * index.vertex_count()];
        Self { index, search: PointSearch::new(index), reached: Vec::new(), distances }
    }

    /// Searches, and returns the number of other points at each number of hops.
    fn levels(&mut self, start: Vertex, cutoff: u32, control: &Control) -> Result<Vec<u64>, Stop> {
        self.search.start(&[self.index.site_of(start)]);
        while self.search.levels().depth() < cutoff && self.search.advance() {
            control.check()?;
        }
        let found = self.search.levels();
        let mut levels =
            Vec::from_iter((0..=found.depth().max(1)).map(|it| found.vertex_count(it) as u64));
        // The other points at the start's site are one hop from it.
        levels[1] += std::mem::take(&mut levels[0]) - 1;
        levels.truncate((cutoff as usize).saturating_add(1));
        Ok(levels)
    }
}

impl Searcher<u32> for FromPoints<'_> {
    fn search(&mut self, starts: &[Vertex], into: &mut Accumulator) -> Result<(), Stop> {
        for &start in starts {
            let levels = self.levels(start, into.request.cutoff, into.control)?;
            if into.ends.is_none() {
                into.add_levels(&levels);
                continue;
            }
            let depth = levels.len() as u32 - 1;
            self.reached.splice(.., [start]);
            for hops in (0..=depth).filter(|_| depth > 0) {
                for site in self.search.levels().runs(hops).flatten() {
                    for &v in self.index.vertices_at(site).iter().filter(|&&v| v != start) {
                        self.reached.push(v);
                        self.distances[v as usize] = hops.max(1);
                    }
                }
            }
            self.distances[start as usize] = 0;
            into.add_search(depth, &self.reached, &self.distances);
        }
        Ok(())
    }
}

/// Its sources are sites, which increase.
impl Searcher<u32> for OnSites<'_> {
    fn search(&mut self, sources: &[Site], into: &mut Accumulator) -> Result<(), Stop> {
        let (index, control) = (self.index, into.control);
        self.search.set_cutoff(into.request.cutoff);
        let (mut pairs, mut sums) = (Vec::new(), into.end_sums());
        let has_twins = index.site_count() < index.vertex_count();
        let mut eccentricities = self.search.run(sources, control, |distance, reached| {
            // A point is no distance from itself, and one hop from the others at its site.
            let (hops, itself) = (distance.max(1), u32::from(distance == 0));
            let new_pairs = reached.iter().map(|&(site, count)| {
                let here = if has_twins { index.vertices_at(site).len() } else { 1 };
                u64::from(count - itself) * here as u64
            });
            pairs.resize(hops as usize + 1, 0);
            pairs[hops as usize] += new_pairs.sum::<u64>();
            if let Some(sums) = &mut sums {
                sums.begin_level(hops);
                let others = reached.iter().filter(|&&(_, count)| count > itself);
                others.for_each(|&(site, count)| sums.add(site, count - itself));
            }
        })?;
        eccentricities.iter_mut().for_each(|hops| *hops = 1.max(*hops));
        into.add_sweep(Sweep { eccentricities, pairs, work: 0 });
        Ok(())
    }
}
