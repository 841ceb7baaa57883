//! The `separators` engine on arcs, with the last digits of its eccentricities.

use super::metric::Metric;
use super::prober::ArcProber;
use super::rounded::rounded_eccentricities;
use crate::Stop;
use crate::planner::SeparatorEngine;
use crate::query::{Side, Totals};

pub(super) fn measure<D: Metric>(
    prober: &mut ArcProber<D>,
    engine: &mut SeparatorEngine<D>,
) -> Result<Totals<D>, Stop> {
    let query = engine.query;
    if prober.scope.rounding.is_exact() || query.needs_every_pair() {
        return engine.measure();
    }
    let from_targets = query.added_from == Some(Side::Targets);
    rounded_eccentricities(prober, engine.dissection()?, query.sources, query.targets, from_targets)
        .map(Totals::of_eccentricities)
}
