//! From what searches find to what was asked: the only place that adds their distances up.

use super::batches::Batches;
use super::request::Request;
use super::route::Ends;
use super::running::{HopSums, RunningSums};
use super::totals::{Sums, Totals};
use super::visitor::{EndSums, StartSums, Sweep};
use crate::distance::total;
use crate::{Control, Distance, Stop, Vertex};

/// Sorting what a search reached beats a pass over all vertices while it is below this share.
const SORTED_SHARE: usize = 16;

/// One thread's running totals. Each `add_` method appends a row for each start, unless it is the
/// ends that have rows.
pub(crate) struct Accumulator<'a, D: Distance = u32> {
    pub request: Request<'a, D>,
    pub control: &'a Control,
    /// The visits to vertices that sweeps have saved over single searches, less what they cost
    /// beyond them. Only batches that must pay need to count it.
    pub saved: i64,
    pub ends: Option<&'a Ends>,
    /// The rows of the current batch, and the pairs of all so far.
    pub(super) found: Totals<D>,
    pub(super) longest: D,
    /// Empty unless sums are collected where a vertex is reached.
    pub(super) at_ends: RunningSums<D>,
    /// For the search at hand: its one row, its pairs, and its start with the ends that it reached.
    at_start: RunningSums<D>,
    counts: Vec<u64>,
    kept: Vec<Vertex>,
}

impl<'a, D: Distance> Accumulator<'a, D> {
    pub(super) fn new(batches: Batches<'a>, request: Request<'a, D>, control: &'a Control) -> Self {
        Self {
            request,
            control,
            saved: 0,
            ends: batches.ends,
            found: Totals::default(),
            longest: D::default(),
            at_ends: RunningSums::new(batches.rows_at_ends(request), request),
            at_start: RunningSums::new(1, request),
            counts: Vec::new(),
            kept: Vec::new(),
        }
    }

    /// With sums at this many ends.
    pub fn memory(rows: usize, request: Request<D>) -> usize {
        RunningSums::memory(rows, request)
    }

    /// One search, which `reached` these vertices, its start first. The others' `distances` are
    /// infinite.
    pub fn add_search(&mut self, eccentricity: D, reached: &[Vertex], distances: &[D]) {
        let Some(ends) = self.ends else { return self.add_row(eccentricity, reached, distances) };
        let mut kept = std::mem::take(&mut self.kept);
        kept.splice(.., [reached[0]]);
        let mut farthest = D::default();
        for &v in &reached[1..] {
            let Some(place) = ends.place_of(v) else { continue };
            kept.push(v);
            farthest = farthest.greater(distances[v as usize]);
            if ends.have_rows {
                self.at_ends.add(place, distances[v as usize]);
            }
        }
        if !ends.have_rows {
            self.add_row(farthest, &kept, distances);
        } else if self.request.pairs {
            self.count(farthest, &kept, distances);
            self.found.add_pairs(&self.counts);
        }
        (self.longest, self.kept) = (self.longest.greater(farthest), kept);
    }

    fn add_row(&mut self, eccentricity: D, reached: &[Vertex], distances: &[D]) {
        let request = self.request;
        if request.pairs || (D::IN_HOPS && request.has_sums()) {
            self.count(eccentricity, reached, distances);
            let counts = std::mem::take(&mut self.counts);
            if D::IN_HOPS {
                self.add_levels(&counts)
            } else {
                self.add_pairs(&counts)
            }
            self.counts = counts;
            if D::IN_HOPS {
                return;
            }
        }
        let sums = if !request.has_sums() {
            Sums::zero()
        } else if request.counts_all_reached() && (D::ROUNDS || request.has_reciprocals()) {
            sums_in_order(reached, distances, request.has_reciprocals())
        } else {
            reached[1..].iter().for_each(|&v| self.at_start.add(0, distances[v as usize]));
            self.at_start.take(0).1
        };
        self.push((eccentricity, sums));
    }

    /// Counts the others `reached` at each number of hops, or in each bin.
    fn count(&mut self, eccentricity: D, reached: &[Vertex], distances: &[D]) {
        let bins = self.request.bins.filter(|_| !D::IN_HOPS);
        let slot = |distance: D| bins.map_or(distance.code() as usize, |bins| distance.bin(bins));
        self.counts.clear();
        self.counts.resize(slot(eccentricity) + 1, 0);
        let count = |distance: D| self.counts[slot(distance)] += 1;
        if reached.len() == distances.len() {
            distances.iter().copied().for_each(count);
        } else {
            reached.iter().map(|&v| distances[v as usize]).for_each(count);
        }
        self.counts[0] -= 1;
    }

