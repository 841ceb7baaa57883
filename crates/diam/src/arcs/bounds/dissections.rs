//! When to give up on bounds, and find all eccentricities by separators.

use super::patience::Patience;
use crate::arcs::metric::Metric;
use crate::arcs::prober::Prober;
use crate::arcs::{cost, separators};
use crate::planner::SeparatorEngine;
use crate::query::Way;
use crate::unfinished::unless_out_of_memory;
use crate::{Algorithm, Stop};

/// `auto` looks for separators after this many searches, and again at each
/// multiple. They may cost [`SEPARATORS_WORTH`] times the searches so far.
const SEARCHES_BEFORE_SEPARATORS: usize = 16;
const RETRY_MULTIPLE: usize = 4;
const SEPARATORS_WORTH: f64 = 48.0;

/// Bounds are far from done while this many vertices are open for each search so far.
const FAR_FROM_DONE: usize = 64;

/// How far the bounds have come.
pub(super) struct Progress<'p> {
    pub searches: usize,
    pub open: usize,
    pub patience: &'p Patience,
    /// All that is open will be measured otherwise.
    pub is_lost: bool,
}

/// The number of searches at which separators are sought next.
pub(super) struct Dissections(usize);

impl Dissections {
    pub fn new() -> Self {
        Self(SEARCHES_BEFORE_SEPARATORS)
    }

    /// Makes every eccentricity known, if it is time to seek separators and they cost little enough.
    pub fn settle_all<D: Metric>(
        &mut self,
        prober: &mut Prober<D>,
        Progress { searches, open, patience, is_lost }: Progress,
    ) -> Result<bool, Stop> {
        let is_due = is_lost || (searches >= self.0 && open > FAR_FROM_DONE * searches);
        if !is_due || prober.scope.job.algorithm != Algorithm::Auto {
            return Ok(false);
        }
        self.0 *= RETRY_MULTIPLE;
        let worth = if is_lost { f64::INFINITY } else { SEPARATORS_WORTH * searches as f64 };
        all_by_separators(prober, patience.alternative(open).min(worth))
    }
}

/// Makes every eccentricity known, if separators can for the cost of this many searches.
fn all_by_separators<D: Metric>(prober: &mut Prober<D>, searches: f64) -> Result<bool, Stop> {
    let scope = prober.scope;
    let (all, budget) =
        (Vec::from_iter(scope.arcs(Way::Forward).vertices()), searches * cost::search(scope));
    let mut engine = SeparatorEngine::for_eccentricities(scope.network(), &all, scope.job);
    let found = (engine.dissect_within(budget as u64))
        .and_then(|price| price.map(|_| separators::measure(prober, &mut engine)).transpose());
    let Some(totals) = unless_out_of_memory(found)? else { return Ok(false) };
    prober.known = totals.eccentricities;
    Ok(true)
}
