//! The prices of the rivals to bounds on arcs, and the way to the separators.

use diam_separators::Dissection;

use crate::aim::Aim;
use crate::arcs::metric::{Metric, Rounding};
use crate::arcs::prober::ArcProber;
use crate::arcs::rounded::rounded_eccentricities;
use crate::arcs::search::ArcSearch;
use crate::cost::Size;
use crate::measure::BATCH;
use crate::planner::SeparatorEngine;
use crate::query::Way;
use crate::stall::Stall;
use crate::unfinished::unless_out_of_memory;
use crate::{Algorithm, Stop, Vertex};

/// A guess at one sweep over a part of this `size`, which a search in hops has covered.
///
/// A sweep visits a vertex once for each distinct distance to its sources. Those are about twice the
/// levels that the vertices would fill if all were as full as the widest, so that a few long tails do
/// not count. In a mesh they are no more than a batch is across.
pub(super) fn price_of_a_sweep<D: Metric>(size: Size, search: &D::Search<'_>) -> u64 {
    let (reached, distance) = (search.reached(), |v: &Vertex| search.distances()[*v as usize]);
    let levels = reached.chunk_by(|u, v| distance(u) == distance(v));
    let full_levels = reached.len().div_ceil(levels.map(<[_]>::len).max().unwrap_or(1));
    2 * full_levels.min(BATCH.isqrt()) as u64 * size.sweep_pass()
}

/// What all eccentricities by separators may cost, if it is time to seek them.
pub(super) fn budget_for_separators<D: Metric>(
    prober: &ArcProber<D>,
    stall: &mut Stall,
    open: usize,
    next_rival: Option<u64>,
) -> Option<u64> {
    let least_price = Dissection::least_price(prober.scope.network());
    let is_auto = prober.scope.job.algorithm == Algorithm::Auto;
    stall.budget_for_separators(open, least_price, next_rival).filter(|_| is_auto)
}

/// Reaches the `aim` in the whole network, if separators can within the `budget` and the memory.
pub(super) fn settle_by_separators<D: Metric>(
    prober: &mut ArcProber<D>,
    aim: Aim<D>,
    budget: u64,
) -> Result<bool, Stop> {
    let settle = |prober: &mut ArcProber<D>, dissection: &Dissection<D>, all: &[Vertex]| {
        if aim == Aim::Eccentricities {
            prober.known = rounded_eccentricities(prober, dissection, all, None, false)?;
            return Ok(());
        }
        let (rough, doubt) = rough_eccentricities(prober, dissection)?;
        let longest = doubt.below(rough.iter().copied().fold(D::default(), D::greater));
        let tied = all.iter().copied().filter(|&v| doubt.above(rough[v as usize]) >= longest);
        prober.measure_unknown(tied.take(if doubt.is_exact() { 1 } else { all.len() }).collect())
    };
    Ok(with_separators(prober, budget, settle)?.is_some())
}

/// A lower bound on every eccentricity that is off by rounding alone, if separators can give those
/// within the `budget` and the memory.
pub(super) fn lower_bounds_by_separators<D: Metric>(
    prober: &mut ArcProber<D>,
    budget: u64,
) -> Result<Option<Vec<D>>, Stop> {
    with_separators(prober, budget, |prober, dissection, _| {
        let (rough, doubt) = rough_eccentricities(prober, dissection)?;
        Ok(rough.into_iter().map(|eccentricity| doubt.below(eccentricity)).collect())
    })
}

/// Hands `work` a dissection, and a list of all vertices.
fn with_separators<D: Metric, R>(
    prober: &mut ArcProber<D>,
    budget: u64,
    work: impl FnOnce(&mut ArcProber<D>, &Dissection<D>, &[Vertex]) -> Result<R, Stop>,
) -> Result<Option<R>, Stop> {
    let scope = prober.scope;
    let all = Vec::from_iter(scope.arcs(Way::Forward).vertices());
    let mut engine = SeparatorEngine::for_eccentricities(scope.network(), &all, scope.job);
    let price = engine.dissect_within(budget);
    let work = |_| work(prober, engine.dissection()?, &all);
    unless_out_of_memory(price.and_then(|price| price.map(work).transpose()))
}

/// Every eccentricity, and how far it may be from that of a search.
fn rough_eccentricities<D: Metric>(
    prober: &ArcProber<D>,
    dissection: &Dissection<D>,
) -> Result<(Vec<D>, Rounding), Stop> {
    let found = dissection.eccentricities(None, prober.scope.job.control)?;
    let doubt = Rounding::of_tolerance(found.tolerance());
    Ok((found.into_values(), doubt))
}