    /// One search, which found this many other ends at each number of hops.
    pub fn add_levels(&mut self, levels: &[u64]) {
        self.add_pairs(levels);
        let sums = &mut self.at_start.hops;
        if self.request.has_sums() {
            for (hops, &count) in (0..).zip(levels).filter(|&(_, &count)| count > 0) {
                sums.add(0, sums.unit(hops), count as u32);
            }
        }
        let row = (D::from_code(levels.len() as u128 - 1), sums.take(0).1);
        self.push(row);
    }

    /// Those of one start.
    fn add_pairs(&mut self, counts: &[u64]) {
        if self.request.pairs {
            self.found.add_pairs(counts);
            self.request.sample.inspect(|observe| observe(counts));
        }
    }

    fn push(&mut self, (eccentricity, sums): (D, Sums<D>)) {
        self.longest = self.longest.greater(eccentricity);
        self.found.eccentricities.push(eccentricity);
        self.found.sums.extend(self.request.has_sums().then_some(sums));
    }

    /// The visitor for a sweep, if sums are collected at its ends. Its sweep goes to
    /// [`Self::add_sweep`], after [`EndSums::narrow`].
    pub fn end_sums(&mut self) -> Option<EndSums<'_>> {
        (self.at_ends.len() > 0).then(|| EndSums::new(&mut self.at_ends.hops, self.ends))
    }

    /// The visitor for any other sweep, if the request takes more than the sweep itself finds. It
    /// goes to [`Self::add_visited`].
    pub fn start_sums(&self, starts: usize) -> Option<StartSums<'a>> {
        let (request, ends) = (self.request, self.ends);
        let keeps_levels = request.sample.map(|_| self.control);
        let takes_more = request.has_sums() || ends.is_some() || keeps_levels.is_some();
        (takes_more && self.at_ends.len() == 0)
            .then(|| StartSums::new(HopSums::new(starts, request), ends, keeps_levels))
    }

    pub fn add_sweep(&mut self, sweep: Sweep) {
        let eccentricities = sweep.eccentricities.iter().map(|&hops| D::from_code(hops.into()));
        self.longest = eccentricities.clone().fold(self.longest, D::greater);
        self.found.eccentricities.extend(eccentricities);
        if self.request.pairs {
            self.found.add_pairs(&sweep.pairs);
        }
    }

    pub fn add_visited(&mut self, visitor: StartSums) -> Result<(), Stop> {
        let (mut sums, pairs) = visitor.finish(self.request.sample)?;
        (0..sums.len()).for_each(|start| self.push(sums.take(start)));
        if self.request.pairs {
            self.found.add_pairs(&pairs);
        }
        Ok(())
    }
}

/// In the order of the vertices, so that no search rounds them differently.
fn sums_in_order<D: Distance>(reached: &[Vertex], distances: &[D], reciprocals: bool) -> Sums<D> {
    let in_order = reached_in_order(reached, distances);
    let all = in_order.iter().map(|&v| distances[v as usize]);
    let positive = all.filter(|&distance| distance > D::default());
    let inverted = positive.clone().take_while(|_| reciprocals).map(|it| 1.0 / it.approximate());
    Sums {
        reached: reached.len() as u32 - 1,
        distances: total::<D>(positive.map(From::from)),
        reciprocals: inverted.fold(0.0, |sum, it| sum + it),
    }
}

/// The vertices that a search `reached`, in increasing order.
pub(crate) fn reached_in_order<D: Distance>(reached: &[Vertex], distances: &[D]) -> Vec<Vertex> {
    if reached.len() < distances.len() / SORTED_SHARE {
        let mut in_order = reached.to_vec();
        in_order.sort_unstable();
        return in_order;
    }
    let (mut in_order, mut count) = (vec![0; reached.len() + 1], 0);
    for (v, &distance) in (0..).zip(distances) {
        in_order[count] = v;
        count += usize::from(distance < D::INFINITE);
    }
    in_order.truncate(count);
    in_order
}
