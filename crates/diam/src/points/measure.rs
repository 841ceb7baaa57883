//! Measuring points, with no list of edges.

use diam_geo::{BatchSearch, PointIndex, PointSearch, Site};

use crate::measure::{
    Accumulator, Batches, Request, Searcher, SourceSums, Sweep, Totals, Visitor, by_searches,
};
use crate::{Job, Outcome, Stop, Vertex};

/// A search of `index`, which knows only sites, with the means to count the points at them.
struct OnSites<'i, S> {
    index: &'i PointIndex<'i>,
    search: S,
}

/// The reference: one search from each source.
pub(super) fn by_single_searches(
    index: &PointIndex,
    sources: &[Vertex],
    request: Request,
    job: &Job,
) -> Outcome<Totals> {
    let new = || OnSites { index, search: PointSearch::new(index) };
    by_searches(Batches::single(sources), request, job, PointSearch::memory(index), new)
}

/// The least memory in which [`by_sweeps`] runs.
pub(super) fn sweep_memory(index: &PointIndex, request: Request) -> usize {
    let sites = index.site_count();
    let sweeping = BatchSearch::memory(index) + Accumulator::memory(request, sites);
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
pub(super) fn by_sweeps(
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
        let searched = by_single_searches(index, &twins, request, job)?;
        totals.add_pairs(&searched.pairs);
        for (from, to) in twins.iter().filter_map(row).enumerate() {
            totals.copy_row(to, &searched, from);
        }
    }
    let new = || OnSites { index, search: BatchSearch::new(index) };
    let batches = Batches { by_symmetry, ..Batches::swept(&sites) };
    let swept = by_searches(batches, request, job, BatchSearch::memory(index), new)?;
    totals.add_pairs(&swept.pairs);
    for (from, &site) in sites.iter().enumerate() {
        let rows = index.vertices_at(site).iter().filter_map(row);
        rows.for_each(|to| totals.copy_row(to, &swept, from));
    }
    Ok(totals)
}

/// Its sources are points.
impl Searcher<u32> for OnSites<'_, PointSearch<'_>> {
    fn search(&mut self, sources: &[Vertex], into: &mut Accumulator) -> Result<(), Stop> {
        for &source in sources {
            self.search.start(&[self.index.site_of(source)]);
            let depth = self.search.finish(into.control)?.max(1);
            let count = |hops| self.search.levels().vertex_count(hops) as u64;
            let mut levels: Vec<u64> = (0..=depth).map(count).collect();
            // The other points at the source's site are one hop from it.
            levels[1] += std::mem::take(&mut levels[0]) - 1;
            into.add_levels(&levels);
        }
        Ok(())
    }
}

/// Its sources are sites, which increase.
impl Searcher<u32> for OnSites<'_, BatchSearch<'_>> {
    fn search(&mut self, sources: &[Site], into: &mut Accumulator) -> Result<(), Stop> {
        let (index, control) = (self.index, into.control);
        let (mut pairs, mut sums) = (Vec::new(), into.target_sums());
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
                reached.iter().for_each(|&(site, count)| sums.add(site, count - itself));
            }
        })?;
        eccentricities.iter_mut().for_each(|hops| *hops = 1.max(*hops));
        into.add_sweep(Sweep { eccentricities, pairs, work: 0 }, SourceSums::default());
        Ok(())
    }
}
