//! The `separators` engine, which [`diam_separators`] has, as a way to [`Totals`].

use diam_separators::{Dissection, Network};

use super::request::{Request, Summing};
use super::totals::{Sums, Totals};
use crate::{Algorithm, Distance, Job, Stop, Vertex};

/// What one pair costs where patterns cannot be merged: whole lengths, others, and a bin.
const UNMERGED_WHOLE_PAIR: f64 = 0.7;
const UNMERGED_REAL_PAIR: f64 = 1.4;
const BINNED_PAIR: f64 = 1.0;

/// A type of distance that both crates know.
pub(crate) trait Separable:
    Distance + diam_separators::Distance<Sum = <Self as Distance>::Sum>
{
}

impl<D: Distance + diam_separators::Distance<Sum = <D as Distance>::Sum>> Separable for D {}

/// The dissection of a network, if `separators` is named or should cost no more than `budget`.
pub(crate) fn dissect<'g, D: Separable>(
    network: Network<'g, D>,
    (sources, vertex_count): (usize, usize),
    request: Request<D>,
    budget: u64,
    job: &Job,
) -> Result<Option<Dissection<'g, D>>, Stop> {
    if request.algorithm(job) == Algorithm::Separators {
        return Dissection::new(network, job.control).map(Some);
    }
    let merges =
        D::IN_HOPS || !(request.has_reciprocals() || request.has_cutoff() || request.pairs);
    let swept = if D::ROUNDS { UNMERGED_REAL_PAIR } else { UNMERGED_WHOLE_PAIR };
    let pair = if merges { 0.0 } else { swept + f64::from(request.pairs) * BINNED_PAIR };
    let unmerged = (pair * sources as f64 * vertex_count as f64) as u64;
    Dissection::within(network, budget.saturating_sub(unmerged), job.control)
}

/// Measures `sources`, which increase. Eccentricities that round are only close.
pub(crate) fn by_separators<D: Separable>(
    dissection: &Dissection<D>,
    sources: &[Vertex],
    request: Request<D>,
    job: &Job,
) -> Result<Totals<D>, Stop> {
    job.record(Algorithm::Separators, 0);
    if !request.needs_every_pair() {
        let all = dissection.eccentricities(request.targets, job.control)?.into_values();
        return Ok(Totals::of_eccentricities(sources.iter().map(|&v| all[v as usize]).collect()));
    }
    let has_rows = request.sums >= Summing::BySource;
    let rows_request = if has_rows { request } else { Request::default() };
    let _memory = job.control.reserve(Totals::memory(sources.len(), rows_request))?;
    let mut asked = diam_separators::Request::new()
        .with_sources(sources)
        .with_per_vertex(has_rows)
        .with_harmonic(request.has_reciprocals())
        .with_distribution(request.pairs)
        .with_rough_diameter(!request.diameter);
    asked = request.targets.map_or(asked, |targets| asked.with_targets(targets));
    asked = request.bins.map_or(asked, |bins| asked.with_bins(bins));
    asked = if request.has_cutoff() { asked.with_cutoff(request.cutoff) } else { asked };
    let found = dissection.measure(&asked, job.control)?;
    job.record(Algorithm::Separators, found.searches());

    let mut totals = Totals::isolated(sources.len(), rows_request);
    for (row, figures) in sources.iter().filter_map(|&v| found.figures(v)).enumerate() {
        let (reached, distances) = (figures.reached(), figures.total_distance());
        let sums = Sums { reached, distances, reciprocals: figures.harmonic() };
        totals.set_row(row, (D::default(), sums));
    }
    totals.eccentricities.iter_mut().take(1).for_each(|first| *first = found.diameter());
    totals.pairs = found.pairs_at_distance().or(found.pairs_in_bin()).unwrap_or_default().to_vec();
    totals.overall = (!has_rows).then(|| (found.reachable_pairs(), found.total_distance()));
    Ok(totals)
}
