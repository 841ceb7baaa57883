//! The part that a network of arcs takes in the search for a center.

use super::dissections::{Dissections, Progress};
use super::patience::Patience;
use crate::arcs::metric::Metric;
use crate::arcs::prober::Prober;
use crate::arcs::search::ArcSearch;
use crate::center::{LowerBounds, Round, Searched, Searches, find_center, least};
use crate::query::Way;
use crate::{Algorithm, Outcome, Stop, Vertex};

/// A round grows by two searches for each this many made, up to [`LARGEST_ROUND`].
const SEARCHES_TO_GROW: usize = 32;
const LARGEST_ROUND: usize = 8;

/// Towards seeking separators, only this share of the searches that have stalled counts.
const STALLED_FOR_A_SEARCH: usize = 4;

/// A central vertex of the largest component, and the radius.
pub(in crate::arcs) fn radius<D: Metric>(prober: &mut Prober<D>) -> Outcome<(Vertex, D), D> {
    let (scope, n) = (prober.scope, prober.scope.vertex_count());
    scope.job.record(Algorithm::Bounds, 0);
    // A member has a place among the open ones, and a bound from each search of a round.
    let member = size_of::<Vertex>() + LARGEST_ROUND * size_of::<D>();
    let bytes = member * scope.largest().len() + size_of::<D>() * n;
    let _memory = scope.job.control.reserve(bytes)?;
    let lower = vec![D::default(); n];
    let mut bounds =
        ArcBounds { prober, lower, searches: 0, patience: None, dissections: Dissections::new() };
    find_center(&mut bounds, scope.largest().to_vec(), None, scope.job.control)
}

struct ArcBounds<'p, 'a, D: Metric> {
    prober: &'p mut Prober<'a, D>,
    lower: Vec<D>,
    searches: usize,
    /// It needs an eccentricity, so it waits for the first round.
    patience: Option<Patience>,
    dissections: Dissections,
}

impl<D: Metric> LowerBounds<D> for ArcBounds<'_, '_, D> {
    fn lower(&self) -> &[D] {
        &self.lower
    }

    fn round(&self, _: usize) -> Round {
        let half = (self.searches / SEARCHES_TO_GROW).clamp(1, LARGEST_ROUND / 2);
        Round { antipodes: half, candidates: half }
    }

    /// Of equal bounds, the highest degree goes first.
    fn candidates(&self, open: &[Vertex], count: usize) -> Vec<Vertex> {
        let arcs = self.prober.scope.arcs(Way::Forward);
        least(open, count, |v| (self.lower[v as usize].code() as u64, !arcs.heads(v).len()))
    }

    fn search(&mut self, sources: &[Vertex], antipodes: usize, open: &[Vertex]) -> Searches<D> {
        let (directed, rounding) = (self.prober.scope.is_directed(), self.prober.scope.rounding);
        let way = |at| if at < antipodes { Way::Backward } else { Way::Forward };
        let starts: Vec<_> = sources.iter().enumerate().map(|(at, &v)| (v, way(at))).collect();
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
            Ok((open.iter().map(bound).collect::<Vec<_>>(), search.lowest_at(eccentricity)))
        })?;
        self.searches += probes.len();
        self.patience
            .get_or_insert_with(|| Patience::new(self.prober, open.len(), probes[0].eccentricity));
        let searched = probes.into_iter().map(|probe| {
            let ((bounds, farthest), source) = (probe.found, probe.start);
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
        let Some(patience) = &mut self.patience else { return Ok(Vec::new()) };
        let is_lost = patience.is_lost(self.searches, open.len()) && self.prober.may_sweep;
        // Most radii take a few dozen searches, though many vertices stay open until the last.
        let searches = patience.stalled(self.searches) / STALLED_FOR_A_SEARCH;
        let progress = Progress { searches, open: open.len(), patience, is_lost };
        match self.dissections.settle_all(self.prober, progress)? {
            true => {}
            false if is_lost => self.prober.measure_unknown(open.to_vec())?,
            false => return Ok(Vec::new()),
        }
        open.iter().for_each(|&v| self.lower[v as usize] = self.prober.known[v as usize]);
        Ok(open.iter().map(|&v| (v, self.lower[v as usize])).collect())
    }
}
