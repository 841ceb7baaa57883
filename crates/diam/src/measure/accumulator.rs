//! From what searches find to what was asked: the only place that adds their distances up.

use super::request::Request;
use super::totals::{HopSums, Sums, Totals};
use super::visitor::{SourceSums, Sweep, TargetSums};
use crate::distance::total;
use crate::{Control, Distance, Vertex};

/// Sorting what a search reached beats a pass over all vertices while it is below this share.
const SORTED_SHARE: usize = 16;

/// One thread's running totals. Each `add_` method appends a row for each source.
pub(crate) struct Accumulator<'a, D: Distance = u32> {
    pub request: Request<D>,
    pub control: &'a Control,
    /// The visits to vertices that sweeps have saved over single searches, less what they cost
    /// beyond them. Only batches that must pay need to count it.
    pub saved: i64,
    /// The rows of the current batch, and the pairs of all so far.
    pub(super) found: Totals<D>,
    /// By vertex, if sums are collected where a vertex is reached.
    pub(super) at_targets: Vec<HopSums>,
    levels: Vec<u64>,
}

impl<'a, D: Distance> Accumulator<'a, D> {
    /// It collects sums at `targets` vertices, or else at the sources.
    pub(super) fn new(request: Request<D>, targets: usize, control: &'a Control) -> Self {
        let at_targets = vec![HopSums::default(); if request.sums { targets } else { 0 }];
        Self {
            request,
            control,
            saved: 0,
            found: Totals::default(),
            at_targets,
            levels: Vec::new(),
        }
    }

    pub fn memory(request: Request<D>, targets: usize) -> usize {
        usize::from(request.sums) * targets * size_of::<HopSums>()
    }

    /// One search, which `reached` these vertices, its source too. The others' `distances` are
    /// infinite.
    pub fn add_search(&mut self, eccentricity: D, reached: &[Vertex], distances: &[D]) {
        if D::IN_HOPS && self.request.needs_every_pair() {
            let mut levels = std::mem::take(&mut self.levels);
            levels.clear();
            levels.resize(eccentricity.code() as usize + 1, 0);
            let count = |distance: D| levels[distance.code() as usize] += 1;
            if reached.len() == distances.len() {
                distances.iter().copied().for_each(count);
            } else {
                reached.iter().map(|&v| distances[v as usize]).for_each(count);
            }
            levels[0] = 0;
            self.add_levels(&levels);
            self.levels = levels;
            return;
        }
        self.found.eccentricities.push(eccentricity);
        if self.request.sums {
            // In the order of the vertices, so that no engine rounds them differently.
            let in_order = reached_in_order(reached, distances);
            let all = in_order.iter().map(|&v| distances[v as usize]);
            let positive = all.filter(|&distance| distance > D::default());
            self.found.sums.push(Sums {
                reached: reached.len() as u32 - 1,
                distances: total::<D>(positive.clone().map(From::from)),
                reciprocals: positive.fold(0.0, |sum, it| sum + 1.0 / it.approximate()),
            });
        }
    }

    /// One search, which found this many other vertices at each number of hops.
    pub fn add_levels(&mut self, levels: &[u64]) {
        self.found.eccentricities.push(D::from_code(levels.len() as u128 - 1));
        if self.request.pairs {
            self.found.add_pairs(levels);
        }
        if self.request.sums {
            let mut sums = HopSums::default();
            for (hops, &count) in (0..).zip(levels).skip(1) {
                sums.add(HopSums::unit(hops), count as u32);
            }
            self.found.sums.push(sums.finish());
        }
    }

    /// The visitor for a sweep whose sums are collected at the targets, if they are.
    pub fn target_sums(&mut self) -> Option<TargetSums<'_>> {
        let sums = &mut self.at_targets[..];
        (!sums.is_empty()).then(|| TargetSums { sums, unit: HopSums::default() })
    }

    /// The visitor for any other sweep, from this many sources.
    pub fn source_sums(&self, sources: usize) -> SourceSums {
        SourceSums::new(if self.request.sums && self.at_targets.is_empty() { sources } else { 0 })
    }

    /// One sweep, and what [`Self::source_sums`] gave for it.
    pub fn add_sweep(&mut self, sweep: Sweep, sums: SourceSums) {
        let eccentricities = sweep.eccentricities.iter().map(|&hops| D::from_code(hops.into()));
        self.found.eccentricities.extend(eccentricities);
        self.found.sums.extend(sums.finish().into_iter().map(HopSums::finish));
        if self.request.pairs {
            self.found.add_pairs(&sweep.pairs);
        }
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
