//! The part that a network of arcs takes in the search for a center.

use super::rivals::{budget_for_separators, lower_bounds_by_separators, price_of_a_sweep};
use crate::arcs::metric::Metric;
use crate::arcs::prober::ArcProber;
use crate::arcs::search::ArcSearch;
use crate::center::{LowerBounds, RoundOutcome, RoundSize, Searched, find_center, least};
use crate::query::Way;
use crate::rounds::round_size;
use crate::stall::{Stall, USUAL_SEARCHES};
use crate::{Algorithm, Outcome, Stop, Vertex};

/// A central vertex of the largest component, and the radius.
pub(in crate::arcs) fn radius<D: Metric>(prober: &mut ArcProber<D>) -> Outcome<(Vertex, D), D> {
    let (scope, n) = (prober.scope, prober.scope.vertex_count());
    scope.job.record(Algorithm::Bounds, 0);
    let bytes = size_of_val(scope.largest()) + size_of::<D>() * n;
    let _memory = scope.job.control.reserve(bytes)?;
    let lower = vec![D::default(); n];
    let mut bounds = ArcBounds { prober, lower, searches: 0, stall: None, has_dissected: false };
    find_center(&mut bounds, scope.largest().to_vec(), None, scope.job.control)
}

struct ArcBounds<'p, 'a, D: Metric> {
    prober: &'p mut ArcProber<'a, D>,
    lower: Vec<D>,
    searches: usize,
    /// It needs the price of a sweep, so it waits for the first round.
    stall: Option<Stall>,
    has_dissected: bool,
}

impl<D: Metric> LowerBounds<D> for ArcBounds<'_, '_, D> {
    fn lower(&self) -> &[D] {
        &self.lower
    }

    fn round(&self, _: usize) -> RoundSize {
        let half = round_size(self.searches) / 2;
        RoundSize { antipodes: half, candidates: half }
    }

    /// Of equal bounds, the highest degree goes first.
    fn candidates(&self, open: &[Vertex], count: usize) -> Vec<Vertex> {
        let arcs = self.prober.scope.arcs(Way::Forward);
        least(open, count, |v| (self.lower[v as usize].code() as u64, !arcs.heads(v).len()))
    }

    fn search(&mut self, sources: &[Vertex], antipodes: usize, open: &[Vertex]) -> RoundOutcome<D> {
        let (directed, rounding) = (self.prober.scope.is_directed(), self.prober.scope.rounding);
        let way = |at| if at < antipodes { Way::Backward } else { Way::Forward };
        let starts: Vec<_> = sources.iter().enumerate().map(|(at, &v)| (v, way(at))).collect();
        let (size, control) = (self.prober.scope.size(), self.prober.scope.job.control);
        let _memory = control.reserve(sources.len() * open.len() * size_of::<D>())?;
        let prices_sweeps = self.stall.is_none() && self.prober.may_sweep;
        let probes = self.prober.probe(&starts, |at, eccentricity, search| {
            let bound = |&v: &Vertex| {
                let distance = search.distances()[v as usize];
                let around = rounding.below(eccentricity).minus(rounding.above(distance));
                match way(at) {
                    _ if !directed => around.greater(rounding.below(distance)),
                    Way::Forward => around,
                    Way::Backward => rounding.below(distance),
                }
            };
            let sweep = prices_sweeps.then(|| price_of_a_sweep::<D>(size, search));
            Ok((Vec::from_iter(open.iter().map(bound)), search.lowest_at(eccentricity), sweep))
        })?;
        self.searches += probes.len();
        let new_stall = || Stall::new(open.len(), size.search(), probes[0].found.2);
        self.stall.get_or_insert_with(new_stall).spend(probes.len() as u64 * size.landmark());
        let searched = probes.into_iter().map(|probe| {
            let ((bounds, farthest, _), source) = (probe.found, probe.start);
            for (&v, bound) in open.iter().zip(bounds) {
                self.lower[v as usize] = self.lower[v as usize].greater(bound);
            }
            if probe.way == Way::Backward {
                return Searched { source, eccentricity: D::INFINITE, farthest };
            }
            self.lower[source as usize] = probe.eccentricity;
            Searched { source, eccentricity: probe.eccentricity, farthest }
        });
        Ok(searched.collect())
    }

    fn sweep(&mut self, open: &[Vertex]) -> Result<Vec<(Vertex, D)>, Stop> {
        let Some(stall) = &mut self.stall else { return Ok(Vec::new()) };
        stall.note_open(open.len());
        // A candidate that is searched from is measured too, so only sweeps can do better.
        let gives_up = stall.justifies_measuring(open.len()) && self.prober.may_sweep;
        let next_rival = gives_up.then(|| stall.price_of_measuring(open.len()));
        // Many vertices stay open until the last search, even where bounds do well.
        let is_slow = gives_up || stall.stalled_searches() >= USUAL_SEARCHES;
        if is_slow
            && !self.has_dissected
            && let Some(budget) = budget_for_separators(self.prober, stall, open.len(), next_rival)
            && let Some(lower) = lower_bounds_by_separators(self.prober, budget)?
        {
            // The next round of searches finds a center that meets its bound.
            self.lower.iter_mut().zip(lower).for_each(|(known, new)| *known = known.greater(new));
            self.has_dissected = true;
            return Ok(Vec::new());
        } else if !gives_up {
            return Ok(Vec::new());
        }
        self.prober.measure_unknown(open.to_vec())?;
        open.iter().for_each(|&v| self.lower[v as usize] = self.prober.known[v as usize]);
        Ok(open.iter().map(|&v| (v, self.lower[v as usize])).collect())
    }
}
